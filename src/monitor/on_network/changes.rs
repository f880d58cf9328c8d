//! Relating a change of call type in SIP to what happens on MB2-C around it.

use super::arp::{Change, Step, Verdict};
use super::group::{Group, MOST_CANDIDATES, Scope};
use super::sip::Origin;
use crate::monitor::recent::{Recent, push_bounded};
use crate::monitor::subject::{Fingerprint, Subject};
use crate::monitor::{Finding, Premises};
use crate::spec::{CallKind, Requirement, Severity};
use crate::time::{Instant, Span};
use crate::wire::on_network::{Arp, Bearer, BearerId, Bearers, Strength};
use crate::wire::{Ie, Message, MessageType::*};
use std::net::IpAddr;

const MOST_OPEN: usize = 256;
const MOST_STEPS: usize = 64;
const MOST_REQUESTS: usize = 16;
/// Timer C of a proxy: a request still unanswered after this is forgotten.
const LONGEST_ANSWER: Span = Span::secs(180);
/// The warning with which a server grants a request only in part.
const INFO_PENDING: u32 = 149;
/// After this status the client tries the same request at another server.
const UNAVAILABLE: u32 = 503;
const SHARED: &str = "another group's call is raised, and may be on that bearer";
const UNTIMED: &str =
    "nothing shows whether a modify came in time, or for that reason: the capture has no usable times";
const STEPPED: &str = "the capture's clock steps, so nothing shows whether a modify came in time";

/// A change whose request or whose time is still open.
struct Open {
    group: Fingerprint,
    /// Several users may ask for the same at once.
    requests: Vec<Fingerprint>,
    granted: Option<Instant>,
    cut: Option<Instant>,
    scope: Scope,
    change: Change,
    is_across_step: bool,
}

/// What a finding waits for before it stands.
#[derive(PartialEq)]
enum Hold {
    /// The server's next message, which shows that none was lost.
    Stream,
    /// The group's cancel, which shows the normal ARP.
    Cancel(Fingerprint),
    /// The time by which the group's cancel or hang-up would explain a weaker ARP.
    Cause(Fingerprint, Instant),
    Nothing,
}

#[derive(Default)]
pub struct Changes {
    groups: Recent<Fingerprint, Group, 1024>,
    groups_seen: usize,
    /// The highest CSeq of each side of each dialog, to tell a repeated request from a new one.
    numbers: Recent<Fingerprint, Option<u32>, 4096>,
    open: Vec<Open>,
    held: Vec<(Hold, Finding)>,
    /// The latest modifies, each with the ARP before it.
    modified: Vec<(Step, Option<Arp>)>,
    /// The sender of the latest GAR. With none, the capture does not cover MB2-C.
    server: Option<IpAddr>,
    /// Whether the capture holds only part of a stream, or one that is not read.
    pub has_gap: bool,
}

impl Changes {
    pub fn hear_sip(&mut self, subject: &Subject, message: &Message, origin: Origin, bearers: &Bearers) {
        let (ies, now) = (&message.ies, subject.datagram.time);
        let transaction = Fingerprint::of([Ie::SipCallId, Ie::Cseq, Ie::Method, Ie::FromTag].map(|ie| ies.get(ie)));
        let dialog = Fingerprint::of_text(ies, Ie::SipCallId);
        let group = self.groups.get_or(origin.group, || (self.groups_seen += 1, Group::default()).1);
        if message.kind != SipResponse {
            let highest = self.numbers.get_or(Fingerprint::of((dialog, ies.get(Ie::FromTag))), || None);
            if ies.number(Ie::Cseq) <= *highest {
                return;
            }
            *highest = ies.number(Ie::Cseq);
        } else if ies.number(Ie::Status) == Some(UNAVAILABLE) {
            let highest = self.numbers.get_or(Fingerprint::of((dialog, ies.get(Ie::FromTag))), || None);
            *highest = if *highest == ies.number(Ie::Cseq) {
                highest.and_then(|number| number.checked_sub(1))
            } else {
                *highest
            };
        }
        let to = message.raises().and_then(CallKind::of);
        match message.kind {
            SipBye => {
                group.note_bye(dialog);
                return self.cut(origin.group, now, None);
            }
            SipInvite => group.note_invite(bearers),
            SipReInvite => {}
            kind => {
                let is_accepted = ies.number(Ie::Status).is_some_and(|status| (200..300).contains(&status));
                if is_accepted && ies.get(Ie::Method) == Some(&SipInvite.method().into()) {
                    group.note_dialog(dialog);
                }
                if kind == SipResponse {
                    self.hear_response(message, transaction, now);
                }
                // The server says what the group is in already.
                if let Some(to) = to.filter(|to| *to != CallKind::Basic && !origin.is_client) {
                    let group = self.groups.get_or(origin.group, Group::default);
                    group.kind = if group.kind == CallKind::Emergency { group.kind } else { to };
                }
                return;
            }
        }
        let Some(to) = to else { return };
        // A server's notice holds whatever the participant answers.
        let granted = (!origin.is_client).then_some(now);
        let is_same = |open: &&mut Open| {
            open.group == origin.group && open.change.to == to && open.granted.or(open.cut).is_none()
        };
        if let Some(open) = self.open.iter_mut().find(is_same) {
            push_bounded(&mut open.requests, transaction, MOST_REQUESTS);
            open.granted = granted;
        } else if let Some((scope, change)) = self.change(subject, message, origin, to, bearers) {
            self.cut(origin.group, now, granted.and(Some("the modify may be for the server's next notice")));
            for other in self.open.iter_mut().filter(|other| other.group != origin.group) {
                if !change.is_tied || change.candidates.iter().any(|(id, _)| other.change.may_concern(*id)) {
                    other.change.doubt = Some(SHARED);
                }
            }
            let open = Open {
                group: origin.group,
                requests: vec![transaction],
                granted,
                cut: None,
                scope,
                change,
                is_across_step: false,
            };
            push_bounded(&mut self.open, open, MOST_OPEN);
        }
    }

