//! Warns where an answer is right, and yet may not be what the question meant.

use soloist_api::{Caution, Question};
use soloist_core::time::Time;
use soloist_core::{Options, Warmup};

use crate::horizon;
use crate::hunt::{Certainty, Finding, Hunt};
use crate::inquiry::{Inquiry, conjunction};
use crate::oracle::Oracle;
use crate::space::{Occurrences, Space};

/// A second look for a short trace goes this many times as far as the bound.
const FARTHER: u64 = 10;

fn caution(message: String) -> Caution {
    Caution { message, bound: None }
}

pub fn of_the_bound(inquiry: &Inquiry) -> Option<Caution> {
    let (goal, clock) = (inquiry.goal(), inquiry.space.clock);
    let need = horizon::unmet(&goal, &inquiry.space)
        .filter(|_| inquiry.space.bound < inquiry.sufficient)?;
    let (given, sufficient) = (clock.show(inquiry.space.bound), clock.show(inquiry.sufficient));
    let purpose = if need.is_window() { "fill the window" } else { "outlast the deadline" };
    let message = format!(
        "the bound {given} is too short to {purpose} of `{}`; a bound of {sufficient} is sufficient",
        need.part
    );
    Some(Caution { message, bound: Some(sufficient) })
}

pub fn of_none(
    inquiry: &Inquiry,
    hunt: &Hunt,
    certainty: Certainty,
    oracle: &mut dyn Oracle,
) -> Vec<Caution> {
    oracle.report("looking just beyond what the answer covers".to_owned());
    let mut cautions = Vec::new();
    if certainty != Certainty::ProvedForAnyLength {
        cautions.extend(of_the_bound(inquiry).or_else(|| longer(inquiry, hunt, oracle)));
    }
    if cautions.is_empty() {
        cautions.extend(finer(hunt, oracle));
        cautions.extend(impossible_side(inquiry, oracle));
    }
    if let Some((field, _)) = hunt.goal.fields.limited.first() {
        cautions.push(caution(format!(
            "more values of `{field}` may change the answer; to search those, list them in the formula"
        )));
    }
    cautions
}

fn second_look(hunt: &Hunt, space: &Space, oracle: &mut dyn Oracle) -> Option<Occurrences> {
    let (hunt, found) = hunt.short_trace_in(space, oracle)?;
    let (shortest, _) = hunt.shortened(oracle, found);
    Some(hunt.compacted(shortest, 1))
}

fn longer(inquiry: &Inquiry, hunt: &Hunt, oracle: &mut dyn Oracle) -> Option<Caution> {
    let bound = Time(hunt.space.bound.max(inquiry.sufficient).0.saturating_mul(FARTHER));
    let (end, _) = second_look(hunt, &hunt.space.up_to(bound), oracle)?.pop()?;
    let end = hunt.space.clock.show(end);
    let message = format!("there is such a trace beyond the bound; a bound of {end} is sufficient");
    Some(Caution { message, bound: Some(end) })
}

/// On whole seconds `[0,10)` is `[0,9]`, and on a log with milliseconds it is not.
fn finer(hunt: &Hunt, oracle: &mut dyn Oracle) -> Option<Caution> {
    let space = hunt.space.finer()?;
    let added = second_look(hunt, &space, oracle)?;
    let mut message =
        format!("with times in steps of {} there is such a trace", space.clock.in_units(1));
    if added.len() <= 8 {
        message += &format!(": `{}`", space.lines(&added).trim_end().replace('\n', " "));
    }
    Some(caution(message))
}

/// What nothing satisfies implies everything.
fn impossible_side(inquiry: &Inquiry, oracle: &mut dyn Oracle) -> Option<Caution> {
    if inquiry.other.is_empty() {
        return None;
    }
    let hunt = Hunt::new(conjunction(&inquiry.properties), &inquiry.space, oracle).ok()?;
    let Finding::None(_) = hunt.glance(oracle) else { return None };
    Some(caution(format!(
        "this is so only because none of these traces satisfies {}",
        inquiry.subject()
    )))
}

/// A trace that violates a property merely by starting early, or by having nothing to average.
pub fn of_a_violation(inquiry: &Inquiry, hunt: &Hunt, added: &Occurrences) -> Option<Caution> {
    if matches!(inquiry.question, Question::Satisfy | Question::Examples) {
        return None;
    }
    let own = hunt.space.semantics.options;
    let is_undone_by = |options: Options| {
        let mut space = hunt.space.clone();
        space.semantics.options = options;
        options != own && !space.replays(&hunt.formula, added)
    };
    let warmup = if own.warmup == Warmup::False { Warmup::Partial } else { own.warmup };
    let (cause, options) = match () {
        () if is_undone_by(Options { warmup, ..own }) => {
            ("a window is not full yet", "`option warmup = partial`")
        }
        () if is_undone_by(Options { empty: true, ..own }) => {
            ("a measure has no value", "`option empty = true`")
        }
        () if is_undone_by(Options { warmup, empty: true }) => (
            "a window is not full yet and has no value",
            "`option warmup = partial` and `option empty = true`",
        ),
        () => return None,
    };
    Some(caution(format!(
        "this trace does so only because {cause}; to rule that out, ask with {options}"
    )))
}
