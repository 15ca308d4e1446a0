//! `soloist generate`.

use std::io::{BufRead, BufReader};

use crate::run::{command, soloist};

#[test]
fn a_trace_has_the_length_and_sparseness_asked_for() {
    let trace = soloist("generate --seed 3 --length 400 --sparseness 25%", "").out;
    assert_eq!(trace.lines().count(), 100);
    assert!(trace.starts_with("@0 logOn\n") && trace.lines().last().unwrap().starts_with("@399 "));
    assert_eq!(trace, soloist("generate --seed 3 --length 400 --sparseness 0.25", "").out);
}

#[test]
fn the_settings_shape_the_process() {
    let settings = "--call-duration 3 --think-time 5..6 --branches 0,1,0,1 --error-rate 0";
    let trace = soloist(&format!("generate {settings}"), "").out;
    let property = "G(deposit_start -> X[3,3] deposit_end) & G(deposit -> Y[5,6] true) & F deposit";
    let whole_calls = trace.rsplit_once("logOff").unwrap().0;
    assert_eq!(soloist(&format!("check -e '{property}' -"), whole_calls).code, 0);
    assert!(!trace.contains("withdraw") && !trace.contains("_error"));
}

#[test]
fn settings_out_of_range_are_refused() {
    for setting in [
        "--length 0",
        "--sparseness 0",
        "--sparseness 25",
        "--sparseness nan",
        "--error-rate 101%",
        "--call-duration 9..1",
        "--think-time 0",
        "--branches 0,0,0,0",
        "--branches 1,2",
        "--length 18446744073709551615 --sparseness 1",
    ] {
        let output = soloist(&format!("generate {setting}"), "");
        assert_eq!((output.code, output.out.as_str()), (2, ""), "{setting}");
    }
}

#[test]
fn an_endless_trace_stops_with_its_reader() {
    let mut child = command("generate --length 18446744073709551615").spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "@0 logOn");
    assert!(child.wait().unwrap().success());
}
