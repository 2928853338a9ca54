//! An asset in brief.

use xmpgraph_store::Asset;
use xmpgraph_xmp::{Node, ns};

use super::shortened;
use crate::markup::{Markup, put};
use crate::media;
use crate::site::Site;

/// A property's default or first text, unless it is blank.
pub(super) fn text<'a>(asset: &'a Asset, namespace: &str, local: &str) -> Option<&'a str> {
    let node = asset.packet.properties.get(namespace, local)?;
    let text = node.localized("x-default").and_then(Node::text)?;
    Some(text.trim()).filter(|text| !text.is_empty())
}

/// The asset's title or headline, or else its file's name.
pub(crate) fn title(asset: &Asset) -> String {
    let title = text(asset, ns::DC, "title").or_else(|| text(asset, ns::PHOTOSHOP, "Headline"));
    title.map_or_else(|| media::file_name(asset), |title| shortened(title, 200))
}

/// A rating in stars or in words.
pub(super) fn stars(rating: &str) -> String {
    match rating.parse::<i8>() {
        Ok(-1) => "Rejected".to_owned(),
        Ok(0) => "Unrated".to_owned(),
        Ok(stars @ 1..=5) => "★".repeat(stars.unsigned_abs().into()),
        _ => shortened(rating, 20),
    }
}

/// The asset's picture, over its extension, which shows where there is none.
pub(super) fn picture(site: &Site, asset: &Asset, part: &str, out: &mut Markup) {
    let extension = asset.name.extension().unwrap_or_default().to_string_lossy();
    let label = shortened(&extension, 8);
    put!(out, r#"<span class="picture" data-kind="{}">"#, label);
    let path = site.path(asset.iri.as_str());
    if let Some(path) = path.filter(|_| media::can_decode(asset) && !site.options.metadata_only) {
        put!(
            out,
            r#"<img src="{}?get={}" alt="" loading="lazy">"#,
            path,
            part
        );
    }
    put!(out, "</span>");
}

/// An item of a grid.
pub(super) fn card(site: &Site, asset: &Asset, out: &mut Markup) {
    let path = site.path(asset.iri.as_str()).unwrap_or_default();
    put!(out, r#"<li><a class="card" href="{}">"#, path);
    picture(site, asset, "thumbnail", out);
    let rating = text(asset, ns::XMP, "Rating").filter(|rating| *rating != "0");
    let byline = text(asset, ns::DC, "creator").unwrap_or(&asset.media_type);
    put!(
        out,
        r#"<strong dir="auto">{}</strong><small><span dir="auto">{}</span><span class="stars">{}</span></small></a></li>"#,
        title(asset),
        shortened(byline, 80),
        rating.map(stars).unwrap_or_default()
    );
}
