//! A run in progress: it shows each result as it comes, and keeps the output folder current.

use super::progress::Progress;
use super::{Error, print, recorded, remark};
use crate::engine::{Outcome, Verdict};
use crate::report::causes::{self, Place};
use crate::report::console::{self, Style};
use crate::report::summary::{self, Areas, Ladders};
use crate::report::{Folder, Origin, Results, Tally, html, ladder};
use crate::script::Case;
use crate::time::Span;
use std::collections::BTreeMap;
use std::time::Instant;

const SAVE_INTERVAL: Span = Span::SECOND;
/// The report draws this many cases, and as many more that did not pass.
const MOST_CHARTS: usize = 1000;

/// So many ladders are kept for the causes' examples.
const MOST_LADDERS: usize = 5000;
/// By default so many cases that did not pass get a line as they end. The causes then name the rest.
const MOST_LINES: usize = 10;

/// How much of a run the console shows.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Detail {
    /// What did not pass.
    #[default]
    Trouble,
    Cases,
    Messages,
}

#[derive(Clone, Copy, Default)]
pub struct Showing {
    pub detail: Detail,
    /// Whether each case runs with several seeds, in which case a clean pass is not shown.
    pub is_repeated: bool,
}

pub struct Campaign {
    pub results: Results,
    pub progress: Progress,
    /// Whether the files are written as each case ends. Otherwise cases end faster than files can be rewritten.
    pub saves_each: bool,
    folder: Option<Folder>,
    showing: Showing,
    /// The report's part for each case, by its position in the results.
    sections: BTreeMap<usize, maud::Markup>,
    ladders: Ladders,
    /// Counted as they come, because the results of a long run do not keep each pass.
    areas: Areas,
    /// How many cases of this sitting did not pass, and whether one failed.
    troubled: usize,
    has_failure: bool,
    next_save: Instant,
}

impl Campaign {
    /// `results` may hold cases from an earlier sitting.
    pub fn new(mut results: Results, folder: Option<Folder>, showing: Showing) -> Campaign {
        (results.summary, results.finished) = (Tally::of(&results.cases), None);
        let (mut sections, mut ladders) = (BTreeMap::new(), Ladders::new());
        for (position, result) in results.cases.iter().enumerate().take(MOST_CHARTS) {
            let capture = folder.as_ref().zip(result.capture.as_ref()).map(|(folder, name)| folder.path.join(name));
            if let Some(Ok(outcome)) = capture.map(|path| recorded::outcome(&path)) {
                let outcome = Outcome { result: result.clone(), ..outcome };
                sections.insert(position, html::case_section(&outcome));
                add_ladders(&mut ladders, position, &outcome);
            }
        }
        if !results.dialect_properties.is_empty() {
            print(format!(
                "Properties of the device's dialect, which no case judges:\n  {}\n",
                results.dialect_properties.join("\n  ")
            ));
        }
        let (areas, progress, next_save) = (Areas::of(&results.cases), Progress::none(), Instant::now());
        Campaign {
            saves_each: results.link == Origin::Udp,
            results,
            progress,
            folder,
            showing,
            sections,
            ladders,
            areas,
            troubled: 0,
            has_failure: false,
            next_save,
        }
    }

    /// For `--fail-fast`: whether a case has failed. It says so.
    pub fn stops_early(&self) -> bool {
        if self.has_failure {
            self.progress.aside(|| remark("note: --fail-fast stopped the run at its first failure"));
        }
        self.has_failure
    }

    /// What the console says of a case as it ends.
    fn shown(&self, outcome: &Outcome, is_notable: bool) -> Option<String> {
        let (result, Showing { detail, is_repeated }) = (&outcome.result, self.showing);
        let seed = if is_repeated { format!("with --seed {}:\n", result.seed.0) } else { String::new() };
        let traced = outcome.conditions.iter().filter(|_| detail == Detail::Messages);
        let trace =
            traced.flat_map(|conditions| outcome.log.iter().filter_map(|entry| ladder::trace(conditions, entry)));
        match detail {
            Detail::Trouble if result.verdict <= Verdict::Pass || self.troubled > MOST_LINES + 1 => None,
            Detail::Trouble if self.troubled > MOST_LINES => {
                Some("(more did not pass; -v lists each case)\n".to_owned())
            }
            Detail::Trouble => Some(seed.replace('\n', " ") + &console::line(result, Style::Terminal)),
            _ if is_repeated && !is_notable => None,
            _ => Some(seed + &trace.collect::<String>() + &console::case(outcome, Style::Terminal)),
        }
    }

    /// A result takes the place of an earlier one for the same case and seed.
    pub fn add(&mut self, case: &Case, mut outcome: Outcome, replaces: Option<usize>) -> Result<(), Error> {
        let result = &outcome.result;
        let is_notable = result.verdict > Verdict::Pass || !result.findings.is_empty();
        self.troubled += usize::from(result.verdict > Verdict::Pass);
        self.has_failure |= result.verdict >= Verdict::Fail;
        let shown = self.shown(&outcome, is_notable);
        self.results.summary.add(result);
        self.areas.add(result);
        let (is_first_seed, position) =
            (result.seed == self.results.seed, replaces.unwrap_or(self.results.cases.len()));
        add_ladders(&mut self.ladders, position, &outcome);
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
            (self.results.summary, self.areas) = (Tally::of(&self.results.cases), Areas::of(&self.results.cases));
        } else if is_notable || is_first_seed || self.folder.is_some() {
            // Otherwise it is one of perhaps millions of passes that no file will hold, and is only counted.
            self.results.cases.push(outcome.result);
        }
        let is_due = self.saves_each || Instant::now() > self.next_save;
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
            self.results.find_causes();
            folder.write_results(&self.results, &html::run_report(&self.results, &self.sections, &self.ladders))?;
        }
        // A long run's files grow, and rewriting them must not come to take most of its time.
        self.next_save = Instant::now() + SAVE_INTERVAL.to_std().max(began.elapsed() * 10);
        Ok(())
    }

    /// Writes the final files and prints the summary.
    pub fn close(mut self, is_complete: bool) -> Result<Results, Error> {
        self.progress.finish();
        if is_complete {
            self.results.finish();
        }
        self.results.find_causes();
        let Results { summary, seed, .. } = &self.results;
        let text = summary::text(&self.results, &self.ladders, Style::Terminal) + &self.areas.table();
        print(format!(
            "{text}\n{} (seed {})\n",
            Style::Terminal.verdict(summary.worst(), &summary.to_string()),
            seed.0
        ));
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

fn add_ladders(ladders: &mut Ladders, case: usize, outcome: &Outcome) {
    for (index, finding) in outcome.result.findings.iter().enumerate() {
        let place = Place { case, finding: index };
        if causes::is_culprit(&outcome.result, finding)
            && (ladders.len() < MOST_LADDERS || ladders.contains_key(&place))
        {
            ladders.insert(place, ladder::text(outcome, Some(finding)));
        }
    }
}

/// Takes the output folder for this run, and gets an earlier run's files out of harm's way.
pub fn fresh_folder(path: &std::path::Path, durable: bool) -> Result<Folder, Error> {
    let folder = Folder::claim(path, durable)?;
    clear(&folder).map(|()| folder)
}

pub fn clear(folder: &Folder) -> Result<(), Error> {
    if let Some(moved) = folder.set_aside(false)? {
        remark(format!("note: the earlier output in {} was moved to {}", folder.path.display(), moved.display()));
    }
    Ok(())
}
