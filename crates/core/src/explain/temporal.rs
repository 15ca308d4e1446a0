//! Explains a temporal operator: its witness, what stood in the way, or that there was none.

use super::explainer::{EXAMPLES, Explainer, verb};
use super::reason::{Cause, Evidence, Lateness, Reason};
use crate::diagnostic::nearest;
use crate::direct::plan::{Between, Operation, Search};
use crate::direct::{Direction, Found, NodeId, Result};
use crate::syntax::ast::{Infix, Node};
use crate::time::{Ticks, Time};

impl Explainer<'_, '_> {
    pub fn search(&mut self, search: Search, reason: &mut Reason) -> Result<()> {
        let trace = self.trace;
        let (times, now) = (trace.times(), reason.time);
        let found = self.evaluator.search_from(search, now, 0)?;
        let obstacle = match found {
            Found::Witness(_) => None,
            Found::Blocked { obstacle } => Some(obstacle),
            Found::Nothing { .. } => self.evaluator.first_obstacle(search, now, 0)?,
        };
        let (detail, examples) = match found {
            Found::Witness(witness) => {
                (self.witnessed(search, now, witness), vec![(search.target, witness)])
            }
            _ if search.between == Between::Nothing => self.no_neighbour(search, now, obstacle),
            Found::Blocked { obstacle } => self.blocked(search, obstacle),
            Found::Nothing { too_far } => self.no_witness(search, now, too_far),
        };
        reason.sentence = format!("{}: {detail}", reason.sentence);

        let witness = if let Found::Witness(witness) = found { Some(times[witness]) } else { None };
        let in_the_way = obstacle
            .filter(|_| matches!(found, Found::Blocked { .. }))
            .map(|obstacle| times[obstacle]);
        reason.evidence = self.searched(search, now, witness, in_the_way);

        if let Found::Nothing { too_far } = found
            && search.wanted
            && search.between != Between::Nothing
        {
            reason.lateness = Some(lateness(search, now, too_far.map(|position| times[position])));
        }

        let still_open = search.direction == Direction::Later
            && witness.is_none()
            && obstacle.is_none()
            && matches!(reason.evidence, Evidence::Search { last, .. } if last > self.evaluator.problem().end());
        if witness.is_none() && search.wanted && self.is_unknown_event(search.target) {
            // A name that is misspelt would not turn up in a longer log either.
            reason.sentence += ", and the log has no event of that name at all";
        } else if still_open && (search.wanted || self.failed) {
            reason.sentence +=
                &format!(", and the trace ends at {}", trace.show_time(trace.last_time()));
            reason.cause = Some(Cause::EndOfTrace(self.lenient_form(reason.node, search)));
        }
        for (operand, position) in examples {
            // That an event occurs, or does not, has just been said.
            if !matches!(self.operation(operand), Operation::Event(_)) || witness.is_some() {
                self.add_reason(reason, operand, times[position])?;
            }
        }
        Ok(())
    }

    pub fn searched(
        &self,
        search: Search,
        now: Time,
        witness: Option<Time>,
        obstacle: Option<Time>,
    ) -> Evidence {
        let farthest = search.interval.max.unwrap_or(Ticks(u64::MAX));
        let (first, last) = match search.direction {
            Direction::Later => {
                (now.later(search.nearest()), Some(now.later(farthest).unwrap_or(Time::MAX)))
            }
            Direction::Earlier => {
                (Some(now.earlier(farthest).unwrap_or_default()), now.earlier(search.nearest()))
            }
        };
        let (first, last) = first.zip(last).unwrap_or((Time(1), Time(0)));
        Evidence::Search { first, last, witness, obstacle }
    }

    /// Whether the whole log lacks the name, and has one that it may be a misspelling of.
    fn is_unknown_event(&self, node: NodeId) -> bool {
        let Some(Node::Event(selector)) = self.written(node).map(|formula| &formula.item) else {
            return false;
        };
        selector.name().is_some_and(|name| {
            self.trace.event(name).is_none() && nearest(name, self.trace.names()).is_some()
        })
    }

    /// "p occurs", "(p & q) fails", ….
    pub fn has_verdict(&self, node: NodeId, holds: bool) -> String {
        format!("{} {}", self.grouped_text(node), self.verb_for(node, holds))
    }

