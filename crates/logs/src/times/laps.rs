//! Follows a clock that starts again: a time of day at midnight, a date at New Year.

pub(super) const DAY: i64 = 86_400;

/// All in seconds.
#[derive(Clone, Copy)]
pub(super) struct Cycle {
    pub length: i64,
    /// How late a record from the end of the lap before may come.
    straggle: i64,
    /// A longer step back is more than the usual disorder of a log.
    disorder: i64,
}

impl Cycle {
    pub const DAY: Self = Self { length: DAY, straggle: 600, disorder: 3600 };
    pub const YEAR: Self = Self { length: 366 * DAY, straggle: 45 * DAY, disorder: 45 * DAY };
}

pub(super) struct Laps {
    /// For each time, from 0.
    pub numbers: Vec<i64>,
    /// The first time that starts a lap.
    pub first_turn: Option<usize>,
    /// The first time that goes far back, but not far enough to start a lap.
    pub first_doubt: Option<usize>,
}

/// A step back by more than half the cycle starts a lap, unless the times are in no order at all.
pub(super) fn count(times: &[i64], cycle: Cycle) -> Laps {
    let back = |index: usize| times[index - 1] - times[index];
    let is_turn = |&index: &usize| 2 * back(index) > cycle.length;
    let is_doubt = |index: &usize| back(*index) > cycle.disorder && !is_turn(index);
    let turns = (1..times.len()).filter(is_turn);
    let doubts = (1..times.len()).filter(is_doubt);
    let first_doubt = doubts.clone().next();
    let mut numbers = vec![0; times.len()];
    if doubts.count() > turns.clone().count() {
        return Laps { numbers, first_turn: None, first_doubt };
    }
    let last_turn = turns.clone().next_back().unwrap_or(0);
    for index in 1..times.len() {
        let lap = numbers[index - 1];
        let has_lap_before = lap > 0 || index < last_turn;
        let straggles = has_lap_before && -back(index) > cycle.length - cycle.straggle;
        numbers[index] = lap + i64::from(is_turn(&index)) - i64::from(straggles);
    }
    let least = numbers.iter().copied().min().unwrap_or(0);
    numbers.iter_mut().for_each(|number| *number -= least);
    Laps { numbers, first_turn: turns.clone().next(), first_doubt }
}

/// A time, and the lap that it is in.
#[derive(Clone, Copy)]
pub(super) struct Lap {
    time: i64,
    number: i64,
}

/// As [`count`], for times that follow `last` in a log whose rest is not yet written.
pub(super) fn go_on(last: &mut Option<Lap>, times: &[i64], cycle: Cycle) -> Laps {
    let mut laps = Laps { numbers: Vec::new(), first_turn: None, first_doubt: None };
    for (index, &time) in times.iter().enumerate() {
        let before = last.unwrap_or(Lap { time, number: 0 });
        let is_turn = 2 * (before.time - time) > cycle.length;
        let straggles = before.number > 0 && time - before.time > cycle.length - cycle.straggle;
        let number = before.number + i64::from(is_turn) - i64::from(straggles);
        laps.first_turn = laps.first_turn.or(is_turn.then_some(index));
        laps.numbers.push(number);
        *last = Some(Lap { time, number });
    }
    laps
}

/// Whether the log has its newest record first.
pub(super) fn runs_backwards(times: &[i64], cycle: Option<Cycle>) -> bool {
    let (mut back, mut ahead) = (0usize, 0);
    for pair in times.windows(2).filter(|pair| pair[0] != pair[1]) {
        let step = pair[0] - pair[1];
        let goes_back = match cycle {
            Some(cycle) => step.rem_euclid(cycle.length) < cycle.length / 4,
            None => step > 0,
        };
        *if goes_back { &mut back } else { &mut ahead } += 1;
    }
    // One step back may be a change of the clock.
    back > 1 && back > 2 * ahead
}
