//! Prints a scene as SVG. All text passes through [`escape`], so names are never markup.

use soloist_core::math::{Math, Role};

use super::shapes::{Font, Ink, Paint, Point, Scene, Shape, rounded};

/// Groups for the page's own `svg` element, in the colours of its theme. The page replaces only
/// those that change, since laying out text is most of the cost of a new picture.
pub fn for_page(scene: &Scene) -> Vec<String> {
    groups(scene, |ink| format!("var(--{})", ink.name()))
}

/// A file that stands on its own.
pub fn for_export(scene: &Scene) -> String {
    let [left, width, height] =
        [-scene.margin, scene.width + scene.margin, scene.height].map(rounded);
    let groups = groups(scene, |ink| format!("#{}", ink.hex())).join("\n");
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{left} 0 {width} {height}"
  style="background:#fff" font-family="'STIX Two Text','STIX Two Math','Times New Roman',serif"
  text-anchor="middle" stroke-linecap="round" stroke-linejoin="round">
{groups}
</svg>
"#
    )
}

/// One for each run of shapes with the same paint.
fn groups(scene: &Scene, colour: fn(Ink) -> String) -> Vec<String> {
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
    // Lifts the baseline to where the text looks centred.
    let place = |(x, y): Point, font: Font| {
        let size = font.size();
        format!(r#"x="{}" y="{}" font-size="{size}""#, rounded(x), rounded(y + 0.32 * size))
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
        Shape::Text(at, font, text) => {
            let style = if matches!(font, Font::Italic | Font::SmallItalic) {
                r#" font-style="italic""#
            } else {
                ""
            };
            *others += &format!("<text {}{style}>{}</text>", place(*at, *font), escape(text));
        }
        Shape::Label(at, math) => {
            let (place, spans) = (place(*at, Font::Upright), spans(math));
            *others += &format!(
                r#"<text {place} text-anchor="start" xml:space="preserve">{spans}</text>"#
            );
        }
    }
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
        Math::Linked(_, inner) => spans(inner),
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
