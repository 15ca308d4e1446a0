//! Where the user has panned and zoomed to, which runs ahead of the frames that the worker draws.

use std::cell::RefCell;
use std::rc::Rc;

use soloist_figure::{Camera, Cursor, View};
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

#[derive(Default)]
struct Inner {
    view: View,
    drawn: Option<Camera>,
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
pub fn use_steering(node: &NodeRef) -> Steering {
    let steering = Steering { inner: use_mut_ref(Inner::default), redraw: use_force_update() };
    let resized = steering.clone();
    use_effect_with(node.clone(), move |node| {
        let element = node.cast::<Element>().expect("effects run after the picture is rendered");
        let measured = element.clone();
        let measure = move || {
            // A hidden tab has no width, and keeps the one it had.
            if let width @ 1.. = measured.client_width() {
                resized.inner.borrow_mut().view.width = width as u32;
                resized.redraw.force_update();
            }
        };
        let measure = Closure::<dyn Fn()>::new(measure);
        let observer = ResizeObserver::new(measure.as_ref().unchecked_ref()).ok();
        observer.iter().for_each(|observer| observer.observe(&element));
        move || {
            observer.iter().for_each(ResizeObserver::disconnect);
            drop(measure);
        }
    });
    steering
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
        self.inner.borrow_mut().drawn = camera;
    }

    fn camera(&self) -> Option<Camera> {
        let Inner { view, drawn } = &*self.inner.borrow();
        let drawn = (*drawn)?;
        let camera = Camera { pitch: view.pitch.unwrap_or(drawn.pitch), ..drawn };
        Some(camera.moved_to(view.left.filter(|_| !view.reveal).unwrap_or(drawn.left)))
    }

    pub fn steer(&self, change: impl FnOnce(Camera) -> Camera) {
        if let Some(before) = self.camera() {
            let camera = change(before);
            let view = &mut self.inner.borrow_mut().view;
            (view.left, view.reveal) = (Some(camera.left), false);
            view.pitch = (camera.pitch != before.pitch).then_some(camera.pitch).or(view.pitch);
        }
        self.redraw.force_update();
    }

    /// Zooms around the selected instant at `x` if that is in sight, or else the middle.
    pub fn zoom(&self, factor: f64, x: Option<f64>) {
        self.steer(|camera| camera.zoomed(factor, x.unwrap_or(camera.width / 2.0)));
    }
}
