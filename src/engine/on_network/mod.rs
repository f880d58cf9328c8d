//! What the engine does differently on-network: which messages are routine, and what a step leaves unsaid.

mod bearer;
mod session;

pub use bearer::is_stronger;

use super::journal::Heard;
use super::link::{Link, Stamped};
use super::log::{Happening, Role};
use super::outcome::Difference;
use super::run::Run;
use super::session::Session;
use super::signalling::{Conduct, Life, Sorted};
use super::stop::{Flow, Stop};
use crate::script::{Expect, Injection, Step};
use crate::spec::{Action, CallKind};
use crate::wire::on_network::{Arp, BearerId, Refreshes, items};
use crate::wire::{CallType, Decoded, Ie, Ies, Message, MessageType, MessageType::*, Value};
use std::collections::HashSet;

const REQUEST_PENDING: u32 = 491;
const DIALOG: [Ie; 3] = [Ie::SipCallId, Ie::FromTag, Ie::ToTag];
const TRANSACTION: [Ie; 6] = [Ie::SipCallId, Ie::Cseq, Ie::Method, Ie::Branch, Ie::HopByHop, Ie::EndToEnd];

/// Requests that a call does not depend on.
const ASIDE: [MessageType; 6] = [SipRegister, SipPublish, SipSubscribe, SipOptions, SipMessage, SipRequest];

#[derive(Default)]
pub struct Watch {
    /// The transaction of each SIP message so far, and its status if it is a response.
    seen: HashSet<Vec<Option<Value>>>,
    /// The tester's latest response, and its latest request.
    answered: Ies,
    asked: Ies,
    refreshes: Refreshes,
    has_refreshed: bool,
    /// Whether a BYE has ended the latest call.
    has_ended: bool,
    /// What the client has asked for in this case that could keep it from calling, and whether it has called.
    obstacle: Option<String>,
    has_called: bool,
    /// The group that the user last called.
    group: Option<String>,
    /// Whether anyone has raised an emergency or an imminent peril in this case.
    has_raised: bool,
    /// The group's bearer and its normal ARP, from the first upgrade on.
    bearer: Option<(BearerId, Arp)>,
    /// The kind of call that the server has been told of, and the ARP that it gave an imminent peril.
    kind: CallKind,
    peril: Option<Arp>,
}

fn agree(ours: &Ies, theirs: &Message, ies: &[Ie]) -> bool {
    ies.iter().all(|ie| ours.get(*ie) == theirs.get(*ie))
}

pub struct OnNetwork;

impl Conduct for OnNetwork {
    /// Every case starts with a call by the device.
    fn greets_first(&self) -> bool {
        false
    }

    fn greet(&self, session: &mut Session, link: &mut dyn Link) -> Flow {
        session.greet_on_network(link)
    }

    fn make_idle(&self, session: &mut Session, link: &mut dyn Link) -> Flow {
        session.wind_down(link)
    }

    fn await_ready(&self, session: &mut Session, link: &mut dyn Link) -> Flow {
        session.await_attachment(link)
    }

    fn outlasts_waiting(&self) -> bool {
        true
    }

    fn send(&self, run: &mut Run, step: &Step, injection: &Injection) -> Flow<(Message, Stamped)> {
        run.say(step, injection)
    }

    fn before_action(&self, run: &mut Run, action: &Action) -> Flow {
        run.note_action(action)
    }

    fn sort(&self, run: &mut Run, heard: &Heard) -> Flow<Sorted> {
        run.sort(heard)
    }

    fn needs_no_cause(&self, _: &Run, heard: &Heard) -> bool {
        heard.is_routine
    }

    fn differences(&self, run: &Run, expect: &Expect, heard: &Heard, message: &Message) -> Flow<Vec<Difference>> {
        // The contents of a message about something else say nothing, and must not stop the case.
        let astray = run.misdirection(message);
        if astray.is_empty() { run.named_differences(&expect.ies, heard, message) } else { Ok(astray) }
    }

