//! What the syntax reference lists. Each entry has an example, and says whether it holds.

use soloist_core::Warmup;
use soloist_figure::Truth;

use super::sample::Sample;

pub struct Entry {
    pub form: &'static str,
    pub meaning: &'static str,
    pub sample: Sample,
    pub truth: Truth,
}

pub struct Section {
    pub title: &'static str,
    pub note: &'static str,
    pub entries: &'static [Entry],
}

const CALLS: &str = "@1 login @3 req @5 resp @6 req @7 req @11 resp @14 logout";
const DATA: &str = "@1 req(client = ann, id = 1) @2 req(client = bob, id = 2) @3 resp(id = 2, status = 200) \
    @4 req(client = ann, id = 3) @7 resp(id = 1, status = 500) @8 resp(id = 3, status = 200)";

const HTTP: &str = "@1 get(path = \"/\", status = 200, ms = 20, user = ann) \
    @3 get(path = \"/api/a\", status = 200, ms = 40, user = bob) \
    @4 post(path = \"/api/a\", status = 503, ms = 900, user = ann) \
    @7 get(path = \"/api/b\", status = 404, ms = 30, user = eve) \
    @9 post(path = \"/api/b\", status = 201, ms = 60, user = bob)";

const fn entry(
    form: &'static str,
    meaning: &'static str,
    formula: &'static str,
    holds: bool,
) -> Entry {
    Entry {
        form,
        meaning,
        sample: Sample { warmup: Warmup::Partial, ..Sample::new(formula, CALLS) },
        truth: if holds { Truth::True } else { Truth::False },
    }
}

impl Entry {
    const fn with_data(self) -> Self {
        self.on(DATA)
    }

    const fn on(self, trace: &'static str) -> Self {
        Self { sample: Sample { trace, ..self.sample }, ..self }
    }

    const fn undecided(self) -> Self {
        Self { truth: Truth::Undecided, ..self }
    }
}

