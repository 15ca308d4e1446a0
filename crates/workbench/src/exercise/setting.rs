//! Makes a task of the user's work, and sees to it that the task can be done.

use soloist_core::diagnostic::{self, Diagnostic, Result};
use soloist_core::syntax::Settings;
use soloist_core::{PropertyFile, Until};
use soloist_figure::CheckedProperty;

use super::{Progress, cells, evaluation, turning, verdict};
use crate::work::{Change, Snapshot, Task, Work};

/// The times at which an added event is tried, counted back from the last.
const MOST_TIMES_TRIED: usize = 200;
const MOST_CELLS: usize = 12;

/// What the author asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Predict,
    /// A counter's name, and the times as the author typed them.
    Cells(String, String),
    Add,
    Remove,
    Write,
}

fn refusal(cause: &str, hint: &str) -> Diagnostic {
    Diagnostic::new(diagnostic::Kind::Setting, cause).hint(hint)
}

/// The names of the counters that the figure shows.
pub fn counters_of(snapshot: &Snapshot) -> Vec<String> {
    let checked = evaluation(snapshot).and_then(|it| CheckedProperty::new(it, &snapshot.values));
    let table = checked.as_ref().ok().and_then(|checked| checked.table().ok());
    table.iter().flat_map(|table| &table.system().counters).map(|it| it.name.clone()).collect()
}

/// The task, and what the student starts from.
///
/// # Errors
/// Work that is unfit for an exercise, or a task that has no answer.
pub fn task_for(work: &Work, kind: &Kind) -> Result<(Task, Snapshot)> {
    let own = &work.snapshot;
    if work.log.is_some() || own.case_field.is_some() {
        let hint = "choose “Edit a copy as text” or “Check as one trace” first";
        return Err(refusal("an exercise needs one trace, typed as text", hint));
    }
    if PropertyFile::parse(&own.properties)?.properties.len() > 1 {
        return Err(refusal("an exercise is about one property", "remove the others first"));
    }
    verdict(own)?;
    // The author's selection may point at the answer.
    let mut start = Snapshot::new(&own.properties, &own.trace);
    (start.options, start.at, start.hidden) = (own.options, own.at.clone(), own.hidden.clone());
    let task = match kind {
        Kind::Predict => Task::Predict,
        Kind::Cells(counter, times) => {
            start.hidden.retain(|row| row != "counters");
            start.values.clone_from(&own.values);
            cells_task(&mut start, counter, times)?
        }
        Kind::Add | Kind::Remove => Task::Turn(turning_change(&start, *kind == Kind::Add)?),
        Kind::Write => writing_task(&mut start)?,
    };
    Ok((task, start))
}

fn cells_task(start: &mut Snapshot, counter: &str, times: &str) -> Result<Task> {
    let hint =
        format!("give up to {MOST_CELLS} ticks at which the counter has a value, such as 6, 7, 8");
    let words = times.split([',', ' ']).filter(|word| !word.is_empty());
    let times = words.map(|word| word.parse().ok()).collect::<Option<Vec<u64>>>();
    let is_fit = |times: &Vec<u64>| {
        (1..=MOST_CELLS).contains(&times.len()) && cells(start, counter, times).is_some()
    };
    let times =
        times.filter(is_fit).ok_or_else(|| refusal("the figure has no such cells", &hint))?;
    let clock = evaluation(start)?.problem().trace().clock();
    start.selected = times.iter().max().map(|&last| clock.show(soloist_core::Time(last)));
    Ok(Task::Cells { counter: counter.to_owned(), times })
}

fn turning_change(start: &Snapshot, adds: bool) -> Result<Change> {
    let (before, problem) = (verdict(start)?, evaluation(start)?.problem().clone());
    let trace = soloist_core::Trace::parse(&start.trace)?;
    let mut names: Vec<_> =
        problem.formula().patterns().filter_map(|it| it.0.name.clone()).collect();
    names.extend(trace.names().take(1).map(str::to_owned));
    let last = trace.last_time().0.max(problem.at().0).saturating_add(1);
    let mut times: Vec<_> = trace.times().iter().rev().map(|time| time.0).collect();
    if adds {
        times.splice(0..0, (trace.first_time().0..=last).rev().take(MOST_TIMES_TRIED / 2));
    }
    let change = if adds { Change::Add } else { Change::Remove };
    let at = |time: u64| names.iter().map(move |name| change(name.clone(), time));
    let turns = |change: &Change| {
        turning::changed(start, change).is_some_and(|changed| {
            verdict(&changed).is_ok_and(|after| after != before)
                && turning::progress(start, change, &changed) == Some(Progress::Done)
        })
    };
    times.into_iter().take(MOST_TIMES_TRIED).flat_map(at).find(turns).ok_or_else(|| {
        let cause = "no single event without data was found that turns the verdict round";
        refusal(cause, "change the trace, or choose another kind of task")
    })
}

fn writing_task(start: &mut Snapshot) -> Result<Task> {
    let semantics = start.semantics();
    if semantics != semantics.options.into() || start.at.is_some() {
        let hint = match semantics.until {
            Until::Inclusive => "leave out the option `until`",
            _ => "leave out `open`, `by_position` and “check at”",
        };
        return Err(refusal(
            "answers are compared from the start of whole traces, by the usual rules",
            hint,
        ));
    }
    let file = PropertyFile::parse(&start.properties)?;
    start.options = Settings::over(file.settings, start.options);
    (start.properties, start.hidden) = ("true".to_owned(), Vec::new());
    Ok(Task::Write(file.properties[0].formula.to_string()))
}
