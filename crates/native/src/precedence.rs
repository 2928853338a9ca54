//! When a native copy is stronger than the embedded XMP (XMP part 3, 2.2 and 2.4).

use memchr::memmem;
use xmpgraph_files::{BlockKind, Found};
use xmpgraph_xmp::value::Date;
use xmpgraph_xmp::{Node, Packet, ns};

use crate::compare::{seconds, texts};
use crate::{HiddenCopy, Native, Origin, iim};

/// The namespaces that describe what the camera did: `tiff:`, `exif:` and `exifEX:`.
const CAMERA_NAMESPACES: [&str; 3] = [
    "http://ns.adobe.com/tiff/1.0/",
    ns::EXIF,
    "http://cipa.jp/exif/1.0/",
];

/// The signs of which program edited a file last.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Precedence {
    /// The packet was embedded by the first release, which names no version in
    /// `x:xmptk` and left the native copies of an edit as they were.
    pub(crate) trusts_xmp: bool,
    /// A program that knows only IIM has changed it, and so left the digest stale.
    pub(crate) is_iim_newer: bool,
    /// PDF Info was modified after the XMP.
    pub(crate) is_info_newer: bool,
}

impl Precedence {
    /// The signs that need no decoding.
    pub(crate) fn of_file(found: &Found) -> Self {
        let Some(packet) = found.packets.first() else {
            return Self::default();
        };
        let block = |kind| {
            found
                .blocks
                .iter()
                .find(|block| block.kind == kind)
                .map(|block| &block.bytes[..])
        };
        let digest = block(BlockKind::IimDigest).filter(|digest| digest.len() == 16);
        Self {
            trusts_xmp: memmem::find(&packet[..packet.len().min(256)], br#"x:xmptk="xmpgraph""#)
                .is_some(),
            is_iim_newer: block(BlockKind::Iim)
                .zip(digest)
                .is_some_and(|(iim, digest)| !iim::has_digest(iim, digest)),
            is_info_newer: false,
        }
    }

    pub(crate) fn of(native: &Native, embedded: &Packet) -> Self {
        let moment = |node: Option<&Node>| Some(seconds(&Date::lenient(node?.text()?)?));
        let in_xmp = |local| moment(embedded.properties.get(ns::XMP, local));
        let is_info_newer =
            moment(native.get(Origin::PdfInfo, ns::XMP, "ModifyDate")).is_some_and(|info| {
                in_xmp("MetadataDate")
                    .or_else(|| in_xmp("ModifyDate"))
                    .is_some_and(|xmp| info > xmp)
            });
        Self {
            is_info_newer,
            ..native.precedence
        }
    }

    /// The same signs, beside a packet that any other program wrote.
    pub(crate) fn without_trust(self) -> Self {
        Self {
            trusts_xmp: false,
            ..self
        }
    }

    /// Whether the copy replaces an XMP value that says something else.
    pub(crate) fn outranks_xmp(&self, copy: &HiddenCopy) -> bool {
        !self.trusts_xmp
            && match copy.origin {
                Origin::Iim => self.is_iim_newer,
                Origin::PdfInfo => self.is_info_newer,
                Origin::Exif => {
                    CAMERA_NAMESPACES.contains(&copy.name.namespace()) && !is_clipped_iso(copy)
                }
                _ => false,
            }
    }
}

/// Exif's field holds no higher sensitivity than 65535, and XMP's does.
fn is_clipped_iso(copy: &HiddenCopy) -> bool {
    matches!(
        copy.name.local(),
        "PhotographicSensitivity" | "ISOSpeedRatings"
    ) && texts(&copy.value).first() == Some(&"65535")
}
