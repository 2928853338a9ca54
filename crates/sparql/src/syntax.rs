//! Parsing SPARQL safely, and saying where it is wrong.

use std::fmt::Display;

use spargebra::SparqlParser;
use unicode_width::UnicodeWidthStr;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::printable;
use xmpgraph_xmp::schema::Registry;

pub use xmpgraph_rdf::prefixes;

/// The deepest that brackets may nest.
const MOST_NESTED: usize = 64;
/// The most bytes that the parser may have to read, with those that it reads again.
const MOST_EFFORT: usize = 1 << 23;
/// The calls whose arguments the parser may read twice, as it may those of a negation.
const REREAD: [&str; 4] = ["GROUP_CONCAT", "REGEX", "REPLACE", "SUBSTR"];

/// SPARQL from the bytes of a file, in UTF-8 or with a byte-order mark. `source` names the file.
pub fn decode_sparql(bytes: &[u8], source: &str) -> Result<String> {
    let decoded = xmpgraph_xmp::xml::decode(bytes);
    let Some(invalid) = decoded.invalid.first() else {
        return Ok(decoded.text.into_owned());
    };
    let line = decoded
        .text
        .bytes()
        .take(invalid.start)
        .filter(|byte| *byte == b'\n')
        .count()
        + 1;
    Err(Error::refused(format!(
        "{source}:{line}: not valid Unicode; save the file as UTF-8"
    )))
}

/// A parser for this text, with the prefixes that it may use.
pub fn parser(text: &str, source: &str, registry: &Registry) -> Result<SparqlParser> {
    let (depth, effort) = nesting(text);
    if depth > MOST_NESTED {
        let problem = format!("brackets nest deeper than the limit of {MOST_NESTED}");
        return Err(Error::Syntax(format!("{source}: {problem}")));
    }
    if effort > text.len().saturating_mul(32).max(MOST_EFFORT) {
        let problem = "negations and calls such as REPLACE nest too deep; take steps with BIND";
        return Err(Error::Syntax(format!("{source}: {problem}")));
    }
    let mut parser = SparqlParser::new();
    for (prefix, namespace) in prefixes(registry) {
        if text.contains(&prefix) {
            parser = parser
                .clone()
                .with_prefix(prefix, namespace)
                .unwrap_or(parser);
        }
    }
    Ok(parser)
}

/// Runs work on a syntax tree of this text. A chain such as `1+1+…` is as deep as it is long, and
/// the parser, the optimizer and `Drop` all recurse, so the stack grows with the text.
pub fn with_stack<T>(text: &str, work: impl FnOnce() -> T) -> T {
    let size = text.len().saturating_mul(4096).clamp(64 << 20, 4 << 30);
    stacker::maybe_grow(size, size, work)
}

/// How deep the brackets nest, outside strings, IRIs and comments, and at most how many bytes the
/// parser reads. It backtracks, so its time can double with each level.
fn nesting(text: &str) -> (usize, usize) {
    let (mut rest, mut deepest, mut effort) = (text.as_bytes(), 0, 0usize);
    // How often the inside of each open bracket is read, and what that of the next one adds.
    let (mut open, mut is_negated, mut readings) = (Vec::<usize>::new(), false, 1);
    while let Some((&first, after)) = rest.split_first() {
        let here = open.last().copied().unwrap_or(1);
        let starts = |name: &&str| {
            let start = rest.get(..name.len());
            start.is_some_and(|start| start.eq_ignore_ascii_case(name.as_bytes()))
        };
        let skip = match first {
            b'(' | b'{' | b'[' => {
                let call = if first == b'(' { readings } else { 1 };
                open.push(here.saturating_mul(call << usize::from(is_negated)));
                0
            }
            b')' | b'}' | b']' => {
                open.pop();
                0
            }
            b'\\' => 1,
            b'#' => memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len()),
            b'"' | b'\'' => string_length(first, after),
            b'<' => {
                // What looks like an IRI may be a comparison, as in `1<((2))&&3>4`.
                let end = after
                    .iter()
                    .position(|it| *it <= b' ' || b"<>\"{}|^`".contains(it));
                let end = end.filter(|end| after[*end] == b'>');
                end.filter(|end| after[..*end].iter().filter(|it| **it == b'(').count() < 3)
                    .unwrap_or(0)
            }
            _ => 0,
        };
        match first {
            b'!' => is_negated = true,
            // A call by an IRI that has a syntax error in it is tried twice more, as an aggregate.
            b':' | b'>' => readings = 3,
            _ if b"(){}[],&|=?$".contains(&first) => (is_negated, readings) = (false, 1),
            _ if REREAD.iter().any(starts) => readings = readings.max(2),
            _ => {}
        }
        deepest = deepest.max(open.len());
        effort = effort.saturating_add(here.saturating_mul(1 + skip));
        rest = after.get(skip..).unwrap_or_default();
    }
    (deepest, effort)
}

