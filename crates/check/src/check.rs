//! The one loop over properties and cases.

use std::sync::Arc;

use soloist_core::diagnostic::Result;
use soloist_core::problem::{left_out, unknown_names};
use soloist_core::syntax::Settings;
use soloist_core::{
    At, Diagnostic, Evaluation, Formula, Options, Problem, Property, PropertyFile, Semantics,
    Trace, parallel,
};

use crate::doubts::{self, Doubter, Tried};
use crate::engine::{Engine, Error};
use crate::report::{Outcome, PropertyReport, Report};
use crate::runs::{Run, Runs};

const ENGINES_DISAGREE: &str =
    "the engines disagree, which is a fault in soloist: please report it";

/// Properties, and how to check them.
#[derive(Clone, Debug)]
pub struct Check<'a> {
    properties: &'a [Property],
    formulas: Vec<Arc<Formula>>,
    settings: Settings,
    at: At,
    explained: usize,
}

/// One property on one run.
#[derive(Clone, Copy)]
pub(crate) struct Task<'r> {
    pub property: usize,
    pub run: &'r Run,
}

/// What a task gives, with the warnings that it raises.
pub(crate) type Warned<T> = (T, Vec<Diagnostic>);

impl<'a> Check<'a> {
    /// With the file's own options, at the first event instant, explaining ten violations.
    pub fn new(file: &'a PropertyFile) -> Self {
        let formula = |property: &Property| Arc::new(property.formula.clone());
        Self {
            properties: &file.properties,
            formulas: file.properties.iter().map(formula).collect(),
            settings: file.settings,
            at: At::Start,
            explained: 10,
        }
    }

    /// These options, in place of the file's.
    pub fn with_options(self, options: Options) -> Self {
        self.with_settings(options.into())
    }

    /// The options that these set, in place of the file's.
    pub fn with_settings(self, settings: Settings) -> Self {
        Self { settings: settings.or(self.settings), ..self }
    }

    /// Every option, as it is in force.
    pub fn semantics(&self) -> Semantics {
        self.settings.semantics()
    }

    /// Checks at this time of each run.
    pub fn at(self, at: At) -> Self {
        Self { at, ..self }
    }

    /// Explains this many violations of each property on each run. All of them are counted.
    pub fn explaining(self, violations: usize) -> Self {
        Self { explained: violations, ..self }
    }

