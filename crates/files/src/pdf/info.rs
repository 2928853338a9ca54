//! The document information dictionary (ISO 32000-2 14.3.3).

use std::io::{Read, Seek};

use super::Fault;
use super::document::{Document, LOADS_FOR_ONE, MAX_LOADS};
use super::object::{Id, Object};
use super::xref::Entry;

/// Bounds the work on a dictionary that refers to one long string many times.
const MOST_ENTRIES: usize = 1024;
const MOST_BYTES: usize = 16 << 20;

/// What could be read of the dictionary.
#[derive(Default)]
pub(crate) struct Info {
    /// Each key, with its string or name.
    pub(crate) entries: Vec<(Vec<u8>, Vec<u8>)>,
    /// The first thing that kept an entry from being read.
    pub(crate) fault: Option<Fault>,
}

impl<R: Read + Seek> Document<R> {
    pub(crate) fn info(&mut self) -> Info {
        let mut info = Info::default();
        if let Err(fault) = self.read_info(&mut info) {
            info.fault = Some(fault);
        }
        // The packet must not pay for a loop among these objects.
        self.loads = 0;
        info
    }

    fn read_info(&mut self, info: &mut Info) -> Result<(), Fault> {
        let reference = self.trailer.get("Info").clone();
        let (Object::Dictionary(dictionary), owner) = self.with_owner(reference, None)? else {
            return Ok(());
        };
        let mut bytes = 0;
        // Of two entries with one key, the later counts.
        for (key, value) in dictionary.0.into_iter().rev() {
            if bytes > MOST_BYTES || info.entries.len() == MOST_ENTRIES {
                return Err(self.input.damaged("it is too large"));
            }
            self.loads = MAX_LOADS - LOADS_FOR_ONE;
            match self.plain_text(value, owner) {
                Ok(Some(text)) if !key.contains(&0) => {
                    bytes += text.len();
                    info.entries.push((key, text));
                }
                Ok(_) => {}
                Err(fault) => drop(info.fault.get_or_insert(fault)),
            }
        }
        Ok(())
    }

    fn plain_text(&mut self, value: Object, owner: Option<Id>) -> Result<Option<Vec<u8>>, Fault> {
        Ok(match (self.with_owner(value, owner)?, &self.security) {
            ((Object::String(text), Some(id)), Some(security)) => {
                Some(security.decrypt_string(text, id)?)
            }
            ((Object::String(text) | Object::Name(text), _), _) => Some(text),
            ((Object::Word(word), _), _) => Some(word.into_bytes()),
            _ => None,
        })
    }

    /// Resolves an object, and gives the ID under which its strings are encrypted. Those in an
    /// object stream have none, since the stream is encrypted as a whole.
    fn with_owner(
        &mut self,
        mut object: Object,
        mut owner: Option<Id>,
    ) -> Result<(Object, Option<Id>), Fault> {
        while let Object::Reference(id) = object {
            let Some(found) = self.load(id.number)? else {
                return Ok((Object::Null, None));
            };
            owner = matches!(self.locate(id.number)?, Entry::At(_)).then_some(found.id);
            object = found.object;
        }
        Ok((object, owner))
    }
}
