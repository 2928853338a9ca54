//! Which copy wins, and which disagreements are reported.

use xmpgraph_native::Origin;
use xmpgraph_xmp::{Name, ns};

use super::build::*;
use super::{merge, value};

const CAPTION: &str = r#"<dc:description><rdf:Alt><rdf:li xml:lang="x-default">XMP</rdf:li><rdf:li xml:lang="da">Klitter</rdf:li></rdf:Alt></dc:description>"#;

#[test]
fn a_caption_comes_from_xmp_then_iim_then_exif_unless_the_digest_is_stale() {
    let (block, exif) = (iim(&[(120, "IIM")]), app1(&tiff(&[(270, text("Exif"))])));
    let (current, stale) = (
        app13(&resources(&block, &block)),
        app13(&resources(&block, b"older")),
    );
    let (packet, released) = (xmp("other", CAPTION), xmp("xmpgraph", CAPTION));
    for (segments, expected, origin, conflicts) in [
        (vec![], "Exif", Origin::Exif, 0),
        (vec![current.clone()], "IIM", Origin::Iim, 0),
        (
            vec![current, packet.clone()],
            "XMP|Klitter@da",
            Origin::Xmp,
            1,
        ),
        (
            vec![app13(&resource(1028, &block)), packet.clone()],
            "XMP|Klitter@da",
            Origin::Xmp,
            1,
        ),
        (
            vec![stale.clone(), packet],
            "IIM|Klitter@da",
            Origin::Iim,
            1,
        ),
        (
            vec![stale.clone(), released],
            "XMP|Klitter@da",
            Origin::Xmp,
            1,
        ),
        (
            vec![stale, xmp("xmpgraph 0.2.0", CAPTION)],
            "IIM|Klitter@da",
            Origin::Iim,
            1,
        ),
    ] {
        let merged = merge(&jpeg(&[exif.clone(), segments.concat()]));
        assert_eq!(value(&merged.packet, "dc:description").unwrap(), expected);
        assert_eq!(merged.origin(&Name::new(ns::DC, "description")), origin);
        assert_eq!(
            (merged.hidden.len(), merged.conflicts.len()),
            (segments.len(), conflicts)
        );
    }
}

#[test]
fn a_cut_or_first_iim_value_replaces_nothing() {
    let credit = "The Society for the Study of Wandering Dunes";
    let block = iim(&[(80, "Ada Lind"), (90, "?ód?"), (110, &credit[..32])]);
    let creators = "<dc:creator><rdf:Seq><rdf:li>Ada Lind</rdf:li><rdf:li>Bo Örn</rdf:li></rdf:Seq></dc:creator>";
    let packet = format!(
        "{creators}<photoshop:Credit>{credit}</photoshop:Credit><photoshop:City>Łódź</photoshop:City>"
    );
    let merged = merge(&jpeg(&[
        app13(&resources(&block, b"older")),
        xmp("other", &packet),
    ]));
    assert!(merged.origins.iter().all(|it| it.1 == Origin::Container));
    assert_eq!(merged.conflicts, []);
}

#[test]
fn exif_wins_in_the_cameras_namespaces() {
    let exif = tiff(&[
        (272, text("Lumen 7")),
        (305, text("Firmware 1")),
        (33437, fractions(&[280, 100])),
        (34855, short(65535)),
        (GPS, position()),
    ]);
    let packet = "<tiff:Model>Lumen 6</tiff:Model><xmp:CreatorTool>Darkroom</xmp:CreatorTool><exif:FNumber>28/10</exif:FNumber>\
        <exifEX:PhotographicSensitivity>102400</exifEX:PhotographicSensitivity><exif:GPSLatitude>57,41.5S</exif:GPSLatitude>";
    let merged = merge(&jpeg(&[app1(&exif), xmp("other", packet)]));
    for (name, expected) in [
        ("tiff:Model", "Lumen 7"),
        ("xmp:CreatorTool", "Darkroom"),
        ("exif:FNumber", "28/10"),
        ("exifEX:PhotographicSensitivity", "102400"),
        ("exif:GPSLatitude", "57,41.50416667S"),
    ] {
        assert_eq!(value(&merged.packet, name).unwrap(), expected);
    }
    let conflicts = Vec::from_iter(merged.conflicts.iter().map(ToString::to_string));
    assert_eq!(
        conflicts,
        [r#"tiff:Model is "Lumen 7" in Exif, which is used, and "Lumen 6" in XMP"#]
    );
}

#[test]
fn the_more_exact_of_two_agreeing_dates_is_kept() {
    let exif = tiff(&[
        (36867, text("2019:06:21 05:43:10")),
        (36868, text("2019:06:21 05:43:10")),
        (36882, text("+02:00")),
    ]);
    let packet = "<exif:DateTimeOriginal>2019-06-21T05:43:10+02:00</exif:DateTimeOriginal><xmp:CreateDate>2019-06-21T05:43:10.5</xmp:CreateDate>";
    let merged = merge(&jpeg(&[app1(&exif), xmp("other", packet)])).packet;
    assert_eq!(
        value(&merged, "exif:DateTimeOriginal").unwrap(),
        "2019-06-21T05:43:10+02:00"
    );
    assert_eq!(
        value(&merged, "xmp:CreateDate").unwrap(),
        "2019-06-21T05:43:10.5+02:00"
    );
}

#[test]
fn pdf_info_wins_if_it_was_modified_after_the_xmp() {
    let packet = &xmp(
        "other",
        "<pdf:Keywords>old</pdf:Keywords><xmp:MetadataDate>2020-02-29T12:00:00Z</xmp:MetadataDate>",
    )[33..];
    for (modified, expected) in [("20200229123000+01'00'", "old"), ("20200301000000Z", "new")] {
        let file = join![
            "%PDF-1.4\n1 0 obj <</Type/Catalog/Metadata 2 0 R>> endobj\n",
            format!(
                "2 0 obj <</Type/Metadata/Subtype/XML/Length {}>> stream\n",
                packet.len()
            ),
            packet,
            format!(
                "\nendstream endobj\n3 0 obj <</Keywords(new)/ModDate(D:{modified})>> endobj\n"
            ),
            "trailer <</Root 1 0 R/Info 3 0 R>>\n%%EOF\n",
        ];
        assert_eq!(
            value(&merge(&file).packet, "pdf:Keywords").unwrap(),
            expected
        );
    }
}
