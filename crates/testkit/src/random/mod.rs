//! Seeded random formulas, logs and options. A case that fails is shrunk before it is shown.

mod choices;
mod generator;
mod log;
mod measures;

use std::fmt;

pub use generator::{Features, Generator};
pub use log::Log;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use soloist_core::{Open, Options, Until};

use crate::Case;

const CHOICES_PER_FORMULA: usize = 160;
const CHOICES_PER_INSTANT: usize = 32;

/// `count` cases, the same for the same seed.
pub fn cases(seed: u64, features: Features, count: usize) -> impl Iterator<Item = Case> {
    let mut generator = Generator::new(seed, features);
    (0..count).map(move |_| generator.case(3, 9))
}

/// A random question, with its log still in no format.
#[derive(Clone)]
pub struct Sample {
    pub formula: String,
    /// For tests that set a second formula beside the first.
    pub other_formula: String,
    pub log: Log,
    pub options: Options,
    pub open: Open,
    pub until: Until,
    pub at: u64,
}

impl Sample {
    pub fn case(&self) -> Case {
        Case {
            formula: self.formula.clone(),
            trace: self.log.timed(),
            options: self.options,
            open: self.open,
            until: self.until,
            at: self.at,
        }
    }
}

impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}the other formula is {}", self.case(), self.other_formula)
    }
}

/// Which samples a test is run on.
#[derive(Clone, Copy, Debug)]
pub struct Samples {
    pub seed: u64,
    pub features: Features,
    pub most_instants: usize,
    /// `SOLOIST_TEST_SCALE` multiplies it, for a longer hunt.
    pub count: u32,
}

impl Samples {
    /// Runs `test` on each. If it panics, so does this, with the smallest sample found that fails.
    pub fn for_all(self, test: impl Fn(&Sample)) {
        if let Some((message, sample)) = self.smallest_failure(test) {
            panic!("{message}\nthe smallest sample that fails is {sample:?}");
        }
    }

    fn smallest_failure(self, test: impl Fn(&Sample)) -> Option<(String, Sample)> {
        let scale =
            std::env::var("SOLOIST_TEST_SCALE").map_or(1, |scale| scale.parse().expect("a number"));
        let config = Config {
            cases: self.count * scale,
            rng_seed: RngSeed::Fixed(self.seed),
            max_shrink_iters: 20_000,
            failure_persistence: None,
            ..Config::default()
        };
        let passes = |sample| {
            test(&sample);
            Ok(())
        };
        match TestRunner::new(config).run(&self.strategy(), passes) {
            Ok(()) => None,
            Err(TestError::Fail(message, sample)) => Some((message.to_string(), sample)),
            Err(TestError::Abort(reason)) => panic!("no sample is ever rejected: {reason}"),
        }
    }

    /// Each part has a list of choices of its own, so that shrinking one leaves the others alone.
    fn strategy(self) -> impl Strategy<Value = Sample> {
        let choices = |count| vec(any::<u8>(), count);
        let instants = vec(choices(CHOICES_PER_INSTANT), 1..=self.most_instants);
        let formulas = [choices(CHOICES_PER_FORMULA), choices(CHOICES_PER_FORMULA)];
        (instants, formulas, choices(5)).prop_map(move |(instants, formulas, settings)| {
            let following = |choices| Generator::following(choices, self.features);
            let mut log = Log::default();
            instants.into_iter().for_each(|choices| following(choices).add_instant(&mut log));
            let [formula, other_formula] = formulas.map(|choices| following(choices).property(3));
            let mut settings = following(settings);
            let Case { options, open, until, at, .. } = settings.case_on(String::new(), &log);
            Sample { formula, other_formula, options, open, until, at, log }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_on_a_long_log_shrinks_to_its_cause() {
        let samples = Samples { seed: 1, features: Features::Data, most_instants: 300, count: 50 };
        let no_decimals = |sample: &Sample| assert!(!sample.log.timed().contains("2.5"));
        let (_, sample) = samples.smallest_failure(no_decimals).unwrap();
        assert_eq!(sample.log.timed().lines().count(), 1, "{sample:?}");
        assert!(sample.formula.len() < 20, "{sample:?}");
    }
}
