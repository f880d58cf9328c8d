//! One probe under each layer, with headers written out from their specifications.

use super::*;

const SNAP: &str = "aaaa03 000000 0800";
/// The three addresses and the sequence control of an 802.11 header.
const STATIONS: &str = "01005e7f0009 020000000001 0200000000bb 1000";

fn packet() -> String {
    format!("{IP} {UDP} {PROBE}")
}

fn length(hex: &str) -> usize {
    octets(hex).len()
}

/// From 192.0.2.200 to 192.0.2.201.
fn in_ip(protocol: u8, payload: &str) -> String {
    format!("4500 {:04x} 0000 0000 40{protocol:02x} 0000 c00002c8 c00002c9 {payload}", 20 + length(payload))
}

fn in_udp(port: u16, payload: &str) -> String {
    in_ip(17, &format!("c350 {port:04x} {:04x} 0000 {payload}", 8 + length(payload)))
}

fn frames(link_type: u16, frames: &[&str]) -> Contents {
    read(capture(link_type, (1..).zip(frames).map(|(second, frame)| (second * 1_000_003, octets(frame))))).unwrap()
}

#[test]
fn the_probe_is_found_under_each_link_layer() {
    let (ip, ethernet) = (packet(), format!("{MACS} {}", probe()));
    let wifi = format!("0800 0000 {STATIONS} {SNAP} {ip}");
    let hosts = "0014 0004 c0000201 0015 0004 efff0009";
    for (link_type, frame) in [
        (1, ip.clone()),
        (1, format!("{MACS} 002e {SNAP} {ip}")),
        (1, format!("{MACS} 8864 1100 0001 0028 0021 {ip}")),
        (1, format!("{MACS} 8847 00010040 00020140 {ip}")),
        (1, format!("{MACS} 8847 00020140 00000000 {ethernet}")),
        (1, format!("{MACS} 8847 00020140 {ethernet}")),
        (9, format!("ff03 0021 {ip}")),
        (9, format!("21 {ip}")),
        (104, format!("0f00 0800 {ip}")),
        (204, format!("01 ff03 0021 {ip}")),
        (105, wifi.clone()),
        // QoS with four addresses and HT control; a mesh; a driver that decrypts and leaves the cipher's header.
        (105, format!("8883 0000 {STATIONS} 020000000002 0000 00000000 {SNAP} {ip} deadbeef")),
        (105, format!("8802 0000 {STATIONS} 0001 011f00000001 020000000003 {SNAP} {ip}")),
        (105, format!("0841 0000 {STATIONS} 0100002000000000 {SNAP} {ip} 1122334455667788")),
        (127, format!("0000 0800 00000000 {wifi}")),
        // Two bitmaps, a timer, and flags for padding and a checksum.
        (
            127,
            format!(
                "0000 1900 03000080 00000000 00000000 0102030405060708 30 8800 0000 {STATIONS} 0000 0000 {SNAP} {ip} deadbeef"
            ),
        ),
        (119, format!("44000000 0c000000 00000000 {wifi}")),
        (163, format!("80211001 0000000c 00000000 {wifi}")),
        (192, format!("0000 0800 69000000 {wifi}")),
        (113, format!("0000 0323 0000 0000000000000000 0004 0000 0800 00000000 {wifi}")),
        (239, format!("02000001 0800 0100 08000100 0700 0a00 61620000 2a00 0900 {ip} 0000")),
        (239, format!("02000001 0008 0001 08000100 002a 0009 {ip} 0000")),
        (252, format!("000c 0004 69700000 0000 0000 {ip}")),
        (252, format!("000c 0004 75647000 {hosts} 0000 0000 {UDP} {PROBE}")),
        (252, format!("000c 0004 64617461 {hosts} 0019 0004 0000c000 001a 0004 00002269 0000 0000 {PROBE}")),
    ] {
        let contents = frames(link_type, &[&frame]);
        assert_eq!(contents.listed(), [format!("1 {SEEN}")], "{link_type}: {frame}: {}", contents.inventory);
    }
}

