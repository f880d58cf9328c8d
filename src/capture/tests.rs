//! Capture files written out octet by octet, whole and damaged.

mod layers;
mod sequence;

use super::*;
use crate::text::parse_hex;
use crate::time::{Instant, Span};
use proptest::prelude::*;
use proptest::sample::Index;
use std::io::{Cursor, Write};

/// Little-endian, microseconds, Ethernet.
const PCAP: &str = "d4c3b2a1 0200 0400 00000000 00000000 ffff0000 01000000";
const MACS: &str = "01005e7f0009 020000000001";
/// 192.0.2.1 to 239.255.0.9. The checksums in these tests are all zero.
const IP: &str = "4500 0026 0001 0000 ff11 0000 c0000201 efff0009";
/// Port 49152 to 8809.
const UDP: &str = "c000 2269 0012 0000";
const PROBE: &str = "0100077369703a674078";
const SEEN: &str = "192.0.2.1:49152 239.255.0.9:8809 0100077369703a674078";

struct Contents {
    signals: Vec<Signal>,
    inventory: Inventory,
    notes: Vec<String>,
    doubts: Vec<String>,
    file: CaptureFile,
}

impl Contents {
    fn listed(&self) -> Vec<String> {
        let line = |Signal { frame, datagram, .. }: &Signal| {
            format!("{frame} {} {} {}", datagram.source, datagram.destination, hex::encode(&datagram.payload))
        };
        self.signals.iter().map(line).collect()
    }
}

fn read(octets: Vec<u8>) -> Result<Contents, CaptureError> {
    let mut file = CaptureFile::new("test.pcap".to_owned(), Box::new(Cursor::new(octets)))?;
    let lanes = Kind::ALL.map(|kind| (kind.profile.codec(), (kind.ports)(None)));
    let (mut reader, mut batch, mut signals) = (Reader::new(lanes, Pace::Patient), Batch::default(), Vec::new());
    let mut release = |reader: &mut Reader, is_end| {
        reader.release(&mut batch, is_end);
        signals.append(&mut batch.signals);
    };
    file.read(|frame| (reader.read(frame).then(|| release(&mut reader, false)), true).1);
    release(&mut reader, true);
    let Remainder { inventory, notes, doubts, .. } = reader.finish();
    Ok(Contents { signals, inventory, notes, doubts, file })
}

fn octets(hex: &str) -> Vec<u8> {
    parse_hex(hex).unwrap()
}

/// A pcap file of these frames, each with its time in microseconds.
fn capture(link_type: u16, frames: impl Iterator<Item = (i64, Vec<u8>)>) -> Vec<u8> {
    let records = frames.flat_map(|(time, frame)| {
        let header = [(time / 1_000_000) as u32, (time % 1_000_000) as u32, frame.len() as u32, frame.len() as u32];
        header.into_iter().flat_map(u32::to_le_bytes).chain(frame)
    });
    octets(PCAP).into_iter().take(20).chain(u32::from(link_type).to_le_bytes()).chain(records).collect()
}

/// A pcap file of these Ethernet frames, given from their type on, one second apart.
fn pcap(frames: &[&str]) -> Vec<u8> {
    capture(1, (1..).zip(frames).map(|(second, frame)| (second * 1_000_000, octets(&format!("{MACS} {frame}")))))
}

fn probe() -> String {
    format!("0800 {IP} {UDP} {PROBE}")
}

/// The probe in two IPv4 fragments, of 16 and 2 octets.
const FRAGMENTS: [&str; 2] = [
    "0800 4500 0024 0007 2000 ff11 0000 c0000201 efff0009 c000 2269 0012 0000 0100077369703a67",
    "0800 4500 0016 0007 0002 ff11 0000 c0000201 efff0009 4078",
];

/// The same over IPv6, from fe80::1 to ff02::9.
fn fragments_v6() -> [String; 2] {
    let hosts = "fe800000000000000000000000000001 ff020000000000000000000000000009";
    [
        format!("86dd 60000000 0018 2c ff {hosts} 11 00 0001 00000007 {UDP} 0100077369703a67"),
        format!("86dd 60000000 000a 2c ff {hosts} 11 00 0010 00000007 4078"),
    ]
}

/// A section, an Ethernet interface that counts nanoseconds, and one packet at 1700000000.000000123.
fn pcapng() -> Vec<u8> {
    octets(&format!(
        "0a0d0d0a 1c000000 4d3c2b1a 0100 0000 ffffffffffffffff 1c000000 \
         01000000 20000000 0100 0000 00000000 0900 0100 09000000 00000000 20000000 \
         06000000 54000000 00000000 fe9c9717 7b002a36 34000000 34000000 {MACS} {} 54000000",
        probe()
    ))
}

#[test]
fn each_file_format_gives_the_same_datagram_at_its_own_resolution() {
    let frame = format!("{MACS} {}", probe());
    let micros = octets(&format!("{PCAP} 00f15365 7b000000 34000000 34000000 {frame}"));
    let big_endian_nanos = octets(&format!(
        "a1b23c4d 0002 0004 00000000 00000000 0000ffff 00000001 6553f100 0000007b 00000034 00000034 {frame}"
    ));
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&micros).unwrap();
    for (file, tick) in [(micros, 1000), (gzip.finish().unwrap(), 1000), (big_endian_nanos, 1), (pcapng(), 1)] {
        let contents = read(file).unwrap();
        assert_eq!(contents.listed(), [format!("1 {SEEN}")]);
        assert_eq!(contents.file.warnings, [""; 0]);
        let Signal { datagram, resolution, .. } = &contents.signals[0];
        let time = Instant::after_epoch(Span::secs(1_700_000_000) + Span::nanos(123 * tick));
        assert_eq!((datagram.time, datagram.ttl, *resolution), (time, Some(255), Some(Span::nanos(tick))));
    }
}

