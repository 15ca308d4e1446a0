//! The search, held to the naive evaluator on every small trace, and its layouts held to each other.

use soloist_api::{Outcome, SolveReply, SolveRequest};
use soloist_core::Trace;
use soloist_search::testing::{Layout, Train, trace_in};
use soloist_testkit::random::{Features, Generator};

use crate::world::{REPEATS, SETS, every_trace, judge, question, random_traces};
use crate::{scaled, session};

struct Comparison<'a> {
    seed: u64,
    rounds: usize,
    prefix: &'a str,
    bound: u64,
    no_repeats: bool,
    /// The traces that are tried have at most this many instants.
    instants: usize,
}

impl Comparison<'_> {
    /// Holds a search to the first trace that answers each question. Returns how many had none.
    fn run(&self, solve: impl Fn(&SolveRequest) -> SolveReply) -> usize {
        let prefix = Trace::parse(self.prefix).ok();
        let first = prefix.as_ref().map_or(0, |trace| trace.last_time().0 + 1);
        let given = prefix.as_ref().map_or(0, |trace| trace.events().len());
        let letters = [&SETS[..], if self.no_repeats { &[] } else { &REPEATS }].concat();
        let traces = every_trace(self.prefix, first..=self.bound, self.instants, &letters);
        // Every trace with up to this many events is among them.
        let complete_to = if self.no_repeats { self.instants } else { self.instants.min(2) };

        let mut generator = Generator::new(self.seed, Features::Sugar);
        let mut without_trace = 0;
        for round in 0..self.rounds {
            let request = SolveRequest {
                prefix: prefix.as_ref().map(|_| self.prefix.to_owned()),
                bound: Some(self.bound.to_string()),
                no_repeats: self.no_repeats,
                ..question(&mut generator, round)
            };
            let (answers, reply) = (judge(&request), solve(&request));
            let fewest = traces.iter().find(|(_, trace)| answers(trace)).map(|(events, _)| *events);
            let Some(found) = reply.trace.as_deref().map(|text| Trace::parse(text).unwrap()) else {
                assert_eq!(fewest, None, "{request:?}: {}", reply.summary);
                without_trace += 1;
                continue;
            };
            assert!(answers(&found) && found.last_time().0 <= self.bound, "{request:?}");
            let added = found.events().len() - given;
            assert!(!reply.minimal || fewest.is_none_or(|fewest| added <= fewest), "{request:?}");
            assert!(added > complete_to || fewest == Some(added), "{request:?}");
        }
        without_trace
    }
}

fn with_z3(request: &SolveRequest) -> SolveReply {
    let reply = session().solve(request).unwrap();
    assert_ne!(reply.outcome, Outcome::Unknown, "{request:?}: {}", reply.summary);
    reply
}

fn small(seed: u64, prefix: &str, bound: u64, no_repeats: bool) -> Comparison<'_> {
    Comparison { seed, rounds: scaled(16), prefix, bound, no_repeats, instants: usize::MAX }
}

#[test]
fn solve_agrees_with_exhaustive_search() {
    for (bound, no_repeats) in [(0, true), (0, false), (1, false), (2, false), (3, true)] {
        let comparison = small(bound, "", bound, no_repeats);
        assert!((1..comparison.rounds).contains(&comparison.run(with_z3)));
    }
}

#[test]
fn continuing_agrees_with_exhaustive_search() {
    for (bound, no_repeats) in [(4, false), (6, false), (7, true)] {
        let comparison = small(bound, "@1 p p\n@3 q r\n@4 p\n", bound, no_repeats);
        assert!((1..comparison.rounds).contains(&comparison.run(with_z3)));
    }
}

#[test]
fn short_traces_within_a_wider_bound_agree_with_exhaustive_search() {
    Comparison { rounds: scaled(16), instants: 2, ..small(8, "", 11, false) }.run(with_z3);
    Comparison { rounds: scaled(16), instants: 2, ..small(9, "@0 q\n@2 p p\n", 13, true) }
        .run(with_z3);
}

#[test]
fn the_search_without_z3_agrees_with_exhaustive_search() {
    let without_z3 = |request: &_| soloist_search::answer_without_z3(request, &mut drop).unwrap();
    for (prefix, bound, no_repeats) in [("", 2, false), ("", 2, true), ("@1 p p\n@2 q\n", 4, false)]
    {
        let comparison = small(20 + bound, prefix, bound, no_repeats);
        assert!((1..comparison.rounds).contains(&comparison.run(without_z3)));
    }
}

/// Each trace that is found is replayed, so a layout can only be wrong by missing one.
#[test]
fn unknown_times_reach_the_same_traces_as_every_tick() {
    let (mut generator, mut oracle) = (Generator::new(10, Features::Counters), session().oracle());
    let mut compared = 0;
    for round in 0..scaled(24) {
        let prefix = (round % 3 == 0).then(|| "@0 p(u = 1) p(v = 2.5)\n@2 q(u = 1)\n".to_owned());
        let bound = Some(if prefix.is_some() { "6" } else { "3" }.to_owned());
        let request = SolveRequest { prefix, bound, ..question(&mut generator, round) };
        let train = Train {
            period: 2,
            periods: 2,
            offsets: vec![0, 1],
            is_alike: round % 2 == 0,
            has_ends: round % 4 < 2,
        };
        let [free, all, train] = [Layout::Instants(4), Layout::EveryTick, Layout::Train(train)]
            .map(|layout| trace_in(&request, &layout, &mut oracle).map(|trace| trace.is_some()));
        let Some((free, all)) = free.zip(all) else { continue };
        assert!(free == all && (all || train != Some(true)), "{request:?}");
        compared += 1;
    }
    assert!(compared > scaled(16), "{compared}");
}

/// Whatever some trace with data satisfies, the letters can satisfy too.
#[test]
fn the_letters_stand_for_all_data() {
    let traces = random_traces(11, Features::Counters, 60);
    let (mut generator, mut oracle) = (Generator::new(12, Features::Counters), session().oracle());
    let mut compared = 0;
    for round in 0..scaled(80) {
        let [one, two, three] = [(); 3].map(|()| generator.formula(1));
        let request = SolveRequest {
            properties: format!("F(({one}) & !({two})) & G({three})"),
            bound: Some("40".to_owned()),
            ..question(&mut generator, 4 * round)
        };
        let answers = judge(&request);
        let Some(trace) = traces.iter().find(|trace| trace.times().len() <= 4 && answers(trace))
        else {
            continue;
        };
        let found = trace_in(&request, &Layout::Instants(trace.times().len()), &mut oracle);
        assert_ne!(found, Some(None), "{request:?} has\n{}", trace.to_text());
        compared += 1;
    }
    assert!(compared > scaled(10), "{compared}");
}
