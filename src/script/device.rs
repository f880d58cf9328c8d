//! The device file.

use super::scope::bounded_span;
use super::yaml::{self, Node};
use super::{LoadError, Source, expr, on_network};
use crate::spec::*;
use crate::text::{Named, Unknown, same_name};
use crate::time::Span;
use crate::wire::{Dialect, MONP_PORT};
use std::collections::BTreeSet;
use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::{path::Path, sync::Arc};

#[rustfmt::skip]
pub const KEYS: &[&str] = &[
    "format", "name", "profile", "dialect", "release", "supports", "lacks", "address", "user_id", "tester", "port",
    "group", "other_groups", "timers", "counters", "user_ack_required", "confirm_mode", "timing", "control", "report",
    "floor_queueing", "anchors", "sip", "mbms", "link", "launch", "tolerate", "simultaneous", "peers",
    "floor_priority", "priority_levels", "protected",
];
pub const TIMING_KEYS: &[&str] = &["allowance", "reaction", "settle", "response", "clock", "startup"];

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

fn user_priority(node: &Node) -> Result<u8, LoadError> {
    node.parsed("a priority from 0 to 255")
}

fn priority_levels(node: &Node) -> Result<u16, LoadError> {
    let levels = node.text()?.parse().ok().filter(|levels| (4..=256).contains(levels));
    levels.ok_or_else(|| node.place.error("the number of priority levels is from 4 to 256"))
}

