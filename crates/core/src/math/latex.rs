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
            Self::Linked(_, inner) => inner.latex(),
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
