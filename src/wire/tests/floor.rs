//! Floor control and RTP.

use super::*;
use crate::wire::media::Waiting;

const SSRC_A: u32 = 0x1111_1111;
const SSRC_B: u32 = 0x2222_2222;
const USER_A: &str = "sip:a@x.org";
const USER_B: &str = "sip:bo@x.org";

const REQUEST: &str = "80cc0008 22222222 4d435054 00020300 060c7369 703a626f 40782e6f 72670000 0d028400";
const RELEASE: &str = "84cc0007 11111111 4d435054 060b7369 703a6140 782e6f72 67000000 0d028000";
const HANDOVER: &str = "81cc0013 11111111 4d435054 0102001e 0e062222 22220000 00020300 060c7369 703a626f 40782e6f \
                        72670000 07020001 0e063333 33330000 090e7369 703a6361 726c4078 2e6f7267 03020102 0d028400";

fn floor(kind: MessageType, ssrc: u32, user: &str, numbers: &[(Ie, u32)]) -> Message {
    let message = Message::new(kind).with(Ie::Ssrc, ssrc).with(Ie::UserId, user);
    numbers.iter().fold(message, |message, (ie, number)| message.with(*ie, *number))
}

/// The decoder lists a queue after the fields that follow it, so order is left out of the comparison.
#[track_caller]
fn both_ways(message: Message, hex: &str) {
    let sorted = |message: &Message| {
        let mut ies = message.ies.0.clone();
        ies.sort_by_key(|(ie, _)| *ie);
        (message.kind, ies)
    };
    assert_eq!(hex::encode(MCPTT.encode(&message).unwrap()), hex.replace(' ', ""));
    let decoded = decoded(MCPTT, hex);
    assert_eq!(decoded.anomalies, []);
    assert_eq!(sorted(decoded.message().unwrap()), sorted(&message));
}

fn kinds(hex: &str) -> Vec<MessageType> {
    let all = MCPTT.decode_media(&parse_hex(hex).unwrap().into());
    all.iter().map(|decoded| decoded.well_formed().unwrap().kind).collect()
}

#[test]
fn asking_for_the_floor_and_giving_it_up() {
    both_ways(floor(FloorRequest, SSRC_B, USER_B, &[(Ie::FloorPriority, 3), (Ie::FloorIndicator, 0x8400)]), REQUEST);
    both_ways(
        floor(FloorGranted, SSRC_A, USER_A, &[(Ie::FloorPriority, 3), (Ie::FloorIndicator, 0x8000)]),
        "81cc0008 11111111 4d435054 00020300 060b7369 703a6140 782e6f72 67000000 0d028000",
    );
    both_ways(
        floor(FloorTaken, SSRC_B, USER_B, &[(Ie::FloorIndicator, 0x1000), (Ie::SubjectSsrc, SSRC_B)]),
        "82cc0009 22222222 4d435054 060c7369 703a626f 40782e6f 72670000 0d021000 0e062222 22220000",
    );
    both_ways(
        floor(FloorDeny, SSRC_A, USER_B, &[(Ie::RejectCause, 1)]),
        "83cc0007 11111111 4d435054 02020001 060c7369 703a626f 40782e6f 72670000",
    );
    both_ways(floor(FloorRelease, SSRC_A, USER_A, &[(Ie::FloorIndicator, 0x8000)]), RELEASE);
}

#[test]
fn queue_positions() {
    both_ways(
        floor(FloorPositionRequest, SSRC_B, USER_B, &[]),
        "88cc0006 22222222 4d435054 060c7369 703a626f 40782e6f 72670000",
    );
    let numbers = [(Ie::SubjectSsrc, SSRC_B), (Ie::QueuePosition, 1), (Ie::QueuePriority, 3)];
    both_ways(
        floor(FloorPositionInfo, SSRC_A, USER_A, &numbers).with(Ie::QueuedUser, USER_B),
        "89cc000d 11111111 4d435054 060b7369 703a6140 782e6f72 67000000 0e062222 22220000 090c7369 703a626f \
         40782e6f 72670000 03020103",
    );
}

#[test]
fn a_grant_hands_over_the_queue() {
    let waiting = Waiting { ssrc: 0x3333_3333, user: "sip:carl@x.org".into(), position: 1, priority: 2 };
    let numbers = [
        (Ie::Duration, 30),
        (Ie::SubjectSsrc, SSRC_B),
        (Ie::FloorPriority, 3),
        (Ie::QueueSize, 1),
        (Ie::FloorIndicator, 0x8400),
    ];
    let granted = floor(FloorGranted, SSRC_A, USER_B, &numbers);
    both_ways(granted.with(Ie::Queue, Value::Queue(vec![waiting].into())), HANDOVER);
}

