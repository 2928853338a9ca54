//! The web pages. They are whole without scripts.
//!
//! Each module gathers what its template in `templates/` shows. A template escapes every value.

mod asset;
mod browse;
mod card;
mod query;

pub(crate) use asset::{DOWNLOADS, asset};
pub(crate) use browse::{Results, browse};
pub(crate) use card::title;
pub(crate) use query::{query, terms};

use askama::Template;

use crate::http::{Form, Problem, Reply, Result};
use crate::site::Site;

const POLICY: &str = "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; \
                      media-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'; \
                      img-src 'self'";

/// What `page.html` puts around every page.
pub(crate) struct Frame<'a> {
    /// The collection's name.
    pub name: &'a str,
    pub title: String,
    /// The path of the tab that the page is under.
    pub section: &'static str,
}

impl<'a> Frame<'a> {
    pub(crate) fn new(site: &'a Site, title: impl Into<String>, section: &'static str) -> Self {
        Self {
            name: &site.options.title,
            title: title.into(),
            section,
        }
    }
}

/// A link of any kind in a template.
#[derive(Default)]
struct Link {
    url: String,
    text: String,
    /// What stands beside the text, such as a count.
    note: String,
    is_current: bool,
}

impl Link {
    fn new(url: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            url: url.into(),
            text: text.into(),
            ..Self::default()
        }
    }

    fn note(self, note: impl Into<String>) -> Self {
        let note = note.into();
        Self { note, ..self }
    }

    fn current_if(self, is_current: bool) -> Self {
        Self { is_current, ..self }
    }
}

/// Answers with a page.
pub(crate) fn render(site: &Site, page: &impl Template) -> Result<Reply<'static>> {
    let (mut html, prefix) = (
        page.render().map_err(Problem::fault)?,
        site.options.path_prefix(),
    );
    // Text never has a bare quote, so only a link of the page's own can match.
    for start in [" href=\"", " src=\"", " action=\""]
        .iter()
        .filter(|_| !prefix.is_empty())
    {
        html = html.replace(&format!("{start}/"), &format!("{start}{prefix}/"));
    }
    let reply = Reply::new("text/html", html);
    Ok(match site.options.tile_origin() {
        None => reply.header("content-security-policy", POLICY),
        // Tile servers ask to be told which site uses them.
        Some(tiles) => reply
            .header("content-security-policy", format!("{POLICY} {tiles}"))
            .header("referrer-policy", "strict-origin-when-cross-origin"),
    })
}

#[derive(Template)]
#[template(path = "problem.html")]
struct ProblemPage<'a> {
    frame: Frame<'a>,
    message: &'a str,
}

pub(crate) fn problem(site: &Site, problem: &Problem) -> Result<Reply<'static>> {
    let page = ProblemPage {
        frame: Frame::new(
            site,
            problem.status.canonical_reason().unwrap_or("Error"),
            "",
        ),
        message: &problem.message,
    };
    Ok(render(site, &page)?
        .status(problem.status)
        .header("vary", "Accept"))
}

/// The URL of the editor with this query in it.
fn editor_url(query: &str) -> String {
    Form::default().with("query", query).url("/query")
}

/// A number with its thousands set apart.
fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// A number with its noun: `1 asset`, `2,000 assets`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    let ending = if number == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", grouped(number as u64))
}

/// Text that is cut to about this many characters.
fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The URL, if following it only ever opens a web page.
fn web_link(url: &str) -> Option<&str> {
    let is_web = url.starts_with("http://") || url.starts_with("https://");
    (is_web && !url.contains(char::is_whitespace)).then_some(url)
}
