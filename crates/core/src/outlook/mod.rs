//! What a property needs of a log that is still growing: when a verdict is final, and what can be
//! forgotten.
//!
//! A conjunct `G φ` is due at every instant, and so *lasts*. Any other is due only in the *opening*
//! of the log. Once that is settled, a stretch of the log is enough:
//!
//! ```text
//!  forgotten │ read by later instants │ not yet settled │ still to be completed
//! ```

mod memory;
mod reach;
mod verdicts;

use std::ops::Range;

use memory::{first_tangled_pair, first_unguarded, unbounded};
use reach::{Way, first_endless};
use verdicts::{Given, stays};

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::options::{Open, Semantics, Warmup};
use crate::syntax::ast::{Formula, Node, Prefix, Quantifier};
use crate::time::{Clock, Quantity, Ticks, Time};
use crate::trace::Trace;

#[derive(Clone, Debug)]
pub struct Outlook {
    parts: Vec<Part>,
    /// Whether a violation stays, whatever further records its instant gets.
    pub violations_stay: bool,
    /// That it needs unbounded memory, or cannot fail.
    pub warnings: Vec<Diagnostic>,
}

/// A conjunct of the property.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// Its place among the subformulas.
    node: usize,
    /// What has to hold at each instant at which it is due.
    body: Formula,
    pub lasts: bool,
    /// From this long after the first instant, it is due always or never.
    opening: Option<Quantity>,
    /// A quantifier in which any value of the log, however late, can decide any instant.
    unguarded: Option<Span>,
    /// Whether there is such a quantifier at least while windows are short.
    is_unguarded_in_warmup: bool,
    tangled_pair: Option<Span>,
}

impl Outlook {
    /// # Errors
    /// A property that only the end of the log could violate.
    pub fn of(formula: &Formula, semantics: Semantics) -> Result<Self> {
        let given = Given { open: semantics.open, warmup: semantics.options.warmup, absent: None };
        let may_fail = |open| Given { open, ..given }.may_be(formula, false);
        let endless = |way| last_endless(formula, way);
        if !may_fail(Open::End) && may_fail(Open::None) {
            let cause = "this cannot be watched: it has no deadline, so no record could violate it";
            return Err(Diagnostic::formula(endless(Way::Ahead), cause)
                .hint("give it one, as in F[0,5m]; or check the log once it is complete"));
        }
        let parts: Vec<_> = conjuncts(formula).map(|own| Part::of(own, formula, given)).collect();
        let mut warnings: Vec<_> = parts.iter().filter_map(Part::memory_warning).collect();
        if !may_fail(semantics.open) && may_fail(Open::End) {
            let cause = "no record can violate this, as what came before the log may satisfy it";
            let warning = Diagnostic::formula(endless(Way::Back), cause)
                .hint("if the log starts where the run does, give --open=end");
            warnings.push(warning.setting("open", Open::End));
        }
        Ok(Self { parts, violations_stay: stays(formula, false), warnings })
    }

    /// The conjunct that a subformula is in.
    pub(crate) fn part_of(&self, node: usize) -> &Part {
        &self.parts[self.parts.partition_point(|part| part.node <= node) - 1]
    }

    pub fn lasts(&self) -> bool {
        self.parts.iter().any(|part| part.lasts)
    }

    /// Whether a verdict can wait for later records.
    pub fn looks_ahead(&self) -> bool {
        self.parts.iter().any(|part| reach::looks_ahead(&part.body))
    }

    /// How long after the first instant the opening ends.
    pub(crate) fn opening(&self, clock: Clock) -> Ticks {
        let lengths = self.parts.iter().filter_map(|part| part.opening);
        lengths.map(|length| reach::ticks(length, clock)).max().unwrap_or_default()
    }

    /// The longest stretch that its intervals and windows span, leaving aside those without an end.
    pub fn longest(&self, clock: Clock) -> Ticks {
        self.parts.iter().map(|part| reach::longest(&part.body, clock)).max().unwrap_or_default()
    }

