//! Raw frames and live traffic, on two hosts that `examples/bench/veth.sh` makes.

use super::{capture, lv_e, shell};
use crate::support::{Folder, list};
use crate::{succeeds, trial};
use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    let can_run = cfg!(feature = "libpcap")
        && (std::env::var_os("CI").is_some_and(|value| !value.is_empty())
            || succeeds("PATH=$PATH:/usr/sbin:/sbin unshare -rnpf --mount-proc ip link add type veth"));
    vec![
        trial("wire::libpcap::a_long_call_from_a_played_peer_is_answered::ipv4", can_run, || call("ipv4", "192.0.2.")),
        trial("wire::libpcap::a_long_call_from_a_played_peer_is_answered::ipv6", can_run, || {
            call("ipv6", "2001:db8::")
        }),
        trial("wire::libpcap::a_missing_interface_is_not_blamed_on_privileges", can_run, || {
            let ran =
                shell(&Folder::new(), "unshare -rn mcxtest check --interface absent0").exits(2).says("No such device");
            assert!(!ran.stderr.contains("root"), "{}", ran.stderr);
        }),
    ]
}

/// The caller has an address that no host on the link has, and its request does not fit one frame.
fn call(family: &str, network: &str) {
    let (caller, callee, kind) = (format!("{network}7"), format!("{network}9"), &family[3..]);
    let sdp = format!(
        "v=0\r\no=- 1 1 IN IP{kind} {caller}\r\ns={}\r\nc=IN IP{kind} {caller}\r\nt=0 0\r\nm=audio 30000 RTP/AVP 97\r\n\
         i=speech\r\na=rtpmap:97 AMR-WB/16000\r\nm=application 30002 udp MCPTT\r\na=fmtp:MCPTT mc_queueing\r\n",
        "long".repeat(600)
    );
    let users = [lv_e("sip:caller@x"), lv_e("sip:callee@x")].concat();
    let request = [&[8, 0, 1, 0, 5][..], &users, &lv_e(&sdp)].concat();
    let (accept, ack) = ([&[10, 0, 1][..], &users, &lv_e(&sdp)].concat(), [&[14, 0, 1][..], &users].concat());
    let folder = Folder::new();
    folder.write(
        "call",
        capture(&[(0, &caller, &callee, request), (9, &callee, &caller, accept), (21, &caller, &callee, ack)]),
    );
    let script = format!(
        r#"sed 's/^profile:.*/profile: mcptt/' "$PROJECT/examples/bench/{family}.yaml" >device.yaml
        echo 'timing: {{ allowance: 200ms }}' >>device.yaml
        unset VETH_INSIDE
        sh "$PROJECT/examples/bench/veth.sh" 'mcxtest ue --device device.yaml >&2' \
            'mcxtest run --device device.yaml --case group-call/join >&2
            mcxtest replay call --as {callee} --device device.yaml --raw --format json'"#
    );
    let report = shell(&folder, &script).exits(0).json();
    assert_eq!(list(&list(&report["calls"])[0]["senders"]).len(), 2, "{report}");
}
