//! Cuts the few records that show a violation out of a log, as a trace that can be edited.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use soloist_core::diagnostic::{Diagnostic, Kind, Result};
use soloist_core::explain::{Evidence, Grounds};
use soloist_core::measure::{Measure, Statistic};
use soloist_core::syntax::ast::{Argument, Node};
use soloist_core::trace::FieldId;
use soloist_core::{At, Evaluation, Formula, Problem, Reason, Trace};

/// More would fit neither the editor nor a link.
const MOST_RECORDS: usize = 2_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Example {
    pub trace: String,
    pub records: usize,
    /// The time of the violation in it.
    pub time: String,
    /// Those of the reason's quantifiers, as the example spells them.
    pub values: Vec<String>,
    /// The fields whose values the verdict depends on, and that were therefore not replaced.
    pub kept_fields: Vec<String>,
}

/// Only the fields that the formula reads are kept. The example is checked: the same part fails in
/// it, with the same values of its measures and the same causes.
///
/// # Errors
/// A reason that is no violation at an event instant, or that needs too many records.
pub fn example(
    problem: &Problem,
    at: &At,
    reason: &Reason,
    replaces_values: bool,
) -> Result<Example> {
    let trace = problem.trace();
    if reason.holds || trace.position_of(reason.time).is_none() {
        let cause = "an example is made of a violation, and none is selected";
        return Err(Diagnostic::new(Kind::Setting, cause).hint("select a cross at an event"));
    }
    let cutter = Cutter::new(problem, replaces_values);
    let mut candidates = candidates(trace, reason.time, &Grounds::of(problem, reason));
    candidates.retain(|records| records.len() <= MOST_RECORDS);
    candidates.iter().find_map(|records| cutter.cut(records, at, reason)).ok_or_else(|| {
        Diagnostic::limit(format!(
            "no {MOST_RECORDS} records around this violation show it by themselves"
        ))
        .hint("choose another violation, or a shorter window")
    })
}

/// Sets of records, from the smallest on. A record beyond each edge makes a window full, or a
/// deadline past.
fn candidates(trace: &Trace, now: soloist_core::Time, grounds: &Grounds) -> Vec<BTreeSet<usize>> {
    let (span, here) =
        (trace.occurrences_within(grounds.span.clone()), trace.occurrences_within(now..=now));
    let mut counting: BTreeSet<_> = grounds.records.keys().copied().collect();
    if counting.range(here.clone()).next().is_none() {
        counting.extend(trace.heads(here).take(1));
    }
    let before = trace.heads(0..span.start).next_back().or(trace.heads(span.clone()).next());
    let after = trace
        .heads(span.end..trace.events().len())
        .next()
        .or(trace.heads(span.clone()).next_back());
    let everything = trace.heads(span).take(MOST_RECORDS + 1).collect();
    let edges = [[None, None], [before, None], [None, after], [before, after]];
    let with_edges = |records: BTreeSet<usize>| {
        edges.map(|edges| records.iter().copied().chain(edges.into_iter().flatten()).collect())
    };
    [counting, everything].into_iter().flat_map(with_edges).collect()
}

struct Cutter<'a> {
    problem: &'a Problem,
    fields: Vec<FieldId>,
    /// Of those, the ones whose values are written as they are.
    kept: Vec<FieldId>,
}

impl<'a> Cutter<'a> {
    fn new(problem: &'a Problem, replaces_values: bool) -> Self {
        let (trace, formula) = (problem.trace(), problem.formula());
        let pairing =
            trace.span_field().filter(|_| formula.subformulas().any(|it| !it.pairs().is_empty()));
        let read: Vec<_> =
            formula.fields().filter_map(|name| trace.field(name)).chain(pairing).collect();
        // In the log's order, which arguments by position need.
        let fields: Vec<_> =
            trace.filled_fields().map(|field| field.0).filter(|it| read.contains(it)).collect();
        let compared: Vec<_> =
            compared_fields(formula).filter_map(|name| trace.field(name)).collect();
        let kept = fields
            .iter()
            .copied()
            .filter(|field| !replaces_values || compared.contains(field))
            .collect();
        Self { problem, fields, kept }
    }

