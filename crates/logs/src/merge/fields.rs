//! Matches the fields of several files by name, with their units and their part in pairing spans.

use std::collections::HashMap;

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::time::Unit;
use soloist_core::trace::{Builder, FieldId, Trace, excerpt, loose_name};

use super::Named;
use crate::about_log;

/// For each file, its fields that have values: as it numbers each, and as the builder does.
pub(super) fn matched(
    files: &[Named],
    builder: &mut Builder,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<Vec<(FieldId, FieldId)>>> {
    let mut names = Names::default();
    let mut units: Vec<Units> = Vec::new();
    let mut pairing = None;
    let mut matched = Vec::new();
    for file in files {
        let trace = &file.log.trace;
        trace.field_names().for_each(|name| _ = builder.field(names.shared(name, trace)));
        let mut own = Vec::new();
        for (field, unit) in trace.filled_fields() {
            let name = names.shared(trace.field_name(field), trace);
            let shared = builder.field(name);
            own.push((field, shared));
            match units.iter_mut().find(|units| units.name == name) {
                Some(units) if units.first.1 != unit => units.other = Some(&file.name),
                Some(_) => {}
                None => units.push(Units { name, first: (&file.name, unit), other: None }),
            }
        }
        matched.push(own);
        if let Some(field) = trace.span_field() {
            let name = names.shared(trace.field_name(field), trace);
            let (first_file, first_name) = *pairing.get_or_insert((&file.name, name));
            if name != first_name {
                let (first_name, name) = (excerpt(first_name), excerpt(name));
                return Err(about_log(format!(
                    "`{first_file}` pairs starts and ends by `{first_name}`, and `{}` by `{name}`",
                    file.name
                ))
                .hint("check these files one at a time"));
            }
            let field = builder.field(name);
            builder.pair_spans_by(field);
        }
    }
    notes.extend(units.iter().filter_map(|units| units.settle(builder)));
    Ok(matched)
}

/// The first spelling of each name, by its loose form.
#[derive(Default)]
struct Names<'a>(HashMap<String, &'a str>);

impl<'a> Names<'a> {
    /// `client_id` joins an earlier file's `Client ID`, unless its own file tells the two apart.
    fn shared(&mut self, name: &'a str, trace: &Trace) -> &'a str {
        let first = *self.0.entry(loose_name(name)).or_insert(name);
        let is_same = trace.field(first).is_some_and(|field| trace.field_name(field) == name);
        if is_same { first } else { name }
    }
}

/// What the files say of one field's unit.
struct Units<'a> {
    name: &'a str,
    first: (&'a str, Option<Unit>),
    /// A file that disagrees with the first.
    other: Option<&'a str>,
}

impl Units<'_> {
    /// Gives the field its unit, or returns the note on why it has none.
    fn settle(&self, builder: &mut Builder) -> Option<Diagnostic> {
        let (first, unit) = self.first;
        let Some(other) = self.other else {
            let field = builder.field(self.name);
            builder.set_unit(field, unit?);
            return None;
        };
        let cause = format!(
            "`{}` may not have the same unit in `{first}` and in `{other}`, so it is given none",
            excerpt(self.name)
        );
        Some(about_log(cause).hint("its numbers are compared as they are written"))
    }
}
