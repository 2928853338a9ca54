//! Keeping a PDF/A packet valid through an edit.

use xmpgraph_validate::{PdfaError, keep_pdfa};
use xmpgraph_xmp::Packet;

use crate::pdfa::schema;
use crate::support::parsed;

const RATING: &str = "<xmp:Rating>4</xmp:Rating>";

fn packet(part: u8, properties: &str) -> Packet {
    parsed(&format!("<pdfaid:part>{part}</pdfaid:part>{properties}")).packet
}

fn adding(part: u8, old: &str, new: &str) -> Result<Packet, PdfaError> {
    keep_pdfa(&packet(part, old), packet(part, &format!("{old}{new}")))
}

fn text(packet: &Packet, path: &str) -> Option<String> {
    let node = packet
        .get(&format!("pdfaExtension:schemas{path}"))
        .unwrap()?;
    node.text().map(str::to_owned)
}

#[test]
fn only_part_1_needs_a_schema_for_a_rating() {
    let kept = adding(1, "", RATING).unwrap();
    for (path, expected) in [
        ("namespaceURI", "http://ns.adobe.com/xap/1.0/"),
        ("prefix", "xmp"),
        ("property[1]/pdfaProperty:name", "Rating"),
        ("property[1]/pdfaProperty:valueType", "Real"),
        ("property[1]/pdfaProperty:category", "external"),
    ] {
        assert_eq!(
            text(&kept, &format!("[1]/pdfaSchema:{path}")).unwrap(),
            expected
        );
    }
    for part in [2, 3, 4] {
        assert_eq!(adding(part, "", RATING).unwrap(), packet(part, RATING));
    }
}

#[test]
fn part_1_takes_only_short_coordinates() {
    let at = |part, text| {
        adding(
            part,
            "",
            &format!("<exif:GPSLatitude>{text}</exif:GPSLatitude>"),
        )
    };
    assert!(at(1, "52,27.58N").is_ok() && at(2, "52,27.582N").is_ok());
    assert_eq!(
        at(1, "52,27.582N").unwrap_err().property,
        "exif:GPSLatitude"
    );
}

#[test]
fn part_4_and_plain_pdf_allow_anything() {
    let odd = "<ex:p>1</ex:p><xmp:CreateDate>spring</xmp:CreateDate>";
    assert_eq!(adding(4, "", odd).unwrap(), packet(4, odd));
    let plain = parsed(odd).packet;
    assert_eq!(keep_pdfa(&Packet::default(), plain.clone()).unwrap(), plain);
}

#[test]
fn each_form_is_declared_once() {
    for (value, value_type) in [
        ("4", "Text"),
        ("<rdf:Bag><rdf:li>a</rdf:li></rdf:Bag>", "bag Text"),
        (
            "<rdf:Alt><rdf:li xml:lang='x-default'>a</rdf:li></rdf:Alt>",
            "Lang Alt",
        ),
        (
            "<rdf:Seq><rdf:li ex:a='1'/><rdf:li ex:b='2'/></rdf:Seq>",
            "seq pType",
        ),
    ] {
        let kept = adding(2, "", &format!("<ex:p>{value}</ex:p>")).unwrap();
        let path = "[1]/pdfaSchema:property[1]/pdfaProperty:valueType";
        assert_eq!(text(&kept, path).unwrap(), value_type);
        assert_eq!(keep_pdfa(&packet(2, ""), kept.clone()).unwrap(), kept);
    }
}

#[test]
fn a_property_joins_the_schema_of_its_namespace() {
    let old = schema("https://example.org/ns/", "p", "Integer");
    let kept = adding(3, &old, "<ex:q>a</ex:q>").unwrap();
    assert_eq!(
        text(&kept, "[1]/pdfaSchema:property[2]/pdfaProperty:name").unwrap(),
        "q"
    );
    assert_eq!(text(&kept, "[2]/pdfaSchema:prefix"), None);
}

#[test]
fn a_fault_that_the_file_had_is_left_alone() {
    let old = "<ex:p>1</ex:p><xmp:CreateDate>spring</xmp:CreateDate>";
    assert_eq!(
        adding(2, old, RATING).unwrap(),
        packet(2, &format!("{old}{RATING}"))
    );
}

#[test]
fn a_value_that_cannot_be_valid_is_refused_by_name() {
    let declared = schema("https://example.org/ns/", "p", "Integer");
    for (new, message) in [
        (
            "<dc:title>Ebb</dc:title>",
            "dc:title does not have the type that the standard",
        ),
        (
            "<ex:p>four</ex:p>",
            "ex:p does not have the type that the file's",
        ),
        (
            "<ex:q ex:a='1' dc:b='2'/>",
            "ex:q has fields of several namespaces",
        ),
        (
            "<ex:q><rdf:Bag><rdf:li>a</rdf:li><rdf:li ex:a='1'/></rdf:Bag></ex:q>",
            "ex:q has items",
        ),
        (
            "<xmpMM:DerivedFrom stRef:filePath='a'/>",
            "xmpMM:DerivedFrom does not",
        ),
    ] {
        let error = adding(2, &declared, new).unwrap_err().to_string();
        let start = format!("the file would no longer be valid PDF/A-2: {message}");
        assert!(error.starts_with(&start), "{error}");
    }
}
