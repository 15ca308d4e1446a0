//! Reruns the paper's evaluation: prints its tables as Markdown and draws its plots as SVG.

mod plot;
mod questions;
mod run;
mod targets;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Rerun the paper's evaluation. Exits with 1 if a target is missed
#[derive(Parser)]
struct Args {
    /// Run only these parts
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// Where the plots go
    #[arg(long, default_value = "docs/evaluation")]
    out: PathBuf,
    /// Make one run, given as JSON, and print what it cost
    #[arg(long, hide = true)]
    run: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Rq1,
    Rq2,
    Rq3,
    Rq4,
    Targets,
}

fn main() -> Result<ExitCode> {
    let args = Args::parse();
    if let Some(run) = &args.run {
        let run: run::Run = serde_json::from_str(run)?;
        println!("{}", serde_json::to_string(&run.here()?)?);
        return Ok(ExitCode::SUCCESS);
    }
    std::fs::create_dir_all(&args.out)?;
    println!("Z3 {}", soloist_solver::z3_version());
    let mut all_met = true;
    for &part in if args.parts.is_empty() { Part::value_variants() } else { &args.parts } {
        match part {
            Part::Rq1 => questions::scalability(&args.out)?,
            Part::Rq2 => questions::dense_against_sparse(&args.out)?,
            Part::Rq3 => questions::dense_against_ltl(&args.out)?,
            Part::Rq4 => all_met &= targets::running_example()?,
            Part::Targets => all_met &= targets::beyond_the_paper()?,
        }
    }
    Ok(if all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Starts a Markdown table under a heading.
fn table(heading: &str, columns: &[&str]) {
    println!("\n## {heading}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
