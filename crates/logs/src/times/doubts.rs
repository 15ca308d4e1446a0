//! The questions and notes that a log's spellings of times lead to.

use soloist_core::diagnostic::Diagnostic;

use super::spelling::Examples;
use super::spelling::Spelling::*;
use crate::Settings;

/// What only the user can tell.
pub(super) fn question(
    examples: &Examples,
    settings: &Settings,
    delimiter: Option<char>,
) -> Option<Diagnostic> {
    place_of_year(examples)
        .or_else(|| order_of_day_and_month(examples))
        .or_else(|| decimal_mark(examples, delimiter))
        .or_else(|| zone(examples, settings))
        .or_else(|| year(examples, settings))
}

pub(super) fn notes(examples: &Examples, settings: &Settings) -> Vec<Diagnostic> {
    let mut notes = Vec::new();
    let mut note = |about: Option<Diagnostic>, hint: &str| {
        notes.extend(about.map(|about| about.hint(hint)));
    };
    if let Some((_, text)) = examples.first(UnlikelyYearFirst).filter(|_| !examples.has(YearLast)) {
        let hint = format!("if the year is first, give --time-format '{}'", year_first(text));
        note(examples.about(UnlikelyYearFirst, "is read with the day first"), &hint);
    }
    if settings.year.is_none() {
        let what = "has no year, so one is assumed, in which February has 28 days unless the log has a 29th";
        note(examples.about(NoYear, what), "--year gives the year in which the log starts");
    }
    match &settings.zone {
        Some(zone) => note(
            examples.about(ZoneLetters, &format!("is read in the zone {zone}")),
            "the letters after a time are not compared with --zone",
        ),
        None => {
            let mix = |zoned| {
                examples.about_both([zoned, WithoutOffset], "mix times with and without an offset")
            };
            let hint = "a time without an offset is read as UTC, unless --zone names its zone";
            note(mix(WithOffset).or_else(|| mix(ZoneName)), hint);
        }
    }
    note(
        examples.about(NoTime, "has no time, so it and other such lines go with a record above"),
        "if they are records with another layout, read them with --pattern",
    );
    notes
}

fn place_of_year(examples: &Examples) -> Option<Diagnostic> {
    let (_, text) = examples.first(MaybeYearFirst).filter(|_| !examples.has(YearLast))?;
    let hint = format!(
        "if it is first, give --time-format '{}'; if last, --dates day-first or --dates month-first",
        year_first(text)
    );
    Some(examples.about(MaybeYearFirst, "may have the year first or last")?.hint(hint))
}

/// The `--time-format` that reads a date such as `24/06/09 10:05:03` with its year first.
fn year_first(date: &str) -> String {
    let has_half_days = date.to_ascii_uppercase().ends_with('M');
    let hour = if has_half_days { "%I" } else { "%H" };
    let mut fields = ["%y", "%m", "%d", hour, "%M", "%S"].into_iter();
    let mut format = String::new();
    let mut rest = date;
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let (signs, number) = rest.split_at(start);
        rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
        match signs.strip_suffix(['+', '-']).filter(|_| format.contains("%M")) {
            Some(signs) => return format + signs + if rest.is_empty() { "%z" } else { "%:z" },
            None => format.extend([signs, fields.next().unwrap_or("%f")]),
        }
    }
    format + &rest.replace("AM", "%p").replace("PM", "%p")
}

fn order_of_day_and_month(examples: &Examples) -> Option<Diagnostic> {
    let question = if examples.has(DayFirst) || examples.has(MonthFirst) {
        let what = "disagree on whether the day or the month is first";
        examples.about_both([DayFirst, MonthFirst], what)
    } else {
        examples.about(EitherFirst, "may have the day or the month first")
    };
    Some(question?.hint("say which with --dates day-first or --dates month-first"))
}

fn decimal_mark(examples: &Examples, delimiter: Option<char>) -> Option<Diagnostic> {
    // Semicolons part the columns where the comma is taken for decimals.
    let comma_is_sure =
        examples.has(DecimalComma) || delimiter == Some(';') && !examples.has(DecimalPoint);
    let conflict =
        examples.about_both([DecimalPoint, DecimalComma], "disagree on the decimal mark");
    let open = examples.about(EitherComma, "may have a decimal comma or a comma between thousands");
    let question = conflict.or(open.filter(|_| !comma_is_sure))?;
    Some(question.hint("say which with --decimal-mark point or --decimal-mark comma"))
}

fn zone(examples: &Examples, settings: &Settings) -> Option<Diagnostic> {
    let question =
        examples.about(ZoneLetters, "names its zone by letters that give no sure offset");
    let question = question.filter(|_| settings.zone.is_none())?;
    Some(question.hint("name the zone with --zone, as in --zone Asia/Kolkata or --zone +05:30"))
}

/// An assumed year would not meet the other dates, nor a zone's changes of the clock.
fn year(examples: &Examples, settings: &Settings) -> Option<Diagnostic> {
    let has_rules = settings.zone.as_ref().is_some_and(|zone| zone.contains('/'));
    let mix = examples.about_both([NoYear, WithYear], "mix dates with and without a year");
    let zoned = examples.about(NoYear, "has no year, on which its zone's offset depends");
    let question = mix.or(zoned.filter(|_| has_rules || examples.has(ZoneName)));
    Some(question.filter(|_| settings.year.is_none())?.hint("give the first year with --year"))
}
