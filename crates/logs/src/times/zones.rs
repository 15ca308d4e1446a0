//! From what a zone's clocks show to the instants at which they do.

use std::collections::HashMap;

use soloist_core::diagnostic::Result;
use soloist_core::trace::excerpt;

use super::laps::DAY;
use super::parts::numeric_offset;
use crate::about_setting;
use crate::source::ZoneRules;

pub(super) enum Zone {
    /// Seconds east of UTC.
    Fixed(i64),
    /// With what has been looked up, by day since 1970.
    Changing(ZoneRules, HashMap<i64, Around>),
}

/// The offsets around one day, and the second from which the later one holds.
#[derive(Clone, Copy)]
pub(super) struct Around {
    before: i64,
    after: i64,
    change: i64,
}

/// When a clock shows a time, in seconds since 1970.
pub(super) enum Shown {
    Once(i64),
    /// Before and after the clock is put back.
    Twice {
        early: i64,
        change: i64,
        late: i64,
    },
    /// The clock jumps over it, at this second.
    Never(i64),
}

impl Zone {
    /// Letters such as `CET` are refused, as some mean by them a summer time too, and some do not.
    pub fn named(name: &str) -> Result<Self> {
        let capitals = name.trim().to_ascii_uppercase();
        let offset = ["UTC", "GMT", "Z"].iter().find_map(|utc| capitals.strip_prefix(utc));
        let zone = match (offset, numeric_offset(offset.unwrap_or(&capitals))) {
            (Some(""), _) => Some(Self::Fixed(0)),
            (_, Some((offset, ""))) => Some(Self::Fixed(offset.seconds().into())),
            _ if name.contains('/') => {
                ZoneRules::named(name.trim()).map(|rules| Self::Changing(rules, HashMap::new()))
            }
            _ => None,
        };
        zone.ok_or_else(|| {
            about_setting(format!("`{}` is not a known time zone", excerpt(name)))
                .hint("--zone takes a name such as Europe/Berlin, or an offset such as +02:00")
        })
    }

    /// `local` is what the clock shows, in seconds since it showed 1970.
    pub fn instants(&mut self, local: i64) -> Result<Shown> {
        let (rules, days) = match self {
            Self::Fixed(offset) => return Ok(Shown::Once(local - *offset)),
            Self::Changing(rules, days) => (rules, days),
        };
        let day = local.div_euclid(DAY);
        let Around { before, after, change } = match days.get(&day) {
            Some(&known) => known,
            None => {
                let found = around(rules, day).ok_or_else(|| {
                    about_setting("the zone's offsets cannot be looked up")
                        .hint("give --zone an offset, such as +02:00")
                })?;
                *days.entry(day).or_insert(found)
            }
        };
        let (early, late) = (local - before, local - after);
        Ok(match (early < change, late >= change) {
            (true, true) => Shown::Twice { early, change, late },
            (true, false) => Shown::Once(early),
            (false, true) => Shown::Once(late),
            (false, false) => Shown::Never(change),
        })
    }
}

/// No offset reaches a day, and no zone changes twice in three.
fn around(rules: &ZoneRules, day: i64) -> Option<Around> {
    let (mut unchanged, mut change) = ((day - 1) * DAY, (day + 2) * DAY);
    let (before, after) = (rules.offset_at(unchanged)?, rules.offset_at(change)?);
    while before != after && change - unchanged > 1 {
        let middle = unchanged.midpoint(change);
        if rules.offset_at(middle)? == before {
            unchanged = middle;
        } else {
            change = middle;
        }
    }
    Some(Around { before: before.into(), after: after.into(), change })
}
