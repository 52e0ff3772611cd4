//! Which address a request comes from, behind a proxy too.

use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use axum::extract::ConnectInfo;
use axum::http::HeaderMap;
use axum::http::request::Parts;
use ipnet::IpNet;

/// The proxies whose `X-Forwarded-For` is believed, besides any on this machine. Add it to the
/// router as an [`axum::Extension`].
#[derive(Clone, Debug, Default)]
pub struct TrustedProxies(Arc<[IpNet]>);

impl TrustedProxies {
    fn has(&self, address: IpAddr) -> bool {
        let address = address.to_canonical();
        address.is_loopback() || self.0.iter().any(|network| network.contains(&address))
    }

    /// Each proxy appends the address that it heard from, so the list is followed from its end, and
    /// only as far as the proxies are ours. What stands before that is the client's own claim.
    fn client(&self, peer: IpAddr, headers: &HeaderMap) -> IpAddr {
        let lists = headers
            .get_all("x-forwarded-for")
            .iter()
            .filter_map(|list| list.to_str().ok());
        let mut client = peer;
        for forwarded in lists.flat_map(|list| list.split(',')).rev() {
            match parse_address(forwarded.trim()) {
                Some(address) if self.has(client) => client = address,
                _ => break,
            }
        }
        client
    }
}

/// Addresses and networks, with commas between them.
impl std::str::FromStr for TrustedProxies {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let mut networks = Vec::new();
        for text in list
            .split(',')
            .map(str::trim)
            .filter(|text| !text.is_empty())
        {
            let network = text
                .parse()
                .or_else(|_| text.parse::<IpAddr>().map(IpNet::from));
            networks.push(network.map_err(|_| {
                format!("“{text}” is not an address or a network, like 10.0.0.5 or 10.0.0.0/24.")
            })?);
        }
        Ok(Self(networks.into()))
    }
}

/// Some proxies add the port.
fn parse_address(text: &str) -> Option<IpAddr> {
    text.parse()
        .or_else(|_| text.parse::<SocketAddr>().map(|socket| socket.ip()))
        .ok()
}

/// Nothing, if the router is served without [`ConnectInfo`].
pub fn of_client(request: &Parts) -> Option<IpAddr> {
    let ConnectInfo(peer) = request.extensions.get::<ConnectInfo<SocketAddr>>()?;
    let proxies = request
        .extensions
        .get::<TrustedProxies>()
        .cloned()
        .unwrap_or_default();
    Some(proxies.client(peer.ip(), &request.headers))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_our_own_proxies_are_believed() {
        let proxies: TrustedProxies = "192.0.2.0/28, 192.0.2.99".parse().unwrap();
        let cases = [
            ("203.0.113.7", "198.51.100.1", "203.0.113.7"),
            ("127.0.0.1", "198.51.100.1, 203.0.113.7", "203.0.113.7"),
            (
                "192.0.2.3",
                "198.51.100.1, 203.0.113.7:4711, 192.0.2.99",
                "203.0.113.7",
            ),
            ("192.0.2.3", "198.51.100.1, unknown", "192.0.2.3"),
        ];
        for (peer, forwarded, client) in cases {
            let mut headers = HeaderMap::new();
            headers.insert("x-forwarded-for", forwarded.parse().unwrap());
            assert_eq!(
                proxies.client(peer.parse().unwrap(), &headers).to_string(),
                client
            );
        }
    }
}
