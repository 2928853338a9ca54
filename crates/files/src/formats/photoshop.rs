//! PSD and PSB, and the image resources that Photoshop also puts in JPEG and TIFF files.

use std::ops::Range;

use crate::Error;
use crate::search::Search;
use crate::source::{Order, Source};

const HEADER_LENGTH: u64 = 26;
pub(crate) const IIM: u64 = 1028;
pub(crate) const EXIF: u64 = 1058;
const XMP: u64 = 1060;
pub(crate) const IIM_DIGEST: u64 = 1061;
/// `8BIM` is Photoshop's. ImageReady, PhotoDeluxe, Lightroom and Kodak have their own.
const SIGNATURES: [&[u8; 4]; 5] = [b"8BIM", b"MeSa", b"PHUT", b"AgHg", b"DCSR"];

pub(super) fn read(search: &mut Search) -> Result<(), Error> {
    let resources = section(&mut search.source)?;
    find_packet(&mut search.source, resources)?.map_or(Ok(()), |packet| search.take(packet))
}

/// Where a PSD's image resources are.
pub(crate) fn section(source: &mut Source) -> Result<Range<u64>, Error> {
    let after_colours = HEADER_LENGTH + 4 + source.number(HEADER_LENGTH, 4, Order::Big)?;
    let start = after_colours + 4;
    Ok(start..start + source.number(after_colours, 4, Order::Big)?)
}

/// Where the packet is in a run of image resources.
pub(super) fn find_packet(
    source: &mut Source,
    rest: Range<u64>,
) -> Result<Option<Range<u64>>, Error> {
    let mut resources = Resources {
        rest,
        is_lenient: false,
    };
    while let Some(resource) = resources.next(source)? {
        if resource.id == Some(XMP) {
            return Ok(Some(resource.data));
        }
    }
    Ok(None)
}

pub(crate) fn starts_with_resource(bytes: &[u8]) -> bool {
    bytes
        .first_chunk()
        .is_some_and(|start| SIGNATURES.contains(&start))
}

/// One image resource.
pub(crate) struct Resource {
    /// Its number, if it is one of Photoshop's own.
    pub(crate) id: Option<u64>,
    /// Its data, after four bytes of length and before any pad byte.
    pub(crate) data: Range<u64>,
    /// Where it ends, with any pad byte.
    pub(crate) end: u64,
}

/// Walks a run of image resources.
pub(crate) struct Resources {
    rest: Range<u64>,
    is_lenient: bool,
}

impl Resources {
    /// A walk that takes a missing pad byte, zeros at the end, and a last resource that is cut short.
    pub(crate) fn lenient(rest: Range<u64>) -> Self {
        Self {
            rest,
            is_lenient: true,
        }
    }

    pub(crate) fn next(&mut self, source: &mut Source) -> Result<Option<Resource>, Error> {
        let Range { start: at, end } = self.rest;
        // A signature, an ID, a padded Pascal string and a length take 12 bytes or more.
        if at + 12 > end {
            return Ok(None);
        }
        let signature = source.array(at)?;
        if self.is_lenient && signature == [0; 4] {
            return Ok(None);
        }
        if !starts_with_resource(&signature) {
            return Err(Error::damaged(at, "no image resource where one is due"));
        }
        let id = source.number(at + 4, 2, Order::Big)?;
        let after_name = at + 6 + (1 + source.number(at + 6, 1, Order::Big)?).next_multiple_of(2);
        let length = source.number(after_name, 4, Order::Big)?;
        let data = after_name + 4..after_name + 4 + length;
        if data.start > end || (data.end > end && !self.is_lenient) {
            return Err(Error::damaged(
                at,
                "an image resource runs past its section",
            ));
        }
        let is_padded = length % 2 == 1
            && !(self.is_lenient && starts_with_resource(source.peek(data.end, 4)?));
        self.rest.start = data.end + u64::from(is_padded);
        Ok(Some(Resource {
            id: (&signature == b"8BIM").then_some(id),
            data: data.start..data.end.min(end),
            end: self.rest.start.min(end),
        }))
    }
}
