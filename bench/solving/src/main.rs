//! Times each question, and prints a table. It fails on a wrong answer, or if too few are in time.
//!
//! With the argument `without-z3` it asks the page's own search instead, and has no target.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use soloist_solver::Session;
use soloist_testkit::questions::{self, Answer};

const TIMEOUT: Duration = Duration::from_secs(20);
const TARGET: Duration = Duration::from_secs(2);
const TARGET_PERCENT: usize = 90;

fn main() -> ExitCode {
    let has_z3 = std::env::args().nth(1).as_deref() != Some("without-z3");
    println!("| Question | Bound | Answer | Seconds |\n|---|---|---|--:|");
    let (mut times, mut in_time, mut wrong) = (Vec::new(), 0, 0);
    for posed in questions::all() {
        let started = Instant::now();
        let reply = match has_z3 {
            true => Session::new(TIMEOUT).solve(&posed.request),
            false => soloist_search::answer_without_z3(&posed.request, &mut drop),
        };
        let (time, reply) = (started.elapsed(), reply.expect("each question can be asked"));
        let answer = Answer::of(&reply);
        let words = match answer {
            Answer::Found => "a trace",
            Answer::NoneOfAnyLength => "none, of any length",
            Answer::NoneWithinBound => "none within the bound",
            Answer::Unknown => "unknown",
        };
        let bound = posed.request.bound.unwrap_or_default();
        println!("| {} | {bound} | {words} | {:.2} |", posed.title, time.as_secs_f64());
        in_time += usize::from(answer == posed.answer && time <= TARGET);
        wrong += usize::from(
            answer != Answer::Unknown
                && (answer == Answer::Found) != (posed.answer == Answer::Found),
        );
        times.push(time.as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    let (count, median, slowest) = (times.len(), times[times.len() / 2], times[times.len() - 1]);
    println!(
        "\n{in_time} of {count} within 2 s, {wrong} wrong; median {median:.2} s, slowest {slowest:.2} s"
    );
    let is_met = !has_z3 || 100 * in_time >= TARGET_PERCENT * count;
    if wrong == 0 && is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
