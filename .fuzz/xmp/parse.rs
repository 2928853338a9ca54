//! No bytes make the parser panic, and whatever it reads is written so that it reads back equal.

#![no_main]

use libfuzzer_sys::fuzz_target;
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{ArrayKind, Limits, Name, Node, Parser, Writer, ns};

fuzz_target!(|bytes: &[u8]| {
    // The default would spend most of the run expanding entities.
    let mut limits = Limits::default();
    limits.entity_expansion = 1 << 16;
    let parser = Parser::new().limits(limits);
    let Ok(parsed) = parser.parse(bytes) else {
        return;
    };
    let strict = parser.strict(true);
    assert_eq!(strict.parse(bytes).is_ok(), parsed.warnings.is_empty());
    let irregularities = Registry::standard().irregularities(&parsed.packet);
    for warning in parsed.warnings.iter().chain(&irregularities) {
        assert!(!warning.message().contains(char::is_control), "{warning:?}");
    }
    for writer in [Writer::packet(), Writer::canonical(), Writer::compact()] {
        let written = writer.padding(0).write(&parsed.packet).unwrap();
        assert_eq!(strict.parse(&written).unwrap().packet, parsed.packet);
    }
    // An edit that removes, changes and adds a property, written over the same bytes.
    let (mut edited, mut place) = (parsed.packet, bytes.len());
    edited.properties.retain(|_, node| {
        place += 1;
        if place % 3 == 0 {
            *node = Node::array(ArrayKind::Seq, [node.clone()]);
        }
        place % 4 != 0
    });
    (edited.properties).insert(Name::new(ns::XMP, "Label"), Node::simple("new"));
    if let Some(written) = Writer::packet().padding(0).rewrite(bytes, &edited) {
        assert_eq!(Parser::new().parse(&written).unwrap().packet, edited);
    }
});
