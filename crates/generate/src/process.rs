//! The ATMFrontEnd process as a state machine: log on, check access, serve requests, log off.

use std::ops::RangeInclusive;

use soloist_core::diagnostic::Result;

use crate::setting;

/// Keeps the sum of all waits of a trace within 64 bits.
const MAX_WAIT: u64 = 1_000_000_000;

/// The parameters of the process. Durations are drawn evenly from their ranges.
#[derive(Clone, Debug, PartialEq)]
pub struct Process {
    /// How long a call to the bank takes.
    pub call: RangeInclusive<u64>,
    /// How long a customer takes to choose, and the next customer to arrive.
    pub think: RangeInclusive<u64>,
    pub branches: Branches,
    /// The share of calls that fail. A failed `checkAccess` ends the session.
    pub error_rate: f64,
}

/// The weights of the choices in the customer's menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branches {
    pub get_balance: u32,
    pub deposit: u32,
    pub withdraw: u32,
    pub log_off: u32,
}

impl Default for Process {
    fn default() -> Self {
        let branches = Branches { get_balance: 30, deposit: 20, withdraw: 15, log_off: 35 };
        Self { call: 1..=9, think: 10..=60, branches, error_rate: 0.05 }
    }
}

impl Process {
    pub(crate) fn validate(&self) -> Result<()> {
        for (name, range) in [("call duration", &self.call), ("think time", &self.think)] {
            if range.is_empty() || *range.start() == 0 || *range.end() > MAX_WAIT {
                let cause = format!("the {name} must be a range within 1..{MAX_WAIT}");
                return Err(setting(cause, "write the shorter end first, as in 1..9"));
            }
        }
        if self.branches.weights() == [0; 4] {
            return Err(setting("every branch has weight 0", "give one a weight above 0"));
        }
        if !(0.0..=1.0).contains(&self.error_rate) {
            let hint = "it is the share of calls that fail, such as 0.05 or 5%";
            return Err(setting("the error rate must be between 0 and 100%", hint));
        }
        Ok(())
    }
}

impl Branches {
    /// In the order of [`MENU`], then logging off.
    fn weights(self) -> [u64; 4] {
        [self.get_balance, self.deposit, self.withdraw, self.log_off].map(u64::from)
    }
}

/// The events of a request and of the call to the bank that serves it.
#[derive(Debug, PartialEq)]
struct Operation {
    request: [&'static str; 1],
    start: [&'static str; 1],
    /// A call that fails still ends, so starts and ends always alternate.
    end_and_error: [&'static str; 2],
}

macro_rules! operation {
    ($request:literal, $call:literal) => {
        Operation {
            request: [$request],
            start: [concat!($call, "_start")],
            end_and_error: [concat!($call, "_end"), concat!($call, "_error")],
        }
    };
}

static LOG_ON: Operation = operation!("logOn", "checkAccess");
static MENU: [Operation; 3] = [
    operation!("getBalance", "getBalance"),
    operation!("deposit", "deposit"),
    operation!("withdraw", "withdraw"),
];

#[derive(Clone, Copy)]
enum State {
    Opening,
    Idle,
    Requested(&'static Operation),
    Calling(&'static Operation),
    Menu,
}

/// An event instant, and the time since the one before.
pub(crate) struct Step {
    pub wait: u64,
    pub events: &'static [&'static str],
}

/// An endless run of sessions.
#[derive(Clone)]
pub(crate) struct Simulation {
    process: Process,
    random: fastrand::Rng,
    state: State,
}

impl Simulation {
    pub fn new(process: Process, seed: u64) -> Self {
        Self { process, random: fastrand::Rng::with_seed(seed), state: State::Opening }
    }

    fn think(&mut self) -> u64 {
        self.random.u64(self.process.think.clone())
    }

    /// `None` logs off.
    fn choose(&mut self) -> Option<&'static Operation> {
        let weights = self.process.branches.weights();
        let mut draw = self.random.u64(..weights.iter().sum::<u64>());
        for (operation, weight) in MENU.iter().zip(weights) {
            if draw < weight {
                return Some(operation);
            }
            draw -= weight;
        }
        None
    }
}

impl Iterator for Simulation {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let (wait, events, next): (_, &'static [_], _) = match self.state {
            State::Opening => (0, &LOG_ON.request, State::Requested(&LOG_ON)),
            State::Idle => (self.think(), &LOG_ON.request, State::Requested(&LOG_ON)),
            State::Requested(operation) => (1, &operation.start, State::Calling(operation)),
            State::Calling(operation) => {
                let failed = self.random.f64() < self.process.error_rate;
                let events = &operation.end_and_error[..if failed { 2 } else { 1 }];
                let next = if failed && *operation == LOG_ON { State::Idle } else { State::Menu };
                (self.random.u64(self.process.call.clone()), events, next)
            }
            State::Menu => match self.choose() {
                Some(operation) => (self.think(), &operation.request, State::Requested(operation)),
                None => (self.think(), &["logOff"], State::Idle),
            },
        };
        self.state = next;
        Some(Step { wait, events })
    }
}
