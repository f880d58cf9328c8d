//! Relating a change of call type in SIP to what happens on MB2-C around it.
//!
//! A GAR names no group. A bearer counts as the group's if the device file gives its TMGI, if it was
//! the only one activated during the group's call, or if it is modified when the call type changes.

use super::arp::{Change, Learnt, Step, Verdict};
use super::sip::Origin;
use crate::monitor::recent::{Recent, push_bounded};
use crate::monitor::subject::{Fingerprint, Sighting, Subject};
use crate::monitor::{Finding, Premises};
use crate::spec::{CallKind, Severity};
use crate::time::{Instant, Span};
use crate::wire::network::{Arp, Bearer, BearerId, Bearers, Tmgi};
use crate::wire::{Ie, Message, MessageType::*};
use std::net::IpAddr;

const MOST_OPEN: usize = 256;
const MOST_STEPS: usize = 64;
const MOST_REQUESTS: usize = 16;
/// Timer C of a proxy: a request still unanswered after this is forgotten.
const LONGEST_ANSWER: Span = Span::secs(180);
/// The warning with which a server grants a request only in part.
const INFO_PENDING: u32 = 149;

#[derive(Default)]
struct Group {
    kind: CallKind,
    /// Whether `kind` may be out of date: someone has left since, and the call may have ended.
    is_stale: bool,
    changed: Option<Instant>,
    /// The latest transactions, to tell a repeated request from a new one.
    requests: Vec<Fingerprint>,
    /// The bearers that were active when its first call began.
    before_call: Option<Vec<BearerId>>,
    learnt: Learnt,
}

/// A change whose request or whose time is still open.
struct Open {
    group: Fingerprint,
    transaction: Fingerprint,
    granted: Option<Instant>,
    cut: Option<Instant>,
    scope: Scope,
    change: Change,
}

/// Which bearers can be a group's.
#[derive(Clone, Copy)]
enum Scope {
    Only(Tmgi),
    /// `is_alone`: the call began in the capture, which shows no other group.
    AllBut {
        other: Option<Tmgi>,
        is_alone: bool,
    },
}

impl Scope {
    fn admits(self, id: BearerId) -> bool {
        match self {
            Scope::Only(tmgi) => id.tmgi == tmgi,
            Scope::AllBut { other, .. } => Some(id.tmgi) != other,
        }
    }
}

/// What a finding waits for before it stands.
#[derive(PartialEq)]
enum Hold {
    /// The server's next message, which shows that none was lost.
    Stream,
    /// The group's cancel, which shows the normal ARP.
    Cancel(Fingerprint),
    Nothing,
}

#[derive(Default)]
pub struct Changes {
    groups: Recent<Fingerprint, Group, 1024>,
    groups_seen: usize,
    open: Vec<Open>,
    held: Vec<(Hold, Finding)>,
    /// The latest modifies, each with the ARP before it, and the latest activations.
    modified: Vec<(Step, Option<Arp>)>,
    activated: Vec<(Instant, BearerId)>,
    /// The sender of the latest GAR. With none, the capture does not cover MB2-C.
    server: Option<IpAddr>,
    /// Whether the capture holds only part of a stream, or one that is not read.
    pub has_gap: bool,
}

impl Changes {
    pub fn hear_sip(&mut self, subject: &Subject, message: &Message, origin: Origin, bearers: &Bearers) {
        let (ies, now) = (&message.ies, subject.datagram.time);
        let transaction = Fingerprint::of([Ie::SipCallId, Ie::Cseq, Ie::Method, Ie::FromTag].map(|ie| ies.get(ie)));
        let group = self.groups.get_or(origin.group, || (self.groups_seen += 1, Group::default()).1);
        match message.kind {
            SipResponse => return self.hear_response(message, transaction, now),
            _ if group.requests.contains(&transaction) => return,
            _ => push_bounded(&mut group.requests, transaction, MOST_REQUESTS),
        };
        match message.kind {
            SipBye => {
                group.is_stale = true;
                return self.cut(origin.group, now);
            }
            SipInvite => drop(group.before_call.get_or_insert_with(|| bearers.iter().map(|old| old.id).collect())),
            SipReInvite => {}
            _ => return,
        }
        let Some(to) = message.raises().and_then(CallKind::of) else { return };
        let scope = scope(subject.premises, origin, self.groups_seen == 1, group);
        let (candidates, is_tied) = group.candidates(scope, bearers);
        let is_normal = |bearer: &&Bearer| bearer.arp.is_some() && bearer.arp == group.learnt.normal;
        if group.is_stale && to != CallKind::Basic && candidates.iter().all(is_normal) {
            group.kind = CallKind::Basic;
        }
        let Some(from) = group.kind_left_by(message, to) else { return };
        let asked = subject.sighting();
        let (previous, response) = (group.changed.replace(now), subject.premises.timing.response);
        (group.kind, group.is_stale) = (to, false);
        let mut change = Change::new(asked, from, to, message.kind == SipInvite, is_tied);
        change.candidates = candidates.iter().map(|bearer| (bearer.id, bearer.arp)).collect();
        if !origin.is_client {
            // A server may see to the bearer first and tell the participants after.
            self.look_back(&mut change, previous.unwrap_or(Instant::EPOCH).max(now - response));
            if previous.is_some_and(|previous| now - previous < response * 2) {
                change.doubt = Some("the change before it was too recent to tell their modifies apart");
            }
        }
        let may_share = |(key, other): (&Fingerprint, &Group)| {
            let is_apart = other.learnt.bearer.is_some_and(|id| candidates.iter().all(|bearer| bearer.id != id));
            *key != origin.group && other.kind != CallKind::Basic && !is_apart
        };
        if self.groups.iter().any(may_share) {
            change.doubt = Some("another group's call is raised, and may be on that bearer");
        }
        self.cut(origin.group, now);
        let open = Open { group: origin.group, transaction, granted: None, cut: None, scope, change };
        push_bounded(&mut self.open, open, MOST_OPEN);
    }

