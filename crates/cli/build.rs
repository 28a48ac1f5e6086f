//! The experiments are embedded, and cargo does not watch them unasked.

fn main() {
    println!("cargo::rerun-if-changed=assets/experiments");
}