#[test]
fn a_number_too_large_for_its_field_is_refused() {
    for (kind, ie, most) in [
        (FloorRequest, Ie::FloorPriority, 255),
        (FloorGranted, Ie::Duration, 65_535),
        (FloorPositionInfo, Ie::QueuePosition, 255),
        (FloorPositionInfo, Ie::QueuePriority, 255),
    ] {
        let encoded = |number| MCPTT.encode(&floor(kind, SSRC_A, USER_A, &[(ie, number)]));
        assert_eq!(encoded(most).err(), None);
        assert_eq!(encoded(most + 1), Err(EncodeError::Unfit(ie, "a smaller number")));
    }
}

#[test]
fn unknown_fields_old_field_ids_and_the_acknowledgement_bit_are_read_past() {
    // Field 99 is unknown, field 200 has a two-octet length, and 102 is the old Floor Priority.
    let decoded = decoded(MCPTT, "91cc0005 22222222 4d435054 6301ff00 c80001ff 66020700");
    let message = decoded.well_formed().unwrap();
    assert_eq!((message.kind, message.ies.number(Ie::FloorPriority)), (FloorGranted, Some(7)));
}

#[test]
fn wrong_lengths_are_located() {
    assert_eq!(
        decoded(MCPTT, "80cc0008 22222222 4d435054 00020300").anomalies,
        [Anomaly::BadPacketLength { offset: 2, stated: 36, actual: 16 }]
    );
    assert_eq!(
        decoded(MCPTT, "80cc0003 22222222 4d435054 00010300").anomalies,
        [Anomaly::BadLength { ie: Ie::FloorPriority, offset: 12, length: 1 }]
    );
    assert_eq!(
        decoded(MCPTT, "80cc0003 22222222 4d435054 060c7369").anomalies,
        [Anomaly::Unskippable { offset: 12, iei: 6 }]
    );
}

#[test]
fn a_media_port_carries_floor_messages_rtp_and_other_rtcp() {
    let rtp = "8061 0002 00000280 11111111 f7c0";
    let message = Message::new(Rtp).with(Ie::Ssrc, SSRC_A).with(Ie::Sequence, 2);
    assert_eq!(hex::encode(MCPTT.encode(&message).unwrap()), rtp.replace(' ', ""));
    assert_eq!(kinds(rtp), [Rtp]);
    assert_eq!(kinds(&format!("{RELEASE} {REQUEST}")), [FloorRelease, FloorRequest]);
    assert_eq!(kinds("80cc0002 11111111 58585858"), []);
}

#[test]
fn a_subtype_that_no_table_defines_is_no_known_message() {
    let known = [
        (FloorRequest, &[0][..]),
        (FloorGranted, &[1, 17]),
        (FloorTaken, &[2, 18]),
        (FloorDeny, &[3, 19]),
        (FloorRelease, &[4, 20]),
        (FloorIdle, &[5, 21]),
        (FloorRevoke, &[6]),
        (FloorPositionRequest, &[8]),
        (FloorPositionInfo, &[9, 25]),
        (FloorAck, &[10]),
    ];
    for subtype in 0..32 {
        let wanted = known.iter().find(|(_, subtypes)| subtypes.contains(&subtype)).map_or(FloorOther, |row| row.0);
        assert_eq!(kinds(&format!("{:02x}cc0002 11111111 4d435054", 0x80 + subtype)), [wanted], "subtype {subtype}");
    }
    let undefined = Message::new(FloorOther).with(Ie::Subtype, 16u32).with(Ie::Ssrc, SSRC_A);
    both_ways(undefined.clone(), "90cc0002 11111111 4d435054");
    assert_eq!(
        MCPTT.encode(&undefined.with(Ie::Subtype, 32u32)),
        Err(EncodeError::Unfit(Ie::Subtype, "a smaller number"))
    );
}

#[test]
fn a_bad_optional_field_is_left_out_and_the_rest_counts() {
    // A Floor Priority of one octet and an SSRC of four, around a sound User ID and Floor Indicator.
    let hex = "80cc000a 22222222 4d435054 00010300 060c7369 703a626f 40782e6f 72670000 0e042222 22220000 0d028400";
    let decoded = decoded(MCPTT, hex);
    let bad = |ie, offset, length| Anomaly::BadLength { ie, offset, length };
    assert_eq!(decoded.anomalies, [bad(Ie::FloorPriority, 12, 1), bad(Ie::SubjectSsrc, 32, 4)]);
    let ies: Vec<_> = decoded.usable().unwrap().ies().map(|(ie, _)| ie).collect();
    assert_eq!(ies, [Ie::Ssrc, Ie::UserId, Ie::FloorIndicator]);
}

#[test]
fn a_message_that_is_cut_or_has_lost_its_user_does_not_count() {
    assert!(decoded(MCPTT, "80cc0004 22222222 4d435054 06000000 0d028400").usable().is_none());
    assert!(decoded(MCPTT, &REQUEST[..REQUEST.len() - 9]).usable().is_none());
}

