//! Access logs, and other lines through a pattern.

use super::*;

const COMMON: &str = r#"10.0.0.1 - ann [17/May/2024:10:05:03 +0200] "GET /a?b=1 HTTP/1.1" 404 12"#;

#[test]
fn a_line_gives_four_events_with_its_data() {
    assert_eq!(events(COMMON, ""), "@2024-05-17T08:05:03Z request GET status_404 status_4xx\n");
    let trace = read(format!(r#"shop.example:443 {COMMON} "-" "a \"b\"""#), "").trace;
    let data = r#"(client = "10.0.0.1", user = "ann", method = "GET", path = "/a", query = "b=1", status = 404, bytes = 12, agent = "a \\\"b\\\"")"#;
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
