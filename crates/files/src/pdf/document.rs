//! An open PDF file, whose objects are read as they are asked for.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Seek};
use std::rc::Rc;

use memchr::memmem;

use super::Fault;
use super::crypt::Security;
use super::filter::{self, Decoded};
use super::input::Input;
use super::object::{Id, Indirect, Object};
use super::xref::{Entry, Newest, Subsection};
use crate::Limits;

/// How many objects one may need in turn, as a stream needs its length. It ends reference loops.
const MAX_NESTING: u8 = 12;
/// How many objects may be loaded in all. A catalog and its packet take fewer than twenty.
pub(super) const MAX_LOADS: u32 = 10_000;
/// How many objects one value of the Info dictionary may need, so that a loop costs only that value.
pub(super) const LOADS_FOR_ONE: u32 = 16;

pub(crate) struct Document<R> {
    pub(crate) input: Input<R>,
    /// The newest trailer dictionary.
    pub(crate) trailer: Object,
    /// The trailers of all revisions, with only their references.
    pub(crate) trailers: Vec<Object>,
    pub(crate) newest: Newest,
    /// Where offsets count from: the header, which need not be the first byte.
    pub(crate) origin: u64,
    pub(super) subsections: Vec<Subsection>,
    /// What a search of the whole file found, if the cross-reference sections were of no use.
    pub(super) recovered: Option<BTreeMap<u32, Entry>>,
    pub(super) security: Option<Security>,
    pub(super) loads: u32,
    limits: Limits,
    /// How much more may be inflated, over all streams.
    allowance: u64,
    /// The last cross-reference or object stream decoded, by where its data starts.
    cached: Option<(u64, Rc<Vec<u8>>)>,
    nesting: u8,
}

impl<R: Read + Seek> Document<R> {
    /// Reads the cross-reference sections, and mends nothing.
    pub(crate) fn open(reader: R, limits: &Limits) -> Result<Self, Fault> {
        let mut document = Self::new(reader, limits)?;
        document.read_sections()?;
        document.read_security()?;
        Ok(document)
    }

    pub(super) fn new(reader: R, limits: &Limits) -> Result<Self, Fault> {
        let mut input = Input::new(reader)?;
        let origin = memmem::find(input.ahead(1024)?, b"%PDF-").unwrap_or(0) as u64;
        let allowance = (limits.inflated_bytes as u64)
            .saturating_add(input.len())
            .saturating_mul(8);
        Ok(Self {
            input,
            trailer: Object::Null,
            trailers: Vec::new(),
            newest: Newest::default(),
            origin,
            subsections: Vec::new(),
            recovered: None,
            security: None,
            loads: 0,
            limits: *limits,
            allowance,
            cached: None,
            nesting: 0,
        })
    }

    pub(super) fn read_security(&mut self) -> Result<(), Fault> {
        let encrypt = self.expand(&self.trailer.get("Encrypt").clone(), 3)?;
        if encrypt != Object::Null {
            let ids = self.expand(&self.trailer.get("ID").clone(), 1)?;
            let id = ids.items().first().map_or(&[][..], Object::bytes);
            self.security = Some(Security::new(encrypt, id));
        }
        Ok(())
    }

    pub(crate) fn catalog(&mut self) -> Result<Object, Fault> {
        let catalog = self.resolve(&self.trailer.get("Root").clone())?;
        if catalog.get("Type").is_name("Catalog") || *catalog.get("Pages") != Object::Null {
            return Ok(catalog);
        }
        Err(self.input.damaged("the document catalog is missing"))
    }

    /// The data of the catalog's metadata stream (ISO 32000-2 14.3.2).
    pub(crate) fn metadata(&mut self) -> Result<Option<Decoded>, Fault> {
        let mut target = self.catalog()?.get("Metadata").clone();
        while let Object::Reference(id) = target {
            match self.load(id.number)? {
                Some(stream) if stream.data.is_some() => return self.data(&stream, true).map(Some),
                Some(other) => target = other.object,
                None => break,
            }
        }
        Ok(None)
    }

    /// The object itself, or the one that it refers to.
    pub(crate) fn resolve(&mut self, object: &Object) -> Result<Object, Fault> {
        let mut object = object.clone();
        while let Object::Reference(id) = object {
            object = self
                .load(id.number)?
                .map_or(Object::Null, |found| found.object);
        }
        Ok(object)
    }

    /// Like [`resolve`](Self::resolve), for an object that may be passed over: damage gives null.
    pub(crate) fn resolve_or_null(&mut self, object: &Object) -> Result<Object, Fault> {
        self.loads = MAX_LOADS - LOADS_FOR_ONE;
        let resolved = self.resolve(object);
        self.loads = 0;
        match resolved {
            Err(Fault::Damaged { .. }) => Ok(Object::Null),
            resolved => resolved,
        }
    }

    /// Resolves an object, and what it holds down to `levels` below.
    pub(crate) fn expand(&mut self, object: &Object, levels: u8) -> Result<Object, Fault> {
        let mut object = self.resolve(object)?;
        let held: Vec<_> = match &mut object {
            Object::Array(items) if levels > 0 => items.iter_mut().collect(),
            Object::Dictionary(entries) if levels > 0 => {
                entries.0.iter_mut().map(|(_, value)| value).collect()
            }
            _ => Vec::new(),
        };
        for value in held {
            *value = self.expand(value, levels - 1)?;
        }
        Ok(object)
    }

