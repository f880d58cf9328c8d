//! What happens around a case: checking the bench, and getting the device idle and configured.

use super::link::{BenchError, Link, Standing};
use super::log::Entry;
use super::needs::Planner;
use super::outcome::{CaseResult, Clock, Conditions, Deviation, Outcome, Rules, Sign, Symptom, Verdict};
use super::overheard::Overheard;
use super::signalling::conduct;
use super::stop::{Flow, Stop, explained, require_done};
use super::strangers;
use super::walk::run_observed;
use crate::random::Seed;
use crate::script::Case;
use crate::spec::{
    Action, ActionName, Area, Control, Device, Reply, Requirement, Settings, Severity, Strictness, Timer,
};
use crate::time::{Instant, Span};

pub type Tracer = dyn Fn(&Conditions, &Entry) + Send + Sync;

/// What the tester learns about one device and carries from case to case.
pub struct Session {
    pub device: Device,
    pub clock: Clock,
    pub has_read_clock: bool,
    /// Whether the clock has been read twice, so that it is known what a reset does to it.
    pub(super) is_clock_known: bool,
    /// What the device's clock shows at a reset, if a reset restarts it.
    pub(super) clock_restarts_at: Option<Instant>,
    /// The reset before the last reading: its time on the tester's clock, and on the device's.
    pub(super) read_after: (Instant, Instant),
    pub(super) last_reset: Instant,
    /// A crash outside any case, until the next case reports it.
    unreported_crash: Option<String>,
    /// Is shown what happens in a case, as it happens.
    pub on_event: Option<Box<Tracer>>,
    pub can_reset: bool,
    /// For planning only: each case still asks, because a device may take some settings and not others.
    pub can_configure: bool,
    /// Is told the length of each wait that stands in for `reset`, before it begins.
    pub on_wait: Box<dyn Fn(Span) + Send + Sync>,
    /// Is told how much longer an on-network device has to register or connect, once that takes a while.
    pub on_attach: Box<dyn Fn(Span) + Send + Sync>,
    /// Whether an on-network device with no `reset` may have something left to wind down.
    pub(super) has_called: bool,
    /// Whether nothing has been asked of the device since it was last waited out.
    pub(super) is_idle: bool,
    /// Settings that earlier cases changed and no reset has undone.
    pub(super) residue: Settings,
    /// The areas besides the group call that the last case used.
    pub(super) left_running: Vec<Area>,
    pub(super) used_other_group: bool,
}

impl Session {
    pub fn new(device: Device) -> Session {
        Session {
            clock: Clock { offset: Span::ZERO, error: device.timing.clock },
            device,
            has_read_clock: false,
            is_clock_known: false,
            clock_restarts_at: None,
            read_after: (Instant::EPOCH, Instant::EPOCH),
            last_reset: Instant::EPOCH,
            unreported_crash: None,
            on_event: None,
            can_reset: false,
            can_configure: false,
            on_wait: Box::new(|_| {}),
            on_attach: Box::new(|_| {}),
            has_called: false,
            is_idle: false,
            residue: Settings::default(),
            left_running: Vec::new(),
            used_other_group: false,
        }
    }

    pub(super) fn settling(&self) -> Span {
        self.device.timing.settle + self.device.timing.allowance.least()
    }

    /// Whether a run on this device opens with [`Session::check_bench`].
    pub fn greets_first(&self) -> bool {
        conduct(&self.device).greets_first()
    }

    /// Leaves the device as the device file describes it.
    pub fn finish(&mut self, link: &mut dyn Link) {
        self.is_idle = false;
        // The results stand whether or not this works, and there is no one left to tell.
        self.is_idle = conduct(&self.device).make_idle(self, link).is_ok();
    }

    /// Sets `can_configure`. Asking for what is set already changes nothing in the device.
    pub fn try_configure(&mut self, link: &mut dyn Link) -> Result<(), BenchError> {
        let timers = self.device.settings.timer(Timer::Tfg1).map(|value| (Timer::Tfg1, value)).into_iter().collect();
        let unchanged = Action::Configure(Settings { timers, ..Settings::default() });
        self.can_configure = self.ask(link, &unchanged)? != Reply::Unsupported;
        Ok(())
    }

    /// Makes sure that the tester and the device hear each other, and reads the device's clock.
    pub fn check_bench(&mut self, link: &mut dyn Link) -> Result<(), BenchError> {
        let greeted = match conduct(&self.device).greet(self, link) {
            // A timer of the case before may have stopped the device. The greeting's reset starts it again.
            Err(Stop::Crashed(detail)) => {
                self.unreported_crash = Some(detail);
                conduct(&self.device).greet(self, link)
            }
            greeted => greeted,
        };
        greeted.map_err(Stop::into_bench_error)
    }

    /// Passes one action on, outside any case.
    pub fn ask(&self, link: &mut dyn Link, action: &Action) -> Result<Reply, BenchError> {
        Overheard::default().ask(link, action).map_err(Stop::into_bench_error)
    }

