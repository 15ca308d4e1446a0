//! The verdict of a stretch of instants: a constant, or "as in this column".
//!
//! For one value, `logoff -> P request(c)` is `!logoff` wherever the right side is false. Saying so
//! in one stretch keeps the instants of other events out of that value's cost.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{PoisonError, RwLock};

use foldhash::HashMap;

use super::column::Column;
use super::plan::Connective;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Verdict {
    Constant(bool),
    /// An index into [`Verdicts`].
    Column(u32),
}

/// The verdict from the probed position as far as `limit`, which is included.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub verdict: Verdict,
    pub limit: usize,
}

impl Stretch {
    pub fn constant(value: bool, limit: usize) -> Self {
        Self { verdict: Verdict::Constant(value), limit }
    }
}

/// The columns that verdicts refer to. Each combination is computed once for all values.
pub(super) struct Verdicts {
    len: usize,
    /// Threads add to it while others hold references into it.
    columns: boxcar::Vec<Column>,
    combinations: RwLock<HashMap<(Connective, Verdict, Verdict), Verdict>>,
}

impl Verdicts {
    pub fn new(len: usize) -> Self {
        Self { len, columns: boxcar::Vec::new(), combinations: RwLock::default() }
    }

    /// How many instants there are.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn add(&self, column: Column) -> Verdict {
        Verdict::Column(self.columns.push(column) as u32)
    }

    fn stored(&self, index: u32) -> &Column {
        &self.columns[index as usize]
    }

    pub fn column(&self, verdict: Verdict) -> Cow<'_, Column> {
        match verdict {
            Verdict::Constant(value) => Cow::Owned(Column::constant(self.len, value)),
            Verdict::Column(index) => Cow::Borrowed(self.stored(index)),
        }
    }

    pub fn at(&self, verdict: Verdict, position: usize) -> bool {
        match verdict {
            Verdict::Constant(value) => value,
            Verdict::Column(index) => self.stored(index).get(position),
        }
    }

    /// The position nearest to the start of a stretch at which the verdict is as wanted.
    #[inline]
    pub fn find(&self, wanted: bool, start: usize, stretch: Stretch) -> Option<usize> {
        match stretch.verdict {
            Verdict::Constant(value) => (value == wanted).then_some(start),
            Verdict::Column(index) if start <= stretch.limit => {
                self.stored(index).first(wanted, start..stretch.limit + 1)
            }
            Verdict::Column(index) => self.stored(index).last(wanted, stretch.limit..start + 1),
        }
    }

    pub fn paint(&self, verdict: Verdict, range: Range<usize>, column: &mut Column) {
        match verdict {
            Verdict::Constant(value) => column.fill(range, value),
            Verdict::Column(index) => column.copy_from(self.stored(index), range),
        }
    }

    #[inline]
    pub fn not(&self, verdict: Verdict) -> Verdict {
        self.combine(Connective::Implies, verdict, Verdict::Constant(false))
    }

    #[inline]
    pub fn combine(&self, connective: Connective, left: Verdict, right: Verdict) -> Verdict {
        // The one column involved, and the result where it is false and where it is true.
        let (column, outcomes) = match (left, right) {
            (Verdict::Constant(a), Verdict::Constant(b)) => {
                return Verdict::Constant(connective.of(a, b));
            }
            (Verdict::Constant(a), _) => (right, [false, true].map(|b| connective.of(a, b))),
            (_, Verdict::Constant(b)) => (left, [false, true].map(|a| connective.of(a, b))),
            _ if left == right => (left, [false, true].map(|a| connective.of(a, a))),
            _ => return self.compute(connective, left, right),
        };
        match outcomes {
            [false, true] => column,
            [true, false] => self.compute(Connective::Implies, column, Verdict::Constant(false)),
            [always, _] => Verdict::Constant(always),
        }
    }

    fn compute(&self, connective: Connective, left: Verdict, right: Verdict) -> Verdict {
        // A thread's panic reaches the caller by itself, so the lock need not raise it too.
        let key = (connective, left, right);
        if let Some(&known) =
            self.combinations.read().unwrap_or_else(PoisonError::into_inner).get(&key)
        {
            return known;
        }
        let mut combinations = self.combinations.write().unwrap_or_else(PoisonError::into_inner);
        *combinations.entry(key).or_insert_with(|| {
            self.add(self.column(left).combined(&self.column(right), |a, b| connective.apply(a, b)))
        })
    }
}
