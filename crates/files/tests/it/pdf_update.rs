//! Changing a PDF's Info dictionary, and wiping its earlier revisions.

use std::fs;
use std::io::Cursor;

use xmpgraph_files::write::{BlockChange, Packets, Remnant, Replacement, embed};
use xmpgraph_files::{Block, BlockKind, Reader};

use crate::build::pdf::{self, Pdf};
use crate::build::*;
use crate::{embedded, position, read};

const SECRET: &[u8] = b"<x:xmpmeta xmlns:x='adobe:ns:meta/'>Secret</x:xmpmeta>";
const INFO: &str = "/Info 7 0 R";

/// Two revisions, each with its own packet and title.
fn revised() -> Pdf {
    let packet = pdf::stream("/Type /Metadata /Filter /FlateDecode", &zlib(SECRET));
    let catalog = pdf::CATALOG.replace("4 0 R", "9 0 R");
    let info = "<< /Title 8 0 R /Keywords (Secret) /AAPL:Keywords [(Secret)] /Producer 10 0 R >>";
    pdf::simple(SECRET)
        .update(&[(7, b"<< /Title (Secret draft) >>")], INFO)
        .update(
            &[
                (1, catalog.as_bytes()),
                (7, info.as_bytes()),
                (8, b"(Secret title)"),
                (9, &packet),
                (10, b"(Press)"),
            ],
            INFO,
        )
}

fn info(file: &[u8]) -> Vec<String> {
    let found = Reader::new().native(true).read(Cursor::new(file)).unwrap();
    assert_eq!(found.warnings, []);
    let texts = found
        .blocks
        .iter()
        .map(|it| String::from_utf8_lossy(&it.bytes));
    let mut entries: Vec<_> = texts.map(|text| text.replace('\0', "=")).collect();
    entries.sort();
    entries
}

fn changes() -> [BlockChange; 2] {
    [
        ("Title\0Secret title", Some("Title\0Ebb")),
        ("Keywords\0Secret", None),
    ]
    .map(|(old, new)| BlockChange {
        old: Block {
            kind: BlockKind::PdfInfo,
            bytes: old.into(),
        },
        new: new.map(Vec::from),
    })
}

/// The file after the changes and a wipe, and what was left.
fn wiped(file: &[u8]) -> (Vec<u8>, Vec<Remnant>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("deed.pdf");
    fs::write(&path, file).unwrap();
    let (mut replacement, changes) = (Replacement::begin(&path).unwrap(), changes());
    embed(
        &mut replacement,
        &Packets::new(OWN).blocks(&changes).wipe_earlier(true),
    )
    .unwrap();
    let remnants = replacement.remnants().to_vec();
    replacement.commit().unwrap();
    (fs::read(path).unwrap(), remnants)
}

#[test]
fn without_a_wipe_the_changes_are_only_appended() {
    let file = revised().0;
    let copy = embedded(&file, &Packets::new(OWN).blocks(&changes())).unwrap();
    assert!(copy.starts_with(&file));
    assert_eq!(info(&copy), ["Producer=Press", "Title=Ebb"]);
}

#[test]
fn a_wipe_takes_old_values_out_of_every_revision() {
    let (copy, remnants) = wiped(&revised().0);
    assert_eq!(remnants, []);
    assert_eq!(info(&copy), ["Producer=Press", "Title=Ebb"]);
    assert_eq!(read(&copy).packets, [OWN]);
    for old in [
        b"Secret".as_slice(),
        hex(b"Secret").as_bytes(),
        &zlib(SECRET),
    ] {
        assert_eq!(position(&copy, old), None);
    }
    assert!(
        position(&copy, OTHER).is_some(),
        "the page keeps its packet"
    );
}

#[test]
fn what_a_page_also_uses_stays_and_is_reported() {
    let page = b"<< /Type /Page /Parent 2 0 R /Metadata 4 0 R /Label 8 0 R >>";
    let (copy, remnants) = wiped(&revised().update(&[(3, page)], INFO).0);
    assert_eq!(remnants, [Remnant::SharedPacket, Remnant::Info]);
    assert!(position(&copy, SECRET).is_some() && position(&copy, b"(Secret title)").is_some());
}

#[test]
fn nothing_is_wiped_beside_an_object_that_cannot_be_read() {
    let file = revised()
        .update(&[(11, b"<< /Metadata 4 0 R /A [")], INFO)
        .0;
    let (copy, remnants) = wiped(&file);
    assert_eq!(remnants, [Remnant::Unreadable]);
    assert!(copy.starts_with(&file));
}

#[test]
fn an_object_that_two_entries_lead_to_is_wiped_once() {
    // The first object is a packet, and an entry for an object that was never written has offset 0.
    let mut file = revised().0;
    let page = position(&file, b"/Metadata 5 0 R").unwrap();
    file[page..page + 15].fill(b' ');
    let row = position(&file, b"65535 f").unwrap();
    file[row + 6] = b'n';
    assert_eq!(position(&wiped(&file).0, b"Secret"), None);
}

#[test]
fn no_info_is_made_where_there_was_none() {
    let copy = embedded(
        &pdf::simple(SECRET).0,
        &Packets::new(OWN).wipe_earlier(true),
    )
    .unwrap();
    assert_eq!(position(&copy, b"/Info"), None);
    assert_eq!(position(&copy, b"Secret"), None);
}

mod interop {
    use std::process::Command;

    use super::*;

    #[test]
    #[ignore = "needs qpdf"]
    fn each_layout_that_qpdf_writes_is_wiped_and_stays_sound() {
        let folder = tempfile::tempdir().unwrap();
        let qpdf = |file: &[u8], options: &str| {
            fs::write(folder.path().join("in"), file).unwrap();
            let mut command = Command::new("qpdf");
            let output = command
                .args(options.split(' '))
                .current_dir(&folder)
                .output()
                .unwrap();
            assert!(output.status.success(), "{options}: {output:?}");
            output.stdout
        };
        let file = revised().0;
        for layout in ["--object-streams=generate", "--linearize", "--qdf"] {
            let before = qpdf(&file, &format!("{layout} in -"));
            let (copy, remnants) = wiped(&before);
            assert_eq!(remnants, []);
            assert_eq!(info(&copy), ["Producer=Press", "Title=Ebb"]);
            qpdf(&copy, "--check in");
            // The first revision is still a sound file, and has no secret left, compressed or not.
            let old = qpdf(&copy[..before.len()], "--qdf --preserve-unreferenced in -");
            assert_eq!(position(&old, b"Secret"), None, "{layout}");
        }
        for cipher in ["40", "128 --use-aes=y", "256"] {
            for layout in ["generate", "disable"] {
                let options =
                    format!("--allow-weak-crypto --object-streams={layout} --encrypt  owner");
                let encrypted = qpdf(&file, &format!("{options} {cipher} -- in -"));
                assert_eq!(info(&encrypted), info(&file), "{cipher}");
            }
        }
    }
}
