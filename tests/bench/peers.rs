//! The on-network profile on loopback, against SIPp, python-diameter and `mcxtest ue`, with tshark as a second reader
//! of the evidence. The scripts of the first two are in `tests/peers`.

use crate::support::{Folder, PROGRAM, Ran, list, project, text};
use crate::{succeeds, trial};
use libtest_mimic::Trial;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::net::{Ipv4Addr, TcpListener, TcpStream, UdpSocket};
use std::process::{self, Child, Stdio};
use std::sync::atomic::{AtomicU8, Ordering};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

pub fn trials() -> Vec<Trial> {
    // In CI a missing peer is a failure, or these tests could lapse unnoticed.
    let in_ci = env::var_os("CI").is_some_and(|value| !value.is_empty());
    // Some systems have no loopback address but 127.0.0.1.
    let loopback = in_ci || UdpSocket::bind("127.1.1.1:0").is_ok();
    let has = |script| in_ci || loopback && succeeds(script);
    let tshark = has("command -v tshark");
    let sipp = tshark && has("command -v sipp && command -v python3");
    let diameter = tshark && has("python3 -c 'import diameter.node'");
    let mut trials = Vec::new();
    let mut add = |name: &str, can_run, test: Box<dyn FnOnce() + Send>| {
        trials.push(trial(format!("peers::{name}"), can_run, test));
    };
    for transport in ["udp", "tcp"] {
        add(&format!("sipp::{transport}::passes"), sipp, Box::new(|| sipp_passes(transport)));
        add(&format!("sipp::{transport}::wrong_priority_fails"), sipp, Box::new(|| sipp_fails(transport)));
        add(&format!("ue::{transport}::passes"), loopback, Box::new(|| reference_client_passes(transport)));
        add(&format!("ue::{transport}::fault_is_found"), loopback, Box::new(|| reference_client_fails(transport)));
    }
    add("diameter::passes", diameter, Box::new(diameter_passes));
    add("diameter::changed_qci_fails", diameter, Box::new(diameter_changes_qci));
    add("diameter::step_to_peril_fails", diameter, Box::new(diameter_steps_to_peril));
    add("ue::server::passes", loopback, Box::new(reference_server_passes));
    add("ue::server::fault_is_found", loopback, Box::new(reference_server_fails));
    add("tshark::reads_virtual_time_evidence", tshark, Box::new(virtual_time_evidence));
    trials
}

/// Origination, upgrade and cancel of both kinds, and the same by another user.
const CLIENT_CASES: [&str; 6] = [
    "on-network/cancel-emergency-of-another/chat",
    "on-network/emergency-by-another/prearranged",
    "on-network/emergency-call/chat",
    "on-network/emergency-then-peril/prearranged",
    "on-network/normal-call/prearranged",
    "on-network/peril-call/prearranged",
];

fn sipp_passes(transport: &str) {
    let bench = Bench::sipp(transport, None);
    bench.passes(&CLIENT_CASES);
    let (raised, cancelled, ended) = ("told emergency true mcpttp.14", "told emergency false mcpttp.1", "call exit 0");
    let mut expected = vec!["register exit 0", raised, ended, raised, cancelled];
    expected.resize(expected.len() + CLIENT_CASES.len() - 1, ended);
    assert_eq!(bench.peer_log(), expected);
    let seen = bench.tshark_agrees();
    assert_eq!(seen.priorities, set(["mcpttp.1", "mcpttp.10", "mcpttp.14"]));
    assert_eq!(seen.transports, set([transport]));
}

fn sipp_fails(transport: &str) {
    let cases = ["on-network/cancel-emergency/chat", "on-network/upgrade-to-emergency/chat"];
    let faults = [
        ("cancel-keeps-priority", cases[0], "resource-priority-restored"),
        ("upgrade-at-normal-priority", cases[1], "resource-priority-raised"),
    ];
    for (fault, case, requirement) in faults {
        let bench = Bench::sipp(transport, Some(fault));
        bench.fails_only(&cases, case, requirement);
        // However a case ends, the tester must leave the client's transactions in order.
        assert_eq!(bench.peer_log(), ["register exit 0", "call exit 0", "call exit 0"]);
    }
}

fn diameter_passes() {
    let bench = Bench::diameter(None);
    bench.passes(&server_cases());
    assert_eq!(set(bench.peer_log()), set(["answer 0 good", "answer 1 good", "answer 2 good"]));
    let seen = bench.tshark_agrees();
    assert_eq!((seen.levels, seen.indications), (set(["3", "6", "11"]), set(["0", "1", "2"])));
}

