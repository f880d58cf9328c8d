//! What happens around a case: checking the bench, and getting the device idle and configured.

use super::needs::Planner;
use super::run::{Flow, Stop};
use super::values::peer_id;
use super::*;
use crate::random::Seed;
use crate::script::Case;
use crate::spec::{
    Action, ActionName, Area, CallKind, Control, Counter, Device, REFRESH_INTERVAL_MS, Reply, Settings, Strictness,
    Switch, Timer,
};
use crate::text::{inert, shortened};
use crate::time::{Instant, Span};
use crate::wire::sdp::Session as Sdp;
use crate::wire::{CallType, Datagram, Identifier, Ie, Message, MessageType, Value, WireTime};
use std::net::{IpAddr, SocketAddr};

/// A time IE names a second, so a clock read from one is known to half a second either way.
const READING_ERROR: Span = Span::millis(500);
/// What a timer with no stated value is put back to when the device cannot reset.
const LONG: Span = Span::secs(600);

/// What the tester learns about one device and carries from case to case.
pub struct Session {
    pub device: Device,
    pub clock: Clock,
    pub has_read_clock: bool,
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
    is_idle: bool,
    /// Settings that earlier cases changed and no reset has undone.
    residue: Settings,
    /// The areas besides the group call that the last case used.
    left_running: Vec<Area>,
}

pub fn require_done(action: &Action, reply: Reply) -> Flow {
    match reply {
        Reply::Done => Ok(()),
        Reply::Unsupported => Err(Stop::Skipped(format!("the device's control does not support {action}"))),
        Reply::Failed(error) => {
            Err(Stop::Inconclusive(format!("the device could not do {action}: {}", inert(&shortened(&error, 300)))))
        }
    }
}

/// What was heard outside a case.
#[derive(Default)]
pub struct Overheard {
    pub from_device: Vec<Datagram>,
    pub stranger: Option<IpAddr>,
}

impl Overheard {
    /// Takes inputs until a reply, the deadline, or a datagram of the device that is `enough`.
    pub fn listen(
        &mut self,
        link: &mut dyn Link,
        deadline: Instant,
        enough: impl Fn(&Datagram) -> bool,
    ) -> Flow<Option<Reply>> {
        while let Some(input) = link.next(deadline)? {
            match input {
                Input::Reply(_, reply) => return Ok(Some(reply)),
                Input::FromStranger(datagram) => self.stranger = Some(datagram.source.ip()),
                Input::FromDevice(Stamped { datagram, .. }) => {
                    let done = enough(&datagram);
                    self.from_device.truncate(100);
                    self.from_device.push(datagram);
                    if done {
                        break;
                    }
                }
                Input::Crashed(_, detail) => return Err(Stop::Error(format!("the device crashed: {detail}"))),
                Input::Disturbance(..) | Input::Automatic(_) => {}
            }
        }
        Ok(None)
    }

    pub fn ask(&mut self, link: &mut dyn Link, action: &Action) -> Flow<Reply> {
        link.request(action)?;
        let reply = self.listen(link, Instant::NEVER, |_| false)?;
        reply.ok_or_else(|| Stop::Error(format!("no reply to {action}")))
    }

    pub fn pause(&mut self, link: &mut dyn Link, length: Span) -> Flow {
        let deadline = link.now() + length;
        while self.listen(link, deadline, |_| false)?.is_some() {}
        Ok(())
    }
}

impl Session {
    pub fn new(device: Device) -> Session {
        Session {
            clock: Clock { offset: Span::ZERO, error: device.timing.clock },
            device,
            has_read_clock: false,
            can_reset: false,
            can_configure: false,
            on_wait: Box::new(|_| {}),
            on_attach: Box::new(|_| {}),
            has_called: false,
            is_idle: false,
            residue: Settings::default(),
            left_running: Vec::new(),
        }
    }

    pub(super) fn settling(&self) -> Span {
        self.device.timing.settle + self.device.timing.allowance.least()
    }

