"""`read`, `convert` and `validate`."""

import os
from datetime import date, datetime, timedelta, timezone
from pathlib import Path

import pytest
import xmpgraph


def array(name, kind, *items):
    return f"<{name}><rdf:{kind}>{''.join(items)}</rdf:{kind}></{name}>"


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("xmp:Rating", "4", 4),
        ("xmp:Rating", "3.5", 3.5),
        ("xmp:Label", "4", "4"),
        ("exif:FNumber", "28/5", 5.6),
        ("exif:FNumber", "0/0", "0/0"),
        ("exif:GPSLatitude", "24,45S", -24.75),
        ("xmpRights:Marked", "false", False),
        ("photoshop:DateCreated", "1931-04", "1931-04"),
        ("photoshop:DateCreated", "1931-04-09", date(1931, 4, 9)),
        ("photoshop:DateCreated", "0000-01-01", "0000-01-01"),
        ("xmp:CreateDate", "2017:10:23 12:34:56", datetime(2017, 10, 23, 12, 34, 56)),
        (
            "xmp:CreateDate",
            "2020-05-03T06:15:00.25-03:30",
            datetime(2020, 5, 3, 6, 15, 0, 250_000, timezone(-timedelta(hours=3.5))),
        ),
        ("dc:creator", "Port office", ["Port office"]),
        ("dc:title", "Quay", {"x-default": "Quay"}),
        ("own:shelf", "17", "17"),
    ],
)
def test_a_value_has_the_type_and_form_of_its_property(packet, name, text, value):
    found = xmpgraph.read(packet(f"<{name}>{text}</{name}>"))[name]
    assert (found, type(found)) == (value, type(value))


def test_arrays_languages_and_structures_are_lists_and_dicts(packet):
    event = '<rdf:li rdf:parseType="Resource"><stEvt:when>2021-06-05</stEvt:when></rdf:li>'
    properties = [
        array("dc:subject", "Bag", "<rdf:li>rope</rdf:li>", "<rdf:li>tar</rdf:li>"),
        array("dc:title", "Alt", '<rdf:li xml:lang="de">Kai</rdf:li>', '<rdf:li xml:lang="en-GB">Quay</rdf:li>'),
        array("xmpMM:History", "Seq", event),
    ]
    assert xmpgraph.read(packet("".join(properties))) == {
        "dc:subject": ["rope", "tar"],
        "dc:title": {"x-default": "Kai", "de": "Kai", "en-gb": "Quay"},
        "xmpMM:History": [{"stEvt:when": date(2021, 6, 5)}],
        "xg:keyword": ["rope", "tar"],
        "xg:mediaType": "application/rdf+xml",
    }


def test_exif_and_sidecars_are_read_too():
    lighthouse = xmpgraph.read("photos/coast/lighthouse.jpg")
    assert (lighthouse["tiff:Model"], lighthouse["wgs:lat"]) == ("Lumen 7", pytest.approx(57.7355))
    assert lighthouse["xg:created"] == datetime(2021, 6, 21, 5, 43, 10)
    assert xmpgraph.read(Path("photos/coast/harbour.jpg"))["dc:subject"] == ["harbour", "fog"]


def test_a_sidecar_that_appears_between_two_reads_is_found(packet):
    os.utime("photos/coast", (1e9, 1e9))
    assert "xmp:Label" not in xmpgraph.read("photos/coast/lighthouse.jpg")
    packet("<xmp:Label>Red</xmp:Label>", "photos/coast/lighthouse.xmp")
    for _ in range(2):
        assert xmpgraph.read("photos/coast/lighthouse.jpg")["xmp:Label"] == "Red"
        os.utime("photos/coast", (1e9, 1e9 + 1))


def test_a_name_need_not_be_utf8(packet):
    assert xmpgraph.read(packet("<xmp:Rating>2</xmp:Rating>", os.fsdecode(b"k\xe4i.xmp")))["xmp:Rating"] == 2


def test_a_repair_is_a_warning_at_the_callers_line(packet):
    with pytest.warns(xmpgraph.MetadataWarning, match="quay.xmp") as caught:
        xmpgraph.read(packet("<xmp:Label>Red</xmp:Label>" * 2))
    assert (caught[0].message.kind, caught[0].filename) == ("duplicate-property", __file__)


@pytest.mark.parametrize("call", [xmpgraph.read, lambda path: xmpgraph.convert(path, "turtle")])
def test_an_error_names_the_file(call):
    with pytest.raises(FileNotFoundError) as missing:
        call("gone.jpg")
    assert missing.value.filename == "gone.jpg"
    Path("notes.xmp").write_text("no markup at all")
    with pytest.raises(xmpgraph.ReadError, match="notes.xmp"):
        call("notes.xmp")


def test_convert_gives_text_or_writes_files():
    turtle = xmpgraph.convert("photos/coast/harbour.jpg", "turtle", base="https://photos.example/")
    assert "<https://photos.example/harbour.jpg>" in turtle
    Path("harbour.ttl").write_text(turtle)
    assert xmpgraph.convert("harbour.ttl", "xmp", "back.xmp") is None
    assert sorted(xmpgraph.read("back.xmp")["dc:subject"]) == ["fog", "harbour"]
    with pytest.raises(xmpgraph.RefusedError, match="name a folder"):
        xmpgraph.convert("photos", "xmp")
    with pytest.raises(ValueError, match="turtel"):
        xmpgraph.convert("photos", "turtel")


def test_validate_lists_findings(packet):
    assert xmpgraph.validate(packet("<xmp:Rating>4</xmp:Rating>")) == []
    Path("notes.xmp").write_text("no markup at all")
    wrong, unreadable = xmpgraph.validate([packet("<xmp:Rating>9</xmp:Rating>"), "notes.xmp"])
    assert (wrong.path.name, wrong.property, unreadable.kind) == ("quay.xmp", "xmp:Rating", "unreadable")
