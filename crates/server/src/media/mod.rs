//! The bytes of indexed files.

mod decode;
mod disk;
mod original;
mod programs;
mod thumbnail;

use std::fs::File;
use std::os::unix::fs::MetadataExt;

use hyper::StatusCode;
use xmpgraph_store::Asset;
use xxhash_rust::xxh3::xxh3_128;

use crate::http::{Problem, Reply, Request, Result, is_cached};
use crate::site::Site;

pub(crate) use original::is_passive;
pub(crate) use programs::PROGRAMS;
pub(crate) use thumbnail::{Thumbnails, stated_orientation};

/// Whether the server may have a picture of an asset. Only making it tells for sure.
pub(crate) fn may_have_picture(site: &Site, asset: &Asset) -> bool {
    // The picture in `xmp:Thumbnails` may be among the omitted values.
    !site.options.metadata_only && (thumbnail::can_decode(asset) || !site.options.omit.is_empty())
}

/// Answers with a `part` of an asset: its `file`, `preview` or `thumbnail`.
pub(crate) fn answer(
    site: &Site,
    request: &Request,
    asset: &Asset,
    part: &str,
) -> Result<Reply<'static>> {
    if site.options.metadata_only {
        let message = "this server gives metadata only";
        return Err(Problem::new(StatusCode::FORBIDDEN, message));
    }
    let side = match part {
        "file" if !site.options.serves_files() => {
            let message = "this server gives no original files, since it leaves some values out";
            return Err(Problem::new(StatusCode::FORBIDDEN, message));
        }
        "file" => None,
        "preview" => Some(1400),
        "thumbnail" => Some(480),
        _ => {
            return Err(Problem::bad_request(
                "get must be file, preview or thumbnail",
            ));
        }
    };
    // A picture is encoded anew from its pixels, so it has none of the omitted values.
    let whole = (!site.options.omit.is_empty()).then(|| site.whole.asset(asset.iri.as_str()));
    let whole = whole.transpose()?.flatten();
    let asset = whole.as_ref().unwrap_or(asset);
    let (file, tag) = open(asset, part)?;
    let reply = match side {
        _ if is_cached(request, &tag) => Reply::empty(StatusCode::NOT_MODIFIED),
        None => original::answer(request, asset, file, &tag),
        Some(side) => thumbnail::answer(site, request, asset, file, &tag, side)?,
    };
    Ok(reply.header("etag", tag))
}

pub(crate) fn file_name(asset: &Asset) -> String {
    let name = asset.name.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}

/// Opens an asset's file, unless something else has taken its place, and gives the part's ETag.
fn open(asset: &Asset, part: &str) -> Result<(File, String)> {
    let missing = |error| Problem::not_found(format!("the asset's file cannot be read: {error}"));
    let check = |metadata: std::fs::Metadata| {
        let message = "the file has changed since it was indexed; index it again";
        let is_same = metadata.is_file() && metadata.len() == asset.size;
        let checked = is_same.then_some(metadata);
        checked.ok_or_else(|| Problem::new(StatusCode::CONFLICT, message))
    };
    // Opening a pipe would block, so the path is checked before the file is.
    check(asset.path.metadata().map_err(missing)?)?;
    let file = File::open(&asset.path).map_err(missing)?;
    let found = check(file.metadata().map_err(missing)?)?;
    let times = (
        found.mtime(),
        found.mtime_nsec(),
        found.ctime(),
        found.ctime_nsec(),
    );
    let turn = thumbnail::stated_orientation(asset).filter(|_| part != "file");
    let facts = format!("{} {part} {} {times:?} {turn:?}", asset.iri, asset.size);
    Ok((file, format!("\"{:032x}\"", xxh3_128(facts.as_bytes()))))
}
