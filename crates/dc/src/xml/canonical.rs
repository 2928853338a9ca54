//! Exclusive XML Canonicalization 1.0 with comments, which is the form of an `rdf:XMLLiteral`.

use std::collections::{BTreeMap, HashMap};

use roxmltree::{Document, Node, NodeType};
use xmpgraph_xmp::xml::{Escaping, is_space};

/// The canonical form of an XML fragment, if it is well-formed.
pub(crate) fn fragment(text: &str) -> Option<String> {
    let wrapped = format!("<w>{text}</w>");
    Some(content(Document::parse(&wrapped).ok()?.root_element()))
}

/// The canonical form of what an element holds.
pub(crate) fn content(element: Node) -> String {
    enum Step<'a> {
        Enter(Node<'a, 'a>),
        /// An element's name, and the prefixes that it declared.
        Leave(&'a str, Vec<&'a str>),
    }
    let mut out = String::new();
    let mut scopes = Scopes::new();
    let mut steps: Vec<_> = element.children().rev().map(Step::Enter).collect();
    while let Some(step) = steps.pop() {
        match step {
            Step::Enter(node) if node.is_element() => {
                let name = name_at(node, node.range().start + 1);
                let declared = start_tag(&mut out, node, name, &mut scopes);
                steps.push(Step::Leave(name, declared));
                steps.extend(node.children().rev().map(Step::Enter));
            }
            Step::Enter(node) => leaf(&mut out, node),
            Step::Leave(name, declared) => {
                out.extend(["</", name, ">"]);
                for prefix in declared {
                    scopes.entry(prefix).or_default().pop();
                }
            }
        }
    }
    out
}

/// For each prefix, the namespaces that open elements have declared, innermost last.
type Scopes<'a> = HashMap<&'a str, Vec<&'a str>>;

fn start_tag<'a>(
    out: &mut String,
    node: Node<'a, 'a>,
    name: &'a str,
    scopes: &mut Scopes<'a>,
) -> Vec<&'a str> {
    let prefix = |name: &'a str| name.split_once(':').map_or("", |(prefix, _)| prefix);
    let mut used = BTreeMap::from([(prefix(name), node.tag_name().namespace().unwrap_or(""))]);
    let mut attributes = BTreeMap::new();
    for attribute in node.attributes() {
        let name = name_at(node, attribute.range().start);
        used.extend(attribute.namespace().map(|uri| (prefix(name), uri)));
        let key = (attribute.namespace(), attribute.name());
        attributes.insert(key, (name, attribute.value()));
    }
    used.retain(|prefix, uri| {
        let current = scopes.get(prefix).and_then(|scope| scope.last());
        *prefix != "xml" && current.unwrap_or(&"") != uri
    });
    out.extend(["<", name]);
    for (&prefix, &uri) in &used {
        scopes.entry(prefix).or_default().push(uri);
        out.extend([" xmlns", if prefix.is_empty() { "" } else { ":" }, prefix]);
        attribute_value(out, uri);
    }
    for (name, value) in attributes.into_values() {
        out.extend([" ", name]);
        attribute_value(out, value);
    }
    out.push('>');
    used.into_keys().collect()
}

fn leaf(out: &mut String, node: Node) {
    let text = node.text().unwrap_or_default();
    // The parser leaves the line ends of comments and instructions as they were.
    let lines = |text: &str| text.replace("\r\n", "\n").replace('\r', "\n");
    match (node.node_type(), node.pi()) {
        (_, Some(pi)) => {
            out.extend(["<?", pi.target]);
            out.extend(pi.value.map(|value| format!(" {}", lines(value))));
            out.push_str("?>");
        }
        (NodeType::Comment, _) => out.extend(["<!--", &lines(text), "-->"]),
        _ => out.push_str(&Escaping::CanonicalText.apply(text)),
    }
}

fn attribute_value(out: &mut String, value: &str) {
    out.push_str("=\"");
    out.push_str(&Escaping::CanonicalAttribute.apply(value));
    out.push('"');
}

/// The name, with its prefix, that starts at an offset of the node's document.
pub(crate) fn name_at<'a>(node: Node<'a, 'a>, offset: usize) -> &'a str {
    let rest = node.document().input_text().get(offset..).unwrap_or("");
    let end = |c| is_space(c) || matches!(c, '=' | '/' | '>');
    rest.split(end).next().unwrap_or(rest)
}

#[cfg(test)]
mod tests {
    use super::fragment;

    #[test]
    fn namespaces_are_declared_where_first_used_and_attributes_are_sorted() {
        let written = "<a xmlns:z='urn:a' xmlns:u='urn:u' xmlns='urn:d' z:b='\"&#9;' c='>'>\
                       <z:e/><![CDATA[<&>]]><f xmlns=''/><!-- n --><?p  q?></a>";
        let canonical = "<a xmlns=\"urn:d\" xmlns:z=\"urn:a\" c=\">\" z:b=\"&quot;&#x9;\">\
                         <z:e></z:e>&lt;&amp;&gt;<f xmlns=\"\"></f><!-- n --><?p q?></a>";
        assert_eq!(fragment(written).as_deref(), Some(canonical));
        assert_eq!(fragment(canonical).as_deref(), Some(canonical));
    }

    #[test]
    fn a_fragment_cannot_close_what_it_did_not_open() {
        for broken in ["</w><w>", "</w><!--", "<a>", "&nbsp;", "<p:a/>"] {
            assert_eq!(fragment(broken), None, "{broken}");
        }
    }
}
