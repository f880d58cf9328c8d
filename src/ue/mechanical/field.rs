//! A machine's stored values, as seen from outside it.

use crate::wire::media::Waiting;
use crate::wire::{Identifier, Ie, Text, Value, WireTime};
use std::collections::BTreeSet;

/// Sizes of buffers for an ID and for an SDP, in octets.
pub const ID: &[u32] = &[32, 64, 255];
pub const SDP: &[u32] = &[256, 512, 1024];
/// Widths in bits that are too few for an IE of two, four and five octets. One less is a signed type.
pub const TWO_OCTETS: &[u32] = &[8, 15];
pub const FOUR_OCTETS: &[u32] = &[16, 31];
pub const FIVE_OCTETS: &[u32] = &[31, 32];

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Which group or peer the machine is for.
    Identity,
    State,
    Value,
    Counter,
}

type Change<'a> = &'a mut dyn FnMut(Value) -> Value;

pub struct Field<M> {
    pub name: &'static str,
    pub role: Role,
    pub differs: fn(&M, &M) -> bool,
    /// Sets it in the first machine to what it is in the second.
    pub copy: fn(&mut M, &M),
    /// Passes each text and number in it through a function.
    pub map: fn(&mut M, Change),
    /// The sizes that it can be cut to.
    pub cuts: &'static [u32],
    /// The IEs that the machine compares with it.
    pub compared: &'static [Ie],
}

impl<M> Field<M> {
    pub fn values(&self, machine: &mut M) -> Vec<Value> {
        let mut values = Vec::new();
        (self.map)(machine, &mut |value| {
            values.push(value.clone());
            value
        });
        values
    }

    pub fn count(&self, machine: &mut M) -> u32 {
        if let [Value::Number(count)] = self.values(machine)[..] { count } else { 0 }
    }
}

/// `field!(Role, path)`, and for texts and numbers `field!(Role, path, cuts, [compared IEs])`.
macro_rules! field {
    ($role:ident, $first:ident $(.$rest:ident)*) => {
        Field {
            name: concat!(stringify!($first) $(, ".", stringify!($rest))*),
            role: Role::$role,
            differs: |a, b| a.$first$(.$rest)* != b.$first$(.$rest)*,
            copy: |to, from| to.$first$(.$rest)*.clone_from(&from.$first$(.$rest)*),
            map: |_, _| {},
            cuts: &[],
            compared: &[],
        }
    };
    ($role:ident, $first:ident $(.$rest:ident)*, $cuts:expr, [$($ie:ident),*]) => {
        Field {
            map: |machine, change| Stored::map(&mut machine.$first$(.$rest)*, change),
            cuts: $cuts,
            compared: &[$(Ie::$ie),*],
            ..field!($role, $first $(.$rest)*)
        }
    };
}
pub(super) use field;

pub trait Stored {
    fn map(&mut self, change: Change);
}

macro_rules! stored {
    ($($type:ty: $variant:ident,)*) => {$(
        impl Stored for $type {
            fn map(&mut self, change: Change) {
                if let Value::$variant(changed) = change(Value::$variant(self.to_owned())) {
                    *self = changed;
                }
            }
        }
    )*};
}

stored! {
    Text: Text,
    Identifier: Identifier,
    WireTime: Time,
    u32: Number,
}

impl<T: Stored> Stored for Option<T> {
    fn map(&mut self, change: Change) {
        self.iter_mut().for_each(|item| item.map(change));
    }
}

impl<T: Stored> Stored for Vec<T> {
    fn map(&mut self, change: Change) {
        self.iter_mut().for_each(|item| item.map(change));
    }
}

impl<T: Stored + Ord> Stored for BTreeSet<T> {
    fn map(&mut self, change: Change) {
        let mut items: Vec<_> = std::mem::take(self).into_iter().collect();
        items.map(change);
        self.extend(items);
    }
}

impl Stored for Waiting {
    fn map(&mut self, change: Change) {
        self.user.map(change);
    }
}

/// A text cut to `size` octets, or a number to `size` bits.
pub fn cut(value: Value, size: u32) -> Value {
    let narrow = |number: u64| number & ((1 << size.min(63)) - 1);
    match value {
        Value::Text(text) => Text(text.0.slice(..text.0.len().min(size as usize))).into(),
        Value::Identifier(id) => Identifier(narrow(id.0.into()) as u16).into(),
        Value::Number(number) => Value::Number(narrow(number.into()) as u32),
        Value::Time(time) => WireTime::from_secs(narrow(time.secs())).into(),
        other => other,
    }
}

/// A way in which a careless comparison takes two values for the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// The received text starts with the stored one.
    Longer,
    /// The stored text starts with the received one.
    Shorter,
    Case,
    LowOctet,
    HighOctet,
}

impl Likeness {
    pub const ALL: [Likeness; 5] =
        [Likeness::Longer, Likeness::Shorter, Likeness::Case, Likeness::LowOctet, Likeness::HighOctet];

    pub fn confuses(self, received: &Value, stored: &Value) -> bool {
        match (self, received, stored) {
            _ if received == stored => false,
            (_, _, Value::Text(stored)) if stored.0.is_empty() => false,
            (Likeness::Longer, Value::Text(received), Value::Text(stored)) => received.0.starts_with(&stored.0),
            (Likeness::Shorter, Value::Text(received), Value::Text(stored)) => stored.0.starts_with(&received.0),
            (Likeness::Case, Value::Text(received), Value::Text(stored)) => received.0.eq_ignore_ascii_case(&stored.0),
            (Likeness::LowOctet, Value::Identifier(a), Value::Identifier(b)) => a.0 % 256 == b.0 % 256,
            (Likeness::HighOctet, Value::Identifier(a), Value::Identifier(b)) => a.0 / 256 == b.0 / 256,
            _ => false,
        }
    }
}