    fn hear_response(&mut self, response: &Message, transaction: Fingerprint, now: Instant) {
        let Some(status) = response.ies.number(Ie::Status).filter(|status| *status >= 200) else { return };
        let is_answered = |open: &Open| open.transaction == transaction && open.granted.is_none();
        let Some(position) = self.open.iter().position(is_answered) else { return };
        // With that warning an emergency is granted and only its alert refused.
        let is_whole = response.ies.number(Ie::Warning) != Some(INFO_PENDING)
            || self.open[position].change.to == CallKind::Emergency;
        if status < 300 && is_whole {
            self.open[position].granted = Some(now);
            return;
        }
        let Open { group, change, .. } = self.open.remove(position);
        let group = self.groups.get_or(group, Group::default);
        if group.changed == Some(change.asked.time) {
            group.kind = change.from;
        }
    }

    /// What follows is the doing of something else.
    fn cut(&mut self, group: Fingerprint, now: Instant) {
        self.open.iter_mut().filter(|open| open.group == group).for_each(|open| open.cut = open.cut.or(Some(now)));
    }

    fn look_back(&self, change: &mut Change, since: Instant) {
        for (id, before) in &mut change.candidates {
            let earlier = self.modified.iter().filter(|(step, _)| step.bearer == *id && step.seen.time > since);
            *before = earlier.clone().next().map_or(*before, |(_, first)| *first);
            change.steps.extend(earlier.map(|(step, _)| *step));
            change.is_start |= self.activated.iter().any(|(time, new)| new == id && *time > since);
        }
    }

    /// Called before the message takes effect on `bearers`.
    pub fn hear_mb2(&mut self, subject: &Subject, message: &Message, bearers: &Bearers) {
        if matches!(message.kind, GarActivate | GarModify | GarDeactivate) {
            self.server = Some(subject.source());
        }
        if self.server == Some(subject.source()) {
            let settled = self.held.iter_mut().filter(|(hold, _)| *hold == Hold::Stream);
            settled.for_each(|(hold, _)| *hold = Hold::Nothing);
        }
        let modify = BearerId::of(&message.ies).zip(message.ies.arp()).filter(|_| message.kind == GarModify);
        let Some((bearer, arp)) = modify else { return };
        let step = Step { seen: subject.sighting(), bearer, arp };
        push_bounded(&mut self.modified, (step, bearers.get(bearer).and_then(|old| old.arp)), MOST_STEPS);
        let is_waiting = |open: &&mut Open| open.cut.is_none() && open.change.may_concern(bearer);
        let waiting: Vec<_> = self.open.iter_mut().filter(is_waiting).collect();
        let is_contested = waiting.len() > 1;
        for Open { change, .. } in waiting {
            change.is_contested |= is_contested && !change.is_tied;
            push_bounded(&mut change.steps, step, MOST_STEPS);
        }
    }

