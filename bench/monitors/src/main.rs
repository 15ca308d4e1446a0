//! Times whole processes of `soloist` beside other monitors, and prints Markdown tables.

mod duckdb;
mod live;
mod logs;
mod peers;
mod process;
mod requests;
mod service;
mod tables;
mod watch_file;
mod watch_live;
mod workloads;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueEnum};
use peers::{Peer, Tool};
use tables::Bench;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Time `soloist check` and `watch` beside other monitors, on seeded logs
#[derive(Parser)]
struct Args {
    /// The binary to time
    #[arg(long, value_name = "PATH", default_value = "target/release/soloist")]
    soloist: PathBuf,
    /// Hydra's binary
    #[arg(long, value_name = "PATH")]
    hydra: Option<PathBuf>,
    /// MonPoly's binary
    #[arg(long, value_name = "PATH")]
    monpoly: Option<PathBuf>,
    /// Install Reelay from PyPI, and time it too
    #[arg(long)]
    reelay: bool,
    /// Install DuckDB from PyPI, and time it too
    #[arg(long)]
    duckdb: bool,
    /// Keep the logs and installed peers here, for the next run [default: a temporary folder]
    #[arg(long, value_name = "PATH")]
    directory: Option<PathBuf>,
    /// Events in a log. The tables of growth and memory take up to 50 times as many
    #[arg(long, default_value_t = 2_000_000)]
    events: usize,
    /// The tables to make [default: all]
    #[arg(long, value_enum, value_delimiter = ',')]
    tables: Vec<Table>,
    /// Only read this file: what the column "read" times
    #[arg(long, hide = true)]
    read: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Table {
    Service,
    ServiceGrowth,
    Peers,
    Growth,
    Windows,
    Measures,
    Readings,
    Memory,
    Watch,
    WatchMemory,
    WatchDelay,
}

fn main() -> ExitCode {
    let args = Args::parse();
    let outcome = match &args.read {
        Some(path) => read(path),
        None => run(args),
    };
    outcome
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(args: Args) -> Result<()> {
    let temporary = tempfile::tempdir()?;
    let directory = args.directory.as_deref().unwrap_or(temporary.path());
    std::fs::create_dir_all(directory)?;
    let named = [(Tool::Hydra, args.hydra), (Tool::MonPoly, args.monpoly)].into_iter();
    let mut peers: Vec<_> =
        named.filter_map(|(tool, program)| Some(Peer { tool, program: program? })).collect();
    if args.reelay {
        peers.push(Peer::reelay(directory)?);
    }
    let python = args.duckdb.then(|| peers::python_with(duckdb::PACKAGE, directory)).transpose()?;
    let bench = Bench { soloist: args.soloist, directory, events: args.events };
    let tables = if args.tables.is_empty() { Table::value_variants() } else { &args.tables };
    for table in tables {
        match table {
            Table::Service => bench.service(python.as_deref())?,
            Table::ServiceGrowth => bench.service_growth()?,
            Table::Peers => bench.beside(&peers)?,
            Table::Growth => bench.growth()?,
            Table::Windows => bench.windows()?,
            Table::Measures => bench.measures()?,
            Table::Readings => bench.readings()?,
            Table::Memory => bench.memory()?,
            Table::Watch => bench.watch_beside(&peers)?,
            Table::WatchMemory => bench.watch_memory()?,
            Table::WatchDelay => bench.watch_delay()?,
        }
        println!();
    }
    Ok(())
}

fn read(path: &Path) -> Result<()> {
    let (mut file, mut block) = (File::open(path)?, vec![0; 256 << 10]);
    while file.read(&mut block)? > 0 {}
    Ok(())
}
