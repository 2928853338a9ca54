//! Changes to packets, with values as people type them.

#![allow(clippy::unwrap_used)]

use xmpgraph_property::likeness::{Entry, Likeness};
use xmpgraph_property::{Change, DateOrder, Property};
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Node, Packet};

fn property(name: &str) -> Property {
    Property::parse(name, Registry::standard()).unwrap()
}

fn set(name: &str, value: &str) -> Change {
    Change::Set(property(name), value.into())
}

/// A packet with texts at these paths, as they are written.
fn packet(texts: &[(&str, &str)]) -> Packet {
    let mut packet = Packet::default();
    for (path, text) in texts {
        packet.set(path, Node::simple(*text)).unwrap();
    }
    packet
}

fn changed(texts: &[(&str, &str)], change: &Change) -> Packet {
    let mut packet = packet(texts);
    change.apply(&mut packet, None).unwrap();
    packet
}

#[test]
fn values_are_accepted_as_people_type_them() {
    for (name, typed, path, written) in [
        ("date", "14 May 1931", "photoshop:DateCreated", "1931-05-14"),
        (
            "date",
            "May 14th, 1931",
            "photoshop:DateCreated",
            "1931-05-14",
        ),
        (
            "date",
            "14.5.1931 7:15 pm",
            "photoshop:DateCreated",
            "1931-05-14T19:15",
        ),
        ("date", "05/1931", "photoshop:DateCreated", "1931-05"),
        ("rating", "4", "xmp:Rating", "4"),
        ("rating", "3,5", "xmp:Rating", "3.5"),
        ("rating", "★★", "xmp:Rating", "2"),
        ("rating", "-1", "xmp:Rating", "-1"),
        ("copyrighted", "yes", "xmpRights:Marked", "True"),
        ("copyrighted", "Public Domain", "xmpRights:Marked", "False"),
        ("aperture", "f/5.6", "exif:FNumber", "56/10"),
        ("exposure", "1/250 s", "exif:ExposureTime", "1/250"),
        ("focal length", "35mm", "exif:FocalLength", "35/1"),
        ("metering mode", "pattern", "exif:MeteringMode", "5"),
        ("latitude", "-24,73", "exif:GPSLatitude", "24,43.8S"),
        ("title", r"C:\new; 007", "dc:title[1]", r"C:\new; 007"),
        ("creator", r"Valk, Ines; A\; B", "dc:creator[2]", "A; B"),
    ] {
        let packet = changed(&[], &set(name, typed));
        assert_eq!(
            packet.get(path).unwrap().and_then(Node::text),
            Some(written),
            "{typed}"
        );
    }
}

#[test]
fn a_position_is_read_in_the_ways_that_maps_and_programs_write_it() {
    let wanted = packet(&[
        ("exif:GPSLatitude", "54,19.2N"),
        ("exif:GPSLongitude", "10,7.8W"),
    ]);
    for typed in [
        "54.32, -10.13",
        "54.32,-10.13",
        "54,32; -10,13",
        "54,32 -10,13",
        "54.32° N, 10.13° W",
        "54,19.2N 10,7.8W",
        r#"54 deg 19' 12.00" N, 10 deg 7' 48.00" W"#,
    ] {
        let packet = changed(&[("exif:GPSLongitudeRef", "E")], &set("position", typed));
        assert_eq!(packet.properties.len(), 2);
        assert_eq!(
            property("gps").values(&packet),
            property("gps").values(&wanted),
            "{typed}"
        );
    }
}

#[test]
fn an_ambiguous_or_invalid_value_is_refused_by_name() {
    for (name, typed, cause) in [
        ("date", "03/04/2020", "cannot be told apart"),
        ("date", "14/05/31", "four digits"),
        ("date", "31 February 1931", "must be a date"),
        ("rating", "9", "from 0 to 5"),
        ("altitude", "1,500", "decimals or thousands"),
        ("position", "54,32", "a latitude and a longitude"),
        ("position", "95, 10", "from -90 to 90"),
        ("title", "a\u{1}", "cannot hold"),
    ] {
        let message = set(name, typed).check(None).unwrap_err().to_string();
        let start = format!("{name} cannot be {typed:?}");
        assert!(
            message.starts_with(&start) && message.contains(cause),
            "{message}"
        );
    }
    let typed = |order| property("date").typed("03/04/2020", Some(order)).unwrap();
    assert_eq!(typed(DateOrder::DayFirst), "2020-04-03");
    assert_eq!(typed(DateOrder::MonthFirst), "2020-03-04");
}

