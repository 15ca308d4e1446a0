//! `inspect`, and the flags that say how to read a log.

use serde_json::json;

use crate::expect::{TEXT, assert_has, exits};

const XES: &str = r#"<log><trace><string key="concept:name" value="a"/><event>
<string key="concept:name" value="p"/><date key="time:timestamp" value="2024-05-17T10:00:00Z"/>
</event></trace></log>"#;

const OTLP: &str = r#"{"resourceSpans": [{"scopeSpans": [{"spans": [{"traceId": "A1", "spanId": "01",
"name": "p", "startTimeUnixNano": "1715940000000000000", "endTimeUnixNano": "1715940001000000000"
}]}]}]}"#;

const ACCESS: &str = r#"192.0.2.7 - - [17/May/2024:10:00:00 +0000] "GET /a?b HTTP/1.1" 404 96"#;

/// Flags, a log, and a property that holds if the log was read as they say.
const READINGS: [(&str, &str, &str); 19] = [
    ("--case id", "@1 p(id = a) q(id = b)", "!(p & q)"),
    ("--case auto", "run,time,event\na,1,p\nb,1,q", "!(p & q)"),
    ("--unit ms", "@0 p @5 q", "X[5ms,5ms] q"),
    ("--time-column b --event-column 3", "a,b,c\n1,2,p\n2,7,q", "p & X[5,5] q"),
    ("--event-column a+b", "time,a,b\n1,p,q", "\"p q\""),
    ("--flag-columns p,q", "time,p,q,r\n1,1,0,1", "p & !q & !r"),
    (r"--pattern '^(?<event>\w+) at (?<time>\d+)'", "p at 1\nq at 6", "p & X[5,5] q"),
    ("--dates day-first", "time,event\n01/02/2024,p\n02/02/2024,q", "X[1d,1d] q"),
    ("--dates month-first", "time,event\n01/02/2024,p\n02/02/2024,q", "X[31d,31d] q"),
    ("--time-format %Y%m%d%H%M", "time,event\n202405171059,p\n202405171100,q", "X[1m,1m] q"),
    ("--year 2024", "time,event\nFeb 28 10:00:00,p\nMar 1 10:00:00,q", "X[2d,2d] q"),
    ("--decimal-mark comma", "time\tevent\n0\tp\n1,500\tq", "X[1.5,1.5] q"),
    ("--decimal-mark point", "time\tevent\n0\tp\n1,500\tq", "X[1500,1500] q"),
    ("--delimiter :", "time:event\n1:p", "p"),
    ("--delimiter tab", "time\tevent\n1\tp", "p"),
    ("--charset windows-1251", "@1 \"é\"", "\"Г©\""),
    ("--skip-bad", "time,event\n1,p\n2,p\nsoon,q\n4,p", "G p"),
    ("--one-trace", XES, "p(case = \"a\")"),
    ("", ACCESS, "request(path = \"/a\", status = 404) & GET & status_404 & status_4xx"),
];

#[test]
fn flags_say_how_a_log_is_read() {
    for (flags, log, property) in READINGS {
        exits(0, &format!("check -e '{property}' {flags} -"), log);
    }
}

#[test]
fn every_command_that_reads_a_log_takes_those_flags() {
    let commands = ["inspect", "eval -e true", "translate -e true", "link -e true"];
    // These two work on one trace.
    let without_cases = ["counters -e true --to 0", "solve -e true --bound 40d --continue"];
    for (flags, log, _) in READINGS {
        let others = without_cases.iter().filter(|_| !flags.starts_with("--case"));
        for command in commands.iter().chain(others) {
            exits(0, &format!("{command} - {flags}"), log);
        }
    }
}

#[test]
fn each_format_is_recognised_and_can_be_named() {
    for (format, flags, log, property) in [
        ("timed", "", "@1 p(id = 7)", "p(id = 7)"),
        ("csv", "", "time,event,id\n1,p,7", "p(id = 7)"),
        ("json", "", r#"{"time": 1, "event": "p", "a": {"b": 2}}"#, "p(\"a.b\" = 2)"),
        ("xes", "", XES, "p"),
        ("otlp", "", OTLP, "p_start & X[1s,1s] p_end"),
        ("access", "", ACCESS, "request(client = \"192.0.2.7\")"),
        ("pattern", r"--pattern '(?<time>\d+)'", "at 1", "line"),
    ] {
        let summary = exits(0, &format!("inspect --format json {flags} -"), log).json();
        assert_has(&summary, json!({"layout": {"format": format}}));
        exits(0, &format!("check -e '{property}' --input-format {format} {flags} -"), log);
    }
    exits(2, "inspect --input-format xes -", "@1 p");
}

#[test]
fn inspect_gives_a_summary_as_json() {
    let log = "run;time;event;who\na;1;p;ann\nb;9;q;bob\nb;soon;q;bob\na;9;q;ann\n";
    let summary = exits(0, "inspect --format json --case run --skip-bad -", log).json();
    let expected = json!({
        "layout": {
            "format": "csv", "gzip": false, "charset": "utf-8", "delimiter": ";",
            "columns": ["run", "time", "event", "who"], "time_column": "time",
            "event_column": "event", "flag_columns": [], "lifecycle_column": null,
            "case_column": "run",
        },
        "unit": "s", "first": "1", "last": "9", "duration": "8s", "instants": 2, "event_count": 3,
        "events": [{"name": "q", "count": 2}, {"name": "p", "count": 1}],
        "fields": ["run", "who"], "cases": 2, "skipped": 1,
    });
    assert_has(&summary, expected);
    assert_has(
        &summary["notes"][0],
        json!({"kind": "trace", "cause": TEXT, "span": null, "line": 4}),
    );

    for (flag, cases) in [("", json!(1)), ("--one-trace", json!(null))] {
        let summary = exits(0, &format!("inspect --format json {flag} -"), XES).json();
        assert_has(
            &summary,
            json!({"unit": null, "first": "2024-05-17T10:00:00Z", "cases": cases}),
        );
    }
}

#[test]
fn inspect_gives_text_or_the_whole_trace() {
    let log = "time,event,who\n1,logOn,ann\n";
    for format in ["", "--format text"] {
        assert!(exits(0, &format!("inspect {format} -"), log).out.contains("logOn"));
    }
    assert_eq!(exits(0, "inspect --format trace -", log).out, "@1 logOn(who = \"ann\")\n");
}
