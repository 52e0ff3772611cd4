//! Making one request, through whatever redirects are allowed.

use std::net::SocketAddr;
use std::time::Duration;

use chrono::{DateTime, Utc};
use reqwest::{Client, Response, Url, header};

use super::error::ProviderError;
use super::redirect::may_redirect;

const CONNECTING: Duration = Duration::from_secs(30);
const MOST_REDIRECTS: usize = 5;

pub(super) fn is_web_address(url: &Url) -> bool {
    matches!(url.scheme(), "http" | "https") && url.has_host()
}

/// Each hop connects to the very addresses that were judged, so that a name cannot change between.
pub(super) async fn follow_redirects(mut url: Url) -> Result<Response, ProviderError> {
    let mut addresses = resolve(&url).await;
    for _ in 0..=MOST_REDIRECTS {
        let response = send(&url, &addresses).await?;
        let location = response.headers().get(header::LOCATION);
        let Some(location) = location.filter(|_| response.status().is_redirection()) else {
            return Ok(response);
        };
        let next = location.to_str().ok().and_then(|text| url.join(text).ok());
        let next = next.filter(is_web_address).ok_or_else(|| {
            ProviderError::lasting("The provider redirects to something that is no web address.")
        })?;
        if next.host() != url.host() {
            let next_addresses = resolve(&next).await;
            let from: Vec<_> = addresses.iter().map(SocketAddr::ip).collect();
            let to: Vec<_> = next_addresses.iter().map(SocketAddr::ip).collect();
            if !may_redirect(&from, &to) {
                return Err(ProviderError::lasting(format!(
                    "The provider redirects to {}, which is not a public address. If you mean \
                     that one, give it as the base URL.",
                    next.host_str().unwrap_or_default()
                )));
            }
            addresses = next_addresses;
        }
        url = next;
    }
    Err(ProviderError::lasting(
        "The provider redirects again and again.",
    ))
}

/// None for a name that is not known here. A proxy may know it even so.
async fn resolve(url: &Url) -> Vec<SocketAddr> {
    // Port 0 leaves the port to the URL.
    let host = format!("{}:0", url.host_str().unwrap_or_default());
    let found = tokio::net::lookup_host(host).await;
    found.map(Iterator::collect).unwrap_or_default()
}

async fn send(url: &Url, addresses: &[SocketAddr]) -> Result<Response, ProviderError> {
    crate::tls::choose_cryptography();
    let host = url.host_str().unwrap_or_default();
    let mut client = Client::builder()
        .user_agent(concat!("catchword/", env!("CARGO_PKG_VERSION")))
        .redirect(reqwest::redirect::Policy::none())
        .connect_timeout(CONNECTING);
    if !addresses.is_empty() {
        client = client.resolve_to_addrs(host, addresses);
    }
    let client = client.build().map_err(ProviderError::lasting)?;
    client.get(url.clone()).send().await.map_err(|error| {
        ProviderError::passing(format!("Cannot reach {host}: {}.", first_cause(&error)))
    })
}

/// The outer errors only repeat the address, with any password in it.
fn first_cause(error: &dyn std::error::Error) -> String {
    match error.source() {
        Some(cause) => first_cause(cause),
        None => error.to_string(),
    }
}

/// How long a `Retry-After` asks for. It gives either seconds or a time.
pub(super) fn asked_wait(response: &Response) -> Option<Duration> {
    let text = response
        .headers()
        .get(header::RETRY_AFTER)?
        .to_str()
        .ok()?
        .trim();
    if let Ok(seconds) = text.parse() {
        return Some(Duration::from_secs(seconds));
    }
    let until = DateTime::parse_from_rfc2822(text).ok()?.to_utc();
    Some((until - Utc::now()).to_std().unwrap_or_default())
}
