//! Undo and redo, over both editors, the timeline and whatever is opened.

use std::rc::Rc;

use soloist_workbench::Work;

const DEPTH: usize = 200;
/// Keystrokes in one editor that are closer together than this are undone as one.
const PAUSE_MS: f64 = 700.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Editor {
    Properties,
    Trace,
}

/// A keystroke: where, and when in milliseconds.
pub type Keystroke = (Editor, f64);

#[derive(Clone, Default)]
pub struct History {
    past: Vec<Rc<Work>>,
    future: Vec<Rc<Work>>,
    last_keystroke: Option<Keystroke>,
}

impl History {
    pub fn record(&mut self, before: Rc<Work>, keystroke: Option<Keystroke>) {
        let continues = self
            .last_keystroke
            .zip(keystroke)
            .is_some_and(|(last, new)| last.0 == new.0 && new.1 - last.1 < PAUSE_MS);
        if !continues {
            self.past.push(before);
            self.past.drain(..self.past.len().saturating_sub(DEPTH));
        }
        self.last_keystroke = keystroke;
        self.future.clear();
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn undo(&mut self, current: &mut Rc<Work>) {
        if let Some(earlier) = self.past.pop() {
            self.future.push(std::mem::replace(current, earlier));
            self.last_keystroke = None;
        }
    }

    pub fn redo(&mut self, current: &mut Rc<Work>) {
        if let Some(later) = self.future.pop() {
            self.past.push(std::mem::replace(current, later));
        }
    }
}

#[cfg(test)]
mod tests {
    use soloist_workbench::link::Snapshot;

    use super::*;

    fn work(properties: &str) -> Rc<Work> {
        Rc::new(Snapshot::new(properties, "").into())
    }

    #[test]
    fn a_run_of_keystrokes_is_one_step() {
        let mut history = History::default();
        for (before, when) in [("", 0.0), ("a", 100.0), ("ab", 5000.0)] {
            history.record(work(before), Some((Editor::Properties, when)));
        }
        let mut current = work("abc");
        for expected in ["ab", "", ""] {
            history.undo(&mut current);
            assert_eq!(current.snapshot.properties, expected);
        }
        history.redo(&mut current);
        assert_eq!(current.snapshot.properties, "ab");
    }
}
