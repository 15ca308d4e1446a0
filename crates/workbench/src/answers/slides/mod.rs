//! The slides of the stepper: the translator's steps, between a first and two last slides.

mod strip;

use std::ops::Range;

use soloist_core::cltl::Listing;
use soloist_core::counters::Table;
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::math::{Math, typeset};
use soloist_core::problem::Problem;
use soloist_core::smt::{Encoding, smtlib};
use soloist_core::time::Time;
use soloist_core::translate::{Derivation, Setting, Stage, Step, Translation, translate};
use soloist_figure::wording::shortened;
use soloist_figure::{CheckedProperty, Cursor, Selection};

use crate::protocol::{Content, Rewriting, Script, Slide, SlideName};

/// A listing or a script is cut after this many lines; the exports have them all.
const MOST_LINES: usize = 120;
/// The script of a longer trace is left to the export, as each edit would make it anew.
const MOST_ENCODED_EVENTS: usize = 20_000;
const MOST_LINE_CHARACTERS: usize = 600;
/// How many steps of a routine run are spelled out.
const MOST_FOLDED_STEPS: usize = 12;

/// A translation, with all that its slides are made from.
pub struct Show {
    problem: Problem,
    translation: Translation,
    table: Result<Table>,
    /// The instant that the trace under a rule is cut around.
    focus: Time,
    /// The steps of each slide that has any.
    runs: Vec<Range<usize>>,
}

impl Show {
    pub fn of(checked: &mut CheckedProperty) -> Result<Self> {
        let focus = Selection::new(checked, &Cursor::default())?.time;
        let problem = checked.problem().clone();
        let translation = translate(&[problem.formula()], &Setting::of(&problem).with_steps())?;
        let table = Table::new(translation.system.clone(), problem.last_time());
        let are_folded =
            |a: &Step, b: &Step| a.is_routine() && b.is_routine() && a.stage() == b.stage();
        let mut runs: Vec<Range<usize>> = Vec::new();
        for run in translation.steps.shown.chunk_by(are_folded) {
            let start = runs.last().map_or(0, |last| last.end);
            runs.push(start..start + run.len());
        }
        Ok(Self { problem, translation, table, focus, runs })
    }

    fn derivation(&self) -> &Derivation {
        self.translation.derivation.as_ref().expect("the steps were recorded")
    }

    fn steps(&self) -> &[Step] {
        &self.translation.steps.shown
    }

    /// The slide that has step `index`, or the last if there are fewer.
    pub fn slide(&self, index: usize) -> Slide {
        let outline = self.outline();
        let shown = Slide::place_in(&outline, index);
        let content = match shown {
            0 => start(&self.problem, self.translation.steps.omitted),
            _ if shown <= self.runs.len() => Content::Step(self.rewriting(&self.runs[shown - 1])),
            _ if shown == self.runs.len() + 1 => result(self),
            _ => Content::Smtlib {
                goal: Math::template(
                    r#"¬X^$0(ρ(φ)) ∧ "axioms" ∧ "trace""#,
                    &[Math::plain(self.problem.at().0)],
                ),
                script: script(&self.problem),
            },
        };
        Slide { outline, shown, is_open: self.problem.is_open(), content }
    }

    fn outline(&self) -> Vec<SlideName> {
        let plain = |index, title: &str| SlideName {
            index,
            stage: None,
            title: title.to_owned(),
            subject: None,
            is_routine: false,
        };
        let of_run = |run: &Range<usize>| {
            let first = &self.steps()[run.start];
            let title = match run.len() {
                1 => first.rule.title().to_owned(),
                count => format!("{count} routine steps"),
            };
            let subject = self.derivation().subject(run.start, &self.translation.system);
            let (stage, is_routine) = (Some(first.stage()), first.is_routine());
            SlideName { index: run.start + 1, stage, title, subject: Some(subject), is_routine }
        };
        let count = self.steps().len();
        let ends = [plain(count + 1, "CLTLB(D)"), plain(count + 2, "SMT-LIB and Z3")];
        [plain(0, "The formula")]
            .into_iter()
            .chain(self.runs.iter().map(of_run))
            .chain(ends)
            .collect()
    }

    fn rewriting(&self, run: &Range<usize>) -> Box<Rewriting> {
        let steps = &self.steps()[run.clone()];
        let (derivation, system) = (self.derivation(), &self.translation.system);
        let counters = |step| derivation.counters(step, system).collect::<Vec<_>>();
        let own_counters = counters(run.start);
        let is_earlier_axiom = |&step: &usize| {
            self.steps()[step].stage() == Stage::Axioms && counters(step) == own_counters
        };
        let earlier = (0..run.start).filter(|_| !own_counters.is_empty()).filter(is_earlier_axiom);
        Box::new(Rewriting {
            steps: steps.iter().take(MOST_FOLDED_STEPS).cloned().collect(),
            whole: derivation.around(run.clone()),
            earlier_axioms: earlier.map(|step| self.steps()[step].rule).collect(),
            strip: match own_counters[..] {
                [] => self.verdict_strip(run.start),
                _ => self.counter_strip(Some(run.start)),
            },
        })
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

fn result(show: &Show) -> Content {
    let translation = &show.translation;
    let mut listing = translation.system.listing_within(translation.root(), MOST_LINES);
    let lines = |listing: &Listing| listing.definitions.len() + listing.axioms.len();
    let all = lines(&listing);
    listing.definitions.truncate(MOST_LINES / 2);
    listing.axioms.truncate(MOST_LINES / 2);
    Content::Result { cut: all - lines(&listing), listing, strip: show.counter_strip(None) }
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
