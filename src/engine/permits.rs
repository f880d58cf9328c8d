//! The `allow` and `forbid` steps, which say what is background from one step on.

use super::journal::Heard;
use super::run::Run;
use super::stop::Flow;
use crate::script::expr::Expr;
use crate::script::{Permit, Step, bounded_span};
use crate::time::{Instant, Span};
use crate::wire::{Decoded, Family, Message};
use std::ops::RangeInclusive;

/// The steps of either kind that have run, with the time for which each holds.
#[derive(Default)]
pub struct Permits<'a>(Vec<(&'a Permit, RangeInclusive<Instant>)>);

impl<'a> Run<'a> {
    pub fn permit(&mut self, step: &Step, permit: &'a Permit) -> Flow {
        let since = self.timeline[self.anchor(step)?].earliest;
        let later = |length: Span| since + length + self.allowance();
        let moment = |expr: &Option<Expr>| expr.as_ref().map(|expr| self.evaluate(expr, bounded_span)).transpose();
        let start = if permit.allows { since } else { later(moment(&permit.start)?.unwrap_or_default()) };
        let end = moment(&permit.length)?.map_or(Instant::NEVER, later);
        self.permits.0.push((permit, start..=end));
        Ok(())
    }

    /// Whether the monitor is to follow a message's call. An explicit case knows its calls better than
    /// the monitor can guess them, but it cannot compare an SDP answer with its offer.
    pub fn is_followed(&self, decoded: &Decoded) -> bool {
        let is_private = |message: &Message| message.kind.family() == Family::PrivateCall;
        !self.case.needs.is_explicit || decoded.message().is_some_and(is_private)
    }

    /// Whether the last of those steps that speaks of this message allows it.
    pub fn is_permitted(&self, heard: &Heard, message: &Message) -> Option<bool> {
        // One by one and from the flags on, since saying how a message differs takes time.
        let is_met =
            |ie: &[_]| self.named_differences(ie, heard, message).is_ok_and(|differences| differences.is_empty());
        let holds = |(permit, time): &&(&Permit, RangeInclusive<Instant>)| {
            permit.kind == message.kind && time.contains(&heard.time) && permit.ies.chunks(1).rev().all(is_met)
        };
        self.permits.0.iter().rfind(holds).map(|(permit, _)| permit.allows)
    }
}
