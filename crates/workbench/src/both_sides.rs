//! The two sides of a comparison as one property file, so that Explore can show both.
//!
//! The user's text stays as it is. The other side follows it under a comment, where Solve finds
//! it again: a question about both sides together would answer itself.

use soloist_core::diagnostic::Result;
use soloist_core::syntax::{PropertyFile, written_name};

const DIVIDER: &str = "# The other side. Solve leaves out all from here on.";

/// The other side's `option` lines are dropped, as a question has one set of options.
///
/// # Errors
/// A mistake in either text.
pub fn join(own: &str, other: &str) -> Result<String> {
    let own_properties = PropertyFile::parse(own)?.properties;
    let mut text = format!("{own}\n\n{DIVIDER}");
    let mut taken: Vec<_> = own_properties.into_iter().filter_map(|it| it.name).collect();
    for property in PropertyFile::parse(other)?.properties {
        let mut name = property.name.unwrap_or_else(|| "other".to_owned());
        while taken.contains(&name) {
            name.insert_str(0, "other_");
        }
        text += &format!("\nproperty {}: {}", written_name(&name), property.formula);
        taken.push(name);
    }
    Ok(text)
}

/// The text without the other side, if it has one.
pub fn own_side(text: &str) -> Option<&str> {
    let (own, _) = text.split_once(DIVIDER)?;
    Some(own.strip_suffix("\n\n").unwrap_or(own))
}
