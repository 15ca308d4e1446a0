//! What is checked, in each tool's language.

use crate::logs::Format;

pub struct Workload {
    pub name: &'static str,
    /// SOLOIST formulas, each checked under `G`. `CLIENT` stands for the argument `c`.
    bodies: Vec<String>,
    pub has_clients: bool,
    /// Holds at the violations.
    pub monpoly: String,
    /// These two are false at the violations. `None` where the tool cannot say it.
    pub hydra: Option<String>,
    pub reelay: Option<String>,
}

impl Workload {
    fn new(name: &'static str, body: &str, monpoly: impl Into<String>) -> Self {
        let bodies = vec![body.into()];
        Self {
            name,
            bodies,
            has_clients: false,
            monpoly: monpoly.into(),
            hydra: None,
            reelay: None,
        }
    }

    pub fn is_single(&self) -> bool {
        self.bodies.len() == 1
    }

    /// The properties, as a file of them.
    pub fn properties(&self, format: Format) -> String {
        let property = |(index, body)| {
            format!("property P{index}: {}\n", self.closed(format!("G({body})"), format))
        };
        self.bodies.iter().enumerate().map(property).collect()
    }

    /// One formula that is false wherever a property is violated.
    pub fn verdicts(&self, format: Format) -> String {
        self.closed(format!("({})", self.bodies.join(") & (")), format)
    }

    fn closed(&self, formula: String, format: Format) -> String {
        let argument = if format == Format::Timed { "c" } else { "client = c" };
        if self.has_clients {
            format!("forall c: {}", formula.replace("CLIENT", argument))
        } else {
            formula
        }
    }
}

/// MonPoly counts tuples, so `tp(i)` makes each occurrence one.
fn count_above(window: &str, bound: u32) -> String {
    format!(
        "(logoff() AND (EXISTS n. (n <- CNT i ONCE{window} (req() AND tp(i))) AND n > {bound}))"
    )
}

/// Each `(event, cause, k)` says that the event has its cause within the last `k` ticks.
fn past(name: &'static str, rules: &[(&str, &str, u32)]) -> Workload {
    let each = |template: &str| -> Vec<String> {
        let rule = |(event, cause, k): &(&str, &str, u32)| {
            template.replace("$event", event).replace("$cause", cause).replace("$k", &k.to_string())
        };
        rules.iter().map(rule).collect()
    };
    Workload {
        name,
        bodies: each("$event -> P[1,$k] $cause"),
        has_clients: false,
        monpoly: each("($event() AND NOT ONCE[1,$k] $cause())").join(" OR "),
        hydra: Some(each("((NOT $event) OR (ONCE[1,$k] $cause))").join(" AND ")),
        reelay: Some(each("({$event} -> once[1:$k]{$cause})").join(" and ")),
    }
}

pub fn all() -> Vec<Workload> {
    let steps: Vec<_> = (0..10)
        .map(|step| count_above(&format!("[{},{})", 60 * step, 60 * (step + 1)), 16))
        .collect();
    let pair =
        "resp() AND ts(e) AND (PREVIOUS ((NOT resp()) SINCE (req() AND ts(s)))) AND d = e - s";
    let average = format!("a <- AVG d ((ONCE[0,600) ({pair})) AND ts(now) AND s + 600 > now)");
    let many: Vec<_> = (10..18).flat_map(|k| [("resp", "req", k), ("req", "resp", k)]).collect();
    vec![
        past("past", &[("resp", "req", 10)]),
        Workload {
            hydra: Some("(NOT req) OR (EVENTUALLY[1,10] resp)".into()),
            ..Workload::new(
                "future",
                "req -> F[1,10] resp",
                "req() AND NOT EVENTUALLY[1,10] resp()",
            )
        },
        Workload::new("count", "logoff -> C[600](req) <= 135", count_above("[0,600)", 135)),
        Workload::new("average", "logoff -> A[600,60](req) <= 13", count_above("[0,600)", 130)),
        Workload::new("maximum", "logoff -> M[600,60](req) <= 16", steps.join(" OR ")),
        Workload::new(
            "distance",
            "logoff -> D[600](req, resp) <= 2.875",
            format!("logoff() AND (EXISTS a. ({average}) AND a > 2.875)"),
        ),
        Workload {
            has_clients: true,
            ..Workload::new(
                "per client",
                "req(CLIENT) -> C[60](req(CLIENT)) <= 3",
                "req(c) AND (n <- CNT i; c ONCE[0,60) (req(c) AND tp(i))) AND n > 3",
            )
        },
        past("16 properties", &many),
    ]
}

/// Formulas with a window `K`, ten steps `H`, and about as few violations whatever those are.
pub const WINDOWED: [&str; 6] = [
    "G(resp -> P[1,K] req)",
    "G(req -> F[1,K] resp)",
    "G(logoff -> C[K](req) <= K)",
    "G(logoff -> A[K,H](req) <= H)",
    "G(logoff -> M[K,H](req) <= H)",
    "G(logoff -> D[K](req, resp) <= 9)",
];
