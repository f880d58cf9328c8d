//! Relating a change of call type in SIP to the change of ARP that should follow it on MB2-C.
//!
//! A GAR names no group. A bearer counts as the group's if the device file gives its TMGI, if it was
//! the only one activated during the group's call, or if it is modified when the call type changes.

use crate::monitor::recent::{Recent, push_bounded};
use crate::monitor::subject::{Fingerprint, Sighting, Subject};
use crate::monitor::{Finding, Premises};
use crate::spec::{CallKind, Requirement, Requirement::*, Severity};
use crate::time::Instant;
use crate::wire::network::{Arp, BearerId, Bearers, Strength};
use crate::wire::{Ie, Message, MessageType::*};
use std::net::IpAddr;

const MOST_OPEN: usize = 256;
const MOST_STEPS: usize = 64;
/// The warning with which a server grants a request only in part.
const INFO_PENDING: u32 = 149;

#[derive(Clone, Default)]
struct Group {
    kind: CallKind,
    bearer: Option<BearerId>,
    /// The bearers that were active when its first call began.
    before_call: Option<Vec<BearerId>>,
    normal: Option<Arp>,
    peril: Option<Arp>,
}

/// A request for another call type, and what happened on MB2-C in the time granted after it.
struct Change {
    group: Fingerprint,
    transaction: Fingerprint,
    asked: Sighting,
    from: CallKind,
    to: CallKind,
    is_granted: bool,
    /// When the next change in the group, or the end of the capture, cut the wait short.
    cut: Option<Instant>,
    /// The bearers that could be the group's, with their ARPs at the request.
    candidates: Vec<(BearerId, Option<Arp>)>,
    /// Whether the one candidate is known to be the group's.
    is_tied: bool,
    steps: Vec<(Sighting, BearerId, Arp)>,
    /// Whether a bearer was activated or deactivated meanwhile.
    is_upset: bool,
}

#[derive(Default)]
pub struct Changes {
    groups: Recent<Fingerprint, Group, 1024>,
    groups_seen: usize,
    open: Vec<Change>,
    /// The sender of the latest GAR. With none, the capture does not cover MB2-C.
    server: Option<IpAddr>,
    /// Whether part of a TCP stream is missing.
    pub has_gap: bool,
}

type Verdict = Option<(Requirement, Severity, String)>;

impl Changes {
    pub fn hear_sip(&mut self, subject: &Subject, message: &Message, key: Fingerprint, bearers: &Bearers) {
        let ies = &message.ies;
        let transaction = Fingerprint::of((ies.get(Ie::SipCallId), ies.get(Ie::Cseq), ies.get(Ie::FromTag)));
        let group = self.groups.get_or(key, || (self.groups_seen += 1, Group::default()).1);
        if let Some(status) = ies.number(Ie::Status).filter(|status| *status >= 200) {
            let Some(position) =
                self.open.iter().position(|change| change.transaction == transaction && !change.is_granted)
            else {
                return;
            };
            // With that warning an emergency is granted and only its alert refused.
            let is_whole =
                ies.number(Ie::Warning) != Some(INFO_PENDING) || self.open[position].to == CallKind::Emergency;
            self.open[position].is_granted = status < 300 && is_whole;
            if !self.open[position].is_granted {
                group.kind = self.open.remove(position).from;
            }
            return;
        }
        if message.kind == SipInvite && group.before_call.is_none() {
            group.before_call = Some(bearers.iter().map(|bearer| bearer.id).collect());
        }
        let to = message.raises().and_then(CallKind::of).filter(|_| matches!(message.kind, SipInvite | SipReInvite));
        let is_change = |to: &CallKind| match (group.kind, *to) {
            (CallKind::Emergency, _) => ies.boolean(Ie::EmergencyInd) == Some(false) && message.kind == SipReInvite,
            (from, CallKind::Basic) => {
                from != CallKind::Basic && ies.has(Ie::ImminentPerilInd) && message.kind == SipReInvite
            }
            (from, to) => from != to,
        };
        let Some(to) = to.filter(is_change) else { return };
        let tmgi = subject.premises.device.as_ref().and_then(|device| device.network.tmgi);
        let is_alone = self.groups_seen == 1;
        let all = bearers.iter().filter(|bearer| tmgi.is_none_or(|tmgi| bearer.id.tmgi == tmgi));
        let fresh: Vec<_> = all
            .clone()
            .filter(|bearer| group.before_call.as_ref().is_some_and(|old| !old.contains(&bearer.id)))
            .collect();
        let tied = match &fresh[..] {
            [only] if is_alone => Some(*only),
            _ => all.clone().next().filter(|_| tmgi.is_some() && is_alone),
        };
        let tied = group.bearer.and_then(|id| bearers.get(id)).or(tied);
        let candidates = tied.map_or_else(|| all.take(MOST_STEPS).collect(), |bearer| vec![bearer]);
        let (asked, from) = (subject.sighting(), std::mem::replace(&mut group.kind, to));
        self.open
            .iter_mut()
            .filter(|change| change.group == key)
            .for_each(|change| change.cut = change.cut.or(Some(asked.time)));
        let change = Change {
            group: key,
            transaction,
            asked,
            from,
            to,
            is_granted: false,
            cut: None,
            candidates: candidates.iter().map(|bearer| (bearer.id, bearer.arp)).collect(),
            is_tied: tied.is_some(),
            steps: Vec::new(),
            is_upset: false,
        };
        push_bounded(&mut self.open, change, MOST_OPEN);
    }

