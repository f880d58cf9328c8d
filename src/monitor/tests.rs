//! Short literal exchanges, and all that the monitor finds in them.

mod field;

use super::*;
use crate::spec::{Counter, Requirement::*, Severity::*};
use crate::text::parse_hex;
use crate::time::Instant;

const G: &str = "00077369703a674078";
const A: &str = "00077369703a614078";
const B: &str = "00077369703a624078";

const HOST_A: &str = "192.0.2.1";
const HOST_B: &str = "192.0.2.2";
const GROUP: &str = "239.255.0.9";

/// Milliseconds, source, destination and payload.
type Line = (i64, &'static str, &'static str, String);

/// The IE of a correct SDP that names this address.
fn sdp(address: &str) -> String {
    edited_sdp(address, "v=0", "v=0")
}

fn edited_sdp(address: &str, old: &str, new: &str) -> String {
    let text = format!(
        "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 {address}\r\nt=0 0\r\n\
         m=audio 30000 RTP/AVP 97\r\ni=speech\r\na=rtpmap:97 AMR-WB/16000\r\n\
         m=application 30002 udp MCPTT\r\na=fmtp:MCPTT mc_queueing\r\n"
    )
    .replace(old, new);
    format!("{:04x}{}", text.len(), hex::encode(&text))
}

fn datagram((millis, source, destination, hex): &Line) -> Datagram {
    let socket = |address: &str| (address.parse::<IpAddr>().unwrap(), MONP_PORT).into();
    Datagram {
        transport: Default::default(),
        time: Instant::after_epoch(Span::secs(1_700_000_000) + Span::millis(*millis)),
        source: socket(source),
        destination: socket(destination),
        ttl: Some(255),
        payload: parse_hex(hex).unwrap().into(),
    }
}

fn findings(premises: Premises, lines: &[Line]) -> Vec<Finding> {
    let (codec, mut monitor, mut findings) = (premises.codec, Monitor::new(premises), Vec::new());
    for (number, datagram) in (1..).zip(lines.iter().map(datagram)) {
        monitor.judge(FrameNumber(number), &datagram, &codec.decode(&datagram.payload), &mut findings);
    }
    findings
}

fn found(premises: Premises, lines: &[Line]) -> Vec<(u64, Requirement, Severity)> {
    findings(premises, lines).iter().map(|finding| (finding.frame.0, finding.requirement, finding.severity)).collect()
}

fn defaults() -> Premises {
    Premises::new(Profile::Mcptt)
}

/// The default timers and counters, declared in a device file.
fn configured() -> Premises {
    let timing = Timing::default();
    Premises::of(&Device { timing, ..Device::reference(Profile::Mcptt) }, Strictness::Normal)
}

fn lossless(premises: Premises) -> Premises {
    Premises { lossless: true, ..premises }
}

fn setup_requests(times: &[i64]) -> Vec<Line> {
    times.iter().map(|time| (*time, HOST_A, HOST_B, format!("08 1234 00 05 {A} {B} {}", sdp(HOST_A)))).collect()
}

/// A ends its emergency, B announces it all the same, and A answers after `delay`.
fn priority_ended_after(delay: i64) -> Vec<Line> {
    let emergency = format!("02 1234 03 2710 006553f100 006553f100 {G} {} {A} {A} 82 1267", sdp(GROUP));
    vec![
        (0, HOST_A, GROUP, emergency.clone()),
        (9998, HOST_A, GROUP, format!("04 1234 1267 006553f109 {A} {G} {A}")),
        // This crosses the END, so B is not at fault.
        (10_000, HOST_B, GROUP, emergency),
        (10_000 + delay, HOST_A, GROUP, format!("15 1234 01 006553f109 {G} {A} {A}")),
    ]
}

#[test]
fn a_late_priority_ended_is_a_warning_unless_nothing_was_lost() {
    let premises = || Premises::new(Profile::McpttPriorityId);
    // TFG14 is 83.3 ms at most, and the allowance is 5 ms.
    assert_eq!(found(lossless(premises()), &priority_ended_after(88)), []);
    assert_eq!(found(lossless(premises()), &priority_ended_after(89)), [(4, Tfg14Range, Fail)]);
    assert_eq!(found(premises(), &priority_ended_after(89)), [(4, Tfg14Range, Warning)]);
    let finding = &findings(premises(), &priority_ended_after(89))[0];
    assert_eq!(finding.doubt, Some("packet loss could explain this"));
    assert!(finding.text.contains("89 ms after the announcement in frame 3"), "{}", finding.text);
}

#[test]
fn a_private_call_with_correct_retransmissions_has_no_finding() {
    let mut lines = setup_requests(&[0, 40, 80]);
    lines.extend([90, 130, 170].map(|time| (time, HOST_B, HOST_A, format!("0a 1234 {A} {B} {}", sdp(HOST_B)))));
    lines.push((175, HOST_A, HOST_B, format!("0e 1234 {A} {B}")));
    lines.extend([5000, 5040, 5080].map(|time| (time, HOST_B, HOST_A, format!("0c 1234 {A} {B}"))));
    lines.push((5085, HOST_A, HOST_B, format!("0d 1234 {A} {B}")));
    assert_eq!(found(lossless(configured()), &lines), []);
}

