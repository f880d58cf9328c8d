//! One correct call, reshaped by the tools that engineers use.

use super::{capture, has, lv_e, shell};
use crate::support::{Folder, project};
use crate::trial;
use libtest_mimic::Trial;
use serde_json::Value;

/// The tools that each needs, and commands that end in the arguments for `check` or `decode`.
#[rustfmt::skip]
const SAME: [(&str, &str, &str, &str); 14] = [
    ("mirrored", "mergecap", "editcap -t 0.00002 call b; mergecap -w c call b", "c"),
    ("merged_with_skew", "mergecap", "editcap -t 3.5 call b; mergecap -w c call b", "c"),
    ("merged_by_interface", "mergecap", "editcap -t 2 call b 2 5; editcap call a 3; mergecap -I none -w c a b", "c"),
    ("two_places", "editcap", "editcap -t 7 call b 2 5; editcap call a 3", "a b"),
    ("ring_in_any_order", "editcap", "editcap -c 2 call ring.pcap", "$(ls -r ring_*)"),
    ("ring_of_many_files", "editcap", "editcap -c 1 call a.pcap; editcap -c 1 call b.pcap", "a_* b_*"),
    ("out_of_order", "mergecap", "editcap -r call a 7; editcap -r call b 6; editcap call c 6-7; mergecap -a -w d c a b", "d"),
    ("gzip", "editcap gzip", "gzip -k call", "call.gz"),
    ("zstd", "editcap zstd", "zstd -q -19 call", "call.zst"),
    ("zstd_in_frames", "editcap zstd", r"printf 'P*M\030\002\0\0\0ab' >z; head -c 200 call | zstd >>z; tail -c +201 call | zstd >>z", "z"),
    ("lz4", "editcap lz4", "lz4 -q call call.lz4", "call.lz4"),
    ("lz4_in_frames", "editcap lz4", "head -c 200 call | lz4 >z; tail -c +201 call | lz4 -BD >>z", "z"),
    ("exported_pdus", "tshark", "tshark -r call -U IP -w e", "e"),
    ("labelled_ethernet", "editcap", "editcap -T ether call e", "e"),
];

pub fn trials() -> Vec<Trial> {
    let same = SAME.map(|(name, tools, making, files)| {
        trial(format!("field::same::{name}"), has(tools), move || is_the_same_call(making, files))
    });
    let others = [
        trial("field::hex_dumps_give_the_messages", has("tshark tcpdump xxd od"), dumps),
        trial("field::bad_clocks_fail_nobody", has("mergecap"), bad_clocks),
        trial("field::what_was_not_read_is_inconclusive_and_the_way_out_works", has("mergecap zstd"), unread),
        trial("field::both_kinds_are_judged_and_ues_can_be_chosen", true, both_kinds),
    ];
    same.into_iter().chain(others).collect()
}

