//! The direct engine: verdicts over event instants, at a cost that ignores empty time.
//!
//! A closed subformula gets a [`Column`]. One with free variables is *probed* for one value at a
//! time, and answers with stretches of instants, so a value costs what its own events cost.

mod allowance;
mod column;
mod columns;
mod decisions;
mod domain;
mod evaluation;
mod evaluator;
mod heading;
mod measures;
mod merge;
pub(crate) mod plan;
mod planner;
mod point;
mod probe;
mod quantifier;
mod sample;
mod search;
mod shared;
mod sweep;
mod verdict;
mod waiting;

pub(crate) use allowance::Result;
pub use column::Column;
pub(crate) use decisions::Decision;
pub(crate) use domain::Member;
pub use evaluation::Evaluation;
pub(crate) use evaluator::Evaluator;
pub(crate) use heading::Direction;
pub use measures::Reading;
pub(crate) use measures::{Fraction, Measured, Pair, Pairs, Sampled, count, maximum};
pub use plan::NodeId;
pub(crate) use search::Found;
pub(crate) use sweep::witnessed;