    /// After the opening: how many instants no verdict at `time` or later depends on.
    /// One is kept before each window, so that none seems to start before the log.
    pub fn forgettable(&self, trace: &Trace, time: Time) -> usize {
        let earliest = |part: &Part| match part.unguarded.or(part.tangled_pair) {
            Some(_) => None,
            None => reach::earliest_read(&part.body, trace, time),
        };
        let lasting = self.parts.iter().filter(|part| part.lasts);
        let earliest = lasting.map(earliest).chain([Some(time)]).min().flatten();
        trace.times().partition_point(|&own| Some(own) <= earliest).saturating_sub(1)
    }
}

impl Part {
    fn of(conjunct: &Formula, whole: &Formula, given: Given) -> Self {
        let (body, lasts, opening) = match &under_foralls(conjunct).item {
            Node::Prefix(Prefix::Always, bounds, body) => {
                let bounds = bounds.as_ref().map(|bounds| bounds.item);
                let last_change = bounds.map(|own| own.high.unwrap_or(own.low).distance);
                (&**body, bounds.is_none_or(|own| own.high.is_none()), last_change)
            }
            _ => (conjunct, false, None),
        };
        Self {
            node: whole.subformulas().take_while(|&own| !std::ptr::eq(own, conjunct)).count(),
            body: body.clone(),
            lasts,
            opening,
            unguarded: first_unguarded(conjunct, Given { warmup: Warmup::Partial, ..given }),
            is_unguarded_in_warmup: first_unguarded(conjunct, given).is_some(),
            tangled_pair: first_tangled_pair(conjunct),
        }
    }

    /// The positions at which nothing after `end` can decide what is undecided.
    pub fn final_positions(&self, trace: &Trace, end: Time) -> Range<usize> {
        let times = trace.times();
        let latest = reach::latest_within(&self.body, trace, end);
        let latest = latest.filter(|_| self.unguarded.is_none());
        let is_in_warmup = |&time: &Time| {
            self.is_unguarded_in_warmup && reach::earliest_read(&self.body, trace, time).is_none()
        };
        times.partition_point(is_in_warmup)..times.partition_point(|&time| Some(time) <= latest)
    }

    fn memory_warning(&self) -> Option<Diagnostic> {
        let past = first_endless(&self.body, Way::Back).filter(|_| self.lasts).map(|span| {
            let why = "it reads all of the past, so every record is kept";
            unbounded(span, why, "give its interval an end, as in [0,1h]")
        });
        let values = self.unguarded.map(|span| {
            let why = "a value matters even where it has no event, so every record is kept";
            unbounded(span, why, "guard it with an event of the value, or list the values")
        });
        let pair = self.tangled_pair.filter(|_| self.lasts).map(|span| {
            let why = "an end may answer a start of any age, so every record is kept";
            let hint =
                "give the start and the end the same variables, and list no numbers for them";
            unbounded(span, why, hint)
        });
        let future = first_endless(&self.body, Way::Ahead).map(|span| {
            let why = "it may stay undecided for ever, and all records are kept meanwhile";
            unbounded(span, why, "give its interval an end, as in [0,1h]")
        });
        past.or(values).or(pair).or(future)
    }
}

fn conjuncts(formula: &Formula) -> Box<dyn Iterator<Item = &Formula> + '_> {
    match &formula.item {
        Node::And(operands) => Box::new(operands.iter().flat_map(conjuncts)),
        _ => Box::new([formula].into_iter()),
    }
}

fn under_foralls(formula: &Formula) -> &Formula {
    match &formula.item {
        Node::Quantified(own) if own.quantifier == Quantifier::ForAll => under_foralls(&own.body),
        _ => formula,
    }
}

/// The last endless operator, as the first is usually the `G` around it.
fn last_endless(formula: &Formula, way: Way) -> Span {
    let endless = formula.subformulas().filter(|own| reach::is_endless(own, way));
    endless.last().unwrap_or(formula).span
}
