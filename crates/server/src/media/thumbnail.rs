//! Small pictures of assets: where each comes from, and how it is kept.

use std::fs::File;
use std::io::{BufReader, Cursor};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bytes::Bytes;
use hyper::StatusCode;
use image::metadata::Orientation;
use image::{ImageError, ImageFormat};
use xmpgraph_files::Reader;
use xmpgraph_store::Asset;
use xmpgraph_xmp::{Node, ns};

use super::decode::{Picture, decode, encode};
use super::disk::DiskCache;
use super::programs::{PROGRAMS, Program};
use crate::cache::Cache;
use crate::http::{Problem, Reply, Request, Result};
use crate::options::Options;
use crate::site::Site;

const TIFF: &str = "http://ns.adobe.com/tiff/1.0/";
const THUMBNAIL: &str = "http://ns.adobe.com/xap/1.0/g/img/";

/// The thumbnails that a server has made.
pub(crate) struct Thumbnails {
    /// Failures are kept too, so that a page does not run the same programs again.
    memory: Cache<Result<Bytes>>,
    disk: Option<DiskCache>,
}

impl Thumbnails {
    pub(crate) fn new(options: &Options) -> Self {
        let (folder, bytes) = (
            &options.thumbnail_cache,
            options.limits.thumbnail_cache_size,
        );
        let folder = folder
            .clone()
            .filter(|_| bytes > 0 && !options.metadata_only);
        Self {
            memory: Cache::new(128 << 20),
            disk: folder.map(|folder| DiskCache::new(folder, bytes)),
        }
    }
}

/// A way to get a picture of a file.
#[derive(Clone, Copy)]
enum Origin<'a> {
    /// Decoding the file, or a raw's first TIFF directory.
    Image,
    /// An outside program.
    Program(&'a Program),
    /// A preview or a cover inside the file.
    Preview,
    /// `xmp:Thumbnails`, or the first page's picture in `xmp:PageInfo`.
    Xmp(&'a str),
}

/// The ways to try for an asset, the best first.
fn origins(asset: &Asset) -> Vec<Origin<'_>> {
    let media_type = asset.media_type.as_str();
    let format = ImageFormat::from_mime_type(media_type).filter(ImageFormat::reading_enabled);
    let mut origins = Vec::new();
    if format.is_some_and(|format| format != ImageFormat::Avif) {
        origins.push(Origin::Image);
    }
    origins.extend(PROGRAMS.reading(media_type).map(Origin::Program));
    let kinds = ["image/", "audio/", "video/mp4", "application/postscript"];
    if kinds.iter().any(|kind| media_type.starts_with(kind)) && media_type != "image/svg+xml" {
        // A film's cover was chosen to stand for it, and a frame was not.
        let place = if media_type.starts_with("video/") {
            0
        } else {
            origins.len()
        };
        origins.insert(place, Origin::Preview);
    }
    origins.extend(xmp_thumbnail(asset).map(Origin::Xmp));
    if matches!(
        media_type,
        "image/x-adobe-dng" | "image/x-nikon-nef" | "image/x-dcraw"
    ) {
        origins.push(Origin::Image);
    }
    origins
}

/// Whether there is any way to try.
pub(super) fn can_decode(asset: &Asset) -> bool {
    !origins(asset).is_empty()
}

/// The longest Base64 text among the packet's thumbnails.
fn xmp_thumbnail<'a>(asset: &'a Asset) -> Option<&'a str> {
    let properties = &asset.packet.properties;
    let thumbnails = properties.get(ns::XMP, "Thumbnails").map(Node::items);
    let first_page = properties
        .get(ns::XMP, "PageInfo")
        .and_then(|it| it.items().first());
    let image = |item: &'a Node| item.fields()?.get(THUMBNAIL, "image")?.text();
    let items = thumbnails.unwrap_or_default().iter().chain(first_page);
    items.filter_map(image).max_by_key(|text| text.len())
}

/// The orientation that the asset's metadata states, which may come from a sidecar.
pub(crate) fn stated_orientation(asset: &Asset) -> Option<u8> {
    let stated = asset.packet.properties.get(TIFF, "Orientation")?;
    stated.text()?.parse().ok()
}

