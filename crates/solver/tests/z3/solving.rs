//! Questions without a trace.

use std::time::Duration;

use soloist_api::{Outcome, Question, SolveReply, SolveRequest};
use soloist_core::Options;
use soloist_core::syntax::{Formula, parse};
use soloist_core::trace::Trace;
use soloist_solver::Session;
use soloist_testkit::naive;
use soloist_testkit::random::{Features, Generator};

use crate::{scaled, session};

/// Every letter over the events of the random formulas; `other` is an instant with none of them.
const LETTERS: [&str; 8] = ["other", "p", "q", "r", "p q", "p r", "q r", "p q r"];

/// Each trace that adds at most `instants` instants at `times`, with how many events it adds.
fn every_trace(
    prefix: &str,
    times: std::ops::RangeInclusive<u64>,
    instants: usize,
) -> Vec<(usize, Trace)> {
    let mut texts = vec![(0, 0, prefix.to_owned())];
    for time in times {
        let open = texts.iter().filter(|(used, ..)| *used < instants);
        let longer = open.flat_map(|(used, events, text)| {
            LETTERS.map(|letter| {
                (used + 1, events + letter.split(' ').count(), format!("{text}@{time} {letter}\n"))
            })
        });
        texts.extend(longer.collect::<Vec<_>>());
    }
    texts.sort_by_key(|&(_, events, _)| events);
    texts.iter().filter_map(|(_, events, text)| Some((*events, Trace::parse(text).ok()?))).collect()
}

fn request(properties: &str, bound: u64) -> SolveRequest {
    SolveRequest {
        properties: properties.to_owned(),
        bound: bound.to_string(),
        ..Default::default()
    }
}

fn solve(request: &SolveRequest) -> SolveReply {
    session().solve(request).unwrap_or_else(|refusal| panic!("{refusal:?}\nin {request:?}"))
}

/// A random question, and the test that a trace answers it.
fn random_question(
    generator: &mut Generator,
    round: usize,
) -> (SolveRequest, impl Fn(&Trace) -> bool + use<>) {
    let question =
        [Question::Satisfy, Question::Violate, Question::Implies, Question::Equivalent][round % 4];
    let mut side = || {
        let formula = generator.formula(2);
        // Few formulas need more than one instant unless they have to look ahead.
        if round.is_multiple_of(3) { formula } else { format!("X F({formula})") }
    };
    let (left, right, options) = (side(), side(), generator.options());
    let request = SolveRequest {
        question,
        other: Some(right.clone()).filter(|_| round % 4 >= 2),
        warmup: Some(options.warmup),
        empty: Some(options.empty),
        ..request(&left, 0)
    };
    let (left, right) = (parse(&left).unwrap(), parse(&right).unwrap());
    let answers = move |trace: &Trace| {
        let holds = |formula| holds(formula, trace, options);
        match question {
            Question::Satisfy => holds(&left),
            Question::Violate => !holds(&left),
            Question::Implies => holds(&left) && !holds(&right),
            Question::Equivalent => holds(&left) != holds(&right),
        }
    };
    (request, answers)
}

fn holds(formula: &Formula, trace: &Trace, options: Options) -> bool {
    naive::holds_on(formula, trace, options, trace.first_time())
}

/// Holds `solve` to the first of `traces` that answers each question. They must include every
/// trace that adds at most `complete_to` events. Returns how many questions had no trace.
fn compare(
    seed: u64,
    rounds: usize,
    prefix: &str,
    bound: u64,
    traces: &[(usize, Trace)],
    complete_to: usize,
) -> usize {
    let mut generator = Generator::new(seed, Features::Sugar);
    let given = Trace::parse(prefix).map_or(0, |trace| trace.events().len());
    let mut without_trace = 0;
    for round in 0..rounds {
        let (request, answers) = random_question(&mut generator, round);
        let prefix = Some(prefix.to_owned()).filter(|text| !text.is_empty());
        let request = SolveRequest { prefix, bound: bound.to_string(), ..request };
        let short = traces.iter().take_while(|(events, _)| *events <= complete_to);
        let fewest = short.filter(|(_, trace)| answers(trace)).map(|(events, _)| *events).next();
        let reply = solve(&request);
        assert_ne!(reply.outcome, Outcome::Unknown, "{request:?}: {}", reply.summary);
        let found = reply.trace.as_deref().map(|text| Trace::parse(text).unwrap());
        assert!(
            found.iter().all(|trace| answers(trace) && trace.last_time().0 <= bound),
            "{request:?}"
        );
        let added = found.map(|trace| trace.events().len() - given);
        assert_eq!(added.filter(|&added| added <= complete_to), fewest, "{request:?}");
        without_trace += usize::from(added.is_none());
    }
    without_trace
}

#[test]
fn solve_agrees_with_exhaustive_search() {
    for bound in [0, 1, 3] {
        let (traces, rounds) = (every_trace("", 0..=bound, usize::MAX), scaled(24));
        let without_trace = compare(bound, rounds, "", bound, &traces, usize::MAX);
        assert!(0 < without_trace && without_trace < rounds);
    }
}

#[test]
fn continuing_agrees_with_exhaustive_search() {
    let prefix = "@1 p p\n@3 q r\n@4 p\n";
    for bound in [4, 7] {
        let (traces, rounds) = (every_trace(prefix, 5..=bound, usize::MAX), scaled(24));
        let without_trace = compare(bound, rounds, prefix, bound, &traces, usize::MAX);
        assert!(0 < without_trace && without_trace < rounds);
    }
}

