//! Follows one property on one run, from stretch to stretch.

use std::sync::Arc;

use soloist_core::diagnostic::Result;
use soloist_core::explain::{Known, Progress, Streak};
use soloist_core::log_time::LogTime;
use soloist_core::outlook::Outlook;
use soloist_core::problem::Waiting;
use soloist_core::{At, Diagnostic, Evaluation, Formula, Problem, Semantics, Time, Trace};

use super::alerts::{Course, worse};
use crate::report::{Moment, Violation, Worst};

/// A property, made ready to watch.
pub(super) struct Watched {
    pub formula: Arc<Formula>,
    pub outlook: Outlook,
    pub semantics: Semantics,
}

#[derive(Clone, Default)]
pub(super) struct Tracker {
    /// No record can change a verdict before this.
    settled_before: LogTime,
    /// The violations from then on, in order.
    violated: Vec<LogTime>,
    is_past_opening: bool,
    /// Whether some instant is not settled.
    pub is_pending: bool,
    /// Of the instants that are not.
    pub undecided_count: usize,
    pub is_undecided: bool,
    episode: Option<Box<Ongoing>>,
    waiting: Option<Arc<Waiting>>,
}

#[derive(Clone)]
struct Ongoing {
    course: Course,
    last: LogTime,
}

/// What a look is for.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    /// If not, the last instant may still get records, and so nothing is settled.
    pub settles: bool,
    /// Whether only the first violation of each episode is told, and then its end.
    pub by_episode: bool,
    pub most_explained: usize,
    /// Whether some run has shown the property's trigger.
    pub has_trigger: bool,
}

pub(super) enum News {
    Violation(Box<Violation>),
    EpisodeEnd(Course),
}

/// What one look at one run has brought.
#[derive(Default)]
pub(super) struct Step {
    pub tracker: Tracker,
    pub news: Vec<(LogTime, News)>,
    pub violation_count: usize,
    pub episode_count: usize,
    /// The instants that stay undecided for good.
    pub undecided_count: usize,
    pub worst: Option<Worst>,
    pub has_trigger: bool,
    pub warnings: Vec<Diagnostic>,
}

impl Watched {
    fn problem(&self, trace: &Arc<Trace>) -> Result<Problem> {
        let on =
            |trace| Problem::under(Arc::clone(&self.formula), trace, self.semantics, &At::Start);
        // An interval such as (0,1) is empty only as long as all times happen to be whole.
        on(Arc::clone(trace)).or_else(|error| match self.semantics.by_position {
            true => Err(error),
            false => trace.refined(10).map(Arc::new).and_then(on).map_err(|_| error),
        })
    }
}

impl Tracker {
    /// `None` if the property has nothing more to say on this run.
    pub fn step(
        &self,
        watched: &Watched,
        (trace, next): (&Arc<Trace>, LogTime),
        wish: Wish,
    ) -> Result<Option<Step>> {
        if self.is_past_opening && !watched.outlook.lasts() {
            return Ok(None);
        }
        let problem = watched.problem(trace)?.in_stretch(next, self.waiting.clone());
        let settled = problem.trace().instants_before(self.settled_before);
        let problem = problem.without_first(if self.is_past_opening { settled } else { 0 });
        let (trace, mut evaluation) = (problem.trace(), Evaluation::new(&problem)?);
        let instants = trace.times().len();
        let violated = self.violated.iter().map(|&time| trace.instants_before(time));
        let progress = evaluation.progress(Known {
            outlook: &watched.outlook,
            settled,
            is_past_opening: self.is_past_opening,
            violated: &Vec::from_iter(violated.filter(|&position| position < instants)),
            has_trigger: wish.has_trigger,
        })?;

        let mut step = Step {
            tracker: self.clone(),
            has_trigger: progress.has_trigger,
            warnings: evaluation.overlap_warnings()?,
            ..Step::default()
        };
        let mut explained = step.group(&progress, trace, wish);
        if !wish.by_episode {
            explained =
                progress.found.positions(true, 0..instants).take(wish.most_explained).collect();
        }
        explained.truncate(wish.most_explained);
        let violations = evaluation.violations(&progress, &explained)?;
        let violations = explained.iter().zip(&violations).map(|(&position, violation)| {
            (trace.log_time(position), News::Violation(Box::new(Violation::of(violation, trace))))
        });
        step.news.extend(violations);
        step.remember(&progress, trace, wish.settles.then_some(settled));
        Ok(Some(step))
    }

