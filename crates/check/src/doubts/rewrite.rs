//! Makes a second reading of parts of a formula that are written another way.

use soloist_core::syntax::{parse, with_fix};
use soloist_core::{Diagnostic, Fix, Formula, Semantics, Span};

use super::reading::Reading;

/// A part of a formula, and what to write in its place.
pub(super) struct Rewrite {
    pub span: Span,
    pub replacement: String,
    /// What the part says as it stands.
    pub cause: String,
}

/// `None` without any rewrite.
pub(super) fn reading(
    formula: &Formula,
    rewrites: &[Rewrite],
    semantics: Semantics,
) -> Option<Reading> {
    let first = rewrites.first()?;
    let warning = Diagnostic::formula(first.span, &first.cause)
        .hint(format!("if you mean that, write {}", first.replacement))
        .rewriting_all(rewrites.iter().map(|own| (own.span, own.replacement.clone())));
    Some(Reading {
        formula: with_rewrites(formula, rewrites)?,
        semantics,
        warning,
        how: format!("with `{}` in its place", first.replacement),
    })
}

/// The formula's own text is not at hand, so the same parts are replaced in its printed form.
fn with_rewrites(formula: &Formula, rewrites: &[Rewrite]) -> Option<Formula> {
    let printed = formula.to_string();
    let reread = parse(&printed).ok()?;
    let edit = |rewrite: &Rewrite| {
        let (_, part) = formula
            .subformulas()
            .zip(reread.subformulas())
            .find(|(own, _)| own.span == rewrite.span)?;
        Some((part.span, rewrite.replacement.clone()))
    };
    parse(&with_fix(&printed, &Fix::Rewrite(rewrites.iter().map(edit).collect::<Option<_>>()?)))
        .ok()
}

/// The outermost parts for which `rewrite` has an answer, in order.
pub(super) fn outermost(
    formula: &Formula,
    rewrite: &impl Fn(&Formula) -> Option<Rewrite>,
) -> Vec<Rewrite> {
    match rewrite(formula) {
        Some(found) => vec![found],
        None => {
            formula.operands().into_iter().flat_map(|operand| outermost(operand, rewrite)).collect()
        }
    }
}
