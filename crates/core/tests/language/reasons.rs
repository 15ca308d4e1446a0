//! Reasons, reports and warnings.

use soloist_core::explain::{Cause, Evidence, Standing, Window};
use soloist_core::problem::unknown_names;
use soloist_core::{Evaluation, Reason, Report, Time, Warmup};
use soloist_testkit::{Case, conformance};

fn reason(formula: &str, trace: &str, at: u64) -> Reason {
    Evaluation::new(&Case::new(formula, trace, at).problem())
        .unwrap()
        .explain(0, Time(at), &[])
        .unwrap()
}

fn report(formula: &str, trace: &str) -> Report {
    let mut case = Case::new(formula, trace, 0);
    case.options.warmup = Warmup::Partial;
    Evaluation::new(&case.problem()).unwrap().report(10).unwrap()
}

fn window(formula: &str, at: u64) -> Window {
    match reason(formula, &conformance::paper_table().0.trace, at).evidence {
        Evidence::Window(window) => *window,
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_kind_of_formula_says_why() {
    let trace = "@0 p\n@2 p\n@3 r\n@6 q\n@20 r";
    for (formula, at, expected) in [
        ("F[0,9] q", 0, "F[0,9] q holds at 0: q occurs at 6, 6 later; q occurs at 6"),
        (
            "F[0,5] q",
            0,
            "F[0,5] q fails at 0: q occurs at none of the 3 event instants in range; the nearest at which it occurs is 6, 6 later",
        ),
        (
            "p U q",
            0,
            "p U q fails at 0: p does not occur at 3, before the first instant in range at which q occurs",
        ),
        (
            "Y[0,2] r",
            6,
            "Y[0,2] r fails at 6: the previous event instant, 3, is 3 earlier, outside the interval",
        ),
        (
            "p & q",
            1,
            "p does not occur at 1, which is no event instant; q does not occur at 1, which is no event instant",
        ),
        ("C[5](p) > 1", 6, "C[5](p) > 1 fails at 6: the count in (1, 6] is 1, which is at most 1"),
        (
            "A[5,2](p) = 0.5",
            5,
            "A[5,2](p) = 0.5 holds at 5: the average per step of 2 in (1, 5] is 1 / 2 = 0.5, which is exactly 0.5",
        ),
        (
            "M[4,3](p) < 1",
            4,
            "M[4,3](p) < 1 fails at 4: the count in the fullest step, (1, 4], is 1, which is at least 1",
        ),
        (
            "D[6](p, q) < 900ms",
            6,
            "D[6](p, q) < 900ms fails at 6: the average of the 1 pair in (0, 6] is 4000ms / 1 = 4000ms, which is at least 900ms",
        ),
    ] {
        assert_eq!(reason(formula, trace, at).summary(), expected);
    }
}

#[test]
fn too_little_data_is_named_as_the_cause_and_its_option_changes_the_verdict() {
    for (formula, cause) in [
        ("G(C[5](p) < 3)", Cause::ShortWindow),
        ("G[5,*) D[3](p, q) < 5", Cause::EmptyAverage(false)),
    ] {
        let mut case = Case::new(formula, "@0 p\n@1 q\n@9 r", 0);
        assert_eq!(reason(formula, &case.trace, 0).causes(), [&cause]);
        case.options = cause.remedy(case.options);
        assert!(Evaluation::new(&case.problem()).unwrap().holds().unwrap());
    }
}

#[test]
fn the_end_of_the_trace_is_a_cause_only_if_more_events_could_help() {
    let causes = |formula, trace| {
        reason(formula, trace, 0).causes().into_iter().cloned().collect::<Vec<_>>()
    };
    let lenient = "(F[0,5] q | !F[5,*) true)";
    assert_eq!(causes("G(p -> F[0,5] q)", "@0 p\n@4 r"), [Cause::EndOfTrace(Some(lenient.into()))]);
    assert!(reason(lenient, "@0 p\n@4 r", 0).holds);
    assert!(!reason(lenient, "@0 p\n@5 r", 0).holds);
    assert_eq!(causes("G(p -> F[0,5] q)", "@0 p\n@5 r"), []);
    assert_eq!(causes("p U q", "@0 p\n@1 r\n@2 p"), []);
}

#[test]
fn pairs_are_counted_left_open_or_right_open_as_in_the_paper() {
    let window = window("D[14](p, q) < 5", 18);
    let arcs: Vec<_> =
        window.pairs.iter().map(|arc| (arc.start.0, arc.end.unwrap().0, arc.standing)).collect();
    assert_eq!(
        arcs,
        [(2, 5, Standing::LeftOpen), (9, 14, Standing::Counted), (17, 19, Standing::RightOpen)]
    );
    assert_eq!((window.first, window.value.as_deref()), (Time(5), Some("5")));
}

#[test]
fn the_tail_is_a_step_that_only_the_average_ignores() {
    let steps = |formula| {
        window(formula, 16)
            .steps
            .iter()
            .map(|step| (step.first.0, step.last.0, step.count, step.ignored))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        steps("M[14,4](x) >= 3"),
        [(13, 16, 2, false), (9, 12, 1, false), (5, 8, 2, false), (3, 4, 1, false)]
    );
    assert_eq!(steps("A[14,4](x) >= 3")[3], (3, 4, 1, true));
}

#[test]
fn violations_are_the_instants_at_which_an_invariant_fails() {
    let report =
        report("G(p -> X q) & G !r & F q", "# a comment\n@0 p\n@1 r\n@2 x\n@2 p r\n@4 p\n@5 q");
    let places: Vec<_> = report
        .violations
        .iter()
        .map(|violation| (violation.time.0, violation.line.unwrap()))
        .collect();
    assert_eq!((report.violation_count, places), (3, vec![(0, 2), (1, 3), (2, 5)]));
    assert_eq!(report.violations[2].reason.because.len(), 2);
}

#[test]
fn the_values_that_fail_are_named_wherever_the_quantifier_stands() {
    let trace = "@0 req(a) req(b)\n@1 req(c) req(b)\n@2 req(a)\n@9 req(c)";
    for formula in ["forall c: G(C[5](req(c)) <= 1)", "G(forall c: C[5](req(c)) <= 1)"] {
        let report = report(formula, trace);
        let offenders: Vec<_> = report.offenders[0]
            .values
            .iter()
            .map(|offender| (offender.value.as_str(), offender.first.0))
            .collect();
        assert_eq!((report.violation_count, offenders), (2, vec![("b", 1), ("a", 2)]));
        assert!(report.violations[1].reason.sentence.ends_with(r#"fails for c = "a", "b""#));
    }
}

#[test]
fn plain_pairs_that_overlap_get_a_warning_and_pairs_by_id_do_not() {
    let trace = "@0 p(1)\n@1 p(2)\n@2 q(1)\n@5 q(2)";
    let warnings = |formula| {
        Evaluation::new(&Case::new(formula, trace, 0).problem())
            .unwrap()
            .overlap_warnings()
            .unwrap()
    };
    assert!(warnings("D[9](p, q) < 5")[0].hint.as_ref().unwrap().ends_with("D[K](p, q by id)"));
    assert_eq!(warnings("D[9](p, q by 1) < 5"), []);
}

#[test]
fn names_that_the_trace_lacks_get_a_warning_with_the_nearest() {
    let warnings = |formula| {
        let problem =
            Case::new(formula, "@0 logOff withdraw(amount = 5)\n@1 withdraw", 0).problem();
        unknown_names(problem.formula(), problem.trace())
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
    };
    assert_eq!(warnings("logOff & withdraw"), [""; 0]);
    assert_eq!(
        warnings("logoff | F logoff"),
        ["the trace never has the event `logoff`\nhint: the nearest name is `logOff`"]
    );
    assert!(warnings("withdraw(amuont = 5)")[0].ends_with("the nearest field is `amount`"));
    assert!(
        warnings("withdraw(amount = 5)")[0]
            .starts_with("1 of the 2 `withdraw` events have no field")
    );
    assert!(
        warnings("D[5](withdraw, logOff by amount) < 1")[1]
            .starts_with("no `logOff` in the trace has the field")
    );
}
