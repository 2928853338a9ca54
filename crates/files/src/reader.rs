//! Reading a file's packets, whatever its container.

use std::ffi::OsStr;
use std::io::{Read, Seek};
use std::path::Path;

use crate::identify::{Format, identify};
use crate::search::Search;
use crate::source::Source;
use crate::{Block, Container, Error, Limits, PixelSize, Warning, formats, names, native};

/// What a [`Reader`] found in a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// How the file is laid out.
    pub container: Container,
    /// The file's own packets, never those of a thumbnail or a placed image. A HEIF, AVIF or TIFF
    /// with none gives that of its gain map, depth map or matte, with a warning.
    ///
    /// The first is the main one. Later ones, such as JPEG's ExtendedXMP, add the properties
    /// that it lacks.
    pub packets: Vec<Vec<u8>>,
    /// What was odd about the container.
    pub warnings: Vec<Warning>,
    /// The native blocks, if the reader was [asked](Reader::native) for them. Of two of one kind,
    /// the earlier wins.
    pub blocks: Vec<Block>,
    /// A picture's size, if the reader was asked for native blocks.
    pub pixel_size: Option<PixelSize>,
    format: Format,
}

impl Found {
    fn of(
        Search {
            format,
            packets,
            warnings,
            blocks,
            pixel_size,
            ..
        }: Search,
    ) -> Self {
        Self {
            container: format.container,
            packets,
            warnings,
            blocks,
            pixel_size,
            format,
        }
    }

    /// The file's media type, such as `image/heic` or `image/x-nikon-nef`.
    pub fn media_type(&self) -> &'static str {
        self.format.media_type
    }

    /// Whether the file is a camera raw, DNG included.
    pub fn is_raw(&self) -> bool {
        self.format.is_raw
    }
}

/// Finds the XMP packets in files.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    limits: Limits,
    scan_unknown: bool,
    native: bool,
}

impl Reader {
    /// A reader with the default limits, which does not scan unknown files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Sets whether a file with no known place for XMP is searched from end to end for a packet
    /// wrapper (ISO 16684-1 7.3.2).
    #[must_use]
    pub fn scan_unknown(mut self, scan: bool) -> Self {
        self.scan_unknown = scan;
        self
    }

    /// Sets whether the native blocks, such as Exif and IPTC-IIM, and the pixel size are read too.
    #[must_use]
    pub fn native(mut self, native: bool) -> Self {
        self.native = native;
        self
    }

    /// Reads the file at `path`.
    ///
    /// The name matters only where the content leaves a doubt: an empty or damaged `.xmp` file
    /// is still a sidecar, a TIFF named like a camera raw is one, and a `.rdf` file is not XMP.
    pub fn read_path(&self, path: &Path) -> Result<Found, Error> {
        let name = path.file_name().unwrap_or_default();
        self.search(Source::open(path)?, name).map(Found::of)
    }

    /// Reads a file that has no name, from its start.
    pub fn read(&self, input: impl Read + Seek) -> Result<Found, Error> {
        self.search(Source::new(input)?, OsStr::new(""))
            .map(Found::of)
    }

    pub(crate) fn search<'a>(
        &self,
        mut source: Source<'a>,
        name: &OsStr,
    ) -> Result<Search<'a>, Error> {
        let format = settle(identify(&mut source)?, name, &mut source)?;
        let mut search = Search::new(source, self.limits, format);
        search.wants_blocks = self.native;
        match formats::read(&mut search, self.scan_unknown) {
            Err(damage @ Error::Damaged { .. }) => formats::salvage(&mut search, &damage)?,
            result => result?,
        }
        formats::media::read(&mut search)?;
        if self.native {
            native::read(&mut search)?;
        }
        Ok(search)
    }
}

/// Lets the name decide what the content left open.
fn settle(format: Format, name: &OsStr, source: &mut Source) -> Result<Format, Error> {
    Ok(match format.container {
        Container::Unknown if names::is_sidecar_name(name) => Format::SIDECAR,
        Container::Sidecar if names::has_extension(name, &["rdf", "rdfs", "owl", "rss"]) => {
            let marked = source.find(0..1024, b"adobe:ns:meta/")?.is_some()
                || source.find(0..1024, b"<?xpacket")?.is_some();
            if marked { format } else { Format::UNKNOWN }
        }
        Container::Tiff if !format.is_raw => names::raw_media_type(name)
            .map_or(format, |media_type| {
                Format::raw(Container::Tiff, media_type)
            }),
        _ => format,
    })
}
