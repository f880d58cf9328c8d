//! Basic call control, S1 to S7.

use super::call_type::Priority;
use super::floor::Role;
use super::values::{Want, exactly};
use super::{Gap, Model, Verdict, need};
use crate::explore::moves::{Aim, Clock, Deed, Event, GroupEvent, Machine};
use crate::explore::script::{Datum, Stamp};
use crate::explore::timeline::Point;
use crate::script::expr::Builtin;
use crate::spec::Requirement::*;
use crate::spec::{ANSWER_DELAY, Profile, REFRESH_INTERVAL_MS, Timer, tfg2_range};
use crate::time::Span;
use crate::wire::{Ie, MessageType};
use State::*;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum State {
    #[default]
    S1,
    S2,
    S3,
    S4,
    S5,
    S6,
    S7,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Call {
    pub id: Datum,
    pub refresh_interval: u32,
    pub sdp: Datum,
    pub originator: Datum,
    pub start: Stamp,
}

/// The values outlive the call here, so that a peer can bring them up again.
#[derive(Clone, Copy, Default)]
pub struct Group {
    pub state: State,
    pub call: Option<Call>,
    /// `None` while there is no verdict on the call type.
    pub priority: Option<Priority>,
    /// Priorities of this call that the device must know to have ended, the latest first.
    pub ended: [Option<Priority>; 2],
    /// The copies sent of an END, and the priority identifier in them.
    pub copies: u32,
    pub ending: Option<Datum>,
    /// When the next periodic announcement is due, if that is known.
    pub announces: Option<Point>,
    /// Whether the user left while the answer to a probe may have been pending. No step clears the
    /// probe response value then, so there is no verdict on a later call.
    pub left_hastily: bool,
}

impl Group {
    pub fn is_engaged(&self) -> bool {
        !matches!(self.state, S1 | S6)
    }

    pub fn holds(&self, id: Datum) -> bool {
        let mut priorities = self.ended.iter().chain([&self.priority]).flatten();
        self.call.is_some_and(|call| call.id == id) || priorities.any(|priority| priority.id == id)
    }
}

/// The IEs of any group call message.
pub fn values(index: usize, call: Call, priority: Option<Priority>) -> Vec<(Ie, Datum)> {
    let mut values = vec![
        (Ie::GroupId, Datum::group(index)),
        (Ie::CallId, call.id),
        (Ie::RefreshInterval, Datum::Number(call.refresh_interval)),
        (Ie::Sdp, call.sdp),
        (Ie::OriginatingUser, call.originator),
        (Ie::CallStartTime, Datum::Time(call.start)),
    ];
    values.extend(priority.into_iter().flat_map(Priority::values));
    values
}

impl Model<'_> {
    pub(super) fn group_situation(&self, index: usize) -> u16 {
        let Group { state, priority, ended, .. } = self.state.groups[index];
        let repeats = |timer| u16::from(self.expiry_of(Machine::Group(index), Clock::Set(timer)).is_some());
        let detail = match (state, priority) {
            (S1 | S6 | S7, _) | (_, None) => 0,
            (_, Some(Priority { kind, by, .. })) => {
                let marks = [
                    u16::from(by == Datum::DEVICE),
                    repeats(Timer::Tfg11),
                    repeats(Timer::Tfg12),
                    u16::from(ended[0].is_some()),
                ];
                marks.into_iter().fold(1 + kind as u16, |code, mark| code * 2 + mark)
            }
        };
        detail * 8 + state as u16
    }

    /// Runs a row, and keeps what the device may announce by itself in step with what it stores.
    pub(super) fn on_group(&mut self, index: usize, row: impl FnOnce(&mut Self) -> Verdict) -> Verdict {
        let before = self.state.groups[index];
        row(self)?;
        let after = self.state.groups[index];
        let is_changed = (before.call, before.priority) != (after.call, after.priority);
        self.has_effect |= is_changed;
        let is_renewed = is_changed && self.stage.is_thorough;
        if before.state == S3 && (after.state != S3 || is_renewed) {
            let periodic = exactly([(Ie::GroupId, Datum::group(index)), (Ie::ProbeResponse, Datum::Absent)]);
            self.forbid(MessageType::Announcement, &periodic, Span::ZERO);
        }
        if after.state == S3 && (before.state != S3 || is_renewed) {
            self.allow_announcements(index, Datum::Absent, None);
        }
        if before.priority.map(|priority| priority.kind) != after.priority.map(|priority| priority.kind) {
            self.floor_retyped()?;
        }
        Ok(())
    }

    fn allow_announcements(&mut self, index: usize, probe_response: Datum, length: Option<Span>) {
        let mut wanted = self.stored(index, probe_response);
        wanted.retain(|(ie, _)| self.stage.is_thorough || matches!(ie, Ie::GroupId | Ie::ProbeResponse));
        self.allow(MessageType::Announcement, &wanted, length);
    }

    /// What a message of the device must hold.
    pub(super) fn stored(&self, index: usize, probe_response: Datum) -> Vec<(Ie, Want)> {
        let Group { call, priority, .. } = self.state.groups[index];
        let values = call.into_iter().flat_map(|call| values(index, call, priority));
        values.chain([(Ie::ProbeResponse, probe_response)]).map(|(ie, datum)| (ie, Want::Is(datum))).collect()
    }

    pub(super) fn announce(
        &mut self,
        index: usize,
        call: Call,
        priority: Priority,
        flag: Option<Ie>,
        is_taken: bool,
    ) -> Verdict {
        let mut values = values(index, call, Some(priority));
        values.extend(flag.map(|flag| (flag, Datum::Present)));
        self.send(MessageType::Announcement, &values, is_taken && self.is_alone())
    }

    fn probe(&mut self, group: Datum) -> Verdict {
        self.send(MessageType::Probe, &[(Ie::GroupId, group)], false)
    }

    pub(super) fn group_event(&mut self, index: usize, event: GroupEvent) -> Verdict {
        let Group { state, call, priority, .. } = self.state.groups[index];
        let (group, peer) = (Datum::group(index), Datum::Peer(self.choices.peer));
        match (state, event) {
            (_, GroupEvent::Start(kind)) => self.start_group_call(index, kind),
            (S3, GroupEvent::Probe) => self.probe(group).and_then(|()| self.expect_probe_answer(index)),
            (_, GroupEvent::Probe) => self.probe(group),
            (_, GroupEvent::ProbeOfNamesake) => {
                let namesake = if self.choices.variant { Builtin::ShorterGroup } else { Builtin::LongerGroup };
                need(
                    index == 0
                        && self
                            .bench
                            .device
                            .groups()
                            .all(|it| it.id.len().abs_diff(self.bench.device.group.id.len()) != 1),
                )?;
                self.probe(Datum::Named(namesake)).and_then(|()| self.row(OtherGroupIgnored))
            }
            (S3, GroupEvent::ProbeAndLeave | GroupEvent::ProbeAndAnswer) => {
                need(self.profile().has_probe_response() && self.is_alone())?;
                self.probe(group)?;
                self.allow_announcements(index, Datum::Present, Some(ANSWER_DELAY));
                let answered =
                    self.timeline.after(self.state.cause, ANSWER_DELAY, ANSWER_DELAY + self.bench.message_lag());
                self.state.groups[index].announces = None;
                if event == GroupEvent::ProbeAndLeave {
                    self.deed(Deed::Release)?;
                    self.state.groups[index].left_hastily = true;
                    self.row(CallLeft).and_then(|()| self.leave(index))?;
                } else {
                    self.announce(index, call.ok_or(Gap)?, priority.ok_or(Gap)?, Some(Ie::ProbeResponse), true)?;
                    self.row(ProbeAnswerSuppressed).and_then(|()| self.keep_alive(index))?;
                }
                self.state.passed.insert(0, answered);
                need(self.first_due(answered, Span::ZERO).is_none())
            }
            (S1 | S2 | S6 | S7, GroupEvent::Announce { kind, confirm }) => {
                let (call, priority) = self.new_call(index, kind)?;
                self.hear_call(index, call, priority, confirm)
            }
            (S1 | S2 | S6 | S7, GroupEvent::Repeat) => {
                // After it has ended, the list of ended priorities counts for nothing.
                let priority = self.state.groups[index].ended[0].filter(|_| self.choices.variant).or(priority);
                self.hear_call(index, call.ok_or(Gap)?, priority.ok_or(Gap)?, self.choices.variant)
            }
            (S3, GroupEvent::Repeat) => {
                let flag = self.choices.variant.then_some(Ie::ConfirmMode);
                self.announce(index, call.ok_or(Gap)?, priority.ok_or(Gap)?, flag, true)?;
                self.row(AnnouncementSuppressed)?;
                // One that is due about now may cross ours, and could not be told from one that is early.
                let due = self.state.groups[index].announces.take();
                if let Some(due) = due.filter(|due| self.timeline.is_before(self.state.cause, *due)) {
                    self.note_stopped(Clock::Tfg2, due);
                    self.start_tfg2(index);
                }
                self.keep_alive(index)
            }
            (S4 | S5, GroupEvent::Repeat) => {
                let flag = self.choices.variant.then_some(Ie::ConfirmMode);
                self.announce(index, call.ok_or(Gap)?, priority.ok_or(Gap)?, flag, true)?;
                self.row(UserAckAwaited)
            }
            (S4 | S5, GroupEvent::Announce { kind, confirm }) => {
                let (call, priority) = self.new_call(index, kind)?;
                self.announce(index, call, priority, confirm.then_some(Ie::ConfirmMode), false)?;
                // Call type control is still in T0, and may or may not listen.
                self.state.groups[index].priority = None;
                self.forget(Clock::Downgrade);
                self.row(UnexpectedMessageDiscarded)
            }
            (S3, GroupEvent::Rival(kind, seniority)) => self.hear_rival(index, kind, seniority),
            (_, GroupEvent::PeerAccepts) => {
                let mut values = values(index, call.ok_or(Gap)?, Some(priority.ok_or(Gap)?));
                values.push((Ie::SendingUser, peer));
                self.send(MessageType::Accept, &values, false)?;
                self.row(if state == S3 { PeerAcceptHarmless } else { UnexpectedMessageDiscarded })
            }
            _ => self.call_type_event(index, event),
        }
    }

    fn expect_probe_answer(&mut self, index: usize) -> Verdict {
        self.expect_within(
            MessageType::Announcement,
            &self.stored(index, Datum::Present),
            ANSWER_DELAY,
            ProbeAnswerDelay,
        );
        self.reach(super::Goal::Requirement(self.machine.area(), ProbeAnswered));
        let due = self.state.groups[index].announces.take();
        // In the draft a periodic announcement can pass for the answer, which then comes after it.
        if self.profile().has_probe_response() || due.is_some_and(|due| self.timeline.is_before(self.state.cause, due))
        {
            self.start_tfg2(index);
        } else {
            let answered = self.timeline.after(self.state.cause, ANSWER_DELAY, ANSWER_DELAY);
            self.state.passed.push(answered);
        }
        Ok(())
    }

    pub(super) fn start_tfg2(&mut self, index: usize) {
        let interval = self.state.groups[index].call.map_or(REFRESH_INTERVAL_MS, |call| call.refresh_interval);
        let (least, most) = tfg2_range(Span::millis(interval.into()));
        self.state.groups[index].announces = Some(self.after(least, most));
    }

    pub(super) fn await_announcement(&mut self, index: usize) -> Verdict {
        let due = self.state.groups[index].announces.ok_or(Gap)?;
        self.pass_to(due)?;
        need(self.state.groups[index].announces == Some(due))?;
        need(self.state.passed.iter().all(|point| self.timeline.is_before(*point, due)))?;
        self.state.cause = due;
        self.handle(Machine::Group(index), Event::Wait(Aim::JustAfter, Clock::Tfg2), |model| {
            model.row(PeriodicAnnouncement)?;
            model.expect(MessageType::Announcement, &model.stored(index, Datum::Absent))?;
            model.start_tfg2(index);
            Ok(())
        })
    }

    pub(super) fn group_deed(&mut self, index: usize, deed: Deed) -> Verdict {
        match (self.state.groups[index].state, deed) {
            (state @ (S4 | S5), Deed::Accept) => {
                self.row(if state == S5 { AcceptConfirmed } else { AcceptSilent })?;
                self.stop(&[Timer::Tfg4]);
                self.confirm_if(index, state == S5)?;
                if self.profile().times_priority_from_change() {
                    self.start_downgrade(index)?;
                }
                self.take_part(index, Role::Member)
            }
            (S4 | S5, Deed::Reject) => self.row(CallRejected).and_then(|()| self.leave(index)),
            (S3 | S4 | S5, Deed::Release) => self.row(CallLeft).and_then(|()| self.leave(index)),
            (S2, Deed::Release) => {
                self.row(ProbingReleased)?;
                self.stop(&[Timer::Tfg3]);
                self.state.groups[index].state = S7;
                Ok(())
            }
            (_, Deed::Upgrade(_) | Deed::Downgrade) => self.call_type_deed(index, deed),
            _ => self.row(UnexpectedActionIgnored),
        }
    }

    pub(super) fn group_expiry(&mut self, index: usize, clock: Clock) -> Verdict {
        let clock = if let Event::Wait(_, untangled) = self.transition.1 { untangled } else { clock };
        match (self.state.groups[index].state, clock) {
            (S2, Clock::Set(Timer::Tfg3)) => self.row(ProbeRepeated).and_then(|()| self.send_probe(index)),
            (S2, Clock::Set(Timer::Tfg1)) => self.originate(index),
            (S4 | S5, Clock::Set(Timer::Tfg4)) => self.row(Tfg4Expiry).and_then(|()| self.leave(index)),
            (S3, Clock::Tfg6) => self.row(MaxDuration).and_then(|()| self.leave(index)),
            (state @ (S6 | S7), _) => {
                let group = &mut self.state.groups[index];
                group.state = S1;
                if state == S7 {
                    group.priority = None;
                }
                self.row(if state == S6 { Tfg5Expiry } else { ReleasedProbeExpiry })
            }
            _ => self.call_type_expiry(index, clock),
        }
    }

    pub(super) fn take_part(&mut self, index: usize, role: Role) -> Verdict {
        need(!self.state.groups[index].left_hastily)?;
        let call = self.state.groups[index].call.ok_or(Gap)?;
        self.start_remainder(Clock::Tfg6, Timer::MaxDuration, call.start)?;
        if self.profile() == Profile::McpttDraft {
            self.doubt(Clock::Tfg6);
        }
        self.start_tfg2(index);
        self.state.groups[index].state = S3;
        self.floor_begins(role)
    }

    fn leave(&mut self, index: usize) -> Verdict {
        let Group { state, call, .. } = self.state.groups[index];
        if let (S3, Some(call)) = (state, call) {
            let (_, most) = tfg2_range(Span::millis(call.refresh_interval.into()));
            let due = self.state.groups[index].announces.take().unwrap_or_else(|| self.after(most, most));
            self.note_stopped(Clock::Tfg2, due);
            self.floor_ends()?;
        }
        self.stop_all();
        self.start(Timer::Tfg5);
        self.state.groups[index].state = S6;
        Ok(())
    }
}
