//! The semantics, definition by definition, with no care for speed.

use std::collections::BTreeSet;

use soloist_core::number::Ratio;
use soloist_core::problem::Problem;
use soloist_core::syntax::ast::{
    Aggregate, Argument, Bounds, Formula, Infix, Literal, Measure, Node, Pair, Pattern, Prefix,
    Quantified, Quantifier, Spanned,
};
use soloist_core::time::{Clock, Quantity, Time};
use soloist_core::trace::Trace;
use soloist_core::{Options, Warmup};

/// The verdict of the problem's formula at a time.
pub fn holds(problem: &Problem, time: Time) -> bool {
    holds_on(problem.formula(), problem.trace(), problem.options(), time)
}

/// The formula's durations must be whole ticks of the trace.
pub fn holds_on(formula: &Formula, trace: &Trace, options: Options, time: Time) -> bool {
    let event = |occurrence| {
        let datum = |&(field, value)| (trace.field_name(field), trace.value_text(value));
        Event {
            name: trace.name(trace.events()[occurrence]),
            data: trace.data(occurrence).iter().map(datum).collect(),
        }
    };
    let instant = |(position, time): (usize, &Time)| {
        (time.0.into(), trace.occurrences_at(position).map(event).collect())
    };
    let instants = trace.times().iter().enumerate().map(instant).collect();
    Naive { instants, clock: trace.clock(), options }.holds(formula, time.0.into(), &[])
}

struct Event<'a> {
    name: &'a str,
    data: Vec<(&'a str, &'a str)>,
}

struct Naive<'a> {
    instants: Vec<(i128, Vec<Event<'a>>)>,
    clock: Clock,
    options: Options,
}

/// What a variable stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Value<'a> {
    Text(&'a str),
    Number(&'a str),
}

type Bindings<'a> = [(&'a str, Value<'a>)];

impl<'a> Value<'a> {
    fn of(literal: &'a Literal) -> Self {
        if literal.is_number() { Self::Number(&literal.text) } else { Self::Text(&literal.text) }
    }

    /// Floats will do for the short numbers of tests, and share nothing with the product's way.
    fn equals(self, text: &str) -> bool {
        let number = |text: &str| text.parse::<serde_json::Number>().ok()?.as_f64();
        match self {
            Self::Text(own) => own == text,
            Self::Number(own) => number(own) == number(text),
        }
    }
}

impl<'a> Event<'a> {
    fn values(&self, field: &str) -> impl Iterator<Item = &'a str> {
        self.data.iter().filter(move |datum| datum.0 == field).map(|datum| datum.1)
    }

    /// A variable that is not bound may take any text, but the same one wherever it stands.
    fn matches(&self, pattern: &'a Pattern, bindings: &Bindings<'a>) -> bool {
        let bound =
            |name: &str| bindings.iter().find(|binding| binding.0 == name).map(|binding| binding.1);
        if let Some((field, name)) = pattern.variables().find(|&(_, name)| bound(name).is_none()) {
            let with = |text| [bindings, &[(name, Value::Text(text))]].concat();
            return self.values(field).any(|text| self.matches(pattern, &with(text)));
        }
        let is_met = |(field, argument): &'a (String, Argument)| {
            let has = |value: Value| self.values(field).any(|text| value.equals(text));
            match argument {
                Argument::Skipped => true,
                Argument::Present => self.values(field).next().is_some(),
                Argument::Value(literal) => has(Value::of(literal)),
                Argument::Variable(name) => bound(name).is_some_and(has),
            }
        };
        self.name == pattern.name && pattern.arguments.iter().all(is_met)
    }
}

impl<'a> Naive<'a> {
    fn times(&self) -> impl Iterator<Item = i128> {
        self.instants.iter().map(|instant| instant.0)
    }

    fn ticks(&self, quantity: Quantity) -> i128 {
        self.clock.ticks_in(quantity).expect("a small duration").floor() as i128
    }

    fn within(&self, distance: i128, bounds: Option<&Spanned<Bounds>>) -> bool {
        let Some(Bounds { low, high }) = bounds.map(|bounds| bounds.item) else {
            return distance >= 0;
        };
        (distance > self.ticks(low.distance)
            || low.included && distance == self.ticks(low.distance))
            && high.is_none_or(|high| {
                distance < self.ticks(high.distance)
                    || high.included && distance == self.ticks(high.distance)
            })
    }

