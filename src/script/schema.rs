//! JSON Schemas for editors, built from the same tables that the loader reads.
//!
//! They suggest the usual spellings and check the keys. Only the loader checks expressions.

use super::device::{self, on_network};
use super::steps::Verb;
use super::{Setting, compile};
use crate::spec::*;
use crate::text::{Named, named_enum};
use crate::wire::{CallType, Commencement, Dialect, Ie, Kind, MessageType, Reason};
use serde_json::{Map, Value, json};

named_enum! {
    pub enum FileKind: "kind of file" {
        Case = "case",
        Fragment = "fragment",
        Device = "device",
    }
}

fn names<T: Named>() -> Vec<&'static str> {
    T::ALL.iter().map(|value| value.name()).collect()
}

fn scalar() -> Value {
    json!({"type": ["string", "number", "boolean"]})
}

/// These names are offered, and a parameter or another spelling is not refused.
fn offering(names: Vec<&str>) -> Value {
    json!({"anyOf": [{"enum": names}, scalar()]})
}

fn one_or_many(item: Value) -> Value {
    json!({"anyOf": [item, {"type": "array", "items": item}]})
}

fn object<'a>(keys: impl IntoIterator<Item = &'a str>, schema_of: impl Fn(&str) -> Value, required: &[&str]) -> Value {
    let properties: Map<_, _> = keys.into_iter().map(|key| (key.to_owned(), schema_of(key))).collect();
    // A key can be a parameter, and `<<` is YAML's merge key.
    json!({"type": "object", "properties": properties, "patternProperties": {"^\\$|^<<$": {}}, "additionalProperties": false, "required": required})
}

fn described(mut schema: Value, text: &str) -> Value {
    schema["description"] = text.into();
    schema
}

pub fn schema(kind: FileKind) -> Value {
    let mut schema = match kind {
        FileKind::Case => object(
            compile::CASE_KEYS.iter().copied(),
            case_key,
            &["format", "id", "title", "profiles", "requirements", "steps"],
        ),
        FileKind::Fragment => {
            object(compile::FRAGMENT_KEYS.iter().copied(), case_key, &["format", "fragment", "steps"])
        }
        FileKind::Device => object(device::KEYS.iter().copied(), device_key, &["format", "address", "tester", "group"]),
    };
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema["title"] = format!("mcxtest {kind} file").into();
    if kind != FileKind::Device {
        let keys = Verb::ALL.iter().flat_map(|verb| verb.keys(verb.own_keys()));
        schema["definitions"] =
            json!({"step": object(keys, step_key, &[]), "ies": object(names::<Ie>(), ie_value, &[])});
    }
    schema
}

fn steps() -> Value {
    json!({"type": "array", "items": {"$ref": "#/definitions/step"}})
}

fn case_key(key: &str) -> Value {
    let bounds = || json!({"anyOf": [scalar(), object(["to", "at_least", "at_most"], |_| scalar(), &[])]});
    match key {
        "format" => json!({"const": 1}),
        "profiles" => one_or_many(json!({"enum": names::<Profile>()})),
        "tags" => one_or_many(offering([names::<Area>(), vec!["slow"]].concat())),
        "requirements" => described(
            one_or_many(offering(names::<Requirement>())),
            "What the case checks; a step checks the first unless it names another.",
        ),
        "rights" | "lacks" => one_or_many(offering(names::<Right>())),
        "peers" => one_or_many(scalar()),
        "official" => object(names::<Profile>(), |_| one_or_many(scalar()), &[]),
        "configure" => {
            described(object(Setting::all().map(Setting::name), |_| bounds(), &[]), "Settings to ask the device for.")
        }
        "variations" => {
            json!({"type": "array", "items": {"type": "object"}, "description": "One run for each row; its keys are parameters."})
        }
        "parameters" => json!({"type": "object"}),
        "anchors" => json!({"description": "Ignored: a place for YAML anchors."}),
        "preamble" => described(steps(), "A deviation here is inconclusive."),
        "steps" => steps(),
        _ => scalar(),
    }
}

