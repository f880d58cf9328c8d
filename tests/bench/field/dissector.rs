//! tshark with the script of `mcxtest wireshark` reads what `decode` reads, field by field.

use super::{capture, has, has_lua, lv_e, shell};
use crate::support::{Folder, list, text};
use crate::trial;
use libtest_mimic::Trial;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// Cases in which most sorts of message are sent, in whichever profiles have them.
const CASES: &str = "group-call/idle-discards-messages private-call/idle-discards-messages alert/raise alert/peer-cancels \
    broadcast/originate private-call/accept-ack-establishes private-call/emergency-is-cancelled floor/queue/by-arrival \
    floor/queue/head-withdraws floor/answer-stops-requests/* priority-id/adopted-priority-times-out/*";
/// Each with a field that must be among those compared.
const PROFILES: [(&str, &str); 4] = [
    ("mcptt", "mcpt.queue.user"),
    ("mcptt-priority-id", "monp.priority_id"),
    ("mcptt-draft", "monp.last_change_user"),
    ("mcvideo", "monp.organization"),
];

pub fn trials() -> Vec<Trial> {
    let can_run = has("mergecap") && has_lua();
    let mut trials = Vec::from(PROFILES.map(|(profile, wanted)| {
        trial(format!("tshark::dissector::{profile}"), can_run, move || {
            let (folder, cases) = (Folder::new(), CASES.replace(' ', " --case "));
            folder.mcxtest(&format!("run --case {cases} --seed 1 --out out")).exits(0);
            shell(&folder, &format!("mergecap -a -F pcap -w all out/captures/{profile}+*")).exits(0);
            assert!(agree(&folder, &format!("--profile {profile}"), true).contains(wanted));
        })
    }));
    trials.push(trial("tshark::dissector::odd_messages", can_run, odd_messages));
    let samples = std::env::var("MCXTEST_SAMPLES").ok().filter(|root| !root.is_empty());
    trials.push(trial("tshark::dissector::nist-ns3", can_run && samples.is_some(), move || {
        let (folder, root) = (Folder::new(), std::path::absolute(samples.unwrap()).unwrap());
        shell(&folder, &format!("mergecap -a -F pcap -w all '{}'/nist/*.pcap", root.display())).exits(0);
        for is_told in [true, false] {
            assert!(agree(&folder, "--dialect nist-ns3", is_told).contains("mcpt.queue.user"));
        }
    }));
    trials
}

/// Every cut of three messages, unknown and repeated IEs, and what no case sends.
fn odd_messages() {
    let hex = |text: &str| hex::decode(text.replace(' ', "")).unwrap();
    let ids = ["sip:g@x", "v=0", "sip:é@x", "sip:b@x"].map(lv_e).concat();
    let announcement = [hex("02 1234 03 2710 006553f100 006553f101"), ids, hex("80 51 82 abcd")].concat();
    let floor = hex("80cc0005 00000001 4d435054 0002 0700 0605 6140 622e 6300 84cc0002 00000001 4d435054");
    let push = hex("16 93 0001 000161 000162 000163 79 01 0002 abcd");
    let cuts =
        [&announcement, &floor, &push].into_iter().flat_map(|all| (1..=all.len()).map(|end| all[..end].to_vec()));
    let extras =
        ["80", "f0", "20 01 00", "7a 0001 00", "7a 0002 00"].map(|more| [announcement.clone(), hex(more)].concat());
    let others =
        ["16 96 0001 00 000161 000162 7b 000167 20 02", "16 0004 81 000167", "81 000167", "01 0000", "63"].map(hex);
    let datagrams = (0..).zip(cuts.chain(extras).chain(others));
    let folder = Folder::new();
    folder.write(
        "all",
        capture(&datagrams.map(|(at, payload)| (at * 7, "192.0.2.1", "239.255.0.9", payload)).collect::<Vec<_>>()),
    );
    assert!(agree(&folder, "--profile mcptt-priority-id", true).contains("monp.malformed"));
    assert!(agree(&folder, "--profile mcvideo", true).contains("monp.video_information"));
    // Told nothing, it finds the edition that has the Priority ID.
    folder.write("all", capture(&[(0, "192.0.2.1", "239.255.0.9", announcement)]));
    assert!(agree(&folder, "--profile mcptt-priority-id", false).contains("monp.priority_id"));
}

