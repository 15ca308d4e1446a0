//! Stands in for the page: holds the work and the dropped file, and sends batches.

use serde::de::DeserializeOwned;
use soloist_core::diagnostic::Result;
use soloist_figure::Cursor;
use soloist_workbench::link::Snapshot;
use soloist_workbench::protocol::{
    Column, Finding, Listing, Outcome, Query, Report, Sorting, Standing, TableKind, decode_answer,
    encode_batch,
};
use soloist_workbench::{Log, OpenedLog, Session, Work};

pub const DEADLINE: &str = "G(req -> F[0,4] resp)";
/// The requests at 6 and 19 miss the deadline.
pub const REQUESTS: &str = "@1 req\n@3 resp\n@6 req\n@12 resp\n@14 req\n@16 resp\n@19 req\n";

pub struct Page {
    session: Session,
    pub work: Work,
    pub file: Option<&'static str>,
    /// How many times the session has asked for the file.
    pub openings: usize,
}

pub fn at(time: &str) -> Cursor {
    Cursor { time: Some(time.to_owned()), focus: None }
}

impl Page {
    pub fn new(properties: &str, trace: &str) -> Self {
        let work = Snapshot::new(properties, trace).into();
        Self { session: Session::with_extras(), work, file: None, openings: 0 }
    }

    pub fn try_ask<T: DeserializeOwned>(&mut self, query: Query) -> Result<T> {
        let open = |log: &Log, by_position| {
            self.openings += 1;
            let bytes = self.file?.as_bytes();
            let pieces = log.pieces(bytes.len() as u64).into_iter();
            let files = pieces.map(|(name, at)| (name, &bytes[at.start as usize..at.end as usize]));
            let opened = OpenedLog::read(files, &log.settings, by_position, drop);
            Some(opened.reopened_by(move |_| Some(Box::new(bytes))))
        };
        let answers = self.session.answer_batch(&encode_batch(&self.work, &[&query]), open);
        decode_answer(&answers[0])
    }

    pub fn ask<T: DeserializeOwned>(&mut self, query: Query) -> T {
        self.try_ask(query).unwrap()
    }

    pub fn report(&mut self) -> Report {
        self.ask(Query::Report)
    }

    /// Of the first property.
    pub fn standing(&mut self) -> Standing {
        self.outcome().verdicts[0].standing
    }

    /// A table's rows, the worst first.
    pub fn rows(&mut self, table: TableKind) -> Vec<Finding> {
        let sorting = Sorting { table, column: Column::Severity, is_reversed: false };
        self.ask::<Listing>(Query::Findings(sorting)).rows.into_iter().map(|row| row.1).collect()
    }

    pub fn outcome(&mut self) -> Outcome {
        self.report().outcome.unwrap().unwrap()
    }
}
