//! The output folder. A file appears whole or not at all, and an earlier run's files are kept.

use super::traffic::TrafficReport;
use super::{Exhibits, Results, evidence, html, junit};
use crate::engine::Outcome;
use crate::script::Case;
use crate::text::inert_json;
use quick_junit::SerializeError;
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::fs;
use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};

/// Everything that a command writes at the top of the folder.
const OUTPUTS: [&str; 4] = ["results.json", "junit.xml", "report.html", "captures"];

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct OutputError(pub String);

pub struct Folder {
    pub path: PathBuf,
    /// Whether each file is forced to the disk. A run in virtual time is quicker done again.
    durable: bool,
    /// Keeps other runs out for as long as this one lives, however it ends.
    _lock: Option<fs::File>,
}

fn failed(verb: &str, path: &Path, error: io::Error) -> OutputError {
    let is_full = matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded);
    let advice = if is_full { "; free some space and try again (`run` carries on with --resume)" } else { "" };
    OutputError(format!("cannot {verb} {}: {error}{advice}", path.display()))
}

impl Folder {
    pub fn open(path: &Path, durable: bool) -> Result<Folder, OutputError> {
        fs::create_dir_all(path).map_err(|error| failed("create", path, error))?;
        Ok(Folder { path: path.to_owned(), durable, _lock: None })
    }

    /// Opens the folder for one run alone.
    pub fn claim(path: &Path, durable: bool) -> Result<Folder, OutputError> {
        let folder = Folder::open(path, durable)?;
        // Not every system opens a folder as a file.
        let lock = fs::File::open(path).or_else(|_| fs::File::create(path.join(".lock")));
        let lock = lock.map_err(|error| failed("lock", path, error))?;
        match lock.try_lock() {
            Err(fs::TryLockError::WouldBlock) => Err(OutputError(format!(
                "{} is in use by another run; wait for that, or give another --out",
                path.display()
            ))),
            // A file system with no locks must not keep a run from starting.
            _ => Ok(Folder { _lock: Some(lock), ..folder }),
        }
    }

    pub fn results_in(folder: &Path) -> PathBuf {
        folder.join(OUTPUTS[0])
    }

    /// A run that was killed while writing has left its temporary file.
    pub fn remove_partial_files(&self) {
        let entries = fs::read_dir(&self.path).into_iter().flatten().flatten();
        let is_partial = |name: &str| name.starts_with('.') && name.ends_with(".partial");
        entries
            .filter(|entry| is_partial(&entry.file_name().to_string_lossy()))
            .for_each(|entry| drop(fs::remove_file(entry.path())));
    }

    /// Moves an earlier run's output to a new folder below this one, and says where. With `keep`,
    /// it stays in place as well.
    pub fn set_aside(&self, keep: bool) -> Result<Option<PathBuf>, OutputError> {
        self.remove_partial_files();
        // The captures go first: left behind by a kill, they would be taken for the user's own.
        let present: Vec<_> = OUTPUTS.iter().rev().filter(|name| self.path.join(name).exists()).collect();
        // A `captures` folder alone is the user's own, and files are only ever added to that.
        if present.iter().all(|name| **name == "captures") {
            return Ok(None);
        }
        let earlier = self.path.join("earlier");
        let Some(target) = (1..).map(|number: u32| earlier.join(number.to_string())).find(|path| !path.exists()) else {
            return Ok(None);
        };
        fs::create_dir_all(&target).map_err(|error| failed("create", &target, error))?;
        for name in present {
            let (from, to) = (self.path.join(name), target.join(name));
            (if keep { copy_tree(&from, &to) } else { fs::rename(&from, &to) })
                .map_err(|error| failed("set aside", &from, error))?;
        }
        Ok(Some(target))
    }

    pub fn write(&self, name: &str, content: &[u8]) -> Result<(), OutputError> {
        // Tests write into one folder side by side, so each file has a temporary name of its own.
        let (path, partial) = (self.path.join(name), self.path.join(format!(".{}.partial", name.replace('/', "+"))));
        let write = || {
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            let mut file = fs::File::create(&partial)?;
            file.write_all(content)?;
            if self.durable {
                file.sync_all()?;
            }
            fs::rename(&partial, &path)
        };
        write().map_err(|error| {
            let _ = fs::remove_file(&partial);
            failed("write", &path, error)
        })
    }

    /// Writes a case's evidence, and notes its path in the result. `suffix` tells repeats apart.
    pub fn add_evidence(&self, case: &Case, outcome: &mut Outcome, suffix: &str) -> Result<(), OutputError> {
        // No id has a `+`, so two ids never share a file.
        let stem = format!("{}+{}{suffix}", case.profile, case.id.replace('/', "+"));
        self.add_capture(case, outcome, format!("captures/{stem}"))?;
        for (number, (earlier, tried)) in (1..).zip(outcome.earlier.iter_mut().zip(&mut outcome.result.tries)) {
            // In a folder of their own, so that judging the captures again counts each case once.
            self.add_capture(case, earlier, format!("captures/tries/{stem}+try-{number}"))?;
            tried.capture = earlier.result.capture.clone();
        }
        Ok(())
    }

    fn add_capture(&self, case: &Case, outcome: &mut Outcome, stem: String) -> Result<(), OutputError> {
        let (name, log) = (format!("{stem}.pcapng"), format!("{stem}.log"));
        if let Some(content) =
            evidence::write(case, outcome).map_err(|error| failed("write", &self.path.join(&name), error))?
        {
            self.write(&name, &content)?;
            outcome.result.capture = Some(name);
            outcome.result.capture_sha256 = Some(hex::encode(Sha256::digest(content)));
        }
        if !outcome.output.is_empty() {
            self.write(&log, &outcome.output)?;
            outcome.result.device_output = Some(log);
        }
        Ok(())
    }

    pub fn write_results(&self, results: &Results, html: &str) -> Result<(), OutputError> {
        self.write_reports(results, junit::render(results), html)
    }

    pub fn write_traffic(&self, report: &TrafficReport, exhibits: &Exhibits) -> Result<(), OutputError> {
        if !exhibits.replayed.is_empty() {
            let name = "captures/replay.pcapng";
            self.write(
                name,
                &evidence::of_replay(report, exhibits)
                    .map_err(|error| failed("write", &self.path.join(name), error))?,
            )?;
        }
        self.write_reports(report, junit::render_traffic(report), &html::traffic_report(report, exhibits))
    }

    fn write_reports(
        &self,
        json: &impl Serialize,
        junit: Result<String, SerializeError>,
        html: &str,
    ) -> Result<(), OutputError> {
        let unwritable = |error: &dyn std::fmt::Display| OutputError(format!("cannot render the results: {error}"));
        let json = serde_json::to_string_pretty(json).map_err(|error| unwritable(&error))?;
        self.write(OUTPUTS[0], inert_json(json).as_bytes())?;
        self.write(OUTPUTS[1], junit.map_err(|error| unwritable(&error))?.as_bytes())?;
        self.write(OUTPUTS[2], html.as_bytes())
    }
}

fn copy_tree(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir_all(to)?;
    fs::read_dir(from)?
        .try_for_each(|entry| entry.and_then(|entry| copy_tree(&entry.path(), &to.join(entry.file_name()))))
}

pub fn sha256_of_file(path: &Path) -> Option<String> {
    let (mut file, mut hash) = (io::BufReader::with_capacity(1 << 16, fs::File::open(path).ok()?), Sha256::new());
    while let part @ [_, ..] = file.fill_buf().ok()? {
        let length = part.len();
        hash.update(part);
        file.consume(length);
    }
    Some(hex::encode(hash.finalize()))
}