    /// Brings the device to idle, with the device file's settings.
    fn make_idle(&mut self, link: &mut dyn Link) -> Flow {
        if self.device.is_on_network() {
            return self.wind_down(link).and_then(|()| self.await_attachment(link));
        }
        let (mut noise, is_idle) = (Overheard::default(), std::mem::take(&mut self.is_idle));
        match noise.ask(link, &Action::Reset)? {
            Reply::Unsupported if is_idle => return Ok(()),
            Reply::Unsupported => {}
            reply => {
                require_done(&Action::Reset, reply)?;
                self.can_reset = true;
                self.residue = Settings::default();
                return noise.pause(link, self.settling());
            }
        }
        noise.pause(link, self.settling())?;
        // What the last case may have left running besides a call. A device may well lack these.
        let used = |area| self.device.supports.contains(&area) && self.left_running.contains(&area);
        let tidying = [
            (used(Area::Floor), Action::PttRelease),
            (used(Area::Alert), Action::CancelAlert { group: self.device.group.id.clone() }),
            (used(Area::PrivateCall) || used(Area::Broadcast), Action::Reject),
        ];
        for (_, action) in tidying.iter().filter(|(is_needed, _)| *is_needed) {
            noise.ask(link, action)?;
        }
        require_done(&Action::Release, noise.ask(link, &Action::Release)?)?;
        let mut in_force = self.device.settings.clone();
        in_force.apply(&self.residue);
        let value = |timer| in_force.timer(timer).unwrap_or_default();
        let memory = |area| match area {
            Area::PrivateCall => {
                value(Timer::Tfp7)
                    + value(Timer::Tfp3) * (i64::from(in_force.counter(Counter::Cfp3)) + 2)
                    + value(Timer::Tfp4) * (i64::from(in_force.counter(Counter::Cfp4)) + 2)
            }
            Area::Broadcast => value(Timer::Tfb1),
            Area::Alert => value(Timer::Tfe1),
            _ => Span::ZERO,
        };
        let ignoring =
            self.left_running.drain(..).map(memory).fold(value(Timer::Tfg5).max(value(Timer::Tfg1)), Span::max);
        (self.on_wait)(ignoring);
        noise.pause(link, ignoring + self.device.timing.allowance.on(ignoring) + self.settling() + Span::millis(1))?;
        if !self.residue.is_empty() {
            let (file, changed) = (&self.device.settings, &self.residue);
            let restore = Action::Configure(Settings {
                timers: changed.timers.keys().map(|timer| (*timer, file.timer(*timer).unwrap_or(LONG))).collect(),
                counters: changed.counters.keys().map(|counter| (*counter, file.counter(*counter))).collect(),
                switches: changed.switches.keys().map(|switch| (*switch, file.is_on(*switch))).collect(),
            });
            require_done(&restore, noise.ask(link, &restore)?)?;
            self.residue = Settings::default();
        }
        Ok(())
    }

    /// Leaves the device as the device file describes it.
    pub fn finish(&mut self, link: &mut dyn Link) {
        self.is_idle = false;
        // The results stand whether or not this works, and there is no one left to tell.
        self.is_idle = if self.device.is_on_network() { self.wind_down(link) } else { self.make_idle(link) }.is_ok();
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
        let greeted =
            if self.device.is_on_network() { self.greet_on_network(link) } else { self.exchange_greetings(link) };
        greeted.map_err(Stop::into_bench_error)
    }

    /// Passes one action on, outside any case.
    pub fn ask(&self, link: &mut dyn Link, action: &Action) -> Result<Reply, BenchError> {
        Overheard::default().ask(link, action).map_err(Stop::into_bench_error)
    }

