//! The page that searches, narrows and shows the collection.

mod choice;
mod facets;
mod results;
mod timeline;

use xmpgraph_store::FilterKind;

use self::choice::{Choice, SORTS, condition};
pub(crate) use self::results::Results;
use super::{card, count, editor_url, grouped, page};
use crate::http::{Form, Problem, Reply, Request, Result};
use crate::markup::{Markup, put};
use crate::site::Site;

pub(crate) fn browse(site: &Site, request: &Request) -> Result<Reply<'static>> {
    let form = request.form()?;
    let choice = (site.catalog).with_registry(|registry| Choice::read(&form, registry))?;
    let number = form.one("page")?.map_or(Ok(1), str::parse::<usize>);
    let number = number.map_err(|_| Problem::bad_request("page must be a number"))?;
    if let Some(facet) = form.one("all")? {
        return facets::list(site, request, &choice, facet, number);
    }
    let results = Results::of(site, &choice, number, &request.job)?;
    let overview = &results.overview;

    let mut out = Markup::default();
    put!(out, r#"<div class="columns"><div class="lead">"#);
    search(&choice, &mut out);
    put!(
        out,
        r##"<a class="skip" href="#assets">Skip to the assets</a>"##
    );
    put!(
        out,
        r#"</div><aside><details class="fold" open><summary>Filters</summary>"#
    );
    facets::write(&choice, overview, &mut out);
    put!(out, r#"</details></aside><main id="content">"#);
    summary(&choice, overview.assets, &mut out);
    timeline::write(&choice, &overview.months, &mut out);
    put!(out, r#"<ul class="grid" id="assets">"#);
    for iri in &results.assets {
        if let Some(asset) = site.asset(iri.as_str())? {
            card::card(site, &asset, &mut out);
        }
    }
    put!(out, "</ul>\n");
    if overview.assets == 0 {
        let advice = match choice.filter.is_empty() {
            true => "The collection is empty. Add a folder with `xmpgraph index`.",
            false => "Nothing matches. Try fewer words, or take a filter away.",
        };
        put!(out, r#"<p class="empty">{}</p>"#, advice);
    }
    pager(&choice.form(), results.number, overview.pages(), &mut out);
    put!(
        out,
        r#"<p class="elsewhere"><a href="{}">Show the SPARQL behind this view</a><span>In a terminal: <code>{}</code></span></p>"#,
        editor_url(&choice.query()),
        choice.command()
    );
    put!(out, "</main></div>\n");
    Ok(page(site, "Browse", "/", &out).tagged(request))
}

/// The URL of the assets that have a keyword, unless it is blank.
pub(super) fn keyword_url(keyword: &str) -> Option<String> {
    Some(
        Choice::default()
            .toggle(&condition(FilterKind::Keyword, keyword)?)
            .url(),
    )
}

fn search(choice: &Choice, out: &mut Markup) {
    let words = choice.of(FilterKind::Word).next();
    put!(
        out,
        r#"<form class="search" role="search" action="/"><input type="search" name="q" value="{}" aria-label="Search" placeholder="Search titles, captions, keywords, people, places and file names">"#,
        words.map_or("", |it| it.value())
    );
    for (name, value) in choice.form().pairs.iter().filter(|pair| pair.0 != "q") {
        put!(
            out,
            r#"<input type="hidden" name="{}" value="{}">"#,
            name,
            value
        );
    }
    put!(out, "<button>Search</button></form>\n");
}

/// The conditions that are on, each as a link that takes it away.
fn chips(choice: &Choice, out: &mut Markup) {
    for condition in choice.filter.conditions() {
        put!(
            out,
            r#"<a class="chip" href="{0}" aria-label="Remove the filter {1}: {2}"><small>{1}</small> <bdi>{2}</bdi> ×</a>"#,
            choice.toggle(condition).url(),
            facets::label(condition.kind()),
            timeline::name(condition)
                .unwrap_or_else(|| facets::show(condition.kind(), condition.value()))
        );
    }
}

/// The number of assets, the conditions that are on, and the choice of order.
fn summary(choice: &Choice, assets: usize, out: &mut Markup) {
    put!(
        out,
        r#"<div class="summary"><h1>{}</h1>"#,
        count(assets, "asset")
    );
    chips(choice, out);
    put!(out, r#"<nav class="orders" aria-label="Order">"#);
    for sort in &SORTS {
        let (url, is_current) = (choice.sorted(sort).url(), sort.name == choice.sort.name);
        put!(
            out,
            r#"<a href="{}" aria-current="{}">{}</a>"#,
            url,
            is_current,
            sort.label
        );
    }
    put!(out, "</nav></div>");
}

fn pager(form: &Form, number: usize, pages: usize, out: &mut Markup) {
    if pages == 1 {
        return;
    }
    let link = |number: usize, relation: &str, label: &str, out: &mut Markup| {
        let url = form.clone().with("page", number).url("/");
        put!(
            out,
            r#"<a class="button" rel="{}" href="{}">{}</a>"#,
            relation,
            url,
            label
        );
    };
    put!(out, r#"<nav class="pager" aria-label="Pages">"#);
    if number > 1 {
        link(1, "first", "First", out);
        link(number - 1, "prev", "Previous", out);
    }
    put!(
        out,
        "<span>Page {} of {}</span>",
        grouped(number as u64),
        grouped(pages as u64)
    );
    if number < pages {
        link(number + 1, "next", "Next", out);
        link(pages, "last", "Last", out);
    }
    put!(out, "</nav>\n");
}
