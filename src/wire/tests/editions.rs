//! The profiles whose bytes differ most from published MCPTT: MCVideo and the early draft.

use super::*;

fn octets(hex: &str) -> Value {
    Value::Octets(Text(parse_hex(hex).unwrap().into()))
}

#[test]
fn mcvideo_group_call_messages_travel_in_a_carrier() {
    let message = |kind| sample(MCVIDEO, kind);
    both_ways(MCVIDEO, message(Probe), "16 81 00077369703a674078");
    both_ways(
        MCVIDEO,
        message(Announcement).with(Ie::ConfirmMode, Value::Present).with(Ie::ProbeResponse, Value::Present),
        &format!("16 82 1234 01 2710 006553f100 006553f105 {G} {V0} {A} {B} 80 81"),
    );
    both_ways(MCVIDEO, message(Accept), &format!("16 83 1234 01 {G} {B}"));
    both_ways(MCVIDEO, message(EmergencyEnd), &format!("16 84 1234 006553f105 {B} {G} {A}"));
    both_ways(MCVIDEO, message(ImminentPerilEnd), &format!("16 85 1234 006553f105 {B} {G} {A}"));
    let broadcast = message(Broadcast).with(Ie::CallType, CallType::Broadcast);
    both_ways(MCVIDEO, broadcast, &format!("16 86 1234 02 {A} {G} {V0}"));
    both_ways(MCVIDEO, message(BroadcastEnd), &format!("16 87 1234 {G} {A}"));
}

#[test]
fn mcvideo_private_call_messages() {
    let request = sample(MCVIDEO, PrivateSetupRequest).with(Ie::CallType, CallType::Private);
    both_ways(MCVIDEO, request, &format!("16 88 1234 01 05 {A} {B} {V0}"));
    both_ways(MCVIDEO, sample(MCVIDEO, PrivateAccept), &format!("16 8a 1234 {A} {B} {V0}"));
    both_ways(MCVIDEO, sample(MCVIDEO, PrivateReject), &format!("16 8b 1234 04 {A} {B}"));
    for (kind, code) in
        [(PrivateRinging, "89"), (PrivateRelease, "8c"), (PrivateReleaseAck, "8d"), (PrivateAcceptAck, "8e")]
    {
        both_ways(MCVIDEO, sample(MCVIDEO, kind), &format!("16 {code} 1234 {A} {B}"));
    }
}

#[test]
fn mcvideo_alerts_take_the_codes_of_the_missing_private_cancel() {
    both_ways(MCVIDEO, sample(MCVIDEO, Alert), &format!("16 8f {G} {A} 00034f7267"));
    for (kind, code) in [(AlertAck, "90"), (AlertCancel, "91"), (AlertCancelAck, "92")] {
        both_ways(MCVIDEO, sample(MCVIDEO, kind), &format!("16 {code} {G} {A} {B}"));
    }
    let cancel = sample(MCPTT, PrivateEmergencyCancel);
    assert_eq!(MCVIDEO.encode(&cancel), Err(EncodeError::NoSuchMessage(PrivateEmergencyCancel)));
}

#[test]
fn video_push_messages() {
    let request = |kind| sample(MCVIDEO, kind).with(Ie::Requester, "sip:b@x");
    both_ways(
        MCVIDEO,
        request(PrivatePushRequest).with(Ie::RecipientUser, "sip:c@x"),
        &format!("16 93 1234 {B} {A} 00077369703a634078"),
    );
    both_ways(
        MCVIDEO,
        request(GroupPushRequest).with(Ie::RecipientGroup, "sip:g@x").with(Ie::VideoInformation, octets("01 0001 67")),
        &format!("16 94 1234 {B} {A} {G} 79 01 0001 67"),
    );
    both_ways(MCVIDEO, sample(MCVIDEO, PushTrying), "16 95 1234");
    let notify = |result: u32| {
        let message = Message::new(NotifyPush).with(Ie::CallId, Identifier(0x1234)).with(Ie::PushResult, result);
        message.with(Ie::Notifier, "sip:a@x").with(Ie::NotifiedUser, "sip:b@x")
    };
    both_ways(MCVIDEO, notify(0).with(Ie::RecipientGroup, "sip:g@x"), &format!("16 96 1234 00 {A} {B} 7b {G}"));
    both_ways(
        MCVIDEO,
        notify(1).with(Ie::RecipientUser, "sip:c@x").with(Ie::Reason, Reason::Busy),
        &format!("16 96 1234 01 {A} {B} 7a 00077369703a634078 20 02"),
    );
}

#[test]
fn a_missing_carrier_is_malformed_and_a_carrier_length_is_not() {
    let bare = decoded(MCVIDEO, &format!("81 {G}"));
    assert_eq!(bare.anomalies, [Anomaly::NoCarrier]);
    assert_eq!((bare.message().map(Message::kind), bare.well_formed().is_some()), (Some(Probe), false));
    let counted = decoded(MCVIDEO, &format!("16 000a 81 {G}"));
    assert_eq!(counted.anomalies, [Anomaly::CarrierLength]);
    assert_eq!(counted.well_formed().unwrap().get(Ie::GroupId), Some(&"sip:g@x".into()));
    assert_eq!(decoded(MCVIDEO, "16").anomalies, [Anomaly::Empty]);
    assert_eq!(decoded(MCVIDEO, "16 97").anomalies, [Anomaly::ReservedType { offset: 1, code: 0x97 }]);
}

#[test]
fn mcvideo_leaves_mcptt_messages_and_unknown_call_types_unnamed() {
    assert_eq!(decoded(MCVIDEO, &format!("01 {G}")).well_formed().unwrap().kind, McpttMessage);
    let request = decoded(MCVIDEO, &format!("16 88 1234 01 06 {A} {B} {V0}"));
    assert_eq!(request.well_formed().unwrap().ies.call_type(), Some(CallType::Reserved(6)));
}

#[test]
fn draft_messages_have_another_order_and_one_short_length() {
    both_ways(DRAFT, sample(DRAFT, Probe), "01 00077369703a674078");
    both_ways(
        DRAFT,
        sample(DRAFT, Announcement).with(Ie::CallType, CallType::Emergency).with(Ie::ConfirmMode, Value::Present),
        "02123403271000077369703a6740780005763d300d0a00077369703a614078006553f100006553f105077369703a62407880",
    );
    for (kind, code) in [(EmergencyEnd, "04"), (ImminentPerilEnd, "05")] {
        let end = sample(DRAFT, kind).with(Ie::SendingUser, "sip:a@x");
        both_ways(DRAFT, end, &format!("{code} 1234 {G} {A} 006553f105 077369703a624078"));
    }
}

#[test]
fn the_draft_refuses_what_its_tables_cannot_hold() {
    let answer = sample(DRAFT, Announcement).with(Ie::ProbeResponse, Value::Present);
    assert_eq!(DRAFT.encode(&answer), Err(EncodeError::NoSuchIe(Announcement, Ie::ProbeResponse)));
    let long = sample(DRAFT, Announcement).with(Ie::LastChangeUser, "u".repeat(256).as_str());
    assert_eq!(DRAFT.encode(&long), Err(EncodeError::Unfit(Ie::LastChangeUser, "255 octets at most")));
}

#[test]
fn a_draft_accept_may_end_in_the_call_start_time() {
    let accept = decoded(DRAFT, &format!("03 1234 01 {G} {B} 006553f100"));
    assert_eq!(accept.anomalies, [Anomaly::Untabled { ie: Ie::CallStartTime, offset: 22 }]);
    assert!(accept.well_formed().is_some());
}
