//! One address for SIP or Diameter: a UDP socket, TCP connections, and whole messages out of both.
//!
//! The clauses tested here set no time limit, so the sockets are polled and time is read in user space.

use super::Interface;
use crate::engine::{BenchError, Stamped};
use crate::spec::Device;
use crate::time::{Instant, Span};
use crate::wire::on_network::Framer;
use crate::wire::{Datagram, Route, Transport};
use bytes::Bytes;
use socket2::{Domain, Socket, Type};
use std::io::{self, Read, Write};
use std::net::{IpAddr, SocketAddr, TcpListener, TcpStream, UdpSocket};

/// The oldest connection is closed beyond this many.
const MOST_CONNECTIONS: usize = 16;
/// Reads from one socket at a time, so that a flood cannot hold up the others.
const BATCH: usize = 64;

struct Connection {
    stream: TcpStream,
    remote: SocketAddr,
    framer: Framer,
    heard_at: Instant,
}

pub struct Endpoint {
    pub local: SocketAddr,
    interface: Interface,
    /// The one host whose connections are kept.
    peer: IpAddr,
    udp: Option<UdpSocket>,
    listener: Option<TcpListener>,
    connections: Vec<Connection>,
    /// How long the rest of a message may take before the part that came is taken as all of it.
    patience: Span,
    /// When the sockets were last known to be empty.
    empty_at: Instant,
    /// Rounds since then. A flood that never lets up must not keep a deadline from passing.
    backlog: usize,
    buffer: Box<[u8]>,
}

/// An IPv6 scope is left out, so that addresses compare as they do in a capture.
fn unscoped(address: SocketAddr) -> SocketAddr {
    SocketAddr::new(address.ip(), address.port())
}

impl Endpoint {
    /// How often to look at the sockets.
    pub const NAP: Span = Span::millis(2);

    /// With port 0 it only makes connections; with any other it takes them.
    pub fn open(
        interface: Interface,
        port: u16,
        with_udp: bool,
        peer: IpAddr,
        patience: Span,
    ) -> Result<Endpoint, BenchError> {
        let mut local = SocketAddr::new(interface.address, port);
        let open = || {
            let udp = with_udp.then(|| UdpSocket::bind(interface.scoped(local))).transpose()?;
            let listener = (port != 0).then(|| TcpListener::bind(interface.scoped(local))).transpose()?;
            udp.iter().try_for_each(|socket| socket.set_nonblocking(true))?;
            listener.iter().try_for_each(|socket| socket.set_nonblocking(true))?;
            let bound = udp.as_ref().map(UdpSocket::local_addr).transpose()?;
            io::Result::Ok((udp, listener, bound))
        };
        let (udp, listener, bound) =
            open().map_err(|error| BenchError(format!("cannot listen on {local}: {error}")))?;
        local.set_port(bound.map_or(port, |bound| bound.port()));
        let (connections, empty_at, buffer) = (Vec::new(), Instant::system(), vec![0; 1 << 16].into());
        Ok(Endpoint { local, interface, peer, udp, listener, connections, patience, empty_at, backlog: 0, buffer })
    }

    /// Where the tester serves a device.
    pub fn for_tester(interface: Interface, device: &Device) -> Result<Endpoint, BenchError> {
        // A message that stops halfway is to be named as such before a step gives up on it.
        Endpoint::open(interface, device.port, !device.is_server(), device.address, device.timing.response.scaled(3, 4))
    }

    pub fn connect(&mut self, remote: SocketAddr) -> io::Result<()> {
        let socket = Socket::new(Domain::for_address(remote), Type::STREAM, None)?;
        socket.bind(&self.interface.scoped(SocketAddr::new(self.local.ip(), 0)).into())?;
        socket.connect_timeout(&self.interface.scoped(remote).into(), Span::SECOND.to_std())?;
        self.keep(socket.into(), remote)
    }

    fn keep(&mut self, stream: TcpStream, remote: SocketAddr) -> io::Result<()> {
        stream.set_nonblocking(true).and(stream.set_nodelay(true))?;
        self.connections.truncate(MOST_CONNECTIONS - 1);
        self.connections
            .insert(0, Connection { stream, remote, framer: Framer::default(), heard_at: Instant::system() });
        Ok(())
    }

