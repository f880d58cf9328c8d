//! The addresses, IDs and groups of a device file.

use crate::script::{LoadError, yaml::Node};
use crate::spec::Group;
use crate::wire::Dialect;
use std::net::IpAddr;

pub fn port(node: &Node) -> Result<u16, LoadError> {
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
pub fn zone(node: &Node) -> Result<Option<String>, LoadError> {
    match node.text()?.split_once('%') {
        Some((_, "")) => Err(node.place.error("the name or number of an interface must follow the `%`")),
        parts => Ok(parts.map(|(_, zone)| zone.to_owned())),
    }
}

pub fn unicast(node: &Node, like: Option<IpAddr>) -> Result<IpAddr, LoadError> {
    let address = ip_address(node, like)?;
    if address.is_multicast() || address.is_unspecified() {
        return Err(node.place.error(format!("{address} is not the address of one host")));
    }
    Ok(address)
}

pub fn id(node: &Node, dialect: Dialect) -> Result<String, LoadError> {
    match node.literal()? {
        _ if dialect == Dialect::NistNs3 => Ok(node.parsed::<u32>("a number, as IDs are in nist-ns3")?.to_string()),
        text if (1..=1000).contains(&text.len()) => Ok(text.to_owned()),
        _ => Err(node.place.error("an ID has from 1 to 1000 characters")),
    }
}

pub fn group(node: &Node, device: IpAddr, dialect: Dialect) -> Result<Group, LoadError> {
    let written = node.only_keys(&["id", "address"])?.required("address")?;
    let address = ip_address(written, Some(device))?;
    if !address.is_multicast() {
        let error = written.place.error(format!("{address} is not a multicast address"));
        return Err(error.hint("those start with 224 to 239, or with ff"));
    }
    Ok(Group { id: id(node.required("id")?, dialect)?, address })
}
