//! QuickTime and MP4.

use crate::{Said, be32, utf16, zlib};

/// 2021-03-01T08:09:10Z, in seconds from 1904.
const MARCH: usize = 3_697_430_950;
const ENGLISH: [u8; 2] = [0x15, 0xC7];
const GERMAN: [u8; 2] = [0x10, 0xB5];

fn boxed(kind: &[u8], data: &[u8]) -> Vec<u8> {
    join![be32(8 + data.len()), kind, data]
}

fn header(created: usize) -> Vec<u8> {
    let times = join![[0; 4], be32(created), be32(0), be32(600), be32(1500)];
    boxed(b"mvhd", &join![times, [0; 80]])
}

fn track(handler: &str, width: usize, height: usize) -> Vec<u8> {
    let header = boxed(b"tkhd", &join![[0; 76], be32(width), be32(height)]);
    let media = boxed(b"mdia", &boxed(b"hdlr", &join![[0; 8], handler, [0; 13]]));
    boxed(b"trak", &join![header, media])
}

fn film(movie: &[u8]) -> Vec<u8> {
    let start = join![boxed(b"ftyp", b"qt  \0\0\0\0"), boxed(b"mdat", &[7; 99])];
    join![start, boxed(b"moov", movie)]
}

fn user_data(boxes: &[u8]) -> Said {
    Said::by(&film(&boxed(b"udta", boxes)))
}

fn international(language: [u8; 2], text: &[u8]) -> Vec<u8> {
    join![be32(text.len())[2..], language, text]
}

fn item(kind: &[u8], data_type: usize, value: &[u8]) -> Vec<u8> {
    boxed(
        kind,
        &boxed(b"data", &join![be32(data_type), [0; 4], value]),
    )
}

fn apple_keys(entries: &[(&str, &str)]) -> Vec<u8> {
    let (mut keys, mut items) = (join![[0; 4], be32(entries.len())], Vec::new());
    for (index, (key, value)) in entries.iter().enumerate() {
        keys.extend(boxed(b"mdta", &join!["com.apple.quicktime.", key]));
        items.extend(item(&be32(index + 1), 1, value.as_bytes()));
    }
    boxed(
        b"meta",
        &join![
            boxed(b"hdlr", b"\0\0\0\0\0\0\0\0mdta"),
            boxed(b"keys", &keys),
            boxed(b"ilst", &items)
        ],
    )
}

fn item_list(items: &[u8]) -> Vec<u8> {
    boxed(b"meta", &join![[0; 4], boxed(b"ilst", items)])
}

pub(crate) fn sample() -> Vec<u8> {
    let keys = apple_keys(&[
        ("make", "Pinhole"),
        ("creationdate", "2021-03-01T03:09:10-0500"),
        ("location.ISO6709", "-12.0500-077.0250-003.500/"),
    ]);
    let items = item_list(&join![
        item(b"\xA9nam", 1, "Été".as_bytes()),
        item(b"trkn", 0, &[0, 0, 0, 3, 0, 9, 0, 0]),
        item(b"gnre", 0, &[0, 9]),
        item(b"cpil", 21, &[1]),
    ]);
    let model = boxed(b"\xA9mod", &international(ENGLISH, b"Box 2"));
    film(&join![
        header(MARCH),
        track("text", 400 << 16, 60 << 16),
        track("vide", 640 << 16, 360 << 16),
        keys,
        boxed(b"udta", &join![model, items]),
    ])
}

#[test]
fn a_phones_film_gives_its_local_time_position_camera_and_measures() {
    let said = Said::by(&sample());
    said.has(&[
        ("xmp:CreateDate", "2021-03-01T03:09:10-05:00"),
        ("exif:DateTimeOriginal", "2021-03-01T03:09:10-05:00"),
        ("exif:GPSAltitude", "3500/1000"),
        ("exif:GPSAltitudeRef", "1"),
        ("tiff:Make", "Pinhole"),
        ("tiff:Model", "Box 2"),
        ("dc:title", "Été"),
        ("xmpDM:trackNumber", "3"),
        ("xmpDM:genre", "Jazz"),
        ("xmpDM:partOfCompilation", "True"),
        ("xmpDM:duration", "1500|1/600"),
        ("xmpDM:videoFrameSize", "640|360|pixel"),
    ]);
    assert_position(&said, [-12.05, -77.025]);
    assert_eq!(said.warnings, [""; 0]);
}

