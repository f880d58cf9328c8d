//! SIP and Diameter messages written out in full, sound and damaged.

use super::diameter::{Avp, Avps, Diameter, avp};
use super::*;
use crate::text::parse_hex;
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value as Json, json};

/// A modify that python-diameter encoded: flow 1, QCI 65, both bit rates 64000, ARP 2/0/1.
pub const MODIFY: &str = "
    01000158 c0800036 01000077 00000001 00000002 00000107 40000013 61732e74 6573743b 313b3200 00000102 4000000c
    01000077 00000115 4000000c 00000001 00000108 4000000f 61732e74 65737400 00000128 4000000c 74657374 0000011b
    4000000c 74657374 00000274 c0000038 000028af 0000010a 4000000c 000028af 00000275 c0000010 000028af 00000001
    00000276 c0000010 000028af 00000000 00000db0 c00000b8 000028af 00000386 c0000010 000028af 00000002 00000384
    c0000012 000028af 00000100 f1100000 00000398 8000000e 000028af 00010000 000003f8 c0000078 000028af 00000404
    c0000010 000028af 00000041 00000203 c0000010 000028af 0000fa00 00000401 c0000010 000028af 0000fa00 0000040a
    c000003c 000028af 00000416 c0000010 000028af 00000002 00000417 c0000010 000028af 00000000 00000418 c0000010
    000028af 00000001";

const HEAD: &str = r#"INVITE sip:mcptt@example.org SIP/2.0
Via: SIP/2.0/UDP 192.0.2.2:5062;branch=z9hG4bK1
From: "A; <b>" <sip:alice@example.org>;tag=a
To: <sip:mcptt@example.org>
Call-ID: c1
CSeq: 1 INVITE
Contact: <sip:alice@192.0.2.2:5064>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
Accept-Contact: *;+g.3gpp.mcptt;require;explicit
a: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";
  explicit;require
P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
Resource-Priority: wps.2, MCPTTP.15
Content-Type: multipart/mixed;boundary=b
"#;

const BODY: &str = r#"--b
Content-Type: application/sdp

v=0
m=audio 4000 RTP/AVP 99
i=speech
a=rtpmap:99 AMR-WB/16000

--b
Content-Type: application/vnd.3gpp.mcptt-info+xml

<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
<session-type>prearranged</session-type>
<mcptt-request-uri type="Normal"><mcpttURI>sip:fire@example.org</mcpttURI></mcptt-request-uri>
<emergency-ind type="Normal"><mcpttBoolean>true</mcpttBoolean></emergency-ind>
<alert-ind type="Normal"><mcpttBoolean>false</mcpttBoolean></alert-ind>
<mcptt-client-id type="Normal"><mcpttString>urn:uuid:1</mcpttString></mcptt-client-id>
</mcptt-Params></mcpttinfo>
--b--
"#;

/// An emergency INVITE with these replacements made, and a true Content-Length.
pub fn invite(changes: &[(&str, &str)]) -> Bytes {
    let change = |text: &str| changes.iter().fold(text.to_owned(), |text, (old, new)| text.replace(old, new));
    let (head, body) = (change(HEAD).replace('\n', "\r\n"), change(BODY).replace('\n', "\r\n"));
    format!("{head}Content-Length: {}\r\n\r\n{body}", body.len()).into()
}

pub fn octets(hex: &str) -> Bytes {
    parse_hex(hex).unwrap().into()
}

fn ies(decoded: &Decoded) -> Json {
    serde_json::to_value(&decoded.message().unwrap().ies).unwrap()
}

/// The first anomaly, after what it makes of the message.
fn flaw(payload: &Bytes) -> String {
    let decoded = decode(payload).swap_remove(0);
    let weight = match (decoded.unreadable(), decoded.well_formed()) {
        (Some(_), _) => "unreadable",
        (None, Some(_)) => "loose",
        (None, None) => "malformed",
    };
    decoded.anomalies().first().map_or("sound".to_owned(), |anomaly| format!("{weight}: {anomaly}"))
}

#[track_caller]
fn assert_flaw(payload: &Bytes, start: &str) {
    assert!(flaw(payload).starts_with(start), "{} is not {start}", flaw(payload));
}

