//! Writes a trace as text that reads back as the same trace.

use std::fmt::Write;

use crate::time::Unit;
use crate::trace::{EventId, FieldId, Stamp, Trace};

impl Trace {
    /// The trace in the `@time event…` format, a line per instant.
    pub fn to_text(&self) -> String {
        self.write(String::new(), false)
    }

    /// The same, and also which names are one record and what units the fields have.
    /// Only that text is sure to give the same verdicts.
    #[doc(hidden)]
    pub fn to_full_text(&self) -> String {
        let unit = |&(field, unit): &(FieldId, Unit)| {
            format!("option unit.{} = {}\n", self.field_name(field), unit.symbol())
        };
        self.write(self.records.units.iter().map(unit).collect(), true)
    }

    fn write(&self, mut text: String, joins_aliases: bool) -> String {
        if self.clock.unit != Unit::default() {
            text.extend(["option unit = ", self.clock.unit.symbol(), "\n"]);
        }
        if let Some(field) = self.span_field() {
            text.push_str("option spans = ");
            write_name(&mut text, self.field_name(field));
            text.push('\n');
        }
        for position in 0..self.times.len() {
            text.push('@');
            self.write_time(&mut text, position);
            for occurrence in self.occurrences_at(position) {
                if joins_aliases && self.is_alias(occurrence) {
                    let is_first = !self.is_alias(occurrence - 1);
                    text.push_str(if is_first && self.data(occurrence).is_empty() {
                        "() = "
                    } else {
                        " = "
                    });
                    write_name(&mut text, self.name(self.events[occurrence]));
                } else if self.events[occurrence] != EventId::NOTHING {
                    text.push(' ');
                    let data = self.data(occurrence).iter();
                    let data = data.map(|&(field, value)| (field, self.value_text(value)));
                    self.write_event(&mut text, occurrence, data);
                }
            }
            text.push('\n');
        }
        text
    }

    /// One occurrence with its data, such as `request(client = "a")`.
    pub fn show_event(&self, occurrence: usize) -> String {
        // For one occurrence, asking each field costs less than laying all data out by row.
        let values = |field| self.texts(occurrence, field).map(move |value| (field, value));
        let fields = (0..self.records.fields.len() as u32).map(FieldId);
        let mut text = String::new();
        self.write_event(&mut text, occurrence, fields.flat_map(values));
        text
    }

    /// Keeps the log's own spelling, and so its offset, where this format can read it.
    fn write_time(&self, text: &mut String, position: usize) {
        let time = self.times[position];
        if self.clock.ticks_per_unit == 1 && self.clock.origin.is_none() {
            let _ = write!(text, "{}", time.0);
            return;
        }
        let plain = self.clock.show(time);
        let written = self.written_time(position).map(|written| written.replacen(' ', "T", 1));
        let reads_back = |written: &String| {
            !written.contains(',') && Stamp::parse(written) == Stamp::parse(&plain)
        };
        text.push_str(written.filter(reads_back).as_ref().unwrap_or(&plain));
    }

    fn write_event<'a>(
        &self,
        text: &mut String,
        occurrence: usize,
        data: impl Iterator<Item = (FieldId, &'a str)>,
    ) {
        write_name(text, self.name(self.events[occurrence]));
        let mut has_data = false;
        for (index, (field, value)) in data.enumerate() {
            has_data = true;
            text.push_str(if index == 0 { "(" } else { ", " });
            let field = self.field_name(field);
            if field.starts_with(['0', '+']) || field.parse() != Ok(index + 1) {
                write_name(text, field);
                text.push_str(" = ");
            }
            match value {
                number if is_number(number) => text.push_str(number),
                value => write_quoted(text, value),
            }
        }
        if has_data {
            text.push(')');
        }
    }
}

fn is_number(text: &str) -> bool {
    text.splitn(2, '.')
        .all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit()))
}

/// An event's or a field's name, in quotes unless it is one plain word.
pub fn show_name(name: &str) -> String {
    let mut text = String::new();
    write_name(&mut text, name);
    text
}

fn write_name(text: &mut String, name: &str) {
    let is_plain = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_plain { text.push_str(name) } else { write_quoted(text, name) }
}

fn write_quoted(text: &mut String, content: &str) {
    text.push('"');
    for character in content.chars() {
        match character {
            '"' | '\\' => text.extend(['\\', character]),
            _ if character.is_control() => text.extend(character.escape_default()),
            _ => text.push(character),
        }
    }
    text.push('"');
}
