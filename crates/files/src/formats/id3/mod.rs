//! MP3: the packet is a private frame of the ID3v2 tag, owned by `XMP`.

pub(crate) mod native;
pub(crate) mod tag;

use std::io::Read;

use flate2::bufread::ZlibDecoder;

use self::tag::{Frame, Tag};
use crate::Error;
use crate::search::Search;

const OWNER: &[u8] = b"XMP\0";

pub(super) fn read(search: &mut Search) -> Result<(), Error> {
    let Some(tag) = Tag::at(&mut search.source, 0)? else {
        return Ok(());
    };
    let mut packet = None;
    tag.walk(search, |search, frame| {
        if frame.is("PRIV", "PRV") {
            packet = private_packet(search, frame)?;
        }
        Ok(packet.is_none())
    })?;
    packet.map_or(Ok(()), |packet| search.take_decoded(packet))
}

fn private_packet(search: &mut Search, frame: &Frame) -> Result<Option<Vec<u8>>, Error> {
    let start = frame.data.start;
    if !(frame.is_compressed || search.source.has(start, OWNER)?) {
        return Ok(None);
    }
    let length = frame.data.end.saturating_sub(start + OWNER.len() as u64);
    search.limits.check_packet(length)?;
    let mut bytes = frame.stored(&mut search.source)?;
    if frame.is_compressed {
        // Only the owner's name is inflated to tell whose frame it is.
        let mut owner = [0; OWNER.len()];
        let peek = ZlibDecoder::new(bytes.as_slice()).read_exact(&mut owner);
        if peek.is_err() || owner != OWNER {
            return Ok(None);
        }
        bytes = (search.limits).inflate(ZlibDecoder::new(bytes.as_slice()), start)?;
    }
    Ok(bytes.strip_prefix(OWNER).map(<[u8]>::to_vec))
}
