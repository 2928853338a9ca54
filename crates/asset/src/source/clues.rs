//! Reading what a sidecar says about the file that it belongs to.

use std::path::Path;

use memchr::memmem;
use xmpgraph_files::{Clue, Reader};
use xmpgraph_xmp::{Parser, ns};

pub(super) fn read(sidecar: &Path, clue: Clue) -> Option<String> {
    let (namespace, local) = match clue {
        Clue::Extension => (ns::PHOTOSHOP, "SidecarForExtension"),
        Clue::FileName => (ns::XMP_MM, "DerivedFrom"),
    };
    let found = Reader::new().read_path(sidecar).ok()?;
    let bytes = found.packets.first()?;
    // Every `name.xmp` is asked on every walk, so parsing is left to the odd ones.
    let is_wide = bytes.iter().take(8).any(|byte| *byte == 0);
    if !is_wide {
        let at = memmem::find(bytes, local.as_bytes())?;
        if let Some(word) = plain_word(&bytes[at + local.len()..]) {
            return Some(word.to_owned());
        }
    }
    let packet = Parser::new().parse(bytes).ok()?.packet;
    Some(packet.properties.get(namespace, local)?.text()?.to_owned())
}

/// The value after the name of an attribute or element, if it is only letters and digits.
fn plain_word(rest: &[u8]) -> Option<&str> {
    let (rest, end) = match rest {
        [b'=', quote, rest @ ..] => (rest, *quote),
        [b'>', rest @ ..] => (rest, b'<'),
        _ => return None,
    };
    let length = rest.iter().position(|byte| !byte.is_ascii_alphanumeric())?;
    let word = std::str::from_utf8(&rest[..length]).ok();
    word.filter(|word| !word.is_empty() && rest[length] == end)
}
