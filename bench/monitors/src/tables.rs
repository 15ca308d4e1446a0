//! The measurements, a table each.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::logs::{Format, Log};
use crate::peers::Peer;
use crate::process::{self, Cost, Trial, numbers_in};
use crate::service;
use crate::workloads::{self, WINDOWED, Workload};

/// What the peers do with a window that starts before the log, or has no pair.
const OPTIONS: [&str; 4] = ["--warmup", "partial", "--empty", "true"];

pub struct Bench<'a> {
    pub soloist: PathBuf,
    pub directory: &'a Path,
    pub events: usize,
}

impl Bench<'_> {
    pub fn beside(&self, peers: &[Peer]) -> Result<()> {
        let names = ["property", "input", "violations", "read", "soloist"].into_iter();
        heading(names.chain(peers.iter().map(Peer::name)).map(String::from));
        let output = self.directory.join("output");
        for workload in workloads::all() {
            for format in Format::ALL {
                let log = self.log(&workload, format, self.events)?;
                let violations = self.violations(&workload, format, &log)?;
                let mut theirs = Vec::new();
                for peer in peers {
                    let mut trial = peer.command(&workload, format, &log)?.map(Trial::new);
                    if let Some(trial) = &mut trial {
                        trial.run(Some(&output))?;
                        agree(&workload, peer.name(), &violations, &peer.violations(&output)?)?;
                    }
                    theirs.push(trial);
                }
                let mut read = Command::new(std::env::current_exe()?);
                read.arg("--read").arg(&log);
                let mut own =
                    [read, self.check(&workload.properties(format), &log)?].map(Trial::new);
                process::compare(own.iter_mut().chain(theirs.iter_mut().flatten()))?;

                let [read, ours] = own.map(|trial| trial.median());
                let beside_ours = |theirs: Cost| {
                    format!(
                        "{} ({:.0}×)",
                        milliseconds(theirs),
                        (theirs.seconds / ours.seconds).floor()
                    )
                };
                let mut cells =
                    vec![workload.name.into(), format.name().into(), violations.len().to_string()];
                cells.extend([read, ours].map(milliseconds));
                cells.extend(theirs.iter().map(|trial| {
                    trial.as_ref().map(Trial::median).map_or_else(String::new, beside_ours)
                }));
                row(cells);
            }
        }
        Ok(())
    }

    pub fn growth(&self) -> Result<()> {
        let sizes = [self.events, 10 * self.events];
        heading([
            "property".into(),
            format!("{} events", sizes[0]),
            sizes[1].to_string(),
            "ratio".into(),
        ]);
        for workload in workloads::all() {
            let costs = time(sizes.map(|events| {
                let log = self.log(&workload, Format::Timed, events)?;
                self.check(&workload.properties(Format::Timed), &log)
            }))?;
            let (small, large) = (costs[0], costs[1]);
            let ratio = format!("{:.1}×", large.seconds / small.seconds);
            row([workload.name.into(), milliseconds(small), milliseconds(large), ratio]);
        }
        Ok(())
    }

    pub fn windows(&self) -> Result<()> {
        let log = Log { events: self.events, format: Format::Timed, has_clients: false };
        self.by_window(&WINDOWED, [1, 3, 5, 7, 9], &log.file(self.directory)?)
    }

    pub fn measures(&self) -> Result<()> {
        self.by_window(
            &service::MEASURES,
            [3, 5, 7, 9],
            &service::log(self.directory, self.events)?,
        )
    }

    pub fn readings(&self) -> Result<()> {
        let log = service::log(self.directory, self.events)?;
        heading(["formula", "without", "with", "ratio"].map(String::from));
        for (with, without) in service::READINGS {
            let costs = time([without, with].map(|properties| self.check(properties, &log)))?;
            let ratio = format!("{:.2}×", costs[1].seconds / costs[0].seconds);
            row([code(with), milliseconds(costs[0]), milliseconds(costs[1]), ratio]);
        }
        Ok(())
    }

    fn by_window<const N: usize>(
        &self,
        templates: &[&str],
        powers: [u32; N],
        log: &Path,
    ) -> Result<()> {
        let titles = powers.map(|power| format!("K = 10^{power}"));
        heading(["formula".into()].into_iter().chain(titles).chain(["slowest / fastest".into()]));
        for template in templates {
            let costs = time(powers.map(|power| {
                let window = 10u64.pow(power);
                let formula = template
                    .replace('K', &window.to_string())
                    .replace('H', &(window / 10).to_string());
                self.check(&formula, log)
            }))?;
            let seconds = || costs.iter().map(|cost| cost.seconds);
            let spread = seconds().fold(0.0, f64::max) / seconds().fold(f64::MAX, f64::min);
            let cells = [code(template)].into_iter().chain(costs.into_iter().map(milliseconds));
            row(cells.chain([format!("{spread:.1}×")]));
        }
        Ok(())
    }

    pub fn memory(&self) -> Result<()> {
        let events = 25 * self.events;
        heading(["property".into(), format!("{events} events"), "peak bytes per event".into()]);
        for workload in workloads::all().iter().filter(|workload| !workload.has_clients) {
            let log = self.log(workload, Format::Timed, events)?;
            let cost = time([self.check(&workload.properties(Format::Timed), &log)])?[0];
            row([
                workload.name.into(),
                milliseconds(cost),
                format!("{:.1}", cost.peak_bytes as f64 / events as f64),
            ]);
        }
        Ok(())
    }

    pub fn log(&self, workload: &Workload, format: Format, events: usize) -> Result<PathBuf> {
        Ok(Log { events, format, has_clients: workload.has_clients }.file(self.directory)?)
    }

    pub fn check(&self, properties: &str, log: &Path) -> Result<Command> {
        self.soloist("check", properties, log)
    }

    pub fn soloist(&self, name: &str, properties: &str, log: &Path) -> Result<Command> {
        let file = tempfile::NamedTempFile::new_in(self.directory)?.into_temp_path().keep()?;
        fs::write(&file, properties)?;
        let mut command = Command::new(&self.soloist);
        command.arg(name).args(OPTIONS).arg("-f").arg(file).arg(log);
        Ok(command)
    }

    /// The times of the violations. `check` lists only the first ones, so `eval` gives them all,
    /// and `check` must count as many.
    fn violations(&self, workload: &Workload, format: Format, log: &Path) -> Result<Vec<u64>> {
        let output = self.directory.join("output");
        let mut eval = Command::new(&self.soloist);
        process::run(
            eval.arg("eval").args(OPTIONS).args(["-e", &workload.verdicts(format)]).arg(log),
            Some(&output),
        )?;
        let times = numbers_in(&output, |line| line.strip_suffix(",false"))?;

        process::run(
            self.check(&workload.properties(format), log)?.args(["--format", "json"]),
            Some(&output),
        )?;
        let report: serde_json::Value = serde_json::from_slice(&fs::read(&output)?)?;
        let results = report["results"].as_array().into_iter().flatten();
        let counts: Vec<_> =
            results.filter_map(|result| result["violation_count"].as_u64()).collect();
        // Several properties may be violated at one time.
        let possible = counts.iter().copied().max().unwrap_or(0)..=counts.iter().sum();
        if !possible.contains(&(times.len() as u64)) {
            return Err(format!(
                "on `{}`, check counts {counts:?} violations and eval {}",
                workload.name,
                times.len()
            )
            .into());
        }
        Ok(times)
    }
}

