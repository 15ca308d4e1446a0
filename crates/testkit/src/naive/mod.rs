//! The semantics, definition by definition, with no care for speed.
//!
//! It computes in three values, where the engines compute two formulas of two.

mod measures;
mod records;
mod truth;

use std::collections::BTreeSet;

use records::{Bindings, Record, Value};
use soloist_core::problem::Problem;
use soloist_core::syntax::ast::{
    Bounds, Formula, Infix, Node, Prefix, Quantified, Quantifier, Selector,
};
use soloist_core::time::{Clock, Quantity, Time};
use soloist_core::trace::Trace;
use soloist_core::{Open, Options, Semantics, Until};
pub use truth::Truth;

/// Whether the problem's formula is true or undecided at a time.
pub fn holds(problem: &Problem, time: Time) -> bool {
    truth(problem, time) != Truth::False
}

pub fn truth(problem: &Problem, time: Time) -> Truth {
    Naive::new(problem.trace(), problem.semantics()).truth(problem.formula(), time.0.into(), &[])
}

/// The formula's durations must be whole ticks of the trace.
pub fn holds_on(formula: &Formula, trace: &Trace, options: Options, time: Time) -> bool {
    Naive::new(trace, options.into()).truth(formula, time.0.into(), &[]) == Truth::True
}

struct Naive<'a> {
    instants: Vec<(i128, Vec<Record<'a>>)>,
    clock: Clock,
    semantics: Semantics,
}

/// φ U ψ for `sign` 1, and φ S ψ for −1.
struct Search<'f> {
    sign: i128,
    bounds: Option<Bounds>,
    φ: &'f dyn Fn(i128) -> Truth,
    ψ: &'f dyn Fn(i128) -> Truth,
}

impl<'a> Naive<'a> {
    fn new(trace: &'a Trace, semantics: Semantics) -> Self {
        let instant = |(position, time): (usize, &Time)| {
            let mut records: Vec<Record> = Vec::new();
            for occurrence in trace.occurrences_at(position) {
                let name = trace.name(trace.events()[occurrence]);
                let datum = |&(field, value)| (trace.field_name(field), trace.value_text(value));
                match records.last_mut().filter(|_| trace.is_alias(occurrence)) {
                    Some(record) => record.names.push(name),
                    None => records.push(Record {
                        names: vec![name],
                        data: trace.data(occurrence).iter().map(datum).collect(),
                    }),
                }
            }
            (time.0.into(), records)
        };
        Self {
            instants: trace.times().iter().enumerate().map(instant).collect(),
            clock: trace.clock(),
            semantics,
        }
    }

    fn times(&self) -> impl Iterator<Item = i128> {
        self.instants.iter().map(|instant| instant.0)
    }

    fn first(&self) -> i128 {
        self.instants[0].0
    }

    fn ticks(&self, quantity: Quantity) -> i128 {
        self.clock.ticks_in(quantity).expect("a small duration").floor() as i128
    }

    fn within(&self, distance: i128, bounds: Option<Bounds>) -> bool {
        let Some(Bounds { low, high }) = bounds else { return distance >= 0 };
        (distance > self.ticks(low.distance)
            || low.included && distance == self.ticks(low.distance))
            && high.is_none_or(|high| {
                distance < self.ticks(high.distance)
                    || high.included && distance == self.ticks(high.distance)
            })
    }

