//! Makes the site of `index.html` from a program that is already compiled.
//! Trunk takes minutes to install, and cannot cut the program into parts.
//!
//! `scripts/build-page` runs it in the root of the checkout, as `soloist-site WASM_DIR OUT_DIR`.

mod functions;
mod imports;
mod likeness;
mod link;
mod program;
mod prune;
mod repack;

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use link::Link;
use program::Program;

type Result<T, E = Box<dyn std::error::Error + Send + Sync>> = std::result::Result<T, E>;

fn main() -> ExitCode {
    let mut folders = env::args_os().skip(1).map(PathBuf::from);
    let built = match (folders.next(), folders.next()) {
        (Some(modules), Some(out)) => Site { modules, out }.build(),
        _ => Err("usage: soloist-site WASM_DIR OUT_DIR".into()),
    };
    built
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

struct Site {
    modules: PathBuf,
    out: PathBuf,
}

impl Site {
    fn build(&self) -> Result<()> {
        fs::create_dir_all(&self.out)?;
        let (mut page, mut styles) = (String::new(), Vec::new());
        for line in fs::read_to_string("index.html")?.lines() {
            match Link::in_line(line)? {
                Some(Link::Icon(path)) => page += &self.add_hashed("icon", path, &read(path)?)?,
                Some(Link::Style(path)) => styles.extend(read(path)?),
                Some(Link::Copy(path)) => copy_into(&self.out, path)?,
                Some(Link::Program(name)) => page += &self.add_program(name)?,
                None => page += &format!("{line}\n"),
            }
        }
        // As one file, the styles compress by a third better.
        let styles = self.add_hashed("stylesheet", Path::new("styles.css"), &styles)?;
        let end_of_head = page.find("</head>").ok_or("index.html has no `</head>`")?;
        page.insert_str(end_of_head, &styles);
        Ok(fs::write(self.out.join("index.html"), page)?)
    }

    /// Returns the HTML that starts it.
    fn add_program(&self, name: &str) -> Result<String> {
        let compiled = read(&self.modules.join(format!("{name}.wasm")))?;
        // Another build of this tool may cut the same program elsewhere.
        let version = hash_of(&compiled) ^ hash_of(&read(&env::current_exe()?)?);
        let program = Program::named(name, version);
        program.write(&compiled, &self.out)?;
        Ok(start_of(&program))
    }

    /// The name changes with the content, so that no cache serves an old one.
    fn add_hashed(&self, relation: &str, path: &Path, content: &[u8]) -> Result<String> {
        let stem = path.file_stem().unwrap_or_default().display();
        let ending = path.extension().unwrap_or_default().display();
        let name = format!("{stem}-{:016x}.{ending}", hash_of(content));
        fs::write(self.out.join(&name), content)?;
        Ok(format!("    <link rel=\"{relation}\" href=\"./{name}\" />\n"))
    }
}

/// The script is the `pattern_script` of `Trunk.toml`.
fn start_of(program: &Program) -> String {
    let (glue, loader, wasm) = (program.glue(), program.loader(), program.module());
    format!(
        r#"    <script type="module" src="./boot.js" id="boot" data-glue="{glue}" data-wasm="{wasm}"></script>
    <link rel="modulepreload" href="{glue}" crossorigin="anonymous" />
    <link rel="modulepreload" href="{loader}" crossorigin="anonymous" />
    <link rel="preload" href="{wasm}" crossorigin="anonymous" as="fetch" type="application/wasm" />
"#
    )
}

fn read(file: &Path) -> Result<Vec<u8>> {
    Ok(fs::read(file).map_err(|error| format!("{}: {error}", file.display()))?)
}

fn hash_of(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

fn copy_into(folder: &Path, path: &Path) -> Result<()> {
    let copy = folder.join(path.file_name().unwrap_or_default());
    if !path.is_dir() {
        fs::copy(path, copy).map_err(|error| format!("{}: {error}", path.display()))?;
        return Ok(());
    }
    fs::create_dir_all(&copy)?;
    fs::read_dir(path)?.try_for_each(|entry| copy_into(&copy, &entry?.path()))
}
