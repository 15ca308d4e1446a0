//! JSON responses, and the status that goes with each refusal.

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use soloist_api::{Code, Line, Refusal};
use soloist_core::diagnostic::{Diagnostic, Kind};

pub(crate) fn json_line(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("replies have only string keys") + "\n"
}

pub(crate) fn json(status: StatusCode, value: &impl Serialize) -> Response {
    let headers = [(header::CONTENT_TYPE, "application/json"), (header::CACHE_CONTROL, "no-store")];
    (status, headers, json_line(value)).into_response()
}

pub(crate) fn refusal(code: Code, cause: impl Into<String>, hint: impl Into<String>) -> Refusal {
    let is_limit = matches!(code, Code::TooLarge | Code::Busy | Code::Unknown);
    let kind = if is_limit { Kind::Limit } else { Kind::Setting };
    Refusal::new(code, Diagnostic::new(kind, cause).hint(hint))
}

pub(crate) fn refuse(code: Code, cause: impl Into<String>, hint: impl Into<String>) -> Response {
    refused(refusal(code, cause, hint))
}

pub(crate) fn refused(refusal: Refusal) -> Response {
    let status = match refusal.code {
        Code::Forbidden => StatusCode::FORBIDDEN,
        Code::NotFound => StatusCode::NOT_FOUND,
        Code::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
        Code::Busy => StatusCode::SERVICE_UNAVAILABLE,
        Code::Unknown => StatusCode::BAD_GATEWAY,
        _ => StatusCode::BAD_REQUEST,
    };
    let mut response = json(status, &Line::<()>::Error(refusal));
    if status == StatusCode::SERVICE_UNAVAILABLE {
        response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from(1));
    }
    response
}
