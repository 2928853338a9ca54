//! Taking back an embedding, byte for byte.

use std::io::{self, BufWriter};

use super::edits::Edits;
use super::replacement::Checksum;
use super::{Error, Replacement};
use crate::source::Source;

const VERSION: u8 = 1;

/// The bytes that an embedding replaced, from which [`revert`] makes the old file again.
///
/// ```
/// use xmpgraph_files::write::{Packets, Replacement, Reversal, embed_reversibly, revert};
///
/// # let folder = tempfile::tempdir()?;
/// # let photo = folder.path().join("dunes.jpg");
/// # std::fs::write(&photo, b"\xFF\xD8\xFF\xD9")?;
/// let before = std::fs::read(&photo)?;
/// let mut replacement = Replacement::begin(&photo)?;
/// let packets = Packets::new(b"<x:xmpmeta xmlns:x='adobe:ns:meta/'/>");
/// let kept = embed_reversibly(&mut replacement, &packets)?.as_bytes().to_vec();
/// replacement.commit()?;
///
/// let mut replacement = Replacement::begin(&photo)?;
/// revert(&mut replacement, &Reversal::from_bytes(kept))?;
/// replacement.commit()?;
/// assert_eq!(std::fs::read(&photo)?, before);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
// The layout is a version, the new file's length and CRC, the patches, and a CRC of all that. A
// patch is an offset and a length in the new file, and the length and the bytes of what was there.
// Numbers have eight bytes, big-endian.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reversal(Vec<u8>);

impl Reversal {
    pub(super) fn new(edits: &Edits, old: &mut Source, new: &Checksum) -> io::Result<Self> {
        let (length, crc) = new.value();
        let mut bytes = vec![VERSION];
        bytes.extend([length, crc.into()].map(u64::to_be_bytes).as_flattened());
        edits.differences(old, |range, old| {
            bytes.extend(
                [range.start, range.end - range.start, old.len() as u64]
                    .map(u64::to_be_bytes)
                    .as_flattened(),
            );
            bytes.extend(old);
        })?;
        bytes.extend(crc32fast::hash(&bytes).to_be_bytes());
        Ok(Self(bytes))
    }

    /// The form in which to store it.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// Takes what [`as_bytes`](Self::as_bytes) gave. [`revert`] checks that it is intact.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self(bytes.into())
    }

    /// The length and CRC of the file that it fits, and the edits to make.
    fn parse(&self) -> Option<([u64; 2], Edits)> {
        fn number(rest: &mut &[u8]) -> Option<u64> {
            Some(u64::from_be_bytes(rest.split_off(..8)?.try_into().ok()?))
        }
        let (body, crc) = self.0.split_last_chunk()?;
        let mut rest = body
            .strip_prefix(&[VERSION])
            .filter(|_| crc32fast::hash(body).to_be_bytes() == *crc)?;
        let (file, mut edits) = ([number(&mut rest)?, number(&mut rest)?], Edits::default());
        while !rest.is_empty() {
            let (start, length, old_length) =
                (number(&mut rest)?, number(&mut rest)?, number(&mut rest)?);
            let old = rest.split_off(..usize::try_from(old_length).ok()?)?;
            edits.replace(start..start.checked_add(length)?, old.to_vec());
        }
        Some((file, edits.sorted(file[0]).ok()?))
    }
}

/// Fills a replacement with its file as that was before the embedding that gave `reversal`.
///
/// Fails with [`Error::Changed`] if the file is not what that embedding made, or the reversal is
/// damaged. After an error the replacement cannot be committed.
pub fn revert(replacement: &mut Replacement, reversal: &Reversal) -> Result<(), Error> {
    let outcome = restore(replacement, reversal);
    replacement.is_spoiled |= outcome.is_err();
    outcome
}

fn restore(replacement: &mut Replacement, reversal: &Reversal) -> Result<(), Error> {
    let (expected, edits) = reversal.parse().ok_or(Error::Changed)?;
    let (mut source, mut checksum) = (Source::open(replacement.target())?, Checksum::default());
    Edits::default().apply(&mut source, &mut checksum)?;
    let (length, crc) = checksum.value();
    if [length, crc.into()] != expected {
        return Err(Error::Changed);
    }
    super::embed::check_attributes(replacement.target())?;
    replacement.clear()?;
    Ok(edits.apply(
        &mut source,
        &mut BufWriter::with_capacity(64 << 10, replacement),
    )?)
}
