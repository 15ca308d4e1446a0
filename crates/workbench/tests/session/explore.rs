//! The queries of the Explore tab.

use soloist_core::{Time, Warmup};
use soloist_figure::{Cursor, Focus, Frame, Truth, View};
use soloist_workbench::protocol::{Move, Query, Table, Why};

use crate::page::{DEADLINE, Page, REQUESTS, at};

#[test]
fn the_figure_has_a_column_for_each_tick() {
    let view = View { cursor: at("14"), width: 900, ..View::default() };
    let frame: Frame = Page::new(DEADLINE, REQUESTS).ask(Query::Figure(view));
    assert_eq!((frame.columns.len(), &*frame.selected), (21, "14"));
    assert_eq!(frame.selected_x, Some(frame.columns[14].x));
    assert_eq!(frame.columns[12].names, ["resp"]);
}

#[test]
fn a_violation_is_explained_by_its_operands() {
    let why: Why = Page::new(DEADLINE, REQUESTS).ask(Query::Why(Cursor::default()));
    let reasons: Vec<_> =
        why.reasons.iter().map(|it| (it.depth, it.focus, it.truth, &*it.time)).collect();
    let reason =
        |depth, node, holds| (depth, Some(Focus::Formula(node)), Some(Truth::from(holds)), "6");
    assert_eq!(reasons, [reason(0, 1, false), reason(1, 2, true), reason(1, 3, false)]);
    assert_eq!(why.reasons[1].because, "On line 3.");
}

#[test]
fn a_count_is_worked_out_from_its_counter() {
    let why: Why = Page::new("C[5](p) < 3", "@2 p @5 p").ask(Query::Why(at("5")));
    let (symbols, numbers) = &why.sums[0].lines[0];
    let (numbers, holds) = numbers.as_ref().unwrap();
    assert_eq!(symbols.to_string(), "X(c_p) − Y^4(c_p) < 3");
    assert_eq!((&*numbers.to_string(), *holds), ("2 − 0 = 2 < 3", true));
}

#[test]
fn a_short_window_offers_the_other_warmups() {
    let why: Why = Page::new("C[5](p) < 3", "@2 p @5 p").ask(Query::Why(at("2")));
    let offered: Vec<_> = why.reasons[0].remedies.iter().map(|it| it.1.warmup).collect();
    assert_eq!(offered, [Warmup::Partial, Warmup::True]);
}

#[test]
fn a_counter_is_explained_by_its_axiom() {
    let cursor = Cursor { focus: Some(Focus::Counter(0)), ..at("3") };
    let why: Why = Page::new("C[5](p) < 3", "@2 p @5 p").ask(Query::Why(cursor));
    assert_eq!(why.reasons[0].claim.to_string(), "c_p = 1");
    assert_eq!((&*why.sums[0].note, &*why.sums[1].note), ("Axiom A2", "At 2 it asks"));
}

#[test]
fn the_table_is_the_ticks_around_the_selection() {
    let mut page = Page::new("C[5](p) < 3", "@2 p @50 p @100 p");
    let table: Table = page.ask(Query::Table(at("50")));
    assert_eq!((table.from, table.times.len(), table.selected), (Time(33), 24, 17));
    assert_eq!(table.times[17..19], [("50".to_owned(), true), ("51".to_owned(), false)]);
    assert_eq!(table.counters[0].name, "c_p");
    assert_eq!(table.counters[0].values[17..19], [Some(1), Some(2)]);
}

#[test]
fn events_end_with_the_trace_and_violations_wrap_around() {
    let mut page = Page::new(DEADLINE, REQUESTS);
    for (from, moves, to) in [
        ("6", vec![Move::NextEvent, Move::NextEvent], "14"),
        ("7", vec![Move::PreviousEvent], "6"),
        ("19", vec![Move::NextEvent], "19"),
        ("6", vec![Move::NextViolation], "19"),
        ("19", vec![Move::NextViolation], "6"),
        ("6", vec![Move::PreviousViolation], "19"),
        ("6", vec![Move::Slots(3), Move::Slots(-1)], "8"),
        ("6", vec![Move::Slots(-99)], "0"),
        ("6", vec![Move::Slots(99)], "20"),
        ("6", vec![Move::To("end".into())], "19"),
    ] {
        let reached: String = page.ask(Query::Seek(at(from), moves.clone()));
        assert_eq!(reached, to, "{moves:?} from {from}");
    }
}

#[test]
fn a_time_past_the_axis_is_refused() {
    let query = Query::Seek(at("6"), vec![Move::To("21".into())]);
    let refusal = Page::new(DEADLINE, REQUESTS).try_ask::<String>(query).unwrap_err();
    assert_eq!(refusal.cause, "the time `21` is past the end of the ω-word, which is 20");
}

#[test]
fn a_second_toggle_undoes_the_first() {
    let mut page = Page::new(DEADLINE, REQUESTS);
    let toggle = Query::Toggle { time: "9".into(), event: "resp".into() };
    page.work.snapshot.trace = page.ask(toggle.clone());
    assert_eq!(page.work.snapshot.trace, REQUESTS.replace("@12", "@9 resp\n@12"));
    assert_eq!(page.ask::<String>(toggle), REQUESTS);
}
