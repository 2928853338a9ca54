"""Write a collection of photographs' metadata, as a raw developer would leave it: generate.py DIR COUNT

Six files in ten are JPEGs, one is a PNG and three are sidecars. Each has about 90 values. The same count always gives
the same bytes, and `Facts` holds what queries over them must find.
"""

import random
import sys
import zlib
from dataclasses import dataclass, field
from pathlib import Path

ADOBE = "http://ns.adobe.com/"
NAMESPACES = {
    "aux": ADOBE + "exif/1.0/aux/",
    "crs": ADOBE + "camera-raw-settings/1.0/",
    "dc": "http://purl.org/dc/elements/1.1/",
    "exif": ADOBE + "exif/1.0/",
    "photoshop": ADOBE + "photoshop/1.0/",
    "stEvt": ADOBE + "xap/1.0/sType/ResourceEvent#",
    "stRef": ADOBE + "xap/1.0/sType/ResourceRef#",
    "tiff": ADOBE + "tiff/1.0/",
    "xmp": ADOBE + "xap/1.0/",
    "xmpMM": ADOBE + "xap/1.0/mm/",
}
HUES = ["Aqua", "Blue", "Green", "Magenta", "Orange", "Purple", "Red", "Yellow"]
SETTINGS = [f"{what}{hue}" for what in ("GrayMixer", "HueAdjustment", "LuminanceAdjustment") for hue in HUES]
SETTINGS += [f"SaturationAdjustment{hue}" for hue in HUES]
SETTINGS += [f"Parametric{zone}" for zone in ("Darks", "Highlights", "Lights", "Shadows")]
SETTINGS += ["BlueHue", "GreenHue", "RedHue", "ShadowTint"]

RARE = "heron"
COMMON = "NYC"


@dataclass
class Facts:
    """How many assets have each of the two planted keywords, and a high rating."""

    files: list[Path] = field(default_factory=list)
    rare: int = 0
    common: int = 0
    well_rated: int = 0


def container(name: str, kind: str, items: list[str], lang: str = "") -> str:
    lines = "".join(f"\n    <rdf:li{lang}>{item}</rdf:li>" for item in items)
    return f"<{name}><rdf:{kind}>{lines}\n   </rdf:{kind}></{name}>"