#[test]
fn an_invite_gives_its_fields_and_indicators() {
    let decoded = decode(&invite(&[])).swap_remove(0);
    assert_eq!((decoded.message().unwrap().kind, decoded.anomalies()), (MessageType::SipInvite, &[][..]));
    let icsi = "+g.3gpp.icsi-ref=urn:urn-7:3gpp-service.ims.icsi.mcptt";
    let wanted = json!({
        "method": "INVITE", "request_uri": "sip:mcptt@example.org", "sip_call_id": "c1", "cseq": 1, "from_tag": "a",
        "branch": "z9hG4bK1", "contact_tags": format!("+g.3gpp.mcptt, {icsi}"),
        "accept_contact": format!("+g.3gpp.mcptt;require;explicit, {icsi};require;explicit"),
        "preferred_service": "urn:urn-7:3gpp-service.ims.icsi.mcptt",
        "resource_priority": "mcpttp.15", "foreign_priority": "wps.2",
        "body_parts": "application/sdp, application/vnd.3gpp.mcptt-info+xml",
        "sdp": "v=0\r\nm=audio 4000 RTP/AVP 99\r\ni=speech\r\na=rtpmap:99 AMR-WB/16000\r\n",
        "session_type": "prearranged", "mcptt_request_uri": "sip:fire@example.org",
        "emergency_ind": true, "alert_ind": false, "mcptt_client_id": "urn:uuid:1",
    });
    assert_eq!(ies(&decoded), wanted);
}

#[test]
fn a_to_tag_makes_it_a_re_invite() {
    let decoded = decode(&invite(&[("To: <sip:mcptt@example.org>", "t: tel:+1234 ; tag = z")])).swap_remove(0);
    assert_eq!((decoded.message().unwrap().kind, &ies(&decoded)["to_tag"]), (MessageType::SipReInvite, &json!("z")));
}

#[test]
fn other_legal_forms_of_the_body_say_the_same() {
    let prefixed = [
        ("<mcpttinfo xmlns=", "<m:mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\" xmlns:m="),
        ("</mcpttinfo", "</m:mcpttinfo"),
    ];
    let nested = [
        ("boundary=b", "boundary=\"b\""),
        (
            "--b\nContent-Type: application/vnd",
            "--b  \nContent-Type: multipart/related;boundary=bb\n\nnote\n--bb\ncontent-type: APPLICATION/vnd",
        ),
        ("--b--", "--bb--\n--b\n\n--b--\nnote"),
    ];
    for changes in [
        &prefixed[..],
        &nested,
        &[(">true<", "><![CDATA[1]]><")],
        &[("</mcptt-Params>", "<v:emergency-ind xmlns:v=\"urn:v\">no</v:emergency-ind></mcptt-Params>")],
        &[("<mcpttinfo x", "\n<?xml version=\"1.0\"?><mcpttinfo x")],
    ] {
        let decoded = decode(&invite(changes)).swap_remove(0);
        assert_eq!((decoded.anomalies(), &ies(&decoded)["emergency_ind"]), (&[][..], &json!(true)), "{changes:?}");
    }
}

