//! UDP sockets on one interface. What needs Linux is in `linux`; `portable` stands in elsewhere.

mod endpoint;
#[cfg(target_os = "linux")]
mod linux;
mod port;
mod portable;

pub use endpoint::Endpoint;
pub use port::Port;

use crate::engine::{BenchError, Stamped};
use crate::time::{Instant, Span};
use crate::wire::{Datagram, MONP_TTL, Transport};
use bytes::Bytes;
use socket2::{Domain, Protocol, Socket, Type};
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV6};
use std::sync::LazyLock;

/// What differs between `linux` and `portable`.
struct Platform {
    longest_nap: Span,
    /// Whether a socket can be bound to a group's address, and connected to a host with any source port.
    binds_to_groups: bool,
    /// What a reader of the results must know.
    caveat: Option<&'static str>,
    prepare_sender: fn(&Socket) -> io::Result<()>,
    sent_at: fn(&Socket) -> Option<Instant>,
    prepare_receiver: fn(&Socket, bool) -> io::Result<()>,
    receive: fn(&Socket, &mut [u8]) -> io::Result<Arrival>,
}

/// `MCXTEST_SOCKETS=portable` serves a Linux emulation that lacks the socket options, and the tests.
static PLATFORM: LazyLock<Platform> = LazyLock::new(|| {
    #[cfg(target_os = "linux")]
    if std::env::var_os("MCXTEST_SOCKETS").is_none_or(|choice| choice != "portable") {
        return linux::PLATFORM;
    }
    portable::PLATFORM
});

/// One of this host's addresses, and the interface that has it.
#[derive(Clone, Copy, Debug)]
pub struct Interface {
    pub address: IpAddr,
    index: u32,
}

/// What a platform could learn about one datagram.
pub struct Arrival {
    pub length: usize,
    pub source: SocketAddr,
    pub destination: Option<IpAddr>,
    pub ttl: Option<u8>,
    /// The kernel's timestamp.
    pub time: Option<Instant>,
    /// How many datagrams the socket has dropped since it was opened.
    pub dropped: Option<u32>,
}

impl Interface {
    /// `key` is the device file's name for the address.
    pub fn with_address(address: IpAddr, key: &str) -> Result<Interface, BenchError> {
        let own =
            if_addrs::get_if_addrs().map_err(|error| BenchError(format!("cannot list the interfaces: {error}")))?;
        // The whole of 127/8 belongs to the loopback interface, though only one address is listed.
        let has_it = |own: &&if_addrs::Interface| {
            own.ip() == address || (address.is_ipv4() && address.is_loopback() && own.is_loopback())
        };
        own.iter().find(has_it).map(|own| Interface { address, index: own.index.unwrap_or(0) }).ok_or_else(|| {
            let listed = crate::text::joined(own.iter().map(|own| format!("{} ({})", own.ip(), own.name)), ", ");
            let listed = if listed.is_empty() { "no interface is up".to_owned() } else { format!("it has {listed}") };
            BenchError(format!("`{key}` is {address}, which this host does not have; {listed}"))
        })
    }

    /// The address with the scope that a link-local or multicast IPv6 address needs.
    pub fn scoped(self, address: SocketAddr) -> SocketAddr {
        match address {
            SocketAddr::V6(v6) if v6.ip().is_unicast_link_local() || v6.ip().is_multicast() => {
                SocketAddrV6::new(*v6.ip(), v6.port(), 0, self.index).into()
            }
            other => other,
        }
    }

    fn wildcard(self) -> IpAddr {
        if self.address.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() }
    }

    fn socket(self, local: SocketAddr) -> io::Result<Socket> {
        let socket = Socket::new(Domain::for_address(local), Type::DGRAM, Some(Protocol::UDP))?;
        socket.set_nonblocking(true)?;
        // A device on this host has the same port open. With port 0, reuse could hand us another's port.
        socket.set_reuse_address(local.port() != 0)?;
        if local.is_ipv6() {
            socket.set_only_v6(true)?;
        }
        Ok(socket)
    }
}

pub struct Sender {
    socket: Socket,
    interface: Interface,
    pub local: SocketAddr,
    ttl: Option<u8>,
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
            io::Result::Ok(Sender { socket, interface, local: SocketAddr::new(interface.address, port), ttl: None })
        };
        open().map_err(|error| BenchError(format!("cannot send from {}: {error}", interface.address)))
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
        let before = Instant::system();
        self.socket.send_to(&payload, &self.interface.scoped(destination).into()).map_err(failed)?;
        let after = Instant::system();
        // The call's length bounds the error of either reading.
        let stamp = (PLATFORM.sent_at)(&self.socket).filter(|stamp| (before..=after).contains(stamp));
        let datagram = Datagram {
            time: stamp.unwrap_or(before),
            source: self.local,
            destination,
            ttl,
            payload,
            transport: Transport::Udp,
        };
        Ok(Stamped { datagram, uncertainty: after - before })
    }
}

/// How long the event loop may sleep between looks at the sockets.
pub fn longest_nap() -> Span {
    PLATFORM.longest_nap
}

/// What this host's sockets cannot observe, if anything.
pub fn caveat() -> Option<&'static str> {
    PLATFORM.caveat
}
