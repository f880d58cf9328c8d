//! The tester as a server, against a device that sends exactly what each test lists, in virtual time.

use super::*;
use crate::engine::{CaseResult, Session, Verdict};
use crate::script::Suite;
use crate::spec::{Area, Reply, Requirement, Strictness};
use crate::time::Span;
use crate::wire::on_network::tests::{MODIFY, damaged, invite, octets, seeded};
use crate::wire::on_network::{self, Arp, mb2};
use crate::wire::{Datagram, Ie, MessageType, MessageType::*, Transport, Value};
use proptest::prelude::*;
use std::sync::LazyLock;

/// Fixed inputs at fixed times, and a record of what was sent.
#[derive(Default)]
struct Scripted {
    now: Instant,
    inputs: Vec<Input>,
    sent: Vec<Datagram>,
    transport: Transport,
}

fn at(millis: i64) -> Instant {
    Instant::EPOCH + Span::millis(millis)
}

impl Scripted {
    fn add(&mut self, input: Input) {
        self.inputs.insert(self.inputs.partition_point(|known| known.time() <= input.time()), input);
    }

    fn datagram(&self, time: Instant, source: SocketAddr, destination: SocketAddr, payload: Bytes) -> Stamped {
        Stamped {
            datagram: Datagram { time, source, destination, ttl: None, payload, transport: self.transport },
            uncertainty: Span::ZERO,
        }
    }
}

impl Carrier for Scripted {
    fn carry(&mut self, route: Route, payload: Bytes) -> Result<Stamped, BenchError> {
        self.send(route.remote, payload)
    }

    fn is_open(&self, _: Route) -> bool {
        true
    }
}

impl Link for Scripted {
    fn now(&mut self) -> Instant {
        self.now
    }

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        let sent = self.datagram(self.now, "192.0.2.1:5060".parse().unwrap(), destination, payload);
        self.sent.push(sent.datagram.clone());
        Ok(sent)
    }

    fn listen(&mut self, _: &BTreeSet<u16>) -> Result<(), BenchError> {
        Ok(())
    }

    fn request(&mut self, _: &Action) -> Result<Instant, BenchError> {
        self.add(Input::Reply(self.now, Reply::Done));
        Ok(self.now)
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        let input = self.inputs.first().is_some_and(|input| input.time() <= deadline).then(|| self.inputs.remove(0));
        self.now = self.now.max(input.as_ref().map_or(deadline, Input::time));
        Ok(input)
    }
}

struct Bench {
    link: Served<Scripted>,
    device: Device,
}

impl Bench {
    fn new(area: Area, transport: Transport) -> Bench {
        let mut device = Device::reference_on_network(area);
        device.on_network.registers = false;
        Bench { link: Served::new(Scripted { transport, ..Scripted::default() }, &device, Seed(1)), device }
    }

    fn client() -> Bench {
        Bench::new(Area::OnNetwork, Transport::Udp)
    }

    /// The device sends this at that time, from port 40000.
    fn gets(mut self, millis: i64, payload: impl Into<Bytes>) -> Bench {
        let stamped = self.link.link.datagram(
            at(millis),
            "192.0.2.2:40000".parse().unwrap(),
            self.device.served_at(),
            payload.into(),
        );
        self.link.link.add(Input::FromDevice(stamped));
        self
    }

    fn until(mut self, millis: i64) -> Bench {
        while self.link.next(at(millis)).unwrap().is_some() {}
        self
    }

    fn text(&self, position: usize) -> String {
        String::from_utf8_lossy(&self.link.link.sent[position].payload).into_owned()
    }

    /// The millisecond, the port and the first line of all that was sent.
    fn sent(&self) -> Vec<String> {
        let line = |(position, sent): (usize, &Datagram)| {
            format!(
                "{} {} {}",
                sent.time.since_epoch().as_millis(),
                sent.destination.port(),
                self.text(position).lines().next().unwrap()
            )
        };
        self.link.link.sent.iter().enumerate().map(line).collect()
    }

    /// A request in the dialog that the first response set up.
    fn in_dialog(&self, method: &str, cseq: u32) -> String {
        let to = self.text(0).lines().find(|line| line.starts_with("To:")).unwrap().to_owned();
        request(method, cseq, "").replace("To: <sip:alice@example.org>", &to)
    }

    fn runs(mut self, id: &str) -> CaseResult {
        static SUITE: LazyLock<Suite> = LazyLock::new(|| Suite::built_in().unwrap());
        let case = SUITE.cases().find(|case| case.id == id).unwrap();
        Session::new(self.device).run(case, Seed(1), Strictness::Normal, &mut self.link).result
    }
}

