//! Captures made by others: public samples of the file formats, and traffic from NIST's psc-ns3.

use crate::support::{Folder, list, text};
use crate::trial;
use libtest_mimic::Trial;
use serde_json::{Map, Value, json};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The number of each pcapng sample and the packets that its publisher lists.
#[rustfmt::skip]
const PCAPNG: [(u32, u32); 26] = [
    (1, 4), (2, 0), (3, 0), (4, 4), (5, 4), (6, 5), (7, 1), (8, 4), (9, 2), (10, 4), (11, 4), (12, 4), (13, 0),
    (14, 0), (15, 0), (16, 4), (17, 0), (18, 4), (100, 5), (101, 4), (102, 5), (200, 0), (201, 4), (202, 8),
    (901, 2), (902, 1),
];
const PCAP: [(&str, u32); 5] =
    [("dns_udp", 2), ("pptp", 23), ("tcp-handshake-nano", 3), ("time_2039", 1), ("modified-format", 1)];

/// A way in which psc-ns3 departs from the standard, as the requirement that it breaks, and its frames.
type Deviation = (&'static str, &'static [u64]);

/// The last call type change time moves with no change of type.
const DRIFT: &str = "periodic-announcement";
/// TFG2 is not restarted by a peer's announcement.
const TOO_SOON: &str = "announcement-suppressed";
/// A private offer has the callee's address.
const WRONG_ADDRESS: &str = "sdp-own-address";

/// Every capture, with all that is wrong in it but for the dialect's own properties.
const NIST: [(&str, &[Deviation]); 26] = [
    ("alert-and-cancel", &[]),
    ("alert-during-call", &[]),
    ("broadcast-basic", &[]),
    ("floor-queueing", &[]),
    ("floor-taken-deny-release", &[]),
    ("group-confirm-auto", &[("join-confirmed", &[6, 9]), (DRIFT, &[16]), (TOO_SOON, &[16])]),
    ("group-confirm-user-ack", &[(DRIFT, &[15, 16, 17]), (TOO_SOON, &[16, 17, 18])]),
    ("group-emergency-from-start", &[("alert-makes-emergency", &[7]), ("upgrade-announced", &[16])]),
    ("group-emergency-upgrade-downgrade", &[]),
    ("group-implicit-downgrade", &[]),
    ("group-late-joiner", &[(DRIFT, &[15]), ("probe-answer-suppressed", &[16])]),
    ("group-max-duration", &[(DRIFT, &[14]), (TOO_SOON, &[14])]),
    ("group-merge", &[(DRIFT, &[25, 26]), (TOO_SOON, &[27, 28])]),
    ("group-peril-end", &[]),
    ("group-peril-then-emergency", &[]),
    ("group-release-during-probe", &[]),
    ("group-release-rejoin", &[(DRIFT, &[13])]),
    ("group-setup-periodic", &[(DRIFT, &[14]), (TOO_SOON, &[14, 15])]),
    ("group-submillisecond-start", &[(DRIFT, &[13]), (TOO_SOON, &[14, 16, 18, 20, 22])]),
    ("private-auto-release", &[(WRONG_ADDRESS, &[1])]),
    ("private-auto-unreachable", &[(WRONG_ADDRESS, &[1])]),
    ("private-emergency-upgrade-cancel", &[(WRONG_ADDRESS, &[1, 11])]),
    ("private-manual-answer", &[(WRONG_ADDRESS, &[1])]),
    ("private-manual-rejected", &[(WRONG_ADDRESS, &[1])]),
    ("private-manual-unanswered", &[(WRONG_ADDRESS, &[1])]),
    ("private-release-lost", &[(WRONG_ADDRESS, &[1])]),
];

pub fn trials() -> Vec<Trial> {
    let root = env::var_os("MCXTEST_SAMPLES").filter(|root| !root.is_empty());
    let can_run = root.is_some();
    let root = root.map_or_else(PathBuf::new, |root| std::path::absolute(root).unwrap());
    let pcapng = ["le", "be"]
        .into_iter()
        .flat_map(|order| PCAPNG.map(|(number, packets)| (format!("pcapng/{order}/test{number:03}.pcapng"), packets)));
    let mut trials = Vec::new();
    for (name, packets) in pcapng.chain(PCAP.map(|(name, packets)| (format!("pcap/{name}.pcap"), packets))) {
        let path = root.join("formats").join(&name);
        trials.push(trial(format!("formats::{name}"), can_run, move || every_packet_is_counted(&path, packets)));
    }
    for (name, deviations) in NIST {
        let path = root.join(format!("nist/{name}.pcap"));
        let same = path.clone();
        trials.push(trial(format!("nist::decode::{name}"), can_run, move || decoding_agrees_with_the_trace(&same)));
        trials.push(trial(format!("nist::check::{name}"), can_run, move || only_these_are_found(&path, deviations)));
    }
    trials
}

fn every_packet_is_counted(path: &Path, packets: u32) {
    let held = match packets {
        0 => "it holds no frame".to_owned(),
        _ => format!("it holds {packets} frame"),
    };
    Folder::new().mcxtest_on("check", path).exits(2).says(&held);
}

