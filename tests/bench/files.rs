//! Case and device files: against the schemas, as people save and type them, and past the limits.

use crate::support::{Folder, project};
use crate::{trial, yaml};
use libtest_mimic::Trial;
use std::fs;
use std::path::{Path, PathBuf};

pub fn trials() -> Vec<Trial> {
    vec![
        trial("files::the_schemas_accept_every_file_that_is_shipped", true, schemas),
        trial("files::each_spelling_and_encoding_gives_the_same_run", true, spellings),
        trial("files::what_would_be_misread_is_refused_at_its_line", true, misreadings),
        trial("files::each_limit_is_named", true, limits),
    ]
}

fn yaml_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| yaml_files(&entry.unwrap().path())).collect(),
        Err(_) => path.extension().is_some_and(|end| end == "yaml").then(|| path.to_owned()).into_iter().collect(),
    }
}

fn schemas() {
    let files = ["testcases", "examples", "src/cli/starter"].into_iter().flat_map(|path| yaml_files(&project(path)));
    let files: Vec<_> = files.map(|path| (yaml::to_json(&fs::read_to_string(&path).unwrap()), path)).collect();
    let (mut checked, mut refusals) = (0, Vec::new());
    for (kind, own_key) in [("case", "id"), ("fragment", "fragment"), ("device", "tester")] {
        let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
        compiler.add_resource("urn:schema", Folder::new().mcxtest(&format!("schema {kind}")).exits(0).json()).unwrap();
        let schema = compiler.compile("urn:schema", &mut schemas).unwrap();
        for (file, path) in files.iter().filter(|(file, _)| file.get(own_key).is_some()) {
            checked += 1;
            refusals.extend(schemas.validate(file, schema).err().map(|error| format!("{}: {error}", path.display())));
        }
    }
    assert!(refusals.is_empty(), "{}", refusals.join("\n"));
    assert!(checked == files.len() && checked > 200, "{checked} of {} files", files.len());
}

const CASE: &str = "\
format: 1
id: mine
title: Grüße, «été» à Łódź
profiles: [mcptt]
requirements: [probe-answered]
preamble:
  - use: join-call
steps:
  - send_raw: 01ff
  - wait: TFG1
  - send: GROUP CALL PROBE
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present }
    within: 150ms
";

/// `CASE` as far as Windows-1252 can spell it.
fn western() -> String {
    CASE.replace(" à Łódź", "")
}

fn spellings() {
    let clean = western();
    let run = |name: &str, content: &[u8]| {
        let folder = Folder::new();
        fs::create_dir(folder.path("cases")).unwrap();
        folder.write(&format!("cases/{name}"), content);
        folder.mcxtest("run cases --seed 1 --out out").exits(0);
        let (case, messages) = (folder.cases("out").remove(0), folder.mcxtest("decode out/captures/mcptt+mine.pcapng"));
        (["title", "verdict", "timings"].map(|key| case[key].clone()), messages.stdout)
    };
    let wanted = run("case.yaml", clean.as_bytes());
    assert!(wanted.1.contains("GROUP CALL PROBE") && wanted.0[2][0]["max_ms"] == 150.0, "{wanted:?}");
    for (old, new) in [
        ("format", "\u{feff}format"),
        ("\n", "\r\n"),
        ("GROUP CALL PROBE", "group_call-Probe"),
        ("probe_response", "Probe Response"),
        ("TFG1", "tfg1"),
        ("TFG1", "TFG_1"),
        ("150ms", "150 ms"),
        ("150ms", "0.15s"),
        ("150ms", "3/20 s"),
        ("01ff", "01 FF"),
        ("01ff", "01:ff"),
        ("01ff", "0x01 0xff"),
        ("    within: 150ms\n", "    <<: { within: 150ms }\n"),
        ("preamble:\n  - use: join-call", "anchors: [&join { use: join-call }]\npreamble: [*join]"),
    ] {
        assert!(clean.contains(old));
        assert_eq!(run("case.yml", clean.replace(old, new).as_bytes()), wanted, "{new}");
    }
    let utf16 = || "\u{feff}".encode_utf16().chain(clean.encode_utf16());
    for saved in [
        utf16().flat_map(u16::to_le_bytes).collect(),
        utf16().flat_map(u16::to_be_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(&clean).0.into_owned(),
        // What a comment is written in does not matter.
        [&encoding_rs::WINDOWS_1252.encode(&clean).0[..], &encoding_rs::WINDOWS_1251.encode("# Пожар\n").0].concat(),
    ] {
        assert_eq!(run("case.yaml", &saved), wanted);
    }
}

fn misreadings() {
    let titled = |title: &str, encoding: &'static encoding_rs::Encoding| {
        encoding.encode(&western().replace("Grüße, «été»", title)).0.into_owned()
    };
    let marked = [&b"\xef\xbb\xbf"[..], &titled("Grüße", encoding_rs::WINDOWS_1252)].concat();
    for (content, cause) in [
        (titled("Пожар", encoding_rs::WINDOWS_1251), "save the file as UTF-8"),
        (titled("消防队", encoding_rs::GBK), "save the file as UTF-8"),
        (titled("グループ", encoding_rs::SHIFT_JIS), "save the file as UTF-8"),
        ([CASE.as_bytes(), b"# caf\xe9\n"].concat(), "save the file as UTF-8"),
        (marked, "save the file as UTF-8"),
        (CASE.replace("title: ", "title:\u{a0}").into_bytes(), "no-break space"),
    ] {
        let folder = Folder::new();
        folder.write("case.yaml", content);
        folder.mcxtest("lint case.yaml").exits(2).says("case.yaml:3:").says(cause);
    }
}

fn limits() {
    for (more, limit) in [
        (format!("# {}\n", "x".repeat(1 << 20)), "limit of 1 MiB"),
        (format!("anchors: {}{}\n", "[".repeat(100), "]".repeat(100)), "limit of 64 levels"),
        ("  - { repeat: 100001, steps: [{ wait: 1ms }] }\n".to_owned(), "100000"),
        ("  - wait: 25h\n".to_owned(), "24 h"),
    ] {
        let folder = Folder::new();
        folder.write("case.yaml", CASE.to_owned() + &more);
        folder.mcxtest("lint case.yaml").exits(2).says("case.yaml").says(limit);
    }
}
