//! Which redirects a harvest follows. A public provider must not be able to send the server to
//! addresses that only the server can reach.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

/// Whether a host with the first addresses may send a request on to one with the second.
///
/// A host whose addresses are not known counts as public where it sends, and private where it is
/// sent to.
pub fn may_redirect(from: &[IpAddr], to: &[IpAddr]) -> bool {
    let is_from_private = !from.is_empty() && !from.iter().copied().any(is_public);
    let is_to_public = !to.is_empty() && to.iter().copied().all(is_public);
    is_from_private || is_to_public
}

fn is_public(address: IpAddr) -> bool {
    match address.to_canonical() {
        IpAddr::V4(address) => is_public_v4(address),
        IpAddr::V6(address) => is_public_v6(address),
    }
}

/// After IANA's registry of addresses with special purposes.
fn is_public_v4(address: Ipv4Addr) -> bool {
    let is_reserved = matches!(
        address.octets(),
        [0 | 224.., ..] | [100, 64..128, ..] | [192, 0, 0, _] | [198, 18 | 19, ..]
    );
    !(is_reserved || address.is_private() || address.is_loopback() || address.is_link_local())
}

fn is_public_v6(address: Ipv6Addr) -> bool {
    match address.segments() {
        // NAT64 and 6to4 carry an IPv4 address inside.
        [0x64, 0xff9b, 0, 0, 0, 0, high, low] | [0x2002, high, low, ..] => {
            is_public_v4(Ipv4Addr::from_bits(u32::from(high) << 16 | u32::from(low)))
        }
        // Teredo hides one.
        [0x2001, 0, ..] => false,
        [first, ..] => (0x2000..0x4000).contains(&first),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(addresses: &str) -> Vec<IpAddr> {
        let each = addresses.split_whitespace();
        each.map(|address| address.parse().unwrap()).collect()
    }

    #[test]
    fn a_public_host_cannot_send_a_harvest_to_a_private_one() {
        let private = "127.0.0.1 10.1.2.3 172.31.0.1 192.168.1.1 169.254.7.7 100.64.0.1 0.0.0.0 \
            255.255.255.255 ::1 :: fe80::1 fd00::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:7f00:1::";
        for address in private.split_whitespace() {
            assert!(!may_redirect(&at("129.120.0.1"), &at(address)), "{address}");
            assert!(!may_redirect(&[], &at(address)), "{address}");
            assert!(may_redirect(&at("10.0.0.9"), &at(address)), "{address}");
        }
        assert!(!may_redirect(
            &at("129.120.0.1"),
            &at("129.120.0.2 10.0.0.1")
        ));
        assert!(!may_redirect(&at("129.120.0.1 10.0.0.9"), &at("10.0.0.1")));
        assert!(!may_redirect(&at("129.120.0.1"), &[]));
    }

    #[test]
    fn any_host_may_send_it_to_a_public_one() {
        for from in ["129.120.0.1", "10.0.0.9", ""] {
            assert!(may_redirect(
                &at(from),
                &at("172.32.0.1 100.128.0.1 2600:1f18::1")
            ));
        }
    }
}
