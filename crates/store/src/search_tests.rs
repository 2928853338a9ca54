//! The search index beside plain Oxigraph, through random changes. Segments are tiny in these tests.

use std::fs;
use std::path::Path;

use oxigraph::model::NamedNode;
use oxigraph::sparql::{QueryResults, QuerySolution};
use proptest::prelude::*;
use proptest::sample::select;
use xmpgraph_rdf::vocab::xg;
use xmpgraph_xmp::schema::Registry;

use xmpgraph_storage::search::SEGMENT_WEIGHT;

use crate::{
    AssetFilter, Catalog, Facet, FilterKind, IndexOptions, Mask, Order, Query, SavedQuery, Update,
};

#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "Lima", "LIMA", " líma ", "Peru", "Straße am Weiher", "STRASSE", "Cafe\u{301}", "café crème", "ΟΔΟΣ",
    "東京の夜景", "İzmir", "ﬁeld notes", "Peru|Lima", "Heron", "Heron 2", "2", "", "\u{A0}",
];
const WORDS: &[&str] = &[
    "lim",
    "SS",
    "weiher str",
    "CAFÉ",
    "e c",
    "οδοσ",
    "夜",
    "izm",
    "fi",
    "1.x",
    "sub",
    "",
    "none",
];

/// Each `$` stands for a text.
#[rustfmt::skip]
const PROPERTIES: &[&[&str]] = &[
    &["<dc:title><rdf:Alt><rdf:li xml:lang='x-default'>$</rdf:li><rdf:li xml:lang='de'>$</rdf:li></rdf:Alt></dc:title>"],
    &["<dc:description>$</dc:description>", "<photoshop:Headline>$</photoshop:Headline>"],
    &["<dc:rights>$</dc:rights>"],
    &["<dc:subject><rdf:Bag><rdf:li>$</rdf:li><rdf:li xml:lang='es'>$</rdf:li></rdf:Bag></dc:subject>",
      "<dc:subject><rdf:Bag><rdf:li>$</rdf:li><rdf:li>$</rdf:li></rdf:Bag></dc:subject>",
      "<dc:subject><rdf:Bag><rdf:li>$</rdf:li><rdf:li xmp:Label='$'/></rdf:Bag></dc:subject>"],
    &["<lr:hierarchicalSubject><rdf:Bag><rdf:li>Peru|$</rdf:li><rdf:li>$|$|$</rdf:li></rdf:Bag></lr:hierarchicalSubject>"],
    &["<dc:creator><rdf:Seq><rdf:li>$</rdf:li><rdf:li>$</rdf:li></rdf:Seq></dc:creator>", "<dc:creator rdf:resource='file:///home/lima'/>"],
    &["<ext:PersonInImage><rdf:Bag><rdf:li>$</rdf:li></rdf:Bag></ext:PersonInImage>"],
    &["<photoshop:City>$</photoshop:City><photoshop:Country>$</photoshop:Country>"],
    &["<tiff:Model>$</tiff:Model>", "<tiff:Make>$</tiff:Make><tiff:Model>$</tiff:Model>", "<tiff:Make>Heron</tiff:Make><tiff:Model>2</tiff:Model>"],
    &["<aux:Lens>$</aux:Lens>", "<aux:Lens>$</aux:Lens><exifEX:LensModel>$</exifEX:LensModel>"],
    &["<xmp:Rating>4</xmp:Rating>", "<xmp:Rating>0</xmp:Rating>", "<xmp:Rating>-1</xmp:Rating>", "<xmp:Rating>4.50</xmp:Rating>", "<xmp:Rating>$</xmp:Rating>"],
    &["<xmp:CreateDate>2020</xmp:CreateDate>", "<xmp:CreateDate>2020-12-31T23:59:59.5-06:00</xmp:CreateDate>", "<xmp:CreateDate>2021-09-30</xmp:CreateDate>"],
    &["<exif:GPSLatitude>12,3S</exif:GPSLatitude><exif:GPSLongitude>179,59W</exif:GPSLongitude>", "<exif:GPSLatitude>12,3S</exif:GPSLatitude>"],
    &["<xmp:Label>$</xmp:Label>", "<xmp:Label>$</xmp:Label><xmp:Label>twice</xmp:Label>"],
    &["<xmpMM:Pantry><rdf:Bag><rdf:li xmpMM:InstanceID='1' tiff:Model='$' photoshop:Headline='$'/></rdf:Bag></xmpMM:Pantry>"],
];

