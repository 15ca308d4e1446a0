//! Parsing, printing, and the other ways a formula is shown.

use soloist_core::Until;
use soloist_core::english::english;
use soloist_core::math::typeset;
use soloist_core::syntax::vocabulary::OPERATORS;
use soloist_core::syntax::{Class, highlight, with_fix};
use soloist_core::{At, Options, Problem, PropertyFile, Trace, Warmup, parse};
use soloist_testkit::random::{self, Features};

fn assert_round_trip(text: &str) {
    let formula = parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(parse(&formula.to_string()).as_ref(), Ok(&formula), "{text} printed as {formula}");
}

#[test]
fn printing_then_parsing_gives_the_same_formula() {
    for features in [Features::Data, Features::Everything] {
        random::cases(7, features, 2_000).for_each(|case| assert_round_trip(&case.formula));
    }
    for text in [
        r#""G" & "a \"b\" \\ \n" & "property" & "404" & e & é & release U "until""#,
        r#"forall x in {a, "b c", 1.5}: p(x, _, "org:resource" = x, 7 = "", 3)"#,
        "(a & b) & c & (d | e) | (f -> g) -> (h <-> i) <-> j",
        "(a U b) U c & !(forall x: p(x)) & (exists y: q(y)) | C & M(1)",
        "F(1.50ms,2m] G[0,*) D[1h](a, b by 1) >= 0.5s",
        r#"{*, a("x y" >= -1e3, d < 300ms, p !~ "\d+\"\\\\", m in {"a", 1})} & sum & p95 & min(1)"#,
        "p99.9[1m](a, {b, c} by id) < 2s | 1% > -C[5](a) / (2 * C[5](*) - 1)",
    ] {
        assert_round_trip(text);
    }
}

