//! Kernel timestamps, the TTL and destination of each datagram, drop counts and a sender filter.

use super::{Arrival, Senders};
use crate::time::{Instant, Span};
use nix::libc;
use nix::sys::socket::{
    ControlMessageOwned, MsgFlags, SockaddrStorage, TimestampingFlag, recvmsg, setsockopt, sockopt,
};
use nix::sys::time::TimeSpec;
use socket2::{SockFilter, Socket};
use std::io::{self, IoSliceMut};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::os::fd::AsRawFd;

/// The kernel stamps each datagram, so how soon we look does not matter.
pub const LONGEST_NAP: Span = Span::SECOND;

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

/// When the driver took the last datagram, if it says.
pub fn sent_at(socket: &Socket) -> Option<Instant> {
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

pub fn prepare_receiver(socket: &Socket, is_v6: bool, senders: Senders) -> io::Result<()> {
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
    match senders {
        Senders::All => Ok(()),
        Senders::Only(address) => socket.attach_filter(&source_filter(address, u32::MAX, 0)),
        Senders::Except(address) => socket.attach_filter(&source_filter(address, 0, u32::MAX)),
    }
}

/// A classic BPF program that keeps `same` octets of a datagram from `address`, and `other` of the rest.
fn source_filter(address: IpAddr, same: u32, other: u32) -> Vec<SockFilter> {
    let (offset, octets) = match address {
        IpAddr::V4(address) => (12, address.octets().to_vec()),
        IpAddr::V6(address) => (8, address.octets().to_vec()),
    };
    let instruction =
        |code: u32, skip_if_false: usize, operand| SockFilter::new(code as u16, 0, skip_if_false as u8, operand);
    let (words, _) = octets.as_chunks::<4>();
    let mut program = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let position = (libc::SKF_NET_OFF + offset + 4 * index as i32) as u32;
        program.push(instruction(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, position));
        program.push(instruction(
            libc::BPF_JMP | libc::BPF_JEQ,
            2 * (words.len() - index) - 1,
            u32::from_be_bytes(*word),
        ));
    }
    program.extend([same, other].map(|kept| instruction(libc::BPF_RET, 0, kept)));
    program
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
