//! The main table: properties of a service's log, beside DuckDB with a query that says the same.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::process::{self, Trial, numbers_in};
use crate::requests::{self, Layout};
use crate::tables::{Bench, heading, milliseconds, row};

pub const PACKAGE: &str = "duckdb==2.0.1";
const DRIVER: &str = "import duckdb, sys; print(duckdb.execute(sys.argv[1]).fetchone()[0])";

/// `(t − 1m, t]`, at the microseconds that DuckDB has.
const MINUTE: &str =
    "ORDER BY time RANGE BETWEEN INTERVAL 59999999 MICROSECONDS PRECEDING AND CURRENT ROW";

pub struct Question {
    pub name: &'static str,
    /// `DURATION` stands for the field that has it.
    formula: &'static str,
    /// The time of each violation. `MINUTE` stands for the window.
    query: &'static str,
    pub has_responses: bool,
}

pub const QUESTIONS: [Question; 5] = [
    Question {
        name: "errors in a window",
        formula: "G(request(status = 500) -> C[1m](request(status = 500)) <= 100)",
        query: "SELECT time FROM log WHERE event = 'request' AND status = 500 \
            QUALIFY count(*) OVER (MINUTE) > 100",
        has_responses: false,
    },
    Question {
        name: "limit per client",
        formula: "forall c: G(request(client = c) -> C[1m](request(client = c)) <= 230)",
        query: "SELECT time FROM log WHERE event = 'request' \
            QUALIFY count(*) OVER (PARTITION BY client MINUTE) > 230",
        has_responses: false,
    },
    Question {
        name: "error rate",
        formula: "G(C[1m](request(status >= 500)) / C[1m](request) <= 4%)",
        query: "SELECT time FROM log WHERE event = 'request' \
            QUALIFY 100 * sum((status >= 500)::INTEGER) OVER (MINUTE) > 4 * count(*) OVER (MINUTE)",
        has_responses: false,
    },
    Question {
        name: "p95",
        formula: "G(p95[1m](DURATION of request) <= 420ms)",
        query: "SELECT time FROM log WHERE event = 'request' \
            QUALIFY quantile_disc(duration_ms, 0.95) OVER (MINUTE) > 420",
        has_responses: false,
    },
    Question {
        name: "response time by id",
        formula: "forall i: G(request(id = i) -> F[0,1.9s] response(id = i))",
        query: "WITH kept AS MATERIALIZED (SELECT time, event = 'request' AS asks, id FROM log) \
            SELECT time FROM (FROM kept WHERE asks) AS a ANTI JOIN (FROM kept WHERE NOT asks) AS b \
            ON a.id = b.id AND b.time BETWEEN a.time AND a.time + INTERVAL 1900 MILLISECONDS",
        has_responses: true,
    },
];

impl Question {
    pub fn formula(&self, layout: Layout) -> String {
        self.formula
            .replace("DURATION", if layout == Layout::Access { "duration" } else { "duration_ms" })
    }

    /// It counts instants, as `check` does.
    fn statement(&self, layout: Layout, log: &Path) -> String {
        let file = log.display();
        let table = match layout {
            Layout::Csv => format!("FROM read_csv('{file}', types = {{time: 'TIMESTAMP'}})"),
            Layout::JsonLines => format!(
                "FROM read_ndjson('{file}', columns = {{time: 'TIMESTAMP', event: 'VARCHAR', \
                 client: 'VARCHAR', status: 'INTEGER', duration_ms: 'DOUBLE', id: 'VARCHAR'}})"
            ),
            Layout::Access => format!(
                "SELECT strptime(column03, '[%d/%b/%Y:%H:%M:%S') AS time, 'request' AS event, \
                 column00 AS client, column06 AS status, round(1000 * column10) AS duration_ms \
                 FROM read_csv('{file}', delim = ' ', header = false)"
            ),
        };
        let query = self.query.replace("MINUTE", MINUTE);
        format!(
            "SET enable_progress_bar = false; WITH log AS ({table}) SELECT count(DISTINCT time) FROM ({query})"
        )
    }

    /// An access log has no responses.
    pub fn layouts(&self) -> impl Iterator<Item = Layout> {
        Layout::ALL.into_iter().filter(|&layout| !self.has_responses || layout != Layout::Access)
    }
}

impl Bench<'_> {
    /// `python` has DuckDB, if that is to be timed too.
    pub fn service(&self, python: Option<&Path>) -> Result<()> {
        let titles = ["property", "input", "violations", "soloist", "bytes per record"];
        heading(titles.into_iter().chain(python.map(|_| "DuckDB")).map(String::from));
        let output = self.directory.join("output");
        for question in &QUESTIONS {
            for layout in question.layouts() {
                let log =
                    requests::log(self.directory, layout, self.events, question.has_responses)?;
                let formula = question.formula(layout);
                process::run(
                    self.check(&formula, &log)?.args(["--format", "json"]),
                    Some(&output),
                )?;
                let report: serde_json::Value = serde_json::from_slice(&fs::read(&output)?)?;
                let violations =
                    report["results"][0]["violation_count"].as_u64().ok_or("no count")?;

                let mut ours = Trial::new(self.check(&formula, &log)?);
                let mut theirs = python.map(|python| {
                    let mut command = Command::new(python);
                    command.args(["-c", DRIVER, &question.statement(layout, &log)]);
                    Trial::new(command)
                });
                if let Some(theirs) = &mut theirs {
                    theirs.run(Some(&output))?;
                    let counts = numbers_in(&output, |line| Some(line))?;
                    if counts != [violations] {
                        return Err(format!(
                            "on `{formula}`, soloist counts {violations} and DuckDB {counts:?}"
                        )
                        .into());
                    }
                }
                process::compare([&mut ours].into_iter().chain(&mut theirs))?;

                let ours = ours.median();
                let bytes = format!("{:.0}", ours.peak_bytes as f64 / self.events as f64);
                let beside = theirs.map(|trial| trial.median()).map(|theirs| {
                    format!("{} ({:.1}×)", milliseconds(theirs), theirs.seconds / ours.seconds)
                });
                let names = [question.name, layout.name()].map(String::from).into_iter();
                row(names.chain([violations.to_string(), milliseconds(ours), bytes]).chain(beside));
            }
        }
        Ok(())
    }

    pub fn service_growth(&self) -> Result<()> {
        let sizes = [self.events, 5 * self.events];
        heading([
            "property".into(),
            format!("{} records", sizes[0]),
            sizes[1].to_string(),
            "ratio".into(),
        ]);
        for question in &QUESTIONS {
            let costs = crate::tables::time(sizes.map(|count| {
                let log =
                    requests::log(self.directory, Layout::Csv, count, question.has_responses)?;
                self.check(&question.formula(Layout::Csv), &log)
            }))?;
            let ratio = format!("{:.1}×", costs[1].seconds / costs[0].seconds);
            row([question.name.into(), milliseconds(costs[0]), milliseconds(costs[1]), ratio]);
        }
        Ok(())
    }
}
