//! The device's timers, and the passing of time.

use super::{Gap, Goal, Model, Premise, State, Transition, Verdict, need, rank};
use crate::explore::moves::{Aim, Clock, Event, Machine};
use crate::explore::script::Stamp;
use crate::explore::timeline::Point;
use crate::script::Setting;
use crate::spec::{ANSWER_DELAY, Requirement, Timer};
use crate::time::Span;

/// A wait is cut short where this many timers run out in it.
const MOST_EXPIRIES: usize = 12;
const MOST_STOPPED: usize = 10;
/// What a timer with no stated value is taken to last at least.
pub const UNSTATED: Span = Span::secs(60);

#[derive(Clone, Copy)]
pub struct Running {
    machine: Machine,
    clock: Clock,
    expiry: Point,
    /// Whether the texts say that it runs, and what its expiry does. No history passes one that is not.
    is_sure: bool,
}

/// A timer that a careless device has left running.
#[derive(Clone, Copy)]
pub struct Stopped {
    machine: Machine,
    clock: Clock,
    expiry: Point,
    by: Transition,
    requirement: Requirement,
}

impl Running {
    /// Whether its expiry changes nothing in what the device sends by itself.
    fn is_mute(&self) -> bool {
        use Timer::*;
        self.is_sure
            && matches!(self.clock, Clock::Tfe1(_) | Clock::Set(Tfg4 | Tfg5 | Tfp7 | Tfp8 | Tfp9 | Tfb3 | T206))
    }
}

