//! ρ for connectives and temporal operators, and the state that all of ρ shares.

use std::collections::{HashMap, HashSet};

use super::basic::{self, Basic, Formulas};
use super::steps::{Place, Recorder, SHOWN_NODES, Target};
use super::{MAX_NODES, Rule, too_large};
use crate::cltl::{
    AtomId, Cltl, Counted, CounterId, Id, Metric, PairCounters, System, Term, Weight,
};
use crate::diagnostic::{Result, Span};
use crate::graph::{Origin, Printer};
use crate::math::Math;
use crate::number::Relation;
use crate::time::Interval;

pub(super) struct Translator<'a> {
    pub formulas: &'a Formulas,
    pub system: System,
    pub steps: &'a mut Recorder,
    /// What new nodes are credited to.
    pub origin: Origin,
    pub counts: HashMap<Counted, CounterId>,
    pub pairs: HashMap<(AtomId, AtomId), PairCounters>,
    pub weighted: HashMap<(AtomId, Weight), AtomId>,
    pub counter_names: HashSet<String>,
    pub done: HashMap<basic::Id, Id>,
}

impl<'a> Translator<'a> {
    pub fn new(formulas: &'a Formulas, system: System, steps: &'a mut Recorder) -> Self {
        Self {
            formulas,
            system,
            steps,
            origin: Origin { span: Span::default(), rule: Rule::Source },
            counts: HashMap::new(),
            pairs: HashMap::new(),
            weighted: HashMap::new(),
            counter_names: HashSet::new(),
            done: HashMap::new(),
        }
    }

    pub fn rho(&mut self, source: basic::Id) -> Result<Id> {
        if let Some(&id) = self.done.get(&source) {
            return Ok(id);
        }
        let place = self.steps.place().about(Target::Rho(source));
        let operands = self.formulas.graph[source].operands();
        let mut translated = Vec::new();
        for &operand in &operands {
            translated.push(self.rho(operand)?);
        }
        let id = self.apply(source, place, &operands, &translated)?;
        self.done.insert(source, id);
        Ok(id)
    }

    fn apply(
        &mut self,
        source: basic::Id,
        place: Place,
        operands: &[basic::Id],
        translated: &[Id],
    ) -> Result<Id> {
        let formulas = self.formulas;
        let rule = match &formulas.graph[source] {
            Basic::And(_) | Basic::Or(_) => Rule::RhoConnective,
            Basic::Metric(operator, ..) => {
                [Rule::RhoUntil, Rule::RhoSince, Rule::RhoRelease, Rule::RhoTrigger]
                    [*operator as usize]
            }
            _ => Rule::RhoAtom,
        };
        self.origin = Origin { span: formulas.graph.origin(source).span, rule };
        self.make_room(0, "the formula is too large")?;
        let node = match &formulas.graph[source] {
            Basic::Aggregate(aggregate, options) => {
                return self.aggregate(aggregate, *options, place);
            }
            Basic::Constant(value) => return Ok(self.add(Cltl::Constant(*value))),
            &Basic::Clock(relation, time) => {
                return Ok(self.compare(Term::Now, relation, time as i128));
            }
            Basic::E => return Ok(self.add(Cltl::E)),
            Basic::Not(_) => return Ok(self.add(Cltl::Not(translated[0]))),
            Basic::Atom(atom) => Cltl::Atom(*atom),
            Basic::And(_) => Cltl::And(translated.to_vec()),
            Basic::Or(_) => Cltl::Or(translated.to_vec()),
            &Basic::Metric(operator, interval, ..) => {
                self.metric(operator, interval, translated[0], translated[1])
            }
        };
        let id = self.add(node);
        self.record(place, rule, |system| {
            let pending = |(&operand, &id): (&basic::Id, &Id)| {
                let is_internal = matches!(
                    formulas.graph[operand],
                    Basic::E | Basic::Clock(..) | Basic::Constant(_) | Basic::Not(_)
                );
                (!is_internal).then(|| (id, rho_of(formulas.math(operand))))
            };
            let stand_ins = operands.iter().zip(translated).filter_map(pending).collect();
            (
                rho_of(formulas.math(source)),
                Printer { notation: system, stand_ins: &stand_ins, budget: SHOWN_NODES }.print(id),
            )
        });
        Ok(id)
    }

    /// ρ(φ U ψ) = (¬e ∨ ρ(φ)) U (e ∧ ρ(ψ)), and ρ(φ R ψ) = (e ∧ ρ(φ)) R (¬e ∨ ρ(ψ)); S and T likewise.
    fn metric(&mut self, operator: Metric, interval: Interval, φ: Id, ψ: Id) -> Cltl {
        let (left, right) = if operator.is_dual() {
            (self.at_event(φ), self.if_event(ψ))
        } else {
            (self.if_event(φ), self.at_event(ψ))
        };
        Cltl::Metric(operator, interval, left, right)
    }

    /// e ∧ φ
    pub fn at_event(&mut self, φ: Id) -> Id {
        let e = self.add(Cltl::E);
        self.add(Cltl::And(vec![e, φ]))
    }

    /// ¬e ∨ φ
    pub fn if_event(&mut self, φ: Id) -> Id {
        let e = self.add(Cltl::E);
        let no_event = self.add(Cltl::Not(e));
        self.add(Cltl::Or(vec![no_event, φ]))
    }

    pub fn add(&mut self, node: Cltl) -> Id {
        self.system.graph.add(node, self.origin)
    }

    pub fn compare(&mut self, left: Term, relation: Relation, right: impl Into<Term>) -> Id {
        self.add(Cltl::Compare(left, relation, right.into()))
    }

    /// Fails if `more` nodes would pass the limit.
    pub fn make_room(&self, more: u64, cause: &str) -> Result<()> {
        if more.saturating_add(self.system.graph.size() as u64) > MAX_NODES as u64 {
            return Err(too_large(self.origin.span, cause));
        }
        Ok(())
    }

    pub fn record(
        &mut self,
        place: Place,
        rule: Rule,
        change: impl FnOnce(&System) -> (Math, Math),
    ) {
        self.record_noting(place, rule, None, change);
    }

    pub fn record_noting(
        &mut self,
        place: Place,
        rule: Rule,
        note: Option<String>,
        change: impl FnOnce(&System) -> (Math, Math),
    ) {
        if let Some(step) =
            self.steps.record(place, rule, self.origin.span, || change(&self.system))
        {
            step.note = note;
        }
    }
}

pub(super) fn rho_of(formula: Math) -> Math {
    Math::variable("ρ").of(formula)
}
