//! Prints a scene as a TikZ picture.

use soloist_core::math::escape_latex;

use super::shapes::{Font, Ink, Paint, Point, Scene, Shape, rounded};

/// At this many points to the pixel, TeX's wider letters at 9 points take the room of the page's.
const POINTS: f64 = 0.68;
/// Shrinks the picture if it is wider than the line, or higher than the page.
const FITTING: &str = r"\noindent\resizebox*{!}{\ifdim\totalheight>.95\textheight.95\textheight\else\totalheight\fi}{%
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{\fontsize{9}{11}\selectfont";

pub fn print(scene: &Scene) -> String {
    let mut lines = vec![
        r"% Needs \usepackage{tikz,amsmath,amssymb}.".to_owned(),
        FITTING.to_owned(),
        format!(
            r"\begin{{tikzpicture}}[x={POINTS}pt, y=-{POINTS}pt, line cap=round, line join=round, inner sep=0pt]"
        ),
    ];
    lines.extend(
        Ink::ALL.map(|(ink, _, hex)| format!(r"\definecolor{{{}}}{{HTML}}{{{hex}}}", colour(ink))),
    );
    let corners = [(-scene.margin, 0.0), (scene.width, scene.height)];
    lines.push(format!(r"\clip {};", joined(&corners, " rectangle ")));
    lines.extend(scene.shapes.iter().map(|(paint, shape)| command(*paint, shape)));
    lines.push("\\end{tikzpicture}}}\n".to_owned());
    // pdfLaTeX knows no Greek letter as a character.
    lines.join("\n").replace('ω', r"\ensuremath{\omega}")
}

/// A hyphen means something to TikZ.
fn colour(ink: Ink) -> String {
    ink.name().replace('-', "")
}

fn joined(points: &[Point], link: &str) -> String {
    let points: Vec<_> =
        points.iter().map(|&(x, y)| format!("({},{})", rounded(x), rounded(y))).collect();
    points.join(link)
}

fn command(paint: Paint, shape: &Shape) -> String {
    let (Paint::Fill(ink) | Paint::Stroke(ink, _) | Paint::Dashed(ink, _)) = paint;
    let (ink, at) = (colour(ink), |point: &Point| joined(&[*point], ""));
    let path = match shape {
        Shape::Line(points) => joined(points, " -- "),
        Shape::Polygon(points) => joined(points, " -- ") + " -- cycle",
        Shape::Rectangle(from, to) => joined(&[*from, *to], " rectangle "),
        Shape::Circle(centre, radius) => format!("{} circle ({})", at(centre), rounded(*radius)),
        Shape::Curve([from, first, second, to]) => {
            format!("{} .. controls {} and {} .. {}", at(from), at(first), at(second), at(to))
        }
        Shape::Text(point, font, text) => {
            let font = match font {
                Font::Upright => "",
                Font::Italic => r", font=\itshape",
                Font::SmallItalic => r", font=\fontsize{8}{9}\selectfont\itshape",
                Font::Small => r", font=\fontsize{8}{9}\selectfont",
            };
            let text = escape_latex(text).replace('¬', r"$\neg$").replace('…', r"\dots{}");
            return format!(r"\node[color={ink}, anchor=mid{font}] at {} {{{text}}};", at(point));
        }
        Shape::Label(point, math) => {
            return format!(
                r"\node[color={ink}, anchor=mid west] at {} {{${}$}};",
                at(point),
                math.latex()
            );
        }
    };
    let draw = |width, dash| {
        format!(r"\draw[color={ink}, line width={}pt{dash}] {path};", rounded(width * POINTS))
    };
    match paint {
        Paint::Fill(_) => format!(r"\fill[color={ink}] {path};"),
        Paint::Stroke(_, width) => draw(width, ""),
        Paint::Dashed(_, width) => draw(width, ", dashed"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text() {
        let name = Shape::Text((1.0, 2.0), Font::Upright, r"a_b}\input".into());
        assert_eq!(
            command(Paint::Fill(Ink::Text), &name),
            r"\node[color=ink, anchor=mid] at (1,2) {a\_b\}\textbackslash{}input};"
        );
    }
}
