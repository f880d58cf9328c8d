//! Tells a link that repeats frames from a device that sends twice.
//!
//! The copy of a frame has the IPv4 identification of the original, and a second send has another. Where
//! that cannot be seen, a device of which every datagram came twice in the greeting is given the doubt.

use super::socket::{Interface, Tap};
use crate::engine::hindrances::Repetition;
use crate::spec::{Device, Timer};
use crate::time::{Instant, Span};
use crate::wire::Datagram;
use bytes::Bytes;
use etherparse::{LaxNetSlice, LaxSlicedPacket};
use std::collections::{BTreeSet, VecDeque};
use std::net::{IpAddr, SocketAddr};

/// The longest that a frame is remembered, and how many are.
const MEMORY: Span = Span::SECOND;
const MOST_FRAMES: usize = 512;
/// With nothing else to go by, an equal datagram is a copy only if it follows this closely.
const CLOSE: Span = Span::millis(15);
/// The octets of a payload that are compared with what the tap saw.
const PREFIX: usize = 64;

#[derive(Clone, PartialEq)]
struct Likeness {
    source: SocketAddr,
    destination: SocketAddr,
    prefix: Vec<u8>,
}

struct Frame {
    seen: Instant,
    identification: u16,
    likeness: Likeness,
    is_copy: bool,
    /// Whether its datagram has come out of a socket.
    is_claimed: bool,
}

/// The device's multicast before the first case.
#[derive(Default)]
struct Greeting {
    originals: usize,
    copies: usize,
    copied: BTreeSet<Bytes>,
    repetition: Option<Repetition>,
    is_over: bool,
}

pub struct Repeats {
    tap: Option<Tap>,
    frames: VecDeque<Frame>,
    /// The senders whose identification has been seen to change. Some stacks always write 0.
    counting: BTreeSet<IpAddr>,
    recent: VecDeque<Datagram>,
    close: Span,
    greeting: Greeting,
    in_this_case: Option<Repetition>,
}

impl Repeats {
    pub fn new(interface: Interface, device: &Device) -> Repeats {
        Repeats::with_tap(Tap::open(interface, device.address), device)
    }

    fn with_tap(tap: Option<Tap>, device: &Device) -> Repeats {
        // The greeting's probes are alike, and must not be taken for copies.
        let close = device.settings.timer(Timer::Tfg3).map_or(CLOSE, |tfg3| CLOSE.min(tfg3.scaled(1, 3)));
        let (frames, counting, recent, greeting) = Default::default();
        Repeats { tap, frames, counting, recent, close, greeting, in_this_case: None }
    }

    /// What is known to affect the present case.
    pub fn repetition(&self) -> Option<Repetition> {
        self.in_this_case.or(self.greeting.repetition)
    }

    pub fn begin_case(&mut self) {
        let seen = self.in_this_case.take();
        if !std::mem::replace(&mut self.greeting.is_over, true) {
            self.greeting.repetition = seen;
        }
    }

    /// A device that is reset may count its identifications from the start, and send the same again.
    pub fn forget_frames(&mut self) {
        self.frames.clear();
        self.recent.clear();
    }

    /// Reads what the tap has seen. A frame is there before its datagram is in a socket.
    pub fn watch(&mut self, now: Instant) {
        let mut buffer = [0; Tap::SNAP];
        for _ in 0..MOST_FRAMES {
            let Some(length) = self.tap.as_mut().and_then(|tap| tap.read(&mut buffer)) else { break };
            self.see(&buffer[..length], now);
        }
    }

    fn see(&mut self, packet: &[u8], now: Instant) -> Option<()> {
        let Some(LaxNetSlice::Ipv4(ip)) = LaxSlicedPacket::from_ip(packet).ok()?.net else { return None };
        let (header, (udp, payload)) = (ip.header(), ip.payload().payload.split_first_chunk::<8>()?);
        let end = |address, at: usize| SocketAddr::new(IpAddr::V4(address), u16::from_be_bytes([udp[at], udp[at + 1]]));
        let (source, destination) = (end(header.source_addr(), 0), end(header.destination_addr(), 2));
        let likeness = Likeness { source, destination, prefix: payload[..payload.len().min(PREFIX)].to_vec() };
        let identification = header.identification();
        while self.frames.len() >= MOST_FRAMES || self.frames.front().is_some_and(|old| (now - old.seen).abs() > MEMORY)
        {
            self.frames.pop_front();
        }
        let earlier = || self.frames.iter().filter(|frame| frame.likeness.source.ip() == source.ip());
        let is_copy = earlier().any(|frame| frame.identification == identification && frame.likeness == likeness);
        // Linux counts from the start on the tester's own socket.
        if earlier().any(|frame| frame.identification != identification)
            || self.tap.as_ref().is_some_and(|tap| tap.is_own(source.ip()))
        {
            self.counting.insert(source.ip());
        }
        let is_copy = is_copy && self.is_telling(source, identification);
        if is_copy {
            self.in_this_case = Some(Repetition::ByLink);
        }
        self.frames.push_back(Frame { seen: now, identification, likeness, is_copy, is_claimed: false });
        Some(())
    }

