"""The same metadata in SQLite, with FTS5 and indexes. It is a peer, and gives the right answers."""

import csv
import io
import sqlite3
import statistics
import time
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from setting import Store
from timing import Timing

SEARCHED = "dc:title|dc:description|photoshop:Headline|dc:creator|dc:rights|xg:keyword|xg:person|xg:place"
FILES = "SELECT ?a ?path ?type ?size { ?a xg:path ?path ; xg:mediaType ?type ; xg:size ?size }"
CAMERAS = """SELECT ?make ?model (COALESCE(?new, ?old) AS ?lens) { ?a tiff:Model ?model OPTIONAL { ?a tiff:Make ?make }
             OPTIONAL { ?a exifEX:LensModel ?new } OPTIONAL { ?a aux:Lens ?old } }"""
SCHEMA = """
CREATE TABLE asset (iri, type, size);
CREATE TABLE camera (make, model, lens);
CREATE VIRTUAL TABLE words USING fts5(text, tokenize = trigram, content = '');
"""
INDEXES = "CREATE INDEX by_type ON asset (type, size); CREATE INDEX by_camera ON camera (make, model, lens);"
# Each gives the rows of the saved query of that name.
QUERIES = {
    "search": "SELECT iri FROM words JOIN asset ON asset.rowid = words.rowid WHERE words MATCH ? ORDER BY iri",
    "cameras": "SELECT make, model, lens, count(*) FROM camera GROUP BY 1, 2, 3 ORDER BY 4 DESC, 1, 2, 3",
    "media-types": "SELECT type, count(*), sum(size) FROM asset GROUP BY 1 ORDER BY 2 DESC, 1",
    "status": "SELECT count(*) FROM asset",
}


def fold(text: str) -> str:
    if text.isascii():
        return text.lower()
    return "".join(it for it in unicodedata.normalize("NFKD", text) if not unicodedata.combining(it)).casefold()


def rows_of(text: str) -> Iterator[list[str]]:
    """The rows of CSV, without the header."""
    rows = csv.reader(io.StringIO(text))
    next(rows, None)
    return rows


class Relational:
    def __init__(self, store: Store, path: Path) -> None:
        """Copies a store's values, through queries that the search index has no part in."""

        def select(query: str) -> Iterator[list[str]]:
            return rows_of(store.output("query", query, "--to", "csv"))

        path.unlink(missing_ok=True)
        self.database = sqlite3.connect(path)
        self.database.executescript(SCHEMA)
        texts = defaultdict(list)
        for asset, text in select(f"SELECT ?a ?text {{ ?a {SEARCHED} ?text }}"):
            texts[asset].append(fold(text))
        # The words of every seventh asset, with how many of those have each.
        self.words: Counter[str] = Counter()
        for number, (asset, file, media_type, size) in enumerate(sorted(select(FILES)), 1):
            text = " ".join(texts.pop(asset, []))
            self.words.update(set(text.split()) if number % 7 == 0 else [])
            self.database.execute("INSERT INTO asset VALUES (?, ?, ?)", (asset, media_type, int(size)))
            text += " " + fold(Path(file).name)
            self.database.execute("INSERT INTO words (rowid, text) VALUES (?, ?)", (number, text))
        self.database.executemany("INSERT INTO camera VALUES (?, ?, ?)", select(CAMERAS))
        self.database.executescript(INDEXES)

    def common_and_rare_words(self) -> tuple[str, str]:
        words = sorted((count, word) for word, count in self.words.items() if len(word) > 3 and word.isalnum())
        return words[-1][1], words[0][1]

    def answer(self, name: str, *words: str) -> tuple[Timing, list[list[str]]]:
        """The median time in this process, with a warm cache, and the rows."""
        times = []
        for _ in range(5):
            start = time.perf_counter()
            rows = self.database.execute(QUERIES[name], [f'"{word}"' for word in words]).fetchall()
            times.append(time.perf_counter() - start)
        return Timing(statistics.median(times), 0, ""), [list(map(str, row)) for row in rows]
