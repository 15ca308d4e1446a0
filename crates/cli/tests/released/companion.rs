//! `serve`: its flags, routes, streams and errors.

use std::net::TcpStream;
use std::process::Command;

use serde_json::{Value, json};

use crate::expect::{TEXT, assert_has};
use crate::server::{Response, Server, receive};
use crate::solve::{cost, endless_search};

const STREAM: &str = "Accept: application/x-ndjson\r\n";

fn status(server: &Server, headers: &str) -> Response {
    receive(server.send("GET /api/v1/status", headers, ""))
}

fn start_endless_search(server: &Server) -> TcpStream {
    let request = json!({"properties": endless_search(), "bound": 14});
    server.send("POST /api/v1/solve", "", &request.to_string())
}

#[track_caller]
fn assert_refused(response: Response, status: u16, code: &str) {
    assert_eq!(response.refusal(), (status, code.to_owned()));
    assert_has(&response.json(), json!({"error": {"diagnostic": {"kind": TEXT, "cause": TEXT}}}));
}

#[test]
fn status_gives_the_limits_that_the_flags_set() {
    let flags = "--timeout 5 --memory 999 --max-body 1 --workers 3 --queue 4";
    for (flags, [body_bytes, timeout_ms, memory_mb, workers, queue]) in
        [("", [8 << 20, 60_000, 2048, 2, 8]), (flags, [1 << 20, 5_000, 999, 3, 4])]
    {
        let limits = json!({
            "body_bytes": body_bytes, "timeout_ms": timeout_ms, "memory_mb": memory_mb,
            "workers": workers, "queue": queue,
        });
        let expected = json!({"version": env!("CARGO_PKG_VERSION"), "z3": TEXT, "limits": limits});
        assert_has(&status(&Server::start(flags), "").json(), expected);
    }
}

#[test]
fn flags_set_the_address_and_who_may_call() {
    let server = Server::start("--host 127.0.0.2 --allow-origin https://pages.example");
    assert!(server.address.starts_with("127.0.0.2:"));
    let allowed = status(&server, "Origin: https://pages.example\r\n");
    assert_eq!(allowed.status, 200);
    assert!(allowed.head.contains("access-control-allow-origin: https://pages.example"));
    assert_refused(status(&server, "Origin: https://other.example\r\n"), 403, "forbidden");
    assert_refused(status(&server, "Host: other.example\r\n"), 403, "forbidden");
}

#[test]
fn check_takes_each_field_and_gives_verdicts_and_counters() {
    let server = Server::start("");
    let request = json!({
        "properties": "property Few: C[9](p) < 3  property Slow: D[1](p, q) > 5  property Q: q",
        "trace": "@2 p\n@5 p", "at": "end", "warmup": "partial", "empty": true,
        "encoding": "dense", "table": {"from": 2, "to": 6}, "timeout_ms": 50_000,
    });
    let table = json!({"from": 2, "counters": [{"name": "c_p", "values": [0, 1, 1, 1, 2]}]});
    let expected = json!({"results": [
        {"name": "Few", "verdict": "holds", "reason": null, "encoding": "dense", "cost": cost(), "table": table},
        {"name": "Slow", "verdict": "holds"},
        {"name": "Q", "verdict": "violated"},
    ]});
    assert_has(&server.post("check", &request).json(), expected);

    for (asked, used) in [("auto", TEXT), ("sparse", "sparse"), ("ltl", "ltl")] {
        let request = json!({"properties": "q", "trace": "@2 p @5 q", "at": 5, "encoding": asked});
        let result = json!({"name": null, "verdict": "holds", "encoding": used, "table": null});
        assert_has(&server.post("check", &request).json(), json!({"results": [result]}));
    }
}

