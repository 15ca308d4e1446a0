//! The user's work, and the actions that change it.

mod history;
mod shelf;

use std::rc::Rc;

pub use history::Editor;
use history::History;
pub use shelf::shelf;
use shelf::shelve;
use soloist_core::Options;
use soloist_figure::Focus;
use soloist_workbench::link::{Snapshot, Tab};
use soloist_workbench::{Log, Work};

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
    /// The row of the figure that is being explained.
    pub focus: Option<Focus>,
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
    /// Replaces the work, keeping the user's own on the shelf. The text names what was opened.
    Open(&'static str, Box<Work>),
    /// Opens a trace of Solve's. One after another, they do not crowd the shelf.
    OpenFound(Box<Work>),
    /// Reads the trace from a file.
    OpenLog(Box<Log>),
    OpenProperties(String),
    SetOptions(Options),
    /// Changes the text of the properties, as a step of its own in the history.
    Rewrite(String),
    ShowTab(Tab),

    ShowStep(usize),
    ShowProperty(usize),
    ShowCase(String),
    ShowValues(Vec<String>),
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
        let history = History::default();
        Self { work, input, opened: 0, focus: None, notice: None, history, found: None }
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
        (self.opened, self.focus) = (self.opened + 1, None);
    }

    pub fn act(&mut self, action: Action) {
        self.apply(action);
        let input = self.work.input();
        if input.snapshot.properties != self.input.snapshot.properties {
            self.focus = None;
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
            Action::Open(what, work) => {
                let is_kept = !work.has_texts_of(&self.work) && shelve(&self.work);
                self.notice = is_kept.then(|| Notice::Replaced(what, self.work.clone()));
                self.replace(*work);
            }
            Action::OpenFound(work) => {
                match self.found.take() {
                    Some(found) if found.has_texts_of(&self.work) => self.replace(*work),
                    _ => self.apply(Action::Open("the trace that was found", work)),
                }
                self.found = Some(self.work.clone());
            }
            Action::OpenLog(log) => {
                let work = self.edit(None);
                work.log = Some(*log);
                let place = &mut work.snapshot;
                (place.at, place.case_field, place.case, place.selected) = (None, None, None, None);
                (place.tab, place.values) = (Tab::Explore, Vec::new());
                (self.opened, self.notice) = (self.opened + 1, None);
            }
            Action::OpenProperties(text) => {
                let mut work = (*self.work).clone();
                (work.snapshot.properties, work.snapshot.selected) = (text, None);
                self.apply(Action::open("the property file", work));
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
                place.values.clear();
                self.focus = None;
            }
            Action::ShowCase(name) => {
                let place = self.place();
                (place.case, place.selected) = (Some(name), None);
                place.values.clear();
            }
            Action::ShowValues(values) => {
                let place = self.place();
                // A second click goes back to all values.
                place.values = if place.values == values { Vec::new() } else { values };
                place.selected = None;
            }
            Action::Select(time, focus) => {
                self.place().selected = Some(time);
                self.focus = focus.or(self.focus);
            }
            Action::Undo => self.history.undo(&mut self.work),
            Action::Redo => self.history.redo(&mut self.work),
            Action::Notify(notice) => self.notice = notice,
        }
    }
}
