//! Literal bytes, worked out from the message tables, in both directions.

mod editions;
mod floor;
mod sdp;

use super::*;
use crate::text::parse_hex;
use MessageType::*;
use proptest::prelude::*;

const MCPTT: Codec = Codec::new(Edition::Mcptt);
const PRIORITY_ID: Codec = Codec::new(Edition::PriorityId);
const DRAFT: Codec = Codec::new(Edition::Draft);
const MCVIDEO: Codec = Codec::new(Edition::Mcvideo);
const NIST: Codec = Codec { dialect: Dialect::NistNs3, ..MCPTT };

const EVERY_CODEC: [Codec; 5] = [MCPTT, PRIORITY_ID, DRAFT, MCVIDEO, NIST];

const G: &str = "00077369703a674078";
const A: &str = "00077369703a614078";
const B: &str = "00077369703a624078";
const V0: &str = "0005763d300d0a";

fn values() -> Ies {
    let message = Message::new(Probe)
        .with(Ie::CallId, Identifier(0x1234))
        .with(Ie::CallType, CallType::Basic)
        .with(Ie::RefreshInterval, 10_000)
        .with(Ie::CallStartTime, WireTime::from_secs(1_700_000_000))
        .with(Ie::LastChangeTime, WireTime::from_secs(1_700_000_005))
        .with(Ie::GroupId, "sip:g@x")
        .with(Ie::Sdp, "v=0\r\n")
        .with(Ie::OriginatingUser, "sip:a@x")
        .with(Ie::LastChangeUser, "sip:b@x")
        .with(Ie::SendingUser, "sip:b@x")
        .with(Ie::Caller, "sip:a@x")
        .with(Ie::Callee, "sip:b@x")
        .with(Ie::Commencement, Commencement::Manual)
        .with(Ie::Reason, Reason::Failed)
        .with(Ie::Organization, "Org");
    message.ies
}

fn sample(codec: Codec, kind: MessageType) -> Message {
    codec.message_from(kind, &values())
}

fn decoded(codec: Codec, hex: &str) -> Decoded {
    codec.decode(&parse_hex(hex).unwrap())
}

#[track_caller]
fn both_ways(codec: Codec, message: Message, hex: &str) {
    assert_eq!(hex::encode(codec.encode(&message).unwrap()), hex.replace(' ', ""));
    let decoded = decoded(codec, hex);
    assert_eq!(decoded.anomalies, []);
    let back = decoded.message.unwrap();
    assert_eq!(back.kind, message.kind);
    assert_eq!(back.ies.0, codec.message_from(message.kind, &message.ies).ies.0);
}

#[test]
fn group_call_messages() {
    let at_start = WireTime::from_secs(1_700_000_000);
    both_ways(MCPTT, sample(MCPTT, Probe), "01 00077369703a674078");
    both_ways(
        MCPTT,
        sample(MCPTT, Announcement)
            .with(Ie::LastChangeTime, at_start)
            .with(Ie::LastChangeUser, "sip:a@x")
            .with(Ie::ConfirmMode, Value::Present),
        &format!("02 1234 01 2710 006553f100 006553f100 {G} {V0} {A} {A} 80"),
    );
    both_ways(MCPTT, sample(MCPTT, Accept), &format!("03 1234 01 {G} {B}"));
    let end = sample(MCPTT, EmergencyEnd).with(Ie::LastChangeTime, at_start);
    both_ways(MCPTT, end, &format!("04 1234 006553f100 {B} {G} {A}"));
    both_ways(MCPTT, sample(MCPTT, ImminentPerilEnd), &format!("05 1234 006553f105 {B} {G} {A}"));
}

#[test]
fn broadcast_and_alert_messages() {
    let broadcast = sample(MCPTT, Broadcast).with(Ie::CallType, CallType::Broadcast);
    both_ways(MCPTT, broadcast, &format!("06 1234 02 {A} {G} {V0}"));
    both_ways(MCPTT, sample(MCPTT, BroadcastEnd), &format!("07 1234 {G} {A}"));
    let alert = sample(MCPTT, Alert).with(Ie::Location, Value::Octets("\x01\x02".into()));
    both_ways(MCPTT, alert, &format!("11 {G} {A} 00034f7267 78 0002 0102"));
    for (kind, code) in [(AlertAck, "12"), (AlertCancel, "13"), (AlertCancelAck, "14")] {
        both_ways(MCPTT, sample(MCPTT, kind), &format!("{code} {G} {A} {B}"));
    }
}