    fn cut(&self, records: &BTreeSet<usize>, at: &At, reason: &Reason) -> Option<Example> {
        let (trace, formula) = (self.problem.trace(), self.problem.formula());
        let is_named = |own: &usize| {
            let name = trace.name(trace.events()[*own]);
            formula.patterns().any(|(pattern, _)| pattern.name.as_deref() == Some(name))
        };
        let names = |&head: &usize| {
            [head].into_iter().chain(trace.names_of_record(head).skip(1).filter(is_named))
        };
        let stand_ins = RefCell::new(HashMap::new());
        let rewrite = |field, value: &str| {
            let stand_ins = &mut *stand_ins.borrow_mut();
            let fresh = format!("v{}", stand_ins.len() + 1);
            match self.kept.contains(&field) {
                true => value.to_owned(),
                false => String::clone(stand_ins.entry(value.to_owned()).or_insert(fresh)),
            }
        };
        let text = trace.text_of(
            &records.iter().flat_map(names).collect::<Vec<_>>(),
            &self.fields,
            &rewrite,
        );
        let respelled = |value: &String| stand_ins.borrow().get(value).unwrap_or(value).clone();
        let values: Vec<_> = reason.values.iter().map(respelled).collect();

        let own = Problem::under(
            formula.clone(),
            Trace::parse(&text).ok()?,
            self.problem.semantics(),
            at,
        )
        .ok()?;
        let positions: BTreeSet<_> =
            records.iter().map(|&head| trace.position_of_occurrence(head)).collect();
        let time =
            *own.trace().times().get(positions.range(..trace.position_of(reason.time)?).count())?;
        let mut evaluation = Evaluation::new(&own).ok()?;
        let again = evaluation.explain(reason.node, time, &values).ok()?;
        (!evaluation.holds().ok()? && gist(&again) == gist(reason)).then(|| Example {
            trace: text,
            records: records.len(),
            time: own.trace().clock().show(time),
            values,
            kept_fields: self
                .kept
                .iter()
                .map(|&field| trace.field_name(field).to_owned())
                .collect(),
        })
    }
}

/// The fields whose values matter, and not only which of them are equal.
fn compared_fields(formula: &Formula) -> impl Iterator<Item = &str> {
    let has_lists = formula.subformulas().any(
        |part| matches!(&part.item, Node::Quantified(quantified) if quantified.domain.is_some()),
    );
    let arguments = formula.patterns().flat_map(|(pattern, _)| &pattern.arguments);
    let tested = arguments.filter(move |(_, argument)| match argument {
        Argument::Value(_) | Argument::Condition(_) => true,
        Argument::Variable(_) => has_lists,
        Argument::Present | Argument::Skipped => false,
    });
    let is_distinct = |part: &&Formula| matches!(&part.item, Node::Aggregate(it) if matches!(it.measure, Measure::OfField(Statistic::Distinct, _)));
    let measured = formula
        .subformulas()
        .filter(move |part| !is_distinct(part))
        .flat_map(Formula::measured_fields);
    tested.map(|(field, _)| field.as_str()).chain(measured.map(|valued| valued.field.item.as_str()))
}

/// What an example must have in common with the log.
fn gist(reason: &Reason) -> impl PartialEq {
    let outline = reason.outline(false);
    let value = |(_, reason): &(usize, &Reason)| match &reason.evidence {
        Evidence::Window(window) => Some(window.value.clone()),
        _ => None,
    };
    let causes: Vec<_> = reason.causes().into_iter().map(|cause| cause.code()).collect();
    (reason.holds, outline.iter().filter_map(value).collect::<Vec<_>>(), causes)
}
