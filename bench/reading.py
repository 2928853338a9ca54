"""The jobs that read files: indexing, converting and querying."""

import re
import sys
from collections import Counter
from pathlib import Path

from generate import RARE
from setting import Bench, Collection, remover
from timing import Command, check, faster, measure, row, under_a_gigabyte, within

PARAMETERS = {
    "by-creator": {"creator": "Studio 7"},
    "by-date": {"from": "2020", "to": "2020"},
    "by-keyword": {"keyword": RARE},
    "search": {"text": "topic 12"},
    "within-box": {"south": "10", "west": "20", "north": "40", "east": "80"},
}


def oxigraph_load(bench: Bench, files: Collection) -> Command:
    triples = bench.work / "triples.nt"
    files.store.output("export", "--to", "ntriples", "-o", triples)
    return ["oxigraph", "load", "--location", bench.work / "oxigraph", "--file", triples]


def index(bench: Bench) -> None:
    files = bench.collection()
    store, job = files.store, "`index`, new store"
    ours = store.index_anew(runs=3)
    if not bench.own:
        check("assets", store.count("?a a xg:Asset"), bench.count)
    faster(job, ours, "`exiv2 -px`", files.peer("exiv2", "-px", runs=3), 2)
    load = measure(oxigraph_load(bench, files), before=remover(bench.work / "oxigraph"))
    faster(job, ours, "`oxigraph load`", load, 1)
    if files.released:
        faster(job, ours, "the earlier build", files.released.index_anew(runs=1), 1)
        size, theirs = store.megabytes(), files.released.megabytes()
        cells = f"{size:.0f} MB", "the earlier build", f"{theirs:.0f} MB", f"{size / theirs:.2f}× the size", "1×"
        row("the store's size", *cells, "met" if size <= theirs else "missed")
    find = measure(["find", files.folder, "-printf", "%p %s %T@\\n"], runs=9)
    within("`index`, nothing changed", measure(store.command("index", files.folder), runs=9), "`find -printf`", find, 5)


def convert(bench: Bench) -> None:
    files, job = bench.collection(), "`convert --to ntriples`"
    ours = measure([bench.binary, "convert", files.folder, "--to", "ntriples", "-q"], runs=5)
    faster(job, ours, "`exempi -R -x`", files.peer("exempi", "-R", "-x", runs=3), 4)
    faster(job, ours, "`exiftool -fast2 -j -XMP:all`", files.peer("exiftool", "-fast2", "-j", "-XMP:all"), 50)


def library(bench: Bench) -> None:
    """Each peer reads Exif, IPTC-IIM and XMP, as xmpgraph does."""
    files, job = bench.collection("library"), "library: `convert --to ntriples`"
    indexing, exiv2 = files.store.index_anew(runs=3), files.peer("exiv2", "-pa", runs=3)
    ours = measure([bench.binary, "convert", files.folder, "--to", "ntriples", "-q"], runs=5)
    # The processes share one output, which can cut a line in two. One process has whole lines.
    names = b"\n".join(bytes(path) for path in files.files if path.suffix == ".jpg")
    (bench.work / "photos").write_bytes(names)
    models: Command = ["xargs", "-a", bench.work / "photos", "-d", "\\n", "exiv2", "-K", "Exif.Image.Model", "-Pv"]
    theirs = Counter(line.split(".jpg")[-1].strip() for line in measure(models, runs=1, keep=True).output.splitlines())
    rows = files.store.output("query", "SELECT ?model { ?a tiff:Model ?model }", "--to", "csv").splitlines()
    check("the cameras", Counter(rows[1:]), theirs)
    within("library: `index`, new store", indexing, "`exiv2 -pa`", exiv2, 1.5)
    faster(job, ours, "`exempi -x`", files.peer("exempi", "-x", runs=3), 2)
    faster(job, ours, "`exiv2 -pa`", exiv2)
    groups = ["-EXIF:all", "-IPTC:all", "-XMP:all"]
    faster(job, ours, f"`exiftool -fast2 -j {' '.join(groups)}`", files.peer("exiftool", "-fast2", "-j", *groups))


def keyword(bench: Bench) -> None:
    files = bench.collection()
    store = files.store.indexed()
    counts = store.output("query", "SELECT ?k { ?a dc:subject ?k } GROUP BY ?k ORDER BY COUNT(*) ?k", "--to", "csv")
    words = [word for word in counts.splitlines()[1:] if word.isalnum()]
    word = RARE if RARE in words else words[0]
    ours = measure(
        store.command("query", f'SELECT ?a {{ ?a dc:subject "{word}" }}', "--to", "paths"), runs=21, keep=True
    )
    condition = f"$XMP:Subject =~ /\\b{word}\\b/"
    theirs = files.peer("exiftool", "-fast2", "-q", "-m", "-if", condition, "-p", "$FilePath", keep=True)
    check("the keyword query", sorted(ours.output.splitlines()), sorted(theirs.output.splitlines()))
    faster("a keyword query", ours, "`exiftool -if`", theirs, 1000)


def saved(bench: Bench) -> None:
    files = bench.collection()
    store = files.store.indexed()
    measure(oxigraph_load(bench, files), runs=1, before=remover(bench.work / "oxigraph"))
    listing = measure([bench.binary, "queries"], runs=1, keep=True).output
    for name in re.findall(r"^\S+", listing, re.MULTILINE):
        given = {"file": str(files.files[len(files.files) // 7])} if name == "lineage" else PARAMETERS.get(name, {})
        command = [*store.command("query", "--saved", name), *(f"--param={key}={it}" for key, it in given.items())]
        plain = measure([*command, "--print-query"], runs=1, keep=True).output
        ours = measure([*command, "--to", "tsv"], runs=5, keep=True)
        peer: Command = ["oxigraph", "query", "--location", bench.work / "oxigraph", "--results-format", "tsv"]
        theirs = measure([*peer, "-q", plain], runs=5, keep=True)
        check(name, ours.output, theirs.output)
        within(f"saved query `{name}`", ours, "`oxigraph query`", theirs, 1.2)


def scale(bench: Bench) -> None:
    stores = [bench.collection(times=times).store for times in (1, 10)]
    indexing = [store.index_anew(runs) for store, runs in zip(stores, (3, 1), strict=True)]
    exports = [measure(store.command("export", "--to", "ntriples"), runs=3) for store in stores]
    check("the large collection", stores[1].count("?a a xg:Asset"), bench.count * 10)
    for name, (small, large), times in (("index", indexing, 11), ("export", exports, 12)):
        job = f"`{name}`, {bench.count * 10:,} assets"
        within(job, large, f"{bench.count:,} assets", small, times)
        under_a_gigabyte(job, large.megabytes)


def python(bench: Bench) -> None:
    """Each library runs in one Python process."""
    listing = bench.work / "photos"
    listing.write_text("\n".join(str(path) for path in bench.collection("library").files if path.suffix == ".jpg"))
    command: Command = [sys.executable, "-B", Path(__file__).with_name("read_files.py")]
    ours = measure([*command, "xmpgraph", listing], runs=3, keep=True)
    for name, module, runs in (("pyexiv2", "pyexiv2", 3), ("PyExifTool", "exiftool", 1)):
        theirs = measure([*command, module, listing], runs=runs, keep=True)
        check(f"the cameras by {name}", ours.output, theirs.output)
        faster("library: `xmpgraph.read` of each file", ours, name, theirs, 1)
