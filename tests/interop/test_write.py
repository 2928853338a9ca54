"""What `write` leaves on disk, as ExifTool, Pillow and qpdf see it."""

import hashlib
import json
import os
import re
import shutil
import subprocess
from collections import defaultdict

import pytest
from PIL import Image, ImageCms, ImageSequence

KEYWORD = "Überflut & <Ebbe>"
ADD = f'INSERT {{ ?a dc:subject "{KEYWORD}" }} WHERE {{ ?a a xg:Asset }}'
SUBJECT = "<http://purl.org/dc/elements/1.1/subject>"
BOOKKEEPING = ("<http://ns.adobe.com/xap/1.0/MetadataDate>", "<http://ns.adobe.com/xap/1.0/mm/InstanceID>")
# A file grows or gains a sidecar, and a repair is not needed twice.
FILE_FACTS = tuple(f"<urn:xmpgraph:vocab#{name}>" for name in ("size", "sidecar", "warning", "warningKind"))
# Other lists of keywords may follow the edit, and xg:keyword gathers them all.
KEYWORD_HOMES = re.compile(r"(#keyword\w*|/\w+Subject|/TagsList|/LastKeyword\w+|/Keywords|/CatalogSets)>$")
# The native copies of the keywords follow, and an IPTC-IIM block becomes UTF-8 for the new one.
NATIVE_KEYWORDS = re.compile(r"^(IPTC.*:(Keywords|CodedCharacterSet|EnvelopeRecordVersion)|IFD0:XPKeywords)$")
# These say where data is, or how long the image that holds the packet is.
OFFSETS = re.compile(r"(Offsets?|Start|^MPImage1:.*Length)$")


def exiftool(files, *tags):
    """The tags of each file, by its path."""
    command = ["exiftool", "-json", "-quiet", "-a", "-G1:4", "-n", "-b", *tags, "-@", "-"]
    names = "\n".join(map(str, files)).encode()
    done = subprocess.run(command, input=names, capture_output=True, check=False)
    rows = json.loads(done.stdout.decode(errors="replace"))
    return {row.pop("SourceFile"): row for row in rows}


def other_metadata(files):
    found = exiftool(files, "-EXIF:all", "-IPTC:all", "-ICC_Profile:all", "-MakerNotes:all", "-MPF:all")
    return {
        path: {tag: value for tag, value in tags.items() if not OFFSETS.search(tag)} for path, tags in found.items()
    }


def is_same(tag, old, new):
    """ExifTool takes IPTC-IIM in MacRoman for Windows-1252, and so reads it rightly only once it is UTF-8."""
    if tag.startswith("IPTC") and isinstance(old, str) and old != new:
        return old.encode("cp1252", errors="replace").decode("mac_roman") == new
    return old == new


def pixels(path):
    """A digest of every frame, or None if Pillow cannot decode the file."""
    digest = hashlib.sha256()
    try:
        with Image.open(path) as image:
            for frame in ImageSequence.Iterator(image):
                digest.update(frame.tobytes())
    except (OSError, ValueError, SyntaxError, EOFError, Image.DecompressionBombError):
        return None
    return digest.hexdigest()


def pdf_complaints(path):
    done = subprocess.run(["qpdf", "--check", path], capture_output=True, check=False)
    text = (done.stdout + done.stderr).decode(errors="replace").replace(str(path), "")
    return {re.sub(r"\d+", "N", line) for line in text.splitlines() if re.search("WARNING|ERROR", line)}


def triples(xmpgraph, folder):
    """The triples of a fresh index, apart from those that may change."""
    lines = xmpgraph("export", "--files", folder, "--to", "ntriples", ok=(0, 1)).split("\n")[:-1]
    return {line for line in lines if line.split(" ", 2)[1] not in BOOKKEEPING + FILE_FACTS}


