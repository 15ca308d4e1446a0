//! The fields that a goal reads, each with the values that a search may give it.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::measure::{Measure, Statistic};
use soloist_core::problem::{pairing_field, unit_of};
use soloist_core::syntax::ast::{Argument, Literal, Node, Pair};
use soloist_core::time::Unit;
use soloist_core::trace::loose_name;
use soloist_core::{Formula, Signed, Trace};

use super::values::{Tests, Value, decimals};
use super::{number, too_many_digits};
use crate::space::Space;

/// How many values of its own a search gives to an unlisted variable or an id.
const FRESH_VALUES: usize = 3;
/// A summed field has this many decimals more than any number that the question writes.
const EXTRA_DECIMALS: u32 = 2;

pub struct Fields {
    /// For each spelling in a formula, the field's name in the trace.
    names: IndexMap<String, String>,
    /// By the name in the trace.
    pub(super) values: IndexMap<String, Vec<Value>>,
    /// What unlisted variables and ids range over.
    pub keys: Vec<String>,
    /// The fields that have only some of the values that a log could tell apart, with those.
    pub limited: Vec<(String, Vec<String>)>,
    /// Sums are whole numbers of `1 / scale`.
    pub scale: i128,
    /// No number that the question sets beside a summed field is farther from 0.
    pub largest_number: i128,
    prefix: Option<Arc<Trace>>,
}

impl Fields {
    pub fn of(goal: &Formula, space: &Space) -> Result<Self> {
        let mut fields = Self {
            names: IndexMap::new(),
            values: IndexMap::new(),
            keys: Vec::new(),
            limited: Vec::new(),
            scale: 1,
            largest_number: 0,
            prefix: space.prefix.clone(),
        };
        let ids: Vec<_> = goal.subformulas().flat_map(Formula::pairs).collect();
        let ids: Vec<_> =
            ids.iter().filter_map(|pair| fields.id_of(pair).map(str::to_owned)).collect();
        for spelling in goal.fields().chain(ids.iter().map(String::as_str)) {
            fields.resolve(spelling)?;
        }
        let mut tests = fields.tests(goal, space)?;
        ids.iter().for_each(|id| tests[fields.name(id)].is_key = true);
        fields.fit_sums(&tests).ok_or_else(too_many_digits)?;
        fields.choose_values(&tests);
        Ok(fields)
    }

