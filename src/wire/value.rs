//! The values that information elements hold. Reserved codes are kept, so they can be shown and sent.

use super::on_network::Arp;
use crate::text::{Unknown, inert, same_name};
use crate::time::{Instant, Span};
use bytes::Bytes;
use serde::{Serialize, Serializer};
use std::{borrow::Cow, fmt};

macro_rules! coded_enum {
    ($(#[$meta:meta])* $type:ident: $what:literal { $($variant:ident = $code:literal $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $(#[doc = $name] $variant,)*
            /// A code with no meaning.
            Reserved(u8),
        }

        impl $type {
            pub(crate) const NAMED: &[(Self, &str)] = &[$((Self::$variant, $name),)*];

            pub(crate) fn from_code(code: u8) -> Self {
                match code {
                    $($code => Self::$variant,)*
                    _ => Self::Reserved(code),
                }
            }

            pub(crate) fn code(self) -> u8 {
                match self {
                    $(Self::$variant => $code,)*
                    Self::Reserved(code) => code,
                }
            }

            pub(crate) fn find(typed: &str) -> Option<Self> {
                Self::NAMED.iter().find(|(_, name)| same_name(name, typed)).map(|(value, _)| *value)
            }

            pub(crate) fn parse(typed: &str) -> Result<Self, Unknown> {
                Self::find(typed).ok_or_else(|| Unknown::new($what, typed, [$($name,)*]))
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                match self {
                    $(Self::$variant => f.write_str($name),)*
                    Self::Reserved(code) => write!(f, "reserved ({code})"),
                }
            }
        }
    };
}

coded_enum! {
    /// The Call type IE.
    CallType: "call type" {
        Basic = 1 "BASIC GROUP CALL",
        Broadcast = 2 "BROADCAST GROUP CALL",
        Emergency = 3 "EMERGENCY GROUP CALL",
        ImminentPeril = 4 "IMMINENT PERIL GROUP CALL",
        Private = 5 "PRIVATE CALL",
        EmergencyPrivate = 6 "EMERGENCY PRIVATE CALL",
    }
}

coded_enum! {
    /// The Commencement mode IE.
    Commencement: "commencement mode" {
        Automatic = 0 "AUTOMATIC",
        Manual = 1 "MANUAL",
    }
}

coded_enum! {
    /// The Reason IE.
    Reason: "reason" {
        Reject = 0 "REJECT",
        MediaFailure = 1 "MEDIA FAILURE",
        Busy = 2 "BUSY",
        SecurityFailure = 3 "E2E SECURITY CONTEXT FAILURE",
        Failed = 4 "FAILED",
    }
}

impl CallType {
    /// The order in which group calls win a merge; `None` for any other call type.
    pub(crate) fn rank(self) -> Option<u8> {
        match self {
            CallType::Basic => Some(0),
            CallType::ImminentPeril => Some(1),
            CallType::Emergency => Some(2),
            _ => None,
        }
    }
}

/// A call identifier or a priority identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Identifier(pub u16);

impl fmt::Display for Identifier {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The value of a time IE. The standard counts whole seconds since 1970; a dialect may be finer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WireTime {
    millis: u64,
}

impl WireTime {
    /// The time this many seconds after the start of 1970.
    pub const fn from_secs(secs: u64) -> WireTime {
        WireTime { millis: secs.saturating_mul(1000) }
    }

    /// Whole seconds since the start of 1970.
    pub const fn secs(self) -> u64 {
        self.millis / 1000
    }

    pub(crate) const fn from_millis(millis: u64) -> WireTime {
        WireTime { millis }
    }

    pub(crate) const fn millis(self) -> u64 {
        self.millis
    }

    /// What a clock showing `instant` writes into a message.
    pub(crate) fn at(instant: Instant) -> WireTime {
        WireTime::from_secs(instant.since_epoch().to_std().as_secs())
    }

    pub(crate) fn instant(self) -> Instant {
        Instant::after_epoch(Span::clamped(i128::from(self.millis) * 1_000_000))
    }

    pub(crate) fn shifted(self, by: Span) -> WireTime {
        WireTime { millis: self.millis.saturating_add_signed(by.as_nanos() / 1_000_000) }
    }
}

impl fmt::Display for WireTime {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.secs())?;
        if !self.millis.is_multiple_of(1000) {
            write!(f, ".{:03}", self.millis % 1000)?;
        }
        match i64::try_from(self.millis).map(jiff::Timestamp::from_millisecond) {
            Ok(Ok(date)) => write!(f, " ({date})"),
            _ => Ok(()),
        }
    }
}

/// Octets that are meant to be text. They display with control characters escaped.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text(pub(crate) Bytes);

impl Text {
    /// The octets as they are on the wire.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    pub(crate) fn lossy(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.0)
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Text {
        Text(Bytes::copy_from_slice(text.as_bytes()))
    }
}

impl From<String> for Text {
    fn from(text: String) -> Text {
        Text(text.into())
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            write!(f, "{}{}", inert(chunk.valid()), chunk.invalid().escape_ascii())?;
        }
        Ok(())
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.lossy())
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}

/// The value of one information element.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A call or priority identifier.
    Identifier(Identifier),
    /// A count or a code; for the refresh interval, milliseconds.
    Number(u32),
    /// A call type.
    CallType(CallType),
    /// A commencement mode.
    Commencement(Commencement),
    /// A reason.
    Reason(Reason),
    /// A time.
    Time(WireTime),
    /// An ID, a name or a session description.
    Text(Text),
    /// Content that is carried but not interpreted.
    Octets(Text),
    /// The users who are waiting for the floor.
    Queue(std::sync::Arc<[super::media::Waiting]>),
    /// An IE that has no value: it is there or not.
    Present,
    /// An indicator of the mcpttinfo body.
    Boolean(bool),
    /// The allocation and retention priority of an MBMS bearer.
    Arp(Arp),
}

macro_rules! conversions {
    ($($variant:ident($type:ty),)*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Value {
                Value::$variant(value)
            }
        }
    )*};
}

conversions! {
    Identifier(Identifier), Number(u32), CallType(CallType), Commencement(Commencement),
    Reason(Reason), Time(WireTime), Text(Text), Boolean(bool), Arp(Arp),
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::Text(text.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Identifier(value) => value.fmt(f),
            Value::Number(value) => value.fmt(f),
            Value::CallType(value) => value.fmt(f),
            Value::Commencement(value) => value.fmt(f),
            Value::Reason(value) => value.fmt(f),
            Value::Time(value) => value.fmt(f),
            Value::Text(value) => value.fmt(f),
            Value::Octets(value) => f.write_str(&hex::encode(value.as_bytes())),
            Value::Queue(queue) => f.write_str(&crate::text::joined(queue.iter(), "; ")),
            Value::Present => f.write_str("present"),
            Value::Boolean(value) => value.fmt(f),
            Value::Arp(value) => value.fmt(f),
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Identifier(value) => value.serialize(serializer),
            Value::Number(value) => value.serialize(serializer),
            Value::Time(time) if time.millis.is_multiple_of(1000) => serializer.serialize_u64(time.secs()),
            Value::Time(time) => serializer.serialize_f64(time.millis as f64 / 1000.0),
            Value::Text(text) => text.serialize(serializer),
            Value::Queue(queue) => queue.serialize(serializer),
            Value::Present => serializer.serialize_bool(true),
            Value::Boolean(value) => value.serialize(serializer),
            Value::Arp(value) => value.serialize(serializer),
            named => serializer.collect_str(named),
        }
    }
}
