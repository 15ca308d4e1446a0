//! Zipkin, Jaeger, HAR, and what looks like them.

use soloist_logs::Format;

use super::*;

const ZIPKIN: &str = include_str!("files/zipkin.json");
const JAEGER: &str = include_str!("files/jaeger.json");
const HAR: &str = include_str!("files/page.har");

pub fn names(log: &Log) -> Vec<&str> {
    log.trace.events().iter().map(|&event| log.trace.name(event)).collect()
}

/// Each event's values of a field, joined by `+`.
#[track_caller]
pub fn column(log: &Log, field: &str) -> Vec<String> {
    let field = log.trace.field(field).unwrap();
    let values = |event| log.trace.texts(event, field).collect::<Vec<_>>().join("+");
    (0..log.trace.events().len()).map(values).collect()
}

#[test]
fn zipkins_client_and_server_share_an_id_and_stay_two_spans() {
    let log = read(ZIPKIN, "");
    assert_eq!(names(&log), ["get_start", "retry", "get_start", "get_end", "get_end"]);
    assert_eq!(column(&log, "kind"), ["client", "client", "server", "server", "client"]);
    assert_eq!(column(&log, "duration"), ["0.45", "0.45", "0.2", "0.2", "0.45"]);
    assert_eq!(column(&log, "service.name"), ["shop", "shop", "bank", "bank", "shop"]);
    let pairing = column(&log, "span");
    assert!(pairing[0] == pairing[4] && pairing[2] == pairing[3] && pairing[0] != pairing[2]);
    assert!(log.trace.to_full_text().starts_with("option unit.duration = s\n"));
}

#[test]
fn zipkins_late_data_joins_its_span() {
    assert_eq!(column(&read(ZIPKIN, ""), "status"), ["unset", "unset", "error", "error", "unset"]);
    let orphan = ZIPKIN.replace(r#""b1", "shared""#, r#""b2", "shared""#);
    refused(orphan, "", &["line 7", "no timestamp"]);
}

#[test]
fn zipkins_lists_may_be_nested_or_one_to_a_line() {
    let span = |id| {
        format!(r#"{{"traceId":"a1","id":"{id}","timestamp":171594000000000{id},"duration":1}}"#)
    };
    let (one, two) = (span(1), span(2));
    let expected = text(format!("[{one},{two}]"), "");
    assert_eq!(expected.matches("unknown_end").count(), 2);
    for log in [
        format!("[[{one}],[{two}]]"),
        format!("[\n[\n{one}\n],\n[\n{two}\n]\n]"),
        format!("[{one}]\n[{two}]\n"),
        format!("{one}\n{two}\n"),
    ] {
        assert_eq!(text(log, ""), expected);
    }
}

#[test]
fn jaeger_gives_the_fields_of_otlp() {
    let log = read(JAEGER, "");
    assert_eq!(
        names(&log),
        ["checkout_start", "pay_start", "exception", "pay_end", "checkout_end"]
    );
    assert_eq!(lines(&log), [4, 7, 7, 7, 4]);
    assert_eq!(column(&log, "status"), ["unset", "error", "error", "error", "unset"]);
    assert_eq!(column(&log, "kind"), ["server", "", "", "", "server"]);
    assert_eq!(column(&log, "parent_id")[..2], ["", "00f067aa0ba902b7"]);
    assert_eq!(column(&log, "service.name")[..2], ["shop", "bank"]);
    assert_eq!(column(&log, "exception.type"), ["", "", "Timeout", "", ""]);
    assert_eq!(column(&log, "duration")[3..], ["0.45", "0.62"]);
}

#[test]
fn jaegers_traces_and_spans_may_stand_alone() {
    let traces = JAEGER.trim().strip_prefix(r#"{"data": "#).unwrap().strip_suffix('}').unwrap();
    assert_eq!(text(traces, ""), text(JAEGER, ""));
    let span = r#"{"traceID": "a1", "spanID": "b1", "operationName": "get", "duration": 0,
        "startTime": 1715940000000000, "process": {"serviceName": "shop"}}"#;
    assert_eq!(column(&read(span, ""), "service.name"), ["shop", "shop"]);
    refused(span.replace(": 0", ": 9000000000000000"), "", &["after the year 2261"]);
}

#[test]
fn a_har_entry_is_a_request_of_an_access_log() {
    let log = read(HAR, "");
    assert_eq!(names(&log), ["request", "GET", "status_404", "status_4xx", "request", "POST"]);
    assert_eq!(log.summary().duration, "0.1s");
    for (field, first, second) in [
        ("host", "shop.example", "[2001:db8::1]"),
        ("path", "/cart", "/"),
        ("query", "id=7", ""),
        ("status", "404", "0"),
        ("bytes", "96", ""),
        ("agent", "a browser", ""),
        ("duration", "0.90025", ""),
        ("page", "home", ""),
    ] {
        assert_eq!(column(&log, field)[3..5], [first, second], "{field}");
    }
    assert!(log.trace.to_full_text().starts_with("option unit.duration = s\n"));
    refused(HAR.replace("900.2500000000001", "\"long\""), "", &["line 4", "`long`"]);
}

#[test]
fn formats_that_are_not_read_are_named() {
    let entry = r#"{"pid": 1, "tid": 1, "ph": "B", "name": "load", "ts": 5000}"#;
    for log in [format!(r#"{{"traceEvents": [{entry}]}}"#), format!("[{entry},\n{entry},\n")] {
        refused(log, "", &["Chrome's trace-event", "--event-column name+ph"]);
    }
    let hinted = r#""input_format": "json", "time_column": "ts", "event_column": "name+ph""#;
    assert_eq!(events(format!(r#"{{"traceEvents": [{entry}]}}"#), hinted), "@5000 \"load B\"\n");
    let old = r#"[{"traceId": "a1", "id": "b1", "name": "get", "binaryAnnotations": []}]"#;
    refused(old, "", &["Zipkin", "version 1"]);
}

#[test]
fn a_table_with_keys_of_telemetry_stays_a_table() {
    for record in [
        r#"{"timestamp": "2024-05-17T10:00:00Z", "name": "pay", "traceId": "a1", "id": 7}"#,
        r#"{"time": 5, "event": "pay", "batches": [1, 2], "key": "resourceSpans"}"#,
        r#"{"time": 5, "event": "pay", "traceID": "a1", "spanID": "b1", "operationName": "pay"}"#,
        r#"{"time": 5, "event": "probe", "ph": 7.1, "pid": 4, "log": {"entries": 3}}"#,
    ] {
        assert_eq!(read(record, "").layout.format, Some(Format::Json), "{record}");
    }
}

#[test]
fn telemetry_cut_anywhere_is_refused() {
    for log in [ZIPKIN, JAEGER, HAR, include_str!("files/spans.json")] {
        let format = read(log, "").layout.format.unwrap().name();
        for (end, _) in log.trim_end().char_indices() {
            error(&log[..end], &format!(r#""input_format": "{format}""#));
        }
    }
}
