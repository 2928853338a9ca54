//! Paths as IRIs and as bytes.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use oxrdf::NamedNode;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use crate::error::{Error, Result};

/// All but the unreserved characters of RFC 3986 and the slash.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b'/');

pub fn bytes(path: &Path) -> &[u8] {
    path.as_os_str().as_bytes()
}

pub fn path(bytes: &[u8]) -> PathBuf {
    OsStr::from_bytes(bytes).into()
}

/// Serializes a path as text, even if it is not UTF-8.
pub fn serialize<S: serde::Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

/// The `file:` URL of an absolute path.
pub fn file_iri(path: &Path) -> NamedNode {
    NamedNode::new_unchecked(format!("file://{}", percent_encode(bytes(path), ESCAPED)))
}

/// The path that a `file:` URL names.
pub fn file_path(iri: &str) -> Option<PathBuf> {
    let encoded = iri
        .strip_prefix("file://")
        .filter(|rest| rest.starts_with('/'))?;
    Some(path(&percent_decode_str(encoded).collect::<Vec<u8>>()))
}

/// An absolute path with its folders' links resolved, so that a file has one name however it is
/// reached. A link to a file keeps its own name, and so does a part that does not exist.
pub fn resolve(path: &Path) -> PathBuf {
    if let Some(folder) = path.canonicalize().ok().filter(|real| real.is_dir()) {
        return folder;
    }
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    match (absolute.parent(), absolute.file_name()) {
        (Some(parent), Some(name)) => resolve(parent).join(name),
        _ => absolute,
    }
}

/// An absolute IRI that assets' names are added to.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Base(String);

impl Base {
    /// Checks an IRI. A slash is added unless it ends in one of `/`, `#`, `:` and `=`.
    pub fn new(iri: &str) -> Result<Self> {
        let slash = if iri.ends_with(['/', '#', ':', '=']) {
            ""
        } else {
            "/"
        };
        let base = format!("{iri}{slash}");
        match NamedNode::new(format!("{base}name")) {
            Ok(_) => Ok(Self(base)),
            Err(error) => Err(Error::refused(format!(
                "{iri:?} is not an absolute IRI: {error}"
            ))),
        }
    }

    /// The IRI.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The IRI of the asset with this name.
    pub fn join(&self, name: &Path) -> NamedNode {
        NamedNode::new_unchecked(format!(
            "{}{}",
            self.0,
            percent_encode(bytes(name), ESCAPED)
        ))
    }
}

/// An asset's IRI: the base plus its name, or else its `file:` URL.
pub fn asset_iri(base: Option<&Base>, path: &Path, name: &Path) -> NamedNode {
    base.map_or_else(|| file_iri(path), |base| base.join(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_gives_a_valid_iri_that_leads_back_to_it() {
        let name = path(b"/a b/100%#?<\xFF\n\xC3\xA9.jpg");
        let iri = file_iri(&name);
        assert_eq!(
            iri.as_str(),
            "file:///a%20b/100%25%23%3F%3C%FF%0A%C3%A9.jpg"
        );
        assert_eq!(file_path(iri.as_str()), Some(name));
    }

    #[test]
    fn a_base_is_a_folder_and_must_be_absolute() {
        let base = Base::new("https://example.org/id").unwrap();
        assert_eq!(
            base.join(Path::new("a/b.png")).as_str(),
            "https://example.org/id/a/b.png"
        );
        assert!(Base::new("photos/").is_err());
    }
}
