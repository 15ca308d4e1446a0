//! The whole axis in small: how dense the events are, the violations, what is undecided, and the
//! selected instant.

use std::ops::Range;

use soloist_core::time::Time;

use super::true_time::TrueTime;
use crate::camera::Camera;
use crate::checked::{CheckedProperty, Selection};
use crate::frame::Overview;
use crate::scene::{Ink, Paint, Scene, Shape, svg};

const HEIGHT: f64 = 26.0;
const BAR_WIDTH: f64 = 4.0;

pub fn draw(
    checked: &CheckedProperty,
    selection: &Selection,
    camera: Camera,
    squeezes_gaps: bool,
) -> Overview {
    let (axis, width) = (&checked.axis, camera.width);
    let true_time = (axis.has_folds() && !squeezes_gaps)
        .then(|| TrueTime::over(axis, 0.0..camera.slots, width));
    let slot_at = |x: f64| match true_time {
        Some(scale) => scale
            .between(x, f64::from(u32::MAX))
            .map_or(camera.slots, |(time, _)| axis.place(time, &[]).ceil()),
        None => (x / width * camera.slots).ceil(),
    };
    let x_of = |time: Time, slot: f64| {
        true_time.map_or(slot / camera.slots * width, |scale| scale.x(time).max(0.0))
    };
    let x_of_slot =
        |slot: f64| x_of(axis.slot((slot as usize).min(axis.len() - 1), &[]).time, slot);

    let slots: Vec<_> = (0..=(width / BAR_WIDTH).ceil() as usize)
        .map(|bar| slot_at(bar as f64 * BAR_WIDTH))
        .collect();
    let bar = |(index, edges): (usize, &[f64])| {
        ((index as f64 + 0.5) * BAR_WIDTH, axis.positions_in(edges[0] as usize..edges[1] as usize))
    };
    let bars: Vec<_> =
        slots.windows(2).enumerate().map(bar).filter(|bar| !bar.1.is_empty()).collect();
    let selected = x_of(selection.time, axis.place(selection.time, &[selection.time]) + 0.5);
    let left = x_of_slot(camera.left);
    let right = x_of_slot((camera.left + camera.slots_in_sight()).min(camera.slots));
    Overview {
        svg: svg::for_page(&scene(checked, &bars, selected, width)),
        lens: (left, right - left),
        slots,
    }
}

fn scene(
    checked: &CheckedProperty,
    bars: &[(f64, Range<usize>)],
    selected: f64,
    width: f64,
) -> Scene {
    let mut scene = Scene { width, height: HEIGHT, ..Scene::default() };
    let fullest = bars.iter().map(|bar| bar.1.len()).max().unwrap_or(1);
    for (x, positions) in bars {
        let height = 2.0 + 9.0 * positions.len() as f64 / fullest as f64;
        scene.block(Ink::Edge, (x - 1.5, HEIGHT - 3.0 - height), (x + 1.5, HEIGHT - 3.0));
    }
    scene.line(Paint::Stroke(Ink::Accent, 1.2), (selected, 2.0), (selected, HEIGHT - 2.0));
    for (x, _) in bars.iter().filter(|bar| checked.last_undecided(bar.1.clone()).is_some()) {
        scene.add(Paint::Stroke(Ink::Warn, 1.2), Shape::Circle((*x, 6.5), 3.0));
    }
    for &(x, _) in bars.iter().filter(|bar| !checked.violations_in(bar.1.clone()).is_empty()) {
        scene.add(
            Paint::Fill(Ink::No),
            Shape::Polygon(vec![(x - 4.0, 3.0), (x + 4.0, 3.0), (x, 11.0)]),
        );
    }
    scene
}
