//! Whether a property holds only because nothing ever sets it off.

use std::ops::Range;

use super::obligations::Obligation;
use crate::direct::plan::{Connective, Operation};
use crate::direct::{Evaluator, NodeId, Result};

pub(super) fn is_vacuous(evaluator: &mut Evaluator) -> Result<bool> {
    for obligation in Obligation::all(evaluator) {
        evaluator.renew_allowance();
        if asks_something(obligation.node, obligation.positions(), evaluator)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the node demands anything at these positions, or else at the time of the check.
/// It stops at the first sign of that, so it costs little where the answer is yes.
pub(super) fn asks_something(
    node: NodeId,
    positions: Option<&Range<usize>>,
    evaluator: &mut Evaluator,
) -> Result<bool> {
    let at = evaluator.problem().at();
    match (evaluator.plan().operation(node), positions) {
        (_, Some(positions)) if positions.is_empty() => Ok(false),
        (Operation::Connective(Connective::Implies, operands), None) => {
            evaluator.verdict_at(operands[0], at)
        }
        (Operation::Connective(Connective::Implies, operands), Some(positions)) => Ok(evaluator
            .first_from(operands[0], true, positions.start)?
            .is_some_and(|first| first < positions.end)),
        (Operation::Connective(Connective::And, operands), _) => {
            any(operands.iter().copied(), |operand| asks_something(operand, positions, evaluator))
        }
        (Operation::Quantifier(binder), _) if binder.universal => {
            any(evaluator.trials(binder)?.into_iter(), |member| {
                evaluator.bind_member(binder, member)?;
                asks_something(binder.body, positions, evaluator)
            })
        }
        (Operation::Search(search), None) if search.is_invariant() => {
            asks_something(search.target, Some(&search.range(at, evaluator.times())), evaluator)
        }
        _ => Ok(true),
    }
}

fn any<T>(items: impl Iterator<Item = T>, mut test: impl FnMut(T) -> Result<bool>) -> Result<bool> {
    for item in items {
        if test(item)? {
            return Ok(true);
        }
    }
    Ok(false)
}
