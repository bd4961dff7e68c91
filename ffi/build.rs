//! Gives the shared library its SONAME. The number changes only if the interface breaks, which it must not.

fn main() {
    let is = |key: &str, value: &str| std::env::var(key).is_ok_and(|found| found == value);
    if is("CARGO_CFG_TARGET_FAMILY", "unix") && !is("CARGO_CFG_TARGET_VENDOR", "apple") {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libannokit.so.1");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
