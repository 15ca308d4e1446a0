//! From a JSON object to its events and data.

use std::borrow::Cow;
use std::collections::HashMap;

use soloist_core::diagnostic::Result;
use soloist_core::trace::{EventId, FieldId};

use super::template::{Template, Use};
use super::values::{self, Flaw, Member, elements, flatten, for_each_item, text_of, text_of_bytes};
use crate::part::Part;
use crate::scan::WIDTH;
use crate::table::{Naming, Plan, Rows};

/// A log with more kinds of line than this has the parser read the others.
const MOST_TEMPLATES: usize = 16;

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
    /// Whether the object in hand is whole.
    is_regular: bool,
    /// The one that fitted last is first.
    templates: Vec<Template>,
    /// The cells of a line that a template reads, and which of those matter.
    plain_cells: Vec<&'t str>,
    deciding: Vec<usize>,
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
            is_regular: false,
            templates: Vec::new(),
            plain_cells: vec![""; plan.columns.len()],
            deciding: plan.deciding().collect(),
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
        self.is_regular = cut.is_none();
        if let (Some(cut), Naming::Columns(names)) = (&cut, &self.plan.naming)
            && names.iter().any(|&column| cells[column].is_empty())
        {
            self.rows.events.clear();
            return Err(cut.clone());
        }
        let (data, has_byte_lists) = (&self.data, self.plan.has_byte_lists);
        let added = self.rows.add(
            |column| &cells[column],
            (line, part),
            |_, part| {
                for &(field, value) in data {
                    match has_byte_lists.then(|| text_of_bytes(value)).flatten() {
                        Some(text) => part.item(field, &text),
                        None => for_each_item(value, |item| part.item(field, item)),
                    }
                }
            },
        );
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

    /// Remembers the line of the object that was just added.
    pub fn learn(&mut self, line: &str, part: &mut Part) {
        if !self.is_regular || self.templates.len() == MOST_TEMPLATES {
            return;
        }
        let may_be_flag = self.finds_flags(part);
        let mut uses = Vec::new();
        for Member { path, .. } in &self.members {
            uses.push(match self.numbers.get(path.as_ref()) {
                Some(&own) => Use {
                    column: self.deciding.contains(&own).then_some(own),
                    field: self.fields[own],
                },
                None if may_be_flag => return,
                None => Use { column: None, field: part.field(path) },
            });
        }
        let values = self.members.iter().map(|member| member.value);
        // A line that a template was made of, but that it cannot read, would be learned again and again.
        let padded = [line, &" ".repeat(2 * WIDTH)].concat();
        let template = Template::of(line, values.zip(uses));
        self.templates.extend(template.filter(|own| own.read(&padded, |_, _, _| {}).is_some()));
    }

    /// Adds the line that `text` starts with, if it is like one before. Returns its length.
    #[inline(always)]
    pub fn add_like_an_earlier(
        &mut self,
        text: &'t str,
        line: u64,
        part: &mut Part,
    ) -> Option<(usize, Result<()>)> {
        let (cells, data) = (&mut self.plain_cells, &mut self.data);
        let (index, length) = self.templates.iter().enumerate().find_map(|(index, template)| {
            self.deciding.iter().for_each(|&column| cells[column] = "");
            data.clear();
            let length = template.read(text, |own_use, value, is_quoted| {
                let value = if !is_quoted && value == "null" { "" } else { value };
                if let Some(column) = own_use.column {
                    cells[column] = if is_quoted {
                        trimmed(value)
                    } else {
                        value.strip_suffix(".0").unwrap_or(value)
                    };
                }
                data.extend(own_use.field.map(|field| (field, value)));
            })?;
            Some((index, length))
        })?;
        self.templates.swap(0, index);
        let added = self.rows.add(
            |column| cells[column],
            (line, part),
            |_, part| {
                data.iter().for_each(|&(field, value)| part.item(field, value));
            },
        );
        Some((length, added.map(drop)))
    }

    fn finds_flags(&self, part: &Part) -> bool {
        matches!(self.plan.naming, Naming::Flags(_)) && part.job.settings.flag_columns.is_empty()
    }

    fn fill_cells(&mut self, part: &mut Part) -> Result<()> {
        self.cells.fill(Cow::Borrowed(""));
        self.data.clear();
        self.last_columns.resize(self.members.len(), 0);
        let finds_flags = self.finds_flags(part);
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
            let spelled = self.plan.has_byte_lists.then(|| text_of_bytes(value)).flatten();
            let is_list = spelled.is_none() && value.starts_with('[');
            self.cells[*column] =
                spelled.map_or_else(|| text_of(value), |text| text.trim().to_owned().into());
            self.data.extend(self.fields[*column].map(|field| (field, *value)));
            if is_list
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

#[inline(always)]
fn trimmed(text: &str) -> &str {
    let has_plain_ends = matches!(text.as_bytes(), [b'!'..=b'~', .., b'!'..=b'~']);
    if has_plain_ends { text } else { text.trim() }
}
