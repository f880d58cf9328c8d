//! Plain sockets, for systems other than Linux. A datagram is stamped when we read it, so its
//! uncertainty is the time since the socket was last seen empty. TTL, destination and drops are unknown.

use super::{Arrival, Platform};
use crate::time::{Instant, Span};
use socket2::Socket;
use std::io;
use std::net::UdpSocket;

pub const PLATFORM: Platform = Platform {
    // Looking often is what keeps the uncertainty small.
    longest_nap: Span::millis(1),
    binds_to_groups: false,
    caveat: Some(
        "portable sockets: times are less certain; the TTL, the destination address and dropped datagrams are not checked",
    ),
    prepare_sender,
    sent_at,
    dropped: |_| None,
    prepare_receiver,
    receive,
};

pub fn prepare_sender(_: &Socket) -> io::Result<()> {
    Ok(())
}

pub fn sent_at(_: &Socket, _: Span) -> Option<Instant> {
    None
}

pub fn prepare_receiver(socket: &Socket, _is_v6: bool) -> io::Result<()> {
    // The BSDs share a port only with this; Linux would spread unicast over the sockets.
    #[cfg(all(unix, not(target_os = "linux")))]
    socket.set_reuse_port(true)?;
    // Linux alone would give each group's socket the datagrams of every other group too.
    #[cfg(target_os = "linux")]
    let _ = if _is_v6 { socket.set_multicast_all_v6(false) } else { socket.set_multicast_all_v4(false) };
    socket.set_nonblocking(true)
}

pub fn receive(socket: &Socket, buffer: &mut [u8]) -> io::Result<Arrival> {
    // socket2 reads only into uninitialised memory, which would need `unsafe` to look at.
    let (length, source) = UdpSocket::from(socket.try_clone()?).recv_from(buffer)?;
    Ok(Arrival { length, source, destination: None, ttl: None, time: None, dropped: None })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_datagram_arrives_with_no_claim_of_a_kernel_timestamp() {
        let bind = || UdpSocket::bind("127.0.0.1:0").unwrap();
        let (sender, receiver) = (bind(), bind());
        let (address, receiver) = (receiver.local_addr().unwrap(), Socket::from(receiver));
        prepare_receiver(&receiver, false).unwrap();
        let mut buffer = [0; 8];
        assert_eq!(receive(&receiver, &mut buffer).err().map(|error| error.kind()), Some(io::ErrorKind::WouldBlock));
        sender.send_to(b"abc", address).unwrap();
        receiver.set_nonblocking(false).unwrap();
        let arrival = receive(&receiver, &mut buffer).unwrap();
        assert_eq!((&buffer[..arrival.length], arrival.source), (&b"abc"[..], sender.local_addr().unwrap()));
        assert_eq!((arrival.time, arrival.ttl), (None, None));
        let sender = Socket::from(sender);
        prepare_sender(&sender).unwrap();
        assert_eq!(sent_at(&sender, Span::ZERO), None);
    }
}
