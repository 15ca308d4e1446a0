//! Random questions, and all the small traces that the naive evaluator can try them on.

use std::ops::RangeInclusive;

use soloist_api::{Question, SolveRequest};
use soloist_core::syntax::parse;
use soloist_core::{At, Formula, Problem, Trace, Until};
use soloist_testkit::naive;
use soloist_testkit::random::{Features, Generator};

/// Every instant over the events of the random formulas; `other` has none of them.
pub const SETS: [&str; 8] = ["other", "p", "q", "r", "p q", "p r", "q r", "p q r"];
/// With these, every instant of up to two events is there.
pub const REPEATS: [&str; 3] = ["p p", "q q", "r r"];

/// Each trace that adds at most `instants` instants at `times`, with how many events it adds.
pub fn every_trace(
    prefix: &str,
    times: RangeInclusive<u64>,
    instants: usize,
    letters: &[&str],
) -> Vec<(usize, Trace)> {
    let mut texts = vec![(0, 0, prefix.to_owned())];
    for time in times {
        let open = texts.iter().filter(|(used, ..)| *used < instants);
        let longer = open.flat_map(|(used, events, text)| {
            letters.iter().map(move |letter| {
                (used + 1, events + letter.split(' ').count(), format!("{text}@{time} {letter}\n"))
            })
        });
        texts.extend(longer.collect::<Vec<_>>());
    }
    texts.sort_by_key(|&(_, events, _)| events);
    texts.iter().filter_map(|(_, events, text)| Some((*events, Trace::parse(text).ok()?))).collect()
}

/// Random traces in which no field holds a list.
pub fn random_traces(seed: u64, features: Features, count: usize) -> Vec<Trace> {
    let mut generator = Generator::new(seed, features);
    let traces = (0..).map(|round| Trace::parse(&generator.trace(1 + round % 7).0).unwrap());
    traces.filter(|trace| !has_a_list(trace)).take(count).collect()
}

fn has_a_list(trace: &Trace) -> bool {
    let is_list = |occurrence| trace.data(occurrence).windows(2).any(|two| two[0].0 == two[1].0);
    (0..trace.events().len()).any(is_list)
}

pub fn has_repeats(trace: &Trace) -> bool {
    (0..trace.times().len()).any(|position| {
        let names: Vec<_> = trace.names_at(position).collect();
        (1..names.len()).any(|index| names[..index].contains(&names[index]))
    })
}

/// A random question with random options.
pub fn question(generator: &mut Generator, round: usize) -> SolveRequest {
    let question =
        [Question::Satisfy, Question::Violate, Question::Implies, Question::Equivalent][round % 4];
    let mut side = || {
        let formula = generator.formula(2);
        // Few formulas need more than one instant unless they have to look ahead.
        if round.is_multiple_of(3) { formula } else { format!("X F({formula})") }
    };
    let (left, right) = (side(), side());
    let other = Some(right).filter(|_| round % 4 >= 2);
    with_options(
        SolveRequest { properties: left, question, other, ..Default::default() },
        generator,
        round,
    )
}

pub fn with_options(
    request: SolveRequest,
    generator: &mut Generator,
    round: usize,
) -> SolveRequest {
    let options = generator.options();
    let until = if round % 5 < 2 { Until::Inclusive } else { Until::Strict };
    SolveRequest {
        warmup: Some(options.warmup),
        empty: Some(options.empty),
        until: Some(until),
        ..request
    }
}

/// The naive evaluator's word on whether a trace is one that the question looks for.
pub fn judge(request: &SolveRequest) -> impl Fn(&Trace) -> bool + use<> {
    let (question, semantics) = (request.question, request.settings().semantics());
    let left = parse(&request.properties).unwrap();
    let right = parse(request.other.as_deref().unwrap_or("true")).unwrap();
    move |trace| {
        let holds = |formula: &Formula| {
            let problem = Problem::under(formula.clone(), trace.clone(), semantics, &At::Start);
            naive::holds(&problem.unwrap(), trace.first_time())
        };
        match question {
            Question::Satisfy | Question::Examples => holds(&left),
            Question::Violate => !holds(&left),
            Question::Implies => holds(&left) && !holds(&right),
            Question::Equivalent => holds(&left) != holds(&right),
        }
    }
}
