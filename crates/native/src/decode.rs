//! The choice of a decoder for each kind of block.

use xmpgraph_files::{BlockKind, Found};

use crate::precedence::Precedence;
use crate::table::Target;
use crate::{Native, Origin, exif, iim};

/// Decodes a file's native blocks. Damage costs only the values that it touches.
///
/// Call it while `found` still has its packets: which program wrote them decides which copy wins.
pub fn read(found: &Found) -> Native {
    let mut native = Native::default();
    native.precedence = Precedence::of_file(found);
    for block in &found.blocks {
        match block.kind {
            BlockKind::Exif => exif::decode(&block.bytes, &mut native),
            BlockKind::Iim => iim::decode(&block.bytes, &mut native),
            _ => {}
        }
    }
    crate::media::decode(&found.blocks, &mut native);
    if let Some(size) = found.pixel_size {
        for (name, pixels) in [
            ("tiff:ImageWidth", size.width),
            ("tiff:ImageLength", size.height),
        ] {
            if let Some(target) = Target::named(name) {
                native.add_text(Origin::Container, &target, &pixels.to_string());
            }
        }
    }
    native
}
