//! Feeds a log to a watch in pieces, and compares the outcome with a check of the whole.

use std::io::{self, Read};

use soloist_check::watch::{Alert, Summary, Watch};
use soloist_check::{Check, Diagnostic, Open, OptionSettings, Reader, Settings, Violation};

/// Gives a few bytes at a time, and pauses now and then.
pub struct Drip<'a> {
    rest: &'a [u8],
    longest: usize,
    random: fastrand::Rng,
}

impl<'a> Drip<'a> {
    pub fn new(log: &'a str, longest: usize, seed: u64) -> Self {
        Self { rest: log.as_bytes(), longest, random: fastrand::Rng::with_seed(seed) }
    }
}

impl Read for Drip<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.random.bool() {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        let length = self.random.usize(1..=self.longest).min(into.len());
        self.rest.read(&mut into[..length])
    }
}

pub struct Watched {
    pub alerts: Vec<Alert>,
    pub summary: Summary,
}

/// With `hurries`, each pause is a long one.
pub fn watched(
    mut watch: Watch,
    settings: &Settings,
    input: Drip,
    hurries: bool,
) -> Result<Watched, Diagnostic> {
    let mut alerts = Vec::new();
    Reader::new(settings).stream(input, &mut |batch| {
        alerts.extend(watch.take(&batch)?);
        if hurries && batch.is_idle {
            watch.hurry()?;
        }
        Ok(())
    })?;
    let (last, summary) = watch.finish()?;
    alerts.extend(last);
    Ok(Watched { alerts, summary })
}

impl Watched {
    pub fn violations(&self) -> impl Iterator<Item = (&str, Option<&str>, &Violation)> {
        self.alerts.iter().filter_map(|alert| match alert {
            Alert::Violation { property, case, violation, .. } => {
                Some((property.as_str(), case.as_deref(), violation))
            }
            _ => None,
        })
    }

    pub fn notes(&self) -> String {
        let notes = self.alerts.iter().filter_map(|alert| match alert {
            Alert::Note(note) | Alert::Warning(note) => Some(format!("{note}\n")),
            _ => None,
        });
        notes.collect()
    }

    /// `detail` is what must agree besides the property, the case and the time.
    #[track_caller]
    pub fn assert_as_checked(
        &self,
        check: &Check,
        (log, settings): (&str, &Settings),
        detail: impl Fn(&Violation) -> String,
    ) {
        let open = Some(Open::Both).filter(|_| check.semantics().open == Open::None);
        let check = check.clone().with_settings(OptionSettings { open, ..Default::default() });
        let read = Reader::new(settings).read(log.as_bytes()).unwrap();
        let report = check.explaining(usize::MAX).run(&read.into()).unwrap();
        let show = |(property, case, own): (&str, Option<&str>, &Violation)| {
            format!("{property} {case:?} {} {} {}", own.time, own.written_time, detail(own))
        };
        let mut expected = Vec::new();
        for property in &report.properties {
            for outcome in &property.outcomes {
                let each = outcome.violations.iter();
                expected
                    .extend(each.map(|own| show((&property.title, outcome.case.as_deref(), own))));
            }
        }
        let mut found: Vec<_> = self.violations().map(show).collect();
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "on\n{log}");
        for (tally, property) in self.summary.properties.iter().zip(&report.properties) {
            let total = |count: fn(&_) -> usize| property.outcomes.iter().map(count).sum::<usize>();
            let counts = (total(|own| own.violation_count), total(|own| own.undecided_count));
            assert_eq!(
                (tally.violation_count, tally.undecided_count),
                counts,
                "{} on\n{log}",
                tally.title
            );
            assert_eq!(tally.verdict, property.verdict(), "{} on\n{log}", tally.title);
        }
    }
}
