//! The mcpttinfo body of TS 24.379 annex F.1.

use super::body::Part;
use super::sip::quoted;
use super::{beyond, limits};
use crate::wire::{Anomaly, Decoded, Ie, Ies, Kind, Value};
use roxmltree::{Document, Node, ParsingOptions};
use std::fmt::Write;

const NAMESPACE: &str = "urn:3gpp:ns:mcpttInfo:1.0";

/// The elements that are read, in the schema's order, each with the element that wraps its value.
const ELEMENTS: [(Ie, &str, Option<&str>); 9] = [
    (Ie::SessionType, "session-type", None),
    (Ie::McpttRequestUri, "mcptt-request-uri", Some("mcpttURI")),
    (Ie::CallingUserId, "mcptt-calling-user-id", Some("mcpttURI")),
    (Ie::CallingGroupId, "mcptt-calling-group-id", Some("mcpttURI")),
    (Ie::EmergencyInd, "emergency-ind", Some("mcpttBoolean")),
    (Ie::AlertInd, "alert-ind", Some("mcpttBoolean")),
    (Ie::ImminentPerilInd, "imminentperil-ind", Some("mcpttBoolean")),
    (Ie::OriginatedBy, "originated-by", Some("mcpttURI")),
    (Ie::ClientId, "mcptt-client-id", Some("mcpttString")),
];

pub fn read(part: &Part, decoded: &mut Decoded) -> Result<(), Anomaly> {
    let bad = |problem: String| Anomaly::BadXml { offset: part.offset, problem };
    let encoding = encoding_rs::Encoding::for_bom(&part.content).map(|(encoding, _)| encoding);
    let text = match encoding {
        Some(encoding) => encoding.decode_with_bom_removal(&part.content).0,
        // What is not UTF-8 is in the text of elements that are not read.
        None => String::from_utf8_lossy(&part.content),
    };
    if text.contains("<!DOCTYPE") {
        return Err(Anomaly::Unreadable { why: "the mcpttinfo body has a DTD, which is not read".to_owned() });
    } else if depth(&text) > limits::XML_NESTING {
        return Err(beyond(limits::XML_NESTING, "levels of XML"));
    }
    // Many senders leave a blank line before the XML declaration.
    let document = Document::parse_with_options(text.trim(), ParsingOptions::default());
    let document = document
        .map_err(|error| bad(crate::text::inert(&crate::text::shortened(&error.to_string(), 200)).into_owned()))?;
    let root = document.root_element();
    let mut loose = Vec::new();
    match (root.tag_name().name(), root.tag_name().namespace()) {
        ("EncryptedData", _) => return Err(encrypted("mcpttinfo")),
        ("mcpttinfo", Some(NAMESPACE)) => {}
        ("mcpttinfo", None) => loose.push("it has no namespace".to_owned()),
        ("mcpttinfo", Some(other)) => return Err(bad(format!("the namespace is {}, not {NAMESPACE}", quoted(other)))),
        (other, _) => return Err(bad(format!("the root element is {}", quoted(other)))),
    }
    let (mut last, params) = (None, child(root, "mcptt-Params"));
    if let Some(parent) =
        [Some(root), params].into_iter().flatten().find(|parent| child(*parent, "EncryptedData").is_some())
    {
        return Err(encrypted(parent.tag_name().name()));
    }
    // An element of another namespace is an extension, whatever its name.
    let is_own = |node: &Node| node.is_element() && node.tag_name().namespace().is_none_or(|own| own == NAMESPACE);
    for element in params.iter().flat_map(Node::children).filter(is_own) {
        let Some(rank) = ELEMENTS.iter().position(|known| known.1 == element.tag_name().name()) else { continue };
        let (ie, name, wrapper) = ELEMENTS[rank];
        if element.attribute("type") == Some("Encrypted") || child(element, "EncryptedData").is_some() {
            return Err(encrypted(name));
        }
        let wrapped = wrapper.and(element.first_element_child());
        match (wrapper, wrapped.map(|wrapped| wrapped.tag_name().name())) {
            (Some(wrapper), found) if found != Some(wrapper) => loose.push(format!("{name} has no {wrapper} element")),
            (Some(_), _) if element.attribute("type").is_none() => loose.push(format!("{name} has no type attribute")),
            _ => {}
        }
        if element.tag_name().namespace() != root.tag_name().namespace() {
            loose.push(format!("{name} is not in the namespace of the root"));
        }
        if last.replace(rank) >= Some(rank) {
            loose.push(format!("{name} is repeated or out of order"));
        }
        let texts = wrapped.unwrap_or(element).children().filter(Node::is_text).filter_map(|node| node.text());
        let value = match (ie.kind(), texts.collect::<String>().trim()) {
            (Kind::Boolean, "true" | "1") => Value::Boolean(true),
            (Kind::Boolean, "false" | "0") => Value::Boolean(false),
            (Kind::Boolean, other) => return Err(bad(format!("{name} is {}, not true or false", quoted(other)))),
            (_, text) => text.into(),
        };
        decoded.add(part.offset + element.range().start, ie, value);
    }
    decoded.anomalies.extend(loose.into_iter().take(4).map(|problem| Anomaly::LooseXml { problem }));
    Ok(())
}

fn child<'a, 'i>(parent: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    parent.children().find(|node| node.tag_name().name() == name)
}

fn encrypted(name: &str) -> Anomaly {
    Anomaly::Unreadable { why: format!("the {name} element is encrypted") }
}

/// No less than the nesting of elements. The parser recurses, so this comes first.
pub fn depth(mut text: &str) -> usize {
    let (mut depth, mut deepest) = (0usize, 0);
    while let Some((_, tag)) = text.split_once('<') {
        let skipped =
            [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")].into_iter().find(|(open, _)| tag.starts_with(open));
        if let Some((open, close)) = skipped {
            text = tag[open.len()..].split_once(close).map_or("", |(_, rest)| rest);
            continue;
        }
        let mut quote = None;
        let end = tag.find(|c| {
            quote = if quote == Some(c) { None } else { quote.or(['"', '\''].contains(&c).then_some(c)) };
            quote.is_none() && c == '>'
        });
        let (tag, rest) = tag.split_at(end.unwrap_or(tag.len()));
        depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + usize::from(!tag.ends_with('/')) };
        (deepest, text) = (deepest.max(depth), rest);
    }
    deepest
}

/// `None` if there is nothing to say.
pub fn write(ies: &Ies) -> Option<String> {
    let mut elements = String::new();
    for (name, wrapper, value) in ELEMENTS.iter().filter_map(|(ie, name, wrapper)| Some((name, wrapper, ies.get(*ie)?)))
    {
        let text = value.to_string().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let _ = match wrapper {
            Some(wrapper) => write!(elements, "<{name} type=\"Normal\"><{wrapper}>{text}</{wrapper}></{name}>\r\n"),
            None => write!(elements, "<{name}>{text}</{name}>\r\n"),
        };
    }
    (!elements.is_empty()).then(|| {
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n<mcpttinfo xmlns=\"{NAMESPACE}\">\r\n<mcptt-Params>\r\n\
             {elements}</mcptt-Params>\r\n</mcpttinfo>\r\n"
        )
    })
}
