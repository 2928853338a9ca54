//! An asset in brief.

use xmpgraph_store::Asset;
use xmpgraph_xmp::{Node, ns};

use super::shortened;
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

/// An asset's picture, if it may have one, and its extension.
pub(super) struct Picture {
    pub url: Option<String>,
    pub kind: String,
}

impl Picture {
    /// `part` is `thumbnail` or `preview`.
    pub(super) fn of(site: &Site, asset: &Asset, part: &str) -> Self {
        let extension = asset.name.extension().unwrap_or_default().to_string_lossy();
        let path = site
            .path(asset.iri.as_str())
            .filter(|_| media::may_have_picture(site, asset));
        Self {
            url: path.map(|path| format!("{path}?get={part}")),
            kind: shortened(&extension, 8),
        }
    }
}

/// An item of a grid.
pub(super) struct Card {
    pub url: String,
    pub picture: Picture,
    pub title: String,
    pub byline: String,
    pub stars: String,
}

impl Card {
    pub(super) fn of(site: &Site, asset: &Asset) -> Self {
        let rating = text(asset, ns::XMP, "Rating").filter(|rating| *rating != "0");
        Self {
            url: site.path(asset.iri.as_str()).unwrap_or_default(),
            picture: Picture::of(site, asset, "thumbnail"),
            title: title(asset),
            byline: shortened(
                text(asset, ns::DC, "creator").unwrap_or(&asset.media_type),
                80,
            ),
            stars: rating.map(stars).unwrap_or_default(),
        }
    }
}
