//! The metadata of one of an asset's files, as it is on disk now.

use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use xmpgraph_files::{Container, Found, is_sidecar_name};
use xmpgraph_native::{Native, Origin as Block};
use xmpgraph_xmp::{Node, Packet};

use super::content::{self, Parts};
use crate::change::Key;
use crate::layers::Metadata;
use crate::source::ReadOptions;

/// What differs after any change to a file, or `None` if there is no file.
type Version = Option<(u64, u64, u64, [i64; 4])>;

fn version(path: &Path) -> io::Result<Version> {
    match path.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
        Ok(it) => {
            let times = [it.mtime(), it.mtime_nsec(), it.ctime(), it.ctime_nsec()];
            Ok(Some((it.dev(), it.ino(), it.len(), times)))
        }
    }
}

/// The metadata of one file.
pub struct Layer {
    pub path: PathBuf,
    /// [`Container::Sidecar`] only for a file that is named as one, and can be replaced whole.
    pub container: Container,
    pub packet: Packet,
    /// The values of its native blocks, whether or not the catalog shows them.
    pub native: Option<Native>,
    /// Its native blocks, with its packets.
    pub found: Option<Found>,
    /// What would put this XMP back, unless the file could not be read at all.
    pub parts: Option<Parts>,
    /// Why `packet` may lack something that the file has.
    pub loss: Option<String>,
    version: Version,
}

impl Layer {
    /// A sidecar that is not there.
    pub fn absent(path: PathBuf) -> Self {
        Self {
            path,
            container: Container::Sidecar,
            packet: Packet::default(),
            native: None,
            found: None,
            parts: Some(Parts::default()),
            loss: None,
            version: None,
        }
    }

    pub fn read(path: &Path, options: &ReadOptions) -> io::Result<Self> {
        let mut layer = Self::absent(path.to_owned());
        layer.version = version(path)?;
        if !layer.exists() {
            return Ok(layer);
        }
        let options = ReadOptions {
            native: Some(true),
            ..options.clone()
        };
        let found = match options.find(path) {
            Ok(found) => found,
            Err(cause) => {
                (layer.container, layer.parts) = (Container::Unknown, None);
                layer.loss = Some(cause);
                return Ok(layer);
            }
        };
        layer.container = match found.container {
            Container::Sidecar if !path.file_name().is_some_and(is_sidecar_name) => {
                Container::Unknown
            }
            container => container,
        };
        let is_borrowed = (found.warnings.iter()).any(|it| it.kind() == "auxiliary-packet");
        let packets = Parts(found.packets.clone());
        let is_parsed = match options.parse(found) {
            Ok(mut loaded) => {
                let loss = loaded.warnings().find(|it| it.is_lossy);
                layer.loss = loss.map(|it| it.message);
                (layer.packet, layer.native) = (loaded.metadata.packet, loaded.metadata.native);
                loaded.found.packets.clone_from(&packets.0);
                layer.found = Some(loaded.found);
                loaded.failure.is_none()
            }
            Err(cause) => {
                layer.loss = Some(cause);
                false
            }
        };
        layer.parts = if layer.is_sidecar() {
            Some(Parts(vec![std::fs::read(path)?]))
        } else if is_borrowed {
            Some(Parts::default())
        } else if packets.fit(layer.container) {
            Some(packets)
        } else {
            layer.parts = Some(packets);
            let anew = content::serialize(&layer.packet, &layer);
            anew.ok().filter(|_| is_parsed)
        };
        Ok(layer)
    }

    /// What an index with these options reads from the file.
    pub fn metadata(&self, options: &ReadOptions) -> Metadata {
        Metadata {
            packet: self.packet.clone(),
            native: (self.native.clone()).filter(|_| options.native == Some(true)),
            is_ours: false,
        }
    }

    /// The first of its native blocks that has a property, with the value there.
    pub(super) fn native_copy(&self, key: &Key) -> Option<(Block, &Node)> {
        let mut values = self.native.iter().flat_map(Native::properties);
        let copy = values.find(|(_, name, _)| key.is(name.namespace(), name.local()));
        copy.map(|(block, _, value)| (block, value))
    }

    /// Why a file with this [loss](Self::loss) is not written.
    pub fn refusal(loss: &str) -> String {
        format!(
            "its XMP could not be read whole ({loss}), so it is left alone; --force overwrites it"
        )
    }

    pub fn exists(&self) -> bool {
        self.version.is_some()
    }

    pub fn is_sidecar(&self) -> bool {
        self.container == Container::Sidecar
    }

    /// Whether the file is still the one that was read.
    pub(super) fn is_current(&self) -> bool {
        version(&self.path).is_ok_and(|now| now == self.version)
    }
}