def packet(serial: int, facts: Facts) -> bytes:
    dice = random.Random(f"asset {serial}")
    pick = dice.randrange
    when = f"{pick(2005, 2026)}-{pick(1, 13):02}-{pick(1, 29):02}T{pick(24):02}:{pick(60):02}:{pick(60):02}"
    studio, stars = f"Studio {pick(150)}", pick(6)
    words = list(dict.fromkeys(f"topic {int(dice.paretovariate(0.35)) % 3000}" for _ in range(7)))
    words += [RARE] * (serial % 200 == 7) + [COMMON] * (serial % 10 == serial // 10 % 10)
    facts.rare += RARE in words
    facts.common += COMMON in words
    facts.well_rated += stars >= 4

    def instance() -> str:
        return f"xmp.iid:{dice.getrandbits(128):032x}"

    plain = {
        "aux:Lens": f"{pick(14, 60)}mm f/2.8",
        "aux:SerialNumber": str(pick(4000, 4040)),
        "dc:format": "image/jpeg",
        "exif:DateTimeOriginal": when,
        "exif:ExposureProgram": str(pick(1, 5)),
        "exif:ExposureTime": f"1/{2 ** pick(4, 12)}",
        "exif:FNumber": f"{dice.choice([20, 28, 45, 71, 110])}/10",
        "exif:FocalLength": f"{pick(14, 200)}/1",
        "exif:GPSLatitude": f"{pick(65)},{pick(600000) / 10000}{dice.choice('NS')}",
        "exif:GPSLongitude": f"{pick(180)},{pick(600000) / 10000}{dice.choice('EW')}",
        "exif:PixelXDimension": "6240",
        "exif:PixelYDimension": "4160",
        "photoshop:City": f"Town {pick(400)}",
        "photoshop:DateCreated": when,
        "tiff:Make": f"Works {pick(5)}",
        "tiff:Model": f"Body {pick(30)}",
        "tiff:Orientation": "1",
        "xmp:CreateDate": when,
        "xmp:CreatorTool": f"Developer {pick(3, 9)}",
        "xmp:MetadataDate": when + "Z",
        "xmp:ModifyDate": when + "+01:00",
        "xmp:Rating": str(stars),
        "xmpMM:DocumentID": f"xmp.did:{serial - (serial % 500 == 499):032x}",
        "xmpMM:InstanceID": instance(),
    } | {f"crs:{name}": str(dice.choice([0, 0, 0, pick(-40, 41)])) for name in SETTINGS}
    events = [
        f"<stEvt:action>{action}</stEvt:action><stEvt:instanceID>{instance()}</stEvt:instanceID>"
        f"<stEvt:when>{when}Z</stEvt:when>"
        for action in ("created", "saved")
    ]
    default = ' xml:lang="x-default"'
    nested = [
        container("dc:title", "Alt", [f"Frame {serial}"], default),
        container("dc:description", "Alt", [f"A view of {words[0]}, by {studio}"], default),
        container("dc:creator", "Seq", [studio]),
        container("dc:subject", "Bag", words),
        container("xmpMM:History", "Seq", events, ' rdf:parseType="Resource"'),
        container("dc:rights", "Alt", [f"Rights held by {studio}"], default) * (serial % 8 != 0),
        f'<xmpMM:DerivedFrom stRef:documentID="xmp.did:{serial // 3:032x}"/>' * (serial % 2),
    ]
    attributes = [f'xmlns:{prefix}="{uri}"' for prefix, uri in NAMESPACES.items()]
    attributes += [f'{name}="{value}"' for name, value in plain.items()]
    lines = [
        '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>\n<x:xmpmeta xmlns:x="adobe:ns:meta/">',
        ' <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">',
        "\n    ".join(['  <rdf:Description rdf:about=""', *attributes]) + ">",
        *(f"   {element}" for element in nested if element),
        '  </rdf:Description>\n </rdf:RDF>\n</x:xmpmeta>\n<?xpacket end="w"?>',
    ]
    return "\n".join(lines).encode()


def segment(marker: int, body: bytes) -> bytes:
    return bytes([0xFF, marker]) + (len(body) + 2).to_bytes(2) + body


# The segments that start a JPEG's picture. Filler follows them.
PICTURE = segment(0xC0, b"\x08\0\x08\0\x08\x01\x01\x11\0") + segment(0xDA, b"\x01\x01\0\0\x3f\0")


def jpeg(xmp: bytes) -> bytes:
    return b"\xff\xd8" + segment(0xE1, ADOBE.encode() + b"xap/1.0/\0" + xmp) + PICTURE + b"U" * 4000 + b"\xff\xd9"


def png(xmp: bytes) -> bytes:
    chunks = [
        b"IHDR" + (64).to_bytes(4) * 2 + b"\x08\0\0\0\0",
        b"iTXtXML:com.adobe.xmp\0\0\0\0\0" + xmp,
        b"IDAT" + zlib.compress(bytes(65 * 64), 0),
        b"IEND",
    ]
    return b"\x89PNG\r\n\x1a\n" + b"".join((len(c) - 4).to_bytes(4) + c + zlib.crc32(c).to_bytes(4) for c in chunks)


def generate(folder: Path, count: int) -> Facts:
    facts = Facts()
    for serial in range(count):
        xmp = packet(serial, facts)
        share = serial % 10
        suffix, content = ("jpg", jpeg(xmp)) if share < 6 else ("png", png(xmp)) if share == 6 else ("xmp", xmp)
        path = folder / f"roll-{serial // 500:04}" / f"frame-{serial:07}.{suffix}"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        facts.files.append(path)
    return facts


if __name__ == "__main__":
    generate(Path(sys.argv[1]), int(sys.argv[2]))
