//! The answers that a first visit can do without.
//!
//! Only the page's second module refers to [`EXTRAS`], so the linker leaves them out of the first.

use soloist_check::Runs;
use soloist_core::diagnostic::Result;
use soloist_core::problem::Problem;
use soloist_core::translate::Translation;
use soloist_figure::{CheckedProperty, Selection, View};

use crate::answers::{export, fit, slides};
use crate::link::Snapshot;
use crate::protocol::{Export, encode_answer};

pub struct Extras {
    pub export: fn(&mut CheckedProperty, &Selection, Export, &View) -> Result<String>,
    pub fit: fn(&Snapshot, &Runs) -> Result<(String, String)>,
    pub translate: fn(&Problem) -> Result<Translation>,
    /// Encoded, so that the encoder of slides is left out too.
    pub slide: fn(&Problem, &Translation, usize) -> Vec<u8>,
}

pub static EXTRAS: Extras = Extras {
    export: export::file,
    fit: fit::fit,
    translate: slides::translate_with_steps,
    slide: |problem, translation, index| {
        encode_answer(Ok(slides::slide(problem, translation, index)))
    },
};
