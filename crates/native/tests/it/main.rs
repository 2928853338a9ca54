//! Each kind of native block, on samples that the tests build.
#![allow(clippy::unwrap_used)]

/// Joins anything that is bytes.
macro_rules! join {
    ($($part:expr),* $(,)?) => { [$(AsRef::<[u8]>::as_ref(&$part)),*].concat() };
}

mod damage;
mod id3;
mod movie;
mod pdf;
mod pdf_edit;
mod pictures;
mod riff;

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use xmpgraph_files::Reader;
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Node, Packet, Value};

/// What a file's native blocks say, and the warnings.
struct Said {
    values: BTreeMap<String, String>,
    warnings: Vec<String>,
}

impl Said {
    /// Reads a file, and checks that the result is conforming XMP.
    fn by(file: &[u8]) -> Self {
        let found = Reader::new().native(true).read(Cursor::new(file)).unwrap();
        let native = xmpgraph_native::read(&found);
        let mut warnings: Vec<_> = found.warnings.iter().map(|it| it.to_string()).collect();
        warnings.extend(native.warnings().iter().map(|it| it.message.clone()));
        let packet = native.reconcile(Packet::default()).packet;
        let registry = Registry::standard();
        let mut faults = Vec::new();
        registry.inspect(&packet, |departure| faults.push(format!("{departure:?}")));
        faults.retain(|fault| !fault.contains("pdfx"));
        assert_eq!(faults, [""; 0]);
        let values = packet.properties.iter().map(|(name, node)| {
            let prefix = registry.prefix(name.namespace()).unwrap();
            (format!("{prefix}:{}", name.local()), spelled(node))
        });
        Self {
            values: values.collect(),
            warnings,
        }
    }

    #[track_caller]
    fn has(&self, expected: &[(&str, &str)]) {
        for (name, value) in expected {
            let found = self.values.get(*name).map(String::as_str);
            assert_eq!(found, Some(*value), "{name} in {:?}", self.values);
        }
    }

    #[track_caller]
    fn lacks(&self, name: &str) {
        assert_eq!(self.values.get(name), None);
    }
}

/// Items and fields are parted by bars, and a translation is followed by its language.
fn spelled(node: &Node) -> String {
    let parts: Vec<_> = match (&node.value, node.lang.as_deref()) {
        (Value::Struct(fields), _) => fields.iter().map(|(_, field)| spelled(field)).collect(),
        (Value::Array(_, items), _) => items.iter().map(spelled).collect(),
        (_, None | Some("x-default")) => vec![node.text().unwrap().to_owned()],
        (_, Some(language)) => vec![format!("{}@{language}", node.text().unwrap())],
    };
    parts.join("|")
}

fn be32(number: usize) -> [u8; 4] {
    u32::try_from(number).unwrap().to_be_bytes()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}
