//! The size of a picture, from its header.

use crate::Error;
use crate::formats::tiff::{SUB_IFDS, SUBFILE_TYPE, Tiff, first_numbers};
use crate::source::{Order, Source};

/// Width and height.
pub(crate) type Size = [u64; 2];

/// Two numbers of `width` bytes, one after the other.
pub(crate) fn pair(
    source: &mut Source,
    at: u64,
    width: usize,
    order: Order,
) -> Result<[u64; 2], Error> {
    Ok([
        source.number(at, width, order)?,
        source.number(at + width as u64, width, order)?,
    ])
}

/// For the formats that have their size at the start, and no native blocks.
pub(super) fn of_header(source: &mut Source, media_type: &str) -> Result<Option<Size>, Error> {
    Ok(match media_type {
        "image/gif" => Some(pair(source, 6, 2, Order::Little)?),
        "image/jxl" => of_jxl(source, 0)?,
        "image/bmp" if source.has(14, &[12])? => Some(pair(source, 18, 2, Order::Little)?),
        // A negative height means that the top row comes first.
        "image/bmp" => {
            Some(pair(source, 18, 4, Order::Little)?.map(|it| (it as i32).unsigned_abs().into()))
        }
        _ => None,
    })
}

/// From the size header of the JPEG XL code stream at `at` (ISO 18181-1).
pub(crate) fn of_jxl(source: &mut Source, at: u64) -> Result<Option<Size>, Error> {
    const RATIOS: [(u64, u64); 7] = [(1, 1), (12, 10), (4, 3), (3, 2), (16, 9), (5, 4), (2, 1)];
    let [0xFF, 0x0A, header @ ..] = source.peek(at, 12)? else {
        return Ok(None);
    };
    let mut bits = header
        .iter()
        .rev()
        .fold(0, |bits, &byte| bits << 8 | u128::from(byte));
    let mut take = |count: u32| {
        let taken = bits as u64 & ((1 << count) - 1);
        bits >>= count;
        taken
    };
    let is_small = take(1) == 1;
    let side = |take: &mut dyn FnMut(u32) -> u64| {
        if is_small {
            return 8 * (take(5) + 1);
        }
        let count = [9, 13, 18, 30][take(2) as usize];
        take(count) + 1
    };
    let height = side(&mut take);
    let width = match (take(3) as usize).checked_sub(1) {
        Some(ratio) => height * RATIOS[ratio].0 / RATIOS[ratio].1,
        None => side(&mut take),
    };
    Ok(Some([width, height]))
}

/// JPEG XR has tags of its own for the size. A TIFF's is in its Exif block.
pub(super) fn of_tiff(source: &mut Source) -> Result<Option<Size>, Error> {
    if !source.has(0, b"II\xBC")? {
        return Ok(None);
    }
    let tiff = Tiff::new(source, 0)?;
    let entries = tiff.directory(source, tiff.first)?;
    let [width, height] = [0xBC80, 0xBC81].map(|tag| tiff.first_number(source, &entries, tag));
    Ok(width?.zip(height?).map(Size::from))
}

/// The size of a raw's largest image that is not a preview, after any crop that the file asks for.
pub(super) fn of_raw(source: &mut Source) -> Result<Option<Size>, Error> {
    const DEFAULT_CROP_SIZE: u16 = 50720;
    // A CR2's first image is a preview that does not say so. Its Exif has the picture's size.
    if source.has(8, b"CR\x02")? {
        return Ok(None);
    }
    let tiff = Tiff::new(source, 0)?;
    let first = tiff.directory(source, tiff.first)?;
    let mut sizes = Vec::new();
    for offset in [
        vec![tiff.first],
        first_numbers(source, &tiff, &first, SUB_IFDS)?,
    ]
    .concat()
    {
        let entries = tiff.directory(source, offset)?;
        let [kind, width, height] =
            [SUBFILE_TYPE, 256, 257].map(|tag| tiff.first_number(source, &entries, tag));
        if kind?.unwrap_or(0) == 0
            && let (Some(width), Some(height)) = (width?, height?)
        {
            // A crop that is given as fractions comes out too large, and is passed over.
            sizes.push(
                match first_numbers(source, &tiff, &entries, DEFAULT_CROP_SIZE)?[..] {
                    [across, down] if across <= width && down <= height => [across, down],
                    _ => [width, height],
                },
            );
        }
    }
    Ok(sizes.into_iter().max())
}
