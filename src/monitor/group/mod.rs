//! Follows each group, its calls and its members from message to message.

mod announcing;
mod ending;
mod habits;
mod joining;
mod probing;
mod reporting;
mod values;

use super::evidence::{Excuse, Lapse, Pattern};
use super::identity;
use super::recent::{Recent, push_bounded};
use super::subject::{Certainty, Fingerprint, Sighting, Subject};
use crate::spec::{Requirement, Requirement::*};
use crate::time::{Instant, Span};
use crate::wire::{CallType, Identifier, Ie, Ies, Message, MessageType, WireTime};
use std::net::IpAddr;

#[rustfmt::skip]
pub const RULES: &[Requirement] = &[
    ProbeRepeated, CallOriginated, ProbingStops, RefreshIntervalFixed, ProbeAnswerDelay, ProbeResponseFlag,
    ProbeAnswerSuppressed, Tfg2Range, PeriodicAnnouncement, AnnouncementSuppressed, JoinConfirmed, JoinSilent,
    MergeByCallType, MergeByStartTime, MergeByCallId, MaxDuration, AlertMakesEmergency, UpgradeAnnounced,
    EmergencyEndSent, EmergencyEndRepeated, EmergencyEndObeyed, PerilEndSent, PerilEndRepeated, PerilEndObeyed,
    EmergencyTimesOut, PerilTimesOut, PriorityIdInEnd, EndedPriorityNotRevived, EndedPriorityReported,
    OnlyEndedPriorityReported, Tfg14Range, Tfg14Cancelled, PriorityEndedCurrentId,
    ProbeSent, Tfg2Uniform, ProbeAnswerUniform, Tfg14Uniform, CallIdRandom, PriorityIdRandom,
];

/// How many calls of a group, and how many of each sort of value of a call, are remembered.
const REMEMBERED: usize = 8;
/// The longest that a user may take to accept a call: the greatest TFG4.
const LONGEST_TFG4: Span = Span::secs(60);

/// The values of call type control.
#[derive(Clone, Copy, PartialEq)]
struct Priority {
    call_type: CallType,
    changed_at: WireTime,
    changed_by: Fingerprint,
    id: Option<Identifier>,
}

/// What tells one call from another.
#[derive(Clone, Copy, PartialEq)]
struct CallName {
    id: Identifier,
    originator: Fingerprint,
}

/// The values that never change in a call.
#[derive(Clone, Copy, PartialEq)]
struct Fixed {
    start: WireTime,
    sdp: Fingerprint,
    refresh_interval: Span,
}

#[derive(Clone, Copy)]
struct Announced {
    at: Sighting,
    name: CallName,
    fixed: Fixed,
    priority: Priority,
    is_answer: bool,
    confirm_mode: bool,
}

/// All that the rules need of an announcement, so that a repeat of its octets need not be read again.
#[derive(Clone, Copy)]
pub struct Digest {
    group: Fingerprint,
    announced: Announced,
}

struct Call {
    first: Announced,
    last: Announced,
    /// Whether the first announcement is known to have started the call.
    originated: bool,
    /// How many announcements in a row have had the last one's values.
    agreeing: u32,
    last_may_be_upgrade: bool,
    fixed: Vec<Fixed>,
    priorities: Vec<Priority>,
    /// Counts the messages that changed the call type.
    changes: u32,
    confirm_mode: bool,
    /// Its UEs have been caught disagreeing on the last change.
    drifted: bool,
    ended: Vec<ending::Ended>,
    stale: Option<reporting::Stale>,
}

struct Group {
    /// Since when the monitor has followed it without a gap in its memory.
    since: Instant,
    calls: Vec<Call>,
    probes: probing::Probes,
    traffic: habits::Traffic,
}

/// One sender in one group.
#[derive(Default)]
struct Member {
    burst: Option<probing::Burst>,
    /// Its last announcement, and the call's count of changes then.
    last: Option<(Announced, u32)>,
    /// Its last announcement that TFG2 was started after for sure.
    tfg2_from: Option<Announced>,
    /// Its first announcement of the call and the priority in its last.
    priority_since: Option<Sighting>,
    /// The lifetimes that it has been caught outliving since then.
    outlived: Vec<Requirement>,
    ends: Option<ending::Ends>,
    /// The raised call type that its latest END ended, until it announces that again.
    has_ended: Option<Identifier>,
    alert: Option<Sighting>,
    habits: habits::Habits,
}

#[derive(Default)]
pub struct Groups {
    groups: Recent<Fingerprint, Group, 1024>,
    members: Recent<(Fingerprint, IpAddr), Box<Member>, 4096>,
}

