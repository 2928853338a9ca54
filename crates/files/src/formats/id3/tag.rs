//! The frames of an ID3v2 tag, in versions 2.2 to 2.4.

use std::ops::Range;

use flate2::bufread::ZlibDecoder;

use crate::formats::media;
use crate::search::Search;
use crate::source::{Order, Source};
use crate::{Error, Limits};

const UNSYNCHRONISED: u8 = 0x80;
const EXTENDED_HEADER: u8 = 0x40;
const FOOTER: u8 = 0x10;

/// A tag's header.
pub(crate) struct Tag {
    version: u8,
    flags: u8,
    body: Range<u64>,
}

/// A frame that is not encrypted.
pub(crate) struct Frame {
    /// Three characters in version 2.2, and four later.
    pub(crate) id: Vec<u8>,
    /// Its content as stored, after the fields that its flags announce.
    pub(crate) data: Range<u64>,
    pub(crate) is_compressed: bool,
    is_unsynchronised: bool,
}

impl Frame {
    /// Whether the frame has an ID, or its short form of version 2.2.
    pub(crate) fn is(&self, id: &str, short: &str) -> bool {
        self.id == id.as_bytes() || self.id == short.as_bytes()
    }

    /// The content, still compressed if the frame is. The caller bounds its size.
    pub(crate) fn stored(&self, source: &mut Source) -> Result<Vec<u8>, Error> {
        let bytes = source.bytes(self.data.clone())?;
        Ok(match self.is_unsynchronised {
            true => resynchronise(bytes),
            false => bytes,
        })
    }

    /// The content. The caller bounds its stored size.
    pub(crate) fn content(&self, source: &mut Source, limits: &Limits) -> Result<Vec<u8>, Error> {
        let bytes = self.stored(source)?;
        match self.is_compressed {
            true => limits.inflate(ZlibDecoder::new(bytes.as_slice()), self.data.start),
            false => Ok(bytes),
        }
    }
}

impl Tag {
    /// The tag that starts at `start`, if one does.
    pub(crate) fn at(source: &mut Source, start: u64) -> Result<Option<Self>, Error> {
        let [b'I', b'D', b'3', version @ 2..=4, _, flags] = source.array(start)? else {
            return Ok(None);
        };
        Ok(Some(Self {
            version,
            flags,
            body: start + 10..start + 10 + syncsafe(source.array(start + 6)?),
        }))
    }

    /// Where the tag ends.
    pub(crate) fn end(&self) -> u64 {
        self.body.end + 10 * u64::from(self.version == 4 && self.flags & FOOTER != 0)
    }

    /// Visits each frame until `visit` gives false. A frame's range counts in the source that
    /// `visit` is given.
    pub(crate) fn walk(
        &self,
        search: &mut Search,
        visit: impl FnMut(&mut Search, &Frame) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        // Before version 4, the sizes of frames count the bytes of the restored tag.
        if self.version == 4 || self.flags & UNSYNCHRONISED == 0 {
            return self.frames(search, self.body.clone(), visit);
        }
        let end = self.body.end.min(search.source.len());
        (search.limits).check_inflated(end.saturating_sub(self.body.start))?;
        let restored = resynchronise(search.source.bytes(self.body.clone())?);
        let body = 0..restored.len() as u64;
        media::within(search, restored, |search| self.frames(search, body, visit))
    }

    fn frames(
        &self,
        search: &mut Search,
        body: Range<u64>,
        mut visit: impl FnMut(&mut Search, &Frame) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let mut at = body.start;
        if self.flags & EXTENDED_HEADER != 0 {
            at += match self.version {
                3 => 4 + search.source.number(at, 4, Order::Big)?,
                _ => syncsafe(search.source.array(at)?),
            };
        }
        let header = if self.version == 2 { 6 } else { 10 };
        // Zeros pad the tag.
        while at + header <= body.end && search.source.array(at)? != [0] {
            let source = &mut search.source;
            let data = at + header..at + header + self.frame_size(source, at, body.end)?;
            if data.end > body.end.min(source.len()) {
                return Err(Error::damaged(at, "an ID3 frame runs past its tag"));
            }
            if let Some(frame) = self.frame(source, at, data.clone())?
                && !visit(search, &frame)?
            {
                break;
            }
            at = data.end;
        }
        Ok(())
    }

    fn frame_size(&self, source: &mut Source, at: u64, end: u64) -> Result<u64, Error> {
        if self.version == 2 {
            return source.number(at + 3, 3, Order::Big);
        }
        let bytes = source.array(at + 4)?;
        let (plain, safe) = (Order::Big.number(&bytes), syncsafe(bytes));
        if self.version == 3 || plain & 0x8080_8080 != 0 {
            return Ok(plain);
        }
        // iTunes wrote version 3's sizes into version 4. The right one leads to a frame or padding.
        let next = source.peek(at + 10 + safe, 4)?;
        let is_frame = next
            .iter()
            .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit());
        let fits = is_frame || next == [0; 4] || at + 10 + plain > end;
        Ok(if fits { safe } else { plain })
    }

    fn frame(
        &self,
        source: &mut Source,
        at: u64,
        data: Range<u64>,
    ) -> Result<Option<Frame>, Error> {
        let (id_length, [flags]) = match self.version {
            2 => (3, [0]),
            _ => (4, source.array(at + 9)?),
        };
        let mut id = source.peek(at, id_length)?.to_vec();
        // iTunes padded the short IDs of version 2.2 into later tags.
        id.pop_if(|last| matches!(last, 0 | b' '));
        let bits = match self.version {
            4 => [0x08, 0x04, 0x40, 0x01],
            _ => [0x80, 0x40, 0x20, 0x80],
        };
        let [is_compressed, is_encrypted, is_grouped, has_length] =
            bits.map(|bit| flags & bit != 0);
        let start = data.start + u64::from(is_grouped) + 4 * u64::from(has_length);
        Ok((!is_encrypted).then_some(Frame {
            id,
            data: start.min(data.end)..data.end,
            is_compressed,
            is_unsynchronised: self.version == 4
                && (flags & 0x02 != 0 || self.flags & UNSYNCHRONISED != 0),
        }))
    }
}

/// A number with seven bits in each byte.
fn syncsafe(bytes: [u8; 4]) -> u64 {
    bytes
        .iter()
        .fold(0, |number, byte| number << 7 | u64::from(byte & 0x7F))
}

/// Drops the zero that was put after each 0xFF.
fn resynchronise(mut bytes: Vec<u8>) -> Vec<u8> {
    let mut before = 0;
    bytes.retain(|&byte| (std::mem::replace(&mut before, byte), byte) != (0xFF, 0));
    bytes
}
