//! The answers that a first visit can do without.
//!
//! Only the page's second module refers to [`EXTRAS`], so the linker leaves them out of the first.

use soloist_check::Runs;
use soloist_core::diagnostic::Result;
use soloist_figure::{CheckedProperty, Selection, View};

use crate::answers::slides::Show;
use crate::answers::{export, fit};
use crate::link::Snapshot;
use crate::protocol::{Export, encode_answer};

pub struct Extras {
    pub export: fn(&mut CheckedProperty, &Selection, Export, &View) -> Result<String>,
    pub fit: fn(&Snapshot, &Runs) -> Result<(String, String)>,
    pub translate: fn(&mut CheckedProperty) -> Result<Show>,
    /// Encoded, so that the encoder of slides is left out too.
    pub slide: fn(&Show, usize) -> Vec<u8>,
}

pub static EXTRAS: Extras = Extras {
    export: export::file,
    fit: fit::fit,
    translate: Show::of,
    slide: |show, index| encode_answer(Ok(show.slide(index))),
};
