//! `eval`, `counters`, `translate`, `link` and `completions`.

use std::collections::HashSet;

use crate::expect::exits;

const TRACE: &str = "@1 p\n@3 q\n";

pub const ENGINES: [&str; 8] = [
    "",
    "--engine direct",
    "--engine counters",
    "--engine smt --timeout 1m",
    "--engine smt --encoding auto",
    "--encoding dense",
    "--encoding sparse",
    "--encoding ltl",
];

#[test]
fn eval_prints_a_row_per_event_instant() {
    for engine in ENGINES {
        let table = exits(0, &format!("eval -e 'C[3](p) = 1' {engine} -"), TRACE).out;
        assert_eq!(table, "time,holds\n1,false\n3,true\n", "{engine}");
    }
    for (arguments, input, table) in [
        ("-e 'property A: p  property B: q'", TRACE, "time,A,B\n1,true,false\n3,false,true\n"),
        ("-e p --case id", "@1 p(id = a) q(id = b)", "case,time,holds\na,1,true\nb,1,false\n"),
        ("-e 'D[2](p, q) < 9' --warmup true --empty true", TRACE, "time,holds\n1,true\n3,true\n"),
    ] {
        assert_eq!(exits(0, &format!("eval {arguments} -"), input).out, table, "{arguments}");
    }
}

#[test]
fn counters_prints_a_row_per_tick() {
    let table = "\
time,e,c_p,g_p_q,h_p_q,s_p_q,a_p_q,b_p_q
0,false,0,0,0,0,0,2
1,true,0,0,0,0,0,2
2,false,1,1,0,1,0,2
3,true,1,1,0,2,0,2
4,false,1,0,1,2,2,
";
    for engine in ["", "--engine counters", "--engine smt --timeout 1m", "--encoding sparse"] {
        let arguments = format!("counters -e 'C[3](p) = 1 & D[3](p, q) < 5' {engine} -");
        assert_eq!(exits(0, &arguments, TRACE).out, table, "{engine}");
    }
    let part = exits(0, "counters -e 'C[3](p) = 1' --from 2 --to end -", TRACE).out;
    assert_eq!(part, "time,e,c_p\n2,false,1\n3,true,1\n");
}

#[test]
fn translate_prints_each_form() {
    for (form, part) in [
        ("", "X(c_p) − Y^4(c_p) < 3"),
        ("--to steps", "X(c_p) − Y^4(c_p) < 3"),
        ("--to cltlb", "X(c_p) − Y^4(c_p) < 3"),
        ("--to latex", r"\mathsf{Y}^{4}"),
        ("--to smtlib", "(check-sat)"),
    ] {
        for log in ["", "-"] {
            let text = exits(0, &format!("translate -e 'C[5](p) < 3' {form} {log}"), TRACE).out;
            assert!(text.contains(part), "{form} {log}: {text}");
        }
    }
}

#[test]
fn z3_answers_the_script_that_translate_prints() {
    for (arguments, answer) in [
        ("-e 'C[3](p) = 1' -", "sat"),
        ("-e 'C[3](p) = 1' --warmup partial -", "unsat"),
        ("-e 'C[3](p) = 1' --at end --encoding dense -", "unsat"),
        ("-e 'C[3](p) = 1' --at end --encoding sparse -", "unsat"),
        ("-e 'C[3](p) = 1' --at end --encoding ltl -", "unsat"),
        ("-e 'X[5,5] p' --bound 5", "sat"),
        ("-e 'X[5,5] p' --bound 4", "unsat"),
    ] {
        let script = tempfile::NamedTempFile::new().unwrap();
        let text = exits(0, &format!("translate --to smtlib {arguments}"), TRACE).out;
        std::fs::write(&script, text).unwrap();
        let z3 = std::process::Command::new("z3").arg(script.path()).output().expect("z3 runs");
        assert_eq!(String::from_utf8_lossy(&z3.stdout).lines().next(), Some(answer), "{arguments}");
    }
}

/// The browser's tests open such links.
#[test]
fn each_flag_of_link_gives_another_link() {
    let link = |flags: &str| exits(0, &format!("link -e p {flags} -"), "@1 p(id = a)").out;
    let flags = ["", "--at end", "--warmup true", "--empty true", "--case id"];
    let links = HashSet::from(flags.map(link));
    assert_eq!(links.len(), flags.len());
    assert!(links.iter().all(|link| link.starts_with("http://127.0.0.1:8080/#v")), "{links:?}");
    assert!(link("--base https://example.org/play/").starts_with("https://example.org/play/#v"));
}

#[test]
fn completions_help_and_version() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(exits(0, &format!("completions {shell}"), "").out.contains("max-violations"));
    }
    for help in ["-h", "--help", "help", "help check", "check -h", "check --help"] {
        assert!(exits(0, help, "").out.contains("check"));
    }
    for version in ["-V", "--version"] {
        assert_eq!(exits(0, version, "").out, format!("soloist {}\n", env!("CARGO_PKG_VERSION")));
    }
}
