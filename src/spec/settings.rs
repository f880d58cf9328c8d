//! The values that are configured in a device, and their defaults.

use super::Profile;
use crate::text::named_enum;
use crate::time::Span;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::BTreeMap;

named_enum! {
    /// A configured duration. Timers that are computed (TFG2, TFG6, TFG14) are not among them.
    pub enum Timer: "timer" {
        Tfg1 = "TFG1", Tfg3 = "TFG3", Tfg4 = "TFG4", Tfg5 = "TFG5", Tfg11 = "TFG11", Tfg12 = "TFG12",
        Tfg13 = "TFG13", TfgX = "TFGx",
        MaxDuration = "MaxDuration",
        EmergencyCallCancel = "EmergencyCallCancel",
        ImminentPerilCallCancel = "ImminentPerilCallCancel",
        Tfp1 = "TFP1", Tfp2 = "TFP2", Tfp3 = "TFP3", Tfp4 = "TFP4", Tfp5 = "TFP5", Tfp6 = "TFP6",
        Tfp7 = "TFP7", Tfp8 = "TFP8", Tfp9 = "TFP9",
        Tfb1 = "TFB1", Tfb2 = "TFB2", Tfb3 = "TFB3", Tfe1 = "TFE1", Tfe2 = "TFE2",
        T201 = "T201", T203 = "T203", T204 = "T204", T205 = "T205", T206 = "T206", T207 = "T207",
        T230 = "T230", T233 = "T233",
    }
}

named_enum! {
    /// A limit on the total number of copies of a message.
    pub enum Counter: "counter" {
        Cfg11 = "CFG11", Cfg12 = "CFG12",
        Cfp1 = "CFP1", Cfp3 = "CFP3", Cfp4 = "CFP4", Cfp6 = "CFP6",
        C201 = "C201", C204 = "C204", C205 = "C205",
    }
}

named_enum! {
    /// A setting that is on or off.
    pub enum Switch: "setting" {
        UserAckRequired = "user_ack_required",
        ConfirmMode = "confirm_mode",
    }
}

impl Timer {
    pub fn default_value(self) -> Option<Span> {
        use Timer::*;
        Some(match self {
            Tfg1 => Span::millis(150),
            Tfg3 | Tfp1 | Tfp3 | Tfp4 | Tfp6 | T201 => Span::millis(40),
            T204 | T205 => Span::millis(80),
            Tfg11 | Tfg12 | Tfp7 => Span::secs(1),
            Tfb2 | T207 | T233 => Span::secs(3),
            T203 => Span::secs(4),
            Tfe2 => Span::secs(5),
            T206 => Span::secs(27),
            Tfg4 | Tfg5 | Tfp2 | Tfp9 | Tfb3 | Tfe1 => Span::secs(30),
            Tfp8 => Span::secs(180),
            Tfb1 => Span::secs(300),
            T230 => Span::secs(600),
            Tfg13 | TfgX | MaxDuration | EmergencyCallCancel | ImminentPerilCallCancel | Tfp5 => return None,
        })
    }

    /// The longest that the specification lets it be configured.
    pub fn maximum(self) -> Option<Span> {
        use Timer::*;
        Some(Span::secs(match self {
            T233 => 5,
            Tfb2 | Tfe2 => 10,
            Tfg4 | Tfp2 | Tfp9 | Tfb3 | Tfe1 => 60,
            Tfb1 => 600,
            _ => return None,
        }))
    }

    /// The step in which a device that is provisioned with the standard's documents can hold it.
    pub fn step(self) -> Span {
        use Timer::*;
        match self {
            Tfg4 | Tfg5 | Tfp2 | Tfp7 | Tfp9 | Tfb1 | Tfb2 | Tfb3 | Tfe1 | Tfe2 | T203 | T233 => Span::SECOND,
            _ => Span::millis(1),
        }
    }

    pub fn exists_in(self, profile: Profile) -> bool {
        match self {
            _ if profile == Profile::McpttOnNetwork => false,
            Timer::Tfg13 => profile.has_priority_id(),
            Timer::TfgX => profile == Profile::McpttDraft,
            Timer::Tfp6 | Timer::Tfp8 | Timer::Tfp9 => profile != Profile::Mcvideo,
            Timer::EmergencyCallCancel | Timer::ImminentPerilCallCancel => profile.times_priority_from_change(),
            _ => true,
        }
    }
}

impl Counter {
    pub fn default_value(self) -> u32 {
        match self {
            Counter::Cfg11 | Counter::Cfg12 => 5,
            Counter::C205 => 4,
            _ => 3,
        }
    }
}

/// Values stated for a device, or asked of it: the fields of the `configure` action.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    #[serde(rename = "timers_ms", skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(serialize_with = "write_millis", deserialize_with = "read_millis")]
    pub(crate) timers: BTreeMap<Timer, Span>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) counters: BTreeMap<Counter, u32>,
    #[serde(flatten)]
    pub(crate) switches: BTreeMap<Switch, bool>,
}

impl Settings {
    /// The stated value, or else the default, if the specification has one.
    pub(crate) fn timer(&self, timer: Timer) -> Option<Span> {
        self.timers.get(&timer).copied().or(timer.default_value())
    }

    pub(crate) fn counter(&self, counter: Counter) -> u32 {
        self.counters.get(&counter).copied().unwrap_or(counter.default_value())
    }

    /// `confirm_mode` has no default: the specification leaves it to the device.
    pub(crate) fn switch(&self, switch: Switch) -> Option<bool> {
        self.switches.get(&switch).copied().or((switch != Switch::ConfirmMode).then_some(false))
    }

    pub(crate) fn is_on(&self, switch: Switch) -> bool {
        self.switch(switch) == Some(true)
    }

    pub(crate) fn is_empty(&self) -> bool {
        *self == Settings::default()
    }

    /// These settings after the changes.
    pub(crate) fn with(&self, changes: &Settings) -> Settings {
        let mut changed = self.clone();
        changed.apply(changes);
        changed
    }

    pub(crate) fn apply(&mut self, changes: &Settings) {
        self.timers.extend(&changes.timers);
        self.counters.extend(&changes.counters);
        self.switches.extend(&changes.switches);
    }
}

/// Whole milliseconds are written as integers, which is all that some adapters read.
fn write_millis<S: Serializer>(timers: &BTreeMap<Timer, Span>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(timers.iter().map(|(timer, span)| match span.as_nanos() {
        nanos if nanos % 1_000_000 == 0 => (timer, serde_json::json!(nanos / 1_000_000)),
        _ => (timer, serde_json::json!(span.as_millis())),
    }))
}

fn read_millis<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeMap<Timer, Span>, D::Error> {
    let span = |(timer, millis): (Timer, f64)| match Span::from_millis(millis) {
        span if span >= Span::millis(1) => Ok((timer, span)),
        _ => Err(serde::de::Error::custom(format!("{timer} must be 1 ms or more"))),
    };
    BTreeMap::<Timer, f64>::deserialize(deserializer)?.into_iter().map(span).collect()
}
