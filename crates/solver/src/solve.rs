//! Answers a question without a trace, with Z3 as the search's oracle.
//!
//! Z3 can run far past its time limit. So the search has a thread of its own, and the caller
//! takes the best reply that it has heard of when the time is up.

use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use soloist_api::{Cost, Refusal, SolveReply, SolveRequest};
use soloist_search::{Answer, Effort, Oracle, Puzzle, Work};

use crate::bridge;
use crate::session::Session;

/// How long the search may take to wind up by itself.
const GRACE: Duration = Duration::from_millis(300);
/// The search goes down a formula by recursion, and Z3 down its terms.
const STACK_BYTES: usize = 32 << 20;
/// In Z3's own steps.
const STEPS_PER_EFFORT: u64 = 300_000;
const STEPS_PER_TERM: u64 = 20;
const STEPS_PER_WORK: u64 = 4;
const WORK_PER_TERM: Work = 5;
const WORK_PER_QUERY: Work = 2_000;

enum News {
    Progress(String),
    Offer(SolveReply),
    Done(Result<SolveReply, Refusal>),
}

impl Session<'_> {
    /// Answers `POST /api/v1/solve` and `soloist solve`.
    pub fn solve(&mut self, request: &SolveRequest) -> Result<SolveReply, Refusal> {
        let (news, heard) = mpsc::channel();
        let mut oracle = Z3::new(self.deadline, self.out_of_time_in_words(), news);
        let request = request.clone();
        let search = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let reply = soloist_search::answer(&request, &mut oracle);
            oracle.tell(News::Done(reply.map(|reply| oracle.with_cost(reply))));
        });
        let mut best = SolveReply { summary: self.out_of_time_in_words(), ..SolveReply::default() };
        let Ok(search) = search else {
            return Ok(SolveReply {
                summary: "there is no memory to start a search".to_owned(),
                ..best
            });
        };
        let last_moment = self.deadline + GRACE;
        loop {
            match heard.recv_timeout(last_moment.saturating_duration_since(Instant::now())) {
                Ok(News::Progress(phrase)) => self.report(phrase),
                Ok(News::Offer(reply)) => best = reply,
                Ok(News::Done(reply)) => {
                    // Its Z3 context goes with it, which must not happen while the process exits.
                    let _ = search.join();
                    return reply;
                }
                Err(mpsc::RecvTimeoutError::Timeout) => break,
                Err(mpsc::RecvTimeoutError::Disconnected) => {
                    std::panic::resume_unwind(search.join().expect_err("it ended without a reply"))
                }
            }
        }
        self.has_left_a_search = true;
        Ok(best)
    }

    /// Whether a search may still be inside Z3. The process must then exit without running destructors.
    pub fn has_left_a_search(&self) -> bool {
        self.has_left_a_search
    }

    /// For tests of the search's parts.
    #[doc(hidden)]
    pub fn oracle(&self) -> impl Oracle + use<> {
        Z3::new(self.deadline, self.out_of_time_in_words(), mpsc::channel().0)
    }
}

struct Z3 {
    started: Instant,
    deadline: Instant,
    out_of_time: String,
    cost: Cost,
    work: Work,
    news: Sender<News>,
}

impl Z3 {
    fn new(deadline: Instant, out_of_time: String, news: Sender<News>) -> Self {
        Self {
            started: Instant::now(),
            deadline,
            out_of_time,
            cost: Cost::default(),
            work: 0,
            news,
        }
    }

    fn tell(&self, news: News) {
        // Nobody listens once the time is up.
        let _ = self.news.send(news);
    }

    fn with_cost(&self, reply: SolveReply) -> SolveReply {
        let translation_ms = self.started.elapsed().as_secs_f64() * 1e3 - self.cost.solver_ms;
        SolveReply { cost: Cost { translation_ms, ..self.cost }, ..reply }
    }
}

impl Oracle for Z3 {
    fn ask(&mut self, puzzle: Puzzle, effort: Effort) -> Answer {
        let (query, started) = (puzzle.query(), Instant::now());
        let terms = query.terms().count();
        let steps =
            (STEPS_PER_EFFORT + STEPS_PER_TERM * terms as u64).saturating_mul(effort.0.into());
        let (answer, taken) = bridge::search(query, steps, self.deadline);
        self.work += WORK_PER_QUERY + WORK_PER_TERM * terms as Work + taken / STEPS_PER_WORK;
        self.cost.terms = self.cost.terms.max(terms);
        self.cost.solver_ms += started.elapsed().as_secs_f64() * 1e3;
        match answer {
            bridge::Answer::Sat(values) => Answer::Sat(values),
            bridge::Answer::Unsat => Answer::Unsat,
            bridge::Answer::OutOfTime | bridge::Answer::Unknown(_) => Answer::GaveUp,
        }
    }

    fn work(&self) -> Work {
        self.work
    }

    fn charge(&mut self, work: Work) {
        self.work += work;
    }

    fn is_unbounded(&self) -> bool {
        true
    }

    fn why_exhausted(&self) -> Option<String> {
        (Instant::now() >= self.deadline).then(|| self.out_of_time.clone())
    }

    fn report(&mut self, phrase: String) {
        self.tell(News::Progress(phrase));
    }

    fn offer(&mut self, reply: &dyn Fn() -> Option<SolveReply>) {
        if let Some(reply) = reply() {
            self.tell(News::Offer(self.with_cost(reply)));
        }
    }
}
