//! One measured run, in a process of its own so that its peak memory is its own.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use soloist_api::{Cost, Outcome, SolveRequest};
use soloist_core::problem::{At, Problem};
use soloist_core::smt::Encoding;
use soloist_core::syntax::parse;
use soloist_core::trace::Trace;
use soloist_core::{Options, Warmup};
use soloist_generate::{Branches, Process, Recipe};
use soloist_solver::{Session, Strategy};

use crate::Result;

const TIMEOUT: Duration = Duration::from_secs(600);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Run {
    Check(Check),
    Solve(SolveRequest),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Check {
    pub formula: String,
    pub at_end: bool,
    pub encoding: Encoding,
    /// Axioms as implications, and Z3's own choice of tactics.
    pub plain: bool,
    pub seed: u64,
    pub length: u64,
    /// With a sparseness, customers log off at once, so that half of all events are the measured call's.
    pub sparseness: Option<f64>,
}

/// Times are in seconds, and memory is the process's peak in megabytes.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Measured {
    /// 1 if the property holds or a trace was found; of several runs, the share.
    pub yes: f64,
    pub terms: f64,
    pub translation: f64,
    pub solver: f64,
    pub total: f64,
    pub memory: f64,
}

impl Check {
    pub fn new(formula: impl Into<String>, length: u64) -> Self {
        Self {
            formula: formula.into(),
            at_end: false,
            encoding: Encoding::Dense,
            plain: false,
            seed: 0,
            length,
            sparseness: Some(0.7),
        }
    }

    /// One run on each of this many traces.
    pub fn on_traces(&self, traces: u64) -> Result<Vec<Measured>> {
        (1..=traces).map(|seed| Run::Check(Self { seed, ..self.clone() }).measure()).collect()
    }

    pub fn mean_of(&self, traces: u64) -> Result<Measured> {
        Ok(Measured::mean(&self.on_traces(traces)?))
    }

    fn problem(&self) -> Result<Problem> {
        let mut process = Process::default();
        if self.sparseness.is_some() {
            process.branches = Branches { get_balance: 0, deposit: 0, withdraw: 0, log_off: 1 };
        }
        let Self { seed, length, sparseness, .. } = *self;
        let mut text = Vec::new();
        soloist_generate::write(
            Recipe { process, seed, length, sparseness }.instants()?,
            &mut text,
        )?;
        let trace = Trace::parse(str::from_utf8(&text)?)?;
        // The paper's translation has no guard, and its prose makes an empty average true.
        let options = Options { warmup: Warmup::Partial, empty: true };
        let at = if self.at_end { At::End } else { At::Start };
        Ok(Problem::new(parse(&self.formula)?, trace, options, &at)?)
    }

    fn here(&self) -> Result<Measured> {
        let problem = self.problem()?;
        let started = Instant::now();
        let mut session = Session::new(TIMEOUT);
        let mut checker = session.prepare(&problem, self.encoding)?;
        if self.plain {
            (session, checker) =
                (session.checking_by(Strategy::Default), checker.with_plain_axioms());
        }
        let holds = session.holds(&checker).map_err(|error| format!("{error:?}"))?;
        let measured = Measured::of(holds, session.cost(), started);
        if holds != soloist_core::direct::Evaluation::new(&problem)?.holds()? {
            return Err(format!("Z3 and the direct engine disagree on {self:?}").into());
        }
        measured
    }
}

impl Run {
    pub fn measure(&self) -> Result<Measured> {
        let mut child = Command::new(std::env::current_exe()?);
        child.arg("--run").arg(serde_json::to_string(self)?).stderr(Stdio::inherit());
        let output = child.output()?;
        if !output.status.success() {
            return Err(format!("{self:?} ended with {}", output.status).into());
        }
        Ok(serde_json::from_slice(&output.stdout)?)
    }

    pub fn here(&self) -> Result<Measured> {
        match self {
            Self::Check(check) => check.here(),
            Self::Solve(request) => {
                let started = Instant::now();
                let reply = Session::new(TIMEOUT).solve(request).map_err(|no| no.diagnostic)?;
                Measured::of(reply.outcome == Outcome::Found, reply.cost, started)
            }
        }
    }
}

impl Measured {
    fn of(yes: bool, cost: Cost, started: Instant) -> Result<Self> {
        Ok(Self {
            total: started.elapsed().as_secs_f64(),
            yes: yes.into(),
            terms: cost.terms as f64,
            translation: cost.translation_ms / 1e3,
            solver: cost.solver_ms / 1e3,
            memory: peak_memory()?,
        })
    }

    pub fn mean(runs: &[Self]) -> Self {
        let mean =
            |figure: fn(&Self) -> f64| runs.iter().map(figure).sum::<f64>() / runs.len() as f64;
        Self {
            yes: mean(|run| run.yes),
            terms: mean(|run| run.terms),
            translation: mean(|run| run.translation),
            solver: mean(|run| run.solver),
            total: mean(|run| run.total),
            memory: mean(|run| run.memory),
        }
    }
}

fn peak_memory() -> Result<f64> {
    let status = std::fs::read_to_string("/proc/self/status")
        .map_err(|error| format!("peak memory is read from Linux's /proc: {error}"))?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    Ok(peak.ok_or("/proc/self/status has no VmHWM")?.trim().parse::<f64>()? * 1024.0 / 1e6)
}
