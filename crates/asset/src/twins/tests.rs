use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{ArrayKind, Node, Packet};

use super::follow;

/// A packet from `name=text`, `name=[item+item]` and `name={lang:text+lang:text}`, joined by ` & `.
fn packet(properties: &str) -> Packet {
    let mut packet = Packet::default();
    for (name, value) in properties.split(" & ").filter_map(|it| it.split_once('=')) {
        let items = value.trim_matches(['[', ']', '{', '}']).split('+');
        let translation = |item: &str| {
            let (lang, text) = item.split_once(':').unwrap();
            Node::simple(text).with_lang(lang.replace('*', "x-default"))
        };
        let node = match value.chars().next() {
            Some('[') => Node::array(ArrayKind::Bag, items.map(Node::simple)),
            Some('{') => Node::array(ArrayKind::Alt, items.map(translation)),
            _ => Node::simple(value),
        };
        packet
            .properties
            .insert(Registry::standard().expand(name).unwrap(), node);
    }
    packet
}

/// Each row is the edited properties before and after, and then their twins before and after.
#[track_caller]
fn assert_follows(rows: &[[&str; 4]]) {
    for [old, new, twins, wanted] in rows {
        let mut after = packet(&format!("{new} & {twins}"));
        follow(&packet(&format!("{old} & {twins}")), &mut after);
        assert_eq!(
            after,
            packet(&format!("{new} & {wanted}")),
            "{old} -> {new}"
        );
    }
}

#[test]
#[rustfmt::skip]
fn a_keyword_is_renamed_removed_and_added_in_every_list() {
    assert_follows(&[
        ["dc:subject=[Kai+fog]", "dc:subject=[Quay+fog]",
         "lr:hierarchicalSubject=[Port|Kai|North+fog] & digiKam:TagsList=[Port/Kai] & pdf:Keywords=Kai; fog",
         "lr:hierarchicalSubject=[Port|Quay|North+fog] & digiKam:TagsList=[Port/Quay] & pdf:Keywords=Quay; fog"],
        ["dc:subject=[Kai+fog]", "dc:subject=[fog]",
         "lr:hierarchicalSubject=[Port|Kai+Kai|North+Kaiser] & MicrosoftPhoto:LastKeywordXMP=[Port/Kai]",
         "lr:hierarchicalSubject=[North+Kaiser]"],
        ["dc:subject=[fog]", "", "pdf:Keywords=fog & lr:hierarchicalSubject=[Sky|fog+Kai]", "lr:hierarchicalSubject=[Kai]"],
        ["dc:subject=[fog]", "dc:subject=[fog+low tide]",
         "pdf:Keywords=fog & lr:hierarchicalSubject=[Sky|fog] & digiKam:TagsList=[other]",
         "pdf:Keywords=fog, low tide & lr:hierarchicalSubject=[Sky|fog+low tide] & digiKam:TagsList=[other]"],
        ["dc:subject=[a+b]", "dc:subject=[Valk, Ines+b]", "pdf:Keywords=a b", "pdf:Keywords=\"Valk, Ines\", b"],
        ["dc:subject=[R\u{ED}o]", "dc:subject=[Lima]", "digiKam:TagsList=[Ri\u{301}o+Lima]", "digiKam:TagsList=[Lima]"],
        ["dc:subject=[Port/Kai]", "dc:subject=[Port/Quay]", "MicrosoftPhoto:LastKeywordXMP=[Port/Kai]", "MicrosoftPhoto:LastKeywordXMP=[Port/Quay]"],
    ]);
}

#[test]
#[rustfmt::skip]
fn several_renamed_keywords_are_paired_only_where_it_is_plain_how() {
    assert_follows(&[
        ["dc:subject=[kai+fog]", "dc:subject=[Fog+Kai]", "lr:hierarchicalSubject=[Port|kai+Sky|fog]", "lr:hierarchicalSubject=[Port|Kai+Sky|Fog]"],
        ["dc:subject=[kai+fog]", "dc:subject=[mist+quay]", "lr:hierarchicalSubject=[Port|kai+Sky|fog]", "lr:hierarchicalSubject=[mist+quay]"],
    ]);
}