fn request(method: &str, cseq: u32, fields: &str) -> String {
    format!(
        "{method} sip:example.org SIP/2.0\r\nVia: SIP/2.0/UDP 192.0.2.2;rport;branch=z9hG4bK{method}{cseq}\r\n\
         From: <sip:alice@example.org>;tag=a\r\nTo: <sip:alice@example.org>\r\nCall-ID: c1\r\nCSeq: {cseq} {method}\r\n{fields}\r\n"
    )
}

#[test]
fn a_register_gets_its_binding_back_at_the_port_it_came_from() {
    let bench =
        Bench::client().gets(0, request("REGISTER", 7, "Contact: <sip:a@192.0.2.2>\r\nExpires: 600\r\n")).until(10);
    let wanted = "SIP/2.0 200 OK\r\nVia: SIP/2.0/UDP 192.0.2.2;rport=40000;received=192.0.2.2;branch=z9hG4bKREGISTER7\r\n\
        From: <sip:alice@example.org>;tag=a\r\nTo: <sip:alice@example.org>;tag=TAG\r\nCall-ID: c1\r\nCSeq: 7 REGISTER\r\n\
        Contact: <sip:a@192.0.2.2>;expires=600\r\nP-Associated-URI: <sip:alice@example.org>\r\nContent-Length: 0\r\n\r\n";
    assert_eq!(regex_lite::Regex::new("tag=[0-9a-f]{12}").unwrap().replace(&bench.text(0), "tag=TAG"), wanted);
    assert_eq!((bench.sent(), bench.link.standing().is_attached), (vec!["0 40000 SIP/2.0 200 OK".to_owned()], true));
}

#[test]
fn a_subscription_is_accepted_and_notified() {
    let bench = Bench::client()
        .gets(0, request("SUBSCRIBE", 1, "Contact: <sip:a@192.0.2.2:5070>\r\nEvent: presence\r\n"))
        .until(10);
    assert_eq!(bench.sent(), ["0 40000 SIP/2.0 200 OK", "0 5070 NOTIFY sip:a@192.0.2.2:5070 SIP/2.0"]);
    assert!(bench.text(1).contains("\r\nEvent: presence\r\nSubscription-State: active;expires=3600\r\n"));
}

#[test]
fn a_200_is_repeated_at_doubling_intervals_until_it_is_given_up() {
    let times: Vec<_> =
        Bench::client().gets(0, invite(&[])).until(60_000).link.link.sent.iter().map(|sent| sent.time).collect();
    assert_eq!(times, [0, 500, 1500, 3500, 7500, 11_500, 15_500, 19_500, 23_500, 27_500, 31_500].map(at));
}

#[test]
fn a_repeated_invite_gets_the_same_response_and_an_ack_ends_the_repeats() {
    let bench = Bench::client().gets(0, invite(&[])).gets(200, invite(&[])).until(600);
    let ack = bench.in_dialog("ACK", 1);
    let bench = bench.gets(700, ack).until(60_000);
    // With no rport the response goes to the port in Via.
    assert_eq!(bench.sent(), ["0 5062 SIP/2.0 200 OK", "200 5062 SIP/2.0 200 OK", "500 5062 SIP/2.0 200 OK"]);
    assert_eq!(bench.text(0), bench.text(1));
    assert!(bench.text(0).ends_with("m=audio 30000 RTP/AVP 99\r\ni=speech\r\na=rtpmap:99 AMR-WB/16000\r\n"));
}

#[test]
fn our_re_invite_goes_to_the_contact_and_is_repeated_only_over_udp() {
    for (transport, port, times) in [(Transport::Udp, 5064, &[100, 600, 1600][..]), (Transport::Tcp, 40000, &[100])] {
        let bench = Bench::new(Area::OnNetwork, transport).gets(0, invite(&[])).until(0);
        let ack = bench.in_dialog("ACK", 1);
        let mut bench = bench.gets(1, ack).until(100);
        bench.link.say(&Message::new(SipReInvite).with(Ie::EmergencyInd, false)).unwrap();
        let bench = bench.until(2000);
        let response = bench.text(1).replace("INVITE sip:alice@192.0.2.2:5064 SIP/2.0", "SIP/2.0 200 OK");
        let bench = bench.gets(2000, response.clone()).gets(2500, response).until(60_000);
        let invites = times.iter().map(|time| format!("{time} {port} INVITE sip:alice@192.0.2.2:5064 SIP/2.0"));
        let sent = bench.sent();
        assert_eq!(sent[1..=times.len()], invites.collect::<Vec<_>>());
        assert!(
            matches!(&sent[times.len() + 1..], [first, again] if first.starts_with("2000") && again.starts_with("2500") && again.contains(" ACK ")),
            "{sent:?}"
        );
        assert!(
            bench
                .text(1)
                .contains("\r\nTo: \"A; <b>\" <sip:alice@example.org>;tag=a\r\nCall-ID: c1\r\nCSeq: 1 INVITE\r\n")
        );
    }
}