#[test]
fn the_first_octet_has_version_2_and_no_padding_bit() {
    for found in [0x44, 0xa4] {
        let decoded = decoded(MCPTT, &format!("{found:02x}{}", &RELEASE[2..]));
        assert_eq!(decoded.anomalies, [Anomaly::BadFirstOctet { offset: 0, found }]);
        assert!(decoded.usable().is_none());
    }
}

#[test]
fn a_deny_may_give_a_phrase() {
    let decoded = decoded(MCPTT, "83cc0004 11111111 4d435054 02060001 62757379");
    assert_eq!(decoded.well_formed().unwrap().ies.number(Ie::RejectCause), Some(1));
}

#[test]
fn protected_floor_control_is_unreadable_and_not_malformed() {
    let hidden = "84cc0007 11111111 9e1b07f3 5c22d1a0 77e4b819 03ac6f52 e8d09b44 21fe7a3c";
    let (tag, index) = ("b1c2d3e4 f5061728 394a", "80000001");
    for hex in [
        format!("{hidden} {index} {tag}"),
        format!("{hidden} {tag} 5b6c 7d8e9fa0 {index} 0badcafe"),
        format!("{RELEASE} 00000001 {tag}"),
    ] {
        let all = MCPTT.decode_media(&parse_hex(&hex).unwrap().into());
        assert_eq!(all.iter().map(|decoded| decoded.message().unwrap().kind).collect::<Vec<_>>(), [FloorOther]);
        assert!(matches!(all[0].anomalies[..], [Anomaly::Unreadable { .. }]), "{hex}");
    }
}

#[test]
fn a_length_that_leaves_fields_out_is_wrong_and_no_sign_of_protection() {
    let short = REQUEST.replacen("80cc0008", "80cc0003", 1);
    assert_eq!(decoded(MCPTT, &short).anomalies, [Anomaly::BadPacketLength { offset: 2, stated: 16, actual: 36 }]);
    // Other RTCP after a message is no part of it.
    assert_eq!(kinds(&format!("{RELEASE} 81ca0003 11111111 01026162 00000000")), [FloorRelease]);
}

#[test]
fn rtp_in_the_dialect_has_version_0_and_a_payload_that_gives_its_length() {
    let message = Message::new(Rtp).with(Ie::Ssrc, 101u32).with(Ie::Sequence, 2);
    let octets = crate::wire::media::parts_in(Dialect::NistNs3, &message).unwrap().joined();
    assert_eq!(hex::encode(&octets), "0000000200000fa0000000650008000000000000");
    let is_media = |dialect| crate::wire::media::is_media_in(dialect, &octets);
    assert_eq!([is_media(Dialect::NistNs3), is_media(Dialect::Standard)], [true, false]);
}

#[test]
fn floor_control_in_the_dialect_has_every_field_in_a_fixed_order() {
    let written =
        |message: Message| hex::encode(crate::wire::media::parts_in(Dialect::NistNs3, &message).unwrap().joined());
    let (track, end) = ("0b06000400000000", "0000000000000000");
    let request = floor(FloorRequest, 7, "7", &[(Ie::FloorPriority, 3), (Ie::FloorIndicator, 0x8400)]);
    assert_eq!(written(request), format!("80cc0026000000074d4350540d02840000020300{track}060400000007{end}"));
    let waiting = Waiting { ssrc: 9, user: "9".into(), position: 1, priority: 2 };
    let granted =
        floor(FloorGranted, 7, "8", &[(Ie::SubjectSsrc, 8)]).with(Ie::Queue, Value::Queue(vec![waiting].into()));
    let fields =
        "01020000 0e06000000080000 00020000 060400000008 07020001 00000009 090400000009 03020102".replace(' ', "");
    assert_eq!(written(granted), format!("81cc0044000000074d435054{fields}{track}0d020000{end}"));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_floor_packet_panics_the_decoder(
        subtype in 0x80u8..0xa0,
        length in prop_oneof![0u16..100, any::<u16>()],
        kept in 0usize..=68,
        tail in plausible_octets(),
        changes in prop::collection::vec((0usize..68, prop_oneof![0u8..16, any::<u8>()]), 0..4),
    ) {
        let mut packet = parse_hex(HANDOVER).unwrap();
        packet[0] = subtype;
        packet[2..4].copy_from_slice(&length.to_be_bytes());
        changes.into_iter().for_each(|(at, octet)| packet[12 + at] = octet);
        let payload = Bytes::from([&packet[..12 + kept], &tail].concat());
        for codec in EVERY_CODEC {
            let all = codec.decode_media(&payload);
            prop_assert!(all[0].message().is_some_and(|message| message.kind.family() == Family::Media));
            prop_assert!(all.iter().flat_map(Decoded::fields).all(|(offset, _, _)| offset <= payload.len()));
        }
    }
}
