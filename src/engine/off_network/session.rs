//! Between cases: getting an off-network device idle, greeting it, and finding out why it is silent.

use super::nudges::peers_message;
use crate::engine::link::Link;
use crate::engine::outcome::Clock;
use crate::engine::overheard::Overheard;
use crate::engine::session::Session;
use crate::engine::stop::{Flow, Stop, require_done};
use crate::spec::{Action, Area, CallKind, Counter, Device, Reply, Settings, Switch, Timer};
use crate::text::{inert, shortened};
use crate::time::{Instant, Span};
use crate::wire::{Datagram, Identifier, Ie, MessageType, WireTime};
use std::net::SocketAddr;

/// A time IE names a second, so a clock read from one is known to half a second either way.
const READING_ERROR: Span = Span::millis(500);
/// What a timer with no stated value is put back to when the device cannot reset.
const LONG: Span = Span::secs(600);

impl Session {
    pub(super) fn reset_or_wait(&mut self, link: &mut dyn Link) -> Flow {
        let (mut noise, is_idle) = (Overheard::default(), std::mem::take(&mut self.is_idle));
        match noise.ask(link, &Action::Reset)? {
            Reply::Unsupported if is_idle => return Ok(()),
            Reply::Unsupported => {}
            reply => {
                require_done(&Action::Reset, reply)?;
                (self.can_reset, self.last_reset) = (true, link.now());
                if let Some(restart) = self.clock_restarts_at {
                    self.clock.offset = restart - self.last_reset;
                }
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
        let other_group = self.device.other_groups.first().filter(|_| self.used_other_group);
        let other_alert = other_group.map(|group| (used(Area::Alert), Action::CancelAlert { group: group.id.clone() }));
        for (_, action) in tidying.iter().chain(&other_alert).filter(|(is_needed, _)| *is_needed) {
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

    pub(super) fn exchange_greetings(&mut self, link: &mut dyn Link) -> Flow {
        let mut heard = Overheard::default();
        self.reset_or_wait(link)?;
        if self.read_clock(link, &mut heard)? && self.reacts(link, &mut heard, &[MessageType::Probe])? {
            return Ok(());
        }
        self.reset_or_wait(link)?;
        if self.reacts(link, &mut heard, &[MessageType::Announcement, MessageType::Probe])? {
            return Ok(());
        }
        Err(Stop::Error(self.what_to_check(&heard)))
    }

    /// Has an idle device start a call, whose start time shows its clock. Says whether it announced one.
    fn read_clock(&mut self, link: &mut dyn Link, heard: &mut Overheard) -> Flow<bool> {
        let Device { group, timing, settings, .. } = self.device.clone();
        let codec = self.device.codec();
        let start_time =
            |datagram: &Datagram| codec.decode_shared(&datagram.payload).well_formed()?.ies.time(Ie::CallStartTime);
        let call = Action::StartGroupCall { group: group.id.clone(), call_type: CallKind::Basic };
        let reply = heard.ask(link, &call)?;
        if reply.is_done() && !heard.from_device.iter().any(|d| start_time(d).is_some()) {
            let deadline = link.now() + settings.timer(Timer::Tfg1).unwrap_or_default() + timing.response;
            heard.listen(link, deadline, |datagram| start_time(datagram).is_some())?;
        }
        if let Reply::Failed(error) = reply {
            heard.refusal = Some(format!("{call} failed: {}", inert(&shortened(&error, 300))));
        }
        let Some((time, start)) = heard.from_device.iter().find_map(|d| Some((d.time, start_time(d)?))) else {
            return Ok(false);
        };
        // Past the year 2262 it is no clock reading, and the cases will say so.
        if start.instant() < Instant::NEVER {
            // An announcement that is overdue may have been held up after its time was written.
            let due = heard.from_device[0].time + settings.timer(Timer::Tfg1).unwrap_or_default();
            let error = READING_ERROR + timing.allowance.least().max(time - due);
            self.has_read_clock = true;
            self.clock = Clock { offset: start.instant() + READING_ERROR - time, error };
            self.read_after = (self.last_reset, self.last_reset + self.clock.offset);
        }
        Ok(true)
    }

    /// Reads the clock again, and says whether it has moved. One that shows the same time after two resets is
    /// followed from then on.
    pub(super) fn follow_clock(&mut self, link: &mut dyn Link) -> Flow<bool> {
        let (first_reset, first_shown) = self.read_after;
        let (mut heard, margin) = (Overheard::default(), self.clock.error * 2);
        // Any sooner, a clock that runs on and one that restarts could show the same second.
        let wait = (first_reset + margin * 2 - link.now()).clamp(Span::ZERO, margin * 2);
        heard.pause(link, wait)?;
        self.reset_or_wait(link)?;
        let expected = self.clock.offset;
        if !self.read_clock(link, &mut Overheard::default())? {
            return Ok(false);
        }
        self.is_clock_known = true;
        let (has_moved, shown) = ((self.clock.offset - expected).abs() > margin, self.read_after.1);
        if has_moved {
            self.clock_restarts_at = (self.can_reset && (shown - first_shown).abs() <= margin).then_some(shown);
        }
        Ok(has_moved)
    }

    /// Sends the messages, and says whether the device then sends anything at all.
    fn reacts(&self, link: &mut dyn Link, heard: &mut Overheard, kinds: &[MessageType]) -> Flow<bool> {
        let before = link.now();
        for kind in kinds {
            let now = WireTime::at(link.now() + self.clock.offset);
            let (destination, payload) = peers_message(&self.device, self.device.codec(), *kind, Identifier(1), now)?;
            link.send(destination, payload)?;
            if *kind == MessageType::Announcement && self.device.settings.is_on(Switch::UserAckRequired) {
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

    fn what_to_check(&self, heard: &Overheard) -> String {
        let Device { address, tester, group, port, .. } = &self.device;
        let (id, multicast) = (inert(&group.id), SocketAddr::new(group.address, *port));
        if let Some(refusal) = &heard.refusal {
            return format!("the device's control channel answers, but {refusal}");
        }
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
}
