//! The parts of the worker that a first visit can do without.
//!
//! Only the second module refers to [`EXTRAS`], so the linker leaves them out of the page's own.

use soloist_core::diagnostic::Result;
use soloist_core::problem::Problem;
use soloist_logs::Settings;
use web_sys::Blob;

use super::source::{Opened, read_log};
use super::{Selection, Subject, encode, export};
use crate::protocol::{Export, View};
use crate::translate;

pub struct Extras {
    pub(super) read_log: fn(Blob, &Settings) -> Opened,
    pub(super) export: fn(&mut Subject, &Selection, Export, &View) -> Result<String>,
    /// Encoded.
    pub(super) step: fn(&Problem, usize) -> Vec<u8>,
}

pub static EXTRAS: Extras = Extras {
    read_log,
    export: export::file,
    step: |problem, index| encode(translate::answer(problem, index)),
};
