//! A YAML tree in which every node knows its place. Scalars stay text: each field reads its own type.

use super::{LoadError, Place, Source, limits};
use crate::text::{Named, Unknown, is_active, same_name};
use saphyr_parser::{Event, Parser, ScalarStyle};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Node {
    pub place: Place,
    pub content: Content,
    /// This node and all below it, with aliases expanded.
    size: usize,
    octets: usize,
    depth: usize,
}

#[derive(Clone, Debug)]
pub enum Content {
    Empty,
    Scalar { text: Arc<str>, style: Style },
    List(Arc<[Node]>),
    Map(Arc<[(Node, Node)]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Plain,
    Quoted,
    Block,
}

/// The tags that say no more than the value does.
const PLAIN_TAGS: [&str; 7] = ["str", "int", "float", "bool", "null", "seq", "map"];

struct Open {
    place: Place,
    anchor: usize,
    is_map: bool,
    children: Vec<Node>,
}

pub fn parse(source: &Arc<Source>) -> Result<Node, LoadError> {
    let text = &source.text;
    // The parser counts characters; places count octets.
    let offsets: Option<Vec<usize>> =
        (!text.is_ascii()).then(|| text.char_indices().map(|(offset, _)| offset).collect());
    let offset = |index: usize| {
        offsets.as_ref().map_or(Some(index), |all| all.get(index).copied()).unwrap_or(text.len()).min(text.len())
    };
    let place_of = |from, to: usize| Place { source: source.clone(), range: offset(from)..offset(to.max(from)) };
    if let Some(index) = text.chars().position(|c| c.is_control() && is_active(c) && !"\n\t".contains(c)) {
        return Err(place_of(index, index + 1).error("a control character cannot stand in a YAML file"));
    }
    let (mut open, mut anchors, mut root) = (Vec::<Open>::new(), HashMap::<usize, Node>::new(), None);
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| {
            let index = error.marker().index();
            syntax_error(place_of(index, index + 1), error.info())
        })?;
        let place = place_of(span.start.index(), span.end.index());
        if let Event::Scalar(.., Some(tag)) | Event::SequenceStart(_, Some(tag)) | Event::MappingStart(_, Some(tag)) =
            &event
            && !(tag.is_yaml_core_schema() && PLAIN_TAGS.contains(&tag.suffix.as_str()))
        {
            let error = place.error(format!("the tag `!{}` has no meaning here", tag.suffix));
            return Err(error.hint("write the value itself; to share steps, put them in a fragment and `use` it"));
        }
        let (node, anchor) = match event {
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                if open.len() >= limits::NESTING {
                    return Err(too_deep(&place));
                }
                let is_map = matches!(event, Event::MappingStart(..));
                open.push(Open { place, anchor, is_map, children: Vec::new() });
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(collection) = open.pop() else { continue };
                let anchor = collection.anchor;
                (close(collection, place.range.end)?, anchor)
            }
            Event::Scalar(text, style, anchor, tag) => {
                let style = match style {
                    ScalarStyle::Plain if tag.is_none_or(|tag| tag.suffix != "str") => Style::Plain,
                    ScalarStyle::Literal | ScalarStyle::Folded => Style::Block,
                    _ => Style::Quoted,
                };
                let empty = style == Style::Plain && matches!(&*text, "" | "~" | "null" | "Null" | "NULL");
                let octets = text.len();
                let content = if empty { Content::Empty } else { Content::Scalar { text: text.into(), style } };
                (Node { place, content, size: 1, octets, depth: 0 }, anchor)
            }
            Event::Alias(anchor) => match anchors.get(&anchor) {
                Some(node) => (node.clone(), 0),
                None => return Err(place.error("an alias cannot refer to the node that holds it")),
            },
            _ => continue,
        };
        if anchor != 0 {
            anchors.insert(anchor, node.clone());
        }
        match open.last_mut() {
            Some(parent) => parent.children.push(node),
            None if matches!(node.content, Content::Empty) => {}
            None if root.is_some() => return Err(node.place.error("a file holds one YAML document only")),
            None => root = Some(node),
        }
    }
    root.ok_or_else(|| LoadError::general(format!("{} is empty", source.name)))
}

