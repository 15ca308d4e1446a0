//! The routes under `/api/v1/`.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::{Body, BodyDataStream, HttpBody};
use axum::extract::{Request, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use futures_util::{StreamExt, stream};
use serde::de::DeserializeOwned;
use soloist_api::{Code, Line, Refusal, STREAM_TYPE, Status};
use tokio::sync::mpsc::Receiver;
use tokio::time::timeout;

use crate::child::{self, Job};
use crate::page;
use crate::pool::{Pool, RawLine};
use crate::reply::{json, json_line, refusal, refuse, refused};

/// How long a client has to send its body, during which it holds a place in the queue.
const BODY_TIMEOUT: Duration = Duration::from_secs(10);

pub(crate) fn router(status: Status, pool: Pool) -> Router {
    let check = |State(pool), request| answer(pool, request, child::Request::Check);
    let solve = |State(pool), request| answer(pool, request, child::Request::Solve);
    Router::new()
        .route("/api/v1/status", get(async move || json(StatusCode::OK, &status)))
        .route("/api/v1/check", post(check))
        .route("/api/v1/solve", post(solve))
        .method_not_allowed_fallback(page::serve)
        .fallback(page::serve)
        .with_state(Arc::new(pool))
}

async fn answer<T: DeserializeOwned>(
    pool: Arc<Pool>,
    request: Request,
    kind: fn(T) -> child::Request,
) -> Response {
    let streams = page::list(request.headers(), header::ACCEPT).any(|t| t.starts_with(STREAM_TYPE));
    let limits = pool.limits;
    let declared = request.body().size_hint().lower();
    let mut body = request.into_body().into_data_stream();
    if declared > limits.body_bytes as u64 {
        return refuse_unread(body, too_large(limits.body_bytes));
    }
    let Some(place) = pool.reserve() else {
        let busy = refusal(Code::Busy, "the companion is busy", "try again in a moment");
        return refuse_unread(body, busy);
    };
    let request = match read_json(&mut body, limits.body_bytes).await {
        Ok(request) => kind(request),
        Err(refusal) => return refuse_unread(body, refusal),
    };
    let asked = match &request {
        child::Request::Check(check) => check.timeout_ms,
        child::Request::Solve(solve) => solve.timeout_ms,
    };
    let timeout_ms = asked.unwrap_or(u64::MAX).min(limits.timeout_ms);
    let lines = pool.submit(place, &Job { request, timeout_ms, memory_mb: limits.memory_mb });
    if streams { streamed(lines) } else { whole(lines).await }
}

async fn read_json<T: DeserializeOwned>(
    body: &mut BodyDataStream,
    limit: usize,
) -> Result<T, Refusal> {
    let cut_short = || refusal(Code::BadInput, "the body did not arrive whole", "send it again");
    let read = async {
        let mut bytes = Vec::new();
        while let Some(chunk) = body.next().await {
            bytes.extend_from_slice(&chunk.map_err(|_| cut_short())?);
            if bytes.len() > limit {
                return Err(too_large(limit));
            }
        }
        Ok(bytes)
    };
    let bytes = timeout(BODY_TIMEOUT, read).await.map_err(|_| cut_short())??;
    serde_json::from_slice(&bytes).map_err(|error| {
        let error: String = error.to_string().chars().take(300).collect();
        let hint = "send a JSON object with the fields that docs/companion.md lists";
        refusal(Code::BadInput, format!("the body is not a request: {error}"), hint)
    })
}

fn too_large(limit: usize) -> Refusal {
    let hint = "use `soloist check --engine smt`, or raise `soloist serve --max-body`";
    refusal(Code::TooLarge, format!("the body is larger than {limit} bytes"), hint)
}

/// Closing a connection with data still unread resets it, and the client would miss the refusal.
fn refuse_unread(mut body: BodyDataStream, refusal: Refusal) -> Response {
    let discard = async move { while let Some(Ok(_)) = body.next().await {} };
    tokio::spawn(timeout(BODY_TIMEOUT, discard));
    refused(refusal)
}

fn streamed(mut lines: Receiver<RawLine>) -> Response {
    let lines = stream::poll_fn(move |context| lines.poll_recv(context));
    let body = Body::from_stream(lines.map(|line| Ok::<_, Infallible>(json_line(&line))));
    ([(header::CONTENT_TYPE, STREAM_TYPE), (header::CACHE_CONTROL, "no-store")], body)
        .into_response()
}

async fn whole(mut lines: Receiver<RawLine>) -> Response {
    while let Some(line) = lines.recv().await {
        match line {
            Line::Progress(_) => {}
            Line::Done(reply) => return json(StatusCode::OK, &reply),
            Line::Error(refusal) => return refused(refusal),
        }
    }
    refuse(Code::Unknown, "the companion is shutting down", "start it again")
}
