//! What an aggregate is taken over, as atoms and formulas without variables.

use super::Rule;
use super::basic::{Id, Valued};
use super::derived::Expander;
use crate::cltl::AtomId;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::measure::{Conversion, Counted, InTicks, Measure, Statistic};
use crate::problem::Sides;
use crate::syntax::ast::{self, Formula, Node, Pair};

/// An aggregate with both sides of each formula that it counts.
pub(super) type TwoSided = InTicks<Counted<AtomId, Sides<Id>>, Vec<(AtomId, AtomId)>, Valued>;

impl Expander<'_> {
    /// `rule` is set if one applies.
    pub fn aggregate(
        &mut self,
        written: &ast::Aggregate,
        operands: &[Sides<Id>],
        span: Span,
        rule: &mut Rule,
    ) -> Result<TwoSided> {
        let no_counters = |name: String| {
            Diagnostic::limit(format!(
                "{name} has no translation: no fixed number of counters can keep it"
            ))
            .at(span)
            .hint("the direct engine checks it")
        };
        match &written.measure {
            Measure::OfField(Statistic::Distinct, _) => {
                return Err(no_counters("`distinct`".to_owned()));
            }
            Measure::OfDistances(rank, _) => {
                return Err(no_counters(format!("`{rank}` of distances")));
            }
            _ => {}
        }
        let trace = self.setting.traces.known().map(|trace| &**trace);
        self.setting.clock.in_ticks(written, trace)?.convert(&mut Operands {
            expander: self,
            expanded: operands.iter(),
            rule,
        })
    }
}

/// Hands out the operands, which were expanded in the order in which they are written.
struct Operands<'e, 'a> {
    expander: &'e mut Expander<'a>,
    expanded: std::slice::Iter<'e, Sides<Id>>,
    rule: &'e mut Rule,
}

impl Conversion<'_, &Formula, &[Pair], &ast::Valued> for Operands<'_, '_> {
    type Counted = Counted<AtomId, Sides<Id>>;
    type Paired = Vec<(AtomId, AtomId)>;
    type Valued = Valued;
    type Error = Diagnostic;

    fn counted(&mut self, counted: &&Formula) -> Result<Self::Counted> {
        let expanded = *self.expanded.next().expect("each operand was expanded");
        Ok(match &counted.item {
            Node::Event(selector) => Counted::Occurrences(self.expander.atom(selector, None)),
            _ => Counted::Instants(expanded),
        })
    }

    fn paired(&mut self, pairs: &&[Pair]) -> Result<Self::Paired> {
        self.expander.pairs(pairs, self.rule)
    }

    fn valued(&mut self, valued: &&ast::Valued, _: Statistic) -> Result<Valued> {
        self.expanded.next();
        Ok(Valued {
            field: valued.field.item.clone(),
            of: self.expander.atom(valued.selector(), None),
        })
    }
}