    fn exchange_greetings(&mut self, link: &mut dyn Link) -> Flow {
        let Device { group, timing, settings, .. } = self.device.clone();
        let (codec, mut heard) = (self.device.codec(), Overheard::default());
        let start_time =
            |datagram: &Datagram| codec.decode_shared(&datagram.payload).well_formed()?.ies.time(Ie::CallStartTime);
        let probe = Message::new(MessageType::Probe).with(Ie::GroupId, group.id.as_str());
        self.make_idle(link)?;
        let call = Action::StartGroupCall { group: group.id.clone(), call_type: CallKind::Basic };
        if heard.ask(link, &call)? == Reply::Done && !heard.from_device.iter().any(|d| start_time(d).is_some()) {
            let deadline = link.now() + settings.timer(Timer::Tfg1).unwrap_or_default() + timing.response;
            heard.listen(link, deadline, |datagram| start_time(datagram).is_some())?;
        }
        if let Some((time, start)) = heard.from_device.iter().find_map(|d| Some((d.time, start_time(d)?))) {
            // Past the year 2262 it is no clock reading, and the cases will say so.
            if start.instant() < Instant::NEVER {
                let error = READING_ERROR + timing.allowance.least();
                self.has_read_clock = true;
                self.clock = Clock { offset: start.instant() + READING_ERROR - time, error };
            }
            if self.reacts(link, &mut heard, std::slice::from_ref(&probe))? {
                return Ok(());
            }
        }
        self.make_idle(link)?;
        let invitation = self.invitation(WireTime::at(link.now() + self.clock.offset));
        if self.reacts(link, &mut heard, &[invitation, probe])? {
            return Ok(());
        }
        Err(Stop::Error(self.what_to_check(&heard)))
    }

    /// Sends the messages, and says whether the device then sends anything at all.
    fn reacts(&self, link: &mut dyn Link, heard: &mut Overheard, messages: &[Message]) -> Flow<bool> {
        let before = link.now();
        for message in messages {
            let payload = self.device.codec().encode(message).map_err(|error| Stop::Error(error.to_string()))?;
            link.send(SocketAddr::new(self.device.group.address, self.device.port), payload.into())?;
            if message.kind == MessageType::Announcement && self.device.settings.is_on(Switch::UserAckRequired) {
                heard.pause(link, self.settling())?;
                heard.ask(link, &Action::Accept)?;
                heard.pause(link, self.settling())?;
            }
        }
        let is_reaction = |datagram: &Datagram| datagram.time >= before;
        if !heard.from_device.iter().any(is_reaction) {
            let deadline = link.now() + self.device.timing.response;
            heard.listen(link, deadline, is_reaction)?;
        }
        Ok(heard.from_device.iter().any(is_reaction))
    }

    fn invitation(&self, now: WireTime) -> Message {
        let device = &self.device;
        let peer = peer_id(device, 0, "peer").to_ie(Ie::OriginatingUser).ok().flatten();
        let sdp = Sdp { id: 1, author: device.tester, connection: device.group.address, port: 30_000 };
        let message = Message::new(MessageType::Announcement)
            .with(Ie::CallId, Identifier(1))
            .with(Ie::CallType, CallType::Basic)
            .with(Ie::RefreshInterval, REFRESH_INTERVAL_MS)
            .with(Ie::CallStartTime, now)
            .with(Ie::LastChangeTime, now)
            .with(Ie::GroupId, device.group.id.as_str())
            .with(Ie::Sdp, sdp.write(device.codec()))
            .with_some(Ie::OriginatingUser, peer.clone())
            .with_some(Ie::LastChangeUser, peer);
        message.with(Ie::ConfirmMode, Value::Present)
    }

    fn what_to_check(&self, heard: &Overheard) -> String {
        let Device { address, tester, group, port, .. } = &self.device;
        let (id, multicast) = (inert(&group.id), SocketAddr::new(group.address, *port));
        if !heard.from_device.is_empty() {
            return format!(
                "the device at {address} is heard, but it reacted to neither a probe nor an announcement. Check that\n  \
                 - it listens on {multicast}, and nothing between filters multicast from {tester}\n  \
                 - its group is {id}\n  \
                 - `profile`, `dialect` and `user_ack_required` in the device file are right"
            );
        }
        let stranger =
            heard.stranger.map(|other| format!("\n  - {other} is not the device: datagrams did come from there"));
        format!(
            "the device's control channel answers, but no datagram came from {address}. Check that{}\n  \
             - `address` is the one it sends from, and it is on the same link as {tester}\n  \
             - it sends to {multicast}, for the group {id}\n  \
             - no firewall or switch drops that multicast",
            stranger.unwrap_or_default()
        )
    }

