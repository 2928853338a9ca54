//! The page of one asset.

mod faces;
mod properties;
mod related;
mod steps;

use askama::Template;
use xmpgraph_dc::Format as Dc;
use xmpgraph_rdf::Format as Rdf;
use xmpgraph_store::{Asset, FilterKind, Format, Warning};
use xmpgraph_xmp::ns;

use self::properties::{Namespace, Pending};
use super::card::{self, Picture};
use super::{Frame, Link, browse, count, editor_url, grouped, render, shortened};
use crate::http::{Reply, Request, Result};
use crate::site::Site;
use crate::{iiif, media, schema_org};

/// The formats that a page offers an asset or a graph in.
pub(crate) const DOWNLOADS: &[(&str, Format)] = &[
    ("XMP", Format::Xmp),
    ("Turtle", Format::Rdf(Rdf::Turtle)),
    ("JSON-LD", Format::Rdf(Rdf::JsonLd)),
    ("RDF/XML", Format::Rdf(Rdf::RdfXml)),
    ("DC-XML", Format::Dc(Dc::DcXml)),
];

/// The lines of the summary whose values lead to the other assets that have them.
const FILTERS: [(&str, FilterKind); 4] = [
    ("Keywords", FilterKind::Keyword),
    ("Keyword paths", FilterKind::Keyword),
    ("People", FilterKind::Person),
    ("Creator", FilterKind::Creator),
];
const MOST_VALUES: usize = 50;
const IPTC_CORE: &str = "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/";

#[derive(Template)]
#[template(path = "asset.html")]
struct Page<'a> {
    frame: Frame<'a>,
    /// It has no `<`, so it cannot end its element.
    json_ld: Option<String>,
    steps: steps::Steps,
    /// The element that plays the file: `audio` or `video`.
    player: Option<&'a str>,
    picture: Picture,
    alt_text: String,
    faces: Vec<faces::Face>,
    summary: Vec<Line>,
    downloads: Vec<Link>,
    manifest: Option<String>,
    query_url: String,
    pending: Vec<Pending>,
    warnings: Vec<(String, Vec<&'a Warning>)>,
    related: Vec<related::Related>,
    namespaces: Vec<Namespace>,
}

/// A line of the summary. A value with no URL is plain text.
struct Line {
    label: &'static str,
    values: Vec<Link>,
}

pub(crate) fn asset(site: &Site, request: &Request, asset: &Asset) -> Result<Reply<'static>> {
    let turn = site.queries.enter(&request.job)?;
    let (steps, related) = (
        steps::Steps::of(site, request, asset)?,
        related::related(site, request, asset)?,
    );
    drop(turn);
    let serves_files = site.options.serves_files();
    let plays =
        |kind: &&str| ["audio", "video"].contains(kind) && media::is_passive(&asset.media_type);
    let file = serves_files.then(|| Link::new("?get=file", "The file"));
    let formats = DOWNLOADS
        .iter()
        .map(|(label, format)| Link::new(format!("?to={format}"), *label));
    let query = format!(
        "# Every property of one asset, with its value.\n\
         SELECT ?property ?value WHERE {{\n  {} ?property ?value .\n}}\nORDER BY ?property\n",
        asset.iri
    );
    let alt_text = card::text(asset, IPTC_CORE, "AltTextAccessibility")
        .or_else(|| card::text(asset, ns::DC, "description"));
    let page = Page {
        frame: Frame::new(site, card::title(asset), ""),
        json_ld: json_ld(site, request, asset),
        steps,
        player: asset
            .media_type
            .split('/')
            .next()
            .filter(plays)
            .filter(|_| serves_files),
        picture: Picture::of(site, asset, "preview"),
        alt_text: shortened(alt_text.unwrap_or_default(), 250),
        faces: faces::faces(asset),
        summary: summary(asset),
        downloads: file.into_iter().chain(formats).collect(),
        manifest: iiif::manifest_path(site, asset),
        query_url: editor_url(&query),
        pending: properties::pending(site, asset)?,
        warnings: warnings(asset),
        related,
        namespaces: site
            .catalog
            .with_registry(|it| properties::namespaces(asset, it)),
    };
    render(site, &page)
}

/// Describes the asset to search engines. A page is of use without it, so a failure leaves it out.
fn json_ld(site: &Site, request: &Request, asset: &Asset) -> Option<String> {
    let mut data =
        schema_org::describe(site, request, asset, site.options.thesaurus.clone()).ok()?;
    let url = format!("{}{}", request.origin, site.path(asset.iri.as_str())?);
    if site.options.serves_files() {
        data["contentUrl"] = format!("{url}?get=file").into();
    }
    if media::may_have_picture(site, asset) {
        data["thumbnailUrl"] = format!("{url}?get=thumbnail").into();
    }
    data["url"] = url.into();
    Some(data.to_string().replace('<', "\\u003C"))
}

/// What `xmpgraph show` prints, and then the facts of the file.
fn summary(asset: &Asset) -> Vec<Line> {
    let (title, mut lines) = (card::title(asset), Vec::new());
    for line in xmpgraph_store::summary(asset)
        .into_iter()
        .filter(|it| it.values != [&*title])
    {
        let kind = FILTERS.iter().find(|it| it.0 == line.label).map(|it| it.1);
        let value = |text: &String| match kind.and_then(|kind| browse::url_of(kind, text)) {
            Some(url) => Link::new(url, shortened(text, 100)),
            None => Link::new("", shortened(text, 1000)),
        };
        lines.push(Line {
            label: line.label,
            values: line.values.iter().take(MOST_VALUES).map(value).collect(),
        });
    }
    let mut facts = vec![
        ("Name", asset.name.display().to_string()),
        ("Type", asset.media_type.clone()),
        ("Size", format!("{} bytes", grouped(asset.size))),
        ("Path", asset.path.display().to_string()),
    ];
    facts.extend(
        asset
            .sidecars
            .iter()
            .map(|path| ("Sidecar", path.display().to_string())),
    );
    if !asset.iri.as_str().starts_with("file:") {
        facts.push(("IRI", asset.iri.as_str().to_owned()));
    }
    lines.extend(
        facts
            .into_iter()
            .filter(|it| !it.1.is_empty())
            .map(|(label, text)| Line {
                label,
                values: vec![Link::new("", text)],
            }),
    );
    lines
}

/// The conflicts between the asset's layers, and then its other warnings, each under a heading.
fn warnings(asset: &Asset) -> Vec<(String, Vec<&Warning>)> {
    let (conflicts, rest): (Vec<_>, _) =
        asset.warnings.iter().partition(|it| it.kind == "conflict");
    let groups = [("conflict", conflicts), ("warning", rest)].into_iter();
    (groups.filter(|(_, list)| !list.is_empty()))
        .map(|(noun, list)| (count(list.len(), noun), list))
        .collect()
}
