//! A PDF's Info dictionary (ISO 32000-2 14.3.3, XMP Part 3 2.2).

mod rewrite;
mod string;

use std::sync::LazyLock;

use xmpgraph_files::{Block, BlockKind};
use xmpgraph_xmp::Name;
use xmpgraph_xmp::schema::Form;

pub(crate) use self::rewrite::rewrite;
use super::{Entry, Mapping, keyed};
use crate::table::Target;
use crate::{Native, Origin};

static MAPPING: LazyLock<Mapping> =
    LazyLock::new(|| Mapping::new(include_str!("../../../tables/pdf-info.tsv")));

/// The namespace in which Acrobat keeps the entries that the standard does not name.
const CUSTOM: &str = "http://ns.adobe.com/pdfx/1.3/";

pub(super) fn decode(blocks: &[Block], native: &mut Native) {
    let entries: Vec<_> = keyed(blocks, BlockKind::PdfInfo)
        .map(|(key, value)| Entry::new(key, string::decode(value)))
        .collect();
    if entries.is_empty() {
        return;
    }
    MAPPING.apply(&entries, Origin::PdfInfo, native);
    for entry in &entries {
        if let Some(target) = custom_target(&entry.key) {
            native.add_text(Origin::PdfInfo, &target, &entry.text);
        }
    }
}

/// The property for an entry that the table lacks, if its key can be an XML name.
fn custom_target(key: &str) -> Option<Target> {
    let mut known = MAPPING.rows.iter().flat_map(|row| &row.keys);
    let is_name = key.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && (key.chars()).all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c));
    (is_name && !known.any(|it| it.eq_ignore_ascii_case(key))).then(|| Target {
        name: Name::new(CUSTOM, key),
        form: Form::Simple,
    })
}
