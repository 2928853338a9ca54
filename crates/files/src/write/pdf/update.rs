//! The objects and the cross-reference section that are appended to a PDF.

use crate::pdf::{Dictionary, Id, Object};
use crate::write::Decline;

/// A cross-reference table gives an offset in ten digits.
const TABLE_REACH: u64 = 10_000_000_000;

pub(super) fn integer(value: impl TryInto<i64>) -> Result<Object, Decline> {
    value
        .try_into()
        .map(Object::Integer)
        .map_err(|_| Decline::TooLarge)
}

/// What is appended to the file.
pub(super) struct Update {
    /// The offset of `bytes`, counted from the header.
    pub(super) start: u64,
    pub(super) bytes: Vec<u8>,
    /// The objects so far, and their offsets.
    pub(super) objects: Vec<(Id, u64)>,
    pub(super) next_number: u64,
}

impl Update {
    pub(super) fn position(&self) -> u64 {
        self.start + self.bytes.len() as u64
    }

    pub(super) fn text(&mut self, text: &str) {
        self.bytes.extend(text.as_bytes());
    }

    pub(super) fn new_id(&mut self) -> Result<Id, Decline> {
        let number = u32::try_from(self.next_number).map_err(|_| Decline::TooLarge)?;
        self.next_number += 1;
        Ok(Id {
            number,
            generation: 0,
        })
    }

    pub(super) fn add(&mut self, id: Id, dictionary: &Dictionary, stream: Option<&[u8]>) {
        self.objects.push((id, self.position()));
        self.text(&format!("{id} obj\n{dictionary}\n"));
        if let Some(data) = stream {
            self.text("stream\n");
            self.bytes.extend(data);
            self.text("\nendstream\n");
        }
        self.text("endobj\n");
    }

    /// The stream has no filter, so that packet scanners find it and PDF/A-1 allows it.
    pub(super) fn add_metadata(&mut self, packet: &[u8]) -> Result<Id, Decline> {
        let mut dictionary = Dictionary::default();
        dictionary.set("Type", Object::name("Metadata"));
        dictionary.set("Subtype", Object::name("XML"));
        dictionary.set("Length", integer(packet.len())?);
        let id = self.new_id()?;
        self.add(id, &dictionary, Some(packet));
        Ok(id)
    }

    pub(super) fn add_xref_table(&mut self, mut trailer: Dictionary) -> Result<(), Decline> {
        if self.position() >= TABLE_REACH {
            return Err(Decline::TooLarge);
        }
        // Some readers take a table that does not start at object 0 for a misnumbered one.
        self.text("xref\n0 1\n0000000000 65535 f \n");
        self.objects.sort_by_key(|(id, _)| id.number);
        for (id, offset) in std::mem::take(&mut self.objects) {
            self.text(&format!(
                "{} 1\n{offset:010} {:05} n \n",
                id.number, id.generation
            ));
        }
        trailer.set("Size", integer(self.next_number)?);
        self.text(&format!("trailer\n{trailer}\n"));
        Ok(())
    }

    pub(super) fn add_xref_stream(&mut self, mut trailer: Dictionary) -> Result<(), Decline> {
        let own_id = self.new_id()?;
        let mut objects = std::mem::take(&mut self.objects);
        objects.push((own_id, self.position()));
        objects.sort_by_key(|(id, _)| id.number);
        let width = if self.position() <= u32::MAX.into() {
            4
        } else {
            8
        };
        let (mut index, mut rows) = (Vec::new(), Vec::new());
        for (id, offset) in objects {
            index.extend([integer(id.number)?, Object::Integer(1)]);
            rows.push(1);
            rows.extend(&offset.to_be_bytes()[8 - width..]);
            rows.extend(id.generation.to_be_bytes());
        }
        trailer.set("Type", Object::name("XRef"));
        trailer.set("Size", integer(self.next_number)?);
        trailer.set("Index", Object::Array(index));
        trailer.set(
            "W",
            Object::Array(vec![
                Object::Integer(1),
                integer(width)?,
                Object::Integer(2),
            ]),
        );
        trailer.set("Length", integer(rows.len())?);
        self.add(own_id, &trailer, Some(&rows));
        Ok(())
    }
}
