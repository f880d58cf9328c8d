//! Captures of a client, a server and a BM-SC, written out as lists of events.

use crate::monitor::{Audit, FrameNumber, Premises};
use crate::spec::{Area, CallKind, Device, Profile, Strictness};
use crate::time::{Instant, Span};
use crate::wire::on_network::tests::{MODIFY, invite, octets};
use crate::wire::on_network::{self, Arp, Tmgi, mb2};
use crate::wire::{Datagram, Ie, MessageType, MessageType::*, Transport, Value};
use bytes::Bytes;

const EMERGENCY: &str = "<emergency-ind type=\"Normal\"><mcpttBoolean>true</mcpttBoolean></emergency-ind>\n";
const ALERT: &str = "<alert-ind type=\"Normal\"><mcpttBoolean>false</mcpttBoolean></alert-ind>\n";

struct Capture {
    audit: Audit,
    frames: u64,
    now: Instant,
    cseq: u32,
    resolution: Option<Span>,
}

impl Capture {
    fn new(device: Option<Device>) -> Capture {
        let premises =
            device.map_or(Premises::new(Profile::McpttOnNetwork), |device| Premises::of(&device, Strictness::Normal));
        Capture { audit: Audit::new(premises), frames: 0, now: Instant::EPOCH, cseq: 0, resolution: Some(Span::ZERO) }
    }

    fn frame(mut self, host: u8, payload: Bytes) -> Capture {
        (self.frames, self.now) = (self.frames + 1, self.now + Span::millis(10));
        let (source, destination) = (([192, 0, 2, host], 40_000).into(), ([192, 0, 2, 9], 5060).into());
        let datagram = Datagram { time: self.now, source, destination, ttl: None, payload, transport: Transport::Tcp };
        for decoded in on_network::decode(&datagram.payload) {
            self.audit.judge(FrameNumber(self.frames), &datagram, &decoded, self.resolution);
        }
        self
    }

    /// The client's next INVITE with this indicator and level, and the server's response.
    fn asks(mut self, indicator: &str, level: u8, status: &str) -> Capture {
        self.cseq += 1;
        let indicators = match indicator.split_once('=') {
            Some(("emergency", "true")) => format!("{EMERGENCY}{ALERT}"),
            Some((name, value)) => EMERGENCY.replace("emergency", name).replace("true", value),
            None => String::new(),
        };
        let (cseq, to) =
            (format!("CSeq: {} ", self.cseq), if self.cseq > 1 { ">;tag=s\nCall-ID" } else { ">\nCall-ID" });
        let (both, level, branch) =
            (format!("{EMERGENCY}{ALERT}"), format!("MCPTTP.{level}"), format!("z9hG4bK{}", self.cseq));
        let request = invite(&[
            (&both, &indicators),
            ("MCPTTP.15", &level),
            ("CSeq: 1 ", &cseq),
            (">\nCall-ID", to),
            ("z9hG4bK1", &branch),
        ]);
        let response = format!(
            "SIP/2.0 {status}\r\nVia: SIP/2.0/TCP a\r\nFrom: <sip:a>;tag=a\r\nTo: <sip:b>;tag=s\r\nCall-ID: c1\r\n{cseq}INVITE\r\nl: 0\r\n\r\n"
        );
        self.frame(2, request).frame(1, response.into())
    }

    /// A message with no body, in the client's call and with its latest CSeq.
    fn plain(self, host: u8, start: &str, method: &str) -> Capture {
        let fields = format!("From: <sip:a>;tag=a\r\nTo: <sip:b>;tag=s\r\nCall-ID: c1\r\nCSeq: {} {method}", self.cseq);
        self.frame(host, format!("{start}\r\nVia: SIP/2.0/TCP a;branch={method}\r\n{fields}\r\nl: 0\r\n\r\n").into())
    }

    fn hangs_up(mut self) -> Capture {
        self.cseq += 1;
        self.plain(2, "BYE sip:b SIP/2.0", "BYE")
    }

