//! Questions of the kinds that people ask `solve`, with their answers.
//!
//! The benchmark times them, and a test holds the answers.

use Answer::{Found, NoneOfAnyLength, NoneWithinBound};
use soloist_api::{Outcome, Question, SolveReply, SolveRequest};
use soloist_core::Warmup;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Found,
    NoneOfAnyLength,
    NoneWithinBound,
    Unknown,
}

impl Answer {
    pub fn of(reply: &SolveReply) -> Self {
        match reply.outcome {
            Outcome::Found => Found,
            Outcome::None if reply.any_length => NoneOfAnyLength,
            Outcome::None => NoneWithinBound,
            Outcome::Unknown => Self::Unknown,
        }
    }
}

pub struct Posed {
    pub title: &'static str,
    pub request: SolveRequest,
    pub answer: Answer,
}

const QP1: &str = "G(logOff -> C[10m](withdraw) <= 3)";
const QP2: &str = "G(D[15m](check_start, check_end) < 5)";
const QP3: &str = "G(logOff -> M[10m,1m](balance) <= 2)";
const TEN_A_MINUTE: &str = "G(C[1m](req) <= 10)";
const CHAIN: &str = "G(order -> F[0,2h] packed) & G(packed -> F[0,1d] shipped)";
const PER_CLIENT: &str = "forall c: G(C[1m](req(client = c)) <= 100)";

/// Title, properties, what they should imply (if anything), bound, answer.
#[rustfmt::skip]
const TABLE: [(&str, &str, &str, &str, Answer); 38] = [
    ("QP1 implies itself", QP1, QP1, "1d", NoneOfAnyLength),
    ("QP1 implies a limit of 5", QP1, "G(logOff -> C[10m](withdraw) <= 5)", "1d", NoneOfAnyLength),
    ("QP3 implies 20 in 10m", QP3, "G(logOff -> C[10m](balance) <= 20)", "1d", NoneOfAnyLength),
    ("QP2 implies a bound of 10", QP2, "G(D[15m](check_start, check_end) < 10)", "1d", NoneOfAnyLength),
    ("a 5m deadline implies one of 10m", "G(req -> F[0,5m] resp)", "G(req -> F[0,10m] resp)", "1h", NoneOfAnyLength),
    ("asks, answers and quiet conflict", "property Asks: F req  property Answers: G(req -> F[0,5m] resp)  property Quiet: G !resp", "", "1d", NoneOfAnyLength),
    ("10 a minute implies 600 an hour", TEN_A_MINUTE, "G(C[1h](req) <= 600)", "1d", NoneOfAnyLength),
    ("10 a minute implies 100,800 a week", TEN_A_MINUTE, "G(C[7d](req) <= 100800)", "7d", NoneOfAnyLength),
    ("`M <= 5` implies `A <= 5`", "G(M[1h,5m](req) <= 5)", "G(A[1h,5m](req) <= 5)", "1d", NoneOfAnyLength),
    ("`M` in an hour implies a day's count", "G(M[1h,1m](req) <= 5)", "G(C[1d](req) <= 7200)", "7d", NoneOfAnyLength),
    ("chained deadlines imply their sum", CHAIN, "G(order -> F[0,26h] shipped)", "7d", NoneOfAnyLength),
    ("a later answer within 3 s bounds `D`", "G(req -> F[1,3] resp)", "G(D[15m](req, resp) <= 3)", "1h", NoneOfAnyLength),
    ("a limit on all bounds the errors", "G(C[5m](req) <= 50)", "G(C[5m](req(status >= 500)) <= 50)", "1d", NoneOfAnyLength),
    ("an error rate of 1% implies 2%", "G(C[5m](err) / C[5m](req) < 1%)", "G(C[5m](err) / C[5m](req) < 2%)", "1d", NoneOfAnyLength),
    ("a maximum bounds the average", "G(max[5m](ms of req) <= 300)", "G(avg[5m](ms of req) <= 300)", "1d", NoneOfAnyLength),
    ("a p99 bounds the p95", "G(p99[5m](ms of req) <= 300)", "G(p95[5m](ms of req) <= 300)", "1d", NoneOfAnyLength),
    ("a recent login is a login", "G(pay -> P[0,30m] login)", "G(pay -> P login)", "1d", NoneOfAnyLength),
    ("a limit on a path covers those below", "G(C[1m](req(path ~ \"^/api/\")) <= 9)", "G(C[1m](req(path ~ \"^/api/v1/\")) <= 9)", "1h", NoneOfAnyLength),
    ("100 per client implies 200", PER_CLIENT, "forall c: G(C[1m](req(client = c)) <= 200)", "1h", NoneWithinBound),
    ("a deadline by id bounds `D … by id`", "forall i: G(req(id = i) -> F[1,3] resp(id = i))", "G(D[15m](req, resp by id) <= 3)", "1h", NoneWithinBound),

    ("QP1 to QP3, with a log-off after each", "G(logOff -> C[10m](withdraw) <= 3 & M[10m,1m](balance) <= 2) & G(D[15m](check_start, check_end) < 5) & F(logOff & C[10m](withdraw) = 3 & C[10m](balance) > 5 & P check_end)", "", "1h", Found),
    ("QP1 does not imply a limit of 2", QP1, "G(logOff -> C[10m](withdraw) <= 2)", "1d", Found),
    ("QP3 does not imply 19 in 10m", QP3, "G(logOff -> C[10m](balance) <= 19)", "1d", Found),
    ("QP2 does not imply a bound of 4", QP2, "G(D[15m](check_start, check_end) < 4)", "1d", Found),
    ("100 a minute does not imply 60", "G(C[1m](req) <= 100)", "G(C[1m](req) <= 60)", "1h", Found),
    ("10 a minute does not imply 599 an hour", TEN_A_MINUTE, "G(C[1h](req) <= 599)", "1d", Found),
    ("10 a minute does not imply 14,399 a day", TEN_A_MINUTE, "G(C[1d](req) <= 14399)", "7d", Found),
    ("over 100 an hour, at 2 a minute", "G(C[1m](req) <= 2) & F(C[1h](req) > 100)", "", "1d", Found),
    ("over 300 an hour, each answered", "G(C[10](req) <= 1) & G(req -> F[2,5] resp) & F(C[1h](req) > 300)", "", "1d", Found),
    ("a heartbeat for an hour", "beat & G[0,1h](beat -> F(0,30] beat)", "", "1d", Found),
    ("`A <= 5` does not imply `M <= 5`", "G(A[1h,5m](req) <= 5)", "G(M[1h,5m](req) <= 5)", "1d", Found),
    ("chained deadlines: not one tick less", CHAIN, "G(order -> F[0,26h) shipped)", "7d", Found),
    ("a 3 s deadline does not bound `D`", "G(req -> F[0,3] resp)", "G(D[15m](req, resp) <= 3)", "1h", Found),
    ("`D` does not bound a deadline", "G(D[15m](req, resp) <= 3) & G(req -> F resp)", "G(req -> F[0,10] resp)", "1h", Found),
    ("an error rate of 2% does not imply 1%", "G(C[5m](req(status >= 500)) / C[5m](req) < 2%)", "G(C[5m](req(status >= 500)) / C[5m](req) < 1%)", "1d", Found),
    ("a p95 does not bound the average", "G(p95[5m](ms of req) <= 300)", "G(avg[5m](ms of req) <= 300)", "1d", Found),
    ("100 per client does not bound all", PER_CLIENT, "G(C[1m](req(client = _)) <= 250)", "1h", Found),
    ("a day's budget does not bound an hour's", "G(sum[1d](cost of call) <= 1000)", "G(sum[1h](cost of call) <= 100)", "7d", Found),
];

