//! `soloist serve`, and the child process that it runs for each request.

use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener};
use std::process::Command;
use std::time::Duration;

use clap::value_parser;
use serde::Serialize;
use soloist_api::{Limits, Line, Refusal, Status};
use soloist_companion::child::{self, Job, Request};
use soloist_companion::{Config, HOW_TO_GET_THE_PAGE, Origin, has_page};
use soloist_core::diagnostic::{Diagnostic, Kind};
use soloist_solver::{Session, z3_version};

use crate::failure::{Exit, Result, say};
use crate::smt::duration;

/// Serve the playground, and run Z3 for it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  soloist serve --port 8080 --allow-origin https://example.org")]
pub struct Args {
    /// The port to listen on; 0 takes any free one
    #[arg(long, default_value_t = 8080)]
    port: u16,
    /// The address to listen on. Anyone who can reach it can use the solver
    #[arg(long, value_name = "ADDRESS", default_value_t = Ipv4Addr::LOCALHOST.into())]
    host: IpAddr,
    /// Let a page hosted at this origin use the solver; may be repeated
    #[arg(long, value_name = "ORIGIN")]
    allow_origin: Vec<Origin>,
    /// The time limit of a request, in seconds or with a unit
    #[arg(long, value_name = "DURATION", default_value = "60", value_parser = duration)]
    timeout: Duration,
    /// The memory limit of a request
    #[arg(long, value_name = "MB", default_value_t = 2048, value_parser = value_parser!(u64).range(1..))]
    memory: u64,
    /// The largest body of a request
    #[arg(long, value_name = "MB", default_value_t = 8, value_parser = value_parser!(u16).range(1..=1024))]
    max_body: u16,
    /// How many requests are solved at once
    #[arg(long, default_value_t = 2, value_parser = value_parser!(u16).range(1..))]
    workers: u16,
    /// How many more may wait before the answer is "busy"
    #[arg(long, default_value_t = 8)]
    queue: u16,
}

pub fn run(args: &Args) -> Result<Exit> {
    let wanted = SocketAddr::new(args.host, args.port);
    let listener = TcpListener::bind(wanted).map_err(|error| {
        Diagnostic::new(Kind::Setting, format!("cannot listen on {wanted}: {error}"))
            .hint("choose another --port; --port 0 takes any free one")
    })?;
    let address = listener.local_addr()?;
    if !address.ip().is_loopback() {
        say(format!("warning: anyone who can reach {address} can use the solver"));
    }
    if !has_page() {
        say(format!("warning: {HOW_TO_GET_THE_PAGE}"));
    }
    // A server is still of use when nobody reads what it prints.
    let _ = writeln!(io::stdout(), "Serving at http://{address}/");

    let limits = Limits {
        body_bytes: usize::from(args.max_body) << 20,
        timeout_ms: args.timeout.as_millis() as u64,
        memory_mb: args.memory,
        workers: args.workers.into(),
        queue: args.queue.into(),
    };
    let status = Status { version: env!("CARGO_PKG_VERSION").to_owned(), z3: z3_version(), limits };
    let config = Config { status, allowed_origins: args.allow_origin.clone(), solver };
    soloist_companion::serve(listener, config).map_err(|error| {
        Diagnostic::new(Kind::Setting, format!("cannot serve on {address}: {error}"))
    })?;
    Ok(Exit::Success)
}

fn solver() -> io::Result<Command> {
    // This name still finds the running binary after a rebuild has replaced its file.
    let own = std::path::Path::new("/proc/self/exe");
    let mut command =
        Command::new(if own.exists() { own.into() } else { std::env::current_exe()? });
    #[cfg(unix)]
    std::os::unix::process::CommandExt::arg0(&mut command, "soloist");
    command.arg("solve-request");
    Ok(command)
}

#[derive(clap::Args)]
pub struct ChildArgs {}

pub fn run_child(_: &ChildArgs) -> Result<Exit> {
    let job = Job::receive().map_err(|error| {
        Diagnostic::new(Kind::Setting, format!("cannot read a job from the companion: {error}"))
    })?;
    let mut session =
        Session::new(job.timeout()).reporting(|phrase| child::send(&Line::<()>::Progress(phrase)));
    match &job.request {
        Request::Check(request) => finish(session.check(request)),
        Request::Solve(request) => finish(session.solve(request)),
    }
    if session.has_left_a_search() {
        Exit::Success.at_once();
    }
    Ok(Exit::Success)
}

fn finish(answer: Result<impl Serialize, Refusal>) {
    child::send(&answer.map_or_else(Line::Error, Line::Done));
}