    /// Called after a message has taken effect on `bearers`.
    pub fn note_bearers(&mut self, seen: Sighting, activated: Option<BearerId>, bearers: &Bearers) {
        let activated = activated.and_then(|id| bearers.get(id));
        if let Some(new) = activated {
            push_bounded(&mut self.activated, (seen.time, new.id), MOST_STEPS);
        }
        for Open { change, scope, .. } in self.open.iter_mut().filter(|open| open.cut.is_none()) {
            change.is_released |= change.candidates.iter().any(|(id, _)| bearers.get(*id).is_none());
            let is_wanted = |new: &&Bearer| scope.admits(new.id) && !change.may_concern(new.id);
            let Some(new) = activated.filter(is_wanted).filter(|_| !change.is_tied) else { continue };
            change.is_start |= change.candidates.is_empty();
            change.is_tied = change.candidates.is_empty() && !matches!(scope, Scope::AllBut { is_alone: false, .. });
            push_bounded(&mut change.candidates, (new.id, new.arp), MOST_STEPS);
        }
    }

    /// Judges the changes whose time is up at `now`; at the end of the traffic, all.
    pub fn overdue(&mut self, premises: &Premises, now: Instant, is_end: bool) -> Vec<Finding> {
        let deadline = |open: &Open| match open.granted {
            Some(granted) => granted + premises.timing.response,
            None => open.change.asked.time + LONGEST_ANSWER,
        };
        let is_over = |open: &mut Open| is_end || deadline(open) < now || open.cut.and(open.granted).is_some();
        for open in self.open.extract_if(.., is_over).collect::<Vec<_>>() {
            let (Some(source), Some(_)) = (self.server, open.granted) else { continue };
            let cut = open.cut.or(Some(now)).filter(|cut| *cut <= deadline(&open));
            let Open { group, change, .. } = open;
            let verdict = change.judge(cut, &mut self.groups.get_or(group, Group::default).learnt, premises);
            let (hold, requirement, severity, text) = match verdict {
                Verdict::Right => {
                    self.held.retain(|(hold, _)| *hold != Hold::Cancel(group) || !change.shows_normal());
                    continue;
                }
                Verdict::Wrong(requirement, text) if change.steps.is_empty() => {
                    (Hold::Stream, requirement, Severity::Fail, text)
                }
                Verdict::Wrong(requirement, text) => (Hold::Nothing, requirement, Severity::Fail, text),
                Verdict::Unknown(text) => (Hold::Nothing, change.requirement(), Severity::Inconclusive, text),
                Verdict::Unproven(text) => (Hold::Cancel(group), change.requirement(), Severity::Inconclusive, text),
            };
            let frame = change.steps.last().map_or(change.asked.frame, |step| step.seen.frame);
            let text = format!("after the {} of frame {}, {text}", change.name(), change.asked.frame);
            self.held.push((hold, Finding { frame, source, requirement, severity, text, doubt: None, ie: None }));
        }
        let is_full = self.held.len() > MOST_OPEN;
        let due = self.held.extract_if(.., |(hold, _)| is_end || is_full || *hold == Hold::Nothing);
        let weigh = |(_, finding): (Hold, Finding)| match finding.severity {
            Severity::Fail if self.has_gap => {
                let text = format!("{}; but part of the traffic is missing or was not read", finding.text);
                Finding { severity: Severity::Inconclusive, text, ..finding }
            }
            _ => finding,
        };
        due.map(weigh).collect()
    }
}

/// `mbms.tmgi` is that of the device file's group.
fn scope(premises: &Premises, origin: Origin, is_alone: bool, group: &Group) -> Scope {
    let device = premises.device.as_ref();
    let is_own = device.is_some_and(|device| origin.is_of(&device.group.id) || (is_alone && !origin.is_named));
    match device.and_then(|device| device.network.tmgi) {
        Some(tmgi) if is_own => Scope::Only(tmgi),
        other => Scope::AllBut { other, is_alone: is_alone && group.before_call.is_some() },
    }
}

impl Group {
    /// The bearers that could be the group's, and whether they are known to be.
    fn candidates<'b>(&self, scope: Scope, bearers: &'b Bearers) -> (Vec<&'b Bearer>, bool) {
        let all: Vec<_> = bearers.iter().filter(|bearer| scope.admits(bearer.id)).collect();
        let is_fresh = |bearer: &&&Bearer| self.before_call.as_ref().is_some_and(|old| !old.contains(&bearer.id));
        let fresh: Vec<_> = all.iter().filter(is_fresh).collect();
        match (scope, self.learnt.bearer.and_then(|id| bearers.get(id)), &fresh[..]) {
            (Scope::Only(_), ..) => (all.iter().copied().take(MOST_STEPS).collect(), !all.is_empty()),
            (_, Some(known), _) => (vec![known], true),
            (Scope::AllBut { is_alone: true, .. }, _, [only]) => (vec![**only], true),
            _ => (all.iter().copied().take(MOST_STEPS).collect(), false),
        }
    }

    /// The call type that a request for `to` leaves; `None` if it changes nothing.
    fn kind_left_by(&self, request: &Message, to: CallKind) -> Option<CallKind> {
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
