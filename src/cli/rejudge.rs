//! `mcxtest run --capture`: judging recorded runs again.

use super::campaign::{Campaign, fresh_folder};
use super::recorded::{find, judge, open};
use super::run_options::Options;
use super::{Error, print, remark, select};
use crate::report::{Origin, Results};
use crate::script::{Case, Suite};
use crate::spec::Strictness;
use crate::text::{counted, inert};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The file itself, or the captures in a folder or in its `captures` folder.
fn capture_files(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let folder = Some(path.join("captures")).filter(|inner| inner.is_dir()).unwrap_or(path.to_owned());
    let entries = std::fs::read_dir(&folder).map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
    let is_capture =
        |path: &PathBuf| [".pcapng", ".pcapng.gz"].iter().any(|ending| path.to_string_lossy().ends_with(ending));
    let mut files: Vec<_> = entries.filter_map(|entry| Some(entry.ok()?.path())).filter(is_capture).collect();
    files.sort();
    if files.is_empty() { Err(format!("{} holds no pcapng file", folder.display()).into()) } else { Ok(files) }
}

pub fn main(options: &Options, path: &Path) -> Result<Results, Error> {
    // Without case files, each capture brings the case as it was when it ran.
    let given = (!options.paths.is_empty()).then(|| select::load(&options.paths)).transpose()?;
    let mut recorded: Vec<(PathBuf, Arc<Case>)> = Vec::new();
    for path in capture_files(path)? {
        let (opened, record) = open(&path)?;
        let case = match &given {
            Some(given) => find(given, &record),
            None => find(&Suite::from_sources(&record.sources)?, &record),
        };
        match case {
            Some(case) => recorded.push((path, case)),
            None => {
                remark(format!("note: {} is of {}, which is not among the cases", opened.file.name, inert(&record.id)))
            }
        }
    }
    let chosen = options.selection.apply(&recorded.iter().map(|(_, case)| case.clone()).collect::<Vec<_>>())?;
    recorded.retain(|(_, case)| chosen.iter().any(|chosen| Arc::ptr_eq(chosen, case)));
    if options.out.as_ref().and_then(|out| out.canonicalize().ok()).is_some_and(|out| {
        recorded.iter().any(|(path, _)| path.canonicalize().is_ok_and(|path| path.starts_with(out.join("captures"))))
    }) {
        return Err("--out is the folder of the recorded run; give another".into());
    }
    let first = open(&recorded[0].0)?.1.conditions;
    let strictness = if options.strict { Strictness::Strict } else { first.strictness };
    let results = Results::new(&first.device, Origin::Recording, first.seed, strictness);
    let folder = options.out.as_ref().map(|path| fresh_folder(path, false)).transpose()?;
    let mut campaign = Campaign::new(results, folder, options.showing());
    print(format!("Judging {} again\n", counted(recorded.len(), "recorded case")));
    for (path, case) in &recorded {
        campaign.add(case, judge(case, open(path)?, strictness)?, None)?;
        if options.fail_fast && campaign.stops_early() {
            return campaign.close(false);
        }
    }
    campaign.close(true)
}
