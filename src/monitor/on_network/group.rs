//! What a capture has shown of one group: its call type, and which bearer may be its own.
//!
//! A GAR names no group. A bearer counts as the group's if the device file gives its TMGI, if it was
//! the only one activated during the group's call, or if it was modified when the call type changed.

use super::arp::Learnt;
use super::sip::Origin;
use crate::monitor::Premises;
use crate::monitor::recent::push_bounded;
use crate::monitor::subject::Fingerprint;
use crate::spec::CallKind;
use crate::time::Instant;
use crate::wire::on_network::{Bearer, BearerId, Bearers, Tmgi};
use crate::wire::{Ie, Message, MessageType::*};

pub const MOST_CANDIDATES: usize = 64;
const MOST_DIALOGS: usize = 256;

#[derive(Default)]
pub struct Group {
    pub kind: CallKind,
    /// Whether the capture shows the start of a call, and so what `kind` began as.
    pub is_known: bool,
    /// Whether the call has ended since the last change. An emergency may outlast it, or not.
    pub is_stale: bool,
    pub changed: Option<Instant>,
    dialogs: Vec<Fingerprint>,
    /// The bearers that were active when the call began.
    before_call: Option<Vec<BearerId>>,
    pub learnt: Learnt,
}

/// Which bearers can be a group's.
#[derive(Clone, Copy)]
pub enum Scope {
    Only(Tmgi),
    /// `is_alone`: the call began in the capture, which shows no other group.
    AllBut {
        other: Option<Tmgi>,
        is_alone: bool,
    },
}

impl Scope {
    pub fn admits(self, id: BearerId) -> bool {
        match self {
            Scope::Only(tmgi) => id.tmgi == tmgi,
            Scope::AllBut { other, .. } => Some(id.tmgi) != other,
        }
    }
}

impl Group {
    pub fn note_invite(&mut self, bearers: &Bearers) {
        self.is_known = true;
        self.before_call.get_or_insert_with(|| bearers.iter().map(|old| old.id).collect());
    }

    pub fn note_dialog(&mut self, dialog: Fingerprint) {
        if !self.dialogs.contains(&dialog) {
            push_bounded(&mut self.dialogs, dialog, MOST_DIALOGS);
        }
    }

    /// The next call may well have another bearer.
    pub fn note_bye(&mut self, dialog: Fingerprint) {
        self.dialogs.retain(|other| *other != dialog);
        if self.dialogs.is_empty() {
            (self.is_stale, self.before_call, self.learnt.bearer) = (true, None, None);
        }
    }

    /// `mbms.tmgi` is that of the device file's group. `is_alone`: whether the capture shows no other.
    pub fn scope(&self, premises: &Premises, origin: Origin, is_alone: bool) -> Scope {
        let device = premises.device.as_ref();
        let is_own = device.is_some_and(|device| origin.is_of(&device.group.id) || !origin.is_named);
        match device.and_then(|device| device.on_network.tmgi) {
            Some(tmgi) if is_own => Scope::Only(tmgi),
            other => Scope::AllBut { other, is_alone: is_alone && self.before_call.is_some() },
        }
    }

    /// The bearers that could be the group's, and whether they are known to be.
    pub fn candidates<'b>(&self, scope: Scope, bearers: &'b Bearers) -> (Vec<&'b Bearer>, bool) {
        let all: Vec<_> = bearers.iter().filter(|bearer| scope.admits(bearer.id)).collect();
        let is_fresh = |bearer: &&&Bearer| self.before_call.as_ref().is_some_and(|old| !old.contains(&bearer.id));
        let fresh: Vec<_> = all.iter().filter(is_fresh).collect();
        match (scope, self.learnt.bearer.and_then(|id| bearers.get(id)), &fresh[..]) {
            (Scope::Only(_), ..) => (all.iter().copied().take(MOST_CANDIDATES).collect(), !all.is_empty()),
            (_, Some(known), _) => (vec![known], true),
            (Scope::AllBut { is_alone: true, .. }, _, [only]) => (vec![**only], true),
            _ => (all.iter().copied().take(MOST_CANDIDATES).collect(), false),
        }
    }

    /// The call type that a request for `to` leaves; `None` if it changes nothing.
    pub fn kind_left_by(&self, request: &Message, to: CallKind) -> Option<CallKind> {
        let ends_emergency = request.ies.boolean(Ie::EmergencyInd) == Some(false);
        let cancelled = if ends_emergency { CallKind::Emergency } else { CallKind::ImminentPeril };
        let is_in_call = request.kind == SipReInvite;
        match (self.kind, to) {
            (CallKind::Emergency, _) => (ends_emergency && is_in_call).then_some(self.kind),
            // The upgrade came before the capture.
            (CallKind::Basic, CallKind::Basic) => (is_in_call && self.changed.is_none()).then_some(cancelled),
            (from, CallKind::Basic) => (is_in_call && request.ies.has(Ie::ImminentPerilInd)).then_some(from),
            (from, to) => (from != to).then_some(from),
        }
    }
}
