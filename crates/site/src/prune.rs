//! Empties a function that never runs, so that the cut leaves out all that only it refers to.

use std::ops::Range;

use wasm_encoder::{CustomSection, Encode, Module, RawSection};
use wasmparser::{CustomSectionReader, KnownCustom, Name, Parser, Payload};

use crate::Result;
use crate::functions::Functions;

/// Jiff unwraps times that it has already checked. That alone would put the texts of all its errors
/// in the first load. The parts that show those errors use `Display`, which stays.
const NEVER_RUN: &str = "<jiff::error::Error as core::fmt::Debug>::fmt";

/// No locals, `i32.const 0`, `return`: it writes nothing, and says `Ok`.
const EMPTY_BODY: [u8; 4] = [0x00, 0x41, 0x00, 0x0f];
const NOP: u8 = 0x01;

/// A program without that function comes back as it is.
pub fn pruned(wasm: &[u8]) -> Result<Vec<u8>> {
    let functions = Functions::of(wasm)?;
    let Some(body) = index_named(wasm, NEVER_RUN)?.and_then(|index| functions.body_of(index))
    else {
        return Ok(wasm.to_vec());
    };
    // The length and the closing `end` stay, so that every other relocation keeps its offset.
    let mut emptied = wasm.to_vec();
    let inside =
        emptied.get_mut(body.start..body.end - 1).filter(|it| it.len() >= EMPTY_BODY.len());
    let inside = inside.ok_or("the function to empty is too short")?;
    inside.fill(NOP);
    inside[..EMPTY_BODY.len()].copy_from_slice(&EMPTY_BODY);

    let offsets = body.start - functions.section_start..body.end - functions.section_start;
    let mut module = Module::new();
    for payload in Parser::new(0).parse_all(&emptied) {
        let payload = payload?;
        match (&payload, payload.as_section()) {
            (Payload::CustomSection(section), _) if section.name() == "reloc.CODE" => {
                let data = relocations_outside(&offsets, section)?.into();
                module.section(&CustomSection { name: section.name().into(), data });
            }
            (_, Some((id, range))) => {
                let data = &emptied[range.start as usize..range.end as usize];
                module.section(&RawSection { id, data });
            }
            (_, None) => {}
        }
    }
    Ok(module.finish())
}

fn index_named(wasm: &[u8], wanted: &str) -> Result<Option<usize>> {
    for payload in Parser::new(0).parse_all(wasm) {
        let Payload::CustomSection(section) = payload? else { continue };
        let KnownCustom::Name(kinds) = section.as_known() else { continue };
        for kind in kinds {
            let Name::Function(names) = kind? else { continue };
            let is_wanted = |name| format!("{:#}", rustc_demangle::demangle(name)) == wanted;
            let found = names.into_iter().flatten().find(|naming| is_wanted(naming.name));
            return Ok(found.map(|naming| naming.index as usize));
        }
    }
    Ok(None)
}

/// The section's data, less the relocations at these offsets of the code.
fn relocations_outside(offsets: &Range<usize>, section: &CustomSectionReader) -> Result<Vec<u8>> {
    let KnownCustom::Reloc(relocations) = section.as_known() else {
        return Err("the relocations cannot be read".into());
    };
    let (mut entries, mut kept) = (relocations.entries().into_iter(), Vec::new());
    let place = |position| (position - section.data_offset()) as usize;
    let mut start = place(entries.original_position());
    while let Some(entry) = entries.next() {
        let end = place(entries.original_position());
        if !offsets.contains(&(entry?.offset as usize)) {
            kept.push(&section.data()[start..end]);
        }
        start = end;
    }
    let mut data = Vec::new();
    relocations.section_index().encode(&mut data);
    kept.len().encode(&mut data);
    data.extend(kept.concat());
    Ok(data)
}
