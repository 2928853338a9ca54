//! JSON-LD that the standard would read with less in it.

use xmpgraph_rdf::{Document, Format, read};

use crate::support::{canonical, document};

fn json(members: &str) -> Document {
    let text = format!(
        r#"{{"@context": {{"dc": "http://purl.org/dc/elements/1.1/", "note": null}}, {members}}}"#
    );
    read(text.as_bytes(), Format::JsonLd, Some("file:///archive/")).unwrap()
}

#[test]
fn malformed_iris_labels_and_languages_are_mended() {
    for (members, turtle, repairs) in [
        (
            r#""@id": "old quay.jpg", "dc:title": "Quay""#,
            "<old%20quay.jpg> dc:title 'Quay' .",
            1,
        ),
        (
            r#""@id": "a", "dc:source": {"@id": "100% {b}", "dc:title": "B"}"#,
            "<a> dc:source <100%25%20%7Bb%7D> . <100%25%20%7Bb%7D> dc:title 'B' .",
            1,
        ),
        (
            r#""@id": "a", "dc:title": {"@value": "Quay", "@language": "en_GB"}"#,
            "<a> dc:title 'Quay'@en-gb .",
            1,
        ),
        (
            r#""@id": "_:my node", "dc:title": "Quay""#,
            "[] dc:title 'Quay' .",
            0,
        ),
        (
            r#""@id": "a", "dc:title": "Quay", "note": "meant to be ignored", "dc:type": null"#,
            "<a> dc:title 'Quay' .",
            0,
        ),
    ] {
        let read = json(members);
        assert_eq!(
            canonical(&read.triples()),
            canonical(&document(turtle)),
            "{members}"
        );
        assert_eq!(
            (read.repairs.len(), read.losses.len()),
            (repairs, 0),
            "{members}"
        );
    }
}

#[test]
fn what_cannot_be_kept_is_named() {
    for (members, named, kept) in [
        (
            r#""@id": "a", "title": "Quay", "dc:type": "view""#,
            r#"the key "title""#,
            1,
        ),
        (
            r#""@id": "a", "dc:source": {"title": {"dc:title": "Quay"}}"#,
            r#"the key "title""#,
            1,
        ),
        (r#""@ID": "a", "dc:title": "Quay""#, r#"the key "@ID""#, 1),
        (
            r#""@id": "a", "dc:title": {"@value": "Quay", "@language": "old english"}"#,
            r#""old english""#,
            1,
        ),
        (r#""@id": "a", "_:p": "Quay""#, r#""_:p""#, 0),
        (
            r#""@graph": ["Quay", {"@id": "a", "dc:title": "Pier"}]"#,
            r#"the value "Quay""#,
            1,
        ),
    ] {
        let read = json(members);
        assert!(
            matches!(&read.losses[..], [only] if only.contains(named)),
            "{members}: {:?}",
            read.losses
        );
        assert_eq!(read.quads.len(), kept, "{members}");
    }
}
