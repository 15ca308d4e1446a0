//! Prints notation as LaTeX, for `amsmath` and `amssymb`.

use super::{Math, Role};

#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('¬', r"\neg "), ('∧', r"\land "), ('∨', r"\lor "), ('→', r"\rightarrow "), ('↔', r"\leftrightarrow "),
    ('≤', r"\leq "), ('≥', r"\geq "), ('≠', r"\neq "), ('⊤', r"\top "), ('⊥', r"\bot "), ('∞', r"\infty "),
    ('∀', r"\forall "), ('∃', r"\exists "), ('∈', r"\in "), ('·', r"\cdot "), ('−', "-"), ('…', r"\dots "),
    ('≡', r"\equiv "), ('⋈', r"\bowtie "), ('ρ', r"\rho "), ('φ', r"\phi "), ('ψ', r"\psi "), ('{', r"\{"), ('}', r"\}"),
    ('#', r"\#"), ('ℭ', r"\mathfrak{C}"), ('𝔘', r"\mathfrak{U}"), ('𝔐', r"\mathfrak{M}"), ('𝔇', r"\mathfrak{D}"),
];

/// In characters. Twice this still fits a line of an article.
const LONGEST_UNBROKEN: usize = 28;
const BREAK: &str = r"\allowbreak ";

impl Math {
    /// For use in math mode. Names stay text, whatever characters they have.
    pub fn latex(&self) -> String {
        match self {
            Self::Token(Role::Event, name) => format!(r"\textit{{{}}}", escape_text(name)),
            Self::Token(Role::Data | Role::Word, text) => {
                format!(r"\text{{{}}}", escape_text(text))
            }
            Self::Token(Role::Modality, letter) => format!(r"\mathsf{{{letter}}}"),
            Self::Token(Role::Operator, text) => format!(" {} ", symbols(text).trim_end()),
            Self::Token(_, text) => symbols(text),
            Self::Row(items) => items.iter().map(Self::latex).collect(),
            Self::Scripts { base, below, above } => {
                let script = |mark: char, script: &Option<Box<Self>>| {
                    script
                        .as_ref()
                        .map_or_else(String::new, |script| format!("{mark}{{{}}}", script.latex()))
                };
                format!("{}{}{}", base.latex(), script('^', above), script('_', below))
            }
            Self::Fraction(numerator, denominator) => {
                format!(r"\frac{{{}}}{{{}}}", numerator.latex(), denominator.latex())
            }
            Self::Linked(_, inner) | Self::Marked(inner) => inner.latex(),
        }
    }

    /// The same in a form that TeX can break into lines. It does so after each operator, but never
    /// within a name, a script or a fraction, so long ones are given other places.
    pub fn breakable_latex(&self) -> String {
        match self {
            Self::Row(items) => items.iter().map(Self::breakable_latex).collect(),
            Self::Linked(_, inner) | Self::Marked(inner) => inner.breakable_latex(),
            // Punctuation and `U` are no operators to TeX.
            Self::Token(_, text) if text.ends_with(' ') && text.len() < 8 => self.latex() + BREAK,
            _ if self.width() <= LONGEST_UNBROKEN => self.latex(),
            Self::Token(..) => self.pieces().join(BREAK),
            Self::Fraction(numerator, denominator) => {
                format!(
                    "({})/{BREAK}({})",
                    numerator.breakable_latex(),
                    denominator.breakable_latex()
                )
            }
            Self::Scripts { base, below, above } => {
                let mut pieces = below.iter().flat_map(|below| below.pieces());
                let above = above.as_ref().map(|it| format!("^{{{}}}", it.latex()));
                let first = pieces.next().map(|piece| format!("_{{{piece}}}"));
                let rest = pieces.map(|piece| format!("{BREAK}{{}}_{{{piece}}}"));
                [base.latex()].into_iter().chain(above).chain(first).chain(rest).collect()
            }
        }
    }

    /// In characters, of which a script takes about two thirds.
    fn width(&self) -> usize {
        let of = |script: &Option<Box<Self>>| script.as_ref().map_or(0, |script| script.width());
        match self {
            Self::Token(Role::Operator, _) => 3,
            Self::Token(_, text) => text.chars().count(),
            Self::Row(items) => items.iter().map(Self::width).sum(),
            Self::Scripts { base, below, above } => base.width() + of(below).max(of(above)) * 2 / 3,
            Self::Fraction(numerator, denominator) => numerator.width().max(denominator.width()),
            Self::Linked(_, inner) | Self::Marked(inner) => inner.width(),
        }
    }

    /// LaTeX in short pieces, each complete in itself.
    fn pieces(&self) -> Vec<String> {
        match self {
            Self::Token(role, text) => {
                let characters: Vec<_> = text.chars().collect();
                let piece = |piece: &[char]| Self::Token(*role, piece.iter().collect()).latex();
                characters.chunks(LONGEST_UNBROKEN / 2).map(piece).collect()
            }
            Self::Row(items) => items.iter().flat_map(Self::pieces).collect(),
            Self::Linked(_, inner) | Self::Marked(inner) => inner.pieces(),
            Self::Scripts { .. } | Self::Fraction(..) => vec![self.latex()],
        }
    }
}

fn symbols(text: &str) -> String {
    let symbol = |c: char| {
        SYMBOLS
            .iter()
            .find(|entry| entry.0 == c)
            .map_or_else(|| c.to_string(), |entry| entry.1.into())
    };
    text.chars().map(symbol).collect()
}

/// Any text, as it must be written in LaTeX's text mode.
pub fn escape_text(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '<' => r"\textless{}".to_owned(),
        '>' => r"\textgreater{}".to_owned(),
        '|' => r"\textbar{}".to_owned(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
