use super::spans::{column, names};
use super::*;

const SPANS: &str = include_str!("files/spans.json");

#[test]
fn spans_give_paired_starts_and_ends() {
    let expected = "option spans = span\n\
        @2024-05-17T10:00:00Z pay_start(span = \"b2/01\")\n\
        @2024-05-17T10:00:01Z pay_start(span = \"a1/01\")\n\
        @2024-05-17T10:00:01.5Z pay_end(span = \"a1/01\")\n\
        @2024-05-17T10:00:04Z pay_end(span = \"b2/01\")\n";
    assert_eq!(events(SPANS, ""), expected);
    let log = read(SPANS, r#""case": "trace_id""#);
    assert_eq!((case_names(&log), lines(&log)), (vec!["b2", "a1"], vec![10, 6, 6, 10]));
    let span = log.trace.show_event(2);
    assert!(span.starts_with(r#"pay_end("service.name" = "shop", "#), "{span}");
    assert!(span.ends_with(r#"status = "error", retries = 2, duration = 0.5)"#), "{span}");
}

#[test]
fn exports_may_come_one_to_a_line() {
    let export = SPANS.replace('\n', "");
    let other = export.replace("\"01\"", "\"02\"");
    assert_eq!(lines(&read(format!("{export}\n\n{other}\n"), "")), [1, 3, 1, 3, 1, 3, 1, 3]);
    refused(format!("{export}\n{}\n", &export[..200]), "", &["line 2", "cut short"]);
}

#[test]
fn an_open_span_has_no_end_and_a_bad_one_has_a_line() {
    assert_eq!(read(SPANS.replace("1715940004000000000", "0"), "").trace.events().len(), 3);
    refused(SPANS.replace("1715940004", "1715930004"), "", &["line 10", "ends before it starts"]);
    refused(SPANS.replace("\"1715940001000000000\"", "\"now\""), "", &["line 6", "`now`"]);
}

/// A span `pay` that starts at 1 s, with these further members.
fn span(id: u32, members: &str) -> String {
    format!(r#"{{"name":"pay","spanId":"{id}","startTimeUnixNano":"1000000000",{members}}}"#)
}

const END: &str = r#""endTimeUnixNano":"3000000000""#;

fn export(span: &str) -> String {
    format!(r#"{{"resourceSpans":[{{"scopeSpans":[{{"spans":[{span}]}}]}}]}}"#) + "\n"
}

fn attribute(key: &str, value: &str) -> String {
    format!(r#"{{"key":"{key}","value":{value}}}"#)
}

#[test]
fn a_span_sent_again_counts_once_however_far_apart() {
    let exports: String = (1..=4000).chain([1]).map(|id| export(&span(id, END))).collect();
    let log = read(exports, "");
    assert_eq!(log.trace.events().len(), 8000);
    noted(&log, "line 4001: a span that was sent again counts once");
}

#[test]
fn a_finished_copy_replaces_an_open_span() {
    let (open, finished) = (export(&span(1, r#""kind":0"#)), export(&span(1, END)));
    for log in [open.clone() + &finished, finished + &open] {
        assert_eq!(column(&read(log, ""), "duration"), ["2", "2"]);
    }
}

#[test]
fn span_events_have_their_own_data_and_their_spans() {
    let kind = attribute("exception.type", r#"{"stringValue":"Timeout"}"#);
    let events = format!(
        r#"{END},"traceId":"a1","events":[{{"name":"queued"}},
        {{"name":"exception","timeUnixNano":"2000000000","attributes":[{kind}]}}]"#
    );
    let log = read(export(&span(1, &events)), r#""case": "trace_id""#);
    assert_eq!(names(&log), ["pay_start", "queued", "exception", "pay_end"]);
    assert_eq!(column(&log, "exception.type"), ["", "", "Timeout", ""]);
    assert_eq!(column(&log, "span_name"), ["", "pay", "pay", ""]);
    noted(&log, "put at the start of its span");
}

#[test]
fn the_kind_is_a_number_or_a_name_unless_an_attribute_takes_its_place() {
    let kinds = |members: &str| column(&read(export(&span(1, members)), ""), "kind");
    assert_eq!(kinds(r#""kind":2"#), ["server"]);
    assert_eq!(kinds(r#""kind":"SPAN_KIND_CONSUMER""#), ["consumer"]);
    let own =
        format!(r#""kind":2,"attributes":[{}]"#, attribute("kind", r#"{"stringValue":"card"}"#));
    assert_eq!(kinds(&own), ["card"]);
    noted(&read(export(&span(1, &own)), ""), "`kind` is an attribute in 1 span");
}

#[test]
fn arrays_are_lists_and_maps_are_nested_fields() {
    let tags =
        attribute("tags", r#"{"arrayValue":{"values":[{"stringValue":"a"},{"intValue":2}]}}"#);
    let id = attribute("id", r#"{"intValue":"7"}"#);
    let user = attribute("user", &format!(r#"{{"kvlistValue":{{"values":[{id}]}}}}"#));
    let log = read(export(&span(1, &format!(r#""attributes":[{tags},{user}]"#))), "");
    assert_eq!([column(&log, "tags"), column(&log, "user.id")], [["a+2"], ["7"]]);
}

#[test]
fn ids_in_base64_become_hex() {
    let ids = r#""traceId":"AAAAAAAAAAAAAAAAAAAAbA==","parentSpanId":"-_8AAAAAAAE""#;
    let log = read(export(&span(1, ids)), "");
    assert_eq!(column(&log, "trace_id"), [format!("{:032x}", 0x6c)]);
    assert_eq!(column(&log, "parent_id"), ["fbff000000000001"]);
    let root = read(export(&span(1, r#""parentSpanId":"0000000000000000""#)), "");
    assert_eq!(column(&root, "parent_id"), [""]);
}

#[test]
fn wrappers_and_older_names_read_alike() {
    let batches = SPANS.replace("resourceSpans", "batches");
    for log in [
        format!(r#"{{"trace": {SPANS}, "metrics": {{"inspectedBytes": "9"}}}}"#),
        format!(r#"{{"result": {SPANS}}}"#),
        batches.replace("scopeSpans", "instrumentationLibrarySpans"),
        SPANS.replace("resourceSpans", "resource_spans").replace("scopeSpans", "scope_spans"),
        batches,
    ] {
        assert_eq!(text(log, ""), text(SPANS, ""));
    }
    refused(format!(r#"{{"reply": {SPANS}}}"#), "", &["neither resourceSpans nor"]);
}

#[test]
fn metrics_are_left_out_with_a_note() {
    let metrics = format!("{{\"resourceMetrics\":[{}{{}}]}}\n", "{},".repeat(100_000));
    let log = read(metrics.clone() + &export(&span(1, END)), "");
    assert_eq!(lines(&log), [2, 2]);
    noted(&log, "line 1: metrics and profiles are left out");
    refused(metrics, "", &["OTLP metrics"]);
}

#[test]
fn log_records_are_named_by_their_level() {
    let logs = r#"{"resourceLogs": [{
      "resource": {"attributes": [{"key": "service.name", "value": {"stringValue": "shop"}}]},
      "scopeLogs": [{"logRecords": [
        {"timeUnixNano": "1", "severityText": "error", "body": {"stringValue": "save failed"}},
        {"timeUnixNano": "2", "severityNumber": 10, "severityText": "Information", "traceId": "A1"},
        {"timeUnixNano": "0", "observedTimeUnixNano": "3", "severityNumber": "SEVERITY_NUMBER_WARN2"},
        {"timeUnixNano": "4", "body": {"kvlistValue": {"values": [
          {"key": "message", "value": {"stringValue": "saved"}}]}}}]}]}]}"#;
    let log = read(logs, "");
    assert_eq!(names(&log), ["ERROR", "INFO", "WARN", "line"]);
    assert_eq!(column(&log, "level"), ["ERROR", "INFO", "WARN", ""]);
    assert_eq!(column(&log, "message"), ["save failed", "", "", "saved"]);
    assert_eq!(column(&log, "trace_id"), ["", "a1", "", ""]);
    assert_eq!(column(&log, "service.name"), ["shop"; 4]);
    refused(logs.replace("observed", "seen"), "", &["line 6", "no timeUnixNano"]);
}
