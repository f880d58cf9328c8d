//! Call type control, T0 to T3, with the priority identifiers of C1-163556.

use super::group::{Group, State::S3, values};
use super::values::{FAR, Want};
use super::{Gap, Model, Premise, Verdict, need};
use crate::explore::moves::{Clock, Deed, GroupEvent, Of};
use crate::explore::script::{Datum, Stamp};
use crate::spec::Requirement::*;
use crate::spec::{ANSWER_DELAY, Action, ActionName, Area, CallKind, Counter, Profile, Requirement, Right, Timer};
use crate::time::Span;
use crate::wire::{Ie, MessageType};
use CallKind::*;

#[derive(Clone, Copy, PartialEq)]
pub struct Priority {
    pub kind: CallKind,
    pub at: Stamp,
    pub by: Datum,
    /// Absent for a basic call, and in the profiles that have none.
    pub id: Datum,
}

impl Priority {
    pub fn rank(self) -> Option<u8> {
        self.kind.group_call_type().rank()
    }

    pub fn values(self) -> [(Ie, Datum); 4] {
        [
            (Ie::CallType, Datum::CallType(self.kind.group_call_type())),
            (Ie::LastChangeTime, Datum::Time(self.at)),
            (Ie::LastChangeUser, self.by),
            (Ie::PriorityId, self.id),
        ]
    }
}

/// How the end of a raised call type is sent.
struct Ending {
    message: MessageType,
    timer: Timer,
    counter: Counter,
    sent: Requirement,
    repeated: Requirement,
    obeyed: Requirement,
}

fn ending(kind: CallKind) -> Ending {
    let (message, timer, counter, sent, repeated, obeyed) = match kind {
        Emergency => (
            MessageType::EmergencyEnd,
            Timer::Tfg11,
            Counter::Cfg11,
            EmergencyEndSent,
            EmergencyEndRepeated,
            EmergencyEndObeyed,
        ),
        _ => (
            MessageType::ImminentPerilEnd,
            Timer::Tfg12,
            Counter::Cfg12,
            PerilEndSent,
            PerilEndRepeated,
            PerilEndObeyed,
        ),
    };
    Ending { message, timer, counter, sent, repeated, obeyed }
}

