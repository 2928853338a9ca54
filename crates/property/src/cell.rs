//! Values as one line of text: how a list is joined, and what is escaped.
//!
//! Items are joined by `; `, and a semicolon inside one is `\;`. `\u{…}` is the character with that
//! hexadecimal number, and `\u{}` an empty item. They stand for what a spreadsheet would not keep:
//! white space at either end, and control characters other than the line feed. Any other backslash
//! is itself, so `C:\new` needs no care.

use std::fmt::Write;

/// The text of a list, or of one value if `is_list` is false.
pub(crate) fn join(values: &[String], is_list: bool) -> String {
    let mut cell = String::new();
    for (index, value) in values.iter().enumerate() {
        cell.push_str(if index == 0 { "" } else { "; " });
        if value.is_empty() && is_list {
            cell.push_str(r"\u{}");
        }
        escape(value, is_list, &mut cell);
    }
    cell
}

fn escape(value: &str, is_list: bool, cell: &mut String) {
    for (at, c) in value.char_indices() {
        let rest = &value[at + c.len_utf8()..];
        let is_escaped = match c {
            '\\' => rest.starts_with("u{") || (is_list && rest.is_empty()),
            _ if c.is_whitespace() && (at == 0 || rest.is_empty()) => true,
            '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}' => true,
            // XLSX has escapes of its own, such as _x000D_, which not every program keeps apart.
            '_' => rest.starts_with('x') && rest.as_bytes().get(5) == Some(&b'_'),
            _ => c.is_control() && c != '\n',
        };
        match c {
            _ if is_escaped => _ = write!(cell, r"\u{{{:x}}}", u32::from(c)),
            ';' if is_list => cell.push_str(r"\;"),
            _ => cell.push(c),
        }
    }
}

/// The values in a text that [`join`] or a person wrote. Where nothing but spaces stands between
/// two semicolons, there is `None`.
pub(crate) fn split(cell: &str, is_list: bool) -> Vec<Option<String>> {
    let mut is_escaped = false;
    let pieces = cell.split(|c| {
        let is_separator = is_list && c == ';' && !is_escaped;
        is_escaped = c == '\\';
        is_separator
    });
    let pieces = pieces.map(str::trim);
    (pieces.map(|piece| (!piece.is_empty()).then(|| unescape(piece, is_list)))).collect()
}

fn unescape(mut rest: &str, is_list: bool) -> String {
    let mut value = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        value.push_str(before);
        rest = after;
        if let Some((c, after)) = numbered(after) {
            value.extend(c);
            rest = after;
        } else if !(is_list && after.starts_with(';')) {
            value.push('\\');
        }
    }
    value + rest
}

/// The character of the `u{…}` that a text starts with, and the text after it.
fn numbered(text: &str) -> Option<(Option<char>, &str)> {
    let text = text.strip_prefix("u{")?;
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_hexdigit).count());
    let c = match digits {
        "" => None,
        _ => Some(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?),
    };
    Some((c, rest.strip_prefix('}')?))
}

/// The items of a list that was joined with no escape, as other programs join them. An item that
/// is `known` stays whole, even if it has the separator in it.
pub(crate) fn split_unescaped(cell: &str, separator: &str, known: &[String]) -> Vec<String> {
    let (mut items, mut rest) = (Vec::new(), cell.trim());
    while !rest.is_empty() {
        let is_next = |item: &&String| {
            let after = rest.strip_prefix(item.as_str());
            after.is_some_and(|after| after.is_empty() || after.starts_with(separator))
        };
        let whole = known.iter().filter(is_next).map(String::len).max();
        let first = rest.find(separator).unwrap_or(rest.len());
        let (item, after) = rest.split_at(whole.unwrap_or(first));
        items.extend(Some(item.trim().to_owned()).filter(|it| !it.is_empty()));
        rest = after.strip_prefix(separator).unwrap_or(after).trim_start();
    }
    items
}
