//! Says a formula in English. A nested clause is indented, so there is one reading.

mod clause;
mod events;
mod measures;
mod quantities;

use clause::Clause;
use events::event;
pub(crate) use measures::statistic_words;
use quantities::distance;
pub(crate) use quantities::relation_words;

use crate::options::Until;
use crate::syntax::ast::{Bounds, Formula, Infix, Node, Prefix, Quantified, Quantifier};
use crate::wording::capitalised;

/// One sentence that says what the formula says, on as many lines as it needs.
pub fn english(formula: &Formula, until: Until) -> String {
    capitalised(&Speaker { until }.clause(formula).text()) + "."
}

struct Speaker {
    until: Until,
}

impl Speaker {
    fn clause(&self, formula: &Formula) -> Clause {
        match &formula.item {
            Node::Constant(value) => Clause::closed(value.to_string()),
            Node::Event(selector) => Clause::closed(format!("{} occurs", event(selector))),
            Node::Not(operand) => match &operand.item {
                Node::Event(selector) if selector.name().is_some() => {
                    Clause::closed(format!("{} does not occur", event(selector)))
                }
                _ => self.clause(operand).after("it is not the case that", " "),
            },
            Node::And(operands) => self.chain(operands, " and ", "all of these hold"),
            Node::Or(operands) => self.chain(operands, " or ", "at least one of these holds"),
            Node::Implies(left, right) => self.implication(left, right),
            Node::Iff(left, right) => {
                self.chain([&**left, right], " exactly when ", "both or neither of these hold")
            }
            Node::Prefix(operator, bounds, operand) => {
                prefix(*operator, bounds.as_ref().map(|own| own.item), self.clause(operand))
            }
            Node::Infix(operator, bounds, left, right) => self.infix(
                *operator,
                bounds.as_ref().map(|own| own.item),
                self.clause(left),
                self.clause(right),
            ),
            Node::Aggregate(aggregate) => {
                measures::aggregate(aggregate, |counted| self.clause(counted))
            }
            Node::Quantified(quantified) => {
                self.clause(&quantified.body).after(&binder(quantified), ", ")
            }
        }
    }

    fn chain<'a>(
        &self,
        operands: impl IntoIterator<Item = &'a Formula>,
        word: &str,
        heading: &str,
    ) -> Clause {
        let clauses: Vec<_> = operands.into_iter().map(|operand| self.clause(operand)).collect();
        match clauses.iter().map(Clause::inline).collect::<Option<Vec<_>>>() {
            Some(texts) => Clause::with_halves(texts.join(word)),
            None => Clause::list(heading, clauses),
        }
    }

    fn implication(&self, left: &Formula, right: &Formula) -> Clause {
        let (left, right) = (self.clause(left), self.clause(right));
        match left.inline() {
            Some(premise) => right.after(&format!("if {premise}, then"), " "),
            None => Clause::sections([("if".to_owned(), left), ("then".to_owned(), right)]),
        }
    }

    fn infix(
        &self,
        operator: Infix,
        bounds: Option<Bounds>,
        left: Clause,
        right: Clause,
    ) -> Clause {
        let future = !matches!(operator, Infix::Since | Infix::Trigger);
        let is_strict = self.until == Until::Strict;
        let instant = match (bounds, is_strict, future) {
            (Some(bounds), true, _) => format!("other event instant {}", distance(bounds, future)),
            (Some(bounds), false, _) => format!("event instant {}", distance(bounds, future)),
            (None, true, true) => "later event instant".to_owned(),
            (None, true, false) => "earlier event instant".to_owned(),
            (None, false, true) => "event instant from now on".to_owned(),
            (None, false, false) => "event instant up to now".to_owned(),
        };
        let between = if is_strict { "in between" } else { "in between, the present included" };
        let [first, second] = match operator {
            Infix::Until | Infix::Since => [
                (format!("at some {instant}"), right),
                (format!("and at every event instant {between}"), left),
            ],
            Infix::Release | Infix::Trigger => [
                (format!("at every {instant}"), right),
                (format!("unless at some event instant {between}"), left),
            ],
            Infix::WeakUntil => [
                (format!("at every {instant}"), left),
                ("until the first, if any, at which".to_owned(), right),
            ],
        };
        match (first.1.inline(), second.1.inline()) {
            (Some(one), Some(other)) => {
                Clause::with_halves(format!("{} {one}, {} {other}", first.0, second.0))
            }
            _ => Clause::sections([first, second]),
        }
    }
}

fn prefix(operator: Prefix, bounds: Option<Bounds>, operand: Clause) -> Clause {
    let future = matches!(operator, Prefix::Next | Prefix::Eventually | Prefix::Always);
    let range = bounds.map(|bounds| distance(bounds, future));
    let (how_many, unbounded) = match operator {
        Prefix::Next | Prefix::Previous => {
            let which = if future { "next" } else { "previous" };
            let range = range.map_or_else(String::new, |range| format!(" it is {range},"));
            return operand
                .after(&format!("there is a {which} event instant,{range} and there"), " ");
        }
        Prefix::Eventually => ("some", "from now on"),
        Prefix::Always => ("every", "from now on"),
        Prefix::Once => ("some", "up to now"),
        Prefix::Historically => ("every", "up to now"),
    };
    operand.after(
        &format!("at {how_many} event instant {}", range.as_deref().unwrap_or(unbounded)),
        ", ",
    )
}

fn binder(quantified: &Quantified) -> String {
    let how_many = if quantified.quantifier == Quantifier::ForAll { "every" } else { "some" };
    let domain = quantified
        .written_domain()
        .map_or_else(|| "in the trace".to_owned(), |values| format!("among {{{values}}}"));
    format!("for {how_many} {} {domain}", quantified.variable.item)
}
