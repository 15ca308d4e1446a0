//! Turns the durations of a formula into whole ticks, rounding nothing.

use num_integer::Integer;

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::measure::InTicks;
use crate::syntax::ast::{Aggregate, Bounds, Formula, Measure, Node, Pair, Spanned};
use crate::time::{Clock, Interval, Quantity, Ticks};

fn too_long(span: Span) -> Diagnostic {
    Diagnostic::limit("this duration does not fit in 64 bits of ticks")
        .at(span)
        .hint("use a shorter one; an interval without an end is written [a,*)")
}

fn too_fine() -> Diagnostic {
    Diagnostic::limit("the durations need a tick too fine for 64 bits")
        .hint("write them with fewer decimals")
}

fn durations(formula: &Formula) -> Vec<Spanned<Quantity>> {
    match &formula.item {
        Node::Prefix(_, Some(bounds), _) | Node::Infix(_, Some(bounds), ..) => {
            let ends = [Some(bounds.item.low), bounds.item.high].into_iter().flatten();
            ends.map(|end| Spanned { item: end.distance, span: bounds.span }).collect()
        }
        Node::Aggregate(aggregate) => {
            [Some(aggregate.window), aggregate.measure.step()].into_iter().flatten().collect()
        }
        _ => Vec::new(),
    }
}

/// Into how many parts, a multiple of `factor`, a tick must be cut for every duration to be whole.
pub(super) fn refinement(formula: &Formula, clock: Clock, mut factor: u128) -> Result<u128> {
    for duration in formula.subformulas().flat_map(durations) {
        let parts =
            clock.ticks_in(duration.item).ok_or_else(|| too_long(duration.span))?.denominator();
        factor = factor
            .checked_mul(parts / parts.gcd(&factor))
            .ok_or_else(|| too_fine().at(duration.span))?;
    }
    Ok(factor)
}

/// `clock`, with a tick fine enough for the formula. For questions that have no trace.
///
/// # Errors
/// Those of [`super::Problem::new`].
pub fn fit_clock(formula: &Formula, clock: Clock) -> Result<Clock> {
    let ticks = refinement(formula, clock, 1)?.checked_mul(clock.ticks_per_unit.into());
    let ticks_per_unit = ticks.and_then(|ticks| ticks.try_into().ok()).ok_or_else(too_fine)?;
    let clock = Clock { ticks_per_unit, ..clock };
    validate(formula, clock).map(|()| clock)
}

pub(super) fn validate(formula: &Formula, clock: Clock) -> Result<()> {
    formula.subformulas().try_for_each(|formula| match &formula.item {
        Node::Prefix(_, bounds, _) | Node::Infix(_, bounds, ..) => {
            clock.interval(bounds.as_deref()).map(drop)
        }
        Node::Aggregate(aggregate) => clock.in_ticks(aggregate).map(drop),
        _ => Ok(()),
    })
}

impl Clock {
    fn whole_ticks(self, quantity: Quantity, span: Span) -> Result<Ticks> {
        let ticks = self.ticks_in(quantity).ok_or_else(|| too_long(span))?;
        if ticks.denominator() != 1 {
            return Err(too_fine().at(span));
        }
        ticks.floor().try_into().map(Ticks).map_err(|_| too_long(span))
    }

    pub(crate) fn interval(self, bounds: Option<&Spanned<Bounds>>) -> Result<Interval> {
        let Some(&Spanned { item: Bounds { low, high }, span }) = bounds else {
            return Ok(Interval::ALL);
        };
        let empty = || {
            Diagnostic::formula(span, "the interval is empty")
                .hint("put the smaller end first; time is in whole ticks, and a round bracket leaves its end out")
        };
        let min = self
            .whole_ticks(low.distance, span)?
            .0
            .checked_add((!low.included).into())
            .ok_or_else(empty)?;
        let max = high.map(|high| {
            let max = self.whole_ticks(high.distance, span)?.0.checked_sub((!high.included).into());
            max.filter(|&max| max >= min).map(Ticks).ok_or_else(empty)
        });
        Ok(Interval { min: Ticks(min), max: max.transpose()? })
    }

    pub(crate) fn in_ticks(self, aggregate: &Aggregate) -> Result<InTicks<&Formula, &[Pair]>> {
        let Aggregate { window, measure, relation, bound } = aggregate;
        let length = |length: Spanned<Quantity>| self.whole_ticks(length.item, length.span);
        let in_ticks = InTicks {
            window: length(*window)?,
            measure: measure.convert(
                &mut (),
                length,
                |(), counted| Ok(counted),
                |(), pairs| Ok(&pairs[..]),
            )?,
            relation: *relation,
            bound: match measure.is_duration() {
                true => self.ticks_in(bound.item).ok_or_else(|| too_long(bound.span))?,
                false => bound.item.value,
            },
        };
        match measure {
            Measure::Average(step, _) if length(*step)? > in_ticks.window => {
                Err(step_too_long(window.item, *step))
            }
            Measure::Count(_)
            | Measure::Average(..)
            | Measure::Maximum(..)
            | Measure::Distance(_) => Ok(in_ticks),
        }
    }
}

fn step_too_long(window: Quantity, Spanned { item: step, span }: Spanned<Quantity>) -> Diagnostic {
    let cause = format!("the step is longer than the window: {step} does not fit in {window}");
    Diagnostic::formula(span, cause).hint(format!(
        "A[K,h] averages over steps of length h within the last K; did you mean A[{step},{window}]?"
    ))
}
