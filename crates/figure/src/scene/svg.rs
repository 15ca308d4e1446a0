//! Prints a scene as SVG. All text passes through [`escape`], so names are never markup.

use soloist_core::math::{Math, Role};

use super::glyphs::Glyphs;
use super::shapes::{Font, Ink, Paint, Point, Scene, Shape, rounded};

/// Groups for the page's own `svg` element, in the colours of its theme. The page replaces only
/// those that change, since laying out text is most of the cost of a new picture.
pub fn for_page(scene: &Scene) -> Vec<String> {
    groups(scene, |ink| format!("var(--{})", ink.name()), &mut |shape| text_element(shape, ""))
}

/// A file that stands on its own.
pub fn for_export(scene: &Scene) -> String {
    let [left, width, height] =
        [-scene.margin, scene.width + scene.margin, scene.height].map(rounded);
    let mut glyphs = Glyphs::new();
    let print_text = &mut |shape: &Shape| outlined(shape, &mut glyphs);
    let groups = groups(scene, |ink| format!("#{}", ink.hex()), print_text).join("\n");
    let definitions = glyphs.definitions();
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
  width="{width}" height="{height}" viewBox="{left} 0 {width} {height}"
  font-family="'STIX Two Text','STIX Two Math','Times New Roman',serif"
  text-anchor="middle" stroke-linecap="round" stroke-linejoin="round">
{definitions}
<path d="M{left} 0h{width}v{height}h-{width}z" fill="white"/>
{groups}
</svg>
"#
    )
}

/// Outlines, under unseen text that can be searched and read out. If the fonts lack a character,
/// the text is seen instead, in the room that was made for it.
fn outlined(shape: &Shape, glyphs: &mut Glyphs) -> String {
    let (run, (x, y), font, text, anchor) = match shape {
        Shape::Text(at, font, text) => (glyphs.of_text(text, *font), *at, *font, text.clone(), 0.5),
        Shape::Label(at, math) => (glyphs.of_math(math), *at, Font::Upright, math.to_string(), 0.0),
        _ => return String::new(),
    };
    match run {
        Some(run) => {
            run.print((x - anchor * run.width, baseline(y, font)))
                + &text_element(shape, r#" opacity="0""#)
        }
        None => {
            let length = rounded(font.width(&text));
            text_element(
                shape,
                &format!(r#" textLength="{length}" lengthAdjust="spacingAndGlyphs""#),
            )
        }
    }
}

/// Where a text looks centred on this height.
fn baseline(y: f64, font: Font) -> f64 {
    y + 0.32 * font.size()
}

/// One for each run of shapes with the same paint.
fn groups(
    scene: &Scene,
    colour: fn(Ink) -> String,
    print_text: &mut dyn FnMut(&Shape) -> String,
) -> Vec<String> {
    let mut groups = Vec::new();
    for run in scene.shapes.chunk_by(|a, b| a.0 == b.0) {
        let stroke =
            |ink, width| format!(r#"fill="none" stroke="{}" stroke-width="{width}""#, colour(ink));
        let paint = match run[0].0 {
            Paint::Fill(ink) => format!(r#"fill="{}""#, colour(ink)),
            Paint::Stroke(ink, width) => stroke(ink, width),
            Paint::Dashed(ink, width) => stroke(ink, width) + r#" stroke-dasharray="2 3.5""#,
        };
        // One path for the whole run keeps the page's document small.
        let (mut path, mut others) = (String::new(), String::new());
        for (_, shape) in run {
            print_shape(shape, &mut path, &mut others);
            others += &print_text(shape);
        }
        if !path.is_empty() {
            others += &format!(r#"<path d="{path}"/>"#);
        }
        groups.push(format!("<g {paint}>{others}</g>"));
    }
    groups
}

fn print_shape(shape: &Shape, path: &mut String, others: &mut String) {
    let list = |points: &[Point]| {
        points.iter().map(|&(x, y)| format!("{} {} ", rounded(x), rounded(y))).collect::<String>()
    };
    match shape {
        Shape::Line(points) => *path += &format!("M{}", list(points)),
        Shape::Polygon(points) => *path += &format!("M{}Z", list(points)),
        &Shape::Rectangle(a, b) => *path += &format!("M{}Z", list(&[a, (b.0, a.1), b, (a.0, b.1)])),
        Shape::Curve(points) => *path += &format!("M{}C{}", list(&points[..1]), list(&points[1..])),
        &Shape::Circle((x, y), radius) => {
            let [x, y, radius] = [x, y, radius].map(rounded);
            *others += &format!(r#"<circle cx="{x}" cy="{y}" r="{radius}"/>"#);
        }
        Shape::Text(..) | Shape::Label(..) => {}
    }
}

/// Empty for a shape that is no text.
fn text_element(shape: &Shape, attributes: &str) -> String {
    let (&(x, y), font, style, content) = match shape {
        Shape::Text(at, font @ (Font::Italic | Font::SmallItalic), text) => {
            (at, *font, r#" font-style="italic""#, escape(text))
        }
        Shape::Text(at, font, text) => (at, *font, "", escape(text)),
        Shape::Label(at, math) => {
            (at, Font::Upright, r#" text-anchor="start" xml:space="preserve""#, spans(math))
        }
        _ => return String::new(),
    };
    let (x, y, size) = (rounded(x), rounded(baseline(y, font)), font.size());
    format!(r#"<text x="{x}" y="{y}" font-size="{size}"{style}{attributes}>{content}</text>"#)
}

fn spans(math: &Math) -> String {
    let script = |shift: &str, script: &Option<Box<Math>>| {
        let span = |math| {
            format!(r#"<tspan baseline-shift="{shift}" font-size="70%">{}</tspan>"#, spans(math))
        };
        script.as_deref().map(span).unwrap_or_default()
    };
    match math {
        Math::Token(Role::Event | Role::Variable, text) => {
            format!(r#"<tspan font-style="italic">{}</tspan>"#, escape(text))
        }
        Math::Token(Role::Modality, text) => {
            format!(r#"<tspan font-family="sans-serif">{}</tspan>"#, escape(text))
        }
        Math::Token(..) | Math::Fraction(..) => escape(&math.to_string()),
        Math::Row(items) => items.iter().map(spans).collect(),
        Math::Scripts { base, below, above } => {
            spans(base) + &script("35%", above) + &script("-20%", below)
        }
        Math::Linked(_, inner) | Math::Marked(inner) => spans(inner),
    }
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            // XML has no way to write these.
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text() {
        let mut scene = Scene::default();
        scene.text(Ink::Text, Font::Italic, (0.0, 0.0), "<script>&\0");
        scene.add(Paint::Fill(Ink::Text), Shape::Label((0.0, 0.0), Math::variable("</text>")));
        let svg = for_export(&scene);
        assert!(svg.contains(">&lt;script&gt;&amp;\u{FFFD}</text>"));
        assert!(svg.contains(">&lt;/text&gt;</tspan>"));
    }
}
