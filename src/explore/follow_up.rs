//! From a failing history to a case that the device can be blamed with.

use super::cause::{self, Cause, Failure, Pattern, Symptom};
use super::model::Model;
use super::moves::Move;
use super::report::Found;
use super::search::{Run, Search};
use super::shrink::{Witness, shrink};
use super::stage::{Bench, Stage};
use super::vet;
use super::write::{self, Form};
use crate::engine::Outcome;
use crate::random::Seed;
use crate::script::{Source, Suite};
use crate::spec::Severity;
use crate::time::Span;
use std::time::Instant;

/// The runs that a failure gets to come back in, where time is free.
const MOST_REPEATS: u32 = 24;

impl Search<'_, '_> {
    fn has_time_for(&self, history: Span) -> bool {
        match self.bench.is_virtual {
            true => self.left() >= self.limits.duration.scaled(-1, 5),
            // The written case needs its turn after this one.
            false => self.left() >= (history + self.bench.pace() * 4) * 2,
        }
    }

    /// Runs a history up to `tries` times, until it fails in a way that `accepts` takes.
    fn trial(
        &mut self,
        stage: &Stage,
        moves: &[Move],
        tries: u32,
        accepts: &dyn Fn(&Failure) -> bool,
    ) -> Option<Witness> {
        let bench = self.bench.clone();
        (0..tries).find_map(|_| {
            let mut model = Model::of(&bench, stage, moves);
            if model.played.is_empty() || !self.has_time_for(model.length()) || self.target.broken().is_some() {
                return None;
            }
            let run = self.run(&mut model, &bench, stage);
            let failure = run.failures.iter().copied().find(accepts)?;
            let last =
                failure.line.or(cause::last_line(&run.outcome).filter(|_| failure.symptom == Symptom::Breakdown));
            let count = last.map_or(usize::MAX, |line| run.notes[line.0].turn + 1);
            Some(Witness {
                stage: stage.clone(),
                moves: model.played.iter().take(count).map(|(next, _)| *next).collect(),
                failure,
            })
        })
    }

    pub(super) fn follow_up(&mut self, run: &Run, model: &Model, stage: &Stage, failure: Failure) {
        let began = Instant::now();
        let known =
            self.causes.iter().find(|cause| cause.covers(&failure) && cause.symptoms.contains(&failure.symptom));
        // Another way to a known symptom is worth shrinking only to keep clear of it.
        let is_worthwhile = |cause: &Cause| {
            failure.line.is_some()
                && self.bench.is_virtual
                && self.wasted < Span::from(self.began.elapsed()).scaled(1, 4)
                && !cause.patterns.iter().any(|pattern| pattern.is_in(model, stage.cast))
        };
        if self.is_over || known.is_some_and(|cause| !is_worthwhile(cause)) {
            return;
        }
        let is_known = known.is_some();
        let count = failure.line.map_or(usize::MAX, |line| run.notes[line.0].turn + 1);
        let moves: Vec<Move> = model.played.iter().take(count).map(|(next, _)| *next).collect();
        let slower = cause::slower_bench(&run.outcome, &run.case, &run.notes, &self.bench);
        let is_explained = slower.map(|slower| self.bench = slower).is_some();
        let others: Vec<Symptom> = self
            .causes
            .iter()
            .filter(|cause| cause.covers(&failure))
            .flat_map(|cause| cause.symptoms.clone())
            .filter(|_| !is_known)
            .collect();
        let accepts = |other: &Failure| failure.symptom.is_akin(other.symptom) && !others.contains(&other.symptom);
        let Some((witness, tries)) = self.confirm(stage, &moves, &accepts) else {
            if self.target.broken().is_some() {
                self.report(&Witness { stage: stage.clone(), moves, failure }, 1);
            } else if !is_explained && !is_known {
                let reason =
                    run.outcome.result.findings.first().map_or(&run.outcome.result.reason, |finding| &finding.text);
                let is_late = !self.has_time_for(Model::of(&self.bench, stage, &moves).length());
                let why = if is_late { " (no time was left to run it again)" } else { "" };
                let text = format!("the first that failed only once{why}: {reason}");
                self.remark(|explored| &mut explored.unrepeated, text);
            }
            return;
        };
        let witness =
            shrink(witness, &self.bench.clone(), &mut |stage, moves| self.trial(stage, moves, tries, &accepts));
        let pattern = Pattern::new(&Model::of(&self.bench, &witness.stage, &witness.moves).played, witness.stage.cast);
        match self.causes.iter().position(|cause| cause.explains(&witness.failure)) {
            Some(index) => {
                let cause = &mut self.causes[index];
                cause.add(&witness.failure, pattern.clone());
                cause.symptoms.extend(Some(failure.symptom).filter(|symptom| !cause.symptoms.contains(symptom)));
                self.wasted = self.wasted + began.elapsed().into();
            }
            None if self.bench.device.tolerate.contains(&witness.failure.requirement)
                || self.report(&witness, tries) =>
            {
                let mut cause = Cause::default();
                cause.add(&witness.failure, pattern);
                self.causes.push(cause);
            }
            None => {}
        }
    }

