//! The values that narrow the collection: the commonest beside the grid, and all on a page of their own.

use askama::Template;
use xmpgraph_store::{Condition, Count, Facet, FilterKind};

use super::choice::{Choice, condition, parameter_name};
use super::results::{Overview, Values};
use super::{Pager, chips};
use crate::http::{Problem, Reply, Request, Result};
use crate::pages::{Frame, Link, card, grouped, render, shortened};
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
        None if kind == FilterKind::Within => "On the map".to_owned(),
        None if kind == FilterKind::Word => "Text".to_owned(),
        None => kind.name()[..1].to_uppercase() + &kind.name()[1..],
    }
}

/// A value as people read it.
pub(super) fn show(kind: FilterKind, value: &str) -> String {
    match kind {
        FilterKind::Rating if value == GOOD_RATINGS => "4 stars and up".to_owned(),
        FilterKind::Rating => card::stars(value),
        FilterKind::Within => super::map::describe(value).unwrap_or_else(|| shortened(value, 100)),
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

/// A link that turns a value on or off, unless no filter can say that value.
fn link(choice: &Choice, kind: FilterKind, value: &str, text: String, assets: u64) -> Option<Link> {
    let condition = condition(kind, value)?;
    let link = Link::new(choice.toggle(&condition).url(), text).note(grouped(assets));
    Some(link.current_if(choice.filter.contains(&condition)))
}

/// A list whose tail is folded.
pub(super) struct Folded {
    pub first: Vec<Link>,
    pub rest: Vec<Link>,
    /// Where every value is, if this is not all of them.
    pub all: Option<String>,
}

impl Folded {
    fn new(
        links: impl Iterator<Item = Link>,
        choice: &Choice,
        kind: FilterKind,
        values: &Values,
    ) -> Self {
        let mut first: Vec<_> = links.collect();
        let all = || choice.form().with("all", parameter_name(kind)).url("/");
        Self {
            rest: first.split_off(first.len().min(UNFOLDED)),
            all: (!values.is_complete).then(all),
            first,
        }
    }
}

/// A chosen keyword in its tree: the levels down to it, and the one below.
pub(super) struct Branch {
    pub levels: Vec<Link>,
    pub below: Folded,
}

impl Branch {
    fn new(choice: &Choice, keyword: &Condition, assets: u64, below: &Values) -> Self {
        let kind = FilterKind::Keyword;
        let (others, levels) = (
            choice.without(|it| it == keyword),
            Vec::from_iter(keyword.value().split('|')),
        );
        let level = |(depth, level): (usize, &&str)| {
            let text = shortened(level, 100);
            match condition(kind, &levels[..=depth].join("|")) {
                Some(above) if depth + 1 < levels.len() => {
                    Link::new(others.toggle(&above).url(), text)
                }
                _ => Link::new(others.url(), text)
                    .note(grouped(assets))
                    .current_if(true),
            }
        };
        let children = below.counts.iter().filter_map(|count| {
            let level = count.value.rsplit('|').next().unwrap_or_default();
            link(
                &others,
                kind,
                &count.value,
                shortened(level, 100),
                count.assets,
            )
        });
        Self {
            levels: levels.iter().enumerate().map(level).collect(),
            below: Folded::new(children, choice, kind, below),
        }
    }
}

/// A facet beside the grid.
pub(super) struct Shown {
    pub id: &'static str,
    pub label: &'static str,
    pub term: &'static str,
    pub branches: Vec<Branch>,
    pub values: Folded,
}

/// Every facet that has values.
pub(super) fn facets(choice: &Choice, overview: &Overview) -> Vec<Shown> {
    let groups = GROUPS
        .iter()
        .zip(&overview.facets)
        .filter(|it| !it.1.counts.is_empty());
    let shown = groups.map(
        |(
            &Group {
                kind, label, term, ..
            },
            values,
        )| {
            let chosen = choice
                .of(kind)
                .zip(&overview.below_keywords)
                .filter(|_| kind == FilterKind::Keyword);
            let branch =
                |(keyword, below)| Branch::new(choice, keyword, overview.assets as u64, below);
            let links = (arranged(choice, kind, values).into_iter())
                .filter_map(|(value, assets)| link(choice, kind, value, show(kind, value), assets));
            Shown {
                id: kind.name(),
                label,
                term,
                branches: chosen.map(branch).collect(),
                values: Folded::new(links, choice, kind, values),
            }
        },
    );
    shown.collect()
}

/// A facet's values with their counts, in the order in which they are shown.
fn arranged<'v>(choice: &Choice, kind: FilterKind, values: &'v Values) -> Vec<(&'v str, u64)> {
    let mut shown = Vec::from_iter(values.counts.iter().map(|it| (&*it.value, it.assets)));
    match kind {
        // The root of a chosen keyword stands in its tree already.
        FilterKind::Keyword => {
            let root = |it: &Condition| condition(kind, it.value().split('|').next()?);
            let roots: Vec<_> = choice.of(kind).filter_map(root).collect();
            shown
                .retain(|(value, _)| condition(kind, value).is_some_and(|it| !roots.contains(&it)));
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
    shown
}

#[derive(Template)]
#[template(path = "values.html")]
struct ValuesPage<'a> {
    frame: Frame<'a>,
    total: String,
    chips: Vec<Link>,
    back: String,
    values: Vec<Link>,
    pager: Pager,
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
    let facet = match group.kind {
        FilterKind::Keyword => &Facet::Keyword,
        _ => &group.facet,
    };
    let turn = site.queries.enter(&request.job)?;
    let mut counts = site.select(&choice.filter, &request.job)?.counts(facet)?;
    counts.sort_by_cached_key(|it| xmpgraph_rdf::text::fold(&it.value));
    drop(turn);
    let pages = counts.len().div_ceil(LISTED).max(1);
    let number = number.clamp(1, pages);
    let value = |it: &Count| {
        link(
            choice,
            group.kind,
            &it.value,
            show(group.kind, &it.value),
            it.assets,
        )
    };
    let listed = counts.iter().skip((number - 1) * LISTED).take(LISTED);
    let page = ValuesPage {
        frame: Frame::new(site, group.label, "/"),
        total: grouped(counts.len() as u64),
        chips: chips(choice),
        back: choice.url(),
        values: listed.filter_map(value).collect(),
        pager: Pager::new(&choice.form().with("all", name), number, pages),
    };
    Ok(render(site, &page)?.tagged(request))
}
