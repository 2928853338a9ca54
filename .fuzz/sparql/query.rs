//! Any text is a query or gets an error, and explaining the error never panics.
#![no_main]

use xmpgraph_sparql::Query;
use xmpgraph_xmp::schema::Registry;

libfuzzer_sys::fuzz_target!(|text: &str| {
    _ = Query::new(text).form(Registry::standard());
});
