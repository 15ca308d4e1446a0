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
            Ok(caveat(checked, "%") + &translation.system.listing(translation.root()).latex())
        }
        Export::Smtlib => Ok(caveat(checked, ";") + &smtlib(checked.problem(), Encoding::Auto)?),
    }
}

/// A comment for a translation that would otherwise be taken for the property itself.
fn caveat(checked: &CheckedProperty, comment: &str) -> String {
    let text = "The log is open. This translates \"possibly\": that there is no violation so far.";
    if checked.problem().is_open() { format!("{comment} {text}\n") } else { String::new() }
}
