//! Rules that judge any traffic, scripted or not.
//!
//! Traffic shows neither what a UE heard nor what its user did. So each rule says how certain it is,
//! and only what is wrong whatever the UE heard is a failure at once. An [`Audit`] also weighs the rest over a whole
//! capture. Memory is bounded: state that has not been used for long is dropped, and a rule with no state to go on
//! says nothing.

mod audit;
mod evidence;
mod floor;
mod group;
mod identity;
mod measurement;
mod message;
mod off_network;
mod on_network;
mod one_way;
mod private;
mod recent;
mod sdp;
mod series;
mod subject;
#[cfg(test)]
mod tests;

pub use audit::{Audit, CallRow, Counts, Grouped, Summary, UeRow};
pub use evidence::{ClockStep, Link, RISK, Spell, Spells};
pub use identity::own_id_in;
pub use measurement::Measurement;

use crate::spec::{Device, Profile, Requirement, Settings, Severity, Strictness, Timing};
use crate::text::Named;
use crate::time::{Instant, Span};
use crate::wire::on_network::{Bearers, PORTS};
use crate::wire::{Codec, Datagram, Decoded, Ie, MONP_PORT, Signalling};
use evidence::Ledger;
use off_network::OffNetwork;
use on_network::OnNetwork;
use serde::{Deserialize, Serialize};
use std::{fmt, net::IpAddr, sync::LazyLock};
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
    /// The senders under judgement; empty for all. The others are only learnt from.
    pub chosen: Vec<IpAddr>,
    /// The capture is not the tester's own, so it may lie behind a router and its clock may have been set.
    pub from_the_field: bool,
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
            chosen: Vec::new(),
            from_the_field: false,
        }
    }

    pub fn usual_ports(profile: Profile) -> Vec<u16> {
        if profile == Profile::McpttOnNetwork { PORTS.into() } else { vec![MONP_PORT] }
    }

    pub fn is_chosen(&self, source: IpAddr) -> bool {
        self.chosen.is_empty() || self.chosen.contains(&source)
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

/// The rules of one kind of signalling, with what they remember.
enum Rules {
    OffNetwork(Box<OffNetwork>),
    OnNetwork(Box<OnNetwork>),
}

pub struct Monitor {
    pub premises: Premises,
    rules: Rules,
    /// Only an audit keeps one.
    ledger: Option<Ledger>,
    /// The first delays that the rules measured, if a report wants them.
    pub timings: Option<Vec<Measurement>>,
}

impl Monitor {
    pub fn new(premises: Premises) -> Monitor {
        let rules = match premises.codec.signalling() {
            Signalling::OffNetwork => Rules::OffNetwork(Box::default()),
            Signalling::OnNetwork => Rules::OnNetwork(Box::default()),
        };
        Monitor { premises, rules, ledger: None, timings: None }
    }

    pub fn bearers(&self) -> &Bearers {
        static NONE: LazyLock<Bearers> = LazyLock::new(Bearers::default);
        if let Rules::OnNetwork(rules) = &self.rules { &rules.mb2.bearers } else { &NONE }
    }

    /// Takes these MBMS bearers to have been activated earlier.
    pub fn assume_active(&mut self, bearers: Bearers) {
        if let Rules::OnNetwork(rules) = &mut self.rules {
            rules.mb2.bearers = bearers;
        }
    }

    /// Does not say again that a property of the dialect breaks one of these.
    pub fn assume_dialect_known(&mut self, requirements: impl Iterator<Item = Requirement>) {
        if let Rules::OffNetwork(rules) = &mut self.rules {
            rules.messages.dialect_reported.extend(requirements);
        }
    }

    /// Notes that part of the on-network traffic is missing or was not read.
    pub fn note_gap(&mut self) {
        if let Rules::OnNetwork(rules) = &mut self.rules {
            rules.changes.has_gap = true;
        }
    }

    /// The findings about what should have come by `now`, or by the end of the traffic.
    pub fn overdue(&mut self, now: Instant, is_end: bool) -> Vec<Finding> {
        match &mut self.rules {
            Rules::OffNetwork(_) => Vec::new(),
            Rules::OnNetwork(rules) => rules.changes.overdue(&self.premises, now, is_end),
        }
    }

    /// Forgets every call, as the senders do on a reset.
    pub fn forget(&mut self) {
        if let Rules::OffNetwork(rules) = &mut self.rules {
            rules.forget();
        }
    }

    /// Lets no delay be measured across this point.
    fn clock_stepped(&mut self) {
        self.ledger.iter_mut().for_each(Ledger::start_afresh);
        match &mut self.rules {
            Rules::OffNetwork(rules) => rules.forget(),
            Rules::OnNetwork(rules) => rules.changes.clock_stepped(),
        }
    }

    /// With coarser timestamps than this, a timing check says little.
    fn coarsest_useful(&self) -> Span {
        match self.rules {
            Rules::OffNetwork(_) => Span::millis(10),
            Rules::OnNetwork(_) => self.premises.timing.response.scaled(1, 2),
        }
    }

    /// What stays unjudged for want of times, unless the rules say so themselves where it matters.
    fn needs_times(&self) -> Option<Requirement> {
        matches!(self.rules, Rules::OffNetwork(_)).then_some(Requirement::Tfg2Range)
    }

    /// What stays unjudged of a message that is not whole.
    fn well_formed(&self) -> Requirement {
        match self.rules {
            Rules::OffNetwork(_) => Requirement::MonpWellFormed,
            Rules::OnNetwork(_) => Requirement::SipWellFormed,
        }
    }

    /// Learns from a datagram that is not under judgement: the tester's own.
    pub fn overhear(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded) {
        let (findings, timings) = (&mut Vec::new(), &mut None);
        let mut subject =
            Subject { frame, datagram, premises: &self.premises, findings, timings, ledger: self.ledger.as_mut() };
        match &mut self.rules {
            Rules::OffNetwork(rules) => rules.overhear(&mut subject, decoded),
            Rules::OnNetwork(rules) => rules.judge(&mut subject, decoded),
        }
    }

    pub fn judge(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded, findings: &mut Vec<Finding>) {
        let mut subject = Subject {
            frame,
            datagram,
            premises: &self.premises,
            findings,
            timings: &mut self.timings,
            ledger: self.ledger.as_mut(),
        };
        match &mut self.rules {
            Rules::OffNetwork(rules) => rules.judge(&mut subject, decoded),
            Rules::OnNetwork(rules) => rules.judge(&mut subject, decoded),
        }
    }

    /// Applies only the rules that a datagram can break by itself.
    pub fn judge_alone(
        &mut self,
        frame: FrameNumber,
        datagram: &Datagram,
        decoded: &Decoded,
        findings: &mut Vec<Finding>,
    ) {
        let mut subject = Subject {
            frame,
            datagram,
            premises: &self.premises,
            findings,
            timings: &mut None,
            ledger: self.ledger.as_mut(),
        };
        match &mut self.rules {
            Rules::OffNetwork(rules) => _ = rules.messages.check(&mut subject, decoded),
            Rules::OnNetwork(rules) => {
                on_network::check_coding(&mut subject, decoded);
                rules.changes.has_gap = true;
            }
        }
    }
}

pub fn rules(profile: Profile) -> impl Iterator<Item = Requirement> {
    Requirement::ALL.iter().copied().filter(move |rule| has_rule(*rule) && rule.applies_to(profile))
}

/// Whether some rule here can find the requirement violated.
pub fn has_rule(requirement: Requirement) -> bool {
    [message::RULES, sdp::RULES, group::RULES, private::RULES, one_way::RULES, floor::RULES, on_network::RULES]
        .iter()
        .any(|rules| rules.contains(&requirement))
}
