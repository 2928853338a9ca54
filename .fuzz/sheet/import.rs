//! Any bytes are refused or read as a sheet, and no name or value in it makes the import panic.
//! Its rows name the file `a`.
#![no_main]

use xmpgraph_asset::{Asset, location};
use xmpgraph_convert::ImportOptions;
use xmpgraph_convert::sheet::{Files, Sheet};
use xmpgraph_xmp::Writer;
use xmpgraph_xmp::schema::Registry;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ImportOptions::default();
    options.clear_empty = bytes.len() % 2 == 0;
    let Ok(sheet) = Sheet::parse(bytes, Registry::standard(), &options) else {
        return;
    };
    let mut asset = Asset::new(location::file_iri("/a".as_ref()), "/a".into(), "a".into());
    let mut files = Files::default();
    files.add(0, asset.path.clone(), Vec::new());
    for (_, rows) in sheet.rows_by_asset(&files, &[], &mut Vec::new()) {
        // One row at a time, so that each is compared with what the last one left.
        for row in rows {
            sheet.merge(&[row], &mut asset);
            _ = Writer::packet().write(&asset.packet);
        }
    }
});