    /// The server tells a participant of an emergency, or of its end.
    fn tells(mut self, emergency: &str) -> Capture {
        self.cseq += 1;
        let (cseq, value) = (format!("CSeq: {} ", self.cseq), format!(">{emergency}<"));
        let request = invite(&[
            ("5064>", "5064>;isfocus"),
            ("mcptt-request-uri", "mcptt-calling-group-id"),
            (">true<", &value),
            ("CSeq: 1 ", &cseq),
            (">\nCall-ID: c1", ">;tag=s\nCall-ID: c9"),
        ]);
        let fields = format!("v: a\r\nf: a;tag=a\r\nt: b\r\ni: c9\r\n{cseq}INVITE\r\nl: 0");
        self.frame(1, request).frame(4, format!("SIP/2.0 200 OK\r\n{fields}\r\n\r\n").into())
    }

    /// Another group's call becomes an imminent peril.
    fn police_in_peril(self) -> Capture {
        let request =
            invite(&[("fire@", "police@"), ("c1", "c2"), (ALERT, ""), ("emergency-ind", "imminentperil-ind")]);
        let granted = "SIP/2.0 200 OK\nv: a\nf: a;tag=a\nt: b\ni: c2\nCSeq: 1 INVITE\nl: 0\n\n".replace('\n', "\r\n");
        self.frame(4, request).frame(1, granted.into())
    }

    fn waits(mut self, seconds: i64) -> Capture {
        self.now = self.now + Span::secs(seconds);
        self.audit.pass_time(self.now, false);
        self
    }

    fn gar(self, kind: MessageType, flow: u8, arp: &str) -> Capture {
        let mut request = on_network::decode(&octets(MODIFY))[0].message().unwrap().clone();
        request.kind = kind;
        let flow = Value::Octets(crate::wire::Text(vec![0, flow].into()));
        let request = request
            .with(Ie::Arp, arp.parse::<Arp>().unwrap())
            .with(Ie::FlowId, flow)
            .with(Ie::ServiceArea, Value::Octets("\0\0\x01".into()));
        let mut answer = mb2::build(
            &mb2::opening(Gaa, "bm.test", [192, 0, 2, 3].into()).with(Ie::HopByHop, 1).with(Ie::EndToEnd, 2),
        );
        let response = mb2::bearer_avps(&request.ies)[..2].to_vec();
        answer
            .avps
            .0
            .push(on_network::diameter::Avp::grouped(on_network::diameter::avp::MBMS_BEARER_RESPONSE, response));
        self.frame(1, mb2::build(&request).encode().into()).frame(3, answer.encode().into())
    }

    fn modifies(self, arp: &str) -> Capture {
        self.gar(GarModify, 1, arp)
    }

    fn emergency(self) -> Capture {
        self.asks("emergency=true", 15, "200 OK")
    }

    fn peril(self) -> Capture {
        self.asks("imminentperil=true", 8, "200 OK")
    }

    fn cancel(self) -> Capture {
        self.asks("emergency=false", 0, "200 OK")
    }

    /// The findings, if the capture ends this long after its last message.
    fn findings(mut self, seconds: i64) -> Vec<String> {
        self.audit.pass_time(self.now + Span::secs(seconds), true);
        self.audit
            .summary
            .findings
            .iter()
            .map(|f| format!("{} {} {} frame {}", f.severity, f.requirement, f.source, f.frame))
            .collect()
    }
}

/// A normal call, for which a bearer is activated: frames 1 to 4.
fn call() -> Capture {
    Capture::new(None).asks("", 0, "200 OK").gar(GarActivate, 1, "9/1/0")
}

const NONE: [&str; 0] = [];

