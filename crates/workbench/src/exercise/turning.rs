//! Tasks that ask to turn the verdict round with one change.

use soloist_core::sorting::sort_by;
use soloist_core::syntax::ast::Node;
use soloist_core::trace::text::{add_event, remove_event};
use soloist_core::{Formula, PropertyFile, Trace};

use super::{LONGEST_TEXTS, Progress, verdict};
use crate::work::{Change, Snapshot};

/// What a snapshot says, however it is spelled.
#[derive(PartialEq)]
struct Reading {
    formulas: Vec<Formula>,
    /// Each event with its time, sorted.
    events: Vec<(String, String)>,
}

impl Reading {
    fn of(snapshot: &Snapshot) -> Option<Self> {
        if snapshot.properties.len() + snapshot.trace.len() > LONGEST_TEXTS {
            return None;
        }
        let properties = PropertyFile::parse(&snapshot.properties).ok()?.properties;
        let trace = Trace::parse(&snapshot.trace).ok()?;
        let mut events = Vec::new();
        for (position, &time) in trace.times().iter().enumerate() {
            let event = |own| (trace.clock().show(time), trace.show_event(own));
            events.extend(trace.occurrences_at(position).map(event));
        }
        sort_by(&mut events, Ord::cmp);
        Some(Self { formulas: properties.into_iter().map(|own| own.formula).collect(), events })
    }
}

pub(super) fn is_unchanged(start: &Snapshot, now: &Snapshot) -> bool {
    (&start.at, start.semantics()) == (&now.at, now.semantics())
        && Reading::of(start).is_some_and(|first| Some(first) == Reading::of(now))
}

/// `None` if more has changed than the task allows.
pub(super) fn progress(start: &Snapshot, change: &Change, now: &Snapshot) -> Option<Progress> {
    let (first, mut own) = (Reading::of(start)?, Reading::of(now).filter(|_| now.at == start.at)?);
    let (semantics, mut own_semantics) = (start.semantics(), now.semantics());
    if (&first, semantics) == (&own, own_semantics) {
        return Some(Progress::Untouched);
    }
    // Takes the allowed change back, after which nothing may differ.
    match change {
        Change::Add(..) if has_one_more(&own.events, &first.events) => {
            own.events = first.events.clone()
        }
        Change::Remove(..) if has_one_more(&first.events, &own.events) => {
            own.events = first.events.clone()
        }
        Change::Add(..) | Change::Remove(..) => {}
        Change::Warmup(_) => own_semantics.options.warmup = semantics.options.warmup,
        Change::Bound(_) => {
            if let (Node::Aggregate(changed), Node::Aggregate(given)) =
                (&mut own.formulas[0].item, &first.formulas[0].item)
            {
                changed.bound = given.bound;
            }
        }
    }
    if (first, semantics) != (own, own_semantics) {
        return None;
    }
    let (wanted, reached) = (verdict(&changed(start, change)?).ok()?, verdict(now).ok()?);
    Some(match reached == wanted {
        true => Progress::Done,
        false => {
            Progress::NotYet(format!("Not yet: the verdict is “{reached}”. Undo, and try another."))
        }
    })
}

fn has_one_more<T: PartialEq>(longer: &[T], shorter: &[T]) -> bool {
    let same = longer.iter().zip(shorter).take_while(|(a, b)| a == b).count();
    longer.len() == shorter.len() + 1 && longer[same + 1..] == shorter[same..]
}

pub(super) fn changed(start: &Snapshot, change: &Change) -> Option<Snapshot> {
    let mut snapshot = start.clone();
    match change {
        Change::Add(event, time) => {
            snapshot.trace = add_event(&start.trace, &time.to_string(), event).ok()?;
        }
        Change::Remove(event, time) => {
            snapshot.trace = remove_event(&start.trace, &time.to_string(), event).ok()?;
        }
        Change::Bound(formula) => snapshot.properties.clone_from(formula),
        Change::Warmup(warmup) => snapshot.options.warmup = *warmup,
    }
    Some(snapshot)
}
