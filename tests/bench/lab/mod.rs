//! A day at the bench: the tester on loopback, with the test standing between it and `mcxtest ue` on the
//! control channel. So a test acts at a chosen request, and never at a chosen time.

mod control;
mod interruptions;
mod setup;

use crate::support::{Folder, PROGRAM, Ran, text};
use crate::{succeeds, trial};
use libtest_mimic::Trial;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

const INSIDE: &str = "MCXTEST_LAB_INSIDE";
/// The process namespace ends whatever a test leaves running.
const UNSHARE: &str = "PATH=$PATH:/usr/sbin:/sbin exec unshare -rnpf --mount-proc --kill-child";
const CONTROL: &str = "127.0.0.2:18810";
/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(300);

pub fn trials() -> Vec<Trial> {
    let can_run =
        env::var_os("CI").is_some_and(|value| !value.is_empty()) || succeeds(&format!("{UNSHARE} ip link set lo up"));
    let tests = [control::TESTS, interruptions::TESTS, setup::TESTS].concat();
    let trials = tests.into_iter().map(|(name, test)| {
        let has_tools = !name.contains("terminal") || succeeds("script --version");
        let name = format!("lab::{name}");
        trial(name.clone(), can_run && has_tools, move || in_namespaces(&name, test))
    });
    trials.collect()
}

type Tests = &'static [(&'static str, fn())];

/// Runs this program again for the one test, with a network and mounts of its own.
fn in_namespaces(name: &str, test: fn()) {
    if env::var_os(INSIDE).is_some() {
        thread::spawn(|| {
            thread::sleep(PATIENCE);
            eprintln!("the test hangs");
            std::process::exit(1);
        });
        return test();
    }
    let script = format!(r#"{UNSHARE} sh -c 'ip link set lo up && "$0" --exact "$1"' "$0" "$1""#);
    let mut again = Command::new("sh");
    again.env(INSIDE, "1").env_remove("MCXTEST_SOCKETS").args(["-c", &script]);
    Ran::of(again.arg(env::current_exe().unwrap()).arg(name)).exits(0).says("1 passed");
}

const DEVICE: &str = r#"format: 1
name: Handset
address: 127.0.0.2
user_id: sip:device@example.org
tester: { address: 127.0.0.1 }
group: { id: "sip:fire@example.org", address: 239.255.0.9 }
other_groups: { id: "sip:rescue@example.org", address: 239.255.0.10 }
timers: { TFG5: 200ms, MaxDuration: 10min, EmergencyCallCancel: 2min }
timing: { allowance: 100ms, settle: 50ms, response: 10s }
"#;

/// No verdict of these cases depends on how soon the device gets the processor.
const JOIN: &str = "steps:
- { send: GROUP CALL ANNOUNCEMENT, new_call: true, ies: { confirm_mode: true } }
- expect: GROUP CALL ACCEPT
";
const UPGRADE: &str = "- { user: upgrade, call_type: emergency }
- expect: GROUP CALL ANNOUNCEMENT
  ies: { call_type: emergency, last_change_time: any, last_change_user: $device }
  within: 100ms
";
/// Three cases, of which only the second asks for `upgrade`.
const RUN: &str = "run a.yaml b.yaml c.yaml --device device.yaml --out out";

struct Ue {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Drop for Ue {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).unwrap();
    }
}

struct Lab {
    folder: Folder,
    /// Without one, each action is answered `ok` and does nothing.
    ue: Option<Ue>,
    listener: Option<TcpListener>,
    connection: Option<BufReader<TcpStream>>,
    unsupported: &'static [&'static str],
    /// Each request so far.
    requests: Vec<Value>,
}

impl Lab {
    fn new() -> Lab {
        let folder = Folder::new();
        folder.write("ue.yaml", DEVICE);
        folder.write("device.yaml", format!("{DEVICE}control: {{ tcp: \"{CONTROL}\" }}\n"));
        let mut lab =
            Lab { folder, ue: None, listener: None, connection: None, unsupported: &[], requests: Vec::new() };
        lab.write_case("a", JOIN);
        lab.write_case("b", &format!("{JOIN}{UPGRADE}"));
        lab.write_case("c", JOIN);
        lab.boot(&[]);
        lab
    }

