//! The search: it runs history after history, and follows each new failure up.

use super::case;
use super::cause::{self, Cause, Failure, Symptom};
use super::coverage::Coverage;
use super::model::{Model, SHORT_QUEUE};
use super::moves::{Event, Machine};
use super::report::{Explored, Found};
use super::script::Note;
use super::stage::{Bench, Stage, draw_machines};
use super::steer::{Brief, Steering};
use super::target::Target;
use super::timeline::Line;
use crate::engine::{CaseResult, Entry, Happening, Outcome, Verdict};
use crate::random::{Random, Seed};
use crate::script::{Case, StepKind};
use crate::spec::{ActionName, Area, CallKind, Profile, Reply, Strictness};
use crate::time::Span;
use foldhash::HashMap;
use std::sync::Arc;
use std::time::Instant;

/// The histories that are planned and not run, to learn what there is to cover.
const SURVEY: usize = 300;

pub struct Limits {
    pub areas: Vec<Area>,
    pub seed: Seed,
    pub strictness: Strictness,
    /// Wall time.
    pub duration: Span,
    pub steps: Option<u64>,
    /// Whether the first failure is enough.
    pub stops_early: bool,
    /// How many searches run side by side. It is 1 for all but the reference UE.
    pub jobs: usize,
}

pub struct Search<'a, 't> {
    pub target: &'a mut Target<'t>,
    pub limits: &'a Limits,
    pub tell: &'a mut dyn FnMut(Found) -> bool,
    pub began: Instant,
    pub random: Random,
    pub bench: Bench,
    steering: HashMap<Profile, Steering>,
    pub reached: Coverage,
    /// What was planned and not reached.
    pub known: Coverage,
    pub causes: Vec<Cause>,
    /// Actions that the device's control does not take.
    pub unsupported: Vec<(ActionName, CallKind)>,
    /// The time that went on failures that turned out to be known.
    pub wasted: Span,
    pub is_over: bool,
    pub explored: Explored,
}

/// One run of a history.
pub struct Run {
    pub case: Case,
    pub notes: Vec<Note>,
    pub outcome: Outcome,
    pub failures: Vec<Failure>,
}

impl<'a, 't> Search<'a, 't> {
    /// Runs one of the searches that `limits.jobs` asks for, to its end.
    pub fn complete(
        target: &'a mut Target<'t>,
        limits: &'a Limits,
        job: usize,
        tell: &'a mut dyn FnMut(Found) -> bool,
    ) -> Result<Self, String> {
        let (began, mut random) = (Instant::now(), Random::new(limits.seed.for_purpose(&format!("explore {job}"))));
        let bench = target.next_bench(None, &mut random).ok_or("there is no device to explore")?;
        if matches!(target, Target::Device(_)) && !limits.areas.iter().any(|area| bench.has(*area)) {
            return Err("the device supports none of the areas to explore".to_owned());
        }
        let (steering, reached, known, causes, unsupported, explored) = Default::default();
        let (wasted, is_over) = (Span::ZERO, false);
        let mut search = Search {
            target,
            limits,
            tell,
            began,
            random,
            bench,
            steering,
            reached,
            known,
            causes,
            unsupported,
            wasted,
            is_over,
            explored,
        };
        search.survey();
        let mut idle = 0;
        while search.goes_on() {
            idle = if search.history() { 0 } else { idle + 1 };
            search.is_over |= idle > 200 || search.target.broken().is_some();
        }
        Ok(search)
    }

    pub(super) fn left(&self) -> Span {
        self.limits.duration - self.began.elapsed().into()
    }

    fn goes_on(&self) -> bool {
        let Explored { steps, histories, passed, .. } = self.explored;
        // Where time is free, a busy host must not leave the search with nothing to show.
        let has_time = self.left() > Span::ZERO || (self.bench.is_virtual && passed == 0 && histories < 5);
        !self.is_over && has_time && self.limits.steps.is_none_or(|most| steps * (self.limits.jobs as u64) < most)
    }

