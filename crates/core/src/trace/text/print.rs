//! Writes a trace as text that reads back as the same trace.

use std::borrow::Cow;
use std::fmt::Write;

use crate::time::Unit;
use crate::trace::{EventId, FieldId, Stamp, Trace};

type Data<'a> = Vec<(FieldId, Cow<'a, str>)>;

impl Trace {
    /// The trace in the `@time event…` format, a line per instant.
    pub fn to_text(&self) -> String {
        self.write(String::new(), false, &|occurrence| self.all_data(occurrence))
    }

    /// The same, and also which names are one record and what units the fields have.
    /// Only that text is sure to give the same verdicts.
    #[doc(hidden)]
    pub fn to_full_text(&self) -> String {
        self.write(self.unit_lines(|_| true), true, &|occurrence| self.all_data(occurrence))
    }

    /// As [`Self::to_full_text`], of some occurrences in order, with only these fields.
    /// `rewrite` gives the text to write for each value.
    #[doc(hidden)]
    pub fn text_of(
        &self,
        occurrences: &[usize],
        fields: &[FieldId],
        rewrite: &dyn Fn(FieldId, &str) -> String,
    ) -> String {
        let member = |&own: &usize| (self.times[self.position_of_occurrence(own)], own);
        let part = self.part(&occurrences.iter().map(member).collect::<Vec<_>>());
        let part = Self { is_by_position: self.is_by_position, ..part };
        let data = |occurrence| {
            let values = |&field: &FieldId| {
                part.texts(occurrence, field).map(move |text| (field, rewrite(field, text).into()))
            };
            fields.iter().flat_map(values).collect()
        };
        part.write(self.unit_lines(|field| fields.contains(&field)), true, &data)
    }

    fn unit_lines(&self, is_wanted: impl Fn(FieldId) -> bool) -> String {
        let line = |&(field, unit): &(FieldId, Unit)| {
            format!("option unit.{} = {}\n", self.field_name(field), unit.symbol())
        };
        self.records.units.iter().filter(|entry| is_wanted(entry.0)).map(line).collect()
    }

    fn all_data(&self, occurrence: usize) -> Data<'_> {
        let datum = |&(field, value): &(_, _)| (field, self.value_text(value).into());
        self.data(occurrence).iter().map(datum).collect()
    }

    fn write<'a>(
        &self,
        mut text: String,
        joins_aliases: bool,
        data: &dyn Fn(usize) -> Data<'a>,
    ) -> String {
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
                    text.push_str(if is_first && data(occurrence).is_empty() {
                        "() = "
                    } else {
                        " = "
                    });
                    write_name(&mut text, self.name(self.events[occurrence]));
                } else if self.events[occurrence] != EventId::NOTHING {
                    text.push(' ');
                    let data = data(occurrence);
                    self.write_event(
                        &mut text,
                        occurrence,
                        data.iter().map(|(field, value)| (*field, &**value)),
                    );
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
