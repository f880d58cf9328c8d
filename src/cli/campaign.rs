//! A run in progress: it shows each result as it comes, and keeps the output folder current.

use super::progress::Progress;
use super::{Error, print, remark};
use crate::engine::{CaseResult, Outcome, Verdict};
use crate::report::console::{self, Style};
use crate::report::{Folder, Origin, Results, Tally, html};
use crate::script::Case;
use crate::time::Span;
use std::collections::BTreeMap;
use std::time::Instant;

/// In virtual time cases end faster than files can be rewritten.
const VIRTUAL_SAVE_INTERVAL: Span = Span::SECOND;
/// The report draws this many cases, and as many more that did not pass.
const MOST_CHARTS: usize = 1000;

pub struct Campaign {
    pub results: Results,
    pub progress: Progress,
    folder: Option<Folder>,
    /// Whether each case runs with several seeds, in which case a clean pass is not shown.
    is_repeated: bool,
    /// The report's part for each case, by its position in the results.
    sections: BTreeMap<usize, maud::Markup>,
    next_save: Instant,
}

impl Campaign {
    /// `results` may hold cases from an earlier sitting.
    pub fn new(mut results: Results, folder: Option<Folder>, is_repeated: bool) -> Campaign {
        (results.summary, results.finished) = (Tally::of(&results.cases), None);
        let recorded = results.cases.iter().enumerate().take(MOST_CHARTS).filter_map(|(position, result)| {
            let outcome =
                super::rejudge::recorded_outcome(&folder.as_ref()?.path.join(result.capture.as_ref()?)).ok()?;
            Some((position, html::case_section(&Outcome { result: result.clone(), ..outcome })))
        });
        let sections = recorded.collect();
        Campaign { results, progress: Progress::none(), folder, is_repeated, sections, next_save: Instant::now() }
    }

    /// A result takes the place of an earlier one for the same case and seed.
    pub fn add(&mut self, case: &Case, mut outcome: Outcome, replaces: Option<usize>) -> Result<(), Error> {
        let result = &outcome.result;
        let is_notable = result.verdict > Verdict::Pass || !result.findings.is_empty();
        let shown = (is_notable || !self.is_repeated).then(|| {
            let seed = if self.is_repeated { format!("with --seed {}:\n", result.seed.0) } else { String::new() };
            seed + &console::case(&outcome, Style::Terminal)
        });
        self.results.summary.add(result);
        let (is_first_seed, position) =
            (result.seed == self.results.seed, replaces.unwrap_or(self.results.cases.len()));
        let mut written = Ok(());
        if let Some(folder) = &self.folder {
            let suffix = if is_first_seed { String::new() } else { format!("+seed-{}", result.seed.0) };
            written = folder.add_evidence(case, &mut outcome, &suffix);
            self.results.files.extend(case.sources.iter().map(|source| (source.name.clone(), source.sha256.clone())));
            self.sections.remove(&position);
            if self.sections.len() < MOST_CHARTS * if is_notable { 2 } else { usize::from(is_first_seed) } {
                self.sections.insert(position, html::case_section(&outcome));
            }
        }
        if let Some(earlier) = self.results.cases.get_mut(position) {
            *earlier = outcome.result;
            self.results.summary = Tally::of(&self.results.cases);
        } else if is_notable || is_first_seed || self.folder.is_some() {
            // Otherwise it is one of perhaps millions of passes that no file will hold, and is only counted.
            self.results.cases.push(outcome.result);
        }
        let is_due = self.results.link == Origin::Udp || Instant::now() > self.next_save;
        let saved = written.map_err(Error::from).and_then(|()| if is_due { self.save() } else { Ok(()) });
        // Only now, so that a kill cannot lose a verdict that the user has seen.
        if let Some(text) = shown {
            self.progress.aside(|| print(text));
        }
        self.progress.advance();
        saved
    }

    pub fn save(&mut self) -> Result<(), Error> {
        let began = Instant::now();
        if let Some(folder) = &self.folder {
            folder.write_results(&self.results, &html::run_report(&self.results, &self.sections))?;
        }
        // A long run's files grow, and rewriting them must not come to take most of its time.
        self.next_save = Instant::now() + VIRTUAL_SAVE_INTERVAL.to_std().max(began.elapsed() * 10);
        Ok(())
    }

    /// Writes the final files and prints the summary.
    pub fn close(mut self, is_complete: bool) -> Result<Results, Error> {
        self.progress.finish();
        if is_complete {
            self.results.finish();
        }
        let Results { summary, seed, cases, .. } = &self.results;
        let bad: Vec<&CaseResult> = cases.iter().filter(|result| result.verdict > Verdict::Pass).collect();
        let mut text = "\n".to_owned();
        for result in bad.iter().take(20) {
            let word = Style::Terminal.verdict(result.verdict, &result.verdict.to_string());
            let reason = crate::text::inert(result.reason.lines().next().unwrap_or_default());
            text += &format!("{word}: {} {}: {reason}\n", result.profile, crate::text::inert(&result.id));
        }
        if bad.len() > 20 {
            text += &format!("... and {} more\n", bad.len() - 20);
        }
        print(format!("{text}{} (seed {})\n", Style::Terminal.verdict(summary.worst(), &summary.to_string()), seed.0));
        self.save()?;
        if let Some(folder) = &self.folder {
            print(format!("The report is {}\n", folder.path.join("report.html").display()));
            if is_complete && self.results.link == Origin::Udp && self.results.summary.error > 0 {
                remark("note: --resume runs the cases that ended in error again");
            }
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
