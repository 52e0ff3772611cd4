//! libFuzzer's entry point. One program serves every target, so there is only one to link.

#![no_main]

use std::sync::LazyLock;

use catchword_fuzz::{Target, target_named};

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    let name = std::env::var("CATCHWORD_FUZZ_TARGET").unwrap_or_default();
    target_named(&name).expect("CATCHWORD_FUZZ_TARGET names a target")
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    TARGET(input);
});
