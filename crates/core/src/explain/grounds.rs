//! The records of the log that a tree of reasons rests on.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::reason::{Evidence, Lateness, Reason, Standing, Window};
use crate::diagnostic::Result;
use crate::direct::{Evaluation, NodeId};
use crate::measure::Measure;
use crate::problem::{Matcher, Problem};
use crate::syntax::Formula;
use crate::syntax::ast::{Aggregate, Node, Quantified, Selector};
use crate::time::{Ticks, Time};

#[derive(Debug)]
pub struct Grounds {
    /// The first occurrence of each record that counts, and which of `selectors` takes it.
    pub records: BTreeMap<usize, usize>,
    /// As the formula writes them.
    pub selectors: Vec<String>,
    /// All the times that the reasons look at.
    pub span: RangeInclusive<Time>,
}

impl Grounds {
    pub fn of(problem: &Problem, reason: &Reason) -> Self {
        let mut grounds = Self {
            records: BTreeMap::new(),
            selectors: Vec::new(),
            span: reason.time..=reason.time,
        };
        for (_, reason) in reason.outline(false) {
            let Some(formula) = problem.formula().subformulas().nth(reason.node) else { continue };
            let scope = quantifiers_around(problem.formula(), reason.node);
            Citer { problem, reason, scope, grounds: &mut grounds }.cite_for(formula);
        }
        grounds
    }

    fn take_in(&mut self, times: RangeInclusive<Time>) {
        self.span = *self.span.start().min(times.start())..=*self.span.end().max(times.end());
    }
}

/// Outermost first.
fn quantifiers_around(whole: &Formula, node: NodeId) -> Vec<&Quantified> {
    let earlier = whole.subformulas().take(node).enumerate();
    earlier
        .filter_map(|(own, formula)| match &formula.item {
            Node::Quantified(quantified) if node < own + formula.subformulas().count() => {
                Some(&**quantified)
            }
            _ => None,
        })
        .collect()
}

/// Finds the records of one reason.
struct Citer<'a> {
    problem: &'a Problem,
    reason: &'a Reason,
    scope: Vec<&'a Quantified>,
    grounds: &'a mut Grounds,
}

impl Citer<'_> {
    fn cite_for(&mut self, formula: &Formula) {
        let now = self.reason.time;
        self.grounds.take_in(now..=now);
        match (&formula.item, &self.reason.evidence) {
            (Node::Event(selector), _) => self.cite(selector, now..=now, None),
            (Node::Aggregate(aggregate), Evidence::Window(window)) => {
                self.grounds.take_in(window.first..=now);
                self.cite_window(formula, aggregate, window);
            }
            (_, &Evidence::Search { first, last, witness, obstacle }) if first <= last => {
                let found = witness.or(obstacle);
                self.grounds.take_in(found.map_or(first..=last, |time| time..=time));
                if let Some(Lateness::After(time, _) | Lateness::Before(time, _)) =
                    self.reason.lateness
                {
                    let wanted = formula.operands().pop().into_iter().flat_map(Formula::selectors);
                    wanted.for_each(|selector| self.cite(selector, time..=time, None));
                    self.grounds.take_in(time..=time);
                }
            }
            _ => {}
        }
    }

    fn cite_window(&mut self, formula: &Formula, aggregate: &Aggregate, window: &Window) {
        let now = self.reason.time;
        for arc in window.pairs.iter().filter(|arc| arc.standing == Standing::Counted) {
            for pair in formula.pairs() {
                self.cite(&pair.start.item, arc.start..=arc.start, None);
                arc.end.into_iter().for_each(|end| self.cite(&pair.end.item, end..=end, None));
            }
        }
        for (index, operand) in formula.operands().into_iter().enumerate() {
            let Node::Event(selector) = &operand.item else {
                for &time in &window.counted {
                    operand.selectors().for_each(|selector| self.cite(selector, time..=time, None));
                }
                continue;
            };
            let first = self.first_counted(aggregate, index, window).unwrap_or(window.first);
            let measured = formula.measured_fields().find(|valued| valued.of.span == operand.span);
            self.cite(selector, first..=now, measured.map(|valued| valued.field.item.as_str()));
        }
    }

    /// Where an operand's own window starts, if that may be later than the whole window's start.
    fn first_counted(
        &self,
        aggregate: &Aggregate,
        operand: usize,
        window: &Window,
    ) -> Option<Time> {
        let Measure::Arithmetic(arithmetic) = &aggregate.measure else {
            let tail = window.steps.iter().find(|step| step.ignored)?;
            return tail.last.later(Ticks(1));
        };
        let length = arithmetic.terms().filter_map(|term| term.total.window()).nth(operand)?;
        let ticks = self.problem.trace().clock().ticks_in(length.item)?.floor();
        self.reason.time.earlier(Ticks(u64::try_from(ticks).ok()?.checked_sub(1)?))
    }

    /// The records that a selector takes at these times. A measured field must be there too.
    fn cite(&mut self, selector: &Selector, times: RangeInclusive<Time>, measured: Option<&str>) {
        let (trace, text) = (self.problem.trace(), selector.to_string());
        let known = self.grounds.selectors.iter().position(|own| *own == text);
        let index = known.unwrap_or(self.grounds.selectors.len());
        self.grounds.selectors.extend(known.is_none().then_some(text));
        let has = |occurrence, field: &str, test: &dyn Fn(&str) -> bool| {
            trace.field(field).is_some_and(|field| trace.texts(occurrence, field).any(test))
        };
        for pattern in selector.patterns() {
            let matcher = Matcher::new(trace, pattern);
            let bound: Vec<_> = pattern
                .variables()
                .filter_map(|(field, variable)| {
                    let depth = self.scope.iter().rposition(|own| own.variable.item == variable)?;
                    Some((field, self.scope[depth].literal(self.reason.values.get(depth)?)))
                })
                .collect();
            for occurrence in trace.occurrences_within(times.clone()) {
                if matcher.matches(trace, occurrence)
                    && bound
                        .iter()
                        .all(|(field, value)| has(occurrence, field, &|text| value.accepts(text)))
                    && measured.is_none_or(|field| has(occurrence, field, &|_| true))
                {
                    self.grounds.records.entry(trace.head(occurrence)).or_insert(index);
                }
            }
        }
    }
}

impl Evaluation {
    /// Why the property fails at this time for one value of its `forall`.
    /// `None` unless that is the only quantifier around what has to hold.
    #[doc(hidden)]
    pub fn explain_offender(&mut self, value: &str, time: Time) -> Result<Option<Reason>> {
        let whole = self.problem().formula().clone();
        let values = [value.to_owned()];
        for required in self.invariants() {
            let is_quantifier = |formula: &Formula| matches!(formula.item, Node::Quantified(_));
            let node = required
                + usize::from(whole.subformulas().nth(required).is_some_and(is_quantifier));
            if quantifiers_around(&whole, node).len() == 1 && !self.holds_at(node, time, &values)? {
                return self.explain(node, time, &values).map(Some);
            }
        }
        Ok(None)
    }
}
