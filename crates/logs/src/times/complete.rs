//! Gives times what they leave out: the order of day and month, the year, the day and the zone.
//!
//! Each depends on the records before, so this is one pass over the whole log, after its blocks
//! have been joined. A log whose times say everything is spared it.

use std::collections::HashMap;

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{Builder, Stamp, excerpt};

use super::laps::{self, Cycle, Lap, Laps};
use super::recent::RecentHour;
use super::spelling::{Examples, Met, Spelling};
use super::zones::{Shown, Zone};
use super::{Assumed, LEAP_YEAR, parse_and_remember, words};
use crate::{DateOrder, Settings, about_log, about_setting};

/// How many seconds a record may be out of order before the clock is taken to have been put back.
const DISORDER: i64 = 60;

/// A record's time as far as it is known.
struct Written<'t> {
    record: usize,
    text: &'t str,
    second: i64,
    met: Met,
}

/// Where the earlier blocks of a live log left off.
#[derive(Clone, Default)]
pub(super) struct Before {
    day: Option<Lap>,
    year: Option<Lap>,
    first_year: Option<i16>,
    second: Option<i64>,
}

struct Pass<'t> {
    /// `None` for a whole log.
    before: Option<&'t mut Before>,
    builder: &'t Builder,
    settings: &'t Settings,
    order: Option<DateOrder>,
    /// The oldest first, if the log has an order.
    times: Vec<Written<'t>>,
    notes: Vec<Diagnostic>,
}

/// Moves the times to where they belong, and returns the notes on what was taken for granted.
pub(super) fn complete(
    builder: &mut Builder,
    examples: &Examples,
    settings: &Settings,
    before: Option<&mut Before>,
) -> Result<Vec<Diagnostic>> {
    use Spelling::*;
    let zone = settings.zone.as_deref().map(Zone::named).transpose()?;
    let turns_out_month_first = examples.has(MonthFirst) && examples.has(EitherFirst);
    let lacks_something = [NoYear, NoDate, ZoneName].into_iter().any(|own| examples.has(own));
    if !(turns_out_month_first || lacks_something || zone.is_some()) {
        return Ok(Vec::new());
    }
    let order = settings.dates.or(turns_out_month_first.then_some(DateOrder::MonthFirst));
    let mut pass = Pass { before, builder, settings, order, times: Vec::new(), notes: Vec::new() };
    let cycles = [(NoYear, Cycle::YEAR), (NoDate, Cycle::DAY)];
    pass.read(cycles.into_iter().find(|(own, _)| examples.has(*own)).map(|(_, cycle)| cycle));
    if examples.has(NoYear) {
        pass.give_years()?;
    }
    if examples.has(NoDate) {
        pass.give_days();
    }
    pass.give_zones(zone)?;

    let Pass { times, notes, .. } = pass;
    let mut seconds: Vec<_> = times.into_iter().map(|time| (time.record, time.second)).collect();
    seconds.sort_unstable();
    // Where some times have an offset, a record without a text may be one of those.
    builder.move_times(&seconds, !examples.has(WithOffset))?;
    Ok(notes)
}

