//! Verdicts and counters of the three encodings.

use soloist_api::TableRange;
use soloist_core::cltl::CounterId;
use soloist_core::counters::Table;
use soloist_core::problem::Side;
use soloist_core::smt::{Checker, Encoding};
use soloist_core::time::Time;
use soloist_core::translate::Translation;
use soloist_solver::Strategy;
use soloist_testkit::naive::Truth;
use soloist_testkit::random::{Features, Generator, cases};
use soloist_testkit::{Case, conformance, naive};

use crate::{scaled, session};

const WITH_COUNTERS: [Encoding; 2] = [Encoding::Dense, Encoding::Sparse];
const EVERY_TIME: TableRange = TableRange { from: Time(0), to: Time::MAX };

fn checker(case: &Case, encoding: Encoding) -> Checker {
    Checker::new(&case.problem(), encoding).unwrap_or_else(|error| panic!("{error}\nin {case}"))
}

fn assert_agrees(case: &Case, encoding: Encoding) {
    let (problem, checker) = (case.problem(), checker(case, encoding));
    let expected = naive::holds(&problem, problem.at());
    assert_eq!(session().holds(&checker), Ok(expected), "{encoding}: {case}");
    let expected =
        problem.trace().times().iter().map(|&time| naive::holds(&problem, time)).collect();
    assert_eq!(session().verdicts(&checker), Ok(expected), "{encoding}: {case}");
}

#[test]
fn conformance_cases_come_out_right() {
    let mut spelled_out = 0;
    for (case, holds) in conformance::cases() {
        for encoding in [Encoding::Auto, Encoding::Dense, Encoding::Sparse] {
            assert_eq!(session().holds(&checker(&case, encoding)), Ok(holds), "{encoding}: {case}");
        }
        match Checker::new(&case.problem(), Encoding::Ltl) {
            Ok(checker) => {
                assert_eq!(session().holds(&checker), Ok(holds), "ltl: {case}");
                spelled_out += 1;
            }
            Err(error) => assert!(error.cause.contains("the paper's setting"), "{error}"),
        }
    }
    assert!(spelled_out > conformance::cases().len() / 2);
}

#[test]
fn all_three_agree_with_the_definition_in_the_papers_setting() {
    for case in cases(1, Features::Paper, scaled(300)) {
        for encoding in [Encoding::Dense, Encoding::Sparse, Encoding::Ltl] {
            assert_agrees(&case, encoding);
        }
    }
}

#[test]
fn dense_and_sparse_agree_with_the_definition_on_any_trace() {
    for features in [Features::Plain, Features::Sugar, Features::Data] {
        for case in cases(2, features, scaled(150)) {
            WITH_COUNTERS.into_iter().for_each(|encoding| assert_agrees(&case, encoding));
        }
    }
}

#[test]
fn both_sides_of_measures_and_open_logs_agree_with_the_definition() {
    let known = conformance::measure_cases().into_iter().map(|(case, _)| case);
    for case in known.chain(cases(4, Features::Counters, scaled(150))) {
        let problem = case.problem();
        let expected: Vec<_> =
            problem.trace().times().iter().map(|&time| naive::truth(&problem, time)).collect();
        for encoding in WITH_COUNTERS {
            let [possibly, surely] = match [Side::Possibly, Side::Surely]
                .map(|side| Checker::new(&problem.on_side(side), encoding))
            {
                [Err(error), _] if error.cause.contains("has no translation") => continue,
                checkers => checkers.map(|checker| session().verdicts(&checker.unwrap()).unwrap()),
            };
            let found: Vec<_> =
                possibly.into_iter().zip(surely).map(|(a, b)| Truth::of_sides(a, b)).collect();
            assert_eq!(found, expected, "{encoding}: {case}");
        }
    }
}

#[test]
fn ltl_is_right_or_refuses_on_any_trace() {
    let (mut answered, mut refused) = (0, 0);
    for case in cases(3, Features::Sugar, scaled(200)) {
        match Checker::new(&case.problem(), Encoding::Ltl)
            .and_then(|c| c.verdicts().and(c.refutation()))
        {
            Ok(_) => {
                assert_agrees(&case, Encoding::Ltl);
                answered += 1;
            }
            Err(error) => {
                assert!(error.cause.contains("the paper's setting"), "{error}");
                refused += 1;
            }
        }
    }
    assert!(answered > 20 && refused > 20, "{answered} answered, {refused} refused");
}