/// With `call`: a run's evidence as a plain capture.
fn folder() -> Folder {
    let folder = Folder::new();
    shell(&folder, r#"editcap -F pcap "$PROJECT/captures/clean-call.pcapng" call"#).exits(0);
    folder
}

fn decoded(folder: &Folder, arguments: &str, keys: &[&str]) -> Vec<Vec<Value>> {
    let lines = shell(folder, &format!("mcxtest decode --format json {arguments}")).exits(0).json_lines();
    lines.iter().map(|line| keys.iter().map(|key| line[key].clone()).collect()).collect()
}

fn is_the_same_call(making: &str, files: &str) {
    let (folder, keys) = (folder(), ["time", "source", "message", "ies", "ttl"]);
    shell(&folder, making).exits(0);
    assert_eq!(decoded(&folder, files, &keys), decoded(&folder, "call", &keys));
    shell(&folder, &format!("mcxtest check --lossless {files}")).exits(0).says("7 messages read as mcptt; no finding");
}

fn dumps() {
    let (folder, keys) = (folder(), ["message", "ies"]);
    let all = decoded(&folder, "call", &keys);
    for printer in ["tshark -r call -x", "tshark -r call -P -x", "tcpdump -nXr - <call", "tcpdump -ttvnxxr - <call"] {
        shell(&folder, &format!("{printer} >dump")).exits(0);
        assert_eq!(decoded(&folder, r#"--hex "$(cat dump)""#, &keys), all, "{printer}");
        assert_eq!(decoded(&folder, "dump", &keys), all, "{printer}");
    }
    shell(&folder, "tshark -r call -Y frame.number==5 -T fields -e udp.payload | xxd -r -p >message").exits(0);
    for printer in ["xxd", "xxd -g1", "xxd -u -c 32", "xxd -g4 -c 8", "xxd -p", "od -Ax -tx1z"] {
        assert_eq!(decoded(&folder, &format!(r#"--hex "$({printer} message)""#), &keys), all[4..5], "{printer}");
    }
    // Neither a dump nor what text2pcap makes of it has true times.
    shell(&folder, "tshark -r call -x >dump; text2pcap -l 101 dump made").exits(0);
    for file in ["dump", "made"] {
        folder.mcxtest(&format!("check --lossless {file}")).exits(3).says("7 messages").says("no usable time");
    }
}

fn bad_clocks() {
    let folder = folder();
    for (step, before) in [(-0.5, 2), (-2.0, 4), (-3600.0, 6)] {
        let halves = format!("editcap -r call a 1-{before}; editcap -t {step} call b 1-{before}; mergecap -a -w c a b");
        shell(&folder, &format!("{halves}; mcxtest check --lossless c")).exits(0).says("clock steps back");
    }
    let mut whole_seconds = std::fs::read(folder.path("call")).unwrap();
    let mut at = 24;
    while let Some(length) = whole_seconds.get(at + 8..at + 12) {
        let length = u32::from_ne_bytes(length.try_into().unwrap()) as usize;
        whole_seconds[at + 4..at + 8].fill(0);
        at += 16 + length;
    }
    folder.write("coarse", whole_seconds);
    folder.mcxtest("check --lossless coarse").exits(3).says("tick every 1 s").says("7 messages");
}

fn unread() {
    let folder = folder();
    let hidden = "editcap -r call a 1-4; editcap -T user0 call b 1-4; mergecap -w c a b";
    shell(&folder, &format!("{hidden}; mcxtest check --lossless c"))
        .exits(3)
        .says("3 frames could have held signalling");
    shell(&folder, "editcap -L -C 0 -T rawip b c; mcxtest check --lossless a c").exits(0).says("7 messages");
    shell(&folder, "editcap -s 24 call b 1-4; mcxtest check a b").exits(3).says("snap length");
    shell(&folder, "editcap -T ieee-802-11-radiotap call b; mcxtest check b").exits(2).says("`editcap -T TYPE");
    shell(&folder, "editcap -T rawip b c; mcxtest check c").exits(0);
    let cut = "(head -c 300 call | zstd; tail -c +301 call | zstd | head -c 99) >z; mcxtest check z";
    shell(&folder, cut).exits(3).says("damaged");
}

fn both_kinds() {
    let folder = Folder::new();
    let probe = [&[1][..], &lv_e("sip:g@x")].concat();
    let to_one = (0, "192.0.2.7", "192.0.2.8", probe.clone());
    folder.write("monp", capture(&[to_one, (900, "192.0.2.8", "239.255.0.9", probe)]));
    std::fs::copy(project("captures/arp-not-restored.pcap"), folder.path("sip")).unwrap();
    for flags in ["", "--profile mcptt", "--profile mcptt-on-network", "--out out"] {
        folder.mcxtest(&format!("check monp sip {flags}")).exits(1).says("monp-destination").says("arp-restored");
    }
    let chosen = folder.mcxtest("check monp sip --ue 192.0.2.7").exits(1).says("monp-destination");
    assert!(!chosen.stdout.contains("arp-restored"), "{}", chosen.stdout);
    folder.mcxtest("check monp sip --ue 192.0.2.8").exits(0);
    folder.mcxtest("check monp sip --ue 192.0.2.8,192.0.2.99").exits(3).says("--ue names 192.0.2.99,");
}
