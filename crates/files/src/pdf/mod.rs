//! As much of PDF (ISO 32000-2) as leads from the end of a file to its catalog and packet.
//!
//! The file is never held whole: each object is read from its offset when it is needed.

mod census;
mod crypt;
mod document;
mod filter;
mod info;
mod input;
mod object;
mod predictor;
mod recover;
mod syntax;
mod xref;

use std::io;

pub(crate) use self::census::{Place, Stored, Version};
pub(crate) use self::document::Document;
pub(crate) use self::info::Info;
pub(crate) use self::object::{Dictionary, Id, Object};

/// Why a PDF's packet could not be reached.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("{what} (byte {at})")]
    Damaged { what: &'static str, at: u64 },
    #[error("the PDF needs a password")]
    Password,
    #[error("the PDF uses {0}, which is not supported")]
    Unsupported(String),
    #[error("the metadata stream is over the packet size limit")]
    PacketLimit,
    #[error("a stream is over the inflated size limit")]
    InflatedLimit,
}
