//! `mcxtest run --capture`: judging recorded runs again.

use super::campaign::{Campaign, fresh_folder};
use super::reading::{self, Opened};
use super::run::Options;
use super::{Error, print, remark, select};
use crate::engine::{self, Outcome, Verdict};
use crate::link::Playback;
use crate::report::evidence::Record;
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

fn open(path: &Path) -> Result<(Opened, Record), Error> {
    let mut opened = reading::open(path, false)?;
    let record = opened.record.take().ok_or_else(|| {
        format!("{} is not the evidence of a run; `mcxtest check` judges any other capture", opened.file.name)
    })?;
    Ok((opened, record))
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
    let mut campaign = Campaign::new(results, folder, false);
    print(format!("Judging {} again\n\n", counted(recorded.len(), "recorded case")));
    for (path, case) in &recorded {
        campaign.add(case, judge(case, open(path)?, strictness)?, None)?;
    }
    campaign.close(true)
}

fn find(suite: &Suite, record: &Record) -> Option<Arc<Case>> {
    suite.cases.iter().find(|case| case.id == record.id && case.profile == record.profile).cloned()
}

fn judge(case: &Case, (mut opened, record): (Opened, Record), strictness: Strictness) -> Result<Outcome, Error> {
    let broke = (record.verdict == Verdict::Error).then(|| record.reason.clone());
    let mut link = Playback::new(record.log(&mut opened.file)?, record.end, broke.clone());
    let mut conditions = record.conditions;
    conditions.strictness = conditions.strictness.max(strictness);
    let mut outcome = engine::run(case, conditions, &mut link);
    engine::hindrances::weigh(&mut outcome);
    // That the bench broke can have been found out after the case, so that the events do not show it.
    if let Some(reason) = broke {
        (outcome.result.verdict, outcome.result.reason) = (Verdict::Error, reason);
    }
    Ok(outcome)
}

/// The outcome that a file of evidence records.
pub fn recorded_outcome(path: &Path) -> Result<Outcome, Error> {
    let evidence = open(path)?;
    let case = find(&Suite::from_sources(&evidence.1.sources)?, &evidence.1).ok_or("the case is not in its sources")?;
    judge(&case, evidence, Strictness::Normal)
}
