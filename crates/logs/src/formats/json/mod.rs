//! JSON records: one to a line, in an array, or in the one list of an enclosing object.

pub(super) mod values;

use std::borrow::Cow;
use std::collections::HashMap;

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::{EventId, FieldId, Shapes};
use values::{Flaw, Lines, Member, elements, flatten, text_of, top_values};

use crate::part::Part;
use crate::source::{Cut, Source};
use crate::table::{MAX_COLUMNS, Naming, Plan, Rows, Sample, is_event_name, is_time_name};
use crate::{Layout, about_log, blocks, offset_in};

pub(super) fn starts_document(head: &str) -> bool {
    let mut signs = head.bytes().filter(|byte| !byte.is_ascii_whitespace());
    matches!((signs.next(), signs.next()), (Some(b'{'), _) | (Some(b'['), Some(b'{' | b'[' | b']')))
}

/// Whether the first lines are whole objects. One or two may be damaged.
pub(super) fn is_one_per_line(head: &str) -> bool {
    let is_object = |line: &str| {
        line.starts_with('{') && serde_json::from_str::<serde::de::IgnoredAny>(bare(line)).is_ok()
    };
    let mut lines = head.lines().filter(|line| !line.trim().is_empty()).take(20).peekable();
    let opens_list =
        |line: &&str| line.trim_start().starts_with('[') || line.trim_end().ends_with(['[', '{']);
    !lines.peek().is_some_and(opens_list) && lines.any(is_object)
}

pub(super) fn read<'a>(
    source: &mut Source,
    mut whole: Part<'a>,
    layout: &mut Layout,
) -> Result<Part<'a>> {
    let head = source.head_lines();
    if is_one_per_line(head)
        && (source.has_more() || enclosed_records(head.trim(), &whole).is_none())
    {
        let plan = sample(head.lines().map(bare))?.plan(&mut whole, layout)?;
        return blocks::read(source, Cut::LINES, whole, &|block, part| {
            parse_lines(block, &plan, part)
        });
    }
    let mut document = String::new();
    source.next_block(Cut::NEVER, &mut document)?;
    let mut records = top_values(&document)?;
    if let [only] = records[..] {
        records = enclosed_records(only, &whole).unwrap_or(records);
    }
    if records.is_empty() {
        return Ok(whole);
    }
    let plan = sample(records.iter().copied())?.plan(&mut whole, layout)?;
    let (mut objects, mut lines) = (Objects::new(&plan, &mut whole)?, Lines::new(&document, 1));
    for record in records {
        let line = lines.of(record);
        let outcome = objects.add(record, line, &mut whole);
        whole.settle(outcome, line)?;
    }
    Ok(whole)
}

/// The records of an object such as `{"events": […]}`, if it is no record itself.
fn enclosed_records<'t>(object: &'t str, whole: &Part) -> Option<Vec<&'t str>> {
    let mut members = Vec::new();
    flatten(object, &mut members).ok()?;
    let is_list = |member: &&Member| {
        member.value.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
    };
    let names_time =
        |path: &str| is_time_name(path) || whole.job.settings.time_column.as_deref() == Some(path);
    let has_times = |records: &Vec<&str>| {
        let mut first = Vec::new();
        records.first().is_some_and(|record| flatten(record, &mut first).is_ok())
            && first.iter().any(|member| names_time(&member.path))
    };
    let mut lists: Vec<_> =
        members.iter().filter(is_list).map(|member| elements(member.value)).collect();
    let others = || members.iter().filter(|member| !is_list(member));
    let is_record = others().any(|member| names_time(&member.path))
        && others().any(|member| is_event_name(&member.path));
    if is_record || lists.len() > 1 {
        lists.retain(has_times);
    }
    lists.pop().filter(|_| lists.is_empty())
}

