//! `mcxtest run`

use super::campaign::{Campaign, Detail};
use super::progress::Progress;
use super::run_options::Options;
use super::{Error, Exit, baseline, print, remark};
use crate::engine::{Session, Verdict};
use crate::random::Seed;
use crate::report::Results;
use crate::script::Case;
use crate::spec::{Control, Device, LinkKind};
use crate::tester::{Liberty, Tester, rehearse};
use crate::text::counted;
use crate::time::Span;
use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::Arc;

/// What the tag `slow` stands for.
const SLOW: Span = Span::secs(10);

/// A case to run, its seed, and the position of the earlier result that it replaces.
type Job<'a> = (&'a Case, Seed, Option<usize>);

pub fn main(options: Options) -> Result<Exit, Error> {
    // Read first: it may lie in the folder that this run is about to write.
    let baseline = options.baseline.as_deref().map(Results::read).transpose()?;
    let results = match &options.capture {
        Some(path) => {
            if options.device.is_some() || options.seed.is_some() {
                remark("note: the recording holds its own device file and seed, and those are used");
            }
            super::rejudge::main(&options, path)?
        }
        None => match &options.walk.plan {
            Some(plan) => super::plan::walk::main(&options, plan)?,
            None => run(&options)?,
        },
    };
    match (results.summary.worst(), baseline) {
        (Verdict::Skipped, _) => Err("no selected case applies to the device".into()),
        (_, Some(baseline)) => Ok(baseline::compare(&baseline, &results)),
        (worst, None) => Ok(worst.into()),
    }
}

fn run(options: &Options) -> Result<Results, Error> {
    let device = options.device.as_ref().map(Device::load).transpose()?;
    // First, while the process has one thread: it may enter a user namespace.
    let crew = options.jobs.arrange(device.as_ref());
    let mut cases = cases(options, device.as_ref())?;
    let folder = options.claim_folder(device.as_ref())?;
    let mut results = options.starting_results(device.as_ref())?;
    let (seed, earlier) = (results.seed, results.cases.iter().enumerate());
    let earlier: HashMap<_, _> =
        earlier.map(|(at, r)| ((r.profile, r.id.clone(), r.seed.0), (at, r.verdict))).collect();
    let job = |case: &'_ Case, seed: Seed| match earlier.get(&(case.profile, case.id.clone(), seed.0)) {
        None => (options.resume || !options.rerun_failed).then_some(None),
        Some((at, verdict)) => {
            (*verdict == Verdict::Error || (options.rerun_failed && *verdict > Verdict::Pass)).then_some(Some(*at))
        }
    };
    let seeds = || (0..options.repeat).map(|round| Seed(seed.0.wrapping_add(round.into())));
    cases.retain(|case| seeds().any(|seed| job(case, seed).is_some()));
    let (mut progress, mut showing) = (Progress::none(), options.showing());
    let mut tester = match &device {
        Some(device) if !cases.is_empty() => {
            let mut session = Session::new(device.clone());
            if session.greets_first() && device.link == LinkKind::Wire {
                remark("(checking the bench: the device is to start one call)");
            }
            session.on_attach = attach_teller(device);
            session.on_wait = Box::new(progress.wait_teller());
            if showing.detail == Detail::Messages && device.link == LinkKind::Wire && crew.workers == 1 {
                // They are shown as they pass, so not again with the verdict.
                session.on_event = Some(Box::new(progress.tracer()));
                showing.detail = Detail::Cases;
            }
            Tester::connect_for(crew, session)?
        }
        _ if options.vary => Tester::simulating(options.fault, Liberty::Random),
        _ => Tester::simulating(options.fault, Liberty::These(options.freedom.clone())),
    };
    if let Some(session) = tester.session().filter(|session| options.selection.skips_slow() && !session.can_configure) {
        leave_out_slow(&mut cases, session);
        if cases.is_empty() && earlier.is_empty() {
            return Err("no case is selected".into());
        }
    }
    let jobs = || {
        seeds().flat_map(|seed| {
            cases.iter().filter_map(move |case| -> Option<Job> { Some((case, seed, job(case, seed)?)) })
        })
    };
    let count = if earlier.is_empty() { cases.len() * options.repeat as usize } else { jobs().count() };
    print(options.heading(device.as_ref(), count, seed));
    note_caveat(&mut results, &tester);
    tester.crew = crew;
    tester.strictness = results.strictness;
    folder.iter().try_for_each(|folder| options.tidy(folder, !earlier.is_empty(), count))?;
    let mut campaign = Campaign::new(results, folder, showing);
    campaign.saves_each &= crew.workers == 1;
    campaign.save()?;
    if let Some(session) = tester.session().filter(|session| session.device.link == LinkKind::Wire) {
        progress.start(session, crew.workers, jobs().map(|job| job.0).take(100_000));
    } else {
        progress.count(count);
    }
    campaign.progress = progress;
    let mut is_cut_short = false;
    tester.run_all(jobs(), |case, outcome, replaces| {
        campaign.add(case, outcome, replaces)?;
        is_cut_short = options.fail_fast && campaign.stops_early();
        Ok::<_, Error>(if is_cut_short { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    note_caveat(&mut campaign.results, &tester);
    if let Some(error) = tester.broken.clone() {
        campaign.close(false)?;
        let advice = if options.out.is_some() { "\nOnce that is mended, --resume carries on." } else { "" };
        return Err(format!("the run stopped: {error}{advice}").into());
    }
    campaign.close(!is_cut_short)
}

/// One from an earlier sitting stays, unless this one has its own.
pub fn note_caveat(results: &mut Results, tester: &Tester) {
    if let Some(caveat) = tester.caveat().filter(|caveat| results.caveat.as_ref() != Some(caveat)) {
        remark(format!("note: {caveat}"));
        results.caveat = Some(caveat);
    }
}

fn cases(options: &Options, device: Option<&Device>) -> Result<Vec<Arc<Case>>, Error> {
    let mut cases = options.selection.load(&options.paths)?;
    let Some(device) = device else { return Ok(cases) };
    cases.retain(|case| case.profile == device.profile);
    if cases.is_empty() {
        return Err(format!("no selected case is for the device's profile, {}", device.profile).into());
    }
    if device.control == Some(Control::Manual) {
        // The fewest requests first, and cases with the same requests together.
        cases.sort_by_cached_key(|case| (case.needs.actions.len(), case.needs.actions.clone()));
    }
    Ok(cases)
}

pub fn attach_teller(device: &Device) -> Box<dyn Fn(Span) + Send + Sync> {
    let what = format!("{} to {}", if device.is_server() { "connect" } else { "send REGISTER" }, device.served_at());
    Box::new(move |left| remark(format!("(waiting up to {:.0} s for the device to {what})", left.as_millis() / 1e3)))
}

/// The tag is set for a device whose timers can be shortened. Any other makes more cases slow.
fn leave_out_slow(cases: &mut Vec<Arc<Case>>, session: &Session) {
    let before = cases.len();
    cases.retain(|case| rehearse(session, Span::ZERO, case).0 <= SLOW);
    if cases.len() < before {
        let more = counted(before - cases.len(), "more case");
        remark(format!("note: with no `configure`, {more} would take over {SLOW}; --skip-tag slow covers that too"));
    }
}
