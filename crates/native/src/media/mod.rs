//! The blocks that are lists of named texts: those of films, sound files, PDF and PNG.
//!
//! Each kind has a module that turns its bytes into [`Entry`] values, and a table in `data/native`
//! that a [`Mapping`] applies to them.

mod id3;
mod mapping;
mod movie;
pub(crate) mod pdf;
mod position;
mod riff;
mod values;

use std::sync::LazyLock;

use xmpgraph_files::{Block, BlockKind};
use xmpgraph_xmp::{Node, Value};

pub(crate) use self::mapping::{Entry, Mapping};
use crate::table::Target;
use crate::{Native, Origin, text};

pub(crate) static PNG: LazyLock<Mapping> =
    LazyLock::new(|| Mapping::new(include_str!("../../tables/png-text.tsv")));

/// Decodes those of a file's blocks that are of these kinds.
pub(crate) fn decode(blocks: &[Block], native: &mut Native) {
    movie::decode(blocks, native);
    id3::decode(blocks, native);
    riff::decode(blocks, native);
    pdf::decode(blocks, native);
    let texts = keyed(blocks, BlockKind::PngText);
    let entries: Vec<_> = texts
        .map(|(keyword, text)| Entry::new(keyword, text::decode(text)))
        .collect();
    if !entries.is_empty() {
        PNG.apply(&entries, Origin::PngText, native);
    }
    add_measures(blocks, native);
}

fn add_measures(blocks: &[Block], native: &mut Native) {
    if let Some([units, per_second]) = pair(blocks, BlockKind::Duration) {
        let fields = [
            ("xmpDM:value", units.to_string()),
            ("xmpDM:scale", format!("1/{per_second}")),
        ];
        add_structure("xmpDM:duration", fields, native);
    }
    if let Some([width, height]) = pair(blocks, BlockKind::FrameSize) {
        let fields = [
            ("stDim:w", width.to_string()),
            ("stDim:h", height.to_string()),
            ("stDim:unit", "pixel".to_owned()),
        ];
        add_structure("xmpDM:videoFrameSize", fields, native);
    }
}

fn add_structure<const N: usize>(name: &str, fields: [(&str, String); N], native: &mut Native) {
    let fields = fields
        .into_iter()
        .filter_map(|(name, text)| Some((Target::named(name)?.name, Node::simple(text))));
    if let Some(target) = Target::named(name) {
        let structure = Value::Struct(fields.collect());
        native.add(Origin::Container, &target.name, structure.into());
    }
}

/// The bytes of each block of a kind.
fn of_kind(blocks: &[Block], kind: BlockKind) -> impl Iterator<Item = &[u8]> {
    let blocks = blocks.iter().filter(move |block| block.kind == kind);
    blocks.map(|block| block.bytes.as_slice())
}

/// The key and the value of each block of a kind.
fn keyed(blocks: &[Block], kind: BlockKind) -> impl Iterator<Item = (&[u8], &[u8])> {
    of_kind(blocks, kind).map(values::split_at_nul)
}

/// The two numbers in the first block of a kind.
fn pair(blocks: &[Block], kind: BlockKind) -> Option<[u64; 2]> {
    match of_kind(blocks, kind).next()?.as_chunks().0 {
        &[first, second] => Some([first, second].map(u64::from_be_bytes)),
        _ => None,
    }
}
