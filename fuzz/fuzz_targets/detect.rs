#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let name = ["input", "input.tns", "input_multiplex.edges", "input.mpx", "input.csv"][bytes.len() % 5];
    plexrank_fuzz::try_read(plexrank_tensor_io::Input::bytes(name, bytes), bytes.len(), |_| ());
});
