//! UDP sockets on one interface. What needs Linux is in `linux`; `portable` stands in elsewhere.

mod endpoint;
#[cfg(target_os = "linux")]
mod linux;
mod port;
mod portable;
mod sender;
mod tap;

pub use endpoint::Endpoint;
pub use port::Port;
pub use sender::{LONGEST_QUEUEING, Sender};
pub use tap::Tap;

use crate::engine::BenchError;
use crate::spec::{Control, Device};
use crate::text::{inert, joined};
use crate::time::{Instant, Span};
use socket2::{Domain, Protocol, Socket, Type};
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV6};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicI64, Ordering};

/// What differs between `linux` and `portable`.
struct Platform {
    longest_nap: Span,
    /// Whether a socket can be bound to a group's address, and connected to a host with any source port.
    binds_to_groups: bool,
    /// What a reader of the results must know.
    caveat: Option<&'static str>,
    prepare_sender: fn(&Socket) -> io::Result<()>,
    /// When the driver took the last datagram, if it says so within the given time.
    sent_at: fn(&Socket, Span) -> Option<Instant>,
    /// How many datagrams a socket has dropped so far.
    dropped: fn(&Socket) -> Option<u32>,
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
    pub fn of_tester(device: &Device) -> Result<Interface, BenchError> {
        Interface::with_address(device.tester, device.zone.as_deref(), "tester.address")
    }

    /// The zone is a name on the tester's host, which the device's host need not know.
    pub fn of_device(device: &Device) -> Result<Interface, BenchError> {
        let find = |zone| Interface::with_address(device.address, zone, "address");
        find(device.zone.as_deref()).or_else(|_| find(None))
    }

    /// `zone` is the name or number of the interface, and `key` the device file's name for the address.
    fn with_address(address: IpAddr, zone: Option<&str>, key: &str) -> Result<Interface, BenchError> {
        let own =
            if_addrs::get_if_addrs().map_err(|error| BenchError(format!("cannot list the interfaces: {error}")))?;
        // The whole of 127/8 belongs to the loopback interface, though only one address is listed.
        let has_it = |own: &&if_addrs::Interface| {
            (own.ip() == address || (address.is_ipv4() && address.is_loopback() && own.is_loopback()))
                && zone.is_none_or(|zone| own.name == zone || own.index.is_some_and(|index| zone.parse() == Ok(index)))
        };
        own.iter().find(has_it).map(|own| Interface { address, index: own.index.unwrap_or(0) }).ok_or_else(|| {
            let listed = joined(own.iter().map(|own| format!("{} ({})", own.ip(), own.name)), ", ");
            let listed = if listed.is_empty() { "no interface is up".to_owned() } else { format!("it has {listed}") };
            let zone = zone.map(|zone| format!("%{}", inert(zone))).unwrap_or_default();
            BenchError(format!("`{key}` is {address}{zone}, which this host does not have; {listed}"))
        })
    }

    /// A control port at a link-local address is on this interface, unless the file says otherwise.
    pub fn scoped_control(self, control: Control) -> Control {
        match control {
            Control::Tcp(SocketAddr::V6(v6)) if v6.scope_id() == 0 => Control::Tcp(self.scoped(v6.into())),
            other => other,
        }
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

/// How far the clock that this process reads is ahead of the one that stamps packets, in nanoseconds.
/// They differ under a preloaded library that fakes the time.
static SKEW: AtomicI64 = AtomicI64::new(0);

fn on_system_clock(stamp: Instant) -> Instant {
    stamp + Span::nanos(SKEW.load(Ordering::Relaxed))
}

/// Measures the skew with a datagram to this host itself.
pub fn compare_clocks(interface: Interface) {
    let measure = || {
        let local = interface.scoped(SocketAddr::new(interface.address, 0));
        let socket = interface.socket(local).ok()?;
        socket.bind(&local.into()).and((PLATFORM.prepare_sender)(&socket)).ok()?;
        let (own, before) = (socket.local_addr().ok()?, Instant::system());
        socket.send_to(&[], &own).ok()?;
        let (after, stamp) = (Instant::system(), (PLATFORM.sent_at)(&socket, Span::ZERO)?);
        let is_plain = (before..=after).contains(&stamp);
        Some((after - before, if is_plain { Span::ZERO } else { before + (after - before).scaled(1, 2) - stamp }))
    };
    // The quickest of a few tries is the most exact.
    if let Some((_, skew)) = (0..5).filter_map(|_| measure()).min() {
        SKEW.store(skew.as_nanos(), Ordering::Relaxed);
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
