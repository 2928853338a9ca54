//! The bytes of a stored value: one byte for its version, then LZ4 over postcard.

use serde::Serialize;
use serde::de::DeserializeOwned;
use xmpgraph_asset::error::{Error, Result};

use super::fault::{Fault, Outcome};

/// The version of records, journal entries and steps. Version 1 had no such byte.
const VERSION: u8 = 2;

pub(super) fn encode(value: &(impl Serialize + ?Sized)) -> Result<Vec<u8>> {
    let plain = postcard::to_stdvec(value).map_err(Error::storage)?;
    Ok([&[VERSION][..], &lz4_flex::compress_prepend_size(&plain)].concat())
}

pub(super) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Outcome<T> {
    let [VERSION, compressed @ ..] = bytes else {
        return Err(Fault::damaged("a value has an unknown version"));
    };
    let plain = lz4_flex::decompress_size_prepended(compressed)?;
    Ok(postcard::from_bytes(&plain)?)
}
