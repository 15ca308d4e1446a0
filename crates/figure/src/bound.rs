//! A measure's bound in the formula's text, and how dragging its line changes it.

use serde::{Deserialize, Serialize};
use soloist_core::number::Ratio;
use soloist_core::{Signed, Span};

use crate::view::Focus;

/// The dashed line of a plot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BoundLine {
    pub focus: Focus,
    pub y: f64,
    pub(crate) written: WrittenBound,
    /// In the unit in which the bound is written.
    pub(crate) per_pixel: f64,
    /// What a step changes it by is ten to this power.
    pub(crate) step_power: i32,
    /// Whether the plot has values below 0.
    pub(crate) may_be_negative: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WrittenBound {
    pub span: Span,
    pub value: f64,
    pub suffix: String,
}

impl BoundLine {
    /// The bound, with its line at this height.
    pub fn dragged_to(&self, y: f64) -> String {
        self.text_of(self.written.value + (self.y - y) * self.per_pixel)
    }

    pub fn stepped(&self, steps: f64) -> String {
        self.text_of(self.written.value + steps * 10f64.powi(self.step_power))
    }

    /// The properties with another bound. `None` if they are no longer those that were drawn.
    pub fn rewritten(&self, properties: &str, bound: &str) -> Option<String> {
        let Span { start, end } = self.written.span;
        let number =
            properties.get(start..end)?.strip_suffix(&self.written.suffix)?.trim_start_matches('-');
        let is_same = Ratio::from_decimal(number.trim())?.approximate() == self.written.value.abs();
        is_same.then(|| [&properties[..start], bound, &properties[end..]].concat())
    }

    fn text_of(&self, value: f64) -> String {
        let value = if self.may_be_negative { value } else { value.max(0.0) };
        rounded(value, self.step_power, &self.written.suffix)
    }
}

/// To a multiple of ten to this power. It goes by a whole number, as the code that prints floats is large.
pub(crate) fn rounded(value: f64, power: i32, suffix: &str) -> String {
    let steps = (value / 10f64.powi(power)).round() as i128;
    let scale = 10i128.pow(power.unsigned_abs());
    let exact = match power {
        0.. => Signed::new(steps.saturating_mul(scale), 1),
        _ => Signed::new(steps, scale as u128),
    };
    format!("{exact}{suffix}")
}
