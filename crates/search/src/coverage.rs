//! Says which traces an answer of "none" or "unknown" is about.

use soloist_core::wording::counted;

use crate::goal::Scales;
use crate::hunt::{Certainty, Hunt, Searched};
use crate::proof::MOST_COUNTED;

/// More values than this are counted, and not listed.
const LISTED_VALUES: usize = 6;

impl Hunt {
    /// "trace within times 0..100", or "trace, of any length".
    pub fn traces(&self, certainty: Certainty) -> String {
        let noun = if self.space.prefix.is_some() { "continuation" } else { "trace" };
        match certainty {
            Certainty::ProvedForAnyLength => format!("{noun}, of any length"),
            _ => format!("{noun} within {}", self.space),
        }
    }

    /// " (where …)" with each kind of trace that `check` accepts and that was not looked at.
    pub fn provisos(&self, certainty: Certainty) -> String {
        let (clock, fields) = (self.space.clock, &self.goal.fields);
        let is_any_length = certainty == Certainty::ProvedForAnyLength;
        let mut provisos = Vec::new();
        let has_lengths = !Scales::of(&self.goal).lengths.is_empty();
        if clock.ticks_per_unit == 1 && (has_lengths || !is_any_length) {
            provisos.push(format!("times are whole {}s", clock.unit.word()));
        } else if is_any_length && has_lengths {
            provisos.push(format!("times are in steps of {}", clock.in_units(1)));
        }
        if !self.space.has_repeats {
            provisos.push("no event occurs twice in an instant".to_owned());
        }
        provisos.extend(fields.limited.iter().map(|(field, values)| limited(field, values)));
        match certainty {
            Certainty::SearchedWithinBound => provisos.extend(self.limits_on_numbers()),
            Certainty::ProvedWithinLimits => {
                provisos.push(format!("there are at most {MOST_COUNTED} events"))
            }
            Certainty::ProvedForAnyLength | Certainty::ProvedWithinBound => {}
        }
        if self.counts_records_of_several_names() {
            provisos.push("no record has two names".to_owned());
        }
        if !fields.is_empty() {
            provisos.push("no field holds a list".to_owned());
        }
        match &provisos[..] {
            [] => String::new(),
            [only] => format!(" (where {only})"),
            [others @ .., last] => format!(" (where {}, and {last})", others.join(", ")),
        }
    }

    fn limits_on_numbers(&self) -> Vec<String> {
        let mut limits = Vec::new();
        if let Some(most) = self.limits.repeats.filter(|_| self.limits_repeats()) {
            limits.push(format!("an instant has each event at most {most} times"));
        }
        if !self.goal.alphabet.totals.is_empty() {
            let decimals = counted(self.goal.fields.scale.ilog10(), "decimal");
            let size = self.limits.largest_value.map(|most| format!(" and lie within ±{most}"));
            limits
                .push(format!("summed values have at most {decimals}{}", size.unwrap_or_default()));
        }
        limits
    }

    /// A record with two names counts once for `*` or `{…}`, and two records count twice.
    fn counts_records_of_several_names(&self) -> bool {
        let has_several = self.formula.selectors().any(|selector| selector.name().is_none());
        has_several && self.goal.counted_letters().contains(&true)
    }

    pub fn unknown(&self, searched: &Searched) -> String {
        let mut parts = Vec::from_iter(searched.why_stopped.clone());
        if searched.instants > 0 {
            let verb = if self.space.prefix.is_some() { "adds" } else { "has" };
            let longer =
                match (searched.instants as i128 >= self.space.open_ticks(), searched.trains) {
                    (true, _) => String::new(),
                    (false, 0) => {
                        format!(" that {verb} up to {}", counted(searched.instants, "instant"))
                    }
                    (false, trains) => format!(
                        " that {verb} up to {}, and {} of longer ones",
                        counted(searched.instants, "instant"),
                        counted(trains, "regular shape")
                    ),
                };
            let certainty = Certainty::SearchedWithinBound;
            let (traces, provisos) = (self.traces(certainty), self.provisos(certainty));
            parts
                .push(format!("the search tried every {traces}{longer}{provisos}, and found none"));
            parts.push("that is no proof, as some other may do".to_owned());
        }
        if parts.is_empty() {
            return "the question is too large to search, and no proof was found".to_owned();
        }
        parts.join("; ")
    }
}

fn limited(field: &str, values: &[String]) -> String {
    let count = counted(values.len(), "value");
    if values.len() > LISTED_VALUES {
        return format!("`{field}` takes only {count}");
    }
    let quoted: Vec<_> = values.iter().map(|value| format!("`{}`", value.escape_debug())).collect();
    format!("`{field}` takes only the {count} {}", quoted.join(" "))
}
