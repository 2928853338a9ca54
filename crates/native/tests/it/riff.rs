//! WAV, AVI and AIFF.

use crate::{Said, be32, id3};

fn numbers(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|it| it.to_le_bytes()).collect()
}

fn chunk(id: &str, data: &[u8]) -> Vec<u8> {
    join![
        id,
        numbers(&[data.len() as u32]),
        data,
        vec![0; data.len() % 2]
    ]
}

fn wave(chunks: &[u8]) -> Vec<u8> {
    let format = chunk("fmt ", &numbers(&[0x0001_0001, 8000, 8000, 0x0008_0001]));
    chunk(
        "RIFF",
        &join!["WAVE", format, chunk("data", &[9; 40]), chunks],
    )
}

fn info(chunks: &[u8]) -> Vec<u8> {
    chunk("LIST", &join!["INFO", chunks])
}

fn broadcast() -> Vec<u8> {
    let texts = format!(
        "{:\0<256}{:\0<32}{:\0<32}2019_07_0410-11-12",
        "Reel 4", "Archive", ""
    );
    let rest = join![numbers(&[5, 1]), [1, 0], [0xAB; 32], [0; 222], "A=PCM\r\n"];
    chunk("bext", &join![texts, rest])
}

pub(crate) fn sample() -> Vec<u8> {
    let texts = join![
        chunk("INAM", b"Ebb\0"),
        chunk("IART", b"Ren\xE9e\0"),
        chunk("ICOP", "© Ada\0".as_bytes()),
        chunk("IKEY", b"sea; mud, wet\0"),
        chunk("ICRD", b"1952\0"),
        chunk("ISFT", b"  \0"),
    ];
    let tag = id3::tag(
        3,
        0,
        &join![
            id3::frame("TIT2", b"\0Low tide"),
            id3::frame("TALB", b"\0Tides")
        ],
    );
    wave(&join![broadcast(), info(&texts), chunk("id3 ", &tag)])
}

#[test]
fn a_wave_gives_info_bext_and_id3() {
    let said = Said::by(&sample());
    said.has(&[
        ("dc:title", "Ebb"),
        ("xmpDM:album", "Tides"),
        ("xmpDM:artist", "Renée"),
        ("dc:rights", "© Ada"),
        ("dc:subject", "sea|mud, wet"),
        ("xmp:CreateDate", "1952"),
        ("bext:description", "Reel 4"),
        ("bext:originator", "Archive"),
        ("bext:timeReference", "4294967301"),
        ("bext:umid", &"AB".repeat(32)),
        ("bext:codingHistory", "A=PCM"),
        ("xmpDM:duration", "40|1/8000"),
    ]);
    said.lacks("xmp:CreatorTool");
    said.lacks("bext:originatorReference");
    assert_eq!(said.warnings, [""; 0]);
}

#[test]
fn the_origination_is_the_date_if_there_is_no_other() {
    Said::by(&wave(&broadcast())).has(&[("xmp:CreateDate", "2019-07-04T10:11:12")]);
}

#[test]
fn a_short_bext_gives_a_warning_and_what_it_has() {
    let said = Said::by(&wave(&chunk("bext", b"Reel 4")));
    said.has(&[("bext:description", "Reel 4")]);
    assert_eq!(said.warnings, ["the chunk is cut short"]);
}

#[test]
fn a_film_gives_its_measures_and_each_cameras_date() {
    for (written, date) in [
        ("MON MAR 01 08:09:10 2021\n\0", "2021-03-01T08:09:10"),
        ("2021/ 3/ 1  8:09PM", "2021-03-01T20:09"),
        ("2021/03/01/ 08:09", "2021-03-01T08:09"),
        ("2021-03-01  08:09:10\0\0", "2021-03-01T08:09:10"),
    ] {
        let main = chunk("avih", &numbers(&[40_000, 0, 0, 0, 50, 0, 1, 0, 320, 240]));
        let stream = chunk("strh", &join!["vids", numbers(&[0, 0, 0, 0, 1, 25, 0, 75])]);
        let stream = chunk("LIST", &join!["strl", stream]);
        let header = join!["hdrl", main, stream, chunk("IDIT", written.as_bytes())];
        Said::by(&chunk("RIFF", &join!["AVI ", chunk("LIST", &header)])).has(&[
            ("exif:DateTimeOriginal", date),
            ("xmpDM:videoFrameSize", "320|240|pixel"),
            ("xmpDM:duration", "75|1/25"),
        ]);
    }
}

#[test]
fn an_aiff_gives_its_texts_id3_and_duration() {
    let chunk = |id: &str, data: &[u8]| join![id, be32(data.len()), data];
    let common = join![
        [0, 1],
        be32(88_200),
        [0, 16],
        [0x40, 0x0E, 0xAC, 0x44],
        [0; 6]
    ];
    let tag = id3::tag(3, 0, &id3::frame("TIT2", b"\0\xC9t\xE9"));
    let chunks = join![
        chunk("COMM", &common),
        chunk("(c) ", b"Bo"),
        chunk("NAME", b"Ete\0"),
        chunk("ID3 ", &tag)
    ];
    Said::by(&chunk("FORM", &join!["AIFF", chunks])).has(&[
        ("dc:rights", "Bo"),
        ("dc:title", "Été"),
        ("xmpDM:duration", "88200|1/44100"),
    ]);
}
