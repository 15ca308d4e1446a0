//! How far back and ahead a formula reads.

use crate::diagnostic::Span;
use crate::syntax::ast::{Bounds, Formula, Infix, Node, Prefix, Spanned};
use crate::time::{Clock, Quantity, Ticks, Time};
use crate::trace::Trace;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    Back,
    Ahead,
}

/// How far one operator reads.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Length(Quantity),
    OneInstant,
    Endless,
}

/// Those of the formula's own operator. Arithmetic has one for each window.
fn reaches(formula: &Formula, way: Way) -> Vec<Reach> {
    let of_interval = |bounds: &Option<Box<Spanned<Bounds>>>| {
        let high = bounds.as_ref().and_then(|bounds| bounds.item.high);
        vec![high.map_or(Reach::Endless, |high| Reach::Length(high.distance))]
    };
    let (own_way, reaches) = match &formula.item {
        Node::Prefix(Prefix::Next, ..) => (Way::Ahead, vec![Reach::OneInstant]),
        Node::Prefix(Prefix::Previous, ..) => (Way::Back, vec![Reach::OneInstant]),
        Node::Prefix(Prefix::Eventually | Prefix::Always, bounds, _)
        | Node::Infix(Infix::Until | Infix::Release | Infix::WeakUntil, bounds, ..) => {
            (Way::Ahead, of_interval(bounds))
        }
        Node::Prefix(Prefix::Once | Prefix::Historically, bounds, _)
        | Node::Infix(Infix::Since | Infix::Trigger, bounds, ..) => {
            (Way::Back, of_interval(bounds))
        }
        Node::Aggregate(aggregate) => {
            let windows = aggregate.measure.lengths().into_iter().chain([aggregate.window]);
            (Way::Back, windows.map(|window| Reach::Length(window.item)).collect())
        }
        Node::Constant(_)
        | Node::Event(_)
        | Node::Not(_)
        | Node::And(_)
        | Node::Or(_)
        | Node::Implies(..)
        | Node::Iff(..)
        | Node::Quantified(_) => return Vec::new(),
    };
    if own_way == way { reaches } else { Vec::new() }
}

pub(super) fn is_endless(formula: &Formula, way: Way) -> bool {
    reaches(formula, way).contains(&Reach::Endless)
}

pub(super) fn looks_ahead(formula: &Formula) -> bool {
    formula.subformulas().any(|own| !reaches(own, Way::Ahead).is_empty())
}

/// The first operator within the formula whose interval has no end.
pub(super) fn first_endless(formula: &Formula, way: Way) -> Option<Span> {
    formula.subformulas().find(|own| is_endless(own, way)).map(|own| own.span)
}

/// Rounded up, which errs on the side of keeping more.
pub(super) fn ticks(length: Quantity, clock: Clock) -> Ticks {
    let ticks = clock.ticks_in(length).and_then(|ticks| ticks.ceil().try_into().ok());
    Ticks(ticks.unwrap_or(u64::MAX))
}

/// The earliest time that the formula reads at `time` or later. `None` if that is before time 0.
pub(super) fn earliest_read(formula: &Formula, trace: &Trace, time: Time) -> Option<Time> {
    let times = trace.times();
    let reached = |reach| match reach {
        Reach::Length(length) => time.earlier(ticks(length, trace.clock())),
        Reach::OneInstant => times[..times.partition_point(|&own| own < time)].last().copied(),
        Reach::Endless => None,
    };
    let own = reaches(formula, Way::Back).into_iter().map(reached).chain([Some(time)]).min()??;
    let operands = formula.operands().into_iter();
    operands.map(|operand| earliest_read(operand, trace, own)).chain([Some(own)]).min()?
}

/// The latest time at which the formula reads nothing after `end`, if there is one.
pub(super) fn latest_within(formula: &Formula, trace: &Trace, end: Time) -> Option<Time> {
    let (times, operands) = (trace.times(), formula.operands().into_iter());
    let known =
        operands.map(|operand| latest_within(operand, trace, end)).chain([Some(end)]).min()??;
    match reaches(formula, Way::Ahead).first() {
        None => Some(known),
        Some(&Reach::Length(length)) => known.earlier(ticks(length, trace.clock())),
        Some(Reach::OneInstant) => {
            Some(times[times.partition_point(|&own| own <= known).checked_sub(2)?])
        }
        Some(Reach::Endless) => None,
    }
}

/// The longest stretch that its intervals and windows span, leaving aside those without an end.
pub(super) fn longest(formula: &Formula, clock: Clock) -> Ticks {
    let own = [Way::Back, Way::Ahead].into_iter().flat_map(|way| reaches(formula, way));
    let own = own.filter_map(|reach| match reach {
        Reach::Length(length) => Some(ticks(length, clock).0),
        Reach::OneInstant | Reach::Endless => None,
    });
    let within = formula.operands().into_iter().map(|operand| longest(operand, clock).0);
    Ticks(own.max().unwrap_or(0).saturating_add(within.max().unwrap_or(0)))
}
