//! The web pages. They are whole without scripts.

mod asset;
mod browse;
mod card;
mod query;

pub(crate) use asset::{DOWNLOADS, asset};
pub(crate) use browse::{Results, browse};
pub(crate) use card::title;
pub(crate) use query::query;

use crate::http::{Form, Problem, Reply};
use crate::markup::{Markup, put};
use crate::site::Site;

const POLICY: &str = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; \
                      media-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// A whole page around its content. `section` is the path of the tab that it is under.
pub(crate) fn page(site: &Site, title: &str, section: &str, content: &Markup) -> Reply<'static> {
    let (mut out, name) = (Markup::default(), &site.options.title);
    put!(
        out,
        r##"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{} · {}</title>
<link rel="icon" href="/_/icon.svg">
<link rel="stylesheet" href="/_/style.css">
<script src="/_/script.js" defer></script>
</head>
<body>
<a class="skip" href="#content">Skip to the content</a>
<header class="top"><a class="brand" href="/"><img src="/_/icon.svg" alt="">{}</a><nav aria-label="Site">"##,
        title,
        name,
        name
    );
    for (path, label) in [("/", "Browse"), ("/query", "Query")] {
        let current = if path == section { "page" } else { "false" };
        put!(
            out,
            r#"<a href="{}" aria-current="{}">{}</a>"#,
            path,
            current,
            label
        );
    }
    put!(out, "</nav></header>\n");
    out.append(content);
    put!(
        out,
        r#"<footer>For programs: SPARQL at <code>/sparql</code>, OAI-PMH at <a href="/oai?verb=Identify"><code>/oai</code></a>, IIIF at <a href="/iiif/"><code>/iiif/</code></a>, RDF at each asset’s address, and a <a href="/.well-known/void">description of it all</a>.</footer>
</body>
</html>
"#
    );
    let html = out.under_path(site.options.path_prefix());
    Reply::new("text/html", html).header("content-security-policy", POLICY)
}

pub(crate) fn problem(site: &Site, problem: &Problem) -> Reply<'static> {
    let title = problem.status.canonical_reason().unwrap_or("Error");
    let mut out = Markup::default();
    put!(
        out,
        r#"<main id="content" class="empty"><h1>{}</h1><p>{}</p><p><a href="/">Browse the collection</a></p></main>"#,
        title,
        problem.message
    );
    page(site, title, "", &out)
        .status(problem.status)
        .header("vary", "Accept")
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
