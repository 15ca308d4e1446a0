//! ρ for 𝔇, and its repairs.

use super::Rule;
use super::basic::Aggregate;
use super::rho::Translator;
use super::steps::{Place, SHOWN_NODES};
use crate::cltl::{AtomId, Cltl, Id, Lookahead, PairCounters, System, Term};
use crate::diagnostic::Result;
use crate::math::{Math, row};
use crate::number::Relation;

/// The distance and the number of the pairs in a window.
#[derive(Clone)]
struct Average {
    total: Term,
    pairs: Term,
}

impl Translator<'_> {
    pub fn distance(
        &mut self,
        aggregate: &Aggregate,
        pairs: &[(AtomId, AtomId)],
        empty: bool,
        place: Place,
    ) -> Result<Id> {
        let mut families = Vec::new();
        for &(start, end) in pairs {
            self.make_room(
                0,
                &format!("D has {} pairs of events, each with its own counters", pairs.len()),
            )?;
            families.push(self.pair_counters(start, end));
        }
        self.origin.rule = Rule::RhoDistance;
        match families[..] {
            [counters] => self.one_pair(aggregate, counters, empty, place),
            _ => self.pooled(aggregate, &families, empty, place),
        }
    }

    fn one_pair(
        &mut self,
        aggregate: &Aggregate,
        counters: PairCounters,
        empty: bool,
        place: Place,
    ) -> Result<Id> {
        let formulas = self.formulas;
        let back = aggregate.window.0 - 1;
        let printed = |system: &System| printed_rule(system, aggregate, counters);
        self.record(place, Rule::RhoDistance, |system| {
            (formulas.rho_math(aggregate), printed(system))
        });

        let rule = if matches!(counters.lookahead, Lookahead::General { .. }) {
            Rule::GeneralDistance
        } else {
            Rule::SpanningPair
        };
        let if_empty_is_false = self.single_average(aggregate, counters, back, false)?;
        self.record(place, rule, |system| {
            (printed(system), system.math(if_empty_is_false, SHOWN_NODES))
        });

        let id = self.single_average(aggregate, counters, back, empty)?;
        self.record_empty(place, empty, if_empty_is_false, id);
        Ok(id)
    }

    /// if Y^{K−1}(g) = 1 then the average without the left-open pair, else the plain one.
    fn single_average(
        &mut self,
        aggregate: &Aggregate,
        counters: PairCounters,
        back: u64,
        empty: bool,
    ) -> Result<Id> {
        let PairCounters { g, h, a, lookahead, .. } = counters;
        let Lookahead::Alternating { b } = lookahead else {
            let average = self.average_of(counters, back);
            return self.bounded(aggregate, average, empty);
        };
        let closed = h.next() - h.ago(back);
        let left_open = self.compare(g.ago(back), Relation::Equal, 1);
        let not_open = self.add(Cltl::Not(left_open));
        let then = self.bounded(
            aggregate,
            Average { total: a.next() - b.ago(back), pairs: closed.clone() - 1 },
            empty,
        )?;
        let otherwise = self.bounded(
            aggregate,
            Average { total: a.next() - a.ago(back), pairs: closed },
            empty,
        )?;
        let branches = vec![
            self.add(Cltl::And(vec![left_open, then])),
            self.add(Cltl::And(vec![not_open, otherwise])),
        ];
        Ok(self.add(Cltl::Or(branches)))
    }

    /// pairs = X(h) − Y^{K−1}(h) − Y^{K−1}(g), and total = X(a) − Y^{K−1}(f).
    fn average_of(&mut self, counters: PairCounters, back: u64) -> Average {
        let PairCounters { g, h, a, lookahead, .. } = counters;
        let begun_earlier = match lookahead {
            Lookahead::General { f, .. } => f.ago(back),
            Lookahead::Alternating { b } => Term::choose(
                self.compare(g.ago(back), Relation::Equal, 1),
                b.ago(back),
                a.ago(back),
            ),
        };
        Average { total: a.next() - begun_earlier, pairs: h.next() - h.ago(back) - g.ago(back) }
    }

    /// Adds up the pairs of events that have a pair in the window; for the others `f` and `b` may be free.
    fn pooled(
        &mut self,
        aggregate: &Aggregate,
        families: &[PairCounters],
        empty: bool,
        place: Place,
    ) -> Result<Id> {
        self.origin.rule = Rule::RhoPooled;
        let (mut totals, mut counts) = (Vec::new(), Vec::new());
        for &counters in families {
            let Average { total, pairs } = self.average_of(counters, aggregate.window.0 - 1);
            let has_pairs = self.compare(pairs.clone(), Relation::Greater, 0);
            totals.push(Term::choose(has_pairs, total, 0.into()));
            counts.push(Term::choose(has_pairs, pairs, 0.into()));
        }
        let sum =
            |terms: Vec<Term>| if terms.is_empty() { Term::Constant(0) } else { Term::Sum(terms) };
        let id =
            self.bounded(aggregate, Average { total: sum(totals), pairs: sum(counts) }, empty)?;
        let formulas = self.formulas;
        let note = format!("Here {} pairs of events are pooled.", families.len());
        self.record_noting(place, Rule::RhoPooled, Some(note), |system| {
            (formulas.rho_math(aggregate), system.math(id, SHOWN_NODES))
        });
        Ok(id)
    }

    /// pairs > 0 ∧ total ⋈ n·pairs; or, if an empty average is true, pairs ≤ 0 ∨ total ⋈ n·pairs.
    fn bounded(
        &mut self,
        aggregate: &Aggregate,
        Average { total, pairs }: Average,
        empty: bool,
    ) -> Result<Id> {
        let (numerator, denominator) = self.integers(aggregate.bound)?;
        let within =
            self.compare(denominator * total, aggregate.relation, numerator * pairs.clone());
        let has_pairs =
            self.compare(pairs, if empty { Relation::AtMost } else { Relation::Greater }, 0);
        Ok(self.add(if empty { Cltl::Or } else { Cltl::And }(vec![has_pairs, within])))
    }

    fn record_empty(&mut self, place: Place, empty: bool, before: Id, after: Id) {
        let note = if empty {
            "Here an empty average is true."
        } else {
            "Here an empty average is false, so nothing changes."
        };
        self.record_noting(place, Rule::EmptyAverage, Some(note.to_owned()), |system| {
            (system.math(before, SHOWN_NODES), system.math(after, SHOWN_NODES))
        });
    }
}

/// The rule as the paper prints it. It divides, so it is notation only and never a formula.
fn printed_rule(system: &System, aggregate: &Aggregate, counters: PairCounters) -> Math {
    let [g, h, a] =
        [counters.g, counters.h, counters.a].map(|counter| system.counter_math(counter));
    // A pair that does not alternate has no b of its own.
    let b = match &a {
        Math::Scripts { below, .. } => Math::variable("b").scripts(below.as_deref().cloned(), None),
        _ => Math::variable("b"),
    };
    let back = Math::plain(aggregate.window.0 - 1);
    let bound = row![Math::operator(aggregate.relation.symbol()), Math::plain(aggregate.bound)];
    let template = concat!(
        r#""if "Y^$1($0) = 1"#,
        r#"" then "(/{X($4) − Y^$1($5)}{X($3) − Y^$1($3) − 1}$2 ∧ \Z_1)"#,
        r#"" else "(/{X($4) − Y^$1($4)}{X($3) − Y^$1($3)}$2 ∧ \Z_2)"#,
    );
    Math::template(template, &[g, back, bound, h, a, b])
}