#[test]
#[rustfmt::skip]
fn a_changed_path_follows_into_other_paths_and_flat_lists() {
    assert_follows(&[
        ["lr:hierarchicalSubject=[Port|Kai]", "lr:hierarchicalSubject=[Port|Quay]",
         "dc:subject=[Kai+Port] & digiKam:TagsList=[Port/Kai+Kai]", "dc:subject=[Quay+Port] & digiKam:TagsList=[Port/Quay+Kai]"],
        ["lr:hierarchicalSubject=[Port|Kai]", "", "dc:subject=[Kai] & digiKam:TagsList=[Port/Kai]", "dc:subject=[Kai]"],
    ]);
}

#[test]
#[rustfmt::skip]
fn an_alias_follows_in_its_own_form_if_it_held_the_old_value() {
    assert_follows(&[
        ["dc:creator=[Una+Abe]", "dc:creator=[Una+Zed]", "tiff:Artist=Una, Abe & pdf:Author=Port office", "tiff:Artist=Una; Zed & pdf:Author=Port office"],
        ["tiff:Artist=Una", "tiff:Artist=Una; Abe", "dc:creator=[Una]", "dc:creator=[Una+Abe]"],
        ["dc:description={*:Old}", "dc:description={*:New}", "tiff:ImageDescription={*:Old+de:Alt} & pdf:Subject=Old", "tiff:ImageDescription={*:New+de:Alt} & pdf:Subject=New"],
        ["dc:rights={*:Mine}", "", "tiff:Copyright={*:Mine}", ""],
        ["aux:SerialNumber=17", "", "exifEX:BodySerialNumber=17", ""],
        ["dc:title={*:Old} & pdf:Title=Old", "dc:title={*:New} & pdf:Title=Own", "", ""],
    ]);
}

#[test]
fn deleting_a_mere_copy_deletes_nothing_else() {
    let proper = "dc:creator=[Una] & dc:subject=[fog] & lr:hierarchicalSubject=[fog] & exif:GPSLatitude=1,30N";
    let copies =
        "tiff:Artist=Una & pdf:Keywords=fog & digiKam:TagsList=[fog] & drone-dji:GpsLatitude=1.5";
    assert_follows(&[[copies, "", proper, proper]]);
}

#[test]
#[rustfmt::skip]
fn a_date_follows_at_the_precision_of_each_copy() {
    assert_follows(&[
        ["exif:DateTimeOriginal=2020-05-03T23:30:05", "exif:DateTimeOriginal=2020-05-04T00:30:05", "photoshop:DateCreated=2020-05-03", "photoshop:DateCreated=2020-05-04"],
        ["photoshop:DateCreated=2020-05-03", "photoshop:DateCreated=2020-06-03", "exif:DateTimeOriginal=2020-05-03T07:00", "exif:DateTimeOriginal=2020-06-03T07:00"],
        ["xmp:CreateDate=2020-05-03T07:00:09Z", "xmp:CreateDate=1931", "exif:DateTimeDigitized=2020:05:03 07:00:09", "exif:DateTimeDigitized=1931"],
        ["exif:DateTimeOriginal=2020-05-03T07:00:09", "exif:DateTimeOriginal=1999-01-02T03:04:05", "exif:SubSecTimeOriginal=25", ""],
        ["xmp:ModifyDate=2020-05-03T07:00:09", "xmp:ModifyDate=2020-05-03T08:00:09", "exif:SubSecTime=25", "exif:SubSecTime=25"],
        ["photoshop:DateCreated=1931", "photoshop:DateCreated=1932", "exif:DateTimeOriginal=2020-05-03T07:00", "exif:DateTimeOriginal=2020-05-03T07:00"],
    ]);
}

