//! Line charts, two to a figure.

use std::path::Path;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::Result;

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 0, 0),
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(140, 140, 140),
];
const FONT: (&str, u32) = ("sans-serif", 15);

pub struct Chart {
    pub title: &'static str,
    pub x: &'static str,
    pub y: &'static str,
    pub lines: Vec<(String, Vec<(f64, f64)>)>,
}

pub fn figure(path: &Path, charts: [Chart; 2]) -> Result {
    let figure = SVGBackend::new(path, (920, 360)).into_drawing_area();
    figure.fill(&WHITE)?;
    for (area, chart) in figure.split_evenly((1, 2)).iter().zip(charts) {
        chart.draw(area)?;
    }
    Ok(figure.present()?)
}

impl Chart {
    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> Result {
        let points = self.lines.iter().flat_map(|(_, points)| points);
        let (right, top) =
            points.fold((0.0, 0.0), |(x, y), point| (point.0.max(x), point.1.max(y)));
        let mut chart = ChartBuilder::on(area)
            .caption(self.title, (FONT.0, 17))
            .margin(10)
            .margin_right(26)
            .x_label_area_size(42)
            .y_label_area_size(68)
            // The room above the lines is the legend's.
            .build_cartesian_2d(0.0..right, 0.0..top * 1.4)?;
        let plain = |value: &f64| ((value * 1e6).round() / 1e6).to_string();
        chart
            .configure_mesh()
            .x_desc(self.x)
            .y_desc(self.y)
            .x_labels(6)
            .y_labels(8)
            .x_label_formatter(&plain)
            .y_label_formatter(&plain)
            .label_style(FONT)
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .draw()?;
        for ((name, points), colour) in self.lines.iter().zip(COLOURS) {
            let line =
                LineSeries::new(points.clone(), colour.filled().stroke_width(2)).point_size(2);
            let key = move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2));
            chart.draw_series(line)?.label(name).legend(key);
        }
        let mut legend = chart.configure_series_labels();
        Ok(legend.position(SeriesLabelPosition::UpperLeft).label_font(FONT).draw()?)
    }
}
