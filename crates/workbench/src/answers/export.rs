//! The files that the page saves.

use soloist_core::diagnostic::Result;
use soloist_core::smt::{Encoding, smtlib};
use soloist_core::translate::Translation;
use soloist_figure::{CheckedProperty, Selection, View, to_svg, to_tikz};

use super::csv::csv;
use crate::protocol::Export;

pub fn file(
    checked: &mut CheckedProperty,
    selection: &Selection,
    format: Export,
    view: &View,
) -> Result<String> {
    // The figure has no width yet if another tab has been on show from the start.
    let view = View { width: if view.width == 0 { 900 } else { view.width }, ..view.clone() };
    match format {
        Export::Svg => to_svg(checked, selection, &view),
        Export::Tikz => to_tikz(checked, selection, &view),
        Export::Csv => csv(checked),
        Export::Latex => {
            let translation = Translation::of(checked.problem())?;
            Ok(translation.system.listing(translation.root()).latex())
        }
        Export::Smtlib => smtlib(checked.problem(), Encoding::Auto),
    }
}
