//! The on-network profile as a user meets it, with no socket.

use crate::support::{Folder, list, project, text};
use etherparse::PacketBuilder;
use std::fs;

const DWR: &str =
    "01000030 80000118 00000000 00000005 00000006 00000108 4000000f 61732e74 65737400 00000128 4000000c 74657374";

/// A raw-IP pcap file.
fn capture(packets: &[Vec<u8>]) -> Vec<u8> {
    let words = |words: &[u32]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>();
    let records = packets
        .iter()
        .flat_map(|packet| [words(&[1_700_000_000, 0, packet.len() as u32, packet.len() as u32]), packet.clone()]);
    [words(&[0xa1b2_c3d4, 0x0002_0004, 0, 0, 65535, 101])].into_iter().chain(records).flatten().collect()
}

fn segment(port: u16, sequence: u32, payload: &[u8]) -> Vec<u8> {
    let mut packet = Vec::new();
    PacketBuilder::ipv4([192, 0, 2, 2], [192, 0, 2, 1], 64)
        .tcp(40_000, port, sequence, 1000)
        .write(&mut packet, payload)
        .unwrap();
    packet
}

#[test]
fn init_writes_a_file_and_a_case_that_run() {
    for (role, passed) in [("client", "2 passed"), ("server", "1 passed")] {
        let folder = Folder::new();
        folder.mcxtest(&format!("init --on-network {role}")).exits(0);
        folder.mcxtest("lint device.yaml first-case.yaml").exits(0);
        folder.mcxtest("run first-case.yaml").exits(0).says(passed);
    }
}

#[test]
fn a_slip_in_the_device_file_has_its_line_and_cause() {
    let (folder, client) = (Folder::new(), fs::read_to_string(project("examples/on-network/client.yaml")).unwrap());
    for (old, new, place, cause) in [
        ("mcpttp.15", "mcpttp.16", "d.yaml:13", "a level from 0 to 15"),
        ("mcpttp.15", "mcpttp.1", "d.yaml:13", "15 is the highest level"),
        ("  resource_priority", "  # resource_priority", "d.yaml:", "the client's service configuration"),
        ("[on-network]", "[on-network, mbms]", "d.yaml:5", "either a client or a server"),
        ("mcptt-on-network", "mcptt", "d.yaml:10", "this key is for profile mcptt-on-network"),
        ("control:", "mbms: { arp: { normal: 9/1 } }\ncontrol:", "d.yaml:16", "level/capability/vulnerability"),
        ("control:", "mbms: { tmgi: 0001 }\ncontrol:", "d.yaml:16", "a TMGI is six octets"),
    ] {
        folder.write("d.yaml", client.replace(old, new));
        folder.mcxtest("lint d.yaml").exits(2).says(place).says(cause);
    }
}

#[test]
fn a_case_cannot_send_what_only_a_client_does() {
    let folder = Folder::new();
    let steps = "steps:\n  - send: INVITE\n  - expect: ACK\n";
    folder.write(
        "c.yaml",
        format!("format: 1\nid: c\ntitle: c\nprofiles: [mcptt-on-network]\nrequirements: [sip-dialog]\n{steps}"),
    );
    folder.mcxtest("lint c.yaml").exits(2).says("c.yaml:7").says("the tester does not send this");
}

#[test]
fn evidence_gives_the_same_verdicts_again_and_check_finds_the_fault() {
    for (fault, requirement) in
        [("cancel-keeps-priority", "resource-priority-restored"), ("modify-changes-qci", "modify-keeps-qos")]
    {
        let folder = Folder::new();
        let cases = "--case on-network/cancel-emergency/chat --case on-network/peril-by-another/chat --case mbms/emergency --case mbms/capabilities";
        folder
            .mcxtest(&format!("run {cases} --fault {fault} --freedom sip-over-tcp --freedom bearer-kept --out out"))
            .exits(1);
        folder.mcxtest("run --capture out/captures --out again").exits(1);
        let verdicts = |out| {
            let mut all: Vec<_> = folder
                .cases(out)
                .iter()
                .map(|case| format!("{} {} {}", case["id"], case["verdict"], case["findings"]))
                .collect();
            all.sort();
            all
        };
        assert_eq!(verdicts("out"), verdicts("again"));
        let failed = folder.cases("out").into_iter().find(|case| case["verdict"] == "fail").unwrap();
        let report = folder.mcxtest(&format!("check out/{} --format json", text(&failed["capture"]))).exits(1).json();
        assert_eq!(list(&report["findings"])[0]["requirement"], requirement);
    }
}

#[test]
fn decode_needs_no_profile_and_joins_segments_on_any_port() {
    let folder = Folder::new();
    let options = b"OPTIONS sip:a SIP/2.0\r\nv: SIP/2.0/TCP a\r\nf: <sip:b>;tag=1\r\nt: <sip:a>\r\ni: \x1b[2J\r\nCSeq: 1 OPTIONS\r\nl: 0\r\n\r\n";
    let dwr = hex::decode(DWR.replace(' ', "")).unwrap();
    let packets = [
        segment(7000, 1, &options[..30]),
        segment(3868, 1, &dwr.repeat(2)),
        segment(7000, 61, &options[60..]),
        segment(7000, 31, &options[30..60]),
    ];
    folder.write("c.pcap", capture(&packets));
    let lines = folder.mcxtest("decode c.pcap --format json").exits(0).json_lines();
    let seen: Vec<_> = lines.iter().map(|line| format!("{} {}", line["frame"], text(&line["message"]))).collect();
    assert_eq!(seen, ["2 DWR", "2 DWR", "4 OPTIONS"]);
    assert!(!folder.mcxtest("decode c.pcap").exits(0).says("over TCP").stdout.contains('\x1b'));
    folder.mcxtest("decode c.pcap --profile mcptt").exits(2).says("try --profile mcptt-on-network");
    folder.mcxtest("replay c.pcap --profile mcptt-on-network").exits(2).says("replay is for the off-network profiles");
    folder.mcxtest(&format!("decode --hex {}", DWR.replace(' ', ""))).exits(0).says("DWR").says("as.test");
}

#[test]
fn a_capture_under_tls_or_ipsec_or_with_a_gap_is_inconclusive() {
    let (folder, dwr) = (Folder::new(), hex::decode(DWR.replace(' ', "")).unwrap());
    let esp = hex::decode("4500001c000000004032 0000 c0000202c0000201 0000000100000001".replace(' ', "")).unwrap();
    for (packets, reason) in [
        (vec![segment(5061, 1, &[0x16, 3, 1, 0, 2, 1, 0])], "encrypted with TLS"),
        (vec![esp], "encrypted with IPsec"),
        (vec![segment(3868, 1, &dwr), segment(3868, 97, &dwr)], "part of a TCP stream is missing"),
    ] {
        folder.write("c.pcap", capture(&packets));
        folder.mcxtest("check c.pcap --profile mcptt-on-network").exits(3).says(reason);
    }
}
