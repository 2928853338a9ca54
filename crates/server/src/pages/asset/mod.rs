//! The page of one asset.

mod properties;

use oxigraph::model::Term;
use xmpgraph_dc::Format as Dc;
use xmpgraph_rdf::Format as Rdf;
use xmpgraph_store::{Asset, Format};
use xmpgraph_xmp::ns;

use super::browse::keyword_url;
use super::{card, count, editor_url, grouped, page, shortened};
use crate::http::{Reply, Request, Result};
use crate::markup::{Markup, put};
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

/// Each heading, with the steps from an asset to those that are listed under it.
const RELATIONS: &[(&str, [&str; 3])] = &[
    (
        "Derives from",
        [
            "?this xmpMM:DerivedFrom ?reference",
            "?reference stRef:documentID ?id",
            "?asset xmpMM:DocumentID ?id",
        ],
    ),
    (
        "Derived from this",
        [
            "?this xmpMM:DocumentID ?id",
            "?reference stRef:documentID ?id",
            "?asset xmpMM:DerivedFrom ?reference",
        ],
    ),
];
const MOST_RELATED: usize = 12;

pub(crate) fn asset(site: &Site, request: &Request, asset: &Asset) -> Result<Reply<'static>> {
    let (mut out, title) = (Markup::default(), card::title(asset));
    put!(
        out,
        r#"<main id="content" class="asset"><div class="hero">"#
    );
    preview(site, asset, &mut out);
    put!(out, r#"<div class="about"><h1 dir="auto">{}</h1>"#, title);
    if let Some(description) = card::text(asset, ns::DC, "description") {
        put!(out, r#"<p dir="auto">{}</p>"#, shortened(description, 1000));
    }
    keywords(asset, &mut out);
    facts(asset, &mut out);
    downloads(site, asset, &mut out);
    put!(out, "</div></div>\n");
    warnings(asset, &mut out);
    relations(site, request, asset, &mut out)?;
    site.catalog
        .with_registry(|registry| properties::write(&asset.packet, registry, &mut out));
    put!(out, "</main>\n");
    structured_data(site, request, asset, &mut out);
    Ok(page(site, &title, "", &out))
}

/// Describes the asset to search engines. A page is of use without it, so a failure leaves it out.
fn structured_data(site: &Site, request: &Request, asset: &Asset, out: &mut Markup) {
    let (Ok(mut data), Some(path)) = (
        schema_org::describe(site, request, asset),
        site.path(asset.iri.as_str()),
    ) else {
        return;
    };
    let url = format!("{}{path}", request.origin);
    if !site.options.metadata_only {
        data["contentUrl"] = format!("{url}?get=file").into();
        if media::can_decode(asset) {
            data["thumbnailUrl"] = format!("{url}?get=thumbnail").into();
        }
    }
    data["url"] = url.into();
    out.json_ld(&data);
}

fn preview(site: &Site, asset: &Asset, out: &mut Markup) {
    let kind = asset.media_type.split('/').next().unwrap_or_default();
    let plays = ["audio", "video"].contains(&kind) && media::is_passive(&asset.media_type);
    if plays && !site.options.metadata_only {
        put!(
            out,
            r#"<{0} src="?get=file" controls preload="metadata"></{0}>"#,
            kind
        );
    } else {
        card::picture(site, asset, "preview", out);
    }
}

/// Links to the other assets that have each keyword.
fn keywords(asset: &Asset, out: &mut Markup) {
    let Some(keywords) = asset.packet.properties.get(ns::DC, "subject") else {
        return;
    };
    let links = keywords
        .items()
        .iter()
        .filter_map(|it| Some((it.text()?, keyword_url(it.text()?)?)));
    put!(out, r#"<p class="keywords">"#);
    for (keyword, url) in links.take(50) {
        put!(
            out,
            r#"<a class="chip" href="{}">{}</a> "#,
            url,
            shortened(keyword, 60)
        );
    }
    put!(out, "</p>");
}

fn facts(asset: &Asset, out: &mut Markup) {
    let mut facts = vec![("Name", asset.name.display().to_string())];
    let text = |namespace, local| card::text(asset, namespace, local);
    facts.extend(text(ns::DC, "creator").map(|it| ("Creator", shortened(it, 200))));
    facts.extend(text(ns::XMP, "Rating").map(|it| ("Rating", card::stars(it))));
    facts.push(("Type", asset.media_type.clone()));
    facts.push(("Size", format!("{} bytes", grouped(asset.size))));
    if !asset.path.as_os_str().is_empty() {
        facts.push(("Path", asset.path.display().to_string()));
    }
    let sidecars = asset.sidecars.iter();
    facts.extend(sidecars.map(|path| ("Sidecar", path.display().to_string())));
    if !asset.iri.as_str().starts_with("file:") {
        facts.push(("IRI", asset.iri.as_str().to_owned()));
    }
    put!(out, r#"<dl class="facts">"#);
    for (label, value) in facts {
        put!(out, "<dt>{}</dt><dd><bdi>{}</bdi></dd>", label, value);
    }
    put!(out, "</dl>");
}

fn downloads(site: &Site, asset: &Asset, out: &mut Markup) {
    put!(out, r#"<h2>Download</h2><p class="downloads">"#);
    if !site.options.metadata_only {
        put!(
            out,
            r#"<a class="button" href="?get=file" download>The file</a>"#
        );
    }
    for (label, format) in DOWNLOADS {
        put!(
            out,
            r#"<a class="button" href="?to={}" download>{}</a>"#,
            format,
            label
        );
    }
    if let Some(path) = iiif::manifest_path(site, asset) {
        put!(out, r#"<a class="button" href="{}">IIIF</a>"#, path);
    }
    let query = format!(
        "# Every property of one asset, with its value.\n\
         SELECT ?property ?value WHERE {{\n  {} ?property ?value .\n}}\nORDER BY ?property\n",
        asset.iri
    );
    put!(
        out,
        r#"</p><p><a class="behind" href="{}">Query this asset with SPARQL</a></p>"#,
        editor_url(&query)
    );
}

fn warnings(asset: &Asset, out: &mut Markup) {
    if asset.warnings.is_empty() {
        return;
    }
    let heading = count(asset.warnings.len(), "warning");
    put!(out, r#"<section class="warnings"><h2>{}</h2><ul>"#, heading);
    for warning in &asset.warnings {
        put!(out, "<li><code>{}</code> {}", warning.kind, warning.message);
        if warning.is_lossy {
            put!(
                out,
                ". <strong>Part of the file’s XMP is left out here.</strong>"
            );
        }
        put!(out, "</li>");
    }
    put!(out, "</ul></section>\n");
}

fn relations(site: &Site, request: &Request, asset: &Asset, out: &mut Markup) -> Result<()> {
    let has = |local| asset.packet.properties.get(ns::XMP_MM, local).is_some();
    if !has("DocumentID") && !has("DerivedFrom") {
        return Ok(());
    }
    let (_turn, iri) = (site.queries.enter(&request.job)?, asset.iri.to_string());
    for (heading, steps) in RELATIONS {
        let query = format!(
            "SELECT DISTINCT ?asset WHERE {{\n  {} .\n  FILTER(?asset != {iri} && ?id != \"\")\n}}\n",
            steps.join(" .\n  ").replace("?this", &iri)
        );
        let rows = site.rows(&format!("{query}LIMIT {}", MOST_RELATED + 1), &request.job)?;
        let mut related = Vec::new();
        for term in rows.iter().flatten().take(MOST_RELATED) {
            if let Some(Term::NamedNode(iri)) = term {
                related.extend(site.asset(iri.as_str())?);
            }
        }
        if related.is_empty() {
            continue;
        }
        related.sort_by(|a, b| a.iri.cmp(&b.iri));
        put!(
            out,
            r#"<section class="related"><h2>{}</h2><ul class="grid">"#,
            heading
        );
        related.iter().for_each(|it| card::card(site, it, out));
        put!(out, "</ul>");
        if rows.len() > MOST_RELATED {
            put!(
                out,
                r#"<p><a href="{}">List all with a query</a></p>"#,
                editor_url(&query)
            );
        }
        put!(out, "</section>\n");
    }
    Ok(())
}
