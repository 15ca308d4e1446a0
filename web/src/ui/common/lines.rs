//! "Line 63" as a link: to that line of the editor, or to the log's text around it.

use soloist_core::Span;
use yew::prelude::*;

use super::page::{Page, use_page};
use super::widgets::{button, prose};
use crate::dom::select_in;
use crate::ui::later::{Dialog, Later, View};

#[derive(Properties, PartialEq, Clone)]
pub struct Props {
    pub text: String,
    /// `None` for a log of one file.
    pub file: Option<String>,
    pub line: u64,
}

#[function_component]
pub fn LineLink(props: &Props) -> Html {
    let (page, is_open) = (use_page(), use_state_eq(|| false));
    let (opening, closing, line) = (is_open.setter(), is_open.setter(), props.line);
    let onclick = Callback::from(move |_| match page.state.work.log {
        Some(_) => opening.set(true),
        None => select_in("trace", span_of_line(&page.snapshot().trace, line)),
    });
    let excerpt = Dialog::Excerpt { file: props.file.clone(), line };
    let on_close = Callback::from(move |()| closing.set(false));
    html! {
        <>
            { button("link", &props.text, onclick) }
            if *is_open { <Later view={View::Dialog(excerpt, on_close)}/> }
        </>
    }
}

fn span_of_line(text: &str, line: u64) -> Span {
    let start =
        text.split_inclusive('\n').take(line.saturating_sub(1) as usize).map(str::len).sum();
    Span::new(start, start + text[start..].lines().next().map_or(0, str::len))
}

/// A sentence in which each "line 63", or "line 63 of app.log", is a link.
pub fn with_line_links(page: &Page, text: &str) -> Html {
    let files: Vec<_> = page
        .state
        .work
        .log
        .iter()
        .flat_map(|log| &log.files)
        .map(|file| file.name.as_str())
        .collect();
    let (mut pieces, mut rest) = (Vec::new(), text);
    while let Some((before, link, after)) = next_link(rest, &files) {
        pieces.extend([prose(before), html! { <LineLink ..link/> }]);
        rest = after;
    }
    pieces.into_iter().chain([prose(rest)]).collect()
}

fn next_link<'a>(text: &'a str, files: &[&str]) -> Option<(&'a str, Props, &'a str)> {
    const WORD: &str = " line ";
    text.match_indices(WORD).find_map(|(start, _)| {
        let number = &text[start + WORD.len()..];
        let after = number.trim_start_matches(|c: char| c.is_ascii_digit());
        let line = number[..number.len() - after.len()].parse().ok()?;
        let is_named =
            |file: &&&str| after.strip_prefix(" of ").is_some_and(|name| name.starts_with(**file));
        let file = files.iter().filter(is_named).max_by_key(|file| file.len());
        let end = text.len() - after.len() + file.map_or(0, |file| " of ".len() + file.len());
        let link = Props {
            text: text[start + 1..end].to_owned(),
            file: file.map(|&it| it.to_owned()),
            line,
        };
        Some((&text[..=start], link, &text[end..]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_takes_in_the_name_of_its_file() {
        let (before, link, after) =
            next_link("a line up, in line 63 of app.log.1.", &["app.log", "app.log.1"]).unwrap();
        assert_eq!(
            (before, link.line, link.file.as_deref(), after),
            ("a line up, in ", 63, Some("app.log.1"), ".")
        );
    }
}
