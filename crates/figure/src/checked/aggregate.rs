//! What the rows under an aggregate's verdicts are drawn from.

use soloist_core::cltl::Id;
use soloist_core::direct::{Evaluation, NodeId};
use soloist_core::measure::{Measure, Statistic};
use soloist_core::number::{Ratio, Relation};
use soloist_core::syntax::Formula;
use soloist_core::syntax::ast::{Aggregate, Suffix};
use soloist_core::time::{Ticks, Time};
use soloist_core::{Signed, Trace, Warmup};

use crate::bound::WrittenBound;

pub struct AggregateRows {
    pub is_distance: bool,
    pub has_steps: bool,
    /// In the unit of a reading.
    pub bound: f64,
    pub plot_label: String,
    /// The subformulas that it is taken over. In arithmetic each has a window of its own.
    pub operands: Vec<(NodeId, Option<Ticks>)>,
    /// Its translation, among the counters.
    pub root: Option<Id>,
    /// `None` where the bound is no single number of the text.
    pub(crate) written_bound: Option<WrittenBound>,
    /// What a reading of 1 is, in the unit of the bound as it is written.
    pub per_reading: f64,
    /// Whether it has whole values only.
    pub is_whole: bool,
    /// Whether the bound is a lower one, so that the least value is the one to see.
    pub is_floor: bool,
    pub suffix: &'static str,
    /// The length of a window that must be full for its value to be a peak.
    pub(super) full_window: Option<Ticks>,
    /// By position, once they have been asked for.
    pub(super) values: Vec<f32>,
    pub(super) peak: Option<Peak>,
}

/// The value that comes nearest to the bound, or is farthest past it.
#[derive(Clone, Debug)]
pub struct Peak {
    /// When it is first reached.
    pub time: Time,
    pub value: f64,
    pub text: String,
}

impl AggregateRows {
    /// `written` is the aggregate that `formula` is.
    pub(super) fn new(
        node: NodeId,
        formula: &Formula,
        written: &Aggregate,
        evaluation: &Evaluation,
    ) -> Self {
        let (bound, problem) = (written.bound.item, evaluation.problem());
        let mut written_bound = Some(WrittenBound {
            span: written.bound.span,
            value: bound.value.approximate(),
            suffix: bound.suffix.symbol().to_owned(),
        });
        let (mut plot_label, mut windows) = (format!("value, bound {bound}"), Vec::new());
        if let Measure::Arithmetic(arithmetic) = &written.measure {
            let clock = problem.trace().clock();
            let lengths = arithmetic.terms().filter_map(|term| term.total.window());
            let ticks = lengths.map(|length| clock.ticks_in(length.item));
            windows.extend(ticks.map(|ticks| Some(Ticks(ticks?.floor().try_into().ok()?))));
            if !arithmetic.right.is_empty() {
                plot_label = format!("left minus right, bound {bound}");
                written_bound = None;
            }
        }
        let (mut operands, mut next) = (Vec::new(), node + 1);
        for (index, operand) in formula.operands().into_iter().enumerate() {
            operands.push((next, windows.get(index).copied().flatten()));
            next += operand.subformulas().count();
        }
        let is_count = matches!(
            written.measure,
            Measure::Count(_) | Measure::Maximum(..) | Measure::OfField(Statistic::Distinct, _)
        );
        let is_floor = matches!(written.relation, Relation::Greater | Relation::AtLeast);
        // A count can only grow with the rest of its window.
        let judges_short = is_count && !is_floor
            || problem.options().warmup == Warmup::Partial && !problem.semantics().open.at_start();
        let window = problem.trace().clock().ticks_in(written.window.item);
        Self {
            written_bound,
            per_reading: per_reading(written, problem.trace()),
            is_whole: is_count && bound.suffix == Suffix::None,
            is_floor,
            suffix: bound.suffix.symbol(),
            full_window: window
                .filter(|_| !judges_short)
                .and_then(|it| it.floor().try_into().ok())
                .map(Ticks),
            peak: None,
            is_distance: written.measure.is_duration(),
            has_steps: written.measure.step().is_some(),
            bound: evaluation.bound(node).unwrap_or(bound.value).approximate(),
            plot_label,
            operands,
            root: None,
            values: Vec::new(),
        }
    }
}

/// Found from how a large value is shown, so that the two cannot disagree.
fn per_reading(written: &Aggregate, trace: &Trace) -> f64 {
    const LARGE: i128 = 1_000_000_000_000_000;
    let shown = written.show(Signed::new(LARGE, 1), trace);
    let number = Ratio::from_decimal(shown.trim_end_matches(|c: char| !c.is_ascii_digit()));
    number.map_or(1.0, |number| number.approximate() / LARGE as f64)
}
