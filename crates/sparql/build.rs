//! Has the crate rebuilt when a saved query changes, which `include_dir!` cannot ask for itself.

fn main() {
    println!("cargo::rerun-if-changed=queries");
}