#[test]
fn nothing_goes_to_a_host_that_only_a_contact_names() {
    let mut bench = Bench::client()
        .gets(0, invite(&[("192.0.2.2:5064", "198.51.100.1:9"), ("192.0.2.2:5062", "198.51.100.1:9")]))
        .until(0);
    bench.link.say(&Message::new(SipBye)).unwrap();
    let destinations: Vec<_> = bench.link.link.sent.iter().map(|sent| sent.destination.to_string()).collect();
    assert_eq!(destinations, ["192.0.2.2:9", "192.0.2.2:40000"]);
}

#[test]
fn in_a_case_an_invite_waits_and_can_be_cancelled() {
    let mut bench = Bench::client();
    bench.link.begin_case(false);
    let cancel = request("CANCEL", 1, "").replace("z9hG4bKCANCEL1", "z9hG4bK1");
    let bench = bench.gets(0, invite(&[])).gets(100, cancel).gets(200, request("BYE", 2, "")).until(300);
    let statuses: Vec<_> = bench.sent().iter().map(|line| line.split(' ').nth(3).unwrap().to_owned()).collect();
    assert_eq!(statuses, ["100", "200", "487", "481"]);
}

const EMERGENCY_CALL: &str = "on-network/emergency-call/prearranged";

#[test]
fn what_cannot_be_read_is_inconclusive_with_the_reason() {
    let encrypted = invite(&[("<emergency-ind type=\"Normal\"", "<emergency-ind type=\"Encrypted\"")]);
    for (payload, reason) in [
        (encrypted, "the emergency-ind element is encrypted"),
        (octets("160301020001"), "encrypted with TLS"),
        (request("REFER", 1, "").into(), "pre-established"),
    ] {
        let result = Bench::client().gets(10, payload).runs(EMERGENCY_CALL);
        assert!(result.verdict == Verdict::Inconclusive && result.reason.contains(reason), "{result:?}");
    }
    // Before the case, and in it.
    for millis in [0, 10] {
        let result = Bench::client()
            .gets(millis, request("REGISTER", 1, "Security-Client: ipsec-3gpp\r\n"))
            .runs(EMERGENCY_CALL);
        assert!(result.verdict == Verdict::Inconclusive && result.reason.contains("IPsec"), "{result:?}");
    }
}

#[test]
fn a_malformed_message_is_one_finding_under_its_own_requirement() {
    for (change, requirement) in
        [(("--b--", ""), Requirement::SipWellFormed), (("</mcpttinfo>", ""), Requirement::McpttinfoWellFormed)]
    {
        let result = Bench::client().gets(10, invite(&[change])).runs(EMERGENCY_CALL);
        let broken: Vec<_> = result.findings.iter().map(|finding| finding.requirement).collect();
        assert_eq!((result.verdict, broken), (Verdict::Fail, vec![requirement]));
    }
}

#[test]
fn a_dwr_gets_these_octets() {
    let dwr = octets(
        "01000030 80000118 00000000 00000005 00000006 00000108 4000000f 61732e74 65737400 00000128 4000000c 74657374",
    );
    let bench = Bench::new(Area::Mbms, Transport::Tcp).gets(0, dwr).until(1);
    let dwa = "01000058 00000118 00000000 00000005 00000006 0000010c 4000000c 000007d1
        00000108 4000001d 626d2d73 632e6d63 78746573 742e696e 76616c69 64000000
        00000128 40000017 6d637874 6573742e 696e7661 6c696400";
    assert_eq!(bench.link.link.sent[0].payload, octets(dwa));
}

/// A GAR for flow 1 of the test vector's TMGI, or for a new bearer.
fn gar(kind: MessageType, id: u32, arp: &str) -> Vec<u8> {
    let mut message =
        on_network::decode(&octets(MODIFY))[0].message().unwrap().clone().with(Ie::HopByHop, id).with(Ie::EndToEnd, id);
    message.kind = kind;
    if kind == GarActivate {
        message.ies.remove(Ie::FlowId);
        message.ies.set(Ie::ServiceArea, Value::Octets("\0\0\x01".into()));
    }
    mb2::build(&message.with(Ie::Arp, arp.parse::<Arp>().unwrap())).encode()
}

