//! The user's work, and the actions that change it.

mod history;
pub mod kept;

use std::rc::Rc;

pub use history::Editor;
use history::History;
use kept::shelve;
use soloist_core::Options;
use soloist_figure::{Concealed, Focus};
use soloist_workbench::exercise::Progress;
use soloist_workbench::link::{Snapshot, Tab};
use soloist_workbench::{Log, Work};

use crate::content::course::exercise_of;
use crate::dom::now;

/// A longer trace makes typing slow, so it is read as a file.
pub const MAX_EDITABLE_BYTES: usize = 250_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    Problem(String),
    Remark(String),
    /// Something replaced the user's own work, which is here to go back to.
    Replaced(&'static str, Rc<Work>),
}

#[derive(Clone)]
pub struct State {
    pub work: Rc<Work>,
    /// What the worker checks. The pointer changes only when the value does.
    pub input: Rc<Work>,
    /// How many times other work was opened. The figure starts afresh each time.
    pub opened: u32,
    /// How many of those times are to get an entry of their own in the browser's history.
    pub departures: u32,
    /// In the lesson, if one is open.
    pub progress: Progress,
    /// What that lesson's task keeps from view.
    pub concealed: Concealed,
    pub notice: Option<Notice>,
    history: History,
    /// The work as it was when Solve last opened a trace.
    found: Option<Rc<Work>>,
}

