//! The report as one page that needs no other file: verdicts, tables, and the worst violations drawn.

use std::fmt::Write;

use quick_xml::escape::escape;
use soloist_check::findings::{Column, Finding, Kind, Records, Table};
use soloist_check::{Check, PropertyReport, Report, Runs, Semantics, Verdict};
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::files::show_line;
use soloist_figure::wording::{counted, sentence};
use soloist_figure::{CheckedProperty, Cursor, Selection, View, to_svg};

use super::text::{headline, printable, tally, verdict_words};

const MOST_ROWS: usize = 100;
const MOST_RECORDS: usize = 40;
const FIGURE_WIDTH: u32 = 800;

/// What the page is made from.
pub struct Page<'a> {
    pub check: &'a Check<'a>,
    pub runs: &'a Runs,
    pub log_name: String,
    /// What the reader sorted, skipped or took for granted.
    pub log_notes: &'a [Diagnostic],
    /// How many violations of each property are drawn.
    pub figures: usize,
    /// Puts the log's own lines in place of the records as read, where it can.
    pub quote: &'a dyn Fn(&mut Records),
}

fn safe(text: &str) -> String {
    escape(printable(text)).into_owned()
}

impl Page<'_> {
    pub fn of(&self, report: &Report) -> Result<String> {
        let name = safe(&self.log_name);
        let mut html = format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <title>soloist: {name}</title>\n<style>\n{}</style>\n<main>\n<h1>{name}</h1>\n",
            include_str!("report.css")
        );
        let Semantics { options, open, until, by_position, .. } = self.check.semantics();
        let _ = writeln!(
            html,
            "<p class=\"note\">Checked with open = {open}, warmup = {}, empty = {}, until = {until} and by_position = {by_position}.</p>",
            options.warmup, options.empty
        );
        for remark in self.log_notes.iter().chain(&report.notes).chain(&report.warnings) {
            let line = remark.line.map(|line| format!("line {line}: ")).unwrap_or_default();
            let _ = writeln!(
                html,
                "<p class=\"warning\">{}</p>",
                safe(&sentence(&(line + &remark.cause)))
            );
        }
        for (index, property) in report.properties.iter().enumerate() {
            html += &self.property(index, property)?;
        }
        Ok(html + "</main>\n</html>\n")
    }

    fn property(&self, index: usize, property: &PropertyReport) -> Result<String> {
        let class = match property.verdict() {
            Verdict::Violated => "violated",
            Verdict::Holds if !property.is_vacuous() => "holds",
            _ => "unsettled",
        };
        let (verdict, title) = (verdict_words(property), safe(&property.title));
        let mut html = format!("<h2><span class=\"{class}\">{verdict}</span>: {title}</h2>\n");
        if property.title != property.formula {
            let _ = writeln!(html, "<p><code>{}</code></p>", safe(&property.formula));
        }
        if class != "holds" || property.has_cases() {
            let summary = if property.has_cases() {
                tally(property)
            } else {
                headline(&property.outcomes[0])
            };
            let _ = writeln!(html, "<p>{}</p>", safe(&sentence(&summary)));
        }
        if property.verdict() != Verdict::Violated {
            return Ok(html);
        }
        let table = match property.has_cases() {
            true => Table::of_cases(property),
            false => match Table::of_run(&mut self.check.evaluation(index, self.runs.whole())?)? {
                [values, _] if values.total > 0 => values,
                [_, episodes] => episodes,
            },
        };
        let rows: Vec<_> = table
            .sorted(Column::Severity, false)
            .filter(|row| row.verdict == Verdict::Violated)
            .collect();
        html += &table_of(&table, &rows);
        for row in rows.into_iter().take(self.figures) {
            html += &self.violation(index, table.kind, row)?;
        }
        Ok(html)
    }

    fn violation(&self, property: usize, kind: Kind, row: &Finding) -> Result<String> {
        let case = Some(&row.name).filter(|_| kind == Kind::Cases);
        let run = self
            .runs
            .all()
            .iter()
            .find(|run| run.case.as_ref() == case)
            .expect("each row is of a run");
        let values = Vec::from_iter((kind == Kind::Values).then(|| row.name.clone()));
        let mut checked =
            CheckedProperty::new(self.check.evaluation(property, &run.trace)?, &values)?;
        let cursor = Cursor { time: row.time.clone(), focus: None };
        let selection = Selection::new(&mut checked, &cursor)?;
        let hidden = ["omega", "counters"].map(str::to_owned).into();
        let figure = to_svg(
            &mut checked,
            &selection,
            &View { cursor, width: FIGURE_WIDTH, hidden, ..View::default() },
        )?;

        let lead =
            if kind == Kind::Episodes { String::new() } else { format!("{}, ", safe(&row.name)) };
        let mut html =
            format!("<h3>{lead}at {}</h3>\n{figure}<ul>\n", checked.show(selection.time));
        let Some(reason) = &selection.reason else { return Ok(html + "</ul>\n") };
        for (depth, reason) in reason.outline(true) {
            let _ = writeln!(
                html,
                "<li style=\"margin-left:{depth}em\">{}</li>",
                safe(&reason.sentence)
            );
        }
        for cause in reason.causes() {
            let _ = writeln!(html, "<li>The cause is {}.</li>", safe(&cause.advice()));
        }
        let mut records = Records::of(checked.problem(), reason, MOST_RECORDS);
        (self.quote)(&mut records);
        Ok(html + "</ul>\n" + &records_of(&records))
    }
}

fn table_of(table: &Table, rows: &[&Finding]) -> String {
    let name = match table.kind {
        Kind::Cases => "Case",
        Kind::Values => "Value",
        Kind::Episodes => "Episode",
    };
    let mut html = format!("<table>\n<tr><th>{name}<th>Violations<th>At worst<th>When\n");
    for row in rows.iter().take(MOST_ROWS) {
        let end = row.end.as_ref().filter(|end| **end != row.name).map(|end| format!(" to {end}"));
        let (name, worst) =
            (safe(&row.name) + &end.unwrap_or_default(), row.severity().map_or("", |it| &it.text));
        let _ = writeln!(
            html,
            "<tr><td>{name}<td>{}<td>{worst}<td>{}",
            row.violations,
            row.time.as_deref().unwrap_or_default()
        );
    }
    html += "</table>\n";
    let all = rows.len() + table.total - table.rows.len();
    if all > MOST_ROWS {
        let among = if table.total > table.rows.len() {
            format!(" among the first {}", rows.len())
        } else {
            String::new()
        };
        let _ = writeln!(
            html,
            "<p class=\"note\">These are the worst {MOST_ROWS}{among} of {all}.</p>"
        );
    }
    html
}

fn records_of(records: &Records) -> String {
    let listed = records.listed.iter().filter(|record| record.counts_as.is_some()).count();
    let latest =
        if listed < records.counting { format!("the latest {listed} of ") } else { String::new() };
    let all = counted(records.counting, "record");
    let mut html =
        format!("<details>\n<summary>The log, with {latest}the {all} that count</summary>\n");
    html += "<table class=\"records\">\n<tr><th>Line<th>Counts<th>Record\n";
    for record in &records.listed {
        let (class, mark) = if record.counts_as.is_some() { ("counts", "yes") } else { ("", "") };
        let gap = if record.follows_gap { " after-gap" } else { "" };
        let line = safe(&show_line(record.line, record.file.as_deref()));
        let _ = writeln!(
            html,
            "<tr class=\"{class}{gap}\"><td>{line}<td>{mark}<td><code>{}</code>",
            safe(&record.text)
        );
    }
    html + "</table>\n</details>\n"
}
