//! Writing an edit back into the native blocks.

use std::fs;

use md5::{Digest, Md5};
use memchr::memmem;
use proptest::prelude::*;
use xmpgraph_files::BlockKind;
use xmpgraph_files::write::{self, Decline, Packets, Replacement, Reversal};
use xmpgraph_native::{Change, Origin, Rewrite};
use xmpgraph_xmp::schema::{Form, Registry};
use xmpgraph_xmp::{Name, Node, Writer};

use super::build::*;
use super::{merge, open, value};
use crate::Said;

const NO_POSITION: [(&str, &str); 2] = [("exif:GPSLatitude", ""), ("exif:GPSLongitude", "")];

/// Items are parted by bars, and no text deletes the property.
fn change(&(name, text): &(&str, &str)) -> Change {
    let (registry, (prefix, local)) = (Registry::standard(), name.split_once(':').unwrap());
    let name = Name::new(registry.namespace(prefix).unwrap(), local);
    let form = registry.property(&name).unwrap().form;
    let node = match form.array_kind() {
        Some(kind) if form == Form::LangAlt => {
            Node::array(kind, [Node::simple(text).with_lang("x-default")])
        }
        Some(kind) => Node::array(kind, text.split('|').map(Node::simple)),
        None => Node::simple(text),
    };
    (name, (!text.is_empty()).then_some(node))
}

struct Edited {
    file: Vec<u8>,
    rewrite: Rewrite,
    has_traces: bool,
}