    pub fn hear_mb2(&mut self, subject: &Subject, message: &Message) {
        if !matches!(message.kind, GarActivate | GarModify | GarDeactivate) {
            return;
        }
        self.server = Some(subject.source());
        let id = BearerId::of(&message.ies);
        for change in self.open.iter_mut().filter(|change| change.cut.is_none()) {
            let is_candidate = change.candidates.iter().any(|(candidate, _)| Some(*candidate) == id);
            change.is_upset |=
                (message.kind == GarDeactivate && is_candidate) || (message.kind == GarActivate && !change.is_tied);
            if let Some((id, arp)) = id.zip(message.ies.arp()).filter(|_| message.kind == GarModify && is_candidate) {
                push_bounded(&mut change.steps, (subject.sighting(), id, arp), MOST_STEPS);
            }
        }
    }

    /// Judges the changes whose time is up at `now`; at the end of the traffic, all.
    pub fn overdue(&mut self, premises: &Premises, now: Instant, is_end: bool) -> Vec<Finding> {
        let deadline = |change: &Change| change.asked.time + premises.timing.response;
        let closed: Vec<_> =
            self.open.extract_if(.., |change| is_end || change.cut.is_some() || deadline(change) < now).collect();
        let mut findings = Vec::new();
        for mut change in closed.into_iter().filter(|change| change.is_granted && !change.is_upset) {
            let Some(source) = self.server else { continue };
            change.cut = change.cut.or(Some(now)).filter(|cut| *cut <= deadline(&change));
            let verdict = change.judge(self.groups.get_or(change.group, Group::default), premises);
            let frame = change.steps.last().map_or(change.asked.frame, |(step, ..)| step.frame);
            findings.extend(verdict.map(|(requirement, severity, text)| {
                let gap = (self.has_gap && severity == Severity::Fail)
                    .then_some("; but the capture lacks part of a TCP stream");
                let text = format!(
                    "after the {} of frame {}, {text}{}",
                    change.name(),
                    change.asked.frame,
                    gap.unwrap_or_default()
                );
                let severity = gap.map_or(severity, |_| Severity::Inconclusive);
                Finding { frame, source, requirement, severity, text, doubt: None, ie: None }
            }));
        }
        findings
    }
}

