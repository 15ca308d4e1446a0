//! What an open log leaves undecided is neither a tick nor a cross.

use soloist_figure::View;

use crate::drawn::{Drawn, check, view_at};

const DEADLINE: &str = "option open = end\nG(req -> F[0,4] resp)";

#[test]
fn an_undecided_cell_is_a_question_mark_in_both_exports() {
    let drawn = Drawn::new(&mut check(DEADLINE, "@1 req @3 resp @6 req", &[]), &view_at(None));
    let implication = &drawn.labels()[4];
    assert_eq!(drawn.frame.selected, "6");
    assert_eq!(drawn.ticks(implication), ["1", "3"]);
    assert_eq!(drawn.cells(implication, drawn.svg_texts()), "?");
    assert_eq!(drawn.cells(implication, drawn.tikz_texts()), "?");
}

#[test]
fn the_overview_has_a_ring_only_where_something_is_undecided() {
    let rings = |formula| {
        let drawn = Drawn::new(&mut check(formula, "@1 req @3 resp @6 req", &[]), &view_at(None));
        drawn.frame.overview.svg.concat().matches("<circle").count()
    };
    assert_eq!(rings(DEADLINE), 1);
    assert_eq!(rings("G(req -> F[0,4] resp)"), 0);
}

#[test]
fn zoomed_out_it_has_no_bar_for_true() {
    let trace: String = (0..900).map(|time| format!("@{time} p\n")).collect();
    let view = View { pitch: Some(0.0), ..view_at(None) };
    let drawn = Drawn::new(&mut check("option open = end\nF q", &trace, &[]), &view);
    assert!(drawn.tikz.contains(r"\fill[color=warn]"));
    assert!(!drawn.tikz.contains(r"\fill[color=yes]"));
}
