//! The identity of a harvested record. An OAI identifier is unique only within its repository.

use catchword_rules::ark;

/// No identifier has one in it.
const SEPARATOR: char = '\n';
/// Keeps a source id within what an index holds.
const LONGEST_PROVIDER: usize = 200;
/// The protocol's own, as opposed to those that belong to a base URL.
pub const ARGUMENTS: [&str; 7] = [
    "verb",
    "metadataPrefix",
    "set",
    "from",
    "until",
    "identifier",
    "resumptionToken",
];

/// A base URL without what may differ between two ways of writing it: the scheme, a usual port,
/// the host's letter case, a final slash and the protocol's own arguments.
pub fn provider(base_url: &str) -> String {
    let address = base_url
        .trim()
        .split(['#', SEPARATOR])
        .next()
        .unwrap_or_default();
    let address = address.split_once("://").map_or(address, |(_, rest)| rest);
    let (place, query) = address.split_once('?').unwrap_or((address, ""));
    let (host, path) = place.split_at(place.find('/').unwrap_or(place.len()));
    let host = host.rsplit('@').next().unwrap_or(host);
    let host = host
        .strip_suffix(":80")
        .or(host.strip_suffix(":443"))
        .unwrap_or(host);

    let mut provider = format!("{}{}", host.to_lowercase(), path.trim_end_matches('/'));
    let own: Vec<&str> = query
        .split('&')
        .filter(|pair| is_providers_own(pair))
        .collect();
    if !own.is_empty() {
        provider.push('?');
        provider.push_str(&own.join("&"));
    }
    provider.truncate(provider.floor_char_boundary(LONGEST_PROVIDER));
    provider
}

fn is_providers_own(parameter: &str) -> bool {
    let name = parameter.split('=').next().unwrap_or_default();
    !name.is_empty() && !ARGUMENTS.contains(&name)
}

/// The [`crate::Incoming::source_id`] of a record from this base URL, which may be blank.
pub fn source_id(identifier: &str, base_url: &str) -> String {
    let provider = provider(base_url);
    if provider.is_empty() {
        return identifier.to_owned();
    }
    format!("{identifier}{SEPARATOR}{provider}")
}

/// The identifier in a source id, and its [`provider`] if it has one.
pub fn split_source_id(source_id: &str) -> (&str, Option<&str>) {
    match source_id.rsplit_once(SEPARATOR) {
        Some((identifier, provider)) => (identifier, Some(provider)),
        None => (source_id, None),
    }
}

/// The ARK in an identifier such as `info:ark/67531/metapth38109`.
pub fn ark_in(identifier: &str) -> Option<String> {
    let text = identifier.replace("info:ark/", "ark:/");
    let (_, ark) = ark::find_qualified(&text).next()?;
    Some(ark)
}

#[cfg(test)]
mod tests {
    use super::provider;

    #[test]
    fn a_provider_is_the_same_however_its_address_is_written() {
        let same = [
            "http://Library.example/oai/",
            " https://user:secret@library.example:443/oai?verb=ListRecords&set=maps#top",
        ];
        assert_eq!(same.map(provider), ["library.example/oai"; 2]);
        let other = "https://library.example:8080/OAI?journal=2&verb=Identify";
        assert_eq!(provider(other), "library.example:8080/OAI?journal=2");
    }
}
