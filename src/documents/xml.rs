//! The octets of an XML file to a tree, whatever their encoding and however hostile.

use super::tree::{Attribute, Element};
use crate::script::{LoadError, Place, Source};
use crate::text::shortened;
use crate::wire::on_network::xml_depth;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use roxmltree::Node;
use std::collections::BTreeSet;
use std::{fs::File, io::Read, path::Path, sync::Arc};

/// Room for a group of some ten thousand members.
const MOST_OCTETS: u64 = 4 << 20;
const MOST_LEVELS: usize = 32;
/// The parser's time grows with the square of these two.
const MOST_ATTRIBUTES: usize = 200;
const MOST_PREFIXES: usize = 100;
/// Each element of the tree holds its namespace, so these two bound the memory.
const MOST_NODES: u32 = 300_000;
const LONGEST_NAMESPACE: usize = 200;

pub fn read(path: &Path) -> Result<Element, LoadError> {
    let (name, mut octets) = (path.display().to_string(), Vec::new());
    let read = File::open(path).and_then(|file| file.take(MOST_OCTETS + 1).read_to_end(&mut octets));
    match read.map_err(|error| LoadError::general(format!("cannot read {name}: {error}")))? as u64 {
        ..=MOST_OCTETS => parse(&name, &octets),
        _ => Err(LoadError::general(format!("{name} is larger than the limit of {} MiB", MOST_OCTETS >> 20))),
    }
}

pub fn parse(name: &str, octets: &[u8]) -> Result<Element, LoadError> {
    let refused = |problem: String| LoadError::general(format!("{name} {problem}"));
    let (encoding, text, is_damaged) = decode(octets).map_err(refused)?;
    let source = Source::new(name, text.as_bytes());
    let text = &source.text;
    let at = |start: usize| Place {
        source: source.clone(),
        range: start..start + text[start..].chars().next().map_or(0, char::len_utf8),
    };
    if is_damaged {
        let place = at(text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0));
        let hint = "name the file's real encoding in its first line, or save it as UTF-8";
        return Err(place.error(format!("this is not {}", encoding.name())).hint(hint));
    }
    check_limits(text).map_err(refused)?;
    // Tools that wrap a document often leave a blank line before its declaration.
    let blank = text.len() - text.trim_start().len();
    let options = roxmltree::ParsingOptions { nodes_limit: MOST_NODES, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(&text[blank..], options).map_err(|error| match error {
        roxmltree::Error::DtdDetected => at(text.find("<!DOCTYPE").unwrap_or(0))
            .error("a DTD is not read")
            .hint("no configuration document needs one"),
        roxmltree::Error::NodesLimitReached => refused(format!("has more than the limit of {MOST_NODES} XML nodes")),
        roxmltree::Error::NoRootNode => refused("holds no XML element".to_owned()),
        roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
            at(text.trim_end().len()).error("the file ends before the document does")
        }
        error => {
            let (lines, column) = (error.pos().row as usize - 1, error.pos().col as usize - 1);
            let line = blank + text[blank..].split_inclusive('\n').take(lines).map(str::len).sum::<usize>();
            let start = text[line..].char_indices().nth(column).map_or(text.len(), |(offset, _)| line + offset);
            at(start).error(format!("this is not well-formed XML: {}", shortened(&error.to_string(), 200)))
        }
    })?;
    let mut namespaces = document.descendants().flat_map(|node| node.namespaces());
    if namespaces.any(|namespace| namespace.uri().len() > LONGEST_NAMESPACE) {
        return Err(refused(format!("has a namespace longer than the limit of {LONGEST_NAMESPACE} characters")));
    }
    let (root, mut element) = (document.root_element(), owned(document.root_element(), &source, blank));
    element.prefixes =
        root.namespaces().filter_map(|known| Some((known.name()?.to_owned(), known.uri().to_owned()))).collect();
    Ok(element)
}

/// By the byte-order mark, else by the first octets, else by the declaration, else as UTF-8.
fn decode(octets: &[u8]) -> Result<(&'static Encoding, String, bool), String> {
    let unmarked = match octets {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            return Err("is not XML in UTF-8 or UTF-16".to_owned());
        }
        [0, _, ..] => UTF_16BE,
        [_, 0, ..] => UTF_16LE,
        _ => match declared_encoding(octets) {
            // One that says UTF-16 and can be read octet by octet has been converted since.
            Some(label) => Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(|| format!("is in the unknown encoding `{label}`; save it as UTF-8"))?
                .output_encoding(),
            None => UTF_8,
        },
    };
    let (text, encoding, is_damaged) = unmarked.decode(octets);
    Ok((encoding, text.into_owned(), is_damaged))
}

fn declared_encoding(octets: &[u8]) -> Option<String> {
    let start = String::from_utf8_lossy(&octets[..octets.len().min(200)]);
    let declaration = start.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1).map(str::to_owned)
}

fn check_limits(text: &str) -> Result<(), String> {
    let prefixes: BTreeSet<_> = text.split("xmlns:").skip(1).filter_map(|rest| rest.split(['=', '<']).next()).collect();
    let tags = text.split('<').filter(|tag| !tag.starts_with('!'));
    let counts = [
        (xml_depth(text), MOST_LEVELS, "levels of elements"),
        (tags.map(|tag| tag.matches('=').count()).max().unwrap_or(0), MOST_ATTRIBUTES, "attributes in one element"),
        (prefixes.len(), MOST_PREFIXES, "namespace prefixes"),
    ];
    match counts.into_iter().find(|(count, most, _)| count > most) {
        Some((_, most, what)) => Err(format!("has more than the limit of {most} {what}")),
        None => Ok(()),
    }
}

fn owned(node: Node, source: &Arc<Source>, offset: usize) -> Element {
    let attribute = |attribute: roxmltree::Attribute| Attribute {
        namespace: attribute.namespace().unwrap_or_default().to_owned(),
        name: attribute.name().to_owned(),
        value: attribute.value().to_owned(),
    };
    Element {
        namespace: node.tag_name().namespace().unwrap_or_default().to_owned(),
        name: node.tag_name().name().to_owned(),
        prefixes: Vec::new(),
        attributes: node.attributes().map(attribute).collect(),
        text: node
            .children()
            .filter(Node::is_text)
            .filter_map(|text| text.text())
            .collect::<String>()
            .trim()
            .to_owned(),
        children: node.children().filter(Node::is_element).map(|child| owned(child, source, offset)).collect(),
        place: Place { source: source.clone(), range: offset + node.range().start..offset + node.range().end },
    }
}
