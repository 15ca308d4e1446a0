//! The `<link data-trunk …>` lines of `index.html`, which say what the site is made of.

use std::path::Path;

use crate::Result;

#[derive(Debug, PartialEq, Eq)]
pub enum Link<'a> {
    Icon(&'a Path),
    Style(&'a Path),
    /// A file or a folder that keeps its name.
    Copy(&'a Path),
    /// A binary of the web crate.
    Program(&'a str),
}

impl<'a> Link<'a> {
    /// `None` for a line that is no such link.
    pub fn in_line(line: &'a str) -> Result<Option<Self>> {
        if !line.contains("data-trunk") {
            return Ok(None);
        }
        let needed = |name| attribute(line, name).ok_or(format!("no `{name}` in `{line}`"));
        let path = || needed("href").map(Path::new);
        Ok(Some(match (needed("rel")?, attribute(line, "data-type")) {
            ("icon", None) => Self::Icon(path()?),
            ("css", None) => Self::Style(path()?),
            ("copy-file" | "copy-dir", None) => Self::Copy(path()?),
            ("rust", None) => Self::Program(needed("data-bin")?),
            _ => return Err(format!("only Trunk knows what to do with `{line}`").into()),
        }))
    }
}

fn attribute<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let (_, rest) = line.split_once(&format!(" {name}=\""))?;
    rest.split_once('"').map(|(value, _)| value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_program_and_the_styles_are_found() {
        let lines = include_str!("../../../index.html").lines();
        let links: Vec<_> = lines.filter_map(|line| Link::in_line(line).unwrap()).collect();
        assert!(links.contains(&Link::Program("page")));
        assert!(links.contains(&Link::Style(Path::new("web/styles/base.css"))));
    }

    #[test]
    fn a_link_that_would_be_left_out_is_an_error() {
        assert!(Link::in_line(r#"<link data-trunk rel="scss" href="a.scss" />"#).is_err());
        assert!(Link::in_line(r#"<link data-trunk rel="css""#).is_err());
    }
}
