//! Plans an aggregate, and on an open log the parts that say where it is decided.

use super::Planner;
use crate::diagnostic::{Diagnostic, Result};
use crate::direct::plan::{
    Aggregate, Connective, Counted, NodeId, Operation, PairPlan, Pairing, Valued,
};
use crate::measure::{self, Conversion, InTicks, Statistic};
use crate::options::Options;
use crate::problem::{Recipe, SEEN, Side, Sides, pairing_field};
use crate::syntax::ast::{self, Formula};

/// An aggregate with both sides of each formula that it counts.
type TwoSided = InTicks<measure::Counted<NodeId, Sides<NodeId>>, Vec<PairPlan>, Valued>;

impl Planner<'_> {
    pub(super) fn aggregate(
        &mut self,
        written: &ast::Aggregate,
        operands: &[Sides<NodeId>],
        side: Side,
    ) -> Result<Operation> {
        let (trace, options) = (self.problem.trace(), self.problem.options());
        let in_ticks = trace.clock().in_ticks(written, Some(trace))?;
        let aggregate =
            in_ticks.convert(&mut Operands { planner: self, planned: operands.iter() })?;
        let Some(edges) = self.problem.edges() else {
            return Ok(Operation::Aggregate(counting(&aggregate, side), options));
        };
        let warmup = if edges.open.at_start() { SEEN.warmup } else { options.warmup };
        let plain = self.add(Operation::Aggregate(
            counting(&aggregate, Side::Surely),
            Options { warmup, ..SEEN },
        ));
        let whole =
            self.follow(&edges.aggregate(&aggregate, options.warmup, side), Some(&aggregate));
        Ok(Operation::Edged { plain, whole })
    }

    /// `aggregate` is the one that the recipe is for, unless it speaks only of time.
    pub(super) fn follow(&mut self, recipe: &Recipe, aggregate: Option<&TwoSided>) -> NodeId {
        let own = || aggregate.expect("only an aggregate's recipe reads one");
        let mut each =
            |parts: &[Recipe]| parts.iter().map(|part| self.follow(part, aggregate)).collect();
        let operation = match recipe {
            Recipe::Before(time) => Operation::Before(*time),
            Recipe::And(parts) => Operation::Connective(Connective::And, each(parts)),
            Recipe::Or(parts) => Operation::Connective(Connective::Or, each(parts)),
            Recipe::Not(inner) => Operation::Not(self.follow(inner, aggregate)),
            &Recipe::Seen(side, relation) => {
                Operation::Aggregate(Aggregate { relation, ..counting(own(), side) }, SEEN)
            }
            Recipe::Exact => self.exact(own()),
        };
        self.add(operation)
    }

    fn exact(&mut self, aggregate: &TwoSided) -> Operation {
        let mut parts = Vec::new();
        for (window, counted) in aggregate.counts_in_arithmetic() {
            let measure::Counted::Instants(sides) = counted else { continue };
            let unsure = self.add(Operation::Not(sides.surely));
            let undecided =
                self.add(Operation::Connective(Connective::And, vec![sides.possibly, unsure]));
            parts.push(self.add(Operation::Aggregate(
                Aggregate::none_of(window, Counted::Instants(undecided)),
                SEEN,
            )));
        }
        Operation::Connective(Connective::And, parts)
    }

    fn pair(&mut self, pair: &ast::Pair) -> PairPlan {
        let [start, end] = [&pair.start, &pair.end].map(|selector| {
            let event = self.selector(&selector.item);
            self.add(event)
        });
        let trace = self.problem.trace();
        let pairing = match pairing_field(pair, trace) {
            Some(field) => Pairing::ById(trace.field(field)),
            None => Pairing::InOrder,
        };
        PairPlan { start, end, pairing }
    }
}

fn counting(aggregate: &TwoSided, side: Side) -> Aggregate {
    aggregate.counting(|counted| counted.on_side(side))
}

/// Hands out the operands, which were planned in the order in which they are written.
struct Operands<'p, 'a> {
    planner: &'p mut Planner<'a>,
    planned: std::slice::Iter<'p, Sides<NodeId>>,
}

impl Operands<'_, '_> {
    fn next(&mut self) -> Sides<NodeId> {
        *self.planned.next().expect("each operand was planned")
    }
}

impl<'a> Conversion<'a, &Formula, &[ast::Pair], &ast::Valued> for Operands<'_, '_> {
    type Counted = measure::Counted<NodeId, Sides<NodeId>>;
    type Paired = Vec<PairPlan>;
    type Valued = Valued;
    type Error = Diagnostic;

    fn counted(&mut self, counted: &&Formula) -> Result<Self::Counted> {
        Ok(match counted.item {
            ast::Node::Event(_) => measure::Counted::Occurrences(self.next().surely),
            _ => measure::Counted::Instants(self.next()),
        })
    }

    fn paired(&mut self, pairs: &&[ast::Pair]) -> Result<Vec<PairPlan>> {
        Ok(pairs.iter().map(|pair| self.planner.pair(pair)).collect())
    }

    fn valued(&mut self, valued: &&ast::Valued, _: Statistic) -> Result<Valued> {
        Ok(Valued {
            event: self.next().surely,
            field: self.planner.problem.trace().field(&valued.field.item),
        })
    }
}
