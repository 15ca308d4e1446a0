//! The `soloist` command.

mod failure;
mod generate;
mod input;
mod inspect;
mod serve;
mod smt;
mod solve;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Check quantitative properties of services on their logs
#[derive(Parser)]
#[command(name = "soloist", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Inspect(inspect::Args),
    Solve(solve::Args),
    Generate(generate::Args),
    Serve(serve::Args),
    /// What the companion runs as a child process for each request
    #[command(hide = true)]
    SolveRequest(serve::ChildArgs),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Inspect(args) => inspect::run(&args),
        Command::Solve(args) => solve::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Serve(args) => serve::run(&args),
        Command::SolveRequest(args) => serve::run_child(&args),
    };
    outcome
        .unwrap_or_else(|failure| {
            if !failure.message.is_empty() {
                failure::say(failure.message);
            }
            failure.exit
        })
        .into()
}