/// Short windows are written out, so only wide ones reach the shared blocks.
#[test]
fn wide_intervals_agree_with_the_definition() {
    let mut generator = Generator::new(4, Features::Plain);
    for round in 0..scaled(1) {
        for operator in ["U", "S", "R", "T"] {
            for interval in ["[0,23]", "[19,44]", "[21,*)", "[30,30]"] {
                let (often, seldom) = ("!(q & r)", "(p & q)");
                let (left, right) = match operator {
                    "U" | "S" => (often.to_owned(), seldom.to_owned()),
                    _ => (format!("!{often}"), format!("!{seldom}")),
                };
                let formula = format!("{left} {operator}{interval} {right}");
                let case = Case::new(&formula, &generator.trace(70).0, 40 + round as u64);
                WITH_COUNTERS.into_iter().for_each(|encoding| assert_agrees(&case, encoding));
            }
        }
    }
}

#[test]
fn the_benchmarks_plain_encoding_agrees_with_the_definition() {
    for case in cases(5, Features::Paper, scaled(30)).chain(cases(5, Features::Plain, scaled(10))) {
        let (problem, plain) =
            (case.problem(), checker(&case, Encoding::Dense).with_plain_axioms());
        let holds = session().checking_by(Strategy::Default).holds(&plain);
        assert_eq!(holds, Ok(naive::holds(&problem, problem.at())), "{case}");
    }
}

#[test]
fn the_model_has_the_papers_counter_table() {
    let (case, rows) = conformance::paper_table();
    for encoding in WITH_COUNTERS {
        let table = session().table(&checker(&case, encoding), EVERY_TIME).unwrap();
        assert_eq!(table.counters.len(), 6);
        for (name, values) in &rows {
            let counter = table.counters.iter().find(|counter| counter.name == *name).unwrap();
            assert_eq!(counter.values, *values, "{encoding}: {name}");
        }
    }
}

#[test]
fn the_model_has_the_counter_engines_table() {
    for case in cases(6, Features::Paper, scaled(60)).chain(cases(6, Features::Sugar, scaled(60))) {
        let problem = case.problem();
        let own =
            Table::new(Translation::of(&problem).unwrap().system, problem.last_time()).unwrap();
        for encoding in WITH_COUNTERS {
            let table = session().table(&checker(&case, encoding), EVERY_TIME).unwrap();
            assert_eq!(table.counters.len(), own.system().counters.len(), "{case}");
            for (index, counter) in table.counters.iter().enumerate() {
                let times = (0..=problem.last_time().0 + 1).map(Time);
                let expected: Vec<_> =
                    times.map(|time| own.value(CounterId(index), time)).collect();
                assert_eq!(counter.values, expected, "{encoding}: {} in {case}", counter.name);
            }
        }
    }
}

#[test]
fn times_at_the_end_of_64_bits_do_not_overflow() {
    const MAX: u64 = u64::MAX;
    let trace = format!("@1 p p p\n@{} q\n@{MAX} p q\n", MAX - 1);
    let mean = 3 * u128::from(MAX - 2) / 4;
    for (formula, holds) in [
        (format!("C[{MAX}](p) = 4"), true),
        (format!("D[{MAX}](p, q) > {mean}"), true),
        (format!("D[{MAX}](p, q) > {}", mean + 1), false),
        (format!("M[{MAX},{}](q) = 2", MAX / 2), true),
        (format!("P[{},{MAX}] p", MAX - 1), true),
        (format!("H(p -> F[0,{MAX}] q)"), true),
        (format!("F[1,{MAX}] q"), false),
    ] {
        let checker = checker(&Case::new(&formula, &trace, MAX), Encoding::Auto);
        assert_eq!(session().holds(&checker), Ok(holds), "{formula}");
    }
    let checker = checker(&Case::new("D[5](p, q) < 1", &trace, MAX), Encoding::Sparse);
    let table = session().table(&checker, TableRange { from: Time(MAX), to: Time(MAX) }).unwrap();
    assert_eq!(table.counters[2].values, [Some(3 * i128::from(MAX - 2))]);
}
