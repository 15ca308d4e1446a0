//! The rows and plots of the measures that go beyond the paper.

use crate::drawn::{Drawn, check, view_at};

const TRACE: &str = "@4 p(n = 6) @5 q(n = -9) @6 p(n = 2) @8 q(n = 1)";

fn drawn(formula: &str, time: &str) -> Drawn {
    Drawn::new(&mut check(formula, TRACE, &[]), &view_at(Some(time)))
}

#[test]
fn each_measure_has_a_plot_with_its_value_and_its_bound() {
    for (formula, label, value) in [
        ("sum[3](n of *) < 9", "value, bound 9", "-1"),
        ("avg[3](n of p) < 9", "value, bound 9", "4"),
        ("min[3](n of {p, q}) > -5", "value, bound -5", "-9"),
        ("p95[3](n of *(n > 0)) < 9", "value, bound 9", "6"),
        ("distinct[3](n of p) < 9", "value, bound 9", "2"),
        ("max[3](p, q) < 9", "value, bound 9", "1"),
        ("C[2](p) / C[2](*) < 10%", "value, bound 10%", "50%"),
        ("C[3](q) <= 2 * C[3](p)", "left minus right, bound 0", "-3"),
    ] {
        let drawn = drawn(formula, "6");
        let is_peak = drawn.svg.contains(&format!(">peak {value}</text>"));
        let written = drawn.cells(label, drawn.svg_texts());
        assert!(written == value || written.is_empty() && is_peak, "{formula}: {written}");
    }
}

#[test]
fn a_negative_value_lies_below_the_others_and_within_its_row() {
    let dots = drawn("sum[1](n of *) < 9", "6").dots("value, bound 9");
    let [six, minus_nine, two, one] = dots[..] else { panic!("{dots:?}") };
    assert!(six < two && two < one && one < minus_nine, "{dots:?}");
}

#[test]
fn each_count_of_a_sum_rings_its_own_events_in_its_own_window() {
    let drawn = drawn("C[5](p) + C[2](q) < 9", "8");
    assert_eq!(drawn.rings("p"), ["4", "6"]);
    assert_eq!(drawn.rings("q"), ["8"]);
}

#[test]
fn a_ratio_is_labelled_on_one_line_with_the_brackets_that_it_needs() {
    let drawn = drawn("C[2](p) / (C[2](p) + C[2](q)) < 10%", "6");
    assert_eq!(drawn.labels()[3], "ℭ^2(p) / (ℭ^2(p) + ℭ^2(q)) < 10%");
    assert!(!drawn.tikz.contains(r"\frac"));
}
