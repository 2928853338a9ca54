//! One breach of a rule.

use std::fmt;

use xmpgraph_xmp::terminal::printable;
use xmpgraph_xmp::{Position, Warning, WarningKind};

use crate::quoted::Quoted;

/// The kinds of finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// The packet's syntax had to be repaired for it to be read.
    Syntax(WarningKind),
    /// The file that holds the packet is damaged.
    Container,
    /// A value has another form than its schema gives it.
    WrongForm,
    /// A language is missing, repeated, out of place or not a language tag.
    Language,
    /// A value has a plain meaning, in a spelling that its type does not allow.
    OtherSpelling,
    /// A value could mean several things.
    AmbiguousValue,
    /// A value is not of its type.
    InvalidValue,
    /// A value is not one of its closed choice.
    NotInChoice,
    /// A number is outside its range.
    OutOfRange,
    /// No schema names a property, field or qualifier, and the validation is closed.
    Undeclared,
    /// A PDF/A extension schema in the packet cannot be used.
    ExtensionSchema,
    /// A RELAX NG schema does not allow something.
    Schema,
}

impl FindingKind {
    /// The kind's stable name, such as `out-of-range`. A syntax finding has its warning's.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Syntax(kind) => kind.as_str(),
            Self::Container => "container",
            Self::WrongForm => "wrong-form",
            Self::Language => "language",
            Self::OtherSpelling => "other-spelling",
            Self::AmbiguousValue => "ambiguous-value",
            Self::InvalidValue => "invalid-value",
            Self::NotInChoice => "not-in-choice",
            Self::OutOfRange => "out-of-range",
            Self::Undeclared => "undeclared",
            Self::ExtensionSchema => "extension-schema",
            Self::Schema => "schema",
        }
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// One breach of a rule. It displays on one line that is safe for a terminal:
/// `xmp:Rating: "7" must be -1 or from 0 to 5 (ISO 16684-1 8.4)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The kind.
    pub kind: FindingKind,
    /// The XMP path. It is empty if the finding is about the syntax or the whole packet.
    pub path: String,
    /// The text that was found, if it is text.
    pub value: Option<String>,
    /// What was expected, as the words that follow the value: `must be an integer`.
    pub expected: String,
    /// Where the rule is: `ISO 16684-1 8.4`.
    pub clause: Option<String>,
    /// Where in the packet's text a syntax finding is.
    pub position: Option<Position>,
}

impl Finding {
    /// A finding with no value, clause or position.
    pub fn new(kind: FindingKind, path: impl Into<String>, expected: impl Into<String>) -> Self {
        Self {
            kind,
            path: path.into(),
            value: None,
            expected: expected.into(),
            clause: None,
            position: None,
        }
    }

    /// This finding with the text that was found.
    #[must_use]
    pub fn with_value(mut self, value: impl Into<String>) -> Self {
        self.value = Some(value.into());
        self
    }

    /// This finding with the place of its rule.
    #[must_use]
    pub fn with_clause(mut self, clause: impl Into<String>) -> Self {
        self.clause = Some(clause.into());
        self
    }
}

impl From<&Warning> for Finding {
    fn from(warning: &Warning) -> Self {
        Self {
            clause: warning
                .clause()
                .map(|clause| format!("ISO 16684-1 {clause}")),
            position: warning.position(),
            ..Self::new(FindingKind::Syntax(warning.kind()), "", warning.message())
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.position {
            write!(f, "{position}: ")?;
        }
        if !self.path.is_empty() {
            write!(f, "{}: ", printable(&self.path))?;
        }
        if let Some(value) = &self.value {
            write!(f, "{} ", Quoted(value))?;
        }
        printable(&self.expected).fmt(f)?;
        self.clause
            .iter()
            .try_for_each(|clause| write!(f, " ({})", printable(clause)))
    }
}
