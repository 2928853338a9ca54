//! Blanking the packets and Info dictionaries that an update leaves behind in earlier revisions.
//!
//! Each keeps its place and length, so no offset changes. Only an object that the update replaces,
//! or to which nothing else refers, is touched.

use std::collections::{BTreeMap, HashSet};
use std::io::{Read, Seek, Write};
use std::ops::Range;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::pdf::{Dictionary, Document, Fault, Object, Place, Stored, Version};
use crate::write::edits::Edits;
use crate::write::{Error, Remnant};

/// What the update does with the current Info dictionary.
pub(super) struct NextInfo<'a> {
    /// Whether `dictionary` is written under the current one's number.
    pub(super) is_replaced: bool,
    pub(super) dictionary: &'a Dictionary,
    /// The objects that held the texts that change.
    pub(super) old_texts: &'a [u32],
}

/// The objects of all revisions, sorted by what they are to the metadata.
#[derive(Default)]
struct Survey {
    catalogs: HashSet<u32>,
    infos: HashSet<u32>,
    /// The streams that a catalog names as its metadata.
    packets: HashSet<u32>,
    /// The objects to which an Info dictionary refers.
    texts: HashSet<u32>,
    /// The objects to which anything else refers.
    in_use: HashSet<u32>,
    /// The versions that may be among those, each with the empty object of its type.
    candidates: Vec<(u32, Place, &'static [u8])>,
    /// The streams that say that they are metadata.
    labelled: HashSet<u32>,
}

pub(super) fn wipe(
    document: &mut Document<impl Read + Seek>,
    info: &NextInfo,
    edits: &mut Edits,
) -> Result<(), Error> {
    let mut survey = Survey::default();
    for trailer in &document.trailers {
        survey.note_trailer(trailer, edits);
    }
    references(
        &Object::Dictionary(info.dictionary.clone()),
        &mut survey.in_use,
    );
    match document.census(|version| survey.note(version)) {
        Ok(()) => {}
        Err(Fault::Io(error)) => return Err(error.into()),
        // With an object unread, nothing is known to be unused.
        Err(_) => {
            edits.leave(Remnant::Unreadable);
            return Ok(());
        }
    }
    if let Object::Reference(current) = document.trailer.get("Info") {
        match info.is_replaced {
            true => survey.in_use.remove(&current.number),
            false => survey.in_use.insert(current.number),
        };
    }
    // A dictionary that stays still needs its texts.
    if !survey.infos.is_disjoint(&survey.in_use) {
        survey.in_use.extend(&survey.texts);
    }
    let is_shared = |number: &u32| survey.in_use.contains(number);
    if survey.packets.iter().any(is_shared) {
        edits.leave(Remnant::SharedPacket);
    }
    if survey.infos.iter().chain(info.old_texts).any(is_shared) {
        edits.leave(Remnant::Info);
    }

    let mut members: BTreeMap<u64, Vec<_>> = BTreeMap::new();
    for (number, place, empty) in &survey.candidates {
        let is_among = |sets: [&HashSet<u32>; 2]| sets.iter().any(|set| set.contains(number));
        let is_info = is_among([&survey.infos, &survey.texts]);
        match place {
            _ if is_shared(number) => {}
            Place::Stream(offset) if is_among([&survey.packets, &survey.labelled]) => {
                blank_stream(&document.stored(*offset)?, edits)?;
            }
            Place::File(range) if is_info => {
                edits.replace(range.clone(), padded(empty.to_vec(), range));
            }
            Place::Member(holder, range) if is_info => {
                members.entry(*holder).or_default().push((range, *empty));
            }
            _ => {}
        }
    }
    for (holder, members) in members {
        blank_members(document, holder, &members, edits)?;
    }
    Ok(())
}

impl Survey {
    fn note_trailer(&mut self, trailer: &Object, edits: &mut Edits) {
        if let Object::Reference(id) = trailer.get("Root") {
            self.catalogs.insert(id.number);
        }
        match trailer.get("Info") {
            Object::Reference(id) => drop(self.infos.insert(id.number)),
            Object::Dictionary(_) => edits.leave(Remnant::Info),
            _ => {}
        }
        self.note_entries(trailer, Some(b"Info"));
    }

