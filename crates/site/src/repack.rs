//! Writes a module again so that it compresses well: like functions together, and no names.

use std::convert::Infallible;

use wasm_encoder::reencode::{Error, Reencode, utils};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{CodeSectionReader, CustomSectionReader, FunctionSectionReader, Parser};

use crate::functions::Functions;
use crate::{Result, likeness};

/// The module does the same, and imports and exports the same.
pub fn repacked(wasm: &[u8]) -> Result<Vec<u8>> {
    let Functions { imported, bodies, .. } = Functions::of(wasm)?;
    let bodies: Vec<_> = bodies.into_iter().map(|body| &wasm[body]).collect();
    let mut module = Module::new();
    let mut reordering = Reordering::new(imported, likeness::order(&bodies));
    reordering.parse_core_module(&mut module, Parser::new(0), wasm)?;
    Ok(module.finish())
}

struct Reordering {
    /// The old places of the module's own functions, in their new order.
    order: Vec<usize>,
    /// By the old index. Imported functions come first, and keep theirs.
    new_index: Vec<u32>,
}

impl Reordering {
    fn new(imported: usize, order: Vec<usize>) -> Self {
        let mut new_index: Vec<u32> = (0..).take(imported + order.len()).collect();
        for (new, old) in order.iter().enumerate() {
            new_index[imported + old] = (imported + new) as u32;
        }
        Self { order, new_index }
    }
}

impl Reencode for Reordering {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Result<u32, Error> {
        Ok(self.new_index[old as usize])
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        section: FunctionSectionReader,
    ) -> Result<(), Error> {
        let types: Vec<_> = section.into_iter().collect::<Result<_, _>>()?;
        self.order.iter().for_each(|&old| _ = functions.function(types[old]));
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        code: &mut CodeSection,
        section: CodeSectionReader,
    ) -> Result<(), Error> {
        let bodies: Vec<_> = section.into_iter().collect::<Result<_, _>>()?;
        for old in self.order.clone() {
            utils::parse_function_body(self, code, bodies[old].clone())?;
        }
        Ok(())
    }

    fn parse_custom_section(
        &mut self,
        _: &mut Module,
        _: CustomSectionReader,
    ) -> Result<(), Error> {
        Ok(())
    }
}