/// Each `$` stands for a word.
const QUERIES: &[&str] = &[
    "SELECT ?a ?t { ?a xg:matches '$' ; dc:title ?t }",
    "SELECT ?a ?n { ?a xg:size ?n OPTIONAL { ?a xg:matches '$' BIND(1 AS ?hit) } FILTER(!BOUND(?hit)) }",
    "SELECT ?t { [] xg:matches '$' ; dc:title|dc:rights ?t }",
    "SELECT * { VALUES ?w { '$' 'lima' } ?a xg:matches ?w }",
    "SELECT ?a { ?a a xg:Asset MINUS { ?a xg:matches '$' } FILTER NOT EXISTS { ?a xg:matches 'peru' } }",
    "SELECT ?a ?v { { ?a dc:creator ?v } UNION { ?a photoshop:Headline ?v } FILTER(CONTAINS(LCASE(STR(?v)), LCASE('$'))) }",
    "SELECT DISTINCT ?a { { ?a dc:subject ?v } UNION { ?a xg:path ?v } FILTER(CONTAINS(LCASE(?v), '$')) } ORDER BY ?a",
    "SELECT (COUNT(*) AS ?n) { ?a a xg:Asset }",
    "SELECT (COUNT(*) AS ?n) (SUM(?size) AS ?s) { ?a xg:size ?size ; xg:keyword ?k ; xg:matches '$' }",
    "SELECT ?k (COUNT(DISTINCT ?a) AS ?n) { ?a dc:subject ?k } GROUP BY ?k",
    "SELECT ?c (COUNT(?r) AS ?n) (COUNT(DISTINCT ?k) AS ?m) { ?a dc:creator ?c ; xg:keyword ?k OPTIONAL { ?a xmp:Rating ?r } } GROUP BY ?c",
    "SELECT ?y (COUNT(?a) AS ?n) { ?a xg:created ?d ; xmp:Rating ?r FILTER(?r >= 0) } GROUP BY (YEAR(?d) AS ?y) HAVING(COUNT(?a) > 0)",
    "SELECT ?p (COUNT(*) AS ?n) { ?a xmp:Rating 4 OPTIONAL { ?a xg:path ?p } } GROUP BY ?p",
];

#[rustfmt::skip]
const CONDITIONS: &[(&str, &[&str])] = &[
    ("word", WORDS), ("keyword", TEXTS), ("keyword", &["peru|lima", "Lima|Heron"]), ("creator", TEXTS),
    ("person", TEXTS), ("place", TEXTS), ("camera", &["heron", "Heron 2", "2", "lima peru"]), ("lens", TEXTS),
    ("type", &["application", "rdf+xml", "image"]), ("rating", &["4..", "0", "..3", "-1", "4.5"]),
    ("date", &["2020", "2021..", "..2020-12-31", "2020s"]), ("near", &["-12,180,20", "-12,179,20"]),
    ("in", &["sub", "su", "sub/1.xmp", ""]), ("has", &["rights", "label", "keywords", "title@de"]),
    ("missing", &["rights", "label", "dc:subject", "position"]), ("where", &["label=lima", "rating=4.0", "title@de=peru"]),
];

const UPDATES: &[&str] = &[
    "INSERT { ?a dc:subject 'Lima' } WHERE { ?a xg:matches '$' }",
    "DELETE { ?a dc:title ?t ; tiff:Model ?m } WHERE { ?a xg:matches '$' OPTIONAL { ?a dc:title ?t } OPTIONAL { ?a tiff:Model ?m } }",
    "DELETE WHERE { ?a xmp:Rating ?r } ; INSERT { ?a xmp:Rating 4 } WHERE { ?a xg:matches '$' }",
];

#[derive(Clone, Debug)]
enum Change {
    /// Writes and deletes files, and indexes the folder.
    Files(Vec<(usize, Option<String>)>),
    Update(String),
    Revert(Vec<String>),
}

fn packet(properties: &str) -> String {
    let known = |prefix| {
        Registry::standard()
            .namespace(if prefix == "ext" {
                "Iptc4xmpExt"
            } else {
                prefix
            })
            .unwrap()
    };
    let prefixes = "dc xmp xmpMM photoshop lr ext tiff aux exif exifEX".split(' ');
    let namespaces: String = prefixes
        .map(|it| format!(" xmlns:{it}='{}'", known(it)))
        .collect();
    format!(
        "<rdf:RDF xmlns:rdf='{}'><rdf:Description rdf:about=''{namespaces}>{properties}</rdf:Description></rdf:RDF>",
        xmpgraph_xmp::ns::RDF
    )
}

