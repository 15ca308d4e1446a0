//! The letters and words of the operators.

use super::ast::{Infix, Prefix, Quantifier};
use crate::number::Ratio;

/// The word before a measure's `[`. Which measure `avg`, `max` or `p95` is depends on what follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MeasureWord {
    Count,
    Average,
    Maximum,
    Distance,
    Sum,
    Distinct,
    Mean,
    Least,
    Greatest,
    Percentile,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Constant(bool),
    Not,
    And,
    Or,
    Implies,
    Iff,
    Prefix(Prefix),
    Infix(Infix),
    Aggregate(MeasureWord),
    Quantifier(Quantifier),
}

/// An operator, for the parser, for completion and for help.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub keyword: Keyword,
    /// The first is the one that formulas print with.
    pub spellings: &'static [&'static str],
    /// How it is used.
    pub form: &'static str,
    pub meaning: &'static str,
}

const fn operator(
    keyword: Keyword,
    spellings: &'static [&'static str],
    form: &'static str,
    meaning: &'static str,
) -> Operator {
    Operator { keyword, spellings, form, meaning }
}

#[rustfmt::skip]
pub const OPERATORS: &[Operator] = {
    use {Infix as I, Keyword as K, MeasureWord as M, Prefix as P, Quantifier as Q};
    &[
        operator(K::Constant(true), &["true", "⊤"], "true", "holds everywhere"),
        operator(K::Constant(false), &["false", "⊥"], "false", "holds nowhere"),
        operator(K::Not, &["!", "not", "¬"], "!φ", "φ does not hold"),
        operator(K::And, &["&", "and", "&&", "∧"], "φ & ψ", "both hold"),
        operator(K::Or, &["|", "or", "||", "∨"], "φ | ψ", "at least one holds"),
        operator(K::Implies, &["->", "implies", "→"], "φ -> ψ", "if φ holds, so does ψ"),
        operator(K::Iff, &["<->", "iff", "↔"], "φ <-> ψ", "both hold or neither does"),
        operator(K::Prefix(P::Always), &["G", "always", "globally"], "G[a,b] φ", "φ at every event instant from now on"),
        operator(K::Prefix(P::Eventually), &["F", "eventually"], "F[a,b] φ", "φ at some event instant, now or later"),
        operator(K::Prefix(P::Historically), &["H", "historically"], "H[a,b] φ", "φ at every event instant up to now"),
        operator(K::Prefix(P::Once), &["P", "once"], "P[a,b] φ", "φ at some event instant, now or earlier"),
        operator(K::Prefix(P::Next), &["X", "next"], "X[a,b] φ", "φ at the next event instant"),
        operator(K::Prefix(P::Previous), &["Y", "previous", "prev", "yesterday"], "Y[a,b] φ", "φ at the previous event instant"),
        operator(K::Infix(I::Until), &["U", "until"], "φ U[a,b] ψ", "ψ at a later instant, and φ in between"),
        operator(K::Infix(I::Since), &["S", "since"], "φ S[a,b] ψ", "ψ at an earlier instant, and φ in between"),
        operator(K::Infix(I::Release), &["R", "release"], "φ R[a,b] ψ", "ψ at each later instant, unless φ held in between"),
        operator(K::Infix(I::Trigger), &["T", "trigger"], "φ T[a,b] ψ", "ψ at each earlier instant, unless φ held in between"),
        operator(K::Infix(I::WeakUntil), &["W", "weak_until", "unless"], "φ W ψ", "φ until ψ, or φ to the end"),
        operator(K::Aggregate(M::Count), &["C", "count", "ℭ", "\u{1D506}"], "C[K](p) <= n", "occurrences in the last K"),
        operator(K::Aggregate(M::Average), &["A", "𝔘"], "A[K,h](p) <= n", "average occurrences per step h of the last K"),
        operator(K::Aggregate(M::Maximum), &["M", "𝔐"], "M[K,h](p) <= n", "most occurrences in one step h of the last K"),
        operator(K::Aggregate(M::Distance), &["D", "dist", "𝔇"], "D[K](p, q) <= n", "average time from p to q in the last K"),
        operator(K::Aggregate(M::Sum), &["sum"], "sum[K](field of p) <= n", "the sum of a field in the last K"),
        operator(K::Aggregate(M::Mean), &["avg"], "avg[K](field of p) <= n", "the mean of a field in the last K"),
        operator(K::Aggregate(M::Least), &["min"], "min[K](field of p) >= n", "the least value, or time from p to q, in the last K"),
        operator(K::Aggregate(M::Greatest), &["max"], "max[K](field of p) <= n", "the greatest value, or time from p to q, in the last K"),
        operator(K::Aggregate(M::Percentile), &["p95", "median"], "p95[K](field of p) <= n", "a percentile of a field, or of the time from p to q, in the last K"),
        operator(K::Aggregate(M::Distinct), &["distinct"], "distinct[K](field of p) <= n", "different values of a field in the last K"),
        operator(K::Quantifier(Q::ForAll), &["forall", "∀"], "forall x: φ", "φ for every value of x"),
        operator(K::Quantifier(Q::Exists), &["exists", "∃"], "exists x: φ", "φ for some value of x"),
    ]
};

impl Keyword {
    pub fn spelled(text: &str) -> Option<Self> {
        OPERATORS
            .iter()
            .find(|operator| operator.spellings.contains(&text))
            .map(|operator| operator.keyword)
            .or_else(|| percentile(text).map(|_| Self::Aggregate(MeasureWord::Percentile)))
    }

    fn operator(self) -> &'static Operator {
        OPERATORS
            .iter()
            .find(|operator| operator.keyword == self)
            .expect("every keyword is in the table")
    }

    pub fn spelling(self) -> &'static str {
        self.operator().spellings[0]
    }

    pub fn form(self) -> &'static str {
        self.operator().form
    }
}

/// The `N` of `pN` or of `median`, whether or not it is in range.
pub(super) fn percentile(word: &str) -> Option<Ratio> {
    if word == "median" {
        Some(Ratio::whole(50))
    } else {
        Ratio::from_decimal(word.strip_prefix('p')?)
    }
}
