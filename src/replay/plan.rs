//! From a recording to what the other parties send, and what the replaced UE's user must have done.

use crate::capture::Signal;
use crate::monitor::own_id_in;
use crate::spec::{ActionName, CallKind, CommencementMode};
use crate::text::joined;
use crate::time::{Instant, Span};
use crate::wire::{CallType, Commencement, Dialect, Family, Ie, Message, MessageType, Reason, Text, Value};
use std::collections::{BTreeMap, HashSet};
use std::net::IpAddr;

/// Probes this close together are one attempt to call.
const ONE_ATTEMPT: Span = Span::SECOND;
/// Messages this close together have one cause.
const AT_ONCE: Span = Span::millis(50);

pub struct Recording {
    pub signals: Vec<Signal>,
    pub dialect: Dialect,
}

/// A user action, in the recording's terms.
pub struct Intent {
    pub name: ActionName,
    pub kind: CallKind,
    pub commencement: CommencementMode,
    /// The group, or whom a private call is to.
    pub target: Option<Text>,
}

pub enum Cue<'a> {
    Send(&'a Signal),
    Act(Intent),
    /// The replaced UE chose values in this message that the device will choose otherwise.
    Learn(&'a Message),
}

pub struct Plan<'a> {
    pub recording: &'a Recording,
    pub replaced: Option<IpAddr>,
    pub user_id: Option<Text>,
    pub origin: Instant,
    pub length: Span,
    pub cues: Vec<(Span, Cue<'a>)>,
}

impl Recording {
    /// Each sender's user ID, if its messages show it, and how many it sent.
    pub fn senders(&self) -> BTreeMap<IpAddr, (Option<Text>, usize)> {
        let (mut senders, mut probing) = (BTreeMap::<_, (Option<Text>, usize)>::new(), HashSet::new());
        for signal in &self.signals {
            let source = signal.datagram.source.ip();
            let (id, count) = senders.entry(source).or_default();
            *count += 1;
            if let Some(message) = signal.first().well_formed().filter(|_| id.is_none()) {
                *id = own_id_in(message, probing.remove(&source)).and_then(|ie| message.ies.text(ie).cloned());
                probing.extend((message.kind == MessageType::Probe).then_some(source));
            }
        }
        senders
    }

    /// Whose place the device takes. A lone sender is played whole, at a device that only listened.
    pub fn choose(&self, asked: Option<IpAddr>, likely: &[IpAddr]) -> Result<Option<IpAddr>, String> {
        let senders = self.senders();
        let chosen =
            asked.or(likely.iter().copied().find(|address| senders.len() > 1 && senders.contains_key(address)));
        if chosen.map_or(senders.len() == 1, |chosen| senders.contains_key(&chosen)) {
            return Ok(chosen);
        }
        let choices = senders.iter().take(50).map(|(address, (id, count))| {
            let user = id.as_ref().map(|id| format!(", user {}", crate::text::shortened(&id.to_string(), 100)));
            format!("\n  --as {address} ({}{})", crate::text::counted(*count, "message"), user.unwrap_or_default())
        });
        let problem =
            asked.map_or("say whose place the device takes".to_owned(), |asked| format!("{asked} sent no message"));
        Err(format!("{problem}; the choices are{}", joined(choices, "")))
    }

    pub fn plan(&self, replaced: Option<IpAddr>, asks_user: bool) -> Plan<'_> {
        let origin = self.signals.first().map_or(Instant::EPOCH, |first| first.datagram.time);
        let user_id = replaced.and_then(|replaced| self.senders().remove(&replaced)?.0);
        let mut plan = Plan { recording: self, replaced, user_id, origin, length: Span::ZERO, cues: Vec::new() };
        let mut user = User { asks_user, ..User::default() };
        for (position, signal) in self.signals.iter().enumerate() {
            // No time passes where the capture's clock was set back.
            let before = self.signals[position.saturating_sub(1)].datagram.time;
            plan.length = plan.length + (signal.datagram.time - before).max(Span::ZERO);
            let (message, destination) = (signal.first().well_formed(), signal.datagram.destination.ip());
            let is_private = message.is_some_and(|message| message.kind.family() == Family::PrivateCall);
            if Some(signal.datagram.source.ip()) == replaced {
                let later = self.signals[position + 1..]
                    .iter()
                    .take(100)
                    .filter(|later| Some(later.datagram.source.ip()) == replaced);
                let later = later.filter_map(|later| Some((later.first().well_formed()?, later.datagram.time)));
                let mut next = later.filter(|(next, _)| next.kind != MessageType::Probe);
                let cues = message.map(|message| user.cues(message, signal.datagram.time, next.next()));
                plan.cues.extend(cues.unwrap_or_default().into_iter().map(|cue| (plan.length, cue)));
                // An upgrade names the user who made it.
                if let Some((_, Cue::Learn(upgrade))) = plan.cues.last().filter(|_| plan.user_id.is_none()) {
                    plan.user_id = upgrade.ies.text(Ie::LastChangeUser).cloned();
                }
            } else if !is_private || replaced.is_none_or(|replaced| replaced == destination) {
                message.into_iter().for_each(|message| user.hear(message));
                plan.cues.push((plan.length, Cue::Send(signal)));
            }
        }
        plan
    }
}

