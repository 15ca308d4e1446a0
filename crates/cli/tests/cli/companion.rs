//! `soloist serve`: its routes, and that it outlives bad clients and dying solvers.

use std::net::TcpStream;
use std::process::Command;

use serde_json::{Value, json};

use crate::run::soloist;
use crate::server::{Server, eventually, receive, state};
use crate::solve::pigeonhole;

const STREAM: &str = "Accept: application/x-ndjson\r\n";

fn quick_check() -> Value {
    json!({"properties": "C[5](p) < 3", "trace": "@2 p\n@5 p", "at": 5, "warmup": false})
}

fn endless_search() -> Value {
    json!({"properties": pigeonhole(), "bound": 14})
}

fn start_endless_search(server: &Server, headers: &str) -> TcpStream {
    server.send("POST /api/v1/solve", headers, &endless_search().to_string())
}

fn assert_still_serves(server: &Server) {
    server.await_no_solver();
    // A place in the queue comes free a moment after its solver has gone.
    let answer = || Some(server.post("check", &quick_check())).filter(|reply| reply.status != 503);
    assert_eq!(eventually("the queue has room", answer).json()["results"][0]["verdict"], "holds");
    server.await_no_solver();
}

fn signal(name: &str, id: u32) {
    assert!(
        Command::new("sh").args(["-c", &format!("kill -{name} {id}")]).status().unwrap().success()
    );
}

#[test]
fn it_checks_each_property_and_reads_the_counters_back() {
    let server = Server::start("");
    let request = json!({
        "properties": "option warmup = true\nproperty Few: C[5](p) < 3\nproperty Many: C[9](p) > 2",
        "trace": "@2 p\n@5 p", "at": "end", "warmup": "partial", "encoding": "sparse",
        "table": {"from": 2, "to": 6},
    });
    let results = &server.post("check", &request).json()["results"];
    assert_eq!((&results[0]["name"], &results[0]["verdict"]), (&json!("Few"), &json!("holds")));
    assert_eq!(
        (&results[1]["verdict"], &results[1]["encoding"]),
        (&json!("violated"), &json!("sparse"))
    );
    assert_eq!(
        results[0]["table"]["counters"],
        json!([{"name": "c_p", "values": [0, 1, 1, 1, 2]}])
    );
}

#[test]
fn a_request_carries_every_option() {
    let server = Server::start("");
    for (properties, option, value, verdict) in [
        ("F[0,9] r", "open", json!("end"), "undecided"),
        ("option open = both\nF[0,9] r", "open", json!("none"), "violated"),
        ("F q", "open", json!("both"), "holds"),
        ("r U p", "until", json!("inclusive"), "holds"),
        ("p & X q", "by_position", json!(true), "holds"),
    ] {
        let request = json!({"properties": properties, "trace": "@2 p q", option: value});
        assert_eq!(
            server.post("check", &request).json()["results"][0]["verdict"],
            verdict,
            "{request}"
        );
    }
}