#[test]
fn the_probe_is_found_in_each_tunnel_with_its_own_time_to_live() {
    let (ip, ethernet) = (packet(), format!("{MACS} {}", probe()));
    let check = "aa".repeat(12);
    for frame in [
        in_ip(4, &ip),
        in_ip(47, &format!("0000 0800 {ip}")),
        in_ip(47, &format!("b000 6558 00000000 00000001 00000002 {ethernet}")),
        in_ip(47, &format!("3081 880b 002a0001 00000001 00000001 ff03 0021 {ip}")),
        in_ip(47, &format!("0000 88be {ethernet}")),
        in_ip(47, &format!("1000 88be 00000001 1001 0001 00000000 {ethernet}")),
        in_ip(47, &format!("1000 22eb 00000001 2001 0001 00000000 0000 0001 0000000000000000 {ethernet}")),
        in_udp(4789, &format!("08000000 00000100 {ethernet}")),
        in_udp(8472, &format!("08000000 00000100 {ethernet}")),
        in_udp(4790, &format!("0c000001 00000100 {ip}")),
        in_udp(6081, &format!("0100 6558 00000100 01020300 {ethernet}")),
        in_udp(37008, &format!("0100 0001 00 0a01c8 01 {ethernet}")),
        in_udp(37008, &format!("0100 0012 01 0800 0000 {STATIONS} {SNAP} {ip}")),
        in_udp(2152, &format!("30ff 0026 00000001 {ip}")),
        in_udp(2152, &format!("34ff 002e 00000001 000000 85 01100900 {ip}")),
        in_ip(50, &format!("00001001 00000001 {ip} 00 04 {check}")),
        in_ip(50, &format!("00001001 00000001 {ip} 01020304 04 04 {check} aaaaaaaa")),
        in_udp(4500, &format!("00001001 00000001 {ip} 00 04 {check}")),
        in_udp(4789, &format!("08000000 00000100 {MACS} 0800 {}", in_udp(2152, &format!("30ff 0026 00000001 {ip}")))),
    ] {
        let contents = frames(101, &[&frame]);
        assert_eq!(contents.listed(), [format!("1 {SEEN}")], "{frame}: {}", contents.inventory);
        assert_eq!(contents.signals[0].datagram.ttl, Some(255));
    }
}

#[test]
fn tunnels_are_opened_eight_deep() {
    let nested = |depth| (0..depth).fold(packet(), |inner, _| in_ip(4, &inner));
    assert_eq!(frames(101, &[&nested(8)]).listed(), [format!("1 {SEEN}")]);
    assert_eq!(frames(101, &[&nested(9)]).inventory.to_string(), "nested in more than 8 tunnels: 1 frame");
}

#[test]
fn a_tunnels_own_fragments_are_joined() {
    let whole = hex::encode(octets(&format!("0000 0800 {}", packet())));
    let head = in_ip(47, &whole[..48]).replacen("0000 0000", "0009 2000", 1);
    let tail = in_ip(47, &whole[48..]).replacen("0000 0000", "0009 0003", 1);
    assert_eq!(frames(101, &[&head, &tail]).listed(), [format!("2 {SEEN}")]);
}

#[test]
fn each_frame_of_an_802_11_aggregate_is_read() {
    let subframe = |id| format!("{MACS} 002e {SNAP} {}", packet().replacen("0001", id, 1));
    let frame = format!("8800 0000 {STATIONS} 8000 {} {} deadbeef", subframe("0001"), subframe("0002"));
    assert_eq!(frames(105, &[&frame]).listed(), [format!("1 {SEEN}"), format!("1 {SEEN}")]);
}

#[test]
fn what_could_hold_signalling_is_a_doubt_and_what_could_not_is_none() {
    let (ip, noise) = (packet(), "3f".repeat(40));
    let first_fragment = |port| in_udp(port, &noise).replacen("0000 0000", "0009 2000", 1);
    for (link_type, frame, doubt) in [
        (147, noise.clone(), Some("unsupported link type 147")),
        (147, format!("abcd {ip}"), Some("at offset 2)")),
        (105, format!("0841 0000 {STATIONS} {noise}"), Some("airdecap-ng")),
        (105, format!("8000 0000 {STATIONS} {noise}"), None),
        (127, format!("0000 0900 02000000 40 0800 0000 {STATIONS} {SNAP} {ip}"), None),
        (9, format!("ff03 00fd {noise}"), Some("compressed or encrypted PPP")),
        (9, format!("ff03 c021 {noise}"), None),
        (1, format!("{MACS} 88e5 {noise}"), Some("MACsec")),
        (1, format!("{MACS} 4305 010f3200 00000001 020000000001 {MACS} 0800 {ip}"), Some("at offset 42)")),
        (1, format!("{MACS} 88cc {noise}"), None),
        (101, in_ip(50, &noise), Some("encrypted with IPsec")),
        (101, in_udp(4500, &noise), Some("encrypted with IPsec")),
        (101, in_udp(4500, &format!("00000000 {noise}")), None),
        (101, in_udp(1701, &format!("0002 0001 0001 ff03 0021 {ip}")), Some("at offset 38)")),
        (101, in_udp(53, &noise), None),
        (101, in_ip(1, &format!("0303 0000 00000000 {ip}")), None),
        (101, first_fragment(8809), Some("a filter by port")),
        (101, first_fragment(53), None),
        (252, format!("000c 0004 73697000 0000 0000 {noise}"), Some("no addresses")),
    ] {
        let Contents { signals, doubts, .. } = frames(link_type, &[&frame]);
        assert!(signals.is_empty() && doubts.len() == usize::from(doubt.is_some()), "{frame}: {doubts:?}");
        assert!(doubts.iter().zip(doubt).all(|(given, wanted)| given.contains(wanted)), "{frame}: {doubts:?}");
    }
}

