//! Decides whether some trace satisfies a formula, by sharing the work among lanes: two proofs,
//! the trains, and the sketches that have every trace up to some length.
//!
//! The lane that has had the least work goes next, so no hard attempt holds up an easy one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use soloist_core::time::Time;

use crate::goal::Id;
use crate::hunt::{Attempt, Certainty, Finding, Hunt, Searched};
use crate::oracle::{Effort, Oracle, Work};
use crate::proof::{Assuming, Manner, Progress, Proof};
use crate::sketch::{Layout, Train};

/// For a question on the side, such as one example.
const WORK_FOR_A_GLANCE: Work = 800_000;
/// For extending a "none" within the bound to any length.
const WORK_FOR_ANY_LENGTH: Work = 1_000_000;
/// Most traces that people ask for are no longer than these, and they take no time to try.
const FIRST_TRIES: [usize; 2] = [2, 4];
const LATER_TRIES: [usize; 4] = [8, 16, 32, 64];
/// Most proofs need less than this, so the other lanes wait for it.
const HEAD_START: Work = 400_000;

enum Lane<'h> {
    Proof(Box<Proof<'h>>),
    /// The cheapest first. One that is given up comes back dearer, and with more effort.
    Sketches(BinaryHeap<Reverse<(i128, Layout, Effort)>>),
}

enum Turn {
    GoesOn,
    LaneIsDone,
    Ends(Finding),
}

impl Hunt {
    /// Goes on until there is an answer, or nothing left to try.
    pub fn decide(&self, oracle: &mut dyn Oracle) -> Finding {
        self.run(oracle, None)
    }

    /// Gives up soon, and does not try to extend a "none" to any length.
    pub fn glance(&self, oracle: &mut dyn Oracle) -> Finding {
        let last_work = oracle.work() + WORK_FOR_A_GLANCE;
        self.run(oracle, Some(last_work))
    }

    fn run(&self, oracle: &mut dyn Oracle, last_work: Option<Work>) -> Finding {
        if self.goal.root == Id::FALSE || self.is_doomed_by_prefix() {
            return Finding::None(self.for_any_length());
        }
        let mut searched = Searched::default();
        for layout in FIRST_TRIES.map(Layout::Instants) {
            if let Err(finding) = self.try_sketch(oracle, &layout, Effort::FIRST, &mut searched) {
                return finding;
            }
        }
        let mut lanes = self.lanes(oracle, &searched);
        while let Some(next) = (0..lanes.len()).min_by_key(|&index| lanes[index].0) {
            searched.why_stopped = oracle.why_exhausted();
            let before = oracle.work();
            if searched.why_stopped.is_some() || last_work.is_some_and(|last| before >= last) {
                break;
            }
            match self.take_turn(oracle, &mut lanes[next].1, &mut searched) {
                Turn::GoesOn => lanes[next].0 += oracle.work() - before,
                Turn::LaneIsDone => drop(lanes.remove(next)),
                Turn::Ends(Finding::None(certainty))
                    if last_work.is_none() && oracle.is_unbounded() =>
                {
                    // The proof that ended it has come the farthest, and else any will do.
                    lanes.swap(0, next);
                    let proof = lanes.into_iter().find_map(|(_, lane)| match lane {
                        Lane::Proof(proof) => Some(proof),
                        Lane::Sketches(_) => None,
                    });
                    let is_extended =
                        proof.is_some_and(|mut proof| self.extends(&mut proof, oracle));
                    return Finding::None(if is_extended {
                        Certainty::ProvedForAnyLength
                    } else {
                        certainty
                    });
                }
                Turn::Ends(finding) => return finding,
            }
        }
        Finding::Unknown(searched)
    }

