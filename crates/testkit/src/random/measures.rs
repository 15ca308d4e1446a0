//! Makes the conditions and measures that the paper does not have.

use super::generator::{FIELDS, Features, Generator, LITERALS};

const RELATIONS: [&str; 6] = ["<", "<=", "=", "!=", ">=", ">"];
const BOUNDS: [&str; 9] = ["0", "1", "1", "2", "2.5", "-1", "1.5", "0.5", "3"];
const RANKS: [&str; 6] = ["min", "max", "median", "p95", "p33.4", "p100"];

impl Generator {
    pub(super) fn condition(&mut self, field: &str) -> Option<String> {
        if self.features < Features::Counters {
            return None;
        }
        let choices = &mut self.choices;
        let condition = match choices.number(0..20) {
            15 | 16 => {
                format!("{} {}", choices.pick(&["<", "<=", ">=", ">"]), choices.pick(&BOUNDS))
            }
            17 => format!("!= {}", choices.pick(&LITERALS)),
            18 => format!("in {{{}, {}}}", choices.pick(&LITERALS), choices.pick(&LITERALS)),
            19 => format!(
                "{} \"{}\"",
                choices.pick(&["~", "!~"]),
                choices.pick(&["^1", "0$", "a|5", "\\."])
            ),
            _ => return None,
        };
        Some(format!("{field} {condition}"))
    }

    pub(super) fn beyond_the_paper(&mut self, depth: usize) -> String {
        let (relation, bound) = (self.choices.pick(&RELATIONS), self.choices.pick(&BOUNDS));
        let kinds = if self.features == Features::Everything { 9 } else { 7 };
        let (window, rank) = (self.choices.number(1..10), self.choices.pick(&RANKS));
        let measure = match self.choices.number(0..kinds) {
            0 => self.of_field("sum"),
            1 => self.of_field("avg"),
            2 | 3 => self.of_field(rank),
            4 => format!("({}) / ({})", self.sum(depth), self.sum(depth)),
            5 => self.sum(depth),
            6 => return format!("{} {relation} {}", self.sum(depth), self.sum(0)),
            7 => self.of_field("distinct"),
            _ => format!("{rank}[{window}]({})", self.pair()),
        };
        format!("{measure} {relation} {bound}")
    }

    fn of_field(&mut self, word: &str) -> String {
        format!(
            "{word}[{}]({} of {})",
            self.choices.number(1..10),
            self.choices.pick(&FIELDS),
            self.any_event()
        )
    }

    fn sum(&mut self, depth: usize) -> String {
        let first = self.term(depth);
        match self.choices.number(0..5) {
            2 => format!("{first} + {}", self.term(0)),
            3 => format!("{first} - {}", self.term(0)),
            4 => format!("{first} - 1"),
            _ => first,
        }
    }

    fn term(&mut self, depth: usize) -> String {
        let total = match self.choices.number(0..4) {
            2 => self.of_field("sum"),
            3 if depth > 0 => format!("C[{}]({})", self.choices.number(1..10), self.formula(depth)),
            _ => format!("C[{}]({})", self.choices.number(1..10), self.any_event()),
        };
        format!("{}{total}", self.choices.pick(&["", "", "", "2 * ", "0.5 * ", "-1 * "]))
    }
}
