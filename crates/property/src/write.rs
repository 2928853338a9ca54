//! Putting typed values into a packet, and leaving all else as it is.

use xmpgraph_rdf::facts::{self, Fact};
use xmpgraph_xmp::schema::Form;
use xmpgraph_xmp::{ArrayKind, Fields, Name, Node, Packet, Value, ns};

use crate::error::{ChangeError, Fault};
use crate::path::{Path, Step};
use crate::property::{Kind, is_in};
use crate::read::translation;
use crate::typed::{self, DateOrder, typed};
use crate::{Property, cell, homes};

type Result<T> = std::result::Result<T, ChangeError>;

impl Property {
    /// The standard spelling of one value as people type it: `1931-05-14` for `14 May 1931`.
    ///
    /// # Errors
    ///
    /// If the text could be more than one value, or is none that the property allows.
    pub fn typed(&self, text: &str, order: Option<DateOrder>) -> Result<String> {
        let declared = self.homes.first().and_then(|it| it.end.declared.as_ref());
        let clean = match self.kind() {
            Kind::Position => typed::position(text).map(|[lat, long]| format!("{lat} {long}")),
            _ if self.term == Some("xg:created") => {
                typed::date(text, order).map(|it| it.to_string())
            }
            _ => typed(declared, text, order),
        };
        clean.map_err(|fault| ChangeError::of_value(self, text, fault))
    }

    /// Whether it can be edited, as derived terms and the facts of a file cannot.
    pub fn is_editable(&self) -> bool {
        !self.homes.is_empty()
    }

    /// The values in a text that was typed for a packet.
    pub(crate) fn split(&self, text: &str, packet: &Packet) -> Vec<String> {
        let values = cell::split(text, self.is_list(packet)).into_iter();
        match self.home(packet) {
            // An empty place keeps the later values with their structures.
            Some(home) if home.is_spread(&packet.properties) => {
                values.map(Option::unwrap_or_default).collect()
            }
            _ => values.flatten().collect(),
        }
    }

    /// Gives it these values, as typed. With none, the value that its cell shows is taken out.
    pub(crate) fn store(
        &self,
        packet: &mut Packet,
        values: &[String],
        order: Option<DateOrder>,
    ) -> Result<()> {
        let put = Put {
            property: self,
            order,
        };
        match (self.kind(), values) {
            (Kind::Derived, _) => Err(ChangeError::new(format!("{self} cannot be edited"))),
            (Kind::People, _) => put.people(packet, values),
            (Kind::Position, []) => {
                homes::remove_position(&mut packet.properties);
                Ok(())
            }
            (Kind::Position, [text, ..]) => {
                let position = typed::position(text);
                let position = position.map_err(|it| ChangeError::of_value(self, text, it))?;
                let mut halves = self.homes.iter().zip(position);
                halves.try_for_each(|(home, it)| put.path(home, packet, &[it.to_string()]))
            }
            (kind, _) => {
                if kind == Kind::Date && values.is_empty() {
                    // These would stand in for it.
                    packet.properties.remove(ns::XMP, "CreateDate");
                    packet.properties.remove(ns::DC, "date");
                }
                let has = |home: &&Path| home.is_in(&packet.properties);
                let mut homes: Vec<_> = self.homes.iter().filter(has).collect();
                if homes.is_empty() || kind == Kind::Date {
                    homes.extend(self.homes.first());
                }
                (homes.into_iter()).try_for_each(|home| put.path(home, packet, values))
            }
        }
    }

    /// Takes it out, with all its translations unless it names one.
    pub(crate) fn remove(&self, packet: &mut Packet) -> Result<()> {
        if self.kind() != Kind::Stored || self.lang.is_some() {
            return self.store(packet, &[], None);
        }
        for home in &self.homes {
            home.update(&mut packet.properties, 0, &mut |_| Ok(None))?;
        }
        Ok(())
    }
}

/// The writing of one property's values.
struct Put<'a> {
    property: &'a Property,
    order: Option<DateOrder>,
}

