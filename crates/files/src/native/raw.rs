//! Camera raws, whose first directory and embedded JPEG often describe only a preview.

use super::{Harvest, jpeg, size};
use crate::Error;
use crate::exif::Directory;
use crate::formats::tiff::{PANASONIC_JPEG, Tiff, find};
use crate::source::{Order, Source};

/// Whether a tag tells how one image is stored, which for a raw is seldom the picture itself.
fn is_about_storage(directory: Directory, tag: u16) -> bool {
    directory == Directory::Image && matches!(tag, 256..=259 | 262 | 277 | 284 | 529..=532)
}

pub(super) fn read_tiff(source: &mut Source, harvest: &mut Harvest) -> Result<(), Error> {
    let read = if source.has(0, b"IIU")? {
        read_rw2(source, harvest)
    } else {
        harvest.tiff(source, 0..source.len(), 0)?;
        size::of_raw(source).map(|size| harvest.size = size)
    };
    harvest.drop_entries(is_about_storage);
    read
}

fn read_rw2(source: &mut Source, harvest: &mut Harvest) -> Result<(), Error> {
    harvest.tiff(source, 0..source.len(), 1)?;
    // Panasonic gives TIFF's numbers meanings of its own.
    harvest
        .drop_entries(|directory, tag| directory == Directory::Image && matches!(tag, 275..=304));
    let tiff = Tiff::new(source, 0)?;
    let entries = tiff.directory(source, tiff.first)?;
    if let Some(entry) = find(&entries, PANASONIC_JPEG) {
        read_preview(source, entry.value.start, harvest)?;
    }
    let mut border = |tag| tiff.first_number(source, &entries, tag);
    if let (Some(top), Some(left), Some(bottom), Some(right)) =
        (border(4)?, border(5)?, border(6)?, border(7)?)
    {
        harvest.size = Some([right.saturating_sub(left), bottom.saturating_sub(top)]);
    }
    Ok(())
}

pub(super) fn read_raf(source: &mut Source, harvest: &mut Harvest) -> Result<(), Error> {
    /// The record of the picture's height and width after cropping.
    const CROPPED_SIZE: u64 = 0x111;
    let [preview, _] = size::pair(source, 84, 4, Order::Big)?;
    read_preview(source, preview, harvest)?;
    harvest.drop_entries(is_about_storage);
    let records = source.number(92, 4, Order::Big)?;
    let mut at = records + 4;
    for _ in 0..source.number(records, 4, Order::Big)?.min(256) {
        let [tag, length] = size::pair(source, at, 2, Order::Big)?;
        if tag == CROPPED_SIZE {
            let [height, width] = size::pair(source, at + 4, 2, Order::Big)?;
            harvest.size = Some([width, height]);
        }
        at += 4 + length;
    }
    Ok(())
}

/// Takes the metadata of a preview, less the preview's own size.
fn read_preview(source: &mut Source, start: u64, harvest: &mut Harvest) -> Result<(), Error> {
    if source.has(start, b"\xFF\xD8")? {
        match harvest.carriers(|found| jpeg::walk(source, start, found)) {
            Ok(()) | Err(Error::Damaged { .. }) => {}
            error => return error,
        }
        harvest.size = None;
        harvest.drop_entries(|_, tag| matches!(tag, 40962 | 40963));
    }
    Ok(())
}

/// Minolta's raw is a run of blocks, one of which is a TIFF structure.
pub(super) fn read_mrw(source: &mut Source, harvest: &mut Harvest) -> Result<(), Error> {
    let mut at = 8;
    for _ in 0..8 {
        let data = at + 8..at + 8 + source.number(at + 4, 4, Order::Big)?;
        if source.has(at, b"\0TTW")? {
            return harvest.tiff(source, data, 0);
        }
        at = data.end;
    }
    Ok(())
}
