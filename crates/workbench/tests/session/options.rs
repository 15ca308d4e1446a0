//! The options that only a line of the properties holds.

use soloist_api::CheckRequest;
use soloist_check::{Check, Runs, Verdict};
use soloist_core::smt::Encoding;
use soloist_core::{Open, PropertyFile, Trace, Until};
use soloist_figure::{Cursor, Truth, View};
use soloist_workbench::Log;
use soloist_workbench::link::Snapshot;
use soloist_workbench::protocol::{Export, Query, Slide, Standing, Why};

use crate::page::{DEADLINE, Page, at};

/// The last request still has time for its answer.
fn cut_short() -> Page {
    Page::new(&format!("option open = end\n{DEADLINE}"), "@1 req @3 resp @6 req")
}

#[test]
fn option_lines_are_read_while_the_formula_has_a_mistake() {
    let text = "option open = end\n# option until = inclusive\noption by_position = true\nG(p ->";
    let semantics = Snapshot::new(text, "").semantics();
    assert_eq!(
        (semantics.open, semantics.until, semantics.by_position),
        (Open::End, Until::Strict, true)
    );
}

#[test]
fn an_undecided_property_says_how_often_and_why() {
    let verdict = cut_short().outcome().verdicts.remove(0);
    assert_eq!((verdict.standing, verdict.undecided_count), (Standing::Undecided, 1));
    assert_eq!(verdict.why_undecided, ["what comes after the end of the log"]);
}

#[test]
fn the_reasons_lead_to_what_the_log_does_not_show() {
    let why: Why = cut_short().ask(Query::Why(Cursor::default()));
    assert!(why.reasons.iter().all(|it| it.truth == Some(Truth::Undecided) && it.time == "6"));
    let last = &why.reasons.last().unwrap().because;
    assert!(last.starts_with("Because it takes an instant at which"), "{last}");
    assert!(last.ends_with("The cause is what comes after the end of the log."), "{last}");
}

#[test]
fn the_translation_of_an_open_log_says_which_side_it_is() {
    let mut page = cut_short();
    assert!(page.ask::<Slide>(Query::Step(0)).is_open);
    for (format, comment) in [(Export::Latex, '%'), (Export::Smtlib, ';')] {
        let text: String = page.ask(Query::Export(format, View::default()));
        assert!(text.starts_with(&format!("{comment} The log is open.")), "{text}");
    }
}

#[test]
fn a_property_whose_trigger_never_occurs_does_not_just_hold() {
    assert_eq!(Page::new(DEADLINE, "@1 resp").standing(), Standing::Vacuous);
}

#[test]
fn the_english_follows_the_reading_of_until() {
    let english = |text| Page::new(text, "@1 p").report().formula.unwrap().english;
    assert_ne!(english("p U q"), english("option until = inclusive\np U q"));
}

#[test]
fn by_position_a_click_leaves_the_trace_alone() {
    let mut page = Page::new("option by_position = true\nF q", "@10 p @20 p");
    let toggle = Query::Toggle { time: "1".into(), event: "q".into() };
    assert!(page.try_ask::<String>(toggle).unwrap_err().cause.starts_with("by position"));
}

#[test]
fn by_position_z3_gets_a_record_with_several_names_as_one() {
    let mut page = Page::new("option by_position = true\nGET & X(POST & status_404)", "");
    page.work.log = Some(Log::named("1".into(), "log"));
    page.file = Some(
        "1.2.3.4 - - [17/May/2024:10:00:00 +0000] \"GET / HTTP/1.1\" 200 5\n\
         1.2.3.4 - - [17/May/2024:10:00:00 +0000] \"POST / HTTP/1.1\" 404 5\n",
    );
    assert_eq!(page.standing(), Standing::Holds);
    let body: String = page.ask(Query::CheckRequest(at("0"), Encoding::Auto));
    let request: CheckRequest = serde_json::from_str(&body).unwrap();
    let file = PropertyFile::parse(&request.properties).unwrap();
    let runs = Runs::from(Trace::parse(&request.trace).unwrap());
    let report = Check::new(&file).with_settings(request.settings()).run(&runs).unwrap();
    assert_eq!(report.verdict(), Verdict::Holds);
}
