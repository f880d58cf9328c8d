//! Basic call control: the announcement of a call that the device is not in.

use super::call_type::Priority;
use super::floor::Role;
use super::group::{Call, Group, State::*};
use super::values::FAR;
use super::{Gap, Model, Verdict, need};
use crate::explore::moves::{Clock, Seniority, TimeChoice};
use crate::explore::script::{Datum, Stamp};
use crate::spec::Requirement::*;
use crate::spec::{CallKind, REFRESH_INTERVAL_MS, Timer};
use crate::time::Span;
use crate::wire::{Ie, MessageType};

impl Model<'_> {
    /// A peer's call, which began a while ago.
    pub(super) fn new_call(&mut self, index: usize, kind: CallKind) -> Verdict<(Call, Priority)> {
        let longest = self.stage.settings.timer(Timer::MaxDuration).unwrap_or(Span::secs(40));
        let age = if self.choices.time == TimeChoice::Usual {
            longest.scaled(1, 3).min(Span::secs(10))
        } else {
            Span::SECOND
        };
        let start = self.peer_time(age).plus(if self.is_far() { FAR } else { 0 });
        let id = self.new_id(self.state.groups[index].call.map_or(Datum::Absent, |call| call.id))?;
        self.peer_call(index, id, start, kind)
    }

    fn peer_call(&mut self, index: usize, id: Datum, start: Stamp, kind: CallKind) -> Verdict<(Call, Priority)> {
        let (peer, variant) = (self.choices.peer, self.choices.variant);
        let refresh_interval = if variant { [3000, 40_000, 65_535][peer.0] } else { REFRESH_INTERVAL_MS };
        let call = Call { id, refresh_interval, sdp: self.new_sdp(), originator: Datum::Peer(peer), start };
        let is_changed = variant || kind != CallKind::Basic;
        let at = if is_changed { self.later_than(start) } else { start };
        let by = Datum::Peer(if variant { peer.next() } else { peer });
        Ok((call, self.new_priority(index, kind, at, by)?))
    }

    /// An announcement while the device is in no call of the group.
    pub(super) fn hear_call(&mut self, index: usize, call: Call, priority: Priority, confirm: bool) -> Verdict {
        let Group { state, priority: chosen, .. } = self.state.groups[index];
        let is_answer = state == S2 && !confirm && self.profile().has_probe_response();
        if state == S1 {
            self.may_engage()?;
        }
        self.announce(
            index,
            call,
            priority,
            [is_answer.then_some(Ie::ProbeResponse), confirm.then_some(Ie::ConfirmMode)].into_iter().flatten().next(),
            true,
        )?;
        if !self.is_alone() && self.state.media == Some(self.machine) {
            self.state.media = None;
        }
        let group = &mut self.state.groups[index];
        (group.call, group.priority, group.ended) = (Some(call), Some(priority), [None; 2]);
        match state {
            S1 if self.asks_user() => {
                self.row(UserAckAwaited)?;
                self.start(Timer::Tfg4);
                self.state.groups[index].state = if confirm { S5 } else { S4 };
                let times_from_change = self.profile().times_priority_from_change();
                if times_from_change {
                    Ok(())
                } else {
                    self.perhaps(Clock::Downgrade, |model| model.start_downgrade(index))
                }
            }
            S1 => {
                self.row(if confirm { JoinConfirmed } else { AnnouncedCallJoined })?;
                self.confirm_if(index, confirm)?;
                self.start_downgrade(index).and_then(|()| self.take_part(index, Role::Member))
            }
            S2 => {
                self.row(ProbeAnswerJoined)?;
                self.stop(&[Timer::Tfg1, Timer::Tfg3]);
                let is_no_lower = chosen.is_some_and(|chosen| priority.rank() >= chosen.rank());
                if !is_no_lower || (confirm && self.profile().has_probe_response()) {
                    self.state.groups[index].priority = None;
                }
                self.start_adopted_downgrade(index).and_then(|()| self.take_part(index, Role::Member))
            }
            _ => {
                self.row(if state == S6 { Tfg5Restarted } else { ReleasedProbeAnswered })?;
                self.stop(&[Timer::Tfg1]);
                self.start(Timer::Tfg5);
                self.state.groups[index].state = S6;
                Ok(())
            }
        }
    }

    pub(super) fn confirm_if(&mut self, index: usize, is_asked: bool) -> Verdict {
        if is_asked { self.expect(MessageType::Accept, &self.stored(index, Datum::Absent)) } else { Ok(()) }
    }

    pub(super) fn hear_rival(&mut self, index: usize, kind: CallKind, seniority: Seniority) -> Verdict {
        let Group { call, priority, .. } = self.state.groups[index];
        let (own, own_priority) = (call.ok_or(Gap)?, priority.ok_or(Gap)?);
        let id = if seniority == Seniority::OlderWithSameId { own.id } else { self.new_id(own.id)? };
        let (id, seconds) = match (seniority, own.id, id) {
            (Seniority::Older | Seniority::OlderWithSameId, ..) => {
                (id, if own.start.seconds > FAR / 2 { 1 - FAR } else { -1 })
            }
            (Seniority::Newer, ..) => (id, if self.is_far() && own.start.seconds < FAR / 2 { FAR - 1 } else { 1 }),
            (_, Datum::Number(own), Datum::Number(new)) => {
                // The same distance to the other side serves as well.
                let is_wanted = |id: &u32| (*id < own) == (seniority == Seniority::LowerId) && *id < 65_536;
                (Datum::Number([new, (2 * own).wrapping_sub(new)].into_iter().find(is_wanted).ok_or(Gap)?), 0)
            }
            _ => return Err(Gap),
        };
        let (call, priority) = self.peer_call(index, id, own.start.plus(seconds), kind)?;
        let rank = priority.rank().cmp(&own_priority.rank());
        // With the same identifier, call type control has a row for it too.
        need(id != own.id || (call.originator != own.originator && rank.is_eq()))?;
        need(id == own.id || !self.state.groups.iter().any(|group| group.holds(id)))?;
        let wins = rank.is_gt() || (rank.is_eq() && !matches!(seniority, Seniority::Newer | Seniority::HigherId));
        need(wins || priority.by != own_priority.by || self.profile().times_priority_from_change())?;
        self.announce(index, call, priority, self.choices.large.then_some(Ie::ConfirmMode), wins)?;
        self.row(match seconds {
            _ if rank.is_ne() => MergeByCallType,
            0 => MergeByCallId,
            _ => MergeByStartTime,
        })?;
        if wins {
            self.state.groups[index].call = Some(call);
            self.merge_priority(index, priority)?;
            self.floor_ends()?;
            self.take_part(index, Role::Member)?;
        }
        Ok(())
    }
}
