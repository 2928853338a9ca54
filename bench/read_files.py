"""Reads the files in a list with one Python library, and prints each one's camera: read_files.py LIBRARY LIST"""

import importlib
import sys
from collections.abc import Iterator
from pathlib import Path


def cameras(library: str, files: list[str]) -> Iterator[object]:
    """Each library reads all of a file's Exif, IPTC-IIM and XMP into dicts."""
    module = importlib.import_module(library)
    if library == "xmpgraph":
        yield from (module.read(file).get("tiff:Model") for file in files)
    elif library == "pyexiv2":
        for file in files:
            with module.Image(file) as image:
                yield (image.read_exif() | image.read_iptc() | image.read_xmp()).get("Exif.Image.Model")
    else:
        # One ExifTool stays open and gets many files at once, which is PyExifTool's quickest way.
        with module.ExifToolHelper() as exiftool:
            for start in range(0, len(files), 500):
                found = exiftool.get_tags(files[start : start + 500], ["EXIF:all", "IPTC:all", "XMP:all"], "-fast2")
                yield from (tags.get("EXIF:Model") for tags in found)


if __name__ == "__main__":
    print(*cameras(sys.argv[1], Path(sys.argv[2]).read_text().splitlines()), sep="\n")