#[track_caller]
fn assert_position(said: &Said, expected: [f64; 2]) {
    for (name, degrees) in ["exif:GPSLatitude", "exif:GPSLongitude"]
        .iter()
        .zip(expected)
    {
        let found: xmpgraph_xmp::value::GpsCoordinate = said.values[*name].parse().unwrap();
        assert!((found.degrees() - degrees).abs() < 1e-5, "{found}");
    }
}

#[test]
fn the_headers_date_is_utc_from_1904_or_1970_and_zero_is_none() {
    for seconds in [MARCH, MARCH - 2_082_844_800] {
        Said::by(&film(&header(seconds))).has(&[("xmp:CreateDate", "2021-03-01T08:09:10Z")]);
    }
    Said::by(&film(&header(3_792_095_999))).has(&[("xmp:CreateDate", "2024-02-29T23:59:59Z")]);
    Said::by(&film(&header(0))).lacks("xmp:CreateDate");
    Said::by(&film(&header(2_082_844_800))).lacks("xmp:CreateDate");
}

#[test]
fn a_long_header_and_a_fragmented_films_duration_are_read() {
    let times = join![
        [1, 0, 0, 0],
        [0; 4],
        be32(MARCH),
        [0; 8],
        be32(50),
        [0xFF; 8]
    ];
    let fragments = boxed(b"mvex", &boxed(b"mehd", &join![[0; 4], be32(125)]));
    Said::by(&film(&join![boxed(b"mvhd", &times), fragments])).has(&[
        ("xmp:CreateDate", "2021-03-01T08:09:10Z"),
        ("xmpDM:duration", "125|1/50"),
    ]);
}

#[test]
fn a_compressed_movie_box_is_read() {
    let inner = boxed(b"moov", &track("vide", 320, 240));
    let data = boxed(b"cmvd", &join![be32(inner.len()), zlib(&inner)]);
    Said::by(&film(&boxed(
        b"cmov",
        &join![boxed(b"dcom", b"zlib"), data],
    )))
    .has(&[("xmpDM:videoFrameSize", "320|240|pixel")]);
}

#[test]
fn each_spelling_of_a_position_is_read() {
    let at = |text: &str| user_data(&boxed(b"\xA9xyz", &international(ENGLISH, text.as_bytes())));
    for text in [
        "+48.51+002.26/",
        "+48.51+2.26",
        "+4830.6+00215.6/",
        "+483036+0021536+12CRSWGS_84/",
    ] {
        assert_position(&at(text), [48.51, 2.26]);
    }
    for text in ["+00.0000+000.0000/", "+91.0+002.0/", "+48.5", "north"] {
        at(text).lacks("exif:GPSLatitude");
    }
}

#[test]
fn each_layout_and_character_set_of_a_text_is_read() {
    for (data, title) in [
        (international([0, 0], b"Caf\x8E"), "Café"),
        (international([0, 0], "Café".as_bytes()), "Café"),
        (international([0, 11], b"\x8AC"), "海"),
        (
            international(ENGLISH, &utf16("\u{FEFF}Café", u16::to_be_bytes)),
            "Café",
        ),
        (join![[0, 8], ENGLISH, "Dune"], "Dune"),
        (join!["Bare text\0"], "Bare text"),
        (item(b"\xA9nam", 1, b"Item")[8..].to_vec(), "Item"),
        (
            join![
                international(GERMAN, b"Hafen"),
                international(ENGLISH, b"Harbour")
            ],
            "Harbour|Hafen@de|Harbour@en",
        ),
    ] {
        user_data(&boxed(b"\xA9nam", &data)).has(&[("dc:title", title)]);
    }
}

