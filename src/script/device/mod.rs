//! The device file.

mod addresses;
mod control;
pub(super) mod on_network;
mod settings;
mod write;

pub use settings::TIMING_KEYS;

use super::yaml::{self, Node};
use super::{LoadError, Source};
use crate::spec::*;
use crate::wire::{Dialect, MONP_PORT};
use addresses::{group, id, port, unicast, zone};
use control::{check_lockstep, command, control};
use settings::{priority_levels, settings, timing, user_priority};
use std::collections::BTreeSet;
use std::{path::Path, sync::Arc};

#[rustfmt::skip]
pub const KEYS: &[&str] = &[
    "format", "name", "profile", "dialect", "release", "supports", "lacks", "address", "user_id", "tester", "port",
    "group", "other_groups", "timers", "counters", "user_ack_required", "confirm_mode", "timing", "control", "report",
    "floor_queueing", "anchors", "sip", "mbms", "link", "launch", "tolerate", "simultaneous", "peers",
    "floor_priority", "priority_levels", "protected",
];

impl Device {
    /// Reads a device file.
    pub fn load(path: impl AsRef<Path>) -> Result<Device, LoadError> {
        Device::from_source(&Source::read(path.as_ref())?)
    }

    pub(crate) fn from_source(source: &Arc<Source>) -> Result<Device, LoadError> {
        let file = yaml::parse(source)?;
        file.check_format()?;
        file.only_keys(KEYS)?;
        let profile: Profile = file.read("profile", Node::named)?.unwrap_or_default();
        let dialect = file.read("dialect", |node| dialect(node, profile))?.unwrap_or_default();
        let address = unicast(file.required("address")?, None)?;
        let tester = file.required("tester")?.only_keys(&["address"])?.required("address")?;
        let (control, details) =
            (file.read("control", control)?, file.get("report").map_or(Ok(&[][..]), Node::entries)?);
        let usual = if control == Some(Control::Manual) { Timing::by_hand() } else { Timing::default() };
        let role = (profile == Profile::McpttOnNetwork).then(|| on_network::role(&file)).transpose()?;
        if let Some((key, _)) = file.entry("sip").or(file.entry("mbms")).filter(|_| role.is_none()) {
            return Err(key.place.error(format!("this key is for profile mcptt-on-network, not {profile}")));
        }
        let group = |node: &Node| match role {
            Some(_) => id(node.only_keys(&["id", "address"])?.required("id")?, dialect).map(Group::on_network),
            None => group(node, address, dialect),
        };
        let is_nameless = role == Some(Area::Mbms) && file.get("user_id").is_none();
        let mut device = Device {
            name: file.read("name", Node::string)?.unwrap_or_else(|| source.name.clone()),
            profile,
            dialect,
            release: file.read("release", release)?,
            supports: role.map_or_else(|| supports(&file, profile), |role| Ok([role].into()))?,
            lacks: file.read_each("lacks", Node::named)?,
            address,
            user_id: if is_nameless { String::new() } else { id(file.required("user_id")?, dialect)? },
            tester: unicast(tester, Some(address))?,
            port: file.read("port", port)?.unwrap_or(role.map_or(MONP_PORT, Device::usual_port)),
            group: group(file.required("group")?)?,
            other_groups: file.read_each("other_groups", group)?,
            settings: settings(&file)?,
            floor_queueing: file.read("floor_queueing", Node::boolean)?.unwrap_or(false),
            timing: file.read("timing", |node| timing(node, usual))?.unwrap_or(usual),
            details: details
                .iter()
                .map(|(key, value)| Ok((key.named()?, value.string()?)))
                .collect::<Result<_, _>>()?,
            on_network: role.map(|role| on_network::read(&file, role)).transpose()?.unwrap_or_default(),
            control,
            link: file.read("link", Node::named)?.unwrap_or_default(),
            launch: file.read("launch", |node| command(node.only_keys(&["command"])?.required("command")?))?,
            zone: zone(tester)?.or(zone(file.required("address")?)?),
            tolerate: file.read_each("tolerate", Node::named)?,
            simultaneous: file.read("simultaneous", Node::boolean)?.unwrap_or(false),
            peers: Vec::new(),
            floor_priority: file.read("floor_priority", user_priority)?,
            priority_levels: file.read("priority_levels", priority_levels)?,
            protected: file.read("protected", Node::boolean)?.unwrap_or(false),
        };
        for node in file.get("peers").map_or(&[][..], Node::one_or_many) {
            let id =
                id(if node.is_map() { node.only_keys(&["id", "priority"])?.required("id")? } else { node }, dialect)?;
            device.add_peer(id, node.read("priority", user_priority)?).map_err(|problem| node.place.error(problem))?;
        }
        if device.link == LinkKind::Lockstep {
            check_lockstep(&device, &file)?;
        }
        if device.groups().map(|group| &group.id).collect::<BTreeSet<_>>().len() < device.groups().count() {
            return Err(file.required("other_groups")?.place.error("a group ID is listed twice"));
        }
        Ok(device)
    }
}

fn dialect(node: &Node, profile: Profile) -> Result<Dialect, LoadError> {
    let dialect = node.named()?;
    profile.check_dialect(dialect).map_err(|problem| node.place.error(problem))?;
    Ok(dialect)
}

fn release(node: &Node) -> Result<Release, LoadError> {
    let (oldest, newest) = (Release::OLDEST, Release::NEWEST);
    let release = node.text()?.parse().ok().map(Release).filter(|release| (oldest..=newest).contains(release));
    release.ok_or_else(|| node.place.error(format!("the release is a number from {} to {}", oldest.0, newest.0)))
}

fn supports(file: &Node, profile: Profile) -> Result<BTreeSet<Area>, LoadError> {
    if file.get("supports").is_none() {
        return Ok(profile.areas().iter().copied().collect());
    }
    let mut areas: BTreeSet<Area> = file.read_each("supports", Node::named)?;
    if areas.contains(&Area::CallType) && profile.has_priority_id() {
        areas.insert(Area::PriorityId);
    }
    Ok(areas)
}
