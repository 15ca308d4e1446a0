//! Builds one side of one operator out of the paper's own.

use super::Rule;
use super::basic::{Aggregate, Basic, Counted, Formulas, Id};
use super::operands::TwoSided;
use super::steps::{Place, Recorder, Target};
use crate::cltl::Metric;
use crate::diagnostic::Result;
use crate::graph::Origin;
use crate::math::Math;
use crate::measure;
use crate::number::Relation;
use crate::options::{Options, Until};
use crate::problem::{Edges, Recipe, SEEN, Side, Sides};
use crate::syntax::ast::{Bounds, Infix, Prefix, Spanned};
use crate::time::{Clock, Interval, Ticks};

pub(super) struct Maker<'a> {
    pub formulas: &'a mut Formulas,
    pub steps: &'a mut Recorder,
    pub place: Place,
    pub origin: Origin,
    pub edges: Option<Edges>,
    pub side: Side,
}

/// An interval, and its upper end as it was written.
#[derive(Clone, Copy)]
pub(super) struct Range {
    interval: Interval,
    reach: Option<Ticks>,
}

impl Range {
    pub fn of(bounds: Option<&Spanned<Bounds>>, clock: Clock) -> Result<Self> {
        Ok(Self { interval: clock.interval(bounds)?, reach: clock.reach(bounds)? })
    }
}

