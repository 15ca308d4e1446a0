//! The other monitors: how to run each, and how to read its violations.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::logs::Format;
use crate::process::{self, numbers_in};
use crate::workloads::Workload;

const REELAY_PACKAGE: &str = "reelay==25.0.0";
const REELAY_DRIVER: &str = include_str!("../reelay_driver.py");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Hydra,
    MonPoly,
    Reelay,
}

pub struct Peer {
    pub tool: Tool,
    /// For Reelay, the Python that has it.
    pub program: PathBuf,
}

/// Installs a package from PyPI into `directory`, and returns the Python that has it.
pub fn python_with(package: &str, directory: &Path) -> Result<PathBuf> {
    eprintln!("installing {package} into a virtual environment");
    let environment = directory.join("python");
    process::run(Command::new("python3").args(["-m", "venv"]).arg(&environment), None)?;
    let program = environment.join("bin/python");
    process::run(Command::new(&program).args(["-m", "pip", "install", package]), None)?;
    Ok(program)
}

impl Peer {
    pub fn reelay(directory: &Path) -> Result<Self> {
        Ok(Self { tool: Tool::Reelay, program: python_with(REELAY_PACKAGE, directory)? })
    }

    pub fn name(&self) -> &'static str {
        ["Hydra", "MonPoly", "Reelay"][self.tool as usize]
    }

    /// `None` if the tool cannot say the property or read the format.
    pub fn command(
        &self,
        workload: &Workload,
        format: Format,
        log: &Path,
    ) -> Result<Option<Command>> {
        let beside_log = |name: &str, text: &str| {
            let path = log.with_file_name(name);
            fs::write(&path, text).map(|()| path)
        };
        let mut command = Command::new(&self.program);
        match (self.tool, format, &workload.hydra, &workload.reelay) {
            (Tool::Hydra, Format::Timed, Some(formula), _) => {
                command.arg(beside_log("formula.mtl", formula)?).arg(log)
            }
            (Tool::MonPoly, Format::Timed, ..) => {
                let data = if workload.has_clients { "string" } else { "" };
                command
                    .arg("-sig")
                    .arg(beside_log("events.sig", &format!("req({data}) resp({data}) logoff()"))?);
                command
                    .arg("-formula")
                    .arg(beside_log("formula.mfotl", &workload.monpoly)?)
                    .arg("-log")
                    .arg(log)
            }
            // Many properties take Reelay minutes, so one format must do for those.
            (Tool::Reelay, _, _, Some(pattern))
                if format == Format::Timed || workload.is_single() =>
            {
                command.args(["-c", REELAY_DRIVER, pattern, format.name()]).arg(log)
            }
            _ => return Ok(None),
        };
        Ok(Some(command))
    }

    /// The times of the violations in the tool's output.
    pub fn violations(&self, output: &Path) -> Result<Vec<u64>> {
        numbers_in(output, |line| match self.tool {
            Tool::Hydra => line.strip_suffix(" false")?.split(':').next(),
            Tool::MonPoly => line.strip_prefix('@')?.split(' ').next(),
            Tool::Reelay => Some(line),
        })
    }
}
