//! Kernel timestamps, the TTL and destination of each datagram, and drop counts.

use super::{Arrival, Platform};
use crate::time::{Instant, Span};
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::socket::{
    ControlMessageOwned, MsgFlags, SockaddrStorage, TimestampingFlag, recvmsg, setsockopt, sockopt,
};
use nix::sys::time::TimeSpec;
use socket2::Socket;
use std::io::{self, IoSliceMut};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::fs::MetadataExt;

pub const PLATFORM: Platform = Platform {
    // The kernel stamps each datagram, so how soon we look does not matter.
    longest_nap: Span::SECOND,
    binds_to_groups: true,
    caveat: None,
    prepare_sender,
    sent_at,
    dropped,
    prepare_receiver,
    receive,
};

fn instant(time: TimeSpec) -> Instant {
    Instant::after_epoch(std::time::Duration::from(time).into())
}

pub fn prepare_sender(socket: &Socket) -> io::Result<()> {
    let flags = TimestampingFlag::SOF_TIMESTAMPING_TX_SOFTWARE
        | TimestampingFlag::SOF_TIMESTAMPING_SOFTWARE
        | TimestampingFlag::SOF_TIMESTAMPING_OPT_TSONLY;
    // Without it the time is read around the call, which is only less exact.
    let _ = setsockopt(socket, sockopt::Timestamping, &flags);
    Ok(())
}

/// SO_RXQ_OVFL tells of a drop only with the next datagram, which may never come. The socket table tells at once.
fn dropped(socket: &Socket) -> Option<u32> {
    let inode = std::fs::metadata(format!("/proc/self/fd/{}", socket.as_raw_fd())).ok()?.ino().to_string();
    let table = if socket.local_addr().ok()?.is_ipv4() { "udp" } else { "udp6" };
    let table = std::fs::read_to_string(format!("/proc/thread-self/net/{table}")).ok()?;
    let row = table.lines().find(|row| row.split_whitespace().nth(9) == Some(&inode))?;
    row.split_whitespace().last()?.parse().ok()
}

fn sent_at(socket: &Socket, patience: Span) -> Option<Instant> {
    if let Ok(timeout) = PollTimeout::try_from(patience.to_std()) {
        // A stamp shows as an error on the socket, which need not be asked for.
        let _ = poll(&mut [PollFd::new(socket.as_fd(), PollFlags::empty())], timeout);
    }
    let (mut latest, mut control) = (None, [0; 256]);
    let flags = MsgFlags::MSG_ERRQUEUE | MsgFlags::MSG_DONTWAIT;
    while let Ok(message) = recvmsg::<()>(socket.as_raw_fd(), &mut [], Some(&mut control), flags) {
        for item in message.cmsgs().ok()? {
            if let ControlMessageOwned::ScmTimestampsns(stamps) = item {
                latest = Some(instant(stamps.system));
            }
        }
    }
    latest
}

pub fn prepare_receiver(socket: &Socket, is_v6: bool) -> io::Result<()> {
    setsockopt(socket, sockopt::ReceiveTimestampns, &true)?;
    setsockopt(socket, sockopt::RxqOvfl, &1)?;
    // Linux would otherwise deliver every group that any program here has joined.
    if is_v6 {
        setsockopt(socket, sockopt::Ipv6RecvPacketInfo, &true)?;
        setsockopt(socket, sockopt::Ipv6RecvHopLimit, &true)?;
        socket.set_multicast_all_v6(false)?;
    } else {
        setsockopt(socket, sockopt::Ipv4PacketInfo, &true)?;
        setsockopt(socket, sockopt::Ipv4RecvTtl, &true)?;
        socket.set_multicast_all_v4(false)?;
    }
    Ok(())
}

pub fn receive(socket: &Socket, buffer: &mut [u8]) -> io::Result<Arrival> {
    let (mut parts, mut control) = ([IoSliceMut::new(buffer)], [0; 256]);
    let message = recvmsg::<SockaddrStorage>(socket.as_raw_fd(), &mut parts, Some(&mut control), MsgFlags::empty())?;
    let source = message.address.and_then(|address| {
        let v4 = address.as_sockaddr_in().map(|v4| SocketAddr::from(*v4));
        v4.or(address.as_sockaddr_in6().map(|v6| SocketAddr::from(*v6)))
    });
    let source = source.ok_or(io::ErrorKind::InvalidData)?;
    let mut arrival =
        Arrival { length: message.bytes, source, destination: None, ttl: None, time: None, dropped: None };
    for item in message.cmsgs()? {
        match item {
            ControlMessageOwned::ScmTimestampns(time) => arrival.time = Some(instant(time)),
            ControlMessageOwned::Ipv4PacketInfo(info) => {
                arrival.destination = Some(Ipv4Addr::from(u32::from_be(info.ipi_addr.s_addr)).into());
            }
            ControlMessageOwned::Ipv6PacketInfo(info) => {
                arrival.destination = Some(Ipv6Addr::from(info.ipi6_addr.s6_addr).into());
            }
            ControlMessageOwned::Ipv4Ttl(ttl) | ControlMessageOwned::Ipv6HopLimit(ttl) => {
                arrival.ttl = ttl.try_into().ok()
            }
            ControlMessageOwned::RxqOvfl(dropped) => arrival.dropped = Some(dropped),
            _ => {}
        }
    }
    Ok(arrival)
}