#[test]
fn the_boxes_of_3gpp_are_read() {
    let full = |kind: &[u8], body: &[u8]| boxed(kind, &join![[0; 4], ENGLISH, body]);
    let place = join![
        "Quay\0",
        [0],
        be32(0x0002_4000),
        be32(0x0030_8000),
        [0; 4],
        "earth\0\0"
    ];
    let said = user_data(&join![
        full(b"titl", &utf16("\u{FEFF}Ebb\0", u16::to_be_bytes)),
        full(b"auth", b"Lund, Ada\0"),
        full(b"albm", b"Tides\0\x04"),
        full(b"kywd", b"\x02\x04sea\0\x05mud\0\0"),
        full(b"loci", &place),
        boxed(b"CNMN", b"Box 3\0\0\0"),
    ]);
    said.has(&[
        ("dc:title", "Ebb"),
        ("dc:creator", "Lund, Ada"),
        ("xmpDM:album", "Tides"),
        ("dc:subject", "sea|mud"),
        ("Iptc4xmpCore:Location", "Quay"),
        ("tiff:Model", "Box 3"),
    ]);
    assert_position(&said, [48.5, 2.25]);
    said.lacks("exif:GPSAltitude");
}

#[test]
fn windows_tags_and_sonys_descriptions_are_read() {
    let sized = |data: &[u8]| join![be32(4 + data.len()), data];
    let attribute =
        |name: &str, values: &[u8]| sized(&join![be32(name.len()), name, be32(1), values]);
    let tag = |text| sized(&join![[0, 8], utf16(text, u16::to_le_bytes)]);
    let extra = join![
        attribute("WM/Category", &join![tag("sea\0"), tag("mud\0")]),
        attribute(
            "WM/SharedUserRating",
            &sized(&join![[0, 19], 75_u64.to_le_bytes()])
        ),
    ];
    user_data(&boxed(b"Xtra", &extra)).has(&[("dc:subject", "sea|mud"), ("xmp:Rating", "4")]);

    let title = join![
        [0, 1, 0, 16],
        be32(1),
        ENGLISH,
        [0, 1],
        utf16("Ebb", u16::to_be_bytes)
    ];
    let id = b"USMT\x21\xD2\x4F\xCE\xBB\x88\x69\x5C\xFA\xC9\xC7\x40";
    let clip = r#"<NonRealTimeMeta><Device manufacturer="Pinhole" modelName="P&amp;S"/>"#;
    Said::by(&join![
        film(&boxed(b"uuid", &join![id, boxed(b"MTDT", &title)])),
        boxed(
            b"meta",
            &join![[0; 4], boxed(b"xml ", &join![[0; 4], clip])]
        ),
    ])
    .has(&[
        ("dc:title", "Ebb"),
        ("tiff:Make", "Pinhole"),
        ("tiff:Model", "P&S"),
    ]);
}

#[test]
fn cover_art_is_not_loaded() {
    let items = join![
        item(b"covr", 13, &vec![7; 20 << 20]),
        item(b"\xA9nam", 1, b"Ebb")
    ];
    let said = user_data(&item_list(&items));
    said.has(&[("dc:title", "Ebb")]);
    assert_eq!(said.warnings, [""; 0]);
}

#[test]
fn a_damaged_list_gives_a_warning_and_the_rest() {
    let items = item_list(&join![item(b"\xA9nam", 1, b"Ebb"), be32(3), "\u{1}ART"]);
    let said = Said::by(&film(&join![boxed(b"udta", &items), header(MARCH)]));
    said.has(&[
        ("dc:title", "Ebb"),
        ("xmp:CreateDate", "2021-03-01T08:09:10Z"),
    ]);
    assert_eq!(said.warnings.len(), 1, "{:?}", said.warnings);
}