impl Change {
    fn name(&self) -> &'static str {
        match self.to {
            CallKind::Basic => "cancel",
            CallKind::Emergency => "emergency request",
            CallKind::ImminentPeril => "imminent peril request",
        }
    }

    fn requirement(&self) -> Requirement {
        match (self.from, self.to) {
            (_, CallKind::Basic) => ArpRestored,
            (CallKind::ImminentPeril, CallKind::Emergency) => ArpKeptForEmergency,
            (_, CallKind::Emergency) => ArpRaisedForEmergency,
            (_, CallKind::ImminentPeril) => ArpRaisedForPeril,
        }
    }

    fn judge(&self, group: &mut Group, premises: &Premises) -> Verdict {
        let requirement = self.requirement();
        let unknown = |why: String| Some((requirement, Severity::Inconclusive, why));
        let modified: Vec<_> =
            self.candidates.iter().filter(|(id, _)| self.steps.iter().any(|step| step.1 == *id)).collect();
        let (id, before) = match (&self.candidates[..], &modified[..]) {
            (_, [(id, Some(before))]) => (*id, *before),
            ([(id, Some(before))], _) if self.is_tied => (*id, *before),
            ([], _) | ([(_, None)], _) => {
                return unknown("there is no bearer whose earlier ARP the capture shows".to_owned());
            }
            (_, []) if requirement == ArpKeptForEmergency => return None,
            (_, []) => {
                return unknown(
                    "no bearer is modified, and none is known to be the group's; `mbms.tmgi` can say".to_owned(),
                );
            }
            _ => return unknown("several bearers are modified; `mbms.tmgi` can say which is the group's".to_owned()),
        };
        let configured = |kind| premises.device.as_ref()?.network.arps.get(&kind).copied();
        let after = self.steps.last().map_or(before, |(.., arp)| *arp);
        if self.from == CallKind::Basic {
            group.normal = Some(before);
        }
        let is_sure = self.is_tied || self.candidates.len() == 1;
        let fault = |requirement, text: String| match self.cut {
            Some(cut) if self.steps.is_empty() => {
                unknown(format!("{text}; but only {} could be watched", cut - self.asked.time))
            }
            _ if !is_sure => unknown(format!("{text}; but that may not be the group's bearer")),
            _ => Some((requirement, Severity::Fail, text)),
        };
        let happened = match self.steps.is_empty() {
            true => format!("no modify of {id} comes within {}, so its ARP stays {before}", premises.timing.response),
            false => format!("the ARP of {id} goes from {before} to {after}"),
        };
        let wanted = configured(self.to).or(group.normal.filter(|_| self.to == CallKind::Basic));
        let peril = configured(CallKind::ImminentPeril)
            .or(group.peril)
            .filter(|peril| Some(*peril) != wanted && *peril != before);
        let is_step_down = self.from == CallKind::Emergency && self.steps.iter().any(|step| Some(step.2) == peril);
        let verdict = match (wanted, after.against(before), requirement) {
            _ if is_step_down => {
                fault(ArpNoStepToPeril, format!("the ARP of {id} steps from {before} to that of an imminent peril"))
            }
            (Some(wanted), ..) if wanted == after => None,
            (Some(wanted), ..) => fault(requirement, format!("{happened}; it should be {wanted}")),
            (None, Strength::Weaker, ArpRestored) | (None, Strength::Equal, ArpKeptForEmergency) => None,
            (None, _, ArpRestored) => unknown(format!("{happened}, and the capture does not show the normal one")),
            (None, Strength::Stronger, _) => None,
            (None, Strength::Mixed, _) => {
                unknown(format!("{happened}, which is stronger in one field and weaker in another"))
            }
            (None, Strength::Equal | Strength::Weaker, _) => {
                fault(requirement, format!("{happened}; it should get stronger"))
            }
        };
        if verdict.is_none() && after != before {
            group.bearer = Some(id);
            group.peril = if self.to == CallKind::ImminentPeril { Some(after) } else { group.peril };
        }
        verdict
    }
}
