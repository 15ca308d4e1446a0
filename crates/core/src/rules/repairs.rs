//! For each repair, a small case that the rule as printed gets wrong.

use super::Rule;

/// A formula, a trace and a time, under the default options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub formula: &'static str,
    pub trace: &'static str,
    pub at: u64,
    /// The verdict that the semantics gives.
    pub holds: bool,
    pub as_printed: &'static str,
}

impl Rule {
    /// `None` for a rule that is no repair.
    pub fn counterexample(self) -> Option<Counterexample> {
        let (formula, trace, at, holds, as_printed) = match self {
            Self::Guard => (
                "C[5](p) < 3",
                "@2 p\n@5 p\n",
                2,
                false,
                "As printed it counts 1 and holds, though the window is not yet full.",
            ),
            Self::Negation => (
                "!(C[5](p) < 3)",
                "@2 p\n@5 p\n",
                2,
                true,
                "As printed it becomes C[5](p) >= 3, which is false on a short window too.",
            ),
            Self::EmptyAverage => (
                "D[3](p, q) < 5",
                "@0 p\n@1 q\n@9 r\n",
                9,
                false,
                "The prose says that it holds, since no pair starts in the window; the semantics says that it fails.",
            ),
            Self::SpanningPair => (
                "D[2](p, q) < 5",
                "@0 p\n@2 r\n",
                2,
                false,
                "As printed the denominator is −1 and b is free, so the solver may choose a b that makes it hold.",
            ),
            Self::MaximumEquality => (
                "M[7,3](p) = 1",
                "@2 p\n@5 p\n@6 p\n@7 r\n",
                7,
                false,
                "Read like the rule for >, it holds because one step has 1, though the maximum is 2.",
            ),
            Self::MaximumTail => (
                "M[4,2](p) <= 1",
                "@2 p\n@4 p\n",
                4,
                true,
                "As printed it needs ρ of a count over 0 instants, whose Y has the exponent −1.",
            ),
            Self::RepeatedEvents => (
                "C[3](p) = 3",
                "@4 p p\n@5 p\n",
                5,
                true,
                "As printed A2 counts the two events at time 4 as one, and finds 2.",
            ),
            Self::GeneralCounters | Self::GeneralDistance => (
                "D[5](p, q) = 2.5",
                "@1 p\n@2 p\n@4 q\n@5 r\n",
                5,
                true,
                "As printed A6 and A7 see one pair of distance 3, not two of distances 3 and 2.",
            ),
            _ => return None,
        };
        Some(Counterexample { formula, trace, at, holds, as_printed })
    }
}
