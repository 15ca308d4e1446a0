//! Makes a trace that was found easy to read: few events, plain numbers, and no idle time.

use std::rc::Rc;

use indexmap::IndexSet;
use soloist_core::time::Time;
use soloist_core::wording::counted;

use crate::hunt::{Attempt, Found, Hunt};
use crate::oracle::{Effort, Oracle, Work};
use crate::proof::{Assuming, Manner, Progress};
use crate::sketch::{Layout, Limits};
use crate::space::Occurrences;

/// A trace with up to this many events has no more instants, so one sketch covers them all.
const FEW_EVENTS: usize = 8;
const WORK_FOR_FEWER: Work = 500_000;
const WORK_FOR_A_PROOF: Work = 100_000;
/// How many events the direct engine may replay to thin one trace, and what a replay costs besides.
const MOST_REPLAYED: usize = 1_000_000;
const COST_OF_A_REPLAY: usize = 300;

impl Hunt {
    /// A trace with as few events as a little work finds, and whether none has fewer.
    pub fn shortened(&self, oracle: &mut dyn Oracle, mut found: Found) -> (Occurrences, bool) {
        let last_work = oracle.work() + WORK_FOR_FEWER;
        found.added = self.thinned(found.added);
        // No short trace has fewer events than `fewest`, and no trace at all than `certain`.
        let mut certain = usize::from(self.space.prefix.is_none());
        let (mut fewest, mut most) = (certain, found.added.len().saturating_sub(1));
        while fewest < found.added.len() && oracle.work() < last_work {
            oracle.report(format!(
                "found {}; looking for fewer",
                counted(found.added.len(), "event")
            ));
            let instants = if most <= FEW_EVENTS { most.max(1) } else { FEW_EVENTS / 2 };
            let limits = Limits { events: Some(most), ..self.limits };
            match self.attempt(oracle, &Layout::Instants(instants), limits, Effort::FIRST.next()) {
                Attempt::Found(shorter) => {
                    found = Found { added: self.thinned(shorter.added), ..shorter }
                }
                Attempt::Empty => {
                    fewest = most + 1;
                    certain =
                        if instants >= most && self.allows_any(most) { fewest } else { certain };
                }
                _ => break,
            }
            // Halfway in digits, as a solver's first counts can be absurdly large.
            most = (fewest * found.added.len().saturating_sub(1)).isqrt().max(fewest);
        }
        let events = found.added.len();
        let is_minimal = certain >= events || self.proves_none_up_to(oracle, events - 1);
        (self.with_plain_values(oracle, found), is_minimal)
    }

    /// Whether the oracle's limits leave out no trace of so many events.
    fn allows_any(&self, events: usize) -> bool {
        let allows_repeats = !self.limits_repeats() || self.limits.repeats >= Some(events as i128);
        allows_repeats
            && (self.limits.largest_value.is_none() || self.goal.alphabet.totals.is_empty())
    }

    fn proves_none_up_to(&self, oracle: &mut dyn Oracle, events: usize) -> bool {
        let assuming = Assuming { is_within_bound: true, most_events: Some(events) };
        let manner = Manner { is_thorough: true, counts_all: true, ..Manner::default() };
        let is_possible = self.space.prefix.is_none() && oracle.is_unbounded();
        let proof = is_possible.then(|| self.proof(oracle, manner)).flatten();
        proof.is_some_and(|mut proof| {
            proof.pursue(oracle, assuming, WORK_FOR_A_PROOF) == Progress::Proved
        })
    }

    fn with_plain_values(&self, oracle: &mut dyn Oracle, found: Found) -> Occurrences {
        if self.goal.alphabet.totals.is_empty() {
            return found.added;
        }
        let limits =
            Limits { events: Some(found.added.len()), has_plain_values: true, ..self.limits };
        match self.attempt(oracle, &found.layout, limits, Effort::FIRST) {
            Attempt::Found(plain) => plain.added,
            _ => found.added,
        }
    }

    /// Drops the events that the formula does not need, all of a kind, many in a row, and one by one.
    fn thinned(&self, mut trace: Occurrences) -> Occurrences {
        let kinds: IndexSet<_> = trace.iter().map(|(_, event)| Rc::clone(event)).collect();
        for kind in kinds.iter().filter(|_| (2..=FEW_EVENTS).contains(&kinds.len())) {
            let rest = trace.iter().filter(|(_, event)| event != kind).cloned().collect();
            if self.replays(&rest) {
                trace = rest;
            }
        }
        let (mut run, mut replayed) = (trace.len().next_power_of_two(), 0);
        while run > 0 {
            let mut start = 0;
            while start < trace.len() && replayed < MOST_REPLAYED {
                let end = trace.len().min(start + run);
                let rest = [&trace[..start], &trace[end..]].concat();
                replayed += COST_OF_A_REPLAY + self.space.given() + rest.len();
                if self.replays(&rest) {
                    trace = rest;
                } else {
                    // Another run of the same event in the same instant would fare no better.
                    let alike =
                        trace[start..].iter().take_while(|own| **own == trace[start]).count();
                    start += alike.saturating_sub(run - 1).max(run);
                }
            }
            run /= 2;
        }
        trace
    }

    /// Moves each instant, with all after it, as early as halving the gap before it allows.
    /// Instants stay `gap` apart.
    pub fn compacted(&self, mut trace: Occurrences, gap: u64) -> Occurrences {
        if self.space.given() + trace.len() > MOST_REPLAYED / 1_000 {
            return trace;
        }
        let starts = (0..trace.len()).filter(|&at| at == 0 || trace[at - 1].0 != trace[at].0);
        for start in starts.take(2 * FEW_EVENTS).collect::<Vec<_>>() {
            let earliest =
                start.checked_sub(1).map_or(self.space.first as u64, |at| trace[at].0.0 + gap);
            let mut shift = trace[start].0.0 - earliest;
            while shift > 0 {
                let mut earlier = trace.clone();
                earlier[start..].iter_mut().for_each(|(time, _)| *time = Time(time.0 - shift));
                if self.replays(&earlier) {
                    trace = earlier;
                    shift = shift.div_ceil(2).min(trace[start].0.0 - earliest);
                } else {
                    shift /= 2;
                }
            }
        }
        trace
    }
}
