//! The page that searches, narrows and shows the collection.

mod choice;
mod clusters;
mod facets;
mod map;
mod results;
mod timeline;

use askama::Template;
use xmpgraph_store::{Condition, Destination, FilterKind, SheetFormat};

pub(super) use self::choice::Choice;
use self::choice::{SORTS, Sort, condition};
use self::map::Map;
pub(crate) use self::results::Results;
use super::card::Card;
use super::{Frame, Link, count, editor_url, grouped, render};
use crate::http::{Form, Problem, Reply, Request, Result};
use crate::site::Site;

/// Each sheet that a view offers: its value of `to`, its format, its extension and its media type.
const SHEETS: [(&str, SheetFormat, &str, &str); 2] = [
    ("sheet", SheetFormat::Csv, "csv", "text/csv"),
    (
        "xlsx",
        SheetFormat::Xlsx,
        "xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ),
];

#[derive(Template)]
#[template(path = "browse.html")]
struct Page<'a> {
    frame: Frame<'a>,
    words: &'a str,
    /// The parameters that a new search keeps.
    kept: Vec<(String, String)>,
    heading: String,
    chips: Vec<Link>,
    orders: Vec<Link>,
    facets: Vec<facets::Shown>,
    timeline: Vec<timeline::Bar>,
    map: Option<Map>,
    cards: Vec<Card>,
    pager: Pager,
    sheets: Vec<Link>,
    query_url: String,
    command: String,
}

pub(crate) fn browse<'a>(site: &'a Site, request: &'a Request) -> Result<Reply<'a>> {
    let form = request.form()?;
    let choice = (site.catalog).with_registry(|registry| Choice::read(&form, registry))?;
    let number = form.one("page")?.map_or(Ok(1), str::parse::<usize>);
    let number = number.map_err(|_| Problem::bad_request("page must be a number"))?;
    if let Some(facet) = form.one("all")? {
        return facets::list(site, request, &choice, facet, number);
    }
    if let Some(name) = form.one("to")? {
        return sheet(site, request, &choice, name);
    }
    let results = Results::of(site, &choice, number, &request.job)?;
    let (overview, mut cards) = (&results.overview, Vec::new());
    for iri in &results.assets {
        cards.extend(site.asset(iri.as_str())?.map(|it| Card::of(site, &it)));
    }
    let order = |sort: &'static Sort| {
        Link::new(choice.sorted(sort).url(), sort.label).current_if(sort.name == choice.sort.name)
    };
    let page = Page {
        frame: Frame::new(site, "Browse", "/"),
        words: choice
            .of(FilterKind::Word)
            .next()
            .map_or("", Condition::value),
        kept: choice
            .without(|it| it.kind() == FilterKind::Word)
            .form()
            .pairs,
        heading: count(overview.assets, "asset"),
        chips: chips(&choice),
        orders: SORTS.iter().map(order).collect(),
        facets: facets::facets(&choice, overview),
        timeline: timeline::timeline(&choice, &overview.months),
        map: (overview.clusters.as_ref()).map(|it| Map::new(it, &choice, &site.options)),
        cards,
        pager: Pager::new(&choice.form(), results.number, overview.pages()),
        sheets: Vec::from(SHEETS.map(|(name, _, extension, _)| {
            Link::new(
                choice.form().with("to", name).url("/"),
                extension.to_uppercase(),
            )
        })),
        query_url: editor_url(&choice.query()),
        command: choice.command(),
    };
    Ok(render(site, &page)?.tagged(request))
}

/// Answers with all the assets of a view, as the sheet that `xmpgraph import` reads.
fn sheet<'a>(
    site: &'a Site,
    request: &'a Request,
    choice: &Choice,
    name: &str,
) -> Result<Reply<'a>> {
    let found = SHEETS.into_iter().find(|it| it.0 == name);
    let (_, format, extension, media_type) =
        found.ok_or_else(|| Problem::bad_request("to must be sheet or xlsx"))?;
    let turn = site.queries.enter(&request.job)?;
    let selection = site.select(&choice.filter, &request.job)?;
    let shown = selection
        .assets(&choice.sort.order, 0, usize::MAX)?
        .into_iter();
    let stored = shown.filter_map(|iri| site.stored(iri.as_str()));
    let assets: Vec<_> = stored
        .map(oxigraph::model::NamedNode::new_unchecked)
        .collect();
    let reply = Reply::streamed(media_type, move |stream| {
        let _turn = turn;
        let shown = |mut asset: xmpgraph_store::Asset| {
            if site.options.metadata_only {
                (asset.path, asset.sidecars) = (asset.name.clone(), Vec::new());
            }
            asset
        };
        Ok((site.catalog).export_sheet_with(
            &assets,
            &[],
            format,
            &shown,
            Destination::Stream(stream),
            &(),
        )?)
    });
    Ok(reply.file_name("attachment", &format!("assets.{extension}")))
}

/// The URL of the assets that have a value, unless no filter can say that value.
pub(super) fn url_of(kind: FilterKind, value: &str) -> Option<String> {
    Some(Choice::default().toggle(&condition(kind, value)?).url())
}

/// The conditions that are on, each as a link that takes it away.
fn chips(choice: &Choice) -> Vec<Link> {
    let chip = |it: &Condition| {
        let value = timeline::name(it).unwrap_or_else(|| facets::show(it.kind(), it.value()));
        Link::new(choice.toggle(it).url(), value).note(facets::label(it.kind()))
    };
    choice.filter.conditions().iter().map(chip).collect()
}

/// The links to the other pages of a list. Each one's note is its relation.
struct Pager {
    before: Vec<Link>,
    place: String,
    after: Vec<Link>,
}

impl Pager {
    fn new(form: &Form, number: usize, pages: usize) -> Self {
        let links = |targets: [(usize, &str, &str); 2], are_there: bool| {
            let link = |(number, relation, label)| {
                Link::new(form.clone().with("page", number).url("/"), label).note(relation)
            };
            targets
                .into_iter()
                .filter(|_| are_there)
                .map(link)
                .collect()
        };
        Self {
            before: links(
                [(1, "first", "First"), (number - 1, "prev", "Previous")],
                number > 1,
            ),
            place: format!(
                "Page {} of {}",
                grouped(number as u64),
                grouped(pages as u64)
            ),
            after: links(
                [(number + 1, "next", "Next"), (pages, "last", "Last")],
                number < pages,
            ),
        }
    }
}
