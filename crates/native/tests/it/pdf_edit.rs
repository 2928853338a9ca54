//! Embedding an edit in a PDF that has an Info dictionary.

use std::fs;

use xmpgraph_files::Reader;
use xmpgraph_files::write::{Packets, Replacement, embed_reversibly, revert};
use xmpgraph_native::Change;
use xmpgraph_xmp::{ArrayKind, Name, Node, Packet, Writer, ns};

use crate::{Said, pdf};

const INFO: &str = "/Title (Old title) /Author (Old author) /Subject (Old subject) \
    /CreationDate (D:1999) /Producer (Press) /Shelf (Old shelf)";

fn changes(creators: &[&str], date: &str) -> Vec<Change> {
    let title = [("de", "Ebbe"), ("x-default", "Marée basse")];
    let title = title.map(|(language, text)| Node::simple(text).with_lang(language));
    let creators = creators.iter().copied().map(Node::simple);
    vec![
        (
            Name::new(ns::DC, "title"),
            Some(Node::array(ArrayKind::Alt, title)),
        ),
        (
            Name::new(ns::DC, "creator"),
            Some(Node::array(ArrayKind::Seq, creators)),
        ),
        (Name::new(ns::DC, "description"), None),
        (Name::new(ns::XMP, "CreateDate"), Some(Node::simple(date))),
        (
            Name::new(ns::XMP, "CreatorTool"),
            Some(Node::simple("Quill")),
        ),
        (
            Name::new("http://ns.adobe.com/pdfx/1.3/", "Shelf"),
            Some(Node::simple("B 12")),
        ),
    ]
}

/// What Info says after the changes. Checks that no old value is left, and that undoing is exact.
fn edited(pdfa_part: Option<&str>, changes: &[Change]) -> Said {
    let folder = tempfile::tempdir().unwrap();
    let (path, before) = (folder.path().join("deed.pdf"), pdf::document("", INFO, &[]));
    fs::write(&path, &before).unwrap();
    let mut old = Packet::default();
    if let Some(part) = pdfa_part {
        let name = Name::new("http://www.aiim.org/pdfa/ns/id/", "part");
        old.properties.insert(name, Node::simple(part));
    }
    let mut new = old.clone();
    for (name, value) in changes {
        value
            .clone()
            .map(|value| new.properties.insert(name.clone(), value));
    }
    let found = Reader::new().native(true).read_path(&path).unwrap();
    let rewrite = xmpgraph_native::rewrite(&found, &old, &mut new, changes);
    assert_eq!(rewrite.remains, []);
    let new = xmpgraph_validate::keep_pdfa(&old, new).unwrap();
    let packet = Writer::packet().write(&new).unwrap();
    let packets = Packets::new(&packet)
        .blocks(&rewrite.blocks)
        .wipe_earlier(true);

    let mut replacement = Replacement::begin(&path).unwrap();
    let reversal = embed_reversibly(&mut replacement, &packets).unwrap();
    assert_eq!(replacement.remnants(), []);
    replacement.commit().unwrap();
    let after = fs::read(&path).unwrap();
    assert!(!String::from_utf8_lossy(&after).contains("Old "));

    let mut replacement = Replacement::begin(&path).unwrap();
    revert(&mut replacement, &reversal).unwrap();
    replacement.commit().unwrap();
    assert_eq!(fs::read(&path).unwrap(), before);
    Said::by(&after)
}

#[test]
fn entries_are_updated_or_deleted_and_none_is_made() {
    let said = edited(None, &changes(&["Ada", "Bo"], "2021-03-01T08:09-03:30"));
    said.has(&[
        ("dc:title", "Marée basse"),
        ("dc:creator", "Ada|Bo"),
        ("xmp:CreateDate", "2021-03-01T08:09:00-03:30"),
        ("pdf:Producer", "Press"),
        ("pdfx:Shelf", "B 12"),
    ]);
    said.lacks("dc:description");
    said.lacks("xmp:CreatorTool");
}

#[test]
fn pdfa_1_loses_the_entries_that_cannot_equal_their_properties() {
    let said = edited(Some("1"), &changes(&["Ada", "Bo"], "2021-03"));
    said.lacks("dc:creator");
    said.lacks("xmp:CreateDate");
    edited(Some("1"), &changes(&["Ada"], "2021-03-01T08:09:10Z")).has(&[
        ("dc:creator", "Ada"),
        ("xmp:CreateDate", "2021-03-01T08:09:10Z"),
    ]);
}
