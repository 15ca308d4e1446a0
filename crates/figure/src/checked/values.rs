//! An aggregate's values along the whole trace, and their peak.

use soloist_core::diagnostic::Result;
use soloist_core::explain::Evidence;
use soloist_core::time::Time;

use super::aggregate::Peak;
use super::property::CheckedProperty;
use super::selection::Selection;

/// Each value of `A` or `M` costs a search per step, so on a longer trace their peak is not sought unasked.
const MOST_STEPPED_INSTANTS: usize = 20_000;

impl CheckedProperty {
    /// For plotting only. NaN where it has none.
    pub(crate) fn values_by_position(&mut self, line: usize) -> Result<&[f32]> {
        if self.lines[line].aggregate.as_ref().is_some_and(|rows| rows.values.is_empty()) {
            self.measure(line)?;
        }
        Ok(self.lines[line].aggregate.as_ref().map_or(&[], |rows| &rows.values))
    }

    pub(crate) fn peak(&mut self, line: usize) -> Result<Option<Peak>> {
        let has_steps = self.lines[line].aggregate.as_ref().is_some_and(|rows| rows.has_steps);
        if !has_steps || self.trace().times().len() <= MOST_STEPPED_INSTANTS {
            self.values_by_position(line)?;
        }
        Ok(self.lines[line].aggregate.as_ref().and_then(|rows| rows.peak.clone()))
    }

    /// That of the last measure in the selected row, which is the conclusion if it has a condition.
    pub fn peak_time(&mut self, selection: &Selection) -> Result<Option<Time>> {
        let any = self.lines.iter().rposition(|line| line.aggregate.is_some());
        let Some(line) = selection.windows.last().map(|window| window.0).or(any) else {
            return Ok(None);
        };
        self.values_by_position(line)?;
        Ok(self.peak(line)?.map(|peak| peak.time))
    }

    fn measure(&mut self, line: usize) -> Result<()> {
        let (node, problem) = (self.lines[line].node, self.problem().clone());
        let Some(rows) = &mut self.lines[line].aggregate else { return Ok(()) };
        let (sign, mut best) = (if rows.is_floor { -1.0 } else { 1.0 }, None::<(Time, f64)>);
        self.evaluation.for_each_value(node, &self.values, |time, value| {
            rows.values.push(value.map_or(f32::NAN, |value| value as f32));
            let is_better = |value: &f64| best.is_none_or(|best| sign * value > sign * best.1);
            if let Some(value) = value.filter(is_better)
                && rows.full_window.is_none_or(|window| !problem.is_short(window, time))
            {
                best = Some((time, value));
            }
        })?;
        let Some((time, value)) = best else { return Ok(()) };
        let Evidence::Window(window) = self.explain(node, time)?.evidence else { return Ok(()) };
        if let Some(rows) = &mut self.lines[line].aggregate {
            rows.peak = window.value.map(|text| Peak { time, value, text });
        }
        Ok(())
    }
}
