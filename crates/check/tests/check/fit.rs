//! The tightest value for a `?`.

use soloist_check::fit::{Fit, Fitted};
use soloist_check::{At, OptionSettings, Runs, Trace};

use crate::runs;

const LOG: &str = "\
option unit = s
@10 call(id = 1, ms = 100, c = a) @10.5 call(id = 2, ms = 250.25, c = b)
@11 call(id = 3, ms = -5, c = a) reply(id = 1)
@13.5 reply(id = 2) @14 reply(id = 3) @30 idle";

fn fitted(text: &str) -> Fitted {
    let fit =
        Fit::new(text, OptionSettings::default()).unwrap_or_else(|error| panic!("{text}: {error}"));
    fit.run(&runs(&fit.check(), LOG, None), &At::Start).unwrap()
}

#[test]
fn the_value_is_the_tightest_without_a_violation() {
    for (text, expected, rounded) in [
        ("G(C[5](call) <= ?)", "3", false),
        ("G(C[5](call) < ?)", "4", false),
        ("G(? >= C[5](*))", "6", false),
        ("G(call -> C[5](call) >= ?)", "1", false),
        ("G !(C[5](call) > ?)", "3", false),
        ("G(C[5](call) > ? -> false)", "3", false),
        ("G(sum[5](ms of call) <= ?)", "350.25", false),
        ("G(sum[5](ms of call) < ?)", "350.26", true),
        ("G(call -> min[5](ms of call) >= ?)", "-5", false),
        ("G(call -> max[5](ms of call) <= ?s)", "0.25025", false),
        ("G(reply -> avg[5](ms of call) <= ?)", "115.0834", true),
        ("G(reply -> C[5](reply) / C[5](*) <= ?%)", "50", false),
        ("G(reply -> max[9](call, reply by id) <= ?)", "3", false),
        ("forall x: G(C[5](call(c = x)) <= ?)", "2", false),
        ("forall x: G(call(id = x) -> F[0,?] reply(id = x))", "3", false),
        ("G(call -> F[0,?) reply)", "1.1", false),
        ("G(call -> F[0,?ms] reply)", "1000", false),
        ("G(call -> F[0,?m] reply)", "0.02", true),
        ("G(1000000000000 * sum[5](ms of call) <= ?)", "350250000000000", false),
        ("G(call -> F[0,?] call)", "0", false),
        ("G(reply -> G[0,?] !idle)", "15.9", false),
        ("option open = both\nG(C[1m](call) <= ?)", "3", false),
        ("property A: F nothing\nproperty B: G(C[5](call) <= ?)", "3", false),
    ] {
        let Fitted::Found { value, text: filled, is_rounded, .. } = fitted(text) else {
            panic!("{text}")
        };
        assert_eq!((value.as_str(), is_rounded), (expected, rounded), "{text}");
        assert_eq!(filled, text.replace('?', expected));
    }
}

#[test]
fn it_says_where_the_value_is_reached() {
    let Fitted::Found { reached: Some(outcome), .. } = fitted("G(C[5](call) <= ?)") else {
        panic!()
    };
    assert_eq!((outcome.violations[0].time.as_str(), outcome.violations[0].line), ("11", Some(3)));
}

#[test]
fn an_interval_reaches_from_the_time_of_the_check() {
    let fit = Fit::new("P[0,?] idle", OptionSettings::default()).unwrap();
    let fitted = fit.run(&runs(&fit.check(), LOG, None), &At::from("1000")).unwrap();
    assert!(matches!(fitted, Fitted::Found { value, .. } if value == "970"));
}

#[test]
fn there_may_be_no_value() {
    assert!(matches!(fitted("G(idle -> F[0,?] call)"), Fitted::Violated(_)));
    assert!(matches!(fitted("G(C[1m](call) <= ?)"), Fitted::Violated(_)));
    assert_eq!(fitted("G(call & idle -> C[5](call) <= ?)"), Fitted::Unconstrained);
    assert_eq!(fitted("G(idle -> G[0,?] !call)"), Fitted::Unconstrained);
}

#[test]
fn a_question_mark_without_one_tightest_value_is_refused() {
    for (text, cause) in [
        ("G(C[5](p) <= 3)", "no `?`"),
        ("G(C[5](p) <= ? & F[0,?] q)", "second `?`"),
        ("G(C[?](p) <= 3)", "can stand only"),
        ("F[?,99999999999999] p", "can stand only"),
        ("G(C[5](p) <= 2 * ?)", "can stand only"),
        ("G(C[5](p) <= 1?)", "can stand only"),
        ("G(p(x > ?))", "can stand only"),
        ("G(C[5](p) = ?)", "no tightest value"),
        ("G(p <-> F[0,?] q)", "no tightest value"),
    ] {
        let error =
            Fit::new(text, OptionSettings::default()).err().unwrap_or_else(|| panic!("{text}"));
        assert!(error.cause.contains(cause), "{text}: {error}");
        assert!(error.span.is_none_or(|span| span.end <= text.len()), "{text}");
    }
}

#[test]
fn a_limit_for_each_of_many_clients_is_found_on_an_open_log() {
    let trace: String =
        (0..12_000).map(|time| format!("@{time} get(client = {})\n", time / 3)).collect();
    let runs = Runs::from(Trace::parse(&trace).unwrap());
    let text = "option open = both\nforall c: G(C[10](get(client = c)) <= ?)";
    let fitted = Fit::new(text, Default::default()).unwrap().run(&runs, &At::Start);
    assert!(matches!(&fitted, Ok(Fitted::Found { value, .. }) if value == "3"), "{fitted:?}");
}
