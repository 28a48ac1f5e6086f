//! The bundled data is embedded, and cargo does not watch it unasked.

fn main() {
    println!("cargo::rerun-if-changed=assets/bundled");
}
