//! A dropped log, checked by case.

use soloist_core::{Time, Trace};
use soloist_figure::Cursor;
use soloist_logs::{Format, Settings};
use soloist_workbench::protocol::{Finding, Query, Records, Standing, TableKind, Why};
use soloist_workbench::{Fingerprint, Log, LogFile, OpenedLog};

use crate::page::{DEADLINE, Page};

/// Only `b` misses the deadline.
const CSV: &str = "time,event,order\n1,req,a\n2,req,b\n3,resp,a\n5,req,c\n6,resp,c\n9,resp,b\n";

fn page(case: Option<&str>) -> Page {
    let mut settings = Settings::default();
    settings.case = case.map(str::to_owned);
    let mut page = Page::new(DEADLINE, "");
    page.work.log = Some(Log { settings, ..Log::named("log-1".into(), "orders.csv") });
    page.file = Some(CSV);
    page
}

fn cases(page: &mut Page) -> Vec<(String, bool, bool)> {
    let shown = page.outcome().case;
    let case = |row: Finding| {
        let is_shown = Some(&row.name) == shown.as_ref();
        (row.name, row.violations == 0, is_shown)
    };
    page.rows(TableKind::Cases).into_iter().map(case).collect()
}

#[test]
fn the_failing_case_is_listed_first_and_is_on_show() {
    let mut page = page(Some("order"));
    let tally = page.outcome().verdicts[0].cases.unwrap();
    assert_eq!((tally.of(Standing::Violated), tally.total()), (1, 3));
    assert_eq!(
        cases(&mut page),
        [("b".into(), false, true), ("a".into(), true, false), ("c".into(), true, false)]
    );
    let on_show = Trace::parse(&page.ask::<String>(Query::CaseText)).unwrap();
    assert_eq!(on_show.times(), [2, 9].map(Time));
}

#[test]
fn a_case_is_chosen_by_its_name() {
    let mut page = page(Some("order"));
    page.work.snapshot.case = Some("c".into());
    assert_eq!(cases(&mut page)[2], ("c".into(), true, true));
    page.work.snapshot.case = Some("z".into());
    assert_eq!(page.outcome().warnings[0].cause, "there is no case `z`");
}

#[test]
fn a_log_is_read_again_for_new_settings_but_not_for_a_new_formula() {
    let mut page = page(None);
    assert_eq!(page.standing(), Standing::Holds);
    page.work.snapshot.properties += " & true";
    assert_eq!(page.standing(), Standing::Holds);
    assert_eq!(page.openings, 1);
    page.work.log.as_mut().unwrap().settings.case = Some("order".into());
    assert_eq!(page.standing(), Standing::Violated);
    assert_eq!(page.openings, 2);
}

#[test]
fn the_text_for_a_link_splits_into_the_same_cases() {
    let mut sender = page(Some("order"));
    let (trace, case_field): (String, Option<String>) = sender.ask(Query::TraceText);
    let mut recipient = Page::new(DEADLINE, &trace);
    recipient.work.snapshot.case_field = case_field;
    assert_eq!(cases(&mut recipient), cases(&mut sender));
}

#[test]
fn a_click_cannot_edit_cases() {
    let toggle = Query::Toggle { time: "4".into(), event: "resp".into() };
    let refusal = page(Some("order")).try_ask::<String>(toggle).unwrap_err();
    assert_eq!(refusal.cause, "a click cannot tell which case an event belongs to");
}

#[test]
fn a_log_without_times_opens_once_its_fix_is_applied() {
    let mut page = page(None);
    page.file = Some("event,user\nreq,a\nresp,a\n");
    let fix = page.report().trace.unwrap_err().fix.unwrap();
    page.work.snapshot.properties = soloist_core::syntax::with_fix(DEADLINE, &fix);
    assert_eq!(page.standing(), Standing::Holds);

    // A slip in the formula does not make it read the log again.
    page.work.snapshot.properties += " &";
    assert!(page.report().trace.is_ok());
    assert_eq!(page.openings, 2);
}

#[test]
fn a_file_that_is_gone_is_asked_for() {
    let mut page = page(None);
    page.file = None;
    assert_eq!(page.report().trace.unwrap_err().cause, "the browser no longer has `orders.csv`");
}

#[test]
fn a_log_that_cannot_be_read_still_has_its_layout() {
    let report = page(Some("customer")).report();
    assert!(report.trace.unwrap_err().cause.contains("customer"));
    assert_eq!(report.layout.format, Some(Format::Csv));
}

#[test]
fn progress_starts_at_0_and_comes_in_steps_of_megabytes() {
    let line = format!("1,req,{}\n", "x".repeat(1_000));
    let csv = "time,event,note\n".to_owned() + &line.repeat(3_000);
    let mut heard = Vec::new();
    OpenedLog::read([("log", csv.as_bytes())], &Settings::default(), false, |bytes| {
        heard.push(bytes)
    });
    assert!(matches!(heard[..], [0, 2_000_000..3_100_000]), "{heard:?}");
}

#[test]
fn several_files_are_merged_and_an_error_names_its_own() {
    let mut page = page(None);
    let file = |name: &str, bytes| LogFile { name: name.into(), bytes };
    page.work.log.as_mut().unwrap().files = vec![file("new.csv", 18), file("old.log", 7)];
    page.file = Some("time,event\n3,resp\n@1 req\n");
    assert_eq!(page.standing(), Standing::Holds);
    let files = page.report().trace.unwrap().files;
    assert_eq!((files[1].0.as_str(), files[1].1.format), ("old.log", Some(Format::Timed)));

    page.work.log.as_mut().unwrap().id = "log-2".into();
    page.file = Some("time,event\n3,resp\n@x req\n");
    assert!(page.report().trace.unwrap_err().cause.starts_with("in `old.log`, line 1: "));
}

#[test]
fn the_fingerprint_is_of_the_bytes_and_not_of_how_they_are_read() {
    for case in [None, Some("order")] {
        let fingerprint = page(case).report().trace.unwrap().fingerprint;
        assert_eq!(fingerprint, Some(Fingerprint::of(CSV.as_bytes())));
    }
    let other = CSV.replace("9,resp", "8,resp");
    assert_ne!(Fingerprint::of(other.as_bytes()), Fingerprint::of(CSV.as_bytes()));
}

#[test]
fn the_records_of_a_violation_are_the_logs_own_lines() {
    let records =
        page(Some("order")).ask::<Option<Records>>(Query::Records(Cursor::default())).unwrap();
    let lines: Vec<_> = records.listed.iter().map(|record| (record.line, &*record.text)).collect();
    assert_eq!(lines, [(3, "2,req,b"), (7, "9,resp,b")]);
}

#[test]
fn the_line_of_an_error_can_be_looked_at() {
    let mut page = page(None);
    page.file = Some("time,event\r\n1,a\r\n2,a\r\nsoon,b");
    let line = page.report().trace.unwrap_err().line.unwrap();
    let lines: Vec<(u64, String)> = page.ask(Query::Lines { file: None, line });
    assert_eq!(lines.last(), Some(&(line, "soon,b".to_owned())));
}

#[test]
fn one_explanation_has_one_time_zone() {
    let mut page = page(None);
    page.file = Some("time,event\n2024-05-17T12:00:00+02:00,req\n2024-05-17T11:00:09+01:00,resp\n");
    let reasons = page.ask::<Why>(Query::Why(Cursor::default())).reasons;
    assert_eq!(reasons[0].time, "2024-05-17T10:00:00Z");
    assert!(reasons.last().unwrap().because.contains("is 2024-05-17T10:00:09Z"), "{reasons:?}");
}