#[test]
fn private_call_messages() {
    let request = sample(MCPTT, PrivateSetupRequest).with(Ie::CallType, CallType::Private);
    both_ways(MCPTT, request, &format!("08 1234 01 05 {A} {B} {V0}"));
    both_ways(MCPTT, sample(MCPTT, PrivateAccept), &format!("0a 1234 {A} {B} {V0}"));
    both_ways(MCPTT, sample(MCPTT, PrivateReject), &format!("0b 1234 04 {A} {B}"));
    for (kind, code) in [
        (PrivateRinging, "09"),
        (PrivateRelease, "0c"),
        (PrivateReleaseAck, "0d"),
        (PrivateAcceptAck, "0e"),
        (PrivateEmergencyCancel, "0f"),
        (PrivateEmergencyCancelAck, "10"),
    ] {
        both_ways(MCPTT, sample(MCPTT, kind), &format!("{code} 1234 {A} {B}"));
    }
}

#[test]
fn carriers_hold_the_rest_of_the_datagram() {
    let payload = Value::Octets(Text(parse_hex(&format!("81 {G}")).unwrap().into()));
    both_ways(MCPTT, Message::new(McvideoCarrier).with(Ie::Payload, payload), "16 81 00077369703a674078");
    both_ways(MCPTT, Message::new(McdataCarrier).with(Ie::Payload, Value::Octets("\x07".into())), "15 07");
}

#[test]
fn priority_id_messages() {
    let raised = |kind| sample(PRIORITY_ID, kind).with(Ie::PriorityId, Identifier(4711));
    both_ways(
        PRIORITY_ID,
        raised(Announcement).with(Ie::CallType, CallType::Emergency).with(Ie::ProbeResponse, Value::Present),
        "021234032710006553f100006553f10500077369703a6740780005763d300d0a00077369703a61407800077369703a62407881821267",
    );
    both_ways(
        PRIORITY_ID,
        raised(EmergencyEnd),
        "0412341267006553f10500077369703a62407800077369703a67407800077369703a614078",
    );
    both_ways(PRIORITY_ID, raised(ImminentPerilEnd), &format!("05 1234 1267 006553f105 {B} {G} {A}"));
    both_ways(
        PRIORITY_ID,
        sample(PRIORITY_ID, PriorityEnded),
        "15123401006553f10500077369703a67407800077369703a61407800077369703a624078",
    );
    both_ways(
        PRIORITY_ID,
        raised(PriorityEnded).with(Ie::CallType, CallType::Emergency),
        "15123403006553f10500077369703a67407800077369703a61407800077369703a624078821267",
    );
}

#[test]
fn nist_dialect() {
    let numeric = |kind| {
        sample(NIST, kind)
            .with(Ie::GroupId, "7")
            .with(Ie::OriginatingUser, "101")
            .with(Ie::LastChangeUser, "102")
            .with(Ie::LastChangeTime, WireTime::from_millis(1000))
    };
    both_ways(
        NIST,
        numeric(Announcement)
            .with(Ie::CallStartTime, WireTime::from_millis(1150))
            .with(Ie::ConfirmMode, Value::Present),
        &format!("02 1234 01 2710 000400000007 {V0} 000400000065 0000047e00 000003e800 000400000066 50"),
    );
    both_ways(NIST, numeric(EmergencyEnd), "04 1234 000400000007 000003e800 000400000066 000400000065");
    let alert = Message::new(Alert).with(Ie::GroupId, "7").with(Ie::OriginatingUser, "101");
    let alert = NIST.encode(&alert.with(Ie::Organization, "")).unwrap();
    assert_eq!(hex::encode(alert), format!("110004000000070004000000650000{}{}", "4e0018", "00".repeat(24)));
}

#[test]
fn in_a_run_the_nist_location_of_zeros_is_none() {
    let location = |coordinates: &str| {
        let hex = format!("08 1234 00 05 000400000065 000400000066 {V0} 4e0018 {coordinates:0<48}");
        let address = "10.1.1.1:8809".parse().unwrap();
        let datagram = Datagram {
            time: crate::time::Instant::NEVER,
            source: address,
            destination: address,
            ttl: None,
            payload: parse_hex(&hex).unwrap().into(),
            transport: Transport::Udp,
        };
        assert!(decoded(NIST, &hex).well_formed().unwrap().ies.has(Ie::Location), "`decode` shows what was sent");
        NIST.decode_all(&datagram, &[MONP_PORT])[0].well_formed().unwrap().get(Ie::Location).map(Value::to_string)
    };
    assert_eq!(location("00"), None);
    assert_eq!(location("0000000000005940").unwrap(), "000000000000594000000000000000000000000000000000");
}

fn announcement_with(tail: &str) -> Decoded {
    decoded(MCPTT, &format!("02 1234 01 2710 006553f100 006553f100 {G} {V0} {A} {A} {tail}"))
}

