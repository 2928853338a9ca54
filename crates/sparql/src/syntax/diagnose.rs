//! Working out why the parser rejected a text.
//!
//! The parser gives only the furthest place that it looked at, which may be a keyword's length past
//! the mistake, and a list of what it tried there. So the cause is found from the tokens, or by
//! trying which missing token would let the parser go on.

use xmpgraph_property::suggest::nearest;

use super::tokens::{Kind, Token, tokens};

const KEYWORDS: &str = "a true false BASE PREFIX SELECT DISTINCT REDUCED AS CONSTRUCT WHERE \
    DESCRIBE ASK FROM NAMED GROUP BY HAVING ORDER ASC DESC LIMIT OFFSET VALUES UNDEF OPTIONAL \
    GRAPH SERVICE SILENT BIND MINUS UNION FILTER LATERAL IN NOT EXISTS SEPARATOR LOAD INTO CLEAR \
    DROP CREATE ADD TO MOVE COPY INSERT DATA DELETE WITH USING DEFAULT ALL";
const AGGREGATES: [&str; 7] = [
    "COUNT",
    "SUM",
    "MIN",
    "MAX",
    "AVG",
    "SAMPLE",
    "GROUP_CONCAT",
];
const FUNCTIONS: &str = "STR LANG LANGMATCHES DATATYPE BOUND IRI URI BNODE RAND ABS CEIL FLOOR \
    ROUND CONCAT SUBSTR STRLEN REPLACE UCASE LCASE ENCODE_FOR_URI CONTAINS STRSTARTS STRENDS \
    STRBEFORE STRAFTER YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ NOW UUID STRUUID MD5 SHA1 \
    SHA256 SHA384 SHA512 COALESCE IF STRLANG STRDT sameTerm isIRI isURI isBLANK isLITERAL \
    isNUMERIC REGEX ADJUST";

/// What SQL and other languages call SPARQL's functions.
const OTHER_NAMES: [(&str, &str); 9] = [
    ("LOWER", "LCASE"),
    ("UPPER", "UCASE"),
    ("LEN", "STRLEN"),
    ("LENGTH", "STRLEN"),
    ("SUBSTRING", "SUBSTR"),
    ("STARTSWITH", "STRSTARTS"),
    ("ENDSWITH", "STRENDS"),
    ("AVERAGE", "AVG"),
    ("HOUR", "HOURS"),
];

/// A part of the parser's message for each rule that it checks, and what the rule asks for.
const RULES: [(&str, &str); 7] = [
    (
        "SELECT * is not authorized",
        "expected a list of variables, since SELECT * does not go with grouping",
    ),
    ("Duplicated variable name", "SELECT names a variable twice"),
    (
        "BIND is overriding",
        "expected a new variable after AS in BIND; this one has a value already",
    ),
    ("Repeated variables", "VALUES names a variable twice"),
    (
        "VALUES clause rows",
        "expected a value or UNDEF for each variable, in every row of VALUES",
    ),
    (
        "can be escaped in strings",
        "expected one of t b n r f \" ' \\ after a backslash in a string; write \\\\ for a backslash",
    ),
    (
        "Already used blank node",
        "a blank node's label is used in two groups; use a variable",
    ),
];

/// The tokens whose absence is tried, the likeliest first.
const MISSING: [&str; 7] = [".", "}", ")", "]", "{", "AS", "BY"];
/// The furthest that the parser looks past a mistake: the length of its longest keyword.
const LOOKAHEAD: usize = 14;

/// A mistake, at an offset of the text.
pub(super) struct Mistake {
    pub at: usize,
    pub problem: String,
}

fn mistake(at: usize, problem: impl Into<String>) -> Option<Mistake> {
    let problem = problem.into();
    Some(Mistake { at, problem })
}

