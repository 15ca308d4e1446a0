//! Turns the durations of a formula into whole ticks, rounding nothing.

use num_integer::Integer;

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::number::Ratio;
use crate::syntax::ast::{Aggregate, Bounds, Formula, Measure, Node, Spanned};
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
        Node::Aggregate(aggregate) => clock.lengths(aggregate).map(drop),
        _ => Ok(()),
    })
}

/// The numbers of an aggregate, in ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lengths {
    /// `K`
    pub window: Ticks,
    /// `h`; the window itself for `C` and `D`.
    pub step: Ticks,
    /// `n`; in ticks for `D`.
    pub bound: Ratio,
}

impl Lengths {
    /// `⌊K/h⌋`
    pub fn whole_steps(self) -> u64 {
        self.window.0 / self.step.0
    }

    /// `K mod h`
    pub fn tail(self) -> Ticks {
        Ticks(self.window.0 % self.step.0)
    }

    /// `⌊K/h⌋·h`
    pub fn without_tail(self) -> Ticks {
        Ticks(self.window.0 - self.tail().0)
    }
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

    pub(crate) fn lengths(self, aggregate: &Aggregate) -> Result<Lengths> {
        let Aggregate { window, bound, measure, .. } = aggregate;
        let step = measure.step().unwrap_or(*window);
        let lengths = Lengths {
            window: self.whole_ticks(window.item, window.span)?,
            step: self.whole_ticks(step.item, step.span)?,
            bound: match measure {
                Measure::Distance(_) => {
                    self.ticks_in(bound.item).ok_or_else(|| too_long(bound.span))?
                }
                _ => bound.item.value,
            },
        };
        if matches!(measure, Measure::Average(..)) && lengths.step > lengths.window {
            let (window, span, step) = (window.item, step.span, step.item);
            return Err(Diagnostic::formula(span, format!("the step is longer than the window: {step} does not fit in {window}"))
                .hint(format!("A[K,h] averages over steps of length h within the last K; did you mean A[{step},{window}]?")));
        }
        Ok(lengths)
    }
}
