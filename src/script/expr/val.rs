//! The values of expressions, and the operators on them.

use crate::time::{Instant, Span};
use crate::wire::on_network::Arp;
use crate::wire::{CallType, Commencement, Identifier, Ie, Kind, Reason, Value, WireTime};
use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};
use std::cmp::Ordering;

/// Fractions are exact, so `2/3 * 3s` is two seconds. Durations and times count nanoseconds.
pub type Exact = Ratio<i128>;

#[derive(Clone, Debug, PartialEq)]
pub enum Val {
    Number(Exact),
    Span(Exact),
    Time(Exact),
    Bool(bool),
    /// An IE value that has no arithmetic.
    Other(Value),
    /// What is saved from an optional IE that the message lacks.
    Absent,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Trouble {
    /// Wrong whatever the values are, so it is found on loading.
    #[error("{0}")]
    Type(String),
    #[error("{0}")]
    Range(String),
    #[error("{0}")]
    Unset(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Min,
    Max,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
}

impl From<Span> for Val {
    fn from(span: Span) -> Val {
        Val::Span(Exact::from(i128::from(span.as_nanos())))
    }
}

impl From<Instant> for Val {
    fn from(instant: Instant) -> Val {
        Val::Time(Exact::from(i128::from(instant.since_epoch().as_nanos())))
    }
}

impl From<Option<&Value>> for Val {
    fn from(value: Option<&Value>) -> Val {
        match value {
            None => Val::Absent,
            Some(Value::Identifier(id)) => Val::number(id.0),
            Some(Value::Number(number)) => Val::number(*number),
            Some(Value::Time(time)) => Val::Time(Exact::from(i128::from(time.millis()) * 1_000_000)),
            Some(Value::Present) => Val::Bool(true),
            Some(Value::Boolean(value)) => Val::Bool(*value),
            Some(Value::Queue(_)) => Val::Bool(true),
            Some(other) => Val::Other(other.clone()),
        }
    }
}

impl Val {
    pub fn number(number: impl Into<i128>) -> Val {
        Val::Number(Exact::from(number.into()))
    }

    pub fn text(text: &str) -> Val {
        Val::Other(text.into())
    }

    /// A value of the sort that the IE holds, for checking expressions before they run.
    pub fn sample(ie: Ie) -> Val {
        match ie.kind() {
            Kind::Identifier | Kind::Number(_) => Val::number(1),
            Kind::CallType => Val::Other(CallType::Basic.into()),
            Kind::Commencement => Val::Other(Commencement::Automatic.into()),
            Kind::Reason => Val::Other(Reason::Reject.into()),
            Kind::Time => Instant::EPOCH.into(),
            Kind::Arp => Val::Other(Arp::new(1, 0, 0).into()),
            Kind::Id | Kind::Text | Kind::List => Val::text("text"),
            Kind::Octets | Kind::Queue => Val::Other(Value::Octets("".into())),
            Kind::Flag | Kind::Boolean => Val::Bool(true),
        }
    }

    pub fn sort(&self) -> &'static str {
        match self {
            Val::Number(_) => "a number",
            Val::Span(_) => "a duration",
            Val::Time(_) => "a time",
            Val::Bool(_) => "true or false",
            Val::Other(Value::CallType(_)) => "a call type",
            Val::Other(Value::Commencement(_)) => "a commencement mode",
            Val::Other(Value::Reason(_)) => "a reason",
            Val::Other(Value::Octets(_)) => "octets",
            Val::Other(Value::Arp(_)) => "an ARP",
            Val::Other(_) => "text",
            Val::Absent => "an absent IE",
        }
    }

    fn is_not(&self, wanted: &str) -> Trouble {
        match self {
            Val::Absent => Trouble::Unset(format!("expected {wanted}, but the IE was absent")),
            Val::Number(_) if wanted == "a duration" => {
                Trouble::Type("a duration needs a unit, as in 150ms, 2s or 10min".to_owned())
            }
            _ => Trouble::Type(format!("expected {wanted}, found {}", self.sort())),
        }
    }

    pub fn to_span(&self) -> Result<Span, Trouble> {
        let Val::Span(nanos) = self else { return Err(self.is_not("a duration")) };
        Ok(Span::clamped(nanos.to_integer()))
    }

    pub fn to_instant(&self) -> Result<Instant, Trouble> {
        let Val::Time(nanos) = self else { return Err(self.is_not("a time")) };
        Ok(Instant::after_epoch(Span::clamped(nanos.to_integer())))
    }

    pub fn to_bool(&self) -> Result<bool, Trouble> {
        match self {
            Val::Bool(value) => Ok(*value),
            Val::Absent => Ok(false),
            _ => Err(self.is_not("true or false")),
        }
    }

    /// A whole number from 0 to `most`.
    pub fn to_count(&self, most: u32) -> Result<u32, Trouble> {
        let Val::Number(number) = self else { return Err(self.is_not("a number")) };
        let whole = u32::try_from(number.to_integer()).ok().filter(|whole| number.is_integer() && *whole <= most);
        whole.ok_or_else(|| Trouble::Range(format!("{number} is not a whole number from 0 to {most}")))
    }

    /// This as the value of an IE, or `None` for an absent one. Times are cut to whole seconds.
    pub fn to_ie(&self, ie: Ie) -> Result<Option<Value>, Trouble> {
        let code = || self.to_count(255).map(|code| code as u8);
        Ok(Some(match (ie.kind(), self) {
            (_, Val::Absent) | (Kind::Flag, Val::Bool(false)) => return Ok(None),
            (Kind::Flag, Val::Bool(true)) => Value::Present,
            (Kind::Boolean, Val::Bool(value)) => (*value).into(),
            (Kind::Identifier, Val::Number(_)) => Identifier(self.to_count(65_535)? as u16).into(),
            (Kind::Number(_), Val::Span(nanos)) if ie == Ie::RefreshInterval => {
                return Val::Number((nanos / 1_000_000).floor()).to_ie(ie);
            }
            (Kind::Number(size), Val::Number(_)) => self.to_count(u32::MAX >> (32 - 8 * size))?.into(),
            (Kind::CallType, Val::Number(_)) => CallType::from_code(code()?).into(),
            (Kind::Commencement, Val::Number(_)) => Commencement::from_code(code()?).into(),
            (Kind::Reason, Val::Number(_)) => Reason::from_code(code()?).into(),
            (Kind::Time, Val::Number(seconds)) => whole_seconds(*seconds)?,
            (Kind::Time, Val::Time(nanos)) => whole_seconds((nanos / 1_000_000_000).max(Exact::from(0)))?,
            (_, Val::Other(value)) if self.sort() == Val::sample(ie).sort() => value.clone(),
            _ => {
                return Err(Trouble::Type(format!("{ie} holds {}, not {}", Val::sample(ie).sort(), self.sort())));
            }
        }))
    }

    pub fn compare(&self, other: &Val) -> Option<Ordering> {
        match (self, other) {
            (Val::Number(a), Val::Number(b)) | (Val::Span(a), Val::Span(b)) | (Val::Time(a), Val::Time(b)) => {
                Some(a.cmp(b))
            }
            _ => None,
        }
    }
}

fn whole_seconds(seconds: Exact) -> Result<Value, Trouble> {
    let fitting = u64::try_from(seconds.to_integer()).ok().filter(|seconds| seconds >> 40 == 0);
    let out_of_range = || Trouble::Range(format!("{seconds} s does not fit the 40 bits of a time IE"));
    Ok(WireTime::from_secs(fitting.ok_or_else(out_of_range)?).into())
}

impl Operator {
    pub fn apply(self, left: Val, right: Val) -> Result<Val, Trouble> {
        use {Operator::*, Val::*};
        let exact = |result: Option<Exact>| {
            // Bounded parts keep every later step clear of overflow.
            let small = |value: &Exact| value.numer().unsigned_abs() >> 90 == 0 && value.denom() >> 32 == 0;
            result.filter(small).ok_or_else(|| Trouble::Range("division by zero, or a number too large".to_owned()))
        };
        let order = left.compare(&right);
        let alike = left.sort() == right.sort() || left == Absent || right == Absent;
        Ok(match (self, &left, &right) {
            (Add, Number(a), Number(b)) => Number(exact(a.checked_add(b))?),
            (Add, Span(a), Span(b)) => Span(exact(a.checked_add(b))?),
            (Add, Time(a), Span(b)) | (Add, Span(a), Time(b)) => Time(exact(a.checked_add(b))?),
            (Subtract, Number(a), Number(b)) => Number(exact(a.checked_sub(b))?),
            (Subtract, Span(a), Span(b)) | (Subtract, Time(a), Time(b)) => Span(exact(a.checked_sub(b))?),
            (Subtract, Time(a), Span(b)) => Time(exact(a.checked_sub(b))?),
            (Multiply, Number(a), Number(b)) => Number(exact(a.checked_mul(b))?),
            (Multiply, Span(a), Number(b)) | (Multiply, Number(a), Span(b)) => Span(exact(a.checked_mul(b))?),
            (Divide, Number(a), Number(b)) | (Divide, Span(a), Span(b)) => Number(exact(a.checked_div(b))?),
            (Divide, Span(a), Number(b)) => Span(exact(a.checked_div(b))?),
            (Remainder, Number(a), Number(b)) => {
                let whole = exact(a.checked_div(b))?.floor();
                Number(exact(whole.checked_mul(b).and_then(|part| a.checked_sub(&part)))?)
            }
            (Min | Max, ..) if order.is_some() => {
                if (order == Some(Ordering::Less)) == (self == Min) {
                    left
                } else {
                    right
                }
            }
            (Equal, ..) if alike => Bool(left == right),
            (Unequal, ..) if alike => Bool(left != right),
            (Less, ..) if order.is_some() => Bool(order.is_some_and(Ordering::is_lt)),
            (AtMost, ..) if order.is_some() => Bool(order.is_some_and(Ordering::is_le)),
            (Greater, ..) if order.is_some() => Bool(order.is_some_and(Ordering::is_gt)),
            (AtLeast, ..) if order.is_some() => Bool(order.is_some_and(Ordering::is_ge)),
            (And, ..) => Bool(left.to_bool()? & right.to_bool()?),
            (Or, ..) => Bool(left.to_bool()? | right.to_bool()?),
            (_, Absent, _) | (_, _, Absent) => return Err(Absent.is_not("a value")),
            (Add | Subtract, Span(_) | Time(_), Number(_)) => return Err(right.is_not("a duration")),
            _ => {
                return Err(Trouble::Type(format!("cannot combine {} and {} this way", left.sort(), right.sort())));
            }
        })
    }
}
