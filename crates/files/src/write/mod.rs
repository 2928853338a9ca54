//! Embedding a packet in a file, and replacing a file safely.
//!
//! [`embed`] copies a JPEG, PNG, WebP, TIFF or PDF with new XMP, any [changed](BlockChange)
//! native blocks, and every other byte of content as it was. Any file for which that is not certain
//! is [declined](Decline), and should get a sidecar. A [`Replacement`] then puts the copy in
//! the original's place.
//!
//! ```
//! use xmpgraph_files::Reader;
//! use xmpgraph_files::write::{Packets, Replacement, embed};
//!
//! # let folder = tempfile::tempdir()?;
//! # let photo = folder.path().join("dunes.jpg");
//! # std::fs::write(&photo, b"\xFF\xD8\xFF\xD9")?;
//! let packet = br#"<x:xmpmeta xmlns:x="adobe:ns:meta/"/>"#;
//! let mut replacement = Replacement::begin(&photo)?;
//! embed(&mut replacement, &Packets::new(packet))?;
//! replacement.commit()?;
//! assert_eq!(Reader::new().read_path(&photo)?.packets, [packet]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod attributes;
mod blocks;
mod edits;
mod embed;
mod error;
mod jpeg;
mod packets;
mod pdf;
mod png;
mod provenance;
mod remnant;
mod replacement;
mod reversal;
mod tiff;
mod webp;

pub use blocks::BlockChange;
pub use embed::{can_embed, embed, embed_reversibly, embed_stream};
pub use error::{Decline, Error};
pub use packets::{JPEG_PACKET_LIMIT, Packets, extended_guid};
pub use remnant::Remnant;
pub use replacement::{Replacement, clear_temporaries, is_temporary};
pub use reversal::{Reversal, revert};
