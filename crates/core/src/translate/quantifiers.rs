//! Writes out data: a quantifier becomes a formula per value, and `by` a pair per id.

use indexmap::IndexSet;

use super::Rule;
use super::basic::{Basic, Id};
use super::derived::Expander;
use super::steps::{Place, SHOWN_NODES};
use crate::cltl::{Atom, AtomId};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::graph::Origin;
use crate::math::{Math, Role, Typesetter, row};
use crate::problem::{Matcher, Matches, Side, Sides, Slices, ValueSet, pairing_field};
use crate::syntax::ast::{
    Argument, Formula, Literal, Pair, Pattern, Quantified, Quantifier, Selector, Spanned,
};
use crate::trace::{FieldId, Trace};

impl Expander<'_> {
    /// The selector with its variables replaced by their values, and `extra` as one more argument.
    fn ground(&self, selector: &Selector, extra: Option<(&str, &Literal)>) -> Selector {
        let ground = |pattern: &Spanned<Pattern>| {
            Some(Spanned { item: self.ground_pattern(&pattern.item, extra)?, span: pattern.span })
        };
        Selector { alternatives: selector.alternatives.iter().filter_map(ground).collect() }
    }

    /// `None` if it asks for the value that the trace never has.
    fn ground_pattern(
        &self,
        pattern: &Pattern,
        extra: Option<(&str, &Literal)>,
    ) -> Option<Pattern> {
        let mut arguments = Vec::new();
        for (field, argument) in &pattern.arguments {
            let argument = match argument {
                Argument::Value(_) | Argument::Present | Argument::Condition(_) => argument.clone(),
                Argument::Variable(name) => {
                    match self.bindings.iter().find(|(variable, _)| variable == name) {
                        Some((_, value)) => Argument::Value(value.clone()?),
                        None => continue,
                    }
                }
                Argument::Skipped => continue,
            };
            arguments.push((field.clone(), argument));
        }
        arguments
            .extend(extra.map(|(field, value)| (field.to_owned(), Argument::Value(value.clone()))));
        Some(Pattern { name: pattern.name.clone(), arguments })
    }

    pub fn atom(&mut self, selector: &Selector, extra: Option<(&str, &Literal)>) -> AtomId {
        let selector = self.ground(selector, extra);
        *self.atoms.entry(selector.to_string()).or_insert_with(|| {
            self.formulas.atoms.push(Atom { selector, weight: None });
            AtomId(self.formulas.atoms.len() - 1)
        })
    }

    /// ∀x: φ ≡ φ[v₁] ∧ … ∧ φ[vₙ], and ∃ likewise with ∨.
    pub fn quantifier(
        &mut self,
        formula: &Formula,
        quantified: &Quantified,
        place: Place,
    ) -> Result<Sides<Id>> {
        let values = self.domain(quantified, formula.span)?;
        let instances = values
            .iter()
            .map(|value| self.instance(quantified, Some(value)))
            .collect::<Result<Vec<_>>>()?;
        let universal = quantified.quantifier == Quantifier::ForAll;
        let rule = if universal { Rule::ForAll } else { Rule::Exists };
        let written = || Typesetter::new(SHOWN_NODES).formula(formula);

        let tries_fresh = self.edges.is_some() && quantified.domain.is_none();
        let fresh = tries_fresh.then(|| self.instance(quantified, None)).transpose()?;
        let wary = Side::reaching(!universal);
        let [own, other] = [(wary, fresh), (wary.other(), None)].map(|(side, fresh)| {
            let instances: Vec<_> =
                instances.iter().chain(&fresh).map(|sides| sides[side]).collect();
            let node = match instances[..] {
                [] => Basic::Constant(universal),
                [only] => return only,
                _ if universal => Basic::And(instances),
                _ => Basic::Or(instances),
            };
            self.formulas.graph.add(node, Origin { span: formula.span, rule })
        });
        let sides = Sides::new(wary, own, other);
        self.steps.record(place.about(sides), rule, formula.span, || {
            (written(), instances_math(quantified, &values))
        });
        if tries_fresh {
            let formulas = &*self.formulas;
            self.steps.record(place, Rule::OpenQuantifier, formula.span, || {
                (Math::word(wary.word()).of(written()), formulas.math(own))
            });
        }
        Ok(sides)
    }

    fn instance(&mut self, quantified: &Quantified, value: Option<&Literal>) -> Result<Sides<Id>> {
        self.bindings.push((quantified.variable.item.clone(), value.cloned()));
        let instance = self.expand(&quantified.body);
        self.bindings.pop();
        instance
    }

    fn domain(&mut self, quantified: &Quantified, span: Span) -> Result<Vec<Literal>> {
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
        let (mut found, mut fields) = (ValueSet::default(), Vec::new());
        for (pattern, _) in quantified.body.patterns() {
            let variables: Vec<_> = pattern.variables().map(|(_, name)| name).collect();
            if variables.contains(&variable.item.as_str()) {
                let slices = Slices::new(&Matcher::new(trace, pattern), trace)?;
                slices.add_values(trace, &variables, &variable.item.as_str(), &mut found);
                fields.extend(slices.fields());
            }
        }
        let literal = |index| only_this_text(found.get(index).text(trace), trace, &fields);
        let values: Vec<_> = (0..found.len()).map(literal).collect();
        self.domains.insert(span, values.clone());
        Ok(values)
    }

    /// 𝔇(p, q by id) ≡ 𝔇((p(id = v₁), q(id = v₁)), …)
    /// `rule` is set if that applies.
    pub fn pairs(&mut self, pairs: &[Pair], rule: &mut Rule) -> Result<Vec<(AtomId, AtomId)>> {
        let setting = self.setting;
        let mut atoms = Vec::new();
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
            *rule = Rule::PairsById;
            // Each pass over the trace is charged, as a quantifier may ask for one per value.
            self.spend(trace.events().len() / 1_000, pair.start.span)?;
            let ids = ids_of(&self.ground(start, None), field, trace);
            self.spend(ids.len(), pair.start.span)?;
            for id in &ids {
                atoms
                    .push((self.atom(start, Some((field, id))), self.atom(end, Some((field, id)))));
            }
        }
        Ok(atoms)
    }
}

/// The different ids that an event's occurrences have.
fn ids_of(event: &Selector, field: &str, trace: &Trace) -> Vec<Literal> {
    let Some(field) = trace.field(field) else { return Vec::new() };
    let matches = Matches::of_selector(event, trace);
    let ids = matches.iter().flat_map(|(_, occurrence)| trace.texts(occurrence as usize, field));
    let ids: IndexSet<_> = ids.collect();
    ids.into_iter().map(|id| only_this_text(id, trace, &[field])).collect()
}

/// A literal that equals just this text in these fields. It has no quotes where that is the same.
fn only_this_text(text: &str, trace: &Trace, fields: &[FieldId]) -> Literal {
    let bare = Literal::bare(text);
    let is_only_spelling = |number| {
        fields.iter().map(|&field| trace.column(field)).all(|column| {
            column.spellings(&number).into_iter().all(|code| column.text(code) == text)
        })
    };
    if bare.number().is_some_and(is_only_spelling) { bare } else { Literal::text(text) }
}

fn instances_math(quantified: &Quantified, values: &[Literal]) -> Math {
    const SHOWN_VALUES: usize = 3;
    let universal = quantified.quantifier == Quantifier::ForAll;
    let instance = |value: &Literal| {
        let body = Typesetter::new(SHOWN_NODES / SHOWN_VALUES).formula(&quantified.body);
        let binding = Math::Token(Role::Data, format!("{} = {value}", quantified.variable.item));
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
