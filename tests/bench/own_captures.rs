//! Each file in `captures/` gives the findings that the `.expected` file beside it lists.

use crate::support::{Folder, list, project, text};
use crate::trial;
use libtest_mimic::Trial;
use std::{fs, path::Path};

pub fn trials() -> Vec<Trial> {
    let files = fs::read_dir(project("captures")).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|end| end == "pcap" || end == "pcapng")).collect();
    files.sort();
    let name = |path: &Path| format!("captures::{}", path.file_stem().unwrap().display());
    files.into_iter().map(|path| trial(name(&path), true, move || findings_are_as_listed(&path))).collect()
}

fn findings_are_as_listed(capture: &Path) {
    let listed = capture.with_extension("expected");
    let listed = fs::read_to_string(&listed).unwrap_or_else(|error| panic!("{}: {error}", listed.display()));
    let mut lines = listed.lines();
    let command = lines.next().expect("the first line is the command");
    let ran = Folder::new().mcxtest_on(&format!("{command} --format json"), capture);
    let report = ran.json();
    let mut found = vec![format!("messages {}, calls {}", report["messages"], list(&report["calls"]).len())];
    found.extend(list(&report["findings"]).iter().map(|finding| {
        format!("frame {}: {} {}", finding["frame"], text(&finding["severity"]), text(&finding["requirement"]))
    }));
    found.push(format!("exit {}", ran.code.unwrap()));
    assert_eq!(found, lines.collect::<Vec<_>>());
}
