//! The counters engine: the translated formula, evaluated on the counters that the axioms define.

mod arithmetic;
mod dense;
mod table;

pub use arithmetic::{Arithmetic, Cell};
pub use dense::MAX_SPAN;
pub use table::Table;

use crate::diagnostic::Result;
use crate::problem::Problem;
use crate::time::Time;
use crate::translate::Translation;

/// The verdicts of a problem's formula at every time of its ω-word.
pub struct Verdicts(Vec<bool>);

impl Verdicts {
    /// # Errors
    /// A translation or an ω-word past its limit.
    pub fn of(problem: &Problem) -> Result<Self> {
        let translation = Translation::of(problem)?;
        let root = translation.root();
        dense::check_size(&translation.system, problem.last_time(), &[root])?;
        let table = Table::new(translation.system, problem.last_time())?;
        table.evaluate(root).map(Self)
    }

    /// # Panics
    /// After the problem's last time.
    pub fn at(&self, time: Time) -> bool {
        self.0[time.0 as usize]
    }
}
