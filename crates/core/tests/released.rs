//! The library as it was first released. Every later release must pass these tests unchanged.
//!
//! Only root paths are named: the hidden modules are free to change.

use std::collections::HashMap;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use soloist_core::{
    At, Diagnostic, Evaluation, Formula, Options, Problem, Property, PropertyFile, Reason, Report,
    Span, Time, Trace, Violation, Warmup, parse,
};

type Outcome = Result<(), Diagnostic>;

const PARTIAL: Options = Options { warmup: Warmup::Partial, empty: false };

/// Occurrences 0 to 3, at positions 0, 1, 1 and 2.
const CALLS: &str = r#"@2 call(id = 1, who = "ann")
@5 call(id = 2, who = "bob") reply(id = 1, who = "ann")
@9 reply(id = 2, who = "bob")
"#;

fn evaluate(formula: &str, trace: &str, options: Options) -> Result<Evaluation, Diagnostic> {
    Evaluation::new(&Problem::new(parse(formula)?, Trace::parse(trace)?, options, &At::Start)?)
}

fn texts(items: impl IntoIterator<Item = impl Display>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

#[test]
fn the_example_of_the_front_page() -> Outcome {
    let formula = parse("G(logOff -> C[10m](withdraw) <= 2)")?;
    let trace = Trace::parse("@700 withdraw\n@760 withdraw\n@790 withdraw\n@800 logOff\n")?;
    let problem = Problem::new(formula, trace, Options::default(), &At::Start)?;

    let report = Evaluation::new(&problem)?.report(10)?;
    assert!(!report.holds);
    assert_eq!(report.violations[0].written_time, "800");
    assert!(report.violations[0].reason.summary().contains("is 3, which is more than 2"));
    Ok(())
}

/// Does not compile unless each type has these traits.
macro_rules! assert_traits {
    ($($type:ty),+ => $($bounds:tt)+) => {
        const _: fn() = || {
            fn has<T: $($bounds)+>() {}
            $(has::<$type>();)+
        };
    };
}

assert_traits!(
    At, Diagnostic, Formula, Options, Problem, Property, PropertyFile, Reason, Report, Span, Time,
    Trace, Violation, Warmup => Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe
);
assert_traits!(Options, Span, Time, Warmup => Copy + Default + Eq + Hash);
assert_traits!(Formula, Property, PropertyFile, Reason, Report, Violation => PartialEq);
assert_traits!(
    Diagnostic, Options, Reason, Report, Span, Time, Violation, Warmup
    => Serialize + DeserializeOwned
);
assert_traits!(At => Default + Eq);
assert_traits!(Diagnostic => Eq + Error);
assert_traits!(Time => Ord);

#[test]
fn spans() {
    let Span { start, end } = Span::new(4, 6).to(Span { start: 1, end: 2 });
    assert_eq!((start, end), (1, 6));
    assert_eq!(Span::default(), Span::new(0, 0));
}

#[test]
fn diagnostics() {
    let mistake: Diagnostic = parse("p & )").unwrap_err();
    assert_eq!(mistake.span, Some(Span::new(4, 5)));

    let span = Span::new(1, 3);
    let made = Diagnostic::new(mistake.kind, "no good").at(span);
    assert_eq!(made, Diagnostic::formula(span, "no good"));

    let limit = Diagnostic::limit("too long").on_line(7).hint("cut it");
    assert_ne!(limit.kind, mistake.kind);
    assert_eq!(limit.to_string(), "line 7: too long\nhint: cut it");
    let Diagnostic { cause, span, line, hint, .. } = limit;
    assert_eq!((cause, span), (String::from("too long"), None));
    assert_eq!((line, hint), (Some(7u64), Some(String::from("cut it"))));
}

#[test]
fn times() {
    let three = Time(5).distance(Time(2));
    assert_eq!(three.0, 3u64);
    assert_eq!((Time(4).earlier(three), Time(2).earlier(three)), (Some(Time(1)), None));
    assert_eq!((Time(4).later(three), Time::MAX.later(three)), (Some(Time(7)), None));
    assert_eq!((Time::default().0, Time::MAX.0), (0, u64::MAX));
}

#[test]
fn options() {
    assert_eq!(Options::default(), Options { warmup: Warmup::False, empty: false });
    for warmup in [Warmup::False, Warmup::True, Warmup::Partial] {
        // The enum is exhaustive, so users may match it without a wildcard.
        let name = match warmup {
            Warmup::False => "false",
            Warmup::True => "true",
            Warmup::Partial => "partial",
        };
        assert_eq!(warmup.to_string(), name);
        assert_eq!(name.parse::<Warmup>(), Ok::<_, Diagnostic>(warmup));
    }
    assert!("soon".parse::<Warmup>().is_err());
}

#[test]
fn times_to_check_at() {
    assert_eq!(At::default(), At::Start);
    for text in ["start", "end", "10m"] {
        let written = match At::from(text) {
            At::Start => "start".to_owned(),
            At::End => "end".to_owned(),
            At::Written(time) => time,
        };
        assert_eq!(written, text);
    }
    assert_eq!(At::from("end"), At::End);
}

#[test]
fn formulas() -> Outcome {
    let formula: Formula = parse("get(status=404)->D[9](a,b by id)<5")?;
    assert_eq!(formula.span, Span::new(0, 34));
    assert_eq!(parse(&formula.to_string())?, formula);
    assert_eq!(Formula { item: formula.item.clone(), span: Span::default() }, formula);

    let operands: Vec<&Formula> = formula.operands();
    assert_eq!(texts(&operands), ["get(status = 404)", "D[9](a, b by id) < 5"]);
    assert!(formula.subformulas().eq([&formula, operands[0], operands[1]]));
    assert_eq!(formula.fields().collect::<Vec<&str>>(), ["status", "id"]);

    let patterns: Vec<_> = formula.patterns().map(|(it, span)| (it.to_string(), span)).collect();
    let expected = [("get(status = 404)", 0, 15), ("a", 22, 23), ("b", 24, 25)];
    assert_eq!(patterns, expected.map(|(text, start, end)| (text.into(), Span::new(start, end))));

    assert!(formula.pairs().is_empty());
    let [pair] = operands[1].pairs() else { panic!("D has one pair") };
    assert_eq!(texts([&pair.start.item, &pair.end.item]), ["a", "b"]);
    Ok(())
}

#[test]
fn property_files() -> Outcome {
    let file = PropertyFile::parse("option warmup = partial\nproperty Ends: F done")?;
    assert_eq!((file.settings.warmup, file.settings.empty), (Some(Warmup::Partial), None));
    assert_eq!(file.settings.over(Options::default()), PARTIAL);

    let properties: Vec<Property> = file.properties;
    let [Property { name, formula, .. }] = &properties[..] else { panic!("{properties:?}") };
    assert_eq!((name, formula), (&Some(String::from("Ends")), &parse("F done")?));
    assert_eq!(properties[0].title(), "Ends");
    assert_eq!(PropertyFile::parse("F done")?.properties[0].title(), "F done");
    Ok(())
}

#[test]
fn the_instants_of_a_trace() -> Outcome {
    let trace = Trace::parse(CALLS)?;
    assert_eq!(trace.times(), [2, 5, 9].map(Time));
    assert_eq!((trace.first_time(), trace.last_time()), (Time(2), Time(9)));
    assert_eq!((trace.position_of(Time(5)), trace.position_of(Time(6))), (Some(1usize), None));
    assert_eq!(trace.occurrences_at(1), 1usize..3);
    assert!(!trace.has_one_event_per_instant());
    assert_eq!(trace.line(2), 2u64);
    assert_eq!([trace.show_time(Time(6)), trace.show_position(2)], ["6", "9"]);

    assert_eq!(trace.first_line_out_of_order(), None);
    assert_eq!(Trace::parse("@5 p\n@2 q")?.first_line_out_of_order(), Some(2u64));

    let refined: Trace = trace.refined(10u128)?;
    assert_eq!(refined.times(), [20, 50, 90].map(Time));
    assert_eq!((trace.clock().ticks_per_unit, refined.clock().ticks_per_unit), (1, 10));
    assert_eq!(refined.clock().show(Time(25)), "2.5");
    Ok(())
}

#[test]
fn the_events_of_a_trace() -> Outcome {
    let trace = Trace::parse(CALLS)?;
    let [call, reply] = ["call", "reply"].map(|name| trace.event(name).unwrap());
    assert_eq!(trace.events(), [call, call, reply, reply]);
    assert_eq!((trace.name(reply), trace.event("other")), ("reply", None));
    assert_eq!(trace.names().collect::<Vec<&str>>(), ["call", "reply"]);
    assert_eq!(trace.names_at(2).collect::<Vec<&str>>(), ["reply"]);
    assert_eq!(trace.name_counts(), [("call", 2usize), ("reply", 2)]);
    assert_eq!(trace.show_event(1), r#"call(id = 2, who = "bob")"#);
    assert_eq!(trace.to_text(), CALLS);
    Ok(())
}

#[test]
fn the_data_of_a_trace() -> Outcome {
    let trace = Trace::parse(CALLS)?;
    let [id, who] = ["id", "who"].map(|name| trace.field(name).unwrap());
    assert_eq!((trace.field("WHO"), trace.field("other")), (Some(who), None));
    assert_eq!(trace.field_name(who), "who");
    assert_eq!(trace.field_names().collect::<Vec<&str>>(), ["id", "who"]);

    let [two, bob] = ["2", "bob"].map(|text| trace.value(text).unwrap());
    assert_eq!((trace.value_text(bob), trace.value("eve")), ("bob", None));
    assert_eq!(trace.datum(3, who), Some(bob));
    let data: &[_] = trace.data(1);
    assert_eq!(data, [(id, two), (who, bob)]);

    assert_eq!(trace.span_field(), None);
    let spans = Trace::parse("option spans = id\n@1 call_start(id = 1)")?;
    assert_eq!(spans.span_field().map(|field| spans.field_name(field)), Some("id"));
    Ok(())
}

#[test]
fn the_cases_of_a_trace() -> Outcome {
    let trace = Trace::parse(CALLS)?;
    let cases: Vec<_> = trace.cases(trace.field("who").unwrap())?;
    let cases: HashMap<String, Trace> = cases.into_iter().map(|it| (it.name, it.trace)).collect();
    assert_eq!(cases.len(), 2);
    assert_eq!(cases["ann"].times(), [2, 5].map(Time));
    assert_eq!(cases["bob"].times(), [5, 9].map(Time));
    Ok(())
}

#[test]
fn problems() -> Outcome {
    let (formula, trace) = (Arc::new(parse("F call")?), Arc::new(Trace::parse(CALLS)?));
    let problem = Problem::new(Arc::clone(&formula), Arc::clone(&trace), PARTIAL, &At::from("5"))?;
    let kept: (&Arc<Formula>, &Arc<Trace>) = (problem.formula(), problem.trace());
    assert_eq!((kept.0, kept.1.times()), (&formula, trace.times()));
    assert_eq!((problem.options(), problem.at(), problem.last_time()), (PARTIAL, Time(5), Time(9)));
    assert_eq!(problem.with_options(Options::default()).options(), Options::default());

    let later = problem.moved_to(Time(20));
    assert_eq!((later.at(), later.last_time()), (Time(20), Time(20)));
    assert!(Problem::new(formula, trace, PARTIAL, &At::from("soon")).is_err());
    Ok(())
}

#[test]
fn verdicts() -> Outcome {
    // Subformulas: 0 forall, 1 F, 2 call.
    let mut evaluation = evaluate("forall w: F call(who = w)", CALLS, PARTIAL)?;
    assert_eq!(evaluation.problem().at(), Time(2));
    assert!(evaluation.holds()?);
    assert!(evaluation.is_closed(0usize) && !evaluation.is_closed(2));

    let bob = [String::from("bob")];
    assert!(evaluation.holds_at(2, Time(5), &bob)?);
    assert!(!evaluation.holds_at(2, Time(2), &bob)?);
    let column: Rc<_> = evaluation.column(2, &bob)?;
    assert_eq!(column.iter().collect::<Vec<bool>>(), [false, true, false]);
    assert!(column.get(1));
    Ok(())
}

#[test]
fn the_values_of_an_aggregate() -> Outcome {
    let mut evaluation = evaluate("D[8](call, reply by id) < 3.5", CALLS, PARTIAL)?;
    let readings: Vec<_> = evaluation.readings(0, &[2, 5, 9].map(Time), &[])?;
    let seen: Vec<_> = readings
        .iter()
        .map(|reading| (reading.value.map(|value| value.to_string()), reading.short, reading.holds))
        .collect();
    let value = |text: &str| Some(text.to_owned());
    assert_eq!(seen, [(None, true, false), (value("3"), true, true), (value("3.5"), false, false)]);
    Ok(())
}

#[test]
fn reports() -> Outcome {
    let formula = "forall w: G(reply(who = w) -> C[3](call(who = w)) > 0)";
    let mut evaluation = evaluate(formula, CALLS, PARTIAL)?;
    let violated = evaluation.violated_instants()?;
    assert_eq!(violated.iter().collect::<Vec<bool>>(), [false, true, true]);

    let Report { holds, violation_count, violations, offenders, .. } = evaluation.report(1)?;
    assert_eq!((holds, violation_count, violations.len()), (false, 2usize, 1));
    assert_eq!((offenders.len(), offenders[0].variable.as_str()), (1, "w"));
    let failing: Vec<_> = offenders[0].values.iter().map(|it| (&*it.value, it.first)).collect();
    assert_eq!(failing, [("ann", Time(5)), ("bob", Time(9))]);

    let Violation { time, written_time, line, reason, .. } = violations[0].clone();
    assert_eq!((time, written_time, line), (Time(5), String::from("5"), Some(2u64)));
    assert_eq!((reason.time, reason.holds), (Time(5), false));
    let window = violations[0].window().unwrap();
    assert_eq!((window.first, window.value.as_deref(), &*window.bound), (Time(3), Some("0"), "0"));
    Ok(())
}

#[test]
fn reasons() -> Outcome {
    // Subformulas: 0 forall, 1 ->, 2 call, 3 C, 4 reply.
    let formula = "forall w: call(who = w) -> C[9](reply) < 5";
    let mut evaluation = evaluate(formula, CALLS, Options::default())?;
    let whole: Reason = evaluation.explain(1, Time(2), &["ann".into()])?;
    let nodes = |outline: Vec<(usize, &Reason)>| -> Vec<(usize, usize)> {
        outline.into_iter().map(|(depth, reason)| (depth, reason.node)).collect()
    };
    assert_eq!(nodes(whole.outline(false)), [(0, 1), (1, 2), (1, 3)]);
    assert_eq!(nodes(whole.outline(true)), [(0, 2), (0, 3)]);

    let because: &Vec<Reason> = &whole.because;
    let Reason { span, time, holds, values, sentence, line, evidence, cause, .. } = &because[0];
    assert_eq!((*span, *time, *holds, *line), (Span::new(10, 23), Time(2), true, Some(1u64)));
    assert_eq!((values, cause), (&vec![String::from("ann")], &None));
    assert!(sentence.contains("call") && whole.summary().contains(sentence));
    assert_ne!(*evidence, because[1].evidence);

    let cause = because[1].cause.as_ref().unwrap();
    assert_eq!((whole.causes(), cause.code()), (vec![cause], "short_window"));
    Ok(())
}

#[test]
fn overlap_warnings() -> Outcome {
    let formula = "G(D[9](p, q) < 5)";
    let warnings = |trace| evaluate(formula, trace, PARTIAL)?.overlap_warnings();
    assert_eq!(warnings("@1 p @2 q @3 p @4 q")?, Vec::<Diagnostic>::new());
    let spans: Vec<_> = warnings("@1 p @2 p @3 q")?.iter().map(|warning| warning.span).collect();
    assert_eq!(spans, [parse(formula)?.operands()[0].span].map(Some));
    Ok(())
}