fn step_key(key: &str) -> Value {
    match key {
        "send" | "expect_no" | "allow" | "forbid" => offering(names::<MessageType>()),
        "expect" => offering([names::<MessageType>(), vec!["nothing"]].concat()),
        "user" => offering(names::<ActionName>()),
        "call_type" => offering(names::<CallKind>()),
        "commencement" => offering(names::<CommencementMode>()),
        "requirement" | "timed_by" => one_or_many(offering(names::<Requirement>())),
        "only" => one_or_many(json!({"enum": names::<Profile>()})),
        "drop" | "cut" | "sample" => one_or_many(offering(names::<Ie>())),
        "ies" | "call" => json!({"$ref": "#/definitions/ies"}),
        "steps" | "one_of" | "any_order" => steps(),
        "let" | "with" | "save" => json!({"type": "object"}),
        "between" => json!({"type": "array", "items": scalar(), "minItems": 2, "maxItems": 2}),
        _ => scalar(),
    }
}

fn ie_value(name: &str) -> Value {
    fn listed<T>(named: &[(T, &'static str)]) -> Vec<&'static str> {
        named.iter().map(|(_, name)| *name).collect()
    }
    let own = match Ie::find(name).map(Ie::kind) {
        Some(Kind::CallType) => listed(CallType::NAMED),
        Some(Kind::Commencement) => listed(Commencement::NAMED),
        Some(Kind::Reason) => listed(Reason::NAMED),
        Some(Kind::Time) => vec!["current", "$start", "$now"],
        Some(Kind::Id) => vec!["$device", "$peer", "$group"],
        _ => Vec::new(),
    };
    json!({"anyOf": [offering([own, vec!["any", "present", "absent"]].concat()), object(["one_of", "range", "pattern", "not", "stronger_than"], |_| json!({}), &[])]})
}

fn device_key(key: &str) -> Value {
    let group = || object(["id", "address"], |_| scalar(), &["id"]);
    let duration = |_: &str| json!({"type": "string", "examples": ["150ms", "2s", "10min"]});
    match key {
        "format" => json!({"const": 1}),
        "profile" => json!({"enum": names::<Profile>()}),
        "dialect" => json!({"enum": names::<Dialect>()}),
        "release" => json!({"type": "integer", "minimum": Release::OLDEST.0, "maximum": Release::NEWEST.0}),
        "supports" => one_or_many(json!({"enum": names::<Area>()})),
        "lacks" => {
            described(one_or_many(json!({"enum": names::<Right>()})), "Rights that the user's profile withholds.")
        }
        "address" => described(scalar(), "Where the device's datagrams come from."),
        "tester" => {
            described(object(["address"], |_| scalar(), &["address"]), "This host's address on the device's link.")
        }
        "port" => json!({"type": "integer", "minimum": 1, "maximum": 65535}),
        "group" => group(),
        "other_groups" => one_or_many(group()),
        "timers" => object(names::<Timer>(), duration, &[]),
        "counters" => object(names::<Counter>(), |_| json!({"type": "integer", "minimum": 1, "maximum": 255}), &[]),
        "timing" => object(device::TIMING_KEYS.iter().copied(), duration, &[]),
        "control" => {
            json!({"anyOf": [{"const": "manual"}, object(["tcp"], |_| scalar(), &["tcp"]), object(["command"], |_| json!({"type": "array"}), &["command"])]})
        }
        "peers" => described(
            one_or_many(json!({"anyOf": [scalar(), object(["id", "priority"], device_key, &["id"])]})),
            "The users that the tester plays, as the group document lists them.",
        ),
        "priority" | "floor_priority" => json!({"type": "integer", "minimum": 0, "maximum": 255}),
        "priority_levels" => json!({"type": "integer", "minimum": 4, "maximum": 256}),
        "link" => json!({"enum": names::<LinkKind>()}),
        "launch" => object(["command"], |_| json!({"type": "array"}), &["command"]),
        "tolerate" => one_or_many(json!({"enum": names::<Requirement>()})),
        "report" => object(names::<Detail>(), |_| scalar(), &[]),
        "anchors" => json!({}),
        "sip" => object(on_network::SIP_KEYS.iter().copied(), device_key, &[]),
        "mbms" => object(on_network::MBMS_KEYS.iter().copied(), device_key, &[]),
        "resource_priority" => object(on_network::KIND_KEYS.iter().copied(), |_| scalar(), on_network::KIND_KEYS),
        "arp" => object(on_network::KIND_KEYS.iter().copied(), |_| scalar(), &[]),
        "transport" => json!({"enum": names::<crate::wire::Transport>()}),
        _ if Switch::find(key).is_some()
            || ["floor_queueing", "registers", "simultaneous", "protected"].contains(&key) =>
        {
            json!({"type": "boolean"})
        }
        _ => scalar(),
    }
}
