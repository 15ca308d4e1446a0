//! The whole axis in small: how dense the events are, the violations, what is undecided, and the
//! selected instant.

use crate::camera::Camera;
use crate::checked::{CheckedProperty, Selection};
use crate::scene::{Ink, Paint, Scene, Shape};

const HEIGHT: f64 = 26.0;
const BAR_WIDTH: f64 = 4.0;

pub fn draw(checked: &CheckedProperty, selection: &Selection, camera: Camera) -> Scene {
    let mut scene = Scene { width: camera.width, height: HEIGHT, ..Scene::default() };
    let x = |slot: f64| slot / camera.slots * camera.width;
    let size = (BAR_WIDTH * camera.slots / camera.width).ceil() as usize;
    let bar = |start: usize| {
        (x(start as f64 + size as f64 / 2.0), checked.axis.positions_in(start..start + size))
    };
    let bars: Vec<_> =
        (0..checked.axis.len()).step_by(size).map(bar).filter(|bar| !bar.1.is_empty()).collect();
    for (x, positions) in &bars {
        let height = 2.0 + 9.0 * positions.len() as f64 / size as f64;
        scene.block(Ink::Edge, (x - 1.5, HEIGHT - 3.0 - height), (x + 1.5, HEIGHT - 3.0));
    }
    let selected = x(checked.axis.place(selection.time, &[selection.time]) + 0.5);
    scene.line(Paint::Stroke(Ink::Accent, 1.2), (selected, 2.0), (selected, HEIGHT - 2.0));
    for (x, _) in bars.iter().filter(|bar| checked.last_undecided(bar.1.clone()).is_some()) {
        scene.add(Paint::Stroke(Ink::Warn, 1.2), Shape::Circle((*x, 6.5), 3.0));
    }
    for (x, _) in bars.into_iter().filter(|bar| !checked.violations_in(bar.1.clone()).is_empty()) {
        scene.add(
            Paint::Fill(Ink::No),
            Shape::Polygon(vec![(x - 4.0, 3.0), (x + 4.0, 3.0), (x, 11.0)]),
        );
    }
    scene
}
