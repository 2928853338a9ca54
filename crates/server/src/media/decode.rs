//! Decoding and shrinking images, within a limit on their pixels.

use std::io::{BufRead, Cursor, Seek, SeekFrom};

use bytes::Bytes;
use image::codecs::jpeg::JpegEncoder;
use image::error::{LimitError, LimitErrorKind};
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};

/// The memory that a pixel may take, decoded or in its file: four channels of 16 bits.
const PIXEL_BYTES: u64 = 8;
/// Room for a file's metadata and a decoder's tables.
const SPARE_BYTES: u64 = 64 << 20;

/// A shrunk image, not yet turned.
pub(super) struct Picture {
    pub image: DynamicImage,
    /// How to turn it, unless nothing says that it needs turning.
    pub orientation: Option<Orientation>,
}

/// Decodes an image of at most `pixels`, and shrinks it to at most `side` pixels wide and high.
pub(super) fn decode(
    mut input: impl BufRead + Seek,
    side: u32,
    pixels: u64,
) -> Result<Picture, ImageError> {
    let too_large = || ImageError::Limits(LimitError::from_kind(LimitErrorKind::DimensionError));
    let memory = pixels
        .saturating_mul(PIXEL_BYTES)
        .saturating_add(SPARE_BYTES);
    // The JPEG decoder reads the whole file before it knows the dimensions.
    if input.seek(SeekFrom::End(0))? > memory {
        return Err(too_large());
    }
    input.rewind()?;
    // BigTIFF is the one format that is decoded and whose signature is not guessed.
    let mut reader = ImageReader::with_format(input, ImageFormat::Tiff).with_guessed_format()?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(memory);
    reader.limits(limits);
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > pixels || decoder.total_bytes() > memory {
        return Err(too_large());
    }
    let orientation = decoder.orientation().ok();
    let orientation = orientation.filter(|it| *it != Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder)?;
    if width.max(height) > side {
        image = image.thumbnail(side, side);
    }
    Ok(Picture { image, orientation })
}

pub(super) fn encode(image: &DynamicImage) -> Result<Bytes, ImageError> {
    let (mut bytes, pixels) = (Vec::new(), image.to_rgba8());
    if pixels.pixels().any(|pixel| pixel[3] < u8::MAX) {
        pixels.write_to(&mut Cursor::new(&mut bytes), ImageFormat::Png)?;
    } else {
        JpegEncoder::new_with_quality(&mut bytes, 85).encode_image(&image.to_rgb8())?;
    }
    Ok(bytes.into())
}