fn only_these_are_found(path: &Path, deviations: &[Deviation]) {
    let report = Folder::new().mcxtest_on("check --dialect nist-ns3 --format json", path).json();
    let (mut found, mut properties) = (Vec::new(), Vec::new());
    for finding in list(&report["findings"]) {
        let requirement = text(&finding["requirement"]);
        // A capture does not show what a UE heard, so only what loss cannot explain is a failure.
        assert_eq!(finding["severity"], if requirement == WRONG_ADDRESS { "fail" } else { "warning" }, "{finding}");
        let frames = list(&finding["frames"]).iter().map(|frame| (requirement, frame.as_u64().unwrap()));
        match requirement {
            "monp-ttl" | "sdp-readable" => properties.extend(frames.map(|(requirement, _)| requirement)),
            _ => found.extend(frames),
        }
    }
    let mut expected: Vec<_> =
        deviations.iter().flat_map(|(requirement, frames)| frames.iter().map(|frame| (*requirement, *frame))).collect();
    found.sort_unstable();
    expected.sort_unstable();
    assert_eq!(found, expected);
    let has_sdp = trace(path).contains("|sdp=");
    assert_eq!(properties, ["monp-ttl", "sdp-readable"][..1 + usize::from(has_sdp)], "each is reported once");
}

/// What the simulator printed for each frame that it sent.
fn trace(capture: &Path) -> String {
    fs::read_to_string(capture.with_extension("expected.tsv")).unwrap()
}

fn decoding_agrees_with_the_trace(path: &Path) {
    let decoded = Folder::new().mcxtest_on("decode --dialect nist-ns3 --format json", path).exits(0).json_lines();
    let trace = trace(path);
    let rows = trace.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>());
    let rows: Vec<_> = rows.filter(|row| row[3] != "RTP").collect();
    assert_eq!(decoded.len(), rows.len());
    for (line, row) in decoded.iter().zip(rows) {
        let [frame, time, source, message, fields] = row[..] else { panic!("{row:?} has not five columns") };
        assert_eq!(line["frame"].to_string(), frame);
        assert!((line["time"].as_f64().unwrap() - time.parse::<f64>().unwrap()).abs() < 5e-7, "{line}");
        assert_eq!((text(&line["source"]), text(&line["message"])), (source, message), "frame {frame}");
        assert_eq!(line["malformed"], false, "{line}");
        let mut ours: Map<_, _> = line["ies"].as_object().unwrap().iter().map(comparable).collect();
        let theirs: Map<_, _> = fields.split('|').filter_map(as_ie).collect();
        // The dialect names a grantee from the queue in Queued User ID, which then stands for the User ID too.
        if message == "FLOOR GRANTED" && theirs.contains_key("queued_user") && !theirs.contains_key("user_id") {
            assert_eq!(ours.remove("user_id").as_ref(), theirs.get("queued_user"), "frame {frame}");
        }
        assert_eq!(ours, theirs, "frame {frame}");
    }
}

/// A decoded IE with no more in it than the trace gives.
fn comparable((name, value): (&String, &Value)) -> (String, Value) {
    let value = match name.as_str() {
        "call_start_time" | "last_change_time" => json!((value.as_f64().unwrap() * 1000.0).round() as u64),
        "queue" => json!(list(value).iter().map(|entry| text(&entry["user"])).collect::<Vec<_>>().join(",")),
        _ => value.clone(),
    };
    (name.clone(), value)
}

/// A `key=value` of the trace as `decode` gives it, if it is an IE there.
fn as_ie(field: &str) -> Option<(String, Value)> {
    const CALL_TYPES: [&str; 6] = [
        "BASIC GROUP CALL",
        "BROADCAST GROUP CALL",
        "EMERGENCY GROUP CALL",
        "IMMINENT PERIL GROUP CALL",
        "PRIVATE CALL",
        "EMERGENCY PRIVATE CALL",
    ];
    let (key, value) = field.split_once('=').unwrap();
    let number = || value.parse::<usize>().expect(field);
    let (name, value) = match key {
        // Header fields, and two fields of Floor Taken that off-network floor control does not use.
        "type" | "subtype" | "length" | "permission" | "seq" => return None,
        "confirm_mode" | "probe_response" => (key, (value == "1").then_some(json!(true))?),
        "call_id" | "ssrc" | "duration" | "queue_size" | "queue_position" | "queue_priority" | "reject_cause" => {
            (key, json!(number()))
        }
        "refresh_ms" => ("refresh_interval", json!(number())),
        "start_ms" => ("call_start_time", json!(number())),
        "last_change_ms" => ("last_change_time", json!(number())),
        "field_ssrc" => ("subject_ssrc", json!(number())),
        "priority" => ("floor_priority", json!(number())),
        "indicator" => ("floor_indicator", json!(u16::from_str_radix(&value[2..], 16).unwrap())),
        "call_type" => (key, json!(CALL_TYPES[number() - 1])),
        "commencement" => (key, json!(["AUTOMATIC", "MANUAL"][number()])),
        "reason" if value == "4" => (key, json!("FAILED")),
        "location" => {
            let octets = value.split(',').flat_map(|metres| metres.parse::<f64>().unwrap().to_le_bytes());
            (key, json!(hex::encode(octets.collect::<Vec<_>>())))
        }
        "orig_user" => ("originating_user", json!(value)),
        "org_name" => ("organization", json!(value)),
        "queued_users" => ("queue", json!(value)),
        _ => (key, json!(value)),
    };
    Some((name.to_owned(), value))
}
