//! A JPEG with Exif and IPTC-IIM, as a camera and a captioning program leave it.

use crate::support::jpeg;

/// What the native blocks of a sample say.
pub(crate) struct Camera {
    pub taken: &'static str,
    pub rights: &'static str,
    pub keywords: &'static [&'static str],
    /// The text of the owner's name and of both serial numbers.
    pub device: Option<&'static str>,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            taken: "2021:06:05 14:30:00",
            rights: "Harbour Trust",
            keywords: &["quay", "tide"],
            device: None,
        }
    }
}

/// The sample's latitude as Exif stores it: 54° 19' 12".
pub(crate) fn stored_latitude() -> Vec<u8> {
    rationals([54, 19, 12])
}

fn rationals(numbers: [u32; 3]) -> Vec<u8> {
    let pairs = numbers.into_iter().flat_map(|number| [number, 1]);
    pairs.flat_map(u32::to_le_bytes).collect()
}

/// A tag, its TIFF type and its bytes.
type Field = (u16, u16, Vec<u8>);

fn ascii(tag: u16, text: &str) -> Field {
    (tag, 2, [text.as_bytes(), b"\0"].concat())
}

/// Appends a directory with its values, and gives its offset.
fn directory(tiff: &mut Vec<u8>, fields: &[Field]) -> Vec<u8> {
    let (start, mut values) = (tiff.len(), Vec::new());
    tiff.extend((fields.len() as u16).to_le_bytes());
    for (tag, kind, bytes) in fields {
        let count = bytes.len() / [1, 1, 1, 2, 4, 8][usize::from(*kind)];
        tiff.extend([tag.to_le_bytes(), kind.to_le_bytes()].concat());
        tiff.extend((count as u32).to_le_bytes());
        if bytes.len() <= 4 {
            tiff.extend(bytes.iter().chain(&[0; 4]).take(4));
        } else {
            let offset = start + 6 + 12 * fields.len() + values.len();
            tiff.extend((offset as u32).to_le_bytes());
            values.extend(bytes.iter().chain(&[0][..bytes.len() % 2]));
        }
    }
    tiff.extend([0; 4].iter().chain(&values));
    (start as u32).to_le_bytes().to_vec()
}

fn segment(marker: u8, payload: &[u8]) -> Vec<u8> {
    let length = (payload.len() as u16 + 2).to_be_bytes();
    [&[0xFF, marker], &length, payload].concat()
}

impl Camera {
    /// The file, with this packet unless it is empty.
    pub(crate) fn jpeg(&self, packet: &str) -> Vec<u8> {
        let plain = jpeg(packet);
        let (exif, iim) = (segment(0xE1, &self.exif()), segment(0xED, &self.iim()));
        [&plain[..2], &exif, &iim, &plain[2..]].concat()
    }

    fn exif(&self) -> Vec<u8> {
        let mut tiff = b"II*\0\0\0\0\0".to_vec();
        let mut fields = vec![ascii(0x9003, self.taken)];
        if let Some(text) = self.device {
            fields.extend([0xA430, 0xA431, 0xA435].map(|tag| ascii(tag, text)));
        }
        let exif = directory(&mut tiff, &fields);
        let (latitude, longitude) = ((2, 5, stored_latitude()), (4, 5, rationals([10, 7, 48])));
        let gps = directory(
            &mut tiff,
            &[ascii(1, "N"), latitude, ascii(3, "E"), longitude],
        );
        let (model, rights) = (ascii(0x110, "Lumen L7"), ascii(0x8298, self.rights));
        let first = directory(
            &mut tiff,
            &[model, rights, (0x8769, 4, exif), (0x8825, 4, gps)],
        );
        tiff[4..8].copy_from_slice(&first);
        [b"Exif\0\0".as_slice(), &tiff].concat()
    }

    fn iim(&self) -> Vec<u8> {
        let mut iim = b"\x1C\x02\x00\0\x02\0\x04".to_vec();
        for keyword in self.keywords {
            iim.extend([0x1C, 2, 25, 0, keyword.len() as u8]);
            iim.extend(keyword.bytes());
        }
        let (length, padding) = ((iim.len() as u32).to_be_bytes(), &[0][..iim.len() % 2]);
        [
            b"Photoshop 3.0\x008BIM\x04\x04\0\0".as_slice(),
            &length,
            &iim,
            padding,
        ]
        .concat()
    }
}
