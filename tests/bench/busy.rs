//! The tester on real sockets while a third host floods the group's address.
//!
//! The flood does not reach the device, whose socket could overflow on a loaded machine and lose a
//! stimulus. `src/proof/busy.rs` floods both sides, in virtual time.

use crate::support::{Folder, PROGRAM, Ran, project, text};
use crate::{succeeds, trial};
use libtest_mimic::Trial;
use mcxtest::{Ie, Message, MessageType, Profile};
use std::net::UdpSocket;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

/// Set inside the namespace, where this program is started again as the stranger.
const AS_STRANGER: &str = "MCXTEST_TEST_STRANGER";
const STRANGER: &str = "192.0.2.3";
const PER_SECOND: u128 = 10_000;
const JUNK_OCTETS: usize = 1400;

/// One case that lasts, so that all the junk of six seconds would be held at once if it were kept.
const CASE: &str = "
format: 1
id: busy
title: A device in a call answers each probe
profiles: [mcptt-priority-id]
requirements: [probe-answered]
steps:
  - use: announce-call
  - repeat: 6
    steps:
      - use: check-call
      - wait: 1s
";

pub fn trials() -> Vec<Trial> {
    if env::var_os(AS_STRANGER).is_some() {
        flood();
    }
    let can_run = env::var_os("CI").is_some_and(|value| !value.is_empty())
        || succeeds("PATH=$PATH:/usr/sbin:/sbin unshare -rnpf --mount-proc ip link add type veth");
    vec![trial("busy::a_flood_fails_no_device_and_is_not_kept", can_run, flooded_tester)]
}

/// Sends junk, and another group's probes among it, until the namespace ends.
fn flood() -> ! {
    let socket = UdpSocket::bind((STRANGER, 0)).unwrap();
    socket.set_multicast_loop_v4(false).unwrap();
    let probe = Message::new(MessageType::Probe).with(Ie::GroupId, "sip:police@example.org");
    let probe = Profile::Mcptt.codec().encode(&probe).unwrap();
    let (began, mut sent) = (Instant::now(), 0);
    loop {
        while sent < began.elapsed().as_millis() * PER_SECOND / 1000 {
            let junk = [sent as u8; JUNK_OCTETS];
            socket.send_to(if sent % 10 == 0 { &probe } else { &junk }, "239.255.0.9:8809").unwrap();
            sent += 1;
        }
        thread::sleep(Duration::from_millis(1));
    }
}

fn flooded_tester() {
    let folder = Folder::new();
    let example = fs::read_to_string(project("examples/bench/ipv4.yaml")).unwrap();
    folder.write("device.yaml", example + "timing: { allowance: 200ms, response: 10s }\n");
    folder.write("case.yaml", CASE);
    let device = format!(
        r#"ip address add {STRANGER}/24 dev device
        {AS_STRANGER}=1 "$SELF" &
        exec "$MCXTEST" ue --device device.yaml"#
    );
    let tester = r#""$MCXTEST" run case.yaml --device device.yaml --out out & tester=$!
        while grep VmHWM /proc/$tester/status >>memory 2>/dev/null; do sleep 0.1; done
        awk '$1 == "tester:" { print $2 }' /proc/net/dev >octets
        wait $tester"#;
    let mut command = folder.command("sh");
    command.env("MCXTEST", PROGRAM).env("SELF", env::current_exe().unwrap()).env_remove("VETH_INSIDE");
    let ran = Ran::of(command.arg(project("examples/bench/veth.sh")).args([&device, tester]));

    // The device's datagrams have a socket of their own, so only the tester's lateness can spoil the case.
    let case = &folder.cases("out")[0];
    let was_late = case["verdict"] == "inconclusive" && text(&case["reason"]).contains("late");
    assert!(case["verdict"] == "pass" || was_late, "{ran:?}");

    let flood_mib = folder.read("octets").trim().parse::<u64>().unwrap() >> 20;
    assert!(flood_mib >= 40, "the flood was only {flood_mib} MiB");
    let peak_kib = folder.read("memory").split_whitespace().filter_map(|word| word.parse::<u64>().ok()).max();
    let peak_mib = peak_kib.unwrap() >> 10;
    assert!(peak_mib < 32, "the tester took {peak_mib} MiB under a flood of {flood_mib} MiB");

    let decoded = folder.mcxtest_on("decode --format json", &folder.path("out").join(text(&case["capture"])));
    assert!(decoded.json_lines().iter().any(|line| line["source"] == STRANGER), "the tester heard no stranger");
    folder.mcxtest("run case.yaml --capture out/captures").exits(ran.code.unwrap());
}
