//! The bytes of a stored value: one byte for its version, a checksum, then LZ4 over postcard.
//!
//! redb checks its own checksums only after a kill, and a damaged value must never reach a file.

use serde::Serialize;
use serde::de::DeserializeOwned;
use xmpgraph_asset::error::{Error, Result};

use super::fault::{Fault, Outcome};

/// The version of records, journal entries and steps. Version 1 had no such byte.
const VERSION: u8 = 2;

pub(super) fn encode(value: &(impl Serialize + ?Sized)) -> Result<Vec<u8>> {
    let plain = postcard::to_stdvec(value).map_err(Error::storage)?;
    let compressed = lz4_flex::compress_prepend_size(&plain);
    Ok([&[VERSION][..], &checksum(&compressed), &compressed].concat())
}

pub(super) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Outcome<T> {
    let [VERSION, a, b, c, d, compressed @ ..] = bytes else {
        return Err(Fault::damaged("a value has an unknown version"));
    };
    if [*a, *b, *c, *d] != checksum(compressed) {
        return Err(Fault::damaged("a value does not match its checksum"));
    }
    let plain = lz4_flex::decompress_size_prepended(compressed)?;
    Ok(postcard::from_bytes(&plain)?)
}

fn checksum(bytes: &[u8]) -> [u8; 4] {
    (xxhash_rust::xxh3::xxh3_64(bytes) as u32).to_le_bytes()
}
