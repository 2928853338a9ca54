//! The manual says what is true.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Command;

use crate::support::Sandbox;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn page(name: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(name)).unwrap()
}

/// The folder that the manual calls /home/you. It has the checkout's `data`, and the samples as
/// `Pictures`.
fn home() -> Sandbox {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink(Path::new(ROOT).join("data"), sandbox.path("data")).unwrap();
    shell(&sandbox, "cp -R data/samples Pictures");
    sandbox
}

/// Runs a script that must succeed, and gives what it prints as the manual would show it.
fn shell(home: &Sandbox, script: &str) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_xmpgraph")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let output = Command::new("bash")
        .args(["-eo", "pipefail", "-c", &format!("exec 2>&1\n{script}")])
        .current_dir(home.path(""))
        .env("PATH", &path)
        .env("HOME", home.path("").components().as_path())
        .env("LC_ALL", "C")
        .env_remove("XMPGRAPH_STORE")
        .output()
        .unwrap();
    let here = home.path("").display().to_string();
    let printed = String::from_utf8_lossy(&output.stdout).replace(&here, "/home/you/");
    assert!(output.status.success(), "{script}{printed}");
    printed
}

/// The lines of some output, less the time that a job took.
fn timeless(text: &str) -> Vec<&str> {
    let lines = text.lines().map(|line| match line.rsplit_once(" in ") {
        Some((start, time)) if time.ends_with(" s") => start,
        _ => line,
    });
    lines.collect()
}

/// Runs a page's shell blocks in order, but for those that build, and counts them. A text block
/// right after one is what it prints.
fn run_blocks(name: &str) -> usize {
    let (sandbox, text) = (home(), page(name));
    let blocks = text
        .split("```sh\n")
        .skip(1)
        .filter_map(|rest| rest.split_once("```"));
    let blocks: Vec<_> = blocks
        .filter(|(block, _)| !block.starts_with("make "))
        .collect();
    for (block, after) in &blocks {
        if block.starts_with("xmpgraph serve") {
            serve(&sandbox, block);
            continue;
        }
        let printed = shell(&sandbox, block);
        if let Some(shown) = after.strip_prefix("\n\n```text\n") {
            let shown = shown.split("```").next().unwrap();
            assert_eq!(timeless(&printed), timeless(shown), "{block}");
        }
    }
    blocks.len()
}

/// Starts the server on a free port, and stops it once it has told its address.
fn serve(sandbox: &Sandbox, line: &str) {
    let words: Vec<_> = line
        .split_whitespace()
        .skip(1)
        .chain(["--bind", "127.0.0.1:0"])
        .collect();
    let (reader, writer) = std::io::pipe().unwrap();
    let mut server = sandbox
        .command(&words)
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let is_up = BufReader::new(reader)
        .lines()
        .any(|line| line.unwrap().contains("http://127.0.0.1:"));
    server.kill().unwrap();
    server.wait().unwrap();
    assert!(is_up, "{line}");
}

#[test]
fn the_commands_in_the_readme_and_the_guide_run() {
    assert!(run_blocks("README.md") > 0);
    assert!(run_blocks("docs/guide.md") > 10);
}

#[test]
fn the_recipes_in_the_cookbook_and_the_page_on_publishing_run() {
    assert!(run_blocks("docs/cookbook.md") > 10);
    assert!(run_blocks("docs/publishing.md") > 3);
}

#[test]
fn the_counterparts_of_exiftools_commands_run() {
    let (sandbox, text) = (home(), page("docs/exiftool.md"));
    let code = text.split('`').skip(1).step_by(2);
    let commands = Vec::from_iter(code.filter(|it| it.starts_with("xmpgraph ")));
    assert!(commands.len() > 20);
    for command in commands {
        let printed = shell(&sandbox, &command.replace("\\|", "|"));
        let is_idle = printed.contains("no asset matches") || printed.contains("nothing to");
        assert!(!is_idle, "{command}: {printed}");
    }
}

#[test]
fn the_conformance_table_names_tests_that_exist() {
    let table = page("docs/conformance.md");
    let tests: Vec<_> = table
        .split('`')
        .filter(|code| !code.contains(' '))
        .filter_map(|code| code.split_once("::"))
        .collect();
    assert!(tests.len() > 50);
    for (file, name) in tests {
        let name = name.rsplit("::").next().unwrap();
        assert!(
            page(file).contains(&format!(" {name}(")),
            "{file} has no {name}"
        );
    }
}

#[test]
fn every_page_is_listed_and_every_link_leads_somewhere() {
    let pages = Path::new(ROOT)
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|item| item.unwrap().file_name());
    for name in pages
        .map(|name| format!("docs/{}", name.display()))
        .filter(|name| name.ends_with(".md"))
    {
        assert!(page("README.md").contains(&format!("({name})")), "{name}");
        let text = page(&name);
        let links = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, part) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                name.clone()
            } else {
                format!("docs/{file}")
            };
            assert!(Path::new(ROOT).join(&target).exists(), "{name}: {link}");
            assert!(
                part.is_empty() || has_heading(&page(&target), part),
                "{name}: {link}"
            );
        }
    }
}

fn has_heading(page: &str, anchor: &str) -> bool {
    let headings = page.lines().filter(|line| line.starts_with('#'));
    headings
        .map(|line| line.trim_start_matches(['#', ' ']).to_lowercase())
        .any(|words| {
            let kept = words
                .chars()
                .filter(|c| c.is_alphanumeric() || " -_".contains(*c));
            String::from_iter(kept).replace(' ', "-") == anchor
        })
}