    fn note(
        &mut self,
        Version {
            number,
            object,
            place,
        }: Version,
    ) {
        let is_stream = matches!(place, Place::Stream(_));
        let is_info =
            !is_stream && self.infos.contains(&number) && !self.catalogs.contains(&number);
        if self.catalogs.contains(&number) {
            references(object.get("Metadata"), &mut self.packets);
            self.note_entries(&object, Some(b"Metadata"));
        } else if is_info {
            references(&object, &mut self.texts);
        } else {
            // A cross-reference stream's dictionary is a trailer.
            let is_trailer = object.get("Type").is_name("XRef");
            self.note_entries(&object, is_trailer.then_some(b"Info"));
        }
        if is_stream && object.get("Type").is_name("Metadata") {
            self.labelled.insert(number);
        }
        let empty: &[u8] = match object {
            Object::String(_) => b"()",
            Object::Array(_) => b"[]",
            Object::Dictionary(_) if is_stream || is_info => b"<<>>",
            _ => return,
        };
        self.candidates.push((number, place, empty));
    }

    /// Notes what an object refers to, but for one entry of a dictionary.
    fn note_entries(&mut self, object: &Object, except: Option<&[u8]>) {
        let Object::Dictionary(dictionary) = object else {
            return references(object, &mut self.in_use);
        };
        for (key, value) in &dictionary.0 {
            if Some(key.as_slice()) != except {
                references(value, &mut self.in_use);
            }
        }
    }
}

fn references(object: &Object, numbers: &mut HashSet<u32>) {
    match object {
        Object::Reference(id) => drop(numbers.insert(id.number)),
        Object::Array(items) => items.iter().for_each(|item| references(item, numbers)),
        Object::Dictionary(entries) => {
            (entries.0.iter()).for_each(|(_, value)| references(value, numbers));
        }
        _ => {}
    }
}

/// The bytes, and then spaces to fill a range. Readers stop at the end of compressed data.
fn padded(mut bytes: Vec<u8>, range: &Range<u64>) -> Vec<u8> {
    bytes.resize((range.end - range.start) as usize, b' ');
    bytes
}

fn compressed(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(bytes)?;
    Ok(encoder.finish()?)
}

fn is_flate(filter: &Object) -> bool {
    filter.is_name("FlateDecode") || filter.is_name("Fl")
}

fn blank_stream(stream: &Stored, edits: &mut Edits) -> Result<(), Error> {
    let nothing = match stream.filters.items().first() {
        Some(filter) if is_flate(filter) => compressed(b"")?,
        _ => Vec::new(),
    };
    edits.replace(stream.data.clone(), padded(nothing, &stream.data));
    Ok(())
}

/// Blanks some members of an object stream, if the rest can be compressed into the same room.
fn blank_members(
    document: &mut Document<impl Read + Seek>,
    holder: u64,
    members: &[(&Range<u64>, &[u8])],
    edits: &mut Edits,
) -> Result<(), Error> {
    let (stream, mut data) = (document.stored(holder)?, document.decoded(holder)?);
    for (range, empty) in members {
        if let Some(member) = data.get_mut(range.start as usize..range.end as usize) {
            member.copy_from_slice(&padded(empty.to_vec(), range));
        }
    }
    let encoded = match stream.filters.items() {
        [] => Some(data),
        [filter] if is_flate(filter) && !stream.has_parameters => Some(compressed(&data)?),
        _ => None,
    };
    match encoded.filter(|bytes| bytes.len() as u64 <= stream.data.end - stream.data.start) {
        Some(bytes) => edits.replace(stream.data.clone(), padded(bytes, &stream.data)),
        None => edits.leave(Remnant::Info),
    }
    Ok(())
}
