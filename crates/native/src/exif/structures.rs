//! The tags that XMP makes into structures (CIPA DC-010).

use xmpgraph_files::exif::Entry;
use xmpgraph_xmp::{ArrayKind, Name, Node, Value};

use super::values::{self, RATIONAL, SIGNED_RATIONAL};
use crate::text;

/// Each field of the Flash structure, with its lowest bit and its count of bits.
pub(super) const FLASH_BITS: [(&str, u32, u32); 5] = [
    ("Fired", 0, 1),
    ("Return", 1, 2),
    ("Mode", 3, 2),
    ("Function", 5, 1),
    ("RedEyeMode", 6, 1),
];

/// A structure whose fields are in the namespace of `property`.
fn structure<'a>(property: &Name, fields: impl IntoIterator<Item = (&'a str, Node)>) -> Node {
    let namespace: std::sync::Arc<str> = property.namespace().into();
    let fields = fields
        .into_iter()
        .map(|(local, node)| (Name::new(namespace.clone(), local), node));
    Value::Struct(fields.collect()).into()
}

fn simple(value: impl ToString) -> Node {
    Node::simple(value.to_string())
}

fn sequence(items: impl IntoIterator<Item = impl ToString>) -> Node {
    Node::array(ArrayKind::Seq, items.into_iter().map(simple))
}

pub(super) fn flash(property: &Name, entry: &Entry) -> Option<Node> {
    let bits = values::numbers(entry).next()?.numerator;
    let fields = FLASH_BITS.into_iter().filter_map(|(local, shift, width)| {
        let text = match (width, bits >> shift & ((1 << width) - 1)) {
            (1, 0) => "False",
            (1, _) => "True",
            // Exif reserves this value.
            (_, 1) if local == "Return" => return None,
            (_, value) => ["0", "1", "2", "3"].get(value as usize)?,
        };
        Some((local, Node::simple(text)))
    });
    Some(structure(property, fields))
}

/// The counts of columns and rows that start a value, and the rest. Writers differ on their byte
/// order, and the right one gives the smaller counts.
fn grid<'a>(entry: &Entry<'a>) -> Option<(usize, usize, Entry<'a>)> {
    let (head, value) = entry.value.split_at_checked(4)?;
    let read = |is_big_endian| {
        let [columns, rows] =
            [&head[..2], &head[2..]].map(|it| values::unsigned(it, is_big_endian) as usize);
        (
            columns,
            rows,
            Entry {
                value,
                is_big_endian,
                ..*entry
            },
        )
    };
    [entry.is_big_endian, !entry.is_big_endian]
        .map(read)
        .into_iter()
        .min_by_key(|it| it.0 + it.1)
}

pub(super) fn pattern(property: &Name, entry: &Entry) -> Option<Node> {
    let (columns, rows, cells) = grid(entry)?;
    (cells.value.len() == columns * rows && (1..=256).contains(&cells.value.len())).then(|| {
        structure(
            property,
            [
                ("Columns", simple(columns)),
                ("Rows", simple(rows)),
                ("Values", sequence(cells.value)),
            ],
        )
    })
}

pub(super) fn table(property: &Name, entry: &Entry) -> Option<Node> {
    let (columns, rows, rest) = grid(entry)?;
    let names_length = rest
        .value
        .len()
        .checked_sub((columns * rows).checked_mul(8)?)?;
    let (names, value) = rest.value.split_at(names_length);
    let names = names.split(|&byte| byte == 0).take(columns);
    let field_type = if property.local() == "OECF" {
        SIGNED_RATIONAL
    } else {
        RATIONAL
    };
    (!value.is_empty()).then(|| {
        structure(
            property,
            [
                ("Columns", simple(columns)),
                ("Rows", simple(rows)),
                (
                    "Names",
                    sequence(
                        names.map(|name| text::clean(&text::decode(name)).unwrap_or_default()),
                    ),
                ),
                (
                    "Values",
                    sequence(values::numbers(&Entry {
                        field_type,
                        value,
                        ..rest
                    })),
                ),
            ],
        )
    })
}

pub(super) fn settings(property: &Name, entry: &Entry) -> Option<Node> {
    let (columns, rows, rest) = grid(entry)?;
    let texts = rest.value.as_chunks::<2>().0.split(|unit| *unit == [0, 0]);
    let texts: Vec<_> = texts
        .filter_map(|units| {
            text::clean(&values::wide_text(units.as_flattened(), rest.is_big_endian))
        })
        .collect();
    (1..=columns * rows).contains(&texts.len()).then(|| {
        structure(
            property,
            [
                ("Columns", simple(columns)),
                ("Rows", simple(rows)),
                ("Settings", sequence(texts)),
            ],
        )
    })
}

pub(super) fn exposures(property: &Name, entry: &Entry) -> Option<Node> {
    const TOTALS: [&str; 7] = [
        "TotalExposurePeriod",
        "SumOfExposureTimesOfAll",
        "SumOfExposureTimesOfUsed",
        "MaxExposureTimesOfAll",
        "MaxExposureTimesOfUsed",
        "MinExposureTimesOfAll",
        "MinExposureTimesOfUsed",
    ];
    let typed = |field_type, value| {
        values::numbers(&Entry {
            field_type,
            value,
            ..*entry
        })
    };
    let (totals, rest) = entry.value.split_at_checked(8 * TOTALS.len())?;
    let (counts, times) = rest.split_at(rest.len().min(4));
    let totals = TOTALS.into_iter().zip(typed(RATIONAL, totals).map(simple));
    let counts = ["NumberOfSequences", "NumberOfImagesInSequences"]
        .into_iter()
        .zip(typed(values::SHORT, counts).map(|it| simple(it.numerator)));
    let times = (times.len() >= 8).then(|| ("Values", sequence(typed(RATIONAL, times))));
    Some(structure(property, totals.chain(counts).chain(times)))
}
