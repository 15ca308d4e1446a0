//! Writes a module again so that it compresses well: like functions together, and no names.

use std::convert::Infallible;

use wasm_encoder::reencode::{Error, Reencode, utils};
use wasm_encoder::{CodeSection, FunctionSection, ImportSection, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionSectionReader, ImportSectionReader, Parser,
};

use crate::functions::Functions;
use crate::imports::ShortNames;
use crate::{Result, likeness};

/// The module does the same, and exports the same. It imports by the short names.
pub fn repacked(wasm: &[u8], names: &ShortNames) -> Result<Vec<u8>> {
    let Functions { imported, bodies, .. } = Functions::of(wasm)?;
    let bodies: Vec<_> = bodies.into_iter().map(|body| &wasm[body]).collect();
    let mut module = Module::new();
    let mut repacking = Repacking::new(imported, likeness::order(&bodies), names);
    repacking.parse_core_module(&mut module, Parser::new(0), wasm)?;
    Ok(module.finish())
}

struct Repacking<'a> {
    /// The old places of the module's own functions, in their new order.
    order: Vec<usize>,
    /// By the old index. Imported functions come first, and keep theirs.
    new_index: Vec<u32>,
    names: &'a ShortNames,
}

impl<'a> Repacking<'a> {
    fn new(imported: usize, order: Vec<usize>, names: &'a ShortNames) -> Self {
        let mut new_index: Vec<u32> = (0..).take(imported + order.len()).collect();
        for (new, old) in order.iter().enumerate() {
            new_index[imported + old] = (imported + new) as u32;
        }
        Self { order, new_index, names }
    }
}

impl Reencode for Repacking<'_> {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Result<u32, Error> {
        Ok(self.new_index[old as usize])
    }

    fn parse_import_section(
        &mut self,
        imports: &mut ImportSection,
        section: ImportSectionReader,
    ) -> Result<(), Error> {
        for import in section.into_imports() {
            let import = import?;
            let name = self.names.shortened(import.name);
            imports.import(import.module, name, self.entity_type(import.ty)?);
        }
        Ok(())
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

#[cfg(test)]
mod tests {
    use wasm_encoder::{ExportKind, ExportSection, Function, TypeSection};
    use wasmparser::{Operator, Payload};

    use super::*;

    /// Function `n` pushes its own number, and calls function `n + 1`. The first is exported.
    fn chain(length: u32) -> Vec<u8> {
        let (mut types, mut exports) = (TypeSection::new(), ExportSection::new());
        let (mut functions, mut code) = (FunctionSection::new(), CodeSection::new());
        types.ty().function([], []);
        exports.export("first", ExportKind::Func, 0);
        for number in 0..length {
            let mut body = Function::new([]);
            body.instructions().i32_const(number as i32).drop().call((number + 1) % length).end();
            functions.function(0);
            code.function(&body);
        }
        let mut module = Module::new();
        module.section(&types).section(&functions).section(&exports).section(&code);
        module.finish()
    }

    #[test]
    fn calls_and_exports_follow_their_functions() {
        let wasm = repacked(&chain(5), &ShortNames::default()).unwrap();
        wasmparser::validate(&wasm).unwrap();
        let (mut at, mut numbers, mut callees) = (0, Vec::new(), Vec::new());
        for payload in Parser::new(0).parse_all(&wasm) {
            match payload.unwrap() {
                Payload::ExportSection(exports) => {
                    at = exports.into_iter().next().unwrap().unwrap().index;
                }
                Payload::CodeSectionEntry(body) => {
                    for operator in body.get_operators_reader().unwrap() {
                        match operator.unwrap() {
                            Operator::I32Const { value } => numbers.push(value),
                            Operator::Call { function_index } => callees.push(function_index),
                            _ => {}
                        }
                    }
                }
                _ => {}
            }
        }
        assert_ne!(numbers, [0, 1, 2, 3, 4], "the functions have moved");
        for number in 0..5 {
            assert_eq!(numbers[at as usize], number);
            at = callees[at as usize];
        }
    }
}
