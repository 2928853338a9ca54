"""The job that links an export to a large thesaurus."""

from setting import Bench
from timing import check, measure, within

CONCEPTS = 50_000
TERMS = "https://terms.example/"


def link(bench: Bench) -> None:
    store = bench.collection(times=10).store.indexed()
    rows = store.output("query", "--saved", "keyword-counts", "--to", "csv").splitlines()[1:]
    counts = {keyword: int(count) for keyword, count in (row.rsplit(",", 1) for row in rows)}
    # Every keyword of the collection has a concept, and the other concepts match nothing.
    labels = [*counts, *(f"unused {number}" for number in range(CONCEPTS - len(counts)))]
    thesaurus, result = bench.work / "thesaurus.ttl", bench.work / "linked.nt"
    with thesaurus.open("w") as out:
        print(f"@prefix : <{TERMS}> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .", file=out)
        for number, label in enumerate(labels):
            names = f'skos:prefLabel "{label}"@en, "Begriff {number}"@de ; skos:altLabel "term {number}"@en'
            print(f":c{number} {names} ; skos:broader :c{number // 10} ; skos:inScheme :scheme .", file=out)

    for flags in (["--to", "ntriples", "--crosswalk", "dcterms"], ["--to", "dcxml"]):
        export = store.command("export", *flags, "-o", result)
        plain, linked = measure(export, runs=1), measure([*export, "--link", thesaurus], runs=1)
        with result.open() as lines:
            check("the links", sum(line.count(f"{TERMS}c") for line in lines), sum(counts.values()))
        within(f"`export {' '.join(flags)} --link`, {bench.count * 10:,} assets", linked, "with no link", plain, 2)
    result.unlink()
