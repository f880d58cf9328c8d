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
    /// The users that the tester plays: the first is a case's `$peer`, and the rest are its `peers` in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) peers: Vec<Peer>,
    /// The priority that the group document gives the device's user.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) floor_priority: Option<UserPriority>,
    /// `NumLevelHierarchy`, from 4 to 256. It caps every floor priority.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) priority_levels: Option<u16>,
    /// Whether its group has it encrypt media or floor control, which the tester can neither read nor write.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) protected: bool,
}

/// A member's `UserPriority` in the group's configuration. The larger wins.
pub type UserPriority = u8;

/// A user that the tester plays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Peer {
    pub id: String,
    pub priority: Option<UserPriority>,
}

impl Peer {
    /// The most that a built-in case uses.
    pub const NEEDED: usize = 10;

    /// The ID of a peer that the device file does not name.
    pub fn usual_id(dialect: Dialect, number: usize, name: &str) -> String {
        match dialect {
            Dialect::NistNs3 => (900_001 + number).to_string(),
            Dialect::Standard => format!("sip:{name}@mcxtest.invalid"),
        }
    }

    /// The peers that the suite needs: two who outrank a user of priority `own`, and eight who are level with it.
    pub fn usual(dialect: Dialect, own: UserPriority) -> Vec<Peer> {
        let names: [&str; Peer::NEEDED] =
            ["peer", "other", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];
        let peer = |(number, name)| Peer {
            id: Peer::usual_id(dialect, number, name),
            priority: Some(if number < 2 { own.saturating_add(4) } else { own }),
        };
        names.into_iter().enumerate().map(peer).collect()
    }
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
            peers: Peer::usual(Dialect::Standard, 3),
            floor_priority: Some(3),
            priority_levels: Some(8),
            protected: false,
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
        right.parts().all(|part| !self.is_without(part))
    }

    pub(crate) fn set_right(&mut self, right: Right, is_granted: bool) {
        let others =
            self.lacks.iter().flat_map(|lacked| lacked.parts()).filter(|part| right.parts().all(|own| own != *part));
        self.lacks = others.chain(right.parts().filter(|_| !is_granted)).collect();
    }

    /// Whether the user has no part of the right.
    pub(crate) fn is_without(&self, right: Right) -> bool {
        right.parts().all(|part| self.lacks.iter().flat_map(|lacked| lacked.parts()).any(|lacked| lacked == part))
    }

    pub(crate) fn add_peer(&mut self, id: String, priority: Option<UserPriority>) -> Result<(), &'static str> {
        if id == self.user_id || self.peers.iter().any(|peer| peer.id == id) {
            return Err("each peer needs an ID of its own, and not the device's");
        }
        self.peers.push(Peer { id, priority });
        Ok(())
    }

    /// The ID of a case's peer with this number and name.
    pub(crate) fn peer_id(&self, number: usize, name: &str) -> String {
        if let Some(peer) = self.peers.get(number) {
            return peer.id.clone();
        }
        let id = Peer::usual_id(self.dialect, number, name);
        // Two peers of one case must not come to share an ID.
        let is_taken = self.peers.iter().any(|peer| peer.id == id);
        if is_taken { Peer::usual_id(self.dialect, number + 1000, &format!("{name}-{number}")) } else { id }
    }

    /// The configured priority of the device's user or of a peer, if the device file gives it.
    pub(crate) fn user_priority(&self, id: &[u8]) -> Option<UserPriority> {
        if id == self.user_id.as_bytes() {
            return self.floor_priority;
        }
        self.peers.iter().find(|peer| peer.id.as_bytes() == id)?.priority
    }

    pub(crate) fn is_at_least(&self, release: Release) -> bool {
        self.release.is_some_and(|own| own >= release)
    }
}
