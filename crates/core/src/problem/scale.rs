//! Turns the durations of a formula into whole ticks, rounding nothing.

use num_integer::Integer;

use super::units;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::measure::{Conversion, InTicks, Statistic};
use crate::signed::Signed;
use crate::syntax::ast::{
    Aggregate, Bound, Bounds, Formula, Measure, Node, Pair, Spanned, Suffix, Valued,
};
use crate::time::{Clock, Interval, Quantity, Ticks};
use crate::trace::Trace;

fn too_long(span: Span) -> Diagnostic {
    Diagnostic::limit("this duration does not fit in 64 bits of ticks")
        .at(span)
        .hint("use a shorter one; an interval without an end is written [a,*)")
}

fn too_fine() -> Diagnostic {
    Diagnostic::limit("the durations need a tick too fine for 64 bits")
        .hint("write them with fewer decimals")
}

pub(super) fn durations(formula: &Formula) -> Vec<Spanned<Quantity>> {
    match &formula.item {
        Node::Prefix(_, Some(bounds), _) | Node::Infix(_, Some(bounds), ..) => {
            let ends = [Some(bounds.item.low), bounds.item.high].into_iter().flatten();
            ends.map(|end| Spanned { item: end.distance, span: bounds.span }).collect()
        }
        Node::Aggregate(aggregate) => {
            [vec![aggregate.window], aggregate.measure.lengths()].concat()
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
    fit_clock_to(formula, clock, None)
}

/// The same, with a trace that gives the units of its fields.
pub fn fit_clock_to(formula: &Formula, clock: Clock, trace: Option<&Trace>) -> Result<Clock> {
    let ticks = refinement(formula, clock, 1)?.checked_mul(clock.ticks_per_unit.into());
    let ticks_per_unit = ticks.and_then(|ticks| ticks.try_into().ok()).ok_or_else(too_fine)?;
    let clock = Clock { ticks_per_unit, ..clock };
    validate(formula, clock, trace).map(|()| clock)
}

pub(super) fn validate(formula: &Formula, clock: Clock, trace: Option<&Trace>) -> Result<()> {
    units::validate_conditions(formula, trace)?;
    formula.subformulas().try_for_each(|formula| match &formula.item {
        Node::Prefix(_, bounds, _) | Node::Infix(_, bounds, ..) => {
            clock.interval(bounds.as_deref()).map(drop)
        }
        Node::Aggregate(aggregate) => clock.in_ticks(aggregate, trace).map(drop),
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

    #[doc(hidden)]
    pub fn interval(self, bounds: Option<&Spanned<Bounds>>) -> Result<Interval> {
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

    /// The upper end of an interval as it was written, whether or not that is included.
    pub(crate) fn reach(self, bounds: Option<&Spanned<Bounds>>) -> Result<Option<Ticks>> {
        let reach = |bounds: &Spanned<Bounds>| {
            Some(self.whole_ticks(bounds.item.high?.distance, bounds.span))
        };
        bounds.and_then(reach).transpose()
    }

    /// `trace` gives the units of its fields.
    #[doc(hidden)]
    pub fn in_ticks<'a>(
        self,
        aggregate: &'a Aggregate,
        trace: Option<&Trace>,
    ) -> Result<InTicks<&'a Formula, &'a [Pair], &'a Valued>> {
        let length = |length: Spanned<Quantity>| self.whole_ticks(length.item, length.span);
        let mut window = length(aggregate.window)?;
        let measure = aggregate.measure.convert(length, &mut AsWritten)?;
        if let Measure::Arithmetic(_) = aggregate.measure {
            window = measure.lengths().into_iter().fold(window, Ticks::max);
        }
        if let Measure::Average(step, _) = aggregate.measure
            && length(step)? > window
        {
            return Err(step_too_long(aggregate.window.item, step));
        }
        Ok(InTicks {
            window,
            measure,
            relation: aggregate.relation,
            bound: self.bound(aggregate, trace)?,
        })
    }

    /// In ticks for a distance, and in the field's unit for a field.
    fn bound(self, aggregate: &Aggregate, trace: Option<&Trace>) -> Result<Signed> {
        let Spanned { item: bound @ Bound { value, suffix }, span } = aggregate.bound;
        let unit = if let Suffix::Unit(unit) = suffix { Some(unit) } else { None };
        let converted = match (aggregate.measure.field_with_unit(), unit) {
            _ if aggregate.measure.is_duration() => {
                let ticks = self.ticks_in(Quantity { value: value.size(), unit }).map(Signed::from);
                ticks.map(|ticks| if value.is_negative() { -ticks } else { ticks })
            }
            (Some(valued), Some(item)) => {
                units::in_unit_of(&valued.field.item, trace, (value, Spanned { item, span }))?
            }
            _ => bound.number(),
        };
        converted.ok_or_else(|| too_long(span))
    }
}

/// Leaves what a measure is taken over as it is.
struct AsWritten;

impl<'a> Conversion<'a, Formula, Vec<Pair>, Valued> for AsWritten {
    type Counted = &'a Formula;
    type Paired = &'a [Pair];
    type Valued = &'a Valued;
    type Error = Diagnostic;

    fn counted(&mut self, counted: &'a Formula) -> Result<&'a Formula> {
        Ok(counted)
    }

    fn paired(&mut self, pairs: &'a Vec<Pair>) -> Result<&'a [Pair]> {
        Ok(pairs)
    }

    fn valued(&mut self, valued: &'a Valued, _: Statistic) -> Result<&'a Valued> {
        Ok(valued)
    }
}

fn step_too_long(window: Quantity, Spanned { item: step, span }: Spanned<Quantity>) -> Diagnostic {
    let cause = format!("the step is longer than the window: {step} does not fit in {window}");
    Diagnostic::formula(span, cause).hint(format!(
        "A[K,h] averages over steps of length h within the last K; did you mean A[{step},{window}]?"
    ))
}