    /// A server answers a watchdog, and a client a BYE. One that went silent in a failed case is greeted later.
    fn seek_life(&self, run: &mut Run, would_pass: bool) -> Flow<Life> {
        let is_in_call = run.watch.answered.number(Ie::Status) == Some(200) && !run.watch.has_ended;
        let kind = if run.device.is_server() { Dwr } else { SipBye };
        if !would_pass || !(kind == Dwr || is_in_call) {
            return Ok(if run.timeline.has_reacted() { Life::Shown } else { Life::Unaskable });
        }
        let Ok(sent) = run.link.say(&Message::new(kind)) else { return Ok(Life::Silent) };
        let time = sent.datagram.time;
        run.journal.record(time, Happening::Sent(sent), Role::ProofOfLife)?;
        run.now = run.now.max(time);
        let is_answer =
            |message: Option<&Message>, _| message.is_some_and(|message| matches!(message.kind, Dwa | SipResponse));
        Ok(if run.await_sign(time, run.device.timing.response, is_answer)? { Life::Shown } else { Life::Silent })
    }

    fn close(&self, run: &mut Run) -> Flow {
        // The answer to the last message belongs in the evidence.
        run.wait_until(run.now)?;
        run.await_other_flows()
    }
}

impl Run<'_> {
    /// Sends a step's message. The link adds the fields of its dialog or connection.
    fn say(&mut self, step: &Step, injection: &Injection) -> Flow<(Message, Stamped)> {
        let mut message = Message::new(injection.kind);
        if injection.kind == SipReInvite {
            message.ies.set(Ie::CallingUserId, self.id_text(&injection.by)?.as_str());
            message.ies.set(Ie::CallingGroupId, self.watch.group.as_deref().unwrap_or(&self.device.group.id));
        }
        for (ie, expr) in &injection.ies {
            message.ies.put(*ie, self.evaluate(expr, |value| value.to_ie(*ie))?);
        }
        self.watch.has_raised |= message.raises().is_some_and(|kind| kind != CallType::Basic);
        // What the link has sent by itself comes first in the log.
        self.wait_until(self.now)?;
        let unsent = |error| {
            Stop::Inconclusive(format!("{}: the tester's {} was not sent: {error}", step.place, injection.kind))
        };
        let sent = self.link.say(&message).map_err(unsent)?;
        self.watch.has_ended |= injection.kind == SipBye;
        self.watch.refreshes.note_sent(&message);
        let whole = self.device.codec().decode_shared(&sent.datagram.payload).message.unwrap_or(message);
        *(if whole.kind == SipResponse { &mut self.watch.answered } else { &mut self.watch.asked }) = whole.ies.clone();
        Ok((whole, sent))
    }

    /// Called before the user is asked for an action.
    fn note_action(&mut self, action: &Action) -> Flow {
        self.wait_until(self.now)?;
        self.watch.refreshes.note_action();
        if let Action::StartGroupCall { group, .. } | Action::StartWithAlert { group } = action {
            self.watch.group = Some(group.clone());
        }
        self.watch.has_raised |= action.call_kind().is_some_and(|kind| kind != CallKind::Basic);
        self.watch.kind = match (self.watch.kind, action) {
            (_, Action::Downgrade | Action::Release) => CallKind::Basic,
            (CallKind::Emergency, _) => CallKind::Emergency,
            (kind, _) => action.call_kind().unwrap_or(kind),
        };
        if self.device.is_server() && self.watch.bearer.is_none() && matches!(action, Action::Upgrade { .. }) {
            self.watch.bearer = Some(self.choose_bearer()?);
        }
        Ok(())
    }

    fn sort(&mut self, heard: &Heard) -> Flow<Sorted> {
        let decoded = &heard.decoded;
        self.watch.obstacle = decoded.obstacle().map(str::to_owned).or(self.watch.obstacle.take());
        self.watch.has_called |= decoded.message().is_some_and(|message| message.kind == SipInvite);
        let is_routine = decoded.message().is_some_and(|message| self.is_routine(decoded, message, heard));
        if let Some(why) = decoded.unreadable().filter(|_| !is_routine) {
            return Err(Stop::Inconclusive(format!("frame {} cannot be judged: {why}", heard.frame)));
        }
        // The monitor has the finding. Steps would only add a second one, under the wrong requirement.
        let is_aside = decoded.message().is_some_and(|message| ASIDE.contains(&message.kind));
        if let Some(flaw) = decoded.anomalies().iter().find(|anomaly| anomaly.is_malformed() && !is_aside) {
            self.journal.set_role(heard.entry, Role::Deviation);
            return Err(Stop::Inconclusive(format!(
                "frame {} is malformed, so the case could not go on: {flaw}",
                heard.frame
            )));
        }
        let Some(message) = decoded.message() else { return Ok(Sorted::ForSteps) };
        if !is_routine && matches!(message.kind, SipInvite | SipBye) {
            self.watch.has_ended = message.kind == SipBye;
        }
        self.watch.has_refreshed |= is_routine && message.kind == SipReInvite;
        if !is_routine && self.watch.has_refreshed && message.ies.number(Ie::Status) == Some(REQUEST_PENDING) {
            return Err(Stop::Inconclusive("the tester's request may have crossed a session refresh".to_owned()));
        }
        if message.kind == SipRefer {
            return Err(Stop::Inconclusive(
                "the client sent REFER; pre-established sessions are not covered".to_owned(),
            ));
        }
        if message.kind == SipInvite && self.conditions.is_unreset && !self.watch.has_raised && self.is_raised(message)
        {
            let why = "the client raised its call unasked; with no `reset`, an earlier case may have left that behind";
            return Err(Stop::Inconclusive(why.to_owned()));
        }
        let identity = TRANSACTION.iter().chain(&[Ie::Status]).map(|ie| message.get(*ie).cloned()).collect();
        let is_new = !message.ies.has(Ie::SipCallId) || self.watch.seen.insert(identity);
        if is_new && !is_routine && matches!(message.kind, SipInvite | SipReInvite) {
            self.watch.refreshes.note_request(message);
        }
        Ok(match (is_new, is_routine) {
            (false, _) => Sorted::Retransmission,
            (true, true) => Sorted::Routine,
            (true, false) => Sorted::ForSteps,
        })
    }

    /// What could explain a client that never calls.
    pub fn obstacle(&self) -> Option<String> {
        self.watch.obstacle.clone().or(self.conditions.obstacle.clone()).filter(|_| !self.watch.has_called)
    }

    fn is_raised(&self, invite: &Message) -> bool {
        let normal = self.device.on_network.priorities.get(&CallKind::Basic).map(ToString::to_string);
        let asked = items(&invite.ies, Ie::ResourcePriority);
        invite.raises().is_some() || !(asked.is_empty() || normal.is_some_and(|normal| asked.contains(&normal)))
    }

    /// Whether a correct device may send this at any time.
    fn is_routine(&mut self, decoded: &Decoded, message: &Message, heard: &Heard) -> bool {
        let Watch { answered, asked, .. } = &self.watch;
        match message.kind {
            SipInvite => false,
            SipReInvite => self.watch.refreshes.is_refresh(decoded),
            // What is left of the call before this case.
            SipBye | SipCancel => !agree(answered, message, &[Ie::SipCallId]),
            SipResponse => message.ies.number(Ie::Status) < Some(200) || !agree(asked, message, &TRANSACTION),
            Dwa => !agree(asked, message, &TRANSACTION),
            GarModify | GarDeactivate | Dpr => self.leaves_bearer_be(message),
            Cer if heard.time > self.conditions.start => {
                self.doubts.note_interference(Some("the server's connection broke and was opened again".to_owned()));
                true
            }
            // The opening of the connection is shown to a case that asks for it.
            _ => heard.time > self.conditions.start || !self.case.needs.opening,
        }
    }

    /// Where a message is not of the call, the transaction or the bearer that the case is about.
    fn misdirection(&self, message: &Message) -> Vec<Difference> {
        let mut bearer = Ies::default();
        self.watch.bearer.iter().flat_map(|(id, _)| id.ies()).for_each(|(ie, value)| bearer.set(ie, value));
        let (ours, ies): (&Ies, &[Ie]) = match message.kind {
            SipReInvite | SipBye | SipInfo | SipUpdate => (&self.watch.answered, &DIALOG),
            // The ACK of a refusal is part of the INVITE's transaction.
            SipAck if self.watch.answered.number(Ie::Status) >= Some(300) => {
                (&self.watch.answered, &[Ie::SipCallId, Ie::FromTag, Ie::ToTag, Ie::Cseq, Ie::Branch])
            }
            SipAck => (&self.watch.answered, &[Ie::SipCallId, Ie::FromTag, Ie::ToTag, Ie::Cseq]),
            SipResponse => {
                (&self.watch.asked, &[Ie::SipCallId, Ie::FromTag, Ie::ToTag, Ie::Cseq, Ie::Method, Ie::Branch])
            }
            Dwa => (&self.watch.asked, &TRANSACTION),
            GarModify | GarDeactivate => (&bearer, &[Ie::Tmgi, Ie::FlowId]),
            _ => return Vec::new(),
        };
        let differing = ies.iter().filter(|ie| ours.has(**ie) && ours.get(**ie) != message.get(**ie));
        differing.map(|ie| Difference::between(*ie, ours.get(*ie), message.get(*ie))).collect()
    }
}
