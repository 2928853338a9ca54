//! Writing an edit over the text that a packet was read from.

use xmpgraph_testkit::{check, packets};
use xmpgraph_xmp::{ArrayKind, Name, Packet, Parser, Writer, ns};

use crate::support::*;

const REELS: &str = "<e:reels><rdf:Seq><rdf:li><k:Reel xmlns:k='http://example.org/kinds/' e:length='9'/></rdf:li></rdf:Seq></e:reels>";

fn rewritten(written: &str, edit: impl FnOnce(&mut Packet)) -> Option<String> {
    let mut packet = Parser::new().parse(written.as_bytes()).unwrap().packet;
    edit(&mut packet);
    let bytes = Writer::packet().rewrite(written.as_bytes(), &packet)?;
    assert_eq!(strict(&bytes), packet);
    Some(String::from_utf8(bytes).unwrap())
}

fn set(packet: &mut Packet, local: &str, node: xmpgraph_xmp::Node) {
    packet.properties.insert(Name::new(E, local), node);
}

#[test]
fn untouched_properties_keep_their_bytes_and_changed_ones_their_form() {
    let kept = [
        REELS,
        "<e:note><![CDATA[a<b]]></e:note><!-- checked -->",
        "<e:size><rdf:Description e:w='1'/></e:size>",
    ];
    let written = rdf(&format!(
        "<rdf:Description rdf:about='' e:same='&#65;' e:label='old' e:gone='x' e:grows='one'/>\
         <rdf:Description rdf:about=''>{}<e:title>old</e:title><e:lost/></rdf:Description>",
        kept.concat()
    ));
    let new = rewritten(&written, |packet| {
        set(packet, "label", text("new"));
        set(packet, "title", text("new"));
        set(packet, "grows", array(ArrayKind::Bag, &["one", "two"]));
        packet
            .properties
            .retain(|name, _| !["gone", "lost"].contains(&name.local()));
        packet.set("xmp:Rating", text("3")).unwrap();
    })
    .unwrap();
    let version = concat!("x:xmptk=\"xmpgraph ", env!("CARGO_PKG_VERSION"), "\"");
    for part in kept.into_iter().chain([
        "e:same='&#65;' e:label=\"new\"",
        "<e:title>new</e:title>",
        "xmp:Rating=\"3\"",
        version,
    ]) {
        assert!(new.contains(part), "{part} is not in {new}");
    }
}

#[test]
fn declarations_on_the_outer_element_are_kept_and_a_broken_wrapper_is_not() {
    let written = format!(
        "{HEADER}<x:xapmeta xmlns:x='{}' xmlns:rdf='{}' xmlns:e='{E}'><rdf:RDF><rdf:Description rdf:about='' e:a='1'/></rdf:RDF></x:xapmeta>\0\0",
        ns::META,
        ns::RDF
    );
    assert!(
        rewritten(&written, |packet| set(packet, "b", text("2")))
            .unwrap()
            .ends_with(TRAILER)
    );
}

#[test]
fn a_packet_that_needs_repair_or_binds_a_prefix_otherwise_is_declined() {
    assert_eq!(
        rewritten(&described("<e:a>salt & sand</e:a>"), |_| {}),
        None
    );
    let taken = rdf("<rdf:Description rdf:about='' xmlns:xmp='urn:other' e:a='1'/>");
    let rate = |packet: &mut Packet| {
        _ = packet
            .properties
            .insert(Name::new(ns::XMP, "Rating"), text("3"))
    };
    assert_eq!(rewritten(&taken, rate), None);
}

#[test]
fn a_packet_written_anew_keeps_its_typed_nodes() {
    let packet = strict(described(REELS));
    assert_survives_writing(&packet);
    for writer in [Writer::packet().attributes(true), Writer::compact()] {
        let written = String::from_utf8(writer.write(&packet).unwrap()).unwrap();
        assert!(
            written.contains("<k:Reel") && written.contains("e:length=\"9\"/>"),
            "{written}"
        );
    }
}

#[test]
fn any_edit_of_any_packet_reads_back() {
    check(100, (packets(), packets()), |(old, other)| {
        let (mut new, mut place) = (old.clone(), 0);
        let mut nodes = other.properties.iter().map(|(_, node)| node.clone());
        new.properties.retain(|_, node| {
            place += 1;
            if place % 2 == 0 {
                *node = nodes.next().unwrap_or_else(|| text("changed"));
            }
            place % 3 != 0
        });
        for (name, node) in other.properties.iter().step_by(2) {
            new.properties.insert(name.clone(), node.clone());
        }
        for writer in writers() {
            let written = writer.write(&old).unwrap();
            assert_eq!(
                strict(Writer::packet().rewrite(&written, &old).unwrap()),
                old
            );
            if let Some(bytes) = Writer::packet().rewrite(&written, &new) {
                assert_eq!(strict(bytes), new);
            }
        }
    });
}
