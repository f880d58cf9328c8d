//! The checks of `doctor` that need no device. Each says what it found, or how to mend it.

pub use super::socket::caveat;

use super::control::Channel;
use super::socket::{Endpoint, Interface, Port, Sender};
use crate::engine::BenchError;
use crate::spec::{Control, Device};
use crate::time::Span;
use crate::wire::Signalling;
use std::net::SocketAddr;

pub fn interface(device: &Device) -> Result<String, BenchError> {
    let mend = |error| BenchError(format!("{error}. Set `tester.address` to this host's address on the device's link"));
    Interface::of_tester(device).map(|_| format!("this host has {}", device.tester)).map_err(mend)
}

pub type Check = fn(&Device) -> Result<String, BenchError>;

/// The checks of this host, with their names. Each needs the ones before it.
pub fn of_host(device: &Device) -> &'static [(&'static str, Check)] {
    match device.codec().signalling() {
        Signalling::OffNetwork => &[("interface", interface), ("port", group_port), ("multicast", multicast)],
        Signalling::OnNetwork => &[("interface", interface), ("port", served_port)],
    }
}

fn can_open<T>(device: &Device, open: impl FnOnce(Interface) -> Result<T, BenchError>) -> Result<(), BenchError> {
    let runtime = super::runtime()?;
    let _entered = runtime.enter();
    let opened = open(Interface::of_tester(device)?);
    opened.map(drop).map_err(|error| BenchError(format!("{error}. `ss -tulpn` shows who holds a port")))
}

fn served_port(device: &Device) -> Result<String, BenchError> {
    can_open(device, |interface| Endpoint::for_tester(interface, device))?;
    Ok(format!("the tester can listen on {}", device.served_at()))
}

fn group_port(device: &Device) -> Result<String, BenchError> {
    can_open(device, |interface| Port::for_tester(interface, device, device.port))?;
    Ok(format!("UDP port {} is open, and {} is joined", device.port, device.group.address))
}

/// Sends an empty datagram, which is no message, to the group and listens for it.
fn multicast(device: &Device) -> Result<String, BenchError> {
    let (runtime, interface) = (super::runtime()?, Interface::of_tester(device)?);
    let _entered = runtime.enter();
    let (mut port, mut sender) = (Port::for_tester(interface, device, device.port)?, Sender::open(interface)?);
    let group = SocketAddr::new(device.group.address, device.port);
    let advice = "Check that\n  - the interface is up and has the MULTICAST flag (`ip link`)\n  - no firewall on this host drops the port";
    sender.send(group, None, Default::default()).map_err(|error| BenchError(format!("{error}. {advice}")))?;
    for _ in 0..100 {
        let mut arrived = Vec::new();
        port.receive(&mut arrived)?;
        if arrived.iter().any(|stamped| stamped.datagram.source == sender.local) {
            return Ok(format!("a datagram to {group} comes back to this host"));
        }
        std::thread::sleep(Span::millis(10).to_std());
    }
    Err(BenchError(format!("a datagram to {group} does not come back to this host. {advice}")))
}

pub fn control(device: &Device) -> Result<String, BenchError> {
    let interface = Interface::of_tester(device).ok();
    let scoped = interface.zip(device.control.clone()).map(|(interface, control)| interface.scoped_control(control));
    Channel::open(scoped.as_ref().or(device.control.as_ref()))?;
    Ok(match &device.control {
        Some(Control::Tcp(address)) => format!("{address} takes connections"),
        Some(Control::Command(_)) => "the command starts".to_owned(),
        Some(Control::Manual) | None => "an operator will be asked".to_owned(),
    })
}
