//! Writes out data: a quantifier becomes a formula per value, and `by` a pair per id.

use indexmap::IndexSet;

use super::Rule;
use super::basic::{Basic, Id, Subject};
use super::derived::Expander;
use super::steps::{Place, SHOWN_NODES};
use crate::cltl::AtomId;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::graph::Origin;
use crate::math::{Math, Role, Typesetter, row};
use crate::problem::{Matcher, pairing_field};
use crate::syntax::ast::{Argument, Formula, Pair, Pattern, Quantified, Quantifier};
use crate::syntax::quote;

impl Expander<'_> {
    /// The pattern with its variables replaced by their values, and `extra` as one more argument.
    fn ground(&self, pattern: &Pattern, extra: Option<(&str, &str)>) -> Pattern {
        let value_of = |name: &String| {
            self.bindings.iter().find(|(variable, _)| variable == name).map(|(_, value)| value)
        };
        let arguments = pattern.arguments.iter().filter_map(|(field, argument)| match argument {
            Argument::Value(value) => Some((field.as_str(), value.as_str())),
            Argument::Variable(name) => Some((field.as_str(), value_of(name)?.as_str())),
            Argument::Anything => None,
        });
        let arguments = arguments
            .chain(extra)
            .map(|(field, value)| (field.to_owned(), Argument::Value(value.to_owned())));
        Pattern { name: pattern.name.clone(), arguments: arguments.collect() }
    }

    pub fn atom(&mut self, pattern: &Pattern, extra: Option<(&str, &str)>) -> AtomId {
        let atom = self.ground(pattern, extra);
        *self.atoms.entry(atom.to_string()).or_insert_with(|| {
            self.formulas.atoms.push(atom);
            AtomId(self.formulas.atoms.len() - 1)
        })
    }

    /// ∀x: φ ≡ φ[v₁] ∧ … ∧ φ[vₙ], and ∃ likewise with ∨.
    pub fn quantifier(
        &mut self,
        formula: &Formula,
        quantified: &Quantified,
        place: Place,
    ) -> Result<Id> {
        let values = self.domain(quantified, formula.span)?;
        let mut instances = Vec::new();
        for value in &values {
            self.bindings.push((quantified.variable.item.clone(), value.clone()));
            instances.push(self.expand(&quantified.body)?);
            self.bindings.pop();
        }
        let universal = quantified.quantifier == Quantifier::ForAll;
        let rule = if universal { Rule::ForAll } else { Rule::Exists };
        self.steps.record(place, rule, formula.span, || {
            (Typesetter::new(SHOWN_NODES).formula(formula), instances_math(quantified, &values))
        });
        let node = match instances[..] {
            [] => Basic::Constant(universal),
            [only] => return Ok(only),
            _ if universal => Basic::And(instances),
            _ => Basic::Or(instances),
        };
        Ok(self.formulas.graph.add(node, Origin { span: formula.span, rule }))
    }

    fn domain(&mut self, quantified: &Quantified, span: Span) -> Result<Vec<String>> {
        if let Some(values) = quantified.domain.as_ref().or(self.domains.get(&span)) {
            return Ok(values.clone());
        }
        let variable = &quantified.variable;
        let trace = self.setting.traces.known().ok_or_else(|| {
            Diagnostic::formula(
                variable.span,
                "this variable ranges over the values in a trace, and there is no trace",
            )
            .hint(format!("list them: `{} in {{a, b}}`", variable.item))
        })?;
        let mut values = IndexSet::new();
        for (pattern, _) in quantified.body.patterns() {
            let variables = pattern.variables_starting_with(&variable.item);
            if !variables.is_empty() {
                Matcher::new(trace, pattern, &variables).for_each(trace, |_, _, key| {
                    values.insert(key[0]);
                });
            }
        }
        let values: Vec<_> =
            values.into_iter().map(|value| trace.value_text(value).to_owned()).collect();
        self.domains.insert(span, values.clone());
        Ok(values)
    }

    /// 𝔇(p, q by id) ≡ 𝔇((p(id = v₁), q(id = v₁)), …)
    pub fn pairs(&mut self, pairs: &[Pair]) -> Result<(Rule, Subject)> {
        let setting = self.setting;
        let (mut rule, mut atoms) = (Rule::Source, Vec::new());
        for pair in pairs {
            let (start, end) = (&pair.start.item, &pair.end.item);
            let Some((trace, field)) =
                setting.traces.known().and_then(|trace| Some((trace, pairing_field(pair, trace)?)))
            else {
                if let Some(by) = &pair.by {
                    return Err(Diagnostic::formula(
                        by.span,
                        "`by` takes its ids from a trace, and there is no trace",
                    )
                    .hint(format!("list the pairs: D[K]((p({0} = 1), q({0} = 1)), …)", by.item)));
                }
                atoms.push((self.atom(start, None), self.atom(end, None)));
                continue;
            };
            rule = Rule::PairsById;
            let (mut ids, id_field) = (IndexSet::new(), trace.field(field));
            // Each pass over the trace is charged, as a quantifier may ask for one per value.
            self.spend(trace.events().len() / 1_000, pair.start.span)?;
            Matcher::new(trace, &self.ground(start, None), &[]).for_each(
                trace,
                |_, occurrence, _| {
                    ids.extend(id_field.and_then(|field| trace.datum(occurrence, field)));
                },
            );
            self.spend(ids.len(), pair.start.span)?;
            for id in ids {
                let id = Some((field, trace.value_text(id)));
                atoms.push((self.atom(start, id), self.atom(end, id)));
            }
        }
        Ok((rule, Subject::Pairs(atoms)))
    }
}

impl Pattern {
    /// Its variables, `first` first; none if it lacks `first`.
    fn variables_starting_with<'a>(&'a self, first: &'a str) -> Vec<&'a str> {
        let mut variables: IndexSet<_> = self.variables().collect();
        match variables.get_index_of(first) {
            Some(index) => variables.swap_indices(0, index),
            None => variables.clear(),
        }
        variables.into_iter().collect()
    }
}

fn instances_math(quantified: &Quantified, values: &[String]) -> Math {
    const SHOWN_VALUES: usize = 3;
    let universal = quantified.quantifier == Quantifier::ForAll;
    let instance = |value: &String| {
        let body = Typesetter::new(SHOWN_NODES / SHOWN_VALUES).formula(&quantified.body);
        let binding =
            Math::Token(Role::Data, format!("{} = {}", quantified.variable.item, quote(value)));
        row![body.grouped_if(!quantified.body.is_tight()), "[", binding, "]"]
    };
    let rest = (values.len() > SHOWN_VALUES)
        .then(|| Math::word(&format!("… ({} values in all)", values.len())));
    let shown = values.iter().take(SHOWN_VALUES).map(instance).chain(rest);
    if values.is_empty() {
        Math::truth(universal)
    } else {
        Math::joined(shown, &Math::operator(if universal { "∧" } else { "∨" }))
    }
}
