//! The events that an unknown trace is made of: one for each that the formulas can tell apart.

use indexmap::{IndexMap, IndexSet};

use crate::diagnostic::{Diagnostic, Result};
use crate::syntax::ast::{Argument, Pattern};
use crate::time::Unit;
use crate::trace::{Builder, Stamp};

/// The most events that an unknown trace may choose from.
pub const MAX_ALPHABET: usize = 1_000;

/// The name, and the value, that stands for all that no formula mentions.
const OTHER: &str = "other";

#[derive(Clone, Debug)]
pub(super) struct Alphabet {
    /// As the `@time` format writes them. The last is one that no formula names.
    pub events: Vec<String>,
    /// By atom: the events that it matches.
    pub matches: Vec<Vec<usize>>,
}

type Data<'a> = Vec<(&'a str, &'a str)>;

impl Alphabet {
    pub fn of(atoms: &[Pattern]) -> Result<Self> {
        let mut names: IndexMap<&str, IndexMap<&str, IndexSet<&str>>> = IndexMap::new();
        for atom in atoms {
            let fields = names.entry(&atom.name).or_default();
            for (field, value) in data(atom) {
                fields.entry(field).or_default().insert(value);
            }
        }
        let other_name = fresh(|name| names.contains_key(name));
        let other_value =
            fresh(|value| atoms.iter().flat_map(data).any(|(_, known)| known == value));
        names.insert(&other_name, IndexMap::new());

        let mut events: Vec<(&str, Data)> = Vec::new();
        for (&name, fields) in &mut names {
            // Positional fields are written in order.
            fields.sort_by_cached_key(|field, _| field.parse().unwrap_or(u64::MAX));
            let mut choices = vec![Data::new()];
            for (&field, values) in &*fields {
                within_limit(choices.len() * (values.len() + 1))?;
                let values = values.iter().copied().chain([other_value.as_str()]);
                let mut longer = Vec::new();
                for value in values {
                    longer
                        .extend(choices.iter().map(|data| [data, &[(field, value)][..]].concat()));
                }
                choices = longer;
            }
            events.extend(choices.into_iter().map(|data| (name, data)));
            within_limit(events.len())?;
        }

        let matching = |atom: &Pattern| {
            let fits = |(name, carried): &(&str, Data)| {
                *name == atom.name && data(atom).all(|datum| carried.contains(&datum))
            };
            (0..events.len()).filter(|&event| fits(&events[event])).collect()
        };
        let matches = atoms.iter().map(matching).collect();
        let events =
            events.iter().map(|(name, data)| written(name, data)).collect::<Result<_>>()?;
        Ok(Self { events, matches })
    }
}

fn data(atom: &Pattern) -> impl Iterator<Item = (&str, &str)> {
    atom.arguments.iter().filter_map(|(field, argument)| match argument {
        Argument::Value(value) => Some((field.as_str(), value.as_str())),
        Argument::Variable(_) | Argument::Anything => None,
    })
}

fn fresh(is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = OTHER.to_owned();
    while is_taken(&name) {
        name.push('_');
    }
    name
}

fn within_limit(events: usize) -> Result<()> {
    if events <= MAX_ALPHABET {
        return Ok(());
    }
    let cause = format!("the properties tell more than {MAX_ALPHABET} different events apart");
    Err(Diagnostic::limit(cause).hint("list fewer values, or ask about fewer properties at once"))
}

/// Goes through a trace, so that the format's own printer does the quoting.
fn written(name: &str, data: &Data) -> Result<String> {
    let mut builder = Builder::default();
    let event = builder.event(name)?;
    builder.push(Stamp::Number { digits: 0, decimals: 0 }, event, 1)?;
    for (field, value) in data {
        let field = builder.field(field);
        builder.datum(field, value);
    }
    Ok(builder.finish(Unit::default())?.show_event(0))
}
