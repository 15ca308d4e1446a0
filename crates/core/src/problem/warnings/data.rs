//! The fields and values that an event of a formula asks for, and the trace lacks.

use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::problem::matching::Matcher;
use crate::syntax::ast::{Argument, Condition, Literal, Pattern};
use crate::trace::{Number, Trace, excerpt};

pub(super) fn unknown_data(pattern: &Pattern, span: Span, trace: &Trace) -> Option<Diagnostic> {
    let lacking = |(field, argument): &(String, Argument)| match argument {
        Argument::Condition(Condition::Compared(..)) => {
            lacking_field(pattern, field, span, trace).or_else(|| only_texts(field, span, trace))
        }
        Argument::Value(_) | Argument::Variable(_) | Argument::Condition(_) => {
            lacking_field(pattern, field, span, trace)
        }
        // To ask whether a field is there is to expect that some events lack it.
        Argument::Present if trace.field(field).is_none() => {
            lacking_field(pattern, field, span, trace)
        }
        Argument::Present | Argument::Skipped => None,
    };
    pattern.arguments.iter().find_map(lacking).or_else(|| lacking_value(pattern, span, trace))
}

fn only_texts(field: &str, span: Span, trace: &Trace) -> Option<Diagnostic> {
    let example = trace.column(trace.field(field)?).texts().next()?;
    has_only_texts(field, trace)
        .then(|| no_number(field, &format!("\"{}\"", excerpt(example)), span))
}

pub(super) fn has_only_texts(field: &str, trace: &Trace) -> bool {
    let numbers = trace.field(field).map_or(&[][..], |field| trace.column(field).numbers());
    numbers.iter().all(|number| matches!(number, Number::None))
}

/// The event without its data.
pub(super) fn bare(pattern: &Pattern) -> Pattern {
    Pattern { name: pattern.name.clone(), arguments: Vec::new() }
}

fn lacking_value(pattern: &Pattern, span: Span, trace: &Trace) -> Option<Diagnostic> {
    let literals = || {
        pattern.arguments.iter().filter_map(|(field, argument)| match argument {
            Argument::Value(literal) => Some((field, literal)),
            Argument::Variable(_)
            | Argument::Present
            | Argument::Skipped
            | Argument::Condition(_) => None,
        })
    };
    // That nothing meets a condition such as `status >= 500` is an answer, and no mistake.
    let mut by_values = pattern.clone();
    by_values.arguments.retain(|(_, argument)| !matches!(argument, Argument::Condition(_)));
    if literals().next().is_none()
        || Matcher::new(trace, &by_values).occurrences(trace).next().is_some()
    {
        return None;
    }
    let other_spelling = |(name, literal): (&String, &Literal)| {
        let column = trace.column(trace.field(name)?);
        let number = Literal::bare(&literal.text).number().filter(|_| !literal.is_number())?;
        let spelling =
            column.spellings(&number).pop().filter(|_| column.find(&literal.text).is_none())?;
        let (text, found) = (&literal.text, column.text(spelling));
        Some(format!("{literal} is text, and the log has {found}: write {text} without quotes"))
    };
    let empty = |(name, literal): (&String, &Literal)| {
        let hint = || format!("an empty cell is no value: `{name} = _` asks whether there is one");
        literal.text.is_empty().then(hint)
    };
    let hint = literals().find_map(|own| other_spelling(own).or_else(|| empty(own)));
    let cause = format!("no `{}` in the trace has this data", bare(pattern));
    Some(
        Diagnostic::formula(span, cause)
            .hint(hint.unwrap_or("case and spaces matter in text".into())),
    )
}

/// How many occurrences have the event's name, and how many of those lack the field.
fn lacking(pattern: &Pattern, field: &str, trace: &Trace) -> (usize, usize) {
    let mut marks = Matcher::new(trace, &bare(pattern)).marks(trace);
    let total = marks.count();
    let Some(field) = trace.field(field) else { return (total, total) };
    marks.retain_having(field);
    (total, total - marks.count())
}

pub(super) fn lacking_field(
    pattern: &Pattern,
    field: &str,
    span: Span,
    trace: &Trace,
) -> Option<Diagnostic> {
    match lacking(pattern, field, trace) {
        (_, 0) => None,
        (total, lacking) if lacking == total => absent_field(pattern, field, span, trace),
        // Events of different kinds are expected to have different fields.
        _ if pattern.name.is_none() => None,
        (total, lacking) => {
            let cause = format!(
                "{lacking} of the {total} `{}` events have no field `{field}`",
                bare(pattern)
            );
            Some(Diagnostic::formula(span, cause).hint("those events do not count here"))
        }
    }
}

pub(super) fn absent_field(
    pattern: &Pattern,
    field: &str,
    span: Span,
    trace: &Trace,
) -> Option<Diagnostic> {
    let having =
        Pattern { arguments: vec![(field.to_owned(), Argument::Present)], ..bare(pattern) };
    let occurs =
        |pattern: &Pattern| Matcher::new(trace, pattern).occurrences(trace).next().is_some();
    if occurs(&having) || !occurs(&bare(pattern)) {
        return None;
    }
    let hint = match nearest_field(field, trace) {
        Some(nearest) => format!("the nearest field is `{nearest}`"),
        None => "`soloist inspect` lists the fields of a log".to_owned(),
    };
    Some(
        Diagnostic::formula(
            span,
            format!("no `{}` in the trace has the field `{field}`", bare(pattern)),
        )
        .hint(hint),
    )
}

pub(super) fn nearest_field<'a>(field: &str, trace: &'a Trace) -> Option<&'a str> {
    nearest(field, trace.field_names().filter(|&other| other != field))
}

pub(super) fn no_number(field: &str, example: &str, span: Span) -> Diagnostic {
    Diagnostic::formula(span, format!("no value of `{field}` is a number: it has {example}"))
        .hint("a number is spelled as in JSON, with no unit, comma or leading zero")
}
