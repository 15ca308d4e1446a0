//! The properties that are suggested for a log.

use soloist_check::suggest::{Suggestion, ideas, options};
use soloist_check::{Check, PropertyFile, Reader, Runs, Settings, Verdict};

fn read(log: &str, case: Option<&str>) -> Runs {
    let mut settings = Settings::default();
    settings.case = case.map(str::to_owned);
    Runs::from(Reader::new(&settings).read(log.as_bytes()).unwrap())
}

/// Each suggestion is met by the log, and its tighter form is not.
fn suggested(log: &str, case: Option<&str>) -> Vec<String> {
    let runs = read(log, case);
    let is_violated = |property: &str| {
        let file = PropertyFile::parse(&format!("{}{property}", options(&runs))).expect(property);
        Check::new(&file).run(&runs).unwrap().verdict() == Verdict::Violated
    };
    let all: Vec<Suggestion> = ideas(&runs).iter().filter_map(|idea| idea.fitted(&runs)).collect();
    for suggestion in &all {
        assert!(!is_violated(&suggestion.as_property()), "{suggestion:?}");
        assert!(
            suggestion.tighter.as_ref().is_none_or(|tighter| is_violated(&tighter.1)),
            "{suggestion:?}"
        );
    }
    all.into_iter().map(|suggestion| suggestion.formula).collect()
}

#[test]
fn a_service_gets_its_rates_its_errors_and_its_response_time() {
    let row = |second: u32| {
        let (time, status) =
            (second + second / 300 * 100, if second % 100 == 50 { 503 } else { 200 });
        format!("{time},get,c{},{status},{}\n", second % 3, 10 + second % 20)
    };
    let log =
        "time,event,client,status,latency_ms\n".to_owned() + &(0..600).map(row).collect::<String>();
    assert_eq!(
        suggested(&log, None),
        [
            "G(C[1m](get) <= 60)",
            "forall c: G(C[1m](get(client = c)) <= 20)",
            "G(C[1m](get) >= 20 -> C[1m](get(status >= 500)) / C[1m](get) <= 1.97%)",
            "G(p95[1m](latency_ms of get) <= 28ms)",
            "G(F(0,101s] *)",
        ]
    );
}

const ORDERS: &str = "time,event,order\n0,placed,a\n1,placed,b\n4,paid,a\n8,paid,b\n9,sent,a\n30,placed,c\n32,paid,c\n35,sent,c\n";

#[test]
fn a_step_that_may_be_missing_gets_a_deadline_that_looks_back() {
    let by_case = suggested(ORDERS, Some("order"));
    assert_eq!(by_case[..2], ["G(placed -> F[0,7s] paid)", "G(sent -> P[0,5s] paid)"]);
    assert_eq!(options(&read(ORDERS, Some("order"))), "");
    // The log is not split, so the formula has to tell the orders apart.
    assert_eq!(
        suggested(ORDERS, None)[0],
        "forall c: G(placed(order = c) -> F[0,7s] paid(order = c))"
    );
}

#[test]
fn one_stream_gets_a_deadline_only_for_events_that_alternate() {
    let alternating = "@0 req @2 resp @5 req @9 resp @10 req @11 resp @20 req @23 resp";
    assert!(suggested(alternating, None).contains(&"G(req -> F[0,4s] resp)".to_owned()));
    let mixed = "@0 a @1 b @2 c @3 a @4 c @5 b @6 b @7 a @8 a @9 c @10 b @11 c";
    assert!(!suggested(mixed, None).iter().any(|formula| formula.contains("->")));
}

#[test]
fn odd_logs_get_formulas_that_parse_or_none() {
    for log in [
        "@5 p",
        "@5 p p p",
        "@0\n@1\n",
        "@0 p @18446744073709551615 p",
        "option unit = d\n@0 p @400 p @900 q",
        "option unit = ns\n@0 p @4 p @9 q",
        "time,event,id,user\n1,G,1,a\n2,\"a \"\"?\"\" b\",1,b\n3,G,2,a\n7,\"a \"\"?\"\" b\",2,\n",
        "time,event,id\n1,\"a\nb\",1\n2,c,1\n",
    ] {
        assert!(suggested(log, None).iter().all(|formula| !formula.contains('\n')), "{log}");
    }
}
