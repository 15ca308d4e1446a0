//! Prints an aggregate as text that parses to the same aggregate.

use std::fmt::{self, Display, Formatter};

use super::ast::{Aggregate, Bound, Measure, Pair, Suffix, Term, Valued};
use super::print::written_field;
use crate::measure::{self, Rank, Statistic, Total};
use crate::number::Ratio;
use crate::signed::Signed;

impl Display for Bound {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}{}", self.value, self.suffix.symbol())
    }
}

impl Suffix {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Unit(unit) => unit.symbol(),
            Self::Percent => "%",
        }
    }
}

impl Display for Rank {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Least => f.write_str("min"),
            Self::Greatest => f.write_str("max"),
            Self::Percentile(n) => write!(f, "p{n}"),
        }
    }
}

impl Display for Statistic {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Sum => f.write_str("sum"),
            Self::Mean => f.write_str("avg"),
            Self::Distinct => f.write_str("distinct"),
            Self::Rank(rank) => rank.fmt(f),
        }
    }
}

impl Display for Valued {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{} of {}", written_field(&self.field.item), self.of)
    }
}

fn written_pairs(pairs: &[Pair]) -> String {
    match pairs {
        [only] => only.to_string(),
        _ => pairs.iter().map(|pair| format!("({pair})")).collect::<Vec<_>>().join(", "),
    }
}

/// Each term with the sign before it, and the factor to write if it needs one.
pub(crate) fn signed_terms<L, C, V>(
    terms: &[measure::Term<L, C, V>],
) -> impl Iterator<Item = (&'static str, Option<Ratio>, &measure::Term<L, C, V>)> {
    terms.iter().enumerate().map(move |(index, term)| {
        let sign = match (index, term.factor.is_negative()) {
            (_, true) => "-",
            (0, false) => "",
            (_, false) => "+",
        };
        let size = term.factor.size();
        (sign, (size != Ratio::whole(1) || matches!(term.total, Total::One)).then_some(size), term)
    })
}

/// A term without its factor. `None` for a constant.
pub(crate) fn written_total(term: &Term) -> Option<String> {
    match &term.total {
        Total::One => None,
        Total::Count(window, counted) => Some(format!("C[{}]({counted})", window.item)),
        Total::Sum(window, valued) => Some(format!("sum[{}]({valued})", window.item)),
    }
}

/// `total` words a term without its factor. A sum of several is in parentheses if it `is_divided`.
pub(crate) fn written_sum<L, C, V>(
    terms: &[measure::Term<L, C, V>],
    is_divided: bool,
    mut total: impl FnMut(&measure::Term<L, C, V>) -> Option<String>,
) -> String {
    let mut text = String::new();
    for (sign, factor, term) in signed_terms(terms) {
        let parts: Vec<_> =
            factor.map(|factor| factor.to_string()).into_iter().chain(total(term)).collect();
        text += &if text.is_empty() { sign.to_owned() } else { format!(" {sign} ") };
        text += &parts.join(" * ");
    }
    let is_plain =
        matches!(terms, [only] if only.factor == Signed::ONE || matches!(only.total, Total::One));
    if is_divided && !is_plain { format!("({text})") } else { text }
}

impl Display for Aggregate {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (window, mut other_side) = (self.window.item, self.bound.item.to_string());
        match &self.measure {
            Measure::Count(counted) => write!(f, "C[{window}]({counted})"),
            Measure::Average(step, counted) => write!(f, "A[{window},{}]({counted})", step.item),
            Measure::Maximum(step, counted) => write!(f, "M[{window},{}]({counted})", step.item),
            Measure::Distance(pairs) => write!(f, "D[{window}]({})", written_pairs(pairs)),
            Measure::OfDistances(rank, pairs) => {
                write!(f, "{rank}[{window}]({})", written_pairs(pairs))
            }
            Measure::OfField(statistic, valued) => write!(f, "{statistic}[{window}]({valued})"),
            Measure::Arithmetic(arithmetic) => {
                let is_ratio = !arithmetic.divisor.is_empty();
                let sum = |terms| written_sum(terms, is_ratio, written_total);
                if !arithmetic.right.is_empty() {
                    other_side = sum(&arithmetic.right);
                }
                f.write_str(&sum(&arithmetic.left))?;
                if is_ratio { write!(f, " / {}", sum(&arithmetic.divisor)) } else { Ok(()) }
            }
        }?;
        write!(f, " {} {other_side}", self.relation.ascii())
    }
}
