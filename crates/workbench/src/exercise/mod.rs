//! Marks an attempt at an exercise, and makes exercises of the user's work.

mod setting;
mod turning;

pub use setting::{Kind, counters_of, task_for};
use soloist_api::{Question, SolveRequest};
use soloist_core::cltl::CounterId;
use soloist_core::diagnostic::Result;
use soloist_core::time::Time;
use soloist_core::{Evaluation, Problem, PropertyFile, Trace};
use soloist_figure::{CheckedProperty, Concealed};

pub use crate::work::{Change, Choice, Exercise, Lesson, SampleLog, Sheet, Task};
use crate::work::{Snapshot, Work};

/// An attempt is marked at each keystroke, so longer texts are not read.
const LONGEST_TEXTS: usize = 10_000;

/// The answers to [`Task::Predict`].
pub const VERDICTS: [&str; 3] = ["holds", "violated", "undecided"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    Untouched,
    /// With what is wrong.
    NotYet(String),
    /// Something has changed that the task does not ask for.
    Astray,
    Done,
}

impl Exercise {
    pub fn progress(&self, work: &Work) -> Progress {
        let answers = work.lesson.as_ref().map_or(&[][..], |lesson| &lesson.answers);
        let is_as_set = || work.log.is_none() && turning::is_unchanged(&self.start, &work.snapshot);
        let progress = match &self.task {
            Task::Turn(_) if work.log.is_some() => None,
            Task::Turn(change) => turning::progress(&self.start, change, &work.snapshot),
            Task::Write(_) => Some(match answers {
                [passed] if *passed == work.snapshot.properties => Progress::Done,
                _ => Progress::Untouched,
            }),
            Task::Choose(choices) => Some(mark_choice(choices, answers)),
            Task::Predict | Task::Cells { .. } if !is_as_set() => None,
            _ if answers.is_empty() => Some(Progress::Untouched),
            Task::Predict => verdict(&self.start).ok().map(|right| match answers[0] == right {
                true => Progress::Done,
                false => Progress::NotYet(format!("No: the verdict is “{right}”. See Why.")),
            }),
            Task::Cells { counter, times } => mark_cells(&self.start, counter, times, answers),
        };
        progress.unwrap_or(Progress::Astray)
    }

    /// What the page must not show yet.
    pub fn concealed(&self, progress: &Progress) -> Concealed {
        match (&self.task, progress) {
            (Task::Predict, Progress::Untouched) => Concealed::Verdicts,
            (Task::Cells { counter, times }, Progress::Untouched | Progress::NotYet(_)) => {
                Concealed::Cells(counter.clone(), times.clone())
            }
            _ => Concealed::Nothing,
        }
    }

    /// The work and the answers of a right attempt.
    pub fn solution(&self) -> (Snapshot, Vec<String>) {
        let mut snapshot = self.start.clone();
        let answers = match &self.task {
            Task::Predict => verdict(&snapshot).map(str::to_owned).into_iter().collect(),
            Task::Cells { counter, times } => {
                let cells = cells(&snapshot, counter, times).unwrap_or_default();
                cells.into_iter().map(|(value, _)| value.to_string()).collect()
            }
            Task::Turn(change) => {
                snapshot = turning::changed(&snapshot, change).unwrap_or(snapshot);
                Vec::new()
            }
            Task::Write(formula) => {
                snapshot.properties.clone_from(formula);
                vec![formula.clone()]
            }
            Task::Choose(choices) => {
                let right = choices.iter().filter(|choice| choice.flaw.is_none());
                right.take(1).map(|choice| choice.text.clone()).collect()
            }
        };
        (snapshot, answers)
    }

    /// Asks a search for a trace that tells a student's formula from the intended one.
    pub fn comparison(&self, attempt: &str) -> Option<SolveRequest> {
        let Task::Write(intended) = &self.task else { return None };
        let options = self.start.semantics().options;
        Some(SolveRequest {
            properties: attempt.to_owned(),
            question: Question::Equivalent,
            other: Some(intended.clone()),
            warmup: Some(options.warmup),
            empty: Some(options.empty),
            ..SolveRequest::default()
        })
    }
}

fn mark_choice(choices: &[Choice], answers: &[String]) -> Progress {
    match choices.iter().find(|choice| answers.first() == Some(&choice.text)) {
        None => Progress::Untouched,
        Some(choice) => choice.flaw.clone().map_or(Progress::Done, Progress::NotYet),
    }
}

fn mark_cells(
    start: &Snapshot,
    counter: &str,
    times: &[u64],
    answers: &[String],
) -> Option<Progress> {
    let given = |index: usize| answers.get(index)?.trim().replace('−', "-").parse::<i128>().ok();
    let mut right = cells(start, counter, times)?.into_iter().enumerate();
    Some(match right.find(|(index, (value, _))| given(*index) != Some(*value)) {
        None => Progress::Done,
        Some((index, (_, axiom))) => Progress::NotYet(format!(
            "The cell at {} is not right yet. It is set by {axiom}.",
            times[index]
        )),
    })
}

/// Each cell's value, and the axiom that sets it. `None` if one has no value.
fn cells(start: &Snapshot, counter: &str, times: &[u64]) -> Option<Vec<(i128, &'static str)>> {
    let checked = CheckedProperty::new(evaluation(start).ok()?, &start.values).ok()?;
    let table = checked.table().ok()?;
    let counter = CounterId(table.system().counters.iter().position(|own| own.name == counter)?);
    let cell = |&time: &u64| {
        let time = Some(Time(time)).filter(|&time| time <= checked.end())?;
        Some((table.value(counter, time)?, table.axiom_for(counter, time)?.1.rule.title()))
    };
    times.iter().map(cell).collect()
}

/// Of the first property.
fn evaluation(snapshot: &Snapshot) -> Result<Evaluation> {
    if snapshot.properties.len() + snapshot.trace.len() > LONGEST_TEXTS {
        let cause =
            format!("an exercise has at most {LONGEST_TEXTS} characters of formula and trace");
        return Err(soloist_core::Diagnostic::limit(cause));
    }
    let formula = PropertyFile::parse(&snapshot.properties)?.properties.remove(0).formula;
    let trace = Trace::parse(&snapshot.trace)?;
    Evaluation::new(&Problem::under(formula, trace, snapshot.semantics(), &snapshot.checked_at())?)
}

/// That of the first property, as one of [`VERDICTS`].
///
/// # Errors
/// A mistake in the formula or the trace, or texts too long for an exercise.
pub fn verdict(snapshot: &Snapshot) -> Result<&'static str> {
    let [holds, violated, undecided] = VERDICTS;
    let mut evaluation = evaluation(snapshot)?;
    let at = evaluation.problem().at();
    Ok(match (evaluation.holds()?, evaluation.is_undecided_at(0, at, &[])?) {
        (false, _) => violated,
        (true, true) => undecided,
        (true, false) => holds,
    })
}
