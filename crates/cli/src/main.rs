//! The `soloist` command.

mod check;
mod counters;
mod engine;
mod eval;
mod failure;
mod figure;
mod fit;
mod generate;
mod input;
mod inspect;
mod link;
mod properties;
mod serve;
mod smt;
mod solve;
mod suggest;
mod translate;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use failure::{Exit, Result};

/// Check quantitative properties of services on their logs
#[derive(Parser)]
#[command(name = "soloist", version)]
#[command(
    after_help = "Example:\n  soloist check -e 'G(logOff -> C[10m](withdraw) <= 3)' examples/atm.trace"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Watch(watch::Args),
    Eval(eval::Args),
    Fit(fit::Args),
    Suggest(suggest::Args),
    Inspect(inspect::Args),
    Counters(counters::Args),
    Figure(figure::Args),
    Translate(translate::Args),
    Solve(solve::Args),
    Generate(generate::Args),
    Link(link::Args),
    Serve(serve::Args),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  soloist completions bash")]
    Completions {
        shell: Shell,
    },
    /// What the companion runs as a child process for each request
    #[command(hide = true)]
    SolveRequest(serve::ChildArgs),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Check(args) => check::run(&args),
        Command::Watch(args) => watch::run(&args),
        Command::Eval(args) => eval::run(&args),
        Command::Fit(args) => fit::run(&args),
        Command::Suggest(args) => suggest::run(&args),
        Command::Inspect(args) => inspect::run(&args),
        Command::Counters(args) => counters::run(&args),
        Command::Figure(args) => figure::run(&args),
        Command::Translate(args) => translate::run(&args),
        Command::Link(args) => link::run(&args),
        Command::Completions { shell } => completions(shell),
        Command::Solve(args) => solve::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Serve(args) => serve::run(&args),
        Command::SolveRequest(args) => serve::run_child(&args),
    };
    Exit::of(outcome).into()
}

fn completions(shell: Shell) -> Result<Exit> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "soloist", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Exit::Success)
}
