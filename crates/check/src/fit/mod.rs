//! Finds the tightest value for the `?` in a property.
//!
//! A value is tried by checking the property with it, so the answer cannot disagree with a check.

mod grid;
mod hole;
mod search;

use std::sync::Arc;

use grid::Grid;
use hole::{Hole, Kind, STAND_IN};
use search::Search;
use soloist_core::diagnostic::{self, Result};
use soloist_core::syntax::{Settings, holes};
use soloist_core::{At, Diagnostic, Fix, Formula, PropertyFile, Span, Trace, parallel};

use crate::check::Check;
use crate::report::{Outcome, Verdict};
use crate::runs::Runs;

/// Properties with a `?`.
pub struct Fit<'a> {
    text: &'a str,
    span: Span,
    settings: Settings,
    /// With a stand-in for the `?`.
    file: PropertyFile,
    /// The one that has it.
    property: usize,
    hole: Hole,
    is_rough: bool,
    expected: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fitted {
    Found {
        value: String,
        /// The properties, with the value in place of the `?`.
        text: String,
        /// Whether the tightest value may be a little tighter than this one.
        is_rounded: bool,
        /// The worst case with the next tighter value. `None` if there is no tighter one.
        reached: Option<Box<Outcome>>,
    },
    /// It is violated whatever the value, as here. The summaries have `?` for the value.
    Violated(Box<Outcome>),
    /// It is violated for no value.
    Unconstrained,
}

impl<'a> Fit<'a> {
    /// `settings` win over the text's own options.
    ///
    /// # Errors
    /// A mistake in the text, or anything but one `?` in a place where it can stand.
    pub fn new(text: &'a str, settings: Settings) -> Result<Self> {
        let span = match holes(text)[..] {
            [only] => only,
            [] => {
                let error = Diagnostic::new(
                    diagnostic::Kind::Formula,
                    "there is no `?` to find a value for",
                );
                return Err(
                    error.hint("write it in place of a bound, as in G(C[1m](request) <= ?)")
                );
            }
            [_, second, ..] => {
                return Err(Diagnostic::formula(second, "this is a second `?`")
                    .hint("find one value at a time"));
            }
        };
        // A digit beside it would become part of the number.
        let is_digit = |c: char| c.is_ascii_digit() || c == '.';
        if text[..span.start].ends_with(|c: char| c.is_alphanumeric() || c == '.')
            || text[span.end..].starts_with(is_digit)
        {
            return Err(hole::misplaced(span));
        }
        let stand_in = Span::new(span.start, span.start + STAND_IN.len());
        let back = |error| moved_back(error, stand_in);
        let file = PropertyFile::parse(&filled(text, span, STAND_IN)).map_err(back)?;
        let has_it =
            |formula: &Formula| (formula.span.start..formula.span.end).contains(&span.start);
        let property = file
            .properties
            .iter()
            .position(|own| has_it(&own.formula))
            .ok_or_else(|| hole::misplaced(span))?;
        let hole = hole::find(&file.properties[property].formula, stand_in, true).map_err(back)?;
        Ok(Self { text, span, settings, file, property, hole, is_rough: false, expected: None })
    }

    /// Settles for three digits of a value that is no whole number, which saves most of the checks.
    /// So does knowing what the value is likely to be.
    pub fn roughly(self, expected: Option<f64>) -> Self {
        Self { is_rough: true, expected, ..self }
    }

