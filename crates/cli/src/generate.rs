//! `soloist generate`.

use std::io::{self, BufWriter, Write};
use std::ops::RangeInclusive;

use soloist_generate::{Branches, Process, Recipe};

use crate::failure::{Exit, Result};

/// Print a seeded trace of the paper's ATMFrontEnd process
#[derive(clap::Args)]
#[command(after_help = "Example:\n  soloist generate --seed 7 --length 2000 --sparseness 25%")]
pub struct Args {
    /// The same seed and settings give the same trace
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many time units the trace spans, from time 0
    #[arg(long, default_value_t = 1000)]
    length: u64,
    /// The share of those times that hold an event, as 0.25 or 25%; waits are scaled to meet it
    #[arg(long, value_name = "SHARE", value_parser = share)]
    sparseness: Option<f64>,
    /// How long a call to the bank takes [default: 1..9]
    #[arg(long, value_name = "MIN..MAX", value_parser = range)]
    call_duration: Option<RangeInclusive<u64>>,
    /// How long a customer takes to choose, and the next one to arrive [default: 10..60]
    #[arg(long, value_name = "MIN..MAX", value_parser = range)]
    think_time: Option<RangeInclusive<u64>>,
    /// The weights of getBalance, deposit, withdraw and logOff in the menu [default: 30,20,15,35]
    #[arg(long, value_name = "B,D,W,L", value_parser = branches)]
    branches: Option<Branches>,
    /// The share of calls that fail [default: 5%]
    #[arg(long, value_name = "SHARE", value_parser = share)]
    error_rate: Option<f64>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let usual = Process::default();
    let process = Process {
        call: args.call_duration.clone().unwrap_or(usual.call),
        think: args.think_time.clone().unwrap_or(usual.think),
        branches: args.branches.unwrap_or(usual.branches),
        error_rate: args.error_rate.unwrap_or(usual.error_rate),
    };
    let recipe =
        Recipe { process, seed: args.seed, length: args.length, sparseness: args.sparseness };
    let mut out = BufWriter::new(io::stdout().lock());
    soloist_generate::write(recipe.instants()?, &mut out)?;
    out.flush()?;
    Ok(Exit::Success)
}

fn share(text: &str) -> Result<f64, &'static str> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    let number: f64 = number.trim().parse().map_err(|_| "write a share such as 0.25 or 25%")?;
    Ok(number / whole)
}

fn range(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (min, max) = text.split_once("..").unwrap_or((text, text));
    let end = |end: &str| end.trim().parse().map_err(|_| "write whole numbers, as in 1..9");
    Ok(end(min)?..=end(max)?)
}

fn branches(text: &str) -> Result<Branches, &'static str> {
    let weights: Option<Vec<u32>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    match weights.as_deref() {
        Some(&[get_balance, deposit, withdraw, log_off]) => {
            Ok(Branches { get_balance, deposit, withdraw, log_off })
        }
        _ => Err("write four whole numbers, as in 30,20,15,35"),
    }
}