#[test]
fn what_a_change_does_not_name_stays() {
    let german = ("dc:title[@xml:lang='de']", "Dünen");
    let default = |text| ("dc:title[@xml:lang='x-default']", text);
    assert_eq!(
        changed(&[default("a"), german], &set("title", "b")),
        packet(&[default("b"), german])
    );
    assert_eq!(
        changed(&[german], &set("title", "b")),
        packet(&[default("b"), german])
    );

    let scheme = ("xmp:Identifier[1]/?xmpidq:Scheme", "shelf");
    let before = [("xmp:Identifier[1]", "17"), scheme];
    let added = changed(
        &before,
        &Change::Add(property("xmp:Identifier"), "17; 18".into()),
    );
    assert_eq!(
        added,
        packet(&[before[0], scheme, ("xmp:Identifier[2]", "18")])
    );
}

#[test]
fn a_field_is_set_in_each_structure_by_its_place() {
    let city = property("LocationShown/City");
    let mut packet = changed(&[], &set("LocationShown/City", "Lima;; Cusco"));
    set("LocationShown[2]/CountryName", "Peru")
        .apply(&mut packet, None)
        .unwrap();
    assert_eq!(city.values(&packet), ["Lima", "", "Cusco"]);
    Change::Remove(city.clone(), Some("lima".into()))
        .apply(&mut packet, None)
        .unwrap();
    assert_eq!(city.values(&packet), ["", "", "Cusco"]);
    assert_eq!(
        property("LocationShown/CountryName").values(&packet),
        ["", "Peru"]
    );
}

#[test]
fn a_keyword_is_renamed_in_every_home_and_merges_with_one_that_is_there() {
    let before = [
        ("dc:subject[1]", "nyc"),
        ("dc:subject[2]", "ferry"),
        ("dc:subject[3]", "New York"),
        ("lr:hierarchicalSubject[1]", "Places|NYC|Bronx"),
        ("lr:hierarchicalSubject[2]", "Places|New York|Bronx"),
        ("digiKam:TagsList[1]", "Places/NYC"),
        ("pdf:Keywords", "NYC, NYC ferry"),
    ];
    let after = [
        ("dc:subject[1]", "New York"),
        ("dc:subject[2]", "ferry"),
        ("lr:hierarchicalSubject[1]", "Places|New York|Bronx"),
        ("digiKam:TagsList[1]", "Places/New York"),
        ("pdf:Keywords", "New York, NYC ferry"),
    ];
    let rename =
        |old: &str, new: &str| changed(&before, &Change::RenameKeyword(old.into(), new.into()));
    assert_eq!(rename("NYC", "New York"), packet(&after));
    assert_eq!(rename("People|NYC", "New York"), packet(&before));
    let moved = rename("Places|NYC", "World|USA|NYC");
    assert_eq!(
        property("keyword paths").values(&moved)[0],
        "World|USA|NYC|Bronx"
    );
}

#[test]
fn a_keyword_that_is_added_as_a_path_joins_the_hierarchy() {
    let added = changed(
        &[],
        &Change::Add(property("keywords"), "Places | Peru".into()),
    );
    assert_eq!(
        added,
        packet(&[
            ("dc:subject[1]", "Peru"),
            ("lr:hierarchicalSubject[1]", "Places|Peru")
        ])
    );
}

#[test]
fn a_shift_keeps_each_dates_precision_and_zone() {
    for (shift, before, after) in [
        (
            "+1h30m",
            "2020-12-31T23:00:05.25+02:00",
            "2021-01-01T00:30:05.25+02:00",
        ),
        ("-2d", "2020-03-01T07:15Z", "2020-02-28T07:15Z"),
        ("+25h", "2020-02-28", "2020-02-29"),
        ("+1h", "1931-05", "1931-05"),
        ("-1y", "2020-02-29", "2019-02-28"),
        ("+1h", "2017:10:23 12:34:56", "2017-10-23T13:34:56"),
    ] {
        let dates = |date| [("exif:DateTimeOriginal", date), ("xmp:ModifyDate", before)];
        let change = Change::ShiftDates(shift.parse().unwrap());
        assert_eq!(
            changed(&dates(before), &change),
            packet(&dates(after)),
            "{shift}"
        );
    }
    let dates = |time, day| {
        [
            ("exif:DateTimeOriginal", time),
            ("photoshop:DateCreated", day),
        ]
    };
    assert_eq!(
        changed(
            &dates("2020-05-01T23:30", "2020-05-01"),
            &Change::ShiftDates("1h".parse().unwrap())
        ),
        packet(&dates("2020-05-02T00:30", "2020-05-02"))
    );
}

