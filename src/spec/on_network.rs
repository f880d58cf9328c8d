//! What a device file says about an on-network client or server.

use super::{Area, CallKind, Device, Group, Profile};
use crate::time::Span;
use crate::wire::Transport;
use crate::wire::on_network::{Arp, DIAMETER_PORT, ResourcePriority, SIP_PORT, Tmgi};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::net::{Ipv4Addr, SocketAddr};

/// Empty for an off-network device.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OnNetwork {
    /// What the reference client uses. The tester takes either.
    pub transport: Transport,
    /// Whether the client must register before it can call.
    pub registers: bool,
    /// The public service identity of the participating function.
    pub psi: Option<String>,
    pub chat_group: Option<String>,
    /// For all three kinds of call, or for none.
    pub priorities: BTreeMap<CallKind, ResourcePriority>,
    pub tmgi: Option<Tmgi>,
    pub arps: BTreeMap<CallKind, Arp>,
    /// How long the device may take to register or to connect.
    pub startup: Span,
}

impl OnNetwork {
    /// Twice the 30 s that Diameter peers usually wait between attempts.
    pub const STARTUP: Span = Span::secs(60);

    pub fn is_unused(&self) -> bool {
        *self == OnNetwork::default()
    }
}

impl Group {
    /// On-network, a group has no multicast address.
    pub fn on_network(id: String) -> Group {
        Group { id, address: Ipv4Addr::UNSPECIFIED.into() }
    }
}

impl Device {
    /// The reference server for [`Area::Mbms`], and else the reference client.
    pub(crate) fn reference_on_network(area: Area) -> Device {
        let device = Device::reference(Profile::Mcptt);
        let levels = [(CallKind::Basic, 0), (CallKind::ImminentPeril, 8), (CallKind::Emergency, 15)];
        Device {
            profile: Profile::McpttOnNetwork,
            supports: [area].into(),
            port: Device::usual_port(area),
            group: Group::on_network(device.group.id.clone()),
            other_groups: Vec::new(),
            settings: Default::default(),
            on_network: OnNetwork {
                registers: area == Area::OnNetwork,
                psi: Some("sip:mcptt@example.org".to_owned()),
                chat_group: Some("sip:chat@example.org".to_owned()),
                priorities: levels.map(|(kind, level)| (kind, ResourcePriority::pre_empting(level))).into(),
                startup: OnNetwork::STARTUP,
                ..OnNetwork::default()
            },
            ..device
        }
    }

    pub(crate) fn usual_port(area: Area) -> u16 {
        if area == Area::Mbms { DIAMETER_PORT } else { SIP_PORT }
    }

    /// Whether it is an MCPTT server, to which the tester is the BM-SC.
    pub(crate) fn is_server(&self) -> bool {
        self.profile == Profile::McpttOnNetwork && self.supports.contains(&Area::Mbms)
    }

    /// Where the tester serves an on-network device.
    pub(crate) fn served_at(&self) -> SocketAddr {
        SocketAddr::new(self.tester, self.port)
    }
}
