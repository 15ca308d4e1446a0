//! Any log with a record per line, through a regular expression whose named groups are columns.

#[cfg(not(target_family = "wasm"))]
use regex::Regex;
#[cfg(target_family = "wasm")]
use regex_lite::Regex;
use soloist_core::diagnostic::Result;
use soloist_core::trace::excerpt;

use super::colours::without_colours;
use super::each_line;
use crate::part::Part;
use crate::source::{Cut, Source};
use crate::table::{Rows, Sample};
use crate::{Layout, about_log, about_setting, blocks};

const EXAMPLE: &str = r"give --pattern named groups, as in '^(?<time>\S+) (?<event>\S+)'";

pub(super) fn read<'a>(
    source: &mut Source,
    mut whole: Part<'a>,
    layout: &mut Layout,
) -> Result<Part<'a>> {
    let pattern = whole.job.settings.pattern.as_deref().unwrap_or_default();
    let regex = Regex::new(pattern).map_err(|error| {
        about_setting(format!("the pattern is not a regular expression: {error}")).hint(EXAMPLE)
    })?;
    let named = regex
        .capture_names()
        .enumerate()
        .filter_map(|(group, name)| Some((group, name?.to_owned())));
    let (groups, columns): (Vec<_>, Vec<_>) = named.unzip();
    if groups.is_empty() {
        return Err(about_setting("the pattern has no named groups").hint(EXAMPLE));
    }
    let head = without_colours(source.head_lines());
    let matches = head.lines().filter_map(|line| regex.captures(line));
    let rows = matches.take(Sample::ROWS).map(|found| {
        groups
            .iter()
            .map(|&group| found.get(group).map_or("", |cell| cell.as_str().trim()).to_owned())
            .collect()
    });
    let plan = Sample { columns, rows: rows.collect() }.plan(&mut whole, layout)?;

    blocks::read(source, Cut::LINES, whole, &|block, part| {
        let mut rows = Rows::new(&plan, part)?;
        let mut places = regex.capture_locations();
        each_line(&without_colours(block), part, |text, line, part| {
            if regex.captures_read(&mut places, text).is_none() {
                return Err(about_log(format!("the pattern does not match `{}`", excerpt(text))));
            }
            let cell = |column: usize| {
                places.get(groups[column]).map_or("", |(start, end)| text[start..end].trim())
            };
            rows.add(cell, (line, part), |data, part| {
                data.iter().for_each(|&(column, field)| part.value(field, cell(column)));
            })?;
            part.extract_from(text);
            Ok(())
        })
    })
}
