//! Questions without a trace: what the answers are, and what they say.

use std::time::Duration;

use soloist_api::{Outcome, Question, SolveReply, SolveRequest};
use soloist_core::syntax::{Formula, parse};
use soloist_core::{Options, Trace, Warmup};
use soloist_solver::Session;
use soloist_testkit::naive;
use soloist_testkit::questions::{self, Answer};

use crate::session;

const QP1: &str = "G(logOff -> C[10m](withdraw) <= 3)";

fn unbounded(properties: &str) -> SolveRequest {
    SolveRequest { properties: properties.to_owned(), ..Default::default() }
}

fn request(properties: &str, bound: u64) -> SolveRequest {
    SolveRequest { bound: Some(bound.to_string()), ..unbounded(properties) }
}

fn implies(properties: &str, other: &str) -> SolveRequest {
    let (question, other) = (Question::Implies, Some(other.to_owned()));
    SolveRequest { question, other, warmup: Some(Warmup::Partial), ..unbounded(properties) }
}

fn solve(request: &SolveRequest) -> SolveReply {
    session().solve(request).unwrap_or_else(|refusal| panic!("{refusal:?}\nin {request:?}"))
}

fn holds(formula: &Formula, trace: &Trace, options: Options) -> bool {
    naive::holds_on(formula, trace, options, trace.first_time())
}

fn warnings(reply: &SolveReply) -> String {
    reply.warnings.iter().map(|warning| warning.message.clone() + "\n").collect()
}

#[test]
fn each_question_of_the_benchmark_has_its_answer() {
    for posed in questions::all() {
        let reply = solve(&posed.request);
        assert_eq!(Answer::of(&reply), posed.answer, "{}: {}", posed.title, reply.summary);
        assert_eq!(reply.summary.contains("every trace, of any length"), reply.any_length);
    }
}

#[test]
fn repeats_count_unless_they_are_left_out() {
    let request = implies("G(C[1m](req) <= 100)", "G(C[1m](req) <= 60)");
    let reply = solve(&request);
    assert_eq!((reply.trace.unwrap().matches("req").count(), reply.minimal), (61, true));
    let reply = solve(&SolveRequest { no_repeats: true, ..request });
    assert!(reply.any_length && reply.summary.contains("no event occurs twice"), "{reply:?}");
}

#[test]
fn a_short_bound_gets_a_warning_whose_bound_is_enough() {
    for (left, right, purpose) in [
        (QP1, "G !logOff", "fill the window"),
        ("G(p -> F[0,5m] q)", "G(p -> F q)", "outlast the deadline"),
    ] {
        let request =
            SolveRequest { question: Question::Equivalent, warmup: None, ..implies(left, right) };
        assert_eq!(solve(&request).outcome, Outcome::Found);
        let short = solve(&SolveRequest { bound: Some("30".to_owned()), ..request.clone() });
        assert_eq!((short.outcome, short.any_length), (Outcome::None, false));
        assert!(warnings(&short).contains(purpose), "{short:?}");
        let again = solve(&SolveRequest { bound: short.warnings[0].bound.clone(), ..request });
        assert_eq!((again.outcome, warnings(&again)), (Outcome::Found, String::new()));
    }
    let chain = solve(&request("p & G(p -> F[5,5] q) & G(q -> F[5,5] r)", 8));
    assert_eq!(chain.warnings[0].bound.as_deref(), Some("10"), "{chain:?}");
}

#[test]
fn an_answer_that_may_mislead_has_a_warning() {
    let by_default = |request| SolveRequest { warmup: None, ..request };
    for (request, outcome, warning) in [
        (implies("G(p -> F[0,10) q)", "G(p -> F[0,9] q)"), Outcome::None, "steps of 0.1"),
        (implies("F p & G !p", "F q"), Outcome::None, "none of these traces satisfies"),
        (
            implies("forall c: G(C[9](p(id = c)) <= 1)", "G(C[9](p(id = _)) <= 3)"),
            Outcome::None,
            "more values of `id`",
        ),
        (by_default(implies("G !p", "G(C[1h](p) <= 9)")), Outcome::Found, "warmup = partial"),
        (implies("G !p", "G(D[9](p, q) < 5)"), Outcome::Found, "empty = true"),
    ] {
        let reply = solve(&request);
        assert!(reply.outcome == outcome && warnings(&reply).contains(warning), "{reply:?}");
    }
    assert_eq!(warnings(&solve(&implies("G(p -> F[0,9] q)", "G(p -> F[0,10] q)"))), "");
}

