//! Captures of a client, a server and a BM-SC, written out as lists of events.

use crate::monitor::{Audit, FrameNumber, Premises};
use crate::spec::{Area, Device, Profile, Strictness};
use crate::time::{Instant, Span};
use crate::wire::network::tests::{MODIFY, invite, octets};
use crate::wire::network::{self, Arp, Tmgi, mb2};
use crate::wire::{Datagram, Ie, MessageType, MessageType::*, Transport, Value};
use bytes::Bytes;

const EMERGENCY: &str = "<emergency-ind type=\"Normal\"><mcpttBoolean>true</mcpttBoolean></emergency-ind>\n";
const ALERT: &str = "<alert-ind type=\"Normal\"><mcpttBoolean>false</mcpttBoolean></alert-ind>\n";

struct Capture {
    audit: Audit,
    frames: u64,
    now: Instant,
    cseq: u32,
}

impl Capture {
    fn new(device: Option<Device>) -> Capture {
        let premises =
            device.map_or(Premises::new(Profile::McpttOnNetwork), |device| Premises::of(&device, Strictness::Normal));
        Capture { audit: Audit::new(premises), frames: 0, now: Instant::EPOCH, cseq: 0 }
    }

    fn frame(mut self, host: u8, payload: Bytes) -> Capture {
        (self.frames, self.now) = (self.frames + 1, self.now + Span::millis(10));
        let (source, destination) = (([192, 0, 2, host], 40_000).into(), ([192, 0, 2, 9], 5060).into());
        let datagram = Datagram { time: self.now, source, destination, ttl: None, payload, transport: Transport::Tcp };
        for decoded in network::decode(&datagram.payload) {
            self.audit.judge(FrameNumber(self.frames), &datagram, &decoded, Some(Span::ZERO));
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
            "SIP/2.0 {status}\r\nVia: SIP/2.0/TCP a\r\nFrom: <sip:a>;tag=a\r\nTo: <sip:b>;tag=s\r\nCall-ID: c1\r\n{cseq}INVITE\r\n\r\n"
        );
        self.frame(2, request).frame(1, response.into())
    }

    fn gar(self, kind: MessageType, flow: u8, arp: &str) -> Capture {
        let mut request = network::decode(&octets(MODIFY))[0].message().unwrap().clone();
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
        answer.avps.0.push(network::diameter::Avp::grouped(network::diameter::avp::MBMS_BEARER_RESPONSE, response));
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
    assert_eq!(Capture::new(None).emergency().gar(GarActivate, 1, "2/0/1").findings(9), NONE);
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
    let mut gapped = call().emergency();
    gapped.audit.monitor.note_gap();
    assert_eq!(gapped.findings(9), unknown(5));
}

#[test]
fn a_bearer_from_before_the_call_is_the_groups_only_by_its_tmgi() {
    let mut device = Device::reference_on_network(Area::Mbms);
    device.network.tmgi = Some(Tmgi([0, 0, 1, 0, 0xf1, 0x10]));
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