#[test]
#[rustfmt::skip]
fn stars_and_percent_stay_in_step_in_either_spelling() {
    assert_follows(&[
        ["xmp:Rating=2", "xmp:Rating=5", "MicrosoftPhoto:Rating=25", "MicrosoftPhoto:Rating=99"],
        ["xmp:Rating=2", "xmp:Rating=-1", "MicrosoftPhoto:Rating=30", "MicrosoftPhoto:Rating=0"],
        ["xmp:Rating=2", "xmp:Rating=5", "MicrosoftPhoto:Rating=75", "MicrosoftPhoto:Rating=75"],
        ["MicrosoftPhoto:Rating=25", "MicrosoftPhoto:Rating=50", "xmp:Rating=2", "xmp:Rating=3"],
        ["xmp:Rating=2", "xmp:Rating=3", "{http://ns.microsoft.com/photo/1.0}Rating=25", "{http://ns.microsoft.com/photo/1.0}Rating=50"],
        ["xmp:Rating=2", "", "MicrosoftPhoto:Rating=25 & {http://ns.microsoft.com/photo/1.0}Rating=25", ""],
        ["MicrosoftPhoto:LensModel=Wide", "", "{http://ns.microsoft.com/photo/1.0}LensModel=Wide", ""],
    ]);
}

#[test]
#[rustfmt::skip]
fn the_default_and_its_language_change_together() {
    for [old, new, wanted] in [
        ["*:Qay+en:Qay+de:Kai", "*:Quay+en:Qay+de:Kai", "*:Quay+en:Quay+de:Kai"],
        ["*:Qay+en:Qay+de:Kai", "*:Qay+en:Quay+de:Kai", "*:Quay+en:Quay+de:Kai"],
        ["*:Qay+en:Qay+de:Kai", "*:Qay+en:Qay+de:Mole", "*:Qay+en:Qay+de:Mole"],
        ["*:Leer+en:Leer+de:Leer", "*:Leer+en:Leer+de:Hafen", "*:Leer+en:Leer+de:Hafen"],
        ["*:Quay+en:Quay+de:Kai", "*:Kai+en:Quay+de:Kai", "*:Kai+en:Quay+de:Kai"],
    ] {
        let title = |items| packet(&format!("dc:title={{{items}}}"));
        let mut after = title(new);
        follow(&title(old), &mut after);
        assert_eq!(after, title(wanted));
    }
}

#[test]
#[rustfmt::skip]
fn a_position_goes_or_moves_as_a_whole() {
    assert_follows(&[
        ["exif:GPSLatitude=1,30N", "",
         "exif:GPSLongitude=2,30E & exif:GPSAltitude=9/1 & drone-dji:GpsLongtitude=2.5 & exif:FNumber=4/1", "exif:FNumber=4/1"],
        ["drone-dji:GpsLatitude=1.5", "", "drone-dji:GpsLongitude=2.5 & drone-dji:AbsoluteAltitude=9", ""],
        ["exif:GPSLatitude=1,30N", "exif:GPSLatitude=1,15S", "drone-dji:GpsLatitude=1.5", "drone-dji:GpsLatitude=-1.25000000"],
    ]);
}

#[test]
fn a_location_loses_only_the_coordinates_that_were_the_cameras() {
    let location = |fields| Node::from(xmpgraph_xmp::Value::Struct(packet(fields).properties));
    let with = |mut packet: Packet, first| {
        let items = [first, "exif:GPSLatitude=9,0N & exif:GPSLongitude=9,0E"].map(location);
        packet
            .set(
                "Iptc4xmpExt:LocationShown",
                Node::array(ArrayKind::Bag, items),
            )
            .unwrap();
        packet
    };
    let here = "exif:GPSLatitude=1,30N & exif:GPSLongitude=2,30E";
    let city = "exif:GPSLatitude=1,30N & exif:GPSLongitude=2,30E & Iptc4xmpExt:City=Leer";
    let mut after = with(Packet::default(), city);
    follow(&with(packet(here), city), &mut after);
    assert_eq!(after, with(Packet::default(), "Iptc4xmpExt:City=Leer"));
}
