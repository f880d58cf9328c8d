//! A document as a tree of elements that can be read, changed and written again.

use crate::script::{LoadError, Place};
use crate::text::{is_active, shortened};
use crate::time::Span;
use std::{fmt::Write, ops::RangeInclusive};

const XML: &str = "http://www.w3.org/XML/1998/namespace";

#[derive(Clone)]
pub struct Element {
    pub namespace: String,
    pub name: String,
    /// Of the root: each prefix that it declares, and its namespace.
    pub prefixes: Vec<(String, String)>,
    pub attributes: Vec<Attribute>,
    /// Without the white space around it.
    pub text: String,
    pub children: Vec<Element>,
    pub place: Place,
}

#[derive(Clone)]
pub struct Attribute {
    pub namespace: String,
    pub name: String,
    pub value: String,
}

impl Element {
    pub fn is(&self, namespace: &str, name: &str) -> bool {
        self.name == name && self.namespace == namespace
    }

    /// Every element at a path such as `a/b`, whose steps are all in one namespace.
    pub fn all(&self, namespace: &str, path: &str) -> Vec<&Element> {
        path.split('/').fold(vec![self], |parents, name| {
            parents.iter().flat_map(|parent| &parent.children).filter(|child| child.is(namespace, name)).collect()
        })
    }

