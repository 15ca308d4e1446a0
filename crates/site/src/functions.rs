//! Where the functions of a module lie.

use std::ops::Range;

use wasmparser::{Parser, Payload, TypeRef};

use crate::Result;

#[derive(Default)]
pub struct Functions {
    /// These have the first indices, and no bodies.
    pub imported: usize,
    /// In bytes of the module.
    pub bodies: Vec<Range<usize>>,
    pub section_start: usize,
}

impl Functions {
    pub fn of(wasm: &[u8]) -> Result<Self> {
        let mut functions = Self::default();
        for payload in Parser::new(0).parse_all(wasm) {
            match payload? {
                Payload::ImportSection(section) => {
                    for import in section.into_imports() {
                        functions.imported += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                    }
                }
                Payload::CodeSectionStart { range, .. } => {
                    functions.section_start = range.start as usize;
                }
                Payload::CodeSectionEntry(body) => {
                    functions.bodies.push(body.range().start as usize..body.range().end as usize);
                }
                _ => {}
            }
        }
        Ok(functions)
    }

    pub fn body_of(&self, index: usize) -> Option<Range<usize>> {
        self.bodies.get(index.checked_sub(self.imported)?).cloned()
    }
}
