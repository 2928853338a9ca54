//! Keeping a PDF/A file's packet valid through an edit.

use xmpgraph_xmp::schema::{Form, Property, Reading, Registry, ValueType};
use xmpgraph_xmp::{Name, Node, Packet, Value};

use super::declare::declare;
use super::{EXTENSION, extend, predefined};

const IDENTIFICATION: &str = "http://www.aiim.org/pdfa/ns/id/";

/// Why an edit cannot be embedded without making a PDF/A file invalid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the file would no longer be valid PDF/A-{part}: {property} {problem}")]
#[non_exhaustive]
pub struct PdfaError {
    /// The part of ISO 19005 that the file claims.
    pub part: u8,
    /// The property, such as `xmp:CreateDate`.
    pub property: String,
    /// What is wrong with its value.
    pub problem: &'static str,
}

/// Gives an edited packet with the extension schemas that its PDF/A claim needs.
///
/// `before` is the packet that the file holds now. A property that the edit left alone is never
/// declared or refused for a fault that it had already. A packet that claims no PDF/A, or part 4,
/// which allows any property, comes back as it is. Only `pdfaExtension:schemas` ever changes.
///
/// ```
/// use xmpgraph_validate::keep_pdfa;
/// use xmpgraph_xmp::{Name, Node, Packet, ns};
///
/// let mut before = Packet::default();
/// let part = Name::new("http://www.aiim.org/pdfa/ns/id/", "part");
/// before.properties.insert(part, Node::simple("1"));
///
/// // PDF/A-1 is older than xmp:Rating, so the packet must declare it.
/// let mut edited = before.clone();
/// edited.properties.insert(Name::new(ns::XMP, "Rating"), Node::simple("4"));
/// let kept = keep_pdfa(&before, edited)?;
/// assert!(kept.properties.get("http://www.aiim.org/pdfa/ns/extension/", "schemas").is_some());
///
/// let mut edited = before.clone();
/// edited.properties.insert(Name::new(ns::XMP, "CreateDate"), Node::simple("spring"));
/// assert!(keep_pdfa(&before, edited).is_err());
/// # Ok::<(), xmpgraph_validate::PdfaError>(())
/// ```
pub fn keep_pdfa(before: &Packet, mut edited: Packet) -> Result<Packet, PdfaError> {
    let Some((part, predefined)) =
        claimed_part(&edited).and_then(|part| Some((part, predefined::registry(part)?)))
    else {
        return Ok(edited);
    };
    let had_claim = claimed_part(before) == Some(part);
    let declared_before = extend(predefined, before, &mut Vec::new());
    let declared = extend(predefined, &edited, &mut Vec::new());
    let is_old_fault = |name: &Name, node: &Node| {
        had_claim
            && before.properties.get(name.namespace(), name.local()) == Some(node)
            && !is_allowed(part, &declared_before, name, node)
    };
    let faulty: Vec<_> = (edited.properties.iter())
        .filter(|(name, node)| {
            !is_allowed(part, &declared, name, node) && !is_old_fault(name, node)
        })
        .map(|(name, node)| (name.clone(), node.clone()))
        .collect();
    for (name, node) in faulty {
        let outcome = match (predefined.property(&name), declared.property(&name)) {
            (Some(_), _) => Err("does not have the type that the standard gives it"),
            (_, Some(_)) => Err("does not have the type that the file's extension schema gives it"),
            _ => declare(&mut edited, &name, &node),
        };
        outcome.map_err(|problem| PdfaError {
            part,
            property: prefixed(&edited, &name),
            problem,
        })?;
    }
    Ok(edited)
}

fn claimed_part(packet: &Packet) -> Option<u8> {
    let part = packet.properties.get(IDENTIFICATION, "part")?;
    part.text()?.trim().parse().ok()
}

fn prefixed(packet: &Packet, name: &Name) -> String {
    let namespace = name.namespace();
    match (packet.prefixes.prefix(namespace)).or_else(|| Registry::standard().prefix(namespace)) {
        Some(prefix) => format!("{prefix}:{}", name.local()),
        None => format!("{namespace}{}", name.local()),
    }
}

fn is_allowed(part: u8, registry: &Registry, name: &Name, node: &Node) -> bool {
    name.is(EXTENSION, "schemas")
        || (registry.property(name)).is_some_and(|property| fits(part, registry, property, node))
}

/// Whether a value has the form and the type of a property or a field.
fn fits(part: u8, registry: &Registry, property: &Property, node: &Node) -> bool {
    let item_fits = |item: &Node| match (&property.value_type, &item.value) {
        (ValueType::Any, _) => true,
        (ValueType::Struct(structure), Value::Struct(fields)) => {
            fields.iter().all(|(name, node)| {
                (registry.field(structure, name))
                    .is_some_and(|field| fits(part, registry, field, node))
            })
        }
        (ValueType::Struct(_), _) => false,
        (ValueType::Latitude | ValueType::Longitude, _) if part == 1 => {
            item.text().is_some_and(is_short_coordinate)
        }
        (ValueType::MimeType, Value::Simple(text)) if text.contains(';') => false,
        // Validators take any text for these.
        (ValueType::Uri | ValueType::Url | ValueType::RenditionClass, _) => item.text().is_some(),
        (value_type, _) => {
            (item.text()).is_some_and(|text| value_type.read(text) == Reading::Valid)
        }
    };
    match (&node.value, property.form.array_kind()) {
        (_, None) => item_fits(node),
        (Value::Array(kind, items), Some(wanted)) => {
            let has_language = |item: &Node| property.form != Form::LangAlt || item.lang.is_some();
            *kind == wanted
                && items
                    .iter()
                    .all(|item| has_language(item) && item_fits(item))
        }
        _ => false,
    }
}

/// For part 1, veraPDF takes only coordinates with two digits in each number, such as `52,27.58N`.
fn is_short_coordinate(text: &str) -> bool {
    matches!(text.as_bytes(), [a, b, b',', c, d, b',' | b'.', e, f, b'N' | b'S' | b'E' | b'W']
        if [a, b, c, d, e, f].iter().all(|digit| digit.is_ascii_digit()))
}
