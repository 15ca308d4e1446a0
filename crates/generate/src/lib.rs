//! Seeded traces of the paper's ATMFrontEnd process.

mod process;

use std::io::{self, Write};

use process::Simulation;
pub use process::{Branches, Process};
use soloist_core::diagnostic::{Diagnostic, Kind, Result};

/// The most event instants that a trace with a set sparseness may have.
pub const MAX_FITTED_INSTANTS: u64 = 1_000_000_000;

/// All that decides a trace. The same recipe always gives the same trace.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub process: Process,
    pub seed: u64,
    /// The trace lies within the times `0..length`, the end left out.
    pub length: u64,
    /// The share of those times that hold an event. Waits are scaled to meet it exactly.
    pub sparseness: Option<f64>,
}

/// An event instant of a simulated trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instant {
    pub time: u64,
    pub events: &'static [&'static str],
}

impl Recipe {
    /// The event instants in order, made as they are read.
    ///
    /// # Errors
    /// If a setting is out of its range.
    pub fn instants(&self) -> Result<Box<dyn Iterator<Item = Instant>>> {
        self.process.validate()?;
        if self.length == 0 {
            return Err(setting("the length is 0", "a trace needs a length of at least 1"));
        }
        Ok(match self.sparseness {
            None => Box::new(self.as_simulated()),
            Some(share) => Box::new(self.fitted(self.instants_for(share)?)),
        })
    }

    fn simulation(&self) -> Simulation {
        Simulation::new(self.process.clone(), self.seed)
    }

    fn as_simulated(&self) -> impl Iterator<Item = Instant> + use<> {
        let length = self.length;
        self.simulation().scan(0u64, move |time, step| {
            *time = time.checked_add(step.wait).filter(|&time| time < length)?;
            Some(Instant { time: *time, events: step.events })
        })
    }

    fn instants_for(&self, share: f64) -> Result<u64> {
        if !(share > 0.0 && share <= 1.0) {
            let hint = "it is the share of times with an event, such as 0.25 or 25%";
            return Err(setting("the sparseness must be above 0 and at most 100%", hint));
        }
        let count = ((self.length as f64 * share).round() as u64).clamp(1, self.length);
        if count > MAX_FITTED_INSTANTS {
            let cause = format!("the trace would have more than {MAX_FITTED_INSTANTS} instants");
            return Err(Diagnostic::limit(cause).hint("lower the length or the sparseness"));
        }
        Ok(count)
    }

    /// Shares the idle ticks out among `count` instants in proportion to the simulated waits.
    fn fitted(&self, count: u64) -> impl Iterator<Item = Instant> + use<> {
        let steps = self.simulation().zip(0..count);
        // A first run finds the total, so that no trace is ever held in memory.
        let total = steps.clone().map(|(step, _)| step.wait).sum::<u64>().max(1);
        let idle = u128::from(self.length - count);
        steps.scan(0, move |waited, (step, position)| {
            *waited += u128::from(step.wait);
            let time = position + (idle * *waited / u128::from(total)) as u64;
            Some(Instant { time, events: step.events })
        })
    }
}

/// Writes instants in the `@time` format.
pub fn write(instants: impl Iterator<Item = Instant>, out: &mut impl Write) -> io::Result<()> {
    for instant in instants {
        write!(out, "@{}", instant.time)?;
        instant.events.iter().try_for_each(|event| write!(out, " {event}"))?;
        writeln!(out)?;
    }
    Ok(())
}

fn setting(cause: impl Into<String>, hint: &str) -> Diagnostic {
    Diagnostic::new(Kind::Setting, cause).hint(hint)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn trace(process: Process, seed: u64, length: u64, sparseness: Option<f64>) -> Vec<Instant> {
        Recipe { process, seed, length, sparseness }.instants().unwrap().collect()
    }

    fn count(trace: &[Instant], event: &str) -> f64 {
        trace.iter().filter(|instant| instant.events.contains(&event)).count() as f64
    }

    #[test]
    fn the_seed_decides_the_trace() {
        let with_seed = |seed| trace(Process::default(), seed, 2_000, None);
        assert_eq!(with_seed(7), with_seed(7));
        assert_ne!(with_seed(7), with_seed(8));
    }

    #[test]
    fn sparseness_and_length_are_met_exactly() {
        for (length, share, instants) in
            [(700, 1.0, 700), (700, 0.5, 350), (700, 0.143, 100), (u64::MAX, 1e-18, 18)]
        {
            let trace = trace(Process::default(), 1, length, Some(share));
            assert_eq!(trace.len(), instants);
            assert_eq!((trace[0].time, trace[instants - 1].time), (0, length - 1));
            assert!(trace.is_sorted_by(|a, b| a.time < b.time));
        }
    }

    #[test]
    fn each_call_ends_at_the_next_instant_within_its_duration() {
        let trace = trace(Process { call: 2..=4, ..Process::default() }, 3, 20_000, None);
        let calls = trace.windows(2).filter_map(|pair| {
            Some((pair[0].events[0].strip_suffix("_start")?, pair[1], pair[0].time))
        });
        let mut seen = 0;
        for (name, end, started) in calls {
            assert_eq!(end.events[0], format!("{name}_end"));
            assert!((2..=4).contains(&(end.time - started)));
            seen += 1;
        }
        assert!(seen > 100);
    }

    #[test]
    fn branches_and_errors_follow_their_rates() {
        let branches = Branches { get_balance: 3, deposit: 0, withdraw: 1, log_off: 1 };
        let process = Process { branches, error_rate: 0.2, ..Process::default() };
        let trace = trace(process, 5, 1_000_000, None);
        let ratio = |a, b| count(&trace, a) / count(&trace, b);
        assert_eq!(count(&trace, "deposit"), 0.0);
        assert!((ratio("getBalance", "withdraw") - 3.0).abs() < 0.2);
        assert!((ratio("withdraw_error", "withdraw") - 0.2).abs() < 0.03);
        assert!((ratio("logOff", "logOn") - 0.8).abs() < 0.03);
    }
}
