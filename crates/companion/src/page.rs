//! Serves the page that the build embedded.

use std::io::Read;

use axum::body::Body;
use axum::http::header::{self, HeaderMap};
use axum::http::{HeaderValue, Method, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use flate2::read::GzDecoder;
use soloist_api::Code;

use crate::reply::refuse;

/// What to tell a user whose binary has no page.
pub const HOW_TO_GET_THE_PAGE: &str = concat!(
    "this soloist was built without the page; the API under /api/v1/ works.\n",
    "To get the page, run `make run` in a checkout: it builds the page and serves it.\n",
    "After that, `cargo install --locked --force --path crates/cli` installs a soloist with the page inside.",
);

/// The page may be pointed at a companion elsewhere, so it may connect to any address.
const POLICY: &str = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; \
    style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; connect-src 'self' http: https:; \
    object-src 'none'; base-uri 'self'; frame-ancestors 'self'";

struct File {
    route: &'static str,
    tag: &'static str,
    gzip: &'static [u8],
}

static FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/page.rs"));

pub fn has_page() -> bool {
    !FILES.is_empty()
}

pub(crate) async fn serve(method: Method, uri: Uri, headers: HeaderMap) -> Response {
    let route = if uri.path() == "/" { "/index.html" } else { uri.path() };
    let reads = method == Method::GET || method == Method::HEAD;
    match FILES.iter().find(|file| reads && file.route == route) {
        Some(file) => file.response(&headers),
        None if reads && route == "/index.html" => {
            (StatusCode::NOT_FOUND, format!("{HOW_TO_GET_THE_PAGE}\n")).into_response()
        }
        None => refuse(
            Code::NotFound,
            "there is no such route",
            "the routes are GET /api/v1/status, POST /api/v1/check and POST /api/v1/solve",
        ),
    }
}

impl File {
    fn response(&self, request: &HeaderMap) -> Response {
        let cached = list(request, header::IF_NONE_MATCH).any(|tag| tag == self.tag);
        let mut response = if cached {
            StatusCode::NOT_MODIFIED.into_response()
        } else if list(request, header::ACCEPT_ENCODING).any(accepts_gzip) {
            ([(header::CONTENT_ENCODING, "gzip")], Body::from(self.gzip)).into_response()
        } else {
            let mut plain = Vec::new();
            GzDecoder::new(self.gzip).read_to_end(&mut plain).expect("the build wrote valid gzip");
            Body::from(plain).into_response()
        };
        for (name, value) in [
            (header::CONTENT_TYPE, media_type(self.route)),
            (header::ETAG, self.tag),
            // The worker's file names carry no hash, so every file is revalidated.
            (header::CACHE_CONTROL, "no-cache"),
            (header::VARY, "Accept-Encoding"),
            (header::CONTENT_SECURITY_POLICY, POLICY),
        ] {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        response
    }
}

/// The items of a header that holds a list.
pub(crate) fn list(headers: &HeaderMap, name: header::HeaderName) -> impl Iterator<Item = &str> {
    let values = headers.get_all(name).into_iter().filter_map(|value| value.to_str().ok());
    values.flat_map(|value| value.split(',')).map(str::trim)
}

fn accepts_gzip(coding: &str) -> bool {
    let (name, weight) = coding.split_once(';').unwrap_or((coding, ""));
    let declined = weight.trim().strip_prefix("q=").is_some_and(|q| q.parse() == Ok(0.0));
    name.trim().eq_ignore_ascii_case("gzip") && !declined
}

fn media_type(route: &str) -> &'static str {
    match route.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("txt") => "text/plain; charset=utf-8",
        Some("json") => "application/json",
        Some("wasm") => "application/wasm",
        Some("woff2") => "font/woff2",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    async fn fetch(request: &[(header::HeaderName, &'static str)]) -> (Response<()>, Vec<u8>) {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(b"\0asm").unwrap();
        let file = File { route: "/a.wasm", tag: "W/\"1\"", gzip: gzip.finish().unwrap().leak() };
        let headers =
            request.iter().map(|(name, value)| (name.clone(), HeaderValue::from_static(value)));
        let (parts, body) = file.response(&headers.collect()).into_parts();
        (Response::from_parts(parts, ()), axum::body::to_bytes(body, 100).await.unwrap().to_vec())
    }

    #[tokio::test]
    async fn a_file_is_compressed_only_for_a_client_that_accepts_it() {
        let (response, body) = fetch(&[(header::ACCEPT_ENCODING, "br, gzip;q=0.5")]).await;
        assert_eq!(response.headers()[header::CONTENT_ENCODING], "gzip");
        assert_eq!(response.headers()[header::CONTENT_TYPE], "application/wasm");
        assert_eq!(body[..2], [0x1f, 0x8b]);
        for request in [&[(header::ACCEPT_ENCODING, "gzip;q=0")][..], &[]] {
            let (response, body) = fetch(request).await;
            assert!(!response.headers().contains_key(header::CONTENT_ENCODING));
            assert_eq!(body, b"\0asm");
        }
    }

    #[tokio::test]
    async fn a_cached_file_is_sent_again_only_when_it_changed() {
        let (response, body) = fetch(&[(header::IF_NONE_MATCH, "W/\"1\"")]).await;
        assert_eq!((response.status(), body.len()), (StatusCode::NOT_MODIFIED, 0));
        let (response, _) = fetch(&[(header::IF_NONE_MATCH, "W/\"0\"")]).await;
        assert_eq!(response.status(), StatusCode::OK);
        assert_eq!(response.headers()[header::CACHE_CONTROL], "no-cache");
    }
}