/// The mistake that stopped the parser at `stop` with this message, if it can be told.
///
/// `reach` parses another text, and gives the offset where that fails, or `usize::MAX`.
pub(super) fn diagnose(
    text: &str,
    stop: usize,
    message: &str,
    reach: impl Fn(&str) -> usize,
) -> Option<Mistake> {
    let tokens: Vec<_> = tokens(text).collect();
    if tokens.is_empty() {
        return mistake(
            0,
            "the text is empty; expected SELECT, ASK, CONSTRUCT or DESCRIBE",
        );
    }
    let read = tokens.partition_point(|it| it.start <= stop);
    let broken_rule = || {
        let (_, problem) = RULES.iter().find(|(part, _)| message.contains(part))?;
        mistake(stop, *problem)
    };
    (0..read)
        .find_map(|index| bad_token(&tokens[index], tokens.get(index + 1)))
        .or_else(|| habit(&tokens[..read]))
        .or_else(broken_rule)
        .or_else(|| missing_token(text, &tokens, stop, &reach))
        .or_else(|| {
            let selects = (0..read).filter(|index| tokens[*index].is_any(&["SELECT"]));
            selects
                .take(100)
                .find_map(|index| ungrouped(&tokens[index + 1..], stop))
        })
        .or_else(|| unexpected(text, &tokens[..read], reach))
}