    fn occurrences(
        &self,
        pattern: &'a Pattern,
        t: i128,
        bindings: &Bindings<'a>,
    ) -> Vec<&Event<'a>> {
        let events =
            self.instants.iter().filter(|instant| instant.0 == t).flat_map(|instant| &instant.1);
        events.filter(|event| event.matches(pattern, bindings)).collect()
    }

    /// φ U ψ for `sign` 1, and φ S ψ for −1.
    fn until(
        &self,
        t: i128,
        sign: i128,
        bounds: Option<&Spanned<Bounds>>,
        φ: &dyn Fn(i128) -> bool,
        ψ: &dyn Fn(i128) -> bool,
    ) -> bool {
        self.times().any(|j| {
            let between = |k: &i128| sign * (k - t) > 0 && sign * (j - k) > 0;
            sign * (j - t) > 0
                && self.within(sign * (j - t), bounds)
                && ψ(j)
                && self.times().filter(between).all(φ)
        })
    }

    fn holds(&self, formula: &'a Formula, t: i128, bindings: &Bindings<'a>) -> bool {
        let at = |formula: &'a Formula, t: i128| self.holds(formula, t, bindings);
        match &formula.item {
            Node::Constant(value) => *value,
            Node::Event(pattern) => !self.occurrences(pattern, t, bindings).is_empty(),
            Node::Not(φ) => !at(φ, t),
            Node::And(operands) => operands.iter().all(|φ| at(φ, t)),
            Node::Or(operands) => operands.iter().any(|φ| at(φ, t)),
            Node::Implies(φ, ψ) => !at(φ, t) || at(ψ, t),
            Node::Iff(φ, ψ) => at(φ, t) == at(ψ, t),
            Node::Prefix(operator, bounds, φ) => {
                let bounds = bounds.as_deref();
                let in_range =
                    |sign: i128| self.times().filter(move |j| self.within(sign * (j - t), bounds));
                match operator {
                    Prefix::Next => self.until(t, 1, bounds, &|_| false, &|j| at(φ, j)),
                    Prefix::Previous => self.until(t, -1, bounds, &|_| false, &|j| at(φ, j)),
                    Prefix::Eventually => in_range(1).any(|j| at(φ, j)),
                    Prefix::Always => in_range(1).all(|j| at(φ, j)),
                    Prefix::Once => in_range(-1).any(|j| at(φ, j)),
                    Prefix::Historically => in_range(-1).all(|j| at(φ, j)),
                }
            }
            Node::Infix(operator, bounds, φ, ψ) => {
                let plain =
                    |sign| self.until(t, sign, bounds.as_deref(), &|k| at(φ, k), &|j| at(ψ, j));
                let dual =
                    |sign| !self.until(t, sign, bounds.as_deref(), &|k| !at(φ, k), &|j| !at(ψ, j));
                match operator {
                    Infix::Until => plain(1),
                    Infix::Since => plain(-1),
                    Infix::Release => dual(1),
                    Infix::Trigger => dual(-1),
                    Infix::WeakUntil => {
                        plain(1) || self.times().filter(|&j| j > t).all(|j| at(φ, j))
                    }
                }
            }
            Node::Aggregate(aggregate) => self.aggregate(aggregate, t, bindings),
            Node::Quantified(quantified) => {
                let instance = |value| {
                    self.holds(
                        &quantified.body,
                        t,
                        &[bindings, &[(quantified.variable.item.as_str(), value)]].concat(),
                    )
                };
                let mut values = self.domain(quantified).into_iter();
                if quantified.quantifier == Quantifier::ForAll {
                    values.all(instance)
                } else {
                    values.any(instance)
                }
            }
        }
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
                for event in self.instants.iter().flat_map(|instant| &instant.1) {
                    let values = event.values(field).map(Value::Text);
                    domain.extend(
                        values.filter(|&value| event.matches(pattern, &[(variable, value)])),
                    );
                }
            }
        }
        domain
    }

    fn aggregate(&self, aggregate: &'a Aggregate, t: i128, bindings: &Bindings<'a>) -> bool {
        let window = self.ticks(aggregate.window.item);
        if t < window && self.options.warmup != Warmup::Partial {
            return self.options.warmup == Warmup::True;
        }
        let count = |formula: &'a Formula, after: i128, up_to: i128| -> u128 {
            let at = |s| match &formula.item {
                Node::Event(pattern) => self.occurrences(pattern, s, bindings).len() as u128,
                _ => self.holds(formula, s, bindings).into(),
            };
            self.times().filter(|&s| after < s && s <= up_to).map(at).sum()
        };
        let mut bound = aggregate.bound.item.value;
        let value = match &aggregate.measure {
            Measure::Count(φ) => Ratio::whole(count(φ, t - window, t)),
            Measure::Average(step, φ) => {
                let (step, steps) = (self.ticks(step.item), window / self.ticks(step.item));
                Ratio::new(count(φ, t - steps * step, t), steps as u128)
            }
            Measure::Maximum(step, φ) => {
                let step = self.ticks(step.item);
                let counts = (0..=window / step)
                    .map(|m| count(φ, (t - window).max(t - (m + 1) * step), t - m * step));
                Ratio::whole(counts.max().unwrap_or(0))
            }
            Measure::Distance(pairs) => {
                bound = self.clock.ticks_in(aggregate.bound.item).expect("a small bound");
                let pairs = pairs.iter().flat_map(|pair| self.pairs(pair, bindings));
                let distances: Vec<_> = pairs
                    .filter(|&(start, end)| start > t - window && end <= t)
                    .map(|(start, end)| (end - start) as u128)
                    .collect();
                if distances.is_empty() {
                    return self.options.empty;
                }
                Ratio::new(distances.iter().sum(), distances.len() as u128)
            }
        };
        aggregate.relation.accepts(value.cmp(&bound))
    }

    /// The start and end time of every pair of the trace.
    fn pairs(&self, pair: &'a Pair, bindings: &Bindings<'a>) -> Vec<(i128, i128)> {
        let ids_of = |event: &Event<'a>| match &pair.by {
            Some(by) => event.values(&by.item).collect(),
            None => vec![""],
        };
        let ids: BTreeSet<_> =
            self.instants.iter().flat_map(|instant| &instant.1).flat_map(ids_of).collect();
        let mut pairs = Vec::new();
        for own in ids {
            let mut waiting = Vec::new();
            for t in self.times() {
                let count = |pattern| {
                    self.occurrences(pattern, t, bindings)
                        .into_iter()
                        .filter(|event| ids_of(event).contains(&own))
                        .count()
                };
                let (mut starts, mut ends) = (count(&pair.start.item), count(&pair.end.item));
                if ends > 0 && !waiting.is_empty() {
                    pairs.extend(waiting.drain(..).map(|start| (start, t)));
                    ends -= 1;
                }
                while ends > 0 && starts > 0 {
                    pairs.push((t, t));
                    (starts, ends) = (starts - 1, ends - 1);
                }
                waiting.extend(std::iter::repeat_n(t, starts));
            }
        }
        pairs
    }
}