    /// The element at a path. It may be repeated only with the same text.
    pub fn one(&self, namespace: &str, path: &str) -> Result<Option<&Element>, LoadError> {
        let all = self.all(namespace, path);
        match all.iter().find(|other| other.text != all[0].text) {
            Some(other) => Err(other.place.error(format!("`{}` has another value at {}", other.name, all[0].place))),
            None => Ok(all.first().copied()),
        }
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|own| own.namespace.is_empty() && own.name == name).map(|own| own.value.trim())
    }

    pub fn unfit(&self, wanted: &str) -> LoadError {
        self.place.error(format!("`{}` is `{}`, which is not {wanted}", self.name, shortened(&self.text, 60)))
    }

    pub fn boolean(&self) -> Result<bool, LoadError> {
        match self.text.as_str() {
            "true" | "1" => Ok(true),
            "false" | "0" => Ok(false),
            _ => Err(self.unfit("true, false, 1 or 0")),
        }
    }

    pub fn integer(&self, range: RangeInclusive<u16>) -> Result<u16, LoadError> {
        let number = self.text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| self.unfit(&format!("a whole number from {} to {}", range.start(), range.end())))
    }

    /// An `xs:duration`. Months and years are taken roughly, being far beyond any timer.
    pub fn duration(&self) -> Result<Span, LoadError> {
        const DAY: f64 = 86_400.0;
        let seconds = |mut text: &str, units: [(char, f64); 3]| {
            let mut sum = 0.0;
            for (letter, unit) in units {
                let Some((number, rest)) = text.split_once(letter) else { continue };
                let is_plain = number.chars().all(|c| c.is_ascii_digit() || c == '.');
                (sum, text) = (sum + unit * number.parse::<f64>().ok().filter(|_| is_plain)?, rest);
            }
            text.is_empty().then_some(sum)
        };
        let total =
            self.text.strip_prefix('P').filter(|rest| !rest.is_empty() && !rest.ends_with('T')).and_then(|rest| {
                let (date, time) = rest.split_once('T').unwrap_or((rest, ""));
                let days = seconds(date, [('Y', 365.0 * DAY), ('M', 30.0 * DAY), ('D', DAY)])?;
                Some(days + seconds(time, [('H', 3600.0), ('M', 60.0), ('S', 1.0)])?)
            });
        total
            .map(|total| Span::from_millis(total * 1e3))
            .ok_or_else(|| self.unfit("a duration such as PT90S or PT1M30.5S"))
    }

    /// The ID of a user or a group, from this attribute or else from the text.
    pub fn id(&self, attribute: Option<&str>) -> Result<String, LoadError> {
        let missing = |name| self.place.error(format!("`{}` has no attribute `{name}`", self.name));
        match attribute.map_or(Ok(&*self.text), |name| self.attribute(name).ok_or_else(|| missing(name)))? {
            id if (1..=1000).contains(&id.len()) && !id.contains(is_active) => Ok(id.to_owned()),
            _ => Err(self.place.error("an ID has from 1 to 1000 characters, and no control character")),
        }
    }

    /// Adds an empty element as the last child.
    pub fn add(&mut self, namespace: &str, name: &str) -> &mut Element {
        let (namespace, name, place) = (namespace.to_owned(), name.to_owned(), self.place.clone());
        let (prefixes, attributes, text, children) = Default::default();
        let last = self.children.len();
        self.children.push(Element { namespace, name, prefixes, attributes, text, children, place });
        &mut self.children[last]
    }

    /// The first element at a path, which is made if there is none.
    pub fn ensure(&mut self, namespace: &str, path: &str) -> &mut Element {
        path.split('/').fold(self, |parent, name| {
            match parent.children.iter().position(|child| child.is(namespace, name)) {
                Some(position) => &mut parent.children[position],
                None => parent.add(namespace, name),
            }
        })
    }

    /// Gives every element at a path this text, or makes one that has it.
    pub fn set(&mut self, namespace: &str, path: &str, text: &dyn ToString) {
        fn each(parent: &mut Element, namespace: &str, path: &[&str], text: &str) {
            match path {
                [] => parent.text = text.to_owned(),
                [name, rest @ ..] => (parent.children.iter_mut().filter(|child| child.is(namespace, name)))
                    .for_each(|child| each(child, namespace, rest, text)),
            }
        }
        if self.all(namespace, path).is_empty() {
            self.ensure(namespace, path);
        }
        each(self, namespace, &path.split('/').collect::<Vec<_>>(), &text.to_string());
    }

    pub fn set_attribute(&mut self, name: &str, value: &str) -> &mut Element {
        self.attributes.retain(|own| !own.namespace.is_empty() || own.name != name);
        self.attributes.push(Attribute { namespace: String::new(), name: name.to_owned(), value: value.to_owned() });
        self
    }

    /// Puts the children of these names first and in this order, as a schema's sequence wants them.
    pub fn sort(&mut self, names: &[&str]) {
        let rank =
            |child: &Element| names.iter().position(|name| child.is(&self.namespace, name)).unwrap_or(names.len());
        self.children.sort_by_key(rank);
    }

    /// The document that has this element for its root.
    pub fn document(&self) -> String {
        let mut out = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
        self.write(&self.prefixes, "", 0, &mut out);
        out
    }

    fn write(&self, prefixes: &[(String, String)], outer: &str, depth: usize, out: &mut String) {
        let prefix_of = |namespace: &str| match namespace {
            XML => Some("xml"),
            _ => prefixes.iter().find(|(_, own)| own == namespace).map(|(prefix, _)| prefix.as_str()),
        };
        let (tag, default) = match prefix_of(&self.namespace).filter(|_| self.namespace != outer && depth > 0) {
            Some(prefix) => (format!("{prefix}:{}", self.name), outer),
            None => (self.name.clone(), self.namespace.as_str()),
        };
        let mut attributes: Vec<(String, &str)> =
            (default != outer).then(|| ("xmlns".to_owned(), default)).into_iter().collect();
        let declared = self.prefixes.iter().filter(|(prefix, _)| prefix != "xml");
        attributes.extend(declared.map(|(prefix, namespace)| (format!("xmlns:{prefix}"), namespace.as_str())));
        for (number, Attribute { namespace, name, value }) in self.attributes.iter().enumerate() {
            match prefix_of(namespace) {
                _ if namespace.is_empty() => attributes.push((name.clone(), value)),
                Some(prefix) => attributes.push((format!("{prefix}:{name}"), value)),
                None => attributes
                    .extend([(format!("xmlns:local{number}"), &**namespace), (format!("local{number}:{name}"), value)]),
            }
        }
        let indent = "  ".repeat(depth);
        // Writing to a string cannot fail.
        let _ = write!(out, "{indent}<{tag}");
        out.extend(attributes.iter().map(|(name, value)| format!(" {name}=\"{}\"", escaped(value))));
        let _ = match (self.text.is_empty(), self.children.is_empty()) {
            (true, true) => writeln!(out, "/>"),
            (false, true) => writeln!(out, ">{}</{tag}>", escaped(&self.text)),
            (_, false) => {
                let _ = writeln!(out, ">{}", escaped(&self.text));
                self.children.iter().for_each(|child| child.write(prefixes, default, depth + 1, out));
                writeln!(out, "{indent}</{tag}>")
            }
        };
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
