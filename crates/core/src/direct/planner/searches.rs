//! Plans the temporal operators, and the witness that an open log adds to them.

use super::Planner;
use crate::diagnostic::Result;
use crate::direct::heading::Direction;
use crate::direct::plan::{Between, Connective, NodeId, Operation, Search};
use crate::options::Until;
use crate::problem::{Side, Sides};
use crate::syntax::ast::{Bounds, Infix, Prefix, Spanned};
use crate::time::{Interval, Ticks};

impl Planner<'_> {
    pub(super) fn prefix(
        &mut self,
        operator: Prefix,
        bounds: Option<&Spanned<Bounds>>,
        target: NodeId,
        side: Side,
    ) -> Result<Operation> {
        let interval = self.problem.trace().clock().interval(bounds)?;
        let neighbour = matches!(operator, Prefix::Next | Prefix::Previous);
        let later = matches!(operator, Prefix::Next | Prefix::Eventually | Prefix::Always);
        let search = Search {
            direction: if later { Direction::Later } else { Direction::Earlier },
            interval,
            present: !neighbour && interval.contains(Ticks(0)),
            inclusive: false,
            between: if neighbour { Between::Nothing } else { Between::Anything },
            target,
            wanted: !matches!(operator, Prefix::Always | Prefix::Historically),
        };
        self.with_edge(search, bounds, side)
    }

    pub(super) fn infix(
        &mut self,
        operator: Infix,
        bounds: Option<&Spanned<Bounds>>,
        operands: &[Sides<NodeId>],
        side: Side,
    ) -> Result<Operation> {
        let interval = self.problem.trace().clock().interval(bounds)?;
        let (mut between, mut target) = (operands[0][side], operands[1][side]);
        if operator == Infix::WeakUntil {
            // φ W ψ ≡ ψ R (φ ∨ ψ)
            (between, target) =
                (target, self.add(Operation::Connective(Connective::Or, vec![between, target])));
        }
        let earlier = matches!(operator, Infix::Since | Infix::Trigger);
        let inclusive = self.problem.semantics().until == Until::Inclusive;
        let search = Search {
            direction: if earlier { Direction::Earlier } else { Direction::Later },
            interval,
            present: inclusive && interval.contains(Ticks(0)),
            inclusive,
            between: Between::Formula(between),
            target,
            wanted: matches!(operator, Infix::Until | Infix::Since),
        };
        self.with_edge(search, bounds, side)
    }

    /// Beyond an open edge there may be a witness, if that is in range and nothing is in the way.
    fn with_edge(
        &mut self,
        search: Search,
        bounds: Option<&Spanned<Bounds>>,
        side: Side,
    ) -> Result<Operation> {
        let reach = self.problem.trace().clock().reach(bounds)?;
        let edges = self.problem.edges().filter(|_| side == Side::reaching(search.wanted));
        let Some(in_range) =
            edges.and_then(|edges| edges.passed(search.direction == Direction::Later, reach))
        else {
            return Ok(Operation::Search(search));
        };
        // For `G`, `R` and their like, all of this is negated.
        let (either, both, in_range) = match search.wanted {
            true => (Connective::Or, Connective::And, in_range),
            false => (Connective::And, Connective::Or, in_range.negated()),
        };
        let mut beyond = vec![self.follow(&in_range, None)];
        let passable = match search.between {
            Between::Anything => None,
            Between::Nothing => Some(self.add(Operation::Constant(!search.wanted))),
            Between::Formula(between) => Some(between),
        };
        if let Some(target) = passable {
            let unobstructed = Search {
                interval: Interval::ALL,
                present: search.inclusive,
                inclusive: false,
                between: Between::Anything,
                target,
                wanted: !search.wanted,
                ..search
            };
            beyond.push(self.add(Operation::Search(unobstructed)));
        }
        let plain = self.add(Operation::Search(search));
        let beyond = self.add(Operation::Connective(both, beyond));
        Ok(Operation::Edged {
            plain,
            whole: self.add(Operation::Connective(either, vec![plain, beyond])),
        })
    }
}