#[rustfmt::skip]
pub static SECTIONS: [Section; 7] = [
    Section {
        title: "Events and connectives",
        note: "Tightest first: prefix operators, `U S R T W`, `&`, `|`, `->`, `<->`. The words `not and or implies iff` work too. \
               A trace has a line per instant, such as `@5 p \"check access\"`.",
        entries: &[
            entry("p  \"any name\"", "the event occurs now", "login & \"login\"", true),
            entry("true  false", "always so, never so", "true & !false", true),
            entry("!φ  φ & ψ  φ | ψ", "not, and, or", "F(!req & (login | logout))", true),
            entry("φ -> ψ  φ <-> ψ", "implies, exactly when", "G(login -> (req <-> resp))", true),
        ],
    },
    Section {
        title: "Time",
        note: "An interval is `[a,b]`, `(a,b)`, `[a,b)`, `(a,b]` or `[a,*)`, and may be left out. Durations take `ns us ms s m h d`.",
        entries: &[
            entry("G[a,b] φ", "always: at every event instant from now on", "G(req -> !resp)", true),
            entry("F[a,b] φ", "eventually: at some, now or later", "G(req -> F[0,4] resp)", false),
            entry("H[a,b] φ", "historically: at every one up to now", "G(logout -> H[0,5s] !req)", true),
            entry("P[a,b] φ", "once: at some, now or earlier", "G(resp -> P[1,4] req)", true),
            entry("X[a,b] φ", "at the next event instant", "G(req -> X resp)", false),
            entry("Y[a,b] φ", "at the previous event instant", "G(resp -> Y req)", true),
            entry("φ U[a,b] ψ", "until: ψ later, and φ in between", "G(req -> req U[0,5] resp)", true),
            entry("φ S[a,b] ψ", "since: ψ earlier, and φ in between", "G(req -> !logout S login)", true),
            entry("φ R[a,b] ψ", "release: !(!φ U !ψ)", "resp R !logout", true),
            entry("φ T[a,b] ψ", "trigger: !(!φ S !ψ)", "G(logout -> resp T !req)", true),
            entry("φ W ψ", "φ until ψ, or φ to the end", "!logout W logout", true),
        ],
    },
    Section {
        title: "Aggregates",
        note: "The window is `(t−K, t]`, and the relation one of `< <= = != >= >`. The option warmup decides before time K, and empty when D has no pair.",
        entries: &[
            entry("C[K](p) <= n", "count: occurrences in the window", "G(C[5](req) <= 2)", false),
            entry("A[K,h](p) <= n", "avg: occurrences per whole step of length h", "G(A[6,3](req) <= 1.5)", true),
            entry("M[K,h](p) <= n", "max: occurrences in the fullest step", "G(M[6,2](req) <= 1)", false),
            entry("D[K](p, q) <= n", "dist: average time from p to the next q", "G(resp -> D[10](req, resp) < 4s)", true),
            entry("C[K](φ) <= n", "the event instants at which φ holds", "G(C[9](req & Y req) <= 1)", true),
            entry("D[K]((p, q), (r, s))", "one average over several pairs", "F(D[20]((req, resp), (login, logout)) = 6)", true),
        ],
    },
    Section {
        title: "Data",
        note: "A value is a number or in quotes. Several properties each start with `property NAME:`, and `#` starts a comment.",
        entries: &[
            entry("p(field = value)", "an event with this data; p(a, _, c) goes by position", "G !resp(status = 500)", false).with_data(),
            entry("forall x: φ", "for each value in the trace", "forall c: G(C[5](req(client = c)) <= 1)", false).with_data(),
            entry("exists x in {a, b}: φ", "for some listed value", "exists s in {500, 503}: F resp(status = s)", true).with_data(),
            entry("D[K](p, q by id)", "each p waits for the q with its id", "G(resp -> D[9](req, resp by id) < 4)", true).with_data(),
        ],
    },
    Section {
        title: "Selectors",
        note: "All conditions hold on one record, and a missing field meets none. A field with a known unit takes durations: `duration > 300ms`.",
        entries: &[
            entry("p(field >= n)", "a number in that relation; also < <= >", "G !post(status >= 500)", false).on(HTTP),
            entry("p(field != value)", "it has the field, with another value", "F get(status != 200)", true).on(HTTP),
            entry("p(field in {a, b})", "one of these values", "F post(status in {200, 201})", true).on(HTTP),
            entry("p(field ~ \"regex\")", "the regular expression is found; !~ is not", "G !post(path !~ \"^/api/\")", true).on(HTTP),
            entry("p(field = _)", "it has the field", "G *(user = _)", true).on(HTTP),
            entry("*  *(field = value)", "any event", "G(C[5](*(status >= 400)) <= 1)", false).on(HTTP),
            entry("{p, q(field = value)}", "any of these, counted once", "G(C[4]({get, post}) <= 3)", true).on(HTTP),
        ],
    },
    Section {
        title: "Measures",
        note: "These go beyond the paper. Write `?` for a bound or for the upper end of an interval, and the page finds the tightest value.",
        entries: &[
            entry("sum[K](field of p) <= n", "the sum of a field in the window", "G(sum[5](ms of *) <= 1000)", true).on(HTTP),
            entry("avg[K](field of p) <= n", "its mean", "G(avg[5](ms of *) < 300)", false).on(HTTP),
            entry("min[K](…)  max[K](…)", "its least and greatest value", "G(max[5](ms of get) <= 40)", true).on(HTTP),
            entry("p95[K](field of p) <= n", "a percentile: any pN, or median", "G(p95[5](ms of *) <= 500)", false).on(HTTP),
            entry("p95[K](p, q) <= n", "the same, min or max of the times from p to q", "G(resp -> max[9](req, resp by id) <= 6)", true).with_data(),
            entry("distinct[K](field of p) <= n", "how many different values", "G(distinct[5](user of *) <= 2)", false).on(HTTP),
            entry("C[K](p) / C[K](q) < 1%", "a ratio of counts or sums", "G(C[5](*(status >= 500)) / C[5](*) < 40%)", true).on(HTTP),
            entry("C[K](p) - 2 * C[K](q) <= n", "counts and sums with constant factors", "G(C[9](req) - C[9](resp) <= 1)", false),
        ],
    },
    Section {
        title: "Options",
        note: "An option line comes before the properties, and holds for them all. The controls beside the verdict write these lines.",
        entries: &[
            entry("option open = both", "or start, or end: what the log does not show is undecided", "option open = end\nG(req -> F[0,5] resp)", true).undecided(),
            entry("option until = inclusive", "U S R T W look at the present too", "option until = inclusive\n!login W logout", false),
            entry("option by_position = true", "a record’s time is its place, from 0", "option by_position = true\nG(req -> F[0,2] resp)", true),
        ],
    },
];

pub fn samples() -> impl Iterator<Item = Sample> {
    SECTIONS.iter().flat_map(|section| section.entries).map(|entry| entry.sample)
}

#[cfg(test)]
mod tests {
    use soloist_core::syntax::vocabulary::OPERATORS;
    use soloist_workbench::exercise::verdict;

    use super::*;

    fn entries() -> impl Iterator<Item = &'static Entry> {
        SECTIONS.iter().flat_map(|section| section.entries)
    }

    #[test]
    fn each_example_has_the_verdict_that_the_reference_shows() {
        for entry in entries() {
            let truth = verdict(&entry.sample.work().snapshot)
                .map(|verdict| Truth::new(verdict != "violated", verdict == "undecided"));
            assert_eq!(truth, Ok(entry.truth), "{}", entry.sample.formula);
        }
    }

    #[test]
    fn every_operator_is_listed() {
        for operator in OPERATORS {
            assert!(
                entries().any(|entry| entry.form.contains(operator.spellings[0])),
                "{}",
                operator.form
            );
        }
    }
}
