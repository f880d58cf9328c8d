//! Which requirement governs a message or one of its IEs, whatever the case that meets it is about.

use super::timeline::Occasion;
use crate::spec::{ActionName, Requirement, Requirement::*};
use crate::wire::{Family, Ie, Ies, Message, MessageType};

/// The requirement that makes a device send `kind` after `stimulus`.
pub fn sender(kind: MessageType, stimulus: &Occasion) -> Option<Requirement> {
    use MessageType::*;
    let asked = |name| matches!(stimulus, Occasion::Asked(action, _) if *action == name);
    Some(match kind {
        Probe => ProbeSent,
        Announcement if *stimulus == Occasion::Sent(Some(Probe)) => ProbeAnswered,
        Announcement if asked(ActionName::Upgrade) => UpgradeAnnounced,
        Announcement if asked(ActionName::StartGroupCall) => CallOriginated,
        Announcement => PeriodicAnnouncement,
        Accept if asked(ActionName::Accept) => AcceptConfirmed,
        Accept => JoinConfirmed,
        EmergencyEnd => EmergencyEndSent,
        ImminentPerilEnd if asked(ActionName::Upgrade) => PerilEndedOnUpgrade,
        ImminentPerilEnd => PerilEndSent,
        PriorityEnded => EndedPriorityReported,
        Broadcast => BroadcastSent,
        BroadcastEnd => BroadcastEnded,
        PrivateSetupRequest if asked(ActionName::Upgrade) => PrivateUpgradeSent,
        PrivateSetupRequest => PrivateSetupSent,
        PrivateRinging => PrivateRings,
        PrivateAccept if asked(ActionName::Accept) => PrivateUserAccepts,
        PrivateAccept => PrivateAutoAccepted,
        PrivateAcceptAck => PrivateAcceptAcked,
        PrivateReject if asked(ActionName::Reject) => PrivateUserRejects,
        PrivateRelease => PrivateReleaseSent,
        PrivateReleaseAck => PrivateReleaseAcked,
        PrivateEmergencyCancel => PrivateCancelSent,
        PrivateEmergencyCancelAck => PrivateCancelAcked,
        Alert => AlertSent,
        AlertAck => AlertAcked,
        AlertCancel => AlertCancelled,
        AlertCancelAck => AlertCancelAcked,
        FloorRequest => FloorRequested,
        FloorTaken => FloorIsTaken,
        FloorDeny => FloorDenies,
        FloorPositionInfo if *stimulus == Occasion::Sent(Some(FloorPositionRequest)) => FloorPositionTold,
        FloorPositionInfo => FloorQueues,
        _ => return None,
    })
}

/// The requirement that a message breaks by coming when nothing calls for it.
pub fn unasked(kind: MessageType, stimulus: &Occasion) -> Option<Requirement> {
    match (kind, stimulus) {
        (MessageType::Accept, Occasion::Asked(ActionName::Accept, _)) => Some(AcceptSilent),
        (MessageType::Accept, _) => Some(JoinSilent),
        (MessageType::Probe, _) => Some(ProbingStops),
        (MessageType::PrivateAcceptAck | MessageType::PrivateReleaseAck, _) => Some(PrivateUnexpectedIgnored),
        (MessageType::PrivateRinging, _) => Some(PrivateAutoAccepted),
        (MessageType::PrivateRelease, Occasion::Sent(Some(MessageType::PrivateReleaseAck))) => {
            Some(PrivateReleaseAckObeyed)
        }
        (MessageType::PriorityEnded, _) => Some(OnlyEndedPriorityReported),
        _ => None,
    }
}

/// The requirement that a message breaks by naming a group that the device is not in.
pub fn in_foreign_group(kind: MessageType) -> Option<Requirement> {
    (kind.family() == Family::Alert).then_some(AlertPerGroup)
}

/// Where an announcement has its values from.
#[derive(Clone, Copy, PartialEq)]
pub enum Provenance {
    /// The device has just made them up, for a new call.
    New,
    /// The device's own call, earlier.
    Own,
    Peer,
}

