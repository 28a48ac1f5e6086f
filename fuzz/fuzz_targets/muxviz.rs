#![no_main]

use plexrank_fuzz::{saved, try_read};
use plexrank_tensor_io::Input;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A config must not send the reader outside its folder.
    if !bytes.contains(&b'/') {
        try_read(Input::path(saved(bytes)), bytes.len(), |options| options.input_format = "muxviz".parse().ok());
    }
});
