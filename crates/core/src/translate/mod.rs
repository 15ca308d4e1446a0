//! The translation: formula → basic operators → positive normal form → CLTLB(D) with axioms.

mod aggregates;
mod axioms;
mod basic;
mod derivation;
mod derived;
mod distance;
mod maker;
mod measures;
mod normal_form;
mod operands;
mod quantifiers;
mod rho;
mod steps;

use std::sync::Arc;

pub use derivation::Derivation;
pub use steps::{Step, Steps};

use crate::cltl::{Id, System, Word};
use crate::diagnostic::{Diagnostic, Kind, Result, Span};
use crate::options::{Open, Semantics};
use crate::problem::{Edges, Problem, Side};
pub use crate::rules::{Counterexample, Rule, Stage};
use crate::syntax::Formula;
use crate::time::Clock;
use crate::trace::Trace;

/// The most nodes that a translation may have, at any stage.
pub(crate) const MAX_NODES: usize = 200_000;

/// What the translation may assume of the traces that it is read on.
#[derive(Clone, Debug)]
pub enum Traces {
    /// The paper's: no event twice in an instant, and pairs alternate.
    Alternating,
    /// Just this one.
    Exactly(Arc<Trace>),
}

impl Traces {
    fn known(&self) -> Option<&Arc<Trace>> {
        match self {
            Self::Exactly(trace) => Some(trace),
            Self::Alternating => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Setting {
    /// Its tick must fit the formulas: see [`crate::problem::fit_clock`].
    pub clock: Clock,
    pub semantics: Semantics,
    pub traces: Traces,
    /// Which of an open log's two formulas to translate.
    side: Side,
    /// Whether to record [`Translation::steps`].
    record_steps: bool,
}

impl Setting {
    pub fn new(clock: Clock, semantics: Semantics, traces: Traces) -> Self {
        Self { clock, semantics, traces, side: Side::default(), record_steps: false }
    }

    pub fn of(problem: &Problem) -> Self {
        let traces = Traces::Exactly(Arc::clone(problem.trace()));
        Self {
            side: problem.side(),
            ..Self::new(problem.trace().clock(), problem.semantics(), traces)
        }
    }

    /// `None` unless the log is open.
    fn edges(&self) -> Result<Option<Edges>> {
        match (self.semantics.open, &self.traces) {
            (Open::None, _) => Ok(None),
            (open, Traces::Exactly(trace)) => Ok(Some(Edges::of(trace, open))),
            _ => Err(Diagnostic::new(
                Kind::Setting,
                "what is undecided depends on where the log starts and ends, and there is no log",
            )
            .hint("give a log, or leave out the option `open`")),
        }
    }

    pub fn with_steps(self) -> Self {
        Self { record_steps: true, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Translation {
    pub system: System,
    /// ρ of each formula.
    pub roots: Vec<Id>,
    pub steps: Steps,
    /// What the steps did to the first formula as a whole, if they were recorded.
    pub derivation: Option<Derivation>,
}

impl Translation {
    /// # Errors
    /// A translation past the limit on nodes.
    pub fn of(problem: &Problem) -> Result<Self> {
        translate(&[problem.formula()], &Setting::of(problem))
    }

    /// ρ of the first formula.
    pub fn root(&self) -> Id {
        self.roots[0]
    }
}

/// Translates formulas into one system, in which they share subformulas and counters.
///
/// # Errors
/// A translation past the limit on nodes, or one that needs the values in a trace and has none.
pub fn translate(formulas: &[&Formula], setting: &Setting) -> Result<Translation> {
    let mut steps = steps::Recorder::new(setting.record_steps);
    let mut basic = basic::Formulas::default();
    let mut expander = derived::Expander::new(&mut basic, setting, &mut steps)?;
    let expanded = formulas
        .iter()
        .map(|formula| Ok(expander.expand(formula)?[setting.side]))
        .collect::<Result<Vec<_>>>()?;

    let mut normalizer = normal_form::Normalizer::new(&mut basic, &mut steps);
    let normal: Vec<_> = expanded.iter().map(|&root| normalizer.normal_form(root)).collect();
    let normal_forms = normalizer.done;

    let mut word = setting.traces.known().cloned().map(Word::new);
    if let Some(word) = &mut word {
        basic.atoms.iter().try_for_each(|atom| word.add_atom(atom))?;
    }
    let system =
        System { atoms: basic.atoms.clone(), word: word.map(Arc::new), ..System::default() };
    let mut translator = rho::Translator::new(&basic, system, &mut steps);
    let roots = normal.iter().map(|&root| translator.rho(root)).collect::<Result<_>>()?;
    let (system, translated) = (translator.system, translator.done);

    let (shown, targets) = steps.finish();
    let derivation = expanded.first().filter(|_| setting.record_steps).map(|&root| Derivation {
        formulas: basic,
        root,
        normal_forms,
        translated,
        steps: shown.shown.iter().cloned().zip(targets).collect(),
        written: steps.written,
    });
    Ok(Translation { system, roots, steps: shown, derivation })
}

fn too_large(span: Span, cause: &str) -> Diagnostic {
    Diagnostic::limit(format!("the translation would have more than {MAX_NODES} nodes: {cause}"))
        .at(span)
        .hint("the direct engine needs no translation and has no such limit")
}
