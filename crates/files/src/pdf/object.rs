//! PDF's objects (ISO 32000-2 7.3), and their spelling in a file.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Object {
    Null,
    Integer(i64),
    /// A Boolean or a real number, as written.
    Word(String),
    String(Vec<u8>),
    Name(Vec<u8>),
    Array(Vec<Object>),
    Dictionary(Dictionary),
    Reference(Id),
}

/// The number and generation of an indirect object.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Id {
    pub(crate) number: u32,
    pub(crate) generation: u16,
}

/// Entries in the order written.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Dictionary(pub(crate) Vec<(Vec<u8>, Object)>);

/// An indirect object. If it is a stream, `object` is its dictionary.
#[derive(Clone, Debug)]
pub(crate) struct Indirect {
    pub(crate) id: Id,
    pub(crate) object: Object,
    /// Where a stream's data starts.
    pub(crate) data: Option<u64>,
}

impl Object {
    pub(crate) fn name(name: &str) -> Self {
        Self::Name(name.into())
    }

    pub(crate) fn is_name(&self, name: &str) -> bool {
        matches!(self, Self::Name(own) if own == name.as_bytes())
    }

    pub(crate) fn integer<T: TryFrom<i64>>(&self) -> Option<T> {
        match self {
            Self::Integer(value) => T::try_from(*value).ok(),
            _ => None,
        }
    }

    /// The bytes of a string or a name; none for anything else.
    pub(crate) fn bytes(&self) -> &[u8] {
        match self {
            Self::String(bytes) | Self::Name(bytes) => bytes,
            _ => &[],
        }
    }

    /// The items of an array. Many keys allow a lone item in place of an array of one.
    pub(crate) fn items(&self) -> &[Self] {
        match self {
            Self::Null => &[],
            Self::Array(items) => items,
            lone => std::slice::from_ref(lone),
        }
    }

    /// A dictionary's entry. An absent entry is null (7.3.7).
    pub(crate) fn get(&self, key: impl AsRef<[u8]>) -> &Self {
        match self {
            Self::Dictionary(dictionary) => dictionary.get(key),
            _ => &Self::Null,
        }
    }
}

impl Dictionary {
    pub(crate) fn get(&self, key: impl AsRef<[u8]>) -> &Object {
        let entry = self.0.iter().rfind(|(own, _)| own == key.as_ref());
        entry.map_or(&Object::Null, |(_, value)| value)
    }

    /// Replaces an entry. Null removes it.
    pub(crate) fn set(&mut self, key: impl AsRef<[u8]>, value: Object) {
        let key = key.as_ref();
        self.0.retain(|(own, _)| own != key);
        if value != Object::Null {
            self.0.push((key.into(), value));
        }
    }
}

impl Display for Object {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Integer(value) => write!(f, "{value}"),
            Self::Word(word) => f.write_str(word),
            Self::String(bytes) => {
                f.write_str("<")?;
                bytes.iter().try_for_each(|byte| write!(f, "{byte:02X}"))?;
                f.write_str(">")
            }
            Self::Name(name) => write_name(name, f),
            Self::Array(items) => {
                f.write_str("[ ")?;
                items.iter().try_for_each(|item| write!(f, "{item} "))?;
                f.write_str("]")
            }
            Self::Dictionary(dictionary) => dictionary.fmt(f),
            Self::Reference(id) => write!(f, "{id} R"),
        }
    }
}

impl Display for Dictionary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("<< ")?;
        for (key, value) in &self.0 {
            write_name(key, f)?;
            write!(f, " {value} ")?;
        }
        f.write_str(">>")
    }
}

impl Display for Id {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.number, self.generation)
    }
}

fn write_name(name: &[u8], f: &mut Formatter<'_>) -> fmt::Result {
    f.write_str("/")?;
    name.iter().try_for_each(|&byte| {
        if byte.is_ascii_graphic() && byte != b'#' && super::syntax::is_regular(byte) {
            write!(f, "{}", char::from(byte))
        } else {
            write!(f, "#{byte:02X}")
        }
    })
}
