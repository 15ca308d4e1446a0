//! `generate`.

use crate::expect::exits;

fn generate(flags: &str) -> String {
    exits(0, &format!("generate {flags}"), "").out
}

#[test]
fn a_seed_gives_its_own_trace() {
    assert_eq!(generate(""), generate("--seed 0"));
    assert_ne!(generate(""), generate("--seed 1"));
}

#[test]
fn flags_shape_the_trace() {
    for (flags, property) in [
        ("--length 400", "logOn & F[300,399] true & !F[400,*) true"),
        ("--length 400 --sparseness 25%", "F(C[399](true) = 99)"),
        ("--call-duration 3", "G(checkAccess_end -> Y[3,3] checkAccess_start)"),
        ("--think-time 5..6 --branches 0,1,0,1", "F deposit & G(deposit -> Y[5,6] true)"),
        ("--branches 0,1,0,1", "F deposit & G !(withdraw | getBalance)"),
        ("--error-rate 0", "G !checkAccess_error"),
        ("--error-rate 100%", "F checkAccess_error"),
    ] {
        exits(0, &format!("check -e '{property}' -"), &generate(flags));
    }
}
