//! What arithmetic on a field cannot use: a field that is not there, and values that are no numbers.

use std::collections::HashSet;

use super::data::{absent_field, bare, has_only_texts, nearest_field, no_number};
use crate::diagnostic::Diagnostic;
use crate::measure::{Measure, Statistic};
use crate::problem::matches::Matches;
use crate::problem::numbers::cells;
use crate::syntax::ast::{Argument, Condition, Formula, Node, Selector, Spanned, Valued};
use crate::syntax::written_field;
use crate::trace::{Number, Trace, excerpt};

/// A note for each measure or comparison that passes over values because they are no numbers.
pub fn left_out(formula: &Formula, trace: &Trace) -> Vec<Diagnostic> {
    let measures = formula.subformulas().filter(|formula| needs_numbers(formula));
    let measured = measures.flat_map(Formula::measured_fields).map(|valued| {
        (valued.to_string(), &valued.field.item, valued.selector().clone(), valued.field.span)
    });
    let compared = formula.patterns().flat_map(|(pattern, span)| {
        pattern.arguments.iter().filter_map(move |(field, argument)| {
            let Argument::Condition(condition @ Condition::Compared(..)) = argument else {
                return None;
            };
            let selector = Selector { alternatives: vec![Spanned { item: bare(pattern), span }] };
            Some((format!("{} {condition}", written_field(field)), field, selector, span))
        })
    });
    let mut seen = HashSet::new();
    let different = measured.chain(compared).filter(|(written, ..)| seen.insert(written.clone()));
    let notes = different.filter_map(|(written, field, selector, span)| {
        let Spellings { numbers, others, example } = Spellings::of(field, &selector, trace)?;
        let cause = format!(
            "`{written}` leaves out {others} of {} values for not being numbers, such as {example}",
            numbers + others
        );
        // With no number at all there is a warning, unless other events have numbers there.
        (numbers > 0 || !has_only_texts(field, trace)).then(|| Diagnostic::formula(span, cause))
    });
    notes.collect()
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
    fn of(field: &str, selector: &Selector, trace: &Trace) -> Option<Self> {
        let field = trace.field(field)?;
        let column = trace.column(field);
        let is_text = |number: &Number| matches!(number, Number::None);
        column.numbers().iter().find(|number| is_text(number))?;

        let matches = Matches::of_selector(selector, trace);
        let texts = || {
            cells(&matches, field, trace)
                .filter(|(.., code)| is_text(&column.numbers()[code.index()]))
        };
        let (_, occurrence, code) = texts().next()?;
        let example = format!(
            "\"{}\" in {}",
            excerpt(column.text(code)),
            trace.show_line(occurrence as usize)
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
    let Spellings { example, .. } = Spellings::of(field, valued.selector(), trace)
        .filter(|found| needs_numbers && found.numbers == 0)?;
    Some(no_number(field, &example, span))
}