    /// Runs a case, if it applies.
    pub fn run(&mut self, case: &Case, seed: Seed, strictness: Strictness, link: &mut dyn Link) -> Outcome {
        link.name_case(&case.id, seed.for_purpose(&format!("{} {}", case.profile, case.id)));
        let mut watched = strangers::Watched { link, device: self.device.clone(), interference: None };
        let mut prepared = self.prepare(case, &mut watched);
        let crash = |severity, text| Deviation {
            symptom: Some(Symptom::of(Sign::Crash, None)),
            ..Deviation::new(Requirement::KeepsRunning, case.profile, severity, text)
        };
        if let Err(Stop::Crashed(detail)) = prepared {
            // That may be the end of the case before, so it does not fail this one. The next reset restarts the device.
            self.unreported_crash = Some(detail);
            prepared = self.prepare(case, &mut watched);
        }
        let mut crashed = self.unreported_crash.take().map(|detail| {
            crash(Severity::Warning, format!("between two cases, the device crashed{}", explained(&detail)))
        });
        let unrun = |verdict, reason| Outcome::new(CaseResult::new(case, seed, verdict, reason), None, Vec::new());
        let mut outcome = match prepared {
            Ok((settings, configured)) => {
                let (interference, Standing { bearers, obstacle, .. }) = (watched.interference, link.standing());
                let conditions = Conditions {
                    device: Device { settings, ..self.device.clone() },
                    configured,
                    seed,
                    strictness,
                    clock: self.clock,
                    start: link.now(),
                    rules: Rules::CURRENT,
                    clock_restarts_at: self.clock_restarts_at,
                    is_by_hand: self.device.control == Some(Control::Manual),
                    bearers,
                    obstacle,
                    is_unreset: conduct(&self.device).outlasts_waiting() && !self.can_reset,
                    interference,
                    hindrances: Default::default(),
                };
                self.begin(case, conditions, link)
            }
            Err(Stop::Skipped(reason)) => unrun(Verdict::Skipped, reason),
            Err(Stop::Inconclusive(reason)) => unrun(Verdict::Inconclusive, reason),
            Err(Stop::Error(reason)) => unrun(Verdict::Error, reason),
            Err(Stop::Deviation(deviation)) => unrun(Verdict::Inconclusive, deviation.text),
            Err(Stop::Crashed(detail)) => {
                let text = format!("while it was being reset and configured, the device crashed{}", explained(&detail));
                crashed = Some(crash(Severity::Fail, text.clone()));
                unrun(Verdict::Fail, text)
            }
        };
        outcome.result.findings.extend(crashed);
        outcome
    }

    fn begin(&mut self, case: &Case, conditions: Conditions, link: &mut dyn Link) -> Outcome {
        let tracer = self.on_event.as_ref().map(|tracer| (tracer, conditions.clone()));
        let observer = tracer.as_ref().map(|(tracer, conditions)| |entry: &Entry| tracer(conditions, entry));
        link.begin_case(case.needs.opening);
        let outcome = run_observed(case, conditions, link, observer.as_ref().map(|observer| observer as _));
        link.end_case();
        self.has_called = true;
        outcome
    }

    fn planner<'a>(&'a self, settings: &'a Settings) -> Planner<'a> {
        Planner { device: &self.device, clock: self.clock, settings }
    }

    /// Asks for the changes, and gives the values that were set. If the device rounds one so that it no
    /// longer serves the case, it is asked once more.
    fn configure(&mut self, case: &Case, mut wanted: Settings, link: &mut dyn Link) -> Flow<Settings> {
        let (mut set, mut noise) = (Settings::default(), Overheard::default());
        for _ in 0..2 {
            let action = Action::Configure(wanted.clone());
            let reply = if wanted.is_empty() { Reply::Unsupported } else { noise.ask(link, &action)? };
            let taken = match &reply {
                Reply::Unsupported => break,
                Reply::Set(stated) => wanted.with(stated),
                _ => wanted.clone(),
            };
            set.apply(&taken);
            self.residue = set.clone();
            require_done(&action, reply)?;
            noise.pause(link, self.settling())?;
            if taken == wanted {
                break;
            }
            wanted = self.planner(&self.device.settings.with(&set)).repairs(case)?;
        }
        Ok(set)
    }

    /// Gives the settings in force for the case, and those of them that `configure` set.
    fn prepare(&mut self, case: &Case, link: &mut dyn Link) -> Flow<(Settings, Settings)> {
        if let Some(reason) = self.device.why_not(case) {
            return Err(Stop::Skipped(reason));
        }
        let mut changes = self.planner(&self.device.settings).changes(case)?;
        if self.device.control == Some(Control::Manual) {
            // An operator is not asked to configure, nor kept waiting for a case that cannot run.
            changes = Settings::default();
            self.planner(&self.device.settings).check(case)?;
        }
        conduct(&self.device).make_idle(self, link)?;
        conduct(&self.device).await_ready(self, link)?;
        let changes = self.configure(case, changes, link)?;
        let settings = self.device.settings.with(&changes);
        let fit = self.planner(&settings).check(case);
        // A case that does not begin leaves nothing for the next one to wait out.
        self.is_idle = matches!(fit, Err(Stop::Skipped(_))) && self.residue.is_empty();
        fit?;
        // A user's own case may lack the tag for what it does.
        let acted_in = case.needs.actions.iter().filter_map(|(action, _)| match action {
            ActionName::PttPress => Some(Area::Floor),
            ActionName::RaiseAlert => Some(Area::Alert),
            _ => None,
        });
        self.used_other_group = case.needs.other_group;
        self.left_running = case
            .areas()
            .chain(acted_in)
            .filter(|area| matches!(area, Area::PrivateCall | Area::Broadcast | Area::Alert | Area::Floor))
            .collect();
        Ok((settings, changes))
    }
}
