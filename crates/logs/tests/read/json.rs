use super::*;

#[test]
fn layouts_of_the_same_records_read_alike() {
    let (a, b) = (r#"{"time": 1, "event": "a"}"#, r#"{"event": "\u00e9", "time": "2.5"}"#);
    for log in [
        format!("{a}\n\n{b}"),
        format!("{a},\r\n{b},\r\n"),
        format!("[{a},{b}]"),
        format!("[\n{a},\n{b}\n]\n"),
        format!("{a}\n{b}").replace('{', "{\n  "),
        format!("{{\"exported\": \"today\", \"events\": [{a}, {b}]}}"),
        format!("{{\n\"Records\": [\n{a},\n{b}\n]}}"),
        format!("{{\"Records\": [\n{a},\n{b}\n]}}"),
    ] {
        assert_eq!(text(&log, ""), "@1 a\n@2.5 é\n", "{log}");
    }
}

#[test]
fn nested_fields_are_named_by_their_path() {
    let log = r#"{"meta": {"time": 1}, "event": {"action": "get"}, "http": {"status": 404.0, "ok": false, "by": null}}"#;
    assert_eq!(text(log, ""), "@1 get(\"http.status\" = 404.0, \"http.ok\" = \"false\")\n");
    assert_eq!(events(log, r#""event_column": "http.status""#), "@1 \"404\"\n");
}

#[test]
fn numbers_keep_every_digit() {
    let log = r#"{"ts": 1715940303.123456789, "event": "a"}"#;
    assert_eq!(text(log, ""), "@1715940303.123456789 a\n");
    let log = r#"{"timeUnixNano": 1715940303123456789, "event": "a"}"#;
    assert_eq!(text(log, ""), "option unit = ns\n@1715940303123456789 a\n");
}

#[test]
fn events_may_be_a_list_or_booleans() {
    assert_eq!(
        text("{\"time\":1,\"events\":[\"p\",\"q\"]}\n{\"time\":2,\"events\":[]}", ""),
        "@1 p q\n@2\n"
    );
    assert_eq!(
        text("{\"time\":1,\"p\":true,\"q\":false}\n{\"time\":2,\"q\":true}", ""),
        "@1 p\n@2 q\n"
    );
}

#[test]
fn fields_that_first_appear_late_are_read() {
    let late =
        |early: &str, last: &str| text(format!("{{\"time\":1,{early}}}\n").repeat(500) + last, "");
    assert!(
        late(r#""event":"a""#, r#"{"time":2,"event":"b","user":"u"}"#)
            .ends_with("@2 b(user = \"u\")\n")
    );
    assert!(late(r#""p":true"#, r#"{"time":2,"q":true}"#).ends_with("@2 q\n"));
}

#[test]
fn a_line_cut_after_the_fields_that_matter_counts() {
    let first = "{\"time\":1,\"event\":\"a\"}\n";
    let log = read(format!("{first}{{\"time\":2,\"event\":\"b\",\"note\":\"cu\n{first}"), "");
    assert_eq!(log.trace.to_text(), "@1 a a\n@2 b\n");
    noted(&log, "line 2: the record is cut short");
    refused(format!("{first}{{\"event\":\"b\",\"time\":2"), "", &["line 2", "cut short"]);
}

#[test]
fn bad_records_are_reported_with_their_line() {
    let first = "{\"time\":1,\"event\":\"a\"}";
    refused(format!("{first}\nnot json\n"), "", &["line 2", "bad JSON"]);
    refused(format!("[\n{first},\n\n{{\"event\":\"b\"}}]"), "", &["line 4", "no time"]);
    refused(format!("[\n{first}\n{first}]"), "", &["line 3", "bad JSON"]);
    assert_eq!(text(format!("oops\n{first}\n7\n"), r#""skip_bad": true"#), "@1 a\n");
    refused("[]", "", &["no events"]);
}

#[test]
fn nesting_is_limited() {
    let deep = format!("{}1{}", "{\"a\":".repeat(50_000), "}".repeat(50_000));
    refused(format!("{{\"time\":1,\"event\":\"a\",\"x\":{deep}}}"), "", &["limit of 64"]);
    refused("[".repeat(100_000), "", &["cut short"]);
}
