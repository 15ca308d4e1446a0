//! The `smt` engine: verdicts and counters for a known trace.

use soloist_check::engine::Error;
use soloist_core::diagnostic::Result;
use soloist_core::problem::Problem;
use soloist_core::smt::{Checker, Encoding, ModelTable, Query, TableRange};

use crate::session::Session;

impl Session<'_> {
    /// Translates a problem for the other methods.
    pub fn prepare(&mut self, problem: &Problem, encoding: Encoding) -> Result<Checker> {
        self.translating(|| Checker::new(problem, encoding))
    }

    /// The paper's procedure: the property holds if its negation is unsatisfiable on the trace.
    pub fn holds(&mut self, checker: &Checker) -> Result<bool, Error> {
        Ok(self.ask(|| checker.refutation())?.is_none())
    }

    /// The verdict at each event instant.
    pub fn verdicts(&mut self, checker: &Checker) -> Result<Vec<bool>, Error> {
        Ok(self.model(|| checker.verdicts())?.into_iter().map(|value| value != 0).collect())
    }

    /// The counters as Z3 derives them from the trace and the axioms.
    pub fn table(&mut self, checker: &Checker, range: TableRange) -> Result<ModelTable, Error> {
        Ok(checker.table(range, &self.model(|| checker.counters(range))?))
    }

    fn model(&mut self, encode: impl FnOnce() -> Result<Query>) -> Result<Vec<i128>, Error> {
        let model = self.ask(encode)?;
        model.ok_or_else(|| Error::Unknown("the axioms have no model, which is a bug".to_owned()))
    }
}
