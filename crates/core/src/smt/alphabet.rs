//! The events that an unknown trace is made of: one for each that the formulas can tell apart.

use indexmap::{IndexMap, IndexSet};

use crate::cltl::Atom;
use crate::diagnostic::{Diagnostic, Result};
use crate::syntax::ast::{Argument, Condition, Literal, Pattern};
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

/// One value for each field that an event has.
type Data<'a> = Vec<(&'a str, String)>;

impl Alphabet {
    pub fn of(atoms: &[Atom]) -> Result<Self> {
        let mut names: IndexMap<&str, IndexMap<&str, Vec<&Argument>>> = IndexMap::new();
        for pattern in atoms.iter().flat_map(|atom| atom.selector.patterns()) {
            let fields = names
                .entry(pattern.name.as_deref().expect("a search does not admit `*`"))
                .or_default();
            for (field, argument) in &pattern.arguments {
                fields.entry(field).or_default().push(argument);
            }
        }
        let other_name = fresh(|name| names.contains_key(name));
        names.insert(&other_name, IndexMap::new());

        let mut events: Vec<(&str, Data)> = Vec::new();
        for (&name, fields) in &mut names {
            // Positional fields are written in order.
            fields.sort_by_cached_key(|field, _| field.parse().unwrap_or(u64::MAX));
            let mut choices = vec![Data::new()];
            for (&field, arguments) in &*fields {
                let values = telling_values(arguments)?;
                within_limit(choices.len() * values.len())?;
                let mut longer = Vec::new();
                for value in values {
                    let datum = Vec::from_iter(value.map(|value| (field, value)));
                    longer.extend(choices.iter().map(|data| [&data[..], &datum].concat()));
                }
                choices = longer;
            }
            events.extend(choices.into_iter().map(|data| (name, data)));
            within_limit(events.len())?;
        }

        let matching = |atom: &Atom| {
            let fits = |(name, data): &(&str, Data)| {
                atom.selector
                    .patterns()
                    .any(|pattern| pattern.name.as_deref() == Some(name) && carries(data, pattern))
            };
            (0..events.len()).filter(|&event| fits(&events[event])).collect()
        };
        let matches = atoms.iter().map(matching).collect();
        let events =
            events.iter().map(|(name, data)| written(name, data)).collect::<Result<_>>()?;
        Ok(Self { events, matches })
    }
}

/// A value of each kind that these arguments of one field tell apart. `None` is no value at all.
fn telling_values(arguments: &[&Argument]) -> Result<Vec<Option<String>>> {
    let literals = arguments.iter().flat_map(|argument| match argument {
        Argument::Value(literal) | Argument::Condition(Condition::Unequal(literal)) => {
            std::slice::from_ref(literal)
        }
        Argument::Condition(Condition::Among(literals)) => literals,
        // A search does not admit the other conditions.
        Argument::Condition(Condition::Compared(..) | Condition::Searched { .. })
        | Argument::Variable(_)
        | Argument::Present
        | Argument::Skipped => &[],
    });
    let literals: IndexSet<_> = literals.collect();
    within_limit(literals.len())?;
    let is_quoted = |text: &str| literals.contains(&Literal::text(text));
    let mut values: Vec<String> = Vec::new();
    for literal in &literals {
        // `1` and `"1"` differ on `1.0`, so a number needs a spelling that no text has.
        let mut text = literal.text.clone();
        while literal.is_number() && is_quoted(&text) {
            text = with_another_zero(&text);
        }
        let is_like =
            |known: &String| *known == text || !is_quoted(known) && literal.accepts(known);
        if !values.iter().any(is_like) {
            values.push(text);
        }
    }
    values.push(fresh(is_quoted));
    let tells_missing = |argument: &&Argument| {
        matches!(argument, Argument::Present | Argument::Condition(Condition::Unequal(_)))
    };
    let missing = arguments.iter().any(tells_missing).then_some(None);
    Ok(values.into_iter().map(Some).chain(missing).collect())
}

/// The same number: `1.0` for `1`, and `1.50e3` for `1.5e3`.
fn with_another_zero(number: &str) -> String {
    let (mantissa, exponent) = number.split_at(number.find(['e', 'E']).unwrap_or(number.len()));
    let point = if mantissa.contains('.') { "" } else { "." };
    format!("{mantissa}{point}0{exponent}")
}

fn carries(data: &Data, atom: &Pattern) -> bool {
    atom.arguments.iter().all(|(field, argument)| {
        let value = data.iter().find(|datum| datum.0 == field).map(|datum| &datum.1);
        match argument {
            Argument::Value(literal) => value.is_some_and(|value| literal.accepts(value)),
            Argument::Condition(condition) => {
                value.is_some_and(|value| condition.accepts(value, None))
            }
            Argument::Variable(_) | Argument::Present => value.is_some(),
            Argument::Skipped => true,
        }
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
