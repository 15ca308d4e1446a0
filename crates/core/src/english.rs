//! Says a formula in English. Brackets close every nested clause, so there is one reading.

use crate::number::{Ratio, Relation};
use crate::syntax::ast::{
    Aggregate, Bounds, Formula, Infix, Measure, Node, Pair, Pattern, Prefix, Quantified, Quantifier,
};
use crate::time::Quantity;
use crate::wording;

/// One sentence that says what the formula says.
pub fn english(formula: &Formula) -> String {
    let clause = clause(formula);
    let mut letters = clause.chars();
    let capital: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
    format!("{capital}{}.", letters.as_str())
}

fn clause(formula: &Formula) -> String {
    let all = |operands: &[Formula], word: &str| {
        operands.iter().map(nested).collect::<Vec<_>>().join(word)
    };
    match &formula.item {
        Node::Constant(value) => value.to_string(),
        Node::Event(pattern) => format!("{} occurs", event(pattern)),
        Node::Not(operand) => match &operand.item {
            Node::Event(pattern) => format!("{} does not occur", event(pattern)),
            _ => format!("it is not the case that {}", nested(operand)),
        },
        Node::And(operands) => all(operands, " and "),
        Node::Or(operands) => all(operands, " or "),
        Node::Implies(left, right) => format!("if {}, then {}", nested(left), trailing(right)),
        Node::Iff(left, right) => format!("{} exactly when {}", nested(left), nested(right)),
        Node::Prefix(operator, bounds, operand) => {
            prefix(*operator, bounds.as_ref().map(|b| b.item), operand)
        }
        Node::Infix(operator, bounds, left, right) => {
            infix(*operator, bounds.as_ref().map(|b| b.item), &nested(left), &nested(right))
        }
        Node::Aggregate(aggregate) => measured(aggregate),
        Node::Quantified(quantified) => quantified_clause(quantified),
    }
}

/// A clause that more words may follow.
fn nested(formula: &Formula) -> String {
    let simple = match &formula.item {
        Node::Not(operand) => matches!(operand.item, Node::Event(_)),
        node => matches!(node, Node::Constant(_) | Node::Event(_) | Node::Aggregate(_)),
    };
    if simple { clause(formula) } else { format!("[{}]", clause(formula)) }
}

/// A clause that ends its sentence or bracket, and needs no bracket unless it has two halves.
fn trailing(formula: &Formula) -> String {
    match formula.item {
        Node::And(_) | Node::Or(_) | Node::Iff(..) => nested(formula),
        _ => clause(formula),
    }
}

fn prefix(operator: Prefix, bounds: Option<Bounds>, operand: &Formula) -> String {
    let future = matches!(operator, Prefix::Next | Prefix::Eventually | Prefix::Always);
    let range = bounds.map(|bounds| distance(bounds, future));
    let operand = trailing(operand);
    let (how_many, unbounded) = match operator {
        Prefix::Next | Prefix::Previous => {
            let which = if future { "next" } else { "previous" };
            let range = range.map_or_else(String::new, |range| format!(" it is {range},"));
            return format!("there is a {which} event instant,{range} and there {operand}");
        }
        Prefix::Eventually => ("some", "from now on"),
        Prefix::Always => ("every", "from now on"),
        Prefix::Once => ("some", "up to now"),
        Prefix::Historically => ("every", "up to now"),
    };
    format!("at {how_many} event instant {}, {operand}", range.as_deref().unwrap_or(unbounded))
}

fn infix(operator: Infix, bounds: Option<Bounds>, left: &str, right: &str) -> String {
    let future = !matches!(operator, Infix::Since | Infix::Trigger);
    let instant = match (bounds, future) {
        (Some(bounds), _) => format!("other event instant {}", distance(bounds, future)),
        (None, true) => "later event instant".to_owned(),
        (None, false) => "earlier event instant".to_owned(),
    };
    match operator {
        Infix::Until | Infix::Since => {
            format!("at some {instant} {right}, and at every event instant in between {left}")
        }
        Infix::Release | Infix::Trigger => {
            format!("at every {instant} {right}, unless at some event instant in between {left}")
        }
        Infix::WeakUntil => {
            format!(
                "at every later event instant {left}, until the first, if any, at which {right}"
            )
        }
    }
}

fn distance(bounds: Bounds, future: bool) -> String {
    let way = if future { "later" } else { "earlier" };
    let from_now = bounds.low.distance.value == Ratio::ZERO && bounds.low.included;
    let low = format!(
        "{} {}",
        if bounds.low.included { "at least" } else { "more than" },
        duration(bounds.low.distance)
    );
    let Some(high) = bounds.high else { return format!("{low} {way}") };
    let high = format!(
        "{} {}",
        if high.included { "at most" } else { "less than" },
        duration(high.distance)
    );
    if from_now { format!("from now to {high} {way}") } else { format!("{low} and {high} {way}") }
}

fn duration(quantity: Quantity) -> String {
    let unit = quantity.unit.map_or("time unit", |unit| unit.word());
    wording::counted(quantity.value, unit)
}

/// "at most", "less than", …
pub(crate) fn relation_words(relation: Relation) -> &'static str {
    match relation {
        Relation::Less => "less than",
        Relation::AtMost => "at most",
        Relation::Equal => "exactly",
        Relation::Unequal => "other than",
        Relation::AtLeast => "at least",
        Relation::Greater => "more than",
    }
}

fn measured(aggregate: &Aggregate) -> String {
    let counted = |formula: &Formula| match &formula.item {
        Node::Event(pattern) => format!("{} events", event(pattern)),
        _ => format!("event instants at which [{}]", clause(formula)),
    };
    let mut bound = aggregate.bound.item.to_string();
    let what = match &aggregate.measure {
        Measure::Count(formula) => format!("the number of {}", counted(formula)),
        Measure::Average(step, formula) => {
            format!(
                "the average number of {} per whole step of {}",
                counted(formula),
                duration(step.item)
            )
        }
        Measure::Maximum(step, formula) => {
            format!(
                "the largest number of {} in one step of {}",
                counted(formula),
                duration(step.item)
            )
        }
        Measure::Distance(pairs) => {
            bound = duration(aggregate.bound.item);
            format!("the average time {}", pairs.iter().map(pair).collect::<Vec<_>>().join(" and "))
        }
    };
    format!(
        "{what} in the last {} is {} {bound}",
        duration(aggregate.window.item),
        relation_words(aggregate.relation)
    )
}

fn pair(pair: &Pair) -> String {
    let by = pair.by.as_ref().map_or_else(String::new, |by| format!(" with the same {}", by.item));
    format!("from {} to the next {}{by}", event(&pair.start.item), event(&pair.end.item))
}

fn event(pattern: &Pattern) -> String {
    format!("“{}”{}", pattern.name, pattern.written_arguments())
}

fn quantified_clause(quantified: &Quantified) -> String {
    let how_many = if quantified.quantifier == Quantifier::ForAll { "every" } else { "some" };
    let domain = quantified
        .written_domain()
        .map_or_else(|| "in the trace".to_owned(), |values| format!("among {{{values}}}"));
    format!("for {how_many} {} {domain}, {}", quantified.variable.item, trailing(&quantified.body))
}
