//! Durations, intervals and relations in words.

use crate::number::{Ratio, Relation};
use crate::syntax::ast::Bounds;
use crate::time::Quantity;
use crate::wording;

pub(super) fn distance(bounds: Bounds, future: bool) -> String {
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

pub(super) fn duration(quantity: Quantity) -> String {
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
