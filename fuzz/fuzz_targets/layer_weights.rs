#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = plexrank_fuzz::saved(bytes);
    _ = plexrank_experiments::read_layer_weights("input", path.parent().unwrap());
});
