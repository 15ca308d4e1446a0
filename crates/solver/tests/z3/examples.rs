//! Traces that teach.

use soloist_api::{Outcome, Question, SolveReply, SolveRequest};
use soloist_core::syntax::parse;
use soloist_core::{Options, Trace};
use soloist_testkit::naive;

use crate::session;

const QP1: &str = "G(logOff -> C[10m](withdraw) <= 3)";

/// From Z3, and from the page's own search.
fn replies(properties: &str, question: Question) -> [SolveReply; 2] {
    let request = SolveRequest {
        properties: properties.to_owned(),
        question,
        instructive: true,
        ..Default::default()
    };
    [session().solve(&request), soloist_search::answer_without_z3(&request, &mut drop)]
        .map(Result::unwrap)
}

fn holds(formula: &str, trace: &str) -> bool {
    let trace = Trace::parse(trace).unwrap();
    naive::holds_on(&parse(formula).unwrap(), &trace, Options::default(), trace.first_time())
}

/// A formula, one that is a step tighter, and one that is a step looser.
const NEIGHBOURS: [[&str; 3]; 6] = [
    [QP1, "G(logOff -> C[10m](withdraw) <= 2)", "G(logOff -> C[10m](withdraw) <= 4)"],
    ["G(p -> F[0,1m] q)", "G(p -> F[0,59] q)", "G(p -> F[0,61] q)"],
    ["G(r -> M[60,10](p) < 3)", "G(r -> M[60,10](p) < 2)", "G(r -> M[60,10](p) < 4)"],
    ["G(r -> D[60](p, q) <= 5)", "G(r -> D[60](p, q) <= 4)", "G(r -> D[60](p, q) <= 6)"],
    ["G(r -> C[9](p) >= 2)", "G(r -> C[9](p) >= 3)", "G(r -> C[9](p) >= 1)"],
    [
        "G(r -> sum[9](x of p) <= 50)",
        "G(r -> sum[9](x of p) <= 49)",
        "G(r -> sum[9](x of p) <= 51)",
    ],
];

#[test]
fn an_instructive_trace_is_one_step_from_the_other_verdict() {
    for [formula, tighter, looser] in NEIGHBOURS {
        for trace in replies(formula, Question::Satisfy).map(|reply| reply.trace.unwrap()) {
            assert!(holds(formula, &trace) && !holds(tighter, &trace), "{formula} on\n{trace}");
        }
        for trace in replies(formula, Question::Violate).map(|reply| reply.trace.unwrap()) {
            assert!(!holds(formula, &trace) && holds(looser, &trace), "{formula} on\n{trace}");
        }
    }
}

#[test]
fn its_windows_are_full_and_each_event_has_its_own_instant() {
    let partial = format!("option warmup = partial {QP1}");
    for reply in replies(&partial, Question::Satisfy) {
        let trace = Trace::parse(&reply.trace.unwrap()).unwrap();
        assert!(
            trace.has_one_event_per_instant() && trace.name_counts().contains(&("withdraw", 3))
        );
        assert!(trace.last_time().0 - trace.first_time().0 >= 600, "{}", trace.to_text());
        assert!(
            reply.summary.contains("would not with `C[10m](withdraw) <= 2`"),
            "{}",
            reply.summary
        );
    }
}

#[test]
fn it_exercises_each_property_of_a_file() {
    for reply in replies(include_str!("../../../../examples/atm.soloist"), Question::Satisfy) {
        assert_eq!(
            reply.summary.matches("holds, but would not with").count(),
            3,
            "{}",
            reply.summary
        );
    }
}

#[test]
fn examples_hold_and_fail_as_they_say() {
    for formula in [
        QP1,
        "G(p -> F[0,9] q)",
        "G(use -> P grant)",
        "G !error",
        "forall c: G(C[9](p(id = c)) <= 2)",
    ] {
        for reply in replies(formula, Question::Examples) {
            let verdicts: Vec<_> = reply.examples.iter().map(|example| example.holds).collect();
            assert!(verdicts.contains(&true) && verdicts.contains(&false), "{reply:?}");
            for example in &reply.examples {
                assert_eq!(holds(formula, &example.trace), example.holds, "{example:?}");
                assert_eq!(example.timeline.rows[0].holds, example.holds);
            }
        }
    }
    assert_eq!(replies("F p & G !p", Question::Examples)[0].outcome, Outcome::None);
}
