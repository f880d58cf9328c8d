//! Which requirement governs a message or one of its IEs, whatever the case that meets it is about.

use super::timeline::Occasion;
use crate::spec::{ActionName, Requirement, Requirement::*};
use crate::wire::{Family, Ie, Message, MessageType};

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
        _ => return None,
    })
}

/// The requirement that a message breaks by coming when nothing calls for it.
pub fn unasked(kind: MessageType, stimulus: &Occasion) -> Option<Requirement> {
    match (kind, stimulus) {
        (MessageType::Accept, Occasion::Asked(ActionName::Accept, _)) => Some(AcceptSilent),
        (MessageType::Accept, _) => Some(JoinSilent),
        (MessageType::Probe, _) => Some(ProbingStops),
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

/// The requirement that says what `ie` holds in `message`.
pub fn content(message: &Message, ie: Ie, stimulus: &Occasion, provenance: Provenance) -> Option<Requirement> {
    let is_upgrade = matches!(stimulus, Occasion::Asked(ActionName::Upgrade, _));
    Some(match (message.kind, ie, provenance) {
        (kind, Ie::PriorityId, _) if kind.ends().is_some() => PriorityIdInEnd,
        (kind, ..) if kind != MessageType::Announcement => return sender(kind, stimulus),
        (_, Ie::ProbeResponse, _) => ProbeResponseFlag,
        (_, Ie::PriorityId, _) => PriorityIdStored,
        (_, Ie::CallStartTime, Provenance::New) => CallStartTimeUtc,
        (_, Ie::RefreshInterval, Provenance::New) => RefreshIntervalFixed,
        _ if is_of_call_type(ie) && is_upgrade => UpgradeAnnounced,
        (.., Provenance::New | Provenance::Own) if is_of_call_type(ie) => InitialCallType,
        _ if is_of_call_type(ie) => JoinedTypeAdopted,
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
        || matches!(ie, GroupId | OriginatingUser | SendingUser | Caller | Callee)
}
