//! The values that narrow the collection: the commonest beside the grid, and all on a page of their own.

use xmpgraph_store::{Condition, Count, Facet, FilterKind};

use super::choice::{Choice, condition, parameter_name};
use super::results::{Overview, Values};
use super::{chips, pager};
use crate::http::{Problem, Reply, Request, Result};
use crate::markup::{Markup, put};
use crate::pages::{card, grouped, page, shortened};
use crate::site::Site;

/// How many of a facet's values are shown before it is unfolded.
const UNFOLDED: usize = 7;
/// How many values a page of them has.
const LISTED: usize = 600;
const GOOD_RATINGS: &str = "4..";

/// A facet as the page shows it.
pub(super) struct Group {
    pub kind: FilterKind,
    pub facet: Facet,
    label: &'static str,
    /// The predicate that a query would use.
    term: &'static str,
}

#[rustfmt::skip]
pub(super) static GROUPS: [Group; 9] = [
    Group { kind: FilterKind::Keyword, facet: Facet::KeywordsBelow(String::new()), label: "Keyword", term: "xg:keyword" },
    Group { kind: FilterKind::Person, facet: Facet::Person, label: "Person", term: "xg:person" },
    Group { kind: FilterKind::Place, facet: Facet::Place, label: "Place", term: "xg:place" },
    Group { kind: FilterKind::Rating, facet: Facet::Rating, label: "Rating", term: "xmp:Rating" },
    Group { kind: FilterKind::In, facet: Facet::Folder, label: "Folder", term: "xg:path" },
    Group { kind: FilterKind::Creator, facet: Facet::Creator, label: "Creator", term: "dc:creator" },
    Group { kind: FilterKind::Type, facet: Facet::Type, label: "Type", term: "xg:mediaType" },
    Group { kind: FilterKind::Camera, facet: Facet::Camera, label: "Camera", term: "tiff:Model" },
    Group { kind: FilterKind::Lens, facet: Facet::Lens, label: "Lens", term: "aux:Lens" },
];

/// What people call a kind of condition.
pub(super) fn label(kind: FilterKind) -> String {
    match GROUPS.iter().find(|it| it.kind == kind) {
        Some(group) => group.label.to_owned(),
        None if kind == FilterKind::Word => "Text".to_owned(),
        None => kind.name()[..1].to_uppercase() + &kind.name()[1..],
    }
}

/// A value as people read it.
pub(super) fn show(kind: FilterKind, value: &str) -> String {
    match kind {
        FilterKind::Rating if value == GOOD_RATINGS => "4 stars and up".to_owned(),
        FilterKind::Rating => card::stars(value),
        FilterKind::Keyword => shortened(&value.replace('|', " › "), 100),
        FilterKind::In => shortened(
            value
                .rsplit('/')
                .next()
                .filter(|it| !it.is_empty())
                .unwrap_or(value),
            100,
        ),
        _ => shortened(value, 100),
    }
}

/// The start of a list item that links to a choice.
fn link(target: &Choice, is_current: bool, text: &str, assets: Option<u64>, out: &mut Markup) {
    put!(
        out,
        r#"<li><a href="{}" aria-current="{}"><span dir="auto">{}</span> <small>{}</small></a>"#,
        target.url(),
        is_current,
        text,
        assets.map(grouped).unwrap_or_default()
    );
}

fn item(choice: &Choice, kind: FilterKind, value: &str, text: &str, assets: u64, out: &mut Markup) {
    if let Some(condition) = condition(kind, value) {
        link(
            &choice.toggle(&condition),
            choice.filter.contains(&condition),
            text,
            Some(assets),
            out,
        );
        put!(out, "</li>");
    }
}

