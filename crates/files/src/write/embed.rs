//! Choosing a file's writer, or declining the file.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufWriter, Read, Seek, Write};
use std::path::Path;

use super::edits::Edits;
use super::error::damaged;
use super::{
    BlockChange, Decline, Error, Packets, Remnant, Replacement, Reversal, attributes, jpeg, pdf,
    png, provenance, tiff, webp,
};
use crate::search::Search;
use crate::source::Source;
use crate::warning::{CUT, DAMAGED};
use crate::{Container, Limits, Reader, Warning, formats};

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
    outcome.map(drop)
}

/// Like [`embed`], and gives what [`revert`](super::revert) needs to take the change back.
pub fn embed_reversibly(
    replacement: &mut Replacement,
    packets: &Packets,
) -> Result<Reversal, Error> {
    let outcome = fill(replacement, packets)
        .and_then(|(mut old, edits)| Ok(Reversal::new(&edits, &mut old, &replacement.written)?));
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
    let mut search = reader(packets).search(Source::new(input)?, OsStr::new(""))?;
    Ok(plan(&mut search, packets)?.apply(&mut search.source, &mut output)?)
}

/// Gives the old file, and the edits that were made to it.
fn fill(
    replacement: &mut Replacement,
    packets: &Packets,
) -> Result<(Source<'static>, Edits), Error> {
    let (mut search, edits) = plan_file(replacement.target(), packets)?;
    replacement.clear()?;
    replacement.remnants = edits.remnants().to_vec();
    edits.apply(
        &mut search.source,
        &mut BufWriter::with_capacity(64 << 10, &mut *replacement),
    )?;

    let copy = reader(packets).read_path(replacement.temp_path())?;
    let wanted = match search.format.container {
        Container::Jpeg => packets.for_jpeg(),
        _ => Vec::from_iter(packets.whole),
    };
    // Taking a packet out may uncover a stray one that it had hidden.
    let is_right = wanted.is_empty() || copy.packets == wanted;
    let is_left = |change: &BlockChange| {
        let is_also_new = || {
            packets
                .blocks
                .iter()
                .any(|other| other.new.as_ref() == Some(&change.old.bytes))
        };
        copy.blocks.contains(&change.old) && !is_also_new()
    };
    if packets.blocks.iter().any(is_left) {
        return Err(damaged("its native metadata cannot be rewritten"));
    }
    if is_right && damage(&copy.warnings).is_none() {
        Ok((search.source, edits))
    } else {
        Err(Error::ReadBack)
    }
}

/// Whoever writes has read the packet already, under a limit of their own.
fn reader(packets: &Packets) -> Reader {
    Reader::new()
        .native(!packets.blocks.is_empty())
        .limits(Limits {
            packet_bytes: usize::MAX,
            ..Limits::default()
        })
}

fn plan_file(path: &Path, packets: &Packets) -> Result<(Search<'static>, Edits), Error> {
    // The name of a link's target counts, as it does for a `Replacement`.
    let path = fs::canonicalize(path)?;
    let mut search =
        reader(packets).search(Source::open(&path)?, path.file_name().unwrap_or_default())?;
    let edits = plan(&mut search, packets)?;
    check_attributes(&path)?;
    Ok((search, edits))
}

/// Declines a file that is protected, or that has other names.
pub(super) fn check_attributes(path: &Path) -> Result<(), Error> {
    let metadata = fs::metadata(path)?;
    if attributes::is_read_only(path, &metadata) {
        return Err(Decline::ReadOnly.into());
    }
    if attributes::has_other_links(&metadata) {
        return Err(Decline::HardLinked.into());
    }
    Ok(())
}

fn plan(search: &mut Search, packets: &Packets) -> Result<Edits, Error> {
    if search.format.is_raw {
        return Err(Decline::Raw.into());
    }
    if !packets
        .blocks
        .iter()
        .all(|change| search.blocks.contains(&change.old))
    {
        return Err(Error::Changed);
    }
    let source = &mut search.source;
    let mut edits = match search.format.container {
        Container::Jpeg => jpeg::edits(source, &packets.for_jpeg(), packets.blocks),
        Container::Png => png::edits(source, packets.whole, packets.blocks),
        Container::WebP => webp::edits(source, packets.whole, packets.blocks),
        Container::Tiff => tiff::edits(source, packets.whole, packets.blocks),
        Container::Pdf => pdf::edits(source, packets),
        _ => Err(Decline::Format.into()),
    }?;
    if packets.wipes_earlier && has_stray_packet(source, search.format.container)? {
        edits.leave(Remnant::StrayPacket);
    }
    if search
        .packets
        .iter()
        .any(|packet| provenance::names_remote_manifest(packet))
    {
        return Err(Decline::ContentCredentials.into());
    }
    match damage(&search.warnings) {
        Some(warning) => Err(damaged(
            warning.message().trim_start_matches("the file is damaged "),
        )),
        None => edits.sorted(source.len()),
    }
}

fn has_stray_packet(source: &mut Source, container: Container) -> Result<bool, Error> {
    Ok(match container {
        Container::Jpeg => formats::jpeg::has_stray_packet(source)?,
        Container::Tiff => formats::tiff::has_stray_packet(source)?,
        _ => false,
    })
}

fn damage(warnings: &[Warning]) -> Option<&Warning> {
    warnings
        .iter()
        .find(|warning| [DAMAGED, CUT].contains(&warning.kind()))
}