/// What last set the group call's type and last change.
#[derive(Clone, Copy, Default)]
pub struct TypeSource {
    requirement: Option<Requirement>,
    is_in_call: bool,
}

impl TypeSource {
    pub fn note_action(&mut self, action: ActionName) {
        self.requirement = match (action, self.requirement) {
            (ActionName::Release | ActionName::Reject | ActionName::Reset, _) => return *self = TypeSource::default(),
            (ActionName::StartGroupCall, None) => Some(InitialCallType),
            (ActionName::Accept, Some(JoinedTypeAdopted)) => Some(PendingTypeStored),
            (ActionName::Upgrade, _) => Some(UpgradeAnnounced),
            (ActionName::Downgrade, _) => None,
            (_, unchanged) => unchanged,
        };
    }

    pub fn note_own_call(&mut self) {
        *self = TypeSource { requirement: Some(InitialCallType), is_in_call: true };
    }

    /// For a peer's message that the device should adopt. `held` is what the device holds before it.
    pub fn note_message(&mut self, message: &Message, held: &Ies) {
        let is_same = |ie| held.get(ie) == message.get(ie);
        self.requirement = Some(match message.kind {
            MessageType::Announcement if !std::mem::replace(&mut self.is_in_call, true) => {
                if self.requirement == Some(InitialCallType) { ProbeAnswerTypeAdopted } else { JoinedTypeAdopted }
            }
            MessageType::Announcement if !is_same(Ie::CallId) || !is_same(Ie::OriginatingUser) => MergeAdoptsType,
            MessageType::Announcement if is_same(Ie::CallType) && is_same(Ie::LastChangeTime) => return,
            MessageType::Announcement if is_same(Ie::LastChangeUser) => SameUserChangeAdopted,
            MessageType::Announcement if is_same(Ie::CallType) => OtherUserSameType,
            MessageType::Announcement => OtherUserUpgradeAdopted,
            MessageType::EmergencyEnd => EmergencyEndObeyed,
            MessageType::ImminentPerilEnd => PerilEndObeyed,
            MessageType::PriorityEnded => PriorityEndedAdopted,
            _ => return,
        });
    }
}

/// The requirement that says what `ie` holds in `message`.
pub fn content(
    message: &Message,
    ie: Ie,
    stimulus: &Occasion,
    provenance: Provenance,
    type_source: TypeSource,
) -> Option<Requirement> {
    Some(match (message.kind, ie, provenance) {
        (kind, Ie::PriorityId, _) if kind.ends().is_some() => PriorityIdInEnd,
        (kind, ..) if kind != MessageType::Announcement => return sender(kind, stimulus),
        (_, Ie::ProbeResponse, _) => ProbeResponseFlag,
        (_, Ie::PriorityId, _) => PriorityIdStored,
        (_, Ie::CallStartTime, Provenance::New) => CallStartTimeUtc,
        (_, Ie::RefreshInterval, Provenance::New) => RefreshIntervalFixed,
        (.., Provenance::New) if is_of_call_type(ie) => InitialCallType,
        _ if is_of_call_type(ie) => return type_source.requirement,
        (.., Provenance::New) => CallOriginated,
        (.., Provenance::Own) => PeriodicAnnouncement,
        (.., Provenance::Peer) => AnnouncedCallJoined,
    })
}

/// Whether call type control keeps this IE, and so may change it at any time.
pub fn is_of_call_type(ie: Ie) -> bool {
    matches!(ie, Ie::CallType | Ie::LastChangeTime | Ie::LastChangeUser | Ie::PriorityId)
}

/// Whether the IE has so many values that one which nobody sent cannot come from a wrong state.
pub fn is_opaque(ie: Ie) -> bool {
    use Ie::*;
    matches!(ie, CallId | Sdp | CallStartTime | RefreshInterval | LastChangeTime | LastChangeUser)
        || matches!(ie, GroupId | OriginatingUser | SendingUser | Caller | Callee | UserId | QueuedUser)
}
