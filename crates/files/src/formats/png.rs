//! PNG (XMP part 3, 1.1.5), and the text profiles of ImageMagick.

use std::io::BufRead;
use std::ops::Range;

use flate2::bufread::ZlibDecoder;

use super::jpeg;
use crate::Error;
use crate::search::Search;
use crate::source::{Order, Source};

/// The keyword of the text chunk that holds XMP, with its terminator.
pub(crate) const KEYWORD: &[u8] = b"XML:com.adobe.xmp\0";
/// The keyword of ImageMagick's hexadecimal copy.
pub(crate) const RAW_PROFILE: &[u8] = b"Raw profile type xmp\0";
/// Early versions of ImageMagick copied a JPEG's segment whole, be it Exif or XMP.
const RAW_SEGMENT: &[u8] = b"Raw profile type APP1\0";

/// One chunk.
#[derive(Clone, Debug)]
pub(crate) struct Chunk {
    pub(crate) kind: [u8; 4],
    /// Its data, after 8 bytes of header and before 4 of CRC. In a cut file this runs past the end.
    pub(crate) data: Range<u64>,
}

impl Chunk {
    /// Whether this is a text chunk with `keyword`.
    pub(crate) fn is_text(&self, source: &mut Source, keyword: &[u8]) -> Result<bool, Error> {
        Ok(matches!(&self.kind, b"iTXt" | b"zTXt" | b"tEXt")
            && self.data.start + keyword.len() as u64 <= self.data.end
            && source.has(self.data.start, keyword)?)
    }

    /// Where the text of a tEXt, zTXt or iTXt chunk is, and whether it is compressed.
    pub(crate) fn text_place(
        &self,
        source: &mut Source,
        keyword: &[u8],
    ) -> Result<(Range<u64>, bool), Error> {
        let (at, end) = (self.data.start + keyword.len() as u64, self.data.end);
        Ok(match &self.kind {
            b"tEXt" => (at..end, false),
            b"zTXt" => (at + 1..end, true),
            _ => {
                let [flag, _method] = source.array(at)?;
                let mut names = source.section(at + 2..end);
                // A language tag and a translated keyword come before the text.
                let names = (names.skip_until(0)? + names.skip_until(0)?) as u64;
                (at + 2 + names..end, flag != 0)
            }
        })
    }
}

/// Walks the chunks up to and including IEND.
pub(crate) struct Chunks {
    at: Option<u64>,
}

impl Chunks {
    pub(crate) fn new() -> Self {
        Self { at: Some(8) }
    }

    pub(crate) fn next(&mut self, source: &mut Source) -> Result<Option<Chunk>, Error> {
        let Some(at) = self.at else {
            return Ok(None);
        };
        let length = source.number(at, 4, Order::Big)?;
        let kind: [u8; 4] = source.array(at + 4)?;
        if !kind.iter().all(u8::is_ascii_alphabetic) {
            return Err(Error::damaged(at, "no PNG chunk where one is due"));
        }
        let data = at + 8..at + 8 + length;
        self.at = (&kind != b"IEND").then_some(data.end + 4);
        Ok(Some(Chunk { kind, data }))
    }

    /// Passes over the chunks after `chunk` that have its kind and length, in a few reads.
    ///
    /// Image data is one run of chunks, which writers cut to one length.
    pub(crate) fn skip_alike(&mut self, source: &mut Source, chunk: &Chunk) -> Result<(), Error> {
        let first = chunk.data.start - 8;
        let (header, stride) = (source.array::<8>(first)?, chunk.data.end + 4 - first);
        let (mut alike, mut unlike) = (0, (source.len() - first) / stride + 1);
        // A chunk that has no like is told by one look.
        let mut guess = 1;
        while alike + 1 < unlike {
            if source.has(first + guess * stride, &header)? {
                alike = guess;
            } else {
                unlike = guess;
            }
            guess = alike.midpoint(unlike);
        }
        self.at = Some(first + (alike + 1) * stride);
        Ok(())
    }
}

pub(super) fn read(search: &mut Search) -> Result<(), Error> {
    let mut profiles = Vec::new();
    let walk = walk(search, &mut profiles);
    // A profile beside a standard chunk is a copy that later edits have passed by.
    for (chunk, keyword) in profiles {
        if search.packets.is_empty() {
            read_profile(search, &chunk, keyword)?;
        }
    }
    walk
}

/// Where the stretch starts in which a second packet after the image data is noticed.
pub(crate) fn tail(len: u64) -> u64 {
    len.saturating_sub(16 << 10)
}

fn walk(search: &mut Search, profiles: &mut Vec<(Chunk, &[u8])>) -> Result<(), Error> {
    let mut chunks = Chunks::new();
    let mut is_past_header = false;
    while let Some(chunk) = chunks.next(&mut search.source)? {
        // Each chunk of image data costs a read, so with a packet in hand the walk goes on only
        // if a second shows near the end.
        if &chunk.kind == b"IDAT"
            && !std::mem::replace(&mut is_past_header, true)
            && !search.packets.is_empty()
        {
            let len = search.source.len();
            if search
                .source
                .find(tail(len).max(chunk.data.end)..len, KEYWORD)?
                .is_none()
            {
                break;
            }
        }
        if chunk.is_text(&mut search.source, KEYWORD)? {
            let packet = text(search, &chunk, KEYWORD)?;
            search.push(packet);
        }
        for keyword in [RAW_PROFILE, RAW_SEGMENT] {
            if chunk.is_text(&mut search.source, keyword)? {
                profiles.push((chunk.clone(), keyword));
            }
        }
    }
    Ok(())
}

/// The text of a tEXt, zTXt or iTXt chunk.
fn text(search: &mut Search, chunk: &Chunk, keyword: &[u8]) -> Result<Vec<u8>, Error> {
    let (Range { start: at, end }, compressed) = chunk.text_place(&mut search.source, keyword)?;
    if !compressed {
        return search.load(at..end);
    }
    let text = search
        .limits
        .inflate(ZlibDecoder::new(search.source.section(at..end)), at)?;
    search.count(text.len() as u64)?;
    Ok(text)
}

fn read_profile(search: &mut Search, chunk: &Chunk, keyword: &[u8]) -> Result<(), Error> {
    let profile = decode_profile(&text(search, chunk, keyword)?)
        .ok_or_else(|| Error::damaged(chunk.data.start, "a raw profile is not hexadecimal"))?;
    match profile.strip_prefix(jpeg::STANDARD) {
        Some(packet) => search.push(packet.to_vec()),
        None if keyword == RAW_PROFILE => search.push(profile),
        None => {}
    }
    Ok(())
}

/// Decodes a name, a length and lines of hexadecimal digits.
pub(crate) fn decode_profile(text: &[u8]) -> Option<Vec<u8>> {
    let mut words = text.split(|byte| byte.is_ascii_whitespace() || *byte == 0);
    let length: usize = words.find_map(|word| str::from_utf8(word).ok()?.parse().ok())?;
    let mut digits = words.flatten().map(|&digit| char::from(digit).to_digit(16));
    let mut bytes = Vec::with_capacity(text.len() / 2);
    while let Some(high) = digits.next() {
        match (high, digits.next().flatten()) {
            (Some(high), Some(low)) => bytes.push((high << 4 | low) as u8),
            // Some writers leave stray bytes after the last line.
            _ => return (bytes.len() >= length).then_some(bytes),
        }
    }
    Some(bytes)
}