impl Put<'_> {
    /// A name that goes is taken out of every home, and a new one is listed as a person shown.
    fn people(&self, packet: &mut Packet, names: &[String]) -> Result<()> {
        let before = facts::people(packet);
        let gone: Vec<_> = before.iter().filter(|it| !names.contains(it)).collect();
        homes::remove_names(Fact::Person, &mut packet.properties, &|name| {
            gone.iter().any(|it| *it == name)
        });
        let Some(home) = self.property.homes.first() else {
            return Ok(());
        };
        let listed = home
            .end
            .node(&packet.properties)
            .map_or(&[][..], Node::items);
        let is_listed =
            |name: &str| (listed.iter().filter_map(Node::text)).any(|it| homes::tidy(it) == name);
        let names = names
            .iter()
            .filter(|it| is_listed(it) || !before.contains(it));
        self.path(home, packet, &Vec::from_iter(names.cloned()))
    }

    fn path(&self, path: &Path, packet: &mut Packet, values: &[String]) -> Result<()> {
        let (properties, end) = (&mut packet.properties, &path.end);
        if let Some(step) = path.steps().find(|it| it.is_doubtful)
            && !values.is_empty()
            && !path.is_in(properties)
        {
            return Err(ChangeError::new(format!(
                "{} is not a known property; to make it all the same, write {:?}",
                self.property, step.name
            )));
        }
        if path.is_spread(properties) {
            let mut rest = values.iter();
            return path.update(properties, values.len(), &mut |old| {
                let text = rest.next().map_or("", String::as_str);
                let values = match end.is_list(old.as_ref(), self.property.lang()) {
                    true => cell::split(text, true).into_iter().flatten().collect(),
                    false => Vec::from_iter((!text.is_empty()).then(|| text.to_owned())),
                };
                self.node(end, old, &values)
            });
        }
        let wanted = usize::from(!values.is_empty());
        path.update(properties, wanted, &mut |old| self.node(end, old, values))?;
        if end.value_type().axis().is_some() && path.parents.is_empty() {
            // The new value has its own compass letter, which an old reference could contradict.
            properties.remove(end.name.namespace(), &format!("{}Ref", end.name.local()));
        }
        Ok(())
    }

    /// The node that has the values, with as much of the old one as can stay.
    fn node(&self, step: &Step, old: Option<Node>, values: &[String]) -> Result<Option<Node>> {
        let lang = self.property.lang();
        if lang.is_some() || step.has_languages(old.as_ref()) {
            return self.translated(step, old, values.first());
        }
        if !step.is_list(old.as_ref(), lang) {
            return (values.first().map(|text| self.item(step, old, text))).transpose();
        }
        let (mut array, old_items) = step.open(old);
        let mut kept = foldhash::HashMap::<_, Vec<_>>::default();
        for item in old_items.into_iter().rev() {
            let text = step.plain(&item, &Fields::default());
            kept.entry(text).or_default().push(item);
        }
        let items = values.iter().map(|text| {
            let kept = kept.get_mut(text).and_then(Vec::pop);
            kept.map_or_else(|| self.item(step, None, text), Ok)
        });
        let items = items.collect::<Result<Vec<_>>>()?;
        Ok(close(&mut array, items).then_some(array))
    }

    fn translated(
        &self,
        step: &Step,
        old: Option<Node>,
        text: Option<&String>,
    ) -> Result<Option<Node>> {
        let lang = self.property.lang();
        if text.is_none()
            && old
                .as_ref()
                .is_none_or(|it| translation(it.items(), lang).is_none())
        {
            return Ok(old);
        }
        let (mut array, mut items) = step.open(old);
        array.value = Value::Array(ArrayKind::Alt, Vec::new());
        let found = translation(&items, lang);
        // A text in a language of its own stays when a default is added.
        let is_own = |at: &usize| {
            lang.is_some() || items[*at].lang.is_none() || is_in(&items[*at], "x-default")
        };
        match (text, found.filter(is_own)) {
            (None, _) => _ = found.map(|at| items.remove(at)),
            (Some(text), Some(at)) => {
                items[at] = self.item(step, Some(items[at].clone()), text)?;
            }
            (Some(text), None) => {
                let item = self.item(step, None, text)?;
                // ISO 16684-1 8.2.2.4: the default comes first.
                if lang.is_none() || items.is_empty() {
                    items.insert(0, item.clone().with_lang("x-default"));
                }
                items.extend(lang.map(|lang| item.with_lang(lang)));
            }
        }
        if let Some(at) = translation(&items, None) {
            items[at].lang.get_or_insert_with(|| "x-default".to_owned());
        }
        Ok(close(&mut array, items).then_some(array))
    }

    /// One value. It keeps the qualifiers of the one that it replaces.
    fn item(&self, step: &Step, old: Option<Node>, text: &str) -> Result<Node> {
        let refuse = |fault: Fault| ChangeError::of_value(self.property, text, fault);
        let mut node = match old {
            Some(old) if step.plain(&old, &Fields::default()) == text => return Ok(old),
            Some(old) if old.fields().is_some() && step.declared.is_none() => {
                return Err(refuse("it is a structure; name one of its fields".into()));
            }
            old => old.unwrap_or_else(|| Node::simple("")),
        };
        let clean = typed(step.declared.as_ref(), text, self.order).map_err(refuse)?;
        node.value = match node.value {
            Value::Uri(_) if oxrdf::NamedNodeRef::new(&clean).is_ok() => Value::Uri(clean),
            _ => Value::Simple(clean),
        };
        Ok(node)
    }
}

