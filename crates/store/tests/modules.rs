//! The rules that keep the modules of this crate and of its storage apart.

#![allow(clippy::unwrap_used)]

use std::fs;
use std::path::{Path, PathBuf};

/// The folders of the top-level modules in the order of each `lib.rs`, which is lowest first.
fn modules() -> Vec<PathBuf> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    [
        modules_of(&here.join("../storage/src")),
        modules_of(&here.join("src")),
    ]
    .concat()
}

fn name(module: &Path) -> &str {
    module.file_name().unwrap().to_str().unwrap()
}

fn modules_of(source: &Path) -> Vec<PathBuf> {
    let text = fs::read_to_string(source.join("lib.rs")).unwrap();
    let names = text.lines().filter_map(|line| {
        let line = line.trim_start_matches("pub ");
        line.strip_prefix("mod ")?.strip_suffix(';')
    });
    names.map(|name| source.join(name)).collect()
}

fn files_at(path: PathBuf) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(items) => items.flat_map(|it| files_at(it.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|it| it != "rs") => Vec::new(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// The lines of a module's code that have any of these texts, each with its file.
fn mentions(module: &Path, texts: &[String]) -> Vec<String> {
    let mut found = Vec::new();
    for file in files_at(module.to_owned()) {
        let code = fs::read_to_string(&file).unwrap();
        let code = code.split("#[cfg(test)]\nmod ").next().unwrap();
        let lines = code.lines().filter(|it| !it.trim_start().starts_with("//"));
        let lines = lines.filter(|line| texts.iter().any(|text| line.contains(text)));
        found.extend(lines.map(|line| format!("{}: {line}", file.display())));
    }
    found
}

#[test]
fn no_module_imports_from_one_above_it() {
    let modules = modules();
    assert_eq!([name(&modules[0]), name(&modules[1])], ["folder", "ledger"]);
    for (index, module) in modules.iter().enumerate() {
        let above = modules[index + 1..].iter().map(|it| name(it));
        let above = above.flat_map(|it| [format!("crate::{it}::"), format!("crate::{it};")]);
        let found = mentions(module, &above.collect::<Vec<_>>());
        assert!(found.is_empty(), "{found:#?}");
    }
}

#[test]
fn only_the_ledger_knows_how_it_is_stored() {
    let libraries = ["redb::", "postcard::", "lz4_flex::"].map(str::to_owned);
    for module in modules() {
        // The search index has files and an encoding of its own.
        let found = mentions(
            &module,
            &libraries[..if name(&module) == "search" { 1 } else { 3 }],
        );
        assert_eq!(found.is_empty(), name(&module) != "ledger", "{found:#?}");
    }
}
