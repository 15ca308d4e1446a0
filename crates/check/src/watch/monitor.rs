//! Looks at the stretch in hand, and tells what has become certain.

use soloist_core::diagnostic::Result;
use soloist_core::log_time::LogTime;
use soloist_core::{Diagnostic, parallel};

use super::alerts::{Alert, Tally, worse};
use super::doubts::Doubts;
use super::tracker::{News, Step, Tracker, Watched, Wish};
use super::views::{Run, Runs, View};
use crate::report::Verdict;

pub(super) struct Monitor {
    pub properties: Vec<Followed>,
    pub runs: Runs,
    pub has_cases: bool,
    pub by_episode: bool,
    /// Of each property.
    pub most_told: usize,
    pub doubts: Doubts,
    pub alerts: Vec<Alert>,
}

pub(super) struct Followed {
    pub watched: Watched,
    /// The undecided instants and the verdict are those of the runs that were closed.
    pub tally: Tally,
    /// How many violations there were to tell, up to one more than are told.
    pub told: usize,
}

/// A step of a property on a run.
pub(super) type Taken<'v> = (&'v View, usize, Step);

/// With the time by which it is sorted, its property and its case.
type Item<'n> = (LogTime, usize, &'n str, News);

impl Monitor {
    /// Changes nothing. Unless it `settles`, it takes only the properties whose violations stay.
    pub fn try_steps<'v>(&self, views: &[&'v View], settles: bool) -> Result<Vec<Taken<'v>>> {
        let properties = 0..self.properties.len();
        let properties = properties
            .filter(|&own| settles || self.properties[own].watched.outlook.violations_stay);
        let tasks = properties.flat_map(|property| views.iter().map(move |&view| (view, property)));
        let unseen = Tracker::default();
        let steps = parallel::try_map(&Vec::from_iter(tasks), |&(view, property)| {
            let Followed { watched, tally, told } = &self.properties[property];
            let wish = Wish {
                settles,
                by_episode: self.by_episode,
                most_explained: self.most_told.saturating_add(1) - told,
                has_trigger: !tally.vacuous,
            };
            let tracker = self.runs.get(&view.name).map_or(&unseen, |run| &run.trackers[property]);
            let step = tracker.step(watched, (&view.trace, view.next), wish)?;
            Ok::<_, Diagnostic>(step.map(|step| (view, property, step)))
        })?;
        Ok(steps.into_iter().flatten().collect())
    }

    pub fn take_steps(&mut self, views: &[&View], settles: bool) -> Result<()> {
        let mut items = Vec::new();
        for (view, property, step) in self.try_steps(views, settles)? {
            let tally = &mut self.properties[property].tally;
            tally.violation_count += step.violation_count;
            tally.episode_count += step.episode_count;
            tally.undecided_count += step.undecided_count;
            tally.worst = worse(tally.worst.take(), step.worst);
            tally.vacuous &= !step.has_trigger && step.violation_count == 0;
            let trackers = || vec![Tracker::default(); self.properties.len()];
            let run = self.runs.entry(view.name.clone());
            run.or_insert_with(|| Run { trackers: trackers(), places_forgotten: 0 }).trackers
                [property] = step.tracker;
            items.extend(
                step.news.into_iter().map(|(time, news)| (time, property, &*view.name, news)),
            );
            let warnings = step.warnings.into_iter().filter_map(|own| self.doubts.once(own));
            self.alerts.extend(warnings.map(Alert::Warning));
        }
        self.tell(items);
        Ok(())
    }

    /// Ends their episodes, and adds what they leave undecided to the tallies.
    pub fn close(&mut self, runs: impl IntoIterator<Item = (String, Run)>) {
        for (name, run) in runs {
            for (property, mut tracker) in run.trackers.into_iter().enumerate() {
                let tally = &mut self.properties[property].tally;
                tally.undecided_count += tracker.undecided_count;
                if tracker.is_undecided {
                    tally.verdict = Verdict::Undecided;
                }
                if let Some((time, news)) = tracker.end_episode().filter(|_| self.by_episode) {
                    self.tell(vec![(time, property, &name, news)]);
                }
            }
        }
    }

    fn tell(&mut self, mut items: Vec<Item>) {
        items.sort_by_key(|item| item.0);
        for (_, property, case, news) in items {
            let followed = &mut self.properties[property];
            if followed.told <= self.most_told && matches!(news, News::Violation(_)) {
                followed.told += 1;
            }
            if followed.told > self.most_told {
                continue;
            }
            let (property, case) =
                (followed.tally.title.clone(), self.has_cases.then(|| case.to_owned()));
            self.alerts.push(match news {
                News::Violation(violation) => {
                    Alert::Violation { property, case, violation: *violation }
                }
                News::EpisodeEnd(episode) => Alert::EpisodeEnd { property, case, episode },
            });
        }
    }
}
