//! Extreme inputs: right verdicts where they can be had, and refusals where they cannot.

use soloist_core::counters::Verdicts;
use soloist_core::diagnostic::Kind;
use soloist_core::english::english;
use soloist_core::math::typeset;
use soloist_core::syntax::MAX_DEPTH;
use soloist_core::translate::{Setting, Translation, translate};
use soloist_core::{At, Evaluation, Open, Options, Problem, Time, Trace, Warmup, parse};
use soloist_testkit::random::{self, Features};
use soloist_testkit::{Case, naive};

fn holds(formula: &str, trace: &str, at: &str) -> bool {
    let options = Options { warmup: Warmup::Partial, empty: false };
    let problem =
        Problem::new(parse(formula).unwrap(), Trace::parse(trace).unwrap(), options, &At::from(at))
            .unwrap();
    let mut evaluation = Evaluation::new(&problem).unwrap();
    evaluation.explain(0, problem.at(), &[]).unwrap();
    evaluation.report(1).unwrap().holds
}

#[test]
fn the_deepest_formulas_pass_every_stage_and_deeper_ones_are_refused() {
    let nestings = [("!", ""), ("G(", ")"), ("p <-> ", ""), ("(", " U q)"), ("C[3](", ") < 2")];
    let run = move || {
        for (before, after) in nestings {
            let nested = |depth| format!("{}p{}", before.repeat(depth), after.repeat(depth));
            let problem = Case::new(&nested(MAX_DEPTH), "@0 p\n@4 q", 0).problem();
            let formula = problem.formula();
            assert_eq!(parse(&formula.to_string()).unwrap(), **formula);
            assert!(
                english(formula, Default::default()).len().min(typeset(formula).latex().len())
                    > MAX_DEPTH
            );
            let translation = translate(&[formula], &Setting::of(&problem).with_steps()).unwrap();
            assert!(!translation.system.listing(translation.root()).text().is_empty());
            let report = Evaluation::new(&problem).unwrap().report(1).unwrap();
            assert_eq!(report.holds, Verdicts::of(&problem).unwrap().at(Time(0)));
            for depth in [MAX_DEPTH + 1, 100_000] {
                assert_eq!(parse(&nested(depth)).unwrap_err().kind, Kind::Limit);
            }
        }
    };
    // The stack of a main thread, as a build without optimisation has large frames.
    std::thread::Builder::new().stack_size(8 << 20).spawn(run).unwrap().join().unwrap();
}

/// Each side of these reads both sides of its operand, which must not double the work at each level.
#[test]
fn nesting_on_an_open_log_does_not_multiply_the_work() {
    for (before, after) in
        [("(", ") <-> F[0,1] q"), ("C[2](", ") + C[3](q) != 1"), ("C[2](", ") = 1"), ("q W (", ")")]
    {
        let formula = format!("{}F[0,2] p{}", before.repeat(40), after.repeat(40));
        let problem =
            Case { open: Open::Both, ..Case::new(&formula, "@0 p\n@4 q\n@5 p", 4) }.problem();
        let report = Evaluation::new(&problem).unwrap().report(1).unwrap();
        assert_eq!(report.holds, Verdicts::of(&problem).unwrap().at(Time(4)), "{formula}");
    }
}

#[test]
fn a_long_conjunction_is_not_deep() {
    assert!(holds(&vec!["p"; 20_000].join(" & "), "@0 p", "0"));
}

#[test]
fn the_translating_engines_refuse_what_the_direct_one_answers() {
    let steps = Case::new(
        "M[1000000000000,1000](p) = 2",
        "@5 p\n@900 p\n@999999999999 p\n@1000000000000 q",
        1_000_000_000_000,
    );
    assert!(
        Translation::of(&steps.problem()).unwrap_err().cause.contains("M has 1000000000 steps")
    );
    assert!(Evaluation::new(&steps.problem()).unwrap().column(0, &[]).unwrap().get(3));

    let span = Case::new("F q", "@0 p\n@1700000000 q", 0).problem();
    assert!(Verdicts::of(&span).err().unwrap().cause.contains("dense span"));
    assert!(Evaluation::new(&span).unwrap().holds().unwrap());

    let values = (0..40).map(|value| value.to_string()).collect::<Vec<_>>().join(",");
    let nested = format!(
        "forall a in {{{values}}}: forall b in {{{values}}}: forall c in {{{values}}}: forall d in {{{values}}}: p(a, b, c, d)"
    );
    assert_eq!(
        Translation::of(&Case::new(&nested, "@0 p", 0).problem()).unwrap_err().kind,
        Kind::Limit
    );
}

#[test]
fn verdicts_are_right_at_the_end_of_64_bits() {
    for features in [Features::Sugar, Features::Data] {
        for mut case in random::cases(10, features, 400) {
            let shift = u64::MAX - case.problem().last_time().0;
            let shifted = |line: &str| {
                let (time, events) = line[1..].split_once(' ').unwrap();
                format!("@{} {events}\n", time.parse::<u64>().unwrap() + shift)
            };
            (case.trace, case.at) = (case.trace.lines().map(shifted).collect(), case.at + shift);
            let problem = case.problem();
            let mut evaluation = Evaluation::new(&problem).unwrap();
            let expected = problem.trace().times().iter().map(|&time| naive::holds(&problem, time));
            assert!(evaluation.column(0, &[]).unwrap().iter().eq(expected), "{case}");
            assert_eq!(
                evaluation.explain(0, problem.at(), &[]).unwrap().holds,
                naive::holds(&problem, problem.at()),
                "{case}"
            );
        }
    }
}

#[test]
fn windows_and_bounds_may_fill_64_bits() {
    let (max, trace) = (u64::MAX, format!("@0 p\n@1 p\n@{} q", u64::MAX));
    for formula in [
        format!("C[{max}](p) = 1"),
        format!("D[{max}](p, q) = {}", max - 1),
        format!("M[{max},{}](p) = 1", max - 1),
        format!(
            "A[{max},1](p) < 999999999999999999999999 & A[{max},1](p) > 0.00000000000000000005"
        ),
        format!("P[{max},{max}] p"),
    ] {
        assert!(holds(&formula, &trace, "end"), "{formula}");
        assert!(holds(&format!("F(q & {formula})"), &trace, "0"), "{formula}");
    }
}

#[test]
fn durations_finer_than_the_trace_are_not_rounded() {
    let trace = "@0 p\n@1 p\n@2 q";
    assert!(holds("C[1500ms](p) = 1 & C[2.001](p) = 2", trace, "2"));
    assert!(holds("A[2,500ms](p) = 0.25 & D[1m](p, q) = 1500ms", trace, "2"));
    assert!(holds("!F[0,1999ms] q & F(1.5,2] q", trace, "0"));
    assert!(holds("!q & C[1](p) = 1 & X[0.5,0.5] q", trace, "1.5"));
}

/// Scanning the trace for each value would pass the limit on work.
#[test]
fn a_value_costs_only_its_own_events() {
    let line = |time: usize| {
        format!(
            "@{time} req({0}, {0}) {1}\n",
            time % 20_000,
            if time % 2 == 1 { "tick" } else { "" }
        )
    };
    let trace: String = (0..40_000).map(line).collect();
    assert!(holds("forall c: G(C[30000](req(c)) <= 2 & (req(c) -> !X req(c)))", &trace, "0"));
    assert!(!holds("forall c: G(tick -> P[0,60] req(c))", &trace, "0"));
    assert!(holds("forall c: forall d: G(M[600,60](req(c, d)) <= 1)", &trace, "0"));
}
