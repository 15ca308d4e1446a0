//! Keeps a slider where it was left, so that a value near the last one does not refill the window.

use std::any::Any;
use std::mem;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::slider::{Accumulator, Slider};
use crate::time::Time;

/// What is inside each lane, and the accumulator of that.
type Place<A> = (Vec<Range<usize>>, A);

/// It must always be used with the same lanes.
#[derive(Debug, Default)]
pub(super) struct Bookmark(Mutex<Option<Box<dyn Any + Send>>>);

/// A slider that leaves its place in the bookmark when it is dropped.
pub(super) struct Resumed<'a, A: Send + 'static> {
    slider: Option<Slider<'a, A>>,
    bookmark: &'a Bookmark,
}

impl Bookmark {
    /// While another slider has the place, this one starts afresh.
    pub fn resume<'a, A: Send + 'static>(&'a self, mut slider: Slider<'a, A>) -> Resumed<'a, A> {
        if let Some(place) = self.lock().take().and_then(|own| own.downcast::<Place<A>>().ok()) {
            let (insides, accumulator) = *place;
            slider.insides().zip(insides).for_each(|(own, inside)| *own = inside);
            slider.accumulator = accumulator;
        }
        Resumed { slider: Some(slider), bookmark: self }
    }

    fn lock(&self) -> MutexGuard<'_, Option<Box<dyn Any + Send>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<A: Accumulator + Send> Resumed<'_, A> {
    pub fn slide_to(&mut self, time: Time) -> &mut A {
        self.slider.as_mut().expect("only a drop takes it").slide_to(time)
    }
}

impl<A: Send + 'static> Drop for Resumed<'_, A> {
    fn drop(&mut self) {
        if let Some(mut slider) = self.slider.take() {
            let place: Place<A> = (slider.insides().map(mem::take).collect(), slider.accumulator);
            *self.bookmark.lock() = Some(Box::new(place));
        }
    }
}
