//! From the tree to bytes (ISO 16684-1 clause 7, ISO 16684-2 clause 5).

mod body;
mod declarations;
mod error;
mod rewrite;

pub use error::{WriteError, WriteErrorKind};

use self::body::Body;
use crate::xml::escape_attribute;
use crate::{Encoding, Packet, ns};

/// The start of a wrapper, up to the `>` of `x:xmpmeta`. The version tells these packets from those
/// of a release that gave none, and that left Exif and IPTC-IIM copies stale.
const HEADER: &str = concat!(
    "<?xpacket begin=\"\u{FEFF}\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>\n",
    "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\" x:xmptk=\"xmpgraph ",
    env!("CARGO_PKG_VERSION"),
    "\""
);
const TRAILER: &str = "<?xpacket end=\"w\"?>";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Wrapped,
    Canonical,
    Compact,
}

/// Writes packets. The same tree always gives the same bytes, which a strict parser reads back.
///
/// ```
/// use xmpgraph_xmp::{Node, Packet, Writer};
///
/// let mut packet = Packet::default();
/// packet.set("xmp:Label", Node::simple("Salt & sand"))?;
/// let text = String::from_utf8(Writer::canonical().write(&packet)?)?;
/// assert!(text.contains("<xmp:Label>Salt &amp; sand</xmp:Label>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Writer {
    form: Form,
    padding: usize,
    encoding: Encoding,
    attributes: bool,
}

impl Writer {
    fn new(form: Form, padding: usize) -> Self {
        Self {
            form,
            padding,
            encoding: Encoding::Utf8,
            attributes: false,
        }
    }

    /// For files: a wrapper, `x:xmpmeta`, indented properties in their order, and 2048 bytes of padding.
    pub fn packet() -> Self {
        Self::new(Form::Wrapped, 2048)
    }

    /// The canonical form of ISO 16684-2 clause 5, with names sorted by namespace and local name.
    pub fn canonical() -> Self {
        Self::new(Form::Canonical, 0)
    }

    /// The shortest form that keeps the order of properties: a bare `rdf:RDF` with no white space.
    pub fn compact() -> Self {
        Self::new(Form::Compact, 0)
    }

    /// Sets the bytes of white space after the last element, rounded down to whole characters.
    #[must_use]
    pub fn padding(mut self, bytes: usize) -> Self {
        self.padding = bytes;
        self
    }

    /// Sets whether the [`packet`](Self::packet) form writes simple properties, and structures of
    /// only simple fields, as attributes (7.9.2.2 and 7.9.2.4). Those properties then come first.
    #[must_use]
    pub fn attributes(mut self, attributes: bool) -> Self {
        self.attributes = attributes;
        self
    }

    /// Sets the encoding, which is UTF-8 otherwise. The others start with a byte-order mark.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = encoding;
        self
    }

    /// Writes a packet.
    ///
    /// # Errors
    ///
    /// If the tree has a name or a character that XMP does not allow. A parsed tree never has.
    pub fn write(&self, packet: &Packet) -> Result<Vec<u8>, WriteError> {
        // The body comes first, since it shows which namespaces to declare.
        let body = Body::write(packet, self.form, self.attributes)?;
        let mut out = String::with_capacity(body.out.len() + 4096);
        if self.form == Form::Wrapped {
            out.extend([HEADER, ">\n "]);
        }
        out.extend(["<rdf:RDF xmlns:rdf=\"", ns::RDF, "\""]);
        // Each form's text before a declaration, before rdf:Description, and at the end.
        let (space, line, end) = match self.form {
            Form::Wrapped => ("\n    ", "\n  ", "\n </rdf:RDF>\n</x:xmpmeta>\n"),
            Form::Canonical => ("\n   ", "\n ", "\n</rdf:RDF>\n"),
            Form::Compact => (" ", "", "</rdf:RDF>"),
        };
        let mut declarations = String::new();
        for (prefix, namespace) in body.declarations.iter() {
            declarations.extend([space, "xmlns:", prefix]);
            attribute_value(&mut declarations, namespace)?;
        }
        // Old readers of files look for the declarations on rdf:Description.
        let (outer, inner) = match self.form {
            Form::Canonical => (&*declarations, ""),
            Form::Wrapped | Form::Compact => ("", &*declarations),
        };
        out.extend([outer, ">", line, "<rdf:Description rdf:about"]);
        attribute_value(&mut out, &packet.about).map_err(|error| error.within("rdf:about"))?;
        out.extend([inner, &body.out, end]);
        Ok(self.finish(out))
    }

    /// Adds the padding and any trailer, and encodes the whole.
    fn finish(&self, mut out: String) -> Vec<u8> {
        // ISO 16684-1 7.2: spaces, with a line end about every 100 characters.
        let blank = " ".repeat(99) + "\n";
        let padding = self.padding / self.encoding.unit();
        out.push_str(&blank[blank.len() - padding % blank.len()..]);
        out.extend(std::iter::repeat_n(&*blank, padding / blank.len()));
        if self.form == Form::Wrapped {
            out.push_str(TRAILER);
        }
        self.encoding.encode(out)
    }
}

/// Appends `="value"`.
fn attribute_value(out: &mut String, value: &str) -> Result<(), WriteError> {
    out.push_str("=\"");
    escape_attribute(out, value).map_err(WriteErrorKind::Character)?;
    out.push('"');
    Ok(())
}
