//! Which values decide a quantifier, and where: counterexamples of ∀, and witnesses of ∃.

use std::ops::Range;

use foldhash::HashMap;

use super::allowance::Result;
use super::column::{BITS, Column};
use super::domain::Member;
use super::evaluator::Evaluator;
use super::merge::Exception;
use super::plan::{Binder, NodeId};
use crate::time::Time;

/// Where one value decides a quantifier, among some instants.
pub(crate) struct Decision {
    pub member: Member,
    pub first: usize,
    pub count: usize,
    /// All the positions, unless the values have too many between them to go through.
    pub positions: Option<Vec<u32>>,
}

/// How many positions may be listed for each instant of the trace, besides [`BASE_LISTED`].
const LISTED_PER_INSTANT: usize = 4;
const BASE_LISTED: usize = 100_000;

/// A column that counts its `true`s in any range at once.
struct Counted {
    column: Column,
    /// By word: those in the words before.
    before: Vec<usize>,
}

impl Counted {
    fn new(column: Column) -> Self {
        let sums = column.words().iter().scan(0, |sum, word| {
            *sum += word.count_ones() as usize;
            Some(*sum)
        });
        Self { before: [0].into_iter().chain(sums).collect(), column }
    }

    fn count(&self, range: &Range<usize>) -> usize {
        let up_to =
            |end: usize| self.before[end / BITS] + self.column.count(true, end - end % BITS..end);
        up_to(range.end) - up_to(range.start)
    }
}

fn range_of(exception: &Exception) -> Range<usize> {
    exception.positions.start as usize..exception.positions.end as usize
}

impl Evaluator<'_> {
    pub fn deciding_members(
        &mut self,
        node: NodeId,
        binder: &Binder,
        time: Time,
    ) -> Result<Vec<Member>> {
        let mut deciding = Vec::new();
        if let Some(position) = self.trace().position_of(time) {
            let verdicts = &self.shared.verdicts;
            let decides = |exception: &&Exception| {
                range_of(exception).contains(&position)
                    && verdicts.at(exception.verdict, position) != binder.universal
            };
            deciding.extend(
                self.merged(node, binder)?
                    .exceptions
                    .iter()
                    .filter(decides)
                    .map(|exception| exception.member),
            );
        } else {
            for member in self.trials(binder)? {
                self.tab.spend(1)?;
                self.bind_member(binder, member)?;
                if self.verdict_at(binder.body, time)? != binder.universal {
                    deciding.push(member);
                }
            }
        }
        Ok(self.shared.domain(binder)?.spelled_out(deciding, self.trace(), &self.bindings))
    }

    /// Each value that decides a closed quantifier at some of these instants.
    pub fn deciding_among(
        &mut self,
        node: NodeId,
        binder: &Binder,
        instants: &Column,
    ) -> Result<Vec<Decision>> {
        let (verdicts, merged) = (&self.shared.verdicts, self.merged(node, binder)?);
        // Thousands of exceptions share a few verdicts.
        let mut deciding = HashMap::default();
        for exception in &merged.exceptions {
            deciding.entry(exception.verdict).or_insert_with(|| {
                let flip = if binder.universal { u64::MAX } else { 0 };
                Counted::new(
                    instants.combined(&verdicts.column(exception.verdict), |due, own| {
                        due & (own ^ flip)
                    }),
                )
            });
        }
        let count =
            |exception: &Exception| deciding[&exception.verdict].count(&range_of(exception));
        let total: usize = merged.exceptions.iter().map(count).sum();
        let is_listed = total <= BASE_LISTED + LISTED_PER_INSTANT * verdicts.len();

        let decision = |own: &[Exception]| {
            let positions = || {
                let hits = own.iter().filter(|exception| count(exception) > 0);
                hits.flat_map(|exception| {
                    deciding[&exception.verdict].column.positions(true, range_of(exception))
                })
            };
            Some(Decision {
                member: own[0].member,
                first: positions().next()?,
                count: own.iter().map(count).sum(),
                positions: is_listed.then(|| positions().map(|position| position as u32).collect()),
            })
        };
        Ok(merged.exceptions.chunk_by(|a, b| a.member == b.member).filter_map(decision).collect())
    }
}