/// A list whose tail is folded. `all` is where every value is, if this is not all of them.
fn folded<T>(values: &[T], all: Option<String>, out: &mut Markup, item: impl Fn(&T, &mut Markup)) {
    let list = |values: &[T], out: &mut Markup| {
        put!(out, "<ul>");
        values.iter().for_each(|value| item(value, out));
        put!(out, "</ul>");
    };
    let (first, rest) = values.split_at(values.len().min(UNFOLDED));
    if !first.is_empty() {
        list(first, out);
    }
    if !rest.is_empty() {
        put!(out, "<details><summary>{} more</summary>", rest.len());
        list(rest, out);
        if let Some(url) = all {
            put!(out, r#"<a class="all" href="{}">List all</a>"#, url);
        }
        put!(out, "</details>");
    }
}

fn list_url(choice: &Choice, kind: FilterKind, values: &Values) -> Option<String> {
    (!values.is_complete).then(|| choice.form().with("all", parameter_name(kind)).url("/"))
}

/// Every facet that has values.
pub(super) fn write(choice: &Choice, overview: &Overview, out: &mut Markup) {
    let groups = GROUPS.iter().zip(&overview.facets);
    for (
        &Group {
            kind, label, term, ..
        },
        values,
    ) in groups.filter(|it| !it.1.counts.is_empty())
    {
        put!(
            out,
            r#"<section class="facet" id="{}"><h2>{} <code>{}</code></h2>"#,
            kind.name(),
            label,
            term
        );
        let mut shown: Vec<_> = values
            .counts
            .iter()
            .map(|it| (&*it.value, it.assets))
            .collect();
        match kind {
            FilterKind::Keyword => {
                for (keyword, below) in choice.of(kind).zip(&overview.below_keywords) {
                    branch(choice, keyword, overview.assets as u64, below, out);
                }
                let roots: Vec<_> = choice
                    .of(kind)
                    .filter_map(|it| condition(kind, it.value().split('|').next()?))
                    .collect();
                shown.retain(|(value, _)| {
                    condition(kind, value).is_some_and(|it| !roots.contains(&it))
                });
            }
            FilterKind::Rating => {
                let stars = |value: &str| value.parse().unwrap_or(f64::MIN);
                shown.sort_by(|a, b| stars(b.0).total_cmp(&stars(a.0)));
                let good: u64 = shown
                    .iter()
                    .filter(|it| stars(it.0) >= 4.0)
                    .map(|it| it.1)
                    .sum();
                shown.splice(..0, (good > 0).then_some((GOOD_RATINGS, good)));
            }
            FilterKind::In => shown.sort_unstable(),
            _ => {}
        }
        folded(
            &shown,
            list_url(choice, kind, values),
            out,
            |(value, assets), out| {
                item(choice, kind, value, &show(kind, value), *assets, out);
            },
        );
        put!(out, "</section>\n");
    }
}

/// A chosen keyword in its tree: the levels above it, and the one below.
fn branch(choice: &Choice, keyword: &Condition, assets: u64, below: &Values, out: &mut Markup) {
    let (others, levels) = (
        choice.without(|it| it == keyword),
        keyword.value().split('|').collect::<Vec<_>>(),
    );
    for (depth, level) in levels.iter().enumerate() {
        put!(out, r#"<ul class="tree">"#);
        let is_last = depth + 1 == levels.len();
        let above =
            condition(FilterKind::Keyword, &levels[..=depth].join("|")).filter(|_| !is_last);
        let target = above.map_or(others.clone(), |it| others.toggle(&it));
        link(
            &target,
            is_last,
            &shortened(level, 100),
            is_last.then_some(assets),
            out,
        );
    }
    folded(
        &below.counts,
        list_url(choice, FilterKind::Keyword, below),
        out,
        |count, out| {
            let level = count.value.rsplit('|').next().unwrap_or_default();
            item(
                &others,
                FilterKind::Keyword,
                &count.value,
                &shortened(level, 100),
                count.assets,
                out,
            );
        },
    );
    levels.iter().for_each(|_| put!(out, "</li></ul>"));
}

/// The page of all a facet's values, in the order of the alphabet.
pub(super) fn list(
    site: &Site,
    request: &Request,
    choice: &Choice,
    name: &str,
    number: usize,
) -> Result<Reply<'static>> {
    let group = GROUPS.iter().find(|it| parameter_name(it.kind) == name);
    let group =
        group.ok_or_else(|| Problem::bad_request("all must name a facet, such as keyword"))?;
    let facet = if group.kind == FilterKind::Keyword {
        &Facet::Keyword
    } else {
        &group.facet
    };
    let turn = site.queries.enter(&request.job)?;
    let mut counts = site.select(&choice.filter, &request.job)?.counts(facet)?;
    counts.sort_by_cached_key(|it| xmpgraph_rdf::text::fold(&it.value));
    drop(turn);
    let pages = counts.len().div_ceil(LISTED).max(1);
    let number = number.clamp(1, pages);

    let mut out = Markup::default();
    put!(
        out,
        r#"<main id="content" class="asset"><div class="summary"><h1>{}: {} in all</h1>"#,
        group.label,
        grouped(counts.len() as u64)
    );
    chips(choice, &mut out);
    put!(
        out,
        r#"<a class="behind" href="{}">Back to the assets</a></div><div class="facet values"><ul>"#,
        choice.url()
    );
    for Count { value, assets, .. } in counts.iter().skip((number - 1) * LISTED).take(LISTED) {
        item(
            choice,
            group.kind,
            value,
            &show(group.kind, value),
            *assets,
            &mut out,
        );
    }
    put!(out, "</ul></div>\n");
    pager(&choice.form().with("all", name), number, pages, &mut out);
    put!(out, "</main>\n");
    Ok(page(site, group.label, "/", &out).tagged(request))
}