#[test]
fn operators_bind_as_documented() {
    for (plain, grouped) in [
        ("!a U G b & c | d -> e <-> f", "(((((!a) U (G b)) & c) | d) -> e) <-> f"),
        ("a U b S c", "a U (b S c)"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("!C[5](p) < 3 & q", "(!(C[5](p) < 3)) & q"),
        ("a & forall x: p(x) | b", "a & (forall x: (p(x) | b))"),
        ("G(0,*) a->b", "(G(0,*) (a)) -> b"),
    ] {
        assert_eq!(parse(plain).unwrap(), parse(grouped).unwrap(), "{plain}");
    }
}

#[test]
fn every_spelling_of_an_operator_means_the_same() {
    for operator in OPERATORS {
        let usual = operator.spellings[0];
        let form = operator
            .form
            .replace("[a,b]", "[1,2]")
            .replace("K", "6")
            .replace(",h", ",2")
            .replace("= n", "= 1");
        let form = form.replace('φ', "p(x)").replace('ψ', "q");
        let with = |spelling: &str| {
            let text = form.replacen(usual, &format!(" {spelling} "), 1);
            parse(&if text.contains(':') { text } else { text.replace("(x)", "") }).unwrap()
        };
        for spelling in operator.spellings {
            let same = if *spelling == "median" { "p50" } else { usual };
            assert_eq!(with(spelling), with(same), "{spelling}");
        }
    }
}

#[test]
fn errors_name_the_place_the_cause_and_a_way_out() {
    for (text, place, cause, hint) in [
        ("G(A[60,90](request) < 5)", "90", "step is longer", "A[90,60]"),
        ("A[1m,90](p) < 5", "90", "step is longer", "A[90,1m]"),
        ("C[0](p) < 1", "0", "window has length 0", "length 1"),
        ("M[5,0ms](p) < 1", "0ms", "step has length 0", "length 1"),
        ("F[5,2] p", "[5,2]", "interval is empty", "smaller end"),
        ("F(2,3) p", "(2,3)", "interval is empty", "whole ticks"),
        ("F[0,0) p", "[0,0)", "interval is empty", "round bracket"),
        ("D[5](p, p) < 1", "p", "two different events", "start"),
        ("C[5](p) < 3s", "3s", "no unit", "only a distance"),
        ("C[5min](p) < 3", "5min", "not a unit", "ms, s, m"),
        ("C[5](p)", "", "one of < <=", "C[K](p) <= n"),
        ("C[-5](p) > 1", "-5", "expected", "never negative"),
        ("C[5](p) * C[5](q) > 1", "C[5](p) * C[5](q)", "cannot be multiplied", "a number"),
        ("C[5](p) / C[5](q) > C[5](r)", "C[5](p) / C[5](q)", "stand alone", "one `/`"),
        ("avg[5](x of p) + 1 > 2", "avg[5](x of p)", "only `C` and `sum`", "a number"),
        ("p0[5](x of p) > 2", "p0", "percentile", "100"),
        ("p101[5](x of p) > 2", "p101", "percentile", "100"),
        (
            "C[5](p) < 1234567890123456789012345",
            "1234567890123456789012345",
            "too long",
            "24 digits",
        ),
        ("p(x ~ \"(a{999}){999}\")", "\"(a{999}){999}\"", "too large", "repeat less"),
        ("p(x ~ \"(\")", "\"(\"", "no regular expression", "backslash"),
        ("p(x > \"a\")", "\"a\"", "expected a number", "`~`"),
        ("p(wait > 300ms)", "300ms", "unit of `wait` is not known", "wait_ms"),
        ("max[5](wait of p) < 3s", "3s", "unit of `wait` is not known", "plain number"),
        ("C[5](p) <= ?", "?", "still to be found", "soloist fit"),
        ("C(p) < 3", "C", "needs a window", "C[1m](p)"),
        ("G(p -> q", "(", "never closed", "add a `)`"),
        ("p)", ")", "expected an operator", "closes nothing"),
        ("check access", "access", "expected an operator", "quotes"),
        ("p => q", "=>", "is written `->`", "implies"),
        ("G(p -> F)", "F", "no formula after it", "\"F\""),
        ("p & S", "S", "expected a formula", "\"S\""),
        ("p W[0,5] q", "[", "takes no interval", "U[a,b]"),
        ("\"open", "\"open", "never closed", "same line"),
        ("“p”", "“", "no meaning", "straight double quotes"),
        ("F request(client = c)", "c", "not a variable", "forall c:"),
        ("forall c: F request", "c", "never used", "request(client = c)"),
        ("forall c: forall c: p(c)", "c", "already has", "own name"),
        ("F[0,99999999999999999999] p", "[0,99999999999999999999]", "64 bits", "[a,*)"),
        ("", "", "no formula", "G("),
        ("property A: p\nproperty A: q", "A", "already a property", "own name"),
        ("property A: p ->\nproperty B: q", "property", "expected a formula", "starts with"),
        ("property A p", "p", "expected `:`", "property NAME:"),
        ("option warmup = maybe\np", "maybe", "not a value", "partial"),
        ("option speed = true\np", "speed", "not an option", "warmup"),
        ("option empty = true\noption empty = false\np", "empty", "set twice", "one line"),
    ] {
        let problem = |file: PropertyFile| {
            Problem::new(
                file.properties[0].formula.clone(),
                Trace::parse("@0 p")?,
                Options::default(),
                &At::Start,
            )
        };
        let error = PropertyFile::parse(text).and_then(problem).expect_err(text);
        let span = error.span.expect(text);
        assert_eq!(&text[span.start..span.end], place, "{text}: {error}");
        assert!(
            error.cause.contains(cause) && error.hint.as_ref().unwrap().contains(hint),
            "{text}: {error}"
        );
    }
}

#[test]
fn a_property_file_has_options_comments_and_formulas_over_several_lines() {
    let text = "\u{FEFF}# limits\r\noption warmup = partial\r\n\r\nproperty Limit: G(a -> # why\r\n  option & property)\r\nproperty \"No. 2\": b\r\noption empty = true";
    let file = PropertyFile::parse(text).unwrap();
    assert_eq!(
        file.settings.over(Options::default()),
        Options { warmup: Warmup::Partial, empty: true }
    );
    let properties: Vec<_> = file
        .properties
        .iter()
        .map(|property| (property.title(), property.formula.to_string()))
        .collect();
    assert_eq!(
        properties,
        [("Limit".into(), r#"G(a -> "option" & "property")"#.into()), ("No. 2".into(), "b".into())]
    );
}

#[test]
fn highlighting_follows_the_parser_and_survives_broken_text() {
    use Class::*;
    let text = "property P: G(release release C) & C[5](p) < $ # note";
    let classes: Vec<_> = highlight(text)
        .into_iter()
        .filter(|&(_, class)| class != Punctuation)
        .map(|(_, class)| class)
        .collect();
    let expected = [
        Keyword, Title, Temporal, Event, Temporal, Event, Connective, Aggregate, Number, Event,
        Connective, Error, Comment,
    ];
    assert_eq!(classes, expected);
}

#[test]
fn a_formula_is_typeset_as_in_the_paper_with_names_as_text() {
    let math = typeset(&parse(r#"G(logOff -> M[600,60]("a_b$\\x") <= 2)"#).unwrap());
    assert_eq!(math.to_string(), r#"G(logOff → 𝔐^{600,60}_{≤2}("a_b$\\x"))"#);
    let latex = r#"\mathsf{G}(\textit{logOff} \rightarrow \mathfrak{M}^{600,60}_{\leq 2}(\textit{"a\_b\$\textbackslash{}\textbackslash{}x"}))"#;
    assert_eq!(math.latex(), latex);
}

#[test]
fn english_says_what_the_formula_says() {
    assert_eq!(
        english(&parse("G(logOff -> C[10m](withdraw) <= 3)").unwrap(), Until::Strict),
        "At every event instant from now on, if “logOff” occurs, then the number of “withdraw” events in the last 10 minutes is at most 3."
    );
}

#[test]
fn different_formulas_never_get_the_same_english() {
    let mut said = std::collections::HashMap::new();
    let by_hand = [
        "G(a & b)",
        "(G a) & b",
        "a -> b -> c",
        "(a -> b) -> c",
        "!(a & b)",
        "!a & b",
        "a & (b | c)",
        "a & b | c",
    ];
    let random = random::cases(8, Features::Everything, 3_000).map(|case| case.formula);
    for formula in
        by_hand.map(String::from).into_iter().chain(random).map(|text| parse(&text).unwrap())
    {
        assert_eq!(
            *said.entry(english(&formula, Until::Strict)).or_insert_with(|| formula.clone()),
            formula
        );
    }
}

#[test]
fn a_notation_from_elsewhere_gets_its_own_advice_and_a_fix() {
    for (text, fixed) in [
        ("g(req -> f resp)", "G(req -> F resp)"),
        ("GF p", "G F p"),
        ("p u q", "p U q"),
        ("[] (p -> <> q)", "G (p -> F q)"),
        ("□ ◇ p", "G F p"),
        ("F[5] p", "F[0,5] p"),
        ("count(p) < 3", "count[1m](p) < 3"),
        ("F p(user = ann)", "F p(user = \"ann\")"),
    ] {
        let error = PropertyFile::parse(text).unwrap_err();
        let fix = error.fix.as_ref().unwrap_or_else(|| panic!("{text}: {error}"));
        assert_eq!(parse(&with_fix(text, fix)), parse(fixed), "{text}: {error}");
        assert_eq!(error.to_string().contains("forall"), text.contains("ann"), "{error}");
    }
}

#[test]
fn formulas_keep_the_brackets_that_a_reader_needs() {
    for (text, typeset_as) in
        [("p U[1,5] (x U q)", "p U[1,5] (x U q)"), ("(G a) -> F b", "G(a) → F(b)")]
    {
        let formula = parse(text).unwrap();
        assert_eq!(
            (formula.to_string(), typeset(&formula).to_string()),
            (text.into(), typeset_as.into())
        );
    }
}

#[test]
fn nested_english_is_indented() {
    let formula = parse("G(a -> (F[0,5] b & (c | P d)))").unwrap();
    let text = english(&formula, Until::Strict);
    assert!(!text.contains('[') && text.lines().any(|line| line.starts_with("    ")), "{text}");
}