/// Works out what the replaced UE's user did from what it sent.
#[derive(Default)]
struct User {
    asks_user: bool,
    last_probe: Option<Instant>,
    /// What has been sent already, by type and telling values, so that repeats cause nothing.
    seen: HashSet<(MessageType, Vec<Option<Value>>)>,
    calls: HashSet<Option<Value>>,
    is_ringing: bool,
    has_alert: bool,
}

impl User {
    fn is_new(&mut self, message: &Message) -> bool {
        let telling = [Ie::CallId, Ie::CallType, Ie::LastChangeTime, Ie::LastChangeUser, Ie::PriorityId];
        self.seen.insert((message.kind, telling.iter().map(|ie| message.get(*ie).cloned()).collect()))
    }

    fn hear(&mut self, message: &Message) {
        if matches!(message.kind, MessageType::Announcement | MessageType::PrivateSetupRequest) {
            self.is_new(message);
            self.calls.insert(message.get(Ie::CallId).cloned());
        }
    }

    fn cues<'a>(&mut self, message: &'a Message, time: Instant, next: Option<(&Message, Instant)>) -> Vec<Cue<'a>> {
        use {ActionName as Do, MessageType::*};
        let kind_of = |message: &Message| message.ies.call_type().and_then(CallKind::of).unwrap_or_default();
        let manual = message.get(Ie::Commencement) == Some(&Commencement::Manual.into());
        let commencement = if manual { CommencementMode::Manual } else { CommencementMode::Automatic };
        let target = message.ies.text(Ie::GroupId).or(message.ies.text(Ie::Callee)).cloned();
        let act = |name, kind| Cue::Act(Intent { name, kind, commencement, target: target.clone() });
        let plain = |name| vec![act(name, CallKind::Basic)];
        let choosing = |name| vec![act(name, kind_of(message)), Cue::Learn(message)];
        let probed = self
            .last_probe
            .take_if(|_| matches!(message.kind, Probe | Announcement))
            .is_some_and(|probe| time - probe < ONE_ATTEMPT);
        let upgrade_follows =
            next.is_some_and(|(next, then)| kind_of(next) == CallKind::Emergency && then - time < AT_ONCE);
        let is_new = self.is_new(message);
        let starts_call = matches!(message.kind, Announcement | PrivateSetupRequest)
            && self.calls.insert(message.get(Ie::CallId).cloned());
        match message.kind {
            Probe => {
                self.last_probe = Some(time);
                let own_call = next
                    .map(|next| next.0)
                    .filter(|next| next.kind == Announcement && !self.calls.contains(&next.get(Ie::CallId).cloned()));
                if probed {
                    Vec::new()
                } else {
                    vec![act(Do::StartGroupCall, own_call.map(kind_of).unwrap_or_default())]
                }
            }
            Alert | AlertCancel
                if std::mem::replace(&mut self.has_alert, message.kind == Alert) != (message.kind == Alert) =>
            {
                plain(if message.kind == Alert { Do::RaiseAlert } else { Do::CancelAlert })
            }
            _ if !is_new => Vec::new(),
            Announcement if starts_call && probed => vec![Cue::Learn(message)],
            Announcement if !starts_call && message.ies.call_type() != Some(CallType::Basic) => choosing(Do::Upgrade),
            // With Priority IDs an upgrade to emergency sends this by itself, just before the announcement.
            ImminentPerilEnd if message.ies.has(Ie::PriorityId) && upgrade_follows => Vec::new(),
            EmergencyEnd | ImminentPerilEnd | PrivateEmergencyCancel => choosing(Do::Downgrade),
            Accept if self.asks_user => plain(Do::Accept),
            Broadcast => choosing(Do::StartBroadcast),
            PrivateSetupRequest => choosing(if starts_call { Do::StartPrivateCall } else { Do::Upgrade }),
            PrivateRinging => {
                self.is_ringing = true;
                Vec::new()
            }
            PrivateAccept if std::mem::take(&mut self.is_ringing) => plain(Do::Accept),
            PrivateReject
                if std::mem::take(&mut self.is_ringing) && message.get(Ie::Reason) == Some(&Reason::Reject.into()) =>
            {
                plain(Do::Reject)
            }
            BroadcastEnd | PrivateRelease => plain(Do::Release),
            _ => Vec::new(),
        }
    }
}
