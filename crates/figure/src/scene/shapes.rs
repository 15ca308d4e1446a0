//! A picture as plain shapes, which print as SVG and as TikZ. Units are pixels, from the top left.

use soloist_core::math::Math;

use crate::truth::Truth;

pub type Point = (f64, f64);

const MARK_SIZE: f64 = 3.8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Text,
    Quiet,
    Edge,
    Rule,
    Accent,
    AccentWash,
    Yes,
    YesWash,
    No,
    NoWash,
    Warn,
    WarnWash,
    Paper,
    Selected,
    Faint,
}

impl Ink {
    /// Each ink, the name of its variable in the style sheet, and its colour in an export.
    pub const ALL: [(Self, &str, &str); 15] = [
        (Self::Text, "ink", "1F2328"),
        (Self::Quiet, "quiet", "5F6670"),
        (Self::Edge, "edge", "C3C0B7"),
        (Self::Rule, "rule", "E2DFD7"),
        (Self::Accent, "accent", "2B4C8C"),
        (Self::AccentWash, "accent-wash", "E9EFF9"),
        (Self::Yes, "yes", "1C6E47"),
        (Self::YesWash, "yes-wash", "E6F3EC"),
        (Self::No, "no", "B3261E"),
        (Self::NoWash, "no-wash", "FBEAE8"),
        (Self::Warn, "warn", "835400"),
        (Self::WarnWash, "warn-wash", "FBF1D8"),
        (Self::Paper, "paper", "FFFFFF"),
        (Self::Selected, "selected", "D3DFF4"),
        (Self::Faint, "faint", "8D939C"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn hex(self) -> &'static str {
        Self::ALL[self as usize].2
    }

    /// A verdict's ink, and the wash behind it.
    pub fn of(truth: Truth) -> (Self, Self) {
        match truth {
            Truth::False => (Self::No, Self::NoWash),
            Truth::Undecided => (Self::Warn, Self::WarnWash),
            Truth::True => (Self::Yes, Self::YesWash),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paint {
    Fill(Ink),
    Stroke(Ink, f64),
    Dashed(Ink, f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Font {
    Upright,
    Italic,
    Small,
    SmallItalic,
}

impl Font {
    pub fn size(self) -> f64 {
        match self {
            Self::Upright => 15.0,
            Self::Italic => 15.5,
            Self::Small | Self::SmallItalic => 12.5,
        }
    }

    /// An estimate, since there is no font here to measure. Digits are half an em wide.
    pub fn width(self, text: &str) -> f64 {
        let ems = |character: char| match character {
            'i' | 'j' | 'l' | 't' | 'f' | 'r' | ' ' | '.' | ',' | ':' | '-' => 0.33,
            'm' | 'w' | 'A'..='Z' => 0.7,
            '\u{2E80}'.. => 1.0,
            _ => 0.5,
        };
        text.chars().map(ems).sum::<f64>() * self.size()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Line(Vec<Point>),
    Polygon(Vec<Point>),
    /// Between two corners.
    Rectangle(Point, Point),
    Circle(Point, f64),
    /// A cubic Bézier curve.
    Curve([Point; 4]),
    /// Centred on the point.
    Text(Point, Font, String),
    /// Starts at the point.
    Label(Point, Math),
}

#[derive(Clone, Debug, Default)]
pub struct Scene {
    pub width: f64,
    pub height: f64,
    /// Room for labels, to the left of x = 0.
    pub margin: f64,
    /// From back to front.
    pub shapes: Vec<(Paint, Shape)>,
}

impl Scene {
    pub fn add(&mut self, paint: Paint, shape: Shape) {
        self.shapes.push((paint, shape));
    }

    pub fn line(&mut self, paint: Paint, from: Point, to: Point) {
        self.add(paint, Shape::Line(vec![from, to]));
    }

    pub fn block(&mut self, ink: Ink, from: Point, to: Point) {
        self.add(Paint::Fill(ink), Shape::Rectangle(from, to));
    }

    pub fn text(&mut self, ink: Ink, font: Font, at: Point, text: impl Into<String>) {
        self.add(Paint::Fill(ink), Shape::Text(at, font, text.into()));
    }

    /// A tick, a cross or a question mark, so that no verdict rests on colour alone.
    pub fn mark(&mut self, ink: Ink, truth: Truth, (x, y): Point) {
        let paint = Paint::Stroke(ink, if ink == Ink::Faint { 1.1 } else { 1.7 });
        let at = |dx: f64, dy: f64| (x + dx * MARK_SIZE, y + dy * MARK_SIZE);
        match truth {
            Truth::True => {
                self.add(paint, Shape::Line(vec![at(-1.1, 0.1), at(-0.3, 0.9), at(1.1, -0.9)]));
            }
            Truth::False => {
                self.line(paint, at(-0.9, -0.9), at(0.9, 0.9));
                self.line(paint, at(-0.9, 0.9), at(0.9, -0.9));
            }
            Truth::Undecided => self.text(ink, Font::Upright, (x, y), "?"),
        }
    }
}

/// A coordinate as it is printed.
pub fn rounded(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}
