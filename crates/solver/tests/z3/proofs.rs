//! A proof for any length must never be found where there is a trace.

use soloist_api::{Question, SolveRequest};
use soloist_core::Trace;
use soloist_search::testing::{Flaw, Layout, Manner, is_proved, trace_in};
use soloist_testkit::random::{Features, Generator};

use crate::world::{
    REPEATS, SETS, every_trace, has_repeats, judge, question, random_traces, with_options,
};
use crate::{scaled, session};

/// Rules of the kinds that the lemmas are about. Each `#` is a small number.
const RULES: [&str; 20] = [
    "G(C[#](p) <= #)",
    "G(C[#](p) <= #)",
    "G(p -> C[#](p) < #)",
    "G(q -> C[#]({p, q}) >= #)",
    "G(M[#,#](p) <= #)",
    "G(q -> M[#,#](p) > #)",
    "G(A[9,#](p) <= #)",
    "G(C[#](p & !q) <= #)",
    "G(C[#](p) - C[#](q) <= #)",
    "G(p -> F[0,#] q)",
    "G(p -> F[1,#] q)",
    "G(D[#](p, q) <= #)",
    "G(D[9](p, q) <= #)",
    "G(D[#](p, q) > #)",
    "G(p -> G(0,#] !p)",
    "G(q -> P[0,#] p)",
    "G(p -> X p)",
    "G(p -> !q U[0,#] r)",
    "G(sum[#](u of p) <= #) & G !p(u < 0)",
    "G(max[#](u of p) <= #)",
];

/// Whether one rule, or two, imply another. Many are close calls, which random formulas seldom are.
fn about_rules(
    random: &mut fastrand::Rng,
    generator: &mut Generator,
    round: usize,
) -> SolveRequest {
    let first = random.usize(..RULES.len());
    // Neighbours are about the same thing.
    let near = (first + random.usize(..4)) % RULES.len();
    let third = random.usize(..RULES.len());
    let mut rule = |index: usize| {
        let number = |c| if c == '#' { random.char('1'..='5') } else { c };
        RULES[index].chars().map(number).collect::<String>()
    };
    let properties = match round % 3 {
        0 => format!("{} & {}", rule(first), rule(third)),
        _ => rule(first),
    };
    let request = SolveRequest {
        properties,
        question: Question::Implies,
        other: Some(rule(near)),
        ..Default::default()
    };
    with_options(request, generator, round)
}

struct Trial {
    proved: usize,
    /// A question that was proved to have no trace, and a trace that it has.
    refuted: Option<(SolveRequest, String)>,
}

/// Each proof is held against brute force, and against the bounded search.
fn trial(seed: u64, count: usize, features: Option<Features>, flaw: Option<Flaw>) -> Trial {
    let mut generator = Generator::new(seed, features.unwrap_or(Features::Sugar));
    let (mut random, mut oracle) = (fastrand::Rng::with_seed(seed), session().oracle());
    let small = every_trace("", 0..=1, 2, &[&SETS[..], &REPEATS].concat());
    let mut traces: Vec<Trace> = small.into_iter().map(|(_, trace)| trace).collect();
    traces.extend(random_traces(seed, Features::Counters, 60));

    let mut proved = 0;
    for round in 0..count {
        let request = match features {
            Some(_) => question(&mut generator, round),
            None => about_rules(&mut random, &mut generator, round),
        };
        let prefix = (round % 7 == 6).then(|| traces[random.usize(..traces.len())].to_text());
        let request = SolveRequest {
            prefix,
            no_repeats: round % 4 == 1,
            bound: Some("60".to_owned()),
            ..request
        };
        let manner = Manner {
            is_thorough: round % 2 == 0,
            is_finite: round % 11 == 0,
            flaw,
            ..Manner::default()
        };
        if !is_proved(&request, manner, &mut oracle) {
            continue;
        }
        proved += 1;
        let answers = judge(&request);
        let is_covered = |trace: &&Trace| {
            request.prefix.is_none() && !(request.no_repeats && has_repeats(trace))
        };
        let by_force =
            traces.iter().filter(is_covered).find(|trace| answers(trace)).map(Trace::to_text);
        let mut by_search = || trace_in(&request, &Layout::Instants(5), &mut oracle).flatten();
        if let Some(trace) = by_force.or_else(&mut by_search) {
            return Trial { proved, refuted: Some((request, trace)) };
        }
    }
    Trial { proved, refuted: None }
}

fn assert_sound(seed: u64, count: usize, features: Option<Features>) {
    let Trial { proved, refuted } = trial(seed, scaled(count), features, None);
    assert_eq!(refuted, None);
    println!("{proved} of {} were proved", scaled(count));
    assert!(proved > scaled(count) / 30, "only {proved} were proved");
}

#[test]
fn proofs_about_random_formulas_are_sound() {
    assert_sound(1, 700, Some(Features::Sugar));
}

#[test]
fn proofs_about_random_formulas_with_data_are_sound() {
    assert_sound(2, 600, Some(Features::Counters));
}

#[test]
fn proofs_about_limits_and_deadlines_are_sound() {
    assert_sound(3, 700, None);
}

#[test]
fn the_same_trial_catches_each_false_fact() {
    for flaw in [Flaw::NoRepeats, Flaw::OneTileShort, Flaw::EndTakesEveryStart] {
        assert!(trial(3, 700, None, Some(flaw)).refuted.is_some(), "{flaw:?}");
    }
}
