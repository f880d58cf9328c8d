//! `mcxtest run --plan`

use crate::cli::campaign::Campaign;
use crate::cli::progress::Progress;
use crate::cli::{Error, print, remark, run, run_options, select};
use crate::engine::{CaseResult, Outcome, Session, Verdict};
use crate::link::ask_operator;
use crate::plan::{Decision, Doubt, Laboratory, Plan, Setting, Walked, about};
use crate::report::{Results, sha256_of_file};
use crate::script::Case;
use crate::spec::LinkKind;
use crate::tester::Tester;
use crate::text::counted;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

/// A script that only ever presses Enter must not go round for ever.
const MOST_ATTEMPTS: usize = 3;

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Walking through a plan")]
pub struct Options {
    /// Run the plan that `mcxtest plan` wrote here, one setting after another
    #[arg(long, value_name = "DIR", requires = "out")]
    #[arg(conflicts_with_all = ["device", "capture", "fault", "freedom", "vary", "repeat", "jobs", "fail_fast"])]
    pub plan: Option<PathBuf>,
    /// Provision the device by running this program with a setting's folder, and ask nobody
    #[arg(long, value_name = "PROGRAM", requires = "plan")]
    provision: Option<PathBuf>,
    /// Take it that the device has each setting, and blame it even where a wrong value would explain a failure
    #[arg(long, requires = "plan")]
    vouch: bool,
}

pub fn main(options: &run_options::Options, path: &Path) -> Result<Results, Error> {
    let suite = select::load(&options.paths)?.cases;
    let (plan, chosen) = (Plan::read(path, &suite)?, options.selection.apply(&suite)?);
    let device = Some(plan.settings.first().map_or(&plan.before, |first| &first.device));
    let folder = options.claim_folder(device)?;
    let mut results = options.starting_results(device)?;
    let hash = sha256_of_file(&Plan::index_in(path)).unwrap_or_default();
    if results.files.insert("plan.json".to_owned(), hash.clone()) != Some(hash) && !results.cases.is_empty() {
        return Err("the results in --out are not of this plan, so this run cannot continue them".into());
    }
    let verdict =
        |results: &Results, case: &Case| results.cases.iter().find(|r| r.id == case.id).map(|result| result.verdict);
    let is_due = |case: &&Arc<Case>| {
        chosen.iter().any(|own| Arc::ptr_eq(own, case))
            && match verdict(&results, case) {
                None => options.resume || !options.rerun_failed,
                Some(verdict) => verdict == Verdict::Error || (options.rerun_failed && verdict > Verdict::Pass),
            }
    };
    let due: Vec<Vec<_>> =
        plan.settings.iter().map(|setting| setting.cases.iter().filter(is_due).cloned().collect()).collect();
    let skipped: Vec<_> = plan.unreachable.iter().filter(|(case, _)| is_due(&case)).collect();
    let (count, seed) = (due.iter().map(Vec::len).sum(), results.seed);
    print(options.heading(device, count, seed));
    folder.iter().try_for_each(|folder| options.tidy(folder, !results.cases.is_empty(), count))?;
    let mut campaign = Campaign::new(results, folder, options.showing());
    campaign.save()?;
    for (case, reason) in skipped {
        let result = CaseResult::new(case, seed, Verdict::Skipped, format!("no setting reaches it: {reason}"));
        campaign.add(case, Outcome::new(result, None, Vec::new()), None)?;
    }
    for (index, cases) in due.into_iter().enumerate().filter(|(_, cases)| !cases.is_empty()) {
        if let Err(why) = options.walk.setting(&plan, index, path, cases, &mut campaign) {
            campaign.close(false)?;
            return Err(format!(
                "the run stopped at {}: {why}\nThe same command with --resume carries on.",
                plan.settings[index].folder
            )
            .into());
        }
    }
    campaign.close(true)
}