    /// The data that the properties read. Given to [`crate::Reader::only_fields`], it saves time.
    pub fn fields(&self) -> impl Iterator<Item = &'a str> {
        let formulas = self.properties.iter().map(|property| &property.formula);
        formulas.flat_map(|formula| formula.fields().chain(doubts::fields(formula)))
    }

    /// The names of events that it reads.
    #[doc(hidden)]
    pub fn events(&self) -> impl Iterator<Item = &'a str> {
        let patterns = self.properties.iter().flat_map(|property| property.formula.patterns());
        patterns.filter_map(|(pattern, _)| pattern.name.as_deref())
    }

    /// Checks every property on every run, on all cores.
    ///
    /// # Errors
    /// A property that does not fit the log's times, or one that passes a stated limit.
    pub fn run(&self, runs: &Runs) -> Result<Report> {
        let outcome = |&task: &Task| {
            self.outcome(task, &mut self.evaluation(task.property, &task.run.trace)?)
        };
        let (outcomes, readings) = parallel::join(
            || parallel::try_map(&self.tasks(runs), outcome),
            || self.second_readings(runs),
        );
        Ok(self.report(runs, outcomes?, readings))
    }

    /// Without the warnings, whose second readings take as long again.
    pub(crate) fn first_property(&self, runs: &Runs) -> Result<PropertyReport> {
        let outcome = |run: &Run| {
            let mut evaluation = self.evaluation(0, &run.trace)?;
            Ok(Outcome::of(run, &evaluation.report(self.explained)?, evaluation.problem().trace()))
        };
        let outcomes: Result<_> = parallel::try_map(runs.all(), outcome);
        Ok(PropertyReport::new(&self.properties[0], outcomes?))
    }

    /// As [`Self::run`], on one core. `keep` is offered each evaluation, with the number of its
    /// property, so that a figure can be drawn without checking again.
    #[doc(hidden)]
    pub fn run_keeping(
        &self,
        runs: &Runs,
        mut keep: impl FnMut(usize, Evaluation),
    ) -> Result<Report> {
        let mut outcomes = Vec::new();
        for task in self.tasks(runs) {
            let mut evaluation = self.evaluation(task.property, &task.run.trace)?;
            let warned = self.outcome(task, &mut evaluation)?;
            keep(task.property, evaluation);
            outcomes.push(warned);
        }
        Ok(self.report(runs, outcomes, self.second_readings(runs)))
    }

    /// `engine` gives each verdict. The direct engine gives the reasons, and must agree.
    #[doc(hidden)]
    pub fn run_on(&self, engine: &mut dyn Engine, runs: &Runs) -> Result<Report> {
        let mut outcome = |task: Task| {
            let mut evaluation = self.evaluation(task.property, &task.run.trace)?;
            let unknown = |why: &str| Ok((Outcome::unknown(task.run, why), Vec::new()));
            let problem = evaluation.problem().clone();
            let verdict = match verdict_on(engine, &problem) {
                Ok(verdict) => verdict,
                Err(Error::Unknown(why)) => return unknown(&why),
                Err(Error::Refused(error)) => return Err(error),
            };
            if (evaluation.holds()?, evaluation.is_undecided_at(0, problem.at(), &[])?) == verdict {
                self.outcome(task, &mut evaluation)
            } else {
                unknown(ENGINES_DISAGREE)
            }
        };
        let outcomes = self.tasks(runs).into_iter().map(&mut outcome).collect::<Result<_>>()?;
        Ok(self.report(runs, outcomes, self.second_readings(runs)))
    }

    /// All the properties as one formula.
    #[doc(hidden)]
    pub fn conjunction(&self) -> Formula {
        Property::conjunction(self.properties).expect("a file has a property")
    }

    /// A warning for each event, field and value that the properties name and the trace lacks.
    #[doc(hidden)]
    pub fn unknown_names(&self, trace: &Trace) -> Vec<Diagnostic> {
        unknown_names(&self.conjunction(), trace)
    }

    pub(crate) fn properties(&self) -> &'a [Property] {
        self.properties
    }

    /// The options that are set.
    pub(crate) fn settings(&self) -> Settings {
        self.settings
    }

    /// Property by property, and within a property run by run.
    pub(crate) fn tasks<'r>(&self, runs: &'r Runs) -> Vec<Task<'r>> {
        let on_each_run = |property| runs.all().iter().map(move |run| Task { property, run });
        (0..self.properties.len()).flat_map(on_each_run).collect()
    }

    #[doc(hidden)]
    pub fn evaluation(&self, property: usize, trace: &Arc<Trace>) -> Result<Evaluation> {
        let formula = Arc::clone(&self.formulas[property]);
        Evaluation::new(&Problem::under(formula, Arc::clone(trace), self.semantics(), &self.at)?)
    }

    fn outcome(&self, task: Task, evaluation: &mut Evaluation) -> Result<Warned<Outcome>> {
        let report = evaluation.report(self.explained)?;
        let outcome = Outcome::of(task.run, &report, evaluation.problem().trace());
        Ok((outcome, evaluation.overlap_warnings()?))
    }

    fn doubter<'d>(&'d self, runs: &'d Runs) -> Doubter<'d> {
        Doubter { settings: self.settings, at: &self.at, runs }
    }

    /// By property.
    fn second_readings(&self, runs: &Runs) -> Vec<Vec<Tried>> {
        self.formulas.iter().map(|formula| self.doubter(runs).try_readings(formula)).collect()
    }

    fn report(
        &self,
        runs: &Runs,
        outcomes: Vec<Warned<Outcome>>,
        readings: Vec<Vec<Tried>>,
    ) -> Report {
        let (outcomes, mut warnings) = self.by_property(runs, outcomes);
        let mut properties = Vec::new();
        for ((property, outcomes), tried) in self.properties.iter().zip(outcomes).zip(readings) {
            let report = PropertyReport::new(property, outcomes);
            warnings.extend(self.doubter(runs).warnings(&property.formula, tried, &report));
            properties.push(report);
        }
        Report { properties, warnings, notes: self.notes(runs.whole()) }
    }

    /// A note for each measure that leaves out values of the trace.
    #[doc(hidden)]
    pub fn notes(&self, trace: &Trace) -> Vec<Diagnostic> {
        left_out(&self.conjunction(), trace)
    }

    /// Groups what the tasks gave by property, and gathers all warnings.
    pub(crate) fn by_property<T>(
        &self,
        runs: &Runs,
        results: Vec<Warned<T>>,
    ) -> Warned<Vec<Vec<T>>> {
        let (mut groups, mut warnings) = (Vec::new(), self.unknown_names(runs.whole()));
        let mut results = results.into_iter();
        for _ in self.properties {
            let (group, raised): (Vec<_>, Vec<_>) = results.by_ref().take(runs.all().len()).unzip();
            groups.push(group);
            // Other runs would repeat those of the first that has any.
            warnings.extend(raised.into_iter().find(|own| !own.is_empty()).unwrap_or_default());
        }
        (groups, warnings)
    }
}

/// Whether it has no violation, and whether that is undecided. The side that can fail comes first.
fn verdict_on(engine: &mut dyn Engine, problem: &Problem) -> Result<(bool, bool), Error> {
    let holds = engine.holds(problem)?;
    Ok((holds, holds && problem.is_open() && !engine.holds_surely(problem)?))
}