/// Answers with the asset's picture, no more than `side` pixels wide or high.
pub(super) fn answer(
    site: &Site,
    request: &Request,
    asset: &Asset,
    file: File,
    tag: &str,
    side: u32,
) -> Result<Reply<'static>> {
    let Thumbnails { memory, disk, .. } = &site.thumbnails;
    let key = tag.trim_matches('"');
    let bytes = match memory.get(key) {
        Some(known) => known?,
        None => {
            let stored = disk.as_ref().and_then(|disk| disk.get(key));
            let outcome = match stored {
                Some(bytes) => Ok(bytes),
                None => {
                    let _turn = site.decoders.enter(&request.job)?;
                    let made = make(site, request, asset, &file, side);
                    // What a cancelled request made may be a poor substitute.
                    request.job.check()?;
                    if let (Some(disk), Ok(bytes)) = (disk, &made) {
                        disk.put(key, bytes);
                    }
                    made
                }
            };
            let weight = outcome.as_ref().map_or(200, Bytes::len);
            if !outcome
                .as_ref()
                .is_err_and(|it| it.status.is_server_error())
            {
                memory.put(key.into(), outcome.clone(), weight);
            }
            outcome?
        }
    };
    let is_png = bytes.starts_with(b"\x89PNG");
    Ok(Reply::new(
        if is_png { "image/png" } else { "image/jpeg" },
        bytes,
    ))
}

/// Tries each origin in turn. If all fail, the first failure is the answer.
fn make(site: &Site, request: &Request, asset: &Asset, file: &File, side: u32) -> Result<Bytes> {
    let limits = &site.options.limits;
    let pixels = limits.image_pixels;
    let from_bytes = |bytes: Vec<u8>| decode(Cursor::new(bytes), side, pixels);
    let stated = stated_orientation(asset).and_then(Orientation::from_exif);
    let (mut failure, mut is_too_large) = (None, false);
    for origin in origins(asset) {
        let turned = |picture: Picture, by: Option<Orientation>| Picture {
            orientation: picture.orientation.or(by),
            ..picture
        };
        let decoded = match origin {
            Origin::Image => {
                decode(BufReader::new(file), side, pixels).map(|it| turned(it, stated))
            }
            Origin::Program(_) if is_too_large => continue,
            // The programs turn what they draw.
            Origin::Program(program) => match program.run(file, side, limits, &request.job) {
                Ok(bytes) => from_bytes(bytes).map(|it| Picture {
                    orientation: None,
                    ..it
                }),
                Err(problem) if problem.status.is_server_error() => return Err(problem),
                Err(problem) => {
                    failure.get_or_insert(problem);
                    continue;
                }
            },
            Origin::Preview => {
                let Ok(Some(preview)) = Reader::new().preview(file, side) else {
                    continue;
                };
                // A raw is turned in its sidecar. Covers and Photoshop's thumbnails are upright.
                let kind = asset.media_type.as_str();
                let may_turn = kind.starts_with("image/") && !kind.ends_with("photoshop");
                let stated = stated.filter(|_| may_turn);
                let own = preview.orientation.and_then(Orientation::from_exif);
                from_bytes(preview.bytes).map(|picture| Picture {
                    orientation: stated.or(own).or(picture.orientation),
                    ..picture
                })
            }
            Origin::Xmp(text) => {
                let digits: Vec<_> = text
                    .bytes()
                    .filter(|it| !it.is_ascii_whitespace())
                    .collect();
                from_bytes(STANDARD.decode(digits).unwrap_or_default())
            }
        };
        match decoded.and_then(finish) {
            Ok(bytes) => return Ok(bytes),
            Err(error) => {
                is_too_large |= matches!(error, ImageError::Limits(_));
                failure.get_or_insert(problem(&error, pixels));
            }
        }
    }
    Err(failure.unwrap_or_else(|| {
        let message = format!("this {} file gives no picture", asset.media_type);
        Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message)
    }))
}

fn finish(mut picture: Picture) -> Result<Bytes, ImageError> {
    if let Some(orientation) = picture.orientation {
        picture.image.apply_orientation(orientation);
    }
    encode(&picture.image)
}

fn problem(error: &ImageError, pixels: u64) -> Problem {
    let message = match error {
        ImageError::Limits(_) => {
            format!("the image is over the limit of {pixels} pixels (--max-image-pixels)")
        }
        error => format!("the image cannot be decoded: {error}"),
    };
    Problem::new(StatusCode::UNPROCESSABLE_ENTITY, message)
}
