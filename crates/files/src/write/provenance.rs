//! Content Credentials that are kept on a server.

use memchr::memmem;

/// Whether a packet names a remote C2PA manifest, which signs every byte of the file.
///
/// C2PA puts its address in `dcterms:provenance`, as text. Archives use the same property for an
/// item's history, in words or as a link to a resource.
pub(super) fn names_remote_manifest(packet: &[u8]) -> bool {
    const NAME: &[u8] = b":provenance";
    let is_address = |at: usize| {
        let after = &packet[at + NAME.len()..];
        let value = match after.trim_ascii_start() {
            [b'=', quoted @ ..] => quoted.trim_ascii_start().get(1..),
            // An element may declare its namespace before the value.
            element => element
                .iter()
                .take(256)
                .position(|&byte| byte == b'>')
                .map(|end| &element[end + 1..]),
        };
        !after.first().is_some_and(u8::is_ascii_alphanumeric)
            && value
                .map(<[u8]>::trim_ascii_start)
                .is_some_and(|it| it.starts_with(b"http://") || it.starts_with(b"https://"))
    };
    memmem::find_iter(packet, NAME).any(is_address)
        && memmem::find(packet, b"http://purl.org/dc/terms/").is_some()
}
