//! Pushes negations down to the atoms.

use std::collections::HashMap;

use super::Rule;
use super::basic::{Aggregate, Basic, Counted, Formulas, Id};
use super::steps::{Place, Recorder, Target};
use crate::graph::Origin;
use crate::math::{Math, row};
use crate::options::{Options, Warmup};

pub(super) struct Normalizer<'a> {
    formulas: &'a mut Formulas,
    steps: &'a mut Recorder,
    /// Each node is rewritten once per polarity, so `↔` within `↔` does not double the work.
    pub done: HashMap<(Id, bool), Id>,
}

impl<'a> Normalizer<'a> {
    pub fn new(formulas: &'a mut Formulas, steps: &'a mut Recorder) -> Self {
        Self { formulas, steps, done: HashMap::new() }
    }

    pub fn normal_form(&mut self, id: Id) -> Id {
        self.push(id, false)
    }

    /// The normal form of the node, or of its negation.
    fn push(&mut self, id: Id, negated: bool) -> Id {
        if let Some(&normal) = self.done.get(&(id, negated)) {
            return normal;
        }
        let place = self.steps.place();
        let operands = self.formulas.graph[id].operands();
        let polarity = match self.formulas.graph[id] {
            Basic::Not(_) => !negated,
            // What an aggregate counts stays as it is.
            Basic::Aggregate(..) => false,
            _ => negated,
        };
        let mut normal_operands = Vec::new();
        for &operand in &operands {
            normal_operands.push(self.push(operand, polarity));
        }
        let (rule, normal) = self.rebuild(id, negated, &normal_operands);
        if let Some(rule) = rule.filter(|_| negated) {
            self.record(place, rule, (id, normal), operands.into_iter().zip(normal_operands));
        }
        self.done.insert((id, negated), normal);
        normal
    }

    fn rebuild(&mut self, id: Id, negated: bool, operands: &[Id]) -> (Option<Rule>, Id) {
        let (rule, node) = match &self.formulas.graph[id] {
            Basic::Not(_) => return (Some(Rule::DoubleNegation), operands[0]),
            Basic::Constant(value) => (None, Basic::Constant(*value != negated)),
            &Basic::Clock(relation, time) => {
                (None, Basic::Clock(if negated { relation.negated() } else { relation }, time))
            }
            Basic::E | Basic::Atom(_) if negated => (None, Basic::Not(id)),
            Basic::E | Basic::Atom(_) => return (None, id),
            node @ (Basic::And(_) | Basic::Or(_)) => {
                let conjunction = matches!(node, Basic::And(_)) != negated;
                (
                    Some(Rule::DeMorgan),
                    if conjunction { Basic::And } else { Basic::Or }(operands.to_vec()),
                )
            }
            &Basic::Metric(operator, interval, ..) => {
                let operator = if negated { operator.dual() } else { operator };
                (Some(Rule::Dual), Basic::Metric(operator, interval, operands[0], operands[1]))
            }
            Basic::Aggregate(aggregate, options) => {
                let mut normal = operands.iter();
                let mut aggregate = Box::new(aggregate.counting(|&counted| match counted {
                    Counted::Instants(_) => {
                        Counted::Instants(*normal.next().expect("one for each formula"))
                    }
                    Counted::Occurrences(_) => counted,
                }));
                if negated {
                    aggregate.relation = aggregate.relation.negated();
                }
                let options = if negated { negation(*options) } else { *options };
                (Some(Rule::FlipRelation), Basic::Aggregate(aggregate, options))
            }
        };
        let origin = self.formulas.graph.origin(id);
        let origin = Origin { rule: rule.filter(|_| negated).unwrap_or(origin.rule), ..origin };
        (rule, self.formulas.graph.add(node, origin))
    }

    fn record(
        &mut self,
        place: Place,
        rule: Rule,
        (id, normal): (Id, Id),
        operands: impl Iterator<Item = (Id, Id)>,
    ) {
        let formulas = &*self.formulas;
        let span = formulas.graph.origin(id).span;
        let negation = |id| row!["¬", formulas.operand_math(id)];
        self.steps.record(place.about(Target::Negated(id)), rule, span, || {
            let after = match formulas.graph[id] {
                Basic::Not(operand) => formulas.math(operand),
                Basic::Aggregate(..) => formulas.math(normal),
                _ => formulas.math_with(
                    normal,
                    &operands.map(|(operand, normal)| (normal, negation(operand))).collect(),
                ),
            };
            (negation(id), after)
        });
        if let Basic::Aggregate(aggregate, options) = &formulas.graph[normal]
            && let Some(repaired) = with_undefined_cases(aggregate, *options, formulas.math(normal))
        {
            let place = place.about(Target::Remark(normal));
            self.steps.record(place, Rule::Negation, span, || (formulas.math(normal), repaired));
        }
    }
}

/// The opposite value wherever an option gives the value.
fn negation(options: Options) -> Options {
    let warmup = match options.warmup {
        Warmup::False => Warmup::True,
        Warmup::True => Warmup::False,
        Warmup::Partial => Warmup::Partial,
    };
    Options { warmup, empty: !options.empty }
}

/// The aggregate with its values on too little data spelled out, if there are any.
fn with_undefined_cases(aggregate: &Aggregate, options: Options, mut math: Math) -> Option<Math> {
    let may_be_empty = aggregate.measure.may_be_empty();
    if may_be_empty {
        let template = match (aggregate.measure.is_duration(), options.empty) {
            (true, true) => r#""no pair" ∨ $0"#,
            (true, false) => r#""some pair" ∧ $0"#,
            (false, true) => r#""no value" ∨ $0"#,
            (false, false) => r#""some value" ∧ $0"#,
        };
        math = Math::template(template, &[math]);
    }
    let template = match options.warmup {
        Warmup::True => "t < $1 ∨ $0",
        Warmup::False => "t ≥ $1 ∧ $0",
        Warmup::Partial => return may_be_empty.then_some(math),
    };
    Some(Math::template(
        template,
        &[math.grouped_if(may_be_empty), Math::plain(aggregate.window.0)],
    ))
}
