//! One occurrence with its data, whether the prefix has it or a search may add it.

use soloist_core::diagnostic::Result;
use soloist_core::time::Unit;
use soloist_core::trace::{Builder, EventId, Stamp, Trace};

#[derive(Clone, Debug, Default)]
pub struct Record {
    /// None for an instant without events. A format may give one record several.
    pub names: Vec<String>,
    /// A field with a list stands several times.
    pub data: Vec<(String, String)>,
}

impl Record {
    pub fn all_at(trace: &Trace, position: usize) -> Vec<Self> {
        let mut records: Vec<Self> = Vec::new();
        for occurrence in trace.occurrences_at(position) {
            let event = trace.events()[occurrence];
            if event == EventId::NOTHING {
                continue;
            }
            if !trace.is_alias(occurrence) {
                let data = trace.data(occurrence).iter().map(|&(field, value)| {
                    (trace.field_name(field).to_owned(), trace.value_text(value).to_owned())
                });
                records.push(Self { names: Vec::new(), data: data.collect() });
            }
            let record = records.last_mut().expect("an alias follows its record");
            record.names.push(trace.name(event).to_owned());
        }
        records
    }

    pub fn values<'r>(&'r self, field: &'r str) -> impl Iterator<Item = &'r str> {
        self.data.iter().filter(move |datum| datum.0 == field).map(|datum| datum.1.as_str())
    }

    pub fn has_a_list(&self) -> bool {
        self.data.iter().any(|(field, _)| self.values(field).count() > 1)
    }

    /// As the `@time` format has it. It goes through a trace, whose printer does the quoting.
    pub fn written(&self) -> Result<String> {
        let Some(name) = self.names.first() else { return Ok(String::new()) };
        let mut builder = Builder::default();
        let event = builder.event(name)?;
        builder.push(Stamp::Number { digits: 0, decimals: 0 }, event, 1)?;
        for (field, value) in &self.data {
            let field = builder.field(field);
            builder.datum(field, value);
        }
        Ok(builder.finish(Unit::default())?.show_event(0))
    }
}
