//! Reading the tables in `data/native`.

use xmpgraph_xmp::schema::{Form, Registry};
use xmpgraph_xmp::{Name, Node};

/// The cells of each row of a table, less comments and empty lines.
pub(crate) fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(|line| line.split('\t').collect())
}

/// A value for each row of a table. The tests fail on a row that `row` refuses.
pub(crate) fn parse<T>(table: &'static str, row: impl Fn(&[&'static str]) -> Option<T>) -> Vec<T> {
    let checked = |cells: Vec<_>| {
        let parsed = row(&cells);
        debug_assert!(parsed.is_some(), "bad row {cells:?}");
        parsed
    };
    rows(table).filter_map(checked).collect()
}

/// The property that a native field maps to.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub(crate) name: Name,
    pub(crate) form: Form,
}

impl Target {
    /// Looks up a name such as `dc:title`. A property that the registry lacks is simple.
    pub(crate) fn named(prefixed: &str) -> Option<Self> {
        let registry = Registry::standard();
        let (prefix, local) = prefixed.split_once(':')?;
        let name = Name::new(registry.namespace(prefix)?, local);
        let form = registry.property(&name).map_or(Form::Simple, |it| it.form);
        Some(Self { name, form })
    }

    /// The texts as an array's items, or the first of them as a single value.
    pub(crate) fn node(&self, texts: impl IntoIterator<Item = String>) -> Option<Node> {
        let mut items = texts.into_iter().map(Node::simple);
        let first = items.next()?;
        Some(match (self.form, self.form.array_kind()) {
            (_, None) => first,
            (Form::LangAlt, Some(kind)) => Node::array(kind, [first.with_lang("x-default")]),
            (_, Some(kind)) => Node::array(kind, std::iter::once(first).chain(items)),
        })
    }
}
