//! Flash movies: the Metadata tag. All but the first eight bytes may be compressed.

use std::io::{self, Read};

use flate2::bufread::ZlibDecoder;

use crate::search::Search;
use crate::{Error, Limits};

const END: u16 = 0;
const FILE_ATTRIBUTES: u16 = 69;
const METADATA: u16 = 77;
const HAS_METADATA: u8 = 0x10;

pub(super) fn read(search: &mut Search) -> Result<(), Error> {
    let limits = search.limits;
    let is_compressed = search.source.has(0, b"C")?;
    let body = search.source.section(8..u64::MAX);
    let packet = if is_compressed {
        let mut body = ZlibDecoder::new(body).take(limits.inflated_bytes as u64);
        match find_packet(&mut body, &limits) {
            Err(_) if body.limit() == 0 => Err(Error::InflatedTooLarge {
                limit: limits.inflated_bytes,
            }),
            packet => packet,
        }
    } else {
        find_packet(body, &limits)
    };
    match packet {
        Ok(packet) => packet.map_or(Ok(()), |packet| search.take_decoded(packet)),
        Err(Error::Io(error)) if error.raw_os_error().is_none() => Err(Error::damaged(
            8,
            format!("the movie's tags break off ({error})"),
        )),
        Err(error) => Err(error),
    }
}

fn find_packet(mut body: impl Read, limits: &Limits) -> Result<Option<Vec<u8>>, Error> {
    // A rectangle of four numbers, whose width the first five bits give, then a rate and a count.
    let [first] = array(&mut body)?;
    skip(
        &mut body,
        (5 + 4 * u64::from(first >> 3)).div_ceil(8) - 1 + 4,
    )?;
    loop {
        let header = u16::from_le_bytes(array(&mut body)?);
        let length: u64 = match header & 63 {
            63 => u32::from_le_bytes(array(&mut body)?).into(),
            short => short.into(),
        };
        match header >> 6 {
            END => return Ok(None),
            FILE_ATTRIBUTES if length > 0 => {
                let [flags] = array(&mut body)?;
                if flags & HAS_METADATA == 0 {
                    return Ok(None);
                }
                skip(&mut body, length - 1)?;
            }
            METADATA => {
                // A NUL ends the string. A length that the file cannot honour is damage, so the
                // limit is on the bytes that are there.
                let most = length.min((limits.packet_bytes as u64).saturating_add(2));
                let mut packet = Vec::new();
                let count = body.take(most).read_to_end(&mut packet)? as u64;
                limits.check_packet(count.saturating_sub(1))?;
                if count < length {
                    return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
                }
                packet.pop_if(|byte| *byte == 0);
                return Ok(Some(packet));
            }
            _ => skip(&mut body, length)?,
        }
    }
}

fn array<const N: usize>(body: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    body.read_exact(&mut bytes).map(|()| bytes)
}

fn skip(body: &mut impl Read, count: u64) -> io::Result<()> {
    io::copy(&mut body.take(count), &mut io::sink()).map(drop)
}
