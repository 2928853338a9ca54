//! JPEG: new APP1 and APP13 segments in the place of the old.

mod trailer;

use std::ops::Range;

use super::blocks::edit_carriers;
use super::edits::Edits;
use super::{BlockChange, Decline, Error, JPEG_PACKET_LIMIT};
use crate::formats::jpeg::{
    APP1, APP13, EXIF, EXTENDED, PHOTOSHOP, STANDARD, Segment, Segments, named_guid,
    unsigned_packet,
};
use crate::native;
use crate::native::carrier::{Carrier, Content};
use crate::source::Source;

const APP0: u8 = 0xE0;
const APP2: u8 = 0xE2;
const APP11: u8 = 0xEB;
/// The most bytes in a segment after its length.
const MOST_DATA: usize = 65_533;
/// The bytes of ExtendedXMP in a segment, as Adobe's toolkit cuts it.
const PORTION: usize = 65_400;

/// The segments that matter to a writer.
#[derive(Default)]
struct Layout {
    standard: Vec<Range<u64>>,
    extended: Vec<Range<u64>>,
    unsigned: Option<Range<u64>>,
    /// The TIFF structures in the Exif and multi-picture segments.
    exif: Option<Range<u64>>,
    pictures: Option<Range<u64>>,
    /// The end of the JFIF and Exif segments, which must stay first.
    after_headers: u64,
    image_data: u64,
}

/// `packets` are the main one and then any extension.
pub(super) fn edits(
    source: &mut Source,
    packets: &[&[u8]],
    blocks: &[BlockChange],
) -> Result<Edits, Error> {
    let mut layout = Layout::of(source)?;
    trailer::check(source, layout.image_data, layout.exif)?;
    if layout.standard.is_empty() {
        layout.standard.extend(layout.unsigned);
    }
    let walk = |source: &mut Source, found: &mut _| native::jpeg::walk(source, 0, found);
    // Few programs read Exif that goes on in a second segment, so it is never made to.
    let room = |exif: &Carrier| match exif.places.len() {
        1 => (MOST_DATA - EXIF.len()).saturating_sub(exif.signature.len()) as u64,
        _ => u32::MAX.into(),
    };
    let mut edits = edit_carriers(source, blocks, walk, room, |carrier| {
        Ok(carrier_segments(carrier))
    })?;
    let place = layout
        .standard
        .first()
        .map_or(layout.after_headers, |old| old.start);
    edits.insert(place, segments(packets)?);
    layout
        .standard
        .into_iter()
        .chain(layout.extended)
        .for_each(|old| edits.remove(old));
    if let Some(pictures) = layout.pictures {
        trailer::move_pictures(source, pictures, &mut edits)?;
    }
    Ok(edits)
}

impl Layout {
    fn of(source: &mut Source) -> Result<Self, Error> {
        let mut layout = Self {
            after_headers: 2,
            ..Self::default()
        };
        let mut segments = Segments::new(0);
        while let Some(segment) = segments.next(source)? {
            layout.note(source, &segment)?;
        }
        layout.image_data = segments.position();
        Ok(layout)
    }

    fn note(&mut self, source: &mut Source, segment: &Segment) -> Result<(), Error> {
        let whole = segment.start..segment.data.end;
        let exif = segment.after(source, APP1, EXIF)?;
        if whole.start == self.after_headers && (segment.marker == APP0 || exif.is_some()) {
            self.after_headers = whole.end;
        }
        if let Some(exif) = exif {
            self.exif.get_or_insert(exif);
        } else if segment.after(source, APP1, STANDARD)?.is_some() {
            self.standard.push(whole);
        } else if segment.after(source, APP1, EXTENDED)?.is_some() {
            self.extended.push(whole);
        } else if let Some(pictures) = segment.after(source, APP2, b"MPF\0")? {
            self.pictures.get_or_insert(pictures);
        } else if let Some(boxes) = segment.after(source, APP11, b"JP")? {
            if source
                .find(boxes.start..boxes.end.min(boxes.start + 64), b"jumdc2pa")?
                .is_some()
            {
                return Err(Decline::ContentCredentials.into());
            }
        } else if segment.marker == APP1 && unsigned_packet(source, &segment.data)?.is_some() {
            self.unsigned.get_or_insert(whole);
        }
        Ok(())
    }
}

fn add_segment(bytes: &mut Vec<u8>, marker: u8, parts: &[&[u8]]) {
    let length = 2 + parts.iter().map(|part| part.len()).sum::<usize>();
    bytes.extend([0xFF, marker]);
    bytes.extend((length as u16).to_be_bytes());
    parts.iter().for_each(|part| bytes.extend(*part));
}

fn carrier_segments(carrier: &Carrier) -> Vec<u8> {
    let (marker, signature) = match carrier.content {
        Content::Exif => (APP1, EXIF),
        _ => (APP13, PHOTOSHOP),
    };
    let mut bytes = Vec::new();
    for portion in [&carrier.signature[..], &carrier.bytes]
        .concat()
        .chunks(MOST_DATA - signature.len())
    {
        add_segment(&mut bytes, marker, &[signature, portion]);
    }
    bytes
}

fn segments(packets: &[&[u8]]) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut add = |parts: &[&[u8]]| add_segment(&mut bytes, APP1, parts);
    if let [main, ..] = packets {
        if main.len() > JPEG_PACKET_LIMIT {
            return Err(Error::NotSplit(main.len()));
        }
        add(&[STANDARD, main]);
    }
    if let [main, extended] = packets {
        let guid = named_guid(main).ok_or(Error::NoGuid)?;
        let length = u32::try_from(extended.len()).map_err(|_| Decline::TooLarge)?;
        for (offset, portion) in (0..length).step_by(PORTION).zip(extended.chunks(PORTION)) {
            add(&[
                EXTENDED,
                &guid,
                &length.to_be_bytes(),
                &offset.to_be_bytes(),
                portion,
            ]);
        }
    }
    Ok(bytes)
}
