//! The figures of the paper's sample trace.

use crate::drawn::{Drawn, check, view_at};

const TRACE: &str = "@2 p @4 x @5 q @6 x @7 x @9 p @10 x @13 x @14 q @15 x @17 p @19 q";

fn draw(formula: &str, time: &str) -> Drawn {
    Drawn::new(&mut check(formula, TRACE, &[]), &view_at(Some(time)))
}

#[test]
fn a_count_has_rows_for_the_words_the_verdicts_and_its_counter() {
    let drawn = draw("C[11](x) > 1", "16");
    assert_eq!(
        drawn.labels(),
        ["timed word", "ω-word", "e", "ℭ^11_{>1}(x)", "value, bound 1", "x", "c_x"]
    );
    assert_eq!(drawn.svg.matches(r#"text-anchor="start""#).count(), 7);
    assert_eq!(drawn.tikz.matches("anchor=mid west").count(), 7);
}

#[test]
fn each_event_is_named_over_its_time() {
    let mut tags = draw("C[11](x) > 1", "16").frame.tags;
    tags.sort_by(|a, b| a.centre.0.total_cmp(&b.centre.0));
    let records: Vec<_> = tags.iter().map(|tag| format!("@{} {}", tag.time, tag.event)).collect();
    assert_eq!(records.join(" "), TRACE);
}

#[test]
fn e_marks_the_event_instants() {
    let drawn = draw("C[11](x) > 1", "16");
    let e = "¬e ¬e e ¬e e e e e ¬e e e ¬e ¬e e e e ¬e e ¬e e ¬e";
    assert_eq!(drawn.cells("e", drawn.svg_texts()), e);
    assert_eq!(drawn.cells("e", drawn.tikz_texts()), e.replace('¬', r"$\neg$"));
}

#[test]
fn a_count_reads_its_counter_at_both_ends_of_the_window() {
    let drawn = draw("C[11](x) > 1", "16");
    let counts = "0 0 0 0 0 1 1 2 3 3 3 4 4 4 5 5 6 6 6 6 6";
    assert_eq!(drawn.cells("c_x", drawn.svg_texts()), counts);
    assert_eq!(drawn.cells("c_x", drawn.tikz_texts()), counts);
    assert_eq!(drawn.markers("c_x"), ["6", "17"]);
    assert_eq!(drawn.cells("value, bound 1", drawn.svg_texts()), "5");
}

#[test]
fn a_distance_shows_its_pairs_and_which_the_window_cuts() {
    let pairs = |time| {
        let drawn = draw("D[14](p, q) < 5", time);
        drawn.cells("pairs", drawn.svg_texts())
    };
    assert_eq!(pairs("15"), "3 5");
    assert_eq!(pairs("18"), "left-open 5 right-open");
}

#[test]
fn an_export_has_its_own_colours_and_a_frame_has_the_theme() {
    let drawn = draw("C[11](x) > 1", "16");
    assert!(drawn.svg.contains(r##"fill="#1F2328""##) && !drawn.svg.contains("var("));
    assert!(drawn.frame.svg.concat().contains(r#"fill="var(--ink)""#));
    assert!(drawn.tikz.contains(r"\definecolor{ink}{HTML}{1F2328}"));
    assert!(drawn.tikz.is_ascii(), "pdfLaTeX would refuse it");
}