    fn verb_for(&self, node: NodeId, holds: bool) -> &'static str {
        match (self.operation(node), holds) {
            (Operation::Event(_), true) => "occurs",
            (Operation::Event(_), false) => "does not occur",
            _ => verb(holds),
        }
    }

    /// "3 later", "2.5s earlier", "the same instant".
    fn offset(&self, now: Time, position: usize) -> String {
        let time = self.trace.times()[position];
        let clock = self.trace.clock();
        let distance = match clock.origin {
            Some(_) => clock.show_duration(time.distance(now)),
            None => clock.in_units(time.distance(now).0.into()).to_string(),
        };
        match time.cmp(&now) {
            std::cmp::Ordering::Less => format!("{distance} earlier"),
            std::cmp::Ordering::Equal => "the same instant".to_owned(),
            std::cmp::Ordering::Greater => format!("{distance} later"),
        }
    }

    fn witnessed(&self, search: Search, now: Time, witness: usize) -> String {
        let target = self.has_verdict(search.target, search.wanted);
        let found = format!(
            "{target} at {}, {}",
            self.trace.show_position(witness),
            self.offset(now, witness)
        );
        match search.between {
            Between::Formula(_) if self.trace.times()[witness] == now => found,
            Between::Formula(between) => format!(
                "{found}, and {} at each instant between",
                self.has_verdict(between, search.wanted)
            ),
            Between::Anything | Between::Nothing => found,
        }
    }

    fn no_neighbour(
        &self,
        search: Search,
        now: Time,
        neighbour: Option<usize>,
    ) -> (String, Vec<(NodeId, usize)>) {
        let which = if search.direction == Direction::Later { "next" } else { "previous" };
        let Some(neighbour) = neighbour else {
            return (format!("there is no {which} event instant"), Vec::new());
        };
        let shown = self.trace.show_position(neighbour);
        if search.interval.contains(self.trace.times()[neighbour].distance(now)) {
            (
                format!(
                    "{} at the {which} event instant, {shown}",
                    self.has_verdict(search.target, false)
                ),
                vec![(search.target, neighbour)],
            )
        } else {
            (
                format!(
                    "the {which} event instant, {shown}, is {}, outside the interval",
                    self.offset(now, neighbour)
                ),
                Vec::new(),
            )
        }
    }

    fn blocked(&self, search: Search, obstacle: usize) -> (String, Vec<(NodeId, usize)>) {
        let Between::Formula(between) = search.between else { return Default::default() };
        let (stop, target) = (
            self.has_verdict(between, !search.wanted),
            self.has_verdict(search.target, search.wanted),
        );
        let order = if search.direction == Direction::Later {
            "before the first"
        } else {
            "after the last"
        };
        let detail = format!(
            "{stop} at {}, {order} instant in range at which {target}",
            self.trace.show_position(obstacle)
        );
        (detail, vec![(between, obstacle)])
    }

    fn no_witness(
        &self,
        search: Search,
        now: Time,
        too_far: Option<usize>,
    ) -> (String, Vec<(NodeId, usize)>) {
        let range = search.range(now, self.trace.times());
        let target = self.has_verdict(search.target, search.wanted);
        let mut detail = match range.len() {
            0 => "no event instant is in range".to_owned(),
            1 => format!(
                "{} at the only event instant in range",
                self.has_verdict(search.target, !search.wanted)
            ),
            count if search.wanted => {
                format!("{target} at none of the {count} event instants in range")
            }
            count => format!(
                "{} at all {count} event instants in range",
                self.has_verdict(search.target, true)
            ),
        };
        if let Some(position) = too_far.filter(|_| search.wanted) {
            let (time, offset) = (self.trace.show_position(position), self.offset(now, position));
            detail += &format!(
                "; the nearest at which it {} is {time}, {offset}",
                self.verb_for(search.target, true)
            );
        }
        // The earliest are those with short windows, and the last may be cut off by the end.
        let mut examples: Vec<_> = range.clone().take(EXAMPLES - 1).chain(range.last()).collect();
        examples.dedup();
        (detail, examples.into_iter().map(|position| (search.target, position)).collect())
    }

    /// The formula, but true where the trace ends before it could be decided.
    fn lenient_form(&self, node: NodeId, search: Search) -> Option<String> {
        let formula = self.subformulas.get(node).filter(|_| search.wanted)?;
        let bounds = match &formula.item {
            Node::Prefix(_, bounds, _) | Node::Infix(Infix::Until, bounds, ..) => {
                bounds.as_ref().map(|bounds| bounds.item)
            }
            _ => None,
        };
        match (search.between, bounds.and_then(|bounds| bounds.high)) {
            (Between::Nothing, _) => Some(format!("({formula} | !X true)")),
            (_, Some(high)) => Some(format!("({formula} | !F[{},*) true)", high.distance)),
            (Between::Formula(_), None) if bounds.is_none() => Some("W in place of U".to_owned()),
            _ => None,
        }
    }
}

fn lateness(search: Search, now: Time, nearest: Option<Time>) -> Lateness {
    let Some((nearest, allowed)) = nearest.zip(search.interval.max) else { return Lateness::Never };
    let excess = Ticks(nearest.distance(now).0.saturating_sub(allowed.0));
    match search.direction {
        Direction::Later => Lateness::After(nearest, excess),
        Direction::Earlier => Lateness::Before(nearest, excess),
    }
}
