//! The selected cell with all that explains it, which the figure draws and the Why pane words.

use soloist_core::cltl::CounterId;
use soloist_core::counters::{Arithmetic, Cell};
use soloist_core::diagnostic::Result;
use soloist_core::direct::NodeId;
use soloist_core::explain::{Evidence, Reason, Window};
use soloist_core::math::Math;
use soloist_core::syntax::ast::Node;
use soloist_core::time::Time;

use super::subject::Subject;
use crate::protocol::{Cursor, Focus};

pub struct Selection {
    pub time: Time,
    pub focus: Focus,
    /// For a subformula.
    pub reason: Option<Reason>,
    /// For a counter: the axiom that set it, unless it is free.
    pub axiom: Option<(Math, Arithmetic)>,
    /// The verdicts that the reason rests on.
    pub reasons: Vec<(NodeId, Time)>,
    /// Of each aggregate within the subformula: its line, its window and its arithmetic.
    pub windows: Vec<(usize, Reason, Vec<Arithmetic>)>,
    /// The cells that are read, each with the number of its marker.
    pub cells: Vec<(Cell, usize)>,
}

impl Selection {
    pub fn new(subject: &mut Subject, cursor: &Cursor) -> Result<Self> {
        let asked = cursor.time.as_ref().and_then(|time| subject.read(time).ok());
        let time = asked
            .filter(|&time| time <= subject.axis.end())
            .unwrap_or_else(|| telling_time(subject));
        let counters = subject.table().map_or(0, |table| table.system().counters.len());
        let focus = match cursor.focus {
            Some(Focus::Counter(counter)) if counter < counters => Focus::Counter(counter),
            Some(Focus::Formula(node)) if subject.line_of(node).is_some() => Focus::Formula(node),
            _ => Focus::Formula(telling_node(subject, time)?),
        };
        let (reasons, windows, cells) = Default::default();
        let mut selection =
            Self { time, focus, reason: None, axiom: None, reasons, windows, cells };
        match focus {
            Focus::Formula(node) => selection.explain(subject, node)?,
            Focus::Counter(counter) => {
                selection.axiom =
                    subject.table().ok().and_then(|it| it.axiom_for(CounterId(counter), time));
                let read = selection.axiom.iter().flat_map(|(_, equation)| &equation.cells);
                let own = Cell { counter, time };
                selection.cells = read
                    .filter(|&&cell| cell != own)
                    .map(|&cell| (cell, 1))
                    .chain([(own, 2)])
                    .collect();
            }
        }
        Ok(selection)
    }

    fn explain(&mut self, subject: &mut Subject, node: NodeId) -> Result<()> {
        let reason = subject.explain(node, self.time)?;
        if !subject.has_chosen_values {
            subject.bind(&deciding_values(&reason))?;
        }
        let mut outline: Vec<_> =
            reason.outline(false).into_iter().map(|(_, reason)| reason).collect();
        outline.retain(|reason| subject.is_on_show(reason));
        self.reasons = outline.iter().map(|reason| (reason.node, reason.time)).collect();

        // An aggregate that the verdict does not rest on is still read at the selected instant.
        let within = subject
            .problem()
            .formula()
            .subformulas()
            .nth(node)
            .map_or(0, |it| it.subformulas().count());
        let mut lines: Vec<_> =
            (node..node + within).filter_map(|node| subject.line_of(node)).collect();
        lines.sort_unstable();
        lines.dedup();
        for line in lines {
            let Some(root) = subject.lines[line].aggregate.as_ref().map(|it| it.root) else {
                continue;
            };
            let window =
                match outline.iter().find(|reason| subject.line_of(reason.node) == Some(line)) {
                    Some(&reason) => reason.clone(),
                    None => subject.explain(subject.lines[line].node, self.time)?,
                };
            let sums = subject
                .table()
                .ok()
                .zip(root)
                .map(|(table, root)| table.arithmetic(root, window.time));
            let sums = sums.unwrap_or_default();
            for marked in
                sums.iter().flat_map(|sum| &sum.cells).map(|&cell| (cell, self.windows.len()))
            {
                if !self.cells.contains(&marked) {
                    self.cells.push(marked);
                }
            }
            if let Evidence::Window(listed) = &window.evidence
                && listed.pairs.is_empty()
            {
                self.reasons.extend(listed.counted.iter().map(|&time| (window.node + 1, time)));
            }
            self.windows.push((line, window, sums));
        }
        self.reason = Some(reason);
        Ok(())
    }

    /// The window of the aggregate on a line, and its last time.
    pub fn window_of(&self, line: usize) -> Option<(Time, &Window)> {
        self.windows.iter().find_map(|(own, reason, _)| match &reason.evidence {
            Evidence::Window(window) if *own == line => Some((reason.time, &**window)),
            _ => None,
        })
    }

    /// The times that should have a slot even within a folded gap, the most important first.
    pub fn pins(&self) -> Vec<Time> {
        let edge = |&(line, ..): &(usize, _, _)| Some(self.window_of(line)?.1.first);
        let cells = self.cells.iter().map(|(cell, _)| cell.time);
        [self.time].into_iter().chain(self.windows.iter().filter_map(edge)).chain(cells).collect()
    }
}

/// The values of the first instance that a reason names.
fn deciding_values(reason: &Reason) -> Vec<String> {
    let longer = |longest: Vec<String>, (_, reason): (usize, &Reason)| {
        if reason.values.starts_with(&longest) { reason.values.clone() } else { longest }
    };
    reason.outline(false).into_iter().fold(Vec::new(), longer)
}

/// The first violation; or with none, the last instant at which the property asks for something.
fn telling_time(subject: &Subject) -> Time {
    let (times, at) = (subject.trace().times(), subject.problem().at());
    let all = 0..times.len();
    let verdicts = |node| subject.line_of(node).map(|line| &subject.lines[line].verdicts);
    let Some(&duty) = subject.duties.first() else { return at };
    if let Some(offender) = subject.chosen_offender() {
        return offender.first;
    }
    if let Some(&first) = subject.violations_in(all.clone()).first() {
        return times[first];
    }
    let formula = subject.problem().formula().subformulas().nth(duty);
    let premise = verdicts(duty + 1)
        .filter(|_| formula.is_some_and(|it| matches!(it.item, Node::Implies(..))));
    match premise.and_then(|premise| premise.last(true, all.clone())) {
        _ if at != times[0] => at,
        Some(position) => times[position],
        None => times[all.end - 1],
    }
}

/// The part of the property that fails at this time; or with none, the first that has to hold.
fn telling_node(subject: &mut Subject, time: Time) -> Result<NodeId> {
    let violation = subject
        .trace()
        .position_of(time)
        .is_some_and(|it| !subject.violations_in(it..it + 1).is_empty());
    if violation && !subject.has_chosen_values && !subject.offenders.is_empty() {
        let values = deciding_values(&subject.explain(0, time)?);
        subject.bind(&values)?;
    }
    let duties: Vec<_> =
        subject.duties.iter().copied().filter(|&duty| subject.line_of(duty).is_some()).collect();
    for &duty in &duties {
        if !subject.holds_at(duty, time)? {
            return Ok(duty);
        }
    }
    Ok(duties.first().copied().filter(|_| !violation).unwrap_or(0))
}
