//! Find and replace XMP packets in media files, and pair files with their sidecars.
//!
//! A [`Reader`] tells a file's container from its content, walks it, and reads only the bytes
//! that lead to the packet. It hands the packet over unparsed.
//!
//! ```
//! use std::io::Cursor;
//! use xmpgraph_files::{Container, Reader};
//!
//! let packet = br#"<x:xmpmeta xmlns:x="adobe:ns:meta/"/>"#;
//! let payload = [b"http://ns.adobe.com/xap/1.0/\0".as_slice(), packet].concat();
//! let length = (payload.len() as u16 + 2).to_be_bytes();
//! let jpeg = [b"\xFF\xD8\xFF\xE1".as_slice(), &length, &payload, b"\xFF\xD9"].concat();
//!
//! let found = Reader::new().read(Cursor::new(jpeg))?;
//! assert_eq!(found.container, Container::Jpeg);
//! assert_eq!(found.media_type(), "image/jpeg");
//! assert_eq!(found.packets, [packet]);
//! # Ok::<(), xmpgraph_files::Error>(())
//! ```

mod block;
mod error;
#[doc(hidden)]
pub mod exif;
mod formats;
mod identify;
mod limits;
mod names;
mod native;
mod pdf;
mod preview;
mod reader;
mod sample;
mod search;
mod sidecar;
mod source;
mod warning;
pub mod write;

pub use block::{Block, BlockKind, PixelSize};
pub use error::Error;
pub use identify::Container;
pub use limits::Limits;
pub use names::{has_media_extension, is_sidecar_name};
pub use preview::Preview;
pub use reader::{Found, Reader};
pub use sample::content_sample;
#[doc(hidden)]
pub use sidecar::{Clue, pair_by_clues};
pub use sidecar::{Group, pair};
pub use warning::Warning;