impl Model<'_> {
    fn has_call_types(&mut self) -> Verdict {
        self.presume(Premise::Area(Area::CallType));
        need(self.bench.has(Area::CallType))
    }

    /// What a device does for a user without the right is not laid down.
    pub(super) fn may_ask_for(&mut self, action: ActionName, kind: CallKind) -> Verdict {
        if kind != Basic {
            self.has_call_types()?;
        }
        need(Action::right(action, kind).is_none_or(|right| self.has_right(right)))
    }

    pub(super) fn new_priority(&mut self, index: usize, kind: CallKind, at: Stamp, by: Datum) -> Verdict<Priority> {
        if kind != Basic {
            self.has_call_types()?;
        }
        let Group { priority, ended, .. } = self.state.groups[index];
        let near =
            priority.into_iter().chain(ended.into_iter().flatten()).map(|it| it.id).find(|id| *id != Datum::Absent);
        let has_id = kind != Basic && self.profile().has_priority_id();
        let id = if has_id { self.new_priority_id(near.unwrap_or(Datum::Absent))? } else { Datum::Absent };
        Ok(Priority { kind, at, by, id })
    }

    /// The device may have listed any earlier one as ended, so none is used twice.
    fn new_priority_id(&mut self, near: Datum) -> Verdict<Datum> {
        let id = self.new_id(near)?;
        need(!self.state.priority_ids.contains(&id))?;
        self.state.priority_ids.push(id);
        Ok(id)
    }

    fn own_priority(&mut self, index: usize, kind: CallKind, blur: Span) -> Priority {
        let before = self.state.groups[index].priority.map_or(Datum::Absent, |priority| priority.id);
        let id = if kind != Basic && self.profile().has_priority_id() { self.drawn_id(before) } else { Datum::Absent };
        self.state.priority_ids.extend(id.slot().map(Datum::Saved));
        Priority { kind, at: self.device_time(blur), by: Datum::DEVICE, id }
    }

    pub(super) fn choose_priority(&mut self, index: usize, asked: CallKind) -> Verdict {
        let is_alerted = self.state.alerts[index].is_raised;
        if self.state.alerts[1 - index].is_raised && !is_alerted {
            self.row(AlertStatePerGroup)?;
        }
        if is_alerted {
            self.may_ask_for(ActionName::StartGroupCall, Emergency)?;
            self.row(AlertMakesEmergency)?;
        }
        // The change time may be that of the request, or that of the first announcement.
        let blur = self.value_of(Timer::Tfg1).unwrap_or_default();
        let priority =
            self.own_priority(index, if is_alerted { Emergency } else { asked }, blur + self.bench.allowance_on(blur));
        self.state.groups[index].priority = Some(priority);
        Ok(())
    }

    pub(super) fn start_downgrade(&mut self, index: usize) -> Verdict {
        let profile = self.profile();
        match self.state.groups[index].priority {
            None => self.forget(Clock::Downgrade),
            Some(Priority { kind: Basic, .. }) => self.stop_clock(Clock::Downgrade),
            Some(Priority { kind, at, .. }) if profile.times_priority_from_change() => {
                let timer = if kind == Emergency { Timer::EmergencyCallCancel } else { Timer::ImminentPerilCallCancel };
                self.start_remainder(Clock::Downgrade, timer, at)?;
            }
            Some(_) => {
                self.start_as(Clock::Downgrade, if profile.has_priority_id() { Timer::Tfg13 } else { Timer::TfgX })
            }
        }
        Ok(())
    }

    /// The draft starts no timer for a call type that it takes over.
    pub(super) fn start_adopted_downgrade(&mut self, index: usize) -> Verdict {
        match self.profile() {
            Profile::McpttDraft => self.perhaps(Clock::Downgrade, |model| model.start_downgrade(index)),
            _ => self.start_downgrade(index),
        }
    }

    /// Only the published texts start a timer in the UE that raises the call.
    pub(super) fn start_own_downgrade(&mut self, index: usize) -> Verdict {
        match self.profile().times_priority_from_change() {
            true => self.start_downgrade(index),
            false => self.perhaps(Clock::Downgrade, |model| model.start_downgrade(index)),
        }
    }

    /// An announcement named the stored last changing user.
    pub(super) fn keep_alive(&mut self, index: usize) -> Verdict {
        match self.state.groups[index].priority {
            _ if self.profile().times_priority_from_change() => Ok(()),
            Some(Priority { by: Datum::DEVICE, .. }) => self.start_own_downgrade(index),
            _ => self.start_downgrade(index),
        }
    }

    /// Stores a call type that the device did not ask for. If an END is still being repeated, the texts
    /// differ on whether it goes on in a basic call, and with which values.
    fn adopt(&mut self, index: usize, priority: Priority) -> Verdict {
        need(priority.kind != Basic || !(self.runs(Timer::Tfg11) || self.runs(Timer::Tfg12)))?;
        let group = &mut self.state.groups[index];
        (group.priority, group.announces) = (Some(priority), None);
        Ok(())
    }

    fn list_as_ended(&mut self, index: usize, priority: Priority) {
        let ended = &mut self.state.groups[index].ended;
        if priority.id != Datum::Absent {
            *ended = [Some(priority), ended[0]];
        }
    }

    pub(super) fn merge_priority(&mut self, index: usize, heard: Priority) -> Verdict {
        let own = self.state.groups[index].priority.ok_or(Gap)?;
        self.adopt(index, heard)?;
        self.state.groups[index].ended = [None; 2];
        if heard.id != Datum::Absent {
            self.rely_on(MergeAdoptsPriorityId);
        }
        match self.profile() {
            Profile::Mcptt if heard.kind == own.kind => Ok(()),
            Profile::Mcptt => self.start_downgrade(index),
            _ => self.perhaps(Clock::Downgrade, |model| model.start_downgrade(index)),
        }
    }

    pub(super) fn call_type_event(&mut self, index: usize, event: GroupEvent) -> Verdict {
        self.has_call_types()?;
        let Group { state, call, priority, ended, .. } = self.state.groups[index];
        let (call, own) = (call.ok_or(Gap)?, priority.ok_or(Gap)?);
        let peer =
            Some(self.choices.peer).filter(|peer| Datum::Peer(*peer) != own.by).unwrap_or(self.choices.peer.next());
        match event {
            GroupEvent::End(kind, of) => {
                let is_current = state == S3 && own.kind == kind && of == Of::ThisCall;
                need(of == Of::ThisCall || self.profile().has_priority_id())?;
                let has_own_id = own.id != Datum::Absent && of == Of::ThisCall;
                let id = if has_own_id || !self.profile().has_priority_id() {
                    own.id
                } else {
                    self.new_priority_id(own.id)?
                };
                let heard =
                    Priority { kind: Basic, at: self.later_than(own.at), by: Datum::Peer(self.choices.peer), id };
                let mut values = values(index, call, Some(heard));
                values.push((Ie::SendingUser, heard.by));
                self.send(ending(kind).message, &values, false)?;
                // The steps test neither the group nor the call of an END.
                if self.state.groups[1 - index].state == S3 {
                    self.rely_on(OtherGroupsEndIgnored);
                }
                if !is_current {
                    return self.row(if state == S3 && own.kind == kind {
                        EndNeedsCurrentId
                    } else {
                        UnexpectedEndDiscarded
                    });
                }
                self.row(ending(kind).obeyed)?;
                self.list_as_ended(index, own);
                self.adopt(index, Priority { id: Datum::Absent, ..heard }).and_then(|()| self.start_downgrade(index))
            }
            _ if state != S3 => Err(Gap),
            GroupEvent::Change { kind, same_user, later } => {
                // A peer cannot know of a later change by this user than the device does.
                need(!(same_user && later && own.by == Datum::DEVICE))?;
                let at = match (later, self.choices.variant) {
                    (true, _) => self.later_than(own.at),
                    (false, true) => own.at,
                    (false, false) => own.at.plus(if own.at.seconds > FAR / 2 { 1 - FAR } else { -1 }),
                };
                let by = if same_user { own.by } else { Datum::Peer(peer) };
                let heard = if same_user && kind == own.kind {
                    Priority { at, ..own }
                } else {
                    self.new_priority(index, kind, at, by)?
                };
                need(heard != own)?;
                self.announce(index, call, heard, None, true)?;
                self.hear_change(index, own, heard, later)
            }
            GroupEvent::Stale => {
                let stale = ended[usize::from(self.choices.variant)].ok_or(Gap)?;
                self.announce(index, call, stale, None, true)?;
                self.row(EndedPriorityReported)?;
                if stale.by == own.by {
                    self.perhaps(Clock::Downgrade, |model| model.start_downgrade(index))?;
                }
                let wanted = self.stored(index, Datum::Absent);
                self.expect_within(MessageType::PriorityEnded, &wanted, ANSWER_DELAY, Tfg14Range);
                Ok(())
            }
            GroupEvent::PriorityEnded(kind) => {
                need(own.id != Datum::Absent)?;
                let heard = self.new_priority(index, kind, self.later_than(own.at), Datum::Peer(peer))?;
                self.send(MessageType::PriorityEnded, &values(index, call, Some(heard)), false)?;
                self.row(if kind == Basic { PriorityEndedAdopted } else { PriorityEndedIdStored })?;
                self.list_as_ended(index, own);
                self.adopt(index, heard)?;
                self.perhaps(Clock::Downgrade, |model| model.start_downgrade(index))
            }
            _ => Err(Gap),
        }
    }

    /// An announcement of this call that differs from the stored values.
    fn hear_change(&mut self, index: usize, own: Priority, heard: Priority, later: bool) -> Verdict {
        let (same_user, same_kind) = (heard.by == own.by, heard.kind == own.kind);
        let (requirement, adopted) = match self.profile() {
            _ if same_user && later => (SameUserChangeAdopted, heard),
            _ if same_user => (OlderChangeIgnored, own),
            // The draft stores the time, and not the user.
            Profile::McpttDraft if same_kind && later => return Err(Gap),
            _ if same_kind => (OtherUserSameType, if later { heard } else { own }),
            _ if heard.rank() > own.rank() => (OtherUserUpgradeAdopted, heard),
            _ if heard.kind != Basic => (OtherUserLowerIgnored, own),
            Profile::Mcptt => {
                need(self.has_later_rows()).map(|()| (OtherUserBasicAdopted, Priority { kind: Basic, ..own }))?
            }
            _ => (OtherUserBasicIgnored, own),
        };
        self.row(requirement)?;
        if adopted == own {
            return if same_user { self.keep_alive(index) } else { Ok(()) };
        }
        if adopted.kind != Basic && adopted.id != own.id {
            self.list_as_ended(index, own);
        }
        self.adopt(index, adopted)?;
        match same_kind {
            true if same_user && !self.profile().times_priority_from_change() => self.keep_alive(index),
            true => self.perhaps(Clock::Downgrade, |model| model.start_downgrade(index)),
            false => self.start_adopted_downgrade(index),
        }
    }

    pub(super) fn call_type_deed(&mut self, index: usize, deed: Deed) -> Verdict {
        self.has_call_types()?;
        let Group { state, priority, .. } = self.state.groups[index];
        if let Deed::Upgrade(kind) = deed {
            self.may_ask_for(ActionName::Upgrade, kind)?;
        }
        if state != S3 {
            return self.row(UnexpectedChangeIgnored);
        }
        let own = priority.ok_or(Gap)?;
        match (deed, own.kind) {
            (Deed::Upgrade(ImminentPeril), ImminentPeril) if self.profile() == Profile::McpttDraft => Err(Gap),
            (Deed::Upgrade(kind), _) if kind.group_call_type().rank() > own.rank() => self.upgrade(index, own, kind),
            (Deed::Downgrade, Emergency | ImminentPeril) => {
                if own.by != Datum::DEVICE
                    && !self.has_right(if own.kind == Emergency {
                        Right::EndOthersEmergency
                    } else {
                        Right::EndOthersImminentPeril
                    })
                {
                    return self.row(if own.kind == Emergency {
                        DowngradeNeedsRight
                    } else {
                        PerilDowngradeNeedsRight
                    });
                }
                self.row(ending(own.kind).sent)?;
                self.stop(&[ending(own.kind).timer]);
                if own.kind == Emergency {
                    self.list_as_ended(index, own);
                }
                let basic = self.own_priority(index, Basic, Span::ZERO);
                self.adopt(index, basic)?;
                self.stop_clock(Clock::Downgrade);
                (self.state.groups[index].copies, self.state.groups[index].ending) = (0, Some(own.id));
                self.expect_end(index, own.kind)
            }
            _ => self.row(UnexpectedChangeIgnored),
        }
    }

    fn upgrade(&mut self, index: usize, own: Priority, kind: CallKind) -> Verdict {
        let raised = self.own_priority(index, kind, Span::ZERO);
        if own.id != Datum::Absent {
            self.row(PerilEndedOnUpgrade)?;
            self.expect(MessageType::ImminentPerilEnd, &self.stored(index, Datum::Absent))?;
            self.list_as_ended(index, own);
        }
        self.row(UpgradeAnnounced)?;
        if kind == Emergency && self.profile() == Profile::Mcptt {
            self.stop(&[Timer::Tfg11]);
        }
        self.adopt(index, raised)?;
        self.expect(MessageType::Announcement, &self.stored(index, Datum::Absent))?;
        self.start_own_downgrade(index)
    }

    fn expect_end(&mut self, index: usize, kind: CallKind) -> Verdict {
        let Ending { message, timer, counter, .. } = ending(kind);
        let Group { call, ending: id, .. } = self.state.groups[index];
        // The draft has a sending user in its table, and the originator in its steps.
        let sender = Want::Either(Datum::DEVICE, call.ok_or(Gap)?.originator);
        let mut wanted = vec![(Ie::PriorityId, Want::Is(id.ok_or(Gap)?)), (Ie::SendingUser, sender)];
        wanted.extend(self.stored(index, Datum::Absent));
        self.expect(message, &wanted)?;
        self.state.groups[index].copies += 1;
        if self.state.groups[index].copies < self.limit(counter)? {
            self.start(timer);
        } else if let Some(value) = self.value_of(timer) {
            let next = self.after(value, value);
            self.note_stopped(Clock::Set(timer), next);
        }
        Ok(())
    }

    pub(super) fn call_type_expiry(&mut self, index: usize, clock: Clock) -> Verdict {
        let Group { call, priority, .. } = self.state.groups[index];
        let (call, own) = (call.ok_or(Gap)?, priority.ok_or(Gap)?);
        match clock {
            Clock::Set(Timer::Tfg11 | Timer::Tfg12) if own.kind != Basic => self.row(EndRepeatsStop),
            Clock::Set(timer @ (Timer::Tfg11 | Timer::Tfg12)) => {
                let kind = if timer == Timer::Tfg11 { Emergency } else { ImminentPeril };
                self.row(ending(kind).repeated).and_then(|()| self.expect_end(index, kind))
            }
            Clock::Downgrade => {
                self.row(match own.kind {
                    _ if !self.profile().times_priority_from_change() => PriorityTimesOut,
                    Emergency => EmergencyTimesOut,
                    _ => PerilTimesOut,
                })?;
                let basic = Priority { by: call.originator, ..self.own_priority(index, Basic, Span::ZERO) };
                self.adopt(index, basic)
            }
            _ => Err(Gap),
        }
    }
}
