//! A file with its metadata.

use std::path::PathBuf;

use oxrdf::NamedNode;
use xmpgraph_xmp::Packet;

use crate::layers::{HiddenCopy, Origins};
use crate::notice::{Notice, Severity};

/// A media file, or a sidecar that has no partner, with its metadata.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Asset {
    /// Its subject in the graph.
    pub iri: NamedNode,
    /// Its absolute path. It is empty for standard input.
    pub path: PathBuf,
    /// Its path under the folder that was indexed.
    pub name: PathBuf,
    /// The media type that its content shows.
    pub media_type: String,
    /// Its size in bytes.
    pub size: u64,
    /// Its sidecars, weakest first.
    pub sidecars: Vec<PathBuf>,
    /// What was odd or mended in reading it.
    pub warnings: Vec<Warning>,
    /// Its metadata: native blocks, then embedded XMP, sidecars and any pending edit over them.
    pub packet: Packet,
    /// Which of those layers gave each property.
    #[doc(hidden)]
    pub origins: Origins,
    /// The values that stronger layers hide. A catalog does not keep them.
    #[doc(hidden)]
    pub hidden: Vec<HiddenCopy>,
}

/// Something that was odd, or was mended, in reading an asset.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Warning {
    /// A stable name in kebab case, such as `duplicate-property`.
    pub kind: String,
    /// What happened, with no path in it.
    pub message: String,
    /// The clause that the file breaks, if it is one.
    pub clause: Option<String>,
    /// Whether some of the file's XMP is missing from the packet.
    pub is_lossy: bool,
    /// Which of the asset's sidecars it is about, or none for the file itself.
    pub sidecar: Option<usize>,
}

impl Warning {
    #[doc(hidden)]
    pub fn new(kind: &str, message: impl ToString, is_lossy: bool) -> Self {
        let (kind, message) = (kind.to_owned(), message.to_string());
        Self {
            kind,
            message,
            clause: None,
            is_lossy,
            sidecar: None,
        }
    }

    pub(crate) fn of_packet(warning: &xmpgraph_xmp::Warning) -> Self {
        let clause = warning.clause().map(str::to_owned);
        Self {
            clause,
            ..Self::new(
                warning.kind().as_str(),
                warning.message(),
                warning.is_lossy(),
            )
        }
    }
}

/// The kind of warning that stands for a file that failed beside one that was read.
pub const UNREADABLE: &str = "unreadable";

impl Asset {
    /// An asset with no metadata, size or known media type.
    #[doc(hidden)]
    pub fn new(iri: NamedNode, path: PathBuf, name: PathBuf) -> Self {
        Self {
            iri,
            path,
            name,
            media_type: "application/octet-stream".to_owned(),
            size: 0,
            sidecars: Vec::new(),
            warnings: Vec::new(),
            packet: Packet::default(),
            origins: Origins::default(),
            hidden: Vec::new(),
        }
    }

    /// The warnings as notices, each under the file that it is about.
    #[doc(hidden)]
    pub fn notices(&self) -> impl Iterator<Item = Notice> {
        self.warnings.iter().map(|warning| {
            let sidecar = warning.sidecar.and_then(|index| self.sidecars.get(index));
            let path = sidecar.map_or(self.label(), PathBuf::as_path);
            let severity = match (warning.kind.as_str(), warning.is_lossy) {
                (UNREADABLE, _) => Severity::Failure,
                (_, true) => Severity::Loss,
                (_, false) => Severity::Warning,
            };
            let notice = Notice::new(severity, path.display(), &warning.message);
            Notice {
                kind: warning.kind.clone(),
                ..notice
            }
        })
    }

    /// What messages call the asset.
    #[doc(hidden)]
    pub fn label(&self) -> &std::path::Path {
        if self.path.as_os_str().is_empty() {
            &self.name
        } else {
            &self.path
        }
    }
}
