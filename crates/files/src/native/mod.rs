//! Finding a picture's native blocks and its size.
//!
//! This is a pass of its own after the search for XMP, so nothing here can cost the packet.

pub(crate) mod carrier;
pub(crate) mod directories;
pub(crate) mod harvest;
pub(crate) mod jpeg;
pub(crate) mod png;
mod raw;
pub(crate) mod size;
pub(crate) mod webp;

pub(crate) use self::harvest::Harvest;
use crate::formats::{iso, photoshop, xcf};
use crate::search::Search;
use crate::source::{Order, Source};
use crate::{Container, Error};

/// Adds the blocks and the size of a picture. Other files give theirs while they are walked.
pub(crate) fn read(search: &mut Search) -> Result<(), Error> {
    let mut harvest = Harvest::default();
    match gather(search, &mut harvest) {
        // The search for XMP has reported the container's damage.
        Ok(()) | Err(Error::Damaged { .. }) => {}
        Err(Error::Io(error)) => return Err(error.into()),
        Err(_) => harvest.warn("the native metadata is too large, and some of it was not read"),
    }
    harvest.hand_to(search);
    Ok(())
}

fn gather(search: &mut Search, harvest: &mut Harvest) -> Result<(), Error> {
    let (source, format) = (&mut search.source, search.format);
    match (format.container, format.media_type) {
        (Container::Jpeg, _) => harvest.carriers(|found| jpeg::walk(source, 0, found)),
        (Container::Png, _) => harvest.carriers(|found| png::walk(source, found)),
        (Container::WebP, _) => harvest.carriers(|found| webp::walk(source, found)),
        (Container::Tiff, _) if format.is_raw => raw::read_tiff(source, harvest),
        (Container::Tiff | Container::JpegXr, _) => {
            harvest.tiff(source, 0..source.len(), 0)?;
            size::of_tiff(source).map(|size| harvest.size = size)
        }
        (Container::Raf, _) => raw::read_raf(source, harvest),
        (_, "image/x-minolta-mrw") => raw::read_mrw(source, harvest),
        (Container::Photoshop, _) => read_photoshop(source, harvest),
        (Container::Xcf, _) => read_xcf(source, harvest),
        (Container::IsoMedia, media_type) if media_type.starts_with("image/") => {
            iso::picture::read(source, harvest)
        }
        (_, media_type) => size::of_header(source, media_type).map(|size| harvest.size = size),
    }
}

fn read_xcf(source: &mut Source, harvest: &mut Harvest) -> Result<(), Error> {
    harvest.size = Some(size::pair(source, 14, 4, Order::Big)?);
    let exif = xcf::parasite(source, b"exif-data\0", crate::formats::jpeg::EXIF)?;
    exif.map_or(Ok(()), |exif| harvest.tiff(source, exif, 0))
}

fn read_photoshop(source: &mut Source, harvest: &mut Harvest) -> Result<(), Error> {
    let [height, width] = size::pair(source, 14, 4, Order::Big)?;
    harvest.size = Some([width, height]);
    let resources = photoshop::section(source)?;
    harvest.resources(source, resources, 0)
}
