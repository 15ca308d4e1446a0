//! `soloist translate`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use soloist_core::problem::fit_clock;
use soloist_core::smt::{self, Encoding};
use soloist_core::time::Clock;
use soloist_core::translate::{Setting, Traces, Translation, translate};
use soloist_core::{At, Open};

use crate::failure::{Exit, Result, say};
use crate::input::LogArgs;
use crate::properties::PropertyArgs;

/// Show the translation into CLTLB(D), step by step or as a whole
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  soloist translate -e 'G(logOff -> C[600](withdraw) <= 3)'
  soloist translate -e 'C[11](x) > 1' --at 16 --to smtlib examples/paper.trace

The properties of a file are translated as their conjunction.")]
pub struct Args {
    #[command(flatten)]
    properties: PropertyArgs,
    /// The log, in one file or several; without one, pairs alternate and no event repeats within an instant
    trace: Vec<PathBuf>,
    /// What to print
    #[arg(long, value_enum, default_value_t = Target::Steps)]
    to: Target,
    /// For smtlib: the time to check at, or `end` [default: the first event instant]
    #[arg(long, value_name = "TIME", requires = "trace")]
    at: Option<At>,
    /// For smtlib: how to encode the trace
    #[arg(long, default_value = "auto", value_parser = crate::smt::encoding())]
    encoding: Encoding,
    /// For smtlib without a log: the last time of the trace that the script looks for
    #[arg(long, value_name = "N", default_value = "20", conflicts_with = "trace")]
    bound: String,
    #[command(flatten)]
    log: LogArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// Each rule, with the part before and after
    Steps,
    /// The formula and its axioms as text
    Cltlb,
    /// The same for LaTeX, with amsmath and amssymb
    Latex,
    /// The script for an SMT solver; with a log, unsat means that the property holds
    Smtlib,
}

pub fn run(args: &Args) -> Result<Exit> {
    let properties = args.properties.read()?;
    let (formula, semantics) = (properties.conjunction(), properties.check().semantics());
    let has_log = !args.trace.is_empty();
    let log = has_log.then(|| properties.read_log(&args.log, &args.trace)).transpose()?;
    let at = args.at.clone().unwrap_or_default();
    let problem = log.map(|log| properties.problem(formula.clone(), log.trace, &at)).transpose()?;
    let mut out = BufWriter::new(io::stdout().lock());

    if args.to == Target::Smtlib {
        let script = problem.map_or_else(
            || soloist_search::smtlib(&formula, semantics, &args.bound),
            |problem| smt::smtlib(&problem, args.encoding),
        );
        out.write_all(properties.located(script)?.as_bytes())?;
    } else {
        let mut setting = match &problem {
            Some(problem) => Setting::of(problem),
            None => {
                let clock = properties.located(fit_clock(&formula, Clock::default()))?;
                Setting::new(clock, semantics, Traces::Alternating)
            }
        };
        if args.to == Target::Steps {
            setting = setting.with_steps();
        }
        if semantics.open != Open::None && problem.is_some() {
            say(
                "note: this is the translation of \"possibly\", which fails just where the property is violated",
            );
        }
        if setting.clock.ticks_per_unit > 1 {
            say(format!(
                "note: durations are in ticks, {} to the {}",
                setting.clock.ticks_per_unit,
                setting.clock.unit.word()
            ));
        }
        let translation = properties.located(translate(&[&formula], &setting))?;
        let listing = translation.system.listing(translation.root());
        if args.to == Target::Steps {
            write_steps(&mut out, &translation, &properties.source.text)?;
        }
        out.write_all(
            if args.to == Target::Latex { listing.latex() } else { listing.text() }.as_bytes(),
        )?;
    }
    out.flush()?;
    Ok(Exit::Success)
}

fn write_steps(out: &mut impl Write, translation: &Translation, source: &str) -> io::Result<()> {
    const QUOTED_CHARACTERS: usize = 80;
    let mut number = 0;
    for steps in translation.steps.shown.chunk_by(|a, b| a.stage() == b.stage()) {
        writeln!(out, "# {}\n", steps[0].stage().title())?;
        for step in steps {
            number += 1;
            let words = source[step.span.start..step.span.end]
                .split_whitespace()
                .flat_map(|word| word.chars().chain([' ']));
            let mut quoted: String = words.take(QUOTED_CHARACTERS).collect();
            quoted += if quoted.ends_with(' ') { "" } else { "…" };
            writeln!(out, "{number}. {}, in {}", step.rule.title(), quoted.trim_end())?;
            writeln!(
                out,
                "     {}\n   ⟶ {}\n   {}",
                step.before,
                step.after,
                step.rule.why_as_text()
            )?;
            step.note.iter().try_for_each(|note| writeln!(out, "   {note}"))?;
            writeln!(out)?;
        }
    }
    if translation.steps.omitted > 0 {
        writeln!(out, "{} more steps are not shown.\n", translation.steps.omitted)?;
    }
    writeln!(out, "# Result\n")
}
