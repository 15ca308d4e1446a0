//! The `smt` engine: verdicts and counters for a known trace.

use std::sync::Arc;
use std::time::Duration;

use soloist_api::{
    CheckReply, CheckRequest, Checked, Cost, Field, ModelTable, Refusal, TableRange, Verdict,
};
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::options::Options;
use soloist_core::problem::{At, Problem};
use soloist_core::smt::{Checker, Encoding, Query};
use soloist_core::syntax::{PropertyFile, Settings};
use soloist_core::trace::Trace;

use crate::{Error, Session};

impl Session<'_> {
    /// Translates a problem for the other methods.
    pub fn prepare(&mut self, problem: &Problem, encoding: Encoding) -> Result<Checker> {
        self.translating(|| Checker::new(problem, encoding))
    }

    /// The paper's procedure: the property holds if its negation is unsatisfiable on the trace.
    pub fn holds(&mut self, checker: &Checker) -> Result<bool, Error> {
        Ok(self.ask(self.checking, Duration::MAX, || checker.refutation())?.is_none())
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
        let model = self.ask(self.checking, Duration::MAX, encode)?;
        model.ok_or_else(|| Error::Unknown("the axioms have no model, which is a bug".to_owned()))
    }

    /// Answers `POST /api/v1/check`.
    pub fn check(&mut self, request: &CheckRequest) -> Result<CheckReply, Refusal> {
        let in_properties = |error| Refusal::of_field(Field::Properties, error);
        let file = PropertyFile::parse(&request.properties).map_err(in_properties)?;
        let trace =
            Trace::parse(&request.trace).map_err(|error| Refusal::of_field(Field::Trace, error));
        let trace = Arc::new(trace?);
        let overrides = Settings { warmup: request.warmup, empty: request.empty };
        let options = overrides.over(file.settings.over(Options::default()));
        let at = request.at.as_deref().map(At::from).unwrap_or_default();

        let mut results = Vec::new();
        for property in file.properties {
            self.report(format!("checking {}", property.name.as_deref().unwrap_or("the property")));
            let problem = Problem::new(property.formula, Arc::clone(&trace), options, &at);
            let problem = problem.map_err(|error: Diagnostic| match error.kind {
                Kind::Setting => Refusal::of_field(Field::At, error),
                _ => in_properties(error),
            })?;
            results.push(self.checked(property.name, &problem, request).map_err(in_properties)?);
        }
        Ok(CheckReply { results })
    }

    fn checked(
        &mut self,
        name: Option<String>,
        problem: &Problem,
        request: &CheckRequest,
    ) -> Result<Checked> {
        self.cost = Cost::default();
        let checker = self.prepare(problem, request.encoding)?;
        let (verdict, reason) = match self.holds(&checker) {
            Ok(true) => (Verdict::Holds, None),
            Ok(false) => (Verdict::Violated, None),
            Err(Error::Unknown(reason)) => (Verdict::Unknown, Some(reason)),
            Err(Error::Refused(error)) => return Err(error),
        };
        let (encoding, cost) = (checker.encoding(), self.cost);
        let mut table = None;
        if let Some(range) = request.table.filter(|_| encoding != Encoding::Ltl && reason.is_none())
        {
            self.report("reading the counters from the model".to_owned());
            match self.table(&checker, range) {
                Ok(read) => table = Some(read),
                Err(Error::Unknown(_)) => {}
                Err(Error::Refused(error)) => return Err(error),
            }
        }
        Ok(Checked { name, verdict, reason, encoding, cost, table })
    }
}
