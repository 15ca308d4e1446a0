//! Warns of names in a formula that the trace never has, as they make it hold or fail vacuously.

use std::collections::HashSet;

use super::matching::Matcher;
use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::syntax::ast::{Argument, Formula, Literal, Pattern};
use crate::syntax::written_name;
use crate::trace::Trace;

/// More would bury the result, and each costs a search among the trace's names.
const MAX_WARNINGS: usize = 20;

/// A warning for each event, field and value of the formula that the trace lacks.
pub fn unknown_names(formula: &Formula, trace: &Trace) -> Vec<Diagnostic> {
    let mut seen = HashSet::new();
    let patterns = formula.patterns().filter(|(pattern, _)| seen.insert(pattern.to_string()));
    let unmatched = patterns.filter_map(|(pattern, span)| unmatched(pattern, span, trace));
    let ids = formula.subformulas().flat_map(Formula::pairs).flat_map(|pair| {
        let by = pair.by.iter().flat_map(move |by| [(&pair.start.item, by), (&pair.end.item, by)]);
        by.filter_map(|(pattern, by)| lacking_field(pattern, &by.item, by.span, trace))
    });
    unmatched.chain(ids).take(MAX_WARNINGS).collect()
}

fn unmatched(pattern: &Pattern, span: Span, trace: &Trace) -> Option<Diagnostic> {
    let name = written_name(&pattern.name);
    if !trace.event(&pattern.name).is_some_and(|event| trace.events().contains(&event)) {
        let warning = Diagnostic::formula(span, format!("the trace never has the event `{name}`"));
        let names = trace.name_counts().into_iter().map(|(name, _)| name);
        return Some(match nearest(&pattern.name, names) {
            Some(nearest) => {
                warning.hint(format!("the nearest name is `{}`", written_name(nearest)))
            }
            None => warning,
        });
    }
    let lacking = |(field, argument): &(String, Argument)| match argument {
        Argument::Value(_) | Argument::Variable(_) => lacking_field(pattern, field, span, trace),
        // To ask whether a field is there is to expect that some events lack it.
        Argument::Present if trace.field(field).is_none() => {
            lacking_field(pattern, field, span, trace)
        }
        Argument::Present | Argument::Skipped => None,
    };
    pattern.arguments.iter().find_map(lacking).or_else(|| lacking_value(pattern, span, trace))
}

fn lacking_value(pattern: &Pattern, span: Span, trace: &Trace) -> Option<Diagnostic> {
    let literals = || {
        pattern.arguments.iter().filter_map(|(field, argument)| match argument {
            Argument::Value(literal) => Some((field, literal)),
            Argument::Variable(_) | Argument::Present | Argument::Skipped => None,
        })
    };
    if literals().next().is_none()
        || Matcher::new(trace, pattern).occurrences(trace).next().is_some()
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
    let cause = format!("no `{}` in the trace has this data", written_name(&pattern.name));
    Some(
        Diagnostic::formula(span, cause)
            .hint(hint.unwrap_or("case and spaces matter in text".into())),
    )
}

fn lacking_field(pattern: &Pattern, field: &str, span: Span, trace: &Trace) -> Option<Diagnostic> {
    let (event, id) = (trace.event(&pattern.name)?, trace.field(field));
    let (mut total, mut lacking) = (0, 0);
    for (occurrence, _) in trace.events().iter().enumerate().filter(|&(_, &other)| other == event) {
        total += 1;
        lacking += usize::from(id.is_none_or(|id| trace.codes(occurrence, id).is_empty()));
    }
    let name = written_name(&pattern.name);
    let warning = |cause: String| Diagnostic::formula(span, cause);
    if lacking == 0 {
        None
    } else if lacking < total {
        let cause = format!("{lacking} of the {total} `{name}` events have no field `{field}`");
        Some(warning(cause).hint("those events do not count here"))
    } else {
        let others = trace.field_names().filter(|&other| other != field);
        let hint = match nearest(field, others) {
            Some(nearest) => format!("the nearest field is `{nearest}`"),
            None => "`soloist inspect` lists the fields of a log".to_owned(),
        };
        Some(warning(format!("no `{name}` in the trace has the field `{field}`")).hint(hint))
    }
}
