//! Finding the objects of a file whose cross-reference sections are wrong or lost.
//!
//! The file is read from start to end, and a later object replaces an earlier one of its number,
//! as an update's would. Stream data is passed over, so an attached PDF's objects are not found.

use std::collections::BTreeMap;
use std::io::{Read, Seek};

use memchr::memmem;

use super::Fault;
use super::document::{Document, Members};
use super::input::Input;
use super::object::{Dictionary, Id, Indirect, Object};
use super::syntax::is_regular;
use super::xref::Entry;
use crate::Limits;

#[derive(Default)]
struct Survey {
    entries: BTreeMap<u32, Entry>,
    object_streams: Vec<u64>,
    trailer: Dictionary,
    /// The last catalog and where it is, for a file that has lost its trailer.
    catalog: Option<(u64, Id)>,
}

impl<R: Read + Seek> Document<R> {
    pub(crate) fn recover(reader: R, limits: &Limits) -> Result<Self, Fault> {
        let mut document = Self::new(reader, limits)?;
        let Survey {
            entries,
            object_streams,
            mut trailer,
            mut catalog,
        } = Survey::of(&mut document.input)?;
        document.recovered = Some(entries);
        document.trailer = Object::Dictionary(trailer.clone());
        document.read_security()?;
        for offset in object_streams {
            document.loads = 0;
            document.input.at = offset;
            let stream = document.input.indirect()?;
            let members = match document.members(&stream) {
                Err(Fault::Damaged { .. }) => continue,
                // The catalog may well be outside, and the packet in the clear.
                Err(Fault::Password) if catalog.is_some() => continue,
                members => members?,
            };
            let entries = document.recovered.get_or_insert_default();
            for &(number, _) in &members.places {
                if !matches!(entries.get(&number), Some(&Entry::At(other)) if other >= offset) {
                    entries.insert(number, Entry::Within(stream.id.number));
                }
            }
            if catalog.is_none_or(|(other, _)| other < offset) {
                catalog = catalog_among(&members).map(|id| (offset, id)).or(catalog);
            }
        }
        if let (Err(Fault::Damaged { .. }), Some((_, id))) = (document.catalog(), catalog) {
            trailer.set("Root", Object::Reference(id));
            document.trailer = Object::Dictionary(trailer);
        }
        Ok(document)
    }
}

fn catalog_among(members: &Members) -> Option<Id> {
    let name = memmem::rfind(&members.data, b"/Catalog")? as u64;
    let before = members.places.iter().filter(|(_, offset)| *offset < name);
    let &(number, _) = before.max_by_key(|(_, offset)| offset)?;
    let member = members.get(number, &mut false).ok()??;
    member
        .object
        .get("Type")
        .is_name("Catalog")
        .then_some(member.id)
}

impl Survey {
    fn of<R: Read + Seek>(input: &mut Input<R>) -> Result<Self, Fault> {
        let mut survey = Self::default();
        // What a failed attempt read is read again, but only so often, to keep the time linear.
        let mut rereading = input.len().saturating_mul(4);
        input.at = 0;
        loop {
            input.skip_space()?;
            let start = input.at;
            if input.peek()?.is_none() {
                return Ok(survey);
            }
            match survey.step(input) {
                Ok(true) => continue,
                Ok(false) | Err(Fault::Damaged { .. }) => {}
                Err(other) => return Err(other),
            }
            if let Some(left) = rereading.checked_sub(input.at - start) {
                rereading = left;
                input.at = start;
            }
            input.next_if(|_| true)?;
            while input.next_if(is_regular)?.is_some() {}
        }
    }

    /// Notes an object or a trailer if one comes next.
    fn step<R: Read + Seek>(&mut self, input: &mut Input<R>) -> Result<bool, Fault> {
        let start = input.at;
        if input.eat(b"endobj")? || input.eat(b"endstream")? {
            return Ok(true);
        }
        if input.eat(b"trailer")? {
            self.note_trailer(&input.object()?);
            return Ok(true);
        }
        if !input.peek()?.is_some_and(|byte| byte.is_ascii_digit()) {
            return Ok(false);
        }
        let Indirect { id, object, data } = input.indirect()?;
        self.entries.insert(id.number, Entry::At(start));
        match object.get("Type").bytes() {
            b"Catalog" => self.catalog = Some((start, id)),
            b"ObjStm" => self.object_streams.push(start),
            b"XRef" => self.note_trailer(&object),
            _ => {}
        }
        if let Some(data) = data {
            input.at = input.stream_end(data, object.get("Length").integer())?;
        }
        Ok(true)
    }

    /// A linearized file's last trailer is nearly empty, so the entries are gathered one by one.
    fn note_trailer(&mut self, trailer: &Object) {
        for key in ["Root", "Encrypt", "ID", "Info"] {
            if *trailer.get(key) != Object::Null {
                self.trailer.set(key, trailer.get(key).clone());
            }
        }
    }
}
