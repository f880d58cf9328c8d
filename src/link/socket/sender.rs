//! Sending UDP datagrams, and learning when each left.

use super::{Interface, PLATFORM, on_system_clock};
use crate::engine::{BenchError, Stamped};
use crate::time::{Instant, Span};
use crate::wire::{Datagram, MONP_TTL, Transport};
use bytes::Bytes;
use socket2::Socket;
use std::io;
use std::net::{IpAddr, SocketAddr};

/// A datagram that the driver has not taken by then may have been dropped.
pub const LONGEST_QUEUEING: Span = Span::secs(2);
/// How long the first datagram is waited for, to learn whether the driver tells at all.
const TRIAL: Span = Span::millis(500);
/// A longer payload may be sent in fragments, which can lose their stamp.
const UNFRAGMENTED: usize = 1200;

pub struct Sender {
    socket: Socket,
    interface: Interface,
    pub local: SocketAddr,
    ttl: Option<u8>,
    /// How long to wait for the driver's stamp on unicast, and on multicast. A bridge gives only one of them.
    patience: [Span; 2],
    minds_queue: bool,
}

impl Sender {
    /// Sends from a port of its own, which tells our datagrams from a device's on the same address.
    pub fn open(interface: Interface) -> Result<Sender, BenchError> {
        let open = || {
            let local = interface.scoped(SocketAddr::new(interface.address, 0));
            let socket = interface.socket(local)?;
            socket.bind(&local.into())?;
            socket.set_nonblocking(false)?;
            socket.set_write_timeout(Some(Span::SECOND.to_std()))?;
            match interface.address {
                IpAddr::V4(address) => socket.set_multicast_if_v4(&address)?,
                IpAddr::V6(_) => socket.set_multicast_if_v6(interface.index)?,
            }
            (PLATFORM.prepare_sender)(&socket)?;
            let port = socket.local_addr()?.as_socket().map_or(0, |local| local.port());
            let local = SocketAddr::new(interface.address, port);
            io::Result::Ok(Sender { socket, interface, local, ttl: None, patience: [TRIAL; 2], minds_queue: false })
        };
        open().map_err(|error| BenchError(format!("cannot send from {}: {error}", interface.address)))
    }

    /// Has `send` wait until a datagram has passed the interface's queue, so that its wait there is not the device's.
    pub fn minding_its_queue(self, minds_queue: bool) -> Sender {
        Sender { minds_queue, ..self }
    }

    pub fn send(&mut self, destination: SocketAddr, ttl: Option<u8>, payload: Bytes) -> Result<Stamped, BenchError> {
        let failed = |error| BenchError(format!("cannot send to {destination} from {}: {error}", self.local.ip()));
        let ttl = Some(ttl.unwrap_or(MONP_TTL));
        if let Some(hops) = ttl.filter(|_| ttl != self.ttl).map(u32::from) {
            let socket = &self.socket;
            match destination {
                SocketAddr::V4(_) => socket.set_multicast_ttl_v4(hops).and(socket.set_ttl_v4(hops)),
                SocketAddr::V6(_) => socket.set_multicast_hops_v6(hops).and(socket.set_unicast_hops_v6(hops)),
            }
            .map_err(failed)?;
            self.ttl = ttl;
        }
        let patience = &mut self.patience[usize::from(destination.ip().is_multicast())];
        // A stamp that is left over came too late for the trial.
        if (PLATFORM.sent_at)(&self.socket, Span::ZERO).is_some() && *patience == Span::ZERO {
            *patience = TRIAL;
        }
        let before = Instant::system();
        self.socket.send_to(&payload, &self.interface.scoped(destination).into()).map_err(failed)?;
        let after = Instant::system();
        let is_whole = payload.len() <= UNFRAGMENTED;
        let waited = if self.minds_queue && is_whole { *patience } else { Span::ZERO };
        let stamp = (PLATFORM.sent_at)(&self.socket, waited).map(on_system_clock);
        let stamp = stamp.filter(|stamp| *stamp >= before && (self.minds_queue || *stamp <= after));
        if stamp.is_some() {
            *patience = LONGEST_QUEUEING;
        } else if waited == TRIAL {
            *patience = Span::ZERO;
        }
        // The call's length bounds the error of either reading.
        let uncertainty = if stamp.is_none() && waited == LONGEST_QUEUEING { waited } else { after - before };
        let datagram = Datagram {
            time: stamp.unwrap_or(before),
            source: self.local,
            destination,
            ttl,
            payload,
            transport: Transport::Udp,
        };
        Ok(Stamped { datagram, uncertainty })
    }
}
