//! On random traces, the cells are what counting by hand gives.

use soloist_figure::{Focus, RowKind};

use crate::drawn::{Drawn, check, view_at};

#[test]
fn a_count_draws_its_verdicts_and_its_counter() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut time = 0;
        let mut event = || {
            time += random.u64(1..4);
            (time, if random.bool() { "x" } else { "y" })
        };
        let events: Vec<_> = (0..12).map(|_| event()).collect();
        let (window, least) = (random.u64(2..9), random.usize(1..3));
        let before = |end: u64| events.iter().filter(|it| it.0 < end && it.1 == "x").count();

        let trace: String = events.iter().map(|(time, name)| format!("@{time} {name}\n")).collect();
        let mut checked = check(&format!("C[{window}](x) >= {least}"), &trace, &[]);
        let drawn = Drawn::new(&mut checked, &view_at(None));

        let counts: Vec<_> = (0..=time + 1).map(|time| before(time).to_string()).collect();
        assert_eq!(drawn.cells("c_x", drawn.svg_texts()), counts.join(" "), "seed {seed}");

        let holds =
            |time: &u64| *time >= window && before(time + 1) - before(time + 1 - window) >= least;
        let times = events.iter().map(|event| event.0);
        let expected: Vec<_> = times.filter(holds).map(|time| time.to_string()).collect();
        let root = RowKind::Selectable(Focus::Formula(0));
        let row = drawn.frame.rows.iter().find(|row| row.kind == root).unwrap();
        assert_eq!(drawn.ticks(&row.label.to_string()), expected, "seed {seed}");
    }
}
