//! ρ for 𝔆, 𝔘 and 𝔐, and the guard that every aggregate gets.

use super::Rule;
use super::basic::{self, Aggregate, Formulas};
use super::rho::{Translator, rho_of};
use super::steps::{Place, SHOWN_NODES};
use crate::cltl::{Cltl, Counted, CounterId, Id, System, Term};
use crate::diagnostic::{Diagnostic, Result};
use crate::graph::{Printer, Shape};
use crate::math::Math;
use crate::measure::{Measure, Stepped};
use crate::number::{Ratio, Relation};
use crate::options::{Options, Warmup};
use crate::signed::Signed;
use crate::time::Ticks;

/// Enough nodes for four steps, which show the pattern.
const SHOWN_OF_MAXIMUM: usize = 8;

impl Formulas {
    /// ρ(aggregate), as the left side of a step.
    pub fn rho_math(&self, aggregate: &Aggregate) -> Math {
        rho_of(match self.aggregate_shape(aggregate) {
            Shape::Applied(operator, counted) => operator.of(self.math(counted)),
            Shape::Leaf(math) | Shape::Relation(math) => math,
            Shape::Not(_) | Shape::Infix(..) | Shape::Compound(_) => {
                unreachable!("an aggregate is a leaf or applies to a formula")
            }
        })
    }
}

