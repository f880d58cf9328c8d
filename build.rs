//! Rebuilds when the suite changes, which `include_dir!` cannot arrange by itself.

fn main() {
    println!("cargo::rerun-if-changed=testcases");
}