impl Pass<'_> {
    fn read(&mut self, cycle: Option<Cycle>) {
        let mut reader = Reader::new(self.settings, self.order, LEAP_YEAR);
        let written = self.builder.written_times().filter_map(|(record, text)| {
            let (second, met) = reader.second(text)?;
            Some(Written { record, text, second, met })
        });
        self.times = match self.builder.whole_numbers() {
            // A time of day such as `235950` looks like a number, so its text is not kept.
            Some(seconds) if self.settings.time_format.is_some() => {
                let met = Met::of(Spelling::NoDate);
                let time =
                    |(record, second)| Written { record, text: "", second: second as i64, met };
                seconds.enumerate().map(time).collect()
            }
            _ => written.collect(),
        };
        let seconds: Vec<_> = self.times.iter().map(|time| time.second).collect();
        if self.before.is_none() && laps::runs_backwards(&seconds, cycle) {
            self.times.reverse();
        }
    }

    fn give_days(&mut self) {
        let (members, laps) = self.laps(Spelling::NoDate, Cycle::DAY);
        for (&index, lap) in members.iter().zip(&laps.numbers) {
            self.times[index].second += lap * Cycle::DAY.length;
        }
        let hint = "the log has no dates; a step back of over 12 hours starts a day";
        self.note_laps(&members, &laps, ("day", hint));
    }

    fn give_years(&mut self) -> Result<()> {
        let (members, laps) = self.laps(Spelling::NoYear, Cycle::YEAR);
        // Of any four years, one has its leap day in the right lap. The last has it in the first.
        let assumed = [LEAP_YEAR + 1, LEAP_YEAR + 2, LEAP_YEAR + 3, LEAP_YEAR];
        let mut seconds = Err(0);
        let fixed = self.settings.year.or(self.before.as_ref().and_then(|own| own.first_year));
        for &year in fixed.as_ref().map_or(&assumed[..], std::slice::from_ref) {
            seconds = seconds.or_else(|_| Ok((year, self.seconds_from(year, &members, &laps)?)));
        }
        let (first_year, seconds) = seconds.map_err(|index| {
            self.about(index, "is no date in the year that it falls in")
                .hint("--year gives the year in which the log starts")
        })?;
        self.before.iter_mut().for_each(|before| before.first_year = Some(first_year));
        for (&index, second) in members.iter().zip(seconds) {
            self.times[index].second = second;
        }
        let hint = "the log has no years; a step back of over 6 months starts one";
        self.note_laps(&members, &laps, ("year", hint));
        Ok(())
    }

    /// The seconds of these times if the log starts in that year, or the first that is then no date.
    fn seconds_from(&self, first: i16, members: &[usize], laps: &Laps) -> Result<Vec<i64>, usize> {
        let mut reader = Reader::new(self.settings, self.order, first);
        let second = |(&index, &lap): (&usize, &i64)| {
            let year = i16::try_from(i64::from(first) + lap).map_err(|_| index)?;
            if year != reader.assumed.year {
                reader = Reader::new(self.settings, self.order, year);
            }
            reader.second(self.times[index].text).map(|(second, _)| second).ok_or(index)
        };
        members.iter().zip(&laps.numbers).map(second).collect()
    }

    /// The times with this spelling, and the lap of each.
    fn laps(&mut self, spelling: Spelling, cycle: Cycle) -> (Vec<usize>, Laps) {
        let members = (0..self.times.len()).filter(|&index| self.times[index].met.has(spelling));
        let members: Vec<_> = members.collect();
        let seconds: Vec<_> = members.iter().map(|&index| self.times[index].second).collect();
        let laps = match (&mut self.before, spelling) {
            (None, _) => laps::count(&seconds, cycle),
            (Some(before), Spelling::NoDate) => laps::go_on(&mut before.day, &seconds, cycle),
            (Some(before), _) => laps::go_on(&mut before.year, &seconds, cycle),
        };
        (members, laps)
    }

    fn note_laps(&mut self, members: &[usize], laps: &Laps, (lap, hint): (&str, &str)) {
        for (member, what) in [
            (laps.first_turn, format!("is taken to be in the next {lap}")),
            (laps.first_doubt, format!("goes far back, but is taken to be in the same {lap}")),
        ] {
            let note = member.map(|member| self.about(members[member], &what).hint(hint));
            self.notes.extend(note);
        }
    }

    fn give_zones(&mut self, mut given: Option<Zone>) -> Result<()> {
        let mut named = HashMap::new();
        let (mut first_repeated, mut uses_given) = (None, false);
        for index in 0..self.times.len() {
            let Written { text, second, met, .. } = self.times[index];
            let zone = if met.has(Spelling::ZoneName) {
                let name = words::zone_name(text).unwrap_or(text);
                let zone = named.entry(name).or_insert_with(|| Zone::named(name).ok());
                zone.as_mut().ok_or_else(|| self.about(index, "names an unknown time zone"))?
            } else if let Some(given) = &mut given
                && (met.has(Spelling::WithoutOffset) || met.has(Spelling::ZoneLetters))
            {
                uses_given = true;
                given
            } else {
                continue;
            };
            self.times[index].second = match zone.instants(second)? {
                Shown::Once(instant) => instant,
                Shown::Twice { early, change, late } => {
                    first_repeated.get_or_insert(index);
                    let before = index.checked_sub(1).map(|before| self.times[before].second);
                    let before = before.or(self.before.as_ref().and_then(|own| own.second));
                    let was_put_back = |before| before >= change || early < before - DISORDER;
                    let is_late =
                        before.is_some_and(|own| was_put_back(own) && own - DISORDER <= late);
                    if is_late { late } else { early }
                }
                // A day whose midnight is skipped starts with the jump.
                Shown::Never(jump) if second % laps::DAY == 0 && !text.contains(':') => jump,
                Shown::Never(_) => {
                    return Err(self.about(index, "is in an hour that the zone's clocks skipped").hint(
                        "if the log's clock was not changed, give --zone its offset, such as +01:00",
                    ));
                }
            };
        }
        if let (Some(before), Some(last)) = (&mut self.before, self.times.last()) {
            before.second = Some(last.second);
        }
        if let Some(index) = first_repeated {
            let note = self.about(index, "is in an hour that the zone's clocks showed twice");
            self.notes
                .push(note.hint("it is the first time round, until the log's times step back"));
        }
        if given.is_some() && !uses_given {
            self.notes.push(about_setting("--zone has no effect, as no date lacks an offset"));
        }
        Ok(())
    }

    fn about(&self, index: usize, what: &str) -> Diagnostic {
        let Written { record, text, .. } = self.times[index];
        let time = if text.is_empty() { "the time".into() } else { format!("`{}`", excerpt(text)) };
        about_log(format!("{time} {what}")).on_line(self.builder.line_of(record))
    }
}

/// Reads times again, under other assumptions.
struct Reader<'s> {
    settings: &'s Settings,
    assumed: Assumed,
    recent: RecentHour<Met>,
}

impl<'s> Reader<'s> {
    fn new(settings: &'s Settings, order: Option<DateOrder>, year: i16) -> Self {
        Self { settings, assumed: Assumed { order, year }, recent: RecentHour::default() }
    }

    /// The whole seconds of a date or a time of day.
    fn second(&mut self, text: &str) -> Option<(i64, Met)> {
        let recalled = self.recent.recall(text).map(|(date, met)| (Stamp::Date(date), met));
        let anew = || parse_and_remember(text, self.settings, self.assumed, &mut self.recent).ok();
        match recalled.or_else(anew)? {
            (Stamp::Date(nanoseconds), met) => Some((nanoseconds.div_euclid(1_000_000_000), met)),
            (Stamp::Number { digits, decimals }, met) if met.has(Spelling::NoDate) => {
                Some(((digits / 10u64.pow(decimals.into())) as i64, met))
            }
            (Stamp::Number { .. }, _) => None,
        }
    }
}
