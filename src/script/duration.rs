//! A duration that is written out, with no name in it.

use super::scope::bounded_span;
use super::yaml::{self, Node};
use super::{LoadError, Source, expr};
use crate::text::Unknown;
use crate::time::Span;

pub fn duration(node: &Node) -> Result<Span, LoadError> {
    let term = expr::parse(node.text()?, &node.place, &|name| Err(Unknown::new("value", name, [])))?;
    let value = term.constant().ok_or_else(|| node.place.error("expected a duration, such as 150ms"))?;
    value.and_then(|value| bounded_span(&value)).map_err(|trouble| node.place.error(trouble.to_string()))
}

/// A duration from the command line.
pub fn parse_duration(text: &str) -> Result<Span, String> {
    yaml::parse(&Source::new("", text.as_bytes()))
        .and_then(|node| duration(&node))
        .map_err(|error| error.problem().to_owned())
}
