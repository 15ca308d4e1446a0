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
    assert_eq!(lines(&read(format!("{export}\n\n{export}\n"), "")), [1, 3, 1, 3, 1, 3, 1, 3]);
    refused(format!("{export}\n{}\n", &export[..200]), "", &["line 2", "cut short"]);
}

#[test]
fn an_open_span_has_no_end_and_a_bad_one_has_a_line() {
    assert_eq!(read(SPANS.replace("1715940004000000000", "0"), "").trace.events().len(), 3);
    refused(SPANS.replace("1715940004", "1715930004"), "", &["line 10", "ends before it starts"]);
    refused(SPANS.replace("\"1715940001000000000\"", "\"now\""), "", &["line 6", "`now`"]);
}
