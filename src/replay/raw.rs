//! The recorded peers as hosts on the link, each with its own address.

use crate::capture::Injector;
use crate::engine::{BenchError, Input, Link, Stamped};
use crate::spec::Device;
use crate::time::{Instant, Span};
use crate::wire::Datagram;
use std::collections::{BTreeSet, VecDeque};
use std::net::IpAddr;

/// How often the link is looked at. The device may wait as long to learn where a peer is.
const LOOK: Span = Span::millis(1);

pub struct Peers {
    injector: Injector,
    /// All but the tester's own, which its host answers for and its sockets hear.
    addresses: Vec<IpAddr>,
    device: IpAddr,
    port: u16,
    /// In order of time.
    inputs: VecDeque<Input>,
}

impl Peers {
    pub fn new(injector: Injector, addresses: impl Iterator<Item = IpAddr>, device: &Device) -> Peers {
        let addresses: BTreeSet<_> = addresses.filter(|address| *address != device.tester).collect();
        let (addresses, inputs) = (addresses.into_iter().collect(), VecDeque::new());
        Peers { injector, addresses, device: device.address, port: device.port, inputs }
    }

    pub fn send(&mut self, datagram: &Datagram) -> Result<(), BenchError> {
        self.injector.send(datagram).map_err(|error| BenchError(error.0))
    }

    /// What the link gives, and with it what the device sent to the peers.
    pub fn next(&mut self, link: &mut dyn Link, deadline: Instant) -> Result<Option<Input>, BenchError> {
        while self.inputs.is_empty() {
            let until = deadline.min(link.now() + LOOK);
            self.inputs.extend(link.next(until)?);
            let heard = self.injector.receive(&self.addresses).map_err(|error| BenchError(error.0))?;
            let answers =
                heard.into_iter().filter(|it| it.source.ip() == self.device && it.destination.port() == self.port);
            self.inputs.extend(answers.map(|datagram| Input::FromDevice(Stamped { datagram, uncertainty: LOOK * 2 })));
            self.inputs.make_contiguous().sort_by_key(Input::time);
            if until == deadline {
                break;
            }
        }
        Ok(self.inputs.pop_front())
    }
}
