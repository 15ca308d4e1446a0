//! Orders functions so that gzip finds their likenesses.
//!
//! Gzip looks back only 32 kB, and the instances of one generic function lie megabytes apart.

use std::collections::{HashMap, VecDeque};

/// The length of the byte strings by which functions are compared.
const PHRASE_BYTES: usize = 6;
/// Less than gzip's window, which moves on while a function is written.
const WINDOW_BYTES: usize = 24_000;
/// A phrase that more functions have is always in the window, and says nothing of the order.
const MOST_USERS: usize = 500;

/// The indices of the bodies. Each is the one most like those just before it.
pub fn order(bodies: &[&[u8]]) -> Vec<usize> {
    let phrases = Phrases::of(bodies);
    let mut window = Window::empty(&phrases);
    let mut unplaced: Vec<usize> = (0..bodies.len()).collect();
    let mut placed = Vec::new();
    while let Some(best) = window.most_like(&unplaced) {
        let function = unplaced.swap_remove(best);
        window.push(function, bodies[function].len());
        placed.push(function);
    }
    placed
}

/// The phrases that tell functions apart, by number.
struct Phrases {
    /// For each phrase, the functions that have it.
    users: Vec<Vec<usize>>,
    of_function: Vec<Vec<usize>>,
}

impl Phrases {
    fn of(bodies: &[&[u8]]) -> Self {
        let mut users: HashMap<&[u8], Vec<usize>> = HashMap::new();
        for (function, body) in bodies.iter().enumerate() {
            for phrase in body.windows(PHRASE_BYTES) {
                let own = users.entry(phrase).or_default();
                if own.last() != Some(&function) {
                    own.push(function);
                }
            }
        }
        let is_telling = |users: &Vec<usize>| (2..=MOST_USERS).contains(&users.len());
        let users: Vec<_> = users.into_values().filter(is_telling).collect();
        let mut of_function = vec![Vec::new(); bodies.len()];
        for (phrase, functions) in users.iter().enumerate() {
            functions.iter().for_each(|&function| of_function[function].push(phrase));
        }
        Self { users, of_function }
    }
}

/// The functions that were placed last.
struct Window<'a> {
    phrases: &'a Phrases,
    /// Each with its length, the oldest first.
    functions: VecDeque<(usize, usize)>,
    bytes: usize,
    /// For each phrase, how many of those functions have it.
    copies: Vec<u32>,
    /// For every function, how many of its phrases are in the window.
    shared: Vec<u32>,
}

impl<'a> Window<'a> {
    fn empty(phrases: &'a Phrases) -> Self {
        let (copies, shared) = (vec![0; phrases.users.len()], vec![0; phrases.of_function.len()]);
        Self { phrases, functions: VecDeque::new(), bytes: 0, copies, shared }
    }

    /// The place in `candidates` of the one with the greatest share of its phrases in the window.
    fn most_like(&self, candidates: &[usize]) -> Option<usize> {
        let share = |function: usize| {
            let all = self.phrases.of_function[function].len() as u64 + 1;
            (u64::from(self.shared[function]) << 16) / all
        };
        (0..candidates.len()).max_by_key(|&place| share(candidates[place]))
    }

    fn push(&mut self, function: usize, bytes: usize) {
        for &phrase in &self.phrases.of_function[function] {
            self.copies[phrase] += 1;
            if self.copies[phrase] == 1 {
                self.phrases.users[phrase].iter().for_each(|&user| self.shared[user] += 1);
            }
        }
        self.functions.push_back((function, bytes));
        self.bytes += bytes;
        while self.bytes > WINDOW_BYTES && self.functions.len() > 1 {
            self.drop_oldest();
        }
    }

    fn drop_oldest(&mut self) {
        let Some((function, bytes)) = self.functions.pop_front() else { return };
        self.bytes -= bytes;
        for &phrase in &self.phrases.of_function[function] {
            self.copies[phrase] -= 1;
            if self.copies[phrase] == 0 {
                self.phrases.users[phrase].iter().for_each(|&user| self.shared[user] -= 1);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::order;

    #[test]
    fn each_function_is_placed_once_and_beside_its_like() {
        let bodies = ["sort by name", "draw a plot", "", "sort by time", "draw a table"];
        let placed = order(&bodies.map(str::as_bytes));
        let place = |function| placed.iter().position(|&it| it == function).unwrap();
        assert_eq!(placed.len(), bodies.len());
        assert_eq!(place(0).abs_diff(place(3)), 1);
        assert_eq!(place(1).abs_diff(place(4)), 1);
        assert!(placed.contains(&2));
    }
}
