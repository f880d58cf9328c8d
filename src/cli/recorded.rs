//! Opening the evidence of a case, and judging it again.

use super::Error;
use super::reading::{self, Opened};
use crate::engine::{self, Outcome, Verdict};
use crate::link::Playback;
use crate::report::evidence::Record;
use crate::script::{Case, Suite};
use crate::spec::Strictness;
use std::path::Path;
use std::sync::Arc;

pub fn open(path: &Path) -> Result<(Opened, Record), Error> {
    let mut opened = reading::open(path, false)?;
    let record = opened.record.take().ok_or_else(|| {
        format!("{} is not the evidence of a run; `mcxtest check` judges any other capture", opened.file.name)
    })?;
    Ok((opened, record))
}

pub fn find(suite: &Suite, record: &Record) -> Option<Arc<Case>> {
    suite.cases.iter().find(|case| case.id == record.id && case.profile == record.profile).cloned()
}

pub fn judge(case: &Case, (mut opened, record): (Opened, Record), strictness: Strictness) -> Result<Outcome, Error> {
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
pub fn outcome(path: &Path) -> Result<Outcome, Error> {
    let evidence = open(path)?;
    let case = find(&Suite::from_sources(&evidence.1.sources)?, &evidence.1).ok_or("the case is not in its sources")?;
    judge(&case, evidence, Strictness::Normal)
}