/// The length of a string that follows its first quote, with its closing quotes.
fn string_length(quote: u8, text: &[u8]) -> usize {
    let long = [quote; 3];
    let (close, mut at) = if text.starts_with(&long[..2]) {
        (&long[..], 2)
    } else {
        (&long[..1], 0)
    };
    while let Some(rest) = text.get(at..).filter(|rest| !rest.is_empty()) {
        if rest.starts_with(close) {
            return at + close.len();
        }
        at += if rest[0] == b'\\' { 2 } else { 1 };
    }
    text.len()
}

/// Why a text is not a query.
pub(crate) fn query_error(text: &str, source: &str, error: &dyn Display) -> Error {
    let updates = [
        "INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD",
    ];
    if starts_with(text, &updates) {
        let problem = "this is an update, not a query; run it with `xmpgraph update`";
        return Error::Syntax(format!("{}: {problem}", printable(source)));
    }
    syntax_error(text, source, error)
}

/// Why a text is not an update.
pub fn update_error(text: &str, source: &str, error: &dyn Display) -> Error {
    if starts_with(text, &["SELECT", "ASK", "CONSTRUCT", "DESCRIBE"]) {
        let problem = "this is a query, not an update; run it with `xmpgraph query`";
        return Error::Syntax(format!("{}: {problem}", printable(source)));
    }
    syntax_error(text, source, error)
}

/// Whether the first word after the comments and declarations is one of these.
fn starts_with(mut text: &str, keywords: &[&str]) -> bool {
    loop {
        text = text.trim_start();
        let word = text
            .split(|it: char| !it.is_ascii_alphabetic())
            .next()
            .unwrap_or_default();
        let is_among = |words: &[&str]| words.iter().any(|it| it.eq_ignore_ascii_case(word));
        let end = match () {
            () if text.starts_with('#') => '\n',
            () if is_among(&["PREFIX", "BASE"]) => '>',
            () => return is_among(keywords),
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}

/// An error that shows the line, with a mark under the place.
fn syntax_error(text: &str, source: &str, error: &dyn Display) -> Error {
    let (source, error) = (printable(source), error.to_string());
    let Some((line, column, expected)) = place(&error) else {
        return Error::Syntax(format!("{source}: {}", printable(&error)));
    };
    let content = text
        .lines()
        .nth(line.saturating_sub(1))
        .unwrap_or_default()
        .replace('\t', " ");
    let before: String = content.chars().take(column.saturating_sub(1)).collect();
    let problem = if expected.contains("Prefix not found") {
        let start = before.rsplit_once(':').map_or("", |(start, _)| start);
        let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.');
        let prefix = start.rsplit(|c| !is_in_name(c)).next().unwrap_or_default();
        format!("the prefix {prefix}: is not declared; add a PREFIX line")
    } else {
        // The parser's list of what it expected is mostly the longest keyword that it tried.
        "syntax error".to_owned()
    };
    let skipped = before.chars().count().saturating_sub(70);
    let shown = |text: &str| {
        printable(&text.chars().skip(skipped).take(110).collect::<String>()).into_owned()
    };
    let margin = " ".repeat(shown(&before).width());
    Error::Syntax(format!(
        "{source}:{line}:{column}: {problem}\n  {}\n  {margin}^",
        shown(&content)
    ))
}

/// Splits `error at 3:14: expected …`, which is all that the parser tells.
fn place(error: &str) -> Option<(usize, usize, &str)> {
    let (place, expected) = error.strip_prefix("error at ")?.split_once(": ")?;
    let (line, column) = place.split_once(':')?;
    Some((line.parse().ok()?, column.parse().ok()?, expected))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_in_strings_iris_and_comments_do_not_nest() {
        assert_eq!(
            nesting("ASK { ?a <urn:x#(> '((', \"\"\"\"(\\\"(\"\"\" # ((\n FILTER(?a) }").0,
            2
        );
        assert_eq!(nesting("(1<((((2))))&&3>4)").0, 5);
    }

    #[test]
    fn what_would_take_the_parser_for_ever_is_refused() {
        let is_taken = |call: &str, depth| {
            let text = format!(
                "ASK {{ FILTER({}1{}) }}",
                call.repeat(depth),
                ")".repeat(depth)
            );
            parser(&text, "query", Registry::standard()).is_ok()
        };
        for call in [
            "!(",
            "! # why\n STR(",
            "replace (",
            "xsd:string(",
            "<urn:a:f>(",
        ] {
            assert!(is_taken(call, 8) && !is_taken(call, 40), "{call}");
        }
        for call in ["(", "IF(?a != dc:title, REGEX(?b, 'x'), ", "STR("] {
            assert!(is_taken(call, 60), "{call}");
        }
    }
}
