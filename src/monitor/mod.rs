//! Rules that judge any traffic, scripted or not.
//!
//! Traffic shows neither what a UE heard nor what its user did. So each rule says how certain it is,
//! and only what is wrong whatever the UE heard is a failure. Memory is bounded: state that has not
//! been used for long is dropped, and a rule with no state to go on says nothing.

mod audit;
mod group;
mod measurement;
mod message;
mod on_network;
mod one_way;
mod private;
mod recent;
mod sdp;
mod series;
mod subject;
#[cfg(test)]
mod tests;

pub use audit::{Audit, Counts, Grouped, Summary, own_id_in};
pub use measurement::Measurement;

use crate::spec::{Device, Profile, Requirement, Settings, Severity, Strictness, Timing};
use crate::text::Named;
use crate::time::{Instant, Span};
use crate::wire::on_network::{Bearers, PORTS};
use crate::wire::{Codec, Datagram, Decoded, Family, Ie, MONP_PORT};
use serde::{Deserialize, Serialize};
use std::{fmt, net::IpAddr};
use subject::Subject;

/// A packet's number in its capture, from 1, as Wireshark shows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FrameNumber(pub u64);

impl fmt::Display for FrameNumber {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub frame: FrameNumber,
    pub source: IpAddr,
    pub requirement: Requirement,
    pub severity: Severity,
    pub text: String,
    /// Why a finding that could fail a device is only a warning here.
    pub doubt: Option<&'static str>,
    /// The IE at fault, if it is one alone.
    pub ie: Option<Ie>,
}

/// What the monitor may take for granted.
#[derive(Clone, Debug)]
pub struct Premises {
    pub profile: Profile,
    pub codec: Codec,
    /// The configuration of every sender, if it is known.
    pub device: Option<Device>,
    /// The device's settings, or else the specification's defaults.
    pub settings: Settings,
    pub timing: Timing,
    pub ports: Vec<u16>,
    pub strictness: Strictness,
    /// Every UE heard all that the monitor does, and nothing else.
    pub lossless: bool,
    /// Every datagram so far has a timestamp.
    pub timed: bool,
    /// How far a timestamp may be from the truth.
    pub resolution: Span,
}

impl Premises {
    pub fn new(profile: Profile) -> Premises {
        Premises {
            profile,
            codec: profile.codec(),
            device: None,
            settings: Settings::default(),
            timing: Timing::default(),
            ports: Premises::usual_ports(profile),
            strictness: Strictness::Normal,
            lossless: false,
            timed: true,
            resolution: Span::ZERO,
        }
    }

    pub fn usual_ports(profile: Profile) -> Vec<u16> {
        if profile == Profile::McpttOnNetwork { PORTS.into() } else { vec![MONP_PORT] }
    }

    pub fn of(device: &Device, strictness: Strictness) -> Premises {
        Premises {
            codec: device.codec(),
            device: Some(device.clone()),
            settings: device.settings.clone(),
            timing: device.timing,
            ports: vec![device.port],
            strictness,
            ..Premises::new(device.profile)
        }
    }
}

#[derive(Default)]
struct Calls {
    groups: group::Groups,
    private: private::PrivateCalls,
    one_way: one_way::OneWay,
}

pub struct Monitor {
    pub premises: Premises,
    messages: message::Memory,
    calls: Calls,
    on_network: on_network::OnNetwork,
    /// The first delays that the rules measured, if a report wants them.
    pub timings: Option<Vec<Measurement>>,
}

impl Monitor {
    pub fn new(premises: Premises) -> Monitor {
        Monitor {
            premises,
            messages: Default::default(),
            calls: Default::default(),
            on_network: Default::default(),
            timings: None,
        }
    }

    pub fn bearers(&self) -> &Bearers {
        &self.on_network.mb2.bearers
    }

    /// Takes these MBMS bearers to have been activated earlier.
    pub fn assume_active(&mut self, bearers: Bearers) {
        self.on_network.mb2.bearers = bearers;
    }

    /// Notes that part of the on-network traffic is missing or was not read.
    pub fn note_gap(&mut self) {
        self.on_network.changes.has_gap = true;
    }

    /// The findings about what should have come by `now`, or by the end of the traffic.
    pub fn overdue(&mut self, now: Instant, is_end: bool) -> Vec<Finding> {
        self.on_network.changes.overdue(&self.premises, now, is_end)
    }

    /// Forgets every call, as the senders do on a reset.
    pub fn forget(&mut self) {
        self.calls = Default::default();
    }

    /// Learns from a datagram that is not under judgement: the tester's own.
    pub fn overhear(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded) {
        let reported = self.messages.dialect_reported.clone();
        let timings = self.timings.take();
        self.judge(frame, datagram, decoded, &mut Vec::new());
        (self.messages.dialect_reported, self.timings) = (reported, timings);
    }

    pub fn judge(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded, findings: &mut Vec<Finding>) {
        let mut subject = Subject { frame, datagram, premises: &self.premises, findings, timings: &mut self.timings };
        if self.premises.codec.is_on_network() {
            return self.on_network.judge(&mut subject, decoded);
        }
        self.messages.check(&mut subject, decoded);
        let Some(message) = decoded.well_formed() else { return };
        match message.kind.family() {
            Family::GroupCall => self.calls.groups.follow(&mut subject, message),
            Family::PrivateCall => self.calls.private.follow(&mut subject, message),
            Family::Broadcast => self.calls.one_way.follow(&mut subject, message),
            Family::Alert => {
                self.calls.one_way.follow(&mut subject, message);
                self.calls.groups.follow(&mut subject, message);
            }
            Family::Media | Family::VideoPush | Family::OtherService | Family::Sip | Family::Diameter => {}
        }
    }
}

pub fn rules(profile: Profile) -> impl Iterator<Item = Requirement> {
    Requirement::ALL.iter().copied().filter(move |rule| has_rule(*rule) && rule.applies_to(profile))
}

/// Whether some rule here can find the requirement violated.
pub fn has_rule(requirement: Requirement) -> bool {
    [message::RULES, sdp::RULES, group::RULES, private::RULES, one_way::RULES, on_network::RULES]
        .iter()
        .any(|rules| rules.contains(&requirement))
}
