//! Holds the direct and counters engines to known verdicts and to the naive evaluator.

use soloist_core::cltl::CounterId;
use soloist_core::counters::{Table, Verdicts};
use soloist_core::direct::Evaluation;
use soloist_core::explain::Cause;
use soloist_core::problem::Side;
use soloist_core::time::Time;
use soloist_core::translate::Translation;
use soloist_core::{Open, Problem};
use soloist_testkit::naive::Truth;
use soloist_testkit::random::{self, Features, Samples};
use soloist_testkit::{Case, conformance, naive};

fn table(case: &Case) -> Table {
    let problem = case.problem();
    Table::new(Translation::of(&problem).unwrap().system, problem.last_time()).unwrap()
}

/// The verdict at each time, or `None` for a formula with a measure that has no counters.
fn on_counters(problem: &Problem) -> Option<impl Fn(Time) -> Truth + use<>> {
    let possibly = match Verdicts::of(problem) {
        Err(error) if error.cause.contains("has no translation") => return None,
        verdicts => verdicts.unwrap(),
    };
    let surely = Verdicts::of(&problem.on_side(Side::Surely)).unwrap();
    Some(move |time| Truth::of_sides(possibly.at(time), surely.at(time)))
}

fn truth(holds: bool, is_undecided: bool) -> Truth {
    Truth::of_sides(holds, holds && !is_undecided)
}

fn direct_column(direct: &mut Evaluation) -> Vec<Truth> {
    let (holds, undecided) = (direct.column(0, &[]).unwrap(), direct.undecided(0, &[]).unwrap());
    holds.iter().zip(undecided.iter()).map(|(holds, undecided)| truth(holds, undecided)).collect()
}

fn assert_engines_agree(case: &Case) {
    let problem = case.problem();
    let mut direct = Evaluation::new(&problem).unwrap();
    let (column, counters) = (direct_column(&mut direct), on_counters(&problem));
    let first = if case.open.at_start() { problem.trace().first_time().0 } else { 0 };
    for time in (first..=problem.last_time().0).map(Time) {
        let expected = naive::truth(&problem, time);
        let found = truth(
            direct.holds_at(0, time, &[]).unwrap(),
            direct.is_undecided_at(0, time, &[]).unwrap(),
        );
        assert_eq!(found, expected, "direct at {time:?}: {case}");
        if let Some(counters) = &counters {
            assert_eq!(counters(time), expected, "counters at {time:?}: {case}");
        }
        if let Some(position) = problem.trace().position_of(time) {
            assert_eq!(column[position], expected, "column at {time:?}: {case}");
        }
    }

    let expected = naive::truth(&problem, problem.at());
    let reason = direct.explain(0, problem.at(), &[]).unwrap();
    assert_eq!(truth(reason.holds, reason.undecided), expected, "{case}");
    let has_gap = reason.causes().iter().any(|cause| matches!(cause, Cause::Unseen(_)));
    assert!(has_gap || !reason.undecided, "{}\nin {case}", reason.summary());
    let report = direct.report(3).unwrap();
    assert_eq!(truth(report.holds, report.undecided.is_some()), expected, "{case}");
    assert_eq!(
        (report.violations.is_empty(), report.episodes.is_empty()),
        (report.holds, report.holds),
        "{case}"
    );
    assert!(report.violations.iter().all(|violation| !violation.reason.holds), "{case}");
    if report.episode_count <= 3 {
        let counts = report.episodes.iter().map(|episode| episode.violation_count);
        assert_eq!(counts.sum::<usize>(), report.violation_count, "{case}");
    }
}

#[test]
fn measure_cases_come_out_right() {
    let cases = conformance::measure_cases();
    assert!(cases.len() > 150);
    for (case, expected) in cases {
        assert_eq!(
            direct_column(&mut Evaluation::new(&case.problem()).unwrap()),
            expected,
            "{case}"
        );
        assert_engines_agree(&case);
    }
}

#[test]
fn conformance_cases_come_out_right() {
    let cases = conformance::cases();
    assert!(cases.len() > 150);
    for (case, holds) in cases {
        let problem = case.problem();
        assert_eq!(naive::holds(&problem, problem.at()), holds, "{case}");
        assert_engines_agree(&case);
    }
}

#[test]
fn the_counter_table_is_the_papers() {
    let (case, rows) = conformance::paper_table();
    let table = table(&case);
    assert_eq!((rows.len(), table.system().counters.len()), (6, 6));
    for (name, values) in rows {
        let counter = CounterId(
            table.system().counters.iter().position(|counter| counter.name == name).unwrap(),
        );
        assert_eq!(
            (0..=20).map(|time| table.value(counter, Time(time))).collect::<Vec<_>>(),
            values,
            "{name}"
        );
    }
}

fn assert_engines_agree_on(seed: u64, features: Features) {
    let samples = Samples { seed, features, most_instants: 9, count: 1_000 };
    samples.for_all(|sample| assert_engines_agree(&sample.case()));
}

#[test]
fn engines_agree_in_the_papers_setting() {
    assert_engines_agree_on(1, Features::Paper);
}

