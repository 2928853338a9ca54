//! From loose values to a node, keeping what survives of the original.

use oxrdf::TermRef;
use oxrdf::vocab::xsd;
use xmpgraph_xmp::schema::Form;
use xmpgraph_xmp::{ArrayKind, Fields, Node, Value};

use super::error::Fault;
use super::form::{check_uniform, duplicate_language, order_languages, unwrap_single};
use super::node::Want;
use super::pairing::Pair;
use super::shape::{Shape, position, shape};
use super::{Builder, Old};
use crate::flat::{
    Context, DEFAULT_LANG, UNDETERMINED, default_item, flat_tag, is_language_alternative,
};

/// An item of the result.
struct Item {
    node: Node,
    position: Option<i64>,
    /// Whether it is an item of the original, untouched.
    survivor: bool,
}

impl<'g> Builder<'g> {
    pub(super) fn merge(
        &mut self,
        values: &[TermRef<'g>],
        want: Want<'_>,
        old: Option<Old<'_>>,
    ) -> Result<Node, Fault> {
        let form = self.form(values, want, old)?;
        let context = old.map_or(want.context, |old| want.context.of_items(old.node));
        let want = Want::item(context, want.note.filter(|_| values.len() == 1));
        if form == Form::Simple
            && old.is_none()
            && let &[value] = values
        {
            return self.node(value, want, None);
        }
        let mut pairs = self.pair(values, form, want, old)?;
        for pair in pairs
            .iter_mut()
            .filter(|pair| !pair.unchanged && pair.node.is_none())
        {
            let before = old
                .zip(pair.old)
                .map(|(old, at)| (&old.node.items()[at], old.parent.child(old.predicate, at)));
            pair.node = Some(self.node(pair.value, want, before).map(Box::new)?);
        }
        assemble(pairs, form, context, old.map(|old| old.node))
    }

    /// The form that the registry, else the original, else the graph's shape asks for.
    fn form(
        &self,
        values: &[TermRef<'g>],
        want: Want<'_>,
        old: Option<Old<'_>>,
    ) -> Result<Form, Fault> {
        if let Some(property) = want.context.property {
            return Ok(property.form);
        }
        let mut positioned = false;
        for value in values {
            positioned |= position(self.graph, *value)?.is_some();
        }
        Ok(match old.map(|old| (old.node, &old.node.value)) {
            Some((node, _))
                if is_language_alternative(node, None) && are_alternatives(values, 0) =>
            {
                Form::LangAlt
            }
            Some((node, Value::Array(ArrayKind::Alt, _)))
                if !is_language_alternative(node, None) =>
            {
                Form::Alt
            }
            Some((_, Value::Array(ArrayKind::Seq, _))) => Form::Seq,
            _ if positioned => Form::Seq,
            Some((_, Value::Array(ArrayKind::Bag, _))) => Form::Bag,
            _ if values.len() > 1 && are_alternatives(values, 1) => Form::LangAlt,
            _ if values.len() > 1
                || want.is_item
                || shape(self.graph, values[0]) == Shape::Items =>
            {
                Form::Bag
            }
            _ => Form::Simple,
        })
    }
}

/// The property that the built pairs make, in this form.
fn assemble(
    pairs: Vec<Pair<'_>>,
    form: Form,
    context: Context<'_>,
    old: Option<&Node>,
) -> Result<Node, Fault> {
    let olds = old.map_or(&[][..], Node::items);
    let mut items = items(pairs, olds, form, context);
    if form == Form::LangAlt {
        items = alternatives(items, context)?;
    }
    let (old_kind, old_array) = match old.map(|node| &node.value) {
        Some(Value::Array(kind, _)) => (*kind, old),
        _ => (ArrayKind::Bag, None),
    };
    let array = Node {
        value: Value::Array(form.array_kind().unwrap_or(old_kind), by_position(items)),
        lang: old_array.and_then(|array| array.lang.clone()),
        qualifiers: old_array.map_or_else(Fields::default, |array| array.qualifiers.clone()),
    };
    // Faults that the property had already do not block an edit.
    if check_uniform(olds).is_ok() {
        check_uniform(array.items())?;
    }
    let is_nested = matches!(
        array.items(),
        [Node {
            value: Value::Array(..),
            ..
        }]
    );
    if form != Form::Simple || is_nested || (2..=olds.len()).contains(&array.items().len()) {
        return Ok(array);
    }
    unwrap_single(array)
}

fn items(pairs: Vec<Pair<'_>>, olds: &[Node], form: Form, context: Context<'_>) -> Vec<Item> {
    let default = default_item(olds, context);
    let item = |pair: Pair<'_>| {
        let before = pair.old.map(|at| &olds[at]);
        let mut node = pair.node.map(|node| *node).or_else(|| before.cloned())?;
        if pair.unchanged {
            // A structure among the texts would pass the language on to its fields.
            let is_untagged_text = node.text().is_some() && flat_tag(&node, context).is_none();
            if form == Form::LangAlt && is_untagged_text && default != pair.old {
                node.lang = Some(UNDETERMINED.to_owned());
            }
        } else if let Some(before) = before
            && matches!(form, Form::Simple | Form::LangAlt)
            && !pair.value.is_blank_node()
        {
            // The flat view shows no qualifiers, so an edit of the value says nothing against them.
            node.qualifiers.clone_from(&before.qualifiers);
            if form == Form::LangAlt {
                node.lang.clone_from(&before.lang);
            }
        }
        Some(Item {
            node,
            position: pair.position,
            survivor: pair.unchanged,
        })
    };
    pairs.into_iter().filter_map(item).collect()
}

/// Whether these are strings in different languages, at least `defaults` of them with none.
fn are_alternatives(values: &[TermRef<'_>], defaults: usize) -> bool {
    let mut languages = foldhash::HashSet::default();
    let distinct = values.iter().all(|value| match value {
        TermRef::Literal(literal)
            if literal.language().is_some() || literal.datatype() == xsd::STRING =>
        {
            languages.insert(literal.language().unwrap_or(DEFAULT_LANG))
        }
        _ => false,
    });
    distinct && usize::from(languages.contains(DEFAULT_LANG)) >= defaults
}

/// Gives the items of a language alternative their languages, with a default first.
fn alternatives(items: Vec<Item>, context: Context<'_>) -> Result<Vec<Item>, Fault> {
    let mut languages = foldhash::HashMap::default();
    for item in items
        .iter()
        .filter(|item| matches!(item.node.value, Value::Simple(_)))
    {
        let tag = flat_tag(&item.node, context);
        // Two items that shared a language before are no fault of this edit.
        if languages
            .insert(tag.clone(), item.survivor)
            .is_some_and(|survivor| !(survivor && item.survivor))
        {
            return Err(duplicate_language(tag));
        }
    }
    let mut nodes: Vec<_> = items.into_iter().map(|item| item.node).collect();
    if !languages.contains_key(&None)
        && let Some(text) = default_item(&nodes, context).and_then(|index| nodes[index].text())
    {
        nodes.insert(0, Node::simple(text).with_lang(DEFAULT_LANG));
    }
    order_languages(&mut nodes, context);
    Ok(nodes
        .into_iter()
        .map(|node| Item {
            node,
            position: None,
            survivor: false,
        })
        .collect())
}

/// Puts the items that have a position as near to it as they can be. The others keep their order.
fn by_position(items: Vec<Item>) -> Vec<Node> {
    let (mut placed, loose): (Vec<_>, Vec<_>) =
        items.into_iter().partition(|item| item.position.is_some());
    // A new item goes before the old one whose position it claims.
    placed.sort_by_key(|item| (item.position, item.survivor));
    let mut nodes = Vec::with_capacity(placed.len() + loose.len());
    let mut loose = loose.into_iter();
    for item in placed {
        let index = item
            .position
            .and_then(|position| usize::try_from(position).ok())
            .unwrap_or(0);
        let gap = index.saturating_sub(nodes.len() + 1);
        nodes.extend(loose.by_ref().take(gap).map(|item| item.node));
        nodes.push(item.node);
    }
    nodes.extend(loose.map(|item| item.node));
    nodes
}