    /// Runs a case, if it applies.
    pub fn run(&mut self, case: &Case, seed: Seed, strictness: Strictness, link: &mut dyn Link) -> Outcome {
        link.name_case(&case.id, seed.for_purpose(&format!("{} {}", case.profile, case.id)));
        let mut watched = strangers::Watched { link, device: self.device.clone(), interference: None };
        let (verdict, reason) = match self.prepare(case, &mut watched) {
            Ok((settings, configured)) => {
                let device = Device { settings, ..self.device.clone() };
                let interference = watched.interference;
                let (clock, start, Standing { bearers, obstacle, .. }) = (self.clock, link.now(), link.standing());
                let is_unreset = device.is_on_network() && !self.can_reset;
                link.begin_case(case.needs.opening);
                let conditions = Conditions {
                    device,
                    configured,
                    seed,
                    strictness,
                    clock,
                    start,
                    rules: Rules::CURRENT,
                    bearers,
                    obstacle,
                    is_unreset,
                    interference,
                };
                let outcome = run(case, conditions, link);
                link.end_case();
                self.has_called = true;
                return outcome;
            }
            Err(Stop::Skipped(reason)) => (Verdict::Skipped, reason),
            Err(Stop::Inconclusive(reason)) => (Verdict::Inconclusive, reason),
            Err(Stop::Error(reason)) => (Verdict::Error, reason),
            Err(Stop::Deviation(deviation)) => (Verdict::Inconclusive, deviation.text),
        };
        Outcome { result: CaseResult::new(case, seed, verdict, reason), conditions: None, log: Vec::new() }
    }

    /// Gives the settings in force for the case, and those of them that `configure` set.
    fn prepare(&mut self, case: &Case, link: &mut dyn Link) -> Flow<(Settings, Settings)> {
        if let Some(reason) = self.device.why_not(case) {
            return Err(Stop::Skipped(reason));
        }
        let mut settings = self.device.settings.clone();
        let mut changes = Planner { session: self, settings: &settings }.changes(case)?;
        if self.device.control == Some(Control::Manual) {
            // An operator is not asked to configure, nor kept waiting for a case that cannot run.
            changes = Settings::default();
            Planner { session: self, settings: &settings }.check(case)?;
        }
        self.make_idle(link)?;
        if !changes.is_empty() {
            let (action, mut noise) = (Action::Configure(changes.clone()), Overheard::default());
            match noise.ask(link, &action)? {
                Reply::Unsupported => changes = Settings::default(),
                reply => {
                    self.residue = changes.clone();
                    require_done(&action, reply)?;
                    noise.pause(link, self.settling())?;
                }
            }
        }
        settings.apply(&changes);
        let fit = Planner { session: self, settings: &settings }.check(case);
        // A case that does not begin leaves nothing for the next one to wait out.
        self.is_idle = matches!(fit, Err(Stop::Skipped(_))) && self.residue.is_empty();
        fit?;
        // A user's own case may lack the tag for what it does.
        let acted_in = case.needs.actions.iter().filter_map(|(action, _)| match action {
            ActionName::PttPress => Some(Area::Floor),
            ActionName::RaiseAlert => Some(Area::Alert),
            _ => None,
        });
        self.left_running = case
            .areas()
            .chain(acted_in)
            .filter(|area| matches!(area, Area::PrivateCall | Area::Broadcast | Area::Alert | Area::Floor))
            .collect();
        Ok((settings, changes))
    }
}
