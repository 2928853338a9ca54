//! From bytes to the tree: decoding, then elements (`scanner`), then values (`grammar`).

mod doctype;
mod document;
mod duplicates;
mod error;
mod grammar;
pub(crate) mod layout;
mod log;
mod namespaces;
mod references;
mod scanner;
mod tag;
mod top;
mod wrapper;

pub use error::{ParseError, ParseErrorKind};

use self::log::{Log, Shown};
use self::scanner::Scanned;
use crate::WarningKind::{InvalidEncoding, LegacyEncoding, MissingByteOrderMark};
use crate::xml::{self, Decoded};
use crate::{Encoding, Limits, Packet, Warning};

/// Reads packets (ISO 16684-1 clause 7 and Annex C).
///
/// It is lenient unless told otherwise: it repairs damage and reports each repair.
///
/// ```
/// use xmpgraph_xmp::{Parser, WarningKind};
///
/// let bytes = br#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
///   <rdf:Description rdf:about="" xmp:Label="Salt"/>
/// </rdf:RDF>"#;
///
/// let parsed = Parser::new().parse(bytes)?;
/// assert_eq!(parsed.packet.properties.len(), 1);
/// assert_eq!(parsed.warnings[0].kind(), WarningKind::UndeclaredPrefix);
///
/// let error = Parser::new().strict(true).parse(bytes).unwrap_err();
/// assert_eq!(error.to_string(), "2:33: the prefix xmp is not declared (ISO 16684-1 6.2)");
/// # Ok::<(), xmpgraph_xmp::ParseError>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Parser {
    strict: bool,
    limits: Limits,
}

/// A packet, and the repairs that it took to read it.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The tree. Every writer accepts it.
    pub packet: Packet,
    /// The repairs, in the order of the text.
    pub warnings: Vec<Warning>,
}

impl Parser {
    /// A lenient parser with the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to refuse a packet at its first fault of syntax, rather than repair it.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Reads a packet in UTF-8, UTF-16 or UTF-32, with or without a wrapper and `x:xmpmeta`.
    ///
    /// # Errors
    ///
    /// If the bytes are not XMP, are damaged beyond reading or are past a limit, and when strict,
    /// if they need any repair.
    pub fn parse(&self, bytes: &[u8]) -> Result<Parsed, ParseError> {
        let (size, limit) = (bytes.len(), self.limits.packet_size);
        if size > limit {
            return Err(ParseError {
                kind: ParseErrorKind::PacketSize,
                message: format!("{size} bytes are past the packet size limit of {limit} bytes"),
                position: None,
                clause: None,
            });
        }
        let decoded = xml::decode(bytes);
        let mut log = Log::new(&decoded.text, self.limits);
        let scanned = scanner::scan(&decoded.text, &mut log)?;
        log_encoding(&decoded, &scanned, &mut log);
        let packet = top::read(scanned, &mut log)?;
        let refusal = if self.strict {
            log.prohibited()
        } else if packet.properties.is_empty() {
            log.unreadable()
        } else {
            None
        };
        match refusal {
            Some(error) => Err(error),
            None => Ok(Parsed {
                packet,
                warnings: log.into_warnings(),
            }),
        }
    }
}

fn log_encoding(decoded: &Decoded, scanned: &Scanned, log: &mut Log) {
    let encoding = decoded.encoding;
    // ISO 16684-1 7.3.2: the mark may be the one in the header.
    if encoding != Encoding::Utf8 && !decoded.marked && !scanned.wrapper.is_marked {
        let cause = format_args!("the packet is in {encoding} but has no byte-order mark");
        log.repair(
            (MissingByteOrderMark, "7.1"),
            0,
            cause,
            "told by its first bytes",
        );
    }
    if let Some((declared, used)) = &decoded.declared {
        let cause = format_args!(
            "the packet declares the encoding {} and is in {used}",
            Shown(declared)
        );
        log.repair((LegacyEncoding, "7.1"), 0, cause, "converted");
    }
    for invalid in &decoded.invalid {
        if scanned.span.contains(&invalid.start) {
            let is_lossy = decoded.text[invalid.clone()].contains('\u{FFFD}');
            let repair = if is_lossy {
                "read as U+FFFD"
            } else {
                "read as Windows-1252 or CESU-8"
            };
            let cause = format_args!("some bytes are not valid in the packet's encoding");
            log.record(
                (InvalidEncoding, "7.1"),
                invalid.start,
                cause,
                repair,
                is_lossy,
            );
        }
    }
}
