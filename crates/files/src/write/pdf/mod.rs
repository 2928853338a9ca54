//! PDF: an incremental update (ISO 32000-2 7.5.6) with a new metadata stream, a catalog that
//! points to it, and a new Info dictionary if that changes. On request the old ones are wiped.

mod info;
mod update;
mod wipe;

use std::io::{Read, Seek};

use md5::{Digest, Md5};

use self::update::{Update, integer};
use super::edits::Edits;
use super::error::damaged;
use super::{Decline, Error, Packets};
use crate::Limits;
use crate::pdf::{Dictionary, Document, Fault, Id, Object};
use crate::source::Source;

/// Entries that describe one cross-reference section, and so do not carry over to the next.
const SECTION_KEYS: [&str; 11] = [
    "XRefStm",
    "Type",
    "W",
    "Index",
    "Length",
    "Filter",
    "DecodeParms",
    "DL",
    "F",
    "FFilter",
    "FDecodeParms",
];

pub(super) fn edits(source: &mut Source, packets: &Packets) -> Result<Edits, Error> {
    let (packet, changes) = (packets.whole, info::changes(packets.blocks));
    let mut document = Document::open(source.section(0..u64::MAX), &Limits::default())?;
    let (root, mut catalog) = writable_catalog(&mut document)?;
    let mut edits = Edits::default();
    if packet.is_none() && *catalog.get("Metadata") == Object::Null && changes.is_empty() {
        return Ok(edits);
    }
    let end = document.input.len();
    let mut update = Update {
        start: end - document.origin,
        bytes: b"\n".to_vec(),
        objects: Vec::new(),
        next_number: document.next_number(),
    };
    let metadata = packet
        .map(|packet| update.add_metadata(packet))
        .transpose()?;
    catalog.set("Metadata", metadata.map_or(Object::Null, Object::Reference));
    update.add(root, &catalog, None);

    let mut info_id = None;
    if packets.wipes_earlier || !changes.is_empty() {
        info_id = renew_info(&mut document, &changes, packets, &mut update, &mut edits)?;
    }

    let mut trailer = next_trailer(&mut document, &update.bytes)?;
    if let Some(id) = info_id {
        trailer.set("Info", Object::Reference(id));
    }
    let section = update.position();
    if document.newest.is_stream {
        update.add_xref_stream(trailer)?;
    } else {
        update.add_xref_table(trailer)?;
    }
    update.text(&format!("startxref\n{section}\n%%EOF\n"));
    edits.insert(end, update.bytes);
    Ok(edits)
}

/// Adds the next Info dictionary, if the file has one, and wipes what is asked for.
fn renew_info(
    document: &mut Document<impl Read + Seek>,
    changes: &[(&[u8], Option<&[u8]>)],
    packets: &Packets,
    update: &mut Update,
    edits: &mut Edits,
) -> Result<Option<Id>, Error> {
    let current = info::current(document)?;
    let id = match (&current, document.trailer.get("Info")) {
        (Some(_), &Object::Reference(id))
            if document.trailer.get("Root") != &Object::Reference(id) =>
        {
            Some(id)
        }
        (Some(_), Object::Dictionary(_)) => Some(update.new_id()?),
        _ if changes.is_empty() => None,
        _ => return Err(damaged("its Info dictionary is malformed")),
    };
    let current = current.filter(|_| id.is_some()).unwrap_or_default();
    let old_texts = Vec::from_iter(
        changes
            .iter()
            .filter_map(|(key, _)| match current.get(key) {
                Object::Reference(id) => Some(id.number),
                _ => None,
            }),
    );
    let dictionary = info::changed(document, current, changes)?;
    if let Some(id) = id {
        update.add(id, &dictionary, None);
    }
    if packets.wipes_earlier {
        let next = wipe::NextInfo {
            is_replaced: id.is_some(),
            dictionary: &dictionary,
            old_texts: &old_texts,
        };
        wipe::wipe(document, &next, edits)?;
    }
    Ok(id)
}

fn writable_catalog(document: &mut Document<impl Read + Seek>) -> Result<(Id, Dictionary), Error> {
    if *document.trailer.get("Encrypt") != Object::Null {
        return Err(Decline::Encrypted.into());
    }
    let catalog = document.catalog()?;
    for file in document.expand(catalog.get("AF"), 1)?.items() {
        if file.get("AFRelationship").is_name("C2PA_Manifest") {
            return Err(Decline::ContentCredentials.into());
        }
    }
    // 12.8.1: a signature names byte ranges around itself, so it is never in an object stream.
    // Searching finds it even where no form field leads to it.
    if document.input.contains(0, b"/ByteRange")? {
        return Err(Decline::Signed.into());
    }
    match (document.trailer.get("Root"), catalog) {
        (&Object::Reference(root), Object::Dictionary(catalog)) if !document.input.mended => {
            Ok((root, catalog))
        }
        _ => Err(damaged("its catalog or trailer is malformed")),
    }
}

fn next_trailer(
    document: &mut Document<impl Read + Seek>,
    update: &[u8],
) -> Result<Dictionary, Error> {
    let Object::Dictionary(mut trailer) = document.trailer.clone() else {
        return Err(damaged("its trailer is malformed"));
    };
    for key in SECTION_KEYS {
        trailer.set(key, Object::Null);
    }
    trailer.set("Prev", integer(document.newest.offset)?);
    // 14.4: the first identifier is permanent, and the second changes with each update.
    if let [permanent, previous] = document.expand(trailer.get("ID"), 1)?.items() {
        let changing = Md5::new_with_prefix(previous.bytes())
            .chain_update(update)
            .finalize();
        trailer.set(
            "ID",
            Object::Array(vec![permanent.clone(), Object::String(changing.to_vec())]),
        );
    }
    Ok(trailer)
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Io(error) => error.into(),
            Fault::Password => Decline::Encrypted.into(),
            other => damaged(other),
        }
    }
}
