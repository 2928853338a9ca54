//! Uses all that `xmpgraph_files` has released. Written by `write_modules.py`; do not edit.

use xmpgraph_files::Container;
use xmpgraph_files::Error;
use xmpgraph_files::Found;
use xmpgraph_files::Group;
use xmpgraph_files::Limits;
use xmpgraph_files::Reader;
use xmpgraph_files::Warning;
use xmpgraph_files::has_media_extension;
use xmpgraph_files::is_sidecar_name;
use xmpgraph_files::pair;
use xmpgraph_files::write;

fn uses_write_can_embed(path: &std::path::Path) -> Result<(), write::Error> { write::can_embed(path) }

fn uses_write_embed(replacement: &mut write::Replacement, packets: &write::Packets<'_>) -> Result<(), write::Error> { write::embed(replacement, packets) }

fn uses_write_embed_stream(input: impl std::io::Read + std::io::Seek, packets: &write::Packets<'_>, output: impl std::io::Write) -> Result<(), write::Error> { write::embed_stream(input, packets, output) }

mod uses_write_Decline {
    use super::*;
    fn Raw() -> write::Decline { write::Decline::Raw }
    fn Format() -> write::Decline { write::Decline::Format }
    fn Damaged(_0: String) -> write::Decline { write::Decline::Damaged(_0) }
    fn Encrypted() -> write::Decline { write::Decline::Encrypted }
    fn Signed() -> write::Decline { write::Decline::Signed }
    fn ContentCredentials() -> write::Decline { write::Decline::ContentCredentials }
    fn Layout(_0: &'static str) -> write::Decline { write::Decline::Layout(_0) }
    fn TooLarge() -> write::Decline { write::Decline::TooLarge }
    fn ReadOnly() -> write::Decline { write::Decline::ReadOnly }
    fn HardLinked() -> write::Decline { write::Decline::HardLinked }
    fn reason(this: &write::Decline) -> &'static str { write::Decline::reason(this) }
    fn traits_0(it: write::Decline) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display { it }
    fn traits_1(it: write::Error) -> impl From<write::Decline> { it }
}

mod uses_write_Error {
    use super::*;
    fn Io(_0: std::io::Error) -> write::Error { write::Error::Io(_0) }
    fn Declined(_0: write::Decline) -> write::Error { write::Error::Declined(_0) }
    fn NotSplit(_0: usize) -> write::Error { write::Error::NotSplit(_0) }
    fn NoGuid() -> write::Error { write::Error::NoGuid }
    fn ReadBack() -> write::Error { write::Error::ReadBack }
    fn Incomplete() -> write::Error { write::Error::Incomplete }
    fn ReadOnly() -> write::Error { write::Error::ReadOnly }
    fn NotAFile() -> write::Error { write::Error::NotAFile }
    fn Folder(path: std::path::PathBuf, cause: std::io::Error) -> write::Error { write::Error::Folder { path, cause } }
    fn Attribute(name: std::ffi::OsString, cause: std::io::Error) -> write::Error { write::Error::Attribute { name, cause } }
    fn Changed() -> write::Error { write::Error::Changed }
    fn Unconfirmed(_0: std::io::Error) -> write::Error { write::Error::Unconfirmed(_0) }
    fn traits_0(it: write::Error) -> impl Send + Sync + Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + From<std::io::Error> + From<write::Decline> + From<Error> { it }
}

const uses_write_JPEG_PACKET_LIMIT: usize = write::JPEG_PACKET_LIMIT;

mod uses_write_Packets {
    use super::*;
    fn new<'a>(packet: &'a [u8]) -> write::Packets<'a> { write::Packets::new(packet) }
    fn none<'a>() -> write::Packets<'a> { write::Packets::none() }
    fn split<'a>(this: write::Packets<'a>, main: &'a [u8], extended: &'a [u8]) -> write::Packets<'a> { write::Packets::split(this, main, extended) }
    fn traits_0<'a>(it: write::Packets<'a>) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug { it }
}

fn uses_write_extended_guid(extended: &[u8]) -> String { write::extended_guid(extended) }

mod uses_write_Replacement {
    use super::*;
    fn begin(path: &std::path::Path) -> Result<write::Replacement, write::Error> { write::Replacement::begin(path) }
    fn temp_path<'this>(this: &'this write::Replacement) -> &'this std::path::Path { write::Replacement::temp_path(this) }
    fn keep_mtime(this: &mut write::Replacement) { write::Replacement::keep_mtime(this) }
    fn sync(this: &mut write::Replacement) -> Result<(), write::Error> { write::Replacement::sync(this) }
    fn sync_all<'a>(batch: impl IntoIterator<Item = &'a mut write::Replacement>) -> Vec<Result<(), write::Error>> { write::Replacement::sync_all(batch) }
    fn commit(this: write::Replacement) -> Result<(), write::Error> { write::Replacement::commit(this) }
    fn commit_all(batch: impl IntoIterator<Item = write::Replacement>) -> Vec<Result<(), write::Error>> { write::Replacement::commit_all(batch) }
    fn traits_0(it: write::Replacement) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::io::Write { it }
}

