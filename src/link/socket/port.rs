//! Receiving on one UDP port: the groups' multicast, and this host's unicast.

use super::{Interface, PLATFORM, on_system_clock};
use crate::engine::{BenchError, Stamped};
use crate::spec::Device;
use crate::time::{Instant, Span};
use crate::wire::{Datagram, Transport};
use bytes::Bytes;
use socket2::SockRef;
use std::collections::BTreeSet;
use std::io;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::task::Context;
use tokio::net::UdpSocket;

/// The kernel lowers this to what the system allows.
const RECEIVE_BUFFER: usize = 4 << 20;
/// Datagrams read from one socket at a time, so that a flood cannot hold up the others.
const BATCH: usize = 256;
/// The most that the kernel charges to a socket's buffer for a datagram, besides its length.
const OVERHEAD: usize = 4096;

pub struct Port {
    pub number: u16,
    receivers: Vec<Receiver>,
    buffer: Box<[u8]>,
}

struct Receiver {
    socket: UdpSocket,
    /// Where a datagram is taken to have gone if the platform cannot tell.
    destination: IpAddr,
    /// A host whose datagrams another socket takes. What this one drops then does not matter.
    except: Option<IpAddr>,
    /// When the socket was last known to be empty: the bound on a timestamp taken in user space.
    empty_at: Instant,
    dropped: u32,
    dropped_told: u32,
    /// How much of the buffer the datagrams since `empty_at` can have taken, and its size.
    load: usize,
    capacity: usize,
}

impl Port {
    pub fn for_ue(interface: Interface, device: &Device, number: u16) -> Result<Port, BenchError> {
        Port::open(interface, device, number, None)
    }

    /// The device's multicast gets sockets of its own, so that a flood from strangers cannot crowd it out.
    pub fn for_tester(interface: Interface, device: &Device, number: u16) -> Result<Port, BenchError> {
        Port::open(interface, device, number, Some(device.address))
    }

    fn open(interface: Interface, device: &Device, number: u16, peer: Option<IpAddr>) -> Result<Port, BenchError> {
        let open = |bound, group| {
            Receiver::open(interface, SocketAddr::new(bound, number), group).map_err(|error| match error.kind() {
                io::ErrorKind::AddrInUse => BenchError(format!(
                    "UDP port {number} is held by a program that does not share it; on one host, both sides \
                     must set SO_REUSEADDR"
                )),
                _ => BenchError(format!(
                    "cannot listen on {} at the interface of {}: {error}",
                    SocketAddr::new(group.unwrap_or(bound), number),
                    interface.address
                )),
            })
        };
        let mut receivers = Vec::new();
        // Not the wildcard address, where that can be avoided: it would take the unicast of a device on this host.
        for group in device.groups().map(|group| group.address).collect::<BTreeSet<_>>() {
            let mut shared = open(if PLATFORM.binds_to_groups { group } else { interface.wildcard() }, Some(group))?;
            if let Some(peer) = peer.filter(|_| PLATFORM.binds_to_groups) {
                let own = open(group, Some(group))?;
                // With no route to the device this fails, and the shared socket serves alone.
                if SockRef::from(&own.socket).connect(&interface.scoped(SocketAddr::new(peer, 0)).into()).is_ok() {
                    shared.except = Some(peer);
                    receivers.push(own);
                }
            }
            receivers.push(shared);
        }
        if peer != Some(interface.address) {
            receivers.push(open(interface.address, None)?);
        }
        if peer.is_some() && interface.address.is_ipv4() && PLATFORM.binds_to_groups {
            // Broadcasting is a mistake that a tester should be able to name.
            receivers.push(open(Ipv4Addr::BROADCAST.into(), None)?);
        }
        Ok(Port { number, receivers, buffer: vec![0; 1 << 16].into() })
    }

    pub fn is_readable(&self, context: &mut Context) -> bool {
        self.receivers.iter().any(|receiver| receiver.socket.poll_recv_ready(context).is_ready())
    }

