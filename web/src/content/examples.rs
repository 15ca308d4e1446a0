//! The ready examples.

use soloist_core::Warmup;
use soloist_workbench::Work;
use soloist_workbench::link::Snapshot;

pub struct Example {
    pub title: &'static str,
    pub note: &'static str,
    properties: &'static str,
    /// Records on one line, which the editor shows one to a line.
    trace: &'static str,
    warmup: Warmup,
    empty: bool,
    /// Where the paper evaluates the formula, if not at the start.
    at: Option<&'static str>,
}

const fn example(
    title: &'static str,
    note: &'static str,
    properties: &'static str,
    trace: &'static str,
) -> Example {
    Example { title, note, properties, trace, warmup: Warmup::False, empty: false, at: None }
}

impl Example {
    const fn at(self, time: &'static str) -> Self {
        Self { at: Some(time), ..self }
    }

    /// Short windows use what there is, and an average of nothing passes.
    const fn lenient(self) -> Self {
        Self { warmup: Warmup::Partial, empty: true, ..self }
    }

    pub fn work(&self) -> Work {
        let mut snapshot = Snapshot::new(self.properties, self.trace.replace(" @", "\n@") + "\n");
        (snapshot.options.warmup, snapshot.options.empty) = (self.warmup, self.empty);
        snapshot.at = self.at.map(str::to_owned);
        snapshot.into()
    }
}

const COUNTERS: &str = "@2 p @4 x @5 q @6 x @7 x @9 p @10 x @13 x @14 q @15 x @17 p @19 q";
const SERVICE: &str = "@0 request(status = 200, ms = 80) @3 request(status = 200, ms = 120) \
    @5 request(status = 404, ms = 40) @8 request(status = 200, ms = 150) @11 request(status = 200, ms = 90) \
    @13 request(status = 500, ms = 210) @15 request(status = 503, ms = 900) @16 request(status = 500, ms = 640) \
    @19 request(status = 200, ms = 180) @22 request(status = 200, ms = 110) @25 request(status = 200, ms = 70) \
    @27 request(status = 200, ms = 130)";
const ATM: &str = "@600 logOn @602 checkAccess_start @605 checkAccess_end @640 getBalance @700 withdraw \
    @760 withdraw @790 logOff @900 logOn @901 checkAccess_start @909 checkAccess_end @950 getBalance \
    @960 getBalance @1010 withdraw @1090 withdraw @1150 logOff";

#[rustfmt::skip]
pub static GROUPS: [(&str, &[Example]); 4] = [
    ("The paper’s figures", &[
        example("A timed word and its ω-word", "Idle ticks become positions where e is false.",
            "F[8,10] (p & x)", "@2 x @7 p q @10 p x @13 q x"),
        example("Counting events", "Two readings of one counter give the count in the window.",
            "C[11](x) > 1", COUNTERS).at("16"),
        example("Average distance", "Five counters, and two pairs inside the window.",
            "D[14](p, q) < 5", COUNTERS).at("15"),
        example("Pairs cut by the window", "A left-open and a right-open pair do not count.",
            "D[14](p, q) < 5", COUNTERS).at("18"),
        example("The whole counter table", "Both aggregates on the paper’s sample trace.",
            "C[11](x) > 1 & D[12](p, q) <= 5", COUNTERS).at("15"),
        example("From SOLOIST to SMT", "The paper’s smallest example. Step through it in Translate.",
            "C[5](p) < 3", "@2 p @5 p").at("5"),
    ]),
    ("The paper’s cash machine", &[
        example("QP1: withdrawal limit", "At most three withdrawals in the ten minutes before a log-off.",
            "G(logOff -> C[10m](withdraw) <= 3)", ATM),
        example("QP2: response time", "Access checks take under five seconds on average.",
            "G(D[15m](checkAccess_start, checkAccess_end) < 5)",
            "@900 checkAccess_start @903 checkAccess_end @1200 checkAccess_start @1204 checkAccess_end \
             @1500 checkAccess_start @1509 checkAccess_end @1850 checkAccess_start @1851 checkAccess_end").lenient(),
        example("QP3: balance inquiries", "At most two in any minute of the ten before a log-off.",
            "G(logOff -> M[10m,1m](getBalance) <= 2)", ATM),
        example("QP1 to QP3 together", "A property file, with a verdict for each.",
            "property WithdrawalLimit: G(logOff -> C[10m](withdraw) <= 3)\n\
             property ResponseTime: G(D[15m](checkAccess_start, checkAccess_end) < 5)\n\
             property BalanceInquiries: G(logOff -> M[10m,1m](getBalance) <= 2)", ATM).lenient(),
    ]),
    ("Real logs", &[
        example("An error rate", "A ratio of two counts, on a log that is a piece of a longer run.",
            "option open = both\nG(C[10s](request(status >= 500)) / C[10s](request) <= 25%)", SERVICE),
        example("A percentile", "Slow answers in a sliding window. Write ? for the bound to find it.",
            "option open = both\nG(p95[10s](ms of request) <= 500)", SERVICE),
    ]),
    ("More", &[
        FIRST,
        example("A deadline", "Every request is answered within four seconds.",
            "G(req -> F[0,4] resp)", "@1 req @3 resp @6 req @12 resp @14 req @16 resp @19 req"),
        example("Average per step", "The window is cut into whole steps; the rest is left out.",
            "A[14,4](x) <= 1.5", COUNTERS).at("19"),
        example("A rate limit per client", "Events carry data, and the offender is named.",
            "forall c: G(C[5](get(client = c)) <= 2)",
            "@1 get(client = ann) @2 get(client = bob) @4 get(client = ann) @7 get(client = bob) \
             @8 get(client = bob) @9 get(client = ann) @10 get(client = bob) @14 get(client = ann)").lenient(),
        example("Overlapping requests", "An id matches each answer to its own request.",
            "G(D[12](req, resp by id) < 5)",
            "@1 req(id = 1) @3 req(id = 2) @5 resp(id = 2) @7 req(id = 3) @10 resp(id = 1) @11 resp(id = 3) \
             @14 req(id = 4) @16 resp(id = 4)").lenient(),
    ]),
];

/// What a first visit shows.
pub const FIRST: Example = example(
    "Too many retries",
    "A count in a sliding window, and the instant at which it is too high.",
    "G(done -> C[8](retry) <= 2)",
    "@2 start @4 retry @7 retry @9 done @11 start @12 retry @14 retry @17 retry @19 done",
);

pub fn all() -> impl Iterator<Item = &'static Example> {
    GROUPS.iter().flat_map(|(_, examples)| *examples)
}