fn agree(workload: &Workload, peer: &str, ours: &[u64], theirs: &[u64]) -> Result<()> {
    if ours == theirs {
        return Ok(());
    }
    let same = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
    let (name, ours, theirs) = (workload.name, ours.get(same), theirs.get(same));
    Err(format!(
        "on `{name}`, after {same} violations, soloist finds {ours:?} and {peer} {theirs:?}"
    )
    .into())
}

pub fn time(commands: impl IntoIterator<Item = Result<Command>>) -> Result<Vec<Cost>> {
    let mut trials =
        commands.into_iter().map(|command| command.map(Trial::new)).collect::<Result<Vec<_>>>()?;
    process::compare(&mut trials)?;
    Ok(trials.iter().map(Trial::median).collect())
}

fn code(formula: &str) -> String {
    format!("`{}`", formula.replace('|', "\\|"))
}

pub fn milliseconds(cost: Cost) -> String {
    format!("{:.0} ms", 1000.0 * cost.seconds)
}

pub fn heading(titles: impl IntoIterator<Item = String>) {
    let titles: Vec<_> = titles.into_iter().collect();
    let rule: Vec<_> =
        (0..titles.len()).map(|column| if column == 0 { "---" } else { "--:" }.into()).collect();
    row(titles);
    row(rule);
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}
