"""Exif and IPTC-IIM: what is read from real files, and what other programs see after an edit."""

import json
import re
import shutil
import subprocess
import sys
from collections import Counter, defaultdict
from xml.etree import ElementTree

import pytest
from PIL import Image
from test_write import OFFSETS, exiftool, pixels

CAPTION, CREATOR, RIGHTS = "Fog over the sound at Tromsø, seen from the last ferry", "Ida Lindqvist", "© Ida"
KEYWORDS, DATE = ["fog", "sjø"], "1999-02-03T04:05:06"
EDIT = f"""
DELETE {{ ?a ?property ?old }} WHERE {{
  VALUES ?property {{
    dc:description dc:creator dc:rights dc:subject exif:DateTimeOriginal photoshop:DateCreated
    exif:GPSLatitude exif:GPSLongitude
  }}
  ?a a xg:Asset ; ?property ?old
}} ;
INSERT {{
  ?a dc:description "{CAPTION}" ; dc:creator "{CREATOR}" ; dc:rights "{RIGHTS}" ;
     dc:subject "{KEYWORDS[0]}", "{KEYWORDS[1]}" ;
     exif:DateTimeOriginal "{DATE}"^^xsd:dateTime ; photoshop:DateCreated "{DATE}"^^xsd:dateTime
}} WHERE {{ ?a a xg:Asset }}
"""
# Each value, with the names under which ExifTool, Exiv2 and Exempi show a copy of it.
COPIES = [
    ([CAPTION], r"Description|ImageDescription|Caption(-Abstract)?|description"),
    ([CREATOR], r"Creator|Artist|By-?line|creator"),
    ([RIGHTS], r"Copyright(Notice)?|Rights|rights"),
    (KEYWORDS, r"Keywords|Subject|subject"),
]
GROUPS = r"MWG|IFD\d|ExifIFD|IPTC|XMP-(dc|tiff|exif)|Exif\.(Image|Photo|Thumbnail)|Iptc\.\w+|Xmp\.(dc|tiff|exif)|Exempi"
# The tags that the edit changes, and those that go with them.
EDITED = re.compile(
    r"^GPS:|:(ImageDescription|Artist|Copyright|XP(Author|Keywords|Subject)|(Date|SubSec|Offset)TimeOriginal)$"
    r"|^IPTC\d?:(.*:)?(Caption-Abstract|By-line|CopyrightNotice|Keywords|(Date|Time)Created"
    r"|CodedCharacterSet|EnvelopeRecordVersion)$"
)
LIBRARY_PATTERNS = {
    "assets": "",
    "created in 2020": "?a xg:created ?it FILTER(YEAR(?it) = 2020)",
    "model is Camera 7": '?a tiff:Model "Camera 7"',
    "f-number<2": "?a exif:FNumber ?it FILTER(?it < 2)",
    "inside 40..50 N, 0..20 E": "?a wgs:lat ?y ; wgs:long ?x FILTER(?y >= 40 && ?y < 50 && ?x >= 0 && ?x < 20)",
    "keyword100": '?a xg:keyword "keyword100"',
    "caption has cafe": '?a dc:description ?it FILTER(CONTAINS(?it, "Café"))',
    "rating>=4": "?a xmp:Rating ?it FILTER(?it >= 4)",
    "under Places|Country 7": '?a xg:keywordPath ?it FILTER(STRSTARTS(?it, "Places|Country 7|"))',
}


def output(*command):
    return subprocess.run(command, capture_output=True, check=False).stdout.decode(errors="replace")


@pytest.mark.parametrize(("folder", "expected"), [("native", "expected.json"), ("corpus", "expected-corpus.json")])
def test_nearly_every_headline_value_is_read(binary, shared, folder, expected):
    tool = shared / "tools" / "check-native"
    report = output(sys.executable, tool, binary, shared / folder, "-v", "--expected", shared / "native" / expected)
    right, total = map(int, re.search(r"(\d+) of (\d+) values", report).groups())
    assert right >= 0.99 * total, report
    assert "blank value" not in report


def test_queries_give_the_counts_of_a_generated_library(xmpgraph, shared, tmp_path):
    subprocess.run([sys.executable, shared / "tools" / "make-library", tmp_path / "library", "600"], check=True)
    xmpgraph("index", "library")

    def count(pattern):
        query = f"SELECT (COUNT(DISTINCT ?a) AS ?count) {{ ?a a xg:Asset . {pattern} }}"
        return int(xmpgraph("query", query, "--to", "csv").split()[1])

    answers = json.loads((tmp_path / "library" / "answers.json").read_text())
    assert {name: count(LIBRARY_PATTERNS[name]) for name in answers} == answers


def seen_by_others(files):
    """For each file, the group, name and texts of everything that the three programs show."""
    seen = defaultdict(list)
    for path, tags in exiftool(files, "-use", "MWG", "-MWG:all", "-EXIF:all", "-IPTC:all", "-XMP:all").items():
        for tag, value in tags.items():
            group, *_, name = tag.split(":")
            seen[path].append((group, name, [str(it) for it in (value if isinstance(value, list) else [value])]))
    for path in files:
        values = defaultdict(list)
        for key, text in re.findall(r"^(\S+) +(.*)$", output("exiv2", "-q", "-PEIXkv", path), re.MULTILINE):
            text = text.removeprefix('lang="x-default" ')
            values[key] += text.split(", ") if key == "Xmp.dc.subject" else [text]
        seen[path] += [(*key.rpartition(".")[::2], texts) for key, texts in values.items()]
        if packet := re.search(r"<rdf:RDF.*</rdf:RDF>", output("exempi", "-x", path), re.DOTALL):
            for element in ElementTree.fromstring(packet[0]).iterfind("*/*"):
                namespace, name = element.tag.split("}")
                if re.search(r"/dc/elements/|/exif/1.0/$|DateCreated", namespace + name):
                    seen[path].append(("Exempi", name, [it.strip() for it in element.itertext() if it.strip()]))
    return seen


