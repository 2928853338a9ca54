//! The way from a packet to a property, or to a field inside one.

use xmpgraph_xmp::schema::{self, Form, ValueType};
use xmpgraph_xmp::{Fields, Name, Node};

/// A property or a field on a [`Path`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) name: Name,
    /// The one item that is meant, from 0. Without it, all are.
    pub(crate) item: Option<usize>,
    pub(crate) declared: Option<schema::Property>,
    /// Whether it is not declared though its neighbours are, so that it may be a typing slip.
    pub(crate) is_doubtful: bool,
}

impl Step {
    pub(crate) fn form(&self) -> Option<Form> {
        self.declared.as_ref().map(|it| it.form)
    }

    pub(crate) fn value_type(&self) -> &ValueType {
        (self.declared.as_ref()).map_or(&ValueType::Any, |it| &it.value_type)
    }

    pub(crate) fn node<'p>(&self, fields: &'p Fields) -> Option<&'p Node> {
        let node = fields.get(self.name.namespace(), self.name.local())?;
        self.item.map_or(Some(node), |item| node.items().get(item))
    }
}

/// A top-level property, and the fields that lead down from it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Path {
    /// The structures on the way, outermost first.
    pub(crate) parents: Vec<Step>,
    pub(crate) end: Step,
}

impl Path {
    pub(crate) fn steps(&self) -> impl Iterator<Item = &Step> {
        self.parents.iter().chain([&self.end])
    }

    /// What each structure on the way has at the end of the path, in order.
    pub(crate) fn nodes<'p>(&self, properties: &'p Fields) -> Vec<Option<&'p Node>> {
        let mut holders = vec![Some(properties)];
        for step in &self.parents {
            let nodes = holders.into_iter().filter_map(|it| step.node(it?));
            holders = nodes.flat_map(Node::items).map(Node::fields).collect();
        }
        (holders.into_iter().map(|it| self.end.node(it?))).collect()
    }
}
