//! Durations that are compared with a field, and those that make no sense where times are places.

use super::scale::durations;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::number::Ratio;
use crate::signed::Signed;
use crate::syntax::ast::{Argument, Condition, Formula, Node, Spanned, Suffix};
use crate::time::Unit;
use crate::trace::Trace;

/// The unit of a field's numbers, if it is known.
pub fn unit_of(field: &str, trace: Option<&Trace>) -> Option<Unit> {
    match trace.and_then(|trace| Some((trace, trace.field(field)?))) {
        Some((trace, field)) => trace.unit_of(field),
        None => Unit::of_field(field),
    }
}

/// `value`, which is in the unit `written`, in the unit of the field. `None` past 128 bits.
pub(super) fn in_unit_of(
    field: &str,
    trace: Option<&Trace>,
    (value, written): (Signed, Spanned<Unit>),
) -> Result<Option<Signed>> {
    let own = unit_of(field, trace).ok_or_else(|| no_unit(field, written.span))?;
    Ok(value.checked_mul(
        Ratio::new(written.item.nanoseconds().into(), own.nanoseconds().into()).into(),
    ))
}

pub(super) fn validate_conditions(formula: &Formula, trace: Option<&Trace>) -> Result<()> {
    for (field, argument) in formula.patterns().flat_map(|(pattern, _)| &pattern.arguments) {
        if let Argument::Condition(Condition::Compared(_, limit)) = argument
            && limit.item.unit.is_some()
            && unit_of(field, trace).is_none()
        {
            return Err(no_unit(field, limit.span));
        }
    }
    Ok(())
}

fn no_unit(field: &str, span: Span) -> Diagnostic {
    Diagnostic::formula(span, format!("the unit of `{field}` is not known, so it cannot be compared with a duration"))
        .hint(format!("write a plain number in the field's own unit; a name such as `{field}_ms` would give it one"))
}

/// Where each record's time is its place, `5m` would be 300 records.
pub(super) fn refuse_durations(formula: &Formula) -> Result<()> {
    for formula in formula.subformulas() {
        let mut with_unit = durations(formula)
            .into_iter()
            .find(|length| length.item.unit.is_some())
            .map(|length| length.span);
        if let Node::Aggregate(aggregate) = &formula.item
            && aggregate.measure.is_duration()
            && matches!(aggregate.bound.item.suffix, Suffix::Unit(_))
        {
            with_unit.get_or_insert(aggregate.bound.span);
        }
        if let Some(span) = with_unit {
            return Err(Diagnostic::formula(
                span,
                "by position, time counts records and has no unit",
            )
            .hint("write a number of records, or check by time"));
        }
    }
    Ok(())
}