fn diameter_changes_qci() {
    let bench = Bench::diameter(Some("modify-changes-qci"));
    bench.fails_only(&["mbms/emergency", "mbms/watchdog"], "mbms/emergency", "modify-keeps-qos");
    bench.tshark_agrees();
}

fn diameter_steps_to_peril() {
    let cases = ["mbms/cancel-after-peril", "mbms/peril-cancelled"];
    Bench::diameter(Some("cancel-steps-to-peril")).fails_only(&cases, cases[0], "arp-no-step-to-peril");
}

fn reference_client_passes(transport: &str) {
    let bench = Bench::client(transport);
    // What SIPp's scenario does not play: refusals, INFO and a second call.
    let more = ["alert-refused", "call-refused", "cancel-refused", "rejoin-emergency"];
    let more = more.map(|case| format!("on-network/{case}/chat"));
    bench.passes(&[&CLIENT_CASES.map(String::from)[..], &more].concat());
}

fn reference_client_fails(transport: &str) {
    let bench = Bench::client(transport).with_seeded_fault("peril-at-emergency-priority");
    let cases = ["on-network/peril-call/chat", "on-network/upgrade-to-emergency/chat"];
    bench.fails_only(&cases, cases[0], "resource-priority-raised");
}

fn reference_server_passes() {
    let bench = Bench::server();
    bench.passes(&server_cases());
}

fn reference_server_fails() {
    let bench = Bench::server().with_seeded_fault("modify-changes-bitrate");
    bench.fails_only(&["mbms/emergency", "mbms/watchdog"], "mbms/emergency", "modify-keeps-qos");
}

fn virtual_time_evidence() {
    for (options, transports) in [("", set(["tcp", "udp"])), ("--freedom sip-over-tcp", set(["tcp"]))] {
        let folder = Folder::new();
        folder.mcxtest(&format!("run --profile mcptt-on-network --seed 1 --out out {options}")).exits(0);
        let seen = tshark_agrees(&folder, &[]);
        assert_eq!((seen.priorities.len(), seen.levels.len()), (3, 3), "{seen:?}");
        assert_eq!((seen.indications, seen.transports), (set(["0", "1", "2"]), transports));
    }
}

fn server_cases() -> Vec<String> {
    let listed = Folder::new().mcxtest("list cases --tag mbms --format json").exits(0).json();
    let cases: Vec<_> = list(&listed).iter().map(|case| text(&case["id"]).to_owned()).collect();
    assert!(cases.len() >= 5, "{cases:?}");
    cases
}

fn set(items: impl IntoIterator<Item = impl Into<String>>) -> BTreeSet<String> {
    items.into_iter().map(Into::into).collect()
}

/// A device file, and the folder that the tester and the device run in.
struct Bench {
    folder: Folder,
    file: Value,
    seeded_fault: Option<&'static str>,
}

impl Bench {
    /// Each bench has two addresses to itself, so that no other test takes a port between its choice and its use.
    fn new(supports: &str) -> Bench {
        static BENCHES: AtomicU8 = AtomicU8::new(0);
        let ([.., high, low], bench) = (process::id().to_be_bytes(), BENCHES.fetch_add(1, Ordering::Relaxed));
        let [tester, device] = [1, 2].map(|host| Ipv4Addr::new(127, high | 0x80, low, 2 * bench + host));
        let file = json!({
            "format": 1,
            "profile": "mcptt-on-network",
            "supports": [supports],
            "address": device,
            "port": free_port(tester),
            "tester": { "address": tester },
            "group": { "id": "sip:fire@example.org" },
            "control": { "tcp": format!("{device}:{}", free_port(device)) },
            "timing": { "allowance": "100ms", "response": "8s", "settle": "200ms" },
        });
        Bench { folder: Folder::new(), file, seeded_fault: None }
    }

    fn server() -> Bench {
        Bench::new("mbms")
    }

    fn client(transport: &str) -> Bench {
        let mut bench = Bench::new("on-network");
        bench.file["user_id"] = json!("sip:alice@example.org");
        bench.file["sip"] = json!({
            "chat_group": "sip:chat@example.org",
            "psi": "sip:mcptt@example.org",
            "resource_priority": { "normal": "mcpttp.1", "imminent_peril": "mcpttp.10", "emergency": "mcpttp.14" },
            "registers": true,
            "transport": transport,
        });
        bench
    }

    fn sipp(transport: &str, fault: Option<&str>) -> Bench {
        let bench = Bench::client(transport);
        let own = text(&bench.file["address"]).to_owned();
        bench.with_adapter("sipp_client.py", [&own, transport].into_iter().chain(fault))
    }

