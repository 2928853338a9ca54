"""Write a photo library whose metadata is mostly outside XMP: library.py DIR COUNT

Every file is a JPEG with Exif. Half also have IPTC-IIM, and half of those have XMP that says the same. The same count
always gives the same bytes.
"""

import itertools
import random
import struct
import sys
from pathlib import Path

from generate import ADOBE, PICTURE, container, segment

# A value is text, a whole number, or fractions as pairs of numbers.
Value = str | int | list[tuple[int, int]]

STEMS = ["".join(letters) for letters in itertools.product("bcdfhlmnrstw", "aeiouy", "lmnrst")]


def directory(entries: dict[int, Value], start: int) -> bytes:
    """A big-endian TIFF directory at an offset, with its long values after it."""
    table, heap = [], b""
    heap_start = start + 2 + 12 * len(entries) + 4
    for tag, value in sorted(entries.items()):
        if isinstance(value, str):
            kind, count, data = 2, len(value) + 1, value.encode() + b"\0"
        elif isinstance(value, list):
            kind, count, data = 5, len(value), b"".join(struct.pack(">II", *pair) for pair in value)
        elif tag in (0x8769, 0x8825):
            kind, count, data = 4, 1, value.to_bytes(4)
        else:
            kind, count, data = 3, 1, value.to_bytes(2)
        if len(data) > 4:
            data, heap = (heap_start + len(heap)).to_bytes(4), heap + data + bytes(len(data) % 2)
        table.append(struct.pack(">HHI4s", tag, kind, count, data))
    return len(table).to_bytes(2) + b"".join(table) + bytes(4) + heap


def exif(dice: random.Random) -> bytes:
    pick = dice.randrange
    when = f"{pick(2005, 2026)}:{pick(1, 13):02}:{pick(1, 29):02} {pick(24):02}:{pick(60):02}:{pick(60):02}"
    body = pick(30)
    exposure: dict[int, Value] = {
        0x829A: [(1, 2 ** pick(4, 12))],
        0x829D: [(dice.choice([20, 28, 45, 71, 110]), 10)],
        0x8822: pick(1, 5),
        0x8827: 100 * 2 ** pick(6),
        0x9003: when,
        0x9004: when,
        0x9207: 5,
        0x9209: 16,
        0x920A: [(pick(14, 200), 1)],
        0xA001: 1,
        0xA002: 6240,
        0xA003: 4160,
        0xA402: 0,
        0xA403: 0,
        0xA431: str(4000 + body),
        0xA434: f"{pick(14, 60)}mm f/2.8",
    }
    position: dict[int, Value] = {
        1: dice.choice("NS"),
        2: [(pick(65), 1), (pick(600000), 10000), (0, 1)],
        3: dice.choice("EW"),
        4: [(pick(180), 1), (pick(600000), 10000), (0, 1)],
    }
    first: dict[int, Value] = {0x010F: f"Works {body % 5}", 0x0110: f"Body {body}", 0x0112: 1, 0x0132: when}
    # The first directory goes last, so that it can point at the others.
    others = b""
    for pointer, entries in [(0x8769, exposure), (0x8825, position)][: 1 + (pick(3) == 0)]:
        first[pointer] = 8 + len(others)
        others += directory(entries, 8 + len(others))
    return b"Exif\0\0MM\0*" + (8 + len(others)).to_bytes(4) + others + directory(first, 8 + len(others))


def iim(caption: str, creator: str, keywords: list[str]) -> bytes:
    texts = [(0, "\0\4"), *((25, keyword) for keyword in keywords), (80, creator), (120, caption)]
    block = b"".join(bytes([0x1C, 2, number]) + len(text).to_bytes(2) + text.encode() for number, text in texts)
    return b"Photoshop 3.0\x008BIM\4\4\0\0" + len(block).to_bytes(4) + block + bytes(len(block) % 2)


def xmp(caption: str, creator: str, keywords: list[str], dice: random.Random) -> bytes:
    region = dice.randrange(40)
    properties = [
        container("dc:description", "Alt", [caption], ' xml:lang="x-default"'),
        container("dc:creator", "Seq", [creator]),
        container("dc:subject", "Bag", keywords),
        container("lr:hierarchicalSubject", "Bag", [f"Where|Region {region}|Town {region * 10 + dice.randrange(10)}"]),
    ]
    text = (
        f'{ADOBE}xap/1.0/\0<x:xmpmeta xmlns:x="adobe:ns:meta/">'
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        f'<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:lr="{ADOBE}lightroom/1.0/"'
        f' xmlns:xmp="{ADOBE}xap/1.0/" xmp:Rating="{dice.randrange(6)}">{"".join(properties)}'
        "</rdf:Description></rdf:RDF></x:xmpmeta>"
    )
    return text.encode()


def photo(serial: int) -> bytes:
    dice = random.Random(f"photo {serial}")
    blocks = [segment(0xE1, exif(dice))]
    if serial % 2:
        # A few words are common and most are rare, as in a language.
        ranks = [int(len(STEMS) ** (2 * dice.random())) for _ in range(dice.randrange(5, 25))]
        caption = " ".join(STEMS[rank % len(STEMS)] + STEMS[rank // len(STEMS)] for rank in ranks)
        keywords = list(dict.fromkeys(f"topic {int(dice.paretovariate(0.35)) % 3000}" for _ in range(7)))
        creator = f"Studio {dice.randrange(150)}"
        if serial % 4 == 3:
            blocks.append(segment(0xE1, xmp(caption, creator, keywords, dice)))
        blocks.append(segment(0xED, iim(caption, creator, keywords)))
    return b"\xff\xd8" + b"".join(blocks) + PICTURE + b"U" * 500 + b"\xff\xd9"


def generate_library(folder: Path, count: int) -> None:
    for serial in range(count):
        path = folder / f"card-{serial // 500:04}" / f"shot-{serial:07}.jpg"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(photo(serial))


if __name__ == "__main__":
    generate_library(Path(sys.argv[1]), int(sys.argv[2]))
