//! One module for each container, and the choice among them.

mod asf;
mod crw;
mod flv;
mod gif;
pub(crate) mod id3;
mod indesign;
pub(crate) mod iso;
pub(crate) mod jpeg;
pub(crate) mod media;
mod pdf;
pub(crate) mod photoshop;
pub(crate) mod png;
mod postscript;
pub(crate) mod riff;
mod riff_info;
mod scan;
mod svg;
mod swf;
pub(crate) mod tiff;
pub(crate) mod xcf;
pub(crate) mod xml;

use crate::search::Search;
use crate::warning::DAMAGED;
use crate::{Container, Error, Warning};

/// Walks the file to its packets.
pub(crate) fn read(search: &mut Search, scan_unknown: bool) -> Result<(), Error> {
    match search.format.container {
        Container::Sidecar => search.take(0..search.source.len()),
        Container::Jpeg => jpeg::read(search, 0),
        Container::Png => png::read(search),
        Container::Tiff | Container::JpegXr => tiff::read(search),
        Container::WebP | Container::Riff => riff::read(search),
        Container::Raf => jpeg::read_raf(search),
        Container::Crw => crw::read(search),
        Container::Pdf => pdf::read(search),
        Container::IsoMedia => iso::read(search),
        Container::Aiff => riff::read_aiff(search),
        Container::Gif => gif::read(search),
        Container::Mp3 => id3::read(search),
        Container::Svg => svg::read(search),
        Container::PostScript => postscript::read(search),
        Container::InDesign => indesign::read(search),
        Container::Asf => asf::read(search),
        Container::Swf => swf::read(search),
        Container::Flv => flv::read(search),
        Container::Xcf => xcf::read(search),
        Container::Photoshop => photoshop::read(search),
        Container::OtherMedia | Container::Unknown if scan_unknown => scan::read_unknown(search),
        Container::OtherMedia | Container::Unknown => Ok(()),
    }
}

/// Reports the damage that ended a walk, and looks for the packet by other means.
pub(crate) fn salvage(search: &mut Search, damage: &Error) -> Result<(), Error> {
    let message = format!("the file is {damage}");
    if !search.packets.is_empty() {
        search.warnings.push(Warning::new(DAMAGED, message));
        return Ok(());
    }
    scan::read_damaged(search)?;
    search.warnings.push(if search.packets.is_empty() {
        Warning::lossy(DAMAGED, format!("{message}; no XMP was found in the rest"))
    } else {
        Warning::lossy(DAMAGED, format!("{message}; its XMP was found by scanning"))
    });
    Ok(())
}

/// For looks into side structures such as Exif, which are often broken in a sound file.
pub(crate) fn unless_damaged<T>(result: Result<Option<T>, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::Damaged { .. }) => Ok(None),
        result => result,
    }
}