type Fields = BTreeMap<String, Vec<String>>;

/// Compares the two readings of the capture `all`, and gives the names of the fields in them.
fn agree(folder: &Folder, flags: &str, is_told: bool) -> BTreeSet<String> {
    let mut ours = BTreeMap::<u64, Fields>::new();
    for line in folder.mcxtest(&format!("decode all --format json {flags}")).exits(0).json_lines() {
        add_fields(ours.entry(line["frame"].as_u64().unwrap()).or_default(), &line);
    }
    folder.mcxtest(&format!("wireshark --out monp.lua {}", if is_told { flags } else { "" })).exits(0);
    let pdml =
        shell(folder, "tshark -n -X lua_script:monp.lua -r all -T pdml -J 'monp mcpt _ws.lua.error _ws.malformed'")
            .exits(0)
            .stdout;
    assert!(!pdml.contains("Lua Error"), "{:?}", pdml.lines().find(|line| line.contains("Lua Error")));
    let pdml = roxmltree::Document::parse(&pdml).unwrap();
    let packets: Vec<_> = pdml.descendants().filter(|node| node.has_tag_name("packet")).collect();
    for (frame, ours) in &ours {
        let mut theirs = Fields::new();
        for field in packets[*frame as usize - 1].descendants().filter(|node| node.has_tag_name("field")) {
            let name = field.attribute("name").unwrap();
            let Some(ie) = name.strip_prefix("monp.").or(name.strip_prefix("mcpt.")) else { continue };
            let (shown, label) = (field.attribute("show").unwrap_or_default(), field.attribute("showname").unwrap());
            let value = match ie {
                "profile" | "remark" => continue,
                "malformed" | "confirm_mode" | "probe_response" => "true".to_owned(),
                "call_type" | "commencement" | "reason" => {
                    let name = label.split_once(": ").unwrap().1.rsplit_once(" (").unwrap().0;
                    if name == "Unknown" { format!("reserved ({shown})") } else { name.to_owned() }
                }
                "location" | "payload" | "video_information" => field.attribute("value").unwrap_or_default().to_owned(),
                _ => plain(shown),
            };
            theirs.entry(name.to_owned()).or_default().push(value);
        }
        theirs.iter_mut().filter(|(name, _)| name.ends_with(".malformed")).for_each(|(_, all)| all.truncate(1));
        assert_eq!(&theirs, ours, "frame {frame}");
    }
    ours.into_values().flat_map(Fields::into_keys).collect()
}

/// Versions of tshark, and XML itself, differ in how they keep the ends of lines.
fn plain(text: &str) -> String {
    ["\\xd", "\\xa", "\\r", "\\n"].iter().fold(text.replace(char::is_whitespace, ""), |text, end| text.replace(end, ""))
}

fn add_fields(fields: &mut Fields, line: &Value) {
    let prefix = if line["message"].as_str().is_some_and(|name| name.starts_with("FLOOR")) { "mcpt" } else { "monp" };
    let mut add = |name: &str, value: &Value| {
        let value = match value {
            Value::String(_) if ["call_type", "commencement", "reason"].contains(&name) => text(value).to_owned(),
            Value::String(text) => plain(text),
            other => other.to_string(),
        };
        let all = fields.entry(format!("{prefix}.{name}")).or_default();
        all.extend((name != "malformed" || all.is_empty()).then_some(value));
    };
    for (name, value) in [("message", &line["message"]), ("malformed", &line["malformed"])] {
        if !value.is_null() && *value != false {
            add(name, value);
        }
    }
    for (name, value) in line["ies"].as_object().unwrap() {
        if name == "queue" {
            let entries = list(value).iter().flat_map(|waiting| waiting.as_object().unwrap());
            entries.for_each(|(key, value)| add(&format!("queue.{key}"), value));
        } else {
            add(name, value);
        }
    }
}