impl Priority {
    fn read(call_type: CallType, ies: &Ies) -> Option<Priority> {
        call_type.rank()?;
        let (changed_by, id) = (Fingerprint::of_text(ies, Ie::LastChangeUser), ies.identifier(Ie::PriorityId));
        Some(Priority { call_type, changed_at: ies.time(Ie::LastChangeTime)?, changed_by, id })
    }

    fn is_raised(&self) -> bool {
        self.call_type != CallType::Basic
    }

    /// Whether both name the same change, whatever their identifiers.
    fn same_change(&self, other: &Priority) -> bool {
        Priority { id: other.id, ..*self } == *other
    }
}

impl CallName {
    fn read(ies: &Ies) -> Option<CallName> {
        Some(CallName { id: ies.identifier(Ie::CallId)?, originator: Fingerprint::of_text(ies, Ie::OriginatingUser) })
    }
}

impl Announced {
    fn read(at: Sighting, ies: &Ies) -> Option<Announced> {
        let (start, refresh_interval) = (ies.time(Ie::CallStartTime)?, ies.refresh_interval()?);
        Some(Announced {
            at,
            name: CallName::read(ies)?,
            fixed: Fixed { start, sdp: Fingerprint::of_text(ies, Ie::Sdp), refresh_interval },
            priority: Priority::read(ies.call_type()?, ies)?,
            is_answer: ies.has(Ie::ProbeResponse),
            confirm_mode: ies.has(Ie::ConfirmMode),
        })
    }
}

impl Call {
    fn new(first: Announced, originated: bool) -> Call {
        Call {
            first,
            last: first,
            originated,
            agreeing: 0,
            last_may_be_upgrade: false,
            fixed: vec![first.fixed],
            priorities: vec![first.priority],
            changes: 0,
            confirm_mode: false,
            drifted: false,
            ended: Vec::new(),
            stale: None,
        }
    }

    fn note_priority(&mut self, priority: Priority) {
        if !self.priorities.contains(&priority) {
            push_bounded(&mut self.priorities, priority, REMEMBERED);
        }
    }

    /// Whether every call type and priority that the call has had is still in memory.
    fn knows_whole_history(&self) -> bool {
        self.originated && self.priorities.len() < REMEMBERED
    }
}

impl Group {
    /// How sure it is that a call which the monitor does not know was never announced.
    fn unknown_call_certainty(&self, now: Instant) -> Option<Certainty> {
        // An unanswered probe shows that no other call was running.
        let nothing_missed = self.calls.iter().any(|call| call.originated && call.first.at.time >= self.since);
        match self.calls.len() {
            0 | REMEMBERED => None,
            _ if nothing_missed || now - self.since > LONGEST_TFG4 => Some(Certainty::UnlessLost),
            _ => Some(Certainty::Doubtful),
        }
    }
}

impl Digest {
    pub fn read(at: Sighting, ies: &Ies) -> Option<Digest> {
        Some(Digest { group: Fingerprint::of_text(ies, Ie::GroupId), announced: Announced::read(at, ies)? })
    }
}

impl Groups {
    fn find(&mut self, id: Fingerprint, at: Sighting) -> (&mut Group, &mut Member) {
        let fresh =
            || Group { since: at.time, calls: Vec::new(), probes: Default::default(), traffic: Default::default() };
        (self.groups.get_or(id, fresh), self.members.get_or((id, at.source), Box::default))
    }

    pub fn follow_announcement(&mut self, subject: &mut Subject, digest: &Digest, ies: &Ies) {
        let at = subject.sighting();
        let (group, member) = self.find(digest.group, at);
        announcing::announcement(subject, group, member, Announced { at, ..digest.announced }, ies);
    }

    /// For any other message of a group.
    pub fn follow(&mut self, subject: &mut Subject, message: &Message) {
        let (ies, at) = (&message.ies, subject.sighting());
        let (group, member) = self.find(Fingerprint::of_text(ies, Ie::GroupId), at);
        match message.kind {
            MessageType::Probe => {
                habits::probe(subject, group, member);
                probing::probe(subject, group, member);
            }
            MessageType::Accept => joining::accept(subject, group, ies),
            MessageType::EmergencyEnd | MessageType::ImminentPerilEnd => ending::end(subject, group, member, message),
            MessageType::PriorityEnded => reporting::priority_ended(subject, group, member, ies),
            MessageType::Alert => habits::alert(subject, member),
            MessageType::AlertCancel => habits::alert_cancel(subject, member),
            _ => {}
        }
    }
}

/// A lapse that a frame which the capture missed would explain, or else the user.
fn unseen(certainty: Certainty) -> Lapse {
    Lapse::new(certainty, Excuse::Unseen)
}

/// A lapse that is explained if the sender did not hear this frame.
fn unheard(frame: Sighting) -> Lapse {
    Lapse::new(Certainty::UnlessLost, Excuse::Unheard(frame))
}