pub enum Action {
    /// The user typed in an editor.
    Type(Editor, String),
    /// A change that can be undone.
    Edit(Box<dyn FnOnce(&mut Work)>),
    /// A change of the user's place, which is no step to undo.
    Place(Box<dyn FnOnce(&mut Work)>),
    /// Replaces the work, keeping the user's own on the shelf. The text names what was opened.
    Open(&'static str, Box<Work>),
    /// The same, where the browser has made an entry in its history already.
    OpenLink(Box<Work>),
    /// Goes back or forward to other work.
    Return(Box<Work>),
    /// Opens a trace of Solve's. One after another, they do not crowd the shelf.
    OpenFound(Box<Work>),
    /// Reads the trace from a file.
    OpenLog(Box<Log>),
    /// Gives the work the file that it was waiting for. Its settings and the user's place stay.
    SupplyLog(Box<Log>),
    /// Replaces the properties only. The text names what was opened.
    OpenProperties(&'static str, String),
    SetOptions(Options),
    /// Changes the text of the properties, as a step of its own in the history.
    Rewrite(String),
    ShowTab(Tab),
    ShowStep(usize),
    ShowProperty(usize),
    /// These three select the instant that they are given, or else a telling one.
    ShowCase(String, Option<String>),
    ShowValue(String, Option<String>),
    ShowViolation(Option<String>),
    /// Selects an instant, and with it a row if one is named.
    Select(String, Option<Focus>),
    Undo,
    Redo,
    Notify(Option<Notice>),
}

impl Action {
    pub fn edit(change: impl FnOnce(&mut Work) + 'static) -> Self {
        Self::Edit(Box::new(change))
    }

    pub fn place(change: impl FnOnce(&mut Work) + 'static) -> Self {
        Self::Place(Box::new(change))
    }

    pub fn open(what: &'static str, work: impl Into<Work>) -> Self {
        Self::Open(what, Box::new(work.into()))
    }

    pub fn problem(text: impl Into<String>) -> Self {
        Self::Notify(Some(Notice::Problem(text.into())))
    }
}

impl State {
    pub fn new(work: Work) -> Self {
        let (input, work) = (Rc::new(work.input()), Rc::new(work));
        let mut state = Self {
            work,
            input,
            opened: 0,
            departures: 0,
            progress: Progress::Untouched,
            concealed: Concealed::Nothing,
            notice: None,
            history: History::default(),
            found: None,
        };
        state.mark_lesson();
        state
    }

    /// The other tabs would give away what a task conceals.
    pub fn tab(&self) -> Tab {
        if self.concealed == Concealed::Nothing { self.work.snapshot.tab } else { Tab::Explore }
    }

    fn mark_lesson(&mut self) {
        let exercise = self.work.lesson.as_ref().and_then(exercise_of);
        self.progress = exercise.map_or(Progress::Untouched, |it| it.progress(&self.work));
        self.concealed = exercise.map(|it| it.concealed(&self.progress)).unwrap_or_default();
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    fn place(&mut self) -> &mut Snapshot {
        &mut Rc::make_mut(&mut self.work).snapshot
    }

    fn edit(&mut self, editor: Option<Editor>) -> &mut Work {
        self.history.record(self.work.clone(), editor.map(|editor| (editor, now())));
        Rc::make_mut(&mut self.work)
    }

    fn replace(&mut self, work: Work) {
        *self.edit(None) = work;
        self.opened += 1;
    }

    fn open(&mut self, what: &'static str, work: Work) {
        let is_kept = !work.has_texts_of(&self.work) && shelve(&self.work);
        self.notice = is_kept.then(|| Notice::Replaced(what, self.work.clone()));
        self.replace(work);
    }

    pub fn act(&mut self, action: Action) {
        let (opened, brings_place) = (self.opened, matches!(action, Action::Undo | Action::Redo));
        self.apply(action);
        self.mark_lesson();
        let input = self.work.input();
        if input.snapshot.properties != self.input.snapshot.properties {
            if !brings_place && opened == self.opened {
                (self.place().row, self.place().step) = (None, 0);
            }
            self.notice.take_if(|notice| matches!(notice, Notice::Remark(_)));
        }
        if input != *self.input {
            self.input = Rc::new(input);
        }
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Type(editor, text) => {
                let snapshot = &mut self.edit(Some(editor)).snapshot;
                match editor {
                    Editor::Properties => {
                        (snapshot.properties, snapshot.values) = (text, Vec::new())
                    }
                    Editor::Trace => snapshot.trace = text,
                }
            }
            Action::Edit(change) => change(self.edit(None)),
            Action::Place(change) => change(Rc::make_mut(&mut self.work)),
            Action::Open(what, mut work) => {
                work.snapshot.presenting = self.work.snapshot.presenting;
                self.open(what, *work);
                self.departures += 1;
            }
            Action::OpenLink(work) => self.open("the link", *work),
            Action::Return(work) => {
                // The next thing that is opened ends the way forward, so what is left is kept too.
                self.open("", *work);
                self.notice = None;
            }
            Action::OpenFound(work) => {
                match self.found.take() {
                    Some(found) if found.has_texts_of(&self.work) => self.replace(*work),
                    _ => self.open("the trace that was found", *work),
                }
                self.departures += 1;
                self.found = Some(self.work.clone());
            }
            Action::OpenLog(log) => {
                let work = self.edit(None);
                (work.log, work.lesson) = (Some(*log), None);
                let place = &mut work.snapshot;
                (place.at, place.case_field, place.case, place.selected) = (None, None, None, None);
                (place.tab, place.values) = (Tab::Explore, Vec::new());
                (place.row, place.zoom) = (None, None);
                (self.opened, self.notice) = (self.opened + 1, None);
                self.departures += 1;
            }
            Action::SupplyLog(mut log) => {
                let work = self.edit(None);
                if let Some(awaited) = work.log.take() {
                    (log.settings, log.expected) = (awaited.settings, awaited.expected);
                }
                work.log = Some(*log);
                self.opened += 1;
            }
            Action::OpenProperties(what, text) => {
                let mut work = (*self.work).clone();
                (work.snapshot.properties, work.snapshot.selected) = (text, None);
                (work.snapshot.row, work.snapshot.step, work.snapshot.values) =
                    (None, 0, Vec::new());
                self.apply(Action::open(what, work));
            }
            Action::SetOptions(options) => self.edit(None).snapshot.set_options(options),
            Action::Rewrite(text) => {
                let snapshot = &mut self.edit(None).snapshot;
                // A time means something else once records are counted by position, or no longer are.
                let was_by_position = snapshot.semantics().by_position;
                snapshot.properties = text;
                if snapshot.semantics().by_position != was_by_position {
                    snapshot.selected = None;
                }
            }
            Action::ShowTab(tab) => self.place().tab = tab,
            Action::ShowStep(step) => self.place().step = step,
            Action::ShowProperty(index) => {
                let place = self.place();
                (place.property, place.step, place.selected) = (index, 0, None);
                (place.values, place.row) = (Vec::new(), None);
            }
            Action::ShowCase(name, time) => {
                let place = self.place();
                (place.case, place.values) = (Some(name), Vec::new());
                self.apply(Action::ShowViolation(time));
            }
            Action::ShowValue(value, time) => {
                // A second click goes back to all values.
                let (place, is_again) = (self.place(), |own: &String| *own == value);
                let chosen = (!place.values.first().is_some_and(is_again)).then_some(value);
                let time = time.filter(|_| chosen.is_some());
                place.values = chosen.into_iter().collect();
                self.apply(Action::ShowViolation(time));
            }
            Action::ShowViolation(time) => (self.place().selected, self.place().row) = (time, None),
            Action::Select(time, focus) => {
                let place = self.place();
                (place.selected, place.row) = (Some(time), focus.or(place.row));
            }
            Action::Undo => self.history.undo(&mut self.work),
            Action::Redo => self.history.redo(&mut self.work),
            Action::Notify(notice) => self.notice = notice,
        }
    }
}
