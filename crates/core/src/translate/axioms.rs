//! Introduces counters, once each, with the axioms that define them.

use super::Rule;
use super::rho::Translator;
use super::steps::{Place, SHOWN_NODES, Target};
use crate::cltl::{
    AtomId, Cltl, Counted, Counter, CounterId, Family, Id, Kind, Lookahead, PairCounters, Term,
};
use crate::math::{Math, row};
use crate::number::Relation;

impl Translator<'_> {
    fn counter(&mut self, letter: &str, subject: &str, subscript: &Math) -> CounterId {
        // `g_a_b_c` may be the pair (a_b, c) or (a, b_c).
        let mut name = format!("{letter}_{subject}");
        while !self.counter_names.insert(name.clone()) {
            name.push('\'');
        }
        let math = Math::variable(letter).below(subscript.clone());
        self.system.counters.push(Counter { name, math, family: self.system.families.len() });
        CounterId(self.system.counters.len() - 1)
    }

    fn atom_name(&self, atom: AtomId) -> String {
        self.system.atoms[atom.0].name()
    }

    fn equal(&mut self, left: Term, right: impl Into<Term>) -> Id {
        self.compare(left, Relation::Equal, right)
    }

    fn all_equal<const N: usize>(&mut self, equations: [(Term, Term); N]) -> Vec<Id> {
        equations.into_iter().map(|(left, right)| self.equal(left, right)).collect()
    }

    /// G(condition → ⋀ effects)
    fn whenever(&mut self, condition: Id, effects: Vec<Id>) -> Id {
        let effect = if let [only] = effects[..] { only } else { self.add(Cltl::And(effects)) };
        let step = self.add(Cltl::Implies(condition, effect));
        self.add(Cltl::Always(step))
    }

    fn axiom(&mut self, rule: Rule, make: impl FnOnce(&mut Self) -> Id) -> (Rule, Id) {
        self.origin.rule = rule;
        (rule, make(self))
    }

    fn add_family(&mut self, place: Place, family: Family) {
        let own = self
            .system
            .counters
            .iter()
            .rev()
            .take_while(|counter| counter.family == self.system.families.len());
        let mut names: Vec<_> = own.map(|counter| counter.math.clone()).collect();
        names.reverse();
        for &(rule, id) in &family.axioms {
            self.record(place, rule, |system| {
                (Math::joined(names.clone(), &", ".into()), system.math(id, SHOWN_NODES))
            });
        }
        self.system.families.push(family);
    }

    /// c_χ, with A1–A3. `subject` is χ as the user's formula has it.
    pub fn occurrence_counter(&mut self, counted: Counted, subject: Math) -> CounterId {
        if let Some(&c) = self.counts.get(&counted) {
            return c;
        }
        let place = self.steps.place().about(Target::Family(self.system.families.len()));
        let (name, χ) = match counted {
            Counted::Occurrences(atom) => (self.atom_name(atom), self.add(Cltl::Atom(atom))),
            Counted::Instants(formula) => (format!("({subject})"), formula),
        };
        let c = self.counter("c", &name, &subject);
        let a1 = self.axiom(Rule::A1, |this| this.equal(c.now(), 0));
        let adding = |this: &mut Self, amount: Term| {
            let (occurs, grows) = (this.at_event(χ), this.equal(c.next(), c.now() + amount));
            this.whenever(occurs, vec![grows])
        };
        let mut a2 = self.axiom(Rule::A2, |this| adding(this, 1.into()));
        if let Counted::Occurrences(atom) = counted
            && self.system.atoms[atom.0].weight.is_some()
        {
            a2 = self.axiom(Rule::WeightedA2, |this| adding(this, Term::Occurrences(atom)));
        } else if let Counted::Occurrences(atom) = counted
            && let Some(note) = self.repetition(atom)
        {
            let printed = a2.1;
            a2 = self.axiom(Rule::A2, |this| adding(this, Term::Occurrences(atom)));
            self.record_noting(place, Rule::RepeatedEvents, Some(note), |system| {
                (system.math(printed, SHOWN_NODES), system.math(a2.1, SHOWN_NODES))
            });
        }
        let a3 = self.axiom(Rule::A3, |this| {
            let absent = this.add(Cltl::Not(χ));
            let (otherwise, stays) = (this.if_event(absent), this.equal(c.next(), c.now()));
            this.whenever(otherwise, vec![stays])
        });
        self.add_family(place, Family { kind: Kind::Count { counted }, axioms: vec![a1, a2, a3] });
        self.counts.insert(counted, c);
        c
    }

    /// The counters of (p, q): the paper's five if the pair alternates, else the general six.
    pub fn pair_counters(&mut self, start: AtomId, end: AtomId) -> PairCounters {
        if let Some(&counters) = self.pairs.get(&(start, end)) {
            return counters;
        }
        let place = self.steps.place().about(Target::Family(self.system.families.len()));
        let name = format!("{}_{}", self.atom_name(start), self.atom_name(end));
        let subscript =
            row![self.system.atoms[start.0].math(), ",", self.system.atoms[end.0].math()];
        let irregularity = self.irregularity(start, end);
        let mut counter = |letter| self.counter(letter, &name, &subscript);
        let [g, h, s, a] = ["g", "h", "s", "a"].map(&mut counter);
        let lookahead = match irregularity {
            None => Lookahead::Alternating { b: counter("b") },
            Some(_) => Lookahead::General { r: counter("r"), f: counter("f") },
        };
        let counters = PairCounters { start, end, g, h, s, a, lookahead };

        let mut axioms = vec![self.axiom(Rule::A4, |this| {
            let zeros = this.all_equal([g, h, a, s].map(|counter| (counter.now(), 0.into())));
            this.add(Cltl::And(zeros))
        })];
        match lookahead {
            Lookahead::Alternating { b } => axioms.extend(self.alternating_axioms(counters, b)),
            Lookahead::General { r, f } => {
                axioms.extend(self.general_axioms(counters, r, f));
                self.record_noting(place, Rule::GeneralCounters, irregularity, |_| {
                    let list =
                        |template| Math::template(template, std::slice::from_ref(&subscript));
                    (
                        list("g_$0, h_$0, s_$0, a_$0, b_$0"),
                        list("g_$0, h_$0, s_$0, a_$0, r_$0, f_$0"),
                    )
                });
            }
        }
        self.add_family(place, Family { kind: Kind::Pair(counters), axioms });
        self.pairs.insert((start, end), counters);
        counters
    }

    /// Why A2 cannot add just 1 for this event, if it cannot.
    fn repetition(&self, atom: AtomId) -> Option<String> {
        let word = self.system.word.as_ref()?;
        let time = word.trace().show_position(word.first_repeat(atom)?);
        Some(format!("“{}” occurs more than once at {time}.", self.atom_name(atom)))
    }

    /// Why A4–A9 will not do for this pair, if they will not.
    fn irregularity(&self, start: AtomId, end: AtomId) -> Option<String> {
        let word = self.system.word.as_ref()?;
        let (position, what) = word.first_irregularity(start, end)?;
        Some(format!("At {} {what}.", word.trace().show_position(position)))
    }

    /// A5–A9.
    fn alternating_axioms(&mut self, counters: PairCounters, b: CounterId) -> [(Rule, Id); 5] {
        let PairCounters { g, h, s, a, .. } = counters;
        let keep = |counter: CounterId| (counter.next(), counter.now());
        let grow = |counter: CounterId| (counter.next(), counter.now() + 1);
        let [e, p, q] = [Cltl::E, Cltl::Atom(counters.start), Cltl::Atom(counters.end)]
            .map(|node| self.add(node));
        let [not_p, not_q] = [p, q].map(|atom| self.add(Cltl::Not(atom)));

        let a5 = self.axiom(Rule::A5, |this| {
            let (stays, ends) = (this.equal(b.next(), b.now()), this.at_event(q));
            this.add(Cltl::WeakUntil(stays, ends))
        });
        let b_starts_over = self.add(Cltl::Next(a5.1));
        let a6 = self.axiom(Rule::A6, |this| {
            let effects = this.all_equal([(g.next(), 1.into()), grow(s), keep(h), keep(a)]);
            let starts = this.add(Cltl::And(vec![e, p, not_q]));
            this.whenever(starts, effects)
        });
        let a7 = self.axiom(Rule::A7, |this| {
            let mut effects = this.all_equal([
                (g.next(), 0.into()),
                grow(h),
                (a.next(), s.now()),
                keep(s),
                (b.now(), s.now()),
            ]);
            effects.push(b_starts_over);
            let ends = this.add(Cltl::And(vec![e, q, not_p]));
            this.whenever(ends, effects)
        });
        let a8 = self.axiom(Rule::A8, |this| {
            let mut effects = this.all_equal([keep(g), keep(h), keep(a)]);
            for (flag, (next, value)) in [(1, grow(s)), (0, keep(s))] {
                let rule = Cltl::Implies(this.equal(g.now(), flag), this.equal(next, value));
                effects.push(this.add(rule));
            }
            let neither = this.add(Cltl::And(vec![not_p, not_q]));
            let quiet = this.if_event(neither);
            this.whenever(quiet, effects)
        });
        let a9 = self.axiom(Rule::A9, |this| {
            let mut effects = this.all_equal([keep(g), grow(h), keep(a), keep(s)]);
            effects.push(b_starts_over);
            let both = this.add(Cltl::And(vec![e, p, q]));
            this.whenever(both, effects)
        });
        [a5, a6, a7, a8, a9]
    }

    /// With k = #p and m = #q, z = min(k, m − [g > 0]) pairs close at once and k − z are left waiting.
    fn general_axioms(
        &mut self,
        counters: PairCounters,
        r: CounterId,
        f: CounterId,
    ) -> [(Rule, Id); 2] {
        let PairCounters { g, h, s, a, .. } = counters;
        let (k, m) = (Term::Occurrences(counters.start), Term::Occurrences(counters.end));
        let q = self.add(Cltl::Atom(counters.end));
        let time_passes = (s.next(), s.now() + g.next());

        let closing = self.axiom(Rule::D1, |this| {
            let waiting = this.compare(g.now(), Relation::Greater, 0);
            let z = Term::Minimum(
                Box::new(k.clone()),
                Box::new(m - Term::choose(waiting, 1.into(), 0.into())),
            );
            let effects = this.all_equal([
                (g.next(), k.clone() - z.clone()),
                (h.next(), Term::Sum(vec![h.now(), g.now(), z])),
                time_passes.clone(),
                (a.next(), s.now()),
                (r.now(), 0.into()),
                (f.now(), s.now()),
            ]);
            let ends = this.at_event(q);
            this.whenever(ends, effects)
        });
        let waiting = self.axiom(Rule::D2, |this| {
            let effects = this.all_equal([
                (g.next(), g.now() + k.clone()),
                (h.next(), h.now()),
                time_passes,
                (a.next(), a.now()),
                (r.now(), r.next() + 1),
                (f.now(), f.next() - k * r.now()),
            ]);
            let not_q = this.add(Cltl::Not(q));
            let no_end = this.if_event(not_q);
            this.whenever(no_end, effects)
        });
        [closing, waiting]
    }
}
