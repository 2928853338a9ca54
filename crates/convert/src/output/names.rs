//! Names for the files of a folder of results.

use std::path::{Component, Path, PathBuf};

use foldhash::HashMap;
use oxigraph::model::NamedOrBlankNodeRef;
use percent_encoding::percent_decode_str;
use xmpgraph_asset::location;

/// The most bytes in a name, less room for a number and an extension.
const LONGEST: usize = 230;

/// Hands out names that differ from each other, in more than letter case.
#[derive(Default)]
pub struct UniqueNames(HashMap<Vec<u8>, u64>);

fn key(name: &Path) -> Vec<u8> {
    location::bytes(name).to_ascii_lowercase()
}

impl UniqueNames {
    /// Keeps a name from being handed out.
    pub fn reserve(&mut self, name: &Path) {
        self.0.entry(key(name)).or_insert(1);
    }

    /// The name itself the first time, then `name-2.ext` and so on.
    pub fn unique(&mut self, name: &Path) -> PathBuf {
        let mut number = self.0.get(&key(name)).copied().unwrap_or(0);
        let mut candidate = name.to_owned();
        while self.0.contains_key(&key(&candidate)) {
            number += 1;
            let mut numbered = name.file_stem().unwrap_or_default().to_owned();
            numbered.push(format!("-{number}"));
            if let Some(extension) = name.extension() {
                numbered.push(".");
                numbered.push(extension);
            }
            candidate = name.with_file_name(numbered);
        }
        self.0.insert(key(&candidate), 1);
        self.0.insert(key(name), number.max(1));
        candidate
    }
}

/// A relative path that ends in the extension and cannot leave its folder.
pub(super) fn file_name(name: &Path, extension: &str) -> PathBuf {
    let parts = name
        .components()
        .filter(|part| matches!(part, Component::Normal(_)));
    let mut name: PathBuf = parts.collect();
    let last = name
        .file_name()
        .map_or(&b"resource"[..], |last| last.as_encoded_bytes());
    let mut last = match str::from_utf8(last) {
        Ok(text) => text.as_bytes()[..text.floor_char_boundary(LONGEST)].to_vec(),
        Err(_) => last[..last.len().min(LONGEST)].to_vec(),
    };
    if !location::path(&last)
        .extension()
        .is_some_and(|it| it.eq_ignore_ascii_case(extension))
    {
        last.push(b'.');
        last.extend(extension.bytes());
    }
    name.set_file_name(location::path(&last));
    name
}

/// A file name for a resource that is not an asset: the last part of its IRI.
pub(super) fn of_resource(resource: NamedOrBlankNodeRef<'_>) -> PathBuf {
    let NamedOrBlankNodeRef::NamedNode(iri) = resource else {
        return "resource".into();
    };
    let last = iri
        .as_str()
        .rsplit(['/', '#', ':'])
        .find(|part| !part.is_empty());
    let last = percent_decode_str(last.unwrap_or_default()).decode_utf8_lossy();
    let safe = last.replace(|c: char| c.is_control() || matches!(c, '/' | '\\'), "_");
    safe.trim_start_matches(['.', '-']).into()
}

#[cfg(test)]
mod tests {
    use oxigraph::model::NamedNodeRef;

    use super::*;

    #[test]
    fn a_name_that_is_taken_gets_a_number() {
        let mut names = UniqueNames::default();
        let given = ["a.xmp", "a-2.xmp", "A.xmp", "a.xmp"].map(|it| names.unique(Path::new(it)));
        assert_eq!(
            given,
            ["a.xmp", "a-2.xmp", "A-3.xmp", "a-4.xmp"].map(PathBuf::from)
        );
    }

    #[test]
    fn no_name_leaves_the_folder() {
        assert_eq!(
            file_name(Path::new("/../a/../b.jpg"), "xmp"),
            Path::new("a/b.jpg.xmp")
        );
        let iri = NamedNodeRef::new("http://example.org/..%2F..%2Fb").unwrap();
        assert_eq!(
            file_name(&of_resource(iri.into()), "xmp"),
            Path::new("_.._b.xmp")
        );
    }
}
