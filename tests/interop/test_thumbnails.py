"""The server has a thumbnail for nearly every public file from which another program can get a picture."""

import csv
import io
import os
import subprocess
import urllib.error
import urllib.parse
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

from PIL import Image

PREVIEWS = ["-PreviewImage", "-JpgFromRaw", "-ThumbnailImage", "-PhotoshopThumbnail", "-CoverArt", "-Picture"]
FRAME = ["-frames:v", "1", "-s", "8x8", "-c:v", "ppm", "-f", "image2pipe", "-"]


def gives_picture(command):
    try:
        output = subprocess.run(command, capture_output=True, timeout=60, check=False).stdout
        Image.open(io.BytesIO(output)).load()
    except (OSError, ValueError, subprocess.TimeoutExpired):
        return False
    return True


def others_get_a_picture(asset):
    path, media_type = asset["path"], asset["type"]
    commands = [
        ["pdftoppm", "-l", "1", "-scale-to", "8", path] if media_type == "application/pdf" else None,
        ["convert", "-define", "jpeg:size=8x8", f"{path}[0]", "-sample", "8x8", "-depth", "8", "ppm:-"]
        if media_type.startswith("image/")
        else None,
        ["ffmpeg", "-nostdin", "-protocol_whitelist", "file", "-i", path, *FRAME]
        if not media_type.endswith("+xml")
        else None,
        ["exiftool", "-b", *PREVIEWS, path],
    ]
    return any(gives_picture(command) for command in commands if command)


def has_thumbnail(origin, iri):
    try:
        page = urllib.request.Request(f"{origin}/asset?iri={urllib.parse.quote(iri)}", method="HEAD")
        with urllib.request.urlopen(page) as found, urllib.request.urlopen(f"{found.url}?get=thumbnail") as picture:
            Image.open(io.BytesIO(picture.read())).load()
    except urllib.error.HTTPError:
        return False
    return True


def test_nearly_every_file_with_a_picture_has_a_thumbnail(shared, xmpgraph, serve):
    xmpgraph("index", shared / "corpus", shared / "native", ok=(0, 1))
    table = xmpgraph("query", "SELECT ?a ?path ?type { ?a xg:path ?path ; xg:mediaType ?type }", "--to", "csv")
    assets, origin = list(csv.DictReader(io.StringIO(table))), serve()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(zip(assets, pool.map(lambda it: has_thumbnail(origin, it["a"]), assets), strict=True))
        shown, rest = ([asset for asset, has in verdicts if has == wanted] for wanted in (True, False))
        missed = [it["path"] for it, has in zip(rest, pool.map(others_get_a_picture, rest), strict=True) if has]
    print(f"{len(shown)} of {len(assets)} have a thumbnail. Of the rest, others get a picture from:", *missed, sep="\n")
    # 95 % is 19 thumbnails for each miss. The other programs are slow, so they confirm only as many as that takes.
    needed = 19 * max(len(missed), 1)
    shown.sort(key=lambda it: os.path.getsize(it["path"]))
    assert len(list(islice(filter(others_get_a_picture, shown), needed))) == needed
