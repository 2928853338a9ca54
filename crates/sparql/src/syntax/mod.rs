//! Parsing SPARQL safely, and saying where it is wrong.

mod diagnose;
mod message;
mod tokens;

use spargebra::SparqlParser;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_xmp::schema::Registry;

use self::message::Rejected;
use self::tokens::string_length;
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

/// Parses a query, inside [`with_stack`]. `source` is what an error calls it.
pub(crate) fn parse_query(
    text: &str,
    source: &str,
    registry: &Registry,
) -> Result<spargebra::Query> {
    let parser = &parser(text, source, registry)?;
    let rejected = Rejected {
        text,
        source,
        parser,
        is_update: false,
    };
    parser
        .clone()
        .parse_query(text)
        .map_err(|it| rejected.error(&it))
}

/// Parses an update, inside [`with_stack`]. `source` is what an error calls it.
pub fn parse_update(text: &str, source: &str, registry: &Registry) -> Result<spargebra::Update> {
    let parser = &parser(text, source, registry)?;
    let rejected = Rejected {
        text,
        source,
        parser,
        is_update: true,
    };
    parser
        .clone()
        .parse_update(text)
        .map_err(|it| rejected.error(&it))
}

/// A parser for this text, with the prefixes that it may use.
fn parser(text: &str, source: &str, registry: &Registry) -> Result<SparqlParser> {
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
            b'"' | b'\'' => string_length(first, after).unwrap_or(after.len()),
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
