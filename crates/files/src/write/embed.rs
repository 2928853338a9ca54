//! Choosing a file's writer, or declining the file.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufWriter, Read, Seek, Write};
use std::path::Path;

use super::edits::Edits;
use super::error::damaged;
use super::{Decline, Error, Packets, Replacement, attributes, jpeg, pdf, png, tiff, webp};
use crate::search::Search;
use crate::source::Source;
use crate::warning::{CUT, DAMAGED};
use crate::{Container, Limits, Reader, Warning};

/// Checks that [`embed`] would take the file at `path`, and changes nothing.
///
/// An [`Error::Declined`] says why the file should get a sidecar instead.
pub fn can_embed(path: &Path) -> Result<(), Error> {
    plan_file(
        path,
        &Packets::new(b"<x:xmpmeta xmlns:x='adobe:ns:meta/'/>"),
    )
    .map(drop)
}

/// Fills a replacement with a copy of its file that holds `packets`, and checks that a reader
/// finds just those in the copy.
///
/// After an error the replacement cannot be committed.
pub fn embed(replacement: &mut Replacement, packets: &Packets) -> Result<(), Error> {
    let outcome = fill(replacement, packets);
    replacement.is_spoiled |= outcome.is_err();
    outcome
}

/// Copies a file that has no name from `input` to `output`, with `packets` as its XMP.
///
/// Nothing is written if the file is declined.
pub fn embed_stream(
    input: impl Read + Seek,
    packets: &Packets,
    mut output: impl Write,
) -> Result<(), Error> {
    let mut search = reader().search(Source::new(input)?, OsStr::new(""))?;
    Ok(plan(&mut search, packets)?.apply(&mut search.source, &mut output)?)
}

fn fill(replacement: &mut Replacement, packets: &Packets) -> Result<(), Error> {
    let (mut search, edits) = plan_file(replacement.target(), packets)?;
    replacement.clear()?;
    replacement.remnants = edits.remnants().to_vec();
    edits.apply(
        &mut search.source,
        &mut BufWriter::with_capacity(64 << 10, &mut *replacement),
    )?;

    let copy = reader().read_path(replacement.temp_path())?;
    let wanted = match search.format.container {
        Container::Jpeg => packets.for_jpeg(),
        _ => Vec::from_iter(packets.whole),
    };
    // Taking a packet out may uncover a stray one that it had hidden.
    let is_right = wanted.is_empty() || copy.packets == wanted;
    if is_right && damage(&copy.warnings).is_none() {
        Ok(())
    } else {
        Err(Error::ReadBack)
    }
}

/// Whoever writes has read the packet already, under a limit of their own.
fn reader() -> Reader {
    Reader::new().limits(Limits {
        packet_bytes: usize::MAX,
        ..Limits::default()
    })
}

fn plan_file(path: &Path, packets: &Packets) -> Result<(Search<'static>, Edits), Error> {
    // The name of a link's target counts, as it does for a `Replacement`.
    let path = fs::canonicalize(path)?;
    let mut search = reader().search(Source::open(&path)?, path.file_name().unwrap_or_default())?;
    let edits = plan(&mut search, packets)?;
    let metadata = fs::metadata(&path)?;
    if attributes::is_read_only(&path, &metadata) {
        return Err(Decline::ReadOnly.into());
    }
    if attributes::has_other_links(&metadata) {
        return Err(Decline::HardLinked.into());
    }
    Ok((search, edits))
}

fn plan(search: &mut Search, packets: &Packets) -> Result<Edits, Error> {
    if search.format.is_raw {
        return Err(Decline::Raw.into());
    }
    let source = &mut search.source;
    let edits = match search.format.container {
        Container::Jpeg => jpeg::edits(source, &packets.for_jpeg()),
        Container::Png => png::edits(source, packets.whole),
        Container::WebP => webp::edits(source, packets.whole),
        Container::Tiff => tiff::edits(source, packets.whole),
        Container::Pdf => pdf::edits(source, packets),
        _ => Err(Decline::Format.into()),
    }?;
    match damage(&search.warnings) {
        Some(warning) => Err(damaged(
            warning.message().trim_start_matches("the file is damaged "),
        )),
        None => edits.sorted(source.len()),
    }
}

fn damage(warnings: &[Warning]) -> Option<&Warning> {
    warnings
        .iter()
        .find(|warning| [DAMAGED, CUT].contains(&warning.kind()))
}