/// These have no event twice in an instant.
#[rustfmt::skip]
const WITHOUT_REPEATS: [(&str, &str, &str, &str, Answer); 4] = [
    ("no repeats: over 100 an hour", "F(C[1h](req) > 100)", "", "1d", Found),
    ("no repeats: 10 a minute, not 599 an hour", TEN_A_MINUTE, "G(C[1h](req) <= 599)", "1d", Found),
    ("no repeats: 100 a minute implies 60", "G(C[1m](req) <= 100)", "G(C[1m](req) <= 60)", "1h", NoneOfAnyLength),
    ("no repeats: a pause of 9 s implies 360 an hour", "G(req -> G(0,9] !req)", "G(C[1h](req) <= 360)", "1d", NoneOfAnyLength),
];

/// All with `warmup = partial` and `empty = true`, so that no answer is a mere short window.
pub fn all() -> Vec<Posed> {
    let rows =
        TABLE.iter().map(|row| (row, false)).chain(WITHOUT_REPEATS.iter().map(|row| (row, true)));
    let posed = rows.map(|(&(title, properties, implied, bound, answer), no_repeats)| {
        let request = SolveRequest {
            properties: properties.to_owned(),
            question: if implied.is_empty() { Question::Satisfy } else { Question::Implies },
            other: (!implied.is_empty()).then(|| implied.to_owned()),
            bound: Some(bound.to_owned()),
            no_repeats,
            warmup: Some(Warmup::Partial),
            empty: Some(true),
            ..SolveRequest::default()
        };
        Posed { title, request, answer }
    });
    posed.collect()
}
