//! From a JSON object to its events and data.

use std::borrow::Cow;
use std::collections::HashMap;

use soloist_core::diagnostic::Result;
use soloist_core::trace::{EventId, FieldId};

use super::values::{self, Flaw, Member, elements, flatten, for_each_item, text_of};
use crate::part::Part;
use crate::table::{Naming, Plan, Rows};

/// Adds objects to one part.
pub(super) struct Objects<'p, 't> {
    plan: &'p Plan,
    rows: Rows<'p>,
    numbers: HashMap<&'p str, usize>,
    members: Vec<Member<'t>>,
    /// The column of each member of the last object. The next one is most likely the same.
    last_columns: Vec<usize>,
    cells: Vec<Cow<'t, str>>,
    /// By column: its field, if its values are kept.
    fields: Vec<Option<FieldId>>,
    /// The values to keep of the object in hand, as JSON text.
    data: Vec<(FieldId, &'t str)>,
}

impl<'p, 't> Objects<'p, 't> {
    pub fn new(plan: &'p Plan, part: &mut Part) -> Result<Self> {
        let rows = Rows::new(plan, part)?;
        let mut fields = vec![None; plan.columns.len()];
        rows.data_columns().iter().for_each(|&(column, field)| fields[column] = Some(field));
        Ok(Self {
            plan,
            rows,
            fields,
            numbers: plan.columns.iter().map(String::as_str).zip(0..).collect(),
            members: Vec::new(),
            last_columns: Vec::new(),
            cells: vec![Cow::Borrowed(""); plan.columns.len()],
            data: Vec::new(),
        })
    }

    /// Returns the event and the text of its time, if the object came to no more than that.
    pub fn add(
        &mut self,
        object: &'t str,
        line: u64,
        part: &mut Part,
    ) -> Result<Option<(EventId, &'t str)>> {
        self.members.clear();
        let cut = match flatten(object, &mut self.members) {
            Ok(()) => None,
            Err(Flaw::Syntax(error)) if error.is_eof() => Some(values::syntax_error(&error)),
            Err(flaw) => return Err(flaw.into()),
        };
        // A number that the text ends in may have had more digits.
        self.members.pop_if(|last| {
            cut.is_some()
                && !last.value.ends_with('"')
                && object.as_bytes().as_ptr_range().end == last.value.as_bytes().as_ptr_range().end
        });
        self.fill_cells(part)?;
        let cells = &self.cells;
        if let (Some(cut), Naming::Flags(flags)) = (&cut, &self.plan.naming)
            && flags.iter().any(|&column| cells[column].is_empty())
        {
            self.rows.events.clear();
            return Err(cut.clone());
        }
        let added = self.rows.add(|column| &cells[column], line, part);
        if added.is_ok() {
            for &(field, value) in &self.data {
                for_each_item(value, |item| part.item(field, item));
            }
        }
        match (added, cut) {
            (Ok(_), Some(_)) => {
                part.cut_short.add(line);
                Ok(None)
            }
            (Err(_), Some(cut)) => Err(cut),
            (added, None) => Ok(match self.plan.time.first().map(|&time| &cells[time]) {
                Some(&Cow::Borrowed(time)) if self.data.is_empty() => {
                    added?.map(|event| (event, time))
                }
                _ => added.map(|_| None)?,
            }),
        }
    }

    fn fill_cells(&mut self, part: &mut Part) -> Result<()> {
        self.cells.fill(Cow::Borrowed(""));
        self.data.clear();
        self.last_columns.resize(self.members.len(), 0);
        let finds_flags = matches!(self.plan.naming, Naming::Flags(_))
            && part.job.settings.flag_columns.is_empty();
        for (Member { path, value }, column) in self.members.iter().zip(&mut self.last_columns) {
            if self.plan.columns[*column] != **path {
                match self.numbers.get(path.as_ref()) {
                    Some(&number) => *column = number,
                    None if finds_flags && matches!(*value, "true" | "1") => {
                        self.rows.events.push(part.event(path)?);
                        continue;
                    }
                    None => {
                        // The first records did not have this field.
                        self.data.extend(part.field(path).map(|field| (field, *value)));
                        continue;
                    }
                }
            }
            self.cells[*column] = text_of(value);
            self.data.extend(self.fields[*column].map(|field| (field, *value)));
            if value.starts_with('[')
                && matches!(&self.plan.naming, Naming::Columns(names) if names[..] == [*column])
            {
                let names =
                    elements(value).into_iter().map(text_of).filter(|name| !name.is_empty());
                self.rows.events = names.map(|name| part.event(&name)).collect::<Result<_>>()?;
                if self.rows.events.is_empty() {
                    self.rows.events.push(EventId::NOTHING);
                }
            }
        }
        Ok(())
    }
}
