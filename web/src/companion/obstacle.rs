//! What keeps the page from the companion. A browser hides why a request failed, so this is
//! inferred from the two addresses and the state of a permission.

use std::net::{Ipv4Addr, Ipv6Addr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The page comes from a plain web host, and the user has named no companion.
    NoAddress,
    BadAddress,
    NotRunning,
    /// The request was neither answered nor refused.
    Silent,
    /// Its reply can be read, and is not a companion's.
    OtherServer,
    /// Its reply cannot be read. Most other servers look the same as a companion that refuses.
    OriginOrOtherServer,
    /// An HTTPS page may not call a plain HTTP address on another machine.
    MixedContent,
    /// Only a page served over HTTPS can be given the permission.
    InsecurePage,
    PermissionDenied,
    PermissionUnanswered,
    /// The browser does not tell whether it guards local addresses.
    NotRunningOrBlocked,
}

/// How private an address is, as far as its name shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Space {
    Public,
    LocalNetwork,
    Loopback,
}

impl Space {
    pub fn of(host: &str) -> Self {
        let v4 = host.parse::<Ipv4Addr>().ok();
        let v6 = host.trim_matches(['[', ']']).parse::<Ipv6Addr>().ok();
        let last_label = host.rsplit('.').next();
        let is_loopback = last_label == Some("localhost")
            || v4.is_some_and(|ip| ip.is_loopback())
            || v6.is_some_and(|ip| ip.is_loopback());
        let is_local = last_label == Some("local")
            || v4.is_some_and(|ip| ip.is_private() || ip.is_link_local())
            || v6.is_some_and(|ip| ip.is_unique_local() || ip.is_unicast_link_local());
        match (is_loopback, is_local) {
            (true, _) => Self::Loopback,
            (_, true) => Self::LocalNetwork,
            _ => Self::Public,
        }
    }
}

/// The page's end of a request, or the companion's.
#[derive(Clone, Copy, Debug)]
pub struct End {
    pub is_https: bool,
    pub space: Space,
}

/// The browser's permission for the companion's [`Space`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Permission {
    Granted,
    Denied,
    Unanswered,
}

/// What in the browser may have stopped a request. `permission` is `None` if it has no such thing.
pub fn in_browser(page: End, companion: End, permission: Option<Permission>) -> Option<Obstacle> {
    let needs_permission = companion.space > page.space;
    let is_exempt = match companion.space {
        Space::Loopback => true,
        Space::LocalNetwork => permission.is_some(),
        Space::Public => false,
    };
    if page.is_https && !companion.is_https && !is_exempt {
        return Some(Obstacle::MixedContent);
    }
    match permission {
        _ if !needs_permission => None,
        None => Some(Obstacle::NotRunningOrBlocked),
        Some(Permission::Granted) => None,
        Some(Permission::Denied) if !page.is_https => Some(Obstacle::InsecurePage),
        Some(Permission::Denied) => Some(Obstacle::PermissionDenied),
        Some(Permission::Unanswered) => Some(Obstacle::PermissionUnanswered),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between(page: &str, companion: &str, permission: Option<Permission>) -> Option<Obstacle> {
        let end = |address: &str| {
            let (scheme, host) = address.split_once("://").unwrap();
            End { is_https: scheme == "https", space: Space::of(host) }
        };
        in_browser(end(page), end(companion), permission)
    }

    #[test]
    fn the_permission_is_blamed_only_for_an_address_more_private_than_the_page() {
        let denied = Some(Permission::Denied);
        for own_machine in ["http://localhost", "http://127.0.0.2", "http://[::1]"] {
            assert_eq!(between(own_machine, "http://127.0.0.1", denied), None);
            let from_afar = between("https://example.org", own_machine, denied);
            assert_eq!(from_afar, Some(Obstacle::PermissionDenied));
        }
        assert_eq!(between("http://10.0.0.1", "http://lab.local", denied), None);
    }

    #[test]
    fn the_permission_lets_an_https_page_call_plain_http_on_the_local_network() {
        let (page, granted) = ("https://example.org", Some(Permission::Granted));
        assert_eq!(between(page, "http://192.168.0.7", granted), None);
        assert_eq!(between(page, "http://192.168.0.7", None), Some(Obstacle::MixedContent));
        assert_eq!(between(page, "http://example.net", granted), Some(Obstacle::MixedContent));
    }

    #[test]
    fn a_browser_without_the_permission_leaves_two_causes() {
        let obstacle = between("https://example.org", "http://localhost", None);
        assert_eq!(obstacle, Some(Obstacle::NotRunningOrBlocked));
    }
}
