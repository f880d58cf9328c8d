//! Traffic as a sender sent it, and as mirrors, routers, merges and clocks show it.

use super::*;
use crate::random::{Random, Seed};

const START: i64 = 1_700_000_000_441_114;

#[derive(Clone, PartialEq, Debug)]
struct Sent {
    /// Microseconds from the start.
    at: i64,
    host: u8,
    id: u16,
    ttl: u8,
    /// The last octet of the hardware address that it came from.
    relay: u8,
    payload: Vec<u8>,
}

/// Calls in which one host probes four times and accepts, and another probes and accepts twice.
fn traffic(calls: i64, is_numbered: bool) -> Vec<Sent> {
    let mut all = Vec::new();
    for call in 0..calls {
        let start = call * 7_000_000 + call * call * 7919 % 1_000_003;
        let accept = |host: u8| octets(&format!("03 {:04x} 01 0001 67 0001 {host:02x}", call % 65536));
        let probe = || octets(&format!("01 0002 {:04x}", call % 65536));
        let first = [0, 40_000, 80_000, 120_000].map(|at| (at, 2, probe()));
        let rest = [(150_000, 2, accept(2)), (330_000, 1, probe()), (364_047, 1, accept(1)), (1_364_047, 1, accept(1))];
        for (at, host, payload) in first.into_iter().chain(rest) {
            let id = if is_numbered { (all.len() % 65535) as u16 + 1 } else { 0 };
            all.push(Sent { at: start + at, host, id, ttl: 255, relay: host, payload });
        }
    }
    all
}

fn frame(Sent { host, id, ttl, relay, payload, .. }: &Sent) -> Vec<u8> {
    let (udp, payload) = (8 + payload.len(), hex::encode(payload));
    let ip = format!("4500 {:04x} {id:04x} 0000 {ttl:02x}11 0000 c00002{host:02x} efff0009", 20 + udp);
    octets(&format!("01005e7f0009 0200000000{relay:02x} 0800 {ip} 2269 2269 {udp:04x} 0000 {payload}"))
}

fn file(frames: &[Sent]) -> Vec<u8> {
    capture(1, frames.iter().map(|sent| (START + sent.at, frame(sent))))
}

fn seen(frames: &[Sent]) -> Contents {
    read(file(frames)).unwrap()
}

/// In order of time, with an interface for each place.
fn seen_from(places: &[&[Sent]]) -> Contents {
    let mut all: Vec<_> = (0u32..).zip(places).flat_map(|(at, all)| all.iter().map(move |sent| (sent, at))).collect();
    all.sort_by_key(|(sent, _)| sent.at);
    let mut file = octets("0a0d0d0a 1c000000 4d3c2b1a 0100 0000 ffffffffffffffff 1c000000");
    file.extend(octets("01000000 14000000 0100 0000 00000000 14000000").repeat(places.len()));
    for (sent, interface) in all {
        let (mut frame, time) = (frame(sent), (START + sent.at) as u64);
        let (length, total) = (frame.len() as u32, 32 + frame.len().next_multiple_of(4) as u32);
        frame.resize(total as usize - 32, 0);
        let header = [6, total, interface, (time >> 32) as u32, time as u32, length, length];
        file.extend(header.into_iter().flat_map(u32::to_le_bytes).chain(frame).chain(total.to_le_bytes()));
    }
    read(file).unwrap()
}

fn later(frames: &[Sent], by: i64) -> Vec<Sent> {
    frames.iter().map(|sent| Sent { at: sent.at + by, ..sent.clone() }).collect()
}

fn merged(one: &[Sent], other: &[Sent]) -> Vec<Sent> {
    let mut all = [one, other].concat();
    all.sort_by_key(|sent| sent.at);
    all
}

