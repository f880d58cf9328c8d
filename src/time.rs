//! Time as whole nanoseconds, so that nothing is rounded at the edge of a window.
//!
//! Arithmetic saturates: times read from a device or a file can be anything.

use serde::{Deserialize, Serialize};
use std::{fmt, ops, time};

/// A signed length of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Span(i64);

/// A point in time, counted from the start of 1970 UTC.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Instant(i64);

impl Span {
    pub const ZERO: Span = Span(0);
    pub const SECOND: Span = Span::secs(1);

    pub const fn nanos(n: i64) -> Span {
        Span(n)
    }

    pub const fn micros(n: i64) -> Span {
        Span(n.saturating_mul(1_000))
    }

    pub const fn millis(n: i64) -> Span {
        Span(n.saturating_mul(1_000_000))
    }

    pub const fn secs(n: i64) -> Span {
        Span(n.saturating_mul(1_000_000_000))
    }

    pub fn clamped(nanos: i128) -> Span {
        Span(nanos.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
    }

    pub const fn as_nanos(self) -> i64 {
        self.0
    }

    pub fn as_millis(self) -> f64 {
        self.0 as f64 / 1e6
    }

    pub fn from_millis(millis: f64) -> Span {
        Span((millis * 1e6).round() as i64)
    }

    /// This span times `numerator / denominator`, rounded toward zero.
    pub fn scaled(self, numerator: i64, denominator: i64) -> Span {
        Span::clamped(i128::from(self.0) * i128::from(numerator) / i128::from(denominator))
    }

    pub fn abs(self) -> Span {
        Span(self.0.saturating_abs())
    }

    /// The same length for the standard library, or zero if negative.
    pub fn to_std(self) -> time::Duration {
        time::Duration::from_nanos(self.0.max(0).unsigned_abs())
    }
}

impl From<time::Duration> for Span {
    fn from(duration: time::Duration) -> Span {
        Span(i64::try_from(duration.as_nanos()).unwrap_or(i64::MAX))
    }
}

impl Instant {
    pub const EPOCH: Instant = Instant(0);
    pub const NEVER: Instant = Instant(i64::MAX);

    pub const fn after_epoch(span: Span) -> Instant {
        Instant(span.0)
    }

    pub const fn since_epoch(self) -> Span {
        Span(self.0)
    }

    /// The system's UTC clock, which is also the one the kernel stamps packets with.
    pub fn system() -> Instant {
        let elapsed = time::SystemTime::now().duration_since(time::UNIX_EPOCH);
        Instant::after_epoch(elapsed.map_or(Span::ZERO, Span::from))
    }

    /// The start of the second this instant lies in.
    pub fn whole_second(self) -> Instant {
        self - Span(self.0.rem_euclid(Span::SECOND.0))
    }
}

macro_rules! saturating {
    ($($op:ident $method:ident $checked:ident: $left:ty, $right:ty => $out:ident;)*) => {$(
        impl ops::$op<$right> for $left {
            type Output = $out;
            fn $method(self, other: $right) -> $out {
                $out(self.0.$checked(other.0))
            }
        }
    )*};
}

saturating! {
    Add add saturating_add: Span, Span => Span;
    Sub sub saturating_sub: Span, Span => Span;
    Add add saturating_add: Instant, Span => Instant;
    Sub sub saturating_sub: Instant, Span => Instant;
    Sub sub saturating_sub: Instant, Instant => Span;
}

impl ops::Mul<i64> for Span {
    type Output = Span;
    fn mul(self, factor: i64) -> Span {
        Span(self.0.saturating_mul(factor))
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let size = self.abs();
        let (unit, digits) = if size >= Span::SECOND {
            ("s", format!("{:.6}", self.0 as f64 / 1e9))
        } else if size >= Span::micros(1) || size == Span::ZERO {
            ("ms", format!("{:.3}", self.as_millis()))
        } else {
            return f.pad(&format!("{} ns", self.0));
        };
        f.pad(&format!("{} {unit}", digits.trim_end_matches('0').trim_end_matches('.')))
    }
}

impl fmt::Display for Instant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match jiff::Timestamp::from_nanosecond(self.0.into()) {
            Ok(timestamp) => timestamp.fmt(f),
            Err(_) => write!(f, "{} after 1970", self.since_epoch()),
        }
    }
}

/// A span as milliseconds in JSON.
pub mod millis {
    use super::Span;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(span: &Span, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(span.as_millis())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Span, D::Error> {
        f64::deserialize(deserializer).map(Span::from_millis)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_twelfth_of_a_second_is_exact() {
        assert_eq!(Span::SECOND.scaled(1, 12), Span::nanos(83_333_333));
    }

    #[test]
    fn spans_print_in_the_nearest_unit() {
        let spans = [0, 1, 83_333_333, 150_000_000, 10_000_000_000, -1_500_000_000];
        let printed = spans.map(|n| Span::nanos(n).to_string());
        assert_eq!(printed, ["0 ms", "1 ns", "83.333 ms", "150 ms", "10 s", "-1.5 s"]);
    }

    #[test]
    fn arithmetic_saturates() {
        assert_eq!(Instant::NEVER + Span::SECOND, Instant::NEVER);
    }
}
