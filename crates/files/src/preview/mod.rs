//! The ready-made pictures inside a file: previews, thumbnails and cover art.

mod cover;
mod embedded;
mod jpeg;

use std::ffi::OsStr;
use std::io::{Read, Seek};

use crate::exif::{self, Directory};
use crate::search::Search;
use crate::source::{Order, Source};
use crate::{BlockKind, Container, Error, Reader};

/// No preview is larger. A full-size JPEG of 100 megapixels takes about half of this.
const MOST_BYTES: u64 = 64 << 20;
const ORIENTATION: u16 = 274;

/// A picture that a file holds beside its main content.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preview {
    /// An image file, as it is stored: a JPEG, an EPS file's TIFF, or cover art of any format.
    pub bytes: Vec<u8>,
    /// How to turn it for display, as Exif counts from 1 to 8, if the file says.
    pub orientation: Option<u8>,
}

impl Reader {
    /// Finds the best preview in a file, without decoding any image.
    ///
    /// That is the smallest whose longer side has `side` pixels, or else the largest. It may be a
    /// camera raw's JPEG, the thumbnail of Exif, Photoshop or EPS, or the cover in ID3 or MP4.
    /// Damage is no error here: it gives what was found before it.
    ///
    /// ```no_run
    /// let file = std::fs::File::open("dunes.nef")?;
    /// if let Some(preview) = xmpgraph_files::Reader::new().preview(file, 480)? {
    ///     std::fs::write("dunes.jpg", preview.bytes)?;
    /// }
    /// # Ok::<(), xmpgraph_files::Error>(())
    /// ```
    pub fn preview(&self, input: impl Read + Seek, side: u32) -> Result<Option<Preview>, Error> {
        let reader = self.clone().native(true);
        let mut search = reader.search(Source::new(input)?, OsStr::new(""))?;
        let (bytes, orientation) = match search.format.container {
            Container::Mp3 | Container::Riff | Container::Aiff => {
                (cover::of_id3(&mut search), None)
            }
            Container::IsoMedia if !search.format.media_type.starts_with("image/") => {
                (cover::of_movie(&mut search.source), None)
            }
            _ => (embedded::best(&mut search, side), orientation(&search)),
        };
        match bytes {
            Ok(bytes) => Ok(bytes.map(|bytes| Preview { bytes, orientation })),
            Err(Error::Damaged { .. }) => Ok(None),
            Err(error) => Err(error),
        }
    }
}

/// A preview lies as the main image does. Photoshop turns the pixels, and may leave the tag stale.
fn orientation(search: &Search) -> Option<u8> {
    let blocks = search.blocks.iter().filter(|it| it.kind == BlockKind::Exif);
    let entry = (blocks.flat_map(|block| exif::entries(&block.bytes)))
        .find(|entry| entry.directory == Directory::Image && entry.tag == ORIENTATION)?;
    let order = if entry.is_big_endian {
        Order::Big
    } else {
        Order::Little
    };
    let number = u8::try_from(order.number(entry.value.get(..entry.unit())?)).ok()?;
    ((1..=8).contains(&number) && search.format.container != Container::Photoshop).then_some(number)
}
