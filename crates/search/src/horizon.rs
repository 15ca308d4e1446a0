//! How much time a formula needs to show what it can do.

use soloist_core::Formula;
use soloist_core::syntax::ast::Node;
use soloist_core::time::Time;

use crate::space::Space;

const LEAST_BOUND: i128 = 10;

/// A window that must fill, or a deadline that must pass.
pub struct Need<'a> {
    pub part: &'a Formula,
    pub ticks: i128,
}

impl Need<'_> {
    pub fn is_window(&self) -> bool {
        matches!(self.part.item, Node::Aggregate(_))
    }
}

/// Time for every window and deadline, one after the other, twice over.
pub fn sufficient(formula: &Formula, space: &Space) -> Time {
    let needs = formula.subformulas().filter_map(|part| own_need(part, space));
    let ticks = (2 * needs.map(|need| need.ticks.max(1)).sum::<i128>()).max(LEAST_BOUND);
    // Two digits say enough.
    let unit = 10i128.pow(ticks.ilog10() - 1);
    let last = (space.first - 1).max(0) + (ticks + unit - 1) / unit * unit;
    Time(last.try_into().unwrap_or(u64::MAX))
}

/// The longest window or deadline, if the bound is too short for it and those that it is nested with.
pub fn unmet<'a>(formula: &'a Formula, space: &Space) -> Option<Need<'a>> {
    let (longest, ticks) = deepest(formula, space)?;
    // A window fills from time 0, and a deadline may start at the prefix's last instant.
    let start = if longest.is_window() { 0 } else { (space.first - 1).max(0) };
    (start + ticks > space.bound.0.into()).then_some(longest)
}

/// The nesting that takes the most time: its longest part, and its time in all.
fn deepest<'a>(formula: &'a Formula, space: &Space) -> Option<(Need<'a>, i128)> {
    let operands = formula.operands().into_iter();
    let inner = operands.filter_map(|operand| deepest(operand, space)).max_by_key(|own| own.1);
    match (own_need(formula, space).filter(|need| need.ticks > 0), inner) {
        (None, inner) => inner,
        (Some(own), None) => Some((Need { ..own }, own.ticks)),
        (Some(own), Some((inner, ticks))) => {
            let in_all = own.ticks + ticks;
            Some((if own.ticks > inner.ticks { own } else { inner }, in_all))
        }
    }
}

fn own_need<'a>(part: &'a Formula, space: &Space) -> Option<Need<'a>> {
    let ticks = match &part.item {
        Node::Prefix(_, bounds, _) | Node::Infix(_, bounds, ..) => {
            let interval = space.clock.interval(bounds.as_deref()).ok()?;
            interval.max.map_or(interval.min.0.into(), |max| i128::from(max.0) + 1)
        }
        Node::Aggregate(aggregate) => {
            space.clock.in_ticks(aggregate, space.prefix.as_deref()).ok()?.window.0.into()
        }
        _ => return None,
    };
    Some(Need { part, ticks })
}
