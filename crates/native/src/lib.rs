//! Exif, IPTC-IIM and the other native metadata blocks, to and from XMP properties.
//!
//! [`read`] decodes the blocks that a [`Reader`](xmpgraph_files::Reader) found, and
//! [`Native::reconcile`] merges them with the file's embedded packet. [`rewrite`] goes the other
//! way, and brings the blocks into line with an edit.
//!
//! ```no_run
//! use xmpgraph_files::Reader;
//! use xmpgraph_xmp::Packet;
//!
//! let found = Reader::new().native(true).read_path("photo.jpg".as_ref())?;
//! let merged = xmpgraph_native::read(&found).reconcile(Packet::default());
//! println!("{:?}", merged.packet.get("tiff:Model")?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod compare;
mod date;
mod decode;
mod exif;
mod iim;
mod media;
mod native;
mod origin;
mod precedence;
mod reconcile;
mod rewrite;
mod table;
mod text;
mod warning;

pub use decode::read;
pub use native::Native;
pub use origin::Origin;
pub use reconcile::{Conflict, HiddenCopy, Reconciled};
pub use rewrite::{Change, Rewrite, rewrite};
pub use warning::Warning;
