fn main() {
    // The embedding macro does not notice a file that is added.
    println!("cargo::rerun-if-changed=../../static");
}