    /// The failure once more, and how many runs a shorter history needs to be rid of it.
    fn confirm(&mut self, stage: &Stage, moves: &[Move], accepts: &dyn Fn(&Failure) -> bool) -> Option<(Witness, u32)> {
        if !self.bench.is_virtual {
            return self.trial(stage, moves, 1, accepts).map(|witness| (witness, 1));
        }
        let (mut witness, mut hits) = (None, 0);
        for runs in 1..=MOST_REPEATS {
            if let Some(found) = self.trial(stage, moves, 1, accepts) {
                (witness, hits) = (Some(found), hits + 1);
            }
            if hits == 3 {
                return witness.map(|witness| (witness, if runs == hits { 1 } else { runs }));
            }
        }
        None
    }

    /// Writes the case, for as slow a bench as shows the failure, and tells of it if it stands.
    fn report(&mut self, witness: &Witness, tries: u32) -> bool {
        let forms = [(true, false), (false, false), (false, true)].map(|(has_preamble, has_all_settings)| Form {
            has_preamble,
            has_all_settings,
            rounds: 1,
        });
        let repeated = forms[1..].iter().map(|form| Form { rounds: (tries * 6).clamp(20, 150), ..*form });
        let forms: Vec<Form> =
            forms.into_iter().filter(|_| tries == 1).chain(repeated.filter(|_| self.bench.is_virtual)).collect();
        let (own, mut problem) = (self.bench.clone(), "its case did not fail the device".to_owned());
        for bench in own.and_slower() {
            self.bench = bench.clone();
            let accepts = |other: &Failure| other.symptom == witness.failure.symptom;
            let is_own = bench.action_lag() == own.action_lag();
            let again = if is_own {
                Some(witness.clone())
            } else {
                self.trial(&witness.stage, &witness.moves, tries, &accepts)
            };
            self.bench = own.clone();
            let Some(Witness { failure, .. }) = again.filter(|again| again.moves == witness.moves) else { continue };
            let mut model = Model::of(&bench, &witness.stage, &witness.moves);
            model.close();
            let failure = Failure { requirement: witness.failure.requirement, ..failure };
            for form in &forms {
                match self.try_case(&model, &bench, &witness.stage, &failure, *form) {
                    Ok(Some(found)) => {
                        self.explored.failures += 1;
                        self.is_over |= !(self.tell)(found) || self.limits.stops_early;
                        return true;
                    }
                    Ok(None) => {}
                    Err(why) => problem = why,
                }
                if !own.is_virtual && self.left() < model.length() {
                    break;
                }
            }
        }
        let text = format!("{:?} ({}): {problem}", witness.failure.symptom, witness.failure.requirement);
        match problem.starts_with("its case did not") {
            true => {
                self.remark(|explored| &mut explored.unrepeated, format!("the first that failed only once: {text}"))
            }
            false => self.remark(|explored| &mut explored.withdrawn, format!("the first that was withdrawn: {text}")),
        }
        !problem.starts_with("its case did not")
    }

    /// The case and its run, if the device fails it. An error if it is no sound case.
    fn try_case(
        &mut self,
        model: &Model,
        bench: &Bench,
        stage: &Stage,
        failure: &Failure,
        form: Form,
    ) -> Result<Option<Found>, String> {
        let text = write::case(model, bench, stage, failure, form).map_err(|error| error.to_string())?;
        let source = Source::new(write::file_of(bench.device.profile, &write::id_of(failure)), text.as_bytes());
        let suite = Suite::from_sources(&[source]).map_err(|error| error.to_string())?;
        let case = suite.cases.first().cloned().ok_or("it has no case")?;
        vet::vet(&case, self.limits.seed)?;
        let shows = |outcome: &Outcome| {
            let mut findings =
                outcome.result.findings.iter().filter(|finding| finding.severity != Severity::Inconclusive);
            match failure.line {
                Some(_) => findings.any(|it| !it.steps.is_empty()),
                None => findings.any(|it| it.requirement == failure.requirement),
            }
        };
        // A case that a vendor takes home must not depend on the seed.
        for _ in 0..if bench.is_virtual && self.bench.is_virtual { 3 } else { 0 } {
            if !shows(&self.target.run(&case, Seed(self.random.below(1_000_000_000)), self.limits.strictness)) {
                return Ok(None);
            }
        }
        let outcome = self.target.run(&case, self.limits.seed, self.limits.strictness);
        Ok(shows(&outcome).then_some(Found { case, outcome }))
    }
}
