//! RQ1 to RQ3. Under `F` an aggregate is encoded at every instant, as the paper's tool does.

use std::path::Path;

use soloist_core::smt::Encoding;

use crate::plot::{Chart, figure};
use crate::run::{Check, Measured};
use crate::{Result, table};

pub const P: &str = "checkAccess_start";
pub const Q: &str = "checkAccess_end";

/// The mean cost at each value of a parameter.
struct Series(Vec<(u64, Measured)>);

impl Series {
    fn measure(values: &[u64], traces: u64, check: impl Fn(u64) -> Check) -> Result<Self> {
        let points = values.iter().map(|&value| Ok((value, check(value).mean_of(traces)?)));
        points.collect::<Result<_>>().map(Self)
    }

    fn line(&self, name: &str, figure: fn(&Measured) -> f64) -> (String, Vec<(f64, f64)>) {
        (name.to_owned(), self.0.iter().map(|(x, cost)| (*x as f64, figure(cost))).collect())
    }

    fn time(&self, name: &str) -> (String, Vec<(f64, f64)>) {
        self.line(name, |cost| cost.total * 1e3)
    }

    fn last(&self) -> Measured {
        self.0[self.0.len() - 1].1
    }

    /// The series as a row of a table: its least and greatest cost.
    fn print_range(&self, name: &str) {
        let range = |figure: fn(&Measured) -> f64, decimals: usize| {
            let all = || self.0.iter().map(|(_, cost)| figure(cost));
            let (least, most) = (all().fold(f64::MAX, f64::min), all().fold(0.0, f64::max));
            format!("{least:.decimals$}–{most:.decimals$}")
        };
        let (translation, solver) =
            (range(|c| c.translation * 1e3, 1), range(|c| c.solver * 1e3, 0));
        let (terms, memory) = (range(|cost| cost.terms, 0), range(|cost| cost.memory, 0));
        println!("| {name} | {terms} | {translation} | {solver} | {memory} |");
    }
}

fn range_table(heading: &str) {
    table(heading, &["Series", "Terms", "Translation (ms)", "Solver (ms)", "Memory (MB)"]);
}

pub fn scalability(out: &Path) -> Result {
    let lengths = [100, 250, 500, 750, 1000, 1250, 1500, 1750, 2000];
    let by_length = |formula: String| Series::measure(&lengths, 10, |h| Check::new(&formula, h));
    let count = by_length(format!("F(C[100]({P}) > 30)"))?;
    let distance = by_length(format!("F(D[100]({P}, {Q}) > 30)"))?;
    let solver = |cost: &Measured| cost.solver * 1e3;
    let translation = |cost: &Measured| cost.translation * 1e3;
    let times = vec![
        count.line("C, solver", solver),
        distance.line("D, solver", solver),
        count.line("C, translation", translation),
        distance.line("D, translation", translation),
    ];
    let memory = vec![count.line("C", |cost| cost.memory), distance.line("D", |cost| cost.memory)];
    let x = "trace length";
    figure(
        &out.join("rq1-length.svg"),
        [
            Chart { title: "Time by trace length", x, y: "time (ms)", lines: times },
            Chart { title: "Memory by trace length", x, y: "peak memory (MB)", lines: memory },
        ],
    )?;

    let values = [10, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000];
    let window = Series::measure(&values, 10, |k| Check::new(format!("F(C[{k}]({P}) > 5)"), 1000))?;
    let bound =
        Series::measure(&values, 10, |n| Check::new(format!("F(C[1000]({P}) > {n})"), 1000))?;
    let chart = |title, x, series: &Series| {
        let lines = vec![series.line("solver", solver), series.line("translation", translation)];
        Chart { title, x, y: "time (ms)", lines }
    };
    figure(
        &out.join("rq1-parameters.svg"),
        [chart("C[K](p) > 5", "window K", &window), chart("C[1000](p) > n", "bound n", &bound)],
    )?;

    range_table("RQ1");
    count.print_range("𝔆, length 100–2,000");
    distance.print_range("𝔇, length 100–2,000");
    window.print_range("𝔆, K 10–1,000");
    bound.print_range("𝔆, n 10–1,000");
    Ok(())
}

pub fn dense_against_sparse(out: &Path) -> Result {
    table(
        "RQ2, at length 10,000",
        &["Sparseness", "Dense (ms)", "Sparse (ms)", "Dense (MB)", "Sparse (MB)"],
    );
    let (mut dense_runs, mut sparse_series) = (Vec::new(), Vec::new());
    let lengths = [100, 2500, 5000, 7500, 10_000];
    for ticks_per_event in 1..=7 {
        let sparseness = 1.0 / f64::from(ticks_per_event);
        let series = |encoding| {
            Series::measure(&lengths, 3, |length| Check {
                encoding,
                sparseness: Some(sparseness),
                ..Check::new(format!("F(C[100]({P}) > 30)"), length)
            })
        };
        let (dense, sparse) = (series(Encoding::Dense)?, series(Encoding::Sparse)?);
        let (name, d, s) = (format!("{:.1}%", sparseness * 100.0), dense.last(), sparse.last());
        println!(
            "| {name} | {:.0} | {:.0} | {:.0} | {:.0} |",
            d.total * 1e3,
            s.total * 1e3,
            d.memory,
            s.memory
        );
        dense_runs.push(dense);
        sparse_series.push((format!("sparse, {name}"), sparse));
    }
    let mean_at = |index: usize| {
        let runs: Vec<_> = dense_runs.iter().map(|series| series.0[index].1).collect();
        (lengths[index], Measured::mean(&runs))
    };
    let dense = ("dense, mean".to_owned(), Series((0..lengths.len()).map(mean_at).collect()));
    let chart = |title, y, figure: fn(&Measured) -> f64| {
        let all = [&dense].into_iter().chain(&sparse_series);
        let lines = all.map(|(name, series)| series.line(name, figure)).collect();
        Chart { title, x: "trace length", y, lines }
    };
    figure(
        &out.join("rq2.svg"),
        [
            chart("Time by sparseness", "time (ms)", |cost| cost.total * 1e3),
            chart("Size by sparseness", "terms (thousands)", |cost| cost.terms / 1e3),
        ],
    )
}

pub fn dense_against_ltl(out: &Path) -> Result {
    range_table("RQ3, K from 2 to 30");
    let windows: Vec<_> = (2..=30).step_by(2).collect();
    let chart = |title, setting: &str, traces, check: &dyn Fn(u64) -> Check| -> Result<Chart> {
        let mut lines = Vec::new();
        for encoding in [Encoding::Dense, Encoding::Ltl] {
            let series = Series::measure(&windows, traces, |k| Check { encoding, ..check(k) })?;
            series.print_range(&format!("`{encoding}`, {setting}"));
            lines.push(series.time(encoding.name()));
        }
        Ok(Chart { title, x: "window K", y: "time (ms)", lines })
    };
    let last = |k| Check { at_end: true, ..Check::new(format!("C[{k}]({P}) > 2"), 30) };
    let every = |k| Check::new(format!("F(C[{k}]({P}) > 2)"), 1000);
    let charts = [
        chart("At the last of 30 instants", "last of 30 instants", 5, &last)?,
        chart("At each of 1,000 instants", "each of 1,000", 3, &every)?,
    ];
    figure(&out.join("rq3.svg"), charts)
}
