//! The native blocks and the size of pictures made of boxes: HEIF, AVIF, CR3, JPEG XL and JPEG 2000.

use std::ops::Range;

use super::boxes::{Boxes, Fields, IsoBox};
use super::items;
use crate::exif::Directory;
use crate::native::Harvest;
use crate::native::carrier::tiff_start;
use crate::native::directories::Collector;
use crate::native::size::{self, Size};
use crate::source::{Order, Source};
use crate::{BlockKind, Error, Limits};

const CANON_UUID: &[u8; 16] = b"\x85\xC0\xB6\x87\x82\x0F\x11\xE0\x81\x11\xF4\xCE\x46\x2B\x6A\x48";
/// The `uuid` boxes of JPEG 2000: two for Exif, one for IIM and one for Photoshop's resources.
const EXIF_UUID: &[u8; 16] = b"JpgTiffExif->JP2";
const ADOBE_EXIF_UUID: &[u8; 16] =
    b"\x05\x37\xCD\xAB\x9D\x0C\x44\x31\xA7\x2A\xFA\x56\x1F\x2A\x11\x3E";
const IIM_UUID: &[u8; 16] = b"\x33\xC7\xA4\xD2\xB8\x1D\x47\x23\xA0\xBA\xF1\xA3\xE0\x97\xAD\x38";
const RESOURCES_UUID: &[u8; 16] =
    b"\x2C\x4C\x01\x00\x85\x04\x40\xB9\xA0\x3E\x56\x21\x48\xD6\xDF\xEB";
/// The most bytes of Exif that are loaded at once, from pieces or from a compressed box.
const MOST_BYTES: usize = 16 << 20;

pub(crate) fn read(source: &mut Source, harvest: &mut Harvest) -> Result<(), Error> {
    let mut boxes = Boxes(0..source.len());
    let (mut has_items, mut has_inflated) = (false, false);
    while let Some(IsoBox { kind, data }) = boxes.next(source)? {
        match &kind {
            b"meta" if !std::mem::replace(&mut has_items, true) => {
                read_items(source, data, harvest)?
            }
            b"moov" => read_canon(source, data, harvest)?,
            b"Exif" => read_exif(source, data, harvest)?,
            b"brob"
                if source.has(data.start, b"Exif")?
                    && !std::mem::replace(&mut has_inflated, true) =>
            {
                let limits = Limits {
                    inflated_bytes: MOST_BYTES,
                    ..Limits::default()
                };
                match super::unbrotli(
                    &limits,
                    source.section(data.start + 4..data.end),
                    data.start,
                ) {
                    Err(Error::Damaged { problem, .. }) => {
                        harvest.warn(format!("the Exif data is damaged: {problem}"))
                    }
                    bytes => read_loaded_exif(bytes?, harvest)?,
                }
            }
            b"jxlc" => harvest.size = size::of_jxl(source, data.start)?,
            b"jxlp" if harvest.size.is_none() => {
                harvest.size = size::of_jxl(source, data.start + 4)?
            }
            b"jp2h" => {
                if let Some(header) = Boxes(data).find(source, b"ihdr")? {
                    let [height, width] = size::pair(source, header.start, 4, Order::Big)?;
                    harvest.size = Some([width, height]);
                }
            }
            b"uuid" => {
                let rest = data.start + 16..data.end;
                match &source.array(data.start)? {
                    EXIF_UUID | ADOBE_EXIF_UUID => read_exif(source, rest, harvest)?,
                    IIM_UUID => harvest.load(source, BlockKind::Iim, rest, 0)?,
                    RESOURCES_UUID => harvest.resources(source, rest, 1)?,
                    _ => {}
                }
            }
            _ => {}
        }
    }
    Ok(())
}

/// An offset to the TIFF header comes first, which not every writer gets right.
fn read_exif(source: &mut Source, data: Range<u64>, harvest: &mut Harvest) -> Result<(), Error> {
    let start = match tiff_start(source.peek(data.start, 36)?) {
        Some(start) => start as u64,
        None => 4 + source.number(data.start, 4, Order::Big)?,
    };
    harvest.tiff(source, data.start + start..data.end, 0)
}

fn read_loaded_exif(bytes: Vec<u8>, harvest: &mut Harvest) -> Result<(), Error> {
    let all = 0..bytes.len() as u64;
    read_exif(&mut Source::from_bytes(bytes), all, harvest)
}

fn read_items(source: &mut Source, meta: Range<u64>, harvest: &mut Harvest) -> Result<(), Error> {
    let children = Fields::new(source, meta)?.rest;
    harvest.size = crate::formats::unless_damaged(primary_size(source, &children))?;
    match &items::exif_extents(source, &children)?[..] {
        [] => Ok(()),
        [whole] if whole.start >= source.len() => {
            harvest.warn("the file ends before its Exif data");
            Ok(())
        }
        [whole] => read_exif(source, whole.clone(), harvest),
        extents => {
            let mut bytes = Vec::new();
            for extent in extents {
                let room = (MOST_BYTES - bytes.len()) as u64;
                bytes.extend(
                    source
                        .bytes(extent.start..extent.end.min(extent.start.saturating_add(room)))?,
                );
            }
            read_loaded_exif(bytes, harvest)
        }
    }
}

/// The spatial extents among the primary item's properties (ISO 23008-12 6.5.3).
fn primary_size(source: &mut Source, children: &Range<u64>) -> Result<Option<Size>, Error> {
    let find =
        |source: &mut Source, within: &Range<u64>, kind| Boxes(within.clone()).find(source, kind);
    let (Some(primary), Some(properties)) = (
        find(source, children, b"pitm")?,
        find(source, children, b"iprp")?,
    ) else {
        return Ok(None);
    };
    let primary = Fields::new(source, primary)?.id(source, 1)?;
    let (Some(list), Some(links)) = (
        find(source, &properties, b"ipco")?,
        find(source, &properties, b"ipma")?,
    ) else {
        return Ok(None);
    };
    let (width, mask) = if source.number(links.start, 4, Order::Big)? & 1 == 1 {
        (2, 0x7FFF)
    } else {
        (1, 0x7F)
    };
    let (mut links, mut own) = (Fields::new(source, links)?, Vec::new());
    for _ in 0..links.number(source, 4)? {
        let (item, count) = (links.id(source, 1)?, links.number(source, 1)?);
        if item == primary {
            for _ in 0..count {
                own.push(links.number(source, width)? & mask);
            }
            break;
        }
        links.rest.start += count * width as u64;
    }
    let (mut list, mut index) = (Boxes(list), 0);
    while let Some(IsoBox { kind, data }) = list.next(source)? {
        index += 1;
        if &kind == b"ispe" && own.contains(&index) {
            return size::pair(source, data.start + 4, 4, Order::Big).map(Some);
        }
    }
    Ok(None)
}

/// A CR3 keeps each directory as a TIFF structure of its own.
fn read_canon(source: &mut Source, movie: Range<u64>, harvest: &mut Harvest) -> Result<(), Error> {
    let mut children = Boxes(movie);
    while let Some(data) = children.find(source, b"uuid")? {
        if source.has(data.start, CANON_UUID)? {
            let mut collector = Collector::default();
            for (kind, directory) in [
                (b"CMT1", Directory::Image),
                (b"CMT2", Directory::Exif),
                (b"CMT4", Directory::Gps),
            ] {
                let found = Boxes(data.start + 16..data.end).find(source, kind);
                if let Some(tiff) = crate::formats::unless_damaged(found)? {
                    collector.add(source, tiff, directory)?;
                }
            }
            return harvest.directories(source, collector, 0);
        }
    }
    Ok(())
}
