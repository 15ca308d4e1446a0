//! Finds the tightest value for the `?` in a property.
//!
//! A value is tried by checking the property with it, so the answer cannot disagree with a check.

mod hole;
mod search;

use std::sync::Arc;

use hole::{Hole, Kind, STAND_IN};
use search::Search;
use soloist_core::diagnostic::{self, Result};
use soloist_core::number::Ratio;
use soloist_core::syntax::ast::Bounds;
use soloist_core::syntax::{Settings, holes};
use soloist_core::time::Quantity;
use soloist_core::{At, Diagnostic, Fix, Formula, PropertyFile, Signed, Span, Trace, parallel};

use crate::check::Check;
use crate::report::{Outcome, Verdict};
use crate::runs::Runs;

/// A bound is searched to this many decimals. One that uses nearly all of them is rounded.
const DECIMALS: u32 = 12;
const EXACT_DECIMALS: u32 = 10;
const ROUNDED_DIGITS: u32 = 4;
/// A formula's numbers have at most 24 digits.
const LARGEST: i128 = 10i128.pow(23);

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
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fitted {
    Found {
        value: String,
        /// The properties, with the value in place of the `?`.
        text: String,
        /// Whether no decimal is the tightest, so that a slightly looser one is given.
        is_rounded: bool,
        /// The worst case with the next tighter value. `None` if there is no tighter one.
        reached: Option<Box<Outcome>>,
    },
    /// It is violated whatever the value, as here. The summaries have `?` for the value.
    Violated(Box<Outcome>),
    /// It is violated for no value.
    Unconstrained,
}

/// The numbers that are tried: `count / 10^decimals`, with `count` in this range.
struct Grid {
    decimals: u32,
    least: i128,
    greatest: i128,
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
        Ok(Self { text, span, settings, file, property, hole })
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
        let grid = self.grid(runs)?;
        match self.search(&grid, runs, at)? {
            // The decimals leave no room for a value past a hundred billion.
            Fitted::Violated(_) | Fitted::Unconstrained
                if grid.decimals == DECIMALS && grid.greatest == LARGEST =>
            {
                self.search(&Grid { decimals: 0, ..grid }, runs, at)
            }
            fitted => Ok(fitted),
        }
    }

    fn search(&self, grid: &Grid, runs: &Runs, at: &At) -> Result<Fitted> {
        // Counted so that a greater one is looser.
        let sign = if self.hole.loosens_upwards { 1 } else { -1 };
        let number = |count: i128| Signed::new(sign * count, 10u128.pow(grid.decimals)).to_string();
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
        if fits(tightest)? {
            let is_shortest_interval = matches!(self.hole.kind, Kind::UpperEnd(_)) && sign > 0;
            return Ok(if is_shortest_interval {
                found(tightest, false, None)
            } else {
                Fitted::Unconstrained
            });
        }
        let unit = 10i128.pow(grid.decimals);
        let guess = worst(tightest)?
            .worst
            .and_then(|worst| count_of(&worst.value, unit))
            .map(|count| sign * count);
        let count = Search { fits, low: tightest, high: loosest }.least(guess, unit)?;
        let rounded = self.rounded(count, grid);
        Ok(found(rounded, rounded != count, Some(worst(count - 1)?)))
    }

    fn grid(&self, runs: &Runs) -> Result<Grid> {
        match self.hole.kind {
            Kind::Bound { is_whole, .. } => Ok(Grid {
                decimals: if is_whole { 0 } else { DECIMALS },
                least: -LARGEST,
                greatest: LARGEST,
            }),
            Kind::UpperEnd(bounds) => self.grid_of_interval(bounds, runs),
        }
    }

    /// In ticks, or in hundredths of a unit such as the hour, in which a tick is no decimal.
    fn grid_of_interval(&self, bounds: Bounds, runs: &Runs) -> Result<Grid> {
        let mut trace = Arc::clone(runs.whole());
        if self.check().semantics().by_position {
            trace = trace.by_position();
        }
        let (clock, high) = (trace.clock(), bounds.high.expect("the `?` is the upper end"));
        let too_long =
            || Diagnostic::limit("this interval does not fit in 64 bits of ticks").at(self.span);
        let ticks = |quantity| clock.ticks_in(quantity).ok_or_else(too_long);
        let unit = ticks(Quantity { value: Ratio::whole(1), unit: high.distance.unit })?;
        let decimals = (0..20)
            .find(|&power| {
                unit <= Ratio::whole(10u128.pow(power))
                    && (power == 0 || unit == Ratio::whole(10u128.pow(power)))
            })
            .unwrap_or(2);
        let per_tick = Ratio::new(unit.denominator() * 10u128.pow(decimals), unit.numerator());
        let count = |ticks: Ratio| {
            ticks.checked_mul(per_tick).map(|count| count.ceil() as i128).ok_or_else(too_long)
        };

        // A round bracket leaves its end out, and the interval must keep one tick.
        let left_out = u128::from(!bounds.low.included) + u128::from(!high.included);
        let least = count(ticks(bounds.low.distance)?)? + count(Ratio::whole(left_out))?;
        let span = u128::from(trace.last_time().0 - trace.first_time().0);
        Ok(Grid { decimals, least, greatest: least + count(Ratio::whole(span + 2))? })
    }

    /// The next looser number with few digits, where the tightest would be an accident of the grid.
    fn rounded(&self, count: i128, grid: &Grid) -> i128 {
        let (Kind::Bound { is_strict, .. }, DECIMALS) = (&self.hole.kind, grid.decimals) else {
            return count;
        };
        let last_digit = |count: i128| {
            (0..=grid.decimals)
                .rev()
                .map(|power| 10i128.pow(power))
                .find(|step| count % step == 0)
                .unwrap_or(1)
        };
        let is_short = |count: i128| last_digit(count) >= 10i128.pow(DECIMALS - EXACT_DECIMALS);
        let step = match count {
            _ if *is_strict && is_short(count - 1) => last_digit(count - 1),
            _ if is_short(count) => 1,
            _ => 10i128.pow(
                count.unsigned_abs().ilog10().min(DECIMALS - 1).saturating_sub(ROUNDED_DIGITS - 1),
            ),
        };
        (count - 1).div_euclid(step) * step + step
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
            let report = check.run(runs)?;
            let worst = report.properties[0].worst_first()[0];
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