#[test]
fn changes_that_the_arp_follows_give_no_finding() {
    assert_eq!(
        call().peril().modifies("5/0/0").emergency().modifies("2/0/1").cancel().modifies("9/1/0").findings(0),
        NONE
    );
    assert_eq!(call().peril().modifies("5/0/0").emergency().findings(9), NONE);
    assert_eq!(call().asks("emergency=true", 15, "403 No").findings(9), NONE);
    assert_eq!(call().asks("imminentperil=true", 8, "200 OK\r\nWarning: 399 a \"149 pending\"").findings(9), NONE);
    assert_eq!(Capture::new(None).emergency().cancel().findings(9), NONE, "no MB2-C in the capture");
}

#[test]
fn with_no_times_no_modify_is_tied_to_a_request() {
    let untimed = || Capture { resolution: None, ..call() }.emergency();
    let unknown = ["inconclusive arp-raised-for-emergency 192.0.2.1 frame 7"];
    assert_eq!(untimed().modifies("2/0/1").findings(9), unknown);
    assert_eq!(untimed().modifies("12/1/0").findings(9), unknown);
    assert_eq!(call().emergency().modifies("12/1/0").findings(9), ["fail arp-raised-for-emergency 192.0.2.1 frame 7"]);
}

#[test]
fn a_deallocation_that_lists_nothing_may_have_released_the_bearer() {
    use on_network::diameter::{Avp, avp};
    let mut request = on_network::decode(&octets(MODIFY))[0].message().unwrap().clone();
    request.kind = Gar;
    let mut request = mb2::build(&request);
    request.avps.0.push(Avp::grouped(avp::TMGI_DEALLOCATION_REQUEST, Vec::new()));
    let findings = call().frame(1, request.encode().into()).emergency().findings(9);
    assert_eq!(findings, ["inconclusive arp-raised-for-emergency 192.0.2.1 frame 6"]);
}

#[test]
fn a_hang_up_or_a_withdrawn_upgrade_fails_no_server() {
    assert_eq!(call().emergency().modifies("2/0/1").hangs_up().modifies("9/1/0").findings(9), NONE);
    let cancelled = call().asks("emergency=true", 15, "100 Trying").plain(1, "SIP/2.0 200 OK", "CANCEL");
    assert_eq!(cancelled.plain(1, "SIP/2.0 487 Ended", "INVITE").findings(9), NONE);
}

#[test]
fn a_server_may_modify_before_it_tells_a_participant() {
    let raised = || call().waits(9).modifies("2/0/1").tells("true").waits(9);
    assert_eq!(raised().modifies("9/1/0").tells("false").findings(9), NONE);
    assert_eq!(raised().tells("false").findings(9), ["fail arp-restored 192.0.2.1 frame 9"]);
    let unmoved = call().waits(9).tells("true").findings(9);
    assert_eq!(
        unmoved,
        ["inconclusive arp-raised-for-emergency 192.0.2.1 frame 5"],
        "it may have been raised all along"
    );
}

#[test]
fn a_call_that_starts_raised_is_judged_once_the_normal_arp_shows() {
    let started = |device, arp| Capture::new(device).emergency().gar(GarActivate, 1, arp).waits(9);
    assert_eq!(started(None, "2/0/1").cancel().modifies("9/1/0").findings(9), NONE);
    assert_eq!(started(None, "2/0/1").findings(9), ["inconclusive arp-raised-for-emergency 192.0.2.1 frame 1"]);
    let mut device = Device::reference_on_network(Area::Mbms);
    device.on_network.arps.insert(CallKind::Basic, Arp::new(9, 1, 0));
    assert_eq!(started(Some(device.clone()), "2/0/1").findings(9), NONE);
    assert_eq!(started(Some(device), "9/1/0").findings(9), ["fail arp-raised-for-emergency 192.0.2.1 frame 1"]);
}

