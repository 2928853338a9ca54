//! An asset as lines for a terminal.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;
use xmpgraph_asset::Asset;
use xmpgraph_asset::layers::Origin;
use xmpgraph_asset::notice::printable;

use super::listing::{Listed, Version};
use super::summary;

/// A longer label is shown whole, but does not widen its column.
const WIDEST: usize = 40;
/// A longer run of characters with no space is data, such as a thumbnail, and is cut.
const LONGEST_WORD: usize = 400;

pub(super) fn render(asset: &Asset, listed: Option<&[Listed]>) -> String {
    let mut out = format!("{}\n", printable(&asset.label().to_string_lossy()));
    let lines = summary(asset).into_iter();
    let mut lines: Vec<_> = lines
        .map(|it| (it.label.to_owned(), it.values.join("; ")))
        .collect();
    lines.push((
        "File".to_owned(),
        format!("{}, {}", asset.media_type, size(asset.size)),
    ));
    let sidecars = asset.sidecars.iter().filter_map(|it| it.file_name());
    lines.extend(sidecars.map(|it| ("Sidecar".to_owned(), it.display().to_string())));
    table(&lines, &mut out);
    if let Some(listed) = listed.filter(|it| !it.is_empty()) {
        out.push('\n');
        table(
            &Vec::from_iter(listed.iter().flat_map(|it| property(asset, it))),
            &mut out,
        );
    }
    out
}

/// The lines of one property: its own, and then one for each text of a hidden copy that differs.
fn property(asset: &Asset, listed: &Listed) -> Vec<(String, String)> {
    let mut lines = Vec::new();
    let is_same = |copy: &&Version| {
        listed
            .used
            .as_ref()
            .is_some_and(|used| values(used) == values(copy))
    };
    let (same, different): (Vec<_>, Vec<_>) = listed.hidden.iter().partition(is_same);
    match &listed.used {
        Some(used) => {
            let also = same
                .iter()
                .map(|it| format!(", also in {}", place(asset, it.origin)));
            let origin = place(asset, used.origin) + &String::from_iter(also);
            let own = values(used).into_iter();
            lines
                .extend(own.map(|(path, value)| (path.to_owned(), format!("{value}  [{origin}]"))));
        }
        None => lines.push((listed.name.clone(), "(deleted by a sidecar)".to_owned())),
    }
    for copy in different {
        for (path, value) in values(copy) {
            let part = path.strip_prefix(&listed.name).unwrap_or(path);
            lines.push((
                format!("  hides {part}"),
                format!("{value}  [{}]", place(asset, copy.origin)),
            ));
        }
    }
    lines
}

/// Each path in a copy, with its values as people say them.
fn values(copy: &Version) -> Vec<(&str, String)> {
    let lists = copy.texts.chunk_by(|one, other| one.path == other.path);
    let lists = lists.map(|list| {
        let said = list.iter().map(|it| shortened(&it.said));
        (list[0].path.as_str(), Vec::from_iter(said).join("; "))
    });
    lists.collect()
}

fn shortened(text: &str) -> String {
    match text
        .char_indices()
        .nth(40)
        .filter(|_| text.len() > LONGEST_WORD && text.is_ascii() && !text.contains(' '))
    {
        Some((end, _)) => format!("{}… ({} characters)", &text[..end], text.len()),
        None => text.to_owned(),
    }
}

/// What an origin is called. A sidecar goes by its name.
fn place(asset: &Asset, origin: Origin) -> String {
    let sidecar = match origin {
        Origin::Sidecar(index) => asset.sidecars.get(index).and_then(|it| it.file_name()),
        _ => None,
    };
    sidecar.map_or_else(
        || origin.to_string(),
        |name| format!("sidecar {}", name.display()),
    )
}

fn size(bytes: u64) -> String {
    let units = [("GB", 1e9), ("MB", 1e6), ("kB", 1e3)];
    match units.into_iter().find(|(_, size)| bytes as f64 >= *size) {
        Some((unit, size)) => format!("{:.1} {unit}", bytes as f64 / size),
        None => format!("{bytes} bytes"),
    }
}

/// Labels and values in two columns. The later lines of a value stay in its column.
fn table(lines: &[(String, String)], out: &mut String) {
    let widths = lines.iter().map(|(label, _)| printable(label).width());
    let width = widths.filter(|it| *it <= WIDEST).max().unwrap_or(WIDEST);
    for (label, value) in lines {
        let mut label = printable(label);
        for line in value.trim_start().lines() {
            let padding = " ".repeat(width.saturating_sub(label.width()));
            _ = writeln!(
                out,
                "{}",
                format!("  {label}{padding}  {}", printable(line)).trim_end()
            );
            label = "".into();
        }
    }
}
