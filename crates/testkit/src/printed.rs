//! The translation just as the paper prints it, with none of the repairs. It shares no code with ours.

use soloist_core::number::Relation;
use soloist_core::syntax::ast::{Aggregate, Formula, Measure, Node, Pair, Selector};
use soloist_core::{Time, Trace};

/// A free `b` is tried with these values.
const FREE_VALUES: std::ops::Range<i128> = -20..20;

/// What the printed rules say of a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Says {
    Just(bool),
    /// The axioms have models with each verdict.
    Either,
    /// The rule asks for `Y` with a negative exponent.
    Nothing,
}

/// How `Z₁` and `Z₂` join the rule for `D`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptyAverage {
    /// As conjuncts, so it is false.
    AsInTheRule,
    /// As disjuncts, so it is true.
    AsInTheProse,
}

/// The ω-word of a trace in whole ticks, and how to read the rule for `D` on it.
pub struct Printed<'a> {
    pub trace: &'a Trace,
    pub empty: EmptyAverage,
}

/// The counters of a pair at one time.
#[derive(Clone, Copy, Default)]
struct PairCounters {
    g: i128,
    h: i128,
    s: i128,
    a: i128,
}

impl Printed<'_> {
    /// For `C`, `M` or `D` over events with whole lengths, perhaps negated.
    pub fn says(&self, formula: &Formula, t: i128) -> Says {
        match &formula.item {
            Node::Aggregate(aggregate) => self.rho(aggregate, aggregate.relation, t),
            // ¬ℭ_{<n} ≡ ℭ_{≥n}
            Node::Not(operand) if let Node::Aggregate(aggregate) = &operand.item => {
                self.rho(aggregate, aggregate.relation.negated(), t)
            }
            _ => panic!("`{formula}` is no aggregate"),
        }
    }

    fn rho(&self, aggregate: &Aggregate, relation: Relation, t: i128) -> Says {
        let k = aggregate.window.item.value.floor() as i128;
        let n = aggregate.bound.item.value.size();
        // numerator / denominator ⋈ n, whatever the denominator's sign
        let compare = |numerator: i128, denominator: i128| {
            let left = numerator * denominator.signum() * n.denominator() as i128;
            relation.accepts(left.cmp(&(denominator.abs() * n.numerator() as i128)))
        };
        // ρ(ℭ^K_{⋈n} χ) = X(c) − Y^{K−1}(c) ⋈ n
        let count = |χ: &Formula, k: i128, t: i128| {
            let Node::Event(χ) = &χ.item else { panic!("the paper counts events only") };
            Some(compare(self.c(χ, t + 1) - self.c(χ, yesterday(k - 1, t)?), 1))
        };
        let verdict = match &aggregate.measure {
            Measure::Count(χ) => count(χ, k, t),
            Measure::Average(..) => panic!("the rule for 𝔘 needs no repair of its own"),
            Measure::Maximum(h, χ) => {
                let h = h.item.value.floor() as i128;
                let steps = (0..k / h).map(|m| count(χ, h, yesterday(m * h, t)?));
                let tail = yesterday(k / h * h, t).and_then(|t| count(χ, k % h, t));
                // The paper gives `<` and `>`, and says that the others are similar.
                steps.chain([tail]).collect::<Option<Vec<_>>>().map(|terms| match relation {
                    Relation::Less | Relation::AtMost => !terms.contains(&false),
                    _ => terms.contains(&true),
                })
            }
            Measure::Distance(pairs) => return self.distance(&pairs[0], k, t, compare),
            Measure::OfDistances(..) | Measure::OfField(..) | Measure::Arithmetic(_) => {
                panic!("the paper prints no rule for this")
            }
        };
        verdict.map_or(Says::Nothing, Says::Just)
    }

    fn distance(
        &self,
        pair: &Pair,
        k: i128,
        t: i128,
        compare: impl Fn(i128, i128) -> bool,
    ) -> Says {
        let Some(first) = yesterday(k - 1, t) else { return Says::Nothing };
        let (next, back) = (self.pair_counters(pair, t + 1), self.pair_counters(pair, first));
        let verdict = |b: i128| {
            let (numerator, denominator) = match back.g {
                1 => (next.a - b, next.h - back.h - 1),
                _ => (next.a - back.a, next.h - back.h),
            };
            match denominator {
                0 => self.empty == EmptyAverage::AsInTheProse,
                _ => compare(numerator, denominator),
            }
        };
        match self.b(pair, first) {
            Some(b) => Says::Just(verdict(b)),
            None if FREE_VALUES.into_iter().all(|b| verdict(b) == verdict(0)) => {
                Says::Just(verdict(0))
            }
            None => Says::Either,
        }
    }

    /// A letter of the ω-word is a set, so an event is there or not.
    fn has(&self, event: &Selector, t: i128) -> bool {
        let position = self.trace.position_of(Time(t as u64));
        position.is_some_and(|position| {
            self.trace.names_at(position).any(|name| Some(name) == event.name())
        })
    }

    /// A1–A3
    fn c(&self, χ: &Selector, t: i128) -> i128 {
        (0..t).map(|earlier| i128::from(self.has(χ, earlier))).sum()
    }

    /// A4, and then A6–A9.
    fn pair_counters(&self, pair: &Pair, t: i128) -> PairCounters {
        (0..t).fold(PairCounters::default(), |now, time| {
            let PairCounters { g, h, s, .. } = now;
            match (self.has(&pair.start.item, time), self.has(&pair.end.item, time)) {
                (true, false) => PairCounters { g: 1, s: s + 1, ..now },
                (false, true) => PairCounters { g: 0, h: h + 1, a: s, s },
                (false, false) => PairCounters { s: s + g, ..now },
                (true, true) => PairCounters { h: h + 1, ..now },
            }
        })
    }

    /// A5 and A7: `s` at the next end. `None` where they leave it free.
    fn b(&self, pair: &Pair, t: i128) -> Option<i128> {
        let mut later = t..=self.trace.last_time().0.into();
        let end = later.find(|&time| self.has(&pair.end.item, time))?;
        (!self.has(&pair.start.item, end)).then(|| self.pair_counters(pair, end).s)
    }
}

/// The time that `Y^k` reads. Nothing has been counted before time 0, so that stands for any earlier.
fn yesterday(k: i128, t: i128) -> Option<i128> {
    (k >= 0).then_some((t - k).max(0))
}
