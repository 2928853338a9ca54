//! From text to elements. It reads all of XML 1.0 and recovers from what is not well-formed,
//! which the general XML parsers refuse to do.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memmem};

use super::document::{Attribute, Document, Element};
use super::log::{Log, Rule, Shown};
use super::namespaces::{NONE, Namespaces, RDF, XML};
use super::references::{Entities, Place, resolve};
use super::tag::{self, Ending, RawAttribute, Tag};
use super::wrapper::Wrapper;
use super::{ParseError, ParseErrorKind, doctype};
use crate::WarningKind::{ControlCharacter, LeadingBytes, MalformedXml, TrailingBytes, Truncated};
use crate::xml::{is_blank, is_char, is_name_start, is_space};

const MALFORMED: Rule = (MalformedXml, "7.1");

/// What a packet starts with, for finding one among other bytes.
const STARTS: [&str; 4] = ["<?xpacket begin", "<x:xmpmeta", "<x:xapmeta", "<rdf:RDF"];

pub(super) struct Scanned<'a> {
    pub(super) document: Document<'a>,
    pub(super) namespaces: Namespaces<'a>,
    pub(super) wrapper: Wrapper,
    /// The part of the text that is the packet.
    pub(super) span: Range<usize>,
}

pub(super) fn scan<'a>(text: &'a str, log: &mut Log<'a>) -> Result<Scanned<'a>, ParseError> {
    let start = start(text, log)?;
    let mut scanner = Scanner {
        text,
        at: start,
        document: Document {
            text,
            elements: Vec::with_capacity((text.len() / 64).min(1024)),
            attributes: Vec::with_capacity((text.len() / 64).min(1024)),
        },
        open: Vec::with_capacity(16),
        raw: Vec::with_capacity(32),
        namespaces: Namespaces::new(),
        entities: Entities::default(),
        wrapper: Wrapper::default(),
        has_rdf: false,
        reread: 0,
        log,
    };
    while scanner.outside() {
        scanner.markup()?;
        while !scanner.open.is_empty() && scanner.at < text.len() {
            scanner.content()?;
        }
    }
    scanner.finish();
    Ok(Scanned {
        document: scanner.document,
        namespaces: scanner.namespaces,
        wrapper: scanner.wrapper,
        span: start..scanner.at,
    })
}

/// The offset of the first markup.
fn start(text: &str, log: &mut Log) -> Result<usize, ParseError> {
    let rest = text.trim_start_matches(is_space);
    let is_markup = |rest: &str| rest.starts_with(|c| matches!(c, '?' | '!') || is_name_start(c));
    if rest.strip_prefix('<').is_some_and(is_markup) || rest.bytes().all(|byte| byte <= b' ') {
        return Ok(0);
    }
    let found = STARTS.iter().filter_map(|start| text.find(start)).min();
    let Some(start) = found else {
        let message = "this is not XMP: it does not start with an XML tag".to_owned();
        return Err(log.error(ParseErrorKind::NotXmp, 0, message));
    };
    let cause = format_args!("bytes that are not XML come before the packet");
    log.repair((LeadingBytes, "7.1"), 0, cause, "ignored");
    Ok(start)
}

/// An element whose end tag is still to come.
struct Open {
    index: usize,
    scope: usize,
}

struct Scanner<'a, 'l> {
    text: &'a str,
    at: usize,
    document: Document<'a>,
    open: Vec<Open>,
    /// The attributes of the current tag.
    raw: Vec<RawAttribute<'a>>,
    namespaces: Namespaces<'a>,
    entities: Entities<'a>,
    wrapper: Wrapper,
    has_rdf: bool,
    /// How many bytes were read as a tag in vain.
    reread: usize,
    log: &'l mut Log<'a>,
}

