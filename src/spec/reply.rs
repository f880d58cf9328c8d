//! What a device answers on the control channel.

use super::{Counter, Settings, Switch, Timer};
use crate::text::Named;
use crate::time::Span;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A device's answer to an action.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "ReplyLine", from = "ReplyLine")]
#[non_exhaustive]
pub enum Reply {
    /// It is done, or the device's state ignores it.
    Done,
    /// `configure` is done, and these are the values that the device took. It may have rounded them.
    Set(Settings),
    /// The device cannot do this, so the case is skipped.
    Unsupported,
    /// It went wrong for this reason, so the case is inconclusive.
    Failed(String),
}

impl Reply {
    pub(crate) fn is_done(&self) -> bool {
        matches!(self, Reply::Done | Reply::Set(_))
    }
}

#[derive(Serialize, Deserialize)]
struct ReplyLine {
    ok: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    unsupported: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(flatten)]
    rest: BTreeMap<String, serde_json::Value>,
}

/// The values that a reply states. An adapter is free to add fields, and to name timers that are unknown here.
fn stated(fields: &BTreeMap<String, serde_json::Value>) -> Result<Settings, String> {
    let table = |key: &str| match fields.get(key) {
        None | Some(serde_json::Value::Null) => Ok(serde_json::Map::new()),
        Some(table) => table.as_object().cloned().ok_or(format!("`{key}` is not an object")),
    };
    let unfit = |name: &str| format!("the value of {name} is not of the kind that the request has");
    let mut settings = Settings::default();
    for (name, value) in table("timers_ms")? {
        if let Some(timer) = Timer::find(&name) {
            let millis = value.as_f64().filter(|millis| *millis >= 0.0).ok_or_else(|| unfit(&name))?;
            settings.timers.insert(timer, Span::from_millis(millis));
        }
    }
    for (name, value) in table("counters")? {
        if let Some(counter) = Counter::find(&name) {
            let count = value.as_u64().and_then(|count| u8::try_from(count).ok()).ok_or_else(|| unfit(&name))?;
            settings.counters.insert(counter, count.into());
        }
    }
    for (name, value) in fields.iter().filter(|(_, value)| !value.is_null()) {
        if let Some(switch) = Switch::find(name) {
            settings.switches.insert(switch, value.as_bool().ok_or_else(|| unfit(name))?);
        }
    }
    Ok(settings)
}

impl From<ReplyLine> for Reply {
    fn from(line: ReplyLine) -> Reply {
        match line {
            ReplyLine { ok: true, rest, .. } => match stated(&rest) {
                Ok(settings) if settings.is_empty() => Reply::Done,
                Ok(settings) => Reply::Set(settings),
                Err(problem) => Reply::Failed(format!("its reply cannot be read: {problem}")),
            },
            ReplyLine { unsupported: true, .. } => Reply::Unsupported,
            ReplyLine { error, .. } => Reply::Failed(error.unwrap_or_else(|| "no reason given".to_owned())),
        }
    }
}

impl From<Reply> for ReplyLine {
    fn from(reply: Reply) -> ReplyLine {
        let (ok, unsupported) = (reply.is_done(), reply == Reply::Unsupported);
        let rest = match &reply {
            Reply::Set(settings) => serde_json::to_value(settings).and_then(serde_json::from_value).unwrap_or_default(),
            _ => BTreeMap::new(),
        };
        ReplyLine { ok, unsupported, rest, error: if let Reply::Failed(error) = reply { Some(error) } else { None } }
    }
}
