//! Makes one log of several files.
//!
//! Each file is read by itself, so they may differ in format. `clocks` then puts their times on one
//! scale, `years` places the files that name no year, and `fields` matches their data.

mod clocks;
mod fields;
mod years;

use std::collections::HashSet;

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::files::File;
use soloist_core::trace::{Builder, Case, Trace, excerpt};

use crate::complaints::in_file;
use crate::{Failure, FileAccount, Format, Layout, Log, Settings, about_log, about_setting};

/// What came of reading one file.
pub(crate) struct Named {
    pub name: String,
    pub log: Log,
}

/// `empty` names the files that had no records.
pub(crate) fn merge(
    files: Vec<Named>,
    empty: &[String],
    settings: &Settings,
) -> Result<Log, Failure> {
    if files.is_empty() {
        let error = about_log("none of the files has a record");
        return Err(Failure { error, layout: Box::default(), file: None });
    }
    let layout = common_layout(&files);
    let mut notes = own_notes(&files);
    notes.extend(empty.iter().map(|name| about_log(format!("`{name}` has no records"))));
    notes.extend(copies(&files));
    let merged = merged_trace(&files, settings, &mut notes)
        .and_then(|trace| Ok((cases(&files, &trace, &mut notes)?, trace)));
    let (cases, trace) = match merged {
        Ok(merged) => merged,
        Err(error) => return Err(Failure { error, layout: Box::new(layout), file: None }),
    };
    let skipped = files.iter().map(|file| file.log.skipped).sum();
    let account = |Named { name, log }| FileAccount {
        name,
        first: log.trace.show_position(0),
        last: log.trace.show_position(log.trace.times().len() - 1),
        layout: log.layout,
        notes: log.notes,
    };
    Ok(Log {
        trace,
        cases,
        layout,
        skipped,
        notes,
        files: files.into_iter().map(account).collect(),
    })
}

/// Whether a file failed only because it has no records, as one does that was just rotated.
pub(crate) fn is_empty(failure: &Failure) -> bool {
    matches!(failure.error.cause.as_str(), "the log is empty" | "the log has no events")
}

fn merged_trace(
    files: &[Named],
    settings: &Settings,
    notes: &mut Vec<Diagnostic>,
) -> Result<Trace> {
    let scale = clocks::Scale::of(files, notes)?;
    let years = years::shifts(files, &scale, settings, notes);
    let mut builder = Builder::default();
    let fields = fields::matched(files, &mut builder, notes)?;

    let stamp = |index: usize, time| {
        years::moved(scale.stamp(files[index].log.trace.clock(), time)?, years[index])
    };
    // Oldest first: rotated files then need no sorting, and equal times keep their true order.
    let mut order: Vec<_> = (0..files.len()).collect();
    order.sort_by_cached_key(|&index| {
        let trace = &files[index].log.trace;
        [trace.first_time(), trace.last_time()]
            .map(|time| stamp(index, time).ok().map(clocks::rank))
    });
    for index in order {
        let Named { name, log } = &files[index];
        let file = File {
            name,
            trace: &log.trace,
            fields: &fields[index],
            stamp: &|time| stamp(index, time),
            keeps_spelling: !scale.converts(log.trace.clock()),
        };
        builder.add_file(&file).map_err(|error| in_file(name, &error))?;
    }
    builder.finish(scale.unit())
}

fn cases(files: &[Named], trace: &Trace, notes: &mut Vec<Diagnostic>) -> Result<Option<Vec<Case>>> {
    let field_of = |file: &Named| {
        trace.field(file.log.cases.as_ref().and(file.log.layout.case_column.as_ref())?)
    };
    let Some((split, field)) = files.iter().find_map(|file| Some((file, field_of(file)?))) else {
        return Ok(None);
    };
    if let Some(other) = files.iter().find(|file| field_of(file) != Some(field)) {
        let (split, other, field) = (&split.name, &other.name, excerpt(trace.field_name(field)));
        return Err(about_setting(format!(
            "`{split}` is split into cases by `{field}`, and `{other}` is not"
        ))
        .hint("give --case a field that all files have, or --one-trace"));
    }
    // An XES file holds whole runs, and often numbers them from 1.
    let mut seen = HashSet::new();
    let whole_runs = files.iter().filter(|file| file.log.layout.format == Some(Format::Xes));
    let mut runs = whole_runs.flat_map(|file| file.log.cases.iter().flatten());
    notes.extend(runs.find(|case| !seen.insert(&case.name)).map(|case| {
        about_log(format!(
            "several files have a case `{}`, which is read as one",
            excerpt(&case.name)
        ))
        .hint("if they are different runs, check each file by itself")
    }));
    trace.cases(field).map(Some)
}

/// The layout of the first file, without what another file has otherwise.
fn common_layout(files: &[Named]) -> Layout {
    fn keep_if_same<T: Default + PartialEq>(ours: &mut T, theirs: &T) {
        if ours != theirs {
            *ours = T::default();
        }
    }
    let mut common = files[0].log.layout.clone();
    for Named { log: Log { layout, .. }, .. } in files {
        keep_if_same(&mut common.format, &layout.format);
        keep_if_same(&mut common.gzip, &layout.gzip);
        keep_if_same(&mut common.zstd, &layout.zstd);
        keep_if_same(&mut common.charset, &layout.charset);
        keep_if_same(&mut common.delimiter, &layout.delimiter);
        keep_if_same(&mut common.columns, &layout.columns);
        keep_if_same(&mut common.time_column, &layout.time_column);
        keep_if_same(&mut common.event_column, &layout.event_column);
        keep_if_same(&mut common.flag_columns, &layout.flag_columns);
        keep_if_same(&mut common.lifecycle_column, &layout.lifecycle_column);
        if files[0].log.cases.is_none() {
            keep_if_same(&mut common.case_column, &layout.case_column);
        }
    }
    common
}

/// Each file's notes with its name. One that is true of all files comes once, and names none.
fn own_notes(files: &[Named]) -> Vec<Diagnostic> {
    let is_common = |note: &&Diagnostic| {
        note.line.is_none() && files.iter().all(|file| file.log.notes.contains(note))
    };
    let mut notes: Vec<_> = files[0].log.notes.iter().filter(is_common).cloned().collect();
    for Named { name, log } in files {
        let own = log.notes.iter().filter(|note| !is_common(note));
        notes.extend(own.map(|note| in_file(name, note)));
    }
    notes
}

/// A note for each file that looks like an earlier one, as `app.log.gz` may beside `app.log`.
fn copies(files: &[Named]) -> impl Iterator<Item = Diagnostic> {
    let is_copy = |one: &Trace, other: &Trace| {
        let last = |trace: &Trace| trace.show_event(trace.events().len() - 1);
        (one.clock(), one.times()) == (other.clock(), other.times())
            && one.show_event(0) == other.show_event(0)
            && last(one) == last(other)
    };
    files.iter().enumerate().filter_map(move |(index, file)| {
        let first = files[..index].iter().find(|it| is_copy(&it.log.trace, &file.log.trace))?;
        let cause =
            format!("`{}` looks like a copy of `{}`, and both count", file.name, first.name);
        Some(about_log(cause).hint("if it is one, leave it out"))
    })
}