    /// Each with the work that it is taken to have had.
    fn lanes(&self, oracle: &dyn Oracle, searched: &Searched) -> Vec<(Work, Lane<'_>)> {
        let ticks = self.space.open_ticks();
        // With few ticks, looking at them all is as quick as a proof.
        // Without Z3 there is too little work to spend so much on a proof.
        let most = if oracle.is_unbounded() { HEAD_START } else { HEAD_START / 8 };
        let head_start = most.min((50 * ticks.min(1_000).pow(2)) as Work);
        let lane = |layouts: Vec<Layout>| {
            let priced = |layout: Layout| Reverse((layout.cost(ticks), layout, Effort::FIRST));
            (head_start, Lane::Sketches(layouts.into_iter().map(priced).collect()))
        };
        let fitting = FIRST_TRIES.into_iter().chain(LATER_TRIES);
        let fitting = fitting.filter(|&count| count > searched.instants && (count as i128) < ticks);
        let free = fitting.map(Layout::Instants).chain([Layout::EveryTick]).collect();
        let trains = Train::suggested(&self.goal, &self.space).into_iter().map(Layout::Train);
        let proof = |(work, is_thorough)| {
            let proof = self.proof(oracle, Manner { is_thorough, ..Manner::default() })?;
            Some((work, Lane::Proof(proof.into())))
        };
        let proofs = [(0, false), (head_start, true)].into_iter().filter_map(proof);
        proofs.chain([lane(trains.collect()), lane(free)]).collect()
    }

    fn take_turn(&self, oracle: &mut dyn Oracle, lane: &mut Lane, searched: &mut Searched) -> Turn {
        match lane {
            Lane::Proof(proof) => {
                oracle.report("trying to prove that there is no such trace".to_owned());
                // Assuming the bound makes it no harder, and what it learns serves again without.
                match proof.advance(oracle, Assuming { is_within_bound: true, most_events: None }) {
                    Progress::Open => Turn::GoesOn,
                    Progress::Failed => Turn::LaneIsDone,
                    Progress::Proved
                        if oracle.is_unbounded() || self.goal.windows().next().is_none() =>
                    {
                        Turn::Ends(Finding::None(Certainty::ProvedWithinBound))
                    }
                    Progress::Proved => Turn::Ends(Finding::None(Certainty::ProvedWithinLimits)),
                }
            }
            Lane::Sketches(queue) => {
                let Some(Reverse((cost, layout, effort))) = queue.pop() else {
                    return Turn::LaneIsDone;
                };
                match self.try_sketch(oracle, &layout, effort, searched) {
                    Err(finding) => return Turn::Ends(finding),
                    Ok(false) => {}
                    Ok(true) => {
                        queue.push(Reverse((cost.saturating_mul(4), layout, effort.next())))
                    }
                }
                Turn::GoesOn
            }
        }
    }

    /// Whether more effort may help, or else the finding that ends the hunt.
    fn try_sketch(
        &self,
        oracle: &mut dyn Oracle,
        layout: &Layout,
        effort: Effort,
        searched: &mut Searched,
    ) -> Result<bool, Finding> {
        oracle.report(format!("looking for {layout}"));
        match self.attempt(oracle, layout, self.limits, effort) {
            Attempt::Found(found) => return Err(Finding::Trace(found)),
            Attempt::Unusable(reason) => {
                return Err(Finding::Unknown(Searched {
                    why_stopped: Some(reason),
                    ..Searched::default()
                }));
            }
            Attempt::GaveUp => return Ok(effort < effort.next()),
            Attempt::TooLarge => return Ok(false),
            Attempt::Empty => {}
        }
        let ticks = usize::try_from(self.space.open_ticks()).unwrap_or(usize::MAX);
        match *layout {
            Layout::EveryTick if self.is_unlimited() => {
                return Err(Finding::None(Certainty::SearchedWithinBound));
            }
            Layout::EveryTick => searched.instants = ticks,
            Layout::Instants(count) => searched.instants = searched.instants.max(count.min(ticks)),
            Layout::Train(_) | Layout::Spread { .. } => searched.trains += 1,
        }
        Ok(false)
    }

    /// Whether there is no trace beyond the bound either.
    fn extends(&self, proof: &mut Proof, oracle: &mut dyn Oracle) -> bool {
        oracle.report("trying to prove it for any length".to_owned());
        self.goal.fields.limited.is_empty()
            && self.short_trace_in(&self.space.up_to(Time::MAX), oracle).is_none()
            && proof.pursue(oracle, Assuming::default(), WORK_FOR_ANY_LENGTH) == Progress::Proved
    }
}
