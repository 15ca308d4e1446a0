//! Shortens the names by which a module imports its glue.
//!
//! Each ends in a hash, which does not compress, and which both files spell out.

use std::collections::HashMap;

use wasmparser::{Parser, Payload};

use crate::Result;

const HASH_DIGITS: usize = 16;

/// By the long name.
#[derive(Default)]
pub struct ShortNames(HashMap<String, String>);

impl ShortNames {
    pub fn of(wasm: &[u8]) -> Result<Self> {
        let mut names = HashMap::new();
        for payload in Parser::new(0).parse_all(wasm) {
            let Payload::ImportSection(section) = payload? else { continue };
            for (index, import) in section.into_imports().enumerate() {
                let name = import?.name;
                if ends_in_hash(name) {
                    names.insert(name.to_owned(), format!("__import_{index}"));
                }
            }
        }
        Ok(Self(names))
    }

    pub fn shortened<'a>(&'a self, name: &'a str) -> &'a str {
        self.0.get(name).map_or(name, String::as_str)
    }

    /// Only whole words are replaced.
    pub fn in_script(&self, script: &str) -> String {
        let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let mut shortened = String::new();
        for piece in script.split_inclusive(|c| !is_in_word(c)) {
            let word = piece.trim_end_matches(|c| !is_in_word(c));
            shortened.extend([self.shortened(word), &piece[word.len()..]]);
        }
        shortened
    }
}

fn ends_in_hash(name: &str) -> bool {
    let last = name.rsplit('_').next().unwrap_or_default();
    last.len() == HASH_DIGITS && last.chars().all(|c| c.is_ascii_hexdigit())
}

#[cfg(test)]
mod tests {
    use wasm_encoder::{EntityType, ImportSection, Module};

    use super::ShortNames;

    #[test]
    fn only_whole_hashed_names_are_shortened() {
        let (mut module, mut imports) = (Module::new(), ImportSection::new());
        for name in ["load_views", "now_0123456789abcdef"] {
            imports.import("glue", name, EntityType::Function(0));
        }
        module.section(&imports);
        let names = ShortNames::of(&module.finish()).unwrap();
        assert_eq!(
            names.in_script("{ now_0123456789abcdef: snow_0123456789abcdef, load_views }"),
            "{ __import_1: snow_0123456789abcdef, load_views }"
        );
    }
}