impl Options {
    fn setting(
        &self,
        plan: &Plan,
        index: usize,
        path: &Path,
        mut cases: Vec<Arc<Case>>,
        campaign: &mut Campaign,
    ) -> Result<(), Error> {
        let setting = &plan.settings[index];
        let (all, time) = (counted(setting.cases.len(), "case"), about(setting.time));
        let left = if cases.len() < setting.cases.len() { format!("; {} to run", cases.len()) } else { String::new() };
        print(format!("Setting {} of {}: {all}, {time}{left}\n", index + 1, plan.settings.len()));
        let mut attempts = 0;
        loop {
            self.have_provisioned(&path.join(&setting.folder), &plan.by_hand(index))?;
            let mut bench = Bench::open(self, setting, &cases, campaign)?;
            let Walked::Stopped(doubt) = plan.walk(index, &cases, &mut bench)? else { return Ok(()) };
            let Bench { recorded, .. } = bench;
            attempts += 1;
            if self.provision.is_some() || attempts == MOST_ATTEMPTS {
                return Err(format!("the device behaves as if {doubt}").into());
            }
            let is_done = |case: &Case| {
                recorded.contains(&case.id)
                    && campaign.results.cases.iter().any(|r| r.id == case.id && r.verdict != Verdict::Error)
            };
            cases.retain(|case| !is_done(case));
        }
    }

    fn have_provisioned(&self, folder: &Path, by_hand: &str) -> Result<(), Error> {
        let Some(program) = &self.provision else {
            let prompt = format!(
                "Load the documents in {} into the device, set {by_hand}, then press Enter (or type `stop`).",
                folder.display()
            );
            return match ask_operator(&prompt) {
                Some(answer) if answer.is_empty() => Ok(()),
                Some(_) => Err("the operator stopped it".into()),
                None => {
                    Err("nobody confirmed that the device is provisioned; --provision names a program for that".into())
                }
            };
        };
        // Standard input is the operator's.
        match Command::new(program).arg(folder).stdin(Stdio::null()).status() {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(format!("{} ended with {status}", program.display()).into()),
            Err(error) => Err(format!("cannot start {}: {error}", program.display()).into()),
        }
    }
}

/// The real device, in one setting.
struct Bench<'a> {
    options: &'a Options,
    setting: &'a Setting,
    campaign: &'a mut Campaign,
    tester: Tester,
    recorded: Vec<String>,
}

impl<'a> Bench<'a> {
    fn open(
        options: &'a Options,
        setting: &'a Setting,
        cases: &[Arc<Case>],
        campaign: &'a mut Campaign,
    ) -> Result<Self, Error> {
        let (mut session, mut progress) = (Session::new(setting.device.clone()), Progress::none());
        let is_on_the_wire = setting.device.link == LinkKind::Wire;
        if is_on_the_wire {
            remark("(checking the bench: the device is to start one call)");
            session.on_wait = Box::new(progress.wait_teller());
        }
        let mut tester = Tester::connect_in(session)?;
        (tester.seed, tester.strictness) = (campaign.results.seed, campaign.results.strictness);
        run::note_caveat(&mut campaign.results, &tester);
        match tester.session().filter(|_| is_on_the_wire) {
            Some(session) => progress.start(session, 1, cases.iter().map(|case| &**case)),
            None => progress.count(cases.len()),
        }
        std::mem::replace(&mut campaign.progress, progress).finish();
        Ok(Bench { options, setting, campaign, tester, recorded: Vec::new() })
    }
}

impl Laboratory for Bench<'_> {
    type Error = Error;

    fn run(&mut self, case: &Case) -> Outcome {
        self.tester.outcome(case)
    }

    fn record(&mut self, case: &Case, mut outcome: Outcome) -> Result<(), Error> {
        outcome.result.setting = Some(self.setting.folder.clone());
        let earlier = self.campaign.results.cases.iter().position(|result| result.id == case.id);
        self.campaign.add(case, outcome, earlier)?;
        self.recorded.push(case.id.clone());
        run::note_caveat(&mut self.campaign.results, &self.tester);
        self.tester.broken.clone().map_or(Ok(()), |error| Err(error.into()))
    }

    fn decide(&mut self, doubt: &Doubt) -> Decision {
        match (self.options.vouch, &self.options.provision) {
            (true, _) => return Decision::Vouch,
            (_, Some(_)) => return if doubt.is_wholesale { Decision::Stop } else { Decision::GoOn },
            _ => {}
        }
        let prompt = format!(
            "The device behaves as if {}. Check it against {}. Press Enter to provision it again, type `vouch` if \
             it does have these values and is to blame, or `unsure` to leave such cases inconclusive.",
            doubt.text, self.setting.folder
        );
        let mut answer = None;
        self.campaign.progress.aside(|| answer = ask_operator(&prompt));
        match answer.map(|answer| answer.to_lowercase()).as_deref() {
            Some("vouch") => Decision::Vouch,
            Some("unsure") => Decision::GoOn,
            _ => Decision::Stop,
        }
    }
}
