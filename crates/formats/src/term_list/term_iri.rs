//! The names that Catchword gives terms in linked data.

/// What a term is called in the vocabulary at `address`, as in `…/vocabularies/languages#eng`.
pub(super) fn term_iri(code: &str, address: &str) -> String {
    let mut iri = format!("{address}#");
    for byte in code.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte) {
            iri.push(char::from(byte));
        } else {
            iri.push_str(&format!("%{byte:02X}"));
        }
    }
    iri
}
