//! The XMP to embed.

use md5::{Digest, Md5};

use super::BlockChange;

/// The most bytes in a JPEG's main packet. A longer one must be [split](Packets::split).
pub const JPEG_PACKET_LIMIT: usize = 65_502;

/// The serialized XMP that a file is to hold, in place of all that it has.
#[derive(Clone, Copy, Debug)]
pub struct Packets<'a> {
    pub(super) wipes_earlier: bool,
    pub(super) whole: Option<&'a [u8]>,
    pub(super) split: Option<(&'a [u8], &'a [u8])>,
    pub(super) blocks: &'a [BlockChange],
}

impl<'a> Packets<'a> {
    /// One packet, which should be wrapped and in UTF-8. No bytes mean no packet.
    pub fn new(packet: &'a [u8]) -> Self {
        Self {
            wipes_earlier: false,
            whole: Some(packet).filter(|packet| !packet.is_empty()),
            split: None,
            blocks: &[],
        }
    }

    /// No packet: the file's XMP is taken out.
    pub fn none() -> Self {
        Self::new(&[])
    }

    /// Sets whether a PDF's earlier revisions lose their packets and Info dictionaries, so that a
    /// replaced or deleted value is gone from the bytes. Other formats keep no revisions, and are
    /// only checked for a stray packet.
    ///
    /// [`Replacement::remnants`](super::Replacement::remnants) then tells what had to stay.
    #[must_use]
    pub fn wipe_earlier(mut self, wipe: bool) -> Self {
        self.wipes_earlier = wipe;
        self
    }

    /// Adds the same XMP in two parts, which a JPEG then takes instead.
    ///
    /// `main` has at most [`JPEG_PACKET_LIMIT`] bytes, and its `xmpNote:HasExtendedXMP` is the
    /// [`extended_guid`] of `extended`, which has the other properties and no wrapper.
    #[must_use]
    pub fn split(mut self, main: &'a [u8], extended: &'a [u8]) -> Self {
        self.split = Some((main, extended));
        self
    }

    /// Adds changes to the file's native blocks, which are made in the same pass.
    #[must_use]
    pub fn blocks(mut self, blocks: &'a [BlockChange]) -> Self {
        self.blocks = blocks;
        self
    }

    /// What a JPEG holds, the main packet first.
    pub(super) fn for_jpeg(&self) -> Vec<&'a [u8]> {
        self.split.map_or_else(
            || Vec::from_iter(self.whole),
            |(main, extended)| vec![main, extended],
        )
    }
}

/// The name of an ExtendedXMP packet: its MD5 digest in upper-case hexadecimal.
///
/// ```
/// let guid = xmpgraph_files::write::extended_guid(b"abc");
/// assert_eq!(guid, "900150983CD24FB0D6963F7D28E17F72");
/// ```
pub fn extended_guid(extended: &[u8]) -> String {
    format!("{:032X}", u128::from_be_bytes(Md5::digest(extended).into()))
}