#[test]
fn a_counterexample_has_both_sides_on_one_timeline() {
    let reply = solve(&implies("G(C[1m](req) <= 2)", "G(C[1h](req) <= 99)"));
    let timeline = reply.timeline.unwrap();
    let verdicts: Vec<_> = timeline.rows.iter().map(|row| (row.is_other_side, row.holds)).collect();
    assert_eq!(verdicts, [(false, true), (true, false)]);
    let left_out: usize = timeline.instants.iter().map(|instant| instant.left_out_before).sum();
    assert_eq!(left_out + timeline.instants.len(), reply.trace.unwrap().lines().count());
    let marks: Vec<_> = timeline.instants.iter().map(|instant| instant.violated.clone()).collect();
    let (last, others) = marks.split_last().unwrap();
    assert!(left_out > 0 && last == &[false, true] && others.iter().all(|own| own == &[false; 2]));
}

#[test]
fn proofs_use_induction_and_the_end_of_the_trace() {
    for (left, right) in [
        ("p & G(p -> X p | !X true)", "G p"),
        ("G(p -> F(0,*) p)", "G !p"),
        ("G(p -> q)", "G(C[9](p & true) <= C[9](q))"),
        ("G(sum[1m](x of p) <= 10) & G !p(x < 0)", "G(sum[1h](x of p) <= 600)"),
        ("G(M[10m,1m](p) <= 2)", "G(M[10m,2m](p) <= 4)"),
    ] {
        assert!(solve(&implies(left, right)).any_length, "{left} and {right}");
    }
    let negative = solve(&implies("G(sum[2](x of p) <= 10)", "G(sum[4](x of p) <= 20)"));
    assert!(negative.trace.unwrap().contains('-'));
}

#[test]
fn a_prefix_can_rule_out_every_continuation() {
    for formula in ["G(p -> F[0,1] q)", "G(p -> F[0,1h] r) & G !r"] {
        let prefix = Some("@1 p\n@9 q\n".to_owned());
        let reply = solve(&SolveRequest { prefix, ..unbounded(formula) });
        assert!(reply.any_length && reply.summary.contains("continuation"), "{reply:?}");
    }
}

