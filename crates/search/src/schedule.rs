//! Decides whether some trace satisfies a formula, by sharing the work among three lanes.
//!
//! The lane that has had the least work goes next, so no hard attempt holds up an easy one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::goal::Id;
use crate::hunt::{Attempt, Certainty, Finding, Hunt, Searched};
use crate::oracle::{Effort, Oracle, Work};
use crate::proof::{Assuming, Progress, Proof};
use crate::sketch::{Layout, Train};

/// For a question on the side, such as one example.
const WORK_FOR_A_GLANCE: Work = 600_000;
/// For extending a "none" within the bound to any length.
const WORK_FOR_ANY_LENGTH: Work = 1_000_000;
/// Most traces that people ask for are no longer than these, and they take no time to try.
const FIRST_TRIES: [usize; 2] = [2, 4];
const LATER_TRIES: [usize; 4] = [8, 16, 32, 64];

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
        let mut lanes: Vec<_> = self.lanes(oracle).into_iter().map(|lane| (0, lane)).collect();
        while let Some(next) = (0..lanes.len()).min_by_key(|&index| lanes[index].0) {
            searched.why_stopped = oracle.why_exhausted();
            let before = oracle.work();
            if searched.why_stopped.is_some() || last_work.is_some_and(|last| before >= last) {
                break;
            }
            match self.take_turn(oracle, &mut lanes[next].1, &mut searched) {
                Turn::GoesOn => lanes[next].0 += oracle.work() - before,
                Turn::LaneIsDone => drop(lanes.remove(next)),
                Turn::Ends(Finding::None(certainty)) if last_work.is_none() => {
                    return Finding::None(self.extended(certainty, &mut lanes[0].1, oracle));
                }
                Turn::Ends(finding) => return finding,
            }
        }
        Finding::Unknown(searched)
    }

    /// The proof is first, if there is one.
    fn lanes(&self, oracle: &dyn Oracle) -> Vec<Lane<'_>> {
        let ticks = self.space.open_ticks();
        let lane = |layouts: Vec<Layout>| {
            let priced = |layout: Layout| Reverse((layout.cost(ticks), layout, Effort::FIRST));
            Lane::Sketches(layouts.into_iter().map(priced).collect())
        };
        let fitting = LATER_TRIES.into_iter().filter(|&count| (count as i128) < ticks);
        let free = fitting.map(Layout::Instants).chain([Layout::EveryTick]).collect();
        let trains = Train::suggested(&self.goal, &self.space).into_iter().map(Layout::Train);
        let proof = self.proof(oracle, false).map(|proof| Lane::Proof(proof.into()));
        proof.into_iter().chain([lane(trains.collect()), lane(free)]).collect()
    }

    fn take_turn(&self, oracle: &mut dyn Oracle, lane: &mut Lane, searched: &mut Searched) -> Turn {
        match lane {
            Lane::Proof(proof) => {
                oracle.report("trying to prove that there is no such trace".to_owned());
                // Assuming the bound makes it no harder, and what it learns serves again without.
                match proof.advance(oracle, Assuming { is_within_bound: true, most_events: None }) {
                    Progress::Open => Turn::GoesOn,
                    Progress::Failed => Turn::LaneIsDone,
                    Progress::Proved => Turn::Ends(Finding::None(Certainty::ProvedWithinBound)),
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

    fn extended(
        &self,
        certainty: Certainty,
        lane: &mut Lane,
        oracle: &mut dyn Oracle,
    ) -> Certainty {
        let Lane::Proof(proof) = lane else { return certainty };
        oracle.report("trying to prove it for any length".to_owned());
        match proof.pursue(oracle, Assuming::default(), WORK_FOR_ANY_LENGTH) {
            Progress::Proved => self.for_any_length(),
            Progress::Open | Progress::Failed => certainty,
        }
    }
}