impl Maker<'_> {
    pub fn add(&mut self, node: Basic) -> Id {
        self.formulas.graph.add(node, self.origin)
    }

    fn truth(&mut self, value: bool) -> Id {
        self.add(Basic::Constant(value))
    }

    /// φ ↔ ψ ≡ (φ ∧ ψ) ∨ (¬φ ∧ ¬ψ)
    pub fn iff(&mut self, φ: Sides<Id>, ψ: Sides<Id>) -> Basic {
        let side = self.side;
        let neither = [φ, ψ].map(|sides| self.add(Basic::Not(sides[side.other()])));
        Basic::Or(vec![
            self.add(Basic::And(vec![φ[side], ψ[side]])),
            self.add(Basic::And(neither.to_vec())),
        ])
    }

    pub fn prefix(&mut self, operator: Prefix, range: Range, φ: Id) -> Basic {
        let (metric, left) = match operator {
            // X φ ≡ ⊥ U φ
            Prefix::Next => (Metric::Until, false),
            Prefix::Previous => (Metric::Since, false),
            Prefix::Eventually => (Metric::Until, true),
            Prefix::Once => (Metric::Since, true),
            Prefix::Always => (Metric::Release, false),
            Prefix::Historically => (Metric::Trigger, false),
        };
        let left = self.truth(left);
        let strict = self.metric(metric, range, left, φ);
        if matches!(operator, Prefix::Next | Prefix::Previous) {
            return strict;
        }
        self.with_present(metric, range, φ, strict)
    }

    pub fn infix(
        &mut self,
        operator: Infix,
        range: Range,
        until: Until,
        (φ, ψ): (Id, Id),
    ) -> Basic {
        let metric = match operator {
            Infix::Until => Metric::Until,
            Infix::Since => Metric::Since,
            Infix::Release => Metric::Release,
            Infix::Trigger => Metric::Trigger,
            // φ W ψ ≡ (φ U ψ) ∨ (⊥ R φ)
            Infix::WeakUntil => {
                let never = self.truth(false);
                let forever = self.infix(Infix::Release, range, Until::Strict, (never, φ));
                let forever = match until {
                    Until::Strict => forever,
                    Until::Inclusive => self.with_present(Metric::Release, range, φ, forever),
                };
                let comes = self.infix(Infix::Until, range, until, (φ, ψ));
                return Basic::Or(vec![self.add(comes), self.add(forever)]);
            }
        };
        let strict = self.metric(metric, range, φ, ψ);
        if until == Until::Strict {
            return strict;
        }
        // The present is one more instant in between, which is how the dual treats a witness.
        let with_left = self.joined_with_now(metric.dual(), φ, strict);
        self.with_present(metric, range, ψ, with_left)
    }

    /// Lets the present be the witness, if the interval holds 0.
    fn with_present(&mut self, metric: Metric, range: Range, φ: Id, strict: Basic) -> Basic {
        if range.interval.contains(Ticks(0)) {
            self.joined_with_now(metric, φ, strict)
        } else {
            strict
        }
    }

    /// (e ∧ φ) ∨ rest, and for a dual (¬e ∨ φ) ∧ rest.
    fn joined_with_now(&mut self, metric: Metric, φ: Id, rest: Basic) -> Basic {
        let (e, rest) = (self.add(Basic::E), self.add(rest));
        if metric.is_dual() {
            let present = Basic::Or(vec![self.add(Basic::Not(e)), φ]);
            Basic::And(vec![self.add(present), rest])
        } else {
            Basic::Or(vec![self.add(Basic::And(vec![e, φ])), rest])
        }
    }

    /// possibly(φ U ψ) ≡ (φ U ψ) ∨ (t + b > last ∧ ⊥ R φ), and the dual for surely(φ R ψ).
    fn metric(&mut self, metric: Metric, range: Range, φ: Id, ψ: Id) -> Basic {
        let (plain, is_dual) = (Basic::Metric(metric, range.interval, φ, ψ), metric.is_dual());
        let edges = self.edges.filter(|_| self.side == Side::reaching(!is_dual));
        let Some(in_range) =
            edges.and_then(|edges| edges.passed(metric.looks_ahead(), range.reach))
        else {
            return plain;
        };
        let in_range = self.follow(&if is_dual { in_range.negated() } else { in_range }, None);
        let mut beyond = self.add(in_range);
        if self.formulas.graph[φ] != Basic::Constant(!is_dual) {
            let unobstructed = Basic::Metric(metric.dual(), Interval::ALL, self.truth(is_dual), φ);
            let both = vec![beyond, self.add(unobstructed)];
            beyond = self.add(if is_dual { Basic::Or(both) } else { Basic::And(both) });
        }
        let either = vec![self.add(plain.clone()), beyond];
        self.recorded(
            Rule::OpenEdge,
            plain,
            if is_dual { Basic::And(either) } else { Basic::Or(either) },
        )
    }

    pub fn aggregate(&mut self, aggregate: &TwoSided, options: Options) -> Basic {
        let plain = Basic::Aggregate(Box::new(counting(aggregate, self.side)), options);
        let Some(edges) = self.edges else { return plain };
        let whole =
            self.follow(&edges.aggregate(aggregate, options.warmup, self.side), Some(aggregate));
        self.recorded(Rule::OpenWindow, plain, whole)
    }

    /// `aggregate` is the one that the recipe is for, unless it speaks only of time.
    fn follow(&mut self, recipe: &Recipe, aggregate: Option<&TwoSided>) -> Basic {
        let own = || aggregate.expect("only an aggregate's recipe reads one");
        let mut part = |recipe: &Recipe| {
            let node = self.follow(recipe, aggregate);
            self.add(node)
        };
        match recipe {
            Recipe::Before(time) => Basic::Clock(Relation::Less, *time),
            Recipe::Not(inner) if let Recipe::Before(time) = **inner => {
                Basic::Clock(Relation::AtLeast, time)
            }
            Recipe::Not(inner) => Basic::Not(part(inner)),
            Recipe::And(parts) if let [only] = &parts[..] => self.follow(only, aggregate),
            Recipe::And(parts) => Basic::And(parts.iter().map(part).collect()),
            Recipe::Or(parts) => Basic::Or(parts.iter().map(part).collect()),
            &Recipe::Seen(side, relation) => {
                Basic::Aggregate(Box::new(Aggregate { relation, ..counting(own(), side) }), SEEN)
            }
            Recipe::Exact => self.exact(own()),
        }
    }

    /// ℭ^K_{≤0}(possibly φ ∧ ¬surely φ), for each count of a formula.
    fn exact(&mut self, aggregate: &TwoSided) -> Basic {
        let mut parts = Vec::new();
        for (window, counted) in aggregate.counts_in_arithmetic() {
            let measure::Counted::Instants(sides) = counted else { continue };
            let undecided = Basic::And(vec![sides.possibly, self.add(Basic::Not(sides.surely))]);
            let none = Aggregate::none_of(window, Counted::Instants(self.add(undecided)));
            parts.push(self.add(Basic::Aggregate(Box::new(none), SEEN)));
        }
        Basic::And(parts)
    }

    fn recorded(&mut self, rule: Rule, plain: Basic, whole: Basic) -> Basic {
        let (before, after) = (self.add(plain), self.add(whole.clone()));
        let formulas = &*self.formulas;
        let target = Target::Edge { plain: before, whole: after, side: self.side.word() };
        self.steps.record(self.place.about(target), rule, self.origin.span, || {
            (Math::word(self.side.word()).of(formulas.math(before)), formulas.math(after))
        });
        whole
    }
}

fn counting(aggregate: &TwoSided, side: Side) -> Aggregate {
    aggregate.counting(|counted| counted.on_side(side))
}
