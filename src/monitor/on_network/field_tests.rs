//! What real networks add to a call: keep-alives, other services, a SIP core, and a second server.

use crate::monitor::{Audit, FrameNumber, Premises};
use crate::spec::{Area, Device, Profile, Strictness};
use crate::time::{Instant, Span};
use crate::wire::on_network::tests::invite;
use crate::wire::{Datagram, Transport, on_network};
use bytes::Bytes;

const SERVER: u8 = 1;
const CLIENT: u8 = 2;
const CORE: u8 = 3;
const NONE: [&str; 0] = [];

/// Each message has the hosts that it comes from and goes to.
fn findings(premises: Premises, messages: &[(u8, u8, Bytes)]) -> Vec<String> {
    let mut audit = Audit::new(Premises { from_the_field: true, ..premises });
    for (frame, (from, to, payload)) in (1..).zip(messages) {
        let [source, destination] = [*from, *to].map(|host| ([192, 0, 2, host], 5060).into());
        let (time, payload) = (Instant::after_epoch(Span::secs(frame)), payload.clone());
        let datagram = Datagram { time, source, destination, ttl: None, payload, transport: Transport::Udp };
        audit.judge(FrameNumber(frame as u64), &datagram, &on_network::decode(&datagram.payload)[0], Some(Span::ZERO));
    }
    let findings = audit.finish().findings;
    findings
        .iter()
        .map(|finding| format!("{} {} frame {}", finding.severity, finding.requirement, finding.frame))
        .collect()
}

fn found(messages: &[(u8, u8, Bytes)]) -> Vec<String> {
    findings(Premises::new(Profile::McpttOnNetwork), messages)
}

fn re_invite(branch: &str) -> Bytes {
    invite(&[("CSeq: 1 ", "CSeq: 2 "), (">\nCall-ID", ">;tag=s\nCall-ID"), ("z9hG4bK1", branch)])
}

#[test]
fn a_keep_alive_warns_at_most_and_broken_sip_still_fails() {
    let alone = |payload: &'static [u8]| found(&[(CLIENT, SERVER, Bytes::from_static(payload))]);
    assert_eq!(alone(b"hello"), ["warning sip-well-formed frame 1"]);
    assert_eq!(alone(b"\x01\x01\0\0\x21\x12\xa4\x42twelve octet"), NONE);
    assert_eq!(alone(b"INVITE sip:a\r\n\r\n"), ["fail sip-well-formed frame 1"]);
}

#[test]
fn another_services_emergency_is_not_an_mcptt_call() {
    let video = invite(&[("mcptt-info+xml", "mcvideo-info+xml"), (".mcptt", ".mcvideo")]);
    assert_eq!(found(&[(CLIENT, SERVER, video)]), NONE);
    let nameless = invite(&[("mcptt-info+xml", "other+xml"), (".mcptt", ".other")]);
    assert_eq!(found(&[(CLIENT, SERVER, nameless)]), ["fail invite-bodies frame 1"]);
}

#[test]
fn a_core_that_hides_the_topology_is_not_a_client() {
    let passed_on = |call_id| invite(&[("P-Preferred", "P-Asserted"), ("z9hG4bK1", "z9hG4bK7"), ("c1", call_id)]);
    let (first, again) = ((CLIENT, CORE, invite(&[])), (CLIENT, CORE, re_invite("z9hG4bK2")));
    assert_eq!(
        found(&[first.clone(), (CORE, SERVER, passed_on("c1")), again, (CORE, SERVER, re_invite("z9hG4bK8"))]),
        NONE
    );
    assert_eq!(found(&[first, (CORE, SERVER, passed_on("c7"))]), NONE);
    assert_eq!(found(&[(CORE, SERVER, passed_on("c1"))]), ["warning invite-feature-tags frame 1"]);
    assert_eq!(found(&[(CLIENT, CORE, invite(&[("P-Preferred", "X")]))]), ["fail invite-feature-tags frame 1"]);
}

#[test]
fn a_request_keeps_its_number_only_for_another_server() {
    let tried_at = |host| {
        found(&[
            (CLIENT, SERVER, invite(&[])),
            (CLIENT, host, re_invite("z9hG4bK2")),
            (CLIENT, SERVER, re_invite("z9hG4bK3")),
        ])
    };
    assert_eq!(tried_at(CORE), NONE);
    assert_eq!(tried_at(SERVER), ["fail sip-dialog frame 3"]);
}

#[test]
fn a_client_may_call_only_the_psi_or_a_session_that_a_server_named() {
    let mut device = Device::reference_on_network(Area::OnNetwork);
    (device.on_network.psi, device.on_network.priorities) = (Some("sip:psi@x".to_owned()), Default::default());
    let call = |target: &str, id| {
        let text = String::from_utf8(invite(&[("c1", id)]).to_vec()).unwrap();
        (CLIENT, SERVER, format!("INVITE {target} SIP/2.0\r\n{}", text.split_once("\r\n").unwrap().1).into())
    };
    let called = invite(&[("alice@192.0.2.2:5064>", "session@192.0.2.1>;isfocus"), ("c1", "c0")]);
    let after = |first, target| findings(Premises::of(&device, Strictness::Normal), &[first, call(target, "c2")]);
    assert_eq!(after((SERVER, CLIENT, called.clone()), "sip:session@192.0.2.1"), NONE);
    assert_eq!(after((SERVER, CLIENT, called), "sip:other@192.0.2.1"), ["fail invite-to-psi frame 2"]);
    assert_eq!(after(call("sip:psi@x", "c1"), "sip:session@192.0.2.1"), ["fail invite-to-psi frame 2"]);
}

#[test]
fn an_emergency_refer_with_no_priority_does_not_pass() {
    let refer = |changes: &[_]| found(&[(CLIENT, SERVER, invite(&[&[("INVITE", "REFER")], changes].concat()))]);
    assert_eq!(refer(&[]), NONE);
    assert_eq!(refer(&[("Resource-Priority", "X")]), ["inconclusive resource-priority-raised frame 1"]);
    assert_eq!(refer(&[("Resource-Priority", "X"), (">true<", ">false<")]), NONE);
}
