//! A run in progress: it shows each result as it comes, and keeps the output folder current.

use super::{Error, print, remark};
use crate::engine::{CaseResult, Outcome, Verdict};
use crate::report::console::{self, Style};
use crate::report::{Folder, Origin, Results, Tally};
use crate::script::Case;
use crate::time::Span;
use indicatif::ProgressBar;

/// In virtual time cases end faster than files can be rewritten.
const VIRTUAL_SAVE_INTERVAL: Span = Span::SECOND;

pub struct Campaign {
    pub results: Results,
    pub folder: Option<Folder>,
    /// Whether each case runs with several seeds, in which case a clean pass is not shown.
    pub is_repeated: bool,
    pub progress: ProgressBar,
    saved: std::time::Instant,
}

impl Campaign {
    pub fn new(mut results: Results, folder: Option<Folder>, is_repeated: bool) -> Campaign {
        (results.summary, results.finished) = (Tally::of(&results.cases), None);
        Campaign { results, folder, is_repeated, progress: ProgressBar::hidden(), saved: std::time::Instant::now() }
    }

    pub fn add(&mut self, case: &Case, mut outcome: Outcome) -> Result<(), Error> {
        let result = &outcome.result;
        let is_notable = result.verdict > Verdict::Pass || !result.findings.is_empty();
        if is_notable || !self.is_repeated {
            let seed = if self.is_repeated { format!("with --seed {}:\n", result.seed.0) } else { String::new() };
            self.progress.suspend(|| print(seed + &console::case(&outcome, Style::Terminal)));
        }
        self.results.summary.add(result);
        let suffix = if result.seed == self.results.seed { String::new() } else { format!("+seed-{}", result.seed.0) };
        let written = self.folder.as_ref().map_or(Ok(()), |folder| folder.add_evidence(case, &mut outcome, &suffix));
        // Millions of passes that no file will hold are only counted.
        if is_notable || !self.is_repeated || self.folder.is_some() {
            self.results.cases.push(outcome.result);
        }
        written?;
        if self.results.link == Origin::Udp || Span::from(self.saved.elapsed()) > VIRTUAL_SAVE_INTERVAL {
            self.save()?;
        }
        Ok(())
    }

    pub fn save(&mut self) -> Result<(), Error> {
        self.folder.as_ref().map_or(Ok(()), |folder| folder.write_results(&self.results))?;
        self.saved = std::time::Instant::now();
        Ok(())
    }

    /// Writes the final files and prints the summary.
    pub fn close(mut self, is_complete: bool) -> Result<Results, Error> {
        self.progress.finish_and_clear();
        if is_complete {
            self.results.finish();
        }
        let Results { summary, seed, cases, .. } = &self.results;
        let bad: Vec<&CaseResult> = cases.iter().filter(|result| result.verdict > Verdict::Pass).collect();
        let mut text = "\n".to_owned();
        for result in bad.iter().take(20) {
            let word = Style::Terminal.verdict(result.verdict, &result.verdict.to_string());
            text += &format!(
                "{word}: {} {}: {}\n",
                result.profile,
                result.id,
                result.reason.lines().next().unwrap_or_default()
            );
        }
        if bad.len() > 20 {
            text += &format!("... and {} more\n", bad.len() - 20);
        }
        print(format!("{text}{} (seed {})\n", Style::Terminal.verdict(summary.worst(), &summary.to_string()), seed.0));
        self.save()?;
        if let Some(folder) = &self.folder {
            print(format!("The results are in {}\n", folder.path.display()));
        }
        Ok(self.results)
    }
}

/// Opens the output folder, and gets an earlier run's files out of harm's way.
pub fn fresh_folder(path: &std::path::Path, durable: bool) -> Result<Folder, Error> {
    let folder = Folder::open(path, durable)?;
    if let Some(moved) = folder.set_aside(false)? {
        remark(format!("note: the earlier output in {} was moved to {}", path.display(), moved.display()));
    }
    Ok(folder)
}