    pub fn end_episode(&mut self) -> Option<(LogTime, News)> {
        let Ongoing { course, last } = *self.episode.take()?;
        (course.violation_count > 1).then(|| (last.next(), News::EpisodeEnd(course)))
    }

    /// How many instants it no longer needs, where any further one is after `end`.
    pub fn forgettable(&self, watched: &Watched, trace: &Trace, end: Time) -> usize {
        let first_unsettled = trace.times().get(trace.instants_before(self.settled_before));
        match self.is_past_opening {
            true => watched.outlook.forgettable(trace, first_unsettled.copied().unwrap_or(end)),
            false => 0,
        }
    }

    /// Notes the starts of pairs that these instants leave waiting.
    /// Returns how many there was no room for.
    pub fn pass_over(
        &mut self,
        watched: &Watched,
        (trace, instants): (&Arc<Trace>, usize),
        room: usize,
    ) -> Result<usize> {
        if watched.formula.subformulas().all(|own| own.pairs().is_empty()) {
            return Ok(0);
        }
        let mut waiting = Arc::unwrap_or_clone(self.waiting.take().unwrap_or_default());
        Evaluation::new(&watched.problem(trace)?)?.pass_over(instants, &mut waiting);
        let forgotten = waiting.keep_at_most(room);
        self.waiting = (!waiting.is_empty()).then(|| Arc::new(waiting));
        Ok(forgotten)
    }

    /// Whether nothing between the episode's last violation and this position has ended it.
    fn goes_on_until(&self, position: usize, progress: &Progress, trace: &Trace) -> bool {
        self.episode.as_ref().is_some_and(|episode| {
            // Settled instants were looked at before, and their windows may be gone.
            let from = trace.instants_before(episode.last.next().max(self.settled_before));
            progress.going_on.first(false, from.min(position)..position).is_none()
        })
    }
}

impl Step {
    /// Adds the new violations to episodes, and returns the position of each that starts one.
    fn group(&mut self, progress: &Progress, trace: &Trace, wish: Wish) -> Vec<usize> {
        let mut starts = Vec::new();
        for Streak { positions, worst } in &progress.streaks {
            let (first, last) = (positions.start, positions.end - 1);
            let is_later = |own: &Ongoing| own.last < trace.log_time(first);
            let goes_on = self.tracker.episode.as_deref().is_some_and(is_later)
                && self.tracker.goes_on_until(first, progress, trace);
            let mut course = Course {
                start: Moment::of(trace.times()[first], trace),
                end: Moment::of(trace.times()[last], trace),
                violation_count: progress.found.count(true, positions.clone()),
                worst: Worst::of(worst.as_ref(), trace),
            };
            self.violation_count += course.violation_count;
            self.worst = worse(self.worst.take(), course.worst.clone());
            if let Some(earlier) = self.tracker.episode.take_if(|_| goes_on) {
                course.start = earlier.course.start;
                course.violation_count += earlier.course.violation_count;
                course.worst = worse(earlier.course.worst, course.worst);
            } else {
                self.end_episode(wish);
                self.episode_count += 1;
                starts.push(first);
            }
            self.tracker.episode = Some(Box::new(Ongoing { course, last: trace.log_time(last) }));
        }
        if wish.settles && !self.tracker.goes_on_until(progress.settled, progress, trace) {
            self.end_episode(wish);
        }
        starts
    }

    fn end_episode(&mut self, wish: Wish) {
        let end = self.tracker.end_episode();
        self.news.extend(end.filter(|_| wish.by_episode && wish.most_explained > 0));
    }

    /// `settled` is how many instants were settled before, if this look may settle more.
    fn remember(&mut self, progress: &Progress, trace: &Trace, settled: Option<usize>) {
        let (tracker, instants) = (&mut self.tracker, trace.times().len());
        let mut unsettled = 0..instants;
        if let Some(before) = settled {
            unsettled.start = progress.settled;
            if progress.settled > before {
                tracker.settled_before = trace.log_time(progress.settled - 1).next();
            }
            tracker.is_past_opening = progress.is_past_opening;
            tracker.is_pending = !unsettled.is_empty();
            tracker.is_undecided = progress.is_undecided;
            tracker.undecided_count = progress.undecided.count(true, unsettled.clone());
            self.undecided_count = progress.undecided.count(true, before..progress.settled);
        }
        let found = progress.found.positions(true, unsettled);
        tracker.violated.extend(found.map(|position| trace.log_time(position)));
        tracker.violated.retain(|&time| time >= tracker.settled_before);
        tracker.violated.sort();
    }
}
