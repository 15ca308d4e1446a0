//! The times along the axis. A date is parted into its day and its time of day.

use soloist_core::time::Time;

use super::sheet::{Column, Sheet};
use crate::checked::{CheckedProperty, Selection};
use crate::scene::{Font, Ink};

/// Between two labels on an axis in true time.
const LABEL_GAP: f64 = 30.0;

/// A time's day, if it has one, and the rest.
fn parts(checked: &CheckedProperty, time: Time) -> (String, String) {
    let shown = checked.show(time);
    match shown.trim_end_matches('Z').split_once('T') {
        Some((day, clock)) => (day.to_owned(), clock.to_owned()),
        None => (String::new(), shown),
    }
}

/// As many times as fit, the selected one first.
pub fn draw_times(sheet: &mut Sheet, checked: &CheckedProperty, selection: &Selection, y: f64) {
    let width_of = |time| Font::Small.width(&parts(checked, time).1);
    let widest =
        sheet.columns.iter().rev().take(4).map(|it| width_of(it.slot.time)).fold(0.0, f64::max);
    let (others, are_days) = match sheet.true_time {
        Some(scale) => {
            let (times, are_days) =
                scale.round_times(checked.trace().clock(), widest.max(35.0) + LABEL_GAP);
            (times.into_iter().map(|time| (scale.x(time), Ink::Quiet, time)).collect(), are_days)
        }
        None => (of_columns(sheet, checked, widest), false),
    };
    let (mut x, (selected_day, selected_clock)) =
        (sheet.x_of(checked, selection.time), parts(checked, selection.time));
    let selected = if are_days { selected_day.clone() } else { selected_clock };
    let is_in_sight = (0.0..sheet.camera.width).contains(&x);
    if is_in_sight {
        x = sheet.kept_inside(x, Font::Small.width(&selected));
    }
    let (mut labels, mut days) = (vec![(x, Ink::Accent, selected)], Vec::new());
    for (x, ink, time) in others {
        let (day, clock) = parts(checked, time);
        labels.push((x, ink, if are_days { day.clone() } else { clock }));
        days.push((x, day));
    }
    // The selected instant's day is written even if no other label is near.
    if is_in_sight {
        days.insert(days.partition_point(|day| day.0 < x), (x, selected_day));
    }
    days.dedup_by(|later, earlier| later.1 == earlier.1);
    days.retain(|day| !are_days && !day.1.is_empty());
    let dated =
        |(x, day): (f64, String)| (sheet.kept_inside(x, 92.0), Ink::Quiet, format!("{day} UTC"));
    let days = days.into_iter().map(dated).collect();
    sheet.write(y - 14.0, Font::Small, days);
    sheet.write(y, Font::Small, labels);
}

/// Every column if there is room, or else some of the events.
fn of_columns(sheet: &Sheet, checked: &CheckedProperty, widest: f64) -> Vec<(f64, Ink, Time)> {
    let stride =
        sheet.stride_for(if sheet.is_detailed() { widest * 1.15 } else { widest + LABEL_GAP });
    let slots_per_event = (checked.axis.len() / checked.trace().times().len()).max(1);
    let is_wanted = |column: &&Column| match column.slot.position {
        _ if stride == 1 => true,
        Some(position) if sheet.is_detailed() => position % stride.div_ceil(slots_per_event) == 0,
        _ => !sheet.is_detailed() && column.index.is_multiple_of(stride),
    };
    let ink = |column: &Column| if column.slot.position.is_some() { Ink::Text } else { Ink::Quiet };
    sheet
        .columns
        .iter()
        .filter(is_wanted)
        .map(|column| (column.x, ink(column), column.slot.time))
        .collect()
}
