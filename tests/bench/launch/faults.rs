//! Faults of the bench, which must not be charged to the device.

use super::{ANYWHERE, Desk, JOIN, PATIENT, RUN, Tests};
use crate::support::{Ran, text};

const PYTHON: &str = "python3 --version";

pub const TESTS: Tests = &[
    ("a_link_that_repeats_the_devices_frames", PYTHON, || repeating("python3 echo.py device &", "")),
    ("a_link_that_repeats_the_testers_frames", PYTHON, || repeating("", "python3 echo.py tester &")),
    ("a_repeating_link_and_no_packet_socket", "python3 --version && setpriv --version", repeating_unseen),
    ("a_device_that_sends_twice_fails", PYTHON, sending_twice),
    ("a_step_of_our_clock_costs_one_try", "faketime -f +0 true", clock_steps),
    (
        "a_wait_in_our_send_queue_is_ours",
        "python3 --version && unshare -rn tc qdisc add dev lo root tbf rate 1mbit burst 2k limit 2k",
        send_queue,
    ),
    ("a_fragmented_datagram_is_not_waited_for", ANYWHERE, fragmented),
    ("an_overflow_at_the_end_of_a_wait_is_noticed", PYTHON, overflow),
    ("the_zone_picks_the_interface", ANYWHERE, zone),
];

const CONTROL: &str = "control: { tcp: '192.0.2.2:18810' }";
const UE: &str = "exec mcxtest ue --device device.yaml";

/// Puts each multicast frame that leaves an interface on the link once more.
const ECHO: &str = r#"
import socket, sys
link = socket.socket(socket.AF_PACKET, socket.SOCK_RAW, socket.htons(3))
link.bind((sys.argv[1], 0))
open("echoing", "w").close()
while True:
    frame, (_, protocol, direction, _, _) = link.recvfrom(2000)
    if (protocol, direction, frame[:3]) == (0x800, socket.PACKET_OUTGOING, b"\1\0\x5e") and frame[23] == 17:
        # Offload has left the UDP checksum unfinished.
        link.send(frame[:40] + bytes(2) + frame[42:])
"#;

fn bench() -> Desk {
    let desk = Desk::new(&format!("{PATIENT}{CONTROL}"));
    desk.0.write("echo.py", ECHO);
    desk
}

