//! What a person wants to know of a file first.

use std::sync::LazyLock;

use xmpgraph_asset::Asset;
use xmpgraph_property::Property;
use xmpgraph_xmp::schema::Registry;

use crate::column::Values;

/// How the values of a line's properties are put together.
#[derive(Clone, Copy)]
enum Join {
    /// The values of the first property that has any.
    First,
    /// All of them, with this between.
    With(&'static str),
}

/// Each line's label and properties. A word before an equals sign goes before that value.
const LINES: [(&str, &[&str], Join); 29] = [
    ("Title", &["title"], Join::First),
    ("Headline", &["headline"], Join::First),
    ("Caption", &["caption"], Join::First),
    ("Date", &["date"], Join::First),
    ("Place", &["place"], Join::With(", ")),
    ("Position", &["position", "altitude"], Join::With(", ")),
    ("People", &["people"], Join::First),
    ("Camera", &["make", "camera"], Join::With(" ")),
    ("Lens", &["lens"], Join::First),
    (
        "Exposure",
        &["exposure", "aperture", "ISO=iso", "focal length"],
        Join::With(", "),
    ),
    ("Program", &["exif:ExposureProgram"], Join::First),
    ("Metering", &["exif:MeteringMode"], Join::First),
    ("Creator", &["creator"], Join::First),
    ("Artist", &["xmpDM:artist"], Join::First),
    ("Rights", &["rights"], Join::First),
    ("Usage terms", &["usage terms"], Join::First),
    ("License", &["cc:license", "rights url"], Join::First),
    ("Credit", &["credit"], Join::First),
    ("Source", &["source", "dc:source"], Join::First),
    ("Publisher", &["publisher"], Join::First),
    ("Event", &["event"], Join::First),
    ("Album", &["xmpDM:album"], Join::First),
    ("Keywords", &["xg:keyword"], Join::First),
    ("Keyword paths", &["xg:keywordPath"], Join::First),
    ("Rating", &["rating"], Join::First),
    ("Label", &["label"], Join::First),
    ("Pages", &["xmpTPg:NPages"], Join::First),
    ("Pixels", &["width", "height"], Join::With(" × ")),
    ("Software", &["software", "tiff:Software"], Join::First),
];

/// The properties of each line, each with the word that goes before its value.
static PROPERTIES: LazyLock<[Vec<(&str, Property)>; LINES.len()]> = LazyLock::new(|| {
    let parse = |entry: &&'static str| {
        let (word, name) = entry.split_once('=').unwrap_or(("", entry));
        Some((word, Property::parse(name, Registry::standard()).ok()?))
    };
    LINES.map(|(_, entries, _)| entries.iter().filter_map(parse).collect())
});

/// One line of a [`summary`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SummaryLine {
    /// What it tells, such as `Exposure`.
    pub label: &'static str,
    /// Its values as people say them, such as `1/250 s, f/5.6`. Lists have several.
    pub values: Vec<String>,
}

/// An asset's title, caption, date, place, people, camera, rights and the like, where it has them.
pub fn summary(asset: &Asset) -> Vec<SummaryLine> {
    let values = Values::of(asset);
    let lines = LINES
        .iter()
        .zip(&*PROPERTIES)
        .filter_map(|((label, _, join), properties)| {
            let mut found = properties.iter().map(|(word, property)| {
                let said = values.said(property).into_iter();
                Vec::from_iter(
                    said.map(|it| format!("{word} {}", it.trim()).trim_start().to_owned()),
                )
            });
            let values = match join {
                Join::First => found.find(|it| !it.is_empty())?,
                Join::With(separator) => {
                    let mut parts: Vec<_> = found.flatten().collect();
                    if *label == "Camera" && repeats_make(&parts) {
                        parts.remove(0);
                    }
                    vec![Some(parts.join(separator)).filter(|it| !it.is_empty())?]
                }
            };
            Some(SummaryLine { label, values })
        });
    lines.collect()
}

/// Whether a model starts with its make's first word, as `NIKON D70` does.
fn repeats_make(parts: &[String]) -> bool {
    let first_word = |text: &str| text.split(' ').next().map(str::to_lowercase);
    matches!(parts, [make, model] if first_word(make) == first_word(model))
}

/// The properties that the summary is made of.
pub(super) fn properties() -> impl Iterator<Item = &'static Property> {
    PROPERTIES.iter().flatten().map(|(_, property)| property)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_that_of_a_property() {
        assert_eq!(
            properties().count(),
            LINES.iter().map(|it| it.1.len()).sum::<usize>()
        );
    }
}