impl Step {
    /// An array of the declared kind with no items, and the items that the node had.
    fn open(&self, node: Option<Node>) -> (Node, Vec<Node>) {
        let declared = self.form().and_then(Form::array_kind);
        let empty = Node::array(declared.unwrap_or(ArrayKind::Seq), []);
        let Some(mut node) = node else {
            return (empty, Vec::new());
        };
        match &mut node.value {
            Value::Array(kind, items) => {
                *kind = declared.unwrap_or(*kind);
                let items = std::mem::take(items);
                (node, items)
            }
            Value::Simple(text) if text.is_empty() => (empty, Vec::new()),
            _ => (empty, vec![node]),
        }
    }
}

/// Puts items into an array, and says whether there were any.
fn close(array: &mut Node, new: Vec<Node>) -> bool {
    let has_items = !new.is_empty();
    if let Value::Array(_, items) = &mut array.value {
        *items = new;
    }
    has_items
}

/// Makes the node at the end of a path from the one that is there. `None` is no node.
type Update<'a> = &'a mut dyn FnMut(Option<Node>) -> Result<Option<Node>>;

impl Path {
    /// Updates each node at the end of the path. Structures are added until there are `wanted`
    /// places for one, and a structure that the update leaves empty is taken out.
    fn update(&self, properties: &mut Fields, wanted: usize, update: Update<'_>) -> Result<()> {
        let steps: Vec<_> = self.steps().collect();
        let missing = wanted.saturating_sub(self.nodes(properties).len());
        descend(&steps, properties, missing, update)
    }
}

fn descend(steps: &[&Step], fields: &mut Fields, missing: usize, update: Update<'_>) -> Result<()> {
    let Some((step, rest)) = steps.split_first() else {
        return Ok(());
    };
    let old = fields.named(&step.name).cloned();
    let is_array = step.item.is_some() || (!rest.is_empty() && step.is_list(old.as_ref(), None));
    let new = if !is_array {
        visit(step, rest, old, missing, update)?
    } else if old.is_none() && missing == 0 && !rest.is_empty() {
        None
    } else {
        let (mut array, items) = step.open(old.clone());
        let had_items = !items.is_empty();
        let mut slots: Vec<_> = items.into_iter().map(Some).collect();
        let (mut missing, length) = (missing, slots.len());
        let is_innermost = !(rest.iter().rev().skip(1)).any(|it| it.is_list(None, None));
        let chosen = match step.item {
            Some(item) => item..item + 1,
            None if is_innermost => 0..length + std::mem::take(&mut missing),
            None => 0..length.max(1),
        };
        slots.resize(length.max(chosen.end), None);
        for at in chosen.clone() {
            let missing = if at + 1 == chosen.end { missing } else { 0 };
            slots[at] = visit(step, rest, slots[at].take(), missing, update)?;
        }
        slots.truncate(
            slots
                .iter()
                .rposition(Option::is_some)
                .map_or(0, |it| it + 1),
        );
        // An empty structure keeps the later ones in their places.
        let filler = (!rest.is_empty()).then(|| Node::from(Value::Struct(Fields::default())));
        let items = slots
            .into_iter()
            .filter_map(|it| it.or_else(|| filler.clone()));
        match close(&mut array, items.collect()) {
            true => Some(array),
            false => old.filter(|_| !had_items),
        }
    };
    set(fields, &step.name, new);
    Ok(())
}

/// Updates one item, or one value that is no list.
fn visit(
    step: &Step,
    rest: &[&Step],
    old: Option<Node>,
    missing: usize,
    update: Update<'_>,
) -> Result<Option<Node>> {
    if rest.is_empty() {
        return update(old);
    }
    let mut node = (old.clone()).unwrap_or_else(|| Value::Struct(Fields::default()).into());
    let Value::Struct(fields) = &mut node.value else {
        return match update(None)? {
            None => Ok(old),
            Some(_) => Err(ChangeError::new(format!(
                "{} is not a structure here",
                step.name.local()
            ))),
        };
    };
    descend(rest, fields, missing, update)?;
    Ok(Some(node)
        .filter(|it| it.fields().is_some_and(|it| !it.is_empty()) || Some(it) == old.as_ref()))
}

pub(crate) fn set(fields: &mut Fields, name: &Name, node: Option<Node>) {
    match node {
        Some(node) => fields.insert(name.clone(), node),
        None => fields.remove(name.namespace(), name.local()),
    };
}
