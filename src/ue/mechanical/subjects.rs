//! What each off-network machine stores, and how a walk drives it.

use super::Subject;
use super::field::{FIVE_OCTETS, FOUR_OCTETS, Field, ID, Role, SDP, Stored, TWO_OCTETS, field};
use super::survey::event_name;
use super::walk::{Stimulus, Walker};
use crate::spec::{Action, Area, CallKind, CommencementMode, Profile, Requirement};
use crate::ue::machine::Event;
use crate::ue::{Alert, Broadcast, Calls, Floor, GroupCall, Machines, PrivateCall, broadcast, floor, group, private};
use crate::wire::{CallType, Family, Ie, Message, MessageType, Text};

fn names_group(message: &Message, group: &Text) -> bool {
    message.ies.text(Ie::GroupId) == Some(group)
}

impl Subject for GroupCall {
    const NAME: &'static str = "group";
    const AREAS: &'static [Area] = &[Area::GroupCall, Area::CallType, Area::PriorityId, Area::Floor];
    const PROFILES: &'static [(Profile, Requirement)] = &[
        (Profile::Mcptt, Requirement::AnnouncedCallJoined),
        (Profile::McpttPriorityId, Requirement::PriorityIdStored),
    ];
    const REPEATED: MessageType = MessageType::Announcement;
    const HISTORIES: u64 = 300;
    const FIELDS: &'static [Field<Self>] = &[
        field!(Identity, group, &[], [GroupId]),
        field!(State, state),
        field!(State, type_state),
        field!(Value, call.id, TWO_OCTETS, [CallId]),
        field!(Value, call.refresh_interval, TWO_OCTETS, []),
        field!(Value, call.sdp, SDP, []),
        field!(Value, call.originator, ID, [OriginatingUser]),
        field!(Value, call.start, FIVE_OCTETS, []),
        field!(Value, probe_response),
        field!(Value, originated),
        field!(Value, priority.call_type),
        field!(Value, priority.changed_at, FIVE_OCTETS, []),
        field!(Value, priority.changed_by, ID, [LastChangeUser]),
        field!(Value, priority.id, TWO_OCTETS, [PriorityId]),
        field!(Value, ended_priorities, TWO_OCTETS, [PriorityId]),
        field!(Counter, cfg11, &[], []),
        field!(Counter, cfg12, &[], []),
    ];

    fn among(calls: &mut Calls) -> &mut Machines<Self> {
        &mut calls.groups
    }

    fn states(was: &Self, is: &Self) -> [String; 2] {
        [was.state, is.state].map(|state| format!("{state:?}"))
    }

    /// Within a call, the turns of call type control go by the states of that machine.
    fn transition(was: &Self, event: &Event<group::Tfg>, is: &Self) -> String {
        let ([from, to], name) = (Self::states(was, is), event_name(event));
        match (was.state, is.state) {
            (group::State::S3, group::State::S3) if was.call != is.call => format!("{from}-Merge-{to}"),
            (group::State::S3, group::State::S3) if was.priority != is.priority => {
                format!("{:?}-{name}-{:?}", was.type_state, is.type_state)
            }
            _ => format!("{from}-{name}-{to}"),
        }
    }

    fn has_call(&self) -> bool {
        !matches!(self.state, group::State::S1 | group::State::S2 | group::State::S7)
    }

    fn is_addressed_by(&self, message: &Message) -> bool {
        names_group(message, &self.group)
    }

    fn stimulus(walker: &mut Walker) -> Stimulus {
        use MessageType::*;
        let (position, call_type) = (walker.one_of_two(), walker.kind());
        let machine = walker.ue.calls.groups.all[position].clone();
        let kind = match walker.random.below(24) {
            0..3 => return Stimulus::User(Action::StartGroupCall { group: walker.group_id(position), call_type }),
            3..5 => return Stimulus::User(Action::Upgrade { call_type }),
            5..7 => return Stimulus::User(Action::Downgrade),
            7..9 => return Stimulus::User(Action::Accept),
            9 => return Stimulus::User(Action::Reject),
            10 => return Stimulus::User(Action::Release),
            11..14 => Probe,
            14..17 => walker.random.pick(&[EmergencyEnd, ImminentPerilEnd, PriorityEnded]),
            _ => Announcement,
        };
        if !machine.has_call() || walker.chance(8) {
            let fresh = Message::new(kind).with(Ie::GroupId, machine.group);
            return Stimulus::Message(walker.vary(fresh, &[Ie::CallType], 100));
        }
        let change = [Ie::CallType, Ie::LastChangeTime, Ie::LastChangeUser];
        let message = machine.message(kind, &walker.ue.cx);
        let percent = walker.random.pick(&[0, 60, 60]);
        let mut message = walker.vary(message, &change, percent);
        let ended = machine.ended_priorities.last().filter(|_| walker.chance(25));
        match ended {
            _ if kind.ends().is_some() => {}
            _ if message.ies.call_type() == Some(CallType::Basic) => message.ies.remove(Ie::PriorityId),
            Some(id) => message.ies.set(Ie::PriorityId, *id),
            None => message = walker.vary(message, &[Ie::PriorityId], percent),
        }
        let rarely = [Ie::GroupId, Ie::CallId, Ie::CallStartTime, Ie::OriginatingUser, Ie::Sdp, Ie::PriorityId];
        let present: Vec<_> = rarely.into_iter().filter(|ie| message.ies.has(*ie)).collect();
        Stimulus::Message(walker.vary(message, &present, 6))
    }
}

