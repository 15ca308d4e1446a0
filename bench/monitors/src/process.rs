//! Runs a whole process, and measures it.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Result;

const ROUNDS: usize = 9;
/// A command is not run again once it has had this long.
const SECONDS: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub peak_bytes: u64,
}

/// Runs the command once, with its output in the file `output`, or thrown away.
pub fn run(command: &mut Command, output: Option<&Path>) -> Result<Cost> {
    let errors = tempfile::NamedTempFile::new()?;
    command.stdout(output.map(File::create).transpose()?.map_or_else(Stdio::null, Stdio::from));
    command.stdin(Stdio::null()).stderr(errors.reopen()?);
    let start = Instant::now();
    let mut child = command
        .spawn()
        .map_err(|error| format!("cannot run {:?}: {error}", command.get_program()))?;
    let ended = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    let errors = std::fs::read_to_string(errors.path())?;
    // `soloist check` exits with 1 on a violation, and then has at most a warning or a note.
    let has_only_warnings =
        errors.is_empty() || ["warning:", "note:"].iter().any(|start| errors.starts_with(start));
    if !(ended.status.success() || ended.status.code() == Some(1) && has_only_warnings) {
        return Err(
            format!("{:?} failed ({}): {errors}", command.get_program(), ended.status).into()
        );
    }
    Ok(Cost { seconds, peak_bytes: ended.rusage.maxrss })
}

/// A command and its runs so far.
pub struct Trial {
    command: Command,
    costs: Vec<Cost>,
}

impl Trial {
    pub fn new(command: Command) -> Self {
        Self { command, costs: Vec::new() }
    }

    pub fn run(&mut self, output: Option<&Path>) -> Result<()> {
        self.costs.push(run(&mut self.command, output)?);
        Ok(())
    }

    /// The run of median time, or the quicker of the middle two.
    pub fn median(&self) -> Cost {
        let mut costs = self.costs.clone();
        costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        costs[(costs.len() - 1) / 2]
    }
}

/// Runs the trials in turns, so that a change in the machine's speed touches them alike.
pub fn compare<'a>(trials: impl IntoIterator<Item = &'a mut Trial>) -> Result<()> {
    let mut trials: Vec<_> = trials.into_iter().collect();
    for _ in 0..ROUNDS {
        for trial in &mut trials {
            if trial.costs.iter().map(|cost| cost.seconds).sum::<f64>() < SECONDS {
                trial.run(None)?;
            }
        }
    }
    Ok(())
}

/// The numbers that `pick` finds in the lines of a file.
pub fn numbers_in(file: &Path, pick: impl Fn(&str) -> Option<&str>) -> Result<Vec<u64>> {
    let mut numbers = Vec::new();
    for line in BufReader::new(File::open(file)?).lines() {
        numbers.extend(pick(&line?).map(str::parse::<u64>).transpose()?);
    }
    Ok(numbers)
}
