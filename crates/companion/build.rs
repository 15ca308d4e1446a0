//! Embeds the page, compressed: a built one that `SOLOIST_PAGE_DIR` names, or else one built here.

use std::fmt::Write as _;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write as _;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use flate2::Compression;
use flate2::write::GzEncoder;

/// How `scripts/build-page` says that Rust cannot compile to WebAssembly here.
const TOOLS_MISSING: i32 = 69;

/// What the page is made of.
const PAGE_SOURCES: &[&str] = &[
    "index.html",
    "web",
    "examples",
    "crates/core",
    "crates/logs",
    "crates/api",
    "crates/check",
    "crates/search",
    "crates/site",
    "crates/figure",
    "crates/workbench",
];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=SOLOIST_PAGE_DIR");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let page = match env::var_os("SOLOIST_PAGE_DIR") {
        Some(directory) if directory.is_empty() => None,
        Some(directory) => Some(named_page(Path::new(&directory))?),
        // A wasm build would make every `cargo check` and `cargo test` take minutes.
        None if env::var("PROFILE").is_ok_and(|profile| profile == "release") => build_page(&out),
        None => None,
    };
    let mut files = Vec::new();
    if let Some(page) = &page {
        list_files(page, "", &mut files)?;
    }
    files.sort();
    fs::write(out.join("page.rs"), embed(&files, &out)?)
}

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn named_page(directory: &Path) -> io::Result<PathBuf> {
    let directory = repository().join(directory);
    println!("cargo::rerun-if-changed={}", directory.display());
    if !directory.join("index.html").is_file() {
        let cause =
            format!("SOLOIST_PAGE_DIR names {}, which has no index.html", directory.display());
        return Err(io::Error::other(cause));
    }
    Ok(directory)
}

fn build_page(out: &Path) -> Option<PathBuf> {
    let sources = PAGE_SOURCES.iter().map(|source| repository().join(source));
    // Cargo takes a missing path for a changed one, and would build the page every time.
    for source in sources.filter(|source| source.exists()) {
        println!("cargo::rerun-if-changed={}", source.display());
    }
    let site = out.join("site");
    let run = Command::new("sh")
        .arg(repository().join("scripts/build-page"))
        .arg(&site)
        .env("SOLOIST_PAGE_TARGET_DIR", out.join("page-build"))
        .output();
    let cause = match run {
        Ok(run) if run.status.success() => return Some(site),
        Ok(run) => {
            let log = String::from_utf8_lossy(&run.stderr);
            let shown = if run.status.code() == Some(TOOLS_MISSING) { 1 } else { 20 };
            let lines: Vec<_> = log.lines().collect();
            lines[lines.len().saturating_sub(shown)..].join("\n")
        }
        Err(error) => format!("cannot run scripts/build-page: {error}"),
    };
    println!("cargo::warning=building without the page; checking and solving still work");
    cause.lines().for_each(|line| println!("cargo::warning={line}"));
    println!("cargo::warning=`soloist serve` says how to get the page");
    // A file that never exists makes the next build try again, when the tools may be there.
    println!("cargo::rerun-if-changed={}", out.join("try-again").display());
    None
}

/// Each file under `directory` with the path that it is served at.
fn list_files(directory: &Path, route: &str, files: &mut Vec<(String, PathBuf)>) -> io::Result<()> {
    for entry in fs::read_dir(directory)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        match entry.path() {
            _ if name.starts_with('.') => {}
            path if path.is_dir() => list_files(&path, &format!("{route}/{name}"), files)?,
            path => files.push((format!("{route}/{name}"), path)),
        }
    }
    Ok(())
}

/// A Rust expression for the list of files.
fn embed(files: &[(String, PathBuf)], out: &Path) -> io::Result<String> {
    let mut code = String::from("&[\n");
    for (index, (route, path)) in files.iter().enumerate() {
        let bytes = fs::read(path)?;
        let mut gzip = GzEncoder::new(Vec::new(), Compression::best());
        gzip.write_all(&bytes)?;
        let packed = out.join(format!("{index}.gz"));
        fs::write(&packed, gzip.finish()?)?;
        let mut hasher = DefaultHasher::new();
        bytes.hash(&mut hasher);
        // Weak, as the plain and the compressed form share it.
        let tag = format!("W/\"{:016x}\"", hasher.finish());
        writeln!(
            code,
            "File {{ route: {route:?}, tag: {tag:?}, gzip: include_bytes!({packed:?}) }},"
        )
        .map_err(io::Error::other)?;
    }
    Ok(code + "]")
}
