//! Holds the direct and counters engines to known verdicts and to the naive evaluator.

use soloist_core::cltl::CounterId;
use soloist_core::counters::{Table, Verdicts};
use soloist_core::direct::Evaluation;
use soloist_core::time::Time;
use soloist_core::translate::Translation;
use soloist_testkit::random::{self, Features, Samples};
use soloist_testkit::{Case, conformance, naive};

fn table(case: &Case) -> Table {
    let problem = case.problem();
    Table::new(Translation::of(&problem).unwrap().system, problem.last_time()).unwrap()
}

fn assert_engines_agree(case: &Case) {
    let problem = case.problem();
    let mut direct = Evaluation::new(&problem).unwrap();
    let (column, counters) = (direct.column(0, &[]).unwrap(), Verdicts::of(&problem).unwrap());
    for time in (0..=problem.last_time().0).map(Time) {
        let expected = naive::holds(&problem, time);
        assert_eq!(direct.holds_at(0, time, &[]).unwrap(), expected, "direct at {time:?}: {case}");
        assert_eq!(counters.at(time), expected, "counters at {time:?}: {case}");
        if let Some(position) = problem.trace().position_of(time) {
            assert_eq!(column.get(position), expected, "column at {time:?}: {case}");
        }
    }
    let holds = counters.at(problem.at());
    assert_eq!(direct.explain(0, problem.at(), &[]).unwrap().holds, holds, "{case}");
    let report = direct.report(3).unwrap();
    assert_eq!((report.holds, report.violations.is_empty()), (holds, holds), "{case}");
    assert!(report.violations.iter().all(|violation| !violation.reason.holds), "{case}");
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

fn assert_direct_and_counters_agree(case: &Case) {
    let problem = case.problem();
    let counters = Verdicts::of(&problem).unwrap();
    let expected = problem.trace().times().iter().map(|&time| counters.at(time));
    assert!(
        Evaluation::new(&problem).unwrap().column(0, &[]).unwrap().iter().eq(expected),
        "{case}"
    );
}

/// Too long for the naive evaluator, but these cross the 64-instant words of a column.
#[test]
fn direct_and_counters_agree_on_long_traces() {
    for features in [Features::Paper, Features::Sugar, Features::Data] {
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
    for features in [Features::Paper, Features::Sugar] {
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