fn filled(
    templates: &'static [&str],
    texts: &'static [&str],
) -> impl Strategy<Value = String> + use<> {
    (select(templates), prop::collection::vec(select(texts), 4)).prop_map(|(template, texts)| {
        (texts.iter()).fold(template.to_owned(), |text, it| text.replacen('$', it, 1))
    })
}

fn files(most: usize) -> impl Strategy<Value = Change> {
    let properties: Vec<_> = PROPERTIES
        .iter()
        .map(|it| prop::option::weighted(0.4, filled(it, TEXTS)))
        .collect();
    let content = properties.prop_map(|it| it.into_iter().flatten().collect());
    prop::collection::vec(
        (0..24_usize, prop::option::weighted(0.8, content)),
        most / 2..most,
    )
    .prop_map(Change::Files)
}

fn changes() -> impl Strategy<Value = Change> {
    let properties =
        prop::sample::subsequence(vec!["dc:subject".to_owned(), "dc:title".to_owned()], 0..2);
    prop_oneof![
        files(6),
        filled(UPDATES, WORDS).prop_map(Change::Update),
        properties.prop_map(Change::Revert)
    ]
}

fn conditions() -> impl Strategy<Value = Vec<(&'static str, &'static str)>> {
    let condition = select(CONDITIONS).prop_flat_map(|(kind, values)| (Just(kind), select(values)));
    prop::collection::vec(condition, 0..3)
}

fn rows(catalog: &Catalog, query: &Query) -> Vec<String> {
    let text = |row: QuerySolution| {
        row.iter()
            .map(|(name, it)| format!("{name}={it} "))
            .collect::<String>()
    };
    let read = |results: QueryResults<'_>| match results {
        QueryResults::Solutions(rows) => rows.map(|row| Ok(text(row?))).collect(),
        _ => Ok(Vec::new()),
    };
    let mut rows: Vec<_> = catalog.evaluate(query, &(), read).unwrap();
    if !query.text().contains("ORDER BY") {
        rows.sort();
    }
    rows
}

fn on_graph(mut query: Query) -> Query {
    query.uses_index = false;
    query
}

fn assert_queries_agree(catalog: &Catalog, word: &str, mask: Option<&Mask>) {
    let saved = ["cameras", "keyword-counts", "media-types"]
        .map(|it| SavedQuery::find(it).unwrap().query());
    let search = SavedQuery::find("search")
        .unwrap()
        .query()
        .bind("text", word);
    let own = QUERIES.iter().map(|it| Query::new(it.replace('$', word)));
    for mut query in own.chain(saved).chain([search]) {
        query.mask = mask.cloned();
        assert_eq!(
            rows(catalog, &query),
            rows(catalog, &on_graph(query.clone())),
            "{}",
            query.text()
        );
    }
    let (status, graph) = (catalog.status().unwrap(), catalog.graph().unwrap());
    let warnings = graph
        .quads_for_pattern(None, Some(xg::WARNING), None, None)
        .count();
    assert_eq!(
        [status.triples, status.warnings],
        [graph.len().unwrap() as u64, warnings as u64]
    );
}

fn assert_filter_agrees(
    catalog: &Catalog,
    filter: &AssetFilter,
    order: &Order,
    mask: Option<&Mask>,
) {
    let select = |filter: &AssetFilter| catalog.select_with(filter, mask.cloned(), None).unwrap();
    let (selection, mut query) = (
        select(filter),
        on_graph(Query::new(filter.query(order).unwrap())),
    );
    query.mask = mask.cloned();
    let row = |iri: NamedNode| format!("?asset={iri} ");
    let found: Vec<_> = selection
        .assets(order, 0, usize::MAX)
        .unwrap()
        .into_iter()
        .map(row)
        .collect();
    assert_eq!(found, rows(catalog, &query), "{}", query.text());

    // Choosing a facet's value leaves as many assets as its count says.
    for (facet, kind) in [
        (Facet::KeywordsBelow("peru".to_owned()), FilterKind::Keyword),
        (Facet::Creator, FilterKind::Creator),
        (Facet::Place, FilterKind::Place),
        (Facet::Lens, FilterKind::Lens),
        (Facet::Rating, FilterKind::Rating),
        (Facet::Month, FilterKind::Date),
        (Facet::Folder, FilterKind::In),
    ] {
        for count in selection.counts(&facet).unwrap() {
            let mut narrower = filter.clone();
            if narrower
                .add(kind, &count.value, Registry::standard())
                .is_ok()
            {
                assert_eq!(
                    select(&narrower).len() as u64,
                    count.assets,
                    "{facet:?} {count:?}"
                );
            }
        }
    }
}