/// Edits a file, and checks that it then reads as it did with the edit, and that undoing restores it.
fn try_edit(file: &[u8], edit: &[(&str, &str)]) -> Result<Edited, write::Error> {
    let changes: Vec<_> = edit.iter().map(change).collect();
    let (found, old) = open(file);
    let (mut new, mut view) = (old.clone(), merge(file).packet);
    for (name, value) in &changes {
        for packet in [&mut new, &mut view] {
            match value {
                Some(value) => packet.properties.insert(name.clone(), value.clone()),
                None => packet.properties.remove(name.namespace(), name.local()),
            };
        }
    }
    let rewrite = xmpgraph_native::rewrite(&found, &old, &mut new, &changes);
    let packet = String::from_utf8(Writer::packet().write(&new).unwrap()).unwrap();
    let packet = packet.replace(r#"xmptk="xmpgraph"#, r#"xmptk="a test of xmpgraph"#);

    let folder = tempfile::tempdir()?;
    let path = folder.path().join("picture");
    fs::write(&path, file)?;
    let mut replacement = Replacement::begin(&path)?;
    let reversal = write::embed_reversibly(
        &mut replacement,
        &Packets::new(packet.as_bytes()).blocks(&rewrite.blocks),
    )?;
    let edited = fs::read(replacement.temp_path())?;
    fs::write(&path, &edited)?;
    let mut replacement = Replacement::begin(&path)?;
    write::revert(&mut replacement, &Reversal::from_bytes(reversal.as_bytes()))?;
    assert!(fs::read(replacement.temp_path())? == file);

    assert!(has(&edited, PIXELS));
    if rewrite.remains.is_empty() {
        assert_eq!(merge(&edited).packet, view);
    }
    Ok(Edited {
        has_traces: rewrite.traces_in(&path)?,
        file: edited,
        rewrite,
    })
}

fn edit(file: &[u8], edit: &[(&str, &str)]) -> Vec<u8> {
    let edited = try_edit(file, edit).unwrap();
    assert_eq!(edited.rewrite.remains, []);
    assert!(!edited.has_traces);
    edited.file
}

fn has(file: &[u8], bytes: impl AsRef<[u8]>) -> bool {
    memmem::find(file, bytes.as_ref()).is_some()
}

fn block(file: &[u8], kind: BlockKind) -> Option<Vec<u8>> {
    open(file)
        .0
        .blocks
        .into_iter()
        .find(|it| it.kind == kind)
        .map(|it| it.bytes)
}

/// A file of each writable format, with a copy of most values in each place that it has.
fn samples(is_big_endian: bool) -> Vec<Vec<u8>> {
    let exposure = vec![
        (33437, fractions(&[4, 1])),
        (36867, text("2019:06:21 05:43:10")),
        (36881, text("+02:00")),
        (37500, typed(7, "a maker's note")),
        (37521, text("25")),
    ];
    let shared = vec![
        (270, text("Secret caption")),
        (315, text("Secret name")),
        (GPS, position()),
    ];
    let entries = [
        shared.clone(),
        vec![
            (18246, short(2)),
            (EXIF, Field::Directory(exposure)),
            (40094, wide("secret")),
        ],
    ]
    .concat();
    let exif = tiff_chain(is_big_endian, &[&entries, &shared]);
    let block = iim(&[
        (25, &b"Secret word"[..]),
        (55, b"20190621"),
        (60, b"054310+0200"),
        (90, b"Malm\xF6"),
        (120, b"Secret caption"),
    ]);
    let resources = resources(&block, &block);
    let first_page = [
        image(),
        entries,
        vec![(33723, typed(7, &block)), (34377, typed(1, &resources))],
    ]
    .concat();
    let texts = ["Description\0Secret caption", "exif:Artist\0Secret name"]
        .map(|it| chunk("tEXt", it.as_bytes()));
    vec![
        jpeg(&[app1(&exif), app1(&exif), app13(&resources)]),
        tiff_chain(is_big_endian, &[&first_page, &shared]),
        png(&[
            chunk("eXIf", &exif),
            profile("exif", &join!["Exif\0\0", exif]),
            profile("iptc", &resources),
            texts.concat(),
        ]),
        webp(&exif),
    ]
}

#[test]
fn every_copy_gets_the_new_value_and_no_old_one_stays() {
    let values = [
        ("dc:description", "A longer caption, from Ærø"),
        ("dc:creator", "Ada|Bo"),
        ("dc:subject", "sand|wind"),
        ("xmp:Rating", "5"),
        ("exif:DateTimeOriginal", "1931-07-02T08:09:10"),
        ("exif:GPSLatitude", "8,30.25N"),
    ];
    for file in [samples(true), samples(false)].concat() {
        let edited = edit(&file, &values);
        Said::by(&edited).has(&values);
        assert!(!has(&edited, "Secret") && has(&edited, "a maker's note"));
        let conflicts = merge(&edited).conflicts;
        assert_eq!(conflicts, []);
    }
}

#[test]
fn deleted_values_are_wiped_from_every_directory_and_block() {
    let names = [
        "dc:description",
        "dc:creator",
        "dc:subject",
        "exif:GPSLatitude",
        "exif:GPSLongitude",
    ];
    for file in samples(true) {
        let edited = edit(&file, &names.map(|name| (name, "")));
        assert!(!has(&edited, "Secret") && !has(&edited, 3025_u32.to_be_bytes()));
        assert_eq!(Said::by(&edited).warnings, [""; 0]);
    }
}

#[test]
fn a_maker_note_and_a_value_that_two_tags_share_stay_where_they_are() {
    let mut exif = tiff(&[
        (270, text("One text")),
        (272, text("replaced")),
        (37500, typed(7, "a maker's note")),
    ]);
    let second_offset = exif.len() - 4 - 12 - 4;
    exif.copy_within(second_offset - 12..second_offset - 8, second_offset);
    let file = jpeg(&[app1(&exif)]);
    let edited = edit(&file, &[("dc:description", "Another and longer text")]);
    Said::by(&edited).has(&[("tiff:Model", "One text")]);
    assert_eq!(
        memmem::find(&edited, b"a maker's"),
        memmem::find(&file, b"a maker's")
    );
}

#[test]
fn a_later_page_keeps_values_of_its_own() {
    let first = [image(), vec![(270, text("Page one")), (GPS, position())]].concat();
    let elsewhere = Field::Directory(vec![(1, text("S")), (2, fractions(&[1, 1, 2, 1, 3, 1]))]);
    let file = tiff_chain(
        true,
        &[&first, &[(270, text("Page two")), (GPS, elsewhere)]],
    );
    let edited = edit(
        &file,
        &[("dc:description", ""), NO_POSITION[0], NO_POSITION[1]],
    );
    assert!(
        !has(&edited, "Page one")
            && has(&edited, "Page two")
            && has(&edited, b"\0\x01\0\x02\0\0\0\x02S")
    );
}

#[test]
fn iim_is_cut_to_its_limits_becomes_utf8_and_gets_a_new_digest() {
    let old = iim(&[(90, &b"Malm\xF6\0\xF7junk"[..]), (110, b"Old")]);
    let edited = edit(
        &jpeg(&[app13(&resources(&old, &old))]),
        &[
            ("photoshop:Credit", &format!("a{}", "ø".repeat(20))),
            ("dc:title", "Dunes"),
        ],
    );
    let expected = join![
        b"\x1C\x01\0\0\x02\0\x04\x1C\x01\x5A\0\x03\x1B%G",
        iim(&[(90, "Malmö"), (110, &format!("a{}", "ø".repeat(15)))])
    ];
    assert_eq!(
        block(&edited, BlockKind::IimDigest).unwrap(),
        Md5::digest(&expected)[..]
    );
    assert_eq!(block(&edited, BlockKind::Iim).unwrap(), expected);
    assert!(has(&edited, "a plug-in's"));
}

#[test]
fn no_block_or_copy_is_created() {
    let file = jpeg(&[app1(&tiff(&[(272, text("Lumen 7"))]))]);
    assert_eq!(
        try_edit(&file, &[("dc:description", "Dunes")])
            .unwrap()
            .rewrite
            .blocks,
        []
    );
}

#[test]
fn what_won_before_a_write_still_wins_after_it() {
    let newer = iim(&[(90, "Skagen")]);
    let stale = jpeg(&[
        app13(&resources(&newer, b"older")),
        xmp("other", "<photoshop:City>Aarhus</photoshop:City>"),
    ]);
    let edited = edit(&stale, &[("dc:title", "Dunes")]);
    assert_eq!(value(&open(&edited).1, "photoshop:City").unwrap(), "Skagen");
    assert_eq!(
        block(&edited, BlockKind::IimDigest).unwrap(),
        Md5::digest(&newer)[..]
    );

    let released = jpeg(&[
        app1(&tiff(&[(GPS, position())])),
        xmp("xmpgraph", "<exif:GPSLatitude>8,30.25N</exif:GPSLatitude>"),
    ]);
    Said::by(&edit(&released, &[("dc:title", "Dunes")])).has(&[("exif:GPSLatitude", "8,30.25N")]);
}

#[test]
fn a_value_that_exif_cannot_hold_is_left_to_the_xmp() {
    let full = tiff(&[
        (270, text("Old caption")),
        (36867, text("2019:06:21 05:43:10")),
        (37500, typed(7, vec![1; 65_000])),
    ]);
    let said = Said::by(&edit(
        &jpeg(&[app1(&full)]),
        &[
            ("dc:description", &"long".repeat(300)),
            ("exif:DateTimeOriginal", "1931"),
        ],
    ));
    said.lacks("dc:description");
    said.lacks("exif:DateTimeOriginal");
}

#[test]
fn what_stays_is_reported() {
    let stack = tiff(&[image(), vec![(270, text("ImageJ=1.5\nimages=9"))]].concat());
    let edited = try_edit(
        &stack,
        &[("tiff:ImageWidth", "9"), ("dc:description", "Cells")],
    )
    .unwrap();
    let remains = Vec::from_iter(
        edited
            .rewrite
            .remains
            .iter()
            .map(|(name, origin)| (name.local(), *origin)),
    );
    assert_eq!(
        remains,
        [("ImageWidth", Origin::Exif), ("description", Origin::Exif)]
    );

    let with_preview = jpeg(&[app1(&tiff(&[(GPS, position())]))]).repeat(2);
    assert!(try_edit(&with_preview, &NO_POSITION).unwrap().has_traces);
}

#[test]
fn a_file_is_declined_if_its_maker_note_points_past_the_image() {
    let pointing = |offset: usize| {
        jpeg(&[app1(&tiff(&[(
            37500,
            typed(7, join!["note", crate::be32(offset)]),
        )]))])
    };
    let start = pointing(0).len() + 16;
    for (trailer, offset) in [
        (join![[1], jpeg(&[])[1..]], start - 12),
        (join![[0xFF; 4], [0, 0, 0, 1], "decision"], start),
    ] {
        let outcome = |offset| {
            try_edit(
                &join![pointing(offset), [0; 16], trailer],
                &[("dc:title", "Dunes")],
            )
            .map(drop)
        };
        assert!(matches!(
            outcome(offset),
            Err(write::Error::Declined(Decline::Layout(_)))
        ));
        outcome(0x7654_3210).unwrap();
    }
}

#[test]
fn a_remote_manifest_declines_a_file_and_an_archives_provenance_does_not() {
    let outcome = |text: &str| {
        let element =
            format!(r#"<t:provenance xmlns:t="http://purl.org/dc/terms/">{text}</t:provenance>"#);
        try_edit(&jpeg(&[xmp("other", &element)]), &[("dc:title", "Dunes")]).map(drop)
    };
    assert!(matches!(
        outcome("https://example.org/manifest"),
        Err(write::Error::Declined(Decline::ContentCredentials))
    ));
    outcome("A gift of the photographer").unwrap();
}

#[test]
fn a_packet_inside_exif_or_photoshop_data_is_reported() {
    let stray = resource(1060, b"<x:xmpmeta/>");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture");
    for (file, count) in [
        (jpeg(&[app13(&stray)]), 1),
        (jpeg(&[app1(&tiff(&[(700, typed(1, "<x:xmpmeta/>"))]))]), 1),
        (tiff(&[(34377, typed(1, &stray))]), 1),
        (tiff(&[(700, typed(1, "<x:xmpmeta/>"))]), 0),
    ] {
        fs::write(&path, file).unwrap();
        let mut replacement = Replacement::begin(&path).unwrap();
        write::embed(
            &mut replacement,
            &Packets::new(b"<x:xmpmeta />").wipe_earlier(true),
        )
        .unwrap();
        assert_eq!(
            replacement.remnants(),
            &[write::Remnant::StrayPacket][..count]
        );
    }
}

#[test]
fn a_file_that_has_changed_since_is_not_reverted() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture");
    fs::write(&path, jpeg(&[])).unwrap();
    let mut replacement = Replacement::begin(&path).unwrap();
    let reversal =
        write::embed_reversibly(&mut replacement, &Packets::new(b"<x:xmpmeta/>")).unwrap();
    let mut retouched = fs::read(replacement.temp_path()).unwrap();
    *retouched.iter_mut().nth_back(4).unwrap() ^= 1;
    fs::write(&path, retouched).unwrap();
    let outcome = write::revert(&mut Replacement::begin(&path).unwrap(), &reversal);
    assert!(matches!(outcome, Err(write::Error::Changed)));
}

#[test]
fn after_any_edits_a_file_reads_as_the_edited_view() {
    let words = "([a-zæ€]{1,40}( [A-Z]{1,9})?)?";
    let list = "([a-zø]{1,70}(\\|[A-Z]{1,9})?)?";
    let date = "(19[0-9]{2}(-0[1-9](-1[0-9](T0[0-9]:30(:[0-5]1(\\.[0-9]{1,4})?)?(Z|[-+]0[1-9]:30)?)?)?)?)?";
    let one = prop_oneof![
        (
            prop::sample::select(
                &[
                    "dc:description",
                    "dc:rights",
                    "photoshop:City",
                    "tiff:Model"
                ][..]
            ),
            words
        ),
        (
            prop::sample::select(&["dc:subject", "dc:creator"][..]),
            list
        ),
        (
            prop::sample::select(&["exif:DateTimeOriginal", "photoshop:DateCreated"][..]),
            date
        ),
        (
            Just("exif:GPSLatitude"),
            "([1-8][0-9]?,[1-5]?[0-9]\\.[0-9]{1,12}[NS])?"
        ),
        (Just("exif:FNumber"), "([1-9][0-9]{0,11}/10)?"),
        (Just("xmp:Rating"), "(-1|[0-5]|2\\.5)?"),
    ];
    let rounds = prop::collection::vec(prop::collection::vec(one, 1..5), 1..4);
    xmpgraph_testkit::check(
        96,
        (any::<bool>(), 0..4_usize, rounds),
        |(is_big_endian, format, rounds)| {
            let mut file = samples(is_big_endian).swap_remove(format);
            for round in rounds {
                let unique: std::collections::BTreeMap<_, _> = round
                    .iter()
                    .map(|(name, text)| (*name, text.as_str()))
                    .collect();
                file = edit(&file, &Vec::from_iter(unique));
                assert_eq!(merge(&file).conflicts, []);
            }
        },
    );
}
