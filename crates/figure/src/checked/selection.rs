//! The selected cell with all that explains it, which the figure draws and the Why pane words.

use soloist_core::cltl::CounterId;
use soloist_core::counters::{Arithmetic, Cell};
use soloist_core::diagnostic::Result;
use soloist_core::direct::NodeId;
use soloist_core::explain::{Evidence, Reason, Window};
use soloist_core::math::Math;
use soloist_core::syntax::ast::Node;
use soloist_core::time::Time;

use super::property::CheckedProperty;
use crate::truth::Truth;
use crate::view::{Cursor, Focus};

/// A cell of the figure, and what its value rests on.
pub struct Selection {
    pub time: Time,
    pub focus: Focus,
    /// For a subformula.
    pub reason: Option<Reason>,
    /// For a counter: the axiom that set it, unless it is free.
    pub axiom: Option<(Math, Arithmetic)>,
    /// The verdicts that the reason rests on.
    pub(crate) reasons: Vec<(NodeId, Time)>,
    /// Of each aggregate within the subformula: its line, its window and its arithmetic.
    pub windows: Vec<(usize, Reason, Vec<Arithmetic>)>,
    /// The cells that are read, each with the number of its marker.
    pub(crate) cells: Vec<(Cell, usize)>,
}

impl Selection {
    pub fn new(checked: &mut CheckedProperty, cursor: &Cursor) -> Result<Self> {
        let asked = cursor.time.as_ref().and_then(|time| checked.read(time).ok());
        let time = asked
            .filter(|&time| time <= checked.axis.end())
            .unwrap_or_else(|| telling_time(checked));
        let counters = checked.table().map_or(0, |table| table.system().counters.len());
        let focus = match cursor.focus {
            Some(Focus::Counter(counter)) if counter < counters => Focus::Counter(counter),
            Some(Focus::Formula(node)) if checked.line_of(node).is_some() => Focus::Formula(node),
            _ => Focus::Formula(telling_node(checked, time)?),
        };
        let (reasons, windows, cells) = Default::default();
        let mut selection =
            Self { time, focus, reason: None, axiom: None, reasons, windows, cells };
        match focus {
            Focus::Formula(node) => selection.explain(checked, node)?,
            Focus::Counter(counter) => {
                selection.axiom =
                    checked.table().ok().and_then(|it| it.axiom_for(CounterId(counter), time));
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

    fn explain(&mut self, checked: &mut CheckedProperty, node: NodeId) -> Result<()> {
        let reason = checked.explain(node, self.time)?;
        if !checked.has_chosen_values {
            checked.bind(&deciding_values(&reason))?;
        }
        let mut outline: Vec<_> =
            reason.outline(false).into_iter().map(|(_, reason)| reason).collect();
        outline.retain(|reason| checked.is_on_show(reason));
        self.reasons = outline.iter().map(|reason| (reason.node, reason.time)).collect();

        // An aggregate that the verdict does not rest on is still read at the selected instant.
        let within = checked
            .problem()
            .formula()
            .subformulas()
            .nth(node)
            .map_or(0, |it| it.subformulas().count());
        let mut lines: Vec<_> =
            (node..node + within).filter_map(|node| checked.line_of(node)).collect();
        lines.sort_unstable();
        lines.dedup();
        for line in lines {
            let Some(root) = checked.lines[line].aggregate.as_ref().map(|it| it.root) else {
                continue;
            };
            let window =
                match outline.iter().find(|reason| checked.line_of(reason.node) == Some(line)) {
                    Some(&reason) => reason.clone(),
                    None => checked.explain(checked.lines[line].node, self.time)?,
                };
            let sums = checked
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
                self.reasons.extend(counted_cells(checked, line, window.time, listed));
            }
            self.windows.push((line, window, sums));
        }
        self.reason = Some(reason);
        Ok(())
    }

    /// The window of the aggregate on a line, and its last time.
    pub(crate) fn window_of(&self, line: usize) -> Option<(Time, &Window)> {
        self.windows.iter().find_map(|(own, reason, _)| match &reason.evidence {
            Evidence::Window(window) if *own == line => Some((reason.time, &**window)),
            _ => None,
        })
    }

    /// The times that should have a slot even within a folded gap, the most important first.
    pub(crate) fn pins(&self) -> Vec<Time> {
        let edge = |&(line, ..): &(usize, _, _)| Some(self.window_of(line)?.1.first);
        let cells = self.cells.iter().map(|(cell, _)| cell.time);
        [self.time].into_iter().chain(self.windows.iter().filter_map(edge)).chain(cells).collect()
    }
}

/// The cells that the aggregate on a line takes in, with its window ending at `now`.
fn counted_cells(
    checked: &CheckedProperty,
    line: usize,
    now: Time,
    window: &Window,
) -> Vec<(NodeId, Time)> {
    let mut cells = Vec::new();
    for &(node, length) in checked.lines[line].aggregate.iter().flat_map(|it| &it.operands) {
        let Some(own) = checked.line_of(node).map(|own| &checked.lines[own]) else { continue };
        let is_inside = |time: Time| length.is_none_or(|length| now.distance(time) < length);
        let occurs = |time: Time| {
            checked.trace().position_of(time).is_some_and(|it| own.verdicts.get(it) != Truth::False)
        };
        let times = window.counted.iter().filter(|&&time| is_inside(time) && occurs(time));
        cells.extend(times.map(|&time| (node, time)));
    }
    cells
}

/// The values of the first instance that a reason names.
fn deciding_values(reason: &Reason) -> Vec<String> {
    let longer = |longest: Vec<String>, (_, reason): (usize, &Reason)| {
        if reason.values.starts_with(&longest) { reason.values.clone() } else { longest }
    };
    reason.outline(false).into_iter().fold(Vec::new(), longer)
}

/// The first violation; or with none, the last instant that is undecided; or else the last at which
/// the property asks for something.
fn telling_time(checked: &CheckedProperty) -> Time {
    let (times, at) = (checked.trace().times(), checked.problem().at());
    let all = 0..times.len();
    let verdicts = |node| checked.line_of(node).map(|line| &checked.lines[line].verdicts);
    let Some(&node) = checked.required.first() else { return at };
    if let Some(offender) = checked.chosen_offender() {
        return offender.first;
    }
    if let Some(&first) = checked.violations_in(all.clone()).first() {
        return times[first];
    }
    if let Some(last) = checked.last_undecided(all.clone()).filter(|_| at == times[0]) {
        return times[last];
    }
    let formula = checked.problem().formula().subformulas().nth(node);
    let premise = verdicts(node + 1)
        .filter(|_| formula.is_some_and(|it| matches!(it.item, Node::Implies(..))));
    match premise.and_then(|premise| premise.last_not_false(all.clone())) {
        _ if at != times[0] => at,
        Some(position) => times[position],
        None => times[all.end - 1],
    }
}

/// The part of the property that fails at this time, or else is undecided, or else has to hold.
fn telling_node(checked: &mut CheckedProperty, time: Time) -> Result<NodeId> {
    let violation = checked
        .trace()
        .position_of(time)
        .is_some_and(|it| !checked.violations_in(it..it + 1).is_empty());
    if violation && !checked.has_chosen_values && !checked.offenders().is_empty() {
        let values = deciding_values(&checked.explain(0, time)?);
        checked.bind(&values)?;
    }
    let required: Vec<_> =
        checked.required.iter().copied().filter(|&node| checked.line_of(node).is_some()).collect();
    for wanted in [Truth::False, Truth::Undecided] {
        for &node in &required {
            if checked.truth_at(node, time)? == wanted {
                return Ok(node);
            }
        }
        if violation {
            return Ok(0);
        }
    }
    Ok(required.first().copied().unwrap_or(0))
}