/// At these bounds the search starts with a few instants whose times are unknown.
#[test]
fn short_traces_within_a_wider_bound_agree_with_exhaustive_search() {
    compare(8, scaled(16), "", 13, &every_trace("", 0..=13, 2), 2);
    let prefix = "@0 q\n@2 p p\n";
    compare(9, scaled(16), prefix, 15, &every_trace(prefix, 3..=15, 2), 2);
}

#[test]
fn an_instant_may_have_none_of_the_formulas_events() {
    assert_eq!(solve(&request("!p & X p", 1)).trace.unwrap(), "@0 other\n@1 p\n");
    assert_eq!(solve(&request("!other", 0)).trace.unwrap(), "@0 other_\n");
}

#[test]
fn a_conflict_is_minimal() {
    let properties = "property Starts: p\nproperty Idle: F r\nproperty Answered: G(p -> F[1,3] q)\n\
        property Slow: G(C[2](r) <= 1) | true\nproperty Silent: G !q";
    let reply = solve(&request(properties, 20));
    assert_eq!((reply.outcome, reply.minimal), (Outcome::None, true));
    assert_eq!(reply.conflict, ["Starts", "Answered", "Silent"]);
    assert!(reply.summary.contains("0..20"), "{}", reply.summary);
}

#[test]
fn the_atm_properties_hold_together_with_a_log_off_after_a_full_window() {
    let properties =
        "G(logOff -> C[600](withdraw) <= 3) & G(D[900](checkAccess_start, checkAccess_end) < 5)
        & G(logOff -> M[600,60](getBalance) <= 2) & F(logOff & C[900](withdraw) = 3)";
    let reply = solve(&request(properties, 1_000));
    let trace = Trace::parse(&reply.trace.unwrap()).unwrap();
    assert!(holds(&parse(properties).unwrap(), &trace, Options::default()));
    assert_eq!(trace.events().len(), 6);
}

#[test]
fn events_carry_the_data_that_the_formula_names() {
    let formula = r#"(forall c in {1, 2}: req(client = c)) & X(req & !req(client = 1) & !req(client = 2))
        & X(C[2](req) = 3) & F select(_, "a b")"#;
    let trace = Trace::parse(&solve(&request(formula, 2)).trace.unwrap()).unwrap();
    assert!(holds(&parse(formula).unwrap(), &trace, Options::default()));
    assert_eq!(trace.events().len(), 4);
}

#[test]
fn values_that_come_from_the_trace_are_refused() {
    for formula in ["forall c: F p(x = c)", "D[5](p, q by id) < 2"] {
        let refusal = session().solve(&request(formula, 5)).unwrap_err();
        assert!(
            refusal.diagnostic.span.is_some() && refusal.diagnostic.hint.unwrap().contains("list")
        );
    }
}

#[test]
fn times_follow_the_formulas_tick_and_the_prefixs_dates() {
    let reply = solve(&request("p & X[500ms,500ms] q & X X[1.5,1.5] r", 2));
    assert_eq!(reply.trace.unwrap(), "@0 p\n@0.5 q\n@2 r\n");
    assert!(reply.summary.contains("0..2 in steps of 0.5"), "{}", reply.summary);
    let prefix = Some("@2024-05-17T10:00:00Z p\n".to_owned());
    let reply = solve(&SolveRequest { prefix, bound: "1d".to_owned(), ..request("F[1h,1h] q", 0) });
    assert!(reply.trace.unwrap().ends_with("@2024-05-17T11:00:00Z q\n"));
}

#[test]
fn a_huge_bound_finds_short_traces_and_never_says_none() {
    let reply = solve(&request(&format!("p & F[{0},{0}] q", u64::MAX), u64::MAX));
    assert_eq!(reply.trace.unwrap(), format!("@0 p\n@{} q\n", u64::MAX));
    assert_eq!(solve(&request("p & !p", u64::MAX)).outcome, Outcome::Unknown);
}

#[test]
fn running_out_of_time_is_unknown() {
    let reply = Session::new(Duration::ZERO).solve(&request("p & !p", 100)).unwrap();
    assert_eq!((reply.outcome, reply.trace), (Outcome::Unknown, None));
}

/// Too wide for exhaustive search, and beyond a solver that tries the windows' cases one by one.
#[test]
fn implications_between_long_windows_are_decided() {
    for (left, right, outcome) in [
        ("G(off -> C[120](w) <= 3) & G(D[99](p, q) < 5)", "G(off -> C[60](w) <= 3)", Outcome::None),
        ("G(M[60,10](p) <= 2)", "G(C[60](p) <= 12)", Outcome::None),
        ("G(M[60,10](p) <= 4)", "G(C[60](p) <= 23)", Outcome::Found),
        ("G(D[20](p, q) < 3)", "G(D[20](p, q) < 5)", Outcome::None),
    ] {
        let other = Some(right.to_owned());
        let request = SolveRequest { question: Question::Implies, other, ..request(left, 130) };
        assert_eq!(solve(&request).outcome, outcome, "{left} and {right}");
    }
}

#[test]
fn a_search_tells_numbers_texts_and_missing_fields_apart() {
    for (formula, outcome) in [
        (r#"F p(1.0) & G !p("1")"#, Outcome::Found),
        (r#"F p(1) & G !p("1") & G !p("1.0")"#, Outcome::Found),
        (r#"F p("1") & G !p(1.0)"#, Outcome::None),
        ("F p(x = 1) & G !p(x = 1e0)", Outcome::None),
        ("F p & G !p(x = _)", Outcome::Found),
        ("F p(x = _) & G !p(x = 1)", Outcome::Found),
        ("F p(x = 1) & G !p(x = _)", Outcome::None),
    ] {
        assert_eq!(solve(&request(formula, 3)).outcome, outcome, "{formula}");
    }
    assert!(solve(&request("F p(x = 1, x = 2)", 3)).summary.ends_with("no field holds a list)"));
}