fn uses_write_clear_temporaries(folder: &std::path::Path) -> std::io::Result<usize> { write::clear_temporaries(folder) }

fn uses_write_is_temporary(name: &std::ffi::OsStr) -> bool { write::is_temporary(name) }

mod uses_Error {
    use super::*;
    fn Io(_0: std::io::Error) -> Error { Error::Io(_0) }
    fn NotAFile() -> Error { Error::NotAFile }
    fn PacketTooLarge(limit: usize) -> Error { Error::PacketTooLarge { limit } }
    fn InflatedTooLarge(limit: usize) -> Error { Error::InflatedTooLarge { limit } }
    fn Damaged(offset: u64, problem: String) -> Error { Error::Damaged { offset, problem } }
    fn traits_0(it: Error) -> impl Send + Sync + Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + From<std::io::Error> { it }
    fn traits_1(it: write::Error) -> impl From<Error> { it }
}

mod uses_Container {
    use super::*;
    fn Sidecar() -> Container { Container::Sidecar }
    fn Jpeg() -> Container { Container::Jpeg }
    fn Png() -> Container { Container::Png }
    fn Tiff() -> Container { Container::Tiff }
    fn JpegXr() -> Container { Container::JpegXr }
    fn Raf() -> Container { Container::Raf }
    fn Crw() -> Container { Container::Crw }
    fn Pdf() -> Container { Container::Pdf }
    fn IsoMedia() -> Container { Container::IsoMedia }
    fn WebP() -> Container { Container::WebP }
    fn Riff() -> Container { Container::Riff }
    fn Aiff() -> Container { Container::Aiff }
    fn Gif() -> Container { Container::Gif }
    fn Photoshop() -> Container { Container::Photoshop }
    fn Mp3() -> Container { Container::Mp3 }
    fn Svg() -> Container { Container::Svg }
    fn PostScript() -> Container { Container::PostScript }
    fn InDesign() -> Container { Container::InDesign }
    fn Asf() -> Container { Container::Asf }
    fn Swf() -> Container { Container::Swf }
    fn Flv() -> Container { Container::Flv }
    fn Xcf() -> Container { Container::Xcf }
    fn OtherMedia() -> Container { Container::OtherMedia }
    fn Unknown() -> Container { Container::Unknown }
    fn traits_0(it: Container) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash { it }
}

mod uses_Limits {
    use super::*;
    fn field_packet_bytes(it: Limits) -> usize { it.packet_bytes }
    fn field_inflated_bytes(it: Limits) -> usize { it.inflated_bytes }
    fn traits_0(it: Limits) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + Default { it }
}

fn uses_has_media_extension(name: &std::ffi::OsStr) -> bool { has_media_extension(name) }

fn uses_is_sidecar_name(name: &std::ffi::OsStr) -> bool { is_sidecar_name(name) }

mod uses_Found {
    use super::*;
    fn field_container(it: Found) -> Container { it.container }
    fn field_packets(it: Found) -> Vec<Vec<u8>> { it.packets }
    fn field_warnings(it: Found) -> Vec<Warning> { it.warnings }
    fn media_type(this: &Found) -> &'static str { Found::media_type(this) }
    fn is_raw(this: &Found) -> bool { Found::is_raw(this) }
    fn traits_0(it: Found) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { it }
}

mod uses_Reader {
    use super::*;
    fn new() -> Reader { Reader::new() }
    fn limits(this: Reader, limits: Limits) -> Reader { Reader::limits(this, limits) }
    fn scan_unknown(this: Reader, scan: bool) -> Reader { Reader::scan_unknown(this, scan) }
    fn read_path(this: &Reader, path: &std::path::Path) -> Result<Found, Error> { Reader::read_path(this, path) }
    fn read(this: &Reader, input: impl std::io::Read + std::io::Seek) -> Result<Found, Error> { Reader::read(this, input) }
    fn traits_0(it: Reader) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { it }
}

mod uses_Group {
    use super::*;
    fn field(file: usize, sidecars: Vec<usize>) -> Group { Group { file, sidecars } }
    fn traits_0(it: Group) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq { it }
}

fn uses_pair(names: &[std::ffi::OsString], for_extension: impl FnMut(&std::ffi::OsStr) -> Option<String>) -> Vec<Group> { pair(names, for_extension) }

mod uses_Warning {
    use super::*;
    fn kind(this: &Warning) -> &'static str { Warning::kind(this) }
    fn message<'this>(this: &'this Warning) -> &'this str { Warning::message(this) }
    fn is_lossy(this: &Warning) -> bool { Warning::is_lossy(this) }
    fn traits_0(it: Warning) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display { it }
}