#[test]
fn solve_takes_each_field_and_answers_each_question() {
    let server = Server::start("");
    let none = json!({"outcome": "none", "trace": null});
    let found = json!({"outcome": "found", "trace": TEXT});
    for (request, expected) in [
        (
            json!({"properties": "G(p -> F[3,3] q)", "bound": "1m", "prefix": "@1 p"}),
            json!({
                "outcome": "found", "trace": "@1 p\n@4 q\n", "conflict": [], "minimal": true,
                "summary": TEXT, "cost": cost(),
            }),
        ),
        (
            json!({"properties": "property A: p  property B: !p", "bound": 3, "question": "satisfy"}),
            json!({"outcome": "none", "conflict": ["A", "B"], "minimal": true}),
        ),
        (json!({"properties": "p | !p", "bound": 3, "question": "violate"}), none.clone()),
        (json!({"properties": "G p", "bound": 3, "question": "implies", "other": "F p"}), none),
        (
            json!({"properties": "G p", "bound": 3, "question": "equivalent", "other": "F p"}),
            found.clone(),
        ),
        (
            json!({
                "properties": "D[9](p, q) > 5", "bound": 3,
                "warmup": "partial", "empty": true, "timeout_ms": 50_000,
            }),
            found,
        ),
    ] {
        assert_has(&server.post("solve", &request).json(), expected);
    }
}

#[test]
fn a_stream_has_progress_and_then_the_reply_or_an_error() {
    let server = Server::start("");
    for (route, request, last) in [
        ("solve", r#"{"properties": "p", "bound": 1}"#, json!({"done": {"outcome": "found"}})),
        (
            "check",
            r#"{"properties": "p", "trace": "@0 p"}"#,
            json!({"done": {"results": [{"verdict": "holds"}]}}),
        ),
        ("solve", r#"{"properties": "p &", "bound": 1}"#, json!({"error": {"code": "bad_input"}})),
    ] {
        let response = receive(server.send(&format!("POST /api/v1/{route}"), STREAM, request));
        assert_eq!(response.status, 200);
        assert!(response.head.contains("content-type: application/x-ndjson"), "{response:?}");

        let lines = response.body.lines().map(|line| serde_json::from_str(line).unwrap());
        let lines: Vec<Value> = lines.collect();
        assert!(lines.len() > 1 || last.get("error").is_some(), "{response:?}");
        let mut expected = vec![json!({"progress": TEXT}); lines.len() - 1];
        expected.push(last);
        assert_has(&lines.into(), expected.into());
    }
}

#[test]
fn a_mistake_has_its_field_and_span() {
    let server = Server::start("");
    let response = server.post("solve", &json!({"properties": "p & )", "bound": 1}));
    let diagnostic = json!({
        "kind": "formula", "cause": TEXT, "span": {"start": 4, "end": 5}, "line": null, "hint": TEXT,
    });
    assert_has(
        &response.json(),
        json!({"error": {"field": "properties", "diagnostic": diagnostic}}),
    );

    for (route, request, field) in [
        ("check", json!({"properties": "p", "trace": "@x p"}), json!("trace")),
        ("check", json!({"properties": "p", "trace": "@0 p", "at": "soon"}), json!("at")),
        ("solve", json!({"properties": "p", "bound": "soon"}), json!("bound")),
        ("solve", json!({"properties": "p", "bound": 1, "question": "implies"}), json!("other")),
        ("solve", json!({"properties": "p", "bound": 1, "prefix": "p"}), json!("prefix")),
        ("solve", json!({"properties": "p", "bound": 1, "no_such_field": 1}), json!(null)),
    ] {
        let response = server.post(route, &request);
        assert_has(&response.json(), json!({"error": {"field": field}}));
        assert_refused(response, 400, "bad_input");
    }
}

#[test]
fn the_other_errors_have_their_code_and_status() {
    let server = Server::start("--max-body 1 --workers 1 --queue 0");
    assert_refused(server.post("no-such-route", &json!({})), 404, "not_found");
    assert_refused(server.post("check", &json!(" ".repeat(1 << 20))), 413, "too_large");

    let running = start_endless_search(&server);
    let solver = server.await_solver();
    assert_refused(receive(start_endless_search(&server)), 503, "busy");

    let kill = Command::new("sh").args(["-c", &format!("kill -KILL {solver}")]).status();
    assert!(kill.unwrap().success());
    assert_refused(receive(running), 502, "unknown");
}
