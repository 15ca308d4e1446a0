//! Draws a checked trace after the paper's figures: squares for the timed word, dots for the
//! ω-word, rows of verdicts and counters beneath, and a marker around each cell that a formula reads.
//!
//! ```
//! use soloist_core::{At, Evaluation, Options, Problem, Trace, parse};
//! use soloist_figure::{CheckedProperty, Selection, View, to_svg};
//!
//! let formula = parse("G(req -> F[0,4] resp)")?;
//! let trace = Trace::parse("@1 req\n@3 resp\n@6 req\n@12 resp\n")?;
//! let problem = Problem::new(formula, trace, Options::default(), &At::Start)?;
//!
//! let mut checked = CheckedProperty::new(Evaluation::new(&problem)?, &[])?;
//! let view = View { width: 600, ..View::default() };
//! let selection = Selection::new(&mut checked, &view.cursor)?;
//! assert_eq!(checked.show(selection.time), "6");
//! assert!(to_svg(&mut checked, &selection, &view)?.starts_with("<svg"));
//! # Ok::<(), soloist_core::Diagnostic>(())
//! ```
//!
//! `checked` works out what there is to show, `draw` makes shapes of it, and `scene` prints them.

mod bound;
mod camera;
mod checked;
mod draw;
mod frame;
mod scene;
mod truth;
mod view;
pub mod wording;

pub use bound::BoundLine;
pub use camera::Camera;
pub use checked::{CheckedProperty, Selection, label};
pub use draw::{frame, to_svg, to_tikz};
pub use frame::{Column, Frame, Overview, Row, RowKind, Tag};
pub use truth::Truth;
pub use view::{Concealed, Cursor, Focus, ROW_GROUPS, View};
