//! The flat view: one typed triple for each value.

use oxrdf::{
    Literal, LiteralRef, NamedNode, NamedNodeRef, NamedOrBlankNodeRef, Term, TermRef, Triple,
    TripleRef,
};
use xmpgraph_xmp::schema::{Form, Property, Registry, ValueType};
use xmpgraph_xmp::{ArrayKind, Fields, Name, Node, Packet, Value};

use crate::escape::{is_tag, string, tag, uri_term};
use crate::id::Id;
use crate::names::Names;
use crate::scope::Scope;
use crate::vocab::xg;
use crate::{Mapper, derived, gps, literal};

pub(crate) const DEFAULT_LANG: &str = "x-default";
/// The tag of an alternative that has no language and is not the default.
pub(crate) const UNDETERMINED: &str = "und";

pub(crate) fn view(
    mapper: &Mapper<'_>,
    packet: &Packet,
    subject: NamedOrBlankNodeRef<'_>,
    mut visit: impl FnMut(TripleRef<'_>),
) {
    let mut flat = Flat::new(mapper, packet);
    flat.visit = Some(&mut visit);
    if !packet.about.is_empty() {
        flat.emit(
            subject,
            xg::ABOUT,
            LiteralRef::new_simple_literal(&packet.about),
        );
    }
    flat.fields(
        subject,
        Id::flat(subject),
        &packet.properties,
        Scope::Packet,
        "",
    );
    flat.out.extend(flat.names.hints(subject));
    let hints = flat.out;
    hints.iter().map(Triple::as_ref).for_each(&mut visit);
    derived::visit(
        &packet.properties,
        mapper.prefers_date_created,
        |predicate, object| visit(TripleRef::new(subject, predicate, object)),
    );
}

/// What decides how a node is mapped, besides the node itself.
#[derive(Clone, Copy)]
pub(crate) struct Context<'c> {
    pub(crate) property: Option<&'c Property>,
    /// The `xml:lang` in force around the node.
    pub(crate) lang: &'c str,
}

impl<'c> Context<'c> {
    /// The context inside a node that has this `xml:lang`, if any.
    pub(crate) fn within(self, lang: Option<&'c str>) -> Self {
        Self {
            lang: lang.unwrap_or(self.lang),
            ..self
        }
    }

    /// The context of a node's [items](Node::items).
    pub(crate) fn of_items(self, node: &'c Node) -> Self {
        match node.value {
            Value::Array(..) => self.within(node.lang.as_deref()),
            _ => self,
        }
    }
}

pub(crate) struct Flat<'p> {
    registry: &'p Registry,
    names: Names<'p>,
    /// Where triples go, unless there is a visitor.
    pub(crate) out: Vec<Triple>,
    visit: Option<&'p mut (dyn FnMut(TripleRef<'_>) + 'p)>,
}

impl<'p> Flat<'p> {
    pub(crate) fn new(mapper: &'p Mapper<'p>, packet: &'p Packet) -> Self {
        Self {
            registry: mapper.registry,
            names: Names::new(mapper, packet),
            out: Vec::new(),
            visit: None,
        }
    }

    fn emit<'t>(
        &mut self,
        subject: impl Into<NamedOrBlankNodeRef<'t>>,
        predicate: impl Into<NamedNodeRef<'t>>,
        object: impl Into<TermRef<'t>>,
    ) {
        let triple = TripleRef::new(subject, predicate, object);
        match &mut self.visit {
            Some(visit) => visit(triple),
            None => self.out.push(triple.into_owned()),
        }
    }

    fn fields(
        &mut self,
        subject: NamedOrBlankNodeRef<'_>,
        id: Id,
        fields: &Fields,
        scope: Scope<'_>,
        lang: &str,
    ) {
        for (name, node) in fields.iter() {
            if !gps::is_folded_reference(name, fields) {
                let context = Context {
                    property: scope.lookup(self.registry, name),
                    lang,
                };
                self.field(subject, id, fields, name, node, context);
            }
        }
    }

    pub(crate) fn field(
        &mut self,
        subject: NamedOrBlankNodeRef<'_>,
        id: Id,
        siblings: &Fields,
        name: &Name,
        node: &Node,
        context: Context<'_>,
    ) {
        let predicate = self.names.predicate(name);
        if let Some(literal) = verbatim(node, context) {
            self.emit(subject, &predicate, literal);
            return self.names.recycle(predicate);
        }
        match gps::with_reference(name, siblings) {
            Some(text) => self.emit(subject, &predicate, LiteralRef::new_simple_literal(&text)),
            None => self.values(subject, id, predicate, node, context),
        }
    }

    /// Writes a triple for each item of an array, or for a single value.
    pub(crate) fn values(
        &mut self,
        subject: NamedOrBlankNodeRef<'_>,
        parent: Id,
        predicate: NamedNode,
        node: &Node,
        context: Context<'_>,
    ) {
        if is_silent(node, context.property) {
            return;
        }
        let alternatives = is_language_alternative(node, context.property);
        if !alternatives && let Some(term) = leaf(node, context) {
            return self.emit(subject, &predicate, &term);
        }
        let ordered = match (context.property.map(|property| property.form), &node.value) {
            (Some(form), _) => matches!(form, Form::Seq | Form::Alt),
            (None, value) => matches!(value, Value::Array(ArrayKind::Seq | ArrayKind::Alt, _)),
        };
        let context = context.of_items(node);
        let items = node.items();
        let default = if alternatives {
            default_item(items, context)
        } else {
            None
        };

        let mut leaves =
            indexmap::IndexSet::with_capacity_and_hasher(0, foldhash::fast::RandomState::default());
        leaves.extend(
            default
                .and_then(|index| items[index].text())
                .map(|text| Term::from(Literal::from(text))),
        );
        for (index, item) in items.iter().enumerate() {
            let term = if alternatives {
                alternative(item, default == Some(index), context)
            } else {
                leaf(item, context)
            };
            if let Some(term) = term {
                leaves.insert(term);
                continue;
            }
            let id = parent.child(predicate.as_str(), index);
            let blank = id.node();
            self.emit(subject, &predicate, &blank);
            if ordered {
                self.emit(&blank, xg::POSITION, &Literal::from(index as u64 + 1));
            }
            self.compound(blank.as_ref().into(), id, item, context);
        }
        for term in &leaves {
            self.emit(subject, &predicate, term);
        }
    }

    /// Describes the blank node of a structure, or of an array inside an array.
    pub(crate) fn compound(
        &mut self,
        blank: NamedOrBlankNodeRef<'_>,
        id: Id,
        node: &Node,
        context: Context<'_>,
    ) {
        if let Value::Struct(fields) = &node.value {
            let lang = node.lang.as_deref().unwrap_or(context.lang);
            self.fields(blank, id, fields, Scope::inside(context.property), lang);
        } else {
            self.values(
                blank,
                id,
                xg::ITEM.into(),
                node,
                Context {
                    property: None,
                    ..context
                },
            );
        }
    }
}

