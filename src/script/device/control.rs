//! How a device file says that the device is started and told what to do.

use crate::script::{LoadError, yaml::Node};
use crate::spec::{Control, Device, Profile};
use crate::text::same_name;
use std::net::{SocketAddr, ToSocketAddrs};

pub fn control(node: &Node) -> Result<Control, LoadError> {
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

pub fn command(node: &Node) -> Result<Vec<String>, LoadError> {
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

pub fn check_lockstep(device: &Device, file: &Node) -> Result<(), LoadError> {
    let (key, problem) = match device {
        Device { profile: Profile::McpttOnNetwork, .. } => ("link", "lockstep is for the off-network profiles"),
        Device { control: Some(Control::Manual), .. } => ("control", "an operator cannot run in lockstep"),
        Device { launch: Some(_), .. } => ("launch", "in lockstep, `control.command` starts the device"),
        _ => return Ok(()),
    };
    Err(file.required(key)?.place.error(problem))
}
