#![no_main]

use plexrank_fuzz::{saved, try_read};
use plexrank_tensor_io::Input;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    try_read(Input::bytes("input", "1 1 2 1\n"), 0, |options| options.node_labels = Some(saved(bytes)));
});
