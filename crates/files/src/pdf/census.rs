//! A visit to every object of every revision, as the cross-reference sections list them.

use std::collections::BTreeSet;
use std::io::{Cursor, Read, Seek};
use std::ops::Range;

use super::Fault;
use super::document::Document;
use super::input::Input;
use super::object::{Indirect, Object};

/// One version of an object.
pub(crate) struct Version {
    pub(crate) number: u32,
    /// The object, or a stream's dictionary.
    pub(crate) object: Object,
    pub(crate) place: Place,
}

/// Where a version's bytes are.
#[derive(Clone, Debug)]
pub(crate) enum Place {
    /// In the file.
    File(Range<u64>),
    /// It is a stream, which starts at this offset.
    Stream(u64),
    /// In the decoded data of the object stream that starts at this offset.
    Member(u64, Range<u64>),
}

/// A stream as it lies in the file.
pub(crate) struct Stored {
    pub(crate) data: Range<u64>,
    /// The names of its filters.
    pub(crate) filters: Object,
    pub(crate) has_parameters: bool,
}

impl<R: Read + Seek> Document<R> {
    /// Visits each version of each object, and reads no stream's data but an object stream's.
    pub(crate) fn census(&mut self, mut visit: impl FnMut(Version)) -> Result<(), Fault> {
        let offsets: BTreeSet<u64> = self.all_offsets()?;
        // Objects that overlap would be read again and again.
        let mut allowance = self.input.len().saturating_mul(4);
        let mut last_start = None;
        for offset in offsets {
            self.input.at = offset;
            let found = self.input.located();
            allowance = (allowance.checked_sub(self.input.at.saturating_sub(offset)))
                .ok_or(self.input.damaged("objects overlap"))?;
            let (found, range) = match found {
                Ok(found) => found,
                // Writers list objects that they never wrote, mostly at offset 0.
                Err(Fault::Damaged { .. }) if !self.input.starts_object(offset)? => continue,
                Err(fault) => return Err(fault),
            };
            // Offsets into the space or comments before an object all lead to it.
            if last_start.replace(range.start) == Some(range.start) {
                continue;
            }
            if found.data.is_some() && found.object.get("Type").is_name("ObjStm") {
                self.visit_members(offset, &found, &mut visit)?;
            }
            visit(Version {
                number: found.id.number,
                object: found.object,
                place: (found.data).map_or(Place::File(range), |_| Place::Stream(offset)),
            });
        }
        Ok(())
    }

    fn visit_members(
        &mut self,
        offset: u64,
        stream: &Indirect,
        visit: &mut impl FnMut(Version),
    ) -> Result<(), Fault> {
        self.loads = 0;
        let members = self.members(stream)?;
        let mut input = Input::new(Cursor::new(members.data.as_slice()))?;
        let mut allowance = input.len().saturating_mul(4);
        for &(number, start) in &members.places {
            input.at = start;
            input.skip_space()?;
            let first = input.at;
            let object = input.object()?;
            allowance = (allowance.checked_sub(input.at - start))
                .ok_or(input.damaged("objects overlap"))?;
            visit(Version {
                number,
                object,
                place: Place::Member(offset, first..input.at),
            });
        }
        Ok(())
    }

    /// The stream that starts at `offset`.
    pub(crate) fn stored(&mut self, offset: u64) -> Result<Stored, Fault> {
        let stream = self.indirect_at(offset)?;
        let start = (stream.data).ok_or(self.input.damaged("a stream has no data"))?;
        let length = self.resolve(stream.object.get("Length"))?.integer();
        Ok(Stored {
            data: start..self.input.stream_end(start, length)?,
            filters: self.expand(stream.object.get("Filter"), 1)?,
            has_parameters: *stream.object.get("DecodeParms") != Object::Null,
        })
    }

    /// The decoded data of the object stream that starts at `offset`.
    pub(crate) fn decoded(&mut self, offset: u64) -> Result<Vec<u8>, Fault> {
        let stream = self.indirect_at(offset)?;
        Ok(self.structure_data(&stream)?.to_vec())
    }

    fn indirect_at(&mut self, offset: u64) -> Result<Indirect, Fault> {
        (self.loads, self.input.at) = (0, offset);
        self.input.indirect()
    }
}

impl<R: Read + Seek> Input<R> {
    fn starts_object(&mut self, offset: u64) -> Result<bool, Fault> {
        self.at = offset;
        Ok(self.object_header()?.is_some())
    }
}
