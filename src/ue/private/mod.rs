//! The machines that a UE has for each remote user, and the values they store.
//!
//! A MIKEY message in an offer is carried along with the SDP, and never verified.

mod control;
mod emergency;

use super::floor::{Role, Session};
use super::machine::{Context, Event, Machine, Timers};
use crate::spec::{Counter, Timer};
use crate::wire::sdp::Sdp;
use crate::wire::{CallType, Commencement, Identifier, Ie, Message, MessageType, Reason, Text};
use std::net::IpAddr;

/// The states of private call control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Start-stop.
    P0,
    /// Ignoring same call id.
    P1,
    /// Waiting for call response.
    P2,
    /// Waiting for release response.
    P3,
    /// Part of ongoing call.
    P4,
    /// Pending.
    P5,
}

/// The states of private call type control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeState {
    /// Waiting for the call to be established.
    Q0,
    /// In-progress private call.
    Q1,
    /// In-progress emergency private call.
    Q2,
}

#[derive(Clone, Debug)]
pub struct PrivateCall {
    pub peer: Text,
    pub address: IpAddr,
    pub state: State,
    pub type_state: TypeState,
    pub id: Identifier,
    /// Whether this UE's user is the caller. An upgrade makes the upgrading user the caller.
    pub is_caller: bool,
    pub originated: bool,
    pub commencement: Commencement,
    pub call_type: CallType,
    pub own_sdp: Text,
    pub peer_sdp: Text,
    /// Copies sent of the message that is being repeated: CFP1, CFP3, CFP4 or CFP6.
    pub copies: u32,
    /// The TFP timers are configured values, so they go by those names.
    pub timers: Timers<Timer>,
}

/// The timer and the counter of a message that is repeated.
fn repetition(kind: MessageType) -> (Timer, Counter) {
    match kind {
        MessageType::PrivateSetupRequest => (Timer::Tfp1, Counter::Cfp1),
        MessageType::PrivateRelease => (Timer::Tfp3, Counter::Cfp3),
        MessageType::PrivateAccept => (Timer::Tfp4, Counter::Cfp4),
        _ => (Timer::Tfp6, Counter::Cfp6),
    }
}

/// The other user that a private call message names, if it names this UE's too.
pub fn peer_in<'m>(message: &'m Message, cx: &Context) -> Option<&'m Text> {
    let (caller, callee) = (message.ies.text(Ie::Caller)?, message.ies.text(Ie::Callee)?);
    let own = cx.device.user_id.as_bytes();
    if callee.as_bytes() == own { Some(caller) } else { (caller.as_bytes() == own).then_some(callee) }
}

/// Whether an offer has speech in a codec that this UE has.
fn is_usable(offer: &Text, cx: &Context) -> bool {
    let text = offer.lossy();
    Sdp::parse(&text, cx.device.dialect).medium("audio").is_some_and(|audio| {
        audio.formats.contains(&"0")
            || audio.lines.attributes("rtpmap").any(|map| map.to_uppercase().contains("AMR-WB"))
    })
}

impl PrivateCall {
    pub fn new(peer: Text, address: IpAddr) -> PrivateCall {
        PrivateCall {
            peer,
            address,
            state: State::P0,
            type_state: TypeState::Q0,
            id: Identifier(0),
            is_caller: false,
            originated: false,
            commencement: Commencement::Automatic,
            call_type: CallType::Private,
            own_sdp: Text::default(),
            peer_sdp: Text::default(),
            copies: 0,
            timers: Timers::default(),
        }
    }

    pub fn session(&self) -> Option<Session<'_>> {
        let role = if self.originated { Role::Originator } else { Role::Listener };
        let (own_sdp, peer_sdp) = (&self.own_sdp, &self.peer_sdp);
        (self.state == State::P4).then_some(Session {
            id: self.id,
            own_sdp,
            peer_sdp,
            address: self.address,
            call_type: self.call_type,
            role,
        })
    }

    pub fn message(&self, kind: MessageType, cx: &Context) -> Message {
        let (own, peer) = (cx.own_id(), self.peer.clone());
        let (caller, callee) = if self.is_caller { (own, peer) } else { (peer, own) };
        Message::new(kind)
            .with(Ie::CallId, self.id)
            .with(Ie::Commencement, self.commencement)
            .with(Ie::CallType, self.call_type)
            .with(Ie::Caller, caller)
            .with(Ie::Callee, callee)
            .with(Ie::Sdp, self.own_sdp.clone())
    }

    pub fn send(&self, kind: MessageType, cx: &mut Context) {
        cx.send(self.message(kind, cx), self.address);
    }

    fn reject(&self, reason: Reason, cx: &mut Context) {
        cx.send(self.message(MessageType::PrivateReject, cx).with(Ie::Reason, reason), self.address);
    }

    pub fn start(&mut self, timer: Timer, cx: &Context) {
        self.timers.start(timer, cx.value(timer), cx);
    }

    /// Sends the first copy of a message that a timer repeats.
    fn send_first(&mut self, kind: MessageType, cx: &mut Context) {
        self.copies = 0;
        self.send_again(kind, cx);
    }

    /// Sends another copy, unless the counter is at its limit.
    fn send_again(&mut self, kind: MessageType, cx: &mut Context) -> bool {
        let (timer, counter) = repetition(kind);
        let is_below_limit = self.copies < cx.settings.counter(counter);
        if is_below_limit {
            self.copies += 1;
            self.send(kind, cx);
            self.start(timer, cx);
        }
        is_below_limit
    }

    /// The steps that every way out of a call ends with.
    pub fn end(&mut self, cx: &Context) {
        (self.state, self.type_state, self.timers) = (State::P1, TypeState::Q0, Timers::default());
        self.start(Timer::Tfp7, cx);
    }
}

impl Machine for PrivateCall {
    type Timer = Timer;

    fn handle(&mut self, event: &Event<Timer>, cx: &mut Context) {
        match event {
            Event::Message(received) if received.message.kind == MessageType::Rtp => self.on_media(received.source, cx),
            Event::Message(received) if peer_in(&received.message, cx) == Some(&self.peer) => {
                // An established call's SETUP REQUEST, ACCEPT and REJECT are about its type.
                if self.state == State::P4 {
                    self.on_type_message(&received.message, cx);
                }
                self.on_message(&received.message, received.source, cx);
            }
            Event::User(action) => {
                self.on_action(action, cx);
                self.on_type_action(action, cx);
            }
            Event::Expiry(timer) if self.state == State::P4 && *timer != Timer::Tfp5 => self.on_type_expiry(*timer, cx),
            Event::Expiry(timer) => self.on_expiry(*timer, cx),
            _ => {}
        }
    }

    fn timers(&mut self) -> &mut Timers<Timer> {
        &mut self.timers
    }
}
