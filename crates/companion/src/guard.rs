//! Keeps other sites out: a foreign `Origin` is another page, a foreign `Host` a rebound DNS name.

use std::net::{IpAddr, SocketAddr};
use std::str::FromStr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderValue, Method, StatusCode, Uri, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use soloist_api::Code;
use soloist_core::diagnostic::{Diagnostic, Kind};

use crate::reply::refuse;

/// A scheme, host and port, as browsers compare them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    secure: bool,
    host: String,
    port: u16,
}

/// Takes the address of a page too, and drops its path.
impl FromStr for Origin {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let parse = || {
            let uri: Uri = text.parse().ok()?;
            let secure = ["http", "https"].iter().position(|&s| Some(s) == uri.scheme_str())? == 1;
            Self::new(secure, uri.authority()?)
        };
        parse().ok_or_else(|| {
            Diagnostic::new(Kind::Setting, format!("`{text}` is not an origin"))
                .hint("write the scheme and the host, as in https://example.org")
        })
    }
}

impl Origin {
    fn new(secure: bool, authority: &Authority) -> Option<Self> {
        let port = match authority.as_str().strip_prefix(authority.host())? {
            "" if secure => 443,
            "" => 80,
            _ => authority.port_u16()?,
        };
        Some(Self { secure, host: authority.host().to_ascii_lowercase(), port })
    }

    fn ip(&self) -> Option<IpAddr> {
        self.host.trim_matches(['[', ']']).parse().ok()
    }

    fn is_loopback(&self) -> bool {
        self.host == "localhost" || self.ip().is_some_and(|ip| ip.is_loopback())
    }
}

pub(crate) struct Guard {
    pub address: SocketAddr,
    pub allowed: Vec<Origin>,
}

impl Guard {
    /// Any port will do, as a tunnel or a proxy may stand in front.
    fn is_own_host(&self, host: &Origin) -> bool {
        let listens_on = |ip| self.address.ip() == ip || self.address.ip().is_unspecified();
        host.is_loopback()
            || host.ip().is_some_and(listens_on)
            || self.allowed.iter().any(|origin| origin.host == host.host)
    }

    fn is_welcome(&self, origin: &Origin, host: &Origin) -> bool {
        let own_by_another_name = origin.is_loopback()
            && host.is_loopback()
            && !origin.secure
            && origin.port == host.port;
        origin == host || own_by_another_name || self.allowed.contains(origin)
    }
}

pub(crate) async fn admit(
    State(guard): State<Arc<Guard>>,
    request: Request,
    next: Next,
) -> Response {
    let hint = "start the companion with --allow-origin and the address of the page";
    let host = request
        .headers()
        .get(header::HOST)
        .and_then(|host| Origin::new(false, &Authority::try_from(host.as_bytes()).ok()?));
    let Some(host) = host.filter(|host| guard.is_own_host(host)) else {
        return refuse(Code::Forbidden, "the request names a foreign Host", hint);
    };
    let origin = request.headers().get(header::ORIGIN).cloned();
    if let Some(origin) = &origin {
        let parsed = origin.to_str().ok().and_then(|origin| origin.parse().ok());
        if !parsed.is_some_and(|origin| guard.is_welcome(&origin, &host)) {
            return refuse(Code::Forbidden, "the request comes from a foreign Origin", hint);
        }
    }
    let mut response =
        if request.method() == Method::OPTIONS { preflight() } else { next.run(request).await };
    let headers = response.headers_mut();
    headers.append(header::VARY, HeaderValue::from_static("Origin"));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.extend(origin.map(|origin| (header::ACCESS_CONTROL_ALLOW_ORIGIN, origin)));
    response
}

fn preflight() -> Response {
    let headers = [
        ("access-control-allow-methods", "GET, POST"),
        ("access-control-allow-headers", "content-type"),
        // Chromium asks this before a public page may reach a loopback address.
        ("access-control-allow-private-network", "true"),
    ];
    (StatusCode::NO_CONTENT, headers).into_response()
}
