//! The usual names of columns, in their loose form. An earlier group wins over a later one.

use soloist_core::time::Unit;
use soloist_core::trace::loose_name;

pub(crate) type Groups = &'static [&'static [&'static str]];

pub(crate) const TIME: Groups = &[
    &["timetimestamp"],
    &[
        "time",
        "timestamp",
        "ts",
        "date",
        "datetime",
        "eventtime",
        "eventtimestamp",
        "eventdate",
        "zeit",
        "zeitstempel",
        "datum",
        "uhrzeit",
    ],
    &[
        "t",
        "when",
        "at",
        "epoch",
        "unixtime",
        "tick",
        "instant",
        "timelocal",
        "timeiso8601",
        "logtime",
        "asctime",
    ],
];

/// The groups from this one on may mean other things, so that taking one deserves a note.
pub(crate) const FIRST_DOUBTFUL_EVENT_GROUP: usize = 3;

pub(crate) const EVENT: Groups = &[
    &["conceptname"],
    &["event", "events", "eventname", "activity", "activityname", "ereignis", "aktivität"],
    &["eventtype", "eventaction", "action", "operation", "op", "task"],
    &["name", "type", "kind", "label"],
    &["message", "msg"],
];

pub(crate) const CASE: Groups = &[
    &["caseconceptname"],
    &["case", "caseid", "casename", "processinstance", "processinstanceid"],
    &["traceid", "trace", "run", "runid", "instance", "instanceid"],
    &["session", "sessionid"],
];

pub(crate) const START: Groups = &[&[
    "start",
    "starttime",
    "starttimestamp",
    "startdate",
    "started",
    "startedat",
    "begin",
    "begintime",
]];

pub(crate) const END: Groups = &[&[
    "end",
    "endtime",
    "endtimestamp",
    "enddate",
    "ended",
    "endedat",
    "complete",
    "completetime",
    "completetimestamp",
    "completed",
    "completedat",
    "finish",
    "finishtime",
    "finished",
    "finishedat",
    "stop",
    "stoptime",
]];

/// Parts of a date in columns of their own.
pub(crate) const DATE_PART: Groups = &[&["date", "datum", "eventdate", "year", "month", "day"]];

const DURATION: [&str; 3] = ["duration", "elapsed", "dauer"];

pub(crate) const LIFECYCLE: Groups = &[&["lifecycletransition"], &["lifecycle"]];

/// Where a name stands among `groups`, lower being better. A nested field counts by its last
/// part, after every name that fits whole.
pub(crate) fn rank(name: &str, groups: Groups) -> Option<usize> {
    let group = |name: &str| {
        let loose = loose_name(name);
        groups.iter().position(|group| group.contains(&loose.as_str()))
    };
    group(name).or_else(|| Some(groups.len() + group(name.rsplit_once('.')?.1)?))
}

/// Like [`rank`], and the unit in a name such as `time_ms`, `Time (s)` or `timeUnixNano`.
pub(crate) fn time_rank(name: &str) -> Option<(usize, Option<Unit>)> {
    let with_unit = || {
        let last = name.rsplit('.').next()?;
        let loose = loose_name(last);
        TIME.iter().enumerate().find_map(|(group, names)| {
            names.iter().find_map(|&usual| {
                let suffix = loose.strip_prefix(usual)?;
                // A short name needs a sign before its unit: `th` and `dated` are words.
                let is_parted = last.chars().nth(usual.len()).is_some_and(|c| !c.is_lowercase());
                let suffix = ["unix", "epoch", "utc", "in"]
                    .iter()
                    .fold(suffix, |rest, word| rest.strip_prefix(word).unwrap_or(rest));
                let unit = if suffix.is_empty() { None } else { Some(Unit::named(suffix)?) };
                (is_parted || usual.starts_with("time")).then_some((group, unit))
            })
        })
    };
    rank(name, TIME).map(|group| (group, None)).or_else(with_unit)
}

/// Whether the name is that of a duration, and then the unit in it: `duration`, `Elapsed (ms)`.
pub(crate) fn duration_unit(name: &str) -> Option<Option<Unit>> {
    after_one_of(name, &DURATION)
}

/// Whether the name is one of `groups`, and then the unit in it: `start`, `end_ms`.
pub(crate) fn unit_after(name: &str, groups: Groups) -> Option<Option<Unit>> {
    after_one_of(name, groups[0])
}

fn after_one_of(name: &str, usual: &[&str]) -> Option<Option<Unit>> {
    let loose = loose_name(name);
    usual.iter().find_map(|usual| match loose.strip_prefix(usual)? {
        "" => Some(None),
        // `ends` is a word, and `end_s` is not.
        unit => Unit::named(unit).filter(|_| unit.len() > 1 || loose.len() < name.len()).map(Some),
    })
}

/// The candidates that share the best rank.
pub(crate) fn best<T>(ranked: impl Iterator<Item = (T, Option<usize>)>) -> Vec<T> {
    let ranked: Vec<_> = ranked.collect();
    let best = ranked.iter().filter_map(|entry| entry.1).min();
    ranked
        .into_iter()
        .filter(|entry| best.is_some() && entry.1 == best)
        .map(|entry| entry.0)
        .collect()
}

pub(crate) fn is_time_name(name: &str) -> bool {
    time_rank(name).is_some()
}

pub(crate) fn is_event_name(name: &str) -> bool {
    rank(name, EVENT).is_some()
}

pub(crate) fn usual_case_column<'a>(columns: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    best(columns.map(|name| (name, rank(name, CASE)))).first().copied()
}
