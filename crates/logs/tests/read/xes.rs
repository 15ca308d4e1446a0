use soloist_core::time::Time;

use super::spans::{column, names};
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

/// An event at a second of a minute, with string attributes.
fn event(second: u32, attributes: &[(&str, &str)]) -> String {
    let string = |(key, value): &(&str, &str)| format!(r#"<string key="{key}" value="{value}"/>"#);
    let time = format!(r#"<date key="time:timestamp" value="2024-05-17T10:00:{second:02}Z"/>"#);
    format!("<event>{time}{}</event>\n", attributes.iter().map(string).collect::<String>())
}

#[test]
fn the_first_classifier_names_events_that_have_no_name() {
    let attributes = [("task", "pay"), ("cost center", "shop"), ("lifecycle:transition", "start")];
    let log = |keys: &str, event: &str| {
        let global = r#"<global scope="event"><string key="cost center" value=""/></global>"#;
        let classifiers = format!(r#"<classifier keys="{keys}"/><classifier keys="other"/>"#);
        read(format!("<log>{global}{classifiers}<trace>{event}</trace></log>"), "")
    };
    for (keys, name) in [
        ("task", "pay_start"),
        ("task lifecycle:transition", "pay_start"),
        ("task 'cost center'", "pay shop_start"),
        ("cost center task", "shop pay_start"),
    ] {
        let log = log(keys, &event(0, &attributes));
        assert_eq!(names(&log), [name]);
        noted(&log, "named by the classifier");
    }
    let named = log("task", &event(0, &[("task", "pay"), ("concept:name", "step")]));
    assert_eq!(names(&named), ["step"]);
    noted(&named, "not by the classifier's `task`");
}

#[test]
fn events_outside_traces_find_their_cases() {
    let loose = |second, order| event(second, &[("concept:name", "pay"), ("order", order)]);
    let trace = r#"<trace><string key="concept:name" value="first"/>
        <string key="order" value="A"/></trace>"#;
    let body = format!("{trace}{}{}{}", loose(0, "A"), loose(1, "B"), loose(2, "A"));
    let log = read(format!(r#"<log><classifier scope="trace" keys="order"/>{body}</log>"#), "");
    assert_eq!(column(&log, "case"), ["first", "B", "first"]);
    assert!(log.notes.is_empty(), "{:?}", log.notes);

    let unclassified = read(format!("<log>{body}</log>"), "");
    assert_eq!(case_names(&unclassified), ["trace 2"]);
    noted(&unclassified, "--case KEY");
    let flat = format!("<log>{body}</log>").replace("\"order\"", "\"case:concept:name\"");
    assert_eq!(case_names(&read(flat, "")), ["A", "B"]);
}

#[test]
fn instances_pair_starts_and_ends_within_their_case() {
    let step = |second, transition, instance| {
        let step = ("lifecycle:transition", transition);
        event(second, &[("concept:name", "pay"), step, ("concept:instance", instance)])
    };
    let (first, second) = (step(0, "start", "1") + &step(1, "start", "2"), step(2, "start", ""));
    let log = format!("<log><trace>{first}</trace><trace>{second}</trace></log>");
    let expected = r#"option spans = "lifecycle:span"
@2024-05-17T10:00:00Z pay_start(case = "trace 1", "lifecycle:span" = "trace 1/1")
@2024-05-17T10:00:01Z pay_start(case = "trace 1", "lifecycle:span" = "trace 1/2")
@2024-05-17T10:00:02Z pay_start(case = "trace 2", "lifecycle:span" = "trace 2/")
"#;
    assert_eq!(events(&log, ""), expected);
    let late = log.replace("<log>", &format!("<log>{}", " ".repeat(300_000)));
    noted(&read(late, ""), "by concept_instance");
}

#[test]
fn states_give_the_events_of_their_transitions() {
    let states = [
        ("Open.NotRunning.Ready", "pay_schedule"),
        ("Open.Running.InProgress", "pay_start"),
        ("Open.Running.Suspended", "pay_suspend"),
        ("Open.Running", "pay_resume"),
        ("Closed.Cancelled.Aborted", "pay_aborted"),
        ("Open.Running", "pay_start"),
        ("Closed.Completed.Failed", "pay_failed"),
        ("Closed.Completed.Success", "pay pay_end"),
        ("Completed", "pay pay_end"),
    ];
    let enter = |(second, (state, _))| {
        event(second, &[("concept:name", "pay"), ("lifecycle:state", state)])
    };
    let trace: String = (0..).zip(states).map(enter).collect();
    let log = read(format!("<log><trace>{trace}</trace></log>"), "");
    assert_eq!(names(&log).join(" "), states.map(|(_, names)| names).join(" "));
}

#[test]
fn a_log_without_times_is_read_by_position_or_by_another_date() {
    let untimed = ORDERS.replace("time:timestamp", "due");
    for json in ["", r#""skip_bad": true"#] {
        refused(&untimed, json, &["the log has no times", "--by-position"]);
    }
    let log = Reader::new(&settings("")).by_position(true).read(untimed.as_bytes()).unwrap();
    assert_eq!(names(&log), names(&read(ORDERS, "")));
    refused(ORDERS.replacen("time:timestamp", "due", 1), "", &["line 7", "no time:timestamp"]);

    let renamed = read(ORDERS.replace("time:timestamp", "Timestamp"), "");
    assert_eq!(renamed.trace.times(), read(ORDERS, "").trace.times());
    noted(&renamed, "its time is `Timestamp`");
}