#[test]
fn it_streams_progress_and_then_the_answer() {
    let server = Server::start("");
    let request = json!({"properties": "p & X[99,99] q", "bound": 99}).to_string();
    let response = receive(server.send("POST /api/v1/solve", STREAM, &request));
    assert!(response.body.starts_with(r#"{"progress":"#), "{response:?}");
    assert_eq!(response.json()["done"]["trace"], "@0 p\n@99 q\n");
}

#[test]
fn it_reports_its_limits_and_serves_the_page_or_says_how_to_get_it() {
    let server = Server::start("--timeout 5 --queue 3");
    let status = receive(server.send("GET /api/v1/status", "", "")).json();
    assert_eq!(
        (&status["limits"]["timeout_ms"], &status["limits"]["queue"]),
        (&json!(5000), &json!(3))
    );
    let page = receive(server.send("GET /", "", ""));
    let expected = if soloist_companion::has_page() { (200, "<html") } else { (404, "make run") };
    assert!(page.status == expected.0 && page.body.contains(expected.1), "{page:?}");
    for request in ["GET /../Cargo.toml", "GET /api/v1/check", "POST /api/v1/smtlib", "POST /"] {
        assert_eq!(receive(server.send(request, "", "")).refusal(), (404, "not_found".into()));
    }
}

#[test]
fn a_port_in_use_is_an_error_with_a_hint() {
    let server = Server::start("");
    let port = server.address.rsplit(':').next().unwrap();
    let output = soloist(&format!("serve --port {port}"), "");
    assert!(output.code == 2 && output.err.contains("--port 0"), "{output:?}");
}

#[test]
fn a_mistake_is_placed_in_its_field() {
    let server = Server::start("");
    for (route, request, field) in [
        ("check", json!({"properties": "p &", "trace": "@0 p"}), "properties"),
        ("check", json!({"properties": "p", "trace": "@x p"}), "trace"),
        ("check", json!({"properties": "p", "trace": "@0 p", "at": "soon"}), "at"),
        ("solve", json!({"properties": "p", "bound": "-1"}), "bound"),
        ("solve", json!({"properties": "p", "bound": 1, "question": "implies"}), "other"),
        ("solve", json!({"properties": "p", "bound": 1, "prefix": "p"}), "prefix"),
    ] {
        let response = server.post(route, &request);
        assert_eq!((response.status, &response.json()["error"]["field"]), (400, &json!(field)));
    }
}

#[test]
fn malformed_bodies_are_refused() {
    let server = Server::start("");
    let deep = format!(r#"{{"bound": {}"#, "[".repeat(100_000));
    for body in ["", "{", "[]", "null", "(check-sat)", r#"{"smtlib": "(exit)"}"#, &deep] {
        let response = receive(server.send("POST /api/v1/solve", "", body));
        assert_eq!(response.refusal(), (400, "bad_input".into()));
    }
    let nested = json!({"properties": "(".repeat(100_000), "trace": "@0 p"});
    assert_eq!(server.post("check", &nested).status, 400);
    assert_eq!(receive(server.send_bytes(b"\xff\x00 no request\r\n\r\n")).status, 400);
    drop(server.send("POST /api/v1/check", "Content-Length: 99\r\n", "{"));
    assert_still_serves(&server);
}

#[test]
fn oversized_bodies_are_refused() {
    let server = Server::start("--max-body 1");
    let body = " ".repeat(3 << 20);
    let declared = receive(server.send("POST /api/v1/check", "", &body));
    assert_eq!(declared.refusal(), (413, "too_large".into()));
    let head = "POST /api/v1/check HTTP/1.1\r\nConnection: close\r\nTransfer-Encoding: chunked";
    let chunked =
        format!("{head}\r\nHost: localhost\r\n\r\n{:x}\r\n{body}\r\n0\r\n\r\n", body.len());
    assert_eq!(receive(server.send_bytes(chunked)).refusal(), (413, "too_large".into()));
    assert_still_serves(&server);
}

#[test]
fn a_foreign_host_or_origin_is_refused_unless_it_is_allowed() {
    let server = Server::start("--allow-origin https://Pages.example/soloist/");
    let (own, port) = (&server.address, server.address.rsplit(':').next().unwrap());
    for (header, status) in [
        (format!("Origin: http://{own}"), 200),
        (format!("Origin: http://localhost:{port}"), 200),
        (format!("Host: localhost:{port}"), 200),
        ("Origin: https://pages.example".to_owned(), 200),
        ("Origin: http://pages.example".to_owned(), 403),
        ("Origin: https://pages.example.other.example".to_owned(), 403),
        ("Origin: http://localhost:1".to_owned(), 403),
        ("Origin: null".to_owned(), 403),
        (format!("Host: other.example:{port}"), 403),
        ("Host: localhost.other.example".to_owned(), 403),
        ("Host: other.example@localhost".to_owned(), 403),
        ("Host: other.example\r\nOrigin: http://other.example".to_owned(), 403),
    ] {
        let response = receive(server.send("GET /api/v1/status", &format!("{header}\r\n"), ""));
        assert_eq!(response.status, status, "{header}");
        let is_shared = status == 200 && header.starts_with("Origin");
        assert_eq!(response.head.contains("access-control-allow-origin"), is_shared, "{header}");
    }
    let asks = |origin| receive(server.send("OPTIONS /api/v1/solve", origin, ""));
    let preflight = asks("Origin: https://pages.example\r\n");
    assert!(preflight.status == 204 && preflight.head.contains("allow-headers: content-type"));
    assert_eq!(asks("Origin: https://other.example\r\n").status, 403);
}

#[test]
fn a_time_out_is_unknown() {
    let server = Server::start("--timeout 300ms");
    let mut request = endless_search();
    request["timeout_ms"] = json!(u64::MAX);
    let answer = server.post("solve", &request).json();
    assert!(answer["outcome"] == "unknown" || answer["error"]["code"] == "unknown", "{answer}");
}

#[test]
fn a_killed_solver_gives_unknown() {
    let server = Server::start("");
    for (headers, status) in [("", 502), (STREAM, 200)] {
        let client = start_endless_search(&server, headers);
        signal("KILL", server.await_solver());
        assert_eq!(receive(client).refusal(), (status, "unknown".into()));
        assert_still_serves(&server);
    }
}

#[test]
fn a_solver_that_hangs_is_stopped() {
    let server = Server::start("--timeout 3");
    let client = start_endless_search(&server, "");
    signal("STOP", server.await_solver());
    assert!(receive(client).body.contains("stopped at its time limit"));
    server.await_no_solver();
}

#[test]
fn a_solver_past_its_memory_gives_unknown() {
    let server = Server::start("--memory 64");
    let request =
        json!({"properties": "F(D[9](p, q) > 1)", "trace": "@40000 p q", "encoding": "dense"});
    let answer = server.post("check", &request).json();
    assert!(answer["error"]["code"] == "unknown" || answer["results"][0]["verdict"] == "unknown");
    assert_still_serves(&server);
}

#[test]
fn a_solver_ends_when_its_client_leaves() {
    let server = Server::start("--workers 1 --timeout 1h");
    for headers in ["", STREAM] {
        let running = start_endless_search(&server, headers);
        server.await_solver();
        let waiting = start_endless_search(&server, headers);
        drop((waiting, running));
        assert_still_serves(&server);
    }
}

#[test]
fn fifty_requests_at_once_fill_the_queue_and_no_more() {
    let server = Server::start("--workers 2 --queue 3 --timeout 1h");
    let clients: Vec<_> = (0..50).map(|_| start_endless_search(&server, STREAM)).collect();
    let is_admitted = |client: &TcpStream| {
        let mut start = [0; 12];
        eventually("a status arrives", || (client.peek(&mut start).unwrap() == 12).then_some(()));
        start.ends_with(b"200")
    };
    let (admitted, refused): (Vec<_>, Vec<_>) = clients.into_iter().partition(is_admitted);
    assert_eq!(admitted.len(), 5);
    assert!(refused.into_iter().all(|client| receive(client).refusal() == (503, "busy".into())));
    eventually("two solvers run", || (server.solvers().len() == 2).then_some(()));
    assert_eq!(receive(server.send("GET /api/v1/status", "", "")).status, 200);
    drop(admitted);
    assert_still_serves(&server);
}

#[test]
fn no_solver_outlives_the_server() {
    for name in ["TERM", "KILL"] {
        let server = Server::start("--timeout 1h");
        let _client = start_endless_search(&server, STREAM);
        let solver = server.await_solver();
        signal(name, server.process.id());
        let has_ended = || state(solver).is_none_or(|(state, _)| state == 'Z');
        eventually("the solver ends", || has_ended().then_some(()));
    }
}
