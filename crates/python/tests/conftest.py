"""The tests run on the installed wheel, each in a folder of its own. scripts/test-wheel sets that up."""

import shutil
from pathlib import Path

import pytest
import xmpgraph

PROJECT = Path(__file__).resolve().parents[3]
NAMESPACES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "exif": "http://ns.adobe.com/exif/1.0/",
    "own": "https://terms.example/own/",
    "photoshop": "http://ns.adobe.com/photoshop/1.0/",
    "stEvt": "http://ns.adobe.com/xap/1.0/sType/ResourceEvent#",
    "xmp": "http://ns.adobe.com/xap/1.0/",
    "xmpMM": "http://ns.adobe.com/xap/1.0/mm/",
    "xmpRights": "http://ns.adobe.com/xap/1.0/rights/",
}


@pytest.fixture(autouse=True)
def photos(tmp_path, monkeypatch):
    """A copy of the project's samples, as `photos` in the working folder."""
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(PROJECT / "data" / "samples", tmp_path.resolve() / "photos")


@pytest.fixture
def store():
    with xmpgraph.Store("catalog") as store:
        store.index("photos")
        yield store


@pytest.fixture
def packet():
    """Writes a sidecar with some property elements, and gives its path."""

    def write(properties, name="quay.xmp"):
        declarations = "".join(f' xmlns:{prefix}="{uri}"' for prefix, uri in NAMESPACES.items())
        Path(name).write_text(
            '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
            f'<rdf:Description rdf:about=""{declarations}>{properties}</rdf:Description></rdf:RDF>'
        )
        return Path(name)

    return write
