"""The server's links, as rdflib follows them, and its IIIF documents, as iiif-prezi3 reads them."""

import json
import re
import urllib.request
from xml.etree import ElementTree

import pytest
import rdflib
from iiif_prezi3 import Collection, Manifest
from rdflib.namespace import FOAF, RDF, RDFS, SKOS, VOID

HYDRA = rdflib.Namespace("http://www.w3.org/ns/hydra/core#")
XG = rdflib.Namespace("urn:xmpgraph:vocab#")
SITEMAP = re.compile("<loc>(.*?)</loc>")


def text(url, accept="*/*"):
    with urllib.request.urlopen(urllib.request.Request(url, headers={"Accept": accept})) as response:
        return response.read().decode()


def members(url):
    """The URLs on every page of a Hydra collection."""
    while url:
        page = rdflib.Graph().parse(url)
        yield from page.objects(None, HYDRA.member)
        url = next(page.objects(None, HYDRA.next), None)


@pytest.mark.parametrize("flags", [[], ["--metadata-only"], ["--base", "urn:example:"]])
def test_rdflib_walks_from_void_to_every_asset_and_to_the_vocabulary(samples, serve, flags):
    start = rdflib.URIRef(serve("--files", samples, *flags) + "/.well-known/void")
    void = rdflib.Graph().parse(start)
    dataset = void.value(start, FOAF.primaryTopic)
    urls = list(members(void.value(dataset, VOID.rootResource)))
    assert len(urls) == void.value(dataset, VOID.entities).toPython() > 0
    assert void.value(dataset, VOID.exampleResource) in urls
    (vocabulary,) = [rdflib.Graph().parse(it) for it in void.objects(dataset, VOID.vocabulary) if it.startswith("http")]
    for url in urls:
        graph = rdflib.Graph().parse(url)
        asset = graph.value(url, FOAF.primaryTopic, default=url)
        assert (asset, RDF.type, XG.Asset) in graph
        assert all((term, RDFS.comment, None) in vocabulary for term in graph.predicates() if term in XG)
        (block,) = re.findall(r'<script type="application/ld\+json">(.*?)</script>', text(url, "text/html"))
        classes = rdflib.Graph().parse(data=block, format="json-ld").objects(None, RDF.type)
        assert any(re.fullmatch(r"https://schema.org/(\w+Object|DigitalDocument)", it) for it in classes)


def test_long_lists_come_in_pages(tmp_path, serve):
    count = 10_001
    for number in range(count):
        (tmp_path / f"{number}.jpg").write_bytes(b"\xff\xd8\xff\xd9")
    origin = serve("--files", ".")
    pages = SITEMAP.findall(text(origin + "/sitemap.xml"))
    urls = [url for page in pages for url in SITEMAP.findall(text(page))]
    assert (len(pages), len(set(urls))) == (2, count + 1)
    assert urls[1:] == sorted(map(str, members(origin + "/assets")))


def manifests(url):
    """Checks a collection and all below it, and gives the manifests."""
    document = json.loads(text(url))
    Collection(**document)
    for item in document["items"]:
        if item["type"] == "Collection":
            yield from manifests(item["id"])
        else:
            manifest = json.loads(text(item["id"]))
            Manifest(**manifest)
            (canvas,) = manifest["items"]
            assert canvas.get("duration", 0) > 0 or canvas["width"] * canvas["height"] > 0
            yield manifest


def check_manifests(folder, serve, xmpgraph):
    query = 'SELECT ?a { ?a xg:mediaType ?type FILTER(REGEX(?type, "^(image|video|audio)/")) }'
    rows = xmpgraph("query", "--files", folder, "--to", "tsv", query, ok=(0, 1)).splitlines()[1:]
    found = [manifest["id"] for manifest in manifests(serve("--files", folder) + "/iiif/")]
    assert len(set(found)) == len(found) == len(rows) > 0


def test_the_samples_have_valid_manifests(samples, serve, xmpgraph):
    check_manifests(samples, serve, xmpgraph)


@pytest.mark.parametrize("folder", ["corpus", "native"])
def test_the_public_files_have_valid_manifests(shared, serve, xmpgraph, folder):
    check_manifests(shared / folder, serve, xmpgraph)


def test_rdflib_walks_from_void_to_a_linked_concept(samples, serve, tmp_path):
    concept = rdflib.URIRef("https://terms.example/mist")
    (tmp_path / "terms.ttl").write_text(f'<{concept}> <{SKOS.prefLabel}> "Mist"@en ; <{SKOS.altLabel}> "Fog"@en .')
    start = rdflib.URIRef(serve("--files", samples, "--link", "terms.ttl") + "/.well-known/void")
    void = rdflib.Graph().parse(start)
    urls = members(void.value(void.value(start, FOAF.primaryTopic), VOID.rootResource))
    graphs = [rdflib.Graph().parse(url) for url in urls]
    linked = {asset for graph in graphs for asset in graph.subjects(XG.concept, concept)}
    assert linked == {asset for graph in graphs for asset in graph.subjects(XG.keyword, rdflib.Literal("fog"))} != set()


@pytest.mark.parametrize("folder", ["corpus", "native"])
def test_the_public_files_have_valid_records_with_no_empty_element(shared, xmpgraph, count_valid, tmp_path, folder):
    xmpgraph("export", "--files", shared / folder, "--to", "oai_dc", "-o", "records", ok=(0, 1))
    records = [it for it in (tmp_path / "records").rglob("*") if it.is_file()]
    assert count_valid(records) == len(records) > 0
    elements = [element for record in records for element in ElementTree.parse(record).getroot()]
    assert all((it.text or "").strip() for it in elements)
    assert [it.text for it in elements if it.tag.endswith("}date") and re.match(r"0+\b|\d+-00", it.text)] == []