impl Contents {
    /// Checks the messages and their gaps, to within so many microseconds.
    #[track_caller]
    fn is(&self, sent: &[Sent], within: i64) {
        assert_eq!(self.signals.len(), sent.len(), "{:?}", self.notes);
        for (Signal { datagram, frame, .. }, wanted) in self.signals.iter().zip(sent) {
            let at = (datagram.time - self.signals[0].datagram.time).as_nanos() / 1000;
            assert_eq!((&datagram.payload[..], datagram.ttl), (&wanted.payload[..], Some(wanted.ttl)), "frame {frame}");
            assert!((at - (wanted.at - sent[0].at)).abs() <= within, "frame {frame} is at {at}: {wanted:?}");
        }
    }

    #[track_caller]
    fn is_sure(&self) -> &Contents {
        assert!(self.signals.iter().all(|signal| signal.standing == Standing::Sure && !signal.follows_step));
        assert_eq!(self.doubts, [""; 0]);
        self
    }

    #[track_caller]
    fn says(&self, text: &str) -> &Contents {
        assert!(self.notes.iter().any(|note| note.contains(text)), "no {text:?} in {:?}", self.notes);
        self
    }
}

#[test]
fn repeats_are_no_copies() {
    for (calls, is_numbered) in [(1, true), (1, false), (1500, true), (1500, false)] {
        let sent = traffic(calls, is_numbered);
        let contents = seen(&sent);
        contents.is_sure().is(&sent, 0);
        assert_eq!(contents.notes, [""; 0]);
    }
    let close = merged(&traffic(1, false), &later(&traffic(1, false)[4..5], 1500));
    seen(&close).is_sure().is(&close, 0);
    let constant: Vec<_> = traffic(1, true).into_iter().map(|sent| Sent { id: 1, ..sent }).collect();
    seen(&constant).is_sure().is(&constant, 0);
}

#[test]
fn a_packet_seen_twice_on_one_interface_counts_once() {
    for is_numbered in [true, false] {
        for (calls, lag) in [(1, 0), (1, 20), (1, 12_000), (1, 3_000_000), (20, 45_000_000), (900, 2_500_000)] {
            let sent = traffic(calls, is_numbered);
            seen(&merged(&sent, &later(&sent, lag))).says("copies count once").is_sure().is(&sent, 0);
        }
        let sent = traffic(3, is_numbered);
        seen(&merged(&merged(&sent, &later(&sent, 20)), &later(&sent, 45))).is_sure().is(&sent, 0);
        seen(&merged(&merged(&sent, &later(&sent, 700_000)), &later(&sent, 2_900_000))).is_sure().is(&sent, 0);
    }
}

#[test]
fn a_second_place_that_starts_late_is_noticed() {
    for is_numbered in [true, false] {
        let sent = traffic(1500, is_numbered);
        let contents = seen(&merged(&sent, &later(&sent[9000..], 3_000_000)));
        contents.is(&sent, 0);
    }
}

#[test]
fn both_sides_of_a_router_or_an_access_point_count_once() {
    for is_numbered in [true, false] {
        let sent = traffic(3, is_numbered);
        for lag in [-30, 300] {
            let routed: Vec<_> =
                later(&sent, lag).into_iter().map(|sent| Sent { ttl: 254, relay: 9, ..sent }).collect();
            seen(&merged(&sent, &routed)).is_sure().is(&sent, 0);
        }
        let skewed: Vec<_> = later(&sent, 2_000_000).into_iter().map(|sent| Sent { ttl: 254, ..sent }).collect();
        seen(&merged(&sent, &skewed)).is_sure().is(&sent, 0);
        // Held back until the next beacon.
        let relayed = |sent: &Sent| Sent { at: (sent.at / 102_400 + 1) * 102_400, relay: 9, ..sent.clone() };
        seen(&merged(&sent, &sent.iter().map(relayed).collect::<Vec<_>>())).is_sure().is(&sent, 0);
    }
}

#[test]
fn a_device_that_sends_twice_is_not_taken_for_a_mirror() {
    let doubled = |sent: &[Sent]| {
        let again =
            |sent: &Sent| Sent { at: sent.at + 20, id: if sent.id == 0 { 0 } else { sent.id + 100 }, ..sent.clone() };
        merged(sent, &sent.iter().filter(|sent| sent.host == 2).map(again).collect::<Vec<_>>())
    };
    let sent = doubled(&traffic(1, true));
    seen(&sent).is_sure().is(&sent, 0);
    let doubts = seen(&doubled(&traffic(1, false))).doubts;
    assert!(doubts[0].starts_with("packets of 192.0.2.2 come twice"), "{doubts:?}");
}

