//! Ordinary work under a limit on the address space.
#![cfg(target_os = "linux")]

use super::run_limited;
use crate::support::{Sandbox, keywords, xmp};

const GIBIBYTE: &str = "-v 1048576";

#[test]
fn an_edit_is_made_written_and_undone_in_one_gibibyte() {
    let sandbox = Sandbox::new();
    for n in 0..20 {
        sandbox.file(format!("in/{n}.xmp"), keywords(&["reed"]));
    }
    // The second limit has room for the allocator's usual reservation, and for little else.
    for limit in [GIBIBYTE, "-v 1250000"] {
        let run = |arguments: &[&str]| run_limited(&sandbox, limit, arguments).exits(0);
        run(&["index", "in"]);
        run(&[
            "update",
            "INSERT { ?a xmp:Rating 3 } WHERE { ?a a xg:Asset }",
        ]);
        run(&["write"]).says("20 existing sidecars");
        run(&["write", "--undo"]).says("20 existing sidecars");
        let rated = run(&["query", "ASK { ?a xmp:Rating 3 }"]);
        assert_eq!(rated.out, "false\n");
    }
}

#[test]
fn a_depth_limit_is_never_more_than_the_stack_has_room_for() {
    let sandbox = Sandbox::new();
    let nested = |depth| {
        let open = "<dc:source rdf:parseType=\"Resource\">".repeat(depth);
        xmp(&format!("{open}{}", "</dc:source>".repeat(depth)))
    };
    sandbox.file("deep.xmp", nested(100_000));
    let index = |file| {
        let arguments = ["index", file, "--exact", "--max-depth", "1000000"];
        run_limited(&sandbox, GIBIBYTE, &arguments)
    };
    let refusal = index("deep.xmp").exits(1).says("depth limit of ").err;
    let (_, limit) = refusal.split_once("depth limit of ").unwrap();
    let limit = limit.split(|c: char| !c.is_ascii_digit()).next().unwrap();
    sandbox.file("deepest.xmp", nested(limit.parse().unwrap()));
    index("deepest.xmp").exits(0);
}
