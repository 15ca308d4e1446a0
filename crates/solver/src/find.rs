//! Finds a trace on which a formula holds, and then one with fewer events.
//!
//! A few instants with unknown times are tried first: that query is small whatever the bound is,
//! and most traces that people ask for are short. Only the query over every tick can say "none".

use std::sync::Arc;
use std::time::{Duration, Instant};

use soloist_core::Semantics;
use soloist_core::diagnostic::Result;
use soloist_core::direct::Evaluation;
use soloist_core::problem::{At, Problem};
use soloist_core::smt::{Occurrences, Search, Shape, Space};
use soloist_core::syntax::Formula;
use soloist_core::trace::Trace;
use soloist_core::wording::counted;

use crate::{Error, Session, Strategy};

/// Up to this many ticks, the query over all of them is as quick as any.
const FEW_TICKS: u128 = 12;
/// The most instants that are tried before every tick is.
const FEW_INSTANTS: usize = 16;
/// How long each of those tries may take, or a thirtieth of a long time limit.
const TRY: Duration = Duration::from_secs(2);
/// How long a trace that was found may wait for a shorter one, or a twelfth of a long time limit.
const SHORTENING: Duration = Duration::from_secs(5);

pub(crate) struct Finder<'a> {
    goal: Arc<Formula>,
    semantics: Semantics,
    space: &'a Space,
    search: Search,
    /// No trace adds fewer events than this.
    fewest: usize,
}

impl<'a> Finder<'a> {
    pub fn new(
        session: &mut Session,
        goal: Formula,
        semantics: Semantics,
        space: &'a Space,
    ) -> Result<Self> {
        let search = session.translating(|| Search::new(&goal, semantics, space))?;
        Ok(Self {
            goal: goal.into(),
            semantics,
            space,
            search,
            fewest: (!space.has_prefix()).into(),
        })
    }

    /// Some trace, or `None` if there is none within the bound.
    pub fn any(&mut self, session: &mut Session) -> Result<Option<Occurrences>, Error> {
        let mut count = 1;
        while count <= FEW_INSTANTS && self.space.open_ticks() > FEW_TICKS.max(2 * count as u128) {
            let left = session.time_left();
            match self.with_instants(session, count, TRY.clamp(left / 30, left / 8)) {
                Ok(Some(found)) => return Ok(Some(found)),
                Ok(None) => count *= 2,
                Err(_) => break,
            }
        }
        session.report(format!("looking at every trace within {}", self.space));
        if self.search.has_distances() {
            let easier = || self.search.query(Shape::IgnoringDistances, None);
            if session.ask(Strategy::Search, session.time_left() / 3, easier) == Ok(None) {
                return Ok(None);
            }
        }
        let too_large = match self.ask(session, Shape::EveryTick, None, Duration::MAX) {
            Err(Error::Refused(too_large)) => too_large,
            answer => return answer,
        };
        // "None" is out of reach now, but a longer trace may still turn up.
        while count <= 4 * FEW_INSTANTS {
            match self.with_instants(session, count, Duration::MAX) {
                Ok(Some(found)) => return Ok(Some(found)),
                Ok(None) => count *= 2,
                Err(_) => break,
            }
        }
        Err(match count / 2 {
            0 if !session.time_left().is_zero() => Error::Refused(too_large),
            0 => session.out_of_time(),
            tried => Error::Unknown(format!(
                "no trace of up to {tried} instants fits, and {} are too many to rule out longer ones",
                self.space
            )),
        })
    }

    fn with_instants(
        &mut self,
        session: &mut Session,
        count: usize,
        patience: Duration,
    ) -> Result<Option<Occurrences>, Error> {
        session.report(format!("looking for a trace of up to {}", counted(count, "instant")));
        let found = self.ask(session, Shape::Instants(count), None, patience)?;
        if found.is_none() {
            self.fewest = count + 1;
        }
        Ok(found)
    }

    /// A trace with as few events as Z3 finds in a short time, and whether none has fewer.
    pub fn shortened(&mut self, session: &mut Session, found: Occurrences) -> (Occurrences, bool) {
        let left = session.time_left();
        let deadline = Instant::now() + SHORTENING.clamp(left / 12, left);
        let mut best = self.thinned(found, deadline);
        while self.fewest < best.len() {
            let most = (self.fewest + best.len()) / 2;
            session.report(format!("found {}; looking for fewer", counted(best.len(), "event")));
            let ticks = self.space.open_ticks();
            let every_tick = ticks <= FEW_TICKS.max(2 * most as u128) || most > FEW_INSTANTS;
            let shape = if every_tick { Shape::EveryTick } else { Shape::Instants(most.max(1)) };
            match self.ask(session, shape, Some(most), deadline - Instant::now()) {
                Ok(Some(shorter)) => best = self.thinned(shorter, deadline),
                Ok(None) => self.fewest = most + 1,
                Err(_) => return (best, false),
            }
        }
        (best, true)
    }

    /// Drops the events that the goal does not need, many at a time and then one by one.
    fn thinned(&self, mut trace: Occurrences, deadline: Instant) -> Occurrences {
        let mut run = trace.len().next_power_of_two();
        while run > 0 {
            let mut start = 0;
            while start < trace.len() && Instant::now() < deadline {
                let rest = [&trace[..start], &trace[trace.len().min(start + run)..]].concat();
                if self.replays(&rest) {
                    trace = rest;
                } else {
                    start += run;
                }
            }
            run /= 2;
        }
        trace
    }

    fn ask(
        &self,
        session: &mut Session,
        shape: Shape,
        most_events: Option<usize>,
        patience: Duration,
    ) -> Result<Option<Occurrences>, Error> {
        let model =
            session.ask(Strategy::Search, patience, || self.search.query(shape, most_events))?;
        let found = model.map(|values| self.search.occurrences(&values));
        if found.as_ref().is_some_and(|found| !self.replays(found)) {
            let reason = "the direct engine rejects the trace that Z3 found, which is a bug";
            return Err(Error::Unknown(reason.to_owned()));
        }
        Ok(found)
    }

    fn replays(&self, occurrences: &Occurrences) -> bool {
        holds_on(&self.goal, &self.space.text(occurrences), self.semantics)
    }
}

/// Whether the direct engine finds that a formula holds on the very text that the user will get.
pub(crate) fn holds_on(formula: &Arc<Formula>, trace: &str, semantics: Semantics) -> bool {
    let replay = || {
        let problem =
            Problem::under(Arc::clone(formula), Trace::parse(trace)?, semantics, &At::Start)?;
        Evaluation::new(&problem)?.holds()
    };
    replay() == Ok(true)
}