    /// Adds the datagrams that are waiting, and says whether none that matters is left.
    pub fn receive(&mut self, arrived: &mut Vec<Stamped>) -> Result<bool, BenchError> {
        let mut drained = true;
        for receiver in &mut self.receivers {
            let emptied = receiver.read(self.number, &mut self.buffer, arrived);
            let emptied =
                emptied.map_err(|error| BenchError(format!("cannot receive on port {}: {error}", self.number)))?;
            drained &= emptied || receiver.except.is_some();
        }
        Ok(drained)
    }

    /// How many datagrams that could have been the device's the kernel has dropped since the last call.
    pub fn take_dropped(&mut self) -> u64 {
        let watched = self.receivers.iter_mut().filter(|receiver| receiver.except.is_none());
        let new = |r: &mut Receiver| r.dropped.wrapping_sub(std::mem::replace(&mut r.dropped_told, r.dropped));
        watched.map(new).map(u64::from).sum()
    }
}

impl Receiver {
    fn open(interface: Interface, bound: SocketAddr, group: Option<IpAddr>) -> io::Result<Receiver> {
        let socket = interface.socket(bound)?;
        socket.set_recv_buffer_size(RECEIVE_BUFFER).or_else(|_| socket.set_recv_buffer_size(RECEIVE_BUFFER / 8))?;
        (PLATFORM.prepare_receiver)(&socket, bound.is_ipv6())?;
        socket.bind(&interface.scoped(bound).into())?;
        match (group, interface.address) {
            (Some(IpAddr::V4(group)), IpAddr::V4(address)) => socket.join_multicast_v4(&group, &address)?,
            (Some(IpAddr::V6(group)), _) => socket.join_multicast_v6(&group, interface.index)?,
            _ => {}
        }
        let capacity = socket.recv_buffer_size()?;
        let (socket, destination) = (UdpSocket::from_std(socket.into())?, group.unwrap_or(bound.ip()));
        Ok(Receiver {
            socket,
            destination,
            except: None,
            empty_at: Instant::system(),
            dropped: 0,
            dropped_told: 0,
            load: 0,
            capacity,
        })
    }

    /// Reads a batch, and says whether that emptied the socket. It asks the kernel, whatever the
    /// event loop has noticed so far.
    fn read(&mut self, port: u16, buffer: &mut [u8], arrived: &mut Vec<Stamped>) -> io::Result<bool> {
        for _ in 0..BATCH {
            let asked = Instant::system();
            let arrival = match (PLATFORM.receive)(&SockRef::from(&self.socket), buffer) {
                Ok(arrival) => arrival,
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    // Tells the event loop that the socket is drained.
                    let _ = self.socket.try_io(tokio::io::Interest::READABLE, || Err::<(), _>(error));
                    self.empty_at = asked;
                    // Only a buffer that may have been full is worth the question.
                    if std::mem::take(&mut self.load) > self.capacity / 2 && self.except.is_none() {
                        self.dropped = (PLATFORM.dropped)(&SockRef::from(&self.socket)).unwrap_or(self.dropped);
                    }
                    return Ok(true);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            };
            // A datagram carries the count as it was when the datagram came.
            self.dropped = self.dropped.max(arrival.dropped.unwrap_or(0));
            self.load += arrival.length + OVERHEAD;
            if Some(arrival.source.ip()) != self.except {
                let now = Instant::system();
                let (time, uncertainty) =
                    arrival.time.map_or((now, now - self.empty_at), |time| (on_system_clock(time), Span::ZERO));
                let datagram = Datagram {
                    time,
                    // An IPv6 scope is left out, so that addresses compare as they do in a capture.
                    source: SocketAddr::new(arrival.source.ip(), arrival.source.port()),
                    destination: SocketAddr::new(arrival.destination.unwrap_or(self.destination), port),
                    ttl: arrival.ttl,
                    payload: Bytes::copy_from_slice(&buffer[..arrival.length]),
                    transport: Transport::Udp,
                };
                arrived.push(Stamped { datagram, uncertainty });
            }
        }
        Ok(false)
    }
}
