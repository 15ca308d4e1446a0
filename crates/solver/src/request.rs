//! Answers `POST /api/v1/check`: the usual check, with Z3 as its engine.

use soloist_api::{CheckReply, CheckRequest, Checked, Cost, Field, Refusal, Verdict};
use soloist_check::engine::{Engine, Error};
use soloist_check::{Check, Runs};
use soloist_core::diagnostic::Kind;
use soloist_core::problem::Side;
use soloist_core::smt::{Checker, Encoding};
use soloist_core::{At, Problem, Property, PropertyFile, Trace};

use crate::session::Session;

impl Session<'_> {
    pub fn check(&mut self, request: &CheckRequest) -> Result<CheckReply, Refusal> {
        let within = |field| move |error| Refusal::of_field(field, error);
        let file = PropertyFile::parse(&request.properties).map_err(within(Field::Properties))?;
        let trace = Trace::parse(&request.trace).map_err(within(Field::Trace))?;
        let check = Check::new(&file)
            .with_settings(request.settings())
            .at(request.at.as_deref().map(At::from).unwrap_or_default())
            .explaining(0);

        let mut engine =
            Recording { session: self, request, properties: &file.properties, results: Vec::new() };
        let report = check.run_on(&mut engine, &Runs::from(trace)).map_err(|error| {
            let field = if error.kind == Kind::Setting { Field::At } else { Field::Properties };
            Refusal::of_field(field, error)
        })?;
        let mut results = engine.results;
        for (result, property) in results.iter_mut().zip(report.properties) {
            result.verdict = property.verdict();
            result.reason = property.outcomes.into_iter().find_map(|outcome| outcome.why_unknown);
        }
        Ok(CheckReply { results })
    }
}

/// Z3, keeping what the reply says of each property besides its verdict.
struct Recording<'r, 's> {
    session: &'r mut Session<'s>,
    request: &'r CheckRequest,
    properties: &'r [Property],
    results: Vec<Checked>,
}

impl Engine for Recording<'_, '_> {
    fn holds(&mut self, problem: &Problem) -> Result<bool, Error> {
        let name = self.properties[self.results.len()].name.clone();
        self.session.report(format!("checking {}", name.as_deref().unwrap_or("the property")));
        self.session.cost = Cost::default();
        let checker = self.session.prepare(problem, self.request.encoding)?;
        let holds = self.session.holds(&checker);
        let mut result = Checked {
            name,
            verdict: Verdict::Unknown,
            reason: None,
            encoding: checker.encoding(),
            cost: self.session.cost,
            table: None,
            why_no_table: None,
        };
        if holds.is_ok() {
            self.add_table(&checker, &mut result)?;
        }
        self.results.push(result);
        holds
    }

    fn holds_surely(&mut self, problem: &Problem) -> Result<bool, Error> {
        let checker =
            self.session.prepare(&problem.on_side(Side::Surely), self.request.encoding)?;
        let holds = self.session.holds(&checker);
        self.results.last_mut().into_iter().for_each(|result| result.cost = self.session.cost);
        holds
    }
}

impl Recording<'_, '_> {
    fn add_table(&mut self, checker: &Checker, result: &mut Checked) -> Result<(), Error> {
        let Some(range) = self.request.table.filter(|_| checker.encoding() != Encoding::Ltl) else {
            return Ok(());
        };
        self.session.report("reading the counters from the model".to_owned());
        match self.session.table(checker, range) {
            Ok(table) => result.table = Some(table),
            Err(Error::Unknown(why)) => result.why_no_table = Some(why),
            Err(refusal) => return Err(refusal),
        }
        Ok(())
    }
}
