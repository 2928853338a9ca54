//! XML in which text stays text, and the escaping that the pages' templates share.

use std::fmt::{self, Display, Write};

use xmpgraph_xmp::xml::Escaping;

/// Appends a template to a [`Markup`], and escapes each argument.
///
/// `concat!` keeps the template from capturing a variable, which would not be escaped.
macro_rules! put {
    ($out:expr, $template:literal $(, $argument:expr)* $(,)?) => {
        $out.trusted(format_args!(concat!($template) $(, $crate::markup::Escaped(&$argument))*))
    };
}
pub(crate) use put;

#[derive(Default)]
pub(crate) struct Markup(String);

impl Markup {
    /// Appends what is markup already.
    pub(crate) fn trusted(&mut self, markup: impl Display) {
        let _ = write!(self.0, "{markup}");
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.0.push_str(&other.0);
    }

    pub(crate) fn into_string(self) -> String {
        self.0
    }
}

/// Text for an element's content or a quoted attribute.
pub(crate) struct Escaped<T>(pub T);

impl<T: Display> Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Escaping::Anywhere.apply(&self.0.to_string()))
    }
}

/// How the templates escape every value, as `askama.toml` says.
#[derive(Clone, Copy)]
pub(crate) struct Escaper;

impl askama::filters::Escaper for Escaper {
    fn write_escaped_str<W: Write>(&self, mut out: W, text: &str) -> fmt::Result {
        out.write_str(&Escaping::Anywhere.apply(text))
    }
}
