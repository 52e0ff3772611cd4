//! What the HTTP clients need before their first connection.

/// It may be called any number of times.
pub(crate) fn choose_cryptography() {
    #[allow(
        deprecated,
        reason = "its successor needs a C++ toolchain, and minutes more to build"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
}
