//! Reads the small notation in which rules state their equations.
//!
//! Capitals are modalities, other letters are variables, `_` and `^` take one character or a
//! `{group}`, `"…"` is a word, `\K` is a capital variable, `/{a}{b}` is a fraction, and `$0` to
//! `$9` stand for arguments.

use std::iter::Peekable;
use std::str::Chars;

use super::{Math, Role};

struct Reader<'a> {
    characters: Peekable<Chars<'a>>,
    arguments: &'a [Math],
}

impl Math {
    /// # Panics
    /// If the template names an argument that is not given.
    pub fn template(template: &str, arguments: &[Self]) -> Self {
        Reader { characters: template.chars().peekable(), arguments }.row()
    }
}

impl Reader<'_> {
    fn row(&mut self) -> Math {
        let mut items = Vec::new();
        while self.characters.next_if_eq(&'}').is_none() && self.characters.peek().is_some() {
            let base = self.item();
            let (mut below, mut above) = (None, None);
            while let Some(mark) = self.characters.next_if(|c| matches!(c, '_' | '^')) {
                *(if mark == '_' { &mut below } else { &mut above }) = Some(self.item());
            }
            items.push(base.scripts(below, above));
        }
        Math::Row(items)
    }

    fn item(&mut self) -> Math {
        let Some(first) = self.characters.next() else { return Math::Row(Vec::new()) };
        let token = |role, character: char| Math::Token(role, character.to_string());
        match first {
            '{' => self.row(),
            '/' => self.item().over(self.item()),
            '"' => Math::Token(
                Role::Word,
                self.characters.by_ref().take_while(|&c| c != '"').collect(),
            ),
            '\\' => token(Role::Variable, self.characters.next().unwrap_or(first)),
            '$' => self.arguments
                [self.characters.next().and_then(|c| c.to_digit(10)).unwrap_or(0) as usize]
                .clone(),
            // An operator between spaces is binary; any other space is kept as it is.
            ' ' => match self.characters.next_if(|&c| "∧∨→↔≡=≠<>≤≥⋈+−·∈".contains(c))
            {
                Some(operator) => {
                    self.characters.next_if_eq(&' ');
                    token(Role::Operator, operator)
                }
                None => Math::word(" "),
            },
            'ℭ' | '𝔘' | '𝔐' | '𝔇' => token(Role::Aggregate, first),
            'A'..='Z' => token(Role::Modality, first),
            _ if first.is_alphabetic() => token(Role::Variable, first),
            _ => token(Role::Plain, first),
        }
    }
}

/// A piece of a sentence that has mathematics in it.
pub enum Prose<'a> {
    Words(&'a str),
    Math(Math),
}

impl<'a> Prose<'a> {
    /// Cuts a text in which `$…$` is in the notation of [`Math::template`].
    pub fn pieces(text: &'a str) -> impl Iterator<Item = Self> {
        text.split('$').enumerate().map(|(index, piece)| match index % 2 {
            0 => Self::Words(piece),
            _ => Self::Math(Math::template(piece, &[])),
        })
    }
}