#[test]
fn a_slow_grant_and_a_later_call_are_judged_too() {
    let slow = |status| call().asks("emergency=true", 15, "100 Trying").waits(9).plain(1, status, "INVITE");
    assert_eq!(slow("SIP/2.0 200 OK").modifies("2/0/1").findings(9), NONE);
    assert_eq!(slow("SIP/2.0 200 OK").findings(9), ["fail arp-raised-for-emergency 192.0.2.1 frame 5"]);
    assert_eq!(slow("SIP/2.0 403 No").emergency().findings(9), ["fail arp-raised-for-emergency 192.0.2.1 frame 8"]);
    let left = || call().emergency().modifies("2/0/1").waits(9).hangs_up();
    assert_eq!(left().emergency().findings(9), NONE, "the group is still in emergency");
    assert_eq!(
        left().modifies("9/1/0").emergency().findings(9),
        ["inconclusive arp-raised-for-emergency 192.0.2.1 frame 12"],
        "the next call may have another bearer"
    );
}

#[test]
fn a_raised_arp_is_not_taken_for_the_normal_one() {
    let cancelled = || call().emergency().modifies("2/0/1").waits(9).cancel();
    let again = cancelled().emergency().modifies("9/1/0").modifies("2/0/1").waits(9).cancel().modifies("9/1/0");
    assert_eq!(again.findings(9), ["inconclusive arp-restored 192.0.2.1 frame 9"], "the first cancel was cut short");
    let mut late_start = Capture::new(None).gar(GarActivate, 1, "5/0/0");
    late_start.cseq = 5;
    assert_eq!(late_start.emergency().modifies("2/0/1").waits(9).cancel().modifies("9/1/0").findings(9), NONE);
}

#[test]
fn a_repeated_notice_is_no_new_emergency() {
    let mut over = call().emergency().modifies("2/0/1").tells("true").waits(9).cancel().modifies("9/1/0").waits(9);
    over.cseq = 2;
    assert_eq!(over.tells("true").findings(9), NONE);
}

#[test]
fn an_arp_that_falls_with_no_cancel_is_inconclusive() {
    let fallen = call().emergency().modifies("2/0/1").waits(9).modifies("9/1/0");
    assert_eq!(fallen.findings(9), ["inconclusive arp-raised-for-emergency 192.0.2.1 frame 9"]);
}

#[test]
fn one_groups_modify_is_not_credited_to_another() {
    let findings = call().police_in_peril().emergency().modifies("2/0/1").findings(9);
    let unknown = |requirement| format!("inconclusive arp-raised-for-{requirement} 192.0.2.1 frame 9");
    assert_eq!(findings, [unknown("peril"), unknown("emergency")]);
}

#[test]
fn an_arp_that_does_not_follow_fails_the_server() {
    assert_eq!(call().emergency().findings(9), ["fail arp-raised-for-emergency 192.0.2.1 frame 5"]);
    assert_eq!(call().peril().modifies("10/1/0").findings(0), ["fail arp-raised-for-peril 192.0.2.1 frame 7"]);
    let raised = || call().peril().modifies("5/0/0").emergency();
    assert_eq!(raised().modifies("6/0/0").findings(0), ["fail arp-kept-for-emergency 192.0.2.1 frame 11"]);
    assert_eq!(raised().modifies("2/0/1").cancel().findings(9), ["fail arp-restored 192.0.2.1 frame 13"]);
    let stepped = raised().modifies("2/0/1").cancel().modifies("5/0/0").modifies("9/1/0");
    assert_eq!(stepped.findings(0), ["fail arp-no-step-to-peril 192.0.2.1 frame 17"]);
}

