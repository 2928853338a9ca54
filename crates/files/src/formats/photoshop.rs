//! PSD and PSB, and the image resources that Photoshop also puts in JPEG and TIFF files.

use std::ops::Range;

use crate::search::Search;
use crate::source::{Order, Source};
use crate::{BlockKind, Error};

const HEADER_LENGTH: u64 = 26;
const IIM_RESOURCE: u64 = 1028;
const XMP_RESOURCE: u64 = 1060;
/// `8BIM` is Photoshop's. ImageReady, PhotoDeluxe, Lightroom and Kodak have their own.
const SIGNATURES: [&[u8; 4]; 5] = [b"8BIM", b"MeSa", b"PHUT", b"AgHg", b"DCSR"];

pub(super) fn read(search: &mut Search) -> Result<(), Error> {
    let source = &mut search.source;
    let after_colours = HEADER_LENGTH + 4 + source.number(HEADER_LENGTH, 4, Order::Big)?;
    let start = after_colours + 4;
    let end = start + source.number(after_colours, 4, Order::Big)?;
    if search.wants_blocks {
        let [height, width] = [14, 18].map(|at| source.number(at, 4, Order::Big));
        let iim = super::unless_damaged(find(source, start..end, IIM_RESOURCE))?;
        search.note_size(width?, height?);
        if let Some(iim) = iim {
            search.take_block(BlockKind::Iim, iim)?;
        }
    }
    find_packet(&mut search.source, start..end)?.map_or(Ok(()), |packet| search.take(packet))
}

/// Where the packet is in a run of image resources.
pub(super) fn find_packet(
    source: &mut Source,
    resources: Range<u64>,
) -> Result<Option<Range<u64>>, Error> {
    find(source, resources, XMP_RESOURCE)
}

fn find(
    source: &mut Source,
    resources: Range<u64>,
    wanted: u64,
) -> Result<Option<Range<u64>>, Error> {
    let mut at = resources.start;
    // A signature, an ID, a padded Pascal string and a length take 12 bytes or more.
    while at + 12 <= resources.end {
        let signature = source.array(at)?;
        if !SIGNATURES.contains(&&signature) {
            return Err(Error::damaged(at, "no image resource where one is due"));
        }
        let id = source.number(at + 4, 2, Order::Big)?;
        let after_name = at + 6 + (1 + source.number(at + 6, 1, Order::Big)?).next_multiple_of(2);
        let length = source.number(after_name, 4, Order::Big)?;
        let data = after_name + 4..after_name + 4 + length;
        if data.end > resources.end {
            return Err(Error::damaged(
                at,
                "an image resource runs past its section",
            ));
        }
        if id == wanted && &signature == b"8BIM" {
            return Ok(Some(data));
        }
        at = data.end + length % 2;
    }
    Ok(None)
}