#[test]
fn a_continuation_keeps_to_the_data_of_its_prefix() {
    for (prefix, formula, added) in [
        ("@0 p(\"Client ID\" = 1)", "X p(client_id = 2)", "@1 p(\"Client ID\" = 2)\n"),
        ("@0 p(id = x7)", "forall i: G(p(id = i) -> F[2,2] q(id = i))", "@2 q(id = \"x7\")\n"),
        ("@0 p(x = 1, x = 2)", "p(x = 1, x = 2) & X q", "@1 q\n"),
        ("@0 p() = q", "C[1]({p, q}) = 1 & p & q & X r", "@1 r\n"),
        ("@0 p(x = 1.5)", "X(sum[9](x of p) = 4)", "@1 p(x = 2.5)\n"),
        ("option unit.wait = ms\n@0 p(wait = 1)", "X p(wait >= 2s)", "@1 p(wait = 2000)\n"),
    ] {
        let (prefix, warmup) = (Some(prefix.to_owned()), Some(Warmup::Partial));
        let reply = solve(&SolveRequest { prefix, warmup, ..unbounded(formula) });
        assert!(reply.trace.as_ref().is_some_and(|trace| trace.ends_with(added)), "{reply:?}");
    }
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
    assert!(reply.any_length, "{}", reply.summary);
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
fn values_that_come_from_the_trace_are_few_and_stated() {
    let reply = solve(&request("F(exists c: p(x = c) & X exists d: p(x = d) & !p(x = c))", 5));
    assert_eq!(reply.trace.unwrap().matches("p(x = ").count(), 2);
    let reply = solve(&implies("G(D[9](p, q by id) < 2)", "G(D[9](p, q by id) < 3)"));
    assert!(
        !reply.any_length && reply.summary.contains("`id` takes only the 3 values"),
        "{reply:?}"
    );
}

#[test]
fn what_is_not_covered_is_refused_by_name() {
    for (formula, name) in [
        ("distinct[5](x of p) < 2", "`distinct`"),
        ("p95[5](p, q) < 2", "`p95` of distances"),
        ("p(user_id = 1) & q(userId = 1)", "`userId`"),
    ] {
        let refusal = session().solve(&request(formula, 5)).unwrap_err();
        assert!(refusal.diagnostic.cause.contains(name), "{refusal:?}");
    }
}

#[test]
fn times_follow_the_formulas_tick_and_the_prefixs_dates() {
    let reply = solve(&request("p & X[500ms,500ms] q & X X[1.5,1.5] r", 2));
    assert_eq!(reply.trace.unwrap(), "@0 p\n@0.5 q\n@2 r\n");
    assert!(reply.summary.contains("0..2 in steps of 0.5"), "{}", reply.summary);
    let prefix = Some("@2024-05-17T10:00:00Z p\n".to_owned());
    let reply =
        solve(&SolveRequest { prefix, bound: Some("1d".to_owned()), ..request("F[1h,1h] q", 0) });
    assert!(reply.trace.unwrap().ends_with("@2024-05-17T11:00:00Z q\n"));
}

#[test]
fn huge_numbers_get_an_answer_or_a_reason() {
    let reply = solve(&request(&format!("p & F[{0},{0}] q", u64::MAX), u64::MAX));
    assert_eq!(reply.trace.unwrap(), format!("@0 p\n@{} q\n", u64::MAX));
    assert!(solve(&request("F p & G !p", u64::MAX)).any_length);
    let reply = solve(&unbounded("F(C[5](p) > 1000000000000)"));
    assert!(
        reply.outcome == Outcome::Unknown && reply.summary.contains("1000000 events"),
        "{reply:?}"
    );
}

#[test]
fn running_out_of_time_is_unknown() {
    let reply = Session::new(Duration::ZERO).solve(&request("X p & G !p", 100)).unwrap();
    assert_eq!((reply.outcome, reply.trace), (Outcome::Unknown, None));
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
        ("F p(x > 1, x < 1.001)", Outcome::Found),
        ("F p(x > 1) & G !p(x >= 1)", Outcome::None),
        ("F p(x = _) & G !p(x < 1) & G !p(x >= 1)", Outcome::Found),
        (r#"F p(x ~ "^5", x >= 500, x < 600)"#, Outcome::Found),
        (r#"F p(x ~ "^/a.*z$", x !~ "^/az", x != "/aaz")"#, Outcome::Found),
        (r#"F p(x ~ "^ab") & G !p(x ~ "b")"#, Outcome::None),
        ("F *(x = 1) & G !p", Outcome::Found),
        ("F p & G !*", Outcome::None),
        ("!*", Outcome::Found),
        ("F(avg[3](x of p) = 2.5 & max[3](x of p) >= 9 & min[3](x of p) >= 0)", Outcome::Found),
        ("F(min[3](x of p) > 2 & C[3](p(x > 0)) = 2 & sum[3](x of p) <= 4)", Outcome::None),
    ] {
        assert_eq!(solve(&request(formula, 3)).outcome, outcome, "{formula}");
    }
    assert!(solve(&request("F p(x = 1, x = 2)", 3)).summary.ends_with("no field holds a list)"));
}

#[test]
fn a_failed_search_without_z3_is_no_proof() {
    let without_z3 = |request| soloist_search::answer_without_z3(&request, &mut drop).unwrap();
    let reply = without_z3(implies("G(sum[9](x of p) <= 2)", "G(sum[9](x of p) <= 3)"));
    assert_eq!((reply.outcome, reply.any_length), (Outcome::Unknown, false));
    for part in ["no proof", "times", "lie within"] {
        assert!(reply.summary.contains(part), "{}", reply.summary);
    }
    for (left, right, limit) in [
        ("G(p -> F[0,5m] q)", "G(p -> F[0,10m] q)", "within times"),
        (QP1, "G(logOff -> C[10m](withdraw) <= 5)", "at most 65535 events"),
    ] {
        let reply = without_z3(implies(left, right));
        assert_eq!((reply.outcome, reply.any_length), (Outcome::None, false));
        assert!(reply.summary.contains(limit), "{}", reply.summary);
    }
}
