//! The layout of an [`Exif`](crate::BlockKind::Exif) block.
//!
//! Exif's directories may be spread over a whole raw file, or over several boxes. A block is
//! therefore a flat list of their entries, with no offsets, image data or maker note.
//!
//! ```
//! use xmpgraph_files::exif::{self, Directory, Entry};
//!
//! let make = Entry {
//!     directory: Directory::Image,
//!     tag: 271,
//!     field_type: 2,
//!     is_big_endian: true,
//!     value: b"Lumen\0",
//! };
//! let mut block = Vec::new();
//! make.append_to(&mut block);
//! assert!(exif::entries(&block).eq([make]));
//! ```

/// The directories that describe the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Directory {
    /// IFD0.
    Image,
    /// The Exif IFD.
    Exif,
    /// The GPS IFD.
    Gps,
    /// The interoperability IFD.
    Interop,
}

impl Directory {
    const ALL: [Self; 4] = [Self::Image, Self::Exif, Self::Gps, Self::Interop];

    /// The directory that an entry with this tag leads to.
    pub(crate) fn behind(tag: u16) -> Option<Self> {
        match tag {
            34665 => Some(Self::Exif),
            34853 => Some(Self::Gps),
            40965 => Some(Self::Interop),
            _ => None,
        }
    }
}

/// One entry of a directory, with its value as the file stores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry<'a> {
    /// The directory that it is in.
    pub directory: Directory,
    /// Its tag.
    pub tag: u16,
    /// TIFF's number for the type of its values, such as 2 for ASCII.
    pub field_type: u16,
    /// The byte order of its values.
    pub is_big_endian: bool,
    /// Its values.
    pub value: &'a [u8],
}

impl Entry<'_> {
    /// Adds this entry to the end of a block.
    pub fn append_to(&self, block: &mut Vec<u8>) {
        block.extend([self.directory as u8, self.is_big_endian.into()]);
        block.extend(self.tag.to_be_bytes());
        block.extend(self.field_type.to_be_bytes());
        block.extend((self.value.len() as u32).to_be_bytes());
        block.extend(self.value);
    }

    /// The bytes in each of its values.
    pub fn unit(&self) -> usize {
        unit(self.field_type)
    }
}

/// The bytes in one value of a TIFF field type.
pub(crate) fn unit(field_type: u16) -> usize {
    match field_type {
        3 | 8 => 2,
        4 | 9 | 11 | 13 => 4,
        5 | 10 | 12 | 16..=18 => 8,
        _ => 1,
    }
}

/// The entries of a block.
pub fn entries(mut block: &[u8]) -> impl Iterator<Item = Entry<'_>> {
    std::iter::from_fn(move || {
        let (&[directory, order, t0, t1, f0, f1, ref length @ ..], rest) =
            block.split_first_chunk::<10>()?;
        let (value, rest) = rest.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        block = rest;
        Some(Entry {
            directory: *Directory::ALL.get(usize::from(directory))?,
            tag: u16::from_be_bytes([t0, t1]),
            field_type: u16::from_be_bytes([f0, f1]),
            is_big_endian: order != 0,
            value,
        })
    })
}
