//! The flag that would read a log whose lines do not start with a time in a known spelling.

use super::recognise::sample;
use crate::times::leading::{Kind, split_as};

/// Digits without signs, which could be anything, each with its shape.
const PLAIN_FORMATS: [(&str, &str); 5] = [
    ("%Y%m%d%H%M%S", "00000000000000"),
    ("%Y%m%d %H%M%S", "00000000 000000"),
    ("%Y%m%d-%H%M%S", "00000000-000000"),
    ("%y%m%d %H%M%S", "000000 000000"),
    ("%y%m%d %H:%M:%S", "000000 00:00:00"),
];
/// How far into a line its time is looked for.
const MOST_WORDS_BEFORE: usize = 12;

pub(in crate::formats) fn advice(head: &str) -> Option<String> {
    let lines = sample(head);
    format(&lines).or_else(|| time_format(&lines)).or_else(|| pattern(&lines))
}

/// For lines that start with a time, but are cells in uneven numbers.
fn format(lines: &[String]) -> Option<String> {
    let timed = lines.iter().filter(|line| Kind::DateAndTime.split(line).is_some());
    let hint = "give --input-format lines if a message follows each time, or csv for a table";
    (2 * timed.count() > lines.len()).then(|| hint.into())
}

fn time_format(lines: &[String]) -> Option<String> {
    let (format, _) = PLAIN_FORMATS.into_iter().find(|&(format, shape)| {
        let has_shape = |time: &str| time.replace(|c: char| c.is_ascii_digit(), "0") == shape;
        let fits = |line: &&String| split_as(format, line).is_some_and(|own| has_shape(own.0));
        2 * lines.iter().filter(fits).count() > lines.len()
    })?;
    Some(format!(
        "if its lines start with the year, month, day and time, give --time-format '{format}'"
    ))
}

fn pattern(lines: &[String]) -> Option<String> {
    (1..=MOST_WORDS_BEFORE).find_map(|before| {
        let lengths: Vec<_> = lines.iter().filter_map(|line| words_of_time(line, before)).collect();
        let length = *lengths.first().filter(|_| 2 * lengths.len() > lines.len())?;
        let time = vec![r"\S+"; length].join(r"\s+");
        Some(format!(
            r"if word {} starts the time, give --pattern '^(?<before>(?:\S+\s+){{{before}}})(?<time>{time})(?<text>.*)'",
            before + 1
        ))
    })
}

/// How many words the time has that follows so many others.
fn words_of_time(line: &str, before: usize) -> Option<usize> {
    let word = line.split_whitespace().nth(before)?;
    let rest = line[crate::offset_in(line, word)?..].trim_start_matches('[');
    let (time, _) =
        [Kind::DateAndTime, Kind::Number].into_iter().find_map(|kind| kind.split(rest))?;
    Some(time.split_whitespace().count())
}