impl Model<'_> {
    pub(super) fn value_of(&mut self, timer: Timer) -> Option<Span> {
        self.presume(Premise::Setting(Setting::Timer(timer)));
        self.stage.settings.timer(timer)
    }

    fn position(&self, machine: Machine, clock: Clock) -> Option<usize> {
        self.state.running.iter().position(|running| running.machine == machine && running.clock == clock)
    }

    pub(super) fn expiry_of(&self, machine: Machine, clock: Clock) -> Option<Point> {
        self.position(machine, clock).map(|index| self.state.running[index].expiry)
    }

    pub(super) fn runs(&self, timer: Timer) -> bool {
        self.position(self.machine, Clock::Set(timer)).is_some()
    }

    /// A moment that a timer of this length reaches from the cause in hand.
    pub(super) fn after(&mut self, least: Span, most: Span) -> Point {
        let early = self.bench.allowance_on(least) + self.bench.sluggishness;
        self.timeline.after(self.state.cause, least - early, most + self.bench.allowance_on(most))
    }

    fn run_until(&mut self, clock: Clock, expiry: Point, is_sure: bool) {
        self.stop_clock(clock);
        self.has_effect = true;
        self.state.running.push(Running { machine: self.machine, clock, expiry, is_sure });
    }

    pub(super) fn start(&mut self, timer: Timer) {
        self.start_as(Clock::Set(timer), timer);
    }

    pub(super) fn start_as(&mut self, clock: Clock, timer: Timer) {
        let value = self.value_of(timer);
        let expiry = self.after(value.unwrap_or(UNSTATED), value.unwrap_or(UNSTATED));
        self.run_until(clock, expiry, value.is_some());
    }

    pub(super) fn start_between(&mut self, timer: Timer, least: Span, most: Span) {
        let expiry = self.after(least, most);
        self.run_until(Clock::Set(timer), expiry, true);
    }

    /// Starts what is left of a duration that counts from a time IE. The texts do not say what a UE
    /// does if nothing is left, nor if the time lies ahead.
    pub(super) fn start_remainder(&mut self, clock: Clock, timer: Timer, since: Stamp) -> Verdict {
        let (value, offset) = (self.value_of(timer), Span::secs(since.seconds));
        let total = value.unwrap_or(UNSTATED);
        let doubt = Span::SECOND + self.bench.clock_doubt() + self.bench.allowance_on(total);
        let lead = (self.timeline.most(self.state.cause, since.point) + offset).max(Span::ZERO);
        let expiry = self.timeline.after(since.point, offset + total - lead - doubt, offset + total + doubt);
        need(self.timeline.least(self.state.cause, expiry) > self.bench.pace())?;
        self.run_until(clock, expiry, value.is_some() && lead < total);
        Ok(())
    }

    /// From here on the texts do not say whether the timer runs, or since when.
    pub(super) fn doubt(&mut self, clock: Clock) {
        let index = self.position(self.machine, clock);
        index.into_iter().for_each(|index| self.state.running[index].is_sure = false);
    }

    /// Takes a timer out of the way of a row that would stop it.
    pub(super) fn take_timer(&mut self, clock: Clock) -> Option<Running> {
        self.position(self.machine, clock).map(|index| self.state.running.remove(index))
    }

    pub(super) fn put_back(&mut self, timer: Option<Running>) {
        timer.iter().for_each(|timer| self.forget(timer.clock));
        self.state.running.extend(timer);
    }

    /// The texts do not say whether `restart` takes place, so the earlier of the two expiries is the limit.
    pub(super) fn perhaps(&mut self, clock: Clock, restart: impl FnOnce(&mut Self) -> Verdict) -> Verdict {
        let old = self.take_timer(clock);
        restart(self)?;
        self.doubt(clock);
        if let (Some(old), Some(index)) = (old, self.position(self.machine, clock)) {
            let cause = self.state.cause;
            let soonest = [old, self.state.running[index]].map(|running| self.timeline.least(cause, running.expiry));
            let soonest = soonest[0].min(soonest[1]);
            self.state.running[index].expiry = self.timeline.after(cause, soonest, soonest);
        }
        Ok(())
    }

    pub(super) fn stop(&mut self, timers: &[Timer]) {
        timers.iter().for_each(|timer| self.stop_clock(Clock::Set(*timer)));
    }

    pub(super) fn stop_clock(&mut self, clock: Clock) {
        if let Some(index) = self.position(self.machine, clock) {
            let Running { expiry, .. } = self.state.running.remove(index);
            self.note_stopped(clock, expiry);
        }
    }

    /// Drops a timer on whose stopping nothing is demanded.
    pub(super) fn forget(&mut self, clock: Clock) {
        self.state.running.retain(|running| running.machine != self.machine || running.clock != clock);
    }

    pub(super) fn stop_all(&mut self) {
        while let Some(running) = self.state.running.iter().find(|running| running.machine == self.machine) {
            self.stop_clock(running.clock);
        }
    }

    pub(super) fn note_stopped(&mut self, clock: Clock, expiry: Point) {
        self.has_effect = true;
        // One that counts from a time far ahead is never outlasted.
        if self.timeline.most(self.state.cause, expiry) > Span::secs(3600) {
            return;
        }
        if self.state.stopped.len() >= MOST_STOPPED {
            self.state.stopped.remove(0);
        }
        let requirement = self.state.grounds[rank(self.transition.0.0)].last;
        self.state.stopped.push(Stopped { machine: self.machine, clock, expiry, by: self.transition, requirement });
    }

    /// Notes the stopped timers whose time has now passed.
    pub(super) fn note_outlasted(&mut self) {
        let now = self.state.passed.last().copied().unwrap_or(self.state.cursor);
        while let Some(index) =
            self.state.stopped.iter().position(|it| self.timeline.least(it.expiry, now) >= Span::ZERO)
        {
            let Stopped { machine, clock, by, .. } = self.state.stopped.remove(index);
            self.reach(Goal::Stop(clock, by, self.situation(machine)));
        }
    }

    /// What a wait past a stopped timer would exercise.
    pub fn stop_in_reach(&self, machine: Machine, clock: Clock) -> Option<Goal> {
        self.last_stopped(machine, clock).map(|stopped| Goal::Stop(clock, stopped.by, self.situation(machine)))
    }

    fn last_stopped(&self, machine: Machine, clock: Clock) -> Option<Stopped> {
        self.state.stopped.iter().rfind(|stopped| stopped.machine == machine && stopped.clock == clock).copied()
    }

    /// The waits that a machine's timers make possible.
    pub fn waits(&self, machine: Machine) -> Vec<(Aim, Clock)> {
        let State { running, stopped, .. } = &self.state;
        let running = running.iter().filter(|it| it.machine == machine && it.is_sure).map(|it| it.clock);
        let running = running.chain(self.announcement_due(machine).map(|_| Clock::Tfg2));
        let mut waits = Vec::with_capacity(16);
        running.for_each(|clock| waits.extend([(Aim::JustBefore, clock), (Aim::JustAfter, clock)]));
        waits.extend(stopped.iter().filter(|it| it.machine == machine).map(|it| (Aim::PastStopped, it.clock)));
        waits
    }

    fn announcement_due(&self, machine: Machine) -> Option<Point> {
        if let Machine::Group(index) = machine { self.state.groups[index].announces } else { None }
    }

    pub(super) fn lag_of(&self, event: Event) -> Span {
        if event.action().is_some() { self.bench.action_lag() } else { self.bench.message_lag() }
    }

    /// The first timer to run out of those that may do so within `lag` of a point.
    pub(super) fn first_due(&self, point: Point, lag: Span) -> Option<usize> {
        let each = self.state.running.iter().enumerate();
        let due = each.map(|(index, running)| (self.timeline.least(point, running.expiry), index));
        due.min().filter(|(time, _)| *time <= lag).map(|(_, index)| index)
    }

    /// Whether no timer can make the device send anything before this point.
    pub(super) fn is_clear_until(&self, point: Point) -> bool {
        self.state.running.iter().all(|running| running.is_mute() || self.timeline.is_before(point, running.expiry))
    }

    /// Lets timers run out until a stimulus can take effect before the next of them.
    pub(super) fn make_room(&mut self, lag: Span) -> Verdict {
        for _ in 0..4 {
            let (_, _, point) = self.next_turn();
            let Some(index) = self.first_due(point, lag) else { return Ok(()) };
            self.expire(index)?;
        }
        Err(Gap)
    }

    fn expire(&mut self, index: usize) -> Verdict {
        let Running { machine, clock, expiry, is_sure } = self.state.running.remove(index);
        need(is_sure)?;
        (self.state.cause, self.machine) = (expiry, machine);
        self.state.passed.push(expiry);
        self.handle(machine, Event::Wait(Aim::JustAfter, clock), |model| {
            model.untangle_probes(clock);
            let is_related = |other: Machine| other == machine || [other, machine].contains(&Machine::Floor);
            let related = model.state.running.iter().filter(|other| is_related(other.machine));
            // Each user's alert is forgotten by itself.
            let mut rivals =
                related.filter(|other| !matches!((clock, other.clock), (Clock::Tfe1(_), _) | (_, Clock::Tfe1(_))));
            need(rivals.all(|other| model.timeline.is_before(expiry, other.expiry)))?;
            model.on_expiry(machine, clock)
        })
    }

    /// Lets every timer run out that may do so by this point.
    pub(super) fn pass_to(&mut self, point: Point) -> Verdict {
        for _ in 0..MOST_EXPIRIES {
            let Some(index) = self.first_due(point, Span::ZERO) else { return Ok(()) };
            self.expire(index)?;
        }
        Err(Gap)
    }

    pub(super) fn wait_for(&mut self, machine: Machine, aim: Aim, clock: Clock) -> Verdict {
        if let (Machine::Group(index), Aim::JustAfter, Clock::Tfg2) = (machine, aim, clock) {
            return self.await_announcement(index);
        }
        let stopped = self.last_stopped(machine, clock).filter(|_| aim == Aim::PastStopped);
        let running =
            if clock == Clock::Tfg2 { self.announcement_due(machine) } else { self.expiry_of(machine, clock) };
        let expiry =
            if aim == Aim::PastStopped { stopped.map(|stopped| stopped.expiry) } else { running }.ok_or(Gap)?;
        let target = match aim {
            Aim::JustAfter => return self.pass_to(expiry).and_then(|()| self.pass_own(machine, clock, expiry)),
            Aim::PastStopped => self.timeline.after(expiry, self.bench.message_lag(), self.bench.message_lag()),
            Aim::JustBefore => {
                let (anchor, _) = self.timeline.anchor(expiry);
                let room = self.bench.action_lag() + self.bench.action_time() + self.bench.slack() * 3 + ANSWER_DELAY;
                let delay = self.timeline.least(anchor, expiry) - room;
                let target = self.timeline.after(anchor, delay, delay);
                need(self.timeline.is_before(self.state.cursor, target))?;
                target
            }
        };
        self.pass_to(target)?;
        self.state.passed.push(target);
        if let Some(stopped) = stopped {
            self.state.grounds[rank(machine.area())].suspect = Some(stopped.requirement);
        }
        Ok(())
    }

    /// A timer is not before itself, but one with a wide window may be left over all the same.
    fn pass_own(&mut self, machine: Machine, clock: Clock, expiry: Point) -> Verdict {
        let index = self.position(machine, clock).filter(|index| self.state.running[*index].expiry == expiry);
        index.map_or(Ok(()), |index| self.expire(index))
    }

    /// Waits for a good part of the machine's shortest timer.
    pub(super) fn pause(&mut self, machine: Machine) -> Verdict {
        let now = self.state.passed.last().copied().unwrap_or(self.state.cursor);
        let own = self.state.running.iter().filter(|running| running.machine == machine);
        let left = own.map(|running| self.timeline.least(now, running.expiry)).min().unwrap_or(self.bench.pace() * 20);
        let length = Span::from_millis((left.min(Span::secs(30)).scaled(2, 5).as_millis() / 10.0).floor() * 10.0);
        need(length > self.bench.pace())?;
        let target = self.timeline.after(now, length, length);
        self.pass_to(target)?;
        self.state.passed.push(target);
        Ok(())
    }
}
