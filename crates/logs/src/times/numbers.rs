//! Numeric times with decimal commas and marks between thousands.

use soloist_core::diagnostic::Result;
use soloist_core::trace::Stamp;

use super::spelling::{Met, Spelling};
use crate::DecimalMark;

const SPACERS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// `None` if the text is not a number.
#[inline]
pub(super) fn parse(text: &str, mark: Option<DecimalMark>, met: &mut Met) -> Option<Result<Stamp>> {
    if let Ok(whole) = text.parse() {
        return Some(Ok(Stamp::whole(whole)));
    }
    if text.bytes().any(|byte| matches!(byte, b':' | b'/')) {
        return None;
    }
    if mark != Some(DecimalMark::Comma)
        && let Some(stamp) = Stamp::number(text)
    {
        if mark.is_none() && text.contains('.') {
            met.add(Spelling::DecimalPoint);
        }
        return Some(stamp);
    }
    let with_point = || with_marks(text, '.', ',');
    let with_comma = || with_marks(text, ',', '.');
    match mark {
        Some(DecimalMark::Point) => with_point(),
        Some(DecimalMark::Comma) => with_comma(),
        None => {
            let (spelling, stamp) = match (with_point(), with_comma()) {
                (Some(one), Some(other)) if one == other => return Some(one),
                (Some(_), Some(stamp)) => (Spelling::EitherComma, stamp),
                (Some(stamp), None) => (Spelling::DecimalPoint, stamp),
                (None, stamp) => (Spelling::DecimalComma, stamp?),
            };
            met.add(spelling);
            Some(stamp)
        }
    }
}

fn with_marks(text: &str, decimal: char, thousands: char) -> Option<Result<Stamp>> {
    if !text.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
        return None;
    }
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let mut groups = whole.split(|c| c == thousands || SPACERS.contains(&c));
    let mut plain = groups.next()?.to_owned();
    let may_lead = plain.len() <= 3 && !plain.starts_with('0');
    for group in groups {
        if !may_lead || group.len() != 3 {
            return None;
        }
        plain.push_str(group);
    }
    if !fraction.is_empty() {
        plain.extend([".", fraction]);
    }
    Stamp::number(&plain)
}
