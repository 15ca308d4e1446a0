//! Cuts the compiled program into the page's module and its parts, and writes their glue.

use std::fs;
use std::path::{Path, PathBuf};

use wasm_bindgen_cli_support::Bindgen;
use wasm_split_cli_support::{Options, transform};

use crate::Result;
use crate::imports::ShortNames;
use crate::prune::pruned;
use crate::repack::repacked;

/// The addresses of the program's files, from the root of the site.
///
/// A part fits only the module that it was cut from. Each address has the version, so that after an
/// update an open page finds no part rather than a wrong one.
pub struct Program {
    stem: String,
    parts: String,
}

impl Program {
    pub fn named(name: &str, version: u64) -> Self {
        Self { stem: format!("{name}-{version:016x}"), parts: format!("parts-{version:016x}") }
    }

    pub fn glue(&self) -> String {
        format!("./{}.js", self.stem)
    }

    pub fn module(&self) -> String {
        format!("./{}_bg.wasm", self.stem)
    }

    /// The script that fetches the parts, from its own folder.
    pub fn loader(&self) -> String {
        format!("./{}/load.js", self.parts)
    }

    pub fn write(&self, compiled: &[u8], out: &Path) -> Result<()> {
        let (module, folder) = (out.join(self.module()), out.join(&self.parts));
        fs::create_dir_all(&folder)?;
        let parts = self.cut(&pruned(compiled)?, out, &module)?;
        std::thread::scope(|scope| {
            let parts =
                scope.spawn(|| parts.iter().try_for_each(|part| repack_into(&folder, part)));
            self.bind(&module, out)?;
            parts.join().map_err(|_| "a part could not be made")?
        })
    }

    /// Writes the module and the loader, and returns where it left the parts.
    fn cut(&self, compiled: &[u8], out: &Path, module: &Path) -> Result<Vec<PathBuf>> {
        let (loader, glue) = (self.loader(), format!("../{}", self.glue()));
        let mut options = Options::new(compiled);
        options.output_dir = out;
        options.main_out_path = module;
        options.link_name = &loader;
        options.main_module = &glue;
        let parts = transform(options)?.split_modules;
        allow_any_media_type(&out.join(loader))?;
        Ok(parts)
    }

    fn bind(&self, module: &Path, out: &Path) -> Result<()> {
        let mut bindgen = Bindgen::new();
        bindgen.input_path(module).out_name(&self.stem).web(true)?.typescript(false);
        // The parts import the module's table and its stack pointer.
        bindgen.keep_lld_exports(true).demangle(false).generate(out)?;
        let (bound, glue) = (fs::read(module)?, out.join(self.glue()));
        let names = ShortNames::of(&bound)?;
        fs::write(&glue, names.in_script(&fs::read_to_string(&glue)?))?;
        Ok(fs::write(module, repacked(&bound, &names)?)?)
    }
}

fn allow_any_media_type(loader: &Path) -> Result<()> {
    let script = fs::read_to_string(loader)?;
    let script = script.replace("WebAssembly.instantiateStreaming(", "instantiatePart(");
    Ok(fs::write(loader, script + include_str!("instantiate.js"))?)
}

fn repack_into(folder: &Path, part: &Path) -> Result<()> {
    let wasm = repacked(&fs::read(part)?, &ShortNames::default())?;
    fs::write(folder.join(part.file_name().unwrap_or_default()), wasm)?;
    Ok(fs::remove_file(part)?)
}
