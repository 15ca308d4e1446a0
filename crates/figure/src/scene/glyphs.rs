//! Text as outlines, so that an exported figure looks the same where its fonts are not installed.

use std::collections::BTreeMap;

use soloist_core::math::{Math, Role};
use ttf_parser::{Face, OutlineBuilder};

use super::shapes::{Font, Point, rounded};

const SERIF: usize = 0;
const ITALIC: usize = 1;
const GREEK: usize = 2;
const SYMBOLS: usize = 3;
const SANS: usize = 4;
const FILES: [&[u8]; 5] = [
    include_bytes!("../../fonts/serif.ttf"),
    include_bytes!("../../fonts/serif-italic.ttf"),
    include_bytes!("../../fonts/greek-italic.ttf"),
    include_bytes!("../../fonts/symbols.ttf"),
    include_bytes!("../../fonts/sans.ttf"),
];
/// The faces to look for a character in, in order.
const UPRIGHT_FACES: &[usize] = &[SERIF, SYMBOLS, ITALIC, GREEK];
const ITALIC_FACES: &[usize] = &[ITALIC, GREEK, SYMBOLS];
const SCRIPT_SCALE: f64 = 0.7;

/// The outlines that one figure uses.
pub struct Glyphs {
    faces: Vec<Face<'static>>,
    /// Path data, by id.
    used: BTreeMap<String, String>,
}

/// A text, set from the origin along its baseline.
#[derive(Default)]
pub struct Run {
    /// Each glyph's id, place and scale.
    glyphs: Vec<(String, Point, f64)>,
    pub width: f64,
}

impl Glyphs {
    pub fn new() -> Self {
        let parse = |file| Face::parse(file, 0).expect("the fonts are part of the crate");
        Self { faces: FILES.map(parse).into(), used: BTreeMap::new() }
    }

    /// `None` if the fonts lack a character.
    pub fn of_text(&mut self, text: &str, font: Font) -> Option<Run> {
        let is_italic = matches!(font, Font::Italic | Font::SmallItalic);
        let mut run = Run::default();
        let faces = if is_italic { ITALIC_FACES } else { UPRIGHT_FACES };
        self.write(&mut run, text, faces, (0.0, font.size()))?;
        Some(run)
    }

    pub fn of_math(&mut self, math: &Math) -> Option<Run> {
        let mut run = Run::default();
        self.set(&mut run, math, (0.0, Font::Upright.size()))?;
        Some(run)
    }

    fn set(&mut self, run: &mut Run, math: &Math, (drop, size): (f64, f64)) -> Option<()> {
        match math {
            Math::Token(Role::Event | Role::Variable, text) => {
                self.write(run, text, ITALIC_FACES, (drop, size))
            }
            Math::Token(Role::Modality, text) => {
                self.write(run, text, &[SANS], (drop, 0.88 * size))
            }
            Math::Token(..) | Math::Fraction(..) => {
                self.write(run, &math.to_string(), UPRIGHT_FACES, (drop, size))
            }
            Math::Row(items) => items.iter().try_for_each(|item| self.set(run, item, (drop, size))),
            Math::Linked(_, inner) | Math::Marked(inner) => self.set(run, inner, (drop, size)),
            Math::Scripts { base, below, above } => {
                self.set(run, base, (drop, size))?;
                let (start, mut end) = (run.width + 0.04 * size, run.width);
                for (script, shift) in [(below, 0.24), (above, -0.42)] {
                    let Some(script) = script else { continue };
                    run.width = start;
                    self.set(run, script, (drop + shift * size, SCRIPT_SCALE * size))?;
                    end = end.max(run.width);
                }
                run.width = end;
                Some(())
            }
        }
    }

    fn write(
        &mut self,
        run: &mut Run,
        text: &str,
        faces: &[usize],
        (drop, size): (f64, f64),
    ) -> Option<()> {
        for character in text.chars() {
            let in_face = |&face: &usize| Some((face, self.faces[face].glyph_index(character)?));
            let (number, glyph) = faces.iter().find_map(in_face)?;
            let (face, mut outline) = (&self.faces[number], Outline::default());
            let scale = size / f64::from(face.units_per_em());
            if face.outline_glyph(glyph, &mut outline).is_some() {
                let id = format!("glyph-{number}-{}", glyph.0);
                run.glyphs.push((id.clone(), (run.width, drop), scale));
                self.used.insert(id, outline.0);
            }
            run.width += scale * f64::from(face.glyph_hor_advance(glyph)?);
        }
        Some(())
    }

    pub fn definitions(&self) -> String {
        let path = |(id, data)| format!(r#"<path id="{id}" d="{data}"/>"#);
        format!("<defs>{}</defs>", self.used.iter().map(path).collect::<String>())
    }
}

impl Run {
    /// SVG that starts at this point of the baseline.
    pub fn print(&self, (left, baseline): Point) -> String {
        let place = |(id, (x, y), scale): &(String, Point, f64)| {
            let (x, y) = (rounded(left + x), rounded(baseline + y));
            let scale = (scale * 1e5).round() / 1e5;
            format!(
                r##"<use xlink:href="#{id}" transform="matrix({scale} 0 0 -{scale} {x} {y})"/>"##
            )
        };
        self.glyphs.iter().map(place).collect()
    }
}

#[derive(Default)]
struct Outline(String);

impl Outline {
    /// A font's unit is far finer than a pixel, so whole ones do.
    fn add(&mut self, command: char, numbers: &[f32]) {
        let numbers: Vec<_> = numbers.iter().map(|&number| (number as i32).to_string()).collect();
        self.0 += &format!("{command}{}", numbers.join(" "));
    }
}

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.add('M', &[x, y]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add('L', &[x, y]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.add('Q', &[x1, y1, x, y]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.add('C', &[x1, y1, x2, y2, x, y]);
    }

    fn close(&mut self) {
        self.add('Z', &[]);
    }
}
