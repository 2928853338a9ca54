"""Indexing, asking, editing and exporting."""

from datetime import date, datetime
from pathlib import Path

import pandas
import pytest
import xmpgraph

HARBOUR = "photos/coast/harbour.jpg"


def names(paths):
    return [path.name for path in paths]


def test_an_index_counts_what_it_did_and_warns_of_what_failed(store):
    Path("photos/torn.xmp").write_text("no markup at all")
    with pytest.warns(xmpgraph.FailureWarning, match="torn.xmp"):
        assert store.index() == xmpgraph.IndexSummary(added=0, updated=0, unchanged=9, removed=0, skipped=0, failed=1)
    with pytest.raises(FileNotFoundError):
        store.index("photoz")
    assert xmpgraph.Store().index("photos", exclude=["hills", "*.xmp"]).added == 5


def test_rows_have_pythons_types_and_make_a_data_frame(store):
    rows = store.query(
        "SELECT * { ?a dc:subject 'harbour' ; xmp:Rating ?stars ; xg:created ?at OPTIONAL { ?a dc:rights ?rights } }"
    )
    iri = Path(HARBOUR).resolve().as_uri()
    assert rows == [{"a": iri, "stars": 4, "at": datetime(2020, 5, 3, 6, 15), "rights": None}]
    assert (type(rows[0]["a"]), type(rows[0]["stars"])) == (xmpgraph.IRI, int)
    assert pandas.DataFrame(store.query("SELECT ?stars { ?a xmp:Rating ?stars }"))["stars"].sum() == 17


def test_ask_is_true_or_false_and_construct_gives_triples(store):
    assert store.query("ASK { ?a xmp:Rating 5 }") and not store.query("ASK { ?a xmp:Rating 2 }")
    (triple,) = store.query("CONSTRUCT WHERE { ?a xmp:Rating 5 }")
    assert (triple["predicate"], triple["object"]) == ("http://ns.adobe.com/xap/1.0/Rating", 5)


@pytest.mark.parametrize(
    "value",
    [
        7,
        2.5,
        True,
        "7",
        "<urn:a>",
        '" } \\u0041 \n\x01😀',
        xmpgraph.IRI("urn:a"),
        date(1931, 4, 9),
        datetime(2020, 5, 3),
    ],
)
def test_a_parameter_keeps_its_value_and_type(value):
    (row,) = xmpgraph.Store().query("SELECT ?out { BIND(?given AS ?out) }", given=value)
    assert (row["out"], type(row["out"])) == (value, type(value))


def test_errors_are_typed(store):
    with pytest.raises(xmpgraph.QueryError, match="query:1:"):
        store.query("SELECT {")
    with pytest.raises(xmpgraph.RefusedError, match='did you mean "title"'):
        store.find(has="titel")
    with pytest.raises(xmpgraph.RefusedError, match="empty"):
        store.find(keyword="")
    with pytest.raises(xmpgraph.RefusedError, match="no asset here"):
        store.edit("photos/gone.jpg", set={"rating": 1})
    with pytest.raises(xmpgraph.StoreError, match="no store here"):
        xmpgraph.Store("elsewhere", read_only=True)


def test_find_takes_the_commands_filters(store):
    assert names(store.find(keyword="fog", rating="4..")) == ["harbour.jpg", "ridge.tif"]
    assert names(store.find("square", date=2021, folder=Path("photos/coast"))) == ["saltmarsh-square.jpg"]
    assert names(store.find(near=(57.7, 10.6, 20), missing="title")) == ["lighthouse.jpg"]
    assert names(store.find(where={"rating": 1})) == ["ridge-copy.jpg"]


def test_an_edit_is_pending_until_it_is_written_and_can_be_undone(store):
    before = Path("photos/hills/ridge.tif").read_bytes()
    assert store.edit(store.find(keyword="fog"), add={"dc:subject": "weather; wet"}) == 3
    assert Path("photos/hills/ridge.tif").read_bytes() == before
    change = xmpgraph.Change(
        Path(HARBOUR).resolve(), "dc:subject", ["harbour", "fog"], ["harbour", "fog", "weather; wet"], conflict=False
    )
    assert store.diff(HARBOUR) == [change]
    written = store.write(embed=True)
    assert "ridge.tif" in names(written.files) and written.failed == 0 and store.diff() == []
    assert xmpgraph.read("photos/hills/ridge.tif")["dc:subject"] == ["ridge", "fog", "weather; wet"]
    store.undo()
    assert xmpgraph.read("photos/hills/ridge.tif")["dc:subject"] == ["ridge", "fog"]


def test_an_edit_takes_values_as_read_gives_them(store):
    values = {"dc:title": {"x-default": "Quay", "de": "Kai"}, "dc:creator": ["B", "A"], "xmpRights:Marked": True}
    values |= {"photoshop:DateCreated": date(1931, 5, 14), "exif:FNumber": 5.6}
    store.edit("photos/hills/untitled.jpg", set=values)
    store.edit(HARBOUR, remove={"keywords": ["fog"], "rating": None})
    store.write()
    assert values.items() <= xmpgraph.read("photos/hills/untitled.jpg").items()
    harbour = xmpgraph.read(HARBOUR)
    assert (harbour["dc:subject"], harbour.get("xmp:Rating")) == (["harbour"], None)


@pytest.mark.parametrize("values", [{"rating": 9}, {"rating": [1, 2]}, {"xg:size": 1}, {"rating": float("nan")}])
def test_a_refused_edit_changes_nothing(store, values):
    with pytest.raises(xmpgraph.RefusedError):
        store.edit("photos", set={"title": "Quay", **values})
    assert store.diff() == []


def test_an_empty_selection_is_no_asset_and_never_all(store):
    assert store.update("INSERT { ?a xmp:Label 'Red' } WHERE { ?a xmp:Rating 4 }") == 2
    none = store.find(keyword="snow")
    assert (store.edit(none, set={"rating": 1}), store.revert(none), store.write(none).files) == (0, 0, [])
    assert "xg:Asset" not in store.export("turtle", assets=none)
    assert (store.revert(HARBOUR), store.revert()) == (1, 1)


def test_an_export_can_omit_values_and_go_to_a_file(store):
    assert "57.7355" in store.export("turtle") and "57.7355" not in store.export("turtle", omit="location")
    assert "Harbour mouth" in store.export("sheet", assets=HARBOUR)
    store.export("xlsx", "all.xlsx")
    assert Path("all.xlsx").read_bytes().startswith(b"PK")
