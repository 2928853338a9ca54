//! SPARQL text as tokens, only exactly enough to explain a syntax error.

/// What kind of thing a [`Token`] is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Variable,
    /// A name with no prefix, which only a keyword or a built-in function may be.
    Word,
    /// An IRI, a prefixed name, a string, a number or a language tag.
    Term,
    /// A string that has no closing quote.
    OpenString,
    /// Any other single character.
    Sign,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The offset of its first byte.
    pub start: usize,
}

impl Token<'_> {
    /// Whether it is one of these keywords or signs, in any letter case.
    pub(super) fn is_any(&self, words: &[&str]) -> bool {
        words.iter().any(|it| it.eq_ignore_ascii_case(self.text))
    }

    pub(super) fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// The tokens of any text, without its white space and comments.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        while rest.starts_with('#') {
            rest = rest
                .trim_start_matches(|c| c != '\n' && c != '\r')
                .trim_start();
        }
        let (kind, length) = first(rest)?;
        let start = text.len() - rest.len();
        let (text, after) = rest.split_at_checked(length)?;
        rest = after;
        Some(Token { kind, text, start })
    })
}

/// The kind and the length of the token that a text starts with.
fn first(text: &str) -> Option<(Kind, usize)> {
    let c = text.chars().next()?;
    let after = &text[c.len_utf8()..];
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let run = |fits: &dyn Fn(char) -> bool| text.len() - after.trim_start_matches(fits).len();
    // A name or a number may have dots in it, but not at its end.
    let dotted = |fits: &dyn Fn(char) -> bool| {
        let whole = &text[..run(&|c| c == '.' || fits(c))];
        whole.trim_end_matches('.')
    };
    Some(match c {
        '?' | '$' if after.starts_with(is_name) => (Kind::Variable, run(&is_name)),
        '@' => (Kind::Term, run(&|c| is_name(c) || c == '-')),
        '"' | '\'' => match string_length(c as u8, after.as_bytes()) {
            Some(length) => (Kind::Term, 1 + length),
            None => (Kind::OpenString, text.len()),
        },
        '<' => {
            let end = run(&|c| c > ' ' && !"<>\"{}|^`".contains(c));
            match text[end..].starts_with('>') {
                true => (Kind::Term, end + 1),
                false => (Kind::Sign, 1),
            }
        }
        '0'..='9' => (Kind::Term, dotted(&is_name).len()),
        _ if is_name(c) || c == ':' => match dotted(&|c| is_name(c) || "-:%\\".contains(c)) {
            name if name.contains(':') => (Kind::Term, name.len()),
            _ => (Kind::Word, run(&is_name)),
        },
        _ => (Kind::Sign, c.len_utf8()),
    })
}

/// The length of a string that follows its first quote, with its closing quotes, if it has them.
pub(super) fn string_length(quote: u8, text: &[u8]) -> Option<usize> {
    let long = [quote; 3];
    let (close, mut at) = if text.starts_with(&long[..2]) {
        (&long[..], 2)
    } else {
        (&long[..1], 0)
    };
    while let Some(rest) = text.get(at..).filter(|rest| !rest.is_empty()) {
        if rest.starts_with(close) {
            return Some(at + close.len());
        }
        at += if rest[0] == b'\\' { 2 } else { 1 };
    }
    None
}
