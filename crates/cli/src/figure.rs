//! `soloist figure`.

use std::io::{self, Write};
use std::path::PathBuf;

use soloist_check::{PropertyReport, Report, Runs};
use soloist_core::At;
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_figure::{
    CheckedProperty, Cursor, ROW_GROUPS, Selection, View, frame, to_svg, to_tikz,
};

use crate::failure::{Exit, Result, say};
use crate::input::LogArgs;
use crate::properties::PropertyArgs;

/// Draw the page's figure of a property on a log, as SVG or TikZ
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  soloist figure -e 'C[11](x) > 1' --at 16 --hide values examples/paper.trace

Unless told otherwise, it draws the first violation of the first violated property, in its worst case.")]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The log, or `-` for standard input; several files are merged by time
    #[arg(required = true)]
    trace: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Svg)]
    format: Format,
    /// The time to check at, or `end` [default: the first event instant]
    #[arg(long, value_name = "TIME")]
    at: Option<At>,
    /// The instant whose reasons are marked
    #[arg(long, value_name = "TIME")]
    select: Option<String>,
    /// The property to draw, by its name
    #[arg(long, value_name = "NAME")]
    property: Option<String>,
    /// The case to draw, by its name
    #[arg(long, value_name = "NAME")]
    show_case: Option<String>,
    /// Rows to leave out
    #[arg(long, value_name = "ROWS", value_delimiter = ',', value_parser = ROW_GROUPS.map(|group| group.0))]
    hide: Vec<String>,
    /// The width of the time axis, in pixels
    #[arg(long, default_value_t = 720, value_parser = clap::value_parser!(u32).range(200..=20_000))]
    width: u32,
    #[command(flatten)]
    log: LogArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Svg,
    /// For a document with tikz, amsmath and amssymb
    Tikz,
}

pub fn run(args: &Args) -> Result<Exit> {
    let properties = args.properties.read()?;
    let runs = Runs::from(properties.read_to_show(&args.log, &args.trace, false)?);
    let check = properties.check().at(args.at.clone().unwrap_or_default());
    let report = properties.located(check.run(&runs))?;
    properties.source.remark(&report.notes, &report.warnings);
    let property = chosen_property(&report, args.property.as_deref())?;
    let case = chosen_case(&report.properties[property], args.show_case.as_deref())?;

    let evaluation = properties.located(check.evaluation(property, &runs.all()[case].trace))?;
    let mut checked = properties.located(CheckedProperty::new(evaluation, &[]))?;
    if let Some(time) = &args.select
        && checked.read(time)? > checked.end()
    {
        let cause = format!("the figure ends at {}", checked.show(checked.end()));
        return Err(Diagnostic::new(Kind::Setting, cause).hint("--select an earlier time").into());
    }
    let cursor = Cursor { time: args.select.clone(), focus: None };
    let selection = properties.located(Selection::new(&mut checked, &cursor))?;
    let view = View { cursor, width: args.width, hidden: args.hide.clone(), ..View::default() };

    say_what_is_drawn(&report, (property, case));
    let drawn = properties.located(frame(&mut checked, &selection, &view))?;
    if let (false, [first, .., last]) = (drawn.camera.shows_all(), &drawn.columns[..]) {
        say(format!(
            "note: the figure shows the times from {} to {}\nhint: --select moves it, and --width widens it",
            first.time, last.time
        ));
    }
    let print = match args.format {
        Format::Svg => to_svg,
        Format::Tikz => to_tikz,
    };
    let text = properties.located(print(&mut checked, &selection, &view))?;
    io::stdout().write_all(text.as_bytes())?;
    Ok(Exit::Success)
}

fn chosen_property(report: &Report, name: Option<&str>) -> Result<usize, Diagnostic> {
    let mut properties = report.properties.iter();
    let Some(name) = name else {
        let is_violated = |own: &PropertyReport| own.verdict() == soloist_check::Verdict::Violated;
        return Ok(properties.position(is_violated).unwrap_or(0));
    };
    properties.position(|property| property.title == name).ok_or_else(|| {
        let titles: Vec<_> = report.properties.iter().map(|own| own.title.as_str()).collect();
        Diagnostic::new(Kind::Setting, format!("there is no property `{name}`"))
            .hint(format!("give one of: {}", titles.join(", ")))
    })
}

fn chosen_case(property: &PropertyReport, name: Option<&str>) -> Result<usize, Diagnostic> {
    let wanted = name.or(property.worst_first()[0].case.as_deref());
    property.outcomes.iter().position(|outcome| outcome.case.as_deref() == wanted).ok_or_else(
        || {
            Diagnostic::new(
                Kind::Setting,
                format!("there is no case `{}`", wanted.unwrap_or_default()),
            )
            .hint("--case names the field that splits the log, and `check` lists the cases")
        },
    )
}

fn say_what_is_drawn(report: &Report, (property, case): (usize, usize)) {
    let shown = &report.properties[property];
    if report.properties.len() > 1 {
        say(format!("note: this is the figure of {}\nhint: --property picks another", shown.title));
    }
    if let Some(name) = &shown.outcomes[case].case {
        say(format!(
            "note: this is the figure of the case {name}\nhint: --show-case picks another"
        ));
    }
}
