//! The parts of a search, each on its own, so that tests can hold them against one another.

use soloist_api::SolveRequest;

use crate::hunt::{Attempt, Hunt};
use crate::inquiry::Inquiry;
use crate::oracle::{Effort, Oracle, Work};
pub use crate::proof::Flaw;
use crate::proof::{Assuming, Progress, Proof};
pub use crate::sketch::{Layout, Train};

const WORK_FOR_A_PROOF: Work = 100_000;

fn hunt(request: &SolveRequest, oracle: &dyn Oracle) -> Option<Hunt> {
    let inquiry = Inquiry::read(request).ok()?;
    Hunt::new(inquiry.goal(), &inquiry.space, oracle).ok()
}

/// Whether the proof alone says that there is no trace of any length with the values that it has.
pub fn is_proved(request: &SolveRequest, flaw: Option<Flaw>, oracle: &mut dyn Oracle) -> bool {
    let Some(hunt) = hunt(request, oracle).filter(|hunt| hunt.goal.alphabet.spells_the_prefix)
    else {
        return false;
    };
    let proof = Proof::new(&hunt.goal, &hunt.space, false, flaw);
    proof.is_ok_and(|mut proof| {
        proof.pursue(oracle, Assuming::default(), WORK_FOR_A_PROOF) == Progress::Proved
    })
}

/// The trace that one layout has, or that it has none. `None` if that stays open.
///
/// # Panics
/// If the direct engine rejects the trace.
pub fn trace_in(
    request: &SolveRequest,
    layout: &Layout,
    oracle: &mut dyn Oracle,
) -> Option<Option<String>> {
    let hunt = hunt(request, oracle)?;
    match hunt.attempt(oracle, layout, hunt.limits, Effort::FIRST.next()) {
        Attempt::Found(found) => Some(Some(hunt.space.text(&found.added))),
        Attempt::Empty => Some(None),
        Attempt::GaveUp | Attempt::TooLarge => None,
        Attempt::Unusable(reason) => panic!("{reason}\nin {layout:?} for {request:?}"),
    }
}
