//! A small example that the reference or a repair opens.

use soloist_core::Warmup;
use soloist_core::translate::Counterexample;
use soloist_workbench::Work;
use soloist_workbench::link::Snapshot;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub formula: &'static str,
    /// Records on one line, which the editor shows one to a line.
    pub trace: &'static str,
    /// When it is checked, if not at the first event instant.
    pub at: Option<u64>,
    pub warmup: Warmup,
}

impl Sample {
    pub const fn new(formula: &'static str, trace: &'static str) -> Self {
        Self { formula, trace, at: None, warmup: Warmup::False }
    }

    pub const fn at(self, time: u64) -> Self {
        Self { at: Some(time), ..self }
    }

    pub fn work(self) -> Work {
        let mut snapshot =
            Snapshot::new(self.formula, self.trace.trim_end().replace(" @", "\n@") + "\n");
        snapshot.options.warmup = self.warmup;
        snapshot.at = self.at.map(|time| time.to_string());
        snapshot.into()
    }
}

impl From<Counterexample> for Sample {
    fn from(example: Counterexample) -> Self {
        Self::new(example.formula, example.trace).at(example.at)
    }
}
