//! Random access to a file through one small window, so that a walk costs few system calls.

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use memchr::memmem::Finder;

use crate::Error;

/// The first read takes this much, which is all the metadata of most small images.
pub(crate) const HEAD: usize = 16 << 10;
/// Later reads take this much more than was asked for, since the next header is often near.
const READ_AHEAD: usize = 1 << 10;
/// How much is read at a time from a long run of bytes.
const BLOCK: usize = 64 << 10;

trait ReadAt {
    fn read_at(&mut self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;
}

struct Seeking<R>(R);

impl<R: Read + Seek> ReadAt for Seeking<R> {
    fn read_at(&mut self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.0.seek(SeekFrom::Start(offset))?;
        self.0.read(buffer)
    }
}

impl ReadAt for File {
    fn read_at(&mut self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        #[cfg(unix)]
        return std::os::unix::fs::FileExt::read_at(self, buffer, offset);
        #[cfg(not(unix))]
        return Seeking(self).read_at(buffer, offset);
    }
}

/// A file being read.
///
/// Its length is below 2^63, so adding a 32-bit size to an offset inside it cannot overflow.
pub(crate) struct Source<'a> {
    input: Box<dyn ReadAt + 'a>,
    len: u64,
    window: Vec<u8>,
    window_start: u64,
}

impl<'a> Source<'a> {
    pub(crate) fn new(mut input: impl Read + Seek + 'a) -> io::Result<Self> {
        let len = input.seek(SeekFrom::End(0))?;
        Ok(Self::with_len(Seeking(input), len))
    }

    /// Bytes that are in memory already.
    pub(crate) fn from_bytes(bytes: Vec<u8>) -> Self {
        // The window holds them all, so nothing is ever read.
        let empty = Self::with_len(Seeking(io::empty()), bytes.len() as u64);
        Self {
            window: bytes,
            ..empty
        }
    }