    /// The change that a request for `to` makes, if it makes one.
    fn change(
        &mut self,
        subject: &Subject,
        request: &Message,
        origin: Origin,
        to: CallKind,
        bearers: &Bearers,
    ) -> Option<(Scope, Change)> {
        let (asked, premises) = (subject.sighting(), subject.premises);
        let group = self.groups.get_or(origin.group, Group::default);
        let scope = group.scope(premises, origin, self.groups_seen == 1);
        let (candidates, is_tied) = group.candidates(scope, bearers);
        let configured =
            premises.device.as_ref().and_then(|device| device.on_network.arps.get(&CallKind::Basic).copied());
        let normal = configured.or(group.learnt.normal.map(|(_, arp)| arp));
        let is_normal = |bearer: &&Bearer| normal.is_some() && bearer.arp == normal;
        if group.is_stale && to != CallKind::Basic && candidates.iter().all(is_normal) {
            group.kind = CallKind::Basic;
        }
        let mut change = Change::new(asked, group.kind_left_by(request, to)?, to, is_tied);
        let (previous, response) = (group.changed.replace(asked.time), premises.timing.response);
        change.candidates = candidates.iter().map(|bearer| (bearer.id, bearer.arp)).collect();
        change.is_from_known = group.is_known;
        // A notice may only be telling a newcomer how things stand.
        change.may_be_raised = request.kind == SipInvite || !group.is_known || !origin.is_client;
        (group.kind, group.is_stale) = (to, false);
        if !origin.is_client {
            // A server may see to the bearer first and tell the participants after.
            self.look_back(&mut change, previous.unwrap_or(Instant::EPOCH).max(asked.time - response));
        }
        let may_share = |(key, other): (&Fingerprint, &Group)| {
            let is_apart = other.learnt.bearer.is_some_and(|id| !change.may_concern(id));
            *key != origin.group && other.kind != CallKind::Basic && !is_apart
        };
        let is_close = !origin.is_client && previous.is_some_and(|previous| asked.time - previous < response * 2);
        let doubts = [
            (
                !origin.is_named && matches!(scope, Scope::Only(_)),
                "no message says that the call is of the device file's group",
            ),
            (is_close, "the change before it was too recent to tell their modifies apart"),
            (self.groups.iter().any(may_share), SHARED),
        ];
        change.doubt = doubts.into_iter().find(|(applies, _)| *applies).map(|(_, doubt)| doubt);
        Some((scope, change))
    }

    fn hear_response(&mut self, response: &Message, transaction: Fingerprint, now: Instant) {
        let Some(status) = response.ies.number(Ie::Status).filter(|status| *status >= 200) else { return };
        let is_answered = |open: &Open| open.requests.contains(&transaction) && open.granted.is_none();
        let Some(position) = self.open.iter().position(is_answered) else { return };
        let open = &mut self.open[position];
        // For an emergency, that warning refuses only its alert.
        let is_partial = response.ies.number(Ie::Warning) == Some(INFO_PENDING);
        let is_overruled = is_partial && open.change.to == CallKind::ImminentPeril;
        if is_partial && open.change.to == CallKind::Basic {
            open.change.doubt = Some("the server granted the cancel only in part");
        }
        open.granted = (status < 300 && !is_overruled).then_some(now);
        open.requests.retain(|request| *request != transaction);
        if open.granted.is_none() && open.requests.is_empty() {
            let refused = self.open.remove(position);
            self.undo(&refused);
        }
    }

    fn undo(&mut self, refused: &Open) {
        let group = self.groups.get_or(refused.group, Group::default);
        if group.changed == Some(refused.change.asked.time) && group.kind == refused.change.to {
            group.kind = refused.change.from;
        }
    }

    /// What follows is the doing of something else.
    fn cut(&mut self, group: Fingerprint, now: Instant, doubt: Option<&'static str>) {
        for open in self.open.iter_mut().filter(|open| open.group == group && open.cut.is_none()) {
            (open.cut, open.change.doubt) = (Some(now), open.change.doubt.or(doubt));
        }
        self.held.retain(|(hold, _)| !matches!(hold, Hold::Cause(of, _) if *of == group));
    }

