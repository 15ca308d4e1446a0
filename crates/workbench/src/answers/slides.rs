//! The slides of the stepper: the translator's steps, between a first and two last slides.

use soloist_core::cltl::Listing;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::math::{Math, typeset};
use soloist_core::problem::Problem;
use soloist_core::smt::{Encoding, smtlib};
use soloist_core::translate::{Setting, Translation, translate};
use soloist_figure::wording::shortened;

use crate::protocol::{Content, Script, Slide};

/// A listing or a script is cut after this many lines; the exports have them all.
const MOST_LINES: usize = 120;
/// The script of a longer trace is left to the export, as each edit would make it anew.
const MOST_ENCODED_EVENTS: usize = 20_000;
const MOST_LINE_CHARACTERS: usize = 600;

pub fn translate_with_steps(problem: &Problem) -> Result<Translation> {
    translate(&[problem.formula()], &Setting::of(problem).with_steps())
}

/// Slide `index`, or the last if there are fewer.
pub fn slide(problem: &Problem, translation: &Translation, index: usize) -> Slide {
    let steps = &translation.steps.shown;
    let index = index.min(steps.len() + 2);
    let content = match index {
        0 => start(problem, translation.steps.omitted),
        _ if index <= steps.len() => Content::Step(steps[index - 1].clone()),
        _ if index == steps.len() + 1 => result(translation),
        _ => Content::Smtlib {
            goal: Math::template(
                r#"¬X^$0(ρ(φ)) ∧ "axioms" ∧ "trace""#,
                &[Math::plain(problem.at().0)],
            ),
            script: script(problem),
        },
    };
    Slide {
        rules: steps.iter().map(|step| step.rule).collect(),
        index,
        is_open: problem.is_open(),
        content,
    }
}

fn start(problem: &Problem, omitted: usize) -> Content {
    let clock = problem.trace().clock();
    let has_units = problem
        .formula()
        .to_string()
        .as_bytes()
        .windows(2)
        .any(|pair| pair[0].is_ascii_digit() && pair[1].is_ascii_alphabetic());
    let tick = (clock.ticks_per_unit > 1 || has_units)
        .then(|| format!("{} {}", clock.in_units(1), clock.unit.symbol()));
    Content::Start { formula: typeset(problem.formula()), tick, omitted }
}

fn result(translation: &Translation) -> Content {
    let mut listing = translation.system.listing_within(translation.root(), MOST_LINES);
    let lines = |listing: &Listing| listing.definitions.len() + listing.axioms.len();
    let all = lines(&listing);
    listing.definitions.truncate(MOST_LINES / 2);
    listing.axioms.truncate(MOST_LINES / 2);
    Content::Result { cut: all - lines(&listing), listing }
}

fn script(problem: &Problem) -> Result<Script> {
    if problem.trace().events().len() > MOST_ENCODED_EVENTS {
        return Err(Diagnostic::limit("the script of so long a trace is not shown here")
            .hint("Export saves it as a file"));
    }
    let whole = smtlib(problem, Encoding::Auto)?;
    let mut lines: Vec<_> =
        whole.lines().map(|line| shortened(line, MOST_LINE_CHARACTERS)).collect();
    let count = lines.len();
    if count > MOST_LINES {
        lines.splice(
            MOST_LINES / 2..count - MOST_LINES / 2,
            [format!("; … {} more lines …", count - MOST_LINES)],
        );
    }
    Ok(Script { text: lines.join("\n"), lines: count })
}
