//! `soloist watch` at the end of a pipe: its memory, and how soon it reports.

use std::io::{BufRead, BufReader, Write};
use std::ops::Range;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::Result;
use crate::live::{self, HEADER, RECORDS_PER_MS};
use crate::tables::{Bench, heading, row};

/// The log is first written at full speed, until its windows are full.
const FILLING_MS: u64 = 120_000;
const CATCHING_UP: Duration = Duration::from_secs(3);
const PACED_MS: u64 = 20_000;

struct Question {
    name: &'static str,
    formula: &'static str,
    flags: &'static [&'static str],
    /// How long after its time a violation is certain. `None` if the log has none.
    deadline_ms: Option<u64>,
}

const QUESTIONS: [Question; 5] = [
    Question {
        name: "errors in a window",
        formula: "G(request(status = 500) -> C[1m](request(status = 500)) <= 100)",
        flags: &[],
        deadline_ms: Some(0),
    },
    Question {
        name: "limit per client",
        formula: "forall c: G(request(client = c) -> C[1m](request(client = c)) <= 230)",
        flags: &[],
        deadline_ms: Some(0),
    },
    Question {
        name: "p95 at an error",
        formula: "G(request(status = 500) -> p95[1m](duration_ms of request) <= 200ms)",
        flags: &[],
        deadline_ms: Some(0),
    },
    Question {
        name: "response time by id",
        formula: "forall i: G(request(id = i) -> F[0,1.9s] response(id = i))",
        flags: &[],
        deadline_ms: Some(1_900),
    },
    Question {
        name: "sessions as cases",
        formula: "G(request -> F[0,1.9s] response)",
        flags: &["--case", "session"],
        deadline_ms: None,
    },
];

impl Bench<'_> {
    pub fn watch_memory(&self) -> Result<()> {
        let sizes = [5, 50].map(|factor| factor * self.events as u64);
        let [few, many] = sizes.map(|records| format!("{records} records"));
        heading(["property".into(), few, many, "ratio".into()]);
        for question in &QUESTIONS {
            let few = self.peak_megabytes(question, sizes[0])?;
            let many = self.peak_megabytes(question, sizes[1])?;
            let ratio = format!("{:.2}×", many / few);
            row([question.name.into(), format!("{few:.0} MB"), format!("{many:.0} MB"), ratio]);
        }
        Ok(())
    }

    pub fn watch_delay(&self) -> Result<()> {
        heading(["property", "violations", "median", "slowest"].map(String::from));
        for question in &QUESTIONS {
            let Some(deadline_ms) = question.deadline_ms else { continue };
            let mut delays = self.delays(question, deadline_ms)?;
            delays.sort();
            let slowest = delays.last().ok_or("no violation was reported")?;
            let [median, slowest] =
                [&delays[delays.len() / 2], slowest].map(|own| format!("{} ms", own.as_millis()));
            row([question.name.into(), delays.len().to_string(), median, slowest]);
        }
        Ok(())
    }

    fn peak_megabytes(&self, question: &Question, records: u64) -> Result<f64> {
        let (child, mut input) = self.start(question, Stdio::null())?;
        write_at_once(0..records / RECORDS_PER_MS, &mut input)?;
        // The figure from `wait4` is never below this program's own peak.
        let status = fs::read_to_string(format!("/proc/{}/status", child.id()))?;
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
        let kilobytes: f64 = peak.ok_or("the watch has ended")?.trim().parse()?;
        finish(child, input)?;
        Ok(kilobytes * 1024.0 / 1e6)
    }

    /// From the moment at which the line that decides a violation is due, to its report.
    fn delays(&self, question: &Question, deadline_ms: u64) -> Result<Vec<Duration>> {
        let (mut child, mut input) = self.start(question, Stdio::piped())?;
        let output = child.stdout.take().ok_or("no output")?;
        let listener = thread::spawn(|| reports(output));
        write_at_once(0..FILLING_MS, &mut input)?;
        thread::sleep(CATCHING_UP);

        let start = Instant::now();
        let paced = FILLING_MS..FILLING_MS + PACED_MS;
        let due = |ms| start + Duration::from_millis(ms - FILLING_MS);
        for now_ms in paced.clone() {
            thread::sleep(due(now_ms).saturating_duration_since(Instant::now()));
            write_at_once(now_ms..now_ms + 1, &mut input)?;
        }
        finish(child, input)?;

        let reports = listener.join().map_err(|_| "the reports could not be read")?;
        let decided = reports.into_iter().map(|(ms, reported)| (ms + deadline_ms, reported));
        let timed = decided.filter(|(ms, _)| paced.contains(ms));
        Ok(timed.map(|(ms, reported)| reported - due(ms)).collect())
    }

    fn start(&self, question: &Question, output: Stdio) -> Result<(Child, ChildStdin)> {
        let mut command = Command::new(&self.soloist);
        command
            .args(["watch", "--format", "json", "-e", question.formula, "-"])
            .args(question.flags);
        let mut child =
            command.stdin(Stdio::piped()).stdout(output).stderr(Stdio::null()).spawn()?;
        let mut input = child.stdin.take().ok_or("no input")?;
        input.write_all(HEADER.as_bytes())?;
        Ok((child, input))
    }
}

fn write_at_once(milliseconds: Range<u64>, input: &mut ChildStdin) -> Result<()> {
    let mut block = Vec::new();
    for now_ms in milliseconds {
        live::write_millisecond(now_ms, &mut block)?;
        if block.len() > 64 << 10 {
            input.write_all(&block)?;
            block.clear();
        }
    }
    Ok(input.write_all(&block)?)
}

/// The millisecond of each violation, and when it was reported.
fn reports(output: ChildStdout) -> Vec<(u64, Instant)> {
    let report = |line: String| {
        let line: serde_json::Value = serde_json::from_str(&line).ok()?;
        Some((live::millisecond_of(line["time"].as_str()?)?, Instant::now()))
    };
    BufReader::new(output).lines().map_while(std::io::Result::ok).filter_map(report).collect()
}

fn finish(mut child: Child, input: ChildStdin) -> Result<()> {
    drop(input);
    match child.wait()? {
        status if matches!(status.code(), Some(0 | 1)) => Ok(()),
        status => Err(format!("the watch failed ({status})").into()),
    }
}
