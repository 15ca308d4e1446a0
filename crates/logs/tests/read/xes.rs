use soloist_core::time::Time;

use super::*;

const ORDERS: &str = include_str!("files/orders.xes");

#[test]
fn each_trace_is_a_case_even_under_the_same_name() {
    let log = read(ORDERS, "");
    assert_eq!(case_names(&log), ["A", "A (2)"]);
    let cases = log.cases.as_ref().unwrap();
    assert_eq!(cases[0].trace.times(), [Time(0), Time(1800)]);
    assert_eq!(cases[1].trace.times(), [Time(0), Time(5)]);
    assert_eq!(lines(&log), [7, 12, 12, 23, 29]);
    noted(&log, "left out: 1 of 3");
}

#[test]
fn the_lifecycle_names_the_events() {
    let log = read(ORDERS, r#""one_trace": true"#);
    assert!(log.cases.is_none());
    let names: Vec<_> = log.trace.events().iter().map(|&event| log.trace.name(event)).collect();
    assert_eq!(
        names,
        ["Pick & pack_start", "Pick & pack", "Pick & pack_end", "Ship_schedule", "Ship"]
    );
    assert!(log.trace.show_event(2).contains("items = 3"));
}

#[test]
fn an_attribute_may_name_the_cases() {
    assert_eq!(case_names(&read(ORDERS, r#""case": "case:concept:name""#)), ["A"]);
}

#[test]
fn damage_is_reported_with_its_line() {
    let untimed =
        ORDERS.replace(r#"<date key="time:timestamp" value="2024-05-18T09:00:05Z"/>"#, "");
    refused(&untimed, "", &["line 29", "no time:timestamp"]);
    assert_eq!(read(&untimed, r#""skip_bad": true"#).trace.events().len(), 4);
    refused(ORDERS.replace("</log>", ""), "", &["ends before </log>"]);
    refused(ORDERS.replacen("</event>", "</evnt>", 1), "", &["line 11", "bad XML"]);
    refused("<html></html>", "", &["<html>"]);
}

#[test]
fn entities_are_never_expanded_and_nesting_is_limited() {
    for entity in
        [r#"<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">"#, r#"<!ENTITY b SYSTEM "other.xml">"#]
    {
        let log = format!(
            r#"<!DOCTYPE log [{entity}]><log><trace><string key="k" value="&b;"/></trace></log>"#
        );
        refused(log, "", &["never expanded"]);
    }
    refused(format!("<log>{}", "<a>".repeat(100_000)), "", &["limit of 64"]);
}