/// The last token that the parser really gets to. Spaces before a token keep it from being one
/// that the parser only glances at.
fn unexpected(text: &str, read: &[Token<'_>], reach: impl Fn(&str) -> usize) -> Option<Mistake> {
    let spaces = " ".repeat(LOOKAHEAD + 1);
    let is_reached = |at: usize| {
        let (head, tail) = text.split_at(at);
        reach(&format!("{head}{spaces}{tail}")) >= at + spaces.len()
    };
    // The end may also be where the parser checks a rule about the whole text.
    if is_reached(text.len()) {
        return None;
    }
    let token = read
        .iter()
        .rev()
        .take(LOOKAHEAD + 1)
        .find(|it| is_reached(it.start))?;
    let shown: String = token.text.chars().take(40).collect();
    mistake(token.start, format!("`{shown}` cannot come here"))
}

fn bad_token(token: &Token<'_>, next: Option<&Token<'_>>) -> Option<Mistake> {
    if token.kind == Kind::OpenString {
        return mistake(token.start, "expected a closing quote for this string");
    }
    let (word, functions) = (token.text, || FUNCTIONS.split(' ').chain(AGGREGATES));
    let mut known = KEYWORDS.split(' ').chain(functions());
    if token.kind != Kind::Word || known.any(|it| token.is_any(&[it])) {
        return None;
    }
    let is_call = next.is_some_and(|it| it.text == "(");
    let other_name = OTHER_NAMES
        .iter()
        .find(|it| is_call && token.is_any(&[it.0]));
    let candidates = functions()
        .filter(|_| is_call)
        .chain(KEYWORDS.split(' ').skip(1));
    let meant = other_name
        .map(|it| it.1)
        .or_else(|| nearest(word, candidates));
    let hint = meant.map_or(String::new(), |it| format!("; did you mean {it}?"));
    let problem = match is_call {
        true => format!("unknown function {word}, where a SPARQL function was expected{hint}"),
        false => {
            format!("expected a keyword, a ?variable, a prefix:name or \"text\", not {word}{hint}")
        }
    };
    mistake(token.start, problem)
}

/// What other languages allow and SPARQL does not.
fn habit(tokens: &[Token<'_>]) -> Option<Mistake> {
    let (mut is_in_select, mut depth) = (false, 0);
    tokens.windows(2).find_map(|pair| {
        let [before, token] = pair else { return None };
        if before.is_any(&["SELECT", "WHERE", "{"]) {
            (is_in_select, depth) = (before.is_any(&["SELECT"]), 0);
        }
        depth += i64::from(before.text == "(") - i64::from(before.text == ")");
        let is_column = is_in_select && depth == 0;
        let problem = match token.text {
            "=" if before.text == "=" => "expected one `=`, not two",
            "," if is_column => "expected only spaces between the variables of SELECT",
            _ if is_column && token.is_any(&AGGREGATES) => {
                "expected brackets and a name, as in (COUNT(?a) AS ?n)"
            }
            _ if before.is_any(&["FILTER"]) && token.kind == Kind::Variable => {
                "expected `(` after FILTER"
            }
            _ => return None,
        };
        mistake(token.start, problem)
    })
}

/// The token that takes the parser furthest, when it is put in shortly before `stop`.
fn missing_token(
    text: &str,
    tokens: &[Token<'_>],
    stop: usize,
    reach: impl Fn(&str) -> usize,
) -> Option<Mistake> {
    let before = &tokens[..tokens.partition_point(|it| it.end() <= stop)];
    // A whole triple may have been read as the start of something else.
    let near = before
        .iter()
        .rev()
        .take_while(|it| it.end() + LOOKAHEAD >= stop)
        .count()
        + 3;
    let surplus = |open, close| {
        let count = |sign| tokens.iter().filter(|it| it.text == sign).count();
        count(open) > count(close)
    };
    let is_wanted = |sign: &&str| match *sign {
        "}" => surplus("{", "}"),
        ")" => surplus("(", ")"),
        "]" => surplus("[", "]"),
        "{" => surplus("}", "{"),
        _ => true,
    };
    // A repair must carry the parser past all that it may only have glanced at.
    let (mut best, mut furthest) = (None, stop + LOOKAHEAD + 4);
    for sign in MISSING.into_iter().filter(is_wanted) {
        for token in before.iter().rev().take(near) {
            let (head, tail) = text.split_at(token.end());
            let reached = reach(&format!("{head} {sign} {tail}"));
            if reached > furthest {
                (best, furthest) = (Some((sign, token)), reached);
            }
        }
    }
    let (sign, token) = best?;
    if (sign, token.text) == (".", ";") {
        return mistake(
            token.start,
            "expected a dot, `.`, in place of `;`, since a new subject follows",
        );
    }
    let name = if sign == "." {
        "a dot, `.`,"
    } else {
        &format!("`{sign}`")
    };
    let shown: String = token.text.chars().take(40).collect();
    mistake(token.end(), format!("expected {name} after {shown}"))
}

/// A variable that a SELECT with aggregates shows and does not group by. `rest` follows `SELECT`.
fn ungrouped(rest: &[Token<'_>], stop: usize) -> Option<Mistake> {
    let (columns, rest) = rest.split_at(rest.iter().position(|it| it.text == "{")?);
    let modifiers = &rest[bracketed(rest)?..];
    let is_end = |it: &Token<'_>| it.is_any(&["}", "VALUES"]);
    let modifiers = &modifiers[..modifiers.iter().position(is_end).unwrap_or(modifiers.len())];
    // The parser checks this rule once it has read the whole SELECT.
    if modifiers.last().is_some_and(|it| it.start > stop) {
        return None;
    }
    let mut both = columns.iter().chain(modifiers);
    both.find(|it| it.is_any(&AGGREGATES) || it.is_any(&["GROUP"]))?;
    let keys = modifiers.iter().skip_while(|it| !it.is_any(&["GROUP"]));
    let keys = keys.take_while(|it| !it.is_any(&["HAVING", "ORDER", "LIMIT", "OFFSET"]));
    let mut known: Vec<_> = keys
        .filter_map(|it| it.text.strip_prefix(['?', '$']))
        .collect();
    let mut rest = columns;
    while let [token, after @ ..] = rest {
        rest = after;
        if token.is_any(&AGGREGATES) {
            rest = &after[bracketed(after)?..];
        } else if token.is_any(&["AS"]) {
            known.extend(after.first().and_then(|it| it.text.get(1..)));
        } else if token.kind == Kind::Variable && !known.contains(&&token.text[1..]) {
            let name = token.text;
            return mistake(
                token.start,
                format!(
                    "expected GROUP BY {name} after the pattern, or an aggregate such as SAMPLE({name})"
                ),
            );
        }
    }
    None
}

/// How many tokens there are up to the bracket that closes the first one.
fn bracketed(tokens: &[Token<'_>]) -> Option<usize> {
    let mut depth = 0;
    let last = tokens.iter().position(|token| {
        depth += i64::from(token.is_any(&["(", "{"])) - i64::from(token.is_any(&[")", "}"]));
        depth <= 0
    });
    Some(last? + 1)
}
