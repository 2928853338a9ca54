//! What the index holds of one asset.

use oxigraph::model::{NamedNode, NamedOrBlankNode, Quad, TermRef};
use xmpgraph_rdf::text::fold;
use xmpgraph_rdf::vocab::xg;
use xmpgraph_sparql::filter::predicate::{self, ALL, Predicate};

use super::value;

/// Which column of a segment a value belongs in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Field(pub usize);

impl Field {
    /// The asset's IRI. The rows of its structures have it too.
    pub(super) const IRI: Self = Self(0);
    /// The asset's `xg:path`, up to its last slash.
    pub(super) const FOLDER: Self = Self(1);
    /// How many quads the asset has, as text.
    pub(super) const QUADS: Self = Self(2);
    /// How many `xg:warning` triples it has, as text.
    pub(super) const WARNINGS: Self = Self(3);
    pub(super) const COUNT: usize = 4 + 2 * ALL.len();

    /// The objects of a predicate, as [`value`] spells them.
    pub(super) fn values(predicate: Predicate) -> Self {
        Self(4 + 2 * ALL.iter().position(|it| *it == predicate).unwrap_or(0))
    }

    /// The folded words of a searched predicate's objects.
    pub(super) fn words(predicate: Predicate) -> Self {
        Self(Self::values(predicate).0 + 1)
    }
}

/// The values of one subject: an asset, or one of its structures.
#[derive(Default)]
pub(super) struct Row {
    text: String,
    /// Each value's field, and where the value ends in `text`.
    cells: Vec<(u8, u32)>,
}

impl Row {
    pub(super) fn push(&mut self, field: Field, value: &str) {
        self.text.push_str(value);
        self.end_cell(field);
    }

    fn push_term(&mut self, field: Field, term: TermRef<'_>) {
        value::encode(term, &mut self.text);
        self.end_cell(field);
    }

    fn end_cell(&mut self, field: Field) {
        self.cells.push((field.0 as u8, self.text.len() as u32));
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = (Field, &str)> {
        let mut start = 0;
        self.cells.iter().filter_map(move |&(field, end)| {
            let value = self.text.get(start..end as usize)?;
            start = end as usize;
            Some((Field(field.into()), value))
        })
    }
}

/// The part of an asset's quads that the index holds. Since it is taken from the very quads that
/// the graph gets, the two agree under any mapping.
pub struct Entry {
    pub(super) iri: String,
    /// The asset's own row, and then one for each structure that has an indexed predicate. An asset
    /// that is gone has none.
    pub(super) rows: Vec<Row>,
}

impl Entry {
    /// With no quads, the entry removes the asset.
    pub fn new(iri: &NamedNode, quads: &[Quad]) -> Self {
        let mut entry = Self {
            iri: iri.as_str().to_owned(),
            rows: Vec::new(),
        };
        if quads.is_empty() {
            return entry;
        }
        let mut own = Row {
            text: String::with_capacity(512),
            cells: Vec::with_capacity(48),
        };
        let (mut structures, mut warnings) = (indexmap::IndexMap::<_, Row>::new(), 0);
        for quad in quads.iter().filter(|it| it.graph_name.is_default_graph()) {
            warnings += usize::from(quad.predicate == xg::WARNING);
            let Some(predicate) = Predicate::from_iri(quad.predicate.as_str()) else {
                continue;
            };
            let (field, object) = (Field::values(predicate), quad.object.as_ref());
            match &quad.subject {
                NamedOrBlankNode::BlankNode(node) => {
                    structures.entry(node).or_default().push_term(field, object);
                }
                NamedOrBlankNode::NamedNode(_) => {
                    own.push_term(field, object);
                    if let Some(text) = value::text_of(object).filter(|_| predicate.is_searched) {
                        push_words(&mut own, predicate, text);
                    }
                }
            }
        }
        own.push(Field::QUADS, &quads.len().to_string());
        own.push(Field::WARNINGS, &warnings.to_string());
        entry.rows = [own].into_iter().chain(structures.into_values()).collect();
        entry
    }

    /// About how many bytes it takes in memory.
    pub fn weight(&self) -> u64 {
        let row = |row: &Row| 64 + row.text.len() + 8 * row.cells.len();
        (64 + self.iri.len() + self.rows.iter().map(row).sum::<usize>()) as u64
    }
}

fn push_words(row: &mut Row, predicate: Predicate, mut text: &str) {
    if predicate == predicate::PATH {
        let (folder, name) = text.rsplit_once('/').unwrap_or(("", text));
        row.push(Field::FOLDER, folder);
        text = name;
    }
    let field = Field::words(predicate);
    for word in fold(text).split_whitespace() {
        row.push(field, word);
    }
}
