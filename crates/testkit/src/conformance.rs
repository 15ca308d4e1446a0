//! Cases with known verdicts, and the counter table of the paper's figure.

use serde_json::Value;
use soloist_core::Trace;

use crate::Case;
use crate::naive::Truth;

fn data() -> Value {
    serde_json::from_str(include_str!("../conformance.json")).expect("the file is JSON")
}

/// Each case, and whether it holds.
pub fn cases() -> Vec<(Case, bool)> {
    let case = |entry: &Value| {
        let mut case =
            Case::new(entry["formula"].as_str()?, entry["trace"].as_str()?, entry["at"].as_u64()?);
        case.options.warmup = entry["warmup"].as_str().unwrap_or("false").parse().ok()?;
        case.options.empty = entry["empty"] == "true";
        Some((case, entry["holds"].as_bool()?))
    };
    data()["cases"]
        .as_array()
        .into_iter()
        .flatten()
        .map(|entry| case(entry).expect("a whole case"))
        .collect()
}

/// Cases of selectors, measures and open logs, each with its verdict at every event instant.
pub fn measure_cases() -> Vec<(Case, Vec<Truth>)> {
    let truth =
        |word: &str| if word == "undecided" { Truth::Undecided } else { (word == "true").into() };
    let case = |entry: &Value| {
        let trace = entry["trace"].as_str()?;
        let first = Trace::parse(trace).ok()?.first_time().0;
        let mut case = Case::new(entry["formula"].as_str()?, trace, first);
        case.options.warmup = entry["warmup"].as_str()?.parse().ok()?;
        case.options.empty = entry["empty"] == "true";
        case.open = entry["open"].as_str().unwrap_or("none").parse().ok()?;
        case.until = entry["until"].as_str().unwrap_or("strict").parse().ok()?;
        Some((case, entry["verdicts"].as_str()?.split(' ').map(truth).collect()))
    };
    let entries: Vec<Value> =
        serde_json::from_str(include_str!("../measures.json")).expect("the file is JSON");
    entries.iter().map(|entry| case(entry).expect("a whole case")).collect()
}

/// A counter's name and its values from time 0.
pub type Row = (String, Vec<Option<i128>>);

/// A case that has all six counters of the figure, and their rows.
pub fn paper_table() -> (Case, Vec<Row>) {
    let table = &data()["paper_counter_table"];
    let row = |(name, values): (&String, &Value)| {
        Some((
            name.clone(),
            values.as_array()?.iter().map(|value| value.as_i64().map(i128::from)).collect(),
        ))
    };
    let case =
        Case::new("C[11](x) > 1 & D[14](p, q) < 5", table["trace"].as_str().expect("a trace"), 16);
    (case, table.as_object().into_iter().flatten().filter_map(row).collect())
}
