//! Reading a file and its sidecars into an asset.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use oxrdf::NamedNode;
use serde::{Deserialize, Serialize};
use xmpgraph_files::{Container, Found, Reader, has_media_extension};
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Packet, Parser, ns};

use super::Entry;
use crate::asset::{Asset, UNREADABLE, Warning};
use crate::notice::Notice;

/// How files are read. A limit that is `None` has its default.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Refuse a file that would need a repair.
    pub strict: bool,
    /// Search files of unknown types for a packet (ISO 16684-1 7.3.2).
    pub scan: bool,
    /// Read each sidecar as a file of its own.
    pub no_sidecars: bool,
    /// The most bytes of XMP in one file.
    pub max_packet_size: Option<usize>,
    /// The most bytes that compressed data may grow to.
    pub max_inflated_size: Option<usize>,
    /// The deepest nesting in a packet.
    pub max_depth: Option<usize>,
    /// The most bytes that a packet's entities may expand to.
    pub max_entity_expansion: Option<usize>,
}

/// The XMP of one file.
pub struct Loaded {
    /// The container, less the packets' bytes.
    pub found: Found,
    /// Whether the file has a packet at all.
    pub has_xmp: bool,
    pub packet: Packet,
    pub repairs: Vec<xmpgraph_xmp::Warning>,
}

impl Loaded {
    /// Whether nothing says that this is a media file or holds XMP.
    pub fn is_foreign(&self) -> bool {
        self.found.container == Container::Unknown && !self.has_xmp
    }

    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        let container = self.found.warnings.iter();
        let container = container.map(|it| Warning::new(it.kind(), it.message(), it.is_lossy()));
        container.chain(self.repairs.iter().map(Warning::of_packet))
    }
}

impl ReadOptions {
    /// These options, with the older ones where these are not set. `strict` is not carried over.
    #[doc(hidden)]
    #[must_use]
    pub fn or(&self, older: &Self) -> Self {
        Self {
            strict: self.strict,
            scan: self.scan || older.scan,
            no_sidecars: self.no_sidecars || older.no_sidecars,
            max_packet_size: self.max_packet_size.or(older.max_packet_size),
            max_inflated_size: self.max_inflated_size.or(older.max_inflated_size),
            max_depth: self.max_depth.or(older.max_depth),
            max_entity_expansion: self.max_entity_expansion.or(older.max_entity_expansion),
        }
    }

    #[doc(hidden)]
    pub fn reader(&self) -> Reader {
        let mut limits = xmpgraph_files::Limits::default();
        limits.packet_bytes = self.max_packet_size.unwrap_or(limits.packet_bytes);
        limits.inflated_bytes = self.max_inflated_size.unwrap_or(limits.inflated_bytes);
        Reader::new().limits(limits).scan_unknown(self.scan)
    }

    fn parser(&self) -> Parser {
        let mut limits = xmpgraph_xmp::Limits::default();
        limits.packet_size = self.max_packet_size.unwrap_or(limits.packet_size);
        limits.depth = self.max_depth.unwrap_or(limits.depth);
        limits.entity_expansion = self.max_entity_expansion.unwrap_or(limits.entity_expansion);
        Parser::new().strict(self.strict).limits(limits)
    }

    /// Finds one file's packets. The error is the cause, with no path in it.
    #[doc(hidden)]
    pub fn find(&self, path: &Path) -> Result<Found, String> {
        // A fault in a decoder must cost one file, not the rest of the collection.
        let found = catch_unwind(AssertUnwindSafe(|| self.reader().read_path(path)));
        let found = found.map_err(|_| "the reader failed; please report this file")?;
        found.map_err(|error| error.to_string())
    }

    /// Reads one file, without its sidecars. The error is the cause, with no path in it.
    #[doc(hidden)]
    pub fn load(&self, path: &Path) -> Result<Loaded, String> {
        let loaded = self.parse(self.find(path)?)?;
        if loaded.is_foreign() && path.file_name().is_some_and(has_media_extension) {
            return Err("not what its name says: the file is empty, damaged or misnamed".into());
        }
        Ok(loaded)
    }

