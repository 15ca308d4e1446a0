//! The slots of a sketch: places for an instant, each with its time and its columns.

use std::ops::Range;
use std::rc::Rc;

use soloist_core::smt::term::{Family, Term};
use soloist_core::smt::{Built, Section, Stop};

use super::layout::{Layout, Train};
use super::{Limits, Sketch};
use crate::data;
use crate::linear::Linear;

pub(super) struct Slot {
    pub time: Linear,
    /// Two slots are at least as far apart as these are, and just that far within one run.
    pub earliest: i128,
    /// The slots whose distances from this one are fixed.
    pub run: Range<usize>,
    /// `None` in the prefix.
    pub content: Option<Rc<Content>>,
    /// Whether it is an event instant.
    pub is_instant: Term,
}

pub(super) struct Content {
    /// By column of the alphabet.
    pub columns: Vec<Linear>,
    pub events: Linear,
}

/// The names of a sketch's variables.
pub(super) struct Families {
    pub time: Family,
    /// By column.
    pub columns: Vec<Family>,
}

impl Sketch<'_> {
    pub(super) fn lay_out(&mut self, layout: &Layout) -> Built<()> {
        let times = self.space.prefix.as_ref().map_or(&[][..], |prefix| prefix.times());
        self.slots.extend(times.iter().map(|time| Slot {
            time: i128::from(time.0).into(),
            earliest: time.0.into(),
            run: 0..times.len(),
            content: None,
            is_instant: Term::TRUE,
        }));
        match *layout {
            Layout::Instants(count) => self.add_free_slots(count)?,
            Layout::Spread { count, gap } => self.add_spread_slots(count, gap)?,
            Layout::Train(ref train) => self.add_train(train)?,
            Layout::EveryTick => self.add_every_tick()?,
        }
        // A trace has an instant, and the first slot may as well be that.
        let first = self.slots.first_mut().ok_or(Stop::TooLarge)?;
        self.constraints.query.assert(Section::Trace, first.is_instant);
        first.is_instant = Term::TRUE;
        Ok(())
    }

    /// Those that are instants come first, so that a shorter trace fits in just one way.
    fn add_free_slots(&mut self, count: usize) -> Built<()> {
        let mut earlier_is_instant = Term::TRUE;
        for _ in 0..count {
            let (origin, content) = (self.free_time(1), self.content(None)?);
            self.add_run(&origin, vec![(0, content)])?;
            let is_instant = self.slots[self.slots.len() - 1].is_instant;
            self.constraints.assert_if(&[is_instant], earlier_is_instant);
            earlier_is_instant = is_instant;
        }
        Ok(())
    }

    fn add_spread_slots(&mut self, count: usize, gap: i128) -> Built<()> {
        for _ in 0..count {
            let (origin, content) = (self.free_time(gap), self.content(None)?);
            let has_one = self.constraints.equal(&content.events, &1.into());
            self.constraints.assert(has_one);
            self.add_run(&origin, vec![(0, content)])?;
        }
        Ok(())
    }

    fn add_train(&mut self, train: &Train) -> Built<()> {
        if train.has_ends {
            self.add_free_slots(1)?;
        }
        let origin = self.free_time(1);
        let mut slots: Vec<(i128, Rc<Content>)> = Vec::new();
        for period in 0..train.periods {
            for (index, offset) in train.offsets.iter().enumerate() {
                let content = match slots.get(index) {
                    Some((_, first)) if train.is_alike => Rc::clone(first),
                    _ if train.is_alike => self.content(None)?,
                    _ => self.content(Some(slots.len()))?,
                };
                slots.push((period * train.period + offset, content));
            }
        }
        self.train = self.slots.len()..self.slots.len() + slots.len();
        self.add_run(&origin, slots)?;
        self.add_free_slots(if train.has_ends { 2 } else { 0 })
    }

    /// Without a prefix the ticks count from the first instant, so no case split has to find that.
    fn add_every_tick(&mut self) -> Built<()> {
        let ticks = self.space.open_ticks();
        let per_slot = 8 * self.goal.alphabet.column_count() as u128;
        self.constraints.query.make_room(ticks as u128 * per_slot)?;
        let origin = match self.space.prefix {
            Some(_) => (self.space.first.into(), self.space.first),
            None => self.free_time(1),
        };
        let slots = (0..ticks).map(|tick| Ok((tick, self.content(Some(tick as usize))?)));
        let slots = slots.collect::<Built<_>>()?;
        self.add_run(&origin, slots)
    }

    /// A time at least `gap` after the last slot, and the earliest that it can be.
    fn free_time(&mut self, gap: i128) -> (Linear, i128) {
        let first = self.space.first;
        let Some(last) = self.slots.last() else {
            // Unless a window can be short, only distances matter.
            let latest = if self.goal.reads_the_time() { self.space.bound.0.into() } else { first };
            return (self.time_between(first, latest), first);
        };
        let (after, earliest) = (&last.time + gap, (last.earliest + gap).max(first));
        let time = self.time_between(earliest, earliest + self.space.open_ticks());
        let in_order = self.constraints.at_least(&time, &after);
        self.constraints.query.assert(Section::Trace, in_order);
        (time, earliest)
    }

    fn time_between(&mut self, earliest: i128, latest: i128) -> Linear {
        if earliest >= latest {
            return earliest.into();
        }
        let ends = [Some(earliest), Some(latest)];
        self.constraints.numbered(self.families.time, self.slots.len(), ends)
    }

    fn add_run(
        &mut self,
        (origin, earliest): &(Linear, i128),
        slots: Vec<(i128, Rc<Content>)>,
    ) -> Built<()> {
        let run = self.slots.len()..self.slots.len() + slots.len();
        let bound = i128::from(self.space.bound.0).into();
        for (offset, content) in slots {
            self.constraints.step()?;
            let time = origin + offset;
            let is_instant = self.occurs(&content.columns[..self.goal.alphabet.letter_count()]);
            let is_in_time = self.constraints.at_least(&bound, &time);
            self.constraints.assert_if(&[is_instant], is_in_time);
            let (earliest, run, content) = (earliest + offset, run.clone(), Some(content));
            self.slots.push(Slot { time, earliest, run, content, is_instant });
        }
        Ok(())
    }

    /// Whether any of these counts is above 0.
    pub(super) fn occurs(&mut self, counts: &[Linear]) -> Term {
        let each: Vec<_> =
            counts.iter().map(|own| self.constraints.is_positive(own, false)).collect();
        self.constraints.or(each)
    }

    /// `place` is the slot's among many in a row. There each count is the step of a counter, as in
    /// the paper, so that a window is the difference of two variables however long it is.
    fn content(&mut self, place: Option<usize>) -> Built<Rc<Content>> {
        self.constraints.step()?;
        let alphabet = &self.goal.alphabet;
        let most = if self.space.has_repeats { self.limits.repeats } else { Some(1) };
        let (mut columns, number) = (Vec::new(), self.contents);
        self.contents += 1;
        for letter in 0..alphabet.letter_count() {
            let family = self.families.columns[letter];
            let most = if self.is_counted[letter] { most } else { Some(1) };
            columns.push(match place {
                Some(place) if self.is_counted[letter] && self.limits.repeats.is_none() => {
                    self.counter_step(letter, (number, place), most)
                }
                _ if most == Some(1) => self.constraints.bit(family, number),
                _ => self.constraints.numbered(family, number, [Some(0), most]),
            });
        }
        let events = Linear::sum(columns.iter().cloned());
        for (index, total) in alphabet.totals.iter().enumerate() {
            let family = self.families.columns[alphabet.letter_count() + index];
            columns.push(self.total((family, number), total.range, &columns[total.letter])?);
        }
        Ok(Rc::new(Content { columns, events }))
    }

    fn counter_step(
        &mut self,
        letter: usize,
        (number, place): (usize, usize),
        most: Option<i128>,
    ) -> Linear {
        let counter =
            self.constraints.numbered(self.families.columns[letter], number, [None, None]);
        let before = std::mem::replace(&mut self.counters[letter], counter.clone());
        let step = if place == 0 { counter } else { &counter - &before };
        let never_falls = self.constraints.is_positive(&step, true);
        let is_few = most.map(|most| self.constraints.at_least(&most.into(), &step));
        for rule in [never_falls].into_iter().chain(is_few) {
            self.constraints.query.assert(Section::Axioms, rule);
        }
        step
    }

    /// The sum of `count` values in a range.
    fn total(
        &mut self,
        (family, number): (Family, usize),
        range: data::Range,
        count: &Linear,
    ) -> Built<Linear> {
        let Limits { largest_value, has_plain_values, .. } = self.limits;
        let fields = &self.goal.fields;
        let step = if has_plain_values { fields.plain_step() } else { 1 };
        let [mut least, mut most] = range.whole_ends(fields.scale / step).ok_or(Stop::TooLarge)?;
        if has_plain_values {
            least = least.max(Some(0));
        }
        if let Some(largest) = largest_value.map(|value| value.saturating_mul(fields.scale / step))
        {
            (least, most) = (least.max(Some(-largest)), Some(most.unwrap_or(largest).min(largest)));
        }
        let most_times = self.constraints.ends_of(count)[1];
        let widest = |end: Option<i128>| end?.checked_mul(most_times?);
        let ends = [widest(least).map(|end| end.min(0)), widest(most).map(|end| end.max(0))];
        let total = self.constraints.numbered(family, number, ends);

        let occurs = self.constraints.is_positive(count, false);
        let is_zero = self.constraints.equal(&total, &0.into());
        let mut rules = vec![self.constraints.or([occurs, is_zero])];
        rules.extend(least.map(|least| self.constraints.at_least(&total, &(count * least))));
        rules.extend(most.map(|most| self.constraints.at_least(&(count * most), &total)));
        rules.into_iter().for_each(|rule| self.constraints.query.assert(Section::Trace, rule));
        Ok(&total * step)
    }
}
