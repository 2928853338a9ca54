//! IIIF Presentation API 3.0: the folders as collections, and a manifest for each picture, film or sound.

mod canvas;
mod collection;
mod manifest;
mod text;

use serde_json::Value;
use xmpgraph_store::Asset;

pub(crate) use self::collection::Tree;
use crate::http::{Problem, Reply, Request, Result, negotiate};
use crate::site::Site;

const CONTEXT: &str = "http://iiif.io/api/presentation/3/context.json";
/// A manifest's path is this, and then the path of its asset.
const MANIFEST: &str = "/iiif/manifest";
/// A collection's path is this, and then its folder. That of the top one is `/iiif/`.
const COLLECTION: &str = "/iiif/collection/";

/// What a viewer does with an asset.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Image,
    Video,
    Sound,
}

impl Kind {
    fn of(media_type: &str) -> Option<Self> {
        match media_type.split_once('/')?.0 {
            "image" => Some(Self::Image),
            "video" => Some(Self::Video),
            "audio" => Some(Self::Sound),
            _ => None,
        }
    }

    /// Its class, for a content resource.
    fn class(self) -> &'static str {
        match self {
            Self::Image => "Image",
            Self::Video => "Video",
            Self::Sound => "Sound",
        }
    }
}

/// The path of an asset's manifest, if it has one.
pub(crate) fn manifest_path(site: &Site, asset: &Asset) -> Option<String> {
    Kind::of(&asset.media_type)?;
    Some(format!("{MANIFEST}{}", site.path(asset.iri.as_str())?))
}

/// Answers for a path that starts with `/iiif`.
pub(crate) fn answer(site: &Site, request: &Request, path: &str) -> Result<Reply<'static>> {
    let document = match (path.strip_prefix(MANIFEST), path.strip_prefix(COLLECTION)) {
        (Some(asset), _) => manifest::manifest(site, request, asset)?,
        (_, Some(folder)) => collection::collection(site, request, folder)?,
        _ if path == "/iiif/" => collection::collection(site, request, "")?,
        _ if path == "/iiif" => return Ok(Reply::redirect("/iiif/")),
        _ => None,
    };
    let document = document.ok_or_else(|| {
        Problem::not_found("there is no IIIF collection or manifest at this address")
    })?;
    reply(request, document)
}

fn reply(request: &Request, mut document: Value) -> Result<Reply<'static>> {
    document["@context"] = CONTEXT.into();
    // Presentation 6.2. A browser gets JSON too, whatever it asks for.
    let offers = [("application/ld+json", true), ("application/json", false)];
    let media_type = match negotiate(request, &offers) {
        Ok(false) => "application/json".to_owned(),
        _ => format!("application/ld+json;profile=\"{CONTEXT}\""),
    };
    let bytes = serde_json::to_vec_pretty(&document).map_err(Problem::fault)?;
    Ok(Reply::new(&media_type, bytes)
        .header("vary", "Accept")
        .tagged(request))
}