fn apply(catalog: &Catalog, folder: &Path, options: &IndexOptions, change: Change) {
    SEGMENT_WEIGHT.store(8 << 10, std::sync::atomic::Ordering::Relaxed);
    match change {
        Change::Files(files) => {
            for (number, properties) in files {
                let path = folder.join(
                    format!("{}/{number}.xmp", ["", "sub", "subway/deep"][number % 3])
                        .trim_start_matches('/'),
                );
                fs::create_dir_all(path.parent().unwrap()).unwrap();
                let _ = fs::remove_file(&path);
                properties
                    .into_iter()
                    .for_each(|it| fs::write(&path, packet(&it)).unwrap());
            }
            catalog.index(&[folder.into()], options, &()).unwrap();
        }
        // An update that would break a schema is refused, and changes nothing.
        Change::Update(text) => drop(catalog.update(&Update::new(text), &())),
        Change::Revert(properties) => drop(catalog.revert(&[], &properties, &()).unwrap()),
    }
}

#[test]
fn every_shortcut_and_filter_agrees_with_the_graph_after_any_change() {
    let orders = select(vec![
        Order::Name,
        Order::Newest,
        Order::Oldest,
        Order::BestRated,
        Order::Largest,
    ]);
    let probes = (
        select(WORDS),
        prop::collection::vec((conditions(), orders), 4),
        0..3,
    );
    let steps = prop::collection::vec((changes(), probes), 3..6);
    xmpgraph_testkit::check(
        6,
        (files(24), steps, any::<[bool; 2]>()),
        |(first, steps, [is_exact, skips])| {
            let folder = tempfile::tempdir().unwrap();
            let folder = folder.path().canonicalize().unwrap();
            let options = IndexOptions {
                exact: Some(is_exact),
                skipped_namespaces: skips.then(|| vec!["photoshop".to_owned(), "aux".to_owned()]),
                ..IndexOptions::default()
            };
            let catalog = Catalog::in_memory().unwrap();
            apply(&catalog, &folder, &options, first);
            let renaming = Mask::new([(
                format!("file://{}/", folder.display()),
                "https://example.org/".to_owned(),
            )]);
            for (change, (word, filters, masking)) in steps {
                apply(&catalog, &folder, &options, change);
                assert_queries_agree(
                    &catalog,
                    word,
                    [None, Some(&renaming), Some(&Mask::new([]))][masking as usize],
                );
                for (conditions, order) in filters {
                    let mut filter = AssetFilter::default();
                    for (kind, value) in conditions {
                        let value = if kind == "in" {
                            folder.join(value).display().to_string()
                        } else {
                            value.to_owned()
                        };
                        // A blank name is refused.
                        let _ = filter.add(
                            FilterKind::from_name(kind).unwrap(),
                            &value,
                            Registry::standard(),
                        );
                    }
                    assert_filter_agrees(
                        &catalog,
                        &filter,
                        &order,
                        (masking == 1).then_some(&renaming),
                    );
                }
            }
        },
    );
}

#[test]
fn the_saved_counts_and_searches_never_read_the_graph() {
    let catalog = Catalog::in_memory().unwrap();
    let saved = ["cameras", "keyword-counts", "media-types"]
        .map(|it| SavedQuery::find(it).unwrap().query());
    let search = SavedQuery::find("search")
        .unwrap()
        .query()
        .bind("text", "weir");
    let own = QUERIES[5..].iter().map(|it| Query::new(*it));
    for query in own.chain(saved).chain([search]) {
        let mut tree = query.parse(Registry::standard()).unwrap().query;
        assert!(
            !catalog
                .use_search_index(&mut tree, None)
                .unwrap()
                .needs_graph,
            "{}",
            query.text()
        );
    }
}

fn titled(number: usize, title: &str) -> (usize, Option<String>) {
    (number, Some(format!("<dc:title>{title}</dc:title>")))
}

