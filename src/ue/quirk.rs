//! The seam through which faults and freedoms change the UE without touching its logic.
//!
//! A quirk is handed each turn of a machine. It may change the event, skip or [`Turn::run`] the
//! correct procedure, and then change the machine's state, its timers or what it sent.

use super::machine::{Context, Event, Machine, Outgoing};
use super::{Alert, Broadcast, Calls, Client, Floor, GroupCall, PrivateCall, Server};
use crate::sip::Edit;
use crate::spec::{Action, Counter};
use crate::time::Span;
use crate::wire::{Ie, Ies, Message, MessageType, Value};

pub type Hook<M> = fn(&mut Turn<M>);

#[derive(Clone, Copy)]
pub enum Quirk {
    Group(Hook<GroupCall>),
    Broadcast(Hook<Broadcast>),
    Private(Hook<PrivateCall>),
    Alert(Hook<Alert>),
    Floor(Hook<Floor>),
    Client(Hook<Client>),
    Server(Hook<Server>),
    /// Plants an [`Around`] in one sort of machine.
    Mechanical(&'static (dyn Fn(&mut Calls) + Send + Sync)),
}

/// As a hook, but it has a memory and sees every machine of its sort.
pub trait Around<M: Machine>: Send {
    /// Takes the turn of `all[index]`.
    fn turn(&mut self, all: &mut [M], index: usize, event: Event<M::Timer>, hooks: &[Hook<M>], cx: &mut Context);
    fn reset(&mut self);
}

pub struct Turn<'a, M: Machine> {
    pub event: Event<M::Timer>,
    /// The machine as it was when the turn began.
    pub was: M,
    pub is: &'a mut M,
    pub cx: &'a mut Context,
    inner: &'a [Hook<M>],
    first_sent: usize,
    ran: bool,
}

impl<M: Machine> Turn<'_, M> {
    pub fn take(machine: &mut M, event: Event<M::Timer>, hooks: &[Hook<M>], cx: &mut Context) {
        let Some((hook, inner)) = hooks.split_first() else { return machine.handle(&event, cx) };
        let first_sent = cx.outbox.len();
        let mut turn = Turn { event, was: machine.clone(), is: machine, cx, inner, first_sent, ran: false };
        hook(&mut turn);
        turn.run();
    }

    /// Carries out the correct procedure, unless that was done or skipped. It follows the hook otherwise.
    pub fn run(&mut self) -> &mut Self {
        if !std::mem::replace(&mut self.ran, true) {
            self.also(self.event.clone());
        }
        self
    }

    /// Leaves the correct procedure out if `condition` holds.
    pub fn skip_if(&mut self, condition: bool) {
        self.ran |= condition;
    }

    /// Has the machine handle another event.
    pub fn also(&mut self, event: Event<M::Timer>) {
        Turn::take(self.is, event, self.inner, self.cx);
    }

    pub fn got(&self, kind: MessageType) -> bool {
        matches!(&self.event, Event::Message(received) if received.message.kind == kind)
    }

    pub fn asked(&self, action: Action) -> bool {
        matches!(&self.event, Event::User(asked) if *asked == action)
    }

    pub fn expired(&self, timer: M::Timer) -> bool {
        matches!(self.event, Event::Expiry(expired) if expired == timer)
    }

    /// The message being received.
    pub fn received(&mut self) -> Option<&mut Message> {
        match &mut self.event {
            Event::Message(received) => Some(&mut received.message),
            _ => None,
        }
    }

    /// The IEs of the message being received, if it is of this type.
    pub fn incoming(&mut self, kind: MessageType) -> Option<&mut Ies> {
        self.received().filter(|message| message.kind == kind).map(|message| &mut message.ies)
    }

    /// Runs the procedure, and gives what it sends.
    pub fn outgoing(&mut self) -> &mut [Outgoing] {
        self.run();
        &mut self.cx.outbox[self.first_sent..]
    }

    /// Runs the procedure, and changes each message of this type that it sends.
    pub fn rewrite(&mut self, kind: MessageType, mut change: impl FnMut(&mut Ies)) {
        let sent = self.outgoing().iter_mut().filter(|outgoing| outgoing.message.kind == kind);
        sent.for_each(|outgoing| change(&mut outgoing.message.ies));
    }

    /// Runs the procedure, and edits the octets of each message of this type that it sends.
    pub fn edit(&mut self, kind: MessageType, edit: Edit) {
        self.outgoing().iter_mut().filter(|out| out.message.kind == kind).for_each(|out| out.edits.push(edit));
    }

    pub fn send_with(&mut self, kind: MessageType, ie: Ie, value: impl Into<Value>) {
        let value = value.into();
        self.rewrite(kind, |ies| ies.set(ie, value.clone()));
    }

    /// Runs the procedure, and drops each message of this type that it sends.
    pub fn withhold(&mut self, kind: MessageType) {
        self.run();
        let sent = self.cx.outbox.split_off(self.first_sent);
        self.cx.outbox.extend(sent.into_iter().filter(|outgoing| outgoing.message.kind != kind));
    }

    /// Runs the procedure, and gives the value it started this timer with.
    pub fn started(&mut self, timer: M::Timer) -> Option<Span> {
        self.run();
        let deadline = self.is.timers().deadline(timer)?;
        (Some(deadline) != self.was.timers().deadline(timer)).then(|| deadline - self.cx.now)
    }

    /// Runs the procedure, and changes the value of this timer if it was started.
    pub fn retime(&mut self, timer: M::Timer, change: impl FnOnce(Span) -> Span) {
        if let Some(value) = self.started(timer) {
            self.is.timers().start(timer, change(value), self.cx);
        }
    }

    pub fn scale(&mut self, timer: M::Timer, percent: i64) {
        self.retime(timer, |value| value.scaled(percent, 100));
    }

    /// Runs the procedure with a counter's limit moved.
    pub fn count_off(&mut self, counter: Counter, by: i32) {
        let settings = self.cx.settings.clone();
        self.cx.settings.counters.insert(counter, settings.counter(counter).saturating_add_signed(by));
        self.run().cx.settings = settings;
    }

    /// Runs the procedure as if the user had every right.
    pub fn ignore_rights(&mut self) {
        let lacks = std::mem::take(&mut self.cx.device.lacks);
        self.run().cx.device.lacks = lacks;
    }

    /// Runs the procedure; if `condition` holds, undoes whatever it did to this timer.
    pub fn leave_timer_if(&mut self, condition: bool, timer: M::Timer) {
        self.run();
        if condition {
            self.is.timers().set(timer, self.was.timers().deadline(timer));
        }
    }
}
