//! What the keys and clicks on the timeline do: move along it, and add or remove an event.

use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::problem::At;
use soloist_core::time::Time;
use soloist_core::trace::text::{add_event, remove_event};

use super::subject::Subject;
use crate::protocol::Move;

pub fn seek(subject: &Subject, from: Time, moves: &[Move]) -> Result<String> {
    let mut time = from;
    for step in moves {
        time = moved(subject, time, step)?.unwrap_or(time);
    }
    Ok(subject.show(time))
}

/// Events end with the trace, while violations wrap around.
fn moved(subject: &Subject, time: Time, step: &Move) -> Result<Option<Time>> {
    let (times, axis) = (subject.trace().times(), &subject.axis);
    let (earlier, later) =
        (times.partition_point(|&it| it < time), times.partition_point(|&it| it <= time));
    let violations =
        |positions| subject.violations_in(positions).iter().map(|&position| times[position]);
    let everywhere = 0..times.len();
    Ok(match step {
        Move::Slots(by) => {
            let place = axis.place(time, &[]) + f64::from(*by);
            let slot = if *by > 0 { place.floor() } else { place.ceil() };
            Some(axis.slot((slot as usize).min(axis.len() - 1), &[]).time)
        }
        Move::NextEvent => times.get(later).copied(),
        Move::PreviousEvent => times[..earlier].last().copied(),
        Move::NextViolation => violations(later..times.len())
            .chain(violations(everywhere))
            .next()
            .or(Some(subject.problem().at())),
        Move::PreviousViolation => violations(everywhere)
            .chain(violations(0..earlier))
            .next_back()
            .or(Some(subject.problem().at())),
        Move::To(text) => match At::from(text.as_str()) {
            At::Start => times.first().copied(),
            At::End => times.last().copied(),
            At::Written(text) => Some(on_axis(subject, &text)?),
        },
    })
}

fn on_axis(subject: &Subject, text: &str) -> Result<Time> {
    let (time, end) = (subject.read(text)?, subject.axis.end());
    if time <= end {
        return Ok(time);
    }
    let cause =
        format!("the time `{text}` is past the end of the ω-word, which is {}", subject.show(end));
    Err(Diagnostic::new(Kind::Setting, cause)
        .hint("to go further, give that time under “check at”"))
}

pub fn toggle(text: &str, subject: &Subject, time: &str, event: &str) -> Result<String> {
    let (trace, time) = (subject.trace(), subject.read(time)?);
    let occurs =
        trace.position_of(time).is_some_and(|it| trace.names_at(it).any(|name| name == event));
    let edit = if occurs { remove_event } else { add_event };
    edit(text, &trace.show_time(time), event)
}
