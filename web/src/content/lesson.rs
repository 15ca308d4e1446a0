//! A lesson, and whether the user has done its task.

use soloist_core::syntax::ast::Node;
use soloist_core::{Trace, Warmup, parse};
use soloist_workbench::Work;

use super::sample::{Sample, verdict};

/// No answer to a task is longer. Anything that is, is not read, as this runs on every keystroke.
const LONGEST_ANSWER: usize = 1_000;

pub struct Lesson {
    /// Saved in the browser, so it never changes.
    pub id: &'static str,
    pub title: &'static str,
    pub text: [&'static str; 2],
    pub sample: Sample,
    /// Each asks to turn the verdict round.
    pub task: &'static str,
    pub change: Change,
}

/// The one change that a task allows, with a change that solves it.
#[derive(Clone, Copy)]
pub enum Change {
    /// An event, at a time.
    Add(&'static str, u64),
    Remove(&'static str, u64),
    /// The number that an aggregate is compared with; the solution is the whole formula.
    Bound(&'static str),
    Warmup(Warmup),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Untouched,
    /// The allowed change, but the verdict is not yet the wanted one.
    NotYet,
    /// Something else has changed.
    Astray,
    Done,
}

/// Each occurrence with its time, sorted.
fn occurrences(text: &str) -> Option<Vec<(String, String)>> {
    let trace = Trace::parse(text).ok().filter(|trace| trace.clock().ticks_per_unit == 1)?;
    let at = |position| {
        trace
            .names_at(position)
            .map(|name| (trace.clock().show(trace.times()[position]), name.to_owned()))
            .collect::<Vec<_>>()
    };
    let mut all: Vec<_> = (0..trace.times().len()).flat_map(at).collect();
    all.sort();
    Some(all)
}

fn has_one_more<T: PartialEq>(longer: &[T], shorter: &[T]) -> bool {
    let same = longer.iter().zip(shorter).take_while(|(a, b)| a == b).count();
    longer.len() == shorter.len() + 1 && longer[same + 1..] == shorter[same..]
}

impl Lesson {
    pub fn progress(&self, work: &Work) -> Progress {
        self.compare(work).unwrap_or(Progress::Astray)
    }

    fn compare(&self, work: &Work) -> Option<Progress> {
        let (now, start) = (&work.snapshot, self.sample.work().snapshot);
        if work.log.is_some()
            || now.properties.len() + now.trace.len() > LONGEST_ANSWER
            || now.at != start.at
        {
            return None;
        }
        let (events, first_events) = (occurrences(&now.trace)?, occurrences(&start.trace)?);
        let (mut formula, first_formula) =
            (parse(&now.properties).ok()?, parse(&start.properties).ok()?);
        let changed =
            [events != first_events, formula != first_formula, now.options != start.options];
        let is_allowed = match (self.change, changed) {
            (_, [false, false, false]) => return Some(Progress::Untouched),
            (Change::Add(..), [true, false, false]) => has_one_more(&events, &first_events),
            (Change::Remove(..), [true, false, false]) => has_one_more(&first_events, &events),
            (Change::Warmup(_), [false, false, true]) => true,
            (Change::Bound(_), [false, true, false]) => {
                if let (Node::Aggregate(own), Node::Aggregate(first)) =
                    (&mut formula.item, &first_formula.item)
                {
                    own.bound = first.bound;
                }
                formula == first_formula
            }
            _ => false,
        };
        let is_turned = is_allowed && verdict(now)? != verdict(&start)?;
        is_allowed.then_some(if is_turned { Progress::Done } else { Progress::NotYet })
    }

    pub fn solved(&self) -> Work {
        use soloist_core::trace::text::{add_event, remove_event};
        let mut work = self.sample.work();
        let snapshot = &mut work.snapshot;
        match self.change {
            Change::Add(event, time) => {
                snapshot.trace =
                    add_event(&snapshot.trace, &time.to_string(), event).unwrap_or_default()
            }
            Change::Remove(event, time) => {
                snapshot.trace =
                    remove_event(&snapshot.trace, &time.to_string(), event).unwrap_or_default()
            }
            Change::Bound(formula) => snapshot.properties = formula.to_owned(),
            Change::Warmup(warmup) => snapshot.options.warmup = warmup,
        }
        work
    }
}
