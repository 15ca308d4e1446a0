//! Tells the layout of a live log from its first lines, which may be few.

use soloist_core::diagnostic::{Diagnostic, Result};

use crate::job::Job;
use crate::source::Source;
use crate::table::Sample;
use crate::{Layout, about_log, count_lines};

/// Fewer lines than this may be no more than a title and a header.
const LINES_TO_GIVE_UP: u64 = 20;
/// After this many pauses of the input, the user is told why nothing happens.
const PATIENT_PAUSES: usize = 80;

pub(super) struct Head {
    pub layout: Layout,
    /// The first lines, until there are as many as the layout of a finished log is told from.
    text: Option<String>,
}

impl Head {
    /// Waits until the head can be read as a log, or clearly cannot.
    pub fn wait_for(
        job: &Job,
        source: &mut Source,
        tell: &mut dyn FnMut(Diagnostic) -> Result<()>,
    ) -> Result<Self> {
        let mut pauses = 0;
        loop {
            let text = source.head_lines();
            let (layout, error) = layout_of(job, text);
            let may_be_mended = source.may_extend_head() && count_lines(text) < LINES_TO_GIVE_UP;
            let Some(mut error) = error.filter(|_| may_be_mended) else {
                return Ok(Self { layout, text: is_short(text).then(|| text.to_owned()) });
            };
            pauses += 1;
            if pauses == PATIENT_PAUSES {
                error.cause = format!("waiting for more lines; so far, {}", error.cause);
                tell(error)?;
            }
            source.extend_head()?;
        }
    }

    /// Fails if the block after `lines_before` lines shows that the first lines misled.
    pub fn confirm(&mut self, job: &Job, lines_before: u64, block: &str) -> Result<()> {
        let Some(mut text) = self.text.take_if(|_| !block.is_empty()) else { return Ok(()) };
        let seen = count_lines(&text).saturating_sub(lines_before) as usize;
        block.split_inclusive('\n').skip(seen).for_each(|line| text.push_str(line));
        let (layout, error) = layout_of(job, &text);
        self.text = Some(text).filter(|text| is_short(text));
        let (before, now) = (choices(&self.layout), choices(&layout));
        let changed = before.into_iter().zip(now).find(|(before, now)| before != now);
        match changed.filter(|_| error.is_none()) {
            None => Ok(()),
            Some(((flag, before), (_, now))) => {
                let cause = format!(
                    "the first lines were read with {flag} `{before}`, but later ones suggest `{now}`"
                );
                Err(about_log(cause).hint(format!("give {flag} the one that is right")))
            }
        }
    }
}

fn is_short(text: &str) -> bool {
    count_lines(text) <= Sample::ROWS as u64
}

/// With the error, if the text cannot be read as a finished log.
fn layout_of(job: &Job, text: &str) -> (Layout, Option<Diagnostic>) {
    let mut layout = Layout::default();
    let read = Source::of_text(text).and_then(|source| crate::run(job, source, &mut layout));
    (layout, read.err())
}

/// What the reader chose, each by the flag that would choose it.
fn choices(layout: &Layout) -> [(&'static str, String); 5] {
    [
        ("--input-format", layout.format.map_or("", |format| format.name()).to_owned()),
        ("--delimiter", layout.delimiter.into_iter().collect()),
        ("--time-column", layout.time_column.clone().unwrap_or_default()),
        ("--event-column", layout.event_column.clone().unwrap_or_default()),
        ("--flag-columns", layout.flag_columns.join(",")),
    ]
}
