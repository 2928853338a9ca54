//! The error for a text that the parser rejects.

use spargebra::{SparqlParser, SparqlSyntaxError};
use unicode_width::UnicodeWidthStr;
use xmpgraph_asset::error::Error;
use xmpgraph_asset::notice::printable;

use super::diagnose::{Mistake, diagnose};
use super::tokens::{Kind, tokens};

const QUERIES: [&str; 4] = ["SELECT", "ASK", "CONSTRUCT", "DESCRIBE"];
const UPDATES: [&str; 10] = [
    "INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD",
];
/// A diagnosis parses the text some dozens of times, so one that costs more than this gets none.
const MOST_EFFORT: usize = 1 << 16;

/// A text that was rejected.
pub(super) struct Rejected<'a> {
    pub text: &'a str,
    pub source: &'a str,
    pub parser: &'a SparqlParser,
    pub is_update: bool,
}

impl Rejected<'_> {
    /// An error that says what is wrong, and shows the line with a mark under the place.
    pub(super) fn error(&self, error: &SparqlSyntaxError) -> Error {
        let (text, source, message) = (self.text, printable(self.source), error.to_string());
        if let Some(problem) = self.other_language() {
            return Error::Syntax(format!("{source}: {problem}"));
        }
        let Some(stop) = offset(text, &message) else {
            return Error::Syntax(format!("{source}: {}", printable(&message)));
        };
        let (at, problem) = if message.contains("Prefix not found") {
            let start = text[..stop].rsplit_once(':').map_or("", |(start, _)| start);
            let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.');
            let prefix = start.rsplit(|c| !is_in_name(c)).next().unwrap_or_default();
            (
                start.len() - prefix.len(),
                format!("the prefix {prefix}: is not declared; add a PREFIX line"),
            )
        } else {
            let is_cheap = super::nesting(text).1 <= MOST_EFFORT;
            let reach = |other: &str| if is_cheap { self.reach(other) } else { 0 };
            match diagnose(text, stop, &message, reach) {
                Some(Mistake { at, problem }) => (at, format!("syntax error: {problem}")),
                None => (stop, "syntax error".to_owned()),
            }
        };
        let line_start = text[..at].rfind('\n').map_or(0, |end| end + 1);
        let (before, content) = (&text[line_start..at], text[line_start..].lines().next());
        let (line, column) = (
            text[..at].matches('\n').count() + 1,
            before.chars().count() + 1,
        );
        let shown = |text: &str| {
            let part: String = text
                .chars()
                .skip(column.saturating_sub(71))
                .take(110)
                .collect();
            printable(&part.replace('\t', " ")).into_owned()
        };
        Error::Syntax(format!(
            "{source}:{line}:{column}: {}\n  {}\n  {}^",
            printable(&problem),
            shown(content.unwrap_or_default()),
            " ".repeat(shown(before).width())
        ))
    }

    /// Says so if the text is an update in place of a query, or the reverse.
    fn other_language(&self) -> Option<&'static str> {
        let mut words = tokens(self.text).filter(|it| it.kind == Kind::Word);
        let first = words.find(|it| !it.is_any(&["PREFIX", "BASE"]))?;
        match self.is_update {
            true if first.is_any(&QUERIES) => {
                Some("this is a query, not an update; run it with `xmpgraph query`")
            }
            false if first.is_any(&UPDATES) => {
                Some("this is an update, not a query; run it with `xmpgraph update`")
            }
            _ => None,
        }
    }

    /// How far the parser gets in another text.
    fn reach(&self, text: &str) -> usize {
        let error = match self.is_update {
            true => self.parser.clone().parse_update(text).err(),
            false => self.parser.clone().parse_query(text).err(),
        };
        error.map_or(usize::MAX, |it| offset(text, &it.to_string()).unwrap_or(0))
    }
}

/// The offset in `error at 3:14: expected …`, which is how the parser tells the place.
fn offset(text: &str, message: &str) -> Option<usize> {
    let (place, _) = message.strip_prefix("error at ")?.split_once(": ")?;
    let (line, column) = place.split_once(':')?;
    let [line, column] = [line, column].map(|it| it.parse::<usize>().ok()?.checked_sub(1));
    let start: usize = text.split_inclusive('\n').take(line?).map(str::len).sum();
    let before = text[start..].chars().take(column?);
    Some(start + before.map(char::len_utf8).sum::<usize>())
}
