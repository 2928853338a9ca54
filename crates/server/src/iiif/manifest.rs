//! The manifest of one asset. Its descriptive properties come from the `schema` crosswalk.

use std::path::Path;

use oxigraph::model::{Literal, NamedNode};
use serde_json::{Value, json};

use super::canvas::Content;
use super::text::{Place, language_map, plain};
use super::{Kind, MANIFEST, collection};
use crate::http::{Request, Result};
use crate::schema_org::{self, values};
use crate::site::Site;
use crate::{media, pages};

/// The label of each metadata entry, and its schema.org property.
const METADATA: [(&str, &str); 13] = [
    ("Headline", "headline"),
    ("Creator", "creator"),
    ("Contributor", "contributor"),
    ("Publisher", "publisher"),
    ("Date", "dateCreated"),
    ("Place", "contentLocation"),
    ("Keywords", "keywords"),
    ("Genre", "genre"),
    ("Language", "inLanguage"),
    ("Rights holder", "copyrightHolder"),
    ("Licence", "license"),
    ("Format", "encodingFormat"),
    ("Identifier", "identifier"),
];
/// What a viewer must show, as the properties of `requiredStatement`.
const ATTRIBUTION: [&str; 3] = ["copyrightNotice", "creditText", "usageInfo"];
/// What the IRIs that `rights` may have start with, after their scheme (Presentation 3.1).
const RIGHTS: [&str; 3] = [
    "creativecommons.org/licenses/",
    "creativecommons.org/publicdomain/",
    "rightsstatements.org/vocab/",
];

/// The manifest of the asset whose URL has this path, if that is a picture, a film or a sound.
pub(super) fn manifest(site: &Site, request: &Request, path: &str) -> Result<Option<Value>> {
    let found = site.asset_at(path)?.and_then(|asset| {
        Some((
            Kind::of(&asset.media_type)?,
            site.path(asset.iri.as_str())?,
            asset,
        ))
    });
    let Some((kind, path, asset)) = found else {
        return Ok(None);
    };
    let (url, id) = (
        format!("{}{path}", request.origin),
        format!("{}{MANIFEST}{path}", request.origin),
    );
    let about = schema_org::describe(site, request, &asset, None)?;
    let label = language_map(values(&about, "name"), Place::Label)
        .unwrap_or_else(|| plain(pages::title(&asset)));
    let content = Content::of(site, request, &asset, kind, &url)?;
    let see_also = [("turtle", "text/turtle"), ("xmp", "application/x-xmp+xml")]
        .map(|(to, format)| json!({ "id": format!("{url}?to={to}"), "type": "Dataset", "format": format }));
    let mut manifest = json!({
        "id": id,
        "type": "Manifest",
        "label": label,
        "homepage": [{ "id": url, "type": "Text", "label": label, "format": "text/html" }],
        "seeAlso": see_also,
        "partOf": [collection::reference(site, request, asset.name.parent().unwrap_or(Path::new("")))],
        "items": [content.canvas(&id, &label)],
    });
    let original = site.options.serves_files().then(|| {
        let label = plain(media::file_name(&asset));
        json!([{ "id": format!("{url}?get=file"), "type": kind.class(), "label": label, "format": asset.media_type }])
    });
    let attribution = ATTRIBUTION.iter().flat_map(|key| values(&about, key));
    let metadata: Vec<_> = METADATA
        .iter()
        .filter_map(|(label, key)| entry(label, texts(&about, key)))
        .collect();
    for (key, value) in [
        (
            "summary",
            language_map(values(&about, "description"), Place::Value),
        ),
        ("metadata", (!metadata.is_empty()).then(|| metadata.into())),
        ("requiredStatement", entry("Rights", attribution)),
        ("rights", values(&about, "license").iter().find_map(rights)),
        (
            "navDate",
            values(&about, "dateCreated")
                .iter()
                .find_map(navigation_date),
        ),
        ("thumbnail", content.thumbnail),
        ("rendering", original),
    ] {
        if let Some(value) = value {
            manifest[key] = value;
        }
    }
    Ok(Some(manifest))
}

/// A property's values. A place is followed by the parts of its address.
fn texts<'a>(about: &'a Value, key: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
    values(about, key).iter().flat_map(|value| {
        let parts = ["addressLocality", "addressRegion", "addressCountry"];
        [value].into_iter().chain(
            parts
                .into_iter()
                .flat_map(|part| values(&value["address"], part)),
        )
    })
}

fn entry<'a>(label: &str, values: impl Iterator<Item = &'a Value>) -> Option<Value> {
    Some(json!({ "label": { "en": [label] }, "value": language_map(values, Place::Value)? }))
}

/// The IRI of a Creative Commons licence or a rights statement. Those have `http`, even where a
/// file links to the page for people.
fn rights(licence: &Value) -> Option<Value> {
    let (_, rest) = licence["@id"].as_str()?.split_once("://")?;
    let rest = rest
        .trim_start_matches("www.")
        .replacen("rightsstatements.org/page/", RIGHTS[2], 1);
    let rest = ["?", "#", "deed", "legalcode"]
        .iter()
        .fold(&*rest, |rest, end| rest.split(end).next().unwrap_or(rest));
    let iri = NamedNode::new(format!("http://{}/", rest.trim_end_matches('/'))).ok()?;
    RIGHTS
        .iter()
        .any(|start| rest.starts_with(start))
        .then(|| iri.as_str().into())
}

/// The first moment of a date, by the clock of its place. IIIF wants it marked as UTC.
fn navigation_date(date: &Value) -> Option<Value> {
    let moment = xmpgraph_rdf::date_time(&Literal::from(date.as_str()?))?;
    let seconds = moment
        .value()
        .get(..19)
        .filter(|it| !it.starts_with("0000"))?;
    Some(format!("{seconds}Z").into())
}
