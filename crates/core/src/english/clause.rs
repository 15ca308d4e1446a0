//! A clause, with those within it on indented lines, so that there is one reading.

const INDENT: &str = "  ";

/// Never empty. Each line has its depth.
#[derive(Clone)]
pub(super) struct Clause {
    lines: Vec<(usize, String)>,
    /// Whether more words may follow it without seeming to be part of it.
    pub is_closed: bool,
    /// Whether it has two halves, of which words before it might cover just the first.
    pub has_halves: bool,
}

impl Clause {
    pub fn closed(text: String) -> Self {
        Self { lines: vec![(0, text)], is_closed: true, has_halves: false }
    }

    pub fn with_halves(text: String) -> Self {
        Self { is_closed: false, has_halves: true, ..Self::closed(text) }
    }

    /// The text, if it can stand within a line.
    pub fn inline(&self) -> Option<&str> {
        self.is_closed.then(|| self.lines[0].1.as_str())
    }

    /// Each heading, with its clause indented below.
    pub fn sections(sections: impl IntoIterator<Item = (String, Self)>) -> Self {
        let mut lines = Vec::new();
        for (heading, clause) in sections {
            lines.push((0, heading + ":"));
            lines.extend(clause.lines.into_iter().map(|(depth, text)| (depth + 1, text)));
        }
        Self { lines, is_closed: false, has_halves: true }
    }

    pub fn list(heading: &str, items: Vec<Self>) -> Self {
        let mut lines = vec![(0, format!("{heading}:"))];
        for item in items {
            for (index, (depth, text)) in item.lines.into_iter().enumerate() {
                lines.push(if index == 0 { (1, format!("• {text}")) } else { (depth + 2, text) });
            }
        }
        Self { lines, is_closed: false, has_halves: false }
    }

    /// With words before it that cover all of it. `joint` goes between them on one line.
    pub fn after(mut self, words: &str, joint: &str) -> Self {
        if self.has_halves {
            return Self { has_halves: false, ..Self::sections([(words.to_owned(), self)]) };
        }
        self.lines[0].1.insert_str(0, &format!("{words}{joint}"));
        Self { is_closed: false, ..self }
    }

    /// With further lines that say what its words refer to.
    pub fn followed_by(mut self, more: Self) -> Self {
        self.lines.extend(more.lines);
        Self { is_closed: false, has_halves: true, ..self }
    }

    pub fn text(&self) -> String {
        let lines = self.lines.iter().map(|(depth, text)| INDENT.repeat(*depth) + text);
        lines.collect::<Vec<_>>().join("\n")
    }
}
