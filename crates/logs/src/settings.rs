//! Corrections to what the reader would find by itself. Each has the name of its flag.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::time::Unit;

use crate::about_setting;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    pub input_format: Option<Format>,
    /// A column by name or number, or several joined by `+`.
    pub time_column: Option<String>,
    /// A column by name or number, or several joined by `+`.
    pub event_column: Option<String>,
    /// Columns of 0 and 1, each an event.
    pub flag_columns: Vec<String>,
    /// The column or field that names each event's case, or `auto` for the usual one.
    pub case: Option<String>,
    /// Reads XES as one trace, not as a case per trace.
    pub one_trace: bool,
    /// The unit of numeric times.
    pub unit: Option<Unit>,
    pub dates: Option<DateOrder>,
    /// In the notation of `strptime`.
    pub time_format: Option<String>,
    /// For dates that have none.
    pub year: Option<i16>,
    pub decimal_mark: Option<DecimalMark>,
    pub delimiter: Option<char>,
    /// A label of the WHATWG Encoding Standard, such as `windows-1251`.
    pub charset: Option<String>,
    /// A regular expression for each line, whose named groups are the columns.
    pub pattern: Option<String>,
    /// Leaves out bad records, where the first would otherwise be an error.
    pub skip_bad: bool,
    /// The time zone of dates that have no offset, such as `Europe/Berlin` or `+02:00`.
    pub zone: Option<String>,
    /// Regular expressions whose named groups become fields wherever they match.
    pub extract: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// `@time event…`
    Timed,
    Csv,
    Json,
    Xes,
    Otlp,
    Access,
    Pattern,
    /// Each record starts a line with its time.
    Lines,
    Zipkin,
    Jaeger,
    Har,
}

/// Each format with its name for a flag, and its title.
const FORMATS: [(Format, &str, &str); 11] = [
    (Format::Timed, "timed", "@time log"),
    (Format::Csv, "csv", "CSV"),
    (Format::Json, "json", "JSON"),
    (Format::Xes, "xes", "XES"),
    (Format::Otlp, "otlp", "OTLP/JSON"),
    (Format::Access, "access", "access log"),
    (Format::Pattern, "pattern", "lines read by a pattern"),
    (Format::Lines, "lines", "line log"),
    (Format::Zipkin, "zipkin", "Zipkin JSON"),
    (Format::Jaeger, "jaeger", "Jaeger JSON"),
    (Format::Har, "har", "HAR"),
];

impl Format {
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().map(|format| format.0)
    }

    /// As a flag takes it.
    pub fn name(self) -> &'static str {
        FORMATS[self as usize].1
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(FORMATS[*self as usize].2)
    }
}

impl FromStr for Format {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self> {
        choose(text, &FORMATS.map(|(format, name, _)| (name, format)))
    }
}

/// How to read `01/02/2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl FromStr for DateOrder {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self> {
        choose(text, &[("day-first", Self::DayFirst), ("month-first", Self::MonthFirst)])
    }
}

/// What comes before the decimals of a time. The other mark parts thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DecimalMark {
    Point,
    Comma,
}

impl FromStr for DecimalMark {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self> {
        choose(text, &[("point", Self::Point), ("comma", Self::Comma)])
    }
}

fn choose<T: Copy>(text: &str, choices: &[(&str, T)]) -> Result<T> {
    choices.iter().find(|choice| choice.0 == text).map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        about_setting(format!("`{text}` is not one of {}", names.join(", ")))
    })
}