def embed_keyword(xmpgraph, folder, original):
    """Adds the keyword to a copy of `original`, checks what was written, and gives the report."""
    shutil.copytree(original, folder, copy_function=shutil.copyfile)
    before = triples(xmpgraph, folder)
    xmpgraph("index", folder, ok=(0, 1))
    xmpgraph("update", ADD)
    report = json.loads(xmpgraph("write", "--embed", "--json", ok=(0, 1)))
    pending = {edit["asset"] for edit in json.loads(xmpgraph("diff", "--json"))}
    assert len(pending) == report["failed"]

    assets = {line.split(" ")[0] for line in before if line.endswith("vocab#Asset> .")}
    added = {f'{asset} {SUBJECT} "{KEYWORD}" .' for asset in assets if asset[1:-1] not in pending}
    after = triples(xmpgraph, folder)
    homes = {line for line in after ^ before if KEYWORD_HOMES.search(line.split(" ", 2)[1])}
    assert after - before - homes == added
    assert [line for line in homes & after if KEYWORD not in line] == []
    # pdf:Keywords is one text, so the keyword makes a new value of it.
    assert [line for line in before - after if "/pdf/1.3/Keywords>" not in line] == []

    written = [file["path"] for file in report["files"]]
    seen = exiftool(written, "-XMP-dc:Subject")
    assert [path for path in written if KEYWORD not in str(seen.get(path))] == []

    embedded = [file["path"] for file in report["files"] if file["action"] == "embed"]
    originals = {path: str(original / os.path.relpath(path, folder)) for path in embedded}
    new, old = other_metadata(embedded), other_metadata(originals.values())
    faults = defaultdict(list)
    for path, was in originals.items():
        changed = {tag for tag in new[path] | old[was] if not is_same(tag, old[was].get(tag), new[path].get(tag))}
        if others := {tag for tag in changed if not NATIVE_KEYWORDS.search(tag)}:
            faults["metadata"].append((path, others))
        is_pdf = path.lower().endswith(".pdf")
        # The IIM that ExifTool finds in a PDF is Photoshop's private data, which is not the document's.
        if not is_pdf and "IPTC:Keywords" in old[was] and KEYWORD not in new[path]["IPTC:Keywords"]:
            faults["iim"].append(path)
        if is_pdf:
            if pdf_complaints(path) - pdf_complaints(was):
                faults["qpdf"].append(path)
        elif (digest := pixels(was)) and pixels(path) != digest:
            faults["pixels"].append(path)
    assert not faults, str(dict(faults))

    xmpgraph("write", "--undo")
    assert triples(xmpgraph, folder) == before
    assert sorted(os.listdir(folder)) == sorted(os.listdir(original))
    return report


@pytest.fixture
def pictures(tmp_path):
    """One picture in each format that takes XMP, with Exif and ICC data where it can."""
    folder = tmp_path / "original"
    folder.mkdir()
    image = Image.radial_gradient("L").convert("RGB")
    exif = Image.Exif()
    exif[0x010F] = "Pinhole Works"
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    for extension in ("jpg", "png", "webp", "tif"):
        image.save(folder / f"glow.{extension}", exif=exif, icc_profile=profile)
    image.save(folder / "pair.jpg", "MPO", save_all=True, append_images=[image.rotate(90)])
    image.save(folder / "glow.pdf")
    image.save(folder / "glow.gif")
    tags = ["-IPTC:City=Lindqvist", "-XMP-dc:Subject=glow"]
    subprocess.run(["exiftool", "-q", "-overwrite_original", *tags, folder / "glow.jpg"], check=True)
    return folder


def test_a_keyword_is_embedded_and_nothing_else_changes(xmpgraph, tmp_path, pictures):
    report = embed_keyword(xmpgraph, tmp_path / "copy", pictures)
    assert (len(report["files"]), report["failed"], report["declined"]) == (7, 0, {"other-format": 1})


def test_a_keyword_is_embedded_in_the_corpus(xmpgraph, tmp_path, shared):
    report = embed_keyword(xmpgraph, tmp_path / "copy", shared / "corpus")
    actions = [file["action"] for file in report["files"]]
    print({action: actions.count(action) for action in set(actions)}, report["declined"], report["failed"])
    assert report["failed"] < len(actions) / 20


def test_exiftool_reads_extended_xmp(xmpgraph, tmp_path, pictures):
    photo, text = pictures / "pair.jpg", "spring tide " * 12000
    before = pixels(photo)
    (tmp_path / "long.ru").write_text(f'INSERT {{ ?a dc:source "{text}." }} WHERE {{ ?a a xg:Asset }}')
    xmpgraph("index", photo)
    xmpgraph("update", "-f", "long.ru")
    xmpgraph("write", "--embed")
    assert list(exiftool([photo], "-XMP-dc:Source")[str(photo)].values()) == [f"{text}."]
    assert pixels(photo) == before


def test_a_change_by_exiftool_is_merged(xmpgraph, pictures):
    photo = pictures / "glow.jpg"
    xmpgraph("index", photo)
    xmpgraph("update", ADD)
    subprocess.run(["exiftool", "-q", "-overwrite_original", "-XMP:Rating=4", photo], check=True)
    xmpgraph("write", "--embed")
    tags = exiftool([photo], "-XMP:Rating", "-XMP:Subject")[str(photo)]
    assert list(tags.values()) == [4, ["glow", KEYWORD]]
