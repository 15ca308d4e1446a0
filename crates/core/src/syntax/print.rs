//! Prints a formula as text that parses to the same formula.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use super::ast::{
    Argument, Bounds, Condition, Formula, Limit, Literal, Node, Pair, Pattern, Quantified,
    Selector, Spanned,
};
use super::lexer::word_length;
use super::parser::level;
use super::vocabulary::Keyword;

/// `text` in double quotes, on one line.
pub fn quote(text: &str) -> String {
    let escapes = [('\\', "\\\\"), ('"', "\\\""), ('\n', "\\n"), ('\r', "\\r"), ('\t', "\\t")];
    let escaped = escapes.iter().fold(text.to_owned(), |text, (from, to)| text.replace(*from, to));
    format!("\"{escaped}\"")
}

/// A name as a formula must spell it: bare if it can be, else quoted.
pub fn written_name(name: &str) -> Cow<'_, str> {
    let reserved = Keyword::spelled(name)
        .is_some_and(|keyword| !matches!(keyword, Keyword::Aggregate(_)))
        || ["property", "option"].contains(&name);
    if !name.is_empty() && word_length(name) == name.len() && !reserved {
        name.into()
    } else {
        quote(name).into()
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn written_field(field: &str) -> Cow<'_, str> {
    if is_digits(field) { field.into() } else { written_name(field) }
}

fn separated<T>(
    f: &mut Formatter,
    items: impl IntoIterator<Item = T>,
    separator: &str,
    mut print: impl FnMut(&mut Formatter, T) -> fmt::Result,
) -> fmt::Result {
    for (index, item) in items.into_iter().enumerate() {
        f.write_str(if index > 0 { separator } else { "" })?;
        print(f, item)?;
    }
    Ok(())
}

impl Formula {
    fn level(&self) -> u8 {
        match self.item {
            Node::Quantified(_) => level::QUANTIFIER,
            Node::Iff(..) => level::IFF,
            Node::Implies(..) => level::IMPLIES,
            Node::Or(_) => level::OR,
            Node::And(_) => level::AND,
            Node::Infix(..) => level::TEMPORAL,
            _ => level::PREFIX,
        }
    }

    /// The operands of an infix operator, each with whether it needs parentheses.
    /// Some need them only for the reader, who would have to know how these group.
    pub(crate) fn infix_operands(&self) -> impl Iterator<Item = (&Self, bool)> {
        let is_chain = matches!(self.item, Node::And(_) | Node::Or(_));
        self.operands().into_iter().enumerate().map(move |(index, operand)| {
            let is_arrow_in_arrow = index == 1
                && operand.level() == self.level()
                && matches!(self.item, Node::Implies(..) | Node::Iff(..));
            let is_loose = operand.level() <= self.level() && !is_arrow_in_arrow;
            (operand, is_loose || index == 0 && !is_chain && operand.seems_to_reach_on())
        })
    }

    /// Whether it is like `G a`, whose `G` could be taken to cover what follows.
    fn seems_to_reach_on(&self) -> bool {
        matches!(&self.item, Node::Prefix(_, _, operand) if operand.is_tight() && !matches!(operand.item, Node::Aggregate(_)))
    }

    /// Whether it can follow a prefix operator without parentheses.
    pub(crate) fn is_tight(&self) -> bool {
        self.level() == level::PREFIX
    }

    fn print_infix(&self, f: &mut Formatter, operator: &str) -> fmt::Result {
        separated(f, self.infix_operands(), &format!(" {operator} "), |f, (operand, grouped)| {
            if grouped { write!(f, "({operand})") } else { operand.fmt(f) }
        })
    }

    fn print_after(&self, f: &mut Formatter, operator: &str, gap: &str) -> fmt::Result {
        if self.is_tight() && !matches!(self.item, Node::Aggregate(_)) {
            write!(f, "{operator}{gap}{self}")
        } else {
            // After an interval, a space keeps two brackets apart.
            let gap = if operator.len() > 1 { gap } else { "" };
            write!(f, "{operator}{gap}({self})")
        }
    }
}

fn with_interval(keyword: Keyword, bounds: Option<&Spanned<Bounds>>) -> String {
    bounds.map_or_else(
        || keyword.spelling().to_owned(),
        |bounds| format!("{}{}", keyword.spelling(), bounds.item),
    )
}

