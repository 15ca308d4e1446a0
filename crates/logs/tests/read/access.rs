//! Access logs, and other lines through a pattern.

use super::*;

const COMMON: &str = r#"10.0.0.1 - ann [17/May/2024:10:05:03 +0200] "GET /a?b=1 HTTP/1.1" 404 12"#;

#[test]
fn a_line_gives_four_events_with_its_data() {
    assert_eq!(events(COMMON, ""), "@2024-05-17T08:05:03Z request GET status_404 status_4xx\n");
    let trace = read(format!(r#"shop.example:443 {COMMON} "-" "a \"b\"""#), "").trace;
    let data = r#"(client = "10.0.0.1", user = "ann", method = "GET", path = "/a", query = "b=1", status = 404, bytes = 12, agent = "a \"b\"", host = "shop.example", port = 443)"#;
    assert_eq!(trace.show_event(0), format!("request{data}"));
    assert_eq!(trace.show_event(3), format!("status_4xx{data}"));
    assert_eq!(trace.show_position(0), "17/May/2024:10:05:03 +0200");
}

#[test]
fn a_request_without_a_method_still_counts() {
    for request in ["-", "", r"\x16\x03\x01 \x00"] {
        let line = format!(r#"::1 - - [17/May/2024:10:05:03 +0000] "{request}" 400 -"#);
        assert_eq!(events(line, ""), "@2024-05-17T10:05:03Z request status_400 status_4xx\n");
    }
}

#[test]
fn a_line_counts_once_it_has_its_status() {
    let log = read(format!("{COMMON} \"-\" \"Mozil\n{COMMON}\n"), "");
    assert_eq!(lines(&log), [1, 1, 1, 1, 2, 2, 2, 2]);
    noted(&log, "line 1: the record is cut short");
    refused(format!("{COMMON}\n{}\n", &COMMON[..COMMON.len() - 4]), "", &["line 2", "a status"]);
}

/// The values of a field in the log's first record, with `|` between them.
fn field(log: &Log, name: &str) -> String {
    let field = log.trace.field(name);
    field.iter().flat_map(|&field| log.trace.texts(0, field)).collect::<Vec<_>>().join("|")
}

fn line(origin: &str, request: &str, tail: &str) -> String {
    format!(r#"{origin} [17/May/2024:10:05:03 +0000] "{request}" 200 12 "-" "curl/8" {tail}"#)
}

fn from(origin: &str) -> Log {
    read(line(origin, "GET / HTTP/1.1", ""), r#""input_format": "access""#)
}

#[test]
fn a_prefix_is_no_part_of_the_request() {
    for prefix in [
        "",
        "web-1  | ",
        "\x1b[36mweb_1  |\x1b[0m ",
        "web-1  | 2024-05-17T10:05:03.123456789Z ",
        "[pod/web-5d8/nginx] ",
        "web-5d8 nginx ",
        "2024-05-17T10:05:03.123456789Z ",
        "2024-05-17T12:05:03+02:00 ",
        "2024-05-17T10:05:03.1+00:00 stdout F ",
        "May 17 10:05:03 gate nginx: ",
        "May  7 10:05:03 10.0.0.5 httpd[812]: ",
        "<190>1 2024-05-17T10:05:03Z gate.example nginx 812 - - ",
        "2024-05-17 10:05:03,120 - gunicorn.access - INFO - ",
        "INFO:werkzeug:",
        "access.log:",
        "/var/log/nginx/access.log.1:12:",
        "12:",
        "access.log-13-",
    ] {
        for client in ["192.0.2.7", "2001:db8::1", "::1"] {
            for (written, user) in [("-", ""), ("ann", "ann"), ("Ann B. Lee", "Ann B. Lee")] {
                let origin = format!("{prefix}{client} - {written}");
                let log = from(&origin);
                let found = ["client", "user", "host"].map(|name| field(&log, name));
                assert_eq!(found, [client, user, ""], "{origin}");
            }
        }
    }
    let compose = line("web-1  | 192.0.2.7 - -", "GET / HTTP/1.1", "");
    assert_eq!(field(&read(compose, ""), "client"), "192.0.2.7");
}

#[test]
fn client_user_host_and_forwarded_are_told_apart() {
    for (origin, expected) in [
        ("gate.example - ann", ["gate.example", "ann", "", ""]),
        ("access.log:gate.example - -", ["gate.example", "", "", ""]),
        ("192.0.2.7 identd ann", ["192.0.2.7", "ann", "", ""]),
        ("192.0.2.7 identd -", ["192.0.2.7", "", "", ""]),
        ("192.0.2.7", ["192.0.2.7", "", "", ""]),
        ("192.0.2.7:50312 - \"\"", ["192.0.2.7", "", "", ""]),
        ("[::1]:50312 - -", ["::1", "", "", ""]),
        ("unix: - -", ["unix:", "", "", ""]),
        ("192.0.2.7 - a [b] 10.9.9.9 - -", ["192.0.2.7", "a [b] 10.9.9.9 - -", "", ""]),
        ("shop.example 192.0.2.7 - a b", ["192.0.2.7", "a b", "shop.example", ""]),
        ("web-1 | shop:80 192.0.2.7 - -", ["192.0.2.7", "", "shop", ""]),
        ("a.log:shop.example:80 192.0.2.7 - -", ["192.0.2.7", "", "shop.example", ""]),
        ("10.0.0.5:80 192.0.2.7 - -", ["192.0.2.7", "", "10.0.0.5", ""]),
        ("10.0.0.1 (192.0.2.7, 10.0.0.9) - -", ["10.0.0.1", "", "", "192.0.2.7|10.0.0.9"]),
        ("10.0.0.1 (-) - ann", ["10.0.0.1", "ann", "", ""]),
        ("192.0.2.7, 10.0.0.9 - -", ["192.0.2.7", "", "", "192.0.2.7|10.0.0.9"]),
        ("192.0.2.7,10.0.0.9 - -", ["192.0.2.7", "", "", "192.0.2.7|10.0.0.9"]),
        ("shop:80 192.0.2.7, unknown - -", ["192.0.2.7", "", "shop", "192.0.2.7|unknown"]),
        ("10.0.0.1 192.0.2.7, 10.0.0.9 - -", ["10.0.0.1", "", "", "192.0.2.7|10.0.0.9"]),
        ("10.0.0.1 - - -", ["10.0.0.1", "", "", ""]),
        ("10.0.0.1 - - ann", ["10.0.0.1", "ann", "", ""]),
        ("- 10.0.0.1 - -", ["10.0.0.1", "", "", ""]),
        ("10.0.0.1 - [192.0.2.7] - ann", ["10.0.0.1", "ann", "", "192.0.2.7"]),
    ] {
        let log = from(origin);
        let found = ["client", "user", "host", "forwarded"].map(|name| field(&log, name));
        assert_eq!(found, expected, "{origin}");
    }
    noted(&from("10.0.0.1 192.0.2.7 - -"), "the first is read as `client`");
    let proxied = read(line("10.0.0.1 - -", "GET / HTTP/1.1", r#""192.0.2.7, 10.0.0.9""#), "");
    assert_eq!(field(&proxied, "forwarded"), "192.0.2.7|10.0.0.9");
    noted(&proxied, "here is a proxy");
    let no_client = line("web-1  |", "GET / HTTP/1.1", "");
    refused(no_client, r#""input_format": "access""#, &["needs a client"]);
}

#[test]
fn a_target_gives_its_path_however_it_is_written() {
    for (request, expected) in [
        ("GET http://shop.example/admin?a=1 HTTP/1.1", ["/admin", "a=1", "shop.example"]),
        ("GET HTTPS://ann@shop.example:8443 HTTP/1.1", ["/", "", "shop.example"]),
        ("GET /go?to=http://other.example/ HTTP/1.1", ["/go", "to=http://other.example/", ""]),
        ("GET /my file HTTP/1.1", ["/my file", "", ""]),
        ("GET /a\"b HTTP/1.0", ["/a\"b", "", ""]),
        ("GET /old", ["/old", "", ""]),
        ("\x1b[33mGET /a%20b HTTP/1.1\x1b[0m", ["/a%20b", "", ""]),
    ] {
        let log = read(line("192.0.2.7 - -", request, ""), "");
        assert_eq!(["path", "query", "host"].map(|name| field(&log, name)), expected, "{request}");
    }
}

#[test]
fn escapes_are_decoded_unless_they_are_no_text() {
    for (written, user) in [
        (r"caf\xc3\xA9", "café"),
        (r#"a\"b\x22\\c\td\u0021"#, "a\"b\"\\c\td!"),
        (r"caf\xe9", r"caf\xe9"),
        (r"SHOP\joe", r"SHOP\joe"),
        (r"a\xé", r"a\xé"),
    ] {
        assert_eq!(field(&from(&format!("192.0.2.7 - {written}")), "user"), user);
    }
}

#[test]
fn a_duration_is_in_seconds_and_a_guess_is_noted() {
    let with = |tail| read(line("192.0.2.7 - -", "GET / HTTP/1.1", tail), "");
    for (tail, seconds) in [("rt=1.500", "1.500"), ("1500ms", "1.500"), ("7.5us", "0.0000075")] {
        assert_eq!((field(&with(tail), "duration").as_str(), with(tail).notes), (seconds, vec![]));
    }
    noted(&with("0.120"), "read as seconds");
    noted(&with("120"), "its unit is not known");
    assert_eq!(with("412 5120").trace.field("duration"), None);
    assert_eq!(field(&read(format!("{COMMON} 0.0012"), ""), "duration"), "0.0012");
}

#[test]
fn a_line_cut_anywhere_is_counted_or_skipped() {
    let origin = r"é.log:é:80 ::1 (é, 10.0.0.1) - é\xc3\xa9";
    let whole = line(origin, "GET http://é/é?é HTTP/1.1", r#""é" é=é 1µs"#);
    for (cut, _) in whole.char_indices() {
        for piece in [&whole[..cut], &whole[cut..]] {
            let log = read(format!("{COMMON}\n{piece}"), r#""skip_bad": true"#);
            let is_counted = lines(&log).contains(&2);
            assert_eq!(log.skipped, u64::from(!is_counted && !piece.is_empty()), "{piece}");
        }
    }
}

#[test]
fn a_pattern_reads_any_line() {
    let log = "2024-05-17 10:05:03,120 INFO login user=ann\n2024-05-17 10:05:04,000 WARN retry\n";
    assert_eq!(read(log, "").layout.format, Some(soloist_logs::Format::Lines));
    let pattern = r#""pattern": "^(?<time>\\S+ \\S+) \\w+ (?<event>\\w+)( user=(?<user>.*))?""#;
    let expected = "@2024-05-17T10:05:03.12Z login(user = \"ann\")\n@2024-05-17T10:05:04Z retry\n";
    assert_eq!(text(log, pattern), expected);
    assert_eq!(text(log.replace("INFO", "\x1b[1;32mINFO\x1b[0m"), pattern), expected);
    refused(format!("{log}  at Main.java\n"), pattern, &["line 3", "does not match"]);
    assert_eq!(text("7 x\n", r#""pattern": "(?<time>\\d+)""#), "@7 line\n");
    refused(log, r#""pattern": "(""#, &["not a regular expression"]);
    refused(log, r#""pattern": "(.*)""#, &["no named groups"]);
}
