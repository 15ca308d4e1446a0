//! A `soloist watch` that is still running, and the file that it follows.

use std::fs::OpenOptions;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use crate::run::command;

/// Only there to end a test that would hang.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Running {
    child: Child,
    out: Receiver<String>,
    err: Receiver<String>,
}

pub struct End {
    pub code: i32,
    /// Those that had not been taken.
    pub violations: Vec<Value>,
    pub summary: Value,
    pub err: String,
}

impl Running {
    pub fn watch(arguments: &str) -> Self {
        let mut child = command(&format!("watch --format json {arguments}")).spawn().unwrap();
        let out = lines_of(child.stdout.take().unwrap());
        let err = lines_of(child.stderr.take().unwrap());
        Self { child, out, err }
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.child.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn next_violation(&self) -> Value {
        let line = self.out.recv_timeout(PATIENCE);
        let line =
            line.unwrap_or_else(|_| panic!("none came: {:?}", Vec::from_iter(self.err.try_iter())));
        let violation: Value = serde_json::from_str(&line).unwrap();
        assert_eq!(violation["type"], "violation", "{line}");
        violation
    }

    pub fn wait_for_note(&self, part: &str) {
        while !self.err.recv_timeout(PATIENCE).expect(part).contains(part) {}
    }

    pub fn interrupt(self) -> End {
        let kill = format!("kill -INT {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self.end()
    }

    pub fn close(mut self) -> End {
        self.child.stdin.take();
        self.end()
    }

    fn end(mut self) -> End {
        let lines = std::iter::from_fn(|| self.out.recv_timeout(PATIENCE).ok());
        let mut violations: Vec<Value> =
            lines.map(|line| serde_json::from_str(&line).unwrap()).collect();
        let summary =
            violations.pop().unwrap_or_else(|| panic!("{:?}", Vec::from_iter(self.err.try_iter())));
        assert_eq!(summary["type"], "summary");
        let code = self.child.wait().unwrap().code().unwrap();
        End { code, violations, summary, err: Vec::from_iter(&self.err).join("\n") }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // It has usually ended by now.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn lines_of(pipe: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    let mut lines = BufReader::new(pipe).lines();
    thread::spawn(move || lines.try_for_each(|line| sender.send(line.unwrap())));
    receiver
}

pub struct Log {
    pub path: PathBuf,
    folder: TempDir,
    rotations: usize,
}

impl Log {
    pub fn starting_with(text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let log = Self { path: folder.path().join("app.log"), folder, rotations: 0 };
        log.append(text);
        log
    }

    pub fn follow(&self, arguments: &str) -> Running {
        Running::watch(&format!("{arguments} --follow '{}'", self.path.display()))
    }

    pub fn append(&self, bytes: impl AsRef<[u8]>) {
        let file = OpenOptions::new().create(true).append(true).open(&self.path);
        file.unwrap().write_all(bytes.as_ref()).unwrap();
    }

    /// Returns the old file's new path.
    pub fn rotate(&mut self) -> PathBuf {
        self.rotations += 1;
        let old = self.folder.path().join(format!("app.log.{}", self.rotations));
        std::fs::rename(&self.path, &old).unwrap();
        old
    }
}
