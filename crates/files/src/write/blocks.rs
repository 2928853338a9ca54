//! Changes to native blocks.

use crate::Block;

/// New content for a native block. Every block of the file that equals `old` gets it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockChange {
    /// The block as a [`Reader`](crate::Reader) gave it.
    pub old: Block,
    /// Its new bytes, or `None` to take out a PNG text chunk.
    pub new: Option<Vec<u8>>,
}