    fn next_bench(&mut self) {
        if let Some(bench) = self.target.next_bench(Some(&self.bench), &mut self.random) {
            self.bench = bench;
        }
    }

    /// What the next history is to be like; `None` if this bench has no area for one.
    fn draw(&mut self) -> Option<(Stage, Vec<Machine>, bool)> {
        let areas: Vec<Area> = self.limits.areas.iter().copied().filter(|area| self.bench.has(*area)).collect();
        let machines = (!areas.is_empty()).then(|| draw_machines(&self.bench, &areas, &mut self.random))?;
        let with_edges = self.random.below(3) == 0 && self.bench.has_edges();
        Some((
            Stage::draw(&self.bench, machines.contains(&Machine::Floor), with_edges, &mut self.random),
            machines,
            with_edges,
        ))
    }

    /// Plans histories without running them. The steering learns its way, too.
    fn survey(&mut self) {
        let size = if self.limits.duration < Span::secs(5) || self.limits.stops_early { SURVEY / 10 } else { SURVEY };
        for _ in 0..size {
            self.next_bench();
            let Some((stage, machines, with_edges)) = self.draw() else { continue };
            let brief = Brief {
                machines,
                moves: 60,
                longest: stage.longest(self.bench.device.profile),
                with_edges,
                avoided: Vec::new(),
                is_banned: &|_| false,
                reached: &self.known,
            };
            let mut model = Model::new(&self.bench, &stage);
            self.steering.entry(self.bench.device.profile).or_default().generate(&mut model, brief, &mut self.random);
            self.known.extend(model.goals.iter().map(|(_, goal)| *goal));
        }
        self.steering.values_mut().for_each(Steering::forget_pairs);
    }

    /// Plans and runs one history, and says whether there was one.
    fn history(&mut self) -> bool {
        self.next_bench();
        let Some((stage, machines, with_edges)) = self.draw() else { return false };
        let (bench, unsupported) = (self.bench.clone(), self.unsupported.clone());
        // Most histories keep clear of what is known, to get further. The rest may find what lies behind it.
        let is_careful = self.random.below(8) != 0;
        let patterns =
            self.causes.iter().flat_map(|cause| &cause.patterns).filter(|it| is_careful && it.applies_to(stage.cast));
        let avoided = patterns.map(|pattern| pattern.shortened(self.random.below(2) as usize)).collect();
        // On the wire there must be time to run a failing history again.
        let longest = if bench.is_virtual {
            stage.longest(bench.device.profile)
        } else {
            self.limits.duration.scaled(1, 5).min(self.left().scaled(1, 3)).min(Span::secs(60))
        };
        let is_banned = |event: Event| event.action().is_some_and(|action| unsupported.contains(&action));
        let brief = Brief {
            machines,
            moves: self.random.pick(&[30, 80, 160]),
            longest,
            with_edges,
            avoided,
            is_banned: &is_banned,
            reached: &self.reached,
        };
        let mut model = Model::new(&bench, &stage);
        self.steering.entry(bench.device.profile).or_default().generate(&mut model, brief, &mut self.random);
        if model.played.len() < 2 {
            return false;
        }
        let run = self.run(&mut model, &bench, &stage);
        let end = run.failures.first().and_then(|failure| failure.line);
        let is_whole = end.is_none() && run.outcome.result.verdict != Verdict::Skipped && !self.is_spoilt(&run);
        let end = if is_whole { Line(usize::MAX) } else { end.or(cause::last_line(&run.outcome)).unwrap_or(Line(0)) };
        let is_step = |step: &&crate::script::Step| !matches!(step.kind, StepKind::Permit(_) | StepKind::Wait(_));
        self.explored.steps += run.case.steps.iter().take(end.0).filter(is_step).count() as u64;
        self.explored.histories += 1;
        self.explored.passed += u64::from(is_whole);
        let (reached, missed) = model.goals.split_at(model.goals.partition_point(|(line, _)| *line < end));
        self.reached.extend(reached.iter().map(|(_, goal)| *goal));
        self.known.extend(missed.iter().map(|(_, goal)| *goal));
        if !is_whole && run.failures.first().is_none_or(|failure| matches!(failure.symptom, Symptom::Rule(_))) {
            self.learn_from(&run, &stage);
        }
        for failure in &run.failures {
            self.follow_up(&run, &model, &stage, *failure);
        }
        true
    }