fn server_with_bearer() -> Bench {
    Bench::new(Area::Mbms, Transport::Tcp).gets(0, gar(GarActivate, 1, "9/1/0"))
}

#[test]
fn only_an_active_bearer_can_be_modified() {
    let mut again = gar(GarActivate, 1, "9/1/0");
    again[4] |= 0x10;
    let bench = server_with_bearer()
        .gets(1, again)
        .gets(2, octets(MODIFY))
        .gets(3, gar(GarDeactivate, 3, "9/1/0"))
        .gets(4, octets(MODIFY))
        .until(5);
    let answers =
        bench.link.link.sent.iter().map(|sent| on_network::decode(&sent.payload)[0].message().unwrap().ies.clone());
    let results: Vec<_> =
        answers.map(|ies| (ies.number(Ie::BearerResult).unwrap(), ies.octets(Ie::FlowId).unwrap()[1])).collect();
    // The retransmitted activation gets the same flow; bit 3 is "unknown TMGI".
    assert_eq!(results, [(1, 1), (1, 1), (1, 1), (1, 1), (8, 1)]);
}

#[test]
fn the_verdict_on_an_arp_follows_its_strength() {
    use Verdict::*;
    // The bearer is there before the call, so the upgrade comes after 2.2 s.
    for (arp, verdict) in [("9/0/0", Pass), ("9/1/0", Fail), ("10/1/0", Fail), ("10/0/0", Inconclusive)] {
        // The case ends in silence at 4.5 s, and the server then has to answer a watchdog.
        let alive = mb2::build(&mb2::opening(Dwa, "as.test", [192, 0, 2, 2].into())).encode();
        let result = server_with_bearer().gets(2300, gar(GarModify, 2, arp)).gets(5000, alive).runs("mbms/emergency");
        assert_eq!(result.verdict, verdict, "{arp}: {}", result.reason);
    }
    let dead = server_with_bearer().gets(2300, gar(GarModify, 2, "9/0/0")).runs("mbms/emergency");
    assert!(dead.verdict == Inconclusive && dead.reason.contains("did not react"), "{dead:?}");
}

#[test]
fn a_modify_for_another_flow_is_named_as_such() {
    let result =
        server_with_bearer().gets(2300, octets(&MODIFY.replace("00010000", "00070000"))).runs("mbms/emergency");
    assert_eq!((result.verdict, result.findings[0].requirement), (Verdict::Fail, Requirement::ModifyNamesBearer));
    assert!(result.reason.starts_with("GAR MODIFY names TMGI 00000100f110 flow 0007, which is not active"));
}

#[test]
fn with_no_bearer_to_call_the_groups_the_case_is_inconclusive() {
    let benches = [
        (server_with_bearer().gets(0, gar(GarDeactivate, 2, "9/1/0")), "activated no MBMS bearer"),
        (server_with_bearer().gets(0, gar(GarActivate, 2, "9/1/0")), "2 bearers could be the group's"),
        (server_with_bearer().gets(0, gar(GarModify, 2, "2/0/1")), "has the ARP 2/0/1, not the normal 9/1/0"),
        (server_with_bearer().gets(2300, gar(GarDeactivate, 2, "9/1/0")), "gave up the group's bearer"),
        (
            server_with_bearer().gets(2300, mb2::build(&mb2::opening(Cer, "as.test", [192, 0, 2, 2].into())).encode()),
            "connection broke",
        ),
    ];
    for (bench, reason) in benches {
        let result = bench.runs("mbms/emergency");
        assert!(result.verdict == Verdict::Inconclusive && result.reason.contains(reason), "{result:?}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    /// Nothing acknowledges the 200, and a lone modify has no bearer, so no such case can pass.
    #[test]
    fn a_damaged_message_ends_its_case_with_a_verdict(payload in damaged()) {
        let client = Bench::client().gets(10, payload.clone()).runs(EMERGENCY_CALL);
        let server = Bench::new(Area::Mbms, Transport::Tcp).gets(0, payload.clone()).gets(10, payload).runs("mbms/emergency");
        prop_assert!(matches!(client.verdict, Verdict::Fail | Verdict::Inconclusive), "{client:?}");
        prop_assert!(server.verdict > Verdict::Pass, "{server:?}");
    }
}
