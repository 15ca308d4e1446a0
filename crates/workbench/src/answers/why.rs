//! The selection in words and numbers: its reasons and its arithmetic.

use soloist_core::cltl::CounterId;
use soloist_core::counters::Arithmetic;
use soloist_core::explain::{self, Cause, Evidence};
use soloist_core::math::Math;
use soloist_core::trace::files::show_line;
use soloist_core::{Options, Warmup};
use soloist_figure::wording::sentence;
use soloist_figure::{CheckedProperty, Focus, Selection, Truth, label};

use crate::protocol::{Reason, Sum, Why};

const MOST_REASONS: usize = 60;
const MOST_COMPARISONS: usize = 12;
/// In bytes, as text.
const LONGEST_COMPARISON: usize = 800;

pub fn why(checked: &CheckedProperty, selection: &Selection) -> Why {
    match (&selection.reason, selection.focus) {
        (Some(reason), _) => {
            let outline = reason.outline(false).into_iter().take(MOST_REASONS);
            let reasons = outline.map(|(depth, reason)| worded(checked, depth, reason)).collect();
            Why {
                reasons,
                sums: selection
                    .windows
                    .iter()
                    .filter_map(|(_, window, sums)| worked(checked, window, sums))
                    .collect(),
            }
        }
        (None, focus) => of_counter(checked, selection, focus),
    }
}

fn worded(checked: &CheckedProperty, depth: usize, reason: &explain::Reason) -> Reason {
    let formula = checked.problem().formula();
    // The engine's own nodes have no number among the subformulas, but they have a span.
    let written = formula
        .subformulas()
        .nth(reason.node)
        .or_else(|| formula.subformulas().find(|it| it.span == reason.span));
    let mut because = match (&reason.evidence, reason.line) {
        (Evidence::Operands, _) => String::new(),
        (Evidence::Fact, Some(line)) if reason.holds => {
            format!("On {}.", show_line(line, reason.file.as_deref()))
        }
        (Evidence::Fact, _) => String::new(),
        _ => grounds(reason, &checked.trace().show_time(reason.time)),
    };
    if let Some(cause) = &reason.cause {
        because += &format!(" The cause is {}.", cause.advice());
    }
    let options = checked.problem().options();
    let warmup = |warmup: Warmup| (format!("Set warmup = {warmup}"), Options { warmup, ..options });
    let mut remedies = match reason.cause {
        Some(Cause::ShortWindow) => {
            [Warmup::Partial, if reason.holds { Warmup::False } else { Warmup::True }]
                .map(warmup)
                .into()
        }
        Some(Cause::EmptyAverage(empty)) => {
            vec![(format!("Set empty = {}", !empty), Options { empty: !empty, ..options })]
        }
        _ => Vec::new(),
    };
    remedies.retain(|remedy| remedy.1 != options);
    Reason {
        depth,
        claim: label(written.unwrap_or(formula)),
        truth: Some(Truth::new(reason.holds, reason.undecided)),
        time: checked.show(reason.time),
        focus: checked.row_of(reason.node),
        because,
        remedies,
    }
}

/// The reason's sentence without its opening, which the claim beside it already says.
fn grounds(reason: &explain::Reason, time: &str) -> String {
    let verb_ending = if reason.undecided { "is undecided" } else { "s" };
    let opening = format!("{verb_ending} at {time}");
    match reason.sentence.split_once(&format!("{opening}: ")) {
        Some((_, grounds)) => format!("Because {grounds}."),
        None if reason.undecided && reason.sentence.ends_with(&opening) => String::new(),
        None => format!("{}.", reason.sentence),
    }
}

fn worked(checked: &CheckedProperty, window: &explain::Reason, sums: &[Arithmetic]) -> Option<Sum> {
    // A guard that passes says nothing, except on an open log, where it is what lets a window pass.
    let is_open = checked.problem().is_open();
    let mut telling: Vec<_> =
        sums.iter().filter(|sum| is_open || !(sum.holds && sum.cells.is_empty())).collect();
    let mut note = format!("{}, at {}", telling.last()?.rule.title(), checked.show(window.time));
    if telling.len() > MOST_COMPARISONS {
        // Of many steps, those that decide the verdict say most.
        telling.retain(|sum| sum.holds == window.holds);
        telling.truncate(MOST_COMPARISONS);
        note += ", for some of its steps";
    }
    if is_open {
        note += ". This is “possibly”, which an undecided window passes too";
    }
    let line = |(index, sum): (usize, &&Arithmetic)| {
        let time = || Math::word(&format!("at {}", checked.show(sum.time)));
        let symbols = match index.checked_sub(1) {
            Some(above) if telling[above].formula == sum.formula => {
                Math::Row(vec![Math::word("the same "), time()])
            }
            _ if sum.time == window.time => sum.formula.clone(),
            _ => Math::Row(vec![sum.formula.clone(), Math::word(" "), time()]),
        };
        (or_summed(symbols), Some((or_summed(sum.numbers.clone()), sum.holds)))
    };
    Some(Sum { note, lines: telling.iter().enumerate().map(line).collect() })
}

/// A pooled distance has a term for each pair or id, and there may be thousands.
fn or_summed(math: Math) -> Math {
    if math.to_string().len() > LONGEST_COMPARISON {
        Math::word("a sum over all pairs")
    } else {
        math
    }
}

fn of_counter(checked: &CheckedProperty, selection: &Selection, focus: Focus) -> Why {
    let (Ok(table), Focus::Counter(counter)) = (checked.table(), focus) else {
        return Why { reasons: Vec::new(), sums: Vec::new() };
    };
    let name = table.system().counters[counter].math.clone();
    let claim = table
        .value(CounterId(counter), selection.time)
        .into_iter()
        .fold(name, |name, value| name.then("=", Math::plain(value)));
    let (because, sums) = match &selection.axiom {
        None => ("No axiom fixes this cell, and no verdict depends on it.".to_owned(), Vec::new()),
        Some((axiom, set)) => {
            let in_full = Sum {
                note: format!("Axiom {}", set.rule.label()),
                lines: vec![(axiom.clone(), None)],
            };
            let applied = Sum {
                note: format!("At {} it asks", checked.show(set.time)),
                lines: vec![(set.formula.clone(), Some((set.numbers.clone(), set.holds)))],
            };
            (
                format!("Set by {} {}", sentence(set.rule.title()), set.rule.why_as_text()),
                vec![in_full, applied],
            )
        }
    };
    let time = checked.show(selection.time);
    Why {
        reasons: vec![Reason {
            depth: 0,
            claim,
            truth: None,
            time,
            focus: Some(focus),
            because,
            remedies: Vec::new(),
        }],
        sums,
    }
}
