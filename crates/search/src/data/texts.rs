//! A shortest text for each combination of regular expressions that can be found in one.
//!
//! It runs all their automata side by side, breadth first, on ever longer texts.

use std::collections::VecDeque;

use hashbrown::HashSet;
use indexmap::IndexMap;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::{start, syntax};

const MOST_STATES: usize = 5_000;
/// To an expression written in ASCII all other characters are alike, so one byte stands for them.
const FOREIGN: (char, u8) = ('é', 0xe9);

/// The texts, and whether no combination is missing.
pub(super) fn telling_texts(sources: &[String]) -> (Vec<String>, bool) {
    let names_foreign = |source: &String| {
        !source.is_ascii() || ["\\x", "\\u", "\\U"].iter().any(|code| source.contains(code))
    };
    let mut automata: Vec<_> = sources.iter().filter_map(|own| Automaton::new(own)).collect();
    let is_exact = automata.len() == sources.len() && !sources.iter().any(names_foreign);
    let mut texts = IndexMap::new();
    let is_finished = explore(&mut automata, &symbols(sources), &mut texts).is_some();
    (texts.into_values().collect(), is_exact && is_finished)
}

/// Each character to try, with its bytes. Those that read well come first.
fn symbols(sources: &[String]) -> Vec<(char, Vec<u8>)> {
    let ascii = ('a'..='z').chain('0'..='9').chain('!'..='~').chain('\0'..='\x7f');
    let named = sources.iter().flat_map(|source| source.chars());
    let mut seen = HashSet::new();
    let characters = ascii.chain(named).filter(|&character| seen.insert(character));
    let symbols = characters.map(|character| (character, character.to_string().into_bytes()));
    symbols.chain([(FOREIGN.0, vec![FOREIGN.1])]).collect()
}

/// `None` if it had to stop early.
fn explore(
    automata: &mut [Automaton],
    symbols: &[(char, Vec<u8>)],
    texts: &mut IndexMap<Vec<bool>, String>,
) -> Option<()> {
    let start: Vec<_> = automata.iter_mut().map(Automaton::start).collect::<Option<_>>()?;
    let (mut seen, mut pending) =
        (HashSet::new(), VecDeque::from([(start.clone(), String::new())]));
    while let Some((states, text)) = pending.pop_front() {
        for (character, bytes) in symbols {
            let moved = automata.iter_mut().zip(&states).map(|(own, &at)| own.after(at, bytes));
            let next: Vec<_> = moved.collect::<Option<_>>()?;
            if seen.insert(next.clone()) {
                let longer = format!("{text}{character}");
                texts.entry(found(automata, &next)?).or_insert_with(|| longer.clone());
                pending.push_back((next, longer));
            }
        }
        if seen.len() > MOST_STATES {
            return None;
        }
    }
    // The empty text comes last, as it is the least telling example.
    texts.entry(found(automata, &start)?).or_default();
    Some(())
}

fn found(automata: &mut [Automaton], states: &[State]) -> Option<Vec<bool>> {
    automata.iter_mut().zip(states).map(|(own, &state)| own.is_found_at_end(state)).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    Looking(LazyStateID),
    Found,
}

struct Automaton {
    dfa: DFA,
    cache: Cache,
}

impl Automaton {
    fn new(source: &str) -> Option<Self> {
        let dfa = DFA::builder()
            // Clearing the cache would change the numbers of the states.
            .configure(DFA::config().minimum_cache_clear_count(Some(0)))
            .syntax(syntax::Config::new().unicode(false).utf8(false))
            .thompson(thompson::Config::new().utf8(false))
            .build(source)
            .ok()?;
        Some(Self { cache: dfa.create_cache(), dfa })
    }

    fn start(&mut self) -> Option<State> {
        self.dfa.start_state(&mut self.cache, &start::Config::new()).ok().map(State::Looking)
    }

    fn after(&mut self, mut state: State, bytes: &[u8]) -> Option<State> {
        for &byte in bytes {
            let State::Looking(id) = state else { break };
            let next = self.dfa.next_state(&mut self.cache, id, byte).ok()?;
            state = if next.is_match() { State::Found } else { State::Looking(next) };
        }
        Some(state)
    }

    fn is_found_at_end(&mut self, state: State) -> Option<bool> {
        let State::Looking(id) = state else { return Some(true) };
        Some(self.dfa.next_eoi_state(&mut self.cache, id).ok()?.is_match())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn combinations(sources: &[&str]) -> Vec<Vec<bool>> {
        let owned: Vec<_> = sources.iter().map(|&source| source.to_owned()).collect();
        let (texts, is_complete) = telling_texts(&owned);
        assert!(is_complete);
        let is_in = |source, text| regex_lite::Regex::new(source).unwrap().is_match(text);
        let outcome = |text| sources.iter().map(|source| is_in(source, text)).collect();
        let mut found: Vec<Vec<bool>> = texts.iter().map(|text| outcome(text.as_str())).collect();
        found.sort();
        found
    }

    #[test]
    fn each_possible_combination_has_one_text() {
        let (no, yes) = (false, true);
        assert_eq!(combinations(&["^/api/", "^/api/v1"]), [[no, no], [yes, no], [yes, yes]]);
        assert_eq!(combinations(&["^a", "^b"]), [[no, no], [no, yes], [yes, no]]);
        assert_eq!(combinations(&[r"\.png$", r"\bimg\d+"]).len(), 4);
        assert_eq!(combinations(&["^$"]), [[no], [yes]]);
        assert_eq!(combinations(&["[^[:ascii:]]", "^.$"]).len(), 4);
    }

    #[test]
    fn an_expression_beyond_ascii_is_matched_without_a_claim_to_be_complete() {
        let (texts, is_complete) = telling_texts(&["größe".to_owned()]);
        assert!(texts.contains(&"größe".to_owned()) && !is_complete);
    }
}