impl Translator<'_> {
    pub fn aggregate(
        &mut self,
        aggregate: &Aggregate,
        options: Options,
        place: Place,
    ) -> Result<Id> {
        let window = aggregate.window;
        let body = match aggregate.measure {
            Measure::Count(χ) => self.count_step(aggregate, χ, place),
            Measure::Average(step, χ) => {
                self.average(aggregate, Stepped { window, step }, χ, place)
            }
            Measure::Maximum(step, χ) => {
                self.maximum(aggregate, Stepped { window, step }, χ, place)
            }
            Measure::Distance(ref pairs) => self.distance(aggregate, pairs, options.empty, place),
            Measure::OfField(statistic, ref valued) => {
                self.of_field(aggregate, statistic, valued, options.empty, place)
            }
            Measure::Arithmetic(ref arithmetic) => {
                self.arithmetic(aggregate, arithmetic, options.empty, place)
            }
            Measure::OfDistances(..) => unreachable!("it was refused when it was expanded"),
        }?;
        Ok(self.guard(aggregate, options.warmup, body, place))
    }

    /// c_χ
    pub fn counter_of(&mut self, χ: basic::Counted) -> Result<CounterId> {
        let formulas = self.formulas;
        let (counted, written) = match χ {
            basic::Counted::Occurrences(atom) => {
                (Counted::Occurrences(atom), formulas.atoms[atom.0].math())
            }
            basic::Counted::Instants(formula) => {
                (Counted::Instants(self.rho(formula)?), formulas.math(formula))
            }
        };
        Ok(self.occurrence_counter(counted, written))
    }

    /// ρ(𝔆^K_{⋈n} χ) = X(c_χ) − Y^{K−1}(c_χ) ⋈ n
    fn count(
        &mut self,
        c: CounterId,
        window: Ticks,
        relation: Relation,
        bound: Signed,
    ) -> Result<Id> {
        let (numerator, denominator) = self.integers(bound)?;
        Ok(self.compare(denominator * c.gain(window), relation, numerator))
    }

    fn count_step(
        &mut self, aggregate: &Aggregate, χ: basic::Counted, place: Place
    ) -> Result<Id> {
        let c = self.counter_of(χ)?;
        self.origin.rule = Rule::RhoCount;
        let id = self.count(c, aggregate.window, aggregate.relation, aggregate.bound)?;
        let formulas = self.formulas;
        self.record(place, Rule::RhoCount, |system| {
            (formulas.rho_math(aggregate), system.math(id, SHOWN_NODES))
        });
        Ok(id)
    }

    /// ρ(𝔘^{K,h}_{⋈n} χ) = ρ(𝔆^{⌊K/h⌋·h}_{⋈ n·⌊K/h⌋} χ)
    fn average(
        &mut self,
        aggregate: &Aggregate,
        steps: Stepped,
        χ: basic::Counted,
        place: Place,
    ) -> Result<Id> {
        let bound = aggregate.bound.checked_mul(Ratio::whole(steps.whole_steps().into()).into());
        let count = Aggregate {
            window: steps.without_tail(),
            measure: Measure::Count(χ),
            relation: aggregate.relation,
            bound: bound.ok_or_else(|| self.bound_too_large())?,
        };
        let formulas = self.formulas;
        self.record(place, Rule::RhoAverage, |_| {
            (formulas.rho_math(aggregate), formulas.rho_math(&count))
        });
        self.count_step(&count, χ, place)
    }

    /// `=` is `≤` and `≥` together, and `≠` is `<` or `>`.
    fn maximum(
        &mut self,
        aggregate: &Aggregate,
        steps: Stepped,
        χ: basic::Counted,
        place: Place,
    ) -> Result<Id> {
        let (halves, join, symbol): (_, fn(Vec<Id>) -> Cltl, _) = match aggregate.relation {
            Relation::Equal => ([Relation::AtMost, Relation::AtLeast], Cltl::And, "∧"),
            Relation::Unequal => ([Relation::Less, Relation::Greater], Cltl::Or, "∨"),
            _ => return self.steps_of_maximum(aggregate, steps, χ, place),
        };
        let [low, high] = halves.map(|relation| Aggregate { relation, ..aggregate.clone() });
        let formulas = self.formulas;
        self.record(place, Rule::MaximumEquality, |_| {
            (
                formulas.rho_math(aggregate),
                formulas.rho_math(&low).then(symbol, formulas.rho_math(&high)),
            )
        });
        let halves = vec![
            self.steps_of_maximum(&low, steps, χ, place)?,
            self.steps_of_maximum(&high, steps, χ, place)?,
        ];
        Ok(self.add(join(halves)))
    }

    /// ρ(𝔐^{K,h}_{<n} χ) = ⋀ₘ Y^{m·h} ρ(𝔆^h_{<n} χ) ∧ Y^{⌊K/h⌋·h} ρ(𝔆^{K mod h}_{<n} χ), and ⋁ for `>`.
    fn steps_of_maximum(
        &mut self,
        aggregate: &Aggregate,
        steps: Stepped,
        χ: basic::Counted,
        place: Place,
    ) -> Result<Id> {
        let Aggregate { window, relation, bound, .. } = *aggregate;
        let c = self.counter_of(χ)?;
        self.origin.rule = Rule::RhoMaximum;
        self.make_room(steps.whole_steps(), &format!("M has {} steps", steps.whole_steps()))?;
        let has_tail = steps.tail().0 > 0;
        let mut terms = Vec::new();
        for (ago, length) in (0..steps.count()).map(|m| steps.nth(m)) {
            let count = self.count(c, length, relation, bound)?;
            terms.push(if ago.0 == 0 { count } else { self.add(Cltl::Ago(ago, count)) });
        }
        let bounded_above = matches!(relation, Relation::Less | Relation::AtMost);
        let id = match terms[..] {
            [only] => only,
            _ => self.add(if bounded_above { Cltl::And(terms) } else { Cltl::Or(terms) }),
        };

        let formulas = self.formulas;
        let repaired = |system: &System| system.math(id, SHOWN_OF_MAXIMUM);
        let printed = |system: &System| {
            if has_tail {
                return repaired(system);
            }
            let empty_tail =
                Aggregate { window: Ticks(0), measure: Measure::Count(χ), relation, bound };
            let shifted =
                Math::modality("Y").above(Math::plain(window.0)).of(formulas.rho_math(&empty_tail));
            repaired(system).then(if bounded_above { "∧" } else { "∨" }, shifted)
        };
        self.record(place, Rule::RhoMaximum, |system| {
            (formulas.rho_math(aggregate), printed(system))
        });
        if !has_tail {
            self.record(place, Rule::MaximumTail, |system| (printed(system), repaired(system)));
        }
        Ok(id)
    }

    /// t ≥ K ∧ φ, or what the `warmup` option makes of it.
    fn guard(&mut self, aggregate: &Aggregate, warmup: Warmup, body: Id, place: Place) -> Id {
        self.origin.rule = Rule::Guard;
        let window = i128::from(aggregate.window.0);
        let (id, note) = match warmup {
            Warmup::False => {
                let full = self.compare(Term::Now, Relation::AtLeast, window);
                (
                    self.add(Cltl::And(vec![full, body])),
                    "Before a full window this aggregate is false.",
                )
            }
            Warmup::True => {
                let short = self.compare(Term::Now, Relation::Less, window);
                (
                    self.add(Cltl::Or(vec![short, body])),
                    "Before a full window this aggregate is true.",
                )
            }
            Warmup::Partial => (
                body,
                "With warmup = partial there is no guard: Y reads time 0 for any time before it.",
            ),
        };
        let formulas = self.formulas;
        self.record_noting(place, Rule::Guard, Some(note.to_owned()), |system| {
            // A long body would hide the one thing that changes.
            let is_short = matches!(system.graph[body], Cltl::Compare(..));
            let before = if is_short { system.math(body, 1) } else { formulas.rho_math(aggregate) };
            let stand_ins = [(body, before.clone())].into();
            let after = if id == body {
                before.clone()
            } else {
                Printer { notation: system, stand_ins: &stand_ins, budget: SHOWN_NODES }.print(id)
            };
            (before, after)
        });
        id
    }

    /// The numerator and denominator of a bound, so that it is compared without dividing.
    pub fn integers(&self, bound: Signed) -> Result<(Term, Term)> {
        let denominator = i128::try_from(bound.size().denominator()).ok();
        let both = bound.numerator().map(Term::Constant).zip(denominator.map(Term::Constant));
        both.ok_or_else(|| self.bound_too_large())
    }

    pub fn bound_too_large(&self) -> Diagnostic {
        Diagnostic::limit("the bound does not fit in 128 bits once it is translated")
            .at(self.origin.span)
            .hint("use a smaller bound, or the direct engine")
    }
}