    fn occurrences(
        &self,
        selector: &'a Selector,
        t: i128,
        bindings: &Bindings<'a>,
    ) -> Vec<&Record<'a>> {
        let records =
            self.instants.iter().filter(|instant| instant.0 == t).flat_map(|instant| &instant.1);
        records.filter(|record| record.is(selector, bindings)).collect()
    }

    /// The witness beyond an open edge: undecided where there is one, and false where not.
    fn beyond(&self, t: i128, sign: i128, bounds: Option<Bounds>) -> Truth {
        let reach = bounds.and_then(|bounds| bounds.high).map(|high| self.ticks(high.distance));
        let (open, last) = (self.semantics.open, self.instants[self.instants.len() - 1].0);
        let is_there = match sign {
            1 => open.at_end() && reach.is_none_or(|b| t + b > last),
            _ => open.at_start() && reach.is_none_or(|b| t - b < self.first()),
        };
        if is_there { Truth::Undecided } else { Truth::False }
    }

    fn strictly(&self, t: i128, search: &Search) -> Truth {
        let Search { sign, bounds, φ, ψ } = *search;
        let later = || self.times().filter(move |k| sign * (k - t) > 0);
        let witnessed =
            |j: i128| ψ(j).and(|| Truth::all(later().filter(|k| sign * (j - k) > 0).map(φ)));
        let inside =
            Truth::any(later().filter(|j| self.within(sign * (j - t), bounds)).map(witnessed));
        inside.max(self.beyond(t, sign, bounds).and(|| Truth::all(later().map(φ))))
    }

    fn until(&self, t: i128, search: &Search) -> Truth {
        if self.semantics.until == Until::Strict || !self.times().any(|other| other == t) {
            return self.strictly(t, search);
        }
        let now = Truth::from(self.within(0, search.bounds)).and(|| (search.ψ)(t));
        now.max((search.φ)(t).and(|| self.strictly(t, search)))
    }

    fn eventually(
        &self,
        t: i128,
        sign: i128,
        bounds: Option<Bounds>,
        φ: &dyn Fn(i128) -> Truth,
    ) -> Truth {
        let in_range = self.times().filter(|j| self.within(sign * (j - t), bounds));
        Truth::any(in_range.map(φ)).max(self.beyond(t, sign, bounds))
    }

    fn truth(&self, formula: &'a Formula, t: i128, bindings: &Bindings<'a>) -> Truth {
        let at = |formula: &'a Formula, t: i128| self.truth(formula, t, bindings);
        match &formula.item {
            Node::Constant(value) => (*value).into(),
            Node::Event(selector) => (!self.occurrences(selector, t, bindings).is_empty()).into(),
            Node::Not(φ) => !at(φ, t),
            Node::And(operands) => Truth::all(operands.iter().map(|φ| at(φ, t))),
            Node::Or(operands) => Truth::any(operands.iter().map(|φ| at(φ, t))),
            Node::Implies(φ, ψ) => !at(φ, t).and(|| !at(ψ, t)),
            Node::Iff(φ, ψ) => match (at(φ, t), at(ψ, t)) {
                (Truth::Undecided, _) | (_, Truth::Undecided) => Truth::Undecided,
                (left, right) => (left == right).into(),
            },
            Node::Prefix(operator, bounds, φ) => {
                let bounds = bounds.as_ref().map(|bounds| bounds.item);
                let (holds, fails) = (&|j| at(φ, j), &|j| !at(φ, j));
                let neighbour = |sign| {
                    self.strictly(t, &Search { sign, bounds, φ: &|_| Truth::False, ψ: holds })
                };
                match operator {
                    Prefix::Next => neighbour(1),
                    Prefix::Previous => neighbour(-1),
                    Prefix::Eventually => self.eventually(t, 1, bounds, holds),
                    Prefix::Always => !self.eventually(t, 1, bounds, fails),
                    Prefix::Once => self.eventually(t, -1, bounds, holds),
                    Prefix::Historically => !self.eventually(t, -1, bounds, fails),
                }
            }
            Node::Infix(operator, bounds, φ, ψ) => {
                let bounds = bounds.as_ref().map(|bounds| bounds.item);
                let plain = |sign| {
                    self.until(t, &Search { sign, bounds, φ: &|k| at(φ, k), ψ: &|j| at(ψ, j) })
                };
                let dual = |sign| {
                    !self.until(t, &Search { sign, bounds, φ: &|k| !at(φ, k), ψ: &|j| !at(ψ, j) })
                };
                match operator {
                    Infix::Until => plain(1),
                    Infix::Since => plain(-1),
                    Infix::Release => dual(1),
                    Infix::Trigger => dual(-1),
                    Infix::WeakUntil => {
                        let is_due = |j| j > t || self.semantics.until == Until::Inclusive;
                        let breaks = |j| Truth::from(is_due(j)).and(|| !at(φ, j));
                        plain(1).max(!self.eventually(t, 1, None, &breaks))
                    }
                }
            }
            Node::Aggregate(aggregate) => self.aggregate(aggregate, t, bindings),
            Node::Quantified(quantified) => self.quantified(quantified, t, bindings),
        }
    }

    fn quantified(&self, quantified: &'a Quantified, t: i128, bindings: &Bindings<'a>) -> Truth {
        // ∀x: φ is ¬∃x: ¬φ.
        let turned =
            |truth: Truth| if quantified.quantifier == Quantifier::ForAll { !truth } else { truth };
        let instance = |value| {
            let bindings = [bindings, &[(quantified.variable.item.as_str(), value)]].concat();
            turned(self.truth(&quantified.body, t, &bindings))
        };
        let is_open = self.semantics.open != Open::None && quantified.domain.is_none();
        let new = is_open.then(|| instance(Value::New).min(Truth::Undecided));
        turned(Truth::any(self.domain(quantified).into_iter().map(instance).chain(new)))
    }

    /// The listed values, or those that the variable takes where its events match the trace.
    fn domain(&self, quantified: &'a Quantified) -> BTreeSet<Value<'a>> {
        if let Some(values) = &quantified.domain {
            return values.iter().map(Value::of).collect();
        }
        let variable = quantified.variable.item.as_str();
        let mut domain = BTreeSet::new();
        for (pattern, _) in quantified.body.patterns() {
            for (field, _) in pattern.variables().filter(|&(_, name)| name == variable) {
                for record in self.instants.iter().flat_map(|instant| &instant.1) {
                    let values = record.values(field).map(Value::Text);
                    domain.extend(
                        values.filter(|&value| record.matches(pattern, &[(variable, value)])),
                    );
                }
            }
        }
        domain
    }
}