    pub fn name(&self, spelling: &str) -> &str {
        &self.names[spelling]
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    pub fn unit(&self, spelling: &str) -> Option<Unit> {
        unit_of(spelling, self.prefix.as_deref())
    }

    /// The field that ties a pair's start to its end.
    pub fn id_of<'a>(&'a self, pair: &'a Pair) -> Option<&'a str> {
        match &self.prefix {
            Some(trace) => pairing_field(pair, trace),
            None => pair.by.as_ref().map(|by| by.item.as_str()),
        }
    }

    /// The smallest step of a sum that the question's own numbers need.
    pub fn plain_step(&self) -> i128 {
        10i128.pow(EXTRA_DECIMALS)
    }

    /// `None` unless it is a whole number of steps that fits.
    pub(super) fn scaled(&self, value: Signed) -> Option<i128> {
        let scaled = value.checked_mul(Signed::new(self.scale, 1))?;
        scaled.numerator().filter(|_| scaled.size().denominator() == 1)
    }

    /// A trace finds `Client ID` for `client_id`, so what a search adds must spell it the same.
    fn resolve(&mut self, spelling: &str) -> Result<()> {
        if self.names.contains_key(spelling) {
            return Ok(());
        }
        let given = self.prefix.as_ref().and_then(|trace| {
            trace.field(spelling).map(|field| trace.field_name(field).to_owned())
        });
        let alike = self.names.keys().find(|other| loose_name(other) == loose_name(spelling));
        if let (None, Some(alike)) = (&given, alike) {
            let cause =
                format!("`{alike}` and `{spelling}` are one field in some logs and two in others");
            return Err(
                Diagnostic::new(Kind::Formula, cause).hint("spell them alike, or rename one")
            );
        }
        self.names.insert(spelling.to_owned(), given.unwrap_or_else(|| spelling.to_owned()));
        Ok(())
    }

    fn tests<'a>(&self, goal: &'a Formula, space: &Space) -> Result<IndexMap<String, Tests<'a>>> {
        let blank = |(spelling, name): (&String, &String)| {
            (name.clone(), Tests::with_unit(self.unit(spelling)))
        };
        let mut tests: IndexMap<_, _> = self.names.iter().map(blank).collect();
        for (field, argument) in goal.patterns().flat_map(|(pattern, _)| &pattern.arguments) {
            match argument {
                Argument::Value(literal) => tests[self.name(field)].literals.push(literal),
                Argument::Condition(condition) => tests[self.name(field)].add(condition),
                Argument::Variable(_) | Argument::Present | Argument::Skipped => {}
            }
        }
        for part in goal.subformulas() {
            if let Node::Quantified(quantified) = &part.item {
                let places = quantified.body.patterns().flat_map(|(own, _)| own.variables());
                for (field, _) in places.filter(|place| place.1 == quantified.variable.item) {
                    let tests = &mut tests[self.name(field)];
                    tests.literals.extend(quantified.domain.iter().flatten());
                    tests.is_key |= quantified.domain.is_none();
                }
            }
            let Node::Aggregate(aggregate) = &part.item else { continue };
            let bound = space.clock.in_ticks(aggregate, self.prefix.as_deref())?.bound;
            let is_rank = matches!(aggregate.measure, Measure::OfField(Statistic::Rank(_), _));
            for valued in part.measured_fields() {
                let tests = &mut tests[self.name(&valued.field.item)];
                if is_rank { &mut tests.ranked_at } else { &mut tests.summed_to }.push(bound);
            }
        }
        Ok(tests)
    }

    /// What the prefix has in a field.
    fn given<'s>(&'s self, name: &str) -> IndexSet<&'s str> {
        let Some((trace, field)) =
            self.prefix.as_ref().and_then(|trace| Some((trace, trace.field(name)?)))
        else {
            return IndexSet::new();
        };
        (0..trace.events().len()).flat_map(|occurrence| trace.texts(occurrence, field)).collect()
    }

    /// `None` past 128 bits.
    fn fit_sums(&mut self, tests: &IndexMap<String, Tests>) -> Option<()> {
        let mut numbers = Vec::new();
        for (name, tests) in tests.iter().filter(|(_, tests)| !tests.summed_to.is_empty()) {
            numbers.extend(self.given(name).into_iter().filter_map(number));
            numbers.extend(tests.numbers().iter().chain(&tests.summed_to));
        }
        let most_decimals = numbers.iter().copied().filter_map(decimals).max().unwrap_or(0);
        self.scale = 10i128.checked_pow(most_decimals + EXTRA_DECIMALS)?;
        let largest = numbers.iter().map(|number| number.size().ceil()).max();
        self.largest_number = largest.unwrap_or(0).try_into().ok()?;
        Some(())
    }

    /// A variable may stand in several fields, so all fields with variables or ids share their values.
    fn choose_values(&mut self, tests: &IndexMap<String, Tests>) {
        let mut keys = IndexSet::new();
        for (name, tests) in tests {
            let (values, is_complete) = tests.telling_values();
            if tests.is_key {
                keys.extend(self.given(name).into_iter().map(str::to_owned));
                keys.extend(values.iter().filter(|own| !own.is_other).map(|own| own.text.clone()));
            } else if !is_complete {
                let texts = values.iter().map(|value| value.text.clone()).collect();
                self.limited.push((name.clone(), texts));
            }
            self.values.insert(name.clone(), values);
        }
        let is_fresh = |text: &String| !keys.iter().any(|key| Literal::bare(text).accepts(key));
        let fresh = (1..).map(|number: u64| number.to_string()).filter(is_fresh);
        let fresh: Vec<_> = fresh.take(FRESH_VALUES).collect();
        self.keys = keys.into_iter().chain(fresh).collect();
        for (name, _) in tests.iter().filter(|(_, tests)| tests.is_key) {
            self.values[name] = self.keys.iter().map(Value::just).collect();
            self.limited.push((name.clone(), self.keys.clone()));
        }
    }
}
