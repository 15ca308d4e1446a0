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
}

impl Format {
    pub const ALL: [Self; 7] =
        [Self::Timed, Self::Csv, Self::Json, Self::Xes, Self::Otlp, Self::Access, Self::Pattern];

    /// As a flag takes it.
    pub fn name(self) -> &'static str {
        ["timed", "csv", "json", "xes", "otlp", "access", "pattern"][self as usize]
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let titles = [
            "@time log",
            "CSV",
            "JSON",
            "XES",
            "OTLP/JSON",
            "access log",
            "lines read by a pattern",
        ];
        f.write_str(titles[*self as usize])
    }
}

impl FromStr for Format {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self> {
        choose(text, &Self::ALL.map(|format| (format.name(), format)))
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
