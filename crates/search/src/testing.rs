//! The parts of a search, each on its own, so that tests can hold them against one another.

use soloist_api::SolveRequest;

use crate::hunt::{Attempt, Hunt};
use crate::inquiry::Inquiry;
use crate::oracle::{Effort, Oracle, Work};
use crate::proof::{Assuming, Progress, Proof};
pub use crate::proof::{Flaw, Manner};
pub use crate::sketch::{Layout, Train};

const WORK_FOR_A_PROOF: Work = 40_000;

fn hunt(request: &SolveRequest, oracle: &dyn Oracle) -> Option<Hunt> {
    let inquiry = Inquiry::read(request).ok()?;
    Hunt::new(inquiry.goal(), &inquiry.space, oracle).ok()
}

/// Whether the proof alone says that there is no trace, of any length and with any values.
pub fn is_proved(request: &SolveRequest, manner: Manner, oracle: &mut dyn Oracle) -> bool {
    let Some(hunt) = hunt(request, oracle)
        .filter(|hunt| hunt.goal.alphabet.spells_the_prefix && hunt.goal.fields.limited.is_empty())
    else {
        return false;
    };
    let proof = Proof::new(&hunt.goal, &hunt.space, manner);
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