#[test]
fn a_location_is_taken_from_all_its_homes() {
    let kept = (
        "Iptc4xmpCore:CreatorContactInfo/Iptc4xmpCore:CiAdrCity",
        "Kiel",
    );
    let before = [
        kept,
        ("exif:GPSLatitude", "54,19.2N"),
        ("exif:GPSDestLatitude", "54,19.2N"),
        ("{http://www.dji.com/drone-dji/1.0/}AbsoluteAltitude", "+80"),
        ("photoshop:City", "Lima"),
        ("Iptc4xmpCore:CountryCode", "PE"),
        (
            "Iptc4xmpExt:LocationCreated[1]/Iptc4xmpExt:LocationName",
            "Plaza",
        ),
    ];
    assert_eq!(changed(&before, &Change::RemoveLocation), packet(&[kept]));
}

#[test]
fn a_person_who_is_removed_leaves_the_face_its_area() {
    let region = "mwg-rs:Regions/mwg-rs:RegionList[1]";
    let (name, area) = (
        format!("{region}/mwg-rs:Name"),
        format!("{region}/mwg-rs:Area/stArea:x"),
    );
    let after = changed(&[(&name, "Ines"), (&area, "0.5")], &set("people", "Oda"));
    assert_eq!(
        after,
        packet(&[(&area, "0.5"), ("Iptc4xmpExt:PersonInImage[1]", "Oda")])
    );
}

#[test]
fn what_a_spreadsheet_makes_of_a_value_is_told_from_an_edit() {
    use Likeness::{Converted, Different, Same};
    for (name, old, cell, wanted) in [
        (
            "xmp:CreateDate",
            "2020-04-03T07:15:20",
            "03/04/2020 07:15",
            Same,
        ),
        (
            "xmp:CreateDate",
            "2020-04-03T07:15:20",
            "4/3/20 7:15 AM",
            Same,
        ),
        (
            "xmp:CreateDate",
            "2020-04-03T07:15:20",
            "43924.3023148148",
            Same,
        ),
        (
            "xmp:CreateDate",
            "2020-04-03T07:15:20",
            "2020-04-03",
            Converted,
        ),
        (
            "xmp:CreateDate",
            "2020-04-03T07:15:20",
            "2020-04-03 08:15",
            Different,
        ),
        (
            "xmp:CreateDate",
            "2020-04-03T07:15",
            "2020-04-03T07:15:00",
            Same,
        ),
        ("xmp:CreateDate", "1931-05", "May-31", Same),
        ("xmp:CreateDate", "1931-05", "01.05.1931", Same),
        ("xmp:CreateDate", "1931-05-14", "14-May-31", Same),
        ("xmp:CreateDate", "1931-05-14", "1931-05", Different),
        ("xmp:CreateDate", "1931", "1931-01-01", Different),
        ("xmp:Rating", "4", "4,00", Same),
        ("xmp:Rating", "4", "5", Different),
        ("xmp:Rating", "4", "2e0", Different),
        ("xmpRights:Marked", "True", "WAHR", Same),
        ("exif:GPSLatitude", "24,43.8S", "-24,73", Same),
        ("dc:identifier", "007", "7", Converted),
        (
            "dc:identifier",
            "12345678901234567",
            "1.23457E+16",
            Converted,
        ),
        ("dc:identifier", "12345678", "12345679", Different),
        ("photoshop:City", "Łódź", "?ód?", Converted),
    ] {
        let entry = Entry {
            text: cell,
            ..Entry::default()
        };
        assert_eq!(
            entry.likeness(&property(name), (&packet(&[(name, old)])).into()),
            wanted,
            "{cell}"
        );
    }
}
