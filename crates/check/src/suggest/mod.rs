//! Properties that suit a log, with bounds fitted to it.

mod deadlines;
mod survey;
mod traffic;

use serde::{Deserialize, Serialize};
use soloist_core::At;
use soloist_core::syntax::{Settings, holes, written_name};

use crate::fit::{Fit, Fitted};
use crate::runs::Runs;
use survey::Survey;

/// A property before its bound is fitted. Its formula and its sentence each have one `?`, or none.
#[derive(Clone, Debug)]
pub struct Idea {
    title: String,
    formula: String,
    sentence: String,
    /// What the bound is likely to be.
    expected: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Suggestion {
    pub title: String,
    /// The log does not violate it.
    pub formula: String,
    /// What it says, in words.
    pub sentence: String,
    /// Where the log comes up to the bound.
    pub reached: Option<String>,
    /// A bound about a tenth tighter, which the log violates, and the formula with it.
    pub tighter: Option<(String, String)>,
}

/// The `option` lines that suit the log. A case is a whole run, and any other log a piece of one.
pub fn options(runs: &Runs) -> &'static str {
    if runs.has_cases() { "" } else { "option open = both\n" }
}

/// Quick, unlike [`Idea::fitted`].
pub fn ideas(runs: &Runs) -> Vec<Idea> {
    if runs.whole().times().len() < 2 {
        return Vec::new();
    }
    let survey = Survey::of(runs.whole());
    let (deadlines, is_process) = deadlines::ideas(&survey, runs);
    // Each case is checked by itself, so its rates would not be the log's.
    let traffic = if runs.has_cases() { Vec::new() } else { traffic::ideas(&survey) };
    let [first, second] = if is_process { [deadlines, traffic] } else { [traffic, deadlines] };
    let all = first.into_iter().chain(second).chain(traffic::silence(&survey, runs));
    // A name with a control character would end a comment, or reach a terminal.
    all.filter(|idea| !idea.sentence.replacen(HOLE, "", 1).contains(char::is_control)).collect()
}

impl Suggestion {
    /// As a line of a property file.
    pub fn as_property(&self) -> String {
        format!("property {}: {}\n", written_name(&self.title), self.formula)
    }
}

impl Idea {
    fn new(title: impl Into<String>, formula: String, sentence: String) -> Self {
        Self { title: title.into(), formula, sentence, expected: None }
    }

    fn expecting(self, bound: f64) -> Self {
        Self { expected: Some(bound), ..self }
    }

    /// `None` if the log gives it no bound that says anything.
    pub fn fitted(&self, runs: &Runs) -> Option<Suggestion> {
        let (title, lines) = (self.title.clone(), options(runs));
        let text = format!("{lines}{}", self.formula);
        let Some(hole) = holes(&text).pop() else {
            let (formula, sentence) = (self.formula.clone(), self.sentence.clone());
            return Some(Suggestion { title, formula, sentence, reached: None, tighter: None });
        };
        let fitted = Fit::new(&text, Settings::default())
            .ok()?
            .roughly(self.expected)
            .run(runs, &At::Start)
            .ok()?;
        let Fitted::Found { value, reached, .. } = fitted else { return None };
        let (before, after) = (&text[lines.len()..hole.start], &text[hole.end..]);
        let suffix: String = after.chars().take_while(|&c| c.is_alphabetic() || c == '%').collect();
        // Every share is at most 100%, and 0% means that no full window has the log's errors.
        if suffix == "%" && ["0", "100"].contains(&value.as_str()) {
            return None;
        }
        let with = |value: &str| format!("{before}{value}{after}");
        let first = reached.as_ref().and_then(|outcome| outcome.violations.first());
        Some(Suggestion {
            title,
            formula: with(&value),
            sentence: self.sentence.replacen(HOLE, &format!("{value}{suffix}"), 1),
            reached: first.map(|violation| violation.written_time.clone()),
            tighter: first
                .and(tighter(&value))
                .map(|value| (format!("{value}{suffix}"), with(&value))),
        })
    }
}

/// Stands for the bound in a sentence, where a name may have a `?` of its own.
const HOLE: &str = "\0";

/// Nine tenths, rounded down to two digits. A small whole number stays whole.
fn tighter(value: &str) -> Option<String> {
    let number = value.parse::<f64>().ok().filter(|&number| number > 0.0)?;
    let target = 0.9 * number;
    let power = target.log10().floor() as i32 - 1;
    let power = if number.fract() == 0.0 { power.max(0) } else { power };
    let step = 10f64.powi(power);
    Some(format!("{:.*}", (-power).max(0) as usize, (target / step).floor() * step))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_tighter_bound_is_short_and_below() {
        let tighter = ["30", "1", "8.3334", "2345", "0.52", "0"].map(super::tighter);
        assert_eq!(tighter.map(Option::unwrap_or_default), ["27", "0", "7.5", "2100", "0.46", ""]);
    }
}
