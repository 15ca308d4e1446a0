//! The verdict of a stretch of instants: a constant, or "as in this column".
//!
//! For one value, `logoff -> P request(c)` is `!logoff` wherever the right side is false. Saying so
//! in one stretch keeps the instants of other events out of that value's cost.

use std::rc::Rc;

use foldhash::HashMap;

use super::column::Column;
use super::plan::Connective;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Verdict {
    Constant(bool),
    /// An index into [`Verdicts`].
    Column(u32),
}

/// The columns that verdicts refer to. Each combination is computed once for all values.
pub(super) struct Verdicts {
    len: usize,
    columns: Vec<Rc<Column>>,
    combinations: HashMap<(Connective, Verdict, Verdict), Verdict>,
}

impl Connective {
    #[inline]
    pub fn apply(self, left: u64, right: u64) -> u64 {
        match self {
            Self::And => left & right,
            Self::Or => left | right,
            Self::Implies => !left | right,
            Self::Iff => !(left ^ right),
        }
    }

    /// The result, if operand number `index` having this verdict settles it.
    pub fn settled_by(self, index: usize, verdict: bool) -> Option<bool> {
        match self {
            Self::And => (!verdict).then_some(false),
            Self::Or => verdict.then_some(true),
            Self::Implies => (verdict == (index == 1)).then_some(true),
            Self::Iff => None,
        }
    }

    pub fn of(self, left: bool, right: bool) -> bool {
        self.apply(left.into(), right.into()) & 1 == 1
    }
}

impl Verdicts {
    pub fn new(len: usize) -> Self {
        Self { len, columns: Vec::new(), combinations: HashMap::default() }
    }

    pub fn add(&mut self, column: Column) -> Verdict {
        self.columns.push(Rc::new(column));
        Verdict::Column(self.columns.len() as u32 - 1)
    }

    pub fn stored(&self, index: u32) -> &Column {
        &self.columns[index as usize]
    }

    pub fn column(&self, verdict: Verdict) -> Rc<Column> {
        match verdict {
            Verdict::Constant(value) => Rc::new(Column::constant(self.len, value)),
            Verdict::Column(index) => Rc::clone(&self.columns[index as usize]),
        }
    }

    #[inline]
    pub fn at(&self, verdict: Verdict, position: usize) -> bool {
        match verdict {
            Verdict::Constant(value) => value,
            Verdict::Column(index) => self.stored(index).get(position),
        }
    }

    #[inline]
    pub fn not(&mut self, verdict: Verdict) -> Verdict {
        self.combine(Connective::Implies, verdict, Verdict::Constant(false))
    }

    #[inline]
    pub fn combine(&mut self, connective: Connective, left: Verdict, right: Verdict) -> Verdict {
        // The result where the one column involved is false, and where it is true.
        let (column, outcomes) = match (left, right) {
            (Verdict::Constant(a), Verdict::Constant(b)) => {
                return Verdict::Constant(connective.of(a, b));
            }
            (Verdict::Constant(a), _) => (right, Some([false, true].map(|b| connective.of(a, b)))),
            (_, Verdict::Constant(b)) => (left, Some([false, true].map(|a| connective.of(a, b)))),
            _ => (left, (left == right).then(|| [false, true].map(|a| connective.of(a, a)))),
        };
        match outcomes {
            Some([false, true]) => column,
            Some([a, b]) if a == b => Verdict::Constant(a),
            _ => self.compute(connective, left, right),
        }
    }

    fn compute(&mut self, connective: Connective, left: Verdict, right: Verdict) -> Verdict {
        if let Some(&known) = self.combinations.get(&(connective, left, right)) {
            return known;
        }
        let verdict = self
            .add(self.column(left).combined(&self.column(right), |a, b| connective.apply(a, b)));
        self.combinations.insert((connective, left, right), verdict);
        verdict
    }
}