impl Subject for PrivateCall {
    const NAME: &'static str = "private";
    const AREAS: &'static [Area] = &[Area::PrivateCall, Area::Floor];
    const PROFILES: &'static [(Profile, Requirement)] = &[(Profile::Mcptt, Requirement::PrivateSetupSent)];
    const REPEATED: MessageType = MessageType::PrivateSetupRequest;
    const HISTORIES: u64 = 300;
    const FIELDS: &'static [Field<Self>] = &[
        field!(Identity, peer, ID, [Caller, Callee]),
        field!(State, state),
        field!(State, type_state),
        field!(Value, address),
        field!(Value, id, TWO_OCTETS, [CallId]),
        field!(Value, is_caller),
        field!(Value, originated),
        field!(Value, commencement),
        field!(Value, call_type),
        field!(Value, own_sdp),
        field!(Value, peer_sdp, SDP, []),
        field!(Counter, copies, &[], []),
    ];

    fn among(calls: &mut Calls) -> &mut Machines<Self> {
        &mut calls.private
    }

    fn states(was: &Self, is: &Self) -> [String; 2] {
        let is_within_call = [was.state, is.state] == [private::State::P4; 2];
        [was, is].map(|call| match () {
            () if is_within_call => format!("{:?}", call.type_state),
            () if call.is_ringing() => "Ringing".to_owned(),
            () => format!("{:?}", call.state),
        })
    }

    fn has_call(&self) -> bool {
        !matches!(self.state, private::State::P0 | private::State::P1)
    }

    fn is_addressed_by(&self, message: &Message) -> bool {
        message.kind == MessageType::Rtp
            || [Ie::Caller, Ie::Callee].iter().any(|ie| message.ies.text(*ie) == Some(&self.peer))
    }

    fn stimulus(walker: &mut Walker) -> Stimulus {
        use MessageType::*;
        let position = if walker.chance(3) { 2 } else { walker.one_of_two() };
        let (peer, address) = (walker.peer(position), Walker::address_of(position % 2).into());
        let call = walker.ue.calls.private.all.iter().find(|call| call.peer == peer).cloned();
        let kind = match walker.random.below(28) {
            0..3 => {
                let commencement = walker.random.pick(&[CommencementMode::Automatic, CommencementMode::Manual]);
                let (callee, call_type) = (peer.lossy().into_owned(), walker.kind());
                return Stimulus::User(Action::StartPrivateCall { callee, address, commencement, call_type });
            }
            3..5 => return Stimulus::User(Action::Upgrade { call_type: CallKind::Emergency }),
            5..7 => return Stimulus::User(Action::Downgrade),
            7..9 => return Stimulus::User(Action::Accept),
            9 => return Stimulus::User(Action::Reject),
            10 => return Stimulus::User(Action::Release),
            11 => return Stimulus::User(Action::PttPress),
            12..16 => PrivateSetupRequest,
            16..19 => PrivateAccept,
            19..22 => PrivateAcceptAck,
            22..24 => walker.random.pick(&[PrivateEmergencyCancel, PrivateEmergencyCancelAck]),
            _ => walker.random.pick(&[PrivateReject, PrivateRelease, PrivateReleaseAck, PrivateRinging, Rtp]),
        };
        let is_caller = kind != PrivateSetupRequest && call.as_ref().is_some_and(|call| call.is_caller);
        let (own, other) = if is_caller { (Ie::Caller, Ie::Callee) } else { (Ie::Callee, Ie::Caller) };
        let message = Message::new(kind).with(own, walker.ue.cx.own_id()).with(other, peer);
        let is_over = call.as_ref().is_none_or(|call| !call.has_call()) && kind == PrivateSetupRequest;
        let message = message.with_some(Ie::CallId, call.map(|call| call.id));
        Stimulus::Message(walker.vary(message, &[Ie::CallId], if is_over { 60 } else { 8 }))
    }
}

