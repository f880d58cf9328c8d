//! A device other than the reference UE, and the link to it.

use crate::engine::hindrances::{self, Hindrances};
use crate::engine::{BenchError, Happening, Link, Outcome, Session, Try, Verdict};
use crate::link::{self, Placement, WaitCounter, Watch};
use crate::random::Seed;
use crate::script::Case;
use crate::spec::{Control, LinkKind, Strictness};
use crate::text::joined;
use crate::time::Span;

/// How many lines of a device's output are shown with a case that did not pass.
const LINES_SHOWN: usize = 10;
const NO_TTL: &str = "the device gave no `ttl` with what it sent, so the TTL was not checked";

pub struct Bench {
    pub session: Session,
    link: Box<dyn Link + Send>,
    watch: Watch,
    /// What a reader of the results must know.
    pub caveats: Vec<String>,
}

impl Bench {
    pub fn connect(session: Session, placement: Placement) -> Result<Bench, BenchError> {
        let watch = Watch::default();
        let link = link::open_watched(&session.device, placement, &watch)?;
        Bench::greet(session, link, watch)
    }

    pub fn greet(mut session: Session, mut link: Box<dyn Link + Send>, watch: Watch) -> Result<Bench, BenchError> {
        if session.greets_first() {
            let greeted = session.check_bench(&mut *link).and_then(|()| session.try_configure(&mut *link));
            greeted.map_err(|error| watch.output.explaining(error))?;
        }
        let sockets = link::diagnosis::caveat().filter(|_| session.device.link == LinkKind::Wire);
        let repetition = watch.take_hindrances().repetition.map(|repetition| repetition.to_string());
        let caveats = sockets.map(str::to_owned).into_iter().chain(repetition).collect();
        Ok(Bench { session, link, watch, caveats })
    }

    pub fn caveat(&self) -> Option<String> {
        (!self.caveats.is_empty()).then(|| joined(&self.caveats, "; "))
    }

    pub fn note(&mut self, caveat: &str) {
        if !self.caveats.iter().any(|known| known == caveat) {
            self.caveats.push(caveat.to_owned());
        }
    }

    /// Runs a case, and again while a busy host keeps it from a verdict, `tries` times at most.
    /// The error says why no further case can run.
    pub fn run(
        &mut self,
        case: &Case,
        seed: Seed,
        strictness: Strictness,
        tries: u32,
    ) -> (Outcome, Option<BenchError>) {
        let mut earlier: Vec<Outcome> = Vec::new();
        self.watch.output.take();
        loop {
            let (mut outcome, was_unlucky, broken) = self.try_once(case, seed, strictness, &earlier);
            earlier.append(&mut outcome.earlier);
            let is_last = broken.is_some() || earlier.len() + 1 >= tries as usize;
            if outcome.result.verdict == Verdict::Inconclusive && was_unlucky && !is_last {
                earlier.push(outcome);
                continue;
            }
            outcome.output = self.watch.output.take();
            if outcome.result.verdict > Verdict::Pass {
                outcome.result.device_output_end = link::last_lines(&outcome.output, LINES_SHOWN);
            }
            let on_record = |Outcome { result, .. }: &Outcome| Try {
                verdict: result.verdict,
                reason: result.reason.clone(),
                capture: None,
            };
            (outcome.result.tries, outcome.earlier) = (earlier.iter().map(on_record).collect(), earlier);
            return (outcome, broken);
        }
    }

    /// Also says whether another try may go better: our clock was set, or one side was kept waiting for a core.
    fn try_once(
        &mut self,
        case: &Case,
        seed: Seed,
        strictness: Strictness,
        earlier: &[Outcome],
    ) -> (Outcome, bool, Option<BenchError>) {
        let (session, link) = (&mut self.session, &mut *self.link);
        // An operator is not asked to do a case again.
        let can_repeat = session.device.link == LinkKind::Wire && session.device.control != Some(Control::Manual);
        let own_waits = can_repeat.then(WaitCounter::own).flatten();
        self.watch.take_hindrances();
        let (mut outcome, mut state) = session.run_on_bench(case, seed, strictness, link);
        let mut hindrances = Hindrances { is_recurrence: recurs(&outcome, earlier), ..self.watch.take_hindrances() };
        // Only what went wrong needs explaining, and the waits go into the evidence.
        let is_clean = outcome.result.verdict <= Verdict::Pass && outcome.result.findings.is_empty();
        match outcome.conditions.as_ref().filter(|_| !is_clean) {
            Some(conditions) => hindrances.waits.extend(self.watch.pauses_since(conditions.start)),
            None => hindrances.waits.clear(),
        }
        let has_clock_stepped = self.watch.take_clock_step();
        if has_clock_stepped && state.is_ok() {
            // The device's clock may have moved with ours, or not.
            state = session.check_bench(link);
        }
        if state.is_err() && session.device.launch.is_some() {
            self.watch.ask_for_restart();
            state = session.check_bench(link);
        }
        let waited = hindrances.waited() + own_waits.and_then(|mut counter| counter.take()).unwrap_or(Span::ZERO);
        let was_starved = waited > session.device.timing.allowance.least();
        let was_excused = weigh(&mut outcome, hindrances);
        if self.lacks_ttl(&outcome) {
            self.note(NO_TTL);
        }
        (outcome, can_repeat && (was_starved || was_excused || has_clock_stepped), state.err())
    }

    fn lacks_ttl(&self, outcome: &Outcome) -> bool {
        let device = &self.session.device;
        let mut heard = outcome.log.iter().filter_map(|entry| match &entry.what {
            Happening::Received(stamped) => Some(&stamped.datagram),
            _ => None,
        });
        device.link == LinkKind::Lockstep
            && heard.any(|datagram| datagram.ttl.is_none() && datagram.destination.port() == device.port)
    }

    /// Leaves the device idle.
    pub fn finish(&mut self) {
        // A last case that never began is still the one that a reset would name.
        self.link.end_case();
        self.session.finish(&mut *self.link);
    }
}

/// Whether the first finding is also that of an earlier try.
fn recurs(outcome: &Outcome, earlier: &[Outcome]) -> bool {
    let gist = |outcome: &Outcome| outcome.result.findings.first().map(|it| (it.requirement, it.steps.clone()));
    gist(outcome).is_some() && earlier.iter().any(|earlier| gist(earlier) == gist(outcome))
}

/// Puts the hindrances on record and applies them. It says whether the device's waits excused a failure.
fn weigh(outcome: &mut Outcome, hindrances: Hindrances) -> bool {
    let (verdict, is_repeating) = (outcome.result.verdict, hindrances.repetition.is_some());
    outcome.conditions.iter_mut().for_each(|conditions| conditions.hindrances = hindrances.clone());
    hindrances::weigh(outcome);
    outcome.result.verdict != verdict && !is_repeating
}
