//! The on-network keys of the device file.

use crate::script::{LoadError, duration::duration, yaml::Node};
use crate::spec::{Area, CallKind, OnNetwork};
use crate::text::parse_hex;
use crate::wire::on_network::{Arp, ResourcePriority, Tmgi};
use std::collections::{BTreeMap, BTreeSet};

pub const SIP_KEYS: &[&str] = &["resource_priority", "chat_group", "psi", "registers", "transport"];
pub const MBMS_KEYS: &[&str] = &["tmgi", "arp"];
/// The keys of `resource_priority` and of `arp`, in the order of [`KINDS`].
pub const KIND_KEYS: &[&str] = &["normal", "imminent_peril", "emergency"];
const KINDS: [CallKind; 3] = [CallKind::Basic, CallKind::ImminentPeril, CallKind::Emergency];

/// Whether the device is a client or a server.
pub fn role(file: &Node) -> Result<Area, LoadError> {
    let Some(list) = file.get("supports") else {
        return Ok(if file.get("mbms").is_some() && file.get("sip").is_none() { Area::Mbms } else { Area::OnNetwork });
    };
    let areas: BTreeSet<Area> = file.read_each("supports", Node::named)?;
    match Vec::from_iter(areas)[..] {
        [area @ (Area::OnNetwork | Area::Mbms)] => Ok(area),
        _ => Err(list
            .place
            .error("an on-network device is either a client or a server")
            .hint("write `[on-network]` for a client, or `[mbms]` for a server")),
    }
}

pub fn read(file: &Node, role: Area) -> Result<OnNetwork, LoadError> {
    let startup = file.get("timing").map(|timing| timing.read("startup", duration)).transpose()?.flatten();
    let mut on_network = OnNetwork { startup: startup.unwrap_or(OnNetwork::STARTUP), ..OnNetwork::default() };
    if role == Area::OnNetwork {
        let example = "write `sip: { resource_priority: { normal: mcpttp.0, imminent_peril: mcpttp.8, emergency: mcpttp.15 } }` \
                       with the values of the client's service configuration";
        file.required("sip")
            .and_then(|sip| sip.only_keys(SIP_KEYS)?.required("resource_priority"))
            .map_err(|error| error.hint(example))?;
    }
    if let Some(sip) = file.get("sip") {
        sip.only_keys(SIP_KEYS)?;
        on_network.priorities = sip.read("resource_priority", priorities)?.unwrap_or_default();
        on_network.transport = sip.read("transport", Node::named)?.unwrap_or_default();
        on_network.registers = sip.read("registers", Node::boolean)?.unwrap_or(false);
        (on_network.psi, on_network.chat_group) =
            (sip.read("psi", Node::string)?, sip.read("chat_group", Node::string)?);
    }
    if let Some(mbms) = file.get("mbms") {
        on_network.tmgi = mbms.only_keys(MBMS_KEYS)?.read("tmgi", tmgi)?;
        on_network.arps = mbms.read("arp", arps)?.unwrap_or_default();
    }
    Ok(on_network)
}

fn priorities(table: &Node) -> Result<BTreeMap<CallKind, ResourcePriority>, LoadError> {
    table.only_keys(KIND_KEYS)?;
    let mut priorities: Vec<ResourcePriority> = Vec::new();
    for key in KIND_KEYS {
        let node = table.required(key)?;
        let priority: ResourcePriority = node.parsed("mcpttp or mcpttq, a dot, and a level from 0 to 15")?;
        if priorities.iter().any(|lower| lower.namespace == priority.namespace && lower.level > priority.level) {
            return Err(node
                .place
                .error("this is below the priority of a less urgent call")
                .hint("15 is the highest level"));
        }
        priorities.push(priority);
    }
    Ok(KINDS.into_iter().zip(priorities).collect())
}

pub fn arp(node: &Node) -> Result<Arp, LoadError> {
    node.text()?.parse().map_err(|problem: &str| node.place.error(problem))
}

fn arps(table: &Node) -> Result<BTreeMap<CallKind, Arp>, LoadError> {
    table.only_keys(KIND_KEYS)?;
    let given = KINDS.into_iter().zip(KIND_KEYS).filter_map(|(kind, key)| Some((kind, table.get(key)?)));
    given.map(|(kind, node)| Ok((kind, arp(node)?))).collect()
}

fn tmgi(node: &Node) -> Result<Tmgi, LoadError> {
    let octets = parse_hex(node.text()?).map_err(|problem| node.place.error(problem))?;
    octets.try_into().map(Tmgi).map_err(|_| node.place.error("a TMGI is six octets: the service ID, then MCC and MNC"))
}
