//! A temporal operator at one time: the search for its witness, and how long the result lasts.
//!
//! Only the first target that is far enough can be the witness. A later one is farther still, and
//! behind the same obstacles. For `φ U[a,b] ψ`:
//!
//! ```text
//! now        now + a                  now + b
//!  ├──────────[────────────────────────]──────────▶
//!       ψ            ψ           ψ           ψ
//!    too near    candidate                too far
//! ```

use std::ops::Range;

use super::allowance::Result;
use super::evaluator::Evaluator;
use super::heading::{Direction, Heading};
use super::plan::{Between, Search};
use super::verdict::Stretch;
use crate::time::{Ticks, Time};

/// How a search ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Found {
    Witness(usize),
    /// The candidate is in range, but behind an instant that ends the search.
    Blocked {
        obstacle: usize,
    },
    /// No target is in range. This is the first one past it.
    Nothing {
        too_far: Option<usize>,
    },
}

impl Search {
    /// The positions at a distance from `time` that the interval allows.
    pub(crate) fn range(self, time: Time, times: &[Time]) -> Range<usize> {
        let looking = Heading { direction: self.direction, times };
        let Some(first) = looking.first_at_least(self.nearest(), time, 0) else { return 0..0 };
        let too_far = looking.first_beyond(self.interval.max, time, first);
        match self.direction {
            Direction::Later => first..too_far.unwrap_or(times.len()),
            Direction::Earlier => too_far.map_or(0, |position| position + 1)..first + 1,
        }
    }
}

impl Evaluator<'_> {
    /// `near` is any position; one close to `time` saves work.
    pub fn search_from(&mut self, search: Search, time: Time, near: usize) -> Result<Found> {
        let looking = self.heading(search.direction);
        let far_enough = looking.first_at_least(search.nearest(), time, near);
        let Some(candidate) = self.find(search.target, search.wanted, far_enough, looking)? else {
            return Ok(Found::Nothing { too_far: None });
        };
        if !search.interval.contains(looking.times[candidate].distance(time)) {
            return Ok(Found::Nothing { too_far: Some(candidate) });
        }
        Ok(match self.first_obstacle(search, time, near)? {
            Some(obstacle) if looking.is_before(obstacle, candidate) => Found::Blocked { obstacle },
            _ => Found::Witness(candidate),
        })
    }

    /// The first instant after `time` that no witness can lie behind.
    pub fn first_obstacle(
        &mut self,
        search: Search,
        time: Time,
        near: usize,
    ) -> Result<Option<usize>> {
        let looking = self.heading(search.direction);
        let nearest = Ticks((!search.inclusive).into());
        self.obstacle(search, looking.first_at_least(nearest, time, near), looking)
    }

    fn obstacle(
        &mut self,
        search: Search,
        from: Option<usize>,
        moving: Heading,
    ) -> Result<Option<usize>> {
        match search.between {
            Between::Anything => Ok(None),
            Between::Nothing => Ok(from),
            Between::Formula(node) => self.find(node, !search.wanted, from, moving),
        }
    }

    pub(super) fn probe_search(
        &mut self,
        search: Search,
        position: usize,
        moving: Heading,
    ) -> Result<Stretch> {
        let found = self.search_from(search, moving.times[position], position)?;
        let limit = if moving.direction == search.direction {
            limit_approaching(search, found, position, moving)
        } else {
            self.limit_receding(search, found, position, moving)?
        };
        let is_witnessed = matches!(found, Found::Witness(_));
        Ok(Stretch::constant(is_witnessed == search.wanted, limit))
    }

    /// How far the result lasts when moving away from where the operator looks.
    fn limit_receding(
        &mut self,
        search: Search,
        found: Found,
        position: usize,
        moving: Heading,
    ) -> Result<usize> {
        if let Found::Witness(witness) = found {
            // The witness serves until it is too far, or an obstacle comes between.
            let in_range = moving.last_within(search.interval.max, witness);
            let unobstructed = match search.inclusive {
                true => moving.up_to(self.obstacle(search, moving.after(position), moving)?),
                false => self.obstacle(search, Some(position), moving)?.unwrap_or(in_range),
            };
            return Ok(moving.first_of(in_range, unobstructed));
        }
        // Only a target that is too near now, or not yet passed, can become a witness.
        let (looking, times) = (moving.reversed(), moving.times);
        let far_enough = looking.first_at_least(search.nearest(), times[position], position);
        let last_too_near = match far_enough {
            Some(far_enough) => moving.after(far_enough),
            None => Some(looking.end()),
        };
        let Some(target) = self.find(search.target, search.wanted, last_too_near, moving)? else {
            return Ok(moving.end());
        };
        let first_served = moving.first_at_least(search.nearest(), times[target], position);
        Ok(moving.up_to(first_served))
    }
}

/// How far the result lasts when moving towards where the operator looks.
fn limit_approaching(search: Search, found: Found, position: usize, moving: Heading) -> usize {
    let back = moving.reversed();
    match found {
        // Until the witness is too near.
        Found::Witness(witness) => back
            .first_at_least(search.nearest(), moving.times[witness], witness)
            .unwrap_or(position),
        // Until the obstacle is passed, or reached.
        Found::Blocked { obstacle } if search.inclusive => obstacle,
        Found::Blocked { obstacle } => moving.up_to(Some(obstacle)),
        // Until the next target comes into range.
        Found::Nothing { too_far } => {
            moving.up_to(too_far.map(|target| back.last_within(search.interval.max, target)))
        }
    }
}
