//! Where the `?` stands, and which way a value there makes the property easier to meet.

use soloist_core::diagnostic::Result;
use soloist_core::measure::{Measure, Statistic};
use soloist_core::number::Relation;
use soloist_core::syntax::ast::{Aggregate, Bounds, Infix, Node, Prefix, Suffix};
use soloist_core::{Diagnostic, Formula, Span};

pub(super) struct Hole {
    pub kind: Kind,
    /// Whether a greater value is the looser one.
    pub loosens_upwards: bool,
}

pub(super) enum Kind {
    Bound {
        is_whole: bool,
        is_strict: bool,
    },
    /// The interval, with a stand-in for its upper end.
    UpperEnd(Bounds),
}

/// `stand_in` is the span of the number that was put in place of the `?`.
pub(super) fn find(formula: &Formula, stand_in: Span, is_wanted: bool) -> Result<Hole> {
    let holds_it = |span: Span| span.start <= stand_in.start && stand_in.end <= span.end;
    let no_direction = |what: &str| {
        Diagnostic::formula(formula.span, format!("{what} has no tightest value for the `?`"))
            .hint("fit one direction at a time, with <, <=, >= or >")
    };
    let operands = formula.operands();
    let inner = operands.iter().position(|operand| holds_it(operand.span));
    let (kind, rises_with_it) = match (&formula.item, inner) {
        (Node::Iff(..), _) => return Err(no_direction("an equivalence")),
        (Node::Aggregate(aggregate), _)
            if matches!(aggregate.relation, Relation::Equal | Relation::Unequal) =>
        {
            return Err(no_direction(&format!("`{}`", aggregate.relation.ascii())));
        }
        (Node::Aggregate(aggregate), Some(_))
            if matches!(aggregate.measure, Measure::Arithmetic(_)) =>
        {
            return Err(no_direction("a formula that is counted in arithmetic"));
        }
        (node, Some(index)) => {
            let flips = match node {
                Node::Not(_) => true,
                Node::Implies(..) => index == 0,
                Node::Aggregate(aggregate) => is_upper_limit(aggregate),
                _ => false,
            };
            return find(operands[index], stand_in, is_wanted != flips);
        }
        // A sign or a factor would make the bound another number than the one that is printed.
        (Node::Aggregate(aggregate), None) if is_just(aggregate, stand_in) => {
            let is_count = matches!(
                aggregate.measure,
                Measure::Count(_) | Measure::Maximum(..) | Measure::OfField(Statistic::Distinct, _)
            );
            let is_strict =
                matches!(aggregate.relation, Relation::Less | Relation::Greater) == is_wanted;
            (
                Kind::Bound {
                    is_whole: is_count && aggregate.bound.item.suffix == Suffix::None,
                    is_strict,
                },
                is_upper_limit(aggregate),
            )
        }
        (Node::Prefix(_, Some(bounds), _) | Node::Infix(_, Some(bounds), ..), None)
            if holds_it(bounds.span) && is_upper_end(&bounds.item) =>
        {
            let is_demand = matches!(
                formula.item,
                Node::Prefix(Prefix::Always | Prefix::Historically, ..)
                    | Node::Infix(Infix::Release | Infix::Trigger, ..)
            );
            (Kind::UpperEnd(bounds.item), !is_demand)
        }
        _ => return Err(misplaced(stand_in)),
    };
    Ok(Hole { kind, loosens_upwards: rises_with_it == is_wanted })
}

/// A number that no one writes, and longer than any lower end of an interval.
pub(super) const STAND_IN: &str = "9876543210123";

pub(super) fn misplaced(span: Span) -> Diagnostic {
    Diagnostic::formula(
        span,
        "a `?` can stand only for a measure's bound, or for the upper end of an interval",
    )
    .hint("write C[1m](request) <= ? or F[0,?] shipped")
}

fn is_upper_limit(aggregate: &Aggregate) -> bool {
    matches!(aggregate.relation, Relation::Less | Relation::AtMost)
}

fn is_just(aggregate: &Aggregate, stand_in: Span) -> bool {
    aggregate.bound.span.start == stand_in.start
        && aggregate.bound.item.value.to_string() == STAND_IN
}

fn is_upper_end(bounds: &Bounds) -> bool {
    bounds.high.is_some_and(|high| high.distance.value.to_string() == STAND_IN)
}
