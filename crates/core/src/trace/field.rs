//! One field of a log's data: a column with a dictionary of its own.
//!
//! A field knows nothing of any other, so what a value equals cannot depend on which were kept.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;

use super::interner::Interner;
use crate::decimal::Decimal;

/// A field that at least one row in this many has gets a cell for every row.
const DENSE_FROM_ONE_IN: usize = 8;

const MOST_KEPT_TEXTS: usize = 50_000;

/// The page makes a new test with each key that is typed, so only this many are kept.
const KEPT_TESTS: usize = 64;

/// A text, by its place in one field's dictionary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Code(pub(super) u32);

impl Code {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a text is as a number.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Number {
    None,
    /// `digits × 10^exponent`
    Exact {
        digits: i128,
        exponent: i32,
    },
    TooLong,
}

pub(super) const MISSING: Code = Code(u32::MAX);

#[derive(Clone, Debug, Default)]
pub(crate) struct Field {
    dictionary: Interner,
    cells: Vec<Code>,
    /// In a part of a log: by code, that of the same text in the whole, as far as it is known.
    in_the_whole: Vec<Code>,
    /// The row of each cell, ascending; a list has a cell per item. Empty if cell `i` is row `i`.
    rows: Vec<u32>,
    /// The texts such as `404.0`, by the number that they spell. Made when a number is looked up.
    respelled: OnceLock<HashMap<Decimal, Vec<Code>>>,
    /// By code. Made when the field is first measured.
    numbers: OnceLock<Vec<Number>>,
    /// Whether each text passes a test, by the test's name.
    tests: Arc<Mutex<HashMap<String, Arc<[bool]>>>>,
}

impl Field {
    /// A row's values: none if it lacks the field, and several for a list.
    #[inline(always)]
    pub(super) fn values(&self, row: usize) -> &[Code] {
        if self.rows.is_empty() {
            let cell = self.cells.get(row).filter(|&&code| code != MISSING);
            return cell.map_or(&[], std::slice::from_ref);
        }
        self.listed_values(row)
    }

    /// By row, if each row has one value or none. A row past the end has none.
    pub(super) fn by_row(&self) -> Option<&[Code]> {
        self.rows.is_empty().then_some(&self.cells)
    }

    fn listed_values(&self, row: usize) -> &[Code] {
        let first = self.rows.partition_point(|&other| (other as usize) < row);
        let count = self.rows[first..].iter().take_while(|&&other| other as usize == row).count();
        &self.cells[first..first + count]
    }

    /// Each value with its row, in order.
    pub(super) fn cells(&self) -> impl Iterator<Item = (usize, Code)> {
        let row = |cell: usize| self.rows.get(cell).map_or(cell, |&row| row as usize);
        let cells = self.cells.iter().enumerate().filter(|&(_, &code)| code != MISSING);
        cells.map(move |(cell, &code)| (row(cell), code))
    }

    pub(super) fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// The dictionary, by code.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.dictionary.iter()
    }

    pub fn dictionary_size(&self) -> usize {
        self.dictionary.len()
    }

    pub fn text(&self, code: Code) -> &str {
        self.dictionary.text(code.0)
    }

    pub fn find(&self, text: &str) -> Option<Code> {
        self.dictionary.find(text).map(Code)
    }

    /// By code.
    pub fn numbers(&self) -> &[Number] {
        let number = |text: &str| match Decimal::parse(text).map(|number| number.compact()) {
            None => Number::None,
            Some(None) => Number::TooLong,
            Some(Some((digits, exponent))) => Number::Exact { digits, exponent },
        };
        self.numbers.get_or_init(|| self.texts().map(number).collect())
    }

    /// Whether each text passes, by code. A test runs once for all properties and cases.
    pub fn tested(&self, name: String, test: impl Fn(&str) -> bool) -> Arc<[bool]> {
        let mut tests = self.tests.lock().unwrap_or_else(PoisonError::into_inner);
        if tests.len() >= KEPT_TESTS && !tests.contains_key(&name) {
            tests.clear();
        }
        Arc::clone(tests.entry(name).or_insert_with(|| self.texts().map(test).collect()))
    }