    fn look_back(&self, change: &mut Change, since: Instant) {
        for (id, before) in &mut change.candidates {
            let earlier = self.modified.iter().filter(|(step, _)| step.bearer == *id && step.seen.time > since);
            *before = earlier.clone().next().map_or(*before, |(_, first)| *first);
            change.steps.extend(earlier.map(|(step, _)| *step));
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
        let (step, old) = (Step { seen: subject.sighting(), bearer, arp }, bearers.get(bearer).and_then(|old| old.arp));
        push_bounded(&mut self.modified, (step, old), MOST_STEPS);
        let concerned = self.open.iter().filter(|open| open.cut.is_none() && open.change.may_concern(bearer)).count();
        for Open { change, scope, .. } in self.open.iter_mut().filter(|open| open.cut.is_none()) {
            if change.may_concern(bearer) {
                change.is_contested |= concerned > 1 && !change.is_tied;
                push_bounded(&mut change.steps, step, MOST_STEPS);
            } else if concerned == 0 && scope.admits(bearer) {
                change.doubt = Some("another bearer is modified, which may be the group's");
            }
        }
        if let Some(old) = old.filter(|old| concerned == 0 && arp.against(*old) == Strength::Weaker) {
            self.note_weakening(step, old, subject.premises);
        }
    }

    /// A raised group's bearer gets weaker with no change open.
    fn note_weakening(&mut self, Step { seen, bearer, arp }: Step, old: Arp, premises: &Premises) {
        let is_owner = |(_, group): &(&Fingerprint, &Group)| group.learnt.bearer == Some(bearer);
        let Some((key, group)) = self.groups.iter().find(is_owner) else { return };
        let requirement = match group.kind {
            CallKind::Basic => return,
            CallKind::Emergency => Requirement::ArpRaisedForEmergency,
            CallKind::ImminentPeril => Requirement::ArpRaisedForPeril,
        };
        let text = format!("the ARP of {bearer} falls from {old} to {arp}, and the capture shows no cancel");
        let (frame, source, severity) = (seen.frame, seen.source, Severity::Inconclusive);
        let finding = Finding { frame, source, requirement, severity, text, doubt: None, ie: None };
        self.held.push((Hold::Cause(*key, seen.time + premises.timing.response), finding));
    }

    /// Called after a message has taken effect on `bearers`.
    pub fn note_bearers(&mut self, activated: Option<BearerId>, bearers: &Bearers) {
        let activated = activated.and_then(|id| bearers.get(id));
        for Open { change, scope, .. } in self.open.iter_mut().filter(|open| open.cut.is_none()) {
            change.is_released |= change.candidates.iter().any(|(id, _)| bearers.get(*id).is_none());
            let is_wanted = |new: &&Bearer| scope.admits(new.id) && !change.may_concern(new.id);
            let Some(new) = activated.filter(is_wanted).filter(|_| !change.is_tied) else { continue };
            change.may_be_raised |= change.candidates.is_empty();
            change.is_tied = change.candidates.is_empty() && !matches!(scope, Scope::AllBut { is_alone: false, .. });
            push_bounded(&mut change.candidates, (new.id, new.arp), MOST_CANDIDATES);
        }
    }

    pub fn clock_stepped(&mut self) {
        self.open.iter_mut().for_each(|open| open.is_across_step = true);
    }

    /// Judges the changes whose time is up at `now`; at the end of the traffic, all.
    pub fn overdue(&mut self, premises: &Premises, now: Instant, is_end: bool) -> Vec<Finding> {
        let deadline = |open: &Open| match open.granted {
            Some(granted) => granted + premises.timing.response + premises.resolution,
            None => open.change.asked.time + LONGEST_ANSWER,
        };
        let is_over = |open: &mut Open| is_end || deadline(open) < now || open.cut.and(open.granted).is_some();
        for open in self.open.extract_if(.., is_over).collect::<Vec<_>>() {
            if open.granted.is_none() {
                self.undo(&open);
            }
            let (Some(source), Some(_)) = (self.server, open.granted) else { continue };
            let cut = open.cut.or(Some(now)).filter(|cut| *cut <= deadline(&open));
            let Open { group, change, is_across_step, .. } = open;
            let Group { learnt, is_stale, .. } = self.groups.get_or(group, Group::default);
            let verdict = match change.judge(cut, learnt, premises) {
                // What rests on no modify, and needs none, holds whenever the messages were sent.
                Verdict::Right if change.steps.is_empty() => Verdict::Right,
                _ if !premises.timed => Verdict::Unknown(UNTIMED.to_owned()),
                _ if is_across_step => Verdict::Unknown(STEPPED.to_owned()),
                verdict => verdict,
            };
            learnt.bearer.take_if(|_| *is_stale);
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
        let due = self.held.extract_if(.., |(hold, _)| {
            is_end || is_full || *hold == Hold::Nothing || matches!(hold, Hold::Cause(_, until) if *until < now)
        });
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