    fn write_case(&self, id: &str, body: &str) {
        let header = format!("format: 1\nid: {id}\ntitle: {id}\nprofiles: [mcptt]\nrequirements: [join-confirmed]\n");
        self.folder.write(&format!("{id}.yaml"), header + body);
    }

    fn edit(&self, file: &str, old: &str, new: &str) {
        let content = self.folder.read(file);
        assert!(content.contains(old), "no {old:?} in {content}");
        self.folder.write(file, content.replace(old, new));
    }

    fn power_off(&mut self) {
        (self.ue, self.listener, self.connection) = (None, None, None);
    }

    fn boot(&mut self, options: &[&str]) {
        self.power_off();
        let mut command = self.folder.command(PROGRAM);
        command.args(["ue", "--device", "ue.yaml"]).args(options);
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        self.ue = Some(Ue { replies: BufReader::new(process.stdout.take().unwrap()), process });
        // It answers once its sockets are open.
        self.act(&json!({ "action": "reset" }));
        let listener = TcpListener::bind(CONTROL).unwrap();
        listener.set_nonblocking(true).unwrap();
        self.listener = Some(listener);
    }

    /// Has the device do something, and gives its reply.
    fn act(&mut self, request: &Value) -> String {
        let Some(ue) = &mut self.ue else { return "{\"ok\":true}\n".to_owned() };
        writeln!(ue.process.stdin.as_mut().unwrap(), "{request}").unwrap();
        let mut reply = String::new();
        assert_ne!(ue.replies.read_line(&mut reply).unwrap(), 0, "the UE has ended");
        reply
    }

    fn answer(&mut self, request: &Value) {
        let is_unsupported = self.unsupported.contains(&text(&request["action"]));
        let reply = if is_unsupported { "{\"ok\":false,\"unsupported\":true}\n".to_owned() } else { self.act(request) };
        self.connection.as_mut().unwrap().get_mut().write_all(reply.as_bytes()).unwrap();
    }

    fn spawn(&self, command: &mut Command) -> Child {
        let file = |name| fs::File::create(self.folder.path(name)).unwrap();
        command.stdin(Stdio::null()).stdout(file("stdout")).stderr(file("stderr")).spawn().unwrap()
    }

    fn start(&self, arguments: &str) -> Child {
        self.spawn(self.folder.command(PROGRAM).args(arguments.split_whitespace()))
    }

    /// `None` once the tester has ended.
    fn next_request(&mut self, tester: &mut Child) -> Option<Value> {
        loop {
            let mut line = String::new();
            if self.connection.as_mut().is_some_and(|stream| stream.read_line(&mut line).is_ok_and(|read| read > 0)) {
                self.requests.push(serde_json::from_str(&line).unwrap());
                return self.requests.last().cloned();
            }
            let accepted = self.listener.as_ref().and_then(|listener| listener.accept().ok());
            self.connection = accepted.map(|(stream, _)| BufReader::new(stream));
            if self.connection.is_none() {
                if tester.try_wait().unwrap().is_some() {
                    return None;
                }
                thread::sleep(Duration::from_millis(5));
            }
        }
    }

    /// Serves the tester up to the middle of case `b`, and gives that request unanswered.
    fn until_upgrade(&mut self, tester: &mut Child) -> Value {
        while let Some(request) = self.next_request(tester) {
            if request["action"] == "upgrade" {
                return request;
            }
            self.answer(&request);
        }
        panic!("the tester ended early: {}{}", self.folder.read("stdout"), self.folder.read("stderr"));
    }

    fn until_end(&mut self, mut tester: Child) -> Ran {
        while let Some(request) = self.next_request(&mut tester) {
            self.answer(&request);
        }
        let code = tester.wait().unwrap().code();
        Ran { code, stdout: self.folder.read("stdout"), stderr: self.folder.read("stderr") }
    }

    fn mcxtest(&mut self, arguments: &str) -> Ran {
        self.until_end(self.start(arguments))
    }

    /// Such as "a pass, b error".
    fn verdicts(&self) -> String {
        let verdict = |case: &Value| format!("{} {}", text(&case["id"]), text(&case["verdict"]));
        self.folder.cases("out").iter().map(verdict).collect::<Vec<_>>().join(", ")
    }
}

fn signal(process: &Child, name: &str) {
    assert!(succeeds(&format!("kill -{name} {}", process.id())));
}