/// The literal of a value that is plain text or a plain integer, as most are. It needs no copy.
fn verbatim<'n>(node: &'n Node, context: Context<'_>) -> Option<LiteralRef<'n>> {
    let (Value::Simple(text), Some(property)) = (&node.value, context.property) else {
        return None;
    };
    let is_untagged = node.lang.is_none() && context.lang.is_empty();
    match property.value_type {
        _ if property.form != Form::Simple => None,
        ValueType::Integer | ValueType::Real if literal::is_plain_integer(text) => Some(
            LiteralRef::new_typed_literal(text, oxrdf::vocab::xsd::INTEGER),
        ),
        ValueType::Text | ValueType::AgentName | ValueType::Guid
            if is_untagged && property.choices.is_empty() =>
        {
            Some(LiteralRef::new_simple_literal(text))
        }
        _ => None,
    }
}

/// Whether a node gives no triples: it is an empty array, or blank text in place of one.
pub(crate) fn is_silent(node: &Node, property: Option<&Property>) -> bool {
    match &node.value {
        Value::Array(_, items) => items.is_empty(),
        Value::Simple(text) => {
            property.is_some_and(|property| property.form != Form::Simple) && text.trim().is_empty()
        }
        Value::Uri(_) | Value::Struct(_) => false,
    }
}

/// The term for a simple or URI value.
pub(crate) fn leaf(node: &Node, context: Context<'_>) -> Option<Term> {
    match &node.value {
        Value::Simple(text) => Some(Term::from(match context.property {
            Some(property) => literal::flat(text, property, || flat_tag(node, context)),
            None => string(text, flat_tag(node, context)),
        })),
        Value::Uri(uri) => Some(uri_term(uri)),
        Value::Struct(_) | Value::Array(..) => None,
    }
}

/// The term for an item of a language alternative, where only the default may be untagged.
pub(crate) fn alternative(item: &Node, is_default: bool, context: Context<'_>) -> Option<Term> {
    let Value::Simple(text) = &item.value else {
        return leaf(item, context);
    };
    let tag = flat_tag(item, context).or_else(|| (!is_default).then(|| UNDETERMINED.to_owned()));
    Some(string(text, tag).into())
}

pub(crate) fn is_language_alternative(node: &Node, property: Option<&Property>) -> bool {
    match (property, &node.value) {
        (Some(property), _) => property.form == Form::LangAlt,
        (None, Value::Array(ArrayKind::Alt, items)) => {
            !items.is_empty()
                && items
                    .iter()
                    .all(|item| item.lang.is_some() && matches!(item.value, Value::Simple(_)))
        }
        (None, _) => false,
    }
}

/// The default of a language alternative: `x-default`, else an item with no language, else the first.
pub(crate) fn default_item(items: &[Node], context: Context<'_>) -> Option<usize> {
    (items.iter().enumerate())
        .filter(|(_, item)| matches!(item.value, Value::Simple(_)))
        .min_by_key(
            |(_, item)| match item.lang.as_deref().unwrap_or(context.lang) {
                lang if is_default_lang(lang) => 0,
                "" => 1,
                _ => 2,
            },
        )
        .map(|(index, _)| index)
}

fn is_default_lang(lang: &str) -> bool {
    let lang = lang.trim();
    lang.eq_ignore_ascii_case(DEFAULT_LANG) || lang.eq_ignore_ascii_case("x_default")
}

/// The tag of a node's text: none for `x-default`, and `en-us` for `en_US`.
pub(crate) fn flat_tag(node: &Node, context: Context<'_>) -> Option<String> {
    let lang = node.lang.as_deref().unwrap_or(context.lang);
    if lang.is_empty() || is_default_lang(lang) {
        return None;
    }
    let reading = ValueType::Locale.read(lang);
    tag(reading
        .clean(lang)
        .filter(|clean| is_tag(clean))
        .unwrap_or(lang))
}