    /// For what to read of the log.
    pub fn check(&self) -> Check<'_> {
        Check::new(&self.file).with_settings(self.settings)
    }

    /// A warning for each event, field and value that the properties name and the trace lacks.
    pub fn warnings(&self, trace: &Trace) -> Vec<Diagnostic> {
        let stand_in = Span::new(self.span.start, self.span.start + STAND_IN.len());
        self.check()
            .unknown_names(trace)
            .into_iter()
            .map(|warning| moved_back(warning, stand_in))
            .collect()
    }

    /// # Errors
    /// Those of [`Check::run`].
    pub fn run(&self, runs: &Runs, at: &At) -> Result<Fitted> {
        let mut fitted = Fitted::Unconstrained;
        for grid in self.grids(runs, at)? {
            fitted = self.search(&grid, runs, at)?;
            if matches!(fitted, Fitted::Found { .. }) {
                break;
            }
        }
        Ok(fitted)
    }

    fn search(&self, grid: &Grid, runs: &Runs, at: &At) -> Result<Fitted> {
        // Counted so that a greater one is looser.
        let sign = if self.hole.loosens_upwards { 1 } else { -1 };
        let number = |count: i128| grid.written(sign * count);
        let (tightest, loosest) =
            if sign > 0 { (grid.least, grid.greatest) } else { (-grid.greatest, -grid.least) };
        let fits = |count: i128| self.fits(&number(count), runs, at);
        let worst = |count: i128| self.worst(&number(count), runs, at);
        let found = |count: i128, is_rounded, reached| {
            let value = number(count);
            Fitted::Found { text: filled(self.text, self.span, &value), value, is_rounded, reached }
        };

        if !fits(loosest)? {
            let mut outcome = worst(loosest)?;
            for violation in &mut outcome.violations {
                violation.summary = violation.summary.replace(&number(loosest), "?");
            }
            return Ok(Fitted::Violated(outcome));
        }
        // A bound below every value makes each client fail at each instant, so it is tried last.
        let is_limit = matches!(self.hole.kind, Kind::Bound { .. }) && sign > 0;
        let tight = [grid.one(), 0].into_iter().filter(|_| is_limit).chain([tightest]);
        let unfit: Option<Result<_>> =
            tight.map(|count| Ok((!fits(count)?).then_some(count))).find_map(Result::transpose);
        let Some(tightest) = unfit.transpose()? else {
            let is_shortest_interval = matches!(self.hole.kind, Kind::UpperEnd(_)) && sign > 0;
            return Ok(if is_shortest_interval {
                found(tightest, false, None)
            } else {
                Fitted::Unconstrained
            });
        };
        let unit = grid.one();
        let guess = match self.expected {
            Some(value) => Some((value * unit as f64).ceil() as i128),
            None => worst(tightest)?.worst.and_then(|worst| count_of(&worst.value, unit)),
        };
        let guess = guess.map(|count| sign * count);
        if let Some(guess) = guess.filter(|_| self.is_rough && grid.is_fine()) {
            let step = 10i128.pow(guess.unsigned_abs().max(100).ilog10() - 2);
            let (low, high) = (tightest.div_euclid(step), loosest.div_euclid(step) + 1);
            let steps = Search { fits: |steps| fits(steps * step), low, high }
                .least(Some(guess / step), 1)?;
            return Ok(found(steps * step, true, Some(worst((steps - 1) * step)?)));
        }
        let count = Search { fits, low: tightest, high: loosest }.least(guess, unit)?;
        let rounded = grid.rounded_up(count);
        Ok(found(rounded.unwrap_or(count), rounded.is_some(), Some(worst(count - 1)?)))
    }

    fn grids(&self, runs: &Runs, at: &At) -> Result<Vec<Grid>> {
        let bounds = match self.hole.kind {
            Kind::Bound { is_whole, is_strict } => return Ok(Grid::of_bound(is_whole, is_strict)),
            Kind::UpperEnd(bounds) => bounds,
        };
        let mut trace = Arc::clone(runs.whole());
        if self.check().semantics().by_position {
            trace = trace.by_position();
        }
        let too_long =
            || Diagnostic::limit("this interval does not fit in 64 bits of ticks").at(self.span);
        Ok(vec![Grid::of_interval(bounds, &trace, at).ok_or_else(too_long)?])
    }

    fn with_value<T>(
        &self,
        value: &str,
        at: &At,
        ask: impl FnOnce(Check) -> Result<T>,
    ) -> Result<T> {
        let back =
            |error| moved_back(error, Span::new(self.span.start, self.span.start + value.len()));
        let mut file = PropertyFile::parse(&filled(self.text, self.span, value)).map_err(back)?;
        file.properties = vec![file.properties.swap_remove(self.property)];
        ask(Check::new(&file).with_settings(self.settings).at(at.clone()).explaining(1))
            .map_err(back)
    }

    fn fits(&self, value: &str, runs: &Runs, at: &At) -> Result<bool> {
        self.with_value(value, at, |check| {
            let holds =
                parallel::try_map(runs.all(), |run| check.evaluation(0, &run.trace)?.holds())?;
            Ok(!holds.contains(&false))
        })
    }

    fn worst(&self, value: &str, runs: &Runs, at: &At) -> Result<Box<Outcome>> {
        self.with_value(value, at, |check| {
            let report = check.first_property(runs)?;
            let worst = report.worst_first()[0];
            debug_assert_eq!(worst.verdict, Verdict::Violated);
            Ok(Box::new(worst.clone()))
        })
    }
}

fn filled(text: &str, hole: Span, value: &str) -> String {
    [&text[..hole.start], value, &text[hole.end..]].concat()
}

/// An error in a filled text, placed in the text with the `?`.
fn moved_back(mut error: Diagnostic, value: Span) -> Diagnostic {
    let moved = |at: usize| {
        if at >= value.end { at + 1 - (value.end - value.start) } else { at.min(value.start) }
    };
    let span = |span: Span| Span::new(moved(span.start), moved(span.end));
    error.span = error.span.map(span);
    if let Some(Fix::Rewrite(edits)) = error.fix.as_deref_mut() {
        edits.iter_mut().for_each(|(own, _)| *own = span(*own));
    }
    error
}

/// A value as a report shows it, as a count of the grid. It is only a guess, so a float will do.
fn count_of(shown: &str, unit: i128) -> Option<i128> {
    let number: f64 = shown.trim_end_matches(|c: char| !c.is_ascii_digit()).parse().ok()?;
    let millionths = (number * 1e6).round() as i128;
    Some(millionths.checked_mul(unit)? / 1_000_000)
}
