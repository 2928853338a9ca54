"""Search, the keyword tree, the map and an asset in Chromium, on a desktop and a phone, checked by axe-core."""

from xml.sax.saxutils import escape

import pytest
from PIL import Image

# Every planted text ends in this. It would add an element if a page took it for markup.
MARKUP = """ <u id='ran'>"&amp;</u></script></title>"""
PHOTOS = [
    ("lima", "Places|Peru|Lima", "12,3S", "77,2W", "2019-03-01"),
    ("cusco", "Places|Peru|Cusco", "13,32S", "71,58W", "2019-04-01"),
    ("oslo", "Places|Norway|Oslo", "59,55N", "10,45E", "2023-07-01"),
]
PACKET = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
  <rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:exif="http://ns.adobe.com/exif/1.0/"
      xmlns:lr="http://ns.adobe.com/lightroom/1.0/" xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/"
      xmlns:tiff="http://ns.adobe.com/tiff/1.0/" xmlns:mwg-rs="http://www.metadataworkinggroup.com/schemas/regions/"
      xmlns:stArea="http://ns.adobe.com/xmp/sType/Area#" exif:FNumber="28/5" photoshop:DateCreated="{date}"
      exif:GPSLatitude="{latitude}" exif:GPSLongitude="{longitude}">
    <dc:title><rdf:Alt><rdf:li xml:lang="x-default">{name}{markup}</rdf:li></rdf:Alt></dc:title>
    <lr:hierarchicalSubject><rdf:Bag><rdf:li>{path}{markup}</rdf:li></rdf:Bag></lr:hierarchicalSubject>
    <photoshop:City>Town of {name}{markup}</photoshop:City>
    <tiff:Model>Lumen{markup}</tiff:Model>
    <mwg-rs:Regions rdf:parseType="Resource"><mwg-rs:RegionList><rdf:Bag><rdf:li rdf:parseType="Resource">
      <mwg-rs:Name>Guide{markup}</mwg-rs:Name><mwg-rs:Type>Face</mwg-rs:Type>
      <mwg-rs:Area stArea:x="0.25" stArea:y="0.5" stArea:w="0.2" stArea:h="0.4" stArea:unit="normalized"/>
    </rdf:li></rdf:Bag></mwg-rs:RegionList></mwg-rs:Regions>
  </rdf:Description></rdf:RDF>"""


@pytest.fixture(params=[1280, 360], ids=["desktop", "phone"])
def visitor(request, visit, xmpgraph, tmp_path):
    folder = tmp_path / "photos" / "<u id='ran'>"
    folder.mkdir(parents=True)
    for name, path, latitude, longitude, date in PHOTOS:
        values = {"name": name, "path": path, "latitude": latitude, "longitude": longitude, "date": date}
        packet = PACKET.format(**values, markup=escape(MARKUP))
        Image.new("RGB", (960, 640), "teal").save(folder / f"{name}.jpg", xmp=packet.encode())
    xmpgraph("index", "photos")
    xmpgraph("edit", "--place", f"Town of cusco{MARKUP}", "--set", f"rights=Free{MARKUP}")
    return visit(width=request.param)


def check(visitor):
    """Checks what must hold on every page, and gives the names on its cards."""
    assert visitor.texts("u, #ran") == []
    assert visitor.driver.execute_script("return document.documentElement.scrollWidth <= innerWidth")
    assert visitor.serious_violations() == []
    return [title.removesuffix(MARKUP) for title in visitor.texts(".found .card strong")]


def choose(visitor, facet, text):
    if not visitor.find(f"#{facet}").is_displayed():
        visitor.find(".fold > summary").click()
    links = visitor.driver.find_elements("css selector", f"#{facet} a")
    visitor.leave(next(link for link in links if text in link.text).click)


def test_search_finds_places_people_and_levels_of_keywords(visitor):
    assert check(visitor) == ["oslo", "cusco", "lima"]
    for words, found in [("town OF lima", ["lima"]), ("guide peru", ["cusco", "lima"]), (MARKUP + "x", [])]:
        visitor.find("[name=q]").clear()
        visitor.leave(lambda words=words: visitor.find("[name=q]").send_keys(words, "\n"))
        assert check(visitor) == found


def test_the_keyword_tree_opens_level_by_level(visitor):
    for level, found in [("Places", ["oslo", "cusco", "lima"]), ("Peru", ["cusco", "lima"]), ("Lima", ["lima"])]:
        choose(visitor, "keyword", level)
        assert check(visitor) == found
    assert f"Guide{MARKUP}" in visitor.texts("#person span")


def test_a_cluster_on_the_map_narrows_the_selection(visitor):
    assert sorted(visitor.texts(".cluster text")) == ["1", "2"]
    visitor.leave(
        visitor.driver.find_elements("css selector", ".cluster")[visitor.texts(".cluster text").index("2")].click
    )
    assert (check(visitor), visitor.texts(".cluster text")) == (["cusco", "lima"], ["1", "1"])
    visitor.follow("Zoom out")
    assert {"cusco", "lima"} <= set(check(visitor))


def test_the_timeline_shows_every_year_that_has_pictures(visitor):
    script = "return [...document.querySelectorAll('.timeline a')].map(it => it.getBoundingClientRect().right)"
    edges = visitor.driver.execute_script(script)
    assert len(edges) == 2 and max(edges) <= visitor.driver.execute_script("return innerWidth")


def test_an_asset_has_its_summary_faces_edits_and_neighbours(visitor):
    visitor.follow("oslo")
    visitor.follow("Next")
    check(visitor)
    assert visitor.texts("h1") == [f"cusco{MARKUP}"]
    assert visitor.texts(".faces text")[0].startswith(f"Guide{MARKUP[:20]}")
    assert all(text in visitor.texts(".facts")[0] for text in ["1 April 2019", "Town of cusco", "Lumen", "f/5.6"])
    assert f"Free{MARKUP}" in visitor.texts(".pending")[0]
    picture, face = visitor.find(".framed img").rect, visitor.find(".faces rect").rect
    assert (face["x"] - picture["x"]) / picture["width"] == pytest.approx(0.15, abs=0.02)
    visitor.follow("Previous")
    assert visitor.texts("h1") == [f"oslo{MARKUP}"]
