//! Tables whose columns are named in comments at the top: W3C's extended log format, and Zeek's.

use soloist_core::diagnostic::Result;
use soloist_core::time::Unit;

use super::header::Header;
use super::records::{Splitter, first_record};
use crate::about_log;
use crate::table::Sample;

const W3C_FIELDS: &str = "#Fields:";
const ZEEK_FIELDS: &str = "#fields\t";

/// What the comments say of the cells.
#[derive(Default)]
pub(super) struct Directives {
    /// What stands for no value.
    blanks: Vec<String>,
    /// The columns that hold lists, and what parts their items.
    lists: Vec<usize>,
    list_separator: String,
    pub units: Vec<(usize, Unit)>,
}

fn comments(head: &str) -> impl Iterator<Item = &str> {
    head.lines().filter(|line| !line.trim().is_empty()).take_while(|line| line.starts_with('#'))
}

fn columns(line: &str) -> Option<Vec<String>> {
    let names = line.strip_prefix(W3C_FIELDS).or_else(|| line.strip_prefix(ZEEK_FIELDS))?;
    Some(names.split_ascii_whitespace().map(str::to_owned).collect())
}

pub(in crate::formats) fn has_directives(head: &str) -> bool {
    comments(head).any(|line| columns(line).is_some())
}

pub(super) fn find(head: &str) -> Option<(Header, Directives)> {
    let columns = comments(head).filter_map(columns).last()?;
    let is_record = |line: &&str| !line.starts_with('#') && !line.trim().is_empty();
    let records = || head.lines().filter(is_record);
    // W3C allows either, and the comments have spaces whichever it is.
    let delimiter =
        if records().next().is_none_or(|line| line.contains('\t')) { b'\t' } else { b' ' };
    let directives = Directives::new(head, &columns);
    let mut splitter = Splitter::new(delimiter);
    let row = |line: &str| {
        let cells = splitter.split(&first_record(line, delimiter, true)?);
        Some(cells.iter().map(|cell| directives.value(cell).to_owned()).collect())
    };
    let rows = records().take(Sample::ROWS).filter_map(row).collect();
    let sample = Sample { columns, rows };
    Some((Header { delimiter, sample, start: 0, end: 0, has_title: false }, directives))
}

impl Directives {
    fn new(head: &str, columns: &[String]) -> Self {
        let said = |name: &str| comments(head).find_map(|line| line.strip_prefix(name));
        let types: Vec<_> =
            said("#types\t").unwrap_or_default().split('\t').map(str::trim).collect();
        let of_type = |is: fn(&str) -> bool| {
            let types = types.iter().take(columns.len()).enumerate();
            types.filter(|(_, name)| is(name)).map(|(column, _)| column).collect::<Vec<_>>()
        };
        let mut units: Vec<_> =
            of_type(|name| name == "interval").into_iter().map(|own| (own, Unit::Second)).collect();
        // The format says seconds, and Microsoft's servers write milliseconds.
        let is_microsofts = said("#Software:").is_some_and(|name| name.contains("Microsoft"));
        let taken = columns.iter().position(|name| name == "time-taken");
        units.extend(
            taken.map(|own| (own, if is_microsofts { Unit::Millisecond } else { Unit::Second })),
        );
        let blanks = [said("#unset_field\t").or(Some("-")), said("#empty_field\t")];
        Self {
            blanks: blanks.into_iter().flatten().map(str::to_owned).collect(),
            lists: of_type(|name| name.starts_with("set[") || name.starts_with("vector[")),
            list_separator: said("#set_separator\t").unwrap_or(",").to_owned(),
            units,
        }
    }

    /// Whether the table has such comments at all.
    pub fn are_given(&self) -> bool {
        !self.blanks.is_empty()
    }

    #[inline]
    pub fn value<'c>(&self, cell: &'c str) -> &'c str {
        if self.blanks.iter().any(|blank| blank == cell) { "" } else { cell }
    }

    /// What parts the column's items, if it holds lists.
    #[inline]
    pub fn list_separator(&self, column: usize) -> Option<&str> {
        self.lists.contains(&column).then_some(&self.list_separator)
    }
}

/// A server repeats its comments when it restarts, and may have been told to log other fields.
pub(super) fn admit_comment(line: &str, expected: &[String]) -> Result<()> {
    match columns(line) {
        Some(columns) if columns != expected => Err(about_log("the fields change here")
            .hint("cut the log in two at this line, and give both files")),
        _ => Ok(()),
    }
}