    /// Every text of this field that spells the number.
    pub fn spellings(&self, number: &Decimal) -> Vec<Code> {
        let respelled = self.respelled.get_or_init(|| {
            let mut respelled = HashMap::<_, Vec<_>>::default();
            for (code, text) in (0..).map(Code).zip(self.texts()) {
                if let Some(number) = Decimal::if_respelled(text) {
                    respelled.entry(number).or_default().push(code);
                }
            }
            respelled
        });
        let others = respelled.get(number).into_iter().flatten().copied();
        self.find(&number.to_string()).into_iter().chain(others).collect()
    }
}

/// While the log is read, rows come in order.
impl Field {
    #[inline]
    pub(super) fn has_row(&self, row: usize) -> bool {
        self.rows.last().map_or(self.cells.len() == row + 1, |&last| last as usize == row)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, row: usize, text: &str) {
        let code = Code(self.dictionary.intern(text));
        self.push_code(row, code);
    }

    /// Pushes the text only if it is quickly seen to be in the dictionary, and says so.
    #[inline(always)]
    pub(super) fn push_recalled(&mut self, row: usize, text: &str) -> bool {
        self.dictionary.recall(text).map(|code| self.push_code(row, Code(code))).is_some()
    }

    #[inline(always)]
    fn push_code(&mut self, row: usize, code: Code) {
        if row != self.cells.len() || !self.rows.is_empty() {
            self.name_rows();
            self.rows.push(row as u32);
        }
        self.cells.push(code);
    }

    /// For when the next cell will not be that of the next row.
    #[inline]
    fn name_rows(&mut self) {
        if self.rows.is_empty() {
            self.rows.extend(0..self.cells.len() as u32);
        }
    }

    /// The dictionary serves the next block too, until it grows too large, as one of ids does.
    pub(super) fn clear(&mut self) {
        if self.dictionary.len() > MOST_KEPT_TEXTS {
            self.dictionary.clear();
            self.in_the_whole.clear();
        }
        self.cells.clear();
        self.rows.clear();
    }

    /// Takes in the texts that are new to a part, so that the part need not bring them again.
    pub(super) fn share_texts(&mut self, part: &mut Self) {
        let new = part.in_the_whole.len()..part.dictionary.len();
        part.in_the_whole.extend(
            new.map(|code| Code(self.dictionary.intern(part.dictionary.text(code as u32)))),
        );
    }

    /// Adds the cells of `other`, whose row 0 comes after `rows_before` rows.
    pub(super) fn append(&mut self, other: &Self, rows_before: usize) {
        let own_codes: Cow<[Code]> = match other.in_the_whole.len() == other.dictionary.len() {
            true => Cow::from(&other.in_the_whole),
            false => other.texts().map(|text| Code(self.dictionary.intern(text))).collect(),
        };
        let is_in_step =
            self.rows.is_empty() && other.rows.is_empty() && self.cells.len() == rows_before;
        if !is_in_step && !other.cells.is_empty() {
            self.name_rows();
            self.rows.extend(other.cells().map(|(row, _)| (row + rows_before) as u32));
        }
        self.cells.extend(other.cells.iter().map(|code| own_codes[code.index()]));
    }

    /// The cells of these rows, which are in order and are numbered anew.
    pub(super) fn only(&self, rows: &[u32]) -> Self {
        let (mut kept, mut codes) = (Self::default(), vec![MISSING; self.dictionary.len()]);
        let mut new_row = 0;
        for (row, code) in self.cells() {
            while rows.get(new_row).is_some_and(|&own| (own as usize) < row) {
                new_row += 1;
            }
            if rows.get(new_row) == Some(&(row as u32)) {
                if codes[code.index()] == MISSING {
                    codes[code.index()] = Code(kept.dictionary.intern(self.text(code)));
                }
                kept.push_code(new_row, codes[code.index()]);
            }
        }
        kept
    }

    /// Lays the cells out by row, unless that would waste memory or the field has lists.
    pub(super) fn finish(&mut self) {
        // A builder that was cloned must not share its answers with the clone.
        self.tests = Arc::default();
        let Some(row_count) = self.rows.last().map(|&last| last as usize + 1) else { return };
        let has_lists = !self.rows.is_sorted_by(|a, b| a < b);
        if has_lists || self.cells.len() < row_count / DENSE_FROM_ONE_IN {
            return;
        }
        if self.cells.len() < row_count {
            let mut by_row = vec![MISSING; row_count];
            self.cells().for_each(|(row, code)| by_row[row] = code);
            self.cells = by_row;
        }
        self.rows = Vec::new();
    }
}
