//! Keywords that share one string, as in `pdf:Keywords`.

use std::ops::Range;

const SEMICOLONS: [char; 4] = [';', '；', '\n', '\r'];
const COMMAS: [char; 3] = [',', '，', '、'];

/// Where each keyword of a list is, without the quotes and spaces around it.
///
/// Semicolons, commas and line ends separate keywords. A list that has none of them is split at
/// spaces, as ExifTool splits it. Nothing is split that is in double quotes, or that `is_known`
/// to be one keyword.
///
/// ```
/// use xmpgraph_rdf::facts::split_list;
///
/// let text = r#"salt, low tide; "Valk, Ines""#;
/// let keywords: Vec<_> = split_list(text, |_| false).into_iter().map(|it| &text[it]).collect();
/// assert_eq!(keywords, ["salt", "low tide", "Valk, Ines"]);
/// ```
pub fn split_list(text: &str, is_known: impl Fn(&str) -> bool) -> Vec<Range<usize>> {
    let has_separator = text.trim().contains(SEMICOLONS) || text.contains(COMMAS);
    let passes: &[fn(char) -> bool] = match has_separator {
        true => &[|c| SEMICOLONS.contains(&c), |c| COMMAS.contains(&c)],
        false => &[char::is_whitespace],
    };
    let mut pieces = vec![trim(text, 0..text.len())];
    for &is_separator in passes {
        let mut finer = Vec::new();
        for piece in pieces {
            match is_known(&text[piece.clone()]) {
                true => finer.push(piece),
                false => split(text, piece, is_separator, &mut finer),
            }
        }
        pieces = finer;
    }
    let unquote = |piece: Range<usize>| {
        let inner = text[piece.clone()].strip_prefix('"');
        match inner.and_then(|inner| inner.strip_suffix('"')) {
            Some(inner) if !inner.contains('"') => trim(text, piece.start + 1..piece.end - 1),
            _ => piece,
        }
    };
    let keywords = pieces.into_iter().map(unquote);
    keywords.filter(|it| !it.is_empty()).collect()
}

fn split(
    text: &str,
    piece: Range<usize>,
    is_separator: fn(char) -> bool,
    out: &mut Vec<Range<usize>>,
) {
    let (mut start, mut is_quoted, mut is_fresh) = (piece.start, false, true);
    for (offset, c) in text[piece.clone()].char_indices() {
        let at = piece.start + offset;
        if c == '"' {
            // A quote opens only before a word, so the inch mark in 7" opens nothing.
            is_quoted = !is_quoted && is_fresh && text[at + 1..piece.end].contains('"');
        } else if !is_quoted && is_separator(c) {
            out.push(trim(text, start..at));
            start = at + c.len_utf8();
        }
        is_fresh = c.is_whitespace() || SEMICOLONS.contains(&c) || COMMAS.contains(&c);
    }
    out.push(trim(text, start..piece.end));
}

fn trim(text: &str, piece: Range<usize>) -> Range<usize> {
    let rest = text[piece.clone()].trim_start();
    let start = piece.end - rest.len();
    start..start + rest.trim_end().len()
}