#[test]
fn a_setup_request_too_many_fails_only_against_a_known_counter() {
    let lines = setup_requests(&[0, 40, 80, 120]);
    assert_eq!(found(configured(), &lines), [(4, PrivateSetupRepeated, Fail)]);
    assert_eq!(found(lossless(defaults()), &lines), [(4, PrivateSetupRepeated, Warning)]);
    let mut four = configured();
    four.settings.counters.insert(Counter::Cfp1, 4);
    assert_eq!(found(four, &lines), []);
}

#[test]
fn loss_can_explain_a_gap_of_whole_periods_only() {
    assert_eq!(found(configured(), &setup_requests(&[0, 45])), []);
    assert_eq!(found(configured(), &setup_requests(&[0, 46])), [(2, PrivateSetupRepeated, Fail)]);
    assert_eq!(found(configured(), &setup_requests(&[0, 80])), [(2, PrivateSetupRepeated, Warning)]);
    assert_eq!(found(lossless(configured()), &setup_requests(&[0, 80])), [(2, PrivateSetupRepeated, Fail)]);
}

#[test]
fn without_timestamps_copies_are_still_counted_but_not_timed() {
    let untimed = Premises { timed: false, ..configured() };
    assert_eq!(found(untimed, &setup_requests(&[0, 0, 0, 0])), [(4, PrivateSetupRepeated, Fail)]);
}

#[test]
fn a_private_sdp_with_another_hosts_address_fails_once() {
    let lines = [0, 40].map(|time| (time, HOST_A, HOST_B, format!("08 1234 00 05 {A} {B} {}", sdp(HOST_B))));
    assert_eq!(found(defaults(), &lines), [(1, SdpOwnAddress, Fail)]);
    let text = &findings(defaults(), &lines)[0].text;
    assert!(text.ends_with("`c=IN IP4 192.0.2.2` at session level; wanted `c=IN IP4 192.0.2.1`"), "{text}");
}

#[test]
fn announcing_too_soon_fails_and_a_long_gap_only_warns() {
    let announcement = format!("02 1234 01 2710 006553f100 006553f100 {G} {} {A} {A}", sdp(GROUP));
    let at = |times: &[i64]| {
        let lines: Vec<_> = times.iter().map(|time| (*time, HOST_A, GROUP, announcement.clone())).collect();
        found(lossless(defaults()), &lines)
    };
    assert_eq!(at(&[0, 6667, 20_000, 30_000]), []);
    assert_eq!(at(&[0, 6600]), [(2, Tfg2Range, Fail)]);
    assert_eq!(at(&[0, 13_400]), [(2, Tfg2Range, Warning)]);
}

#[test]
fn one_datagram_can_be_wrong_by_itself() {
    let alone = |destination, hex: String| found(defaults(), &[(0, HOST_A, destination, hex)]);
    assert_eq!(alone(GROUP, format!("01 {G}")), []);
    assert_eq!(alone(HOST_B, format!("01 {G}")), [(1, MonpDestination, Fail)]);
    assert_eq!(alone(GROUP, "01 00077369".to_owned()), [(1, MonpWellFormed, Fail)]);
    assert_eq!(alone(GROUP, format!("03 1234 05 {G} {A}")), [(1, MonpLegalValues, Fail)]);
}

#[test]
fn the_address_of_each_medium_is_judged() {
    let with_line = |line: &str| {
        let sdp = edited_sdp(HOST_A, "i=speech\r\n", &format!("i=speech\r\n{line}\r\n"));
        found(defaults(), &[(0, HOST_A, HOST_B, format!("08 1234 00 05 {A} {B} {sdp}"))])
    };
    assert_eq!(with_line("c=IN IP4 192.0.2.1"), []);
    assert_eq!(with_line("c=IN IP4 192.0.2.2"), [(1, SdpOwnAddress, Fail)]);
}

#[test]
fn a_codec_goes_by_its_rtpmap_whatever_its_number() {
    let answered = |offer: &str, answer: &str| {
        let speech = |host, new| edited_sdp(host, "97\r\ni=speech\r\na=rtpmap:97 AMR-WB/16000", new);
        let request = (0, HOST_A, HOST_B, format!("08 1234 00 05 {A} {B} {}", speech(HOST_A, offer)));
        found(defaults(), &[request, (5, HOST_B, HOST_A, format!("0a 1234 {A} {B} {}", speech(HOST_B, answer)))])
    };
    let mapped = |number: u8, name: &str| format!("{number}\r\ni=speech\r\na=rtpmap:{number} {name}/8000");
    assert_eq!(answered(&mapped(35, "AMR"), &mapped(97, "amr")), []);
    assert_eq!(answered("0\r\ni=speech\r\na=fmtp:0 x", &mapped(97, "PCMU")), []);
    assert_eq!(answered(&mapped(35, "AMR"), &mapped(35, "G729")), [(2, SdpAnswer, Fail)]);
}
