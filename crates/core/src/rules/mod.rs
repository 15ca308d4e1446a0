//! Every rule of the translation: its stage, its name, its equation and its reason.

mod repairs;

pub use repairs::Counterexample;
use serde::{Deserialize, Serialize};

use crate::math::{Math, Prose};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Stage {
    Derived,
    NormalForm,
    Rho,
    Repairs,
    Axioms,
}

impl Stage {
    pub const ALL: [Self; 5] =
        [Self::Derived, Self::NormalForm, Self::Rho, Self::Repairs, Self::Axioms];

    pub fn title(self) -> &'static str {
        ["Derived operators", "Normal form", "ρ rules", "Repairs", "Counters and axioms"]
            [self as usize]
    }
}

macro_rules! rules {
    ($($stage:ident { $($rule:ident: $title:literal, $equation:literal, $why:literal;)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum Rule { $($($rule,)*)* }

        impl Rule {
            pub const ALL: &[Self] = &[$($(Self::$rule,)*)*];

            pub fn stage(self) -> Stage {
                match self { $($(Self::$rule => Stage::$stage,)*)* }
            }

            pub fn title(self) -> &'static str {
                match self { $($(Self::$rule => $title,)*)* }
            }

            /// The rule in general.
            pub fn equation(self) -> Math {
                Math::template(match self { $($(Self::$rule => $equation,)*)* }, &[])
            }

            /// A sentence or two, for [`Prose::pieces`].
            pub fn why(self) -> &'static str {
                match self { $($(Self::$rule => $why,)*)* }
            }
        }
    };
}

impl Rule {
    pub fn why_as_text(self) -> String {
        let text = |piece| match piece {
            Prose::Words(words) => words.to_owned(),
            Prose::Math(math) => math.to_string(),
        };
        Prose::pieces(self.why()).map(text).collect()
    }

    /// The title up to its colon: `A2`, `Repair 4`.
    pub fn label(self) -> &'static str {
        self.title().split(':').next().unwrap_or_default()
    }
}

