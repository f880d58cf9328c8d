//! The values of the call as the tester expects the device to hold them, and what follows from
//! them: which messages are legal background.

use crate::time::Instant;
use crate::wire::{CallType, Family, Ie, Ies, Kind, Message, MessageType, Value};
use std::collections::{BTreeMap, BTreeSet};

/// Which call: the procedures it belongs to, and its group's position in the device file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(pub Family, pub usize);

#[derive(Clone, Debug, Default)]
pub struct Version {
    pub values: Ies,
    /// IEs on which there is no verdict for now.
    pub waived: BTreeSet<Ie>,
    /// Messages that the device may be retransmitting, each with what its copies must have in common.
    repeats: BTreeMap<MessageType, Ies>,
    /// The [`identity`] of the message adopted last.
    latest: Ies,
}

/// What an IE must be when a step does not say.
pub enum Wanted<'a> {
    Anything,
    Exactly(Option<&'a Value>),
}

#[derive(Default)]
struct History {
    current: Version,
    /// Earlier versions, each with the last moment at which a message may still show it.
    past: Vec<(Instant, Version)>,
}

#[derive(Default)]
pub struct Kept(BTreeMap<Key, History>);

/// IEs that belong to one message and not to the call.
fn is_passing(kind: MessageType, ie: Ie) -> bool {
    match (kind.family(), ie) {
        // Each side of a private call has a description of its own.
        (Family::Media, _) | (Family::PrivateCall, Ie::Sdp) => true,
        _ => ie.kind() == Kind::Flag || matches!(ie, Ie::SendingUser | Ie::Location | Ie::Payload | Ie::Reason),
    }
}

/// Whether `later` ends the retransmissions of `kind`; `None` if `kind` has none.
fn is_stopped_by(kind: MessageType, later: MessageType) -> Option<bool> {
    use MessageType::*;
    Some(match kind {
        Probe | EmergencyEnd | ImminentPerilEnd => false,
        PrivateSetupRequest => matches!(later, PrivateAccept | PrivateReject | PrivateRelease | PrivateEmergencyCancel),
        PrivateAccept => matches!(later, PrivateAcceptAck | PrivateRelease),
        PrivateRelease => later == PrivateReleaseAck,
        PrivateEmergencyCancel => matches!(later, PrivateEmergencyCancelAck | PrivateRelease | PrivateSetupRequest),
        Broadcast => later == BroadcastEnd,
        Alert => later == AlertCancel,
        FloorRequest => matches!(later, FloorTaken | FloorRelease | FloorDeny | FloorGranted | FloorPositionInfo),
        FloorGranted => later == Rtp,
        FloorPositionRequest => matches!(later, FloorPositionInfo | FloorDeny | FloorRelease | FloorRequest),
        _ => return None,
    })
}

/// The IEs that make a floor control message a copy of an earlier one. Other messages have the call's values for that.
fn identity(kind: MessageType) -> &'static [Ie] {
    match kind {
        MessageType::FloorGranted => &[Ie::UserId, Ie::SubjectSsrc],
        MessageType::FloorRequest => &[Ie::UserId, Ie::Ssrc, Ie::FloorPriority],
        MessageType::FloorPositionRequest => &[Ie::UserId, Ie::Ssrc],
        _ => &[],
    }
}

/// Whether a message of this type and call type carries the priority identifier.
pub fn carries_priority_id(kind: MessageType, call_type: Option<CallType>) -> bool {
    kind.ends().is_some() || call_type != Some(CallType::Basic)
}

impl Version {
    pub fn wanted(&self, message: &Message, ie: Ie) -> Wanted<'_> {
        if is_passing(message.kind, ie) || self.waived.contains(&ie) {
            Wanted::Anything
        } else if ie == Ie::PriorityId && !carries_priority_id(message.kind, message.ies.call_type()) {
            Wanted::Exactly(None)
        } else {
            self.values.get(ie).map_or(Wanted::Anything, |value| Wanted::Exactly(Some(value)))
        }
    }

    /// Takes over the values of a message that either side sent.
    pub fn adopt(&mut self, message: &Message) {
        use MessageType::*;
        self.repeats.retain(|kind, _| is_stopped_by(*kind, message.kind) != Some(true));
        self.latest = Ies::default();
        identity(message.kind).iter().for_each(|ie| self.latest.put(*ie, message.get(*ie).cloned()));
        if matches!(message.kind, Accept | AlertAck | AlertCancelAck) {
            return;
        }
        for (ie, value) in message.ies().filter(|(ie, _)| !is_passing(message.kind, *ie)) {
            self.set(ie, Some(value.clone()));
        }
        if message.kind.ends().is_some() {
            self.set(Ie::CallType, Some(CallType::Basic.into()));
        }
        if message.kind == Announcement {
            let raised = message.ies.call_type() != Some(CallType::Basic);
            self.repeats.retain(|kind, _| kind.ends().is_some() && !raised);
        }
    }

    pub fn set(&mut self, ie: Ie, value: Option<Value>) {
        self.waived.remove(&ie);
        self.values.put(ie, value);
    }

    /// Notes that the device sent the message adopted last, and so may send it again.
    pub fn allow_repeats_of(&mut self, kind: MessageType) {
        if is_stopped_by(kind, kind).is_some() {
            self.repeats.insert(kind, self.latest.clone());
        }
    }

    fn explains(&self, message: &Message, ies: &[Ie]) -> bool {
        let periodic = message.kind == MessageType::Announcement
            && !message.ies.has(Ie::ProbeResponse)
            && self.values.has(Ie::CallId);
        let agrees = |ie: &Ie| match self.wanted(message, *ie) {
            Wanted::Anything => true,
            Wanted::Exactly(value) => value == message.get(*ie),
        };
        let is_copy_of = |first: &Ies| identity(message.kind).iter().all(|ie| first.get(*ie) == message.get(*ie));
        (periodic || self.repeats.get(&message.kind).is_some_and(is_copy_of)) && ies.iter().all(agrees)
    }
}

impl Kept {
    pub fn current(&self, key: Key) -> Option<&Version> {
        self.0.get(&key).map(|history| &history.current)
    }

    /// Changes a call's values. A message up to `lingers` may still show the old ones.
    pub fn change(&mut self, key: Key, lingers: Instant, change: impl FnOnce(&mut Version)) {
        let history = self.0.entry(key).or_default();
        let lingers = history.past.last().map_or(lingers, |last| last.0.max(lingers));
        history.past.push((lingers, history.current.clone()));
        change(&mut history.current);
    }

    pub fn forget_all(&mut self, lingers: Instant) {
        for key in self.0.keys().copied().collect::<Vec<_>>() {
            self.change(key, lingers, |version| *version = Version::default());
        }
    }

    /// Whether a correct device may send this at `time` with no stimulus. `ies` are its table's.
    pub fn is_background(&self, key: Key, message: &Message, ies: &[Ie], time: Instant) -> bool {
        let explained = |history: &History| {
            let recent = history.past.iter().rev().take_while(|(lingers, _)| *lingers >= time);
            recent.map(|(_, version)| version).chain([&history.current]).any(|v| v.explains(message, ies))
        };
        matches!(key.0, Family::OtherService | Family::VideoPush) || self.0.get(&key).is_some_and(explained)
    }
}