    /// Opens a regular file. Anything else is refused without waiting on it.
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let mut options = OpenOptions::new();
        // Opening a FIFO would otherwise wait for a writer. Regular files ignore both flags.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(
            &mut options,
            (rustix::fs::OFlags::NONBLOCK | rustix::fs::OFlags::NOCTTY)
                .bits()
                .cast_signed(),
        );
        let file = options.read(true).open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Err(Error::NotAFile);
        }
        Ok(Self::with_len(file, metadata.len()))
    }

    fn with_len(input: impl ReadAt + 'a, len: u64) -> Self {
        let len = len.min(u64::MAX / 2);
        Self {
            input: Box::new(input),
            len,
            window: Vec::new(),
            window_start: 0,
        }
    }

    pub(crate) fn len(&self) -> u64 {
        self.len
    }

    /// The `count` bytes at `offset`, or fewer where the file ends.
    pub(crate) fn peek(&mut self, offset: u64, count: usize) -> io::Result<&[u8]> {
        let count = at_most(count, self.len.saturating_sub(offset));
        if self.buffered(offset).len() < count {
            let least = if self.window.is_empty() { HEAD } else { 0 };
            let size = at_most(
                count.saturating_add(READ_AHEAD).max(least),
                self.len - offset,
            );
            let mut window = std::mem::take(&mut self.window);
            window.resize(size, 0);
            self.read_exact_at(&mut window, offset)?;
            (self.window, self.window_start) = (window, offset);
        }
        Ok(self.buffered(offset).get(..count).unwrap_or_default())
    }

    /// Whether the bytes at `offset` are `expected`.
    pub(crate) fn has(&mut self, offset: u64, expected: &[u8]) -> io::Result<bool> {
        Ok(self.peek(offset, expected.len())? == expected)
    }

    /// The `N` bytes at `offset`. It is damage if the file ends first.
    pub(crate) fn array<const N: usize>(&mut self, offset: u64) -> Result<[u8; N], Error> {
        let len = self.len;
        self.peek(offset, N)?.try_into().map_err(|_| cut_short(len))
    }

    /// The unsigned number of `width` bytes, at most eight, at `offset`.
    pub(crate) fn number(&mut self, offset: u64, width: usize, order: Order) -> Result<u64, Error> {
        self.exactly(offset, width).map(|bytes| order.number(bytes))
    }

    /// The `count` bytes at `offset`. It is damage if the file ends first.
    pub(crate) fn exactly(&mut self, offset: u64, count: usize) -> Result<&[u8], Error> {
        let len = self.len;
        match self.peek(offset, count)? {
            bytes if bytes.len() == count => Ok(bytes),
            _ => Err(cut_short(len)),
        }
    }

    /// A copy of the part of `range` that lies in the file. The caller bounds its size.
    pub(crate) fn bytes(&mut self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let count = at_most(
            usize::MAX,
            range.end.min(self.len).saturating_sub(range.start),
        );
        if count <= BLOCK.max(self.buffered(range.start).len()) {
            return Ok(self.peek(range.start, count)?.to_vec());
        }
        let mut bytes = vec![0; count];
        self.read_exact_at(&mut bytes, range.start)?;
        Ok(bytes)
    }

    /// The offset of the first `needle` that lies wholly in `range`, in bounded memory.
    pub(crate) fn find(&mut self, range: Range<u64>, needle: &[u8]) -> io::Result<Option<u64>> {
        let finder = Finder::new(needle);
        self.find_by(range, needle.len(), |block| finder.find(block))
    }

    /// Like [`find`](Self::find), with a matcher whose matches are at most `longest` bytes.
    pub(crate) fn find_by(
        &mut self,
        range: Range<u64>,
        longest: usize,
        matcher: impl Fn(&[u8]) -> Option<usize>,
    ) -> io::Result<Option<u64>> {
        let (mut at, end) = (range.start, range.end.min(self.len));
        while at < end {
            // What is buffered comes first, or dense matches would each cost a read.
            let buffered = self.buffered(at).len();
            let count = at_most(if buffered > longest { buffered } else { BLOCK }, end - at);
            if let Some(index) = matcher(self.peek(at, count)?) {
                return Ok(Some(at + index as u64));
            }
            if at + count as u64 == end {
                break;
            }
            at += (count - longest + 1) as u64;
        }
        Ok(None)
    }

    /// The part of `range` that lies in the file, as a buffered stream of its own.
    pub(crate) fn section(&mut self, range: Range<u64>) -> Section<'_, 'a> {
        let end = range.end.min(self.len);
        let start = range.start.min(end);
        Section {
            source: self,
            range: start..end,
            at: start,
        }
    }

    fn buffered(&self, offset: u64) -> &[u8] {
        let index = offset
            .checked_sub(self.window_start)
            .and_then(|i| usize::try_from(i).ok());
        index
            .and_then(|index| self.window.get(index..))
            .unwrap_or_default()
    }

    fn read_exact_at(&mut self, mut buffer: &mut [u8], mut offset: u64) -> io::Result<()> {
        while !buffer.is_empty() {
            match self.input.read_at(buffer, offset) {
                Ok(0) => return Err(io::Error::other("the file shrank while it was being read")),
                Ok(count) => {
                    buffer = &mut buffer[count..];
                    offset += count as u64;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

fn at_most(count: usize, bound: u64) -> usize {
    usize::try_from(bound).map_or(count, |bound| count.min(bound))
}

fn cut_short(len: u64) -> Error {
    Error::damaged(len, "the file ends too soon")
}

/// A stretch of a [`Source`] as a stream.
pub(crate) struct Section<'s, 'a> {
    source: &'s mut Source<'a>,
    range: Range<u64>,
    at: u64,
}

impl BufRead for Section<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let count = match self.source.buffered(self.at).len() {
            0 => HEAD,
            buffered => buffered,
        };
        self.source.peek(
            self.at,
            at_most(count, self.range.end.saturating_sub(self.at)),
        )
    }

    fn consume(&mut self, count: usize) {
        self.at += count as u64;
    }
}

impl Read for Section<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl Seek for Section<'_, '_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let Range { start, end } = self.range;
        let at = match to {
            SeekFrom::Start(offset) => start.checked_add(offset),
            SeekFrom::End(offset) => end.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.at.checked_add_signed(offset),
        };
        self.at = at
            .filter(|&at| at >= start)
            .ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.at - start)
    }
}

/// A byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Big,
    Little,
}

impl Order {
    /// The unsigned number that `bytes`, at most eight, spell.
    pub(crate) fn number(self, bytes: &[u8]) -> u64 {
        let push = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        match self {
            Self::Big => bytes.iter().fold(0, push),
            Self::Little => bytes.iter().rev().fold(0, push),
        }
    }

    /// A number in `width` bytes, at most eight, if it fits.
    pub(crate) fn bytes(self, number: u64, width: usize) -> Option<Vec<u8>> {
        let mut bytes = number.to_le_bytes()[..width].to_vec();
        if self == Self::Big {
            bytes.reverse();
        }
        (self.number(&bytes) == number).then_some(bytes)
    }
}
