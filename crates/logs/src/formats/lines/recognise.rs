//! Tells from a log's head how its lines are written, and whether they are rather a table's rows.

use super::layouts::{Family, LAYOUTS};
use super::style::{Head, PREFIXES, Style, Times};
use super::{levels, plain, repeats};
use crate::Settings;
use crate::column_names::{is_event_name, is_time_name};
use crate::formats::{access, csv};
use crate::times::leading::Kind;

/// How many lines tell the style. Stack traces and banners may take up most of them.
const SAMPLE_LINES: usize = 200;
const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

pub(super) fn sample(head: &str) -> Vec<String> {
    let lines = head.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES);
    lines.map(|line| plain(line).into_owned()).collect()
}

pub(in crate::formats) fn is_log(head: &str, settings: &Settings) -> bool {
    let lines = sample(head);
    let is_access = |line: &&String| access::is_line(line.trim());
    let is_header = |line: &String| !line.contains(char::is_numeric) && names_column(line);
    // The usual tables and access logs are spared the search for a style.
    if lines.first().is_some_and(is_header) && csv::is_table(head, settings)
        || lines.iter().all(|line| is_access(&line))
    {
        return false;
    }
    let Some(style) = style(head, settings) else { return false };
    let records: Vec<_> = lines.iter().filter_map(|line| style.head(line)).collect();
    let above = lines.iter().take_while(|line| !style.starts_record(line)).count();
    // One line with a date may stand in any text.
    let is_chance = above > 1 && records.len() == 1;
    let is_json = style.layout().family == Family::Json && style.prefix.is_none();
    // Requests that a logger has written among other things are records like the rest.
    let is_access_log = lines.iter().filter(is_access).any(|line| !style.starts_record(line));
    if is_chance || is_json || is_access_log {
        return false;
    }
    let are_most = |signs: &[char]| {
        let rows = records.iter().filter(|(_, head)| is_row(head, signs, settings));
        2 * rows.count() > records.len()
    };
    // Loggers part their fields by bars too, but do not mind more of them in a message.
    let bars = |line: &str| line.matches('|').count();
    let first_bars = bars(&lines[above]);
    let is_ragged = first_bars > 0 && head.lines().any(|line| bars(line) > first_bars);
    let may_be_table =
        are_most(&DELIMITERS) && !is_ragged || has_header(&lines[..above], &lines[above]);
    !(are_most(&[',', ';']) || may_be_table && csv::is_table(head, settings))
}

/// Whether the time is a cell: one of these signs follows it, or nothing.
fn is_row(head: &Head, signs: &[char], settings: &Settings) -> bool {
    let rest = head.rest.trim_start_matches(' ');
    let names_columns = settings.event_column.is_some() || settings.time_column.is_some();
    let has_level_and_message =
        || levels::find(rest, false).is_some_and(|found| !found.after.is_empty());
    let is_loggers = rest.starts_with(['\t', '|']) && !names_columns && has_level_and_message();
    head.layout.family == Family::Any && (rest.is_empty() || rest.starts_with(signs)) && !is_loggers
}

fn names_column(line: &str) -> bool {
    let is_usual = |cell: &str| is_time_name(cell) || is_event_name(cell);
    line.contains(DELIMITERS) && line.split(DELIMITERS).any(is_usual)
}

fn has_header(above: &[String], first_record: &str) -> bool {
    let is_as_wide = |line: &String| {
        let width = |text: &str| text.matches(['\t', '|']).count();
        width(line) > 0 && width(line) == width(first_record)
    };
    above.iter().any(|line| names_column(line)) || above.last().is_some_and(is_as_wide)
}

/// `None` if no line starts with a time.
pub(super) fn style<'s>(head: &str, settings: &'s Settings) -> Option<Style<'s>> {
    let lines = sample(head);
    let kinds = match &settings.time_format {
        Some(format) => vec![Times::As(format)],
        None => Kind::ALL.map(Times::Of).into(),
    };
    let starts = kinds.into_iter().filter_map(|times| with_prefix(times, &lines));
    // The lines of a stack trace or a dump may start with anything, but the first record comes first.
    let weight = |(style, count): &(Style, usize)| {
        let is_dated = matches!(style.times, Times::Of(Kind::DateAndTime));
        (is_dated && style.starts_record(&lines[0]), *count)
    };
    let (style, _) = starts.rev().max_by_key(weight)?;

    let records = lines.iter().filter(|line| style.starts_record(line));
    let records = records.filter(|line| !repeats::is_mentioned(line));
    let records: Vec<_> = records.map(|line| without_prefix(line, &style)).collect();
    let is_usual = |&layout: &usize| {
        let fitting = records.iter().filter(|line| style.head_in(layout, line).is_some());
        3 * fitting.count() >= 2 * records.len().max(1)
    };
    let style = Style { usual: (0..LAYOUTS.len()).find(is_usual).unwrap_or(style.usual), ..style };
    let heads = records.iter().filter_map(|line| style.head(line));
    let with_level = heads.filter(|(_, head)| {
        head.fields.get("level").is_some() || levels::find(head.rest, true).is_some()
    });
    Some(Style { has_levels: 2 * with_level.count() > records.len(), ..style })
}

/// The style in which most lines start with such a time, and how many do.
fn with_prefix<'s>(times: Times<'s>, lines: &[String]) -> Option<(Style<'s>, usize)> {
    let bare = Style { prefix: None, times, usual: LAYOUTS.len() - 1, has_levels: false };
    let others: Vec<_> = lines.iter().filter(|line| !bare.starts_record(line)).collect();
    let bare_count = lines.len() - others.len();
    // What stands before a time of day may be its date, in an unknown spelling.
    let may_follow_anything = !matches!(times, Times::Of(Kind::TimeOfDay | Kind::Day));
    let prefixes = PREFIXES.iter().filter(|prefix| prefix.is_marked || may_follow_anything);
    let prefixed = prefixes.map(|prefix| {
        let rests = others.iter().filter_map(|line| prefix.split(line));
        (prefix, rests.filter(|(_, rest)| bare.starts_record(rest)).count())
    });
    match prefixed.rev().max_by_key(|(_, count)| *count) {
        Some((prefix, count)) if count > bare_count => {
            Some((Style { prefix: Some(prefix), ..bare }, bare_count + count))
        }
        _ => (bare_count > 0).then_some((bare, bare_count)),
    }
}

fn without_prefix<'t>(line: &'t str, style: &Style) -> &'t str {
    let has_none = Style { prefix: None, ..*style }.starts_record(line);
    let split = style.prefix.filter(|_| !has_none).and_then(|prefix| prefix.split(line));
    split.map_or(line, |(_, rest)| rest)
}
