//! What the figure is about when the user has chosen nothing, or something that is not there.

use soloist_figure::{Cursor, Focus, View};

use crate::drawn::{Drawn, check, view_at};

const DEADLINE: &str = "G(req -> F[0,4] resp)";

#[test]
fn the_first_violation_is_selected() {
    let mut checked = check(DEADLINE, "@1 req @3 resp @6 req @12 resp @14 req", &[]);
    let frame = Drawn::new(&mut checked, &view_at(None)).frame;
    assert_eq!((&*frame.selected, frame.focus), ("6", Focus::Formula(1)));
    assert_eq!(checked.violations_in(0..5), [2, 4]);
}

#[test]
fn without_a_violation_the_last_premise_is_selected() {
    let mut checked = check(DEADLINE, "@1 req @3 resp @6 req @8 resp @9 other", &[]);
    assert_eq!(Drawn::new(&mut checked, &view_at(None)).frame.selected, "6");
}

#[test]
fn a_cursor_outside_the_figure_is_passed_over() {
    let cursor = Cursor { time: Some("900".into()), focus: Some(Focus::Counter(3)) };
    let view = View { cursor, ..view_at(None) };
    let frame = Drawn::new(&mut check(DEADLINE, "@1 resp @6 req", &[]), &view).frame;
    assert_eq!((&*frame.selected, frame.focus), ("6", Focus::Formula(1)));
}

#[test]
fn the_rows_are_for_the_first_offender_unless_a_value_is_chosen() {
    let formula = "forall c: G(req(client = c) -> F[0,2] resp(client = c))";
    let trace = "@1 req(client = ann) @2 resp(client = ann) @4 req(client = bob)";
    let binding = |values: &[String]| {
        let labels = Drawn::new(&mut check(formula, trace, values), &view_at(None)).labels();
        labels.into_iter().find(|label| label.starts_with("for ")).unwrap()
    };
    assert_eq!(binding(&[]), "for c = bob");
    assert_eq!(binding(&["ann".into()]), "for c = ann");
}

#[test]
fn a_long_trace_is_drawn_only_where_it_is_in_sight() {
    let trace: String = (0..5_000).map(|time| format!("@{time} req resp\n")).collect();
    let mut checked = check(DEADLINE, &(trace + "@5000 req"), &[]);

    let near = Drawn::new(&mut checked, &view_at(None)).frame;
    assert!(near.is_detailed && near.columns.len() < 100 && near.selected_x.is_some());
    assert_eq!(near.selected, "5000");

    let whole = Drawn::new(&mut checked, &View { pitch: Some(0.0), ..view_at(None) }).frame;
    assert!(!whole.is_detailed && whole.columns.len() <= 1600 / 5);
    assert_eq!((&*whole.columns[0].time, &*whole.columns.last().unwrap().time), ("0", "5000"));
}
