//! The start of each UDP packet over IPv4 that comes from the device or leaves from the tester.

use super::Interface;
use socket2::Socket;
use std::io::Read;
use std::net::IpAddr;

pub struct Tap {
    socket: Socket,
    own: IpAddr,
}

impl Tap {
    /// How much of a packet is read.
    pub const SNAP: usize = 160;

    /// It takes Linux and the right to open a packet socket, which `--jobs` has in its own namespaces.
    #[cfg(target_os = "linux")]
    pub fn open(interface: Interface, device: IpAddr) -> Option<Tap> {
        use socket2::{Domain, Protocol, SockFilter, Type};
        const LOAD_WORD: u16 = 0x20;
        const LOAD_HALF: u16 = 0x28;
        const LOAD_OCTET: u16 = 0x30;
        const IF_EQUAL: u16 = 0x15;
        const IF_ANY_BIT: u16 = 0x45;
        const RETURN: u16 = 0x06;
        /// Where the kernel offers a packet's protocol, direction and interface.
        const ABOUT: u32 = 0xffff_f000;
        const OUTGOING: u32 = 4;
        const ALL_PROTOCOLS: u16 = 3;

        let (IpAddr::V4(tester), IpAddr::V4(device)) = (interface.address, device) else { return None };
        let load = |size, offset| SockFilter::new(size, 0, 0, offset);
        // The two numbers say how many lines to skip if the test holds, and if it does not.
        let filter = [
            load(LOAD_WORD, ABOUT + 8),
            SockFilter::new(IF_EQUAL, 0, 13, interface.index),
            load(LOAD_WORD, ABOUT),
            SockFilter::new(IF_EQUAL, 0, 11, 0x0800),
            load(LOAD_OCTET, 9),
            SockFilter::new(IF_EQUAL, 0, 9, 17),
            load(LOAD_HALF, 6),
            SockFilter::new(IF_ANY_BIT, 7, 0, 0x1fff),
            load(LOAD_WORD, ABOUT + 4),
            SockFilter::new(IF_EQUAL, 0, 2, OUTGOING),
            load(LOAD_WORD, 12),
            SockFilter::new(IF_EQUAL, 2, 3, tester.into()),
            load(LOAD_WORD, 12),
            SockFilter::new(IF_EQUAL, 0, 1, device.into()),
            load(RETURN, Tap::SNAP as u32),
            load(RETURN, 0),
        ];
        let protocol = Protocol::from(i32::from(ALL_PROTOCOLS.to_be()));
        let socket = Socket::new(Domain::PACKET, Type::DGRAM, Some(protocol)).ok()?;
        socket.set_nonblocking(true).and(socket.attach_filter(&filter)).ok()?;
        let mut tap = Tap { socket, own: interface.address };
        // What came before the filter.
        while tap.read(&mut [0]).is_some() {}
        Some(tap)
    }

    #[cfg(not(target_os = "linux"))]
    pub fn open(_: Interface, _: IpAddr) -> Option<Tap> {
        None
    }

    pub fn is_own(&self, source: IpAddr) -> bool {
        source == self.own
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        self.socket.read(buffer).ok()
    }
}