/// Tabs make the parser complain of other things, often a line later.
fn syntax_error(place: Place, info: &str) -> LoadError {
    let text = &place.source.text;
    let mut start = 0;
    for line in text.split_inclusive('\n').take(place.line() + 1) {
        let content = line.trim_start_matches([' ', '\t']);
        let tab = line[..line.len() - content.len()].find('\t');
        if let Some(tab) = tab.filter(|_| !content.starts_with(['#', '\n'])) {
            let tab = Place { source: place.source.clone(), range: start + tab..start + tab + 1 };
            return tab.error("this line is indented with a tab").hint("YAML needs spaces");
        }
        start += line.len();
    }
    // Text from a web page has these. They look like spaces, and YAML takes them for letters.
    if let Some(colon) = text[..start].find(":\u{a0}") {
        let space = Place { source: place.source.clone(), range: colon + 1..colon + 1 + '\u{a0}'.len_utf8() };
        return space.error("this is a no-break space").hint("YAML needs an ordinary space after a colon");
    }
    place.error(format!("this is not valid YAML: {info}"))
}

pub fn too_many_octets(place: &Place) -> LoadError {
    place.error(format!("this expands to more than the limit of {} MiB (bytes of text, once aliases, fragments and variations are expanded)", limits::EXPANDED_OCTETS >> 20))
}

fn too_deep(place: &Place) -> LoadError {
    place.error(format!("nested deeper than the limit of {} levels", limits::NESTING))
}

fn close(Open { mut place, is_map, children, .. }: Open, end: usize) -> Result<Node, LoadError> {
    place.range.end = end.max(place.range.start);
    let size = 1 + children.iter().map(|child| child.size).sum::<usize>();
    let depth = 1 + children.iter().map(|child| child.depth).max().unwrap_or(0);
    if size > limits::NODES {
        return Err(place.error(format!("this expands to more than the limit of {} values", limits::NODES)));
    }
    let octets = children.iter().map(|child| child.octets).sum();
    if octets > limits::EXPANDED_OCTETS {
        return Err(too_many_octets(&place));
    }
    if depth > limits::NESTING {
        return Err(too_deep(&place));
    }
    let content = if is_map { Content::Map(entries(&children)?.into()) } else { Content::List(children.into()) };
    Ok(Node { place, content, size, octets, depth })
}

