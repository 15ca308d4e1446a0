//! Panning and zooming. Slots are few enough for floating point, which times are not.

use serde::{Deserialize, Serialize};

const MAX_PITCH: f64 = 160.0;
/// The axis never shrinks to less than it takes to fill the width, or to this.
const ROOMY_PITCH: f64 = 44.0;
/// Room for the arrowheads.
const TAIL: f64 = 16.0;

/// Where the axis stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    pub left: f64,
    pub pitch: f64,
    pub width: f64,
    pub slots: f64,
}

impl Camera {
    /// The pitch at which the whole axis fits.
    pub fn fitting_pitch(self) -> f64 {
        ((self.width - TAIL).max(1.0) / self.slots).min(ROOMY_PITCH)
    }

    /// The pitch at which a picture of this width shows so many slots.
    pub fn pitch_for(width: f64, slots: f64) -> f64 {
        ((width - TAIL).max(1.0) / slots.max(1.0)).min(MAX_PITCH)
    }

    pub fn shows_all(self) -> bool {
        self.slots_in_sight() + 0.01 >= self.slots
    }

    pub fn slots_in_sight(self) -> f64 {
        (self.width - TAIL).max(1.0) / self.pitch
    }

    /// The middle of a slot.
    pub(crate) fn x(self, slot: f64) -> f64 {
        (slot + 0.5 - self.left) * self.pitch
    }

    pub fn moved_to(self, left: f64) -> Self {
        Self { left: left.min(self.slots - self.slots_in_sight()).max(0.0), ..self }
    }

    pub fn panned(self, pixels: f64) -> Self {
        self.moved_to(self.left + pixels / self.pitch)
    }

    /// Keeps what is at `x` in its place.
    pub fn zoomed(self, factor: f64, x: f64) -> Self {
        let pitch = (self.pitch * factor).clamp(self.fitting_pitch(), MAX_PITCH);
        Self { pitch, ..self }.moved_to(self.left + x / self.pitch - x / pitch)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CAMERA: Camera = Camera { left: 100.0, pitch: 10.0, width: 516.0, slots: 1000.0 };

    #[test]
    fn zooming_keeps_the_slot_under_the_pointer() {
        assert_eq!(CAMERA.zoomed(2.0, CAMERA.x(120.0)).x(120.0), CAMERA.x(120.0));
    }

    #[test]
    fn the_axis_stays_in_sight() {
        assert_eq!(CAMERA.panned(-1e9).left, 0.0);
        assert_eq!(CAMERA.panned(1e9).left, 950.0);
        assert_eq!(CAMERA.zoomed(0.0, 0.0), Camera { left: 0.0, pitch: 0.5, ..CAMERA });
    }
}