/// Runs the first text on the device's host, and the second on the tester's.
fn on_two_hosts(desk: &Desk, device: &str, tester: &str) -> Ran {
    desk.0.write("on-device.sh", device);
    desk.0.write("on-tester.sh", tester);
    desk.sh(r#"sh "$VETH" 'sh on-device.sh' 'sh on-tester.sh'"#)
}

const ONCE_ECHOING: &str = "until [ -e echoing ]; do sleep 0.05; done";

fn repeating(on_device: &str, on_tester: &str) {
    let desk = bench();
    desk.write_case("c", &format!("{JOIN}- {{ expect: nothing, for: 300ms }}\n"));
    let tester = format!("{on_tester}\n{ONCE_ECHOING}; mcxtest doctor --device device.yaml; {RUN}");
    let ran = on_two_hosts(&desk, &format!("{on_device}\n{UE}"), &tester).exits(0);
    ran.says("PROBLEM link       the link repeats frames").says("note: the link repeats frames");
    desk.evidence_gives_the_same_verdicts();

    // A repeat does not change a TTL.
    desk.sh("rm echoing").exits(0);
    let tester = format!("{on_tester}\n{ONCE_ECHOING}; {RUN} --case a");
    on_two_hosts(&desk, &format!("{on_device}\n{UE} --fault ttl-default"), &tester).exits(1).says("not 255");
}

fn repeating_unseen() {
    let desk = bench();
    let tester = format!("{ONCE_ECHOING}; setpriv --bounding-set -net_raw {RUN}");
    // Without the IP header, only a prompt copy is known for one.
    let ran = on_two_hosts(&desk, &format!("python3 echo.py device &\n{UE}"), &tester).exits(3);
    ran.says("the link repeats frames, or the device sends twice");
    desk.evidence_gives_the_same_verdicts();
}

fn sending_twice() {
    let desk = bench();
    desk.copy("examples/lockstep/python");
    desk.0.write("device.yaml", desk.0.read("launched.yaml").replace("sockets.py", "twice.py") + PATIENT);
    desk.0.write(
        "twice.py",
        "import host, sockets\nonce = host.Host.take_sent\n\
         host.Host.take_sent = lambda self: [it for it in once(self) for _ in range(2)]\nsockets.main()\n",
    );
    desk.write_case("c", &format!("{JOIN}- {{ expect: nothing, for: 300ms }}\n"));
    let ran = desk.sh(&format!("{RUN} --case c --jobs 1")).exits(1).says("GROUP CALL ACCEPT");
    assert!(!ran.stderr.contains("repeats"), "{ran:?}");
}

fn clock_steps() {
    for step in ["+2", "-600"] {
        let desk = bench();
        desk.write_case("a", &format!("{JOIN}- {{ expect: nothing, for: 2s }}\n"));
        desk.write_case("c", &JOIN.replace("ACCEPT\n", "ACCEPT\n  within: 1s\n"));
        desk.0.write("offset", "+0");
        let library = "$(faketime -f +0 printenv LD_PRELOAD)";
        let faked =
            format!("LD_PRELOAD={library} FAKETIME_TIMESTAMP_FILE=offset FAKETIME_NO_CACHE=1 DONT_FAKE_MONOTONIC=1");
        let tester = format!(
            "timeout 100 env {faked} {RUN} & until [ -e out/results.json ]; do sleep 0.02; done
            sleep 0.5; echo {step} >next; mv next offset; wait $!"
        );
        let ran = on_two_hosts(&desk, UE, &tester).exits(0);
        let first_try = &desk.0.cases("out")[0]["tries"][0];
        assert!(text(&first_try["reason"]).contains("clock"), "{ran:?}");
        desk.evidence_gives_the_same_verdicts();
    }
}

fn send_queue() {
    let desk = bench();
    let pause = "steps:\n- wait: 1s\n";
    desk.write_case("a", &(JOIN.replace("steps:\n", pause).replace("ACCEPT\n", "ACCEPT\n  within: 10ms\n")));
    // During the pause, enough for over a second at this rate goes into the queue.
    let tester = format!(
        r#"tc qdisc add dev tester root tbf rate 64kbit burst 1600 limit 100000
        {RUN} --case a --tries 1 & until [ -e out/results.json ]; do sleep 0.02; done
        python3 -c 'import socket, time; time.sleep(0.5)
for _ in range(14): socket.socket(type=socket.SOCK_DGRAM).sendto(bytes(1000), ("192.0.2.2", 9))'
        wait $!"#
    );
    let ran = on_two_hosts(&desk, UE, &tester);
    let case = &desk.0.cases("out")[0];
    assert!(matches!(text(&case["verdict"]), "pass" | "inconclusive"), "{ran:?}");
    assert!(case["duration_ms"].as_f64() > Some(1200.0), "the stimulus did not wait: {case}");
}

fn fragmented() {
    let desk = bench();
    let long_id = format!("true, originating_user: 'sip:{}@x' }}", "a".repeat(2000));
    desk.write_case("a", &JOIN.replacen("true }", &long_id, 1));
    on_two_hosts(&desk, UE, &format!("{RUN} --case a --tries 1")).exits(0);
}

fn overflow() {
    let desk = bench();
    desk.write_case("a", "steps:\n- { expect: nothing, for: 2s }\n");
    // While the tester is stopped, a stranger fills the socket that the device's unicast would come to.
    // Nothing comes after that, so no datagram tells of the drops.
    let tester = format!(
        r#"{RUN} --case a --tries 1 & until [ -e out/results.json ]; do sleep 0.02; done
        sleep 0.5; kill -s STOP $!
        python3 -c 'import socket
udp = socket.socket(type=socket.SOCK_DGRAM)
for _ in range(400): udp.sendto(bytes(60000), ("192.0.2.1", 8809))'
        kill -s CONT $!; wait $!"#
    );
    on_two_hosts(&desk, UE, &tester).exits(3).says("the tester's socket dropped");
}

fn zone() {
    let desk = bench();
    desk.edit("device.yaml", "'192.0.2.2:18810'", "'[fe80::2]:18810'");
    for (old, new) in [("192.0.2.2", "'fe80::2'"), ("192.0.2.1", "'fe80::1%tester'"), ("239.255.0.", "ff02::1:")] {
        desk.edit("device.yaml", old, new);
    }
    // Two more interfaces have the tester's address.
    let tester = format!(
        "ip link add name decoy index 300 type veth peer name other index 301
        for name in tester decoy other; do ip address add fe80::1/64 dev $name nodad; ip link set $name up; done
        {RUN} || exit
        sed s/%tester/%decoy/ device.yaml >decoy.yaml; sed s/%tester/%nowhere/ device.yaml >nowhere.yaml
        mcxtest doctor --device nowhere.yaml; mcxtest doctor --device decoy.yaml"
    );
    let ran = on_two_hosts(&desk, &format!("ip address add fe80::2/64 dev device nodad; {UE}"), &tester);
    ran.exits(2).says("fe80::1%nowhere, which this host does not have").says("PROBLEM control");
    assert_eq!(desk.verdicts("out"), "a pass, b pass, c pass");
}
