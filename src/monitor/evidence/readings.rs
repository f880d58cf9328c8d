//! A UE's timers and counters, as its traffic shows them.

use crate::spec::{Counter, Timer};
use crate::text::Named;
use crate::time::{Span, millis};
use serde::Serialize;
use std::fmt;

const MOST_CLUSTERS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Quantity {
    /// A configured time. Loss and users add other values, so the most common one is shown.
    Timer(Timer),
    /// A random time, of which the range is shown.
    Drawn(&'static str),
    /// Loss and answers shorten a series, so the longest is shown.
    Counter(Counter),
    /// A count that other traffic can lengthen, so the most common one is shown.
    Usual(Counter),
}

#[derive(Clone, Copy, Debug)]
struct Cluster {
    first: Span,
    /// Of the differences from the first.
    sum: Span,
    count: u64,
}

/// The most common values of a stream, where those within a twentieth of each other count as one.
#[derive(Clone, Debug, Default)]
pub struct Values(Vec<Cluster>);

impl Values {
    pub fn add(&mut self, value: Span) {
        let is_near = |cluster: &&mut Cluster| (value - cluster.first).abs() * 20 <= cluster.first.abs();
        if let Some(cluster) = self.0.iter_mut().find(is_near) {
            (cluster.sum, cluster.count) = (cluster.sum + (value - cluster.first), cluster.count + 1);
            return;
        }
        let fresh = Cluster { first: value, sum: Span::ZERO, count: 1 };
        if self.0.len() < MOST_CLUSTERS {
            self.0.push(fresh);
        } else if let Some(rarest) = self.0.iter_mut().min_by_key(|cluster| cluster.count) {
            *rarest = fresh;
        }
    }

    /// The most common value and its count. Loss lengthens gaps, so of two as common it is the shorter.
    pub fn commonest(&self) -> Option<(Span, u64)> {
        let cluster = self.0.iter().max_by_key(|cluster| (cluster.count, std::cmp::Reverse(cluster.first)))?;
        Some((cluster.first + cluster.sum.scaled(1, cluster.count as i64), cluster.count))
    }
}

/// The span to three digits, which is all that a measurement on a link is good for.
pub fn rounded(span: Span) -> Span {
    let unit = 10_i64.pow(span.abs().as_nanos().max(1).ilog10().saturating_sub(2));
    Span::nanos(span.as_nanos().saturating_add(span.as_nanos().signum() * unit / 2) / unit * unit)
}

pub struct Gauge {
    pub quantity: Quantity,
    samples: u64,
    least: Span,
    most: Span,
    values: Values,
}

impl Gauge {
    pub fn new(quantity: Quantity, value: Span) -> Gauge {
        Gauge { quantity, samples: 0, least: value, most: value, values: Values::default() }
    }

    pub fn add(&mut self, value: Span) {
        (self.samples, self.least, self.most) = (self.samples + 1, self.least.min(value), self.most.max(value));
        if let Quantity::Timer(_) | Quantity::Usual(_) = self.quantity {
            self.values.add(value);
        }
    }

    pub fn reading(&self) -> Reading {
        let (name, value) = match self.quantity {
            Quantity::Timer(timer) => {
                let (value, agreeing) = self.values.commonest().unwrap_or_default();
                (timer.name(), Read::Fixed { value: rounded(value), agreeing })
            }
            Quantity::Drawn(name) => (name, Read::Range { least: rounded(self.least), most: rounded(self.most) }),
            Quantity::Counter(counter) => (counter.name(), Read::Count { at_least: self.most.as_nanos() }),
            Quantity::Usual(counter) => {
                (counter.name(), Read::Count { at_least: self.values.commonest().unwrap_or_default().0.as_nanos() })
            }
        };
        Reading { name, value, samples: self.samples }
    }
}

/// One timer or counter of one UE.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Reading {
    pub name: &'static str,
    #[serde(flatten)]
    pub value: Read,
    pub samples: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Read {
    Fixed {
        #[serde(rename = "value_ms", with = "millis")]
        value: Span,
        /// How many of the samples have that value.
        agreeing: u64,
    },
    Range {
        #[serde(rename = "min_ms", with = "millis")]
        least: Span,
        #[serde(rename = "max_ms", with = "millis")]
        most: Span,
    },
    Count {
        at_least: i64,
    },
}

impl fmt::Display for Read {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Read::Fixed { value, .. } => value.fmt(f),
            Read::Range { least, most } if least == most => least.fmt(f),
            Read::Range { least, most } => write!(f, "{least} to {most}"),
            Read::Count { at_least } => write!(f, "{at_least} or more"),
        }
    }
}

impl Reading {
    /// What the value rests on: `61 of 68`, or `68`.
    pub fn support(&self) -> String {
        match self.value {
            Read::Fixed { agreeing, .. } if agreeing < self.samples => format!("{agreeing} of {}", self.samples),
            _ => self.samples.to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timer_reads_as_its_most_common_value_whatever_else_comes() {
        let mut gauge = Gauge::new(Quantity::Timer(Timer::Tfg3), Span::ZERO);
        for round in 0..20 {
            [39_900, 80_000, 40_140, 200_000 + 30_000 * round]
                .into_iter()
                .for_each(|value| gauge.add(Span::micros(value)));
        }
        assert_eq!((gauge.reading().value.to_string(), gauge.reading().support()), ("40 ms".into(), "40 of 80".into()));
    }
}