#[test]
fn sctp_gives_each_message_once_and_each_direction_counts_by_itself() {
    const DWR: &str = "01000014 80000118 00000000 00000001 00000001";
    let data = |flags: u8, tsn: u32, data: &str| {
        format!("00{flags:02x} {:04x} {tsn:08x} 0000 0000 0000002e {data}", 16 + length(data))
    };
    let packet = |chunks: String| in_ip(132, &format!("0f1c 0f1c 00000001 00000000 {chunks}"));
    let back = packet(data(3, u32::MAX, DWR)).replace("c00002c8 c00002c9", "c00002c9 c00002c8");
    let (first, sack) = (packet(data(3, u32::MAX, DWR)), "0300 0010 00000000 0000ffff 0000 0000");
    let (head, tail) = (packet(data(2, 0, &DWR[..17])), packet(format!("{sack} {}", data(1, 1, &DWR[17..]))));
    let contents = frames(101, &[&first, &back, &first, &tail, &head]);
    let seen: Vec<_> =
        contents.signals.iter().map(|signal| (signal.frame.0, signal.datagram.payload.to_vec())).collect();
    assert_eq!((seen, contents.doubts), ([1, 2, 5].map(|frame| (frame, octets(DWR))).into(), vec![]));
    let lost = frames(101, &[&first, &packet(data(3, 1, DWR))]);
    assert_eq!(lost.doubts, ["part of an SCTP association is missing in 1 place, so messages can be too"]);
}

#[test]
fn every_floor_message_in_a_datagram_is_read() {
    let (request, release) = ("80cc0002 00000001 4d435054", "84cc0002 00000001 4d435054");
    let contents = frames(101, &[&in_udp(30002, &format!("{request} {release}"))]);
    let kinds = contents.signals[0].messages().iter().map(|decoded| decoded.message().unwrap().kind().to_string());
    assert_eq!(kinds.collect::<Vec<_>>(), ["FLOOR REQUEST", "FLOOR RELEASE"]);
}

#[test]
fn dumps_are_read_without_their_offsets_and_text() {
    let wanted = b"\x01\x00\x14sip:fire@example.ab cd".to_vec();
    for text in [
        "0000   01 00 14 73 69 70 3a 66 69 72 65 40 65 78 61 6d\n0010   70 6c 65 2e 61 62 20 63 64",
        "0000  01 00 14 73 69 70 3a 66  69 72 65 40 65 78 61 6d   ...sip:f ire@exam\r\n\
         0010  70 6c 65 2e 61 62 20 63  64                        ab cd\r\n",
        "1700000000.4 IP 192.0.2.2 > 239.255.0.9\n\t0x0000:  0100 1473 6970 3a66 6972 6540 6578 616d  ...sip:fire@exam\n\
         \t0x0010:  706c 652e 6162 2063 64                   abcd",
        "0000002a: 0100 1473 6970 3a66 6972 6540 6578 616d  ...sip:fire@exam\n0000003a: 706c 652e 6162 2063 64   ple.ab cd",
        "0x0000:  0100 1473 6970 3a66 6972 6540 6578 616d\n0x0010:  706c 652e 6162 2063 64",
        "000000 01 00 14 73 69 70 3a 66 69 72 65 40 65 78 61 6d\n000010 70 6c 65 2e 61 62 20 63 64\n000019",
        "0100 1473 6970 3a66 6972 6540 6578 616d\n706c 652e 6162 2063 64",
    ] {
        assert_eq!(dump::packets(text), Ok(vec![wanted.clone()]), "{text}");
    }
    assert_eq!(dump::packets("00000000  07 07  |..|\n*\n00000006  01\n00000007"), Ok(vec![vec![7, 7, 7, 7, 7, 7, 1]]));
    assert_eq!(dump::packets("0000  01 02\n0000  03"), Ok(vec![vec![1, 2], vec![3]]));
    assert_eq!(
        dump::packets("0000  01 02\n0020  03"),
        Err("line 2 is at offset 0x20, but 2 octets came before".into())
    );
}
