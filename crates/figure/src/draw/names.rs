//! The names of the events, over the timed word.

use super::sheet::{Lane, Sheet};
use crate::checked::{CheckedProperty, Selection};
use crate::frame::Tag;
use crate::scene::{Font, Ink, Paint, Shape};
use crate::wording::shortened;

const LANE_HEIGHT: f64 = 16.0;
const NAME_GAP: f64 = 5.0;
const MOST_LANES: usize = 4;
const LONGEST_NAME: usize = 48;
/// The most events of one instant that are read for its names and its tooltip.
const MOST_EVENTS: usize = 200;

/// Which names are written first, and in how many lanes.
pub struct Naming {
    in_formula: Vec<String>,
    lanes: usize,
}

impl Naming {
    /// The same all along the trace, so that the rows do not jump during a pan.
    pub fn new(checked: &CheckedProperty, pitch: f64) -> Self {
        let patterns = checked.problem().formula().patterns().take(MOST_EVENTS);
        let naming =
            Self { in_formula: patterns.filter_map(|(it, _)| it.name.clone()).collect(), lanes: 0 };
        let (crowd, overlap) = naming.measure(checked, pitch);
        Self { lanes: (crowd + overlap - 1).min(MOST_LANES), ..naming }
    }

    fn is_in_formula(&self, name: &str) -> bool {
        self.in_formula.iter().any(|own| own == name)
    }

    pub fn height(&self) -> f64 {
        LANE_HEIGHT * self.lanes as f64
    }

    /// The most names at one instant, and how many columns the longest covers.
    fn measure(&self, checked: &CheckedProperty, pitch: f64) -> (usize, usize) {
        let (mut crowd, mut widest) = (1, 0.0);
        for position in 0..checked.trace().times().len().min(300) {
            let names = self.texts_at(checked, position);
            crowd = crowd.max(names.len());
            widest = names.iter().map(|(_, text)| Font::Italic.width(text)).fold(widest, f64::max);
        }
        (crowd, ((widest + NAME_GAP) / pitch.max(20.0)).ceil() as usize)
    }

    /// Each name to write at a position, and its text.
    fn texts_at<'a>(
        &self,
        checked: &'a CheckedProperty,
        position: usize,
    ) -> Vec<(&'a str, String)> {
        let trace = checked.trace();
        let heads = trace.heads(trace.occurrences_at(position)).take(MOST_EVENTS);
        let first_names: Vec<_> = heads.map(|head| trace.name(trace.events()[head])).collect();
        // A record's further names, such as `GET` for a `request`, are written if the formula has them.
        let (mut names, mut others): (Vec<_>, Vec<_>) =
            names_at(checked, position).into_iter().partition(|(name, _)| self.is_in_formula(name));
        others.retain(|(name, _)| first_names.contains(name));
        names.extend(others);
        let text = |(name, count)| match count {
            1 => (name, shortened(name, LONGEST_NAME)),
            _ => (name, format!("{} ×{count}", shortened(name, LONGEST_NAME))),
        };
        names.into_iter().map(text).collect()
    }
}

/// Each name at a position, with how often it occurs there.
pub fn names_at(checked: &CheckedProperty, position: usize) -> Vec<(&str, usize)> {
    let mut names: Vec<(&str, usize)> = Vec::new();
    for name in checked.trace().names_at(position) {
        match names.iter().position(|entry| entry.0 == name) {
            Some(index) => names[index].1 += 1,
            None if names.len() < MOST_EVENTS => names.push((name, 1)),
            None => {}
        }
    }
    names
}

/// Each name goes in the lowest lane with room. The selected instant's go first, and then the formula's.
pub fn draw_names(
    sheet: &mut Sheet,
    checked: &CheckedProperty,
    selection: &Selection,
    y: f64,
    naming: &Naming,
) {
    let mut lanes = vec![Lane::default(); naming.lanes];
    // Zoomed out, a name would pass for that of all the instants in its column and around it.
    let is_crowded = sheet.columns.iter().any(|column| column.positions.len() > 1);
    let mut instants: Vec<_> = sheet
        .columns
        .iter()
        .filter(|_| !is_crowded)
        .filter_map(|it| Some((it.x, it.slot.time, it.slot.position?)))
        .collect();
    instants.retain(|&(x, ..)| (0.0..sheet.camera.width).contains(&x));
    let has_own_name = |instant: &(f64, _, usize)| {
        checked.trace().names_at(instant.2).take(MOST_EVENTS).any(|it| naming.is_in_formula(it))
    };
    let (mut instants, others): (Vec<_>, Vec<_>) = instants.into_iter().partition(has_own_name);
    instants.extend(others);
    if let Some(selected) = instants.iter().position(|&(_, time, _)| time == selection.time) {
        instants[..=selected].rotate_right(1);
    }
    let mut stems = Vec::new();
    for (x, time, position) in instants {
        let names = naming.texts_at(checked, position);
        let (count, mut lowest) = (names.len(), None);
        let room = if count > lanes.len() { lanes.len() - 1 } else { lanes.len() };
        for (index, (name, text)) in names.into_iter().enumerate().take(lanes.len()) {
            let text = if index == room { format!("+{}", count - room) } else { text };
            let width = Font::Italic.width(&text);
            let inside = sheet.kept_inside(x, width);
            let Some(lane) = lanes.iter_mut().position(|lane| lane.take(inside, width + NAME_GAP))
            else {
                break;
            };
            let centre = (inside, y - LANE_HEIGHT * (lane + 1) as f64);
            lowest = lowest.or(Some(centre.1));
            sheet.scene.text(Ink::Text, Font::Italic, centre, text);
            if index != room {
                sheet.tags.push(Tag {
                    centre,
                    width,
                    time: checked.show(time),
                    event: name.to_owned(),
                });
            }
        }
        stems.extend(lowest.filter(|&top| top < y - LANE_HEIGHT).map(|top| (x, top + 8.0)));
    }
    let stems = stems
        .into_iter()
        .map(|(x, top)| (Paint::Stroke(Ink::Edge, 0.8), Shape::Line(vec![(x, top), (x, y - 5.0)])));
    sheet.scene.shapes.splice(0..0, stems);
}
