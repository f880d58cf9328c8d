//! Who a sender is, and whether what it sends is its own work.

use super::evidence::{Excuse, Lapse};
use super::subject::{Certainty, Fingerprint, Subject};
use crate::time::Span;
use crate::wire::sdp::Sdp;
use crate::wire::{Ie, Ies, Message, MessageType, MessageType::*};
use std::net::IpAddr;

/// An announcement this soon after a UE's own probe is not a periodic one.
const AFTER_PROBE: Span = Span::secs(3);

/// The IE in which a message names its own sender, if it has one.
pub fn own_id_in(message: &Message, follows_own_probe: bool) -> Option<Ie> {
    match message.kind {
        Announcement if follows_own_probe && !message.ies.has(Ie::ProbeResponse) => Some(Ie::OriginatingUser),
        Broadcast | BroadcastEnd | Alert => Some(Ie::OriginatingUser),
        EmergencyEnd => Some(Ie::LastChangeUser),
        PrivateSetupRequest => Some(Ie::Caller),
        PrivateRinging | PrivateAccept | PrivateReject => Some(Ie::Callee),
        _ => message.ies.has(Ie::SendingUser).then_some(Ie::SendingUser),
    }
}

/// Whether an announcement, this long after its sender's probe, is that of the sender's own new call.
pub fn opens_own_call(message: &Message, since_probe: Option<Span>) -> bool {
    since_probe.is_some_and(|since| since <= AFTER_PROBE)
        && message.ies.get(Ie::LastChangeUser) == message.ies.get(Ie::OriginatingUser)
}

/// Learns the sender's user from the messages that start something. Replies are judged against that.
pub fn learn(subject: &mut Subject, message: &Message) {
    let (now, has_flags) = (subject.datagram.time, subject.premises.profile.has_probe_response());
    let Some(sender) = subject.ledger.as_mut().and_then(|ledger| ledger.sender_mut()) else { return };
    let is_own_call = || has_flags && opens_own_call(message, sender.probed.map(|probe| now - probe));
    let ie = match message.kind {
        Probe => return sender.probed = Some(now),
        Announcement => own_id_in(message, is_own_call()),
        Broadcast | Alert | AlertAck | AlertCancelAck => own_id_in(message, false),
        MessageType::Accept if sender.user.is_none() => Some(Ie::SendingUser),
        _ => None,
    };
    sender.user = ie.map(|ie| Fingerprint::of_text(&message.ies, ie)).or(sender.user);
}

/// The address in the SDP's `o=` line, unless that is a name.
pub fn author(subject: &Subject, ies: &Ies) -> Option<IpAddr> {
    let text = ies.text(Ie::Sdp)?.lossy();
    Sdp::parse(&text, subject.premises.codec.dialect).session.first('o')?.rsplit(' ').next()?.parse().ok()
}

/// Whether the sender of an announcement seems to have started that call, and so to have written its fixed values.
pub fn is_originator(subject: &Subject, ies: &Ies) -> bool {
    match (author(subject, ies), subject.user()) {
        (Some(author), _) if author == subject.source() => true,
        (_, Some(user)) => user == Fingerprint::of_text(ies, Ie::OriginatingUser),
        (Some(_), None) => false,
        (None, None) => subject.ledger.as_ref().is_none_or(|ledger| ledger.has_one_sender()),
    }
}

/// The lapse for a wrong value that members must repeat. A capture can begin after its writer has sent it.
pub fn written(subject: &Subject, is_writer: impl FnOnce(&Subject) -> bool) -> Lapse {
    let may_be_copy = subject.premises.from_the_field && !is_writer(subject);
    Lapse::new(Certainty::Certain, if may_be_copy { Excuse::Copied } else { Excuse::None })
}

/// Numbers stand for IDs in a dialect, and a user can have a group's number.
pub fn names_group_as_originator(ies: &Ies) -> bool {
    let is_uri = ies.text(Ie::GroupId).is_some_and(|id| id.as_bytes().contains(&b':'));
    is_uri && ies.get(Ie::OriginatingUser) == ies.get(Ie::GroupId)
}