#[test]
fn unknown_ies_are_skipped_by_their_iei() {
    // Each unknown IE holds 0x80, which must not be taken for Confirm mode indication.
    let decoded = announcement_with("a5 7c000180 210180 81");
    let skipped = |offset, iei, length| Anomaly::UnknownIe { offset, iei, length };
    assert_eq!(decoded.anomalies, [skipped(50, 0xa5, 1), skipped(51, 0x7c, 4), skipped(55, 0x21, 3)]);
    let ies = &decoded.well_formed().unwrap().ies;
    assert!(ies.has(Ie::ProbeResponse) && !ies.has(Ie::ConfirmMode));
    assert_eq!(announcement_with("2105ff").anomalies, [Anomaly::Unskippable { offset: 50, iei: 0x21 }]);
}

#[test]
fn optional_ies_may_be_out_of_order_or_repeated() {
    let decoded = announcement_with("81 80 81");
    assert_eq!(decoded.anomalies, [Anomaly::Repeated { ie: Ie::ProbeResponse, offset: 52 }]);
    assert_eq!(decoded.fields().last(), Some((51, Ie::ConfirmMode, &Value::Present)));
}

#[test]
fn a_decimal_iei_is_named_and_understood() {
    let decoded = announcement_with("50");
    assert!(decoded.well_formed().unwrap().ies.has(Ie::ConfirmMode));
    let text = "IEI written in decimal: confirm_mode at offset 50 has 0x50 for 0x80";
    assert_eq!(decoded.anomalies[0].to_string(), text);
    let alert = self::decoded(MCPTT, &format!("11 {G} {A} 0000 4e0001ff"));
    assert_eq!(alert.anomalies, [Anomaly::DecimalIei { ie: Ie::Location, offset: 21, found: 0x4e, wanted: 0x78 }]);
}

#[test]
fn a_wrong_message_is_still_shown_ie_by_ie() {
    let decoded = decoded(MCPTT, "03 1234 09 0000 00077369");
    let fields: Vec<_> = decoded.fields().map(|(at, ie, value)| format!("{at} {ie} {value}")).collect();
    assert_eq!(fields, ["1 call_id 4660", "3 call_type reserved (9)", "4 group_id "]);
    let anomalies: Vec<_> = decoded.anomalies.iter().map(Anomaly::to_string).collect();
    assert_eq!(
        anomalies,
        ["group_id at offset 4 has the impossible length 0", "sending_user at offset 6 runs 5 octets past the end"]
    );
    assert_eq!(self::decoded(MCPTT, "63").anomalies, [Anomaly::ReservedType { offset: 0, code: 0x63 }]);
    assert_eq!(self::decoded(MCPTT, "").anomalies, [Anomaly::Empty]);
}

#[test]
fn what_does_not_fit_is_refused() {
    assert_eq!(MCPTT.encode(&Message::new(Probe)), Err(EncodeError::Missing(Probe, Ie::GroupId)));
    assert_eq!(MCPTT.encode(&Message::new(PriorityEnded)), Err(EncodeError::NoSuchMessage(PriorityEnded)));
    let stray = sample(MCPTT, Announcement).with(Ie::PriorityId, Identifier(1));
    assert_eq!(MCPTT.encode(&stray), Err(EncodeError::NoSuchIe(Announcement, Ie::PriorityId)));
    let late = sample(MCPTT, Announcement).with(Ie::CallStartTime, WireTime::from_secs(1 << 40));
    assert_eq!(MCPTT.encode(&late), Err(EncodeError::Unfit(Ie::CallStartTime, "a smaller number")));
}

fn seeded() -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases: 4000, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Small octets make plausible lengths, so the decoder gets past the first of them.
fn plausible_octets() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop_oneof![4 => Just(0u8), 3 => 0u8..6, 2 => any::<u8>()], 0..90)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_byte_string_panics_the_decoder(
        header in prop_oneof![
            4 => (0u8..24).prop_map(|code| vec![code]),
            3 => (0x80u8..0x98).prop_map(|code| vec![0x16, code]),
            1 => prop::collection::vec(any::<u8>(), 0..4),
        ],
        body in plausible_octets(),
    ) {
        let payload = [header, body].concat();
        for codec in EVERY_CODEC {
            let decoded = codec.decode(&payload);
            prop_assert!(decoded.fields().all(|(offset, _, _)| offset <= payload.len()));
            let is_plain = codec.dialect == Dialect::Standard && decoded.anomalies.is_empty();
            if let Some(message) = decoded.message().filter(|message| is_plain && message.kind != McpttMessage) {
                prop_assert_eq!(codec.encode(message).unwrap().len(), payload.len());
            }
        }
    }
}
