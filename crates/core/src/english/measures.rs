//! Aggregates in words.

use super::clause::Clause;
use super::events::{event, events};
use super::quantities::{duration, relation_words};
use crate::measure::{Rank, Statistic, Total};
use crate::number::Ratio;
use crate::syntax::ast::{Aggregate, Formula, Measure, Node, Pair, Suffix, Term, Valued};
use crate::syntax::{signed_terms, written_field};
use crate::time::Quantity;
use crate::wording::counted;

/// `clause` words a counted formula.
pub(super) fn aggregate(aggregate: &Aggregate, clause: impl Fn(&Formula) -> Clause) -> Clause {
    let mut wording = Wording { counted: Vec::new() };
    let within = |what: String| format!("{what} in the last {}", duration(aggregate.window.item));
    let bound = aggregate.bound.item;
    let mut other_side = match bound.suffix {
        Suffix::Unit(unit) => counted(bound.value, unit.word()),
        Suffix::None if aggregate.measure.is_duration() => counted(bound.value, "time unit"),
        Suffix::None | Suffix::Percent => bound.to_string(),
    };
    let what = match &aggregate.measure {
        Measure::Count(formula) => within(format!("the number of {}", wording.counted(formula))),
        Measure::Average(step, formula) => within(format!(
            "the average number of {} per whole step of {}",
            wording.counted(formula),
            duration(step.item)
        )),
        Measure::Maximum(step, formula) => within(format!(
            "the largest number of {} in one step of {}",
            wording.counted(formula),
            duration(step.item)
        )),
        Measure::Distance(all) => within(format!("the average time {}", pairs(all))),
        Measure::OfDistances(rank, all) => {
            within(format!("{} of the times {}", rank_words(*rank), pairs(all)))
        }
        Measure::OfField(statistic, valued) => within(of_field(*statistic, valued)),
        Measure::Arithmetic(arithmetic) => {
            let mut left = wording.sum(&arithmetic.left);
            if !arithmetic.divisor.is_empty() {
                let all = if arithmetic.left.len() > 1 { "all " } else { "" };
                let total = if arithmetic.divisor.len() > 1 { "the total of " } else { "" };
                left =
                    format!("{left}, {all}divided by {total}{},", wording.sum(&arithmetic.divisor));
            }
            if !arithmetic.right.is_empty() {
                other_side = wording.sum(&arithmetic.right);
            }
            left
        }
    };
    let comparison =
        Clause::closed(format!("{what} is {} {other_side}", relation_words(aggregate.relation)));
    let definitions = wording.counted.iter().enumerate().map(|(index, formula)| {
        (format!("where an instant is of kind {} if", index + 1), clause(formula))
    });
    if wording.counted.is_empty() {
        comparison
    } else {
        comparison.followed_by(Clause::sections(definitions))
    }
}

struct Wording<'a> {
    /// The formulas whose instants are counted. Each is said on lines of its own.
    counted: Vec<&'a Formula>,
}

impl<'a> Wording<'a> {
    fn counted(&mut self, formula: &'a Formula) -> String {
        if let Node::Event(selector) = &formula.item {
            return events(selector);
        }
        self.counted.push(formula);
        format!("event instants of kind {}", self.counted.len())
    }

    fn sum(&mut self, terms: &'a [Term]) -> String {
        let mut words = Vec::new();
        for (sign, factor, term) in signed_terms(terms) {
            let within =
                |what: String, window: Quantity| format!("{what} in the last {}", duration(window));
            let total = match &term.total {
                Total::One => None,
                Total::Count(window, formula) => {
                    Some(within(format!("the number of {}", self.counted(formula)), window.item))
                }
                Total::Sum(window, valued) => {
                    Some(within(of_field(Statistic::Sum, valued), window.item))
                }
            };
            words.extend(
                [("+", "plus"), ("-", "minus")]
                    .iter()
                    .find(|word| word.0 == sign)
                    .map(|word| word.1.to_owned()),
            );
            let factors: Vec<_> =
                factor.map(|factor| factor.to_string()).into_iter().chain(total).collect();
            words.push(factors.join(" times "));
        }
        words.join(" ")
    }
}

fn of_field(statistic: Statistic, valued: &Valued) -> String {
    let field = written_field(&valued.field.item);
    format!("{} of {field} over {}", statistic_words(statistic), events(valued.selector()))
}

/// "the sum", "the 95th percentile", …
pub(crate) fn statistic_words(statistic: Statistic) -> String {
    match statistic {
        Statistic::Sum => "the sum".to_owned(),
        Statistic::Mean => "the mean".to_owned(),
        Statistic::Distinct => "the number of different values".to_owned(),
        Statistic::Rank(rank) => rank_words(rank),
    }
}

fn rank_words(rank: Rank) -> String {
    match rank {
        Rank::Least => "the least".to_owned(),
        Rank::Greatest => "the greatest".to_owned(),
        Rank::Percentile(n) if n == Ratio::whole(50) => "the median".to_owned(),
        Rank::Percentile(n) => {
            let ending = match (n.denominator(), n.numerator() / 10, n.numerator() % 10) {
                (1, 0 | 2.., 1) => "st",
                (1, 0 | 2.., 2) => "nd",
                (1, 0 | 2.., 3) => "rd",
                _ => "th",
            };
            format!("the {n}{ending} percentile")
        }
    }
}

fn pairs(pairs: &[Pair]) -> String {
    let pair = |pair: &Pair| {
        let by =
            pair.by.as_ref().map_or_else(String::new, |by| format!(" with the same {}", by.item));
        format!("from {} to the next {}{by}", event(&pair.start.item), event(&pair.end.item))
    };
    pairs.iter().map(pair).collect::<Vec<_>>().join(" and ")
}