#[test]
fn what_the_capture_cannot_show_is_inconclusive() {
    let unknown = |frame| [format!("inconclusive arp-raised-for-emergency 192.0.2.1 frame {frame}")];
    assert_eq!(call().emergency().findings(1), unknown(5), "it ends too soon");
    assert_eq!(call().emergency().modifies("10/0/0").findings(9), unknown(7), "stronger and weaker");
    assert_eq!(call().gar(GarActivate, 2, "9/1/0").emergency().findings(9), unknown(7), "two bearers");
    assert_eq!(Capture::new(None).emergency().modifies("2/0/1").findings(9), unknown(1), "no earlier ARP");
    assert_eq!(call().emergency().gar(GarDeactivate, 1, "9/1/0").findings(9), unknown(5), "released");
    // A GAR with nothing but TMGI-Deallocation-Request.
    let given_back = "01000034 c0800036 01000077 00000007 00000007 00000db8 c0000020 000028af
        00000384 c0000012 000028af 00000100 f1100000";
    let findings = call().frame(1, octets(given_back)).emergency().findings(9);
    assert_eq!(findings.last(), unknown(6).first(), "given back");
    // The gap shows only after the time is up.
    let mut gapped = call().emergency().waits(9);
    gapped.audit.monitor.note_gap();
    assert_eq!(gapped.findings(9), unknown(5));
}

#[test]
fn a_bearer_from_before_the_call_is_the_groups_only_by_its_tmgi() {
    let mut device = Device::reference_on_network(Area::Mbms);
    device.on_network.tmgi = Some(Tmgi([0, 0, 1, 0, 0xf1, 0x10]));
    let findings =
        |device| Capture::new(device).gar(GarActivate, 1, "9/1/0").asks("", 0, "200 OK").emergency().findings(9);
    assert_eq!(findings(None), ["inconclusive arp-raised-for-emergency 192.0.2.1 frame 5"]);
    assert_eq!(findings(Some(device)), ["fail arp-raised-for-emergency 192.0.2.1 frame 5"]);
}

#[test]
fn a_level_fails_only_against_the_device_file() {
    let findings = |device| Capture::new(device).emergency().asks("emergency=false", 15, "200 OK").findings(0);
    assert_eq!(findings(None), ["warning resource-priority-restored 192.0.2.2 frame 3"]);
    assert_eq!(
        findings(Some(Device::reference(Profile::McpttOnNetwork))),
        ["fail resource-priority-restored 192.0.2.2 frame 3"]
    );
}

#[test]
fn the_rules_for_a_client_leave_other_sip_alone() {
    let faulty = ("Accept-Contact", "Subject");
    let findings =
        |changes: &[(&str, &str)]| Capture::new(None).frame(2, invite(&[&[faulty], changes].concat())).findings(0);
    assert_eq!(findings(&[]), ["fail invite-feature-tags 192.0.2.2 frame 1"]);
    assert_eq!(findings(&[("5064>", "5064>;isfocus")]), NONE, "a server's");
    assert_eq!(findings(&[("Via: ", "Via: SIP/2.0/UDP proxy, ")]), NONE, "forwarded");
    assert_eq!(findings(&[("prearranged", "private")]), NONE);
    let voice = [("\na: ", "\nSubject: "), ("P-Preferred", "X"), ("Resource", "X"), ("3gpp.mcptt-info", "other")];
    assert_eq!(findings(&voice), NONE, "no MCPTT call");
}

#[test]
fn a_request_must_identify_its_transaction_and_its_end() {
    let findings = |request| Capture::new(None).frame(2, request).findings(0);
    let malformed = ["fail sip-well-formed 192.0.2.2 frame 1"];
    assert_eq!(findings(invite(&[])), NONE);
    assert_eq!(findings(invite(&[(";tag=a", "")])), malformed);
    assert_eq!(findings(invite(&[(";branch=z9hG4bK1", "")])), malformed);
    let again = Capture::new(None).frame(2, invite(&[])).frame(2, invite(&[("CSeq: 1 ", "CSeq: 2 ")]));
    assert_eq!(again.findings(0), ["fail sip-well-formed 192.0.2.2 frame 2"], "the same branch");
    let bare = String::from_utf8_lossy(&invite(&[])).replace("Content-Length", "X-Length");
    assert_eq!(findings(bare.into()), malformed);
}
