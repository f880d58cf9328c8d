//! One direction of a connection, with its segments split, repeated, swapped and lost.

use super::*;
use crate::wire::on_network::tests::{MODIFY, invite, octets};

/// Near the end of the sequence numbers, so that every test crosses zero.
const FIRST: u32 = u32::MAX - 100;

fn messages() -> [Bytes; 3] {
    [invite(&[]), octets(MODIFY), invite(&[("c1", "c2")])]
}

enum Seen {
    Syn,
    Octets(usize, usize),
    AckUpTo(usize),
}

/// The positions in `messages` of what comes out, and whether there was a gap.
fn read(segments: &[Seen]) -> (Vec<usize>, bool) {
    let (stream, mut streams, mut out) = (messages().concat(), Streams::default(), Vec::new());
    let (client, server): (SocketAddr, SocketAddr) =
        ("192.0.2.2:40000".parse().unwrap(), "192.0.2.1:5060".parse().unwrap());
    for seen in segments {
        let number = |offset: usize| FIRST.wrapping_add(offset as u32);
        let (source, destination, sequence, acknowledged, payload) = match *seen {
            Seen::Syn => (client, server, FIRST - 1, None, &[][..]),
            Seen::Octets(from, to) => (client, server, number(from), None, &stream[from..to]),
            Seen::AckUpTo(offset) => (server, client, 1, Some(number(offset)), &[][..]),
        };
        let segment = Segment { sequence, acknowledged, is_syn: matches!(seen, Seen::Syn), is_fin: false };
        let packet = Packet {
            frame: Default::default(),
            time: None,
            source,
            destination,
            ttl: Some(64),
            payload,
            is_cut: false,
            carrier: crate::capture::dissect::Carrier::Tcp(segment),
            sighting: Default::default(),
        };
        out.extend(streams.add(&packet, segment));
    }
    let position = |message: &Bytes| messages().iter().position(|known| known == message).expect("a whole message");
    (out.iter().map(position).collect(), streams.finish() > 0)
}

/// Where each message ends.
fn ends() -> [usize; 3] {
    let [a, b, c] = messages().map(|message| message.len());
    [a, a + b, a + b + c]
}

use Seen::*;

#[test]
fn split_repeated_and_swapped_segments_give_each_message_once() {
    let [a, b, c] = ends();
    let whole = (vec![0, 1, 2], false);
    assert_eq!(read(&[Octets(0, c)]), whole);
    assert_eq!(read(&[Syn, Octets(0, 3), Syn, Octets(3, a + 2), Octets(a + 2, c)]), whole);
    assert_eq!(
        read(&[Syn, Octets(b, c), Octets(200, b), Octets(0, 300), Octets(0, a), AckUpTo(c), Octets(b, c)]),
        whole
    );
}

#[test]
fn a_capture_that_starts_within_a_message_reads_on_from_the_next() {
    let [a, _, c] = ends();
    assert_eq!(read(&[Octets(300, a), Octets(a, c)]), (vec![1, 2], true));
}

#[test]
fn a_keep_alive_before_the_first_message_is_no_gap() {
    let [a, b, _] = ends();
    assert_eq!(read(&[Octets(a - 1, a - 1), Octets(a, b), AckUpTo(b)]), (vec![1], false));
}

#[test]
fn a_lost_segment_is_a_gap_and_never_a_malformed_message() {
    let [a, b, c] = ends();
    assert_eq!(read(&[Syn, Octets(0, 300), Octets(400, a), AckUpTo(a), Octets(a, c)]), (vec![1, 2], true));
    assert_eq!(read(&[Syn, Octets(0, a), Octets(a, b - 1)]), (vec![0], true));
    assert_eq!(read(&[Syn, Octets(0, a), AckUpTo(b)]), (vec![0], true));
}
