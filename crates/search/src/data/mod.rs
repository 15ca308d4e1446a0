//! The events that an unknown trace is made of: one *letter* for each that the formulas can tell
//! apart, out of the endless names and values that a log may have.

mod alphabet;
mod candidates;
mod fields;
mod probe;
mod record;
mod texts;
mod values;

pub use alphabet::Alphabet;
pub use fields::Fields;
pub use probe::{Amount, Probe, Selection};
pub use values::{Range, decimals};

use soloist_core::Signed;
use soloist_core::diagnostic::Diagnostic;
use soloist_core::syntax::ast::Literal;

/// The name, and the value, that stands for all that no formula mentions.
fn other(is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = "other".to_owned();
    while is_taken(&name) {
        name.push('_');
    }
    name
}

fn number(text: &str) -> Option<Signed> {
    Literal::bare(text).value()
}

pub fn too_many_digits() -> Diagnostic {
    Diagnostic::limit("the numbers have too many digits for a search").hint("use shorter ones")
}