#[test]
fn engines_agree_with_repeats_and_pairs_in_any_order() {
    assert_engines_agree_on(2, Features::Plain);
}

#[test]
fn engines_agree_on_pooled_pairs_and_counted_formulas() {
    assert_engines_agree_on(3, Features::Sugar);
}

#[test]
fn engines_agree_on_data_and_quantifiers() {
    assert_engines_agree_on(4, Features::Data);
}

#[test]
fn engines_agree_on_selectors_measures_and_open_logs() {
    assert_engines_agree_on(7, Features::Counters);
    assert_engines_agree_on(8, Features::Everything);
}

#[test]
fn only_distinct_and_ranks_of_distances_have_no_counters() {
    for case in random::cases(9, Features::Counters, 300) {
        assert!(on_counters(&case.problem()).is_some(), "{case}");
    }
    for (formula, name) in
        [("distinct[5](u of p) < 2", "`distinct`"), ("p95[5](p, q) < 2", "`p95` of distances")]
    {
        let refusal = Verdicts::of(&Case::new(formula, "@1 p", 1).problem()).err().unwrap();
        assert!(refusal.cause.starts_with(name), "{refusal}");
    }
}

/// Each piece is cut out of the sample's log, at the sides that are open.
#[test]
fn no_longer_log_undoes_a_decided_verdict() {
    let samples =
        Samples { seed: 10, features: Features::Everything, most_instants: 14, count: 600 };
    samples.for_all(|sample| {
        let whole = sample.case();
        let lines: Vec<_> = whole.trace.lines().collect();
        let long = Case {
            open: if whole.open == Open::None { Open::Both } else { whole.open },
            at: sample.log.records[0].time,
            ..whole.clone()
        };
        let long_column = direct_column(&mut Evaluation::new(&long.problem()).unwrap());
        // Which start an end closes can depend on a start from before the log.
        let has_pairs = long.problem().formula().subformulas().any(|part| !part.pairs().is_empty());
        for (from, cut) in [(0, 1), (1, 0), (2, 3), (4, 1), (0, 5)] {
            let from = if long.open.at_start() && !has_pairs { from } else { 0 };
            let to = lines.len().saturating_sub(if long.open.at_end() { cut } else { 0 });
            let Some(piece) = lines.get(from..to).filter(|piece| !piece.is_empty()) else {
                continue;
            };
            let at = long.problem().trace().times()[from].0;
            let short = Case { trace: piece.join("\n"), at, ..long.clone() };
            let short_column = direct_column(&mut Evaluation::new(&short.problem()).unwrap());
            for (&before, &after) in short_column.iter().zip(&long_column[from..]) {
                assert!(
                    before == Truth::Undecided || before == after,
                    "{short}\nis undone by\n{}",
                    long.trace
                );
            }
        }
    });
}

fn assert_direct_and_counters_agree(case: &Case) {
    let problem = case.problem();
    let expected: Vec<_> =
        problem.trace().times().iter().copied().map(on_counters(&problem).unwrap()).collect();
    assert_eq!(direct_column(&mut Evaluation::new(&problem).unwrap()), expected, "{case}");
}

/// Too long for the naive evaluator, but these cross the 64-instant words of a column.
#[test]
fn direct_and_counters_agree_on_long_traces() {
    for features in [Features::Paper, Features::Sugar, Features::Data, Features::Counters] {
        let samples = Samples { seed: 5, features, most_instants: 400, count: 60 };
        samples.for_all(|sample| assert_direct_and_counters_agree(&sample.case()));
    }
}

/// With this many values the direct engine shares them out among threads.
#[test]
fn values_on_several_threads_give_the_verdicts_of_one() {
    let mut random = fastrand::Rng::with_seed(1);
    let line = |time| {
        let event = ["p", "q", "r"][random.usize(..3)];
        format!("@{time} {event}(u = {}, v = {})\n", random.u32(..900), random.u32(..2))
    };
    let trace: String = (0..900).map(line).collect();
    for formula in [
        "forall x: p(u = x) -> !P[1,200] q(u = x)",
        "exists x: r & F[0,3] (p(u = x) & C[300](q(u = x)) > 0)",
        "forall x: q(u = x) -> (exists y: P[0,99] p(u = x, v = y)) | (exists z: X r(v = z))",
    ] {
        assert_direct_and_counters_agree(&Case::new(formula, &trace, 0));
    }
}

#[test]
fn each_cell_that_has_a_value_satisfies_the_axiom_that_sets_it() {
    for features in [Features::Paper, Features::Sugar, Features::Counters] {
        for case in random::cases(6, features, 200) {
            let table = table(&case);
            for counter in (0..table.system().counters.len()).map(CounterId) {
                for time in (0..=table.last().0 + 1).map(Time) {
                    let set = table.axiom_for(counter, time);
                    assert_eq!(
                        set.is_some(),
                        table.value(counter, time).is_some(),
                        "{counter:?} {time:?}: {case}"
                    );
                    assert!(
                        set.is_none_or(|(_, equation)| equation.holds),
                        "{counter:?} {time:?}: {case}"
                    );
                }
            }
        }
    }
}
