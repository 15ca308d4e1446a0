//! How the encodings grow, and what they refuse.

use std::time::Duration;

use soloist_core::diagnostic::Kind;
use soloist_core::smt::{Checker, Encoding};
use soloist_solver::{Error, Session};
use soloist_testkit::Case;

fn alternating(instants: u64, gap: u64) -> String {
    (0..instants).map(|n| format!("@{} {}\n", n * gap, ["p", "q"][n as usize % 2])).collect()
}

fn terms(formula: &str, trace: &str, encoding: Encoding) -> usize {
    let checker = Checker::new(&Case::new(formula, trace, 0).problem(), encoding).unwrap();
    checker.refutation().unwrap().terms().count()
}

fn refusal(formula: &str, trace: &str, encoding: Encoding) -> String {
    let checker = Checker::new(&Case::new(formula, trace, 0).problem(), encoding);
    let error = checker.and_then(|checker| checker.verdicts()).unwrap_err();
    assert!(error.kind == Kind::Limit && error.hint.is_some());
    error.cause
}

#[test]
fn dense_is_linear_whatever_the_windows_and_intervals_are() {
    for k in [10, 300, 1_000_000_000] {
        let formula = format!("G(C[{k}](p) < 9 | D[{k}](p, q) < 9 | p U[{k},{}] q)", 2 * k);
        for instants in [400, 1_200] {
            let size = terms(&formula, &alternating(instants, 1), Encoding::Dense);
            assert!(size < 70 * instants as usize, "{size} terms for {instants} instants, K = {k}");
        }
    }
}

#[test]
fn sparse_does_not_grow_with_empty_time() {
    let size = |gap: u64| {
        let formula = format!("F(D[{0}](p, q) < 3 & P[1,{0}] q)", 30 * gap);
        terms(&formula, &alternating(200, gap), Encoding::Sparse)
    };
    assert_eq!(size(1_000), size(1_000_000_000_000));
}

#[test]
fn auto_leaves_dense_when_time_is_mostly_empty() {
    let picked = |trace: &str| {
        Checker::new(&Case::new("p", trace, 0).problem(), Encoding::Auto).unwrap().encoding()
    };
    assert_eq!(picked("@2 p\n@5 p"), Encoding::Dense);
    assert_eq!(picked("@1700000000000 p"), Encoding::Sparse);
}

#[test]
fn each_refusal_gives_its_reason() {
    let cause = refusal("p", "@1700000000 p", Encoding::Dense);
    assert!(cause.contains("from 0 to 1700000000"), "{cause}");
    let cause = refusal("C[3](p) > 1", "@4 p p", Encoding::Ltl);
    assert!(cause.contains("at 4 `p` occurs more than once"), "{cause}");
    let cause = refusal("D[3](p, q) > 1", "@1 p\n@2 p", Encoding::Ltl);
    assert!(cause.contains("at 2 `p` and `q` do not alternate"), "{cause}");
    let cause = refusal("D[1]((p, q), (r, s)) > 1", "@1 p", Encoding::Ltl);
    assert!(cause.contains("pools"), "{cause}");
    let cause = refusal("C[3000](p) > 1000", "@3000 p", Encoding::Ltl);
    assert!(cause.contains("more than 1000000 terms"), "{cause}");
    let cause = refusal("D[3](p, q) > 1", "@400000 p", Encoding::Dense);
    assert!(cause.contains("terms"), "{cause}");
}

#[test]
fn running_out_of_time_is_no_verdict() {
    let checker = Checker::new(&Case::new("p", "@0 p", 0).problem(), Encoding::Dense).unwrap();
    assert!(matches!(Session::new(Duration::ZERO).holds(&checker), Err(Error::Unknown(_))));
}

#[test]
fn a_table_that_cannot_be_read_is_reported_with_the_reason() {
    let request = soloist_api::CheckRequest {
        properties: "C[3](p) < 2".to_owned(),
        trace: "@4 p".to_owned(),
        table: Some(soloist_api::TableRange {
            from: soloist_core::Time(0),
            to: soloist_core::Time(5),
        }),
        ..Default::default()
    };
    // The time runs out between the verdict and the table.
    let timeout = Duration::from_secs(5);
    let dawdle = |phrase: String| {
        if phrase.starts_with("reading the counters") {
            std::thread::sleep(timeout);
        }
    };
    let result = Session::new(timeout).reporting(dawdle).check(&request).unwrap().results.remove(0);
    assert_eq!((result.verdict, result.table), (soloist_api::Verdict::Holds, None));
    assert_eq!(result.why_no_table.unwrap(), "Z3 had no answer within 5 s");
}
