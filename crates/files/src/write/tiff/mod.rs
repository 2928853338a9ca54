//! TIFF and BigTIFF files, and the TIFF structures that hold Exif in other files.
//!
//! Nothing moves, since offsets hide in private tags and maker notes: a new value goes where the
//! old one was if it fits, and otherwise at the end. What it replaces is wiped.

mod editor;
mod native;
mod survey;

use self::editor::{Change, Value};
use super::edits::Edits;
use super::error::damaged;
use super::{BlockChange, Decline, Error};
use crate::formats::tiff::{Tiff, XMP};
use crate::source::Source;

const C2PA: u16 = 52545;
const BYTE: u16 = 1;

pub(super) fn edits(
    source: &mut Source,
    packet: Option<&[u8]>,
    blocks: &[BlockChange],
) -> Result<Edits, Error> {
    let tiff = Tiff::new(source, 0)?;
    let entries = tiff.directory(source, tiff.first)?;
    if source.find(0..64, b"GDAL_STRUCTURAL_METADATA")?.is_some() {
        return Err(Decline::Layout("it is a cloud-optimized GeoTIFF").into());
    }
    if tiff.width == 4 && source.len() > u32::MAX.into() {
        return Err(Decline::TooLarge.into());
    }
    if entries.iter().filter(|entry| entry.tag == XMP).count() > 1 {
        return Err(damaged("its first directory has the XMP tag twice"));
    }
    let survey = survey::of(source, &tiff, true)?;
    if survey.has_tag(C2PA) {
        return Err(Decline::ContentCredentials.into());
    }
    let mut changes = native::changes(source, &survey, blocks, native::Within::File)?;
    changes.push(Change {
        listing: 0,
        entry: entries.iter().position(|entry| entry.tag == XMP),
        tag: XMP,
        value: packet.map(|packet| Value {
            field_type: BYTE,
            bytes: packet.to_vec(),
            is_essential: true,
        }),
    });
    let room = if tiff.width == 4 {
        u32::MAX.into()
    } else {
        u64::MAX
    };
    editor::edits(source, &tiff, &survey, changes, room)
}

/// An Exif structure with its changed blocks, if it has any, in at most `room` bytes.
pub(super) fn rewrite(
    bytes: Vec<u8>,
    blocks: &[BlockChange],
    room: u64,
    depth: u8,
) -> Result<Option<Vec<u8>>, Error> {
    let mut source = Source::from_bytes(bytes);
    let Ok(tiff) = Tiff::new(&mut source, 0) else {
        return Ok(None);
    };
    let survey = survey::of(&mut source, &tiff, false)?;
    let changes = native::changes(&mut source, &survey, blocks, native::Within::Exif { depth })?;
    editor::edits(
        &mut source,
        &tiff,
        &survey,
        changes,
        room.min(survey.overhang - 1),
    )?
    .into_bytes(&mut source)
}