impl Subject for Broadcast {
    const NAME: &'static str = "broadcast";
    const AREAS: &'static [Area] = &[Area::Broadcast, Area::Floor];
    const PROFILES: &'static [(Profile, Requirement)] = &[(Profile::Mcptt, Requirement::BroadcastSent)];
    const REPEATED: MessageType = MessageType::Broadcast;
    const HISTORIES: u64 = 100;
    const FIELDS: &'static [Field<Self>] = &[
        field!(Identity, group, &[], [GroupId]),
        field!(State, state),
        field!(Value, id, TWO_OCTETS, [CallId]),
        field!(Value, sdp, SDP, []),
        field!(Value, is_originator),
    ];

    fn among(calls: &mut Calls) -> &mut Machines<Self> {
        &mut calls.broadcasts
    }

    fn states(was: &Self, is: &Self) -> [String; 2] {
        [was, is].map(|call| match call.state {
            broadcast::State::B2 if call.is_originator => "Sending".to_owned(),
            state => format!("{state:?}"),
        })
    }

    fn has_call(&self) -> bool {
        self.state != broadcast::State::B1
    }

    fn is_addressed_by(&self, message: &Message) -> bool {
        names_group(message, &self.group)
    }

    fn stimulus(walker: &mut Walker) -> Stimulus {
        let position = walker.one_of_two();
        let kind = match walker.random.below(10) {
            0..2 => return Stimulus::User(Action::StartBroadcast { group: walker.group_id(position) }),
            2 => return Stimulus::User(Action::Accept),
            3 => return Stimulus::User(Action::Reject),
            4 => return Stimulus::User(Action::Release),
            5..8 => MessageType::Broadcast,
            _ => MessageType::BroadcastEnd,
        };
        let machine = &walker.ue.calls.broadcasts.all[position];
        // Only the originator sends these, and it does not hear itself.
        let id = (machine.has_call() && !machine.is_originator).then_some(machine.id);
        let message = Message::new(kind).with(Ie::GroupId, machine.group.clone()).with_some(Ie::CallId, id);
        Stimulus::Message(walker.vary(message, &[Ie::GroupId, Ie::CallId], 10))
    }
}

impl Subject for Alert {
    const NAME: &'static str = "alert";
    const AREAS: &'static [Area] = &[Area::Alert];
    const PROFILES: &'static [(Profile, Requirement)] = &[(Profile::Mcptt, Requirement::AlertSent)];
    const REPEATED: MessageType = MessageType::Alert;
    const HISTORIES: u64 = 60;
    const FIELDS: &'static [Field<Self>] = &[
        field!(Identity, group, &[], [GroupId]),
        field!(State, is_raised),
        field!(Value, listed, ID, [OriginatingUser]),
    ];

    fn among(calls: &mut Calls) -> &mut Machines<Self> {
        &mut calls.alerts
    }

    fn states(was: &Self, is: &Self) -> [String; 2] {
        [was, is].map(|alert| if alert.is_raised { "E2" } else { "E1" }.to_owned())
    }

    fn has_call(&self) -> bool {
        false
    }

    fn is_addressed_by(&self, message: &Message) -> bool {
        names_group(message, &self.group)
    }

    fn stimulus(walker: &mut Walker) -> Stimulus {
        let position = walker.one_of_two();
        let group = walker.group_id(position);
        let kind = match walker.random.below(8) {
            0 => return Stimulus::User(Action::RaiseAlert { group }),
            1 => return Stimulus::User(Action::CancelAlert { group }),
            2..6 => MessageType::Alert,
            _ => MessageType::AlertCancel,
        };
        Stimulus::Message(walker.vary(Message::new(kind).with(Ie::GroupId, group.as_str()), &[Ie::GroupId], 10))
    }
}