    fn is_spoilt(&self, run: &Run) -> bool {
        matches!(run.outcome.result.verdict, Verdict::Inconclusive | Verdict::Error)
    }

    pub(super) fn run(&mut self, model: &mut Model, bench: &Bench, stage: &Stage) -> Run {
        model.close();
        let case = case::build(model, bench, stage);
        let outcome = self.target.run(&case, Seed(self.random.below(1_000_000_000)), self.limits.strictness);
        let notes = std::mem::take(&mut model.script.notes);
        Run { failures: cause::failures(&outcome, &case, &notes), case, notes, outcome }
    }

    pub(super) fn remark(&mut self, count: fn(&mut Explored) -> &mut u64, text: String) {
        *count(&mut self.explored) += 1;
        if *count(&mut self.explored) == 1 {
            self.explored.remarks.push(text);
        }
    }

    /// Keeps later histories from what ended this one with no verdict.
    fn learn_from(&mut self, run: &Run, stage: &Stage) {
        let CaseResult { verdict, reason, .. } = &run.outcome.result;
        let asked = cause::last_line(&run.outcome).and_then(|line| {
            let mut earlier = run.case.steps[..=line.0].iter().rev();
            earlier.find_map(|it| if let StepKind::User(action, _) = &it.kind { Some(action) } else { None })
        });
        let is_refused = |entry: &Entry| matches!(entry.what, Happening::Replied(Reply::Unsupported));
        match asked {
            _ if reason == SHORT_QUEUE => return self.bench.has_short_queue = true,
            Some(action) if *verdict == Verdict::Skipped && run.outcome.log.iter().any(is_refused) => {
                self.unsupported.push((action.name, action.call_type));
            }
            None if run.outcome.conditions.is_none() && stage.is_configured => self.bench.configure_less(),
            _ => {}
        }
        self.remark(|explored| &mut explored.unjudged, format!("the first that could not be judged: {reason}"));
    }

    pub fn conclude(mut self) -> Explored {
        let Explored { passed, unrepeated, withdrawn, .. } = self.explored;
        let (verdict, reason) = match () {
            _ if passed == 0 => (Verdict::Inconclusive, "no history was run to its end"),
            _ if withdrawn > 0 => {
                (Verdict::Inconclusive, "a failure was withdrawn, because the reference UE does not pass its case")
            }
            _ if unrepeated > 0 && !self.bench.is_virtual => {
                (Verdict::Inconclusive, "a history failed, but not when it was run again")
            }
            _ => (Verdict::Pass, ""),
        };
        let stage = Stage::draw(&self.bench, false, false, &mut self.random);
        let mut case = case::build(&mut Model::new(&self.bench, &stage), &self.bench, &stage);
        let areas = self.reached.by_area(&self.known);
        case.requirements =
            areas.iter().flat_map(|area| area.requirements.clone()).filter(|it| it.applies_to(case.profile)).collect();
        let result = CaseResult::new(&case, self.limits.seed, verdict, reason.to_owned());
        let is_needed = self.explored.failures == 0 || (verdict > Verdict::Pass && passed > 0);
        let rest = is_needed.then(|| Found { case: Arc::new(case), outcome: Outcome::new(result, None, Vec::new()) });
        Explored { areas, rest, duration: self.began.elapsed().into(), broken: self.target.broken(), ..self.explored }
    }
}
