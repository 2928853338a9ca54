//! JPEG (XMP part 3, 1.1.3).
//!
//! Thumbnails lie inside segments and gain maps after the image data, so the walk meets neither.

mod extended;
mod segments;

use std::ops::Range;

use memchr::memmem;

use self::extended::Portion;
pub(crate) use self::extended::named_guid;
pub(crate) use self::segments::*;
use super::{photoshop, tiff, unless_damaged};
use crate::search::Search;
use crate::source::{Order, Source};
use crate::{Error, Warning};

/// What starts the APP1 segment of the main packet.
pub(crate) const STANDARD: &[u8] = b"http://ns.adobe.com/xap/1.0/\0";
/// What starts each APP1 segment of ExtendedXMP.
pub(crate) const EXTENDED: &[u8] = b"http://ns.adobe.com/xmp/extension/\0";
pub(crate) const EXIF: &[u8] = b"Exif\0\0";
pub(crate) const PHOTOSHOP: &[u8] = b"Photoshop 3.0\0";

/// Reads the JPEG that starts at `start`.
pub(super) fn read(search: &mut Search, start: u64) -> Result<(), Error> {
    let mut places = Places::default();
    let walk = places.walk(&mut search.source, start);
    if let Err(Error::Damaged { .. }) = walk {
        places.search(&mut search.source, start)?;
    }
    places.read(search)?;
    walk
}

/// Reads a Fujifilm raw, which keeps all its metadata in a JPEG of the whole picture.
pub(super) fn read_raf(search: &mut Search) -> Result<(), Error> {
    match search.source.number(84, 4, Order::Big)? {
        0 => Ok(()),
        start if search.source.has(start, &[0xFF, SOI])? => read(search, start),
        start => Err(Error::damaged(start, "no JPEG where the header says")),
    }
}

/// Whether the Exif or the Photoshop segment has a packet.
pub(crate) fn has_stray_packet(source: &mut Source) -> Result<bool, Error> {
    let mut places = Places::default();
    places.walk(source, 0)?;
    places.unsigned = None;
    Ok(places.misplaced(source)?.is_some())
}

/// The segments that may hold XMP.
#[derive(Default)]
struct Places {
    standard: Vec<Range<u64>>,
    extended: Vec<Portion>,
    /// An APP1 segment that holds a packet under a wrong signature, or none.
    unsigned: Option<Range<u64>>,
    exif: Option<Range<u64>>,
    photoshop: Option<Range<u64>>,
    /// Where the last segment that was noted starts.
    last: u64,
}

impl Places {
    fn walk(&mut self, source: &mut Source, start: u64) -> Result<(), Error> {
        let mut segments = Segments::new(start);
        while let Some(segment) = segments.next(source)? {
            self.note(source, &segment)?;
        }
        Ok(())
    }

    /// Looks for the XMP segments that a broken walk missed, passing over each nested image.
    fn search(&mut self, source: &mut Source, start: u64) -> Result<(), Error> {
        let next_marker = |block: &[u8]| {
            memchr::memchr_iter(0xFF, block).find(|&index| {
                matches!(
                    block[index + 1..],
                    [SOI, 0xFF, ..] | [EOI, ..] | [APP1, _, _, b'h', ..]
                )
            })
        };
        let (mut from, mut depth) = (start + 2, 0_u64);
        while let Some(at) = source.find_by(from..source.len(), 5, next_marker)? {
            from = at + 2;
            match source.array(at + 1)? {
                [SOI] => depth += 1,
                [EOI] => depth = depth.saturating_sub(1),
                _ if depth == 0 && at + 4 > self.last => {
                    let data = at + 4..at + 2 + source.number(at + 2, 2, Order::Big)?;
                    self.note(
                        source,
                        &Segment {
                            marker: APP1,
                            start: at,
                            data,
                        },
                    )?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn note(&mut self, source: &mut Source, segment: &Segment) -> Result<(), Error> {
        if let Some(packet) = segment.after(source, APP1, STANDARD)? {
            self.standard.push(packet);
        } else if let Some(portion) = segment.after(source, APP1, EXTENDED)? {
            self.extended.extend(Portion::new(source, portion)?);
        } else if let Some(exif) = segment.after(source, APP1, EXIF)? {
            self.exif.get_or_insert(exif);
            return Ok(());
        } else if let Some(resources) = segment.after(source, APP13, PHOTOSHOP)? {
            self.photoshop.get_or_insert(resources);
            return Ok(());
        } else if segment.marker == APP1 && self.unsigned.is_none() {
            self.unsigned = unsigned_packet(source, &segment.data)?;
            return Ok(());
        } else {
            return Ok(());
        }
        self.last = segment.data.start;
        Ok(())
    }

    fn read(mut self, search: &mut Search) -> Result<(), Error> {
        let mut packets: Vec<Vec<u8>> = Vec::new();
        for range in std::mem::take(&mut self.standard) {
            let part = search.load(range)?;
            match packets.last_mut() {
                Some(packet) if continues(packet, &part) => packet.extend(part),
                _ => packets.push(part),
            }
        }
        packets.into_iter().for_each(|packet| search.push(packet));
        if search.packets.is_empty()
            && let Some((packet, place)) = self.misplaced(&mut search.source)?
        {
            search.take(packet)?;
            let message = format!("the XMP is in {place}, where other programs may not look");
            search
                .warnings
                .push(Warning::new("misplaced-packet", message));
        }
        extended::read(search, self.extended)
    }

    fn misplaced(&self, source: &mut Source) -> Result<Option<(Range<u64>, &str)>, Error> {
        if let Some(packet) = &self.unsigned {
            return Ok(Some((
                packet.clone(),
                "a segment without the XMP signature",
            )));
        }
        if let Some(exif) = &self.exif
            && let Some(packet) = unless_damaged(tiff::find_packet(source, exif.clone()))?
        {
            return Ok(Some((packet, "the Exif segment")));
        }
        if let Some(resources) = &self.photoshop
            && let Some(packet) = unless_damaged(photoshop::find_packet(source, resources.clone()))?
        {
            return Ok(Some((packet, "the Photoshop segment")));
        }
        Ok(None)
    }
}

/// The packet in an APP1 segment that lacks the XMP signature.
pub(crate) fn unsigned_packet(
    source: &mut Source,
    data: &Range<u64>,
) -> Result<Option<Range<u64>>, Error> {
    let head = data.start..data.end.min(data.start + 64);
    for opening in ["<?xpacket begin", "<x:xmpmeta", "<x:xapmeta", "<rdf:RDF"] {
        if let Some(start) = source.find(head.clone(), opening.as_bytes())? {
            return Ok(Some(start..data.end));
        }
    }
    Ok(None)
}

/// Whether `part` is the rest of `packet`. Some writers cut a long packet into full segments
/// instead of using ExtendedXMP.
fn continues(packet: &[u8], part: &[u8]) -> bool {
    let head = &part[..part.len().min(256)];
    let opens = |mark: &str| memmem::find(head, mark.as_bytes()).is_some();
    !packet.is_empty()
        && !["<?xpacket begin", "<x:x", "<rdf:RDF"]
            .into_iter()
            .any(opens)
        && {
            let last_bytes = &packet[packet.len().saturating_sub(256)..];
            memmem::find(last_bytes, b"<?xpacket end").is_none() && !part.starts_with(b"\xFE\xFF")
        }
}
