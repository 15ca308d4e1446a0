//! What the rows under an aggregate's verdicts are drawn from.

use soloist_core::cltl::Id;
use soloist_core::direct::{Evaluation, NodeId};
use soloist_core::measure::Measure;
use soloist_core::syntax::Formula;
use soloist_core::syntax::ast::Aggregate;
use soloist_core::time::Ticks;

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
    /// By position, once the plot is zoomed out.
    pub(super) values: Vec<f32>,
}

impl AggregateRows {
    /// `written` is the aggregate that `formula` is.
    pub(super) fn new(
        node: NodeId,
        formula: &Formula,
        written: &Aggregate,
        evaluation: &Evaluation,
    ) -> Self {
        let bound = written.bound.item;
        let (mut plot_label, mut windows) = (format!("value, bound {bound}"), Vec::new());
        if let Measure::Arithmetic(arithmetic) = &written.measure {
            let clock = evaluation.problem().trace().clock();
            let lengths = arithmetic.terms().filter_map(|term| term.total.window());
            let ticks = lengths.map(|length| clock.ticks_in(length.item));
            windows.extend(ticks.map(|ticks| Some(Ticks(ticks?.floor().try_into().ok()?))));
            if !arithmetic.right.is_empty() {
                plot_label = format!("left minus right, bound {bound}");
            }
        }
        let (mut operands, mut next) = (Vec::new(), node + 1);
        for (index, operand) in formula.operands().into_iter().enumerate() {
            operands.push((next, windows.get(index).copied().flatten()));
            next += operand.subformulas().count();
        }
        Self {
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