#[test]
fn vlan_tags_and_padding_are_no_part_of_the_message() {
    let probe = probe();
    let frames = [format!("8100 0064 {probe}"), format!("88a8 000a 8100 0064 {probe}"), format!("{probe} 00000000")];
    let contents = read(pcap(&frames.each_ref().map(String::as_str))).unwrap();
    assert_eq!(contents.listed(), [1, 2, 3].map(|frame| format!("{frame} {SEEN}")));
}

#[test]
fn other_traffic_is_counted_and_keeps_its_frame_numbers() {
    let contents = read(pcap(&["0806 0001", &probe().replace("2269", "0035"), &probe()])).unwrap();
    assert_eq!(contents.listed(), [format!("3 {SEEN}")]);
    assert_eq!(contents.inventory.to_string(), "ARP: 1 frame; UDP to port 53: 1 frame");
    assert!(!contents.inventory.may_hide_messages());
}

#[test]
fn fragments_are_joined_in_either_order_under_the_last_frames_number() {
    let [head, tail] = FRAGMENTS;
    for frames in [[head, tail], [tail, head]] {
        let contents = read(pcap(&frames)).unwrap();
        assert_eq!(contents.listed(), [format!("2 {SEEN}")]);
        assert_eq!(contents.inventory.to_string(), "");
    }
    let [head, tail] = fragments_v6();
    assert_eq!(read(pcap(&[&head, &tail])).unwrap().listed(), [format!("2 [fe80::1]:49152 [ff02::9]:8809 {PROBE}")]);
}

#[test]
fn fragments_of_different_datagrams_are_reported_and_not_joined() {
    let contents = read(pcap(&[FRAGMENTS[0], &FRAGMENTS[1].replace("0007", "0008")])).unwrap();
    assert_eq!(contents.listed(), [""; 0]);
    assert_eq!(contents.inventory.to_string(), "fragment of an incomplete datagram: 2 frames");
    assert!(contents.inventory.may_hide_messages());
}

#[test]
fn a_message_cut_by_the_snap_length_is_marked() {
    let file = format!("{PCAP} 00f15365 00000000 2d000000 34000000 {MACS} 0800 {IP} {UDP} 010007");
    let contents = read(octets(&file)).unwrap();
    assert_eq!(contents.listed(), ["1 192.0.2.1:49152 239.255.0.9:8809 010007"]);
    assert!(contents.signals[0].is_cut);
}

#[test]
fn a_file_cut_anywhere_in_a_packet_keeps_the_frames_before() {
    let (first, whole) = (pcap(&[&probe()]).len(), pcap(&[&probe(), &probe()]));
    for length in first + 1..whole.len() {
        let contents = read(whole[..length].to_vec()).unwrap();
        assert_eq!(contents.listed(), [format!("1 {SEEN}")]);
        assert_eq!(
            contents.file.warnings,
            ["the file is cut off in mid-packet after frame 1; it was read up to there"]
        );
        assert!(!contents.file.is_damaged);
    }
}

#[test]
fn an_absurd_length_is_damage_and_is_located() {
    let contents = read([pcap(&[&probe()]), octets("02000000 00000000 00000040 00000040")].concat()).unwrap();
    assert_eq!(contents.listed(), [format!("1 {SEEN}")]);
    let warning = "the file is damaged at offset 92 (a length of 1073741840 octets); it was read up to frame 1";
    assert_eq!(contents.file.warnings, [warning]);
    assert!(contents.file.is_damaged);
}

#[test]
fn what_is_no_capture_is_refused_by_name() {
    let error = |octets: &[u8]| read(octets.to_vec()).err().map(|error| error.0).unwrap();
    assert_eq!(error(b""), "test.pcap is empty");
    assert!(
        error(b"format: 1\n").starts_with("test.pcap has no whole pcap or pcapng header: it starts with 666f726d;")
    );
    assert!(error(b"\xfd7zXZ\0").ends_with("try `xz -dc FILE | mcxtest check -`"));
    assert_eq!(error(&pcapng()[..20]), "test.pcap has a damaged or incomplete header");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_damage_panics_the_reader(
        is_pcapng: bool,
        changes in prop::collection::vec((any::<Index>(), prop_oneof![0u8..8, Just(255), any::<u8>()]), 1..6),
        lost in prop_oneof![3 => Just(0usize), 1 => 0usize..100],
    ) {
        let [head, tail] = fragments_v6();
        let frames = [&format!("8100 0064 {}", probe()), FRAGMENTS[0], FRAGMENTS[1], &head, &tail];
        let mut file = if is_pcapng { pcapng().repeat(2) } else { pcap(&frames) };
        changes.into_iter().for_each(|(index, octet)| *index.get_mut(&mut file) = octet);
        file.truncate(file.len() - lost);
        match read(file) {
            Ok(Contents { signals, inventory, .. }) => {
                prop_assert!(signals.len() as u64 + inventory.skipped.values().sum::<u64>() <= inventory.frames);
                let is_next = |one: &Signal, next: &Signal| next.follows_step || one.datagram.time <= next.datagram.time;
                prop_assert!(signals.is_sorted_by(is_next));
            }
            Err(error) => prop_assert!(error.0.contains("test.pcap")),
        }
    }
}
