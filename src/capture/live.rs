//! Sniffing an interface and injecting frames, through libpcap.

use super::{CaptureError, Frame};
use crate::wire::Datagram;

#[cfg(not(feature = "libpcap"))]
pub use absent::{Injector, Sniffer};
#[cfg(feature = "libpcap")]
pub use present::{Injector, Sniffer};

#[cfg(not(feature = "libpcap"))]
mod absent {
    use super::*;

    fn missing() -> CaptureError {
        CaptureError(
            "this build has no libpcap support. Install libpcap's development files (Debian: libpcap-dev), \
             then run `cargo install` again with `--features libpcap`"
                .to_owned(),
        )
    }

    /// No value of these exists in this build.
    pub enum Sniffer {}
    pub enum Injector {}

    impl Sniffer {
        pub fn open(_: &str) -> Result<Sniffer, CaptureError> {
            Err(missing())
        }

        pub fn poll(&mut self, _: impl FnOnce(Frame)) -> Result<bool, CaptureError> {
            match *self {}
        }

        pub fn dropped(&mut self) -> u64 {
            match *self {}
        }
    }

    impl Injector {
        pub fn open(_: std::net::IpAddr) -> Result<Injector, CaptureError> {
            Err(missing())
        }

        pub fn send(&mut self, _: &Datagram) -> Result<(), CaptureError> {
            match *self {}
        }
    }
}

#[cfg(feature = "libpcap")]
mod present {
    use super::*;
    use crate::monitor::FrameNumber;
    use crate::text::inert;
    use crate::time::{Instant, Span};
    use pcap::{Active, Capture, Linktype};
    use std::net::IpAddr;

    /// In immediate mode each slot of the kernel's ring is as large as the snap length.
    const RING_OCTETS: i32 = 32 << 20;

    fn open(name: &str) -> Result<Capture<Active>, CaptureError> {
        let inactive =
            Capture::from_device(name).map(|c| c.promisc(true).immediate_mode(true).buffer_size(RING_OCTETS));
        inactive.and_then(|capture| capture.snaplen(65_535 + 64).open()?.setnonblock()).map_err(|error| {
            CaptureError(format!("cannot open the interface {}: {error}; it takes root or CAP_NET_RAW", inert(name)))
        })
    }

    pub struct Sniffer {
        capture: Capture<Active>,
        frames: u64,
    }

    impl Sniffer {
        pub fn open(interface: &str) -> Result<Sniffer, CaptureError> {
            Ok(Sniffer { capture: open(interface)?, frames: 0 })
        }

        /// Hands over one frame; false if none is waiting.
        pub fn poll(&mut self, take: impl FnOnce(Frame)) -> Result<bool, CaptureError> {
            let link_type = self.capture.get_datalink().0 as u16;
            let packet = match self.capture.next_packet() {
                Ok(packet) => packet,
                Err(pcap::Error::TimeoutExpired) => return Ok(false),
                Err(error) => return Err(CaptureError(format!("the capture broke off: {error}"))),
            };
            self.frames += 1;
            #[allow(clippy::useless_conversion, reason = "the fields are narrower on some systems")]
            let time = Span::secs(packet.header.ts.tv_sec.into()) + Span::micros(packet.header.ts.tv_usec.into());
            take(Frame {
                number: FrameNumber(self.frames),
                time: Some(Instant::after_epoch(time)),
                resolution: Span::micros(1),
                link_type,
                interface: 0,
                data: packet.data,
                is_cut: packet.header.caplen < packet.header.len,
            });
            Ok(true)
        }

        /// How many frames the kernel and the interface have dropped so far.
        pub fn dropped(&mut self) -> u64 {
            self.capture.stats().map_or(0, |stats| u64::from(stats.dropped) + u64::from(stats.if_dropped))
        }
    }

    pub struct Injector(Capture<Active>);

    impl Injector {
        /// On the interface that has this address.
        pub fn open(address: IpAddr) -> Result<Injector, CaptureError> {
            let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
            let own = interfaces.iter().find(|interface| interface.ip() == address);
            let capture =
                open(&own.ok_or_else(|| CaptureError(format!("no interface has the address {address}")))?.name)?;
            if capture.get_datalink() != Linktype::ETHERNET {
                return Err(CaptureError(format!("--raw needs Ethernet, which the interface of {address} is not")));
            }
            Ok(Injector(capture))
        }

        pub fn send(&mut self, datagram: &Datagram) -> Result<(), CaptureError> {
            let failed = |error: &dyn std::fmt::Display| CaptureError(format!("cannot inject a frame: {error}"));
            let tail = |address: IpAddr| match address {
                IpAddr::V4(address) => address.octets(),
                IpAddr::V6(address) => (address.to_bits() as u32).to_be_bytes(),
            };
            let (destination, [a, b, c, d]) = (datagram.destination.ip(), tail(datagram.destination.ip()));
            let to = match destination {
                // The device's own hardware address is not known, and this reaches it as well.
                _ if !destination.is_multicast() => [0xff; 6],
                IpAddr::V4(_) => [0x01, 0x00, 0x5e, b & 0x7f, c, d],
                IpAddr::V6(_) => [0x33, 0x33, a, b, c, d],
            };
            let ether_type: u16 = if destination.is_ipv4() { 0x0800 } else { 0x86dd };
            let packet = crate::capture::write::ip_packet(datagram, None).map_err(|error| failed(&error))?;
            let frame =
                [&to[..], &[0x02, 0x00], &tail(datagram.source.ip()), &ether_type.to_be_bytes(), &packet].concat();
            self.0.sendpacket(frame).map_err(|error| failed(&error))
        }
    }
}
