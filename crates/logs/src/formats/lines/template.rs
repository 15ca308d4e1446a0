//! The start of a line, written as text with holes: `{time} {host} {program}[{#pid}]: `.
//!
//! A space stands for any blanks, or the end of the line. A hole ends where the text after it first
//! fits, so nothing is tried twice.

use super::levels;

/// A longer text fills no hole.
const LONGEST_VALUE: usize = 256;
const MOST_HOLES: usize = 7;

/// Parts a text into the time that it starts with and the rest.
pub(super) type SplitTime<'s> = &'s dyn Fn(&str) -> Option<(&str, &str)>;

#[derive(Clone, Copy)]
enum Hole {
    /// `{time}`
    Time,
    /// `{level}`
    Level,
    /// `{initial}`, a level's first letter.
    Initial,
    /// `{#name}`
    Number,
    /// `{name}`, without blanks.
    Word,
    /// `{.name}`, a word with a point in it, as a class has.
    Dotted,
    /// `{*name}`, any text.
    Phrase,
}

pub(super) struct Template {
    start: &'static str,
    /// Each with its name and the text after it.
    holes: Vec<(Hole, &'static str, &'static str)>,
}

/// What fills the holes, by name.
#[derive(Clone, Copy, Default)]
pub(super) struct Fields<'t> {
    values: [(&'static str, &'t str); MOST_HOLES],
    count: usize,
}

impl<'t> Fields<'t> {
    pub fn get(&self, name: &str) -> Option<&'t str> {
        self.values[..self.count].iter().find(|field| field.0 == name).map(|field| field.1)
    }

    /// Not the time and the level, nor names that start with `_`, nor syslog's `-` for no value.
    pub fn data(&self) -> impl Iterator<Item = (&'t str, &'t str)> {
        self.values[..self.count].iter().copied().filter(|&(name, value)| {
            !matches!(name, "time" | "level" | "initial") && !name.starts_with('_') && value != "-"
        })
    }
}

impl Template {
    pub fn new(text: &'static str) -> Self {
        let mut pieces = text.split('{');
        let start = pieces.next().unwrap_or_default();
        let holes = pieces.filter_map(|piece| piece.split_once('}')).map(|(name, after)| {
            let hole = match name {
                "time" => Hole::Time,
                "level" => Hole::Level,
                "initial" => Hole::Initial,
                _ if name.starts_with('#') => Hole::Number,
                _ if name.starts_with('.') => Hole::Dotted,
                _ if name.starts_with('*') => Hole::Phrase,
                _ => Hole::Word,
            };
            (hole, name.trim_start_matches(['#', '.', '*']), after)
        });
        Self { start, holes: holes.collect() }
    }

    /// What fills the holes, and the rest of the line.
    pub fn fill<'t>(&self, line: &'t str, split_time: SplitTime) -> Option<(Fields<'t>, &'t str)> {
        let (mut fields, mut rest) = (Fields::default(), after(self.start, line)?);
        for &(hole, name, then) in &self.holes {
            let run = |is_in: fn(&u8) -> bool| rest.bytes().take_while(is_in).count();
            let length = match hole {
                Hole::Time => split_time(rest)?.0.len(),
                Hole::Level | Hole::Initial => run(u8::is_ascii_alphabetic),
                Hole::Number => run(u8::is_ascii_digit),
                Hole::Word | Hole::Dotted => length_up_to(then, rest, false)?,
                Hole::Phrase => length_up_to(then, rest, true)?,
            };
            let (value, later) = rest.split_at(length);
            let fits = match hole {
                Hole::Level => levels::is_level(value),
                Hole::Initial => levels::of_initial(value).is_some(),
                Hole::Dotted => value.contains('.'),
                Hole::Time | Hole::Number | Hole::Word | Hole::Phrase => !value.is_empty(),
            };
            rest = after(then, later).filter(|_| fits)?;
            *fields.values.get_mut(fields.count)? = (name, value.trim());
            fields.count += 1;
        }
        Some((fields, rest))
    }
}

pub(super) const BLANKS: [char; 2] = [' ', '\t'];

fn after<'t>(fixed: &str, text: &'t str) -> Option<&'t str> {
    fixed.chars().try_fold(text, |rest, sign| match sign {
        ' ' if rest.is_empty() => Some(rest),
        ' ' => Some(rest.strip_prefix(BLANKS)?.trim_start_matches(BLANKS)),
        _ => rest.strip_prefix(sign),
    })
}

fn length_up_to(fixed: &str, text: &str, may_have_blanks: bool) -> Option<usize> {
    let first = fixed.bytes().next().unwrap_or(b' ');
    for (at, byte) in text.bytes().enumerate().take(LONGEST_VALUE) {
        let is_blank = matches!(byte, b' ' | b'\t');
        if (byte == first || is_blank) && after(fixed, &text[at..]).is_some() {
            return Some(at);
        }
        if is_blank && !may_have_blanks {
            return None;
        }
    }
    (text.len() <= LONGEST_VALUE).then_some(text.len())
}
