//! A sheet holds its values whole, and one that is not changed changes nothing.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use xmpgraph_store::oxrdf::NamedNode;
use xmpgraph_store::{
    AssetFilter, Catalog, Destination, ImportOptions, IndexOptions, Order, Property, SheetFormat,
};
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{ArrayKind, Node, Packet, Writer};

use crate::support::Sandbox;

const COLUMNS: &str =
    "title title@de creator keywords identifier LocationShown xmp:CreateDate rating";

/// Texts made of what separates, escapes, or is converted by a spreadsheet.
fn texts() -> impl Strategy<Value = String> {
    const PIECES: [&str; 26] = [
        ";", "; ", ",", "\"", "'", "\\", "u{41}", "\n", "\r", "\t", " ", "\u{A0}", "=", "-", "007",
        "1/2", "1e5", "May", "true", "#N/A", "_x000D_", "é", "e\u{301}", "🌊", "file", "<&>",
    ];
    vec(select(&PIECES[..]), 1..5).prop_map(|pieces| pieces.concat())
}

fn packets() -> impl Strategy<Value = Packet> {
    let dates = [
        "1931",
        "1931-05",
        "1850-05-14",
        "2020-04-03T07:15",
        "2020-04-03T07:15:20.5+02:00",
    ];
    let item = prop_oneof![9 => texts(), 1 => Just(String::new())];
    let parts = (
        vec(texts(), 6),
        vec(item, 1..4),
        vec(texts(), 1..3),
        select(dates.to_vec()),
        -1..=5_i8,
    );
    parts.prop_map(|(texts, creators, keywords, date, rating)| {
        let mut packet = Packet::default();
        let paths = [
            "dc:title[@xml:lang='x-default']",
            "dc:title[@xml:lang='de']",
            "dc:identifier",
            "Iptc4xmpExt:LocationShown[1]/Iptc4xmpExt:CountryName",
            "Iptc4xmpExt:LocationShown[2]/Iptc4xmpExt:City",
            "Iptc4xmpExt:LocationShown[2]/Iptc4xmpExt:LocationName[@xml:lang='x-default']",
        ];
        let list =
            |kind, items: Vec<String>| Node::array(kind, items.into_iter().map(Node::simple));
        let others = [
            ("dc:creator", list(ArrayKind::Seq, creators)),
            ("dc:subject", list(ArrayKind::Bag, keywords)),
            ("xmp:CreateDate", Node::simple(date)),
            ("xmp:Rating", Node::simple(rating.to_string())),
        ];
        for (path, node) in paths
            .into_iter()
            .zip(texts.into_iter().map(Node::simple))
            .chain(others)
        {
            packet.set(path, node).unwrap();
        }
        packet
    })
}

/// Indexes one file with this packet.
fn catalog(sandbox: &Sandbox, packet: &Packet) -> (Catalog, Vec<NamedNode>) {
    sandbox.file("a.xmp", Writer::packet().write(packet).unwrap());
    let catalog = Catalog::in_memory().unwrap();
    catalog
        .index(&[sandbox.path("a.xmp")], &IndexOptions::default(), &())
        .unwrap();
    let assets = catalog
        .select(&AssetFilter::default())
        .unwrap()
        .assets(&Order::Name, 0, 1)
        .unwrap();
    (catalog, assets)
}

#[test]
fn a_sheet_gives_its_values_to_an_asset_that_has_none() {
    let columns = COLUMNS
        .split(' ')
        .map(|it| Property::parse(it, Registry::standard()).unwrap());
    let columns: Vec<_> = columns.collect();
    let formats = select(vec![SheetFormat::Csv, SheetFormat::Xlsx]);
    xmpgraph_testkit::check(64, (packets(), formats), |(packet, format)| {
        let (sandbox, mut options) = (Sandbox::new(), ImportOptions::default());
        (options.force, options.clear_empty) = (true, true);
        let sheet = sandbox.path("sheet");
        let (full, assets) = catalog(&sandbox, &packet);
        full.export_sheet(&assets, &columns, format, Destination::Path(&sheet), &())
            .unwrap();
        assert_eq!(full.import(&sheet, &options, drop, &()).unwrap(), 0);

        let (blank, _) = catalog(&sandbox, &Packet::default());
        assert_eq!(blank.import(&sheet, &options, drop, &()).unwrap(), 1);
        assert_eq!(
            blank.asset(assets[0].as_str()).unwrap().unwrap().packet,
            packet
        );
    });
}

#[test]
fn a_sheet_of_any_packet_changes_nothing() {
    xmpgraph_testkit::check(24, xmpgraph_testkit::registered_packets(), |packet| {
        let sandbox = Sandbox::new();
        let names = packet
            .properties
            .iter()
            .map(|(name, _)| format!("{name:?}"));
        let columns: Vec<_> = names
            .map(|it| Property::parse(&it, Registry::standard()).unwrap())
            .collect();
        let (sheet, (catalog, assets)) = (sandbox.path("sheet"), catalog(&sandbox, &packet));
        let mut options = ImportOptions::default();
        options.clear_empty = true;
        catalog
            .export_sheet(
                &assets,
                &columns,
                SheetFormat::Csv,
                Destination::Path(&sheet),
                &(),
            )
            .unwrap();
        assert_eq!(catalog.import(&sheet, &options, drop, &()).unwrap(), 0);
    });
}

mod shared {
    use crate::support::Sandbox;

    #[test]
    #[ignore = "needs the shared corpus"]
    fn an_unchanged_sheet_of_real_files_stages_no_edit() {
        let (sandbox, shared) = (Sandbox::new(), xmpgraph_testkit::shared());
        let [corpus, native] = ["corpus", "native"].map(|it| shared.join(it).display().to_string());
        assert!(sandbox.run(&["index", &corpus, &native]).code < 2);
        for format in ["sheet", "xlsx"] {
            sandbox.ok(&["export", "--to", format, "-o", format]);
            let run = sandbox.run(&["import", format, "--clear-empty"]).exits(0);
            assert_eq!(run.err, "nothing changed\n");
        }
    }
}
