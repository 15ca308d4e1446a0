//! Tables of violations, the records behind one, and an example cut from them.

use soloist_check::findings::{Column, Example, Records, Table, example};
use soloist_check::{At, Check, PropertyFile, Runs, Trace};
use soloist_core::{Evaluation, Reason};

fn evaluation(properties: &str, trace: &str) -> Evaluation {
    let file = PropertyFile::parse(properties).unwrap();
    Check::new(&file).evaluation(0, &Trace::parse(trace).unwrap().into()).unwrap()
}

fn rows(table: &Table, column: Column, is_reversed: bool) -> Vec<String> {
    let row = |row: &soloist_check::findings::Finding| {
        format!("{}: {}", row.name, row.severity().map_or("", |amount| &amount.text))
    };
    table.sorted(column, is_reversed).map(row).collect()
}

const CALLS: &str = "@0 call(id = 9) @1 call(id = 10) @2 call(id = 11) @3 call(id = 12) @4 reply(id = 12) @7 reply(id = 9) @20 reply(id = 10)";

#[test]
fn missed_deadlines_are_ranked_by_their_lateness() {
    for formula in [
        "forall c: G(call(id = c) -> F[0,5] reply(id = c))",
        "G(forall c: call(id = c) -> F[0,5] reply(id = c))",
    ] {
        let [values, _] = Table::of_run(&mut evaluation(formula, CALLS)).unwrap();
        assert_eq!(
            rows(&values, Column::Severity, false),
            ["11: never", "10: 14 late", "9: 2 late"]
        );
        assert_eq!(rows(&values, Column::Name, true), ["11: never", "10: 14 late", "9: 2 late"]);
    }
    let [_, episodes] =
        Table::of_run(&mut evaluation("G(b -> P[0,2] a)", "@0 a @3 b @5 a @15 b")).unwrap();
    assert_eq!(rows(&episodes, Column::Severity, false), ["15: 8 too early", "3: 1 too early"]);
    assert_eq!(rows(&episodes, Column::Name, false)[0], "3: 1 too early");
}

#[test]
fn a_table_of_cases_is_saved_whole_and_as_data() {
    let trace = Trace::parse(&CALLS.replace("id = 9", "id = \"=1+1\"")).unwrap();
    let cases = trace.cases(trace.field("id").unwrap()).unwrap();
    let file = PropertyFile::parse("G(call -> F[0,5] reply)").unwrap();
    let report = Check::new(&file).run(&Runs::new(trace, Some(cases))).unwrap();
    let mut csv = Vec::new();
    Table::of_cases(&report.properties[0]).write_csv(&mut csv, Column::Severity, false).unwrap();
    assert_eq!(
        String::from_utf8(csv).unwrap(),
        "case,verdict,violations,worst,late_by,time\n11,violated,1,,never,2\n10,violated,1,,14,1\n\
         '=1+1,violated,1,,2,0\n12,holds,0,,,\n"
    );
}

fn last_violation(evaluation: &mut Evaluation) -> Reason {
    evaluation.report(100).unwrap().violations.pop().unwrap().reason
}

const REQUESTS: &str = "@0 boot
@10 get(who = ann, code = 200, ms = 5)
@12 get(who = bob, code = 500, ms = 9)
@13 get(who = ann, code = 200)
@14 get(who = bob, code = 500, ms = 70) get(who = ann, code = 200, ms = 1)
@15 get(who = bob, code = 200, ms = 2)
@19 put
@40 stop";

#[test]
fn the_records_that_count_are_marked() {
    for (formula, marked) in [
        (
            "forall c: G(get(who = c) -> C[4](get(who = c)) <= 2)",
            &["12 bob", "14 bob", "15 bob"][..],
        ),
        ("G(put -> sum[7](ms of get) < 9)", &["14 bob", "14 ann", "15 bob", "19"]),
        ("G(put -> C[6](get(code = 500)) / C[5](get) < 1)", &["14 bob", "15 bob", "19"]),
        ("G(put -> A[7,5](get) < 1)", &["15 bob", "19"]),
        ("G(put -> D[6](get(code = 500), put) < 1)", &["14 bob", "19"]),
        ("G(put -> F[0,3] stop)", &["19", "40"]),
    ] {
        let mut evaluation = evaluation(formula, REQUESTS);
        let reason = last_violation(&mut evaluation);
        let records = Records::of(evaluation.problem(), &reason, 50);
        let counting = records.listed.iter().filter(|record| record.counts_as.is_some());
        let who =
            |text: &str| text.split('"').nth(1).map_or(String::new(), |who| format!(" {who}"));
        assert_eq!(
            Vec::from_iter(counting.map(|it| it.time.clone() + &who(&it.text))),
            marked,
            "{formula}"
        );
    }
}

#[test]
fn a_long_list_keeps_the_rare_records_and_shows_its_gaps() {
    let trace: String = (0..1000)
        .map(|time| format!("@{time} get(code = {})\n", if time == 3 { 500 } else { 200 }))
        .collect();
    let mut evaluation = evaluation("G(C[999](get(code = 500)) / C[999](get) < 0.001)", &trace);
    let reason = last_violation(&mut evaluation);
    let records = Records::of(evaluation.problem(), &reason, 20);
    assert!(
        records.listed.len() < 30
            && records.listed.iter().any(|record| record.text.contains("500"))
    );
    assert_eq!(
        (records.counting, records.listed.iter().filter(|it| it.follows_gap).count()),
        (100, 1)
    );
}

fn cut(properties: &str, trace: &str, replaces_values: bool) -> Example {
    let mut evaluation = evaluation(properties, trace);
    let reason = last_violation(&mut evaluation);
    example(evaluation.problem(), &At::Start, &reason, replaces_values).unwrap()
}

#[test]
fn an_example_has_only_the_records_and_the_data_that_it_needs() {
    let limit = "forall c: G(get(who = c) -> C[4](get(who = c, code = 500)) <= 1)";
    assert_eq!(
        cut(limit, REQUESTS, false).trace,
        "@12 get(who = \"bob\", code = 500)\n@14 get(who = \"bob\", code = 500)\n@15 get(who = \"bob\", code = 200)\n"
    );
    let replaced = cut(limit, REQUESTS, true);
    assert!(!replaced.trace.contains("bob") && replaced.trace.contains("who = \"v1\""));
    assert_eq!(replaced.kept_fields, ["code"]);
}

#[test]
fn an_example_of_an_open_log_reaches_past_its_window_and_its_deadline() {
    let average = cut("option open = both\nG(put -> avg[6](ms of get) < 9)", REQUESTS, false);
    assert_eq!(average.trace, "@13 get\n@14 get(ms = 70) get(ms = 1)\n@15 get(ms = 2)\n@19 put\n");
    assert_eq!(
        cut("option open = both\nG(put -> F[0,3] get)", REQUESTS, false).trace,
        "@19 put\n@40 stop\n"
    );
}
