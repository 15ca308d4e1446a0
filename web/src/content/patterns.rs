//! The usual properties in plain words, with blanks.

use soloist_core::syntax::{written_field, written_name};
use soloist_workbench::protocol::FieldFacts;

pub struct Pattern {
    pub title: &'static str,
    /// Each `{name}` is one of [`Blank::ALL`].
    pub sentence: &'static str,
    formula: &'static str,
}

const fn pattern(title: &'static str, sentence: &'static str, formula: &'static str) -> Pattern {
    Pattern { title, sentence, formula }
}

#[rustfmt::skip]
pub static PATTERNS: [Pattern; 9] = [
    pattern("Deadline", "Every {event} is followed by {other} within {delay}",
        "G({event} -> F[0,{delay}] {other})"),
    pattern("Precedence", "There is no {other} without an earlier {event}",
        "G({other} -> P(0,*) {event})"),
    pattern("Absence", "There is never a {event}",
        "G !{event}"),
    pattern("Heartbeat", "There is always a next {event} within {delay}",
        "G(F(0,{delay}] {event})"),
    pattern("Rate limit", "In any {window} there are at most {limit} of {event}",
        "G(C[{window}]({event}) <= {limit})"),
    pattern("Rate limit for each", "In any {window} each {key} has at most {limit} of {event}",
        "forall c: G(C[{window}]({event}({key} = c)) <= {limit})"),
    pattern("Error rate", "In any {window} at most {limit} % of {event} have a {code} of {level} or more",
        "G(C[{window}]({event}({code} >= {level})) / C[{window}]({event}) <= {limit}%)"),
    pattern("Latency", "In any {window} 95% of {event} have a {amount} of at most {limit}",
        "G(p95[{window}]({amount} of {event}) <= {limit})"),
    pattern("Budget", "In any {window} the {amount} of {event} adds up to at most {limit}",
        "G(sum[{window}]({amount} of {event}) <= {limit})"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    Event,
    Field,
    NumericField,
    Number,
}

pub struct Blank {
    pub name: &'static str,
    pub takes: Takes,
    /// For a name, words that a fitting one has. For a number, its first value.
    usual: &'static [&'static str],
}

/// The names in the trace, the most frequent event first.
#[derive(Default)]
pub struct Names<'a> {
    pub events: Vec<&'a str>,
    pub fields: &'a [FieldFacts],
}

impl Blank {
    #[rustfmt::skip]
    pub const ALL: [Self; 9] = [
        Self { name: "event", takes: Takes::Event, usual: &[] },
        Self { name: "other", takes: Takes::Event, usual: &[] },
        Self { name: "key", takes: Takes::Field, usual: &["client", "user", "host", "resource"] },
        Self { name: "code", takes: Takes::NumericField, usual: &["status", "code"] },
        Self { name: "amount", takes: Takes::NumericField, usual: &["duration", "latency", "ms", "bytes", "amount"] },
        Self { name: "window", takes: Takes::Number, usual: &["1m"] },
        Self { name: "delay", takes: Takes::Number, usual: &["?s"] },
        Self { name: "limit", takes: Takes::Number, usual: &["?"] },
        Self { name: "level", takes: Takes::Number, usual: &["500"] },
    ];

    /// Empty where the user has to type.
    pub fn choices<'a>(&self, names: &Names<'a>) -> Vec<&'a str> {
        let fields =
            names.fields.iter().filter(|field| field.is_numeric || self.takes == Takes::Field);
        match self.takes {
            Takes::Event => names.events.clone(),
            Takes::Field | Takes::NumericField => fields.map(|field| field.name.as_str()).collect(),
            Takes::Number => Vec::new(),
        }
    }

    pub fn first_value(&self, names: &Names) -> String {
        let choices = self.choices(names);
        let with = |word: &&str| choices.iter().find(|choice| choice.to_lowercase().contains(word));
        let second = || {
            choices.iter().find(|choice| self.name == "other" && !choice.starts_with(choices[0]))
        };
        let chosen = self.usual.iter().find_map(with).or_else(second).or(choices.first());
        String::from(*chosen.or(self.usual.first()).unwrap_or(&self.name))
    }
}

/// A template's words, each with the blank that follows it, by its place in [`Blank::ALL`].
pub fn pieces(template: &str) -> impl Iterator<Item = (&str, Option<usize>)> {
    template.split('}').map(|piece| match piece.split_once('{') {
        Some((words, name)) => (words, Blank::ALL.iter().position(|blank| blank.name == name)),
        None => (piece, None),
    })
}

impl Pattern {
    /// With the options that it needs. `values` has one for each of [`Blank::ALL`].
    pub fn text(&self, values: &[String], is_piece_of_a_run: bool) -> String {
        let written = |index: usize| match Blank::ALL[index].takes {
            Takes::Event => written_name(&values[index]),
            Takes::Field | Takes::NumericField => written_field(&values[index]),
            Takes::Number => values[index].trim().into(),
        };
        let filled = pieces(self.formula)
            .flat_map(|(words, blank)| [words.into(), blank.map(written).unwrap_or_default()]);
        let options = match self.title {
            _ if is_piece_of_a_run => "option open = both\n",
            // A whole run would break it at its last event.
            "Heartbeat" => "option open = end\n",
            _ if self.formula.contains("{window}") => {
                "option warmup = partial\noption empty = true\n"
            }
            _ => "",
        };
        options.to_owned() + &filled.collect::<String>()
    }
}

#[cfg(test)]
mod tests {
    use soloist_core::PropertyFile;

    use super::*;

    #[test]
    fn each_pattern_is_a_formula_whatever_the_names_are() {
        let field =
            |name: &str| FieldFacts { name: name.into(), is_numeric: true, ..Default::default() };
        let fields = [field("http status"), field("2")];
        for names in [
            Names { events: vec!["G", "a {event}"], fields: &fields },
            Names { events: vec![], fields: &[] },
        ] {
            let values = Blank::ALL.map(|blank| blank.first_value(&names));
            for pattern in &PATTERNS {
                let blanks = |template| {
                    pieces(template)
                        .filter_map(|piece| piece.1)
                        .fold(0, |set, index| set | 1 << index)
                };
                assert_eq!(blanks(pattern.sentence), blanks(pattern.formula), "{}", pattern.title);
                let text = pattern.text(&values, false).replace('?', "1");
                assert!(PropertyFile::parse(&text).is_ok(), "{text}");
            }
        }
    }
}
