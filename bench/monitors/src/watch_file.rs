//! `soloist watch` on a finished file, beside `check` and the other monitors.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::duckdb::QUESTIONS;
use crate::logs::Format;
use crate::peers::{Peer, Tool};
use crate::process::{self, Trial};
use crate::tables::{Bench, heading, milliseconds, row};
use crate::{requests, workloads};

impl Bench<'_> {
    pub fn watch_beside(&self, peers: &[Peer]) -> Result<()> {
        let peers: Vec<_> = peers.iter().filter(|peer| peer.tool != Tool::Reelay).collect();
        let titles = ["property", "input", "watch", "check"].into_iter();
        heading(titles.chain(peers.iter().map(|peer| peer.name())).map(String::from));
        for question in &QUESTIONS {
            for layout in question.layouts() {
                let log =
                    requests::log(self.directory, layout, self.events, question.has_responses)?;
                let theirs = peers.iter().map(|_| None).collect();
                self.watch_row(
                    [question.name, layout.name()],
                    &question.formula(layout),
                    &log,
                    theirs,
                )?;
            }
        }
        let format = Format::Timed;
        for workload in workloads::all() {
            let log = self.log(&workload, format, self.events)?;
            let theirs = peers.iter().map(|peer| peer.command(&workload, format, &log));
            let theirs = theirs.collect::<Result<_>>()?;
            self.watch_row(
                [workload.name, format.name()],
                &workload.properties(format),
                &log,
                theirs,
            )?;
        }
        Ok(())
    }

    fn watch_row(
        &self,
        names: [&str; 2],
        properties: &str,
        log: &Path,
        peers: Vec<Option<Command>>,
    ) -> Result<()> {
        let ours = |name| -> Result<Command> {
            let mut command = self.soloist(name, properties, log)?;
            command.arg("--open=end");
            Ok(command)
        };
        let (watched, checked) = (self.counts(ours("watch")?)?, self.counts(ours("check")?)?);
        if watched != checked {
            return Err(
                format!("on {names:?}, watch counts {watched:?} and check {checked:?}").into()
            );
        }
        let mut watch = Trial::new(ours("watch")?);
        let others = [Some(ours("check")?)].into_iter().chain(peers);
        let mut others: Vec<_> = others.map(|command| command.map(Trial::new)).collect();
        process::compare([&mut watch].into_iter().chain(others.iter_mut().flatten()))?;

        let watch = watch.median();
        let beside = |other: &Trial| {
            let other = other.median();
            format!("{} ({:.2}×)", milliseconds(other), other.seconds / watch.seconds)
        };
        let others = others.iter().map(|other| other.as_ref().map(beside).unwrap_or_default());
        row(names.map(String::from).into_iter().chain([milliseconds(watch)]).chain(others));
        Ok(())
    }

    /// The number of violations of each property. The last JSON value of either command has them.
    fn counts(&self, mut command: Command) -> Result<Vec<u64>> {
        let output = self.directory.join("output");
        process::run(command.args(["--format", "json"]), Some(&output))?;
        let output = fs::read(output)?;
        let values = serde_json::Deserializer::from_slice(&output).into_iter::<serde_json::Value>();
        let report = values.last().ok_or("no report")??;
        let results = report["results"].as_array().ok_or("no results")?;
        results.iter().map(|own| own["violation_count"].as_u64().ok_or("no count".into())).collect()
    }
}