impl<'a> Scanner<'a, '_> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn space_length(&self) -> usize {
        let rest = self.rest().as_bytes();
        let mut length = 0;
        loop {
            // Padding and indentation are runs of spaces, so they are counted eight at a time.
            while let Some(eight) = rest[length..].first_chunk() {
                let others = u64::from_le_bytes(*eight) ^ u64::from_le_bytes([b' '; 8]);
                length += others.trailing_zeros() as usize / 8;
                if others != 0 {
                    break;
                }
            }
            match rest.get(length) {
                Some(b' ' | b'\n' | b'\t' | b'\r') => length += 1,
                _ => return length,
            }
        }
    }

    /// Moves to the next markup outside every element, and returns whether it is the packet's.
    fn outside(&mut self) -> bool {
        self.at += self.space_length();
        let rest = self.rest();
        if rest.is_empty() {
            return false;
        }
        let is_comment = rest.starts_with("<!--") && rest.contains("-->");
        let belongs = if self.wrapper.has_trailer {
            is_comment
                || rest.starts_with("<?") && !rest.starts_with("<?xpacket") && rest.contains("?>")
        } else if self.has_rdf {
            is_comment
                || rest.starts_with("<?")
                || STARTS.iter().any(|start| rest.starts_with(start))
        } else {
            rest.starts_with('<')
        };
        if belongs {
            return true;
        }
        let next = match (self.wrapper.has_trailer, self.has_rdf) {
            (true, _) => None,
            (false, true) => rest.find("<?xpacket end"),
            (false, false) => rest.find('<'),
        };
        let skipped = &rest[..next.unwrap_or(rest.len())];
        if self.document.elements.is_empty() && next.is_some() {
            let cause = format_args!("bytes that are not XML come before the packet");
            self.log
                .repair((LeadingBytes, "7.1"), self.at, cause, "ignored");
        } else {
            let is_packet = skipped.contains("<rdf:RDF");
            let what = if is_packet {
                "another packet comes"
            } else {
                "NULs or stale bytes come"
            };
            let cause = format_args!("{what} after the packet");
            self.log
                .record((TrailingBytes, "7.1"), self.at, cause, "ignored", is_packet);
        }
        self.at += next.unwrap_or(0);
        next.is_some()
    }

    /// Reads character data, and the markup after it.
    fn content(&mut self) -> Result<(), ParseError> {
        let start = self.at;
        self.at += self.space_length();
        let is_between_elements = match self.rest().as_bytes() {
            [b'<', b'/', ..] => self.innermost_has_children(),
            [b'<', b'a'..=b'z' | b'A'..=b'Z', ..] => self.innermost_has_children(),
            _ => false,
        };
        if !is_between_elements {
            self.at += memchr(b'<', self.rest().as_bytes()).unwrap_or(self.rest().len());
            self.characters(start..self.at, Place::Content)?;
        }
        if self.at < self.text.len() {
            self.markup()
        } else {
            Ok(())
        }
    }

    fn innermost_has_children(&self) -> bool {
        let count = self.document.elements.len();
        self.open.last().is_some_and(|open| open.index + 1 < count)
    }

    fn characters(&mut self, range: Range<usize>, place: Place) -> Result<(), ParseError> {
        let (Some(open), false) = (self.open.last(), range.is_empty()) else {
            return Ok(());
        };
        let raw = &self.text[range.clone()];
        let more = if is_blank(raw) && !raw.contains('\r') {
            Cow::Borrowed(raw)
        } else {
            resolve(raw, range.start, place, &self.entities, self.log)?
        };
        let text = &mut self.document.elements[open.index].text;
        if text.is_empty() {
            *text = more;
        } else {
            text.to_mut().push_str(&more);
        }
        Ok(())
    }

    /// Reads whatever starts with the `<` that is next.
    fn markup(&mut self) -> Result<(), ParseError> {
        match self.rest().as_bytes().get(1) {
            Some(b'/') => self.end_tag(),
            Some(b'?') => self.instruction(),
            Some(b'!') => self.declaration(),
            _ => self.start_tag(),
        }
    }

    /// Takes the next `<` for text, after reading up to `reached` showed that it starts no markup.
    #[cold]
    fn not_markup(&mut self, reached: usize) -> Result<(), ParseError> {
        self.reread += reached - self.at;
        if self.reread / 8 > self.text.len() {
            let message = "too many tags are malformed to read on".to_owned();
            return Err(self.log.error(ParseErrorKind::Unreadable, self.at, message));
        }
        if self.open.is_empty() {
            let cause = format_args!("\"<\" starts no tag");
            self.log.repair(MALFORMED, self.at, cause, "ignored");
        }
        self.at += 1;
        self.characters(self.at - 1..self.at, Place::Content)
    }

    /// The offset of the first `delimiter` that is at least `skip` bytes ahead.
    fn find(&self, skip: usize, delimiter: &str) -> Option<usize> {
        let from = self.at + skip;
        Some(from + memmem::find(&self.text.as_bytes()[from..], delimiter.as_bytes())?)
    }

    /// Passes a comment or instruction that ends at `end`, if it ends.
    fn pass(&mut self, what: &str, end: Option<usize>, is_allowed: bool) {
        let length = end.map(|end| end - self.at);
        if !is_allowed || length.is_none_or(|length| !self.rest()[..length].chars().all(is_char)) {
            let cause = format_args!("{what} is malformed or out of place");
            self.log.repair(MALFORMED, self.at, cause, "ignored");
        }
        self.at = end.unwrap_or(self.text.len());
    }

    fn instruction(&mut self) -> Result<(), ParseError> {
        let rest = self.rest();
        let target = rest[2..]
            .split(|c| c <= ' ' || matches!(c, '?' | '<'))
            .next()
            .unwrap_or("");
        let is_cut_trailer = "xpacket".starts_with(target)
            && rest[2 + target.len()..].bytes().all(|byte| byte <= b' ');
        if target == "xpacket" || is_cut_trailer {
            self.at += self.wrapper.read(rest, self.at, self.log);
        } else if target.starts_with(is_name_start) {
            let end = self.find(2, "?>").map(|end| end + 2);
            let is_allowed = self.at == 0 || !target.eq_ignore_ascii_case("xml");
            self.pass("a processing instruction", end, is_allowed);
        } else {
            return self.not_markup(self.at + target.len());
        }
        Ok(())
    }

    fn declaration(&mut self) -> Result<(), ParseError> {
        let rest = self.rest();
        if rest.starts_with("<!--") {
            let end = self.find(4, "-->");
            self.pass(
                "a comment",
                end.map(|end| end + 3),
                end == self.find(4, "--"),
            );
        } else if rest.starts_with("<![CDATA[") && !self.open.is_empty() {
            let end = self.find(9, "]]>");
            self.characters(self.at + 9..end.unwrap_or(self.text.len()), Place::Verbatim)?;
            self.at = end.map_or(self.text.len(), |end| end + 3);
        } else if rest.starts_with("<!DOCTYPE") && self.document.elements.is_empty() {
            let end = doctype::read(rest, &mut self.entities).map(|length| self.at + length);
            self.pass("the document type declaration", end, true);
        } else {
            return self.not_markup(self.at);
        }
        Ok(())
    }

    fn start_tag(&mut self) -> Result<(), ParseError> {
        let tag = tag::read(self.text, self.at, &mut self.raw);
        match tag.ending {
            Ending::Invalid => return self.not_markup(tag.end),
            Ending::Cut if self.raw.is_empty() && !self.open.is_empty() => {}
            Ending::Open | Ending::Cut => self.enter(&tag)?,
            Ending::Empty => {
                self.enter(&tag)?;
                self.leave(tag.end);
            }
        }
        self.at = tag.end;
        Ok(())
    }

    fn enter(&mut self, tag: &Tag<'a>) -> Result<(), ParseError> {
        // A value takes at most four elements, and outer XML a few more.
        if self.open.len() / 4 > self.log.limits.depth.saturating_add(16) {
            return Err(self.log.too_deep(self.at));
        }
        if tag.has_control {
            let cause = format_args!("a tag holds a control character");
            self.log
                .repair((ControlCharacter, "B.2"), self.at, cause, "read as a space");
        }
        let scope = self.namespaces.scope();
        let value = |raw: &RawAttribute, log: &mut Log| {
            if let Some(fault) = raw.fault {
                let cause = format_args!("the attribute {} {fault}", Shown(raw.name.text));
                log.repair(MALFORMED, raw.name.at, cause, "read all the same");
            }
            let text = &self.text[raw.value.clone()];
            resolve(text, raw.value.start, Place::Attribute, &self.entities, log)
        };
        for raw in &self.raw {
            if let Some(prefix) = raw.declared_prefix() {
                let uri = value(raw, self.log)?;
                self.namespaces
                    .declare(prefix, &uri, self.at, raw.name.at, self.log)?;
            }
        }
        let name = self.namespaces.resolve(&tag.name, false, self.log);
        let first = self.document.attributes.len();
        for raw in self
            .raw
            .iter()
            .filter(|raw| raw.declared_prefix().is_none())
        {
            self.document.attributes.push(Attribute {
                name: self.namespaces.resolve(&raw.name, true, self.log),
                value: value(raw, self.log)?,
            });
        }
        self.has_rdf |= name.rdf() == Some("RDF");
        let index = self.document.elements.len();
        self.open.push(Open { index, scope });
        self.document.elements.push(Element {
            name,
            index,
            end: index + 1,
            attributes: first..self.document.attributes.len(),
            text: Cow::Borrowed(""),
            content: tag.end..tag.end,
        });
        Ok(())
    }

    /// Ends the innermost element, whose content ends at the offset `end`.
    fn leave(&mut self, end: usize) {
        if let Some(open) = self.open.pop() {
            let count = self.document.elements.len();
            let element = &mut self.document.elements[open.index];
            (element.end, element.content.end) = (count, end);
            self.namespaces.leave(open.scope);
        }
    }

    fn open_name(&self, open: &Open) -> &'a str {
        self.document.elements[open.index].name.text
    }

    fn end_tag(&mut self) -> Result<(), ParseError> {
        let rest = &self.rest()[2..];
        let expected = self.open.last().map(|open| self.open_name(open));
        if let Some(expected) = expected
            && let Some(after) = rest.strip_prefix(expected)
            && let Some(after) = after.trim_start_matches(is_space).strip_prefix('>')
        {
            self.leave(self.at);
            self.at = self.text.len() - after.len();
            return Ok(());
        }
        match rest.find(['<', '>']) {
            Some(length) => self.stray_end_tag(&rest[..length], rest[length..].starts_with('>')),
            None => {
                // The end tag has begun, so the content is whole.
                if self.open.len() > 1 {
                    self.leave(self.at);
                }
                self.at = self.text.len();
                Ok(())
            }
        }
    }

    /// Deals with an end tag that is not that of the innermost element.
    #[cold]
    fn stray_end_tag(&mut self, inside: &str, is_closed: bool) -> Result<(), ParseError> {
        let name = inside.trim_matches(|c| c <= ' ');
        let is_named = |open: &Open| self.open_name(open).eq_ignore_ascii_case(name);
        let ended = match self.open.iter().rposition(is_named) {
            Some(depth) => self.open.len() - depth,
            None if !name.contains(':') || name.contains(is_space) => {
                return self.not_markup(self.at + inside.len());
            }
            // After a value, it is more likely misspelled than one too many.
            None => usize::from(!self.innermost_has_children()),
        };
        let expected = self.open.last().map_or("", |open| self.open_name(open));
        let cause = format_args!(
            "the end tag of {} comes where that of {} is due",
            Shown(name),
            Shown(expected)
        );
        let repair = if ended == 0 {
            "ignored"
        } else {
            "the element ends there"
        };
        self.log.repair(MALFORMED, self.at, cause, repair);
        for _ in 1..ended {
            self.leave_unended();
        }
        if ended > 0 {
            self.leave(self.at);
        }
        self.at += 2 + inside.len() + usize::from(is_closed);
        Ok(())
    }

    /// Ends an element whose end tag is missing. If it starts with a value, it ends with that value,
    /// and the properties or items after it are its siblings.
    fn leave_unended(&mut self) {
        let Some(&Open { index, .. }) = self.open.last() else {
            return;
        };
        self.leave(self.at);
        if let [element, child, ..] = &mut self.document.elements[index..]
            && child.name.namespace != NONE
            && !is_blank(&self.text[element.content.start..child.name.at])
            && element.has_text()
        {
            element.end = index + 1;
            element.text = element.text.trim_end_matches(is_space).to_owned().into();
        }
    }

    fn finish(&mut self) {
        if let Some(innermost) = self.open.last() {
            let is_rdf = |open: &Open| self.document.elements[open.index].name.namespace == RDF;
            let is_lossy = !self.has_rdf || self.open.iter().any(is_rdf);
            let name = Shown(self.open_name(innermost));
            let cut = self.drop_cut_value();
            let after = if is_blank(&cut) {
                String::new()
            } else {
                format!(", after {cut:?}")
            };
            let cause = format_args!("the packet ends inside {name}{after}");
            self.log.record(
                (Truncated, "7.1"),
                self.at,
                cause,
                "what is whole is kept",
                is_lossy,
            );
        }
        while !self.open.is_empty() {
            self.leave(self.at);
        }
        self.wrapper.finish(self.at, self.log);
    }

    /// Drops the open elements that hold nothing whole, and returns the text that was cut.
    fn drop_cut_value(&mut self) -> Cow<'a, str> {
        let innermost = self
            .open
            .last()
            .map(|open| &mut self.document.elements[open.index].text);
        let cut = innermost.map(std::mem::take).unwrap_or_default();
        while self.open.len() > 1
            && !self.innermost_has_children()
            && let Some(element) = self.document.elements.last()
            && self
                .document
                .attributes(element)
                .iter()
                .all(|attribute| matches!(attribute.name.namespace, RDF | XML))
        {
            self.leave(self.at);
            self.document.elements.pop();
        }
        cut
    }
}
