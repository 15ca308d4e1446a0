//! Adds the records of a block of trace text to a builder.

use super::record::Record;
use super::scan::Scanner;
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::time::Unit;
use crate::trace::{Builder, EventId, FieldId, Shapes, excerpt};

/// What a block held besides its events.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Block {
    /// How many line ends it has.
    pub lines: u64,
    /// From `option unit`.
    pub unit: Option<Unit>,
    /// The lines of events whose arguments are never closed.
    pub cut_short: Vec<u64>,
    /// Records follow a command at which MonPoly stops.
    pub goes_on_after_stop: bool,
}

/// Reads a text in blocks. Each block but the first must start at the `@` of a record, and counts
/// its own lines and bytes.
#[derive(Clone, Copy, Default)]
pub struct BlockReader<'a> {
    /// Which fields to keep. All of them, if `None`.
    pub wants: Option<&'a (dyn Fn(&str) -> bool + Sync)>,
}

impl BlockReader<'_> {
    /// A bad record goes to `on_bad`, and is left out if that returns `Ok`.
    pub fn read(
        self,
        text: &str,
        builder: &mut Builder,
        on_bad: &mut dyn FnMut(Diagnostic) -> Result<()>,
    ) -> Result<Block> {
        let mut scanner = Scanner::new(text);
        let mut block = Block { unit: read_options(&mut scanner, builder)?, ..Block::default() };
        let mut record = Record::default();
        let mut positions = Vec::new();
        let mut shapes = Shapes::default();
        while !scanner.is_done() {
            block.goes_on_after_stop = scanner.has_passed_stop;
            let (bytes, lines) = shapes.read(&text[scanner.at..], builder, scanner.line);
            (scanner.at, scanner.line) = (scanner.at + bytes, scanner.line + lines);
            let (start, line) = (scanner.at, scanner.line);
            match scanner
                .record(&mut record)
                .and_then(|()| self.add(&record, builder, &mut positions))
            {
                Ok(_) if record.cut_short => {
                    block.cut_short.extend(record.events.last().map(|event| event.line));
                }
                Ok(Some(event)) => {
                    let time = record.time_span.start - start..record.time_span.end - start;
                    shapes.learn(&text[start..scanner.at], time, event);
                }
                Ok(None) => {}
                Err(error) if error.kind == Kind::Limit => return Err(error),
                Err(error) => {
                    on_bad(error)?;
                    scanner.recover(start, line);
                }
            }
        }
        block.lines = scanner.line - 1;
        Ok(block)
    }

    /// `positions` holds the fields `1`, `2`, … as far as they have been met.
    /// Returns the event, if the record came to just one and no data.
    fn add(
        self,
        record: &Record,
        builder: &mut Builder,
        positions: &mut Vec<Option<FieldId>>,
    ) -> Result<Option<EventId>> {
        let push = |builder: &mut Builder, event, line, is_first: bool| {
            builder.push(record.stamp, event, line).map_err(|error| error.at(record.time_span))?;
            if is_first && !record.stamp.is_shown_as(record.time) {
                builder.written_time(record.time);
            }
            Ok(())
        };
        if record.events.is_empty() {
            return push(builder, EventId::NOTHING, record.line, true)
                .map(|()| Some(EventId::NOTHING));
        }
        let mut sole = None;
        for (index, event) in record.events.iter().enumerate() {
            let id = builder.event(&event.name).map_err(|error| error.on_line(event.line))?;
            push(builder, id, event.line, index == 0)?;
            sole = (index == 0).then_some(id);
            for (position, argument) in record.arguments[event.arguments.clone()].iter().enumerate()
            {
                let field = match &argument.field {
                    Some(name) => self.field(name, builder),
                    None => {
                        while positions.len() <= position {
                            positions.push(self.field(&(positions.len() + 1).to_string(), builder));
                        }
                        positions[position]
                    }
                };
                if let Some(field) = field {
                    builder.datum(field, &argument.value);
                    sole = None;
                }
            }
            for alias in &event.aliases {
                let id = builder.event(alias).map_err(|error| error.on_line(event.line))?;
                builder.push_alias(id, event.line);
                sole = None;
            }
        }
        Ok(sole)
    }

    /// Unwanted fields are named all the same, so that a misspelt one can be corrected.
    fn field(self, name: &str, builder: &mut Builder) -> Option<FieldId> {
        let field = builder.field(name);
        self.wants.is_none_or(|wants| wants(name)).then_some(field)
    }
}

/// The field that the `option spans` at the start of a text names.
pub fn span_field_of(text: &str) -> Option<String> {
    let mut scanner = Scanner::new(text);
    let options = std::iter::from_fn(|| scanner.option().ok()?);
    options.filter(|(name, ..)| *name == "spans").last().map(|(_, field, _)| field.into_owned())
}

fn read_options(scanner: &mut Scanner, builder: &mut Builder) -> Result<Option<Unit>> {
    let mut unit = None;
    while let Some((name, value, span)) = scanner.option()? {
        let placed = |mut error: Diagnostic| {
            error.kind = Kind::Trace;
            error.at(span).on_line(scanner.line)
        };
        match name {
            "unit" => unit = Some(value.parse().map_err(placed)?),
            "spans" => {
                let field = builder.field(&value);
                builder.pair_spans_by(field);
            }
            _ if let Some(field) = name.strip_prefix("unit.") => {
                let field = builder.field(field);
                builder.set_unit(field, value.parse().map_err(placed)?);
            }
            _ => {
                let cause = format!("a trace has no option `{}`", excerpt(name));
                return Err(placed(Diagnostic::new(Kind::Trace, cause))
                    .hint("its options are `unit`, `spans` and `unit.FIELD`"));
            }
        }
    }
    Ok(unit)
}