/// Pairs keys with values, refuses duplicates and applies merge keys.
fn entries(children: &[Node]) -> Result<Vec<(Node, Node)>, LoadError> {
    let folded = |key: &Node| key.text().map(|text| text.to_lowercase().replace([' ', '-', '_'], ""));
    let (mut own, mut merged, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    for pair in children.chunks_exact(2) {
        let (key, value) = (&pair[0], &pair[1]);
        if key.text()? == "<<" {
            for map in value.one_or_many() {
                merged.extend(map.entries()?.iter().cloned());
            }
        } else if seen.insert(folded(key)?) {
            own.push((key.clone(), value.clone()));
        } else {
            return Err(key.place.error(format!("duplicate key `{}`", key.text()?)));
        }
    }
    for (key, value) in merged {
        if seen.insert(folded(&key)?) {
            own.push((key, value));
        }
    }
    Ok(own)
}

impl Node {
    fn wanted(&self, what: &str) -> LoadError {
        let found = match &self.content {
            Content::Empty => "nothing",
            Content::Scalar { .. } => "a single value",
            Content::List(_) => "a list",
            Content::Map(_) => "keys and values",
        };
        self.place.error(format!("expected {what}, found {found}"))
    }

    /// A scalar with this text, at this node's place.
    pub fn renamed(&self, text: &str) -> Node {
        Node { content: Content::Scalar { text: text.into(), style: Style::Plain }, ..self.clone() }
    }

    pub fn scalar(&self) -> Option<&str> {
        if let Content::Scalar { text, .. } = &self.content { Some(text) } else { None }
    }

    /// Whether this is the keyword, written without quotes.
    pub fn is_word(&self, word: &str) -> bool {
        matches!(&self.content, Content::Scalar { text, style: Style::Plain } if same_name(text, word))
    }

    /// Whether this is the name, quoted or not: for places where it cannot be meant as text.
    pub fn is_key(&self, name: &str) -> bool {
        self.scalar().is_some_and(|text| crate::text::same_name(text, name))
    }

    pub fn is_empty(&self) -> bool {
        matches!(self.content, Content::Empty)
    }

    pub fn is_map(&self) -> bool {
        matches!(self.content, Content::Map(_))
    }

    pub fn text(&self) -> Result<&str, LoadError> {
        self.scalar().map(str::trim).ok_or_else(|| self.wanted("a single value"))
    }

    pub fn list(&self) -> Result<&[Node], LoadError> {
        match &self.content {
            Content::List(items) => Ok(items),
            Content::Empty => Ok(&[]),
            _ => Err(self.wanted("a list")),
        }
    }

    pub fn one_or_many(&self) -> &[Node] {
        self.list().unwrap_or(std::slice::from_ref(self))
    }

    pub fn entries(&self) -> Result<&[(Node, Node)], LoadError> {
        match &self.content {
            Content::Map(entries) => Ok(entries),
            Content::Empty => Ok(&[]),
            _ => Err(self.wanted("keys and values")),
        }
    }

    pub fn entry(&self, key: &str) -> Option<&(Node, Node)> {
        let is_key = |node: &Node| node.scalar().is_some_and(|text| same_name(text, key));
        self.entries().ok()?.iter().find(|entry| is_key(&entry.0))
    }

    /// The value of a key, unless it is missing or left empty.
    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entry(key).map(|entry| &entry.1).filter(|value| !value.is_empty())
    }

    pub fn required(&self, key: &str) -> Result<&Node, LoadError> {
        self.get(key).ok_or_else(|| match self.entry(key) {
            Some((name, _)) => name.place.error(format!("`{key}` needs a value")),
            None => self.place.error(format!("`{key}` is missing")),
        })
    }

    /// Reads the value of a key, if it has one.
    pub fn read<T>(&self, key: &str, read: impl FnOnce(&Node) -> Result<T, LoadError>) -> Result<Option<T>, LoadError> {
        self.get(key).map(read).transpose()
    }

    /// Reads each value of a key that holds one or a list.
    pub fn read_each<T, C: FromIterator<T>>(
        &self,
        key: &str,
        read: impl FnMut(&Node) -> Result<T, LoadError>,
    ) -> Result<C, LoadError> {
        self.get(key).map_or(&[][..], Node::one_or_many).iter().map(read).collect()
    }

    /// Refuses any other key than these.
    pub fn only_keys(&self, keys: &[&str]) -> Result<&Node, LoadError> {
        for (key, _) in self.entries()? {
            let typed = key.text()?;
            if !keys.iter().any(|known| same_name(known, typed)) {
                return Err(key.place.unknown(Unknown::new("key", typed, keys.iter().copied())));
            }
        }
        Ok(self)
    }

    pub fn named<T: Named>(&self) -> Result<T, LoadError> {
        T::parse(self.text()?).map_err(|unknown| self.place.unknown(unknown))
    }

    pub fn string(&self) -> Result<String, LoadError> {
        self.literal().map(str::to_owned)
    }

    /// The text where each character counts: spaces within quotes are part of it.
    pub fn literal(&self) -> Result<&str, LoadError> {
        if let Content::Scalar { text, style: Style::Quoted } = &self.content { Ok(text) } else { self.text() }
    }

    /// Of text, with aliases expanded.
    pub fn octets(&self) -> usize {
        self.octets
    }

    pub fn parsed<T: std::str::FromStr>(&self, what: &str) -> Result<T, LoadError> {
        let text = self.text()?;
        text.parse().map_err(|_| self.place.error(format!("`{text}` is not {what}")))
    }

    pub fn boolean(&self) -> Result<bool, LoadError> {
        match self.text()?.to_lowercase().as_str() {
            "true" | "yes" | "on" => Ok(true),
            "false" | "no" | "off" => Ok(false),
            other => Err(self.place.error(format!("`{other}` is neither true nor false"))),
        }
    }

    /// Checks the `format` key, so that a file from a later release is refused and not misread.
    pub fn check_format(&self) -> Result<(), LoadError> {
        self.entries()?;
        let format = self.required("format").map_err(|error| error.hint("start the file with `format: 1`"))?;
        match format.text()? {
            "1" => Ok(()),
            other => Err(format.place.error(format!("unknown format `{other}`")).hint("this release reads format 1")),
        }
    }
}