def old_values(shown):
    """Those of a file's copies that do not have the edit."""
    for group, name, texts in shown:
        digits = re.sub(r"\D", "", texts[0]) if texts else ""
        if re.fullmatch("GPSL(at|ong)itude", name):
            # The position 0, 0 is none, so it is not deleted.
            if digits and re.search(r"[1-9]", re.sub(r"/\d+", "", texts[0])):
                yield group, name, texts
        # An entry of no length holds no value, and IIM's "Subject" is a code.
        elif not re.fullmatch(GROUPS, group) or not any(texts) or (group, name) == ("Iptc.Application2", "Subject"):
            continue
        elif name in ("DateTimeOriginal", "DateCreated"):
            if not digits.startswith(re.sub(r"\D", "", DATE)[: max(8, len(digits))]):
                yield group, name, texts
        # The exif: namespace defines no Artist or Copyright, so no reader takes those for a copy.
        elif group in ("XMP-exif", "Xmp.exif"):
            continue
        elif any(re.fullmatch(names, name) and set(texts) != set(value) for value, names in COPIES):
            yield group, name, texts


def other_tags(files):
    """Every tag that the edit must leave alone, previews and maker notes among them."""
    groups = [f"-{group}:all" for group in ("EXIF", "IPTC", "ICC_Profile", "MakerNotes", "MPF", "Preview")]
    found = exiftool(files, "-u", *groups)
    return {
        path: {tag: value for tag, value in tags.items() if not OFFSETS.search(tag) and not EDITED.search(tag)}
        for path, tags in found.items()
    }


def edit_pictures(xmpgraph, folder):
    """Edits every picture in `folder`, checks the outcome and its undoing, and gives the files that took the edit."""
    before = {str(path): path.read_bytes() for path in folder.iterdir()}
    tags, digests = other_tags(before), {path: pixels(path) for path in before}
    xmpgraph("index", folder, ok=(0, 1))
    xmpgraph("update", EDIT)
    report = json.loads(xmpgraph("write", "--embed", "--json", ok=(0, 1)))
    embedded = [file["path"] for file in report["files"] if file["action"] == "embed"]
    print(len(embedded), "of", len(before), "embedded; declined:", report["declined"], "failed:", report["failed"])

    faults = defaultdict(list)
    seen, new_tags = seen_by_others(embedded), other_tags(embedded)
    for path in embedded:
        assert ("MWG", "Description", [CAPTION]) in seen[path], path
        faults[path] += old_values(seen[path])
        # ExifTool misreads IIM's text beyond ASCII until the block names its character set.
        exempt = {tag for tag, value in tags[path].items() if tag.startswith("IPTC") and not str(value).isascii()}
        old, new = tags[path], new_tags[path]
        # A comment that repeated the old caption follows it.
        exempt |= {tag for tag in new if tag.endswith(":UserComment") and new[tag] == CAPTION}
        faults[path] += [tag for tag in old | new if old.get(tag) != new.get(tag) and tag not in exempt]
        if digests[path] and pixels(path) != digests[path]:
            faults[path].append("pixels")
    assert not any(faults.values()), "\n".join(f"{path}: {found}" for path, found in faults.items() if found)

    xmpgraph("write", "--undo")
    assert [path.name for path in folder.iterdir() if path.read_bytes() != before.get(str(path))] == []
    return embedded


def test_other_programs_see_an_edit_in_each_format(xmpgraph, tmp_path):
    folder = tmp_path / "pictures"
    folder.mkdir()
    for extension in ("jpg", "png", "webp", "tif"):
        Image.radial_gradient("L").convert("RGB").save(folder / f"glow.{extension}")
    texts = ["EXIF:ImageDescription", "EXIF:Artist", "EXIF:Copyright", "EXIF:Model", "IPTC:Keywords", "IPTC:By-line"]
    others = ["-EXIF:DateTimeOriginal=2020:01:02 03:04:05", "-GPSLatitude*=54.3", "-GPSLongitude*=8.6"]
    output("exiftool", "-overwrite_original", *(f"-{tag}=old" for tag in texts), *others, folder)
    assert all(len(list(old_values(shown))) > 6 for shown in seen_by_others([*map(str, folder.iterdir())]).values())
    assert len(edit_pictures(xmpgraph, folder)) == 4


def test_other_programs_see_an_edit_in_real_pictures(xmpgraph, tmp_path, shared):
    folder = tmp_path / "pictures"
    folder.mkdir()
    kinds = {".jpg": "jpeg", ".jpeg": "jpeg", ".png": "png", ".tif": "tiff", ".tiff": "tiff", ".webp": "webp"}
    files = [path for name in ("corpus", "native") for path in sorted((shared / name).glob("*/*"))]
    for number, path in enumerate(files):
        if kind := kinds.get(path.suffix.lower()):
            shutil.copyfile(path, folder / f"{number}-{path.stem}.{kind}")
    offered = Counter(path.suffix for path in folder.iterdir())
    taken = sum(path.endswith(".jpeg") for path in edit_pictures(xmpgraph, folder))
    print(taken, "of", offered[".jpeg"], "JPEGs")
    assert taken >= 0.9 * offered[".jpeg"]