    pub fn is_open(&self, route: Route) -> bool {
        route.transport == Transport::Udp || self.connections.iter().any(|known| known.remote == route.remote)
    }

    pub fn send(&mut self, Route { transport, remote }: Route, payload: Bytes) -> Result<Stamped, BenchError> {
        let (time, position) = (Instant::system(), self.connections.iter().position(|known| known.remote == remote));
        let sent = match (transport, &self.udp, position) {
            (Transport::Udp, Some(socket), _) => socket.send_to(&payload, self.interface.scoped(remote)).map(drop),
            // A peer that lets the buffer fill up has stopped reading.
            (Transport::Tcp, _, Some(position)) => self.connections[position]
                .stream
                .write_all(&payload)
                .inspect_err(|_| drop(self.connections.remove(position))),
            _ => Err(io::Error::other("the connection is closed")),
        };
        sent.map_err(|error| BenchError(format!("cannot send to {remote} over {transport}: {error}")))?;
        let datagram = Datagram { time, source: self.local, destination: remote, ttl: None, payload, transport };
        Ok(Stamped { datagram, uncertainty: Instant::system() - time })
    }

    /// The messages that are waiting. A stranger's connection shows as one empty message, and is closed.
    ///
    /// What may have come before `deadline` is dated no later, so that our own delay is not the sender's.
    pub fn receive(&mut self, deadline: Instant) -> Vec<Stamped> {
        let (asked, mut arrived) = (Instant::system(), Vec::new());
        for _ in 0..BATCH {
            match self.listener.as_ref().and_then(|listener| listener.accept().ok()) {
                // A connection that cannot be set up is as good as closed.
                Some((stream, remote)) if remote.ip() == self.peer => drop(self.keep(stream, unscoped(remote))),
                Some((_, remote)) => arrived.push((Transport::Tcp, unscoped(remote), Bytes::new())),
                None => break,
            }
        }
        let datagrams = self.udp.iter().flat_map(|socket| std::iter::repeat_n(socket, BATCH));
        arrived.extend(datagrams.map_while(|socket| {
            let (length, source) = socket.recv_from(&mut self.buffer).ok()?;
            Some((Transport::Udp, unscoped(source), Bytes::copy_from_slice(&self.buffer[..length])))
        }));
        let is_drained = arrived.len() < BATCH;
        self.connections.retain_mut(|connection| {
            let (messages, is_open) = connection.read(&mut self.buffer, self.patience);
            arrived.extend(messages.into_iter().map(|message| (Transport::Tcp, connection.remote, message)));
            is_open
        });
        let now = Instant::system();
        let (time, uncertainty) = (if self.empty_at < deadline { now.min(deadline) } else { now }, now - self.empty_at);
        self.backlog += 1;
        if is_drained || self.backlog > BATCH {
            (self.empty_at, self.backlog) = (asked, 0);
        }
        let stamp = |(transport, source, payload)| Stamped {
            datagram: Datagram { time, source, destination: self.local, ttl: None, payload, transport },
            uncertainty,
        };
        arrived.into_iter().map(stamp).collect()
    }

    /// Whether nothing that came by `deadline` can still be waiting.
    pub fn has_read_up_to(&self, deadline: Instant) -> bool {
        self.empty_at >= deadline
    }
}

impl Connection {
    /// The whole messages so far, and whether the connection is of further use.
    fn read(&mut self, buffer: &mut [u8], patience: Span) -> (Vec<Bytes>, bool) {
        let is_open = match self.stream.read(buffer) {
            Ok(0) => false,
            Ok(length) => {
                self.heard_at = Instant::system();
                self.framer.push(&buffer[..length]);
                true
            }
            Err(error) => matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted),
        };
        let mut messages: Vec<_> = std::iter::from_fn(|| self.framer.pop()).collect();
        if !is_open || Instant::system() - self.heard_at > patience {
            messages.extend(self.framer.give_up());
        }
        (messages, is_open && !self.framer.is_lost)
    }
}
