//! A subformula's verdict at each event instant.

use std::ops::Range;
use std::rc::Rc;

use soloist_core::diagnostic::Result;
use soloist_core::direct::{Column, Evaluation, NodeId};

use crate::truth::Truth;

pub struct Verdicts {
    /// True where it is undecided, too.
    holds: Rc<Column>,
    /// `None` unless the log is open.
    undecided: Option<Column>,
}

impl Verdicts {
    pub fn new(evaluation: &mut Evaluation, node: NodeId, values: &[String]) -> Result<Self> {
        let is_open = evaluation.problem().is_open();
        let undecided = is_open.then(|| evaluation.undecided(node, values)).transpose()?;
        Ok(Self { holds: evaluation.column(node, values)?, undecided })
    }

    pub fn get(&self, position: usize) -> Truth {
        let is_undecided = self.undecided.as_ref().is_some_and(|it| it.get(position));
        Truth::new(self.holds.get(position), is_undecided)
    }

    /// Whether one of these positions has this verdict.
    pub fn has(&self, truth: Truth, positions: Range<usize>) -> bool {
        let undecided = self.undecided.as_ref().map_or(0, |it| it.count(true, positions.clone()));
        match truth {
            Truth::False => self.holds.first(false, positions).is_some(),
            Truth::Undecided => undecided > 0,
            Truth::True => self.holds.count(true, positions) > undecided,
        }
    }

    pub fn last_not_false(&self, positions: Range<usize>) -> Option<usize> {
        self.holds.last(true, positions)
    }

    pub fn last_undecided(&self, positions: Range<usize>) -> Option<usize> {
        self.undecided.as_ref()?.last(true, positions)
    }
}
