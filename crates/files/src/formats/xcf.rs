//! GIMP images: a parasite among the image's properties.

use std::ops::Range;

use crate::Error;
use crate::search::Search;
use crate::source::{Order, Source};

const END: u64 = 0;
const PARASITES: u64 = 21;
const NAME: &[u8] = b"gimp-metadata\0";
const MARK: &[u8] = b"GIMP_XMP_1";

pub(super) fn read(search: &mut Search) -> Result<(), Error> {
    let packet = parasite(&mut search.source, NAME, MARK)?;
    packet.map_or(Ok(()), |packet| search.take(packet))
}

/// The data after `mark` in the first parasite that has `name` and starts so.
pub(crate) fn parasite(
    source: &mut Source,
    name: &[u8],
    mark: &[u8],
) -> Result<Option<Range<u64>>, Error> {
    // Version 4 added the precision to the header. The first is called `file`.
    let version: [u8; 4] = source.array(9)?;
    let mut at = if &version >= b"v004" { 30 } else { 26 };
    loop {
        let mut rest = at + 8..at + 8 + source.number(at + 4, 4, Order::Big)?;
        let property = source.number(at, 4, Order::Big)?;
        if property == END {
            return Ok(None);
        }
        while property == PARASITES && !rest.is_empty() {
            // A name, flags and a size come before the data.
            let start = rest.start + 12 + source.number(rest.start, 4, Order::Big)?;
            let end = start + source.number(start - 4, 4, Order::Big)?;
            if source.has(rest.start + 4, name)? && source.has(start, mark)? {
                return Ok(Some(start + mark.len() as u64..end));
            }
            rest.start = end;
        }
        at = rest.end;
    }
}