    fn diameter(fault: Option<&str>) -> Bench {
        let mut bench = Bench::server();
        // python-diameter leaves the choice of its own address to the system.
        bench.file["address"] = json!("127.0.0.1");
        bench.with_adapter("gcs_as.py", fault)
    }

    fn with_adapter<'a>(mut self, script: &str, arguments: impl IntoIterator<Item = &'a str>) -> Bench {
        let tester = format!("{}:{}", text(&self.file["tester"]["address"]), self.file["port"]);
        let start = [json!("python3"), json!("-B"), json!(project("tests/peers").join(script)), json!(tester)];
        let command: Vec<_> = start.into_iter().chain(arguments.into_iter().map(Value::from)).collect();
        self.file["control"] = json!({ "command": command });
        self
    }

    fn with_seeded_fault(self, name: &'static str) -> Bench {
        Bench { seeded_fault: Some(name), ..self }
    }

    /// Starts `mcxtest ue`, and waits until it takes requests.
    fn reference(&self) -> Device {
        let mut command = self.folder.command(PROGRAM);
        command.args(["ue", "--device", "device.yaml", "--seed", "1"]);
        command.args(self.seeded_fault.map(|name| format!("--fault={name}")));
        let log = fs::File::create(self.folder.path("ue.log")).unwrap();
        let mut device = Device(command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(log).spawn().unwrap());
        let deadline = Instant::now() + Duration::from_secs(60);
        while TcpStream::connect(text(&self.file["control"]["tcp"])).is_err() {
            let starting = device.0.try_wait().unwrap().is_none() && Instant::now() < deadline;
            assert!(starting, "the device did not start: {}", self.folder.read("ue.log"));
            thread::sleep(Duration::from_millis(20));
        }
        device
    }

    /// Runs the cases, and then judges their evidence again, which must give the same.
    fn run(&self, cases: &[impl AsRef<str>], code: i32) -> (Ran, Vec<Value>) {
        self.folder.write("device.yaml", self.file.to_string());
        let selection: String = cases.iter().map(|case| format!(" --case {}", case.as_ref())).collect();
        let attempt = |_| {
            self.folder.write("peer.log", "");
            let _device = self.file["control"].get("tcp").map(|_| self.reference());
            self.folder.mcxtest(&format!("run --device device.yaml --seed 1 --out out {selection}"))
        };
        // A tester that the host held up says so, and fails nobody. Only that earns another attempt.
        let on_time = |ran: &Ran| !ran.stdout.contains("late with a stimulus");
        let ran = (0..8).map(attempt).find(on_time).expect("the host is too busy for the tester to keep time");
        let log = self.folder.read("peer.log");
        assert_eq!(ran.code, Some(code), "\n{}\n{}\n{log}", ran.stdout, ran.stderr);
        self.folder.mcxtest("run --capture out/captures --out again").exits(code);
        let (results, again) = (self.folder.cases("out"), self.folder.cases("again"));
        let essence = |cases: &[Value]| {
            set(cases.iter().map(|case| json!([case["id"], case["verdict"], case["reason"]]).to_string()))
        };
        assert_eq!(essence(&results), essence(&again));
        assert_eq!(set(results.iter().map(|case| text(&case["id"]))), set(cases.iter().map(AsRef::as_ref)));
        (ran, results)
    }

    fn passes(&self, cases: &[impl AsRef<str>]) {
        for case in self.run(cases, 0).1 {
            assert!(case["verdict"] == "pass" && list(&case["findings"]).is_empty(), "{case}");
        }
    }

    fn fails_only(&self, cases: &[&str], failing: &str, requirement: &str) {
        let (ran, results) = self.run(cases, 1);
        for case in &results {
            assert_eq!(case["verdict"], if case["id"] == failing { "fail" } else { "pass" }, "{}", ran.stdout);
        }
        let mut findings = results.iter().flat_map(|case| list(&case["findings"]));
        let named = findings.any(|finding| finding["severity"] == "fail" && finding["requirement"] == requirement);
        assert!(named, "{requirement} did not fail:\n{}", ran.stdout);
        ran.says(requirement);
    }

    /// What the peer made of the tester's messages.
    fn peer_log(&self) -> Vec<String> {
        self.folder.read("peer.log").lines().map(String::from).collect()
    }

    fn tshark_agrees(&self) -> Seen {
        let port = &self.file["port"];
        let ports = match self.file.get("sip") {
            Some(_) => vec![format!("udp.port=={port},sip"), format!("tcp.port=={port},sip")],
            None => vec![format!("tcp.port=={port},diameter")],
        };
        tshark_agrees(&self.folder, &ports)
    }
}