    /// Parses a file's packets into one. The first wins, property by property.
    #[doc(hidden)]
    pub fn parse(&self, mut found: Found) -> Result<Loaded, String> {
        if let Some(warning) = found.warnings.first().filter(|_| self.strict) {
            return Err(warning.to_string());
        }
        let mut packets = std::mem::take(&mut found.packets).into_iter();
        let has_xmp = packets.len() > 0;
        let (mut packet, mut repairs) = (Packet::default(), Vec::new());
        let parser = self.parser();
        if let Some(main) = packets.next() {
            let parsed = parser.parse(&main).map_err(|error| error.to_string())?;
            (packet, repairs) = (parsed.packet, parsed.warnings);
        }
        for further in packets {
            let parsed = parser.parse(&further).map_err(|error| error.to_string())?;
            repairs.extend(parsed.warnings);
            let mut further = parsed.packet;
            further.properties.retain(|name, _| {
                packet
                    .properties
                    .get(name.namespace(), name.local())
                    .is_none()
            });
            further.about.clone_from(&packet.about);
            packet.overlay(further);
            // It only ties the parts of a JPEG together, and they are one now.
            packet.properties.remove(ns::XMP_NOTE, "HasExtendedXMP");
        }
        Ok(Loaded {
            found,
            has_xmp,
            packet,
            repairs,
        })
    }

    /// Reads a file with its sidecars. It is no asset if it is of an unknown type and has no XMP.
    ///
    /// If some of the files are read and others fail, the failures are warnings of the kind
    /// [`UNREADABLE`].
    #[doc(hidden)]
    pub fn asset(
        &self,
        entry: &Entry,
        iri: NamedNode,
        size: u64,
        registry: &Registry,
    ) -> Result<Option<Asset>, Notice> {
        let loads: Vec<_> = entry.files().map(|path| self.load(path)).collect();
        if matches!(&loads[..], [Ok(file)] if file.is_foreign()) {
            return Ok(None);
        }
        self.assemble(entry, iri, size, loads, registry).map(Some)
    }

    /// Lays what was read from an entry's files together.
    #[doc(hidden)]
    pub fn assemble(
        &self,
        entry: &Entry,
        iri: NamedNode,
        size: u64,
        loads: Vec<Result<Loaded, String>>,
        registry: &Registry,
    ) -> Result<Asset, Notice> {
        let mut asset = Asset::new(iri, entry.path.clone(), entry.name.clone());
        (asset.size, asset.sidecars) = (size, entry.sidecars.clone());
        let any_read = loads.iter().any(Result::is_ok);
        for (index, (path, load)) in entry.files().zip(loads).enumerate() {
            let sidecar = index.checked_sub(1);
            let loaded = match load {
                Ok(loaded) => loaded,
                Err(cause) if self.strict || !any_read => return Err(Notice::failure(path, cause)),
                Err(cause) => {
                    asset.warnings.push(Warning {
                        sidecar,
                        ..Warning::new(UNREADABLE, cause, true)
                    });
                    continue;
                }
            };
            let irregularities = registry.irregularities(&loaded.packet);
            if let Some(first) = irregularities.first().filter(|_| self.strict) {
                return Err(Notice::failure(path, first));
            }
            let warnings = loaded
                .warnings()
                .chain(irregularities.iter().map(Warning::of_packet));
            asset
                .warnings
                .extend(warnings.map(|warning| Warning { sidecar, ..warning }));
            if sidecar.is_some() {
                asset.packet.overlay(loaded.packet);
            } else {
                loaded.found.media_type().clone_into(&mut asset.media_type);
                asset.packet = loaded.packet;
            }
        }
        asset.warnings.dedup();
        Ok(asset)
    }
}
