//! HTML and XML in which text stays text.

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

    /// Appends a block of JSON-LD. JSON can spell `<` so that no text ends the element.
    pub(crate) fn json_ld(&mut self, data: &serde_json::Value) {
        let json = data.to_string().replace('<', "\\u003C");
        self.trusted(format_args!(
            "<script type=\"application/ld+json\">{json}</script>\n"
        ));
    }

    /// The HTML, with `prefix` before each link that starts at the root.
    ///
    /// Text never has a bare quote, so only an attribute of the page's own can match.
    pub(crate) fn under_path(self, prefix: &str) -> String {
        let attributes = [" href=\"", " src=\"", " action=\""].into_iter();
        attributes
            .filter(|_| !prefix.is_empty())
            .fold(self.0, |html, start| {
                html.replace(&format!("{start}/"), &format!("{start}{prefix}/"))
            })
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
