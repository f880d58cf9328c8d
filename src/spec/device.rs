//! What is known about the device under test and the bench: the content of a device file.

use super::{Area, Details, OnNetwork, Profile, Release, Requirement, Right, Settings, Switch, Timer};
use crate::text::named_enum;
use crate::time::Span;
use crate::wire::{Codec, Datagram, Decoded, Dialect, MONP_PORT};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fmt;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

/// A device under test, as its device file describes it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Device {
    pub(crate) name: String,
    pub(crate) profile: Profile,
    pub(crate) dialect: Dialect,
    pub(crate) release: Option<Release>,
    pub(crate) supports: BTreeSet<Area>,
    pub(crate) lacks: BTreeSet<Right>,
    pub(crate) address: IpAddr,
    pub(crate) user_id: String,
    pub(crate) tester: IpAddr,
    pub(crate) port: u16,
    pub(crate) group: Group,
    pub(crate) other_groups: Vec<Group>,
    pub(crate) settings: Settings,
    pub(crate) floor_queueing: bool,
    pub(crate) timing: Timing,
    pub(crate) details: Details,
    #[serde(rename = "network", default, skip_serializing_if = "OnNetwork::is_unused")]
    pub(crate) on_network: OnNetwork,
    /// Left out of recordings: a command line can hold secrets, and no verdict depends on it.
    #[serde(skip)]
    pub(crate) control: Option<Control>,
    #[serde(default)]
    pub(crate) link: LinkKind,
    /// The command that starts the device. Left out of recordings, like `control`.
    #[serde(skip)]
    pub(crate) launch: Option<Vec<String>>,
    /// The interface that the zone of an IPv6 address names.
    #[serde(skip)]
    pub(crate) zone: Option<String>,
    /// Known deviations that a case gets past, unless it is about them.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) tolerate: BTreeSet<Requirement>,
    /// Whether it can be in several calls at once.
    #[serde(default)]
    pub(crate) simultaneous: bool,
}

named_enum! {
    /// How datagrams and time pass between the tester and the device.
    #[derive(Default)]
    pub enum LinkKind: "link" {
        #[default]
        Wire = "wire",
        Lockstep = "lockstep",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    pub id: String,
    pub address: IpAddr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Control {
    Tcp(SocketAddr),
    Command(Vec<String>),
    Manual,
}

/// What the laboratory grants the device and the link, beyond the specification's limits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    pub allowance: Allowance,
    /// How long an operator or a slow adapter usually takes to carry out an action.
    pub reaction: Span,
    /// How long after its `ok` a user action may still be taking effect.
    pub settle: Span,
    /// How long to wait for a reaction on which the specification sets no time limit.
    pub response: Span,
    /// How far the device's clock may be from the tester's.
    pub clock: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Allowance {
    Fixed(Span),
    /// TS 36.508 6.7 for FDD: the larger of 10 % and 40 ms.
    Ts36508,
}

impl Allowance {
    pub fn on(self, limit: Span) -> Span {
        match self {
            Allowance::Fixed(allowance) => allowance,
            Allowance::Ts36508 => limit.abs().scaled(1, 10).max(Span::millis(40)),
        }
    }

    /// The allowance where no timer is involved: link delay and processing alone.
    pub fn least(self) -> Span {
        self.on(Span::ZERO)
    }
}

impl fmt::Display for Allowance {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Allowance::Fixed(allowance) => allowance.fmt(f),
            Allowance::Ts36508 => f.write_str("the larger of 10 % and 40 ms (TS 36.508 6.7)"),
        }
    }
}

impl Default for Timing {
    fn default() -> Timing {
        Timing {
            allowance: Allowance::Fixed(Span::millis(5)),
            reaction: Span::ZERO,
            settle: Span::millis(50),
            response: Span::secs(2),
            clock: Span::secs(30),
        }
    }
}

impl Timing {
    pub fn by_hand() -> Timing {
        Timing { reaction: Span::secs(3), settle: Span::millis(300), ..Timing::default() }
    }
}

impl Device {
    /// The reference UE as it runs in virtual time. Its addresses are never put on a network.
    pub(crate) fn reference(profile: Profile) -> Device {
        if profile == Profile::McpttOnNetwork {
            return Device::reference_on_network(Area::OnNetwork);
        }
        let minutes = |count: i64| Span::secs(60 * count);
        let group = |name: &str, host| Group {
            id: format!("sip:{name}@example.org"),
            address: Ipv4Addr::new(239, 255, 0, host).into(),
        };
        let timers = [
            (Timer::MaxDuration, minutes(10)),
            (Timer::EmergencyCallCancel, minutes(2)),
            (Timer::ImminentPerilCallCancel, minutes(2)),
            (Timer::Tfg13, minutes(2)),
            (Timer::TfgX, minutes(2)),
            (Timer::Tfp5, minutes(10)),
        ];
        Device {
            name: "reference UE".to_owned(),
            profile,
            dialect: Dialect::Standard,
            release: Some(Release(18)),
            supports: profile.areas().iter().copied().collect(),
            lacks: BTreeSet::new(),
            address: Ipv4Addr::new(192, 0, 2, 2).into(),
            user_id: "sip:device@example.org".to_owned(),
            tester: Ipv4Addr::new(192, 0, 2, 1).into(),
            port: MONP_PORT,
            group: group("fire", 9),
            other_groups: vec![group("rescue", 10)],
            settings: Settings {
                timers: timers.into(),
                switches: [(Switch::ConfirmMode, true)].into(),
                ..Settings::default()
            },
            timing: Timing { allowance: Allowance::Fixed(Span::ZERO), settle: Span::ZERO, ..Timing::default() },
            floor_queueing: true,
            details: Details::new(),
            on_network: OnNetwork::default(),
            control: None,
            link: LinkKind::Wire,
            launch: None,
            zone: None,
            tolerate: BTreeSet::new(),
            simultaneous: false,
        }
    }

    /// The name that the device file gives it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The profile that it implements.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    pub(crate) fn codec(&self) -> Codec {
        self.profile.codec().with_dialect(self.dialect)
    }

    pub(crate) fn decode(&self, datagram: &Datagram) -> Vec<Decoded> {
        self.codec().decode_all(datagram, &[self.port])
    }

    pub(crate) fn groups(&self) -> impl Iterator<Item = &Group> {
        std::iter::once(&self.group).chain(&self.other_groups)
    }

    pub(crate) fn group_with_id(&self, id: &[u8]) -> Option<&Group> {
        self.groups().find(|group| group.id.as_bytes() == id)
    }

    pub(crate) fn has_right(&self, right: Right) -> bool {
        !self.lacks.contains(&right)
    }

    pub(crate) fn is_at_least(&self, release: Release) -> bool {
        self.release.is_some_and(|own| own >= release)
    }
}
