//! Suggestions about a stream of requests: rates, errors, response times and silence.

use std::collections::HashSet;

use soloist_core::syntax::{quote, written_name};
use soloist_core::trace::FieldId;

use super::survey::Survey;
use super::{HOLE, Idea};
use crate::runs::Runs;

const CLIENT_FIELDS: [&str; 13] = [
    "client",
    "clientip",
    "clientid",
    "remoteaddr",
    "cip",
    "ip",
    "user",
    "username",
    "userid",
    "customer",
    "tenant",
    "account",
    "resource",
];
const STATUS_FIELDS: [&str; 5] = ["status", "statuscode", "scstatus", "responsecode", "level"];
const ERROR_WORDS: [&str; 7] = ["error", "err", "fatal", "critical", "fail", "failed", "failure"];
/// A share of fewer records than this says little.
const FEWEST_FOR_A_SHARE: usize = 20;

pub(super) fn ideas(survey: &Survey) -> Vec<Idea> {
    let ideas = [Some(peak_rate(survey)), busiest(survey), error_rate(survey), percentile(survey)];
    ideas.into_iter().flatten().collect()
}

fn peak_rate(survey: &Survey) -> Idea {
    let (window, event, records) = (survey.window, survey.selector(""), survey.records());
    let sentence = format!("The number of {records} in any {window} is at most {HOLE}.");
    Idea::new("Peak rate", format!("G(C[{window}]({event}) <= ?)"), sentence)
}

fn busiest(survey: &Survey) -> Option<Idea> {
    // Fields by position have no names to go by.
    let is_like_a_client = |&field: &FieldId| {
        let values: HashSet<_> = survey.sampled_values(field).collect();
        survey.trace.field_name(field).parse::<u8>().is_ok()
            && (2..=survey.sample.len() / 3).contains(&values.len())
    };
    let field =
        survey.field_named(&CLIENT_FIELDS).or_else(|| survey.fields().find(is_like_a_client))?;
    let (window, name) = (survey.window, survey.trace.field_name(field));
    let name = if name.parse::<u8>().is_ok() {
        format!("value of argument {name}")
    } else {
        name.to_owned()
    };
    let event = survey.selector(&format!("{} = c", survey.written(field)));
    Some(Idea::new(
        format!("Busiest {name}"),
        format!("forall c: G(C[{window}]({event}) <= ?)"),
        format!("No {name} has more than {HOLE} {} in any {window}.", survey.records()),
    ))
}

fn error_rate(survey: &Survey) -> Option<Idea> {
    let (window, all) = (survey.window, survey.selector(""));
    let (errors, do_occur) = errors(survey)?;
    if !do_occur {
        return Some(Idea::new(
            "No errors",
            format!("G !{errors}"),
            format!("There is no `{errors}`."),
        ));
    }
    let share = format!("C[{window}]({errors}) / C[{window}]({all}) <= ?%");
    let sentence =
        format!("At most {HOLE} of the {} are `{errors}`, in any {window}", survey.records());
    Some(match FEWEST_FOR_A_SHARE.min(survey.records_per_window / 2) {
        0 | 1 => Idea::new("Error rate", format!("G({share})"), format!("{sentence}.")),
        fewest => Idea::new(
            "Error rate",
            format!("G(C[{window}]({all}) >= {fewest} -> {share})"),
            format!("{sentence} that has {fewest} or more."),
        ),
    })
}

/// A selector for the records that are errors, and whether the log has any.
fn errors(survey: &Survey) -> Option<(String, bool)> {
    let is_error = |word: &&str| ERROR_WORDS.contains(&word.to_lowercase().as_str());
    let names: Vec<_> = survey.trace.names().filter(is_error).map(written_name).collect();
    match &names[..] {
        [] => {}
        [only] => return Some((only.to_string(), true)),
        _ => return Some((format!("{{{}}}", names.join(", ")), true)),
    }
    let field = survey.field_named(&STATUS_FIELDS)?;
    let (written, values) = (survey.written(field), survey.trace.common_values(field, 100));
    let mut values = values.into_iter().map(|value| value.0);
    if let Some(word) = values.clone().find(is_error) {
        return Some((survey.selector(&format!("{written} = {}", quote(word))), true));
    }
    let code = |text: &str| text.parse::<u16>().ok().filter(|code| (100..600).contains(code));
    let highest = values.try_fold(0, |highest, text| Some(code(text)?.max(highest)))?;
    let least = if (400..500).contains(&highest) { 400 } else { 500 };
    Some((survey.selector(&format!("{written} >= {least}")), highest >= least))
}

fn percentile(survey: &Survey) -> Option<Idea> {
    let is_time = |field| {
        ["time", "start", "end"]
            .iter()
            .any(|word| survey.trace.field_name(field).to_lowercase().starts_with(word))
    };
    let is_length =
        |field: FieldId| !is_time(field) || survey.trace.field_name(field).contains("taken");
    let with_unit =
        survey.trace.filled_fields().find(|&(field, unit)| unit.is_some() && is_length(field));
    let (field, unit) = with_unit
        .or_else(|| Some((survey.field_named(&["duration", "latency", "elapsed"])?, None)))?;
    let (window, name, unit) =
        (survey.window, survey.written(field), unit.map_or("", |unit| unit.symbol()));
    Some(Idea::new(
        format!("p95 of {}", survey.trace.field_name(field)),
        format!("G(p95[{window}]({name} of {}) <= ?{unit})", survey.selector("")),
        format!(
            "In any {window}, 95% of the {} have a `{name}` of at most {HOLE}.",
            survey.records()
        ),
    ))
}

pub(super) fn silence(survey: &Survey, runs: &Runs) -> Option<Idea> {
    let gaps = runs.all().iter().flat_map(|run| run.trace.times().windows(2));
    let (hole, longest) = survey.hole_for(gaps.map(|pair| pair[0].distance(pair[1])).max()?);
    let within = if runs.has_cases() { "No case" } else { "The log" };
    let verb = if runs.has_cases() { "is silent" } else { "is never silent" };
    Some(
        Idea::new(
            "Longest silence",
            // The last event of a whole run has no next.
            if runs.has_cases() {
                format!("G(X true -> F(0,{hole}] *)")
            } else {
                format!("G(F(0,{hole}] *)")
            },
            format!("{within} {verb} for more than {HOLE}."),
        )
        .expecting(longest),
    )
}