fn sample<'t>(records: impl Iterator<Item = &'t str>) -> Result<Sample> {
    let mut sample = Sample { columns: Vec::new(), rows: Vec::new() };
    let (mut numbers, mut first_flaw) = (HashMap::new(), None);
    for record in records.filter(|record| !record.trim().is_empty()).take(Sample::ROWS) {
        let (mut members, mut row) = (Vec::new(), Vec::new());
        match flatten(record, &mut members) {
            Err(flaw @ Flaw::TooDeep) => return Err(flaw.into()),
            outcome => first_flaw = first_flaw.or(outcome.err()),
        }
        for Member { path, value } in members {
            let column = *numbers.entry(path).or_insert_with_key(|path| {
                sample.columns.push(path.to_string());
                sample.columns.len() - 1
            });
            row.resize(row.len().max(column + 1), String::new());
            row[column] = text_of(value).into_owned();
        }
        if sample.columns.len() > MAX_COLUMNS {
            return Err(Diagnostic::limit(format!(
                "the records have more than {MAX_COLUMNS} fields"
            )));
        }
        sample.rows.push(row);
    }
    if sample.columns.is_empty() {
        return Err(about_log("the JSON holds no objects with fields")
            .hint(r#"write each record as an object, such as {"time": 5, "event": "login"}"#));
    }
    Ok(sample)
}

fn parse_lines(mut rest: &str, plan: &Plan, part: &mut Part) -> Result<()> {
    let (mut objects, mut shapes, mut line) = (Objects::new(plan, part)?, Shapes::default(), 1);
    while !rest.is_empty() {
        let (bytes, lines) = shapes.read(rest, &mut part.builder, line);
        (rest, line) = (&rest[bytes..], line + lines);
        let length = memchr::memchr(b'\n', rest.as_bytes()).map_or(rest.len(), |end| end + 1);
        let text = &rest[..length];
        let object = bare(text);
        if !object.is_empty() && !object.starts_with(['#', '/']) {
            let outcome = objects.add(object, line, part);
            if let Some(Some((event, time))) = part.settle(outcome, line)?
                && let Some(start) = offset_in(text, time)
            {
                shapes.learn(text, start..start + time.len(), event);
            }
        }
        (rest, line) = (&rest[length..], line + u64::from(text.ends_with('\n')));
    }
    part.lines = line - 1;
    Ok(())
}

/// Some tools end each line with a comma, or start it with a record separator or a mark.
fn bare(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '\x1e', '\u{feff}']).trim_end().trim_end_matches(',')
}

/// Adds objects to one part.
struct Objects<'p, 't> {
    plan: &'p Plan,
    rows: Rows<'p>,
    numbers: HashMap<&'p str, usize>,
    members: Vec<Member<'t>>,
    /// The column of each member of the last object. The next one is most likely the same.
    last_columns: Vec<usize>,
    cells: Vec<Cow<'t, str>>,
    /// Data in fields that the first records did not have.
    more_data: Vec<(FieldId, Cow<'t, str>)>,
}

impl<'p, 't> Objects<'p, 't> {
    fn new(plan: &'p Plan, part: &mut Part) -> Result<Self> {
        Ok(Self {
            plan,
            rows: Rows::new(plan, part)?,
            numbers: plan.columns.iter().map(String::as_str).zip(0..).collect(),
            members: Vec::new(),
            last_columns: Vec::new(),
            cells: vec![Cow::Borrowed(""); plan.columns.len()],
            more_data: Vec::new(),
        })
    }

    /// Returns the event and the text of its time, if the object came to no more than that.
    fn add(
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
        match (self.rows.add(|column| &cells[column], &self.more_data, line, part), cut) {
            (Ok(_), Some(_)) => {
                part.cut_short.add(line);
                Ok(None)
            }
            (Err(_), Some(cut)) => Err(cut),
            (added, None) => Ok(match cells[self.plan.time[0]] {
                Cow::Borrowed(time) => added?.map(|event| (event, time)),
                Cow::Owned(_) => added.map(|_| None)?,
            }),
        }
    }

    fn fill_cells(&mut self, part: &mut Part) -> Result<()> {
        self.cells.fill(Cow::Borrowed(""));
        self.more_data.clear();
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
                        self.more_data
                            .extend(part.field(path).map(|field| (field, text_of(value))));
                        continue;
                    }
                }
            }
            self.cells[*column] = text_of(value);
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
