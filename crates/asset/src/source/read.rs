//! Reading a file and its sidecars into an asset.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use oxrdf::NamedNode;
use serde::{Deserialize, Serialize};
use xmpgraph_files::{Container, Found, Reader, has_media_extension};
use xmpgraph_native::Native;
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Packet, Parser, ns};

use super::Entry;
use crate::asset::{Asset, UNREADABLE, Warning};
use crate::layers::{Layers, Metadata};
use crate::notice::Notice;

/// The kind of warning for damage to a native block. It says nothing of the XMP.
const DAMAGED_NATIVE: &str = "damaged-native";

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
    /// Whether to read Exif, IPTC-IIM and the other native blocks. Each job has its own default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub native: Option<bool>,
}

/// What was read from one file.
pub struct Loaded {
    /// The container, less the packets' bytes.
    pub found: Found,
    /// Whether the file has a packet at all.
    pub has_xmp: bool,
    pub metadata: Metadata,
    pub repairs: Vec<xmpgraph_xmp::Warning>,
    /// Why its XMP could not be parsed, if its native blocks are all that it gave.
    pub failure: Option<String>,
}

impl Loaded {
    /// Whether nothing says that this is a media file or holds XMP.
    pub fn is_foreign(&self) -> bool {
        self.found.container == Container::Unknown && !self.has_xmp
    }

    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        let container = self.found.warnings.iter();
        let container = container.map(|it| Warning::new(it.kind(), it.message(), it.is_lossy()));
        let native = self.metadata.native.iter().flat_map(Native::warnings);
        let native = native.map(|it| Warning::new(it.kind(), &it.message, false));
        let failure = self.failure.iter();
        container
            .chain(self.repairs.iter().map(Warning::of_packet))
            .chain(failure.map(|cause| Warning::new(UNREADABLE, cause, true)))
            .chain(native)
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
            native: self.native.or(older.native),
        }
    }

    #[doc(hidden)]
    pub fn reader(&self) -> Reader {
        let mut limits = xmpgraph_files::Limits::default();
        limits.packet_bytes = self.max_packet_size.unwrap_or(limits.packet_bytes);
        limits.inflated_bytes = self.max_inflated_size.unwrap_or(limits.inflated_bytes);
        let reader = Reader::new().limits(limits).scan_unknown(self.scan);
        reader.native(self.native == Some(true))
    }

    fn parser(&self) -> Parser {
        let mut limits = xmpgraph_xmp::Limits::default();
        limits.packet_size = self.max_packet_size.unwrap_or(limits.packet_size);
        limits.depth =
            (self.max_depth).map_or(limits.depth, |it| it.min(crate::parallel::deepest()));
        limits.entity_expansion = self.max_entity_expansion.unwrap_or(limits.entity_expansion);
        Parser::new().strict(self.strict).limits(limits)
    }

    /// Finds one file's packets. The error is the cause, with no path in it.
    #[doc(hidden)]
    pub fn find(&self, path: &Path) -> Result<Found, String> {
        let found = guarded(|| self.reader().read_path(path))?;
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

    /// Decodes what was found in a file.
    #[doc(hidden)]
    pub fn parse(&self, mut found: Found) -> Result<Loaded, String> {
        let mut faults = found
            .warnings
            .iter()
            .filter(|it| it.kind() != DAMAGED_NATIVE);
        if let Some(warning) = faults.next().filter(|_| self.strict) {
            return Err(warning.to_string());
        }
        let mut metadata = Metadata::default();
        if self.native == Some(true) {
            metadata.native = Some(guarded(|| xmpgraph_native::read(&found))?);
        }
        let packets = std::mem::take(&mut found.packets);
        metadata.is_ours = packets.first().is_some_and(|it| is_ours(it));
        let (mut repairs, mut failure) = (Vec::new(), None);
        match self.parse_packets(&packets) {
            Ok(parsed) => (metadata.packet, repairs) = parsed,
            Err(cause) if self.strict || !metadata.has_native_values() => return Err(cause),
            Err(cause) => failure = Some(cause),
        }
        Ok(Loaded {
            found,
            has_xmp: !packets.is_empty(),
            metadata,
            repairs,
            failure,
        })
    }

    /// Parses a file's packets into one. The first wins, property by property.
    pub(crate) fn parse_packets(
        &self,
        packets: &[Vec<u8>],
    ) -> Result<(Packet, Vec<xmpgraph_xmp::Warning>), String> {
        let mut packets = packets.iter();
        let (mut packet, mut repairs) = (Packet::default(), Vec::new());
        let parser = self.parser();
        if let Some(main) = packets.next() {
            let parsed = parser.parse(main).map_err(|error| error.to_string())?;
            (packet, repairs) = (parsed.packet, parsed.warnings);
        }
        for further in packets {
            let parsed = parser.parse(further).map_err(|error| error.to_string())?;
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
        Ok((packet, repairs))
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
        let mut files = Vec::new();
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
                    files.push(Metadata::default());
                    continue;
                }
            };
            let irregularities = registry.irregularities(&loaded.metadata.packet);
            if let Some(first) = irregularities.first().filter(|_| self.strict) {
                return Err(Notice::failure(path, first));
            }
            let warnings = loaded
                .warnings()
                .chain(irregularities.iter().map(Warning::of_packet));
            asset
                .warnings
                .extend(warnings.map(|warning| Warning { sidecar, ..warning }));
            if sidecar.is_none() {
                loaded.found.media_type().clone_into(&mut asset.media_type);
            }
            files.push(loaded.metadata);
        }
        let layers = Layers::merge(files, registry);
        (asset.packet, asset.origins) = (layers.packet, layers.origins);
        asset.hidden = layers.hidden;
        asset.warnings.extend(layers.conflicts);
        asset.warnings.dedup();
        Ok(asset)
    }
}

/// Runs a decoder. A fault in it must cost one file, not the rest of the collection.
fn guarded<T>(decode: impl FnOnce() -> T) -> Result<T, String> {
    let decoded = catch_unwind(AssertUnwindSafe(decode));
    decoded.map_err(|_| "the reader failed; please report this file".to_owned())
}

/// Whether a packet's toolkit, which is named at its start, is xmpgraph.
fn is_ours(packet: &[u8]) -> bool {
    let start = packet.get(..256).unwrap_or(packet);
    memchr::memmem::find(start, br#"xmptk="xmpgraph"#).is_some()
}
