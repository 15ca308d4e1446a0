//! What a measure of a field cannot use: a field that is not there, and values that are no numbers.

use std::collections::HashSet;

use super::data::{absent_field, nearest_field, no_number};
use crate::diagnostic::Diagnostic;
use crate::measure::{Measure, Statistic};
use crate::problem::matches::Matches;
use crate::problem::numbers::cells;
use crate::syntax::ast::{Formula, Node, Valued};
use crate::syntax::written_field;
use crate::trace::{Number, Trace, excerpt};

/// A note for each measure that leaves out some values because they are no numbers.
pub fn left_out(formula: &Formula, trace: &Trace) -> Vec<Diagnostic> {
    let mut seen = HashSet::new();
    let measures = formula.subformulas().filter(|formula| needs_numbers(formula));
    let note = |valued: &Valued| {
        let Spellings { numbers, others, example } = Spellings::of(valued, trace)?;
        let cause = format!(
            "`{valued}` leaves out {others} of {} values as no numbers, such as {example}",
            numbers + others
        );
        (numbers > 0).then(|| Diagnostic::formula(valued.field.span, cause))
    };
    measures
        .flat_map(Formula::measured_fields)
        .filter(|valued| seen.insert(valued.to_string()))
        .filter_map(note)
        .collect()
}

pub(super) fn needs_numbers(formula: &Formula) -> bool {
    !matches!(&formula.item, Node::Aggregate(aggregate) if matches!(aggregate.measure, Measure::OfField(Statistic::Distinct, _)))
}

/// How many of a measure's values are numbers, and how many are not.
struct Spellings {
    numbers: usize,
    others: usize,
    example: String,
}

impl Spellings {
    /// `None` if all are numbers.
    fn of(valued: &Valued, trace: &Trace) -> Option<Self> {
        let field = trace.field(&valued.field.item)?;
        let column = trace.column(field);
        let is_text = |number: &Number| matches!(number, Number::None);
        column.numbers().iter().find(|number| is_text(number))?;

        let matches = Matches::of_selector(valued.selector(), trace);
        let texts = || {
            cells(&matches, field, trace)
                .filter(|(.., code)| is_text(&column.numbers()[code.index()]))
        };
        let (_, occurrence, code) = texts().next()?;
        let example = format!(
            "\"{}\" in line {}",
            excerpt(column.text(code)),
            trace.line(occurrence as usize)
        );
        let others = texts().count();
        Some(Self { numbers: cells(&matches, field, trace).count() - others, others, example })
    }
}

pub(super) fn unmeasurable(
    valued: &Valued,
    needs_numbers: bool,
    trace: &Trace,
) -> Option<Diagnostic> {
    let (field, span) = (&valued.field.item, valued.field.span);
    let absent =
        valued.selector().patterns().find_map(|pattern| absent_field(pattern, field, span, trace));
    if let Some(warning) = absent {
        return Some(match nearest_field(field, trace) {
            Some(nearest) => warning.rewriting(span, written_field(nearest)),
            None => warning,
        });
    }
    let Spellings { example, .. } =
        Spellings::of(valued, trace).filter(|found| needs_numbers && found.numbers == 0)?;
    Some(no_number(field, &example, span))
}