fn matching(catalog: &Catalog, word: &str) -> usize {
    rows(
        catalog,
        &Query::new(format!("SELECT ?a {{ ?a xg:matches '{word}' }}")),
    )
    .len()
}

#[test]
fn a_later_operation_of_an_update_finds_what_an_earlier_one_wrote() {
    let (folder, catalog) = (tempfile::tempdir().unwrap(), Catalog::in_memory().unwrap());
    apply(
        &catalog,
        folder.path(),
        &IndexOptions::default(),
        Change::Files(vec![titled(0, "Weir"), titled(1, "Lock")]),
    );
    let update = "INSERT { ?a dc:creator 'Miller' } WHERE { ?a xg:matches 'weir' } ;
                  INSERT { ?a dc:rights 'Free' } WHERE { ?a xg:matches 'mill' }";
    catalog.update(&Update::new(update), &()).unwrap();
    assert_eq!(matching(&catalog, "free weir"), 1);
}

#[test]
fn many_small_edits_leave_few_segments() {
    let (folder, catalog) = (tempfile::tempdir().unwrap(), Catalog::in_memory().unwrap());
    for number in 0..32 {
        apply(
            &catalog,
            folder.path(),
            &IndexOptions::default(),
            Change::Files(vec![titled(number, "Weir")]),
        );
    }
    let parts = catalog.with_search(|view| Ok(view.parts.len())).unwrap();
    assert!(parts <= 8, "{parts}");
    assert_eq!(matching(&catalog, "weir"), 32);
}

#[cfg(feature = "rocksdb")]
mod on_disk {
    use std::path::PathBuf;

    use super::*;
    use crate::Access;

    /// A store of 30 weirs, one of which is a lock since the last commit, and a copy of its search
    /// index from before that.
    fn store() -> (tempfile::TempDir, PathBuf, PathBuf) {
        let root = tempfile::tempdir().unwrap();
        let (photos, store) = (root.path().join("photos"), root.path().join("store"));
        let catalog = Catalog::open(&store, Access::Create, &()).unwrap();
        let index = |files| {
            apply(
                &catalog,
                &photos,
                &IndexOptions::default(),
                Change::Files(files),
            )
        };
        index((0..30).map(|number| titled(number, "Weir")).collect());
        let mut folders = store.read_dir().unwrap().map(|it| it.unwrap().path());
        let is_search = |it: &PathBuf| {
            it.file_name()
                .unwrap()
                .to_string_lossy()
                .starts_with("search-")
        };
        let search = folders.find(is_search).unwrap();
        xmpgraph_storage::folder::copy_files(&search, &root.path().join("older")).unwrap();
        index(vec![titled(7, "Lock gate")]);
        (root, store, search)
    }

    #[test]
    fn an_index_that_is_lost_behind_damaged_or_cannot_be_written_gives_the_same_answers() {
        fn each_segment(search: &Path, change: fn(&mut Vec<u8>)) {
            for path in search.read_dir().unwrap().map(|it| it.unwrap().path()) {
                if path.extension().is_some() {
                    let mut bytes = fs::read(&path).unwrap();
                    change(&mut bytes);
                    fs::write(path, bytes).unwrap();
                }
            }
        }
        let faults: [fn(&Path, &Path); 6] = [
            |_, search| fs::remove_dir_all(search).unwrap(),
            |root, search| {
                fs::remove_dir_all(search)
                    .and_then(|()| fs::rename(root.join("older"), search))
                    .unwrap()
            },
            |_, search| fs::write(search.join("manifest"), "torn").unwrap(),
            |_, search| each_segment(search, |bytes| bytes.truncate(9)),
            |_, search| each_segment(search, |bytes| bytes.fill(0)),
            |_, search| {
                fs::remove_dir_all(search)
                    .and_then(|()| fs::write(search, "in the way"))
                    .unwrap()
            },
        ];
        for (number, fault) in faults.into_iter().enumerate() {
            let (root, store, search) = store();
            fault(root.path(), &search);
            // Either a reader or a writer may meet the fault first.
            let accesses = [Access::Read, Access::Write, Access::Read];
            for access in &accesses[number % 2..] {
                let catalog = Catalog::open(&store, *access, &()).unwrap();
                assert_eq!(
                    [matching(&catalog, "weir"), matching(&catalog, "gate")],
                    [29, 1],
                    "fault {number}"
                );
            }
            assert_eq!(search.join("manifest").exists(), number != 5);
        }
    }
}