#[test]
fn each_flaw_of_sip_is_named() {
    let whole = invite(&[]);
    assert_flaw(&whole.slice(..whole.len() - 3), "malformed: Content-Length is 640, and the body has 637 octets");
    assert_flaw(&whole.slice(..100), "malformed: no blank line ends the header fields");
    assert_flaw(&b"GET / HTTP/1.1\r\n\r\n"[..].into(), "malformed: `GET / HTTP/1.1` is neither a SIP request line");
    for (change, start) in [
        (("Call-ID: c1\n", ""), "malformed: there is no Call-ID header field"),
        (("CSeq: 1 INVITE", "CSeq: 1 BYE"), "malformed: CSeq names the method `BYE`"),
        (("CSeq: 1 INVITE", "CSeq: one INVITE"), "malformed: CSeq is not a number and a method"),
        (("Call-ID: c1", "Call-ID c1"), "malformed: `Call-ID c1` is no header field, at offset 162"),
        ((";boundary=b", ""), "malformed: `multipart/mixed` has no boundary"),
        (("--b--", "--b"), "malformed: the multipart body is not closed by its boundary `b`"),
        (("</mcptt-Params>", ""), "malformed: in the mcpttinfo at offset"),
        ((">true<", ">yes<"), "malformed: in the mcpttinfo at offset"),
        (("<mcpttBoolean>true</mcpttBoolean>", "true"), "loose: in the mcpttinfo, emergency-ind has no mcpttBoolean"),
        ((" xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"", ""), "loose: in the mcpttinfo, it has no namespace"),
    ] {
        assert_flaw(&invite(&[change]), start);
    }
}

#[test]
fn what_is_encrypted_or_beyond_a_limit_is_not_called_malformed() {
    let (deep, many, long) = ("<a b='>'>".repeat(5000), "X: y\n".repeat(300) + "Call-ID", "x".repeat(65_000));
    for (change, start) in [
        (
            ("<emergency-ind type=\"Normal\"", "<emergency-ind type=\"Encrypted\""),
            "the emergency-ind element is encrypted",
        ),
        (("<session-type>", "<EncryptedData/><session-type>"), "the mcptt-Params element is encrypted"),
        (("multipart/mixed", "application/pkcs7-mime"), "the body is encrypted"),
        (("Content-Type: multipart", "e: gzip\nContent-Type: multipart"), "the body is coded as `gzip`"),
        (("<mcpttinfo x", "<!DOCTYPE a [<!ENTITY b 'c'>]><mcpttinfo x"), "the mcpttinfo body has a DTD"),
        (("<session-type>", &deep), "the message is beyond the tester's limit of 32 levels of XML"),
        (("Call-ID", &many), "the message is beyond the tester's limit of 256 header fields"),
        (("v=0", &long), "the message is beyond the tester's limit of 65000 octets"),
    ] {
        assert_flaw(&invite(&[change]), &format!("unreadable: {start}"));
    }
    let long = [&octets("01011170 c0800036 01000077")[..], &[0; 69_988]].concat();
    assert_flaw(&long.into(), "unreadable: the message is beyond the tester's limit of 65000 octets");
    assert_flaw(&octets("16 0301 0200 01"), "unreadable: the traffic is encrypted with TLS");
}

#[test]
fn a_modify_gives_its_bearer_and_its_arp() {
    let [decoded] = &decode(&octets(MODIFY))[..] else { panic!("one bearer") };
    assert_eq!((decoded.message().unwrap().kind, decoded.anomalies()), (MessageType::GarModify, &[][..]));
    let wanted = json!({
        "application_id": 16_777_335, "hop_by_hop": 1, "end_to_end": 2, "session_id": "as.test;1;2",
        "auth_application_id": "16777335", "auth_session_state": 1, "origin_host": "as.test", "origin_realm": "test",
        "destination_realm": "test", "supported_features": true, "tmgi": "00000100f110", "flow_id": "0001",
        "qos_information": true, "qci": 65, "max_bitrate": 64_000, "guaranteed_bitrate": 64_000,
        "arp": {"priority_level": 2, "pre_emption_capability": 0, "pre_emption_vulnerability": 1},
    });
    assert_eq!(ies(decoded), wanted);
    assert_eq!(mb2::build(decoded.message().unwrap()).encode(), octets(MODIFY), "written as the other encoder does");
}

#[test]
fn flags_left_out_of_an_arp_have_their_defaults() {
    // The two AVPs are given codes that mean nothing.
    let hex = MODIFY.replace("00000417", "00009417").replace("00000418", "00009418");
    assert_eq!(decode(&octets(&hex))[0].message().unwrap().ies.arp(), Some(Arp::new(2, 1, 0)));
}

#[test]
fn each_flaw_of_diameter_is_named() {
    assert_flaw(&octets(MODIFY).slice(..12), "malformed: 12 octets are too few for a Diameter header");
    assert_flaw(&octets(MODIFY).slice(..340), "malformed: the length is 344, and there are 340 octets, at offset 1");
    for (old, new, start) in [
        ("01000158", "02000158", "the Diameter version is 2"),
        (
            "00000107 40000013",
            "00000107 40000003",
            "AVP 263 (SESSION-ID) has the length 3, where 8 to 324 would fit, at offset 20",
        ),
        (
            "c000003c",
            "c0000040",
            "AVP 1034 (ALLOCATION-RETENTION-PRIORITY) has the length 64, where 12 to 60 would fit",
        ),
        ("c0000012", "c0000011", "AVP 900 (TMGI) holds 5 octets, not 6"),
        ("00000416", "00009416", "Allocation-Retention-Priority has no Priority-Level"),
        ("00000386", "00009386", "MBMS-Bearer-Request has no MBMS-StartStop-Indication"),
    ] {
        assert_flaw(&octets(&MODIFY.replace(old, new)), &format!("malformed: {start}"));
    }
    let nested =
        (0..100).fold(Avp::number(avp::PRIORITY_LEVEL, 1), |inner, _| Avp::grouped(avp::QOS_INFORMATION, vec![inner]));
    let deep = Diameter { avps: Avps(vec![nested]), ..Diameter::parse(&octets(MODIFY)).unwrap().0 };
    assert_flaw(&deep.encode().into(), "unreadable: the message is beyond the tester's limit of 8 levels");
}

#[test]
fn stronger_means_a_gain_in_one_field_and_no_loss() {
    let normal = Arp::new(9, 1, 0);
    let others = ["8/1/0", "9/0/0", "9/1/1", "9/1/0", "10/1/0", "10/0/1"];
    use Strength::*;
    assert_eq!(
        others.map(|arp| arp.parse::<Arp>().unwrap().against(normal)),
        [Stronger, Stronger, Stronger, Equal, Weaker, Mixed]
    );
    assert!(["0/0/0", "16/0/0", "1/2/0", "1/0", "a/0/0"].iter().all(|arp| arp.parse::<Arp>().is_err()));
}

#[test]
fn a_stream_is_cut_at_the_same_places_however_it_arrives() {
    let messages = [invite(&[]), octets(MODIFY), invite(&[("v=0", &"x".repeat(3000))])];
    for size in [1, 7, 600, 10_000] {
        let (mut framer, mut cut) = (Framer::default(), Vec::new());
        for piece in messages.concat().chunks(size) {
            framer.push(piece);
            cut.extend(std::iter::from_fn(|| framer.pop()));
        }
        assert_eq!((&cut[..], framer.is_empty(), framer.is_lost), (&messages[..], true, false), "by {size}");
    }
}

#[test]
fn a_stream_with_no_end_in_sight_is_given_up() {
    let endless = [&b"INVITE sip:a SIP/2.0\r\nX: "[..], &[b'x'; 70_000]].concat();
    for stream in [&b"hello\r\n"[..], &[1, 0, 0, 4], &[1, 0xff, 0xff, 0xff], &[0x16, 3, 1], &endless] {
        let mut framer = Framer::default();
        framer.push(stream);
        assert!(framer.pop().is_some() && framer.is_lost && framer.pop().is_none(), "{:?}", &stream[..3]);
    }
}

/// A sound message with a few octets changed, and perhaps cut short.
pub fn damaged() -> impl Strategy<Value = Bytes> {
    let changes =
        prop::collection::vec((any::<Index>(), prop::sample::select(&b"\0\x01\x1b\r\n \"<>;:=-9\xc3\xff"[..])), 1..6);
    (any::<bool>(), changes, any::<Option<Index>>()).prop_map(|(is_sip, changes, cut)| {
        let mut message = if is_sip { invite(&[]) } else { octets(MODIFY) }.to_vec();
        changes.into_iter().for_each(|(at, octet)| *at.get_mut(&mut message) = octet);
        message.truncate(cut.map_or(usize::MAX, |cut| cut.index(message.len())));
        message.into()
    })
}

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn damage_gives_a_message_or_a_reason_and_no_control_character(payload in damaged()) {
        for decoded in decode(&payload) {
            prop_assert!(decoded.message().is_some() || !decoded.anomalies().is_empty());
            let text = crate::report::decoded::text(&decoded);
            prop_assert!(!text.contains(['\x1b', '\r', '\0']), "{text:?}");
        }
    }
}
