//! The lessons, in order. In their text `…` is code and $…$ is mathematics.

use soloist_core::Warmup;

use super::lesson::{Change, Lesson};
use super::sample::Sample;

const PAPER: &str = "@2 p @4 x @5 q @6 x @7 x @9 p @10 x @13 x @14 q @15 x @17 p @19 q";

pub static LESSONS: [Lesson; 10] = [
    Lesson {
        id: "timed-words",
        title: "Timed words",
        text: [
            "A trace is a timed word: event instants, each with a time and its events. They are the squares in the figure. \
             Temporal operators step from square to square, and their intervals measure the time between.",
            "The formula says that each `req` has a `resp` at most 4 ticks later. Click a tick or a cross to see why it is there. \
             To add an event, choose its name above the figure and click the timed word, or type in the trace.",
        ],
        sample: Sample::new(
            "G(req -> F[0,4] resp)",
            "@1 req @3 resp @6 req @12 resp @14 req @16 resp",
        ),
        task: "Add one event so that the property holds.",
        change: Change::Add("resp", 9),
    },
    Lesson {
        id: "omega-words",
        title: "The ω-word and e",
        text: [
            "CLTLB(D) has no timestamps: its word has one position per tick, the dots in the figure. A new letter $e$ marks \
             the positions that are event instants, so that nothing is lost.",
            "The translation of until uses it twice: $(¬e ∨ φ) U (e ∧ ψ)$. The idle ticks between `open` and `close` do not \
             have `work`, but $e$ is false there, so they are let through.",
        ],
        sample: Sample::new("work U close", "@1 open work @3 work @7 work @11 close"),
        task: "Add one event so that the property fails.",
        change: Change::Add("open", 5),
    },
    Lesson {
        id: "count",
        title: "ℭ counts",
        text: [
            r"$ℭ^\K_{⋈n}(χ)$ bounds the occurrences of $χ$ in the window $(t − \K, t]$, which is shaded. Its left edge is open: an event exactly $\K$ ticks ago is outside.",
            r"One counter does the work. $c_χ$ holds the occurrences before each time, so the window has $X(c_χ) − Y^{\K−1}(c_χ)$ of them: the two marked cells, here 6 − 1.",
        ],
        sample: Sample::new("C[11](x) <= 5", PAPER).at(16),
        task: "Add one event so that the property fails at time 16.",
        change: Change::Add("x", 12),
    },
    Lesson {
        id: "warmup",
        title: "Short windows",
        text: [
            r"Before time $\K$ the window reaches back past time 0. The paper’s semantics makes an aggregate false there, so this property fails although no 8 ticks have more than two retries.",
            "The warmup option decides such cases: `false` as in the paper, `true`, or `partial`, which counts what there is. \
             In the translation it is the guard $t ≥ 8$.",
        ],
        sample: Sample::new("G(C[8](retry) <= 2)", "@2 retry @6 retry @11 retry @15 retry"),
        task: "Change the warmup option so that the property holds.",
        change: Change::Warmup(Warmup::Partial),
    },
    Lesson {
        id: "average",
        title: "𝔘 averages",
        text: [
            r"$𝔘^{\K,h}_{⋈n}(χ)$, typed `A[K,h]`, cuts the window into steps of length $h$, from the right, and averages their counts. What is left over at the far end, the tail, is ignored.",
            "So it is only a count again: an average of $n$ over 3 whole steps of 4 ticks is a total of $3 · n$ in the last 12 ticks.",
        ],
        sample: Sample::new("A[14,4](x) = 1", "@3 x @4 x @6 x @10 x @11 x @12 x @15 x @16 x")
            .at(16),
        task: "Change the number after = so that the property holds.",
        change: Change::Bound("A[14,4](x) = 2"),
    },
    Lesson {
        id: "maximum",
        title: "𝔐 takes the maximum",
        text: [
            r"$𝔐^{\K,h}_{⋈n}(χ)$ uses the same steps, but bounds the fullest one, and the tail is a step too. The steps are fixed by the present, so a burst that straddles two of them is split.",
            "The translation is one count per step, shifted back with $Y^{m·h}$: all of them must be small for an upper bound, and one must be large for a lower bound.",
        ],
        sample: Sample::new("M[14,4](x) <= 2", "@3 x @6 x @8 x @9 x @15 x").at(16),
        task: "Add one event so that the property fails.",
        change: Change::Add("x", 7),
    },
    Lesson {
        id: "distance",
        title: "𝔇 times pairs",
        text: [
            r"$𝔇^\K_{⋈n}(p, q)$ pairs each $p$ with the next $q$, and averages the distances of the pairs that lie wholly inside the window. They are the solid arcs: 3 and 5 ticks.",
            "Three counters keep the score. $g$ is 1 while a pair is open, $h$ counts the closed pairs, and $s$ gains 1 for each tick that a pair is open. Click a cell to see the axiom that set it.",
        ],
        sample: Sample::new("D[14](p, q) < 4", PAPER).at(15),
        task: "Add one event so that the property holds.",
        change: Change::Add("q", 11),
    },
    Lesson {
        id: "open-pairs",
        title: "𝔇’s five counters",
        text: [
            "At time 18 the window cuts two pairs, and neither may count. For the right-open one, $a$ copies $s$ only when a pair closes, so it has not seen that pair yet.",
            r"For the left-open one, $b$ looks ahead: it already holds what $s$ will be at the next $q$. So the distance is $X(a) − Y^{\K−1}(b)$, over one pair fewer than $h$ has gained.",
        ],
        sample: Sample::new("D[14](p, q) = 4", PAPER).at(18),
        task: "Read the marked cells, and change the number after = so that the property holds.",
        change: Change::Bound("D[14](p, q) = 5"),
    },
    Lesson {
        id: "overlaps",
        title: "Pairs that overlap",
        text: [
            "The paper’s five counters assume $p q p q …$. Here a second $p$ comes while the first is waiting, and one $q$ closes both.",
            "Then $g$ counts the waiting pairs, and two counters take the place of $b$: $r$ is the time to the next $q$, and $f$ the final distance of the pairs begun earlier. When the pairs alternate again, $b$ comes back.",
        ],
        sample: Sample::new("D[10](p, q) <= 3", "@2 p @5 p @7 q @9 p @12 q").at(11),
        task: "Remove one event so that the property holds.",
        change: Change::Remove("p", 2),
    },
    Lesson {
        id: "bsc",
        title: "Bounded satisfiability checking",
        text: [
            "The paper does not evaluate the formula: it asks a solver. The trace fixes the letters, the axioms fix the counters, and the solver looks for a model of the negation, $¬X^5(ρ(φ))$.",
            "If there is none, the answer is `unsat` and the property holds. The last step in Translate shows the script, and the Z3 button runs it. Leave the trace out and a solver invents one: try “Show me examples” in Solve, which also works without Z3.",
        ],
        sample: Sample::new("C[5](p) < 3", "@2 p @5 p").at(5),
        task: "Add one event so that the negation has a model, and the property fails.",
        change: Change::Add("p", 4),
    },
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::content::lesson::Progress;
    use crate::content::sample::verdict;

    #[test]
    fn each_task_starts_undone_and_its_solution_does_it() {
        for lesson in &LESSONS {
            let (start, solved) = (lesson.sample.work(), lesson.solved());
            assert_eq!(
                (lesson.progress(&start), lesson.progress(&solved)),
                (Progress::Untouched, Progress::Done),
                "{}",
                lesson.title
            );
            assert_eq!(
                verdict(&solved.snapshot),
                Some(lesson.task.contains("holds").into()),
                "{}",
                lesson.title
            );
        }
    }

    #[test]
    fn a_task_is_not_done_by_another_change() {
        let lesson = LESSONS.iter().find(|lesson| lesson.id == "count").unwrap();
        let with = |more: &str, formula: &str| {
            let mut work = lesson.sample.work();
            work.snapshot.trace += more;
            work.snapshot.properties += formula;
            lesson.progress(&work)
        };
        assert_eq!(with("@16 x", ""), Progress::Done);
        assert_eq!(with("@5 x", ""), Progress::NotYet);
        assert_eq!(with("@16 x x", ""), Progress::Astray);
        assert_eq!(with("", " & false"), Progress::Astray);
        assert_eq!(with("@@", ""), Progress::Astray);
    }
}
