//! Makes the site that `trunk build` would, from modules that are already compiled.
//! Trunk and wasm-bindgen's command line take minutes to install, and this takes seconds.
//!
//! `scripts/build-page` runs it in the root of the checkout, as `soloist-site WASM_DIR OUT_DIR`.

mod link;

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, thread};

use link::Link;
use wasm_bindgen_cli_support::Bindgen;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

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
        let source = fs::read_to_string("index.html")?;
        let links: Vec<_> = source.lines().map(Link::in_line).collect::<Result<_>>()?;
        let version = self.version(links.iter().flatten())?;
        fs::create_dir_all(&self.out)?;
        let lines: Result<Vec<_>> = thread::scope(|scope| {
            let jobs = source.lines().zip(&links).map(|(line, link)| {
                scope.spawn(move || match link {
                    Some(link) => self.add(link, version),
                    None => Ok(format!("{line}\n")),
                })
            });
            let jobs: Vec<_> = jobs.collect();
            jobs.into_iter()
                .map(|job| job.join().map_err(|_| "a file could not be made")?)
                .collect()
        });
        Ok(fs::write(self.out.join("index.html"), lines?.concat())?)
    }

    /// Changes with any module, as the page asks for its workers under its own name.
    fn version<'a>(&self, links: impl Iterator<Item = &'a Link<'a>>) -> Result<u64> {
        let modules = links.filter_map(|link| match link {
            Link::Page(name) | Link::Worker(name) => Some(self.module(name)),
            Link::Icon(_) | Link::Style(_) | Link::Copy(_) => None,
        });
        hash_of(modules)
    }

    /// Writes the link's files, and returns the HTML that takes its place.
    fn add(&self, link: &Link, version: u64) -> Result<String> {
        match *link {
            Link::Icon(path) => self.add_hashed("icon", path),
            Link::Style(path) => self.add_hashed("stylesheet", path),
            Link::Copy(path) => copy_into(&self.out, path).map(|()| String::new()),
            Link::Worker(name) => self.bind(name, name).map(|()| String::new()),
            Link::Page(name) => {
                let stem = format!("{name}-{version:016x}");
                self.bind(name, &stem).map(|()| start_of_page(&stem))
            }
        }
    }

    /// The name changes with the content, so that no cache serves an old one.
    fn add_hashed(&self, relation: &str, path: &Path) -> Result<String> {
        let stem = path.file_stem().unwrap_or_default().display();
        let ending = path.extension().unwrap_or_default().display();
        let name = format!("{stem}-{:016x}.{ending}", hash_of([path.to_owned()])?);
        fs::copy(path, self.out.join(&name))?;
        Ok(format!("    <link rel=\"{relation}\" href=\"./{name}\" />\n"))
    }

    /// Writes `STEM.js` and `STEM_bg.wasm`.
    fn bind(&self, name: &str, stem: &str) -> Result<()> {
        let mut bindgen = Bindgen::new();
        bindgen.input_path(self.module(name)).out_name(stem).web(true)?.typescript(false);
        Ok(bindgen.generate(&self.out)?)
    }

    fn module(&self, name: &str) -> PathBuf {
        self.modules.join(format!("{name}.wasm"))
    }
}

/// The script is the `pattern_script` of `Trunk.toml`.
fn start_of_page(stem: &str) -> String {
    let (glue, wasm) = (format!("./{stem}.js"), format!("./{stem}_bg.wasm"));
    format!(
        r#"    <script type="module" src="./boot.js" id="boot" data-glue="{glue}" data-wasm="{wasm}"></script>
    <link rel="modulepreload" href="{glue}" crossorigin="anonymous" />
    <link rel="preload" href="{wasm}" crossorigin="anonymous" as="fetch" type="application/wasm" />
"#
    )
}

fn hash_of(files: impl IntoIterator<Item = PathBuf>) -> Result<u64> {
    let mut hasher = DefaultHasher::new();
    for file in files {
        hasher.write(&fs::read(&file).map_err(|error| format!("{}: {error}", file.display()))?);
    }
    Ok(hasher.finish())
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