fn check_lockstep(device: &Device, file: &Node) -> Result<(), LoadError> {
    let (key, problem) = match device {
        Device { profile: Profile::McpttOnNetwork, .. } => ("link", "lockstep is for the off-network profiles"),
        Device { control: Some(Control::Manual), .. } => ("control", "an operator cannot run in lockstep"),
        Device { launch: Some(_), .. } => ("launch", "in lockstep, `control.command` starts the device"),
        _ => return Ok(()),
    };
    Err(file.required(key)?.place.error(problem))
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

fn port(node: &Node) -> Result<u16, LoadError> {
    node.parsed::<std::num::NonZeroU16>("a port from 1 to 65535").map(u16::from)
}

fn ip_address(node: &Node, like: Option<IpAddr>) -> Result<IpAddr, LoadError> {
    let address: IpAddr = match node.text()?.split_once('%').map(|(address, _)| address.parse()) {
        Some(Ok(address)) => IpAddr::V6(address),
        _ => node.parsed("an IP address")?,
    };
    match like {
        Some(device) if device.is_ipv4() != address.is_ipv4() => {
            Err(node.place.error(format!("this is of another IP version than the device's address, {device}")))
        }
        _ => Ok(address),
    }
}

/// The interface that an address such as `fe80::1%eth0` names.
fn zone(node: &Node) -> Result<Option<String>, LoadError> {
    match node.text()?.split_once('%') {
        Some((_, "")) => Err(node.place.error("the name or number of an interface must follow the `%`")),
        parts => Ok(parts.map(|(_, zone)| zone.to_owned())),
    }
}

fn unicast(node: &Node, like: Option<IpAddr>) -> Result<IpAddr, LoadError> {
    let address = ip_address(node, like)?;
    if address.is_multicast() || address.is_unspecified() {
        return Err(node.place.error(format!("{address} is not the address of one host")));
    }
    Ok(address)
}

fn id(node: &Node, dialect: Dialect) -> Result<String, LoadError> {
    match node.text()? {
        _ if dialect == Dialect::NistNs3 => Ok(node.parsed::<u32>("a number, as IDs are in nist-ns3")?.to_string()),
        text if (1..=1000).contains(&text.len()) => Ok(text.to_owned()),
        _ => Err(node.place.error("an ID has from 1 to 1000 characters")),
    }
}

fn group(node: &Node, device: IpAddr, dialect: Dialect) -> Result<Group, LoadError> {
    let written = node.only_keys(&["id", "address"])?.required("address")?;
    let address = ip_address(written, Some(device))?;
    if !address.is_multicast() {
        let error = written.place.error(format!("{address} is not a multicast address"));
        return Err(error.hint("those start with 224 to 239, or with ff"));
    }
    Ok(Group { id: id(node.required("id")?, dialect)?, address })
}

pub fn duration(node: &Node) -> Result<Span, LoadError> {
    let term = expr::parse(node.text()?, &node.place, &|name| Err(Unknown::new("value", name, [])))?;
    let value = term.constant().ok_or_else(|| node.place.error("expected a duration, such as 150ms"))?;
    value.and_then(|value| bounded_span(&value)).map_err(|trouble| node.place.error(trouble.to_string()))
}

/// A duration from the command line.
pub fn parse_duration(text: &str) -> Result<Span, String> {
    yaml::parse(&Source::new("", text.as_bytes()))
        .and_then(|node| duration(&node))
        .map_err(|error| error.problem().to_owned())
}

fn timer_name(key: &Node) -> Result<Timer, LoadError> {
    let computed = [
        ("TFG2", "it is random, and follows from the refresh interval"),
        ("TFG6", "set MaxDuration"),
        ("TFG14", "set ImminentPerilCallCancel; in mcptt-priority-id TFG14 is random and needs no value"),
    ];
    match computed.iter().find(|(name, _)| key.scalar().is_some_and(|typed| same_name(name, typed))) {
        Some((name, hint)) => Err(key.place.error(format!("{name} is computed, not configured")).hint(*hint)),
        None => key.named(),
    }
}

fn settings(file: &Node) -> Result<Settings, LoadError> {
    let table = |key| file.get(key).map_or(Ok(&[][..]), Node::entries);
    let mut settings = Settings::default();
    for (name, value) in table("timers")? {
        let (timer, span) = (timer_name(name)?, duration(value)?);
        if span < Span::millis(1) {
            return Err(value.place.error("a timer is 1 ms or more"));
        }
        settings.timers.insert(timer, span);
    }
    for (name, value) in table("counters")? {
        let counter = name.named()?;
        settings.counters.insert(counter, value.parsed::<std::num::NonZeroU8>("a count from 1 to 255")?.get().into());
    }
    for switch in Switch::ALL {
        settings.switches.extend(file.read(switch.name(), Node::boolean)?.map(|on| (*switch, on)));
    }
    Ok(settings)
}

fn timing(node: &Node, default: Timing) -> Result<Timing, LoadError> {
    node.only_keys(TIMING_KEYS)?;
    let allowance = |node: &Node| match node.text()?.replace('.', "") {
        name if same_name(&name, "ts36508") || name == "36508" => Ok(Allowance::Ts36508),
        _ => duration(node).map(Allowance::Fixed).map_err(|error| error.hint("give a duration, or `ts-36.508`")),
    };
    Ok(Timing {
        allowance: node.read("allowance", allowance)?.unwrap_or(default.allowance),
        reaction: node.read("reaction", duration)?.unwrap_or(default.reaction),
        settle: node.read("settle", duration)?.unwrap_or(default.settle),
        response: node.read("response", duration)?.unwrap_or(default.response),
        clock: node.read("clock", duration)?.unwrap_or(default.clock),
    })
}

fn control(node: &Node) -> Result<Control, LoadError> {
    let forms = "write `manual`, `{ tcp: \"ADDRESS:PORT\" }` or `{ command: [program, argument] }`";
    if node.scalar().is_some_and(|word| same_name(word, "manual")) {
        return Ok(Control::Manual);
    }
    match node.only_keys(&["tcp", "command"]).map_err(|error| error.hint(forms))?.entries()? {
        [(key, address)] if key.is_key("tcp") => socket_address(address).map(Control::Tcp),
        [(_, words)] => command(words).map(Control::Command).map_err(|error| error.hint(forms)),
        _ => Err(node.place.error("give one way of control").hint(forms)),
    }
}

fn command(node: &Node) -> Result<Vec<String>, LoadError> {
    match node.list()? {
        [] => Err(node.place.error("the command is empty")),
        words => words.iter().map(Node::string).collect(),
    }
}

/// Of host names only `localhost` is taken: loading a file should never wait for a name server.
fn socket_address(node: &Node) -> Result<SocketAddr, LoadError> {
    let local = node.text()?.strip_prefix("localhost:").and_then(|port| port.parse::<u16>().ok());
    match local.and_then(|port| ("127.0.0.1", port).to_socket_addrs().ok()?.next()) {
        Some(address) => Ok(address),
        None => node.parsed("an IP address and a port, such as \"192.0.2.2:18810\" or \"[fd00::2]:18810\""),
    }
}
