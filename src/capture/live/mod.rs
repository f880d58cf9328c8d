//! Sniffing an interface and injecting frames, through libpcap.

#[cfg(any(test, feature = "libpcap"))]
mod frames;

use super::{CaptureError, Frame};
use crate::wire::Datagram;
use std::net::IpAddr;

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
        pub fn open(_: IpAddr) -> Result<Injector, CaptureError> {
            Err(missing())
        }

        pub fn send(&mut self, _: &Datagram) -> Result<(), CaptureError> {
            match *self {}
        }

        pub fn receive(&mut self, _: &[IpAddr]) -> Result<Vec<Datagram>, CaptureError> {
            match *self {}
        }
    }
}

#[cfg(feature = "libpcap")]
mod present {
    use super::*;
    use crate::capture::Dissector;
    use crate::capture::dissect::Carrier;
    use crate::monitor::FrameNumber;
    use crate::text::{inert, joined};
    use crate::time::{Instant, Span};
    use pcap::{Active, Capture, Linktype};

    /// In immediate mode each slot of the kernel's ring is as large as the snap length.
    const RING_OCTETS: i32 = 32 << 20;

    fn open(name: &str) -> Result<Capture<Active>, CaptureError> {
        let inactive =
            Capture::from_device(name).map(|c| c.promisc(true).immediate_mode(true).buffer_size(RING_OCTETS));
        inactive.and_then(|capture| capture.snaplen(65_535 + 64).open()?.setnonblock()).map_err(|error| {
            let names: Vec<_> = pcap::Device::list().unwrap_or_default().into_iter().map(|it| it.name).collect();
            let hint = match error.to_string().to_lowercase() {
                text if text.contains("permi") => "; it takes root or CAP_NET_RAW".to_owned(),
                text if text.contains("no such") => format!("; the interfaces are {}", inert(&joined(names, ", "))),
                _ => String::new(),
            };
            CaptureError(format!("cannot open the interface {}: {}{hint}", inert(name), inert(&error.to_string())))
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

    /// Stands in for other hosts on one link.
    pub struct Injector {
        link: Sniffer,
        dissector: Dissector,
        sent: u16,
    }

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
            Ok(Injector { link: Sniffer { capture, frames: 0 }, dissector: Dissector::default(), sent: 0 })
        }

        pub fn send(&mut self, datagram: &Datagram) -> Result<(), CaptureError> {
            self.sent = self.sent.wrapping_add(1).max(1);
            // The link refuses a frame that is too long for it. Every link carries one of these two sizes.
            let mut send = |mtu| {
                let frames = frames::of_datagram(datagram, self.sent, mtu).map_err(|error| error.to_string())?;
                frames
                    .into_iter()
                    .try_for_each(|frame| self.link.capture.sendpacket(frame).map_err(|it| it.to_string()))
            };
            let sent = send(usize::MAX).or_else(|_| send(1280)).or_else(|_| send(576));
            sent.map_err(|error| CaptureError(format!("cannot inject a frame: {error}")))
        }

        /// The datagrams that have come for these hosts. It also tells those who ask where the hosts are.
        pub fn receive(&mut self, hosts: &[IpAddr]) -> Result<Vec<Datagram>, CaptureError> {
            let (mut datagrams, mut answers) = (Vec::new(), Vec::new());
            let mut take = |frame: Frame| {
                answers.extend(frames::answer(frame.data, hosts));
                self.dissector.dissect(frame, |packet| {
                    let is_ours = packet.carrier == Carrier::Udp && hosts.contains(&packet.destination.ip());
                    datagrams.extend(is_ours.then(|| packet.datagram(Instant::EPOCH)));
                    is_ours
                });
            };
            // A busy link must not keep the replay from its next message.
            for _ in 0..1000 {
                if !self.link.poll(&mut take)? {
                    break;
                }
            }
            let sent = answers.into_iter().try_for_each(|answer| self.link.capture.sendpacket(answer));
            sent.map(|()| datagrams).map_err(|error| CaptureError(format!("cannot inject a frame: {error}")))
        }
    }
}