impl Subject for Floor {
    const NAME: &'static str = "floor";
    const AREAS: &'static [Area] = &[Area::Floor];
    const PROFILES: &'static [(Profile, Requirement)] = &[(Profile::Mcptt, Requirement::FloorRequested)];
    const REPEATED: MessageType = MessageType::Rtp;
    const HISTORIES: u64 = 300;
    const FIELDS: &'static [Field<Self>] = &[
        field!(State, state),
        field!(Value, channel),
        field!(Value, current, FOUR_OCTETS, []),
        field!(Value, candidate, FOUR_OCTETS, []),
        field!(Value, queue, ID, [UserId]),
        field!(Value, grantee, ID, [UserId]),
        field!(Counter, copies, &[], []),
    ];

    fn among(calls: &mut Calls) -> &mut Machines<Self> {
        &mut calls.floor
    }

    fn states(was: &Self, is: &Self) -> [String; 2] {
        [was.state, is.state].map(|state| format!("{state:?}"))
    }

    fn has_call(&self) -> bool {
        self.channel.is_some()
    }

    fn is_addressed_by(&self, message: &Message) -> bool {
        message.kind.family() == Family::Media
    }

    fn stimulus(walker: &mut Walker) -> Stimulus {
        use MessageType::*;
        let machine = walker.ue.calls.floor.all[0].clone();
        let is_private = walker.prefers_private_calls;
        if !machine.has_call() || walker.chance(8) {
            return if is_private { PrivateCall::stimulus(walker) } else { GroupCall::stimulus(walker) };
        }
        let kind = match walker.random.below(20) {
            0..4 => return Stimulus::User(Action::PttPress),
            4..6 => return Stimulus::User(Action::PttRelease),
            6..10 => FloorRequest,
            10..12 => FloorGranted,
            12..14 => FloorPositionInfo,
            14..16 => Rtp,
            _ => walker.random.pick(&[FloorTaken, FloorDeny, FloorRelease, FloorRelease, FloorPositionRequest]),
        };
        // Each peer keeps its SSRC, and an answer mostly comes from the talker and is for this UE.
        let is_answer = matches!(kind, FloorGranted | FloorDeny | FloorPositionInfo);
        let talker = SSRCS.iter().position(|ssrc| Some(*ssrc) == machine.candidate.or(machine.current));
        let peer = talker.filter(|_| kind != FloorRequest && walker.chance(70));
        let peer = peer.unwrap_or_else(|| walker.random.below(3) as usize);
        let (user, subject) = match walker.random.below(4) as usize {
            _ if !is_answer => (walker.peer(peer), SSRCS[peer]),
            0 => (walker.peer((peer + 1) % 3), SSRCS[(peer + 1) % 3]),
            _ => (walker.ue.cx.own_id(), machine.ssrc),
        };
        let message = machine.message(kind, &walker.ue.cx).with(Ie::Ssrc, SSRCS[peer]).with(Ie::SubjectSsrc, subject);
        let message = message.with(Ie::UserId, user.clone()).with(Ie::QueuedUser, user);
        let is_busy = machine.state == floor::State::HasPermission;
        Stimulus::Message(walker.vary(message, &[Ie::FloorPriority], if is_busy { 50 } else { 100 }))
    }
}

const SSRCS: [u32; 3] = [1, 0x0001_0002, 0xffff_fff3];