    /// A stack can count on one socket and write 0 on another. But one that counts from 0 has that too.
    fn is_telling(&self, source: SocketAddr, identification: u16) -> bool {
        self.counting.contains(&source.ip()) && (identification != 0 || self.repetition() == Some(Repetition::ByLink))
    }

    /// Whether a datagram from the device is to be left out as the link's copy.
    pub fn is_copy(&mut self, datagram: &Datagram) -> bool {
        let Datagram { source, destination, ref payload, time, .. } = *datagram;
        let likeness = Likeness { source, destination, prefix: payload[..payload.len().min(PREFIX)].to_vec() };
        if let Some(frame) = self.frames.iter_mut().find(|frame| !frame.is_claimed && frame.likeness == likeness) {
            frame.is_claimed = true;
            let Frame { identification, is_copy, .. } = *frame;
            if self.is_telling(source, identification) {
                return is_copy;
            }
        }
        while self.recent.len() >= MOST_FRAMES
            || self.recent.front().is_some_and(|old| (time - old.time).abs() > self.close)
        {
            self.recent.pop_front();
        }
        let is_twin =
            self.recent.iter().any(|old| (old.source, old.destination, &old.payload) == (source, destination, payload));
        self.recent.extend((!is_twin).then(|| datagram.clone()));
        let greeting = &mut self.greeting;
        if !greeting.is_over && destination.ip().is_multicast() {
            *(if is_twin { &mut greeting.copies } else { &mut greeting.originals }) += 1;
            greeting.copied.extend((is_twin && greeting.copied.len() < 2).then(|| payload.clone()));
        }
        let is_habit = greeting.copied.len() >= 2 && greeting.copies * 4 >= greeting.originals * 3;
        if is_twin && is_habit {
            self.in_this_case = Some(Repetition::Unexplained);
        }
        is_twin && is_habit
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spec::Profile;

    fn repeats() -> Repeats {
        Repeats::with_tap(None, &Device::reference(Profile::Mcptt))
    }

    /// Passes the device's datagrams, each a time in ms, one octet of payload and an identification if
    /// the tap sees it. Gives the positions of those left out.
    fn left_out(repeats: &mut Repeats, datagrams: &[(i64, u8, Option<u8>)]) -> Vec<usize> {
        let is_left_out = |(_, (millis, octet, id)): &(usize, &(i64, u8, Option<u8>))| {
            let time = Instant::EPOCH + Span::millis(*millis);
            if let Some(id) = *id {
                let ip = [0x45, 0, 0, 29, 0, id, 0x40, 0, 255, 17, 0, 0, 192, 0, 2, 2, 239, 255, 0, 9];
                repeats.see(&[&ip[..], &[0x22, 0x69, 0x22, 0x69, 0, 9, 0, 0, *octet]].concat(), time).unwrap();
            }
            let (source, destination) = ("192.0.2.2:8809".parse().unwrap(), "239.255.0.9:8809".parse().unwrap());
            let (payload, transport) = (vec![*octet].into(), Default::default());
            repeats.is_copy(&Datagram { time, source, destination, ttl: None, payload, transport })
        };
        datagrams.iter().enumerate().filter(is_left_out).map(|(position, _)| position).collect()
    }

    #[test]
    fn a_copy_has_the_same_identification_and_a_second_send_another() {
        let mut repeats = repeats();
        assert_eq!(
            left_out(&mut repeats, &[(0, 1, Some(7)), (0, 1, Some(8)), (9, 2, Some(9)), (9, 2, Some(10))]),
            [0; 0]
        );
        assert_eq!(repeats.repetition(), None);
        assert_eq!(left_out(&mut repeats, &[(50, 3, Some(11)), (50, 3, Some(12)), (200, 3, Some(11))]), [2]);
        assert_eq!(repeats.repetition(), Some(Repetition::ByLink));
    }

    #[test]
    fn a_device_that_counts_afresh_after_a_reset_repeats_nothing() {
        let mut repeats = repeats();
        for start in [0, 200] {
            let probes = [(start, 1, Some(0)), (start + 40, 1, Some(1)), (start + 80, 1, Some(2))];
            assert_eq!(left_out(&mut repeats, &probes), [0; 0]);
            repeats.forget_frames();
        }
        assert_eq!(repeats.repetition(), None);
    }

    #[test]
    fn without_identifications_only_a_habit_from_the_start_gets_the_doubt() {
        for id in [None, Some(0)] {
            let mut always = repeats();
            assert_eq!(left_out(&mut always, &[(0, 1, id), (1, 1, id), (40, 2, id), (41, 2, id)]), [3]);
            always.begin_case();
            assert_eq!(left_out(&mut always, &[(100, 3, id), (101, 3, id), (140, 3, id)]), [1]);
            assert_eq!(always.repetition(), Some(Repetition::Unexplained));

            let mut later = repeats();
            left_out(&mut later, &[(0, 1, id), (40, 1, id), (80, 2, id)]);
            later.begin_case();
            assert_eq!(left_out(&mut later, &[(100, 3, id), (101, 3, id), (140, 4, id), (141, 4, id)]), [0; 0]);
            assert_eq!(later.repetition(), None);
        }
    }
}