    pub(super) fn load(&mut self, number: u32) -> Result<Option<Indirect>, Fault> {
        self.loads += 1;
        if self.nesting == MAX_NESTING || self.loads > MAX_LOADS {
            return Err(self.input.damaged("objects refer to each other in a loop"));
        }
        self.nesting += 1;
        let loaded = self.locate_and_parse(number);
        self.nesting -= 1;
        loaded
    }

    /// Where the current version of an object is.
    pub(super) fn locate(&mut self, number: u32) -> Result<Entry, Fault> {
        match &self.recovered {
            Some(entries) => Ok(entries.get(&number).copied().unwrap_or(Entry::Free)),
            None => self.entry(number),
        }
    }

    fn locate_and_parse(&mut self, number: u32) -> Result<Option<Indirect>, Fault> {
        let found = match self.locate(number)? {
            Entry::Free => return Ok(None),
            Entry::At(offset) => {
                self.input.at = offset;
                Some(self.input.indirect()?).filter(|found| found.id.number == number)
            }
            Entry::Within(holder) => match self.load(holder)? {
                Some(holder) => self.members(&holder)?.get(number, &mut self.input.mended)?,
                None => None,
            },
        };
        found.map(Some).ok_or(
            self.input
                .damaged("an object is not where its cross-reference entry says"),
        )
    }

    /// Opens an object stream (7.5.7).
    pub(super) fn members(&mut self, stream: &Indirect) -> Result<Members, Fault> {
        let count = self
            .resolve(stream.object.get("N"))?
            .integer()
            .unwrap_or(0_u32);
        let first = self
            .resolve(stream.object.get("First"))?
            .integer()
            .unwrap_or(0_u64);
        let data = self.structure_data(stream)?;
        let mut input = Input::new(Cursor::new(data.as_slice()))?;
        let mut places = Vec::new();
        // A cross-reference stream gives a member's index in two bytes as a rule.
        for _ in 0..count.min(1 << 20) {
            let (Some(number), Some(offset)) = (input.unsigned()?, input.unsigned()?) else {
                break;
            };
            places.push((number, first.saturating_add(offset)));
        }
        Ok(Members { data, places })
    }

    /// The data of a cross-reference stream or an object stream.
    pub(super) fn structure_data(&mut self, stream: &Indirect) -> Result<Rc<Vec<u8>>, Fault> {
        if let Some((start, data)) = self.cached.take()
            && Some(start) == stream.data
        {
            self.cached = Some((start, Rc::clone(&data)));
            return Ok(data);
        }
        let data = Rc::new(self.data(stream, false)?.bytes);
        self.cached = stream.data.map(|start| (start, Rc::clone(&data)));
        Ok(data)
    }

    /// A stream's data, decrypted and decoded.
    fn data(&mut self, stream: &Indirect, is_metadata: bool) -> Result<Decoded, Fault> {
        let start = stream
            .data
            .ok_or(self.input.damaged("a stream has no data"))?;
        let length = self.resolve(stream.object.get("Length"))?.integer();
        let filters = self.expand(stream.object.get("Filter"), 1)?;
        let parameters = self.expand(stream.object.get("DecodeParms"), 2)?;
        let end = self.input.stream_end(start, length)?;
        if is_metadata && end - start > self.limits.packet_bytes as u64 {
            return Err(Fault::PacketLimit);
        }
        if !is_metadata && end - start > self.limits.inflated_bytes as u64 {
            return Err(Fault::InflatedLimit);
        }
        let mut bytes = self.input.bytes(start, end - start)?;
        if let Some(security) = &self.security
            && !stream.object.get("Type").is_name("XRef")
        {
            let own_filter = filter::crypt_filter(&filters, &parameters);
            bytes = security.decrypt(bytes, stream.id, own_filter, is_metadata)?;
        }
        let mut decoded = filter::decode(bytes, &filters, &parameters, self.limits.inflated_bytes)?;
        decoded.is_whole &= end < self.input.len();
        let spent = (decoded.bytes.len() as u64).max(end - start);
        self.allowance = self
            .allowance
            .checked_sub(spent)
            .ok_or(Fault::InflatedLimit)?;
        Ok(decoded)
    }
}

/// The objects in an object stream.
pub(super) struct Members {
    pub(super) data: Rc<Vec<u8>>,
    /// Each one's number, and its offset in the data.
    pub(super) places: Vec<(u32, u64)>,
}

impl Members {
    /// Parses one member, and sets `mended` if it is malformed.
    pub(super) fn get(&self, number: u32, mended: &mut bool) -> Result<Option<Indirect>, Fault> {
        let Some(&(_, offset)) = self.places.iter().rfind(|(own, _)| *own == number) else {
            return Ok(None);
        };
        let mut input = Input::new(Cursor::new(self.data.as_slice()))?;
        input.at = offset;
        let object = input.object()?;
        *mended |= input.mended;
        Ok(Some(Indirect {
            id: Id {
                number,
                generation: 0,
            },
            object,
            data: None,
        }))
    }
}
