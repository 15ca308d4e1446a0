//! Measures of fields: their reports, and their counters or the lack of them.

use soloist_workbench::protocol::{Finding, Query, Slide, Table, TableKind};

use crate::page::{Page, at};

const SIZES: &str = "@10 p(n = 5, u = a) @11 p(n = 7, u = a) @12 p(n = 1, u = b) \
    @20 p(n = 1, u = b) @30 p(n = 9, u = b)";

fn worst_values(page: &mut Page, table: TableKind) -> Vec<String> {
    let row =
        |row: Finding| format!("{} {} at {}", row.name, row.worst.unwrap().text, row.time.unwrap());
    page.rows(table).into_iter().map(row).collect()
}

#[test]
fn consecutive_violations_are_one_episode_with_its_worst_value() {
    let mut page = Page::new("G(sum[2](n of p) < 5)", SIZES);
    assert_eq!(page.outcome().tables, [TableKind::Episodes]);
    assert_eq!(worst_values(&mut page, TableKind::Episodes), ["10 12 at 11", "30 9 at 30"]);
}

#[test]
fn offenders_come_worst_first() {
    let mut page = Page::new("forall x: G(sum[1](n of p(u = x)) < 5)", SIZES);
    assert_eq!(worst_values(&mut page, TableKind::Values), ["b 9 at 30", "a 7 at 11"]);
}

#[test]
fn the_worst_case_is_listed_first_and_is_on_show() {
    let mut page = Page::new("G(sum[1](n of p) < 5)", SIZES);
    page.work.snapshot.case_field = Some("u".into());
    assert_eq!(page.outcome().case.unwrap(), "b");
    assert_eq!(worst_values(&mut page, TableKind::Cases), ["b 9 at 30", "a 7 at 11"]);
}

#[test]
fn values_that_are_no_numbers_get_a_note() {
    let notes = Page::new("G(sum[1](n of p) < 5)", "@1 p(n = 1) @2 p(n = x)").outcome().notes;
    assert!(notes[0].cause.contains("leaves out 1 of 2 values"), "{notes:?}");
}

#[test]
fn a_weighted_counter_adds_up_its_field() {
    let table: Table = Page::new("G(sum[2](n of p) < 5)", SIZES).ask(Query::Table(at("12")));
    assert_eq!(table.counters[0].values[10..14], [0, 5, 12, 13].map(Some));
}

#[test]
fn a_measure_without_a_translation_leaves_the_others_their_counters() {
    let mut page = Page::new("G(distinct[3](u of p) < 2 & C[3](p) < 9)", SIZES);
    assert_eq!(page.outcome().verdicts[0].violations, 1);
    let table: Table = page.ask(Query::Table(at("12")));
    assert_eq!(table.counters.len(), 1);
    assert!(table.untranslated.unwrap().cause.contains("distinct"));
    assert!(page.try_ask::<Slide>(Query::Step(0)).unwrap_err().cause.contains("no translation"));
}
