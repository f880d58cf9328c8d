//! Captures from the field, read beside other tools.

mod dissector;
mod raw;
mod shapes;

use crate::support::{Folder, PROGRAM, Ran, project};
use crate::{succeeds, trial};
use libtest_mimic::Trial;
use std::path::Path;

pub fn trials() -> Vec<Trial> {
    let page = trial("field::the_engineers_path_gives_the_output_that_it_shows", has_lua(), engineers_path);
    [dissector::trials(), raw::trials(), shapes::trials(), vec![page]].into_iter().flatten().collect()
}

/// Runs each `sh` block of the page, and looks for the lines of the `text` block after it, in order.
fn engineers_path() {
    let (folder, page) = (Folder::new(), std::fs::read_to_string(project("docs/engineer.md")).unwrap());
    shell(&folder, r#"cp -r "$PROJECT/captures" ."#).exits(0);
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    assert_eq!(blocks.len(), 12);
    // tshark's arrow and its columns depend on its version and the locale.
    let words = |line: &str| line.split_whitespace().filter(|word| !matches!(*word, "→" | "->")).collect::<String>();
    for pair in blocks.chunks(2) {
        let (commands, shown) = (pair[0].strip_prefix("sh").unwrap(), pair[1].strip_prefix("text").unwrap());
        let ran = shell(&folder, commands).exits(i32::from(shown.contains("fail: ")));
        let mut printed = ran.stdout.lines().map(words);
        for line in shown.lines().map(words) {
            let is_it =
                |printed: String| line.strip_suffix("...").map_or(printed == line, |it| printed.starts_with(it));
            assert!(line.is_empty() || line == "..." || printed.any(is_it), "{commands}: no {line} in {}", ran.stdout);
        }
    }
    assert!(folder.read("out/report.html").contains("tfg14-range"));
}

fn has_lua() -> bool {
    succeeds("tshark --version | tr '\\n' ' ' | grep -q 'with Lua'")
}

fn has(tools: &str) -> bool {
    succeeds(&format!("for tool in {tools}; do command -v $tool || exit 1; done"))
}

/// Runs shell commands that can name `mcxtest`, and the repository as `$PROJECT`.
fn shell(folder: &Folder, script: &str) -> Ran {
    let own = Path::new(PROGRAM).parent().unwrap().display();
    let path = format!("{own}:{}:/usr/sbin:/sbin", std::env::var("PATH").unwrap_or_default());
    Ran::of(folder.command("sh").args(["-ec", script]).env("PATH", path).env("PROJECT", project("")))
}

/// A pcap file of UDP datagrams from port 8809 to port 8809, each with its time in milliseconds.
fn capture(datagrams: &[(u32, &str, &str, Vec<u8>)]) -> Vec<u8> {
    let mut file: Vec<u8> =
        [0xa1b2_c3d4, 0x0002_0004, 0, 0, 65535, 101].into_iter().flat_map(u32::to_be_bytes).collect();
    for (millis, from, to, payload) in datagrams {
        let headers = match [from, to].map(|address| address.parse().unwrap()) {
            [std::net::IpAddr::V4(from), std::net::IpAddr::V4(to)] => {
                etherparse::PacketBuilder::ipv4(from.octets(), to.octets(), 255)
            }
            [std::net::IpAddr::V6(from), std::net::IpAddr::V6(to)] => {
                etherparse::PacketBuilder::ipv6(from.octets(), to.octets(), 255)
            }
            _ => panic!("{from} and {to} are of two IP versions"),
        };
        let mut packet = Vec::new();
        headers.udp(8809, 8809).write(&mut packet, payload).unwrap();
        let header =
            [1_700_000_000 + millis / 1000, millis % 1000 * 1000 + 114, packet.len() as u32, packet.len() as u32];
        file.extend(header.into_iter().flat_map(u32::to_be_bytes).chain(packet));
    }
    file
}

/// A text with its length in two octets before it.
fn lv_e(text: &str) -> Vec<u8> {
    [&(text.len() as u16).to_be_bytes(), text.as_bytes()].concat()
}
