//! Where the user has panned and zoomed to, which runs ahead of the frames that the worker draws.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use soloist_figure::{Camera, Cursor, View};
use soloist_workbench::link::Zoom;
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

use crate::state::Action;
use crate::ui::common::page::Page;

/// Each report renders the whole page, so a pan reports only when it rests.
const RESTING_MS: u32 = 120;
/// The most of the figure that its labels take.
pub const LABEL_PERCENT: u32 = 34;

#[derive(Default)]
struct Inner {
    view: View,
    drawn: Option<Camera>,
    /// What the work was opened with, until the picture has a width.
    first_zoom: Option<Zoom>,
    is_steered: bool,
    on_rest: Callback<Zoom>,
    /// The last zoom, and the timer that reports it.
    resting: Option<(Zoom, Timeout)>,
}

#[derive(Clone)]
pub struct Steering {
    inner: Rc<RefCell<Inner>>,
    redraw: UseForceUpdateHandle,
}

impl PartialEq for Steering {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.inner, &other.inner)
    }
}

/// Steers a picture that is as wide as `node`.
#[hook]
pub fn use_steering(node: &NodeRef, page: &Page) -> Steering {
    let inner = use_mut_ref(|| Inner {
        view: View { cursor: page.cursor(), ..View::default() },
        first_zoom: page.snapshot().zoom,
        on_rest: page.on(|zoom| Action::place(move |work| work.snapshot.zoom = Some(zoom))),
        ..Inner::default()
    });
    let steering = Steering { inner, redraw: use_force_update() };
    let (resized, ended) = (steering.clone(), steering.clone());
    use_effect_with(node.clone(), move |node| {
        let element = node.cast::<Element>().expect("effects run after the picture is rendered");
        let measured = element.clone();
        let measure = move || {
            // A hidden tab has no width, and keeps the one it had.
            if let width @ 1.. = measured.client_width() {
                let whole = measured.parent_element().map_or(0, |figure| figure.client_width());
                resized.inner.borrow_mut().resize(width as u32, whole as u32 * LABEL_PERCENT / 100);
                resized.redraw.force_update();
            }
        };
        let measure = Closure::<dyn Fn()>::new(measure);
        let observer = ResizeObserver::new(measure.as_ref().unchecked_ref()).ok();
        observer.iter().for_each(|observer| observer.observe(&element));
        move || {
            observer.iter().for_each(ResizeObserver::disconnect);
            // Other work is on show by now, which must not get this one's zoom.
            ended.inner.borrow_mut().resting = None;
            drop(measure);
        }
    });
    steering
}

impl Inner {
    fn resize(&mut self, width: u32, label_room: u32) {
        (self.view.width, self.view.label_room) = (width, label_room);
        if let Some(Zoom { first, slots }) = self.first_zoom.take() {
            let pitch = slots.map(|slots| Camera::pitch_for(width.into(), slots));
            (self.view.left, self.view.pitch, self.is_steered) = (Some(first), pitch, true);
        }
    }

    fn report(&mut self, camera: Camera) {
        let slots = self.view.pitch.map(|_| camera.slots_in_sight());
        let (zoom, on_rest) = (Zoom { first: camera.left, slots }, self.on_rest.clone());
        if self.is_steered && self.resting.as_ref().is_none_or(|resting| resting.0 != zoom) {
            self.resting = Some((zoom, Timeout::new(RESTING_MS, move || on_rest.emit(zoom))));
        }
    }
}

impl Steering {
    /// What to draw. A newly selected instant comes into sight.
    pub fn view(&self, cursor: Cursor) -> View {
        let left = self.camera().map(|camera| camera.left);
        let view = &mut self.inner.borrow_mut().view;
        if view.cursor.time != cursor.time {
            (view.left, view.reveal) = (cursor.time.as_ref().and(left), true);
        }
        view.cursor = cursor;
        view.clone()
    }

    pub fn set_drawn(&self, camera: Option<Camera>) {
        let mut inner = self.inner.borrow_mut();
        inner.drawn = camera;
        camera.into_iter().for_each(|camera| inner.report(camera));
    }

    fn camera(&self) -> Option<Camera> {
        let Inner { view, drawn, .. } = &*self.inner.borrow();
        let drawn = (*drawn)?;
        let camera = Camera { pitch: view.pitch.unwrap_or(drawn.pitch), ..drawn };
        Some(camera.moved_to(view.left.filter(|_| !view.reveal).unwrap_or(drawn.left)))
    }

    pub fn steer(&self, change: impl FnOnce(Camera) -> Camera) {
        if let Some(before) = self.camera() {
            let camera = change(before);
            let Inner { view, is_steered, .. } = &mut *self.inner.borrow_mut();
            (view.left, view.reveal, *is_steered) = (Some(camera.left), false, true);
            view.pitch = (camera.pitch != before.pitch).then_some(camera.pitch).or(view.pitch);
        }
        self.redraw.force_update();
    }

    /// Zooms around the selected instant at `x` if that is in sight, or else the middle.
    pub fn zoom(&self, factor: f64, x: Option<f64>) {
        self.steer(|camera| camera.zoomed(factor, x.unwrap_or(camera.width / 2.0)));
    }
}
