//! True time, names, peaks and bounds.

use soloist_figure::{Selection, View};

use crate::drawn::{Drawn, check, view_at};

/// A minute of traffic in each of five hours, and one event ten hours later.
fn bursts() -> String {
    let time = |hour, second| format!("@2024-05-17T{hour:02}:05:{second:02}Z p\n");
    (0..300).map(|count| time(count / 60, count % 60)).chain([time(14, 0)]).collect()
}

fn fitted(squeezes_gaps: bool) -> Drawn {
    let view =
        View { width: 700, pitch: Some(0.0), left: Some(0.0), squeezes_gaps, ..View::default() };
    Drawn::new(&mut check("G p", &bursts(), &[]), &view)
}

#[test]
fn zoomed_out_equal_times_take_equal_room() {
    let drawn = fitted(false);
    let busy: Vec<_> =
        drawn.frame.columns.iter().filter(|column| !column.events.is_empty()).collect();
    assert!(busy.len() <= 11 && drawn.frame.may_squeeze);
    let x_of = |hour: &str| busy.iter().find(|column| column.time.contains(hour)).unwrap().x;
    let (four_hours, ten_hours) = (x_of("T04") - x_of("T00"), x_of("T14") - x_of("T04"));
    assert!((ten_hours / four_hours - 2.5).abs() < 0.1);
    assert!(drawn.svg.contains(">06:00:00</text>"));
}

#[test]
fn squeezed_gaps_are_marked() {
    let drawn = fitted(true);
    assert!(drawn.frame.columns.iter().filter(|column| !column.events.is_empty()).count() > 100);
    assert_eq!(drawn.labels()[0], "gaps squeezed");
    assert_eq!(
        drawn
            .tikz
            .lines()
            .filter(|line| line.starts_with(r"\draw") && line.contains("color=paper"))
            .count(),
        5
    );
}

#[test]
fn each_event_of_a_small_case_has_its_name() {
    let names = [
        "Create Fine",
        "Send Fine",
        "Insert Fine Notification",
        "Add penalty",
        "Send for Credit Collection",
    ];
    let record = |(day, name)| format!("@{} \"{name}\"() = \"{name}_end\"\n", day * 1000);
    let trace: String = names.iter().enumerate().map(record).collect();
    let drawn = Drawn::new(
        &mut check("F \"Send Fine\"", &trace, &[]),
        &View { width: 600, ..View::default() },
    );
    let mut written: Vec<_> = drawn.frame.tags.iter().collect();
    written.sort_by_key(|tag| tag.time.clone());
    assert_eq!(Vec::from_iter(written.iter().map(|tag| &tag.event)), names);
}

const SIZES: &str =
    "@1 p(ms = 9000) @10 p(ms = 100) @11 p(ms = 300) @20 p(ms = 1500) @30 p(ms = 200)";

#[test]
fn a_plot_has_a_value_axis_and_its_peak_among_the_full_windows() {
    let mut checked = check("G(avg[5](ms of p) <= 1s)", SIZES, &[]);
    let view = view_at(Some("10"));
    let drawn = Drawn::new(&mut checked, &view);
    assert!(drawn.svg.contains(">peak 1.5s</text>"));
    assert_eq!(Vec::from_iter(drawn.frame.scale_marks.iter().map(|mark| &*mark.1)), ["9s", "0s"]);
    let selection = Selection::new(&mut checked, &view.cursor).unwrap();
    assert_eq!(checked.peak_time(&selection).unwrap().map(|time| time.0), Some(20));
}

#[test]
fn a_dragged_bound_is_written_in_its_own_unit() {
    for (formula, at_the_top) in [
        ("G(C[5](p) <= 1)", "G(C[5](p) <= 2)"),
        ("G(avg[5](ms of p) <= 1.50s) # 1.50s", "G(avg[5](ms of p) <= 9s) # 1.50s"),
        ("G(C[5](p(ms > 200)) / C[5](p) < 10%)", "G(C[5](p(ms > 200)) / C[5](p) < 100%)"),
    ] {
        let frame = Drawn::new(&mut check(formula, SIZES, &[]), &view_at(None)).frame;
        let (line, top) = (&frame.bounds[0], frame.scale_marks[0].0);
        assert_eq!(line.rewritten(formula, &line.dragged_to(top)).unwrap(), at_the_top);
        assert!(line.dragged_to(1000.0).starts_with('0'));
        assert_eq!(line.rewritten(&format!("p & {formula}"), "1"), None);
    }
    assert!(
        Drawn::new(&mut check("C[5](p) <= C[9](p)", SIZES, &[]), &view_at(None))
            .frame
            .bounds
            .is_empty()
    );
}
