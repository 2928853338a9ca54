"""The web pages, in headless Chromium."""

from xml.sax.saxutils import escape

import pytest
from PIL import Image
from selenium.webdriver import Keys

TITLE = """<img src=x onerror="document.title='ran'"> "Weir" & 'lock' </textarea>"""
KEYWORD = """<b>"reed"</b> \\ }"""


@pytest.fixture
def visitor(visit, tmp_path):
    for name, title, keyword in [("weir", TITLE, KEYWORD), ("mill", "Mill", "stone")]:
        packet = f"""<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
            <rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/">
            <dc:title><rdf:Alt><rdf:li xml:lang="x-default">{escape(title)}</rdf:li></rdf:Alt></dc:title>
            <dc:subject><rdf:Bag><rdf:li>{escape(keyword)}</rdf:li></rdf:Bag></dc:subject>
            <dc:date><rdf:Seq><rdf:li>2021-06-05</rdf:li></rdf:Seq></dc:date>
            <dc:identifier>{"0123456789" * 30}</dc:identifier>
            </rdf:Description></rdf:RDF>"""
        Image.new("RGB", (960, 640), "teal").save(tmp_path / f"{name}.jpg", xmp=packet.encode())
    return visit("--files", tmp_path)


def test_a_walk_from_browse_to_a_facet_to_an_asset_to_a_query(visitor):
    assert visitor.texts(".card strong") == ["Mill", TITLE]
    visitor.wait("[...document.querySelectorAll('.card img')].filter(it => it.naturalWidth == 480).length == 2")
    visitor.follow(KEYWORD)
    assert visitor.texts(".card strong") == [TITLE]
    visitor.leave(visitor.find(".card").click)
    assert (visitor.texts("h1"), visitor.driver.title) == ([TITLE], f"{TITLE} · xmpgraph")
    visitor.follow("Query this asset")
    assert {TITLE, KEYWORD, "dc:title"} <= set(visitor.texts("td"))
    assert visitor.texts("main b, img[src=x]") == []


def test_the_query_behind_a_view_can_be_edited_and_shared(visitor):
    visitor.follow(KEYWORD)
    visitor.follow("Jun")
    visitor.follow("Show the SPARQL")
    assert visitor.texts("td") == ["weir.jpg", TITLE, "2021-06-05T00:00:00"]
    visitor.find("textarea").send_keys("LIMIT none")
    visitor.leave(lambda: visitor.find("textarea").send_keys(Keys.CONTROL, Keys.ENTER))
    editor = visitor.driver.switch_to.active_element
    before = editor.get_property("value")[: editor.get_property("selectionStart")]
    assert "syntax error" in visitor.find("[role=alert]").text
    assert before.splitlines()[-1].startswith("LIMIT")

    visitor.follow("by-keyword")
    visitor.leave(lambda: visitor.find("[name='$keyword']").send_keys(KEYWORD, Keys.ENTER))
    visitor.driver.get(visitor.find("#share").get_property("href"))
    assert visitor.texts("td") == ["weir.jpg", TITLE]
    visitor.follow("weir.jpg")
    assert visitor.texts("h1") == [TITLE]


def test_the_keyboard_is_enough(visitor):
    visitor.tab_to("[name=q]")
    visitor.leave(lambda: visitor.press("STON", Keys.ENTER))
    assert visitor.tab_to("[href='#filters']") == 2
    visitor.press(Keys.ENTER)
    visitor.tab_to("#type a")
    visitor.leave(lambda: visitor.press(Keys.ENTER))
    visitor.press(Keys.TAB, Keys.ENTER)
    assert visitor.tab_to(".card") == 1
    visitor.leave(lambda: visitor.press(Keys.ENTER))
    assert visitor.texts("h1") == ["Mill"]


def test_pages_fit_a_narrow_screen(visitor):
    visitor.resize(340)
    for path in ("/", "/asset/weir.jpg", "/query?saved=by-date"):
        visitor.open(path)
        assert visitor.driver.execute_script("return document.documentElement.scrollWidth") <= 340, path
    visitor.open("/")
    assert not visitor.find("#keyword a").is_displayed()
    visitor.find(".fold > summary").click()
    visitor.follow("stone")
    assert visitor.texts(".card strong") == ["Mill"]


def test_pages_follow_light_and_dark(visitor):
    def brightness(scheme):
        visitor.prefer(scheme)
        colours = [visitor.find("body").value_of_css_property(it) for it in ("background-color", "color")]
        return [int(colour.split(",")[1]) for colour in colours]

    (dark_page, dark_text), (light_page, light_text) = brightness("dark"), brightness("light")
    assert max(dark_page, light_text) < 64 and min(dark_text, light_page) > 192


def test_the_query_page_completes_names_and_marks_an_error(visitor):
    visitor.open("/query")
    editor = visitor.find("textarea")
    editor.clear()
    editor.send_keys("SELECT ?o { ?a dc:id")
    visitor.wait("document.querySelector('#offers li')?.textContent == 'dc:identifier'")
    editor.send_keys(Keys.TAB, " ?o ?extra }")
    assert editor.get_property("value") == "SELECT ?o { ?a dc:identifier ?o ?extra }"
    visitor.leave(lambda: editor.send_keys(Keys.CONTROL, Keys.ENTER))
    assert visitor.texts(".marks mark") == ["?extra"]
    assert visitor.serious_violations() == []
