//! YAML as an editor or a CI service reads it, with none of the product's own loader.

use saphyr_parser::{Event, Parser, ScalarStyle};
use serde_json::Value;
use std::collections::HashMap;

pub fn to_json(text: &str) -> Value {
    let (mut open, mut anchors) = (vec![(0, Vec::new())], HashMap::<usize, Value>::new());
    for event in Parser::new_from_str(text) {
        let (anchor, value) = match event.unwrap().0 {
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push((anchor, Vec::new()));
                continue;
            }
            Event::SequenceEnd => open.pop().map(|(anchor, items)| (anchor, Value::Array(items))).unwrap(),
            Event::MappingEnd => {
                let (anchor, items) = open.pop().unwrap();
                let key = |key: &Value| key.as_str().map_or(key.to_string(), str::to_owned);
                (anchor, items.chunks(2).map(|pair| (key(&pair[0]), pair[1].clone())).collect())
            }
            Event::Scalar(text, ScalarStyle::Plain, anchor, _) if matches!(&*text, "" | "~") => (anchor, Value::Null),
            Event::Scalar(text, ScalarStyle::Plain, anchor, _) => {
                (anchor, serde_json::from_str(&text).unwrap_or_else(|_| text.into()))
            }
            Event::Scalar(text, _, anchor, _) => (anchor, text.into()),
            Event::Alias(anchor) => (0, anchors[&anchor].clone()),
            _ => continue,
        };
        anchors.insert(anchor, value.clone());
        open.last_mut().unwrap().1.push(value);
    }
    open.remove(0).1.remove(0)
}
