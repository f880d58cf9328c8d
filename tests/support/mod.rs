//! Running the `mcxtest` program in a folder of its own, and reading what it leaves there.

use mcxtest::{Ie, Message, MessageType, Profile};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_mcxtest");

/// A file of this repository.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// What a program did.
#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Ran {
        let output = command.output().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
        let text = |octets: &[u8]| String::from_utf8_lossy(octets).into_owned();
        Ran { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Ran {
        assert_eq!(self.code, Some(code), "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Ran {
        let (stdout, stderr) = (&self.stdout, &self.stderr);
        assert!(stdout.contains(text) || stderr.contains(text), "no {text:?} in\n{stdout}\n{stderr}");
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }
}

/// A working directory that is removed afterwards.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("NO_COLOR", "1").env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs `mcxtest` with these space-separated arguments.
    pub fn mcxtest(&self, arguments: &str) -> Ran {
        Ran::of(self.command(PROGRAM).args(arguments.split_whitespace()))
    }

    /// The same, with a path as the last argument.
    pub fn mcxtest_on(&self, arguments: &str, path: &Path) -> Ran {
        Ran::of(self.command(PROGRAM).args(arguments.split_whitespace()).arg(path))
    }

    /// The cases in the `results.json` of an `--out` folder.
    pub fn cases(&self, out: &str) -> Vec<Value> {
        let results: Value = serde_json::from_str(&self.read(&format!("{out}/results.json"))).unwrap();
        list(&results["cases"]).to_vec()
    }
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is not a list"))
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text"))
}

/// A raw-IP pcap file of one GROUP CALL PROBE. Its time-to-live of 64 is a fault.
pub fn capture_of_probe(group: &str) -> Vec<u8> {
    let probe = Message::new(MessageType::Probe).with(Ie::GroupId, group);
    let payload = Profile::Mcptt.codec().encode(&probe).unwrap();
    let mut packet = Vec::new();
    let headers = etherparse::PacketBuilder::ipv4([192, 0, 2, 2], [239, 255, 0, 9], 64).udp(8809, 8809);
    headers.write(&mut packet, &payload).unwrap();
    let length = packet.len() as u32;
    let file_header = [0xa1b2_c3d4, 0x0002_0004, 0, 0, 65535, 101];
    let packet_header = [1_700_000_000, 0, length, length];
    file_header.into_iter().chain(packet_header).flat_map(u32::to_be_bytes).chain(packet).collect()
}
