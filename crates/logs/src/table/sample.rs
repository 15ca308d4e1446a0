//! The first rows of a table, and how its columns are found by name.

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{excerpt, loose_name};

use super::listed;
use crate::about_setting;
use crate::column_names::{Groups, best, rank};

/// The names of the columns, and the cells of the first rows.
pub(crate) struct Sample {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Sample {
    /// How many rows are enough to tell what the columns hold.
    pub const ROWS: usize = 100;

    pub(super) fn has_no_header(&self) -> bool {
        self.columns.first().is_some_and(|name| name == "1")
    }

    /// The cells of a column that are not blank.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows
            .iter()
            .filter_map(move |row| row.get(column))
            .map(String::as_str)
            .filter(|cell| !cell.is_empty())
    }

    pub(super) fn names<'s>(&'s self, columns: &'s [usize]) -> impl Iterator<Item = &'s str> {
        columns.iter().map(|&column| self.columns[column].as_str())
    }

    pub(super) fn joined_name(&self, columns: &[usize]) -> String {
        self.names(columns).collect::<Vec<_>>().join("+")
    }

    pub(super) fn named(&self, groups: Groups, taken: &[usize]) -> Vec<usize> {
        let free = self.columns.iter().enumerate().filter(|(column, _)| !taken.contains(column));
        best(free.map(|(column, name)| (column, rank(name, groups))))
    }

    pub(super) fn find_joined(&self, given: &str, flag: &str) -> Result<Vec<usize>> {
        match self.find(given, flag) {
            Ok(column) => Ok(vec![column]),
            Err(_) => given.split('+').map(|part| self.find(part, flag)).collect(),
        }
    }

    /// A column by its name, its loose name or its number from 1.
    pub(super) fn find(&self, given: &str, flag: &str) -> Result<usize> {
        let closeness = |name: &String| match name {
            _ if name == given => Some(0),
            _ => (loose_name(name) == loose_name(given)).then_some(1),
        };
        let number =
            given.parse::<usize>().ok().filter(|number| (1..=self.columns.len()).contains(number));
        match (&best(self.columns.iter().map(closeness).enumerate())[..], number) {
            ([only], _) => Ok(*only),
            ([], Some(number)) => Ok(number - 1),
            ([], None) => Err(about_setting(format!("the log has no column `{}`", excerpt(given)))
                .hint(format!(
                    "give {flag} one of {}",
                    listed(self.columns.iter().map(String::as_str))
                ))),
            ([first, ..], _) => {
                Err(about_setting(format!("several columns are named `{}`", excerpt(given)))
                    .hint(format!("give the number of one, such as {flag} {}", first + 1)))
            }
        }
    }

    pub(super) fn missing(&self, what: &str, flag: &str) -> Diagnostic {
        let columns = listed(self.columns.iter().map(String::as_str));
        about_setting(format!("it is not clear which column holds the {what}"))
            .hint(format!("give {flag} one of {columns}"))
    }

    pub(super) fn ambiguous(&self, columns: &[usize], what: &str, flag: &str) -> Diagnostic {
        about_setting(format!(
            "more than one column may be the {what}: {}",
            listed(self.names(columns))
        ))
        .hint(format!("choose one with {flag}"))
    }
}
