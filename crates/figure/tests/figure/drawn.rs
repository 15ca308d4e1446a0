//! Draws a figure, and finds what is written in its rows.

use soloist_core::{At, Evaluation, Problem, PropertyFile, Trace};
use soloist_figure::{
    CheckedProperty, Cursor, Frame, Row, Selection, View, frame, to_svg, to_tikz,
};

pub struct Drawn {
    pub frame: Frame,
    pub svg: String,
    pub tikz: String,
}

/// A centred text, with its x and y.
pub type Text = (f64, f64, String);

pub fn check(formula: &str, trace: &str, values: &[String]) -> CheckedProperty {
    let (mut file, trace) = (PropertyFile::parse(formula).unwrap(), Trace::parse(trace).unwrap());
    let formula = file.properties.remove(0).formula;
    let problem = Problem::under(formula, trace, file.settings.semantics(), &At::Start).unwrap();
    CheckedProperty::new(Evaluation::new(&problem).unwrap(), values).unwrap()
}

/// A view wide enough for every tick of a small trace.
pub fn view_at(time: Option<&str>) -> View {
    let cursor = Cursor { time: time.map(str::to_owned), focus: None };
    View { cursor, width: 1600, ..View::default() }
}

impl Drawn {
    pub fn new(checked: &mut CheckedProperty, view: &View) -> Self {
        let selection = Selection::new(checked, &view.cursor).unwrap();
        Self {
            frame: frame(checked, &selection, view).unwrap(),
            svg: to_svg(checked, &selection, view).unwrap(),
            tikz: to_tikz(checked, &selection, view).unwrap(),
        }
    }

    pub fn labels(&self) -> Vec<String> {
        self.frame.rows.iter().map(|row| row.label.to_string()).collect()
    }

    pub fn row(&self, label: &str) -> &Row {
        let row = self.frame.rows.iter().find(|row| row.label.to_string() == label);
        row.unwrap_or_else(|| panic!("no row `{label}` among {:?}", self.labels()))
    }

    pub fn svg_texts(&self) -> Vec<Text> {
        let text = |element: &str| {
            let (x, y) = (between(element, "x=\"", "\""), between(element, "y=\"", "\""));
            (x.parse().unwrap(), y.parse().unwrap(), between(element, ">", "</text>").to_owned())
        };
        let elements = self.svg.split("<text ").skip(1);
        elements.filter(|element| !element.contains("text-anchor")).map(text).collect()
    }

    pub fn tikz_texts(&self) -> Vec<Text> {
        let text = |node: &str| {
            let (x, y) = point(between(node, "] at (", ")"));
            (x, y, between(node, ") {", "};").to_owned())
        };
        let nodes = self.tikz.lines().filter(|line| line.starts_with(r"\node"));
        nodes.filter(|node| !node.contains("mid west")).map(text).collect()
    }

    /// The texts in a row, from left to right, without a plot's scale and peak.
    pub fn cells(&self, label: &str, mut texts: Vec<Text>) -> String {
        let row = self.row(label);
        let is_peak = |text: &str| text.contains("peak") || text.contains("lowest");
        texts.retain(|(x, y, text)| *x > 0.0 && is_in(row, *y) && !is_peak(text));
        texts.sort_by(|a, b| a.0.total_cmp(&b.0));
        texts.into_iter().map(|(_, _, text)| text).collect::<Vec<_>>().join(" ")
    }

    /// The times at which a row has a marker.
    pub fn markers(&self, label: &str) -> Vec<&str> {
        self.strokes(label, |line| line.ends_with("-- cycle;"))
    }

    /// The times at which a row of verdicts has a tick.
    pub fn ticks(&self, label: &str) -> Vec<&str> {
        self.strokes(label, |line| line.contains("color=yes") && line.contains(" -- "))
    }

    /// The times at which a row of verdicts has a ring.
    pub fn rings(&self, label: &str) -> Vec<&str> {
        self.strokes(label, |line| line.contains(" circle "))
    }

    /// How far down the dots of a plot are, from left to right.
    pub fn dots(&self, label: &str) -> Vec<f64> {
        let fills = self.tikz.lines().filter(|line| line.starts_with(r"\fill"));
        let dots = fills.filter(|line| line.contains(" circle ")).map(|line| centre(line).1);
        dots.filter(|&y| is_in(self.row(label), y)).collect()
    }

    fn strokes(&self, label: &str, is_wanted: fn(&str) -> bool) -> Vec<&str> {
        let lines = self.tikz.lines().filter(|line| line.starts_with(r"\draw") && is_wanted(line));
        let centres: Vec<_> = lines.map(centre).filter(|it| is_in(self.row(label), it.1)).collect();
        let has_stroke = |x: f64| centres.iter().any(|centre| (centre.0 - x).abs() < 2.0);
        self.frame.columns.iter().filter(|it| has_stroke(it.x)).map(|it| &*it.time).collect()
    }
}

fn is_in(row: &Row, y: f64) -> bool {
    (row.top..row.top + row.height).contains(&y)
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> &'a str {
    text.split_once(before).unwrap().1.split_once(after).unwrap().0
}

fn point(text: &str) -> (f64, f64) {
    let (x, y) = text.split_once(',').unwrap();
    (x.parse().unwrap(), y.parse().unwrap())
}

/// The mean of the points of a TikZ path.
fn centre(path: &str) -> (f64, f64) {
    let path = path.split_once(" circle ").map_or(path, |(centre, _)| centre);
    let points = path.split('(').skip(1).map(|rest| point(rest.split_once(')').unwrap().0));
    let (xs, ys): (Vec<_>, Vec<_>) = points.unzip();
    let mean = |values: Vec<f64>| values.iter().sum::<f64>() / values.len() as f64;
    (mean(xs), mean(ys))
}