/// A port on which both UDP and TCP are free.
fn free_port(address: Ipv4Addr) -> u16 {
    let mut ports = (0..100).map(|_| TcpListener::bind((address, 0)).unwrap().local_addr().unwrap().port());
    ports.find(|port| UdpSocket::bind((address, *port)).is_ok()).expect("a free port")
}

/// A process that ends with the test, also when that fails.
struct Device(Child);

impl Drop for Device {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The values that were compared, so that a test can tell agreement from two empty readings.
#[derive(Debug, Default)]
struct Seen {
    transports: BTreeSet<String>,
    priorities: BTreeSet<String>,
    levels: BTreeSet<String>,
    indications: BTreeSet<String>,
}

/// Every frame in `out` is SIP or Diameter to tshark, draws no complaint, and says what `decode` says.
fn tshark_agrees(folder: &Folder, ports: &[String]) -> Seen {
    let captures: Vec<_> = folder.cases("out").iter().map(|case| format!("out/{}", text(&case["capture"]))).collect();
    let decode = |file: &str| folder.mcxtest(&format!("decode --format json {file}")).exits(0).json_lines();
    let ours: Vec<_> = captures.iter().map(|file| decode(file)).collect();
    let mut seen = Seen::default();

    // tshark is slow to start, so it reads all the evidence as one file. Each case numbers its TCP segments afresh,
    // and tshark would pass over the later ones as retransmissions.
    let all: Vec<_> = captures.iter().flat_map(|file| fs::read(folder.path(file)).unwrap()).collect();
    folder.write("all.pcapng", all);
    compare(&tshark(folder, "all.pcapng", ports, false), &ours.concat(), &mut seen);

    // The sequence numbers are then checked in the longest case, read as a user would.
    let (file, ours) = captures.iter().zip(&ours).max_by_key(|(_, messages)| messages.len()).unwrap();
    compare(&tshark(folder, file, ports, true), ours, &mut seen);
    seen
}

fn tshark(folder: &Folder, file: &str, ports: &[String], follows_sequence: bool) -> String {
    let fields = "frame.protocols _ws.malformed _ws.expert.severity _ws.expert.message \
                  sip.Resource-Priority diameter.Priority-Level diameter.MBMS-StartStop-Indication";
    let mut tshark = folder.command("tshark");
    tshark.args(["-n", "-r", file, "-o", &format!("tcp.analyze_sequence_numbers:{follows_sequence}")]);
    tshark.args(["ip", "udp", "tcp"].map(|layer| format!("-o{layer}.check_checksum:true")));
    tshark.args(ports.iter().flat_map(|port| ["-d", port]));
    tshark.args(["-T", "fields"]).args(fields.split(' ').flat_map(|field| ["-e", field]));
    Ran::of(&mut tshark).exits(0).stdout
}

fn compare(theirs: &str, ours: &[Value], seen: &mut Seen) {
    /// Wireshark's severity of a warning. Errors are above it; the frames' own comments are below.
    const WARNING: u32 = 0x60_0000;
    assert_eq!(theirs.lines().count(), ours.len());
    for (theirs, ours) in theirs.lines().zip(ours) {
        let fields: Vec<_> = theirs.split('\t').collect();
        let [protocols, malformed, severities, _, priority, level, indication] = fields[..] else { panic!("{theirs}") };
        let ies = &ours["ies"];
        let layers: Vec<_> = protocols.split(':').collect();
        let protocol = if ies.get("hop_by_hop").is_some() { "diameter" } else { "sip" };
        assert_eq!(layers.get(3), Some(&protocol), "{theirs}\n{ours}");
        let complains = severities.split_terminator(',').any(|severity| severity.parse::<u32>().unwrap() >= WARNING);
        assert!(malformed.is_empty() && !complains && ours["malformed"] == false, "{theirs}\n{ours}");
        let our_level = ies["arp"]["priority_level"].as_u64().map(|level| level.to_string()).unwrap_or_default();
        let our_indication = match text(&ours["message"]) {
            "GAR ACTIVATE" => "0",
            "GAR DEACTIVATE" => "1",
            "GAR MODIFY" => "2",
            _ => "",
        };
        let our_priority = ies["resource_priority"].as_str().unwrap_or_default();
        assert_eq!([priority, level, indication], [our_priority, &our_level, our_indication], "{ours}");
        let Seen { transports, priorities, levels, indications } = seen;
        for (values, value) in
            [(transports, layers[2]), (priorities, priority), (levels, level), (indications, indication)]
        {
            values.extend((!value.is_empty()).then(|| value.to_owned()));
        }
    }
}
