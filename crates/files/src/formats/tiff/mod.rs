//! TIFF (XMP part 3, 1.1.6), BigTIFF, the raw formats built on them, and JPEG XR.
//!
//! The first directory speaks for the file. Later ones are pages, previews and thumbnails, so no
//! chain of offsets is followed and none can loop.

mod directory;
mod raw;

use std::ops::Range;

pub(crate) use self::directory::{Entry, Tiff, find};
use super::{jpeg, photoshop, unless_damaged};
use crate::identify::Format;
use crate::search::Search;
use crate::source::Source;
use crate::{Container, Error};

/// The tag whose value is the packet.
pub(crate) const XMP: u16 = 700;
pub(crate) const PANASONIC_JPEG: u16 = 46;
pub(crate) const SUBFILE_TYPE: u16 = 254;
pub(crate) const SUB_IFDS: u16 = 330;
pub(crate) const IMAGE_RESOURCES: u16 = 34377;
const EXIF_IFD: u16 = 34665;

pub(super) fn read(search: &mut Search) -> Result<(), Error> {
    let source = &mut search.source;
    let tiff = Tiff::new(source, 0)?;
    let entries = tiff.directory(source, tiff.first)?;
    if search.format.container == Container::Tiff
        && let Some(media_type) = raw::media_type(source, &tiff, &entries)?
        && (!search.format.is_raw || media_type.ends_with("dng"))
    {
        search.format = Format::raw(Container::Tiff, media_type);
    }
    if let Some(packet) = packet_of(source, &tiff, &entries)? {
        return search.take(packet);
    }
    if let Some(packet) = unless_damaged(auxiliary_packet(source, &tiff, &entries))? {
        search.note_auxiliary();
        return search.take(packet);
    }
    // An RW2 keeps all its metadata in a JPEG of the whole picture.
    match find(&entries, PANASONIC_JPEG) {
        Some(entry) if source.has(0, b"IIU")? && source.has(entry.value.start, b"\xFF\xD8")? => {
            jpeg::read(search, entry.value.start)
        }
        _ => Ok(()),
    }
}

/// Where the packet is in the TIFF structure that fills `range`.
pub(super) fn find_packet(
    source: &mut Source,
    range: Range<u64>,
) -> Result<Option<Range<u64>>, Error> {
    let tiff = Tiff::new(source, range.start)?;
    let entries = tiff.directory(source, tiff.first)?;
    Ok(packet_of(source, &tiff, &entries)?.filter(|packet| packet.end <= range.end))
}

/// Whether a file has a packet in one of the places beside its first directory's tag.
pub(crate) fn has_stray_packet(source: &mut Source) -> Result<bool, Error> {
    let tiff = Tiff::new(source, 0)?;
    let mut entries = tiff.directory(source, tiff.first)?;
    entries.retain(|entry| entry.tag != XMP);
    Ok(packet_of(source, &tiff, &entries)?.is_some())
}

/// Looks in the first directory, then in the two other places that writers have used.
fn packet_of(
    source: &mut Source,
    tiff: &Tiff,
    entries: &[Entry],
) -> Result<Option<Range<u64>>, Error> {
    let packet = |entries: &[Entry]| {
        find(entries, XMP)
            .map(|entry| entry.value.clone())
            .filter(|value| !value.is_empty())
    };
    if let Some(packet) = packet(entries) {
        return Ok(Some(packet));
    }
    if let Some(exif) = find(entries, EXIF_IFD)
        && let [offset] = tiff.numbers(source, exif, 1)?[..]
        && let Some(packet) = unless_damaged(tiff.directory(source, offset).map(|it| packet(&it)))?
    {
        return Ok(Some(packet));
    }
    match find(entries, IMAGE_RESOURCES) {
        Some(resources) if resources.value.end <= source.len() => {
            unless_damaged(photoshop::find_packet(source, resources.value.clone()))
        }
        _ => Ok(None),
    }
}

/// The packet of the first sub-image that is not a preview, such as a DNG's matte.
fn auxiliary_packet(
    source: &mut Source,
    tiff: &Tiff,
    entries: &[Entry],
) -> Result<Option<Range<u64>>, Error> {
    for offset in first_numbers(source, tiff, entries, SUB_IFDS)? {
        let child = tiff.directory(source, offset)?;
        let is_preview = first_numbers(source, tiff, &child, SUBFILE_TYPE)?
            .iter()
            .any(|kind| kind & 1 == 1);
        if let Some(entry) = find(&child, XMP).filter(|_| !is_preview) {
            return Ok(Some(entry.value.clone()));
        }
    }
    Ok(None)
}

/// The first few values of a tag, and none if it is absent.
pub(crate) fn first_numbers(
    source: &mut Source,
    tiff: &Tiff,
    entries: &[Entry],
    tag: u16,
) -> Result<Vec<u64>, Error> {
    find(entries, tag).map_or(Ok(Vec::new()), |entry| tiff.numbers(source, entry, 16))
}
