//! Notices a property that no open log can violate.

use soloist_core::syntax::ast::{Infix, Node, Prefix};
use soloist_core::syntax::vocabulary::Keyword;
use soloist_core::{Diagnostic, Formula, Open, Semantics};

pub(super) fn warning(formula: &Formula, semantics: Semantics) -> Option<Diagnostic> {
    let open = semantics.open;
    if can_be(formula, false, open) || !can_be(formula, false, Open::None) {
        return None;
    }
    // The narrowest change that lets it be violated.
    let way_out = [Open::End, Open::Start, Open::None].into_iter().find(|&other| {
        (open == Open::Both || other == Open::None) && can_be(formula, false, other)
    })?;
    let is_to_blame = |part: &&Formula| {
        Search::of(part)
            .is_some_and(|search| search.is_endless(open) && !search.is_endless(way_out))
    };
    let culprit = formula.subformulas().filter(is_to_blame).last()?;
    let search = Search::of(culprit)?;
    let (side, edge) = if search.looks_ahead { ("end", "after") } else { ("start", "before") };
    let cause = format!(
        "with an open {side} this property can never be violated: what `{culprit}` looks for may come {edge} the log"
    );
    let flag = if way_out == Open::None {
        "leave out --open".to_owned()
    } else {
        format!("give --open={way_out}")
    };
    let hint = format!(
        "give it a limit, as in {}[0,1h]; or, if the log is whole at its {side}, {flag}",
        search.keyword.spelling()
    );
    Some(Diagnostic::formula(culprit.span, cause).hint(hint).setting("open", way_out))
}

/// A temporal operator, as the search for a witness.
struct Search<'a> {
    keyword: Keyword,
    looks_ahead: bool,
    is_bounded: bool,
    /// The verdict that a witness gives it.
    wanted: bool,
    target: &'a Formula,
    /// Whether an instant can end the search before it leaves the log.
    has_obstacles: bool,
}

impl<'a> Search<'a> {
    fn of(formula: &'a Formula) -> Option<Self> {
        let (keyword, bounds, target) = match &formula.item {
            Node::Prefix(operator, bounds, operand) => {
                (Keyword::Prefix(*operator), bounds, operand)
            }
            Node::Infix(operator, bounds, _, right) => (Keyword::Infix(*operator), bounds, right),
            _ => return None,
        };
        let (looks_ahead, wanted, has_obstacles) = match keyword {
            Keyword::Prefix(Prefix::Eventually) => (true, true, false),
            Keyword::Prefix(Prefix::Always) => (true, false, false),
            Keyword::Prefix(Prefix::Once) => (false, true, false),
            Keyword::Prefix(Prefix::Historically) => (false, false, false),
            Keyword::Prefix(Prefix::Next) | Keyword::Infix(Infix::Until) => (true, true, true),
            Keyword::Prefix(Prefix::Previous) | Keyword::Infix(Infix::Since) => (false, true, true),
            Keyword::Infix(Infix::Trigger) => (false, false, true),
            _ => (true, false, true),
        };
        let is_bounded = bounds.as_ref().is_some_and(|bounds| bounds.item.high.is_some());
        Some(Self { keyword, looks_ahead, is_bounded, wanted, target, has_obstacles })
    }

    /// Whether there is always room for a witness beyond the log.
    fn is_endless(&self, open: Open) -> bool {
        !self.is_bounded
            && !self.has_obstacles
            && if self.looks_ahead { open.at_end() } else { open.at_start() }
    }
}

/// Whether some log may decide it as `verdict`. In doubt the answer is yes.
fn can_be(formula: &Formula, verdict: bool, open: Open) -> bool {
    let is = |operand: &Formula| can_be(operand, verdict, open);
    match &formula.item {
        Node::Constant(value) => *value == verdict,
        Node::Not(operand) => can_be(operand, !verdict, open),
        Node::And(operands) | Node::Or(operands)
            if matches!(formula.item, Node::And(_)) == verdict =>
        {
            operands.iter().all(is)
        }
        Node::And(operands) | Node::Or(operands) => operands.iter().any(is),
        Node::Implies(condition, conclusion) if verdict => {
            can_be(condition, false, open) || is(conclusion)
        }
        Node::Implies(condition, conclusion) => can_be(condition, true, open) && is(conclusion),
        // Only on a whole log can the lack of any value decide a quantifier.
        Node::Quantified(quantified) => is(&quantified.body) || open == Open::None,
        _ => match Search::of(formula) {
            Some(search) if search.wanted == verdict => is(search.target),
            Some(search) => !search.is_endless(open),
            None => true,
        },
    }
}