rules! {
    Derived {
        Source: "As written", "φ ≡ φ", "This operator is one of the paper's own.";
        Implies: "Implication", "φ → ψ ≡ ¬φ ∨ ψ", "The translation knows only ¬, ∧ and ∨.";
        Iff: "Equivalence", "φ ↔ ψ ≡ (φ ∧ ψ) ∨ (¬φ ∧ ¬ψ)",
            "Each side is named twice but stored once, so nested equivalences stay small.";
        Next: "Next", r"X_\I φ ≡ ⊥ U_\I φ", "With $⊥$ required in between, only the very next event instant can be the witness.";
        Previous: "Previous", r"Y_\I φ ≡ ⊥ S_\I φ", "With $⊥$ required in between, only the event instant just before can be the witness.";
        Eventually: "Eventually", r"F_\I φ ≡ (e ∧ φ) ∨ (⊤ U_\I φ)",
            "$U$ never looks at the present. When the interval holds 0 the present is added, if it is an event instant.";
        Always: "Always", r"G_\I φ ≡ (¬e ∨ φ) ∧ (⊥ R_\I φ)",
            "$R$ never looks at the present. When the interval holds 0 the present is added, or $G ¬p$ would pass a log that starts with $p$.";
        Once: "Once", r"P_\I φ ≡ (e ∧ φ) ∨ (⊤ S_\I φ)",
            "$S$ never looks at the present. When the interval holds 0 the present is added, if it is an event instant.";
        Historically: "Historically", r"H_\I φ ≡ (¬e ∨ φ) ∧ (⊥ T_\I φ)",
            "$T$ never looks at the present. When the interval holds 0 the present is added, if it is an event instant.";
        WeakUntil: "Weak until", "φ W ψ ≡ (φ U ψ) ∨ (⊥ R φ)", "Either $ψ$ comes, or $φ$ holds at every later event instant.";
        ForAll: "For all", "∀x: φ ≡ φ[x = v_1] ∧ … ∧ φ[x = v_n]", "The domain is finite, so the quantifier is a conjunction with one formula per value.";
        Exists: "Exists", "∃x: φ ≡ φ[x = v_1] ∨ … ∨ φ[x = v_n]", "The domain is finite, so the quantifier is a disjunction with one formula per value.";
        PairsById: "Pairs by id", r#"𝔇(p, q" by id") ≡ 𝔇((p(v_1), q(v_1)), …, (p(v_n), q(v_n)))"#,
            "Each id gets a pair of events of its own, so overlapping requests never take each other's response.";
        Inclusive: "Inclusive until (beyond the paper)", r#"φ U_\I ψ" inclusive" ≡ (e ∧ ψ) ∨ ((¬e ∨ φ) ∧ φ U_\I ψ)"#,
            "The present can be the witness if the interval holds 0, and otherwise it must have $φ$. $S$ is alike, $R$ and $T$ are the duals, and $W$ is $U$ or $G$.";
        OpenEdge: "An open edge (beyond the paper)", r#""possibly"(φ U_{[a,b]} ψ) ≡ (φ U_{[a,b]} ψ) ∨ (t + b > "last" ∧ ⊥ R φ)"#,
            "What lies beyond the log may hold a witness, if it is in range and nothing is in the way. For the same reason a release is not sure there. The past is alike.";
        OpenWindow: "An open window (beyond the paper)", r#""surely"(ℭ^\K_{≤n}(χ)) ≡ t − \K ≥ "first" ∧ ℭ^\K_{≤n}("possibly"(χ))"#,
            "A count is at least what was seen, and has an upper bound only in a full window. Other measures need a full window with a value. A comparison is possible unless its opposite is sure.";
        OpenQuantifier: "A value beyond the log (beyond the paper)", r#""surely"(∀x: φ) ≡ φ[x = v_1] ∧ … ∧ φ[x = v_n] ∧ φ[x = "new"]"#,
            "A longer log may have more values. One that matches no event stands for them: it can leave the quantifier undecided, but never decides it.";
    }
    NormalForm {
        DoubleNegation: "Double negation", "¬¬φ ≡ φ", "In positive normal form a negation stands only before an event.";
        DeMorgan: "De Morgan", "¬(φ ∧ ψ) ≡ ¬φ ∨ ¬ψ,     ¬(φ ∨ ψ) ≡ ¬φ ∧ ¬ψ", "The negation moves inwards, and the connective becomes its dual.";
        Dual: "Dual operator", r"¬(φ U_\I ψ) ≡ ¬φ R_\I ¬ψ,     ¬(φ S_\I ψ) ≡ ¬φ T_\I ¬ψ",
            "Release and trigger exist so that a negation can pass through until and since, and back.";
        FlipRelation: "Negated aggregate", r"¬ℭ^\K_{<n}(φ) ≡ ℭ^\K_{≥n}(φ)",
            "An aggregate needs no dual: the opposite relation serves, wherever the aggregate has a value.";
    }
    Rho {
        RhoAtom: "ρ of an event", "ρ(p) ≡ p,     ρ(¬p) ≡ ¬p", "An event holds at the same time in the ω-word as in the timed word.";
        RhoConnective: "ρ of a connective", "ρ(φ ∧ ψ) ≡ ρ(φ) ∧ ρ(ψ),     ρ(φ ∨ ψ) ≡ ρ(φ) ∨ ρ(ψ)", "Connectives speak of one time only, so $ρ$ passes through them.";
        RhoUntil: "ρ of until", r"ρ(φ U_\I ψ) ≡ (¬e ∨ ρ(φ)) U_\I (e ∧ ρ(ψ))",
            "The ω-word has a position for every time. The witness must be an event instant, and empty times in between are let through.";
        RhoSince: "ρ of since", r"ρ(φ S_\I ψ) ≡ (¬e ∨ ρ(φ)) S_\I (e ∧ ρ(ψ))",
            "As for until, towards the past: the witness must be an event instant, and empty times in between are let through.";
        RhoRelease: "ρ of release", r"ρ(φ R_\I ψ) ≡ (e ∧ ρ(φ)) R_\I (¬e ∨ ρ(ψ))",
            "The dual of until: an empty time neither owes $ψ$ nor releases from it.";
        RhoTrigger: "ρ of trigger", r"ρ(φ T_\I ψ) ≡ (e ∧ ρ(φ)) T_\I (¬e ∨ ρ(ψ))",
            "The dual of since: an empty time neither owes $ψ$ nor releases from it.";
        RhoCount: "ρ of a count", r"ρ(ℭ^\K_{⋈n}(χ)) ≡ X(c_χ) − Y^{\K−1}(c_χ) ⋈ n",
            "The counter holds the occurrences before each time. Its value just after now, less its value at the window's first instant, is the count in the window.";
        RhoAverage: "ρ of an average count", r#"ρ(𝔘^{\K,h}_{⋈n}(χ)) ≡ ρ(ℭ^{k·h}_{⋈n·k}(χ)),     k = ⌊\K"/"h⌋"#,
            "An average of $n$ over $k$ whole steps is a total of $n·k$. The shorter tail of the window is ignored.";
        RhoMaximum: "ρ of a maximum", r#"ρ(𝔐^{\K,h}_{<n}(χ)) ≡ ⋀_{m<k} Y^{m·h}(ρ(ℭ^h_{<n}(χ))) ∧ Y^{k·h}(ρ(ℭ^{\K" mod "h}_{<n}(χ))),     k = ⌊\K"/"h⌋"#,
            "The maximum is below $n$ when every step is, and above $n$ when some step is. Each step is a count, shifted into the past.";
        RhoDistance: "ρ of an average distance", r#"ρ(𝔇^\K_{⋈n}(φ, ψ)) ≡ "if a pair is left-open then "/{X(a) − Y^{\K−1}(b)}{X(h) − Y^{\K−1}(h) − 1} ⋈ n" else "/{X(a) − Y^{\K−1}(a)}{X(h) − Y^{\K−1}(h)} ⋈ n"#,
            r"The counter $a$ sums the distances of closed pairs, and $h$ counts them. A pair that began before the window must not count, and $b$ knows its final distance. $\Z_1$ and $\Z_2$ say that the denominator is not 0.";
        RhoPooled: "ρ of a pooled distance", r#"ρ(𝔇^\K_{⋈n}(…)) ≡ ∑_i"pairs"_i > 0 ∧ ∑_i"total"_i ⋈ n · ∑_i"pairs"_i"#,
            "Each pair of events has its own counters. Distances and numbers are added up over those with a pair in the window, and divided once.";
        RhoSum: "ρ of a sum (beyond the paper)", r#"ρ("sum"^\K_{⋈n}(x" of "p)) ≡ X(c_{p.x}) − Y^{\K−1}(c_{p.x}) ⋈ n"#,
            "As for a count, with a counter that adds the field's value. Counters are whole, so with decimals both sides are multiplied by a power of ten.";
        RhoMean: "ρ of a mean (beyond the paper)", r#"ρ("avg"^\K_{⋈n}(x" of "p)) ≡ "count" > 0 ∧ "sum" ⋈ n · "count""#,
            "One counter adds the numbers, and another counts them. With none in the window, the empty option decides.";
        RhoRank: "ρ of a percentile (beyond the paper)", r#"ρ("pN"^\K_{≤n}(x" of "p)) ≡ "count" > 0 ∧ 100 · "count"_{x≤n} ≥ \N · "count""#,
            "No value has to be kept: it is enough to count those up to the bound. The least value needs one of them, and the greatest all.";
        RhoLinear: "ρ of a sum of measures (beyond the paper)", r"ρ(∑_i k_i · ℭ^{\K_i}(χ_i) ⋈ n) ≡ ∑_i k_i · (X(c_i) − Y^{\K_i−1}(c_i)) ⋈ n",
            "Each count or sum is what its own counter gains in its own window.";
        RhoRatio: "ρ of a ratio (beyond the paper)", "ρ(/{a}{b} ⋈ n) ≡ b > 0 ∧ a ⋈ n · b",
            "Multiplying out keeps it linear. A divisor that can be negative gets a second case with the relation turned round. For a divisor of 0, the empty option decides.";
    }
    Repairs {
        Guard: "Repair 1: the guard", r"ρ(ℭ^\K_{⋈n}(χ)) ≡ t ≥ \K ∧ X(c_χ) − Y^{\K−1}(c_χ) ⋈ n",
            r"The semantics asks for a full window, $t ≥ \K$, and the printed rule drops it. The warmup option says what a short window is worth.";
        Negation: "Repair 2: negation", r"¬ℭ^\K_{<n}(χ) ≡ t < \K ∨ ℭ^\K_{≥n}(χ)",
            "Flipping the relation is right only where the aggregate has a value. Where it has too little data, negation must flip that verdict too.";
        EmptyAverage: "Repair 3: empty averages", r#""pairs" ≤ 0 ∨ "total" ⋈ n · "pairs"",     if empty = true""#,
            "With no pair in the window the paper's semantics says false and its prose says true. The empty option decides.";
        SpanningPair: "Repair 4: a pair that spans the window", r#""pairs" > 0 ∧ "total" ⋈ n · "pairs""#,
            r"A pair that is open through the whole window makes the printed denominator −1, which $\Z_1$ lets pass. Require a denominator above 0, and multiply instead of dividing.";
        MaximumEquality: "Repair 5: a maximum equal to n", r"𝔐_{=n}(χ) ≡ 𝔐_{≤n}(χ) ∧ 𝔐_{≥n}(χ)",
            "Neither “every step has $n$” nor “some step has $n$” says that the maximum is $n$. It takes both bounds.";
        MaximumTail: "Repair 5: no empty tail", r#"\K" mod "h = 0:  "no tail term""#,
            r"When $h$ divides $\K$ the printed tail is a count over a window of length 0, which the language does not have. It is left out.";
        RepeatedEvents: "Repair 6: repeated events", "G((e ∧ χ) → X(c_χ) = c_χ + #χ)",
            "A real log has several requests within one tick. The printed A2 adds 1 and loses the others.";
        GeneralCounters: "Repair 7: pairs that do not alternate", r#"r = "time to the next "ψ,     f = "final distance of the pairs begun earlier""#,
            "A4–A9 assume $φ ψ φ ψ …$. Otherwise $g$ counts all waiting pairs, and $r$ and $f$ take the place of $b$.";
        GeneralDistance: "Repair 7: the average over general counters", r#""pairs" = X(h) − Y^{\K−1}(h) − Y^{\K−1}(g),     "total" = X(a) − Y^{\K−1}(f)"#,
            "Any number of pairs may be open at the window's left edge: $g$ says how many, and $f$ what they will add to $a$. As in repair 4, the number of pairs must be above 0.";
    }
    Axioms {
        A1: "A1: the count starts at 0", "c_χ = 0", "Nothing has occurred before time 0.";
        A2: "A2: an occurrence is counted", "G((e ∧ χ) → X(c_χ) = c_χ + 1)", "The counter shows an occurrence one tick later, which is why $ρ$ reads $X(c)$.";
        WeightedA2: "A2′: an occurrence adds its weight (beyond the paper)", "G((e ∧ p.x) → X(c_{p.x}) = c_{p.x} + #p.x)",
            "For $p.x$ each number in the field $x$ adds itself. For $p.|x|$ it adds 1, and for $p.|x≤n|$ it adds 1 if it is at most $n$.";
        A3: "A3: otherwise the count stays", "G((¬e ∨ ¬χ) → X(c_χ) = c_χ)", "Without this axiom the solver could choose any value at such a time.";
        A4: "A4: the pair counters start at 0", "g = 0 ∧ h = 0 ∧ a = 0 ∧ s = 0", "No pair is open or closed yet. The remaining counters take their values from the future.";
        A5: "A5: b stays until the first end", "(X(b) = b) W (e ∧ ψ)", "This carries the value that $b$ gets at the next $ψ$ back to earlier times.";
        A6: "A6: a pair starts", "G((e ∧ φ ∧ ¬ψ) → X(g) = 1 ∧ X(s) = s + 1 ∧ X(h) = h ∧ X(a) = a)", "The flag $g$ goes up, and $s$ starts to add the ticks that pass.";
        A7: "A7: a pair ends", "G((e ∧ ψ ∧ ¬φ) → X(g) = 0 ∧ X(h) = h + 1 ∧ X(a) = s ∧ X(s) = s ∧ b = s ∧ X((X(b) = b) W (e ∧ ψ)))",
            "The pair is counted in $h$. Its distance goes forwards in $a$ and backwards in $b$.";
        A8: "A8: neither event occurs", "G((¬e ∨ (¬φ ∧ ¬ψ)) → X(g) = g ∧ X(h) = h ∧ X(a) = a ∧ (g = 1 → X(s) = s + 1) ∧ (g = 0 → X(s) = s))",
            "Only $s$ moves, by one tick while a pair is open.";
        A9: "A9: both events occur", "G((e ∧ φ ∧ ψ) → X(g) = g ∧ X(h) = h + 1 ∧ X(a) = a ∧ X(s) = s ∧ X((X(b) = b) W (e ∧ ψ)))",
            "A call that is answered within the tick is a pair at distance 0.";
        D1: "D1: an end occurs", r#"G((e ∧ ψ) → X(g) = #φ − z ∧ X(h) = h + g + z ∧ X(s) = s + X(g) ∧ X(a) = s ∧ r = 0 ∧ f = s),     z = "min"(#φ, #ψ − [g > 0])"#,
            "One $ψ$ closes every waiting pair. Each further $ψ$ takes a $φ$ of the same instant at distance 0, and the other $φ$ wait.";
        D2: "D2: no end occurs", "G((¬e ∨ ¬ψ) → X(g) = g + #φ ∧ X(h) = h ∧ X(s) = s + X(g) ∧ X(a) = a ∧ r = X(r) + 1 ∧ f = X(f) − #φ · r)",
            "New starts join the waiting pairs. The counters $r$ and $f$ are defined backwards from the next $ψ$, and are free after the last.";
    }
}