#[test]
fn what_only_the_second_place_saw_is_put_on_the_first_ones_clock() {
    for (is_numbered, calls, skew) in [(true, 2, 3_000_000), (false, 5, -7_300_000), (false, 1200, 2_000_000)] {
        let (sent, mut draw) = (traffic(calls, is_numbered), Random::new(Seed(1)));
        let mut places = [Vec::new(), Vec::new()];
        for sent in &sent {
            // The second clock gains 20 parts in a million.
            let skewed = Sent { at: sent.at + skew + sent.at / 50_000, ..sent.clone() };
            let missed = draw.below(5);
            places[0].extend((missed != 0).then(|| sent.clone()));
            places[1].extend((missed != 1).then_some(skewed));
        }
        let contents = seen_from(&[&places[0], &places[1]]);
        contents.says("its times were corrected").is_sure().is(&sent, if skew < 0 { 2000 } else { 1000 });
    }
}

#[test]
fn a_lone_sighting_in_a_skewed_merge_has_no_place() {
    let sent = traffic(4, true);
    let contents = seen(&merged(&[&sent[..9], &sent[10..]].concat(), &later(&sent, 3_000_000)));
    let unplaced = contents.says("mergecap -I none").signals.iter().filter(|it| it.standing == Standing::Unplaced);
    assert_eq!(unplaced.map(|signal| signal.datagram.payload.to_vec()).collect::<Vec<_>>(), [sent[9].payload.clone()]);
}

#[test]
fn repeats_on_either_side_of_a_change_of_file_are_no_copies() {
    let sent = traffic(1, false);
    for cut in 1..sent.len() {
        seen_from(&[&sent[..cut], &sent[cut..]]).is_sure().is(&sent, 0);
    }
}

#[test]
fn frames_out_of_order_are_sorted() {
    let sent = traffic(2, true);
    let halves = [&sent[4..], &sent[..4]].concat();
    let mut swapped = traffic(2, false);
    swapped.swap(5, 6);
    for frames in [halves, swapped, sent.iter().rev().cloned().collect()] {
        seen(&frames).says("out of order").is_sure().is(&sent, 0);
    }
}

#[test]
fn a_clock_that_steps_back_leaves_the_order_alone() {
    for (is_numbered, step) in [(true, 90_000), (true, 2_000_000), (false, 2_000_000), (false, 3_600_000_000)] {
        let sent = traffic(2, is_numbered);
        let contents = seen(&[&sent[..2], &later(&sent[2..], -step)].concat());
        contents.says("clock steps back by").says("before frame 3");
        let order: Vec<_> = contents.signals.iter().map(|signal| (signal.frame.0, signal.follows_step)).collect();
        assert_eq!(order, (1..=16).map(|frame| (frame, frame == 3)).collect::<Vec<_>>());
    }
}

#[test]
fn a_coarse_clock_is_named_and_makes_no_copies() {
    for (tick, name) in [(10_000, "10 ms"), (15_625, "15.625 ms"), (100_000, "100 ms"), (1_000_000, "1 s")] {
        let rounded = |sent: Sent| Sent { at: (START + sent.at) / tick * tick - START, ..sent };
        let sent: Vec<_> = traffic(2, false).into_iter().map(rounded).collect();
        seen(&sent).says(&format!("tick every {name}")).is(&sent, 0);
    }
}

#[test]
fn a_second_sighting_of_a_fragment_is_no_loss() {
    let [head, tail] = FRAGMENTS;
    for frames in [[head, head, tail, tail], [head, tail, head, tail]] {
        let frames = (1..).zip(frames).map(|(at, frame)| (START + at * 17, octets(&format!("{MACS} {frame}"))));
        let contents = read(capture(1, frames)).unwrap();
        assert_eq!((contents.signals.len(), contents.doubts.len()), (1, 0));
    }
}