impl Display for Formula {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match &self.item {
            Node::Constant(value) => value.fmt(f),
            Node::Event(pattern) => pattern.fmt(f),
            Node::Not(operand) => operand.print_after(f, "!", ""),
            Node::And(_) => self.print_infix(f, "&"),
            Node::Or(_) => self.print_infix(f, "|"),
            Node::Implies(..) => self.print_infix(f, "->"),
            Node::Iff(..) => self.print_infix(f, "<->"),
            Node::Prefix(operator, bounds, operand) => operand.print_after(
                f,
                &with_interval(Keyword::Prefix(*operator), bounds.as_deref()),
                " ",
            ),
            Node::Infix(operator, bounds, ..) => {
                self.print_infix(f, &with_interval(Keyword::Infix(*operator), bounds.as_deref()))
            }
            Node::Aggregate(aggregate) => aggregate.fmt(f),
            Node::Quantified(quantified) => quantified.fmt(f),
        }
    }
}

impl Display for Bounds {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}{},", if self.low.included { '[' } else { '(' }, self.low.distance)?;
        match self.high {
            Some(high) => write!(f, "{}{}", high.distance, if high.included { ']' } else { ')' }),
            None => f.write_str("*)"),
        }
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        // `007` is text with or without quotes.
        let needs_no_quotes =
            (self.is_number() || is_digits(&self.text)) && *self == Self::bare(&self.text);
        if needs_no_quotes { f.write_str(&self.text) } else { f.write_str(&quote(&self.text)) }
    }
}

impl Display for Limit {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}{}", self.number, self.unit.map_or("", |unit| unit.symbol()))
    }
}

/// What follows the field.
impl Display for Condition {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Unequal(literal) => write!(f, "!= {literal}"),
            Self::Compared(relation, limit) => write!(f, "{} {}", relation.ascii(), limit.item),
            Self::Among(literals) => write!(f, "in {{{}}}", listed(literals)),
            Self::Searched { regex, found } => {
                write!(f, "{} {}", if *found { "~" } else { "!~" }, quote_regex(regex.source()))
            }
        }
    }
}

/// A backslash is doubled only where it would otherwise be read as an escape of the quotes.
fn quote_regex(source: &str) -> String {
    let doubled = quote(source);
    let is_escape = |rest: &str| {
        rest.is_empty() || rest.starts_with(['n', 'r', 't', '"', '\\', '\n', '\r', '\t'])
    };
    if source.split('\\').skip(1).any(is_escape) { doubled } else { doubled.replace("\\\\", "\\") }
}

fn listed(literals: &[Literal]) -> String {
    literals.iter().map(Literal::to_string).collect::<Vec<_>>().join(", ")
}

impl Display for Argument {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            Self::Variable(name) => f.write_str(name),
            Self::Present | Self::Skipped => f.write_str("_"),
            Self::Condition(condition) => condition.fmt(f),
        }
    }
}

fn named_argument(field: &str, argument: &Argument) -> String {
    match argument {
        Argument::Condition(condition) => format!("{} {condition}", written_field(field)),
        _ => format!("{} = {argument}", written_field(field)),
    }
}

impl Pattern {
    /// Each argument with its field, as it may stand among others.
    pub fn conditions(&self) -> impl Iterator<Item = String> {
        let asking = self.arguments.iter().filter(|(_, argument)| *argument != Argument::Skipped);
        asking.map(|(field, argument)| named_argument(field, argument))
    }

    /// What follows the name: `(client = c)`, or nothing.
    pub(crate) fn written_arguments(&self) -> String {
        let written = |(index, (field, argument)): (usize, &(String, Argument))| match argument {
            Argument::Value(_) | Argument::Variable(_) | Argument::Skipped
                if *field == (index + 1).to_string() =>
            {
                argument.to_string()
            }
            _ => named_argument(field, argument),
        };
        let arguments: Vec<_> = self.arguments.iter().enumerate().map(written).collect();
        if arguments.is_empty() { String::new() } else { format!("({})", arguments.join(", ")) }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let name = self.name.as_deref().map_or("*".into(), written_name);
        write!(f, "{name}{}", self.written_arguments())
    }
}

impl Display for Selector {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if let Some(only) = self.only() {
            return only.fmt(f);
        }
        f.write_str("{")?;
        separated(f, self.patterns(), ", ", |f, pattern| pattern.fmt(f))?;
        f.write_str("}")
    }
}

impl Display for Pair {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}, {}", self.start.item, self.end.item)?;
        self.by.iter().try_for_each(|by| write!(f, " by {}", written_field(&by.item)))
    }
}

impl Quantified {
    /// The listed values as they are written, without the braces.
    pub(crate) fn written_domain(&self) -> Option<String> {
        self.domain.as_deref().map(listed)
    }
}

impl Display for Quantified {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{} {}", Keyword::Quantifier(self.quantifier).spelling(), self.variable.item)?;
        if let Some(values) = self.written_domain() {
            write!(f, " in {{{values}}}")?;
        }
        write!(f, ": {}", self.body)
    }
}
