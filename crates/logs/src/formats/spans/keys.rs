//! The keys of a JSON text that may be cut short or damaged, which no parser would give.

/// The keys that tell a format lie in the outer objects.
const DEEPEST: usize = 3;

pub(super) struct Key<'a> {
    /// How many objects are around the key. Arrays do not count.
    pub depth: usize,
    pub name: &'a str,
    /// From the start of its value to the end of the text.
    pub value: &'a str,
}

/// The keys of each outermost object.
pub(super) fn by_object(mut rest: &str) -> impl Iterator<Item = Vec<Key<'_>>> {
    std::iter::from_fn(move || {
        rest = &rest[rest.find('{')?..];
        Some(take_object(&mut rest))
    })
}

fn take_object<'a>(rest: &mut &'a str) -> Vec<Key<'a>> {
    let (mut keys, mut depth) = (Vec::new(), 0);
    while let Some(at) = memchr::memchr3(b'"', b'{', b'}', rest.as_bytes()) {
        let sign = rest.as_bytes()[at];
        *rest = &rest[at + 1..];
        match sign {
            b'{' => depth += 1,
            b'}' if depth == 1 => return keys,
            b'}' => depth -= 1,
            _ => {
                let name = take_string(rest);
                let value = rest.trim_start().strip_prefix(':').filter(|_| depth <= DEEPEST);
                keys.extend(value.map(|value| Key { depth, name, value: value.trim_start() }));
            }
        }
    }
    *rest = "";
    keys
}

/// Takes what follows an opening quote, and the closing one.
fn take_string<'a>(rest: &mut &'a str) -> &'a str {
    let mut is_escaped = false;
    let end = rest.bytes().position(|byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    });
    let (content, after) = end.map_or((*rest, ""), |end| (&rest[..end], &rest[end + 1..]));
    *rest = after;
    content
}
