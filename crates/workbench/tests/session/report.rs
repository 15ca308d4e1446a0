//! The report on typed work.

use soloist_figure::{Frame, View};
use soloist_workbench::link::Snapshot;
use soloist_workbench::protocol::{
    Query, Report, Standing, TableKind, decode_answer, encode_batch,
};
use soloist_workbench::{Session, Work};

use crate::page::{DEADLINE, Page, REQUESTS};

#[test]
fn it_describes_the_trace() {
    let facts = Page::new(DEADLINE, REQUESTS).report().trace.unwrap();
    assert_eq!((facts.events, &*facts.first, &*facts.last), (7, "1", "19"));
    assert_eq!(facts.names, [("req".to_owned(), 4), ("resp".to_owned(), 3)]);
}

#[test]
fn each_property_has_a_verdict() {
    let properties = format!("property Quick: {DEADLINE}\nproperty Some: F resp");
    let mut page = Page::new(&properties, REQUESTS);
    page.work.snapshot.property = 7;
    let outcome = page.outcome();
    let verdicts: Vec<_> =
        outcome.verdicts.iter().map(|it| (&*it.title, it.standing, it.violations)).collect();
    assert_eq!(verdicts, [("Quick", Standing::Violated, 2), ("Some", Standing::Holds, 0)]);
    assert_eq!(outcome.shown, 1);
}

#[test]
fn offenders_are_listed() {
    let formula = "forall c: G(req(client = c) -> F[0,2] resp(client = c))";
    let trace = "@1 req(client = ann) @2 resp(client = ann) @4 req(client = bob)";
    let values = Page::new(formula, trace).rows(TableKind::Values);
    assert_eq!((values.len(), &*values[0].name), (1, "bob"));
}

#[test]
fn an_edit_of_either_text_is_checked() {
    let mut page = Page::new(DEADLINE, REQUESTS);
    assert_eq!(page.outcome().verdicts[0].violations, 2);
    page.work.snapshot.trace += "@20 resp\n";
    assert_eq!(page.outcome().verdicts[0].violations, 1);
    page.work.snapshot.properties = DEADLINE.replace('4', "6");
    assert_eq!(page.standing(), Standing::Holds);
}

#[test]
fn a_mistake_keeps_the_picture_but_gives_nothing_to_send() {
    let mut page = Page::new(DEADLINE, REQUESTS);
    page.report();
    page.work.snapshot.properties = "G(req ->".into();
    let report = page.report();
    assert!(report.formula.is_err() && report.trace.is_ok() && report.outcome.is_none());
    assert_eq!(page.ask::<Frame>(Query::Figure(View::default())).selected, "6");
    let refusal = page.try_ask::<String>(Query::CaseText).unwrap_err();
    assert_eq!(refusal.cause, "this needs a property and a trace without mistakes");
}

#[test]
fn a_session_without_extras_answers_a_batch_in_order() {
    let work = Work::from(Snapshot::new(DEADLINE, REQUESTS));
    let batch = encode_batch(&work, &[&Query::CaseText, &Query::Report]);
    let answers = Session::default().answer_batch(&batch, |_, _| None);
    assert_eq!(decode_answer::<String>(&answers[0]).unwrap(), REQUESTS);
    assert_eq!(decode_answer::<Report>(&answers[1]).unwrap().event_names(), ["req", "resp"]);
}
