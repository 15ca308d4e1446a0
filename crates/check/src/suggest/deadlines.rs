//! Suggestions about activities that follow each other in one case, span or request.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use soloist_core::syntax::written_name;
use soloist_core::time::Ticks;
use soloist_core::trace::FieldId;
use soloist_core::{Time, Trace};

use super::survey::Survey;
use super::{HOLE, Idea};
use crate::runs::Runs;

const MOST_IDEAS: usize = 3;
const MOST_PAIRS_TRIED: usize = 12;
/// Ideas come from the start of a long log. Their bounds are fitted to all of it.
const MOST_RECORDS: usize = 200_000;
const KEY_FIELDS: [&str; 12] = [
    "caseconceptname",
    "case",
    "caseid",
    "id",
    "requestid",
    "reqid",
    "correlationid",
    "order",
    "orderid",
    "job",
    "session",
    "sessionid",
];

/// The events of one case, span or request, in order.
type Sequence<'a> = Vec<(&'a str, Time)>;

/// Also whether the log is one of cases, spans or requests, so that these say most about it.
pub(super) fn ideas(survey: &Survey, runs: &Runs) -> (Vec<Idea>, bool) {
    if runs.has_cases() {
        let cases: Vec<_> =
            runs.all().iter().map(|run| events(&run.trace).map(|it| it.1).collect()).collect();
        return (Follower { survey, sequences: &cases, key: None, end: None }.ideas(), true);
    }
    let (trace, end) = (survey.trace, events(survey.trace).last().map(|event| event.1.1));
    for key in [survey.field_named(&KEY_FIELDS), trace.span_field()].into_iter().flatten() {
        let mut by_value: HashMap<_, Sequence> = HashMap::new();
        for (head, event) in events(trace) {
            trace.texts(head, key).for_each(|value| by_value.entry(value).or_default().push(event));
        }
        let sequences: Vec<_> = by_value.into_values().collect();
        let ideas = Follower { survey, sequences: &sequences, key: Some(key), end }.ideas();
        if !ideas.is_empty() {
            return (ideas, true);
        }
    }
    let whole = [events(trace).map(|event| event.1).collect()];
    (Follower { survey, sequences: &whole, key: None, end }.ideas(), false)
}

fn events(trace: &Trace) -> impl Iterator<Item = (usize, (&str, Time))> {
    trace.heads(0..trace.events().len()).take(MOST_RECORDS).map(|head| {
        (
            head,
            (trace.name(trace.events()[head]), trace.times()[trace.position_of_occurrence(head)]),
        )
    })
}

struct Follower<'a> {
    survey: &'a Survey<'a>,
    sequences: &'a [Sequence<'a>],
    key: Option<FieldId>,
    /// Where an open log ends. What waits for its successor there has not missed it.
    end: Option<Time>,
}

impl Follower<'_> {
    fn ideas(&self) -> Vec<Idea> {
        let (mut follows, mut totals) = (BTreeMap::new(), HashMap::new());
        for sequence in self.sequences {
            sequence.iter().for_each(|event| *totals.entry(event.0).or_insert(0) += 1);
            for pair in sequence.windows(2).filter(|pair| pair[0].0 != pair[1].0) {
                *follows.entry((pair[0].0, pair[1].0)).or_insert(0) += 1;
            }
        }
        // In one stream any name follows any other now and then, which means nothing.
        let is_stream = self.key.is_none() && self.end.is_some();
        let is_usual = |&((first, second), count): &((&str, &str), usize)| match is_stream {
            true => count >= 3 && 10 * count >= 9 * totals[first].max(totals[second]) - 10,
            false => 2 * count >= totals[first].min(totals[second]),
        };
        let mut pairs: Vec<_> = follows.into_iter().filter(is_usual).collect();
        if self.key.is_some() && self.key == self.survey.trace.span_field() {
            // What happens within a span is no step that others must take.
            pairs.retain(|((start, end), _)| {
                start
                    .strip_suffix("start")
                    .is_some_and(|name| end.strip_suffix("end") == Some(name))
            });
        }
        pairs.sort_by_key(|&(_, count)| Reverse(count));
        let ideas =
            pairs.into_iter().take(MOST_PAIRS_TRIED).filter_map(|(pair, _)| self.idea(pair));
        ideas.take(if is_stream { 1 } else { MOST_IDEAS }).collect()
    }

    /// A deadline if the second always follows the first, or else if the first always precedes it.
    fn idea(&self, (first, second): (&str, &str)) -> Option<Idea> {
        let condition =
            self.key.map(|key| format!("({} = c)", self.survey.written(key))).unwrap_or_default();
        let [one, other] = [first, second].map(|name| format!("{}{condition}", written_name(name)));
        let ahead = self.longest_wait(first, second, false);
        let (hole, longest) =
            self.survey.hole_for(ahead.or_else(|| self.longest_wait(second, first, true))?);
        let (body, sentence) = match ahead {
            Some(_) => (
                format!("{one} -> F[0,{hole}] {other}"),
                format!("Each `{first}` is followed within {HOLE} by `{second}`"),
            ),
            None => (
                format!("{other} -> P[0,{hole}] {one}"),
                format!("Each `{second}` comes at most {HOLE} after `{first}`"),
            ),
        };
        let (formula, sentence) = match self.key.map(|key| self.survey.trace.field_name(key)) {
            Some(key) => {
                (format!("forall c: G({body})"), format!("{sentence} with the same `{key}`."))
            }
            None => (format!("G({body})"), format!("{sentence}.")),
        };
        Some(Idea::new(format!("{first} → {second}"), formula, sentence).expecting(longest))
    }

    /// From each `trigger` to the nearest `answer`. `None` if one has none, or if none takes time.
    fn longest_wait(&self, trigger: &str, answer: &str, looks_back: bool) -> Option<Ticks> {
        let (mut longest, mut longest_in_vain) = (Ticks(0), Ticks(0));
        let edge =
            if looks_back { self.end.map(|_| self.survey.trace.first_time()) } else { self.end };
        for sequence in self.sequences {
            let times_of =
                |name| sequence.iter().filter(move |event| event.0 == name).map(|event| event.1);
            let answers: Vec<_> = times_of(answer).collect();
            for time in times_of(trigger) {
                let nearest = match looks_back {
                    true => answers[..answers.partition_point(|&own| own <= time)].last(),
                    false => answers.get(answers.partition_point(|&own| own < time)),
                };
                match nearest {
                    Some(&nearest) => longest = longest.max(nearest.distance(time)),
                    None => longest_in_vain = longest_in_vain.max(edge?.distance(time)),
                }
            }
        }
        Some(longest).filter(|&longest| longest > Ticks(0) && longest_in_vain <= longest)
    }
}
