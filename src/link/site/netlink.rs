//! The four requests of rtnetlink(7) that a site needs, so that a CI image needs no `ip`.

use socket2::{Domain, Socket, Type};
use std::fs::File;
use std::io::{self, Read};
use std::net::IpAddr;
use std::os::fd::AsRawFd;

const AF_NETLINK: i32 = 16;
const RTM_NEWLINK: u16 = 16;
const RTM_NEWADDR: u16 = 20;
const RTM_NEWROUTE: u16 = 24;
const REQUEST_WITH_ACK: u16 = 0x005;
const CREATE: u16 = 0x400;
const IFF_UP: u32 = 1;
const IFLA_IFNAME: u16 = 3;
const IFLA_LINKINFO: u16 = 18;
const IFLA_NET_NS_FD: u16 = 28;
const IFLA_INFO_KIND: u16 = 1;
const IFLA_INFO_DATA: u16 = 2;
const VETH_INFO_PEER: u16 = 1;
const IFA_ADDRESS: u16 = 1;
const IFA_LOCAL: u16 = 2;
const IFA_F_NODAD: u8 = 2;
const RTA_OIF: u16 = 4;
/// The main table, set at boot, with link scope, for unicast.
const PLAIN_ROUTE: [u8; 4] = [254, 3, 253, 1];

/// It acts on the namespace that it was opened in.
pub struct Netlink(Socket);

fn attribute(kind: u16, value: &[u8]) -> Vec<u8> {
    let mut octets = [&(value.len() as u16 + 4).to_ne_bytes()[..], &kind.to_ne_bytes(), value].concat();
    octets.resize(octets.len().next_multiple_of(4), 0);
    octets
}

fn link(index: u32, flags: u32) -> Vec<u8> {
    [0, index, flags, flags].map(u32::to_ne_bytes).concat()
}

/// The address family, a usual prefix length, and the octets.
fn parts(address: IpAddr) -> (u8, u8, Vec<u8>) {
    match address {
        IpAddr::V4(v4) => (2, 24, v4.octets().to_vec()),
        IpAddr::V6(v6) => (10, 64, v6.octets().to_vec()),
    }
}

impl Netlink {
    pub fn open() -> io::Result<Netlink> {
        Socket::new(Domain::from(AF_NETLINK), Type::RAW, None).map(Netlink)
    }

    fn ask(&mut self, kind: u16, flags: u16, body: &[Vec<u8>]) -> io::Result<()> {
        let (body, flags) = (body.concat(), flags | REQUEST_WITH_ACK);
        let length = body.len() as u32 + 16;
        self.0
            .send(&[&length.to_ne_bytes()[..], &kind.to_ne_bytes(), &flags.to_ne_bytes(), &[0; 8], &body].concat())?;
        // The acknowledgement has a header like ours, and then the negated error number.
        let mut answer = [0; 1024];
        let length = self.0.read(&mut answer)?;
        match answer[..length].get(16..).and_then(<[u8]>::first_chunk).map(|code| i32::from_ne_bytes(*code)) {
            Some(0) => Ok(()),
            Some(code) => Err(io::Error::from_raw_os_error(-code)),
            None => Err(io::ErrorKind::UnexpectedEof.into()),
        }
    }

    pub fn set_up(&mut self, index: u32) -> io::Result<()> {
        self.ask(RTM_NEWLINK, 0, &[link(index, IFF_UP)])
    }

    /// Both ends get the one name, and the second goes into the namespace `far`.
    pub fn add_veth(&mut self, name: &str, indexes: [u32; 2], far: &File) -> io::Result<()> {
        let name = attribute(IFLA_IFNAME, format!("{name}\0").as_bytes());
        let peer = [link(indexes[1], 0), name.clone(), attribute(IFLA_NET_NS_FD, &far.as_raw_fd().to_ne_bytes())];
        let data = attribute(IFLA_INFO_DATA, &attribute(VETH_INFO_PEER, &peer.concat()));
        let info = attribute(IFLA_LINKINFO, &[attribute(IFLA_INFO_KIND, b"veth"), data].concat());
        self.ask(RTM_NEWLINK, CREATE, &[link(indexes[0], 0), name, info])
    }

    pub fn add_address(&mut self, index: u32, address: IpAddr) -> io::Result<()> {
        let (family, prefix, octets) = parts(address);
        let header = [[family, prefix, IFA_F_NODAD, 0], index.to_ne_bytes()].concat();
        self.ask(RTM_NEWADDR, CREATE, &[header, attribute(IFA_LOCAL, &octets), attribute(IFA_ADDRESS, &octets)])
    }

    /// Puts every address of the family of `like` on this link, multicast included.
    pub fn add_default_route(&mut self, index: u32, like: IpAddr) -> io::Result<()> {
        let header = [[parts(like).0, 0, 0, 0], PLAIN_ROUTE, [0; 4]].concat();
        self.ask(RTM_NEWROUTE, CREATE, &[header, attribute(RTA_OIF, &index.to_ne_bytes())])
    }
}
