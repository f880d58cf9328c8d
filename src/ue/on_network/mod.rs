//! The reference client and the reference server, and what carries their messages.

pub mod client;
pub mod edits;
pub mod server;

pub use client::Client;
pub use server::Server;

use super::machine::Outgoing;
use crate::random::Random;
use crate::sip::{Agent, Dialog, offer};
use crate::spec::Device;
use crate::time::Instant;
use crate::wire::on_network::sip::{Sip, Start};
use crate::wire::on_network::{self, mb2};
use crate::wire::{Datagram, Family, Ie, Message, MessageType::*, Route, Transport};
use std::net::SocketAddr;

/// The port in virtual time. On the wire the system picks one.
const OWN_PORT: u16 = 50_600;

/// Puts the machines' messages into their dialog or their Diameter session.
pub struct Terminal {
    pub agent: Agent,
    route: Route,
    user: String,
    call: Option<Dialog>,
    /// The final response that an ACK is for.
    response: Option<Sip>,
    requests: u32,
}

impl Terminal {
    pub fn new(device: &Device, random: Random) -> Terminal {
        let transport = if device.is_server() { Transport::Tcp } else { device.on_network.transport };
        let (agent, route) = (
            Agent::new(SocketAddr::new(device.address, OWN_PORT), random),
            Route { transport, remote: device.served_at() },
        );
        Terminal { agent, route, user: device.user_id.clone(), call: None, response: None, requests: 0 }
    }

    pub fn route(&self) -> Route {
        self.route
    }

    /// What is news to the machines.
    pub fn receive(&mut self, datagram: &Datagram) -> Vec<Message> {
        let mut messages: Vec<_> =
            on_network::decode(&datagram.payload).iter().filter_map(|decoded| decoded.well_formed().cloned()).collect();
        if messages.first().is_none_or(|message| message.kind.family() == Family::Diameter) {
            return messages;
        }
        match self.agent.receive(datagram) {
            Some(sip) if matches!(sip.start, Start::Response { .. }) && sip.method() == SipInvite.method() => {
                if let Some(call) =
                    self.call.as_mut().filter(|_| matches!(sip.start, Start::Response { status: ..300 }))
                {
                    call.remote = sip.headers.first("To").unwrap_or_default().to_owned();
                    call.refresh(&sip, self.route);
                }
                self.response = Some(sip);
            }
            Some(_) => {}
            None => messages.clear(),
        }
        messages
    }

    pub fn send(&mut self, Outgoing { mut message, edits, .. }: Outgoing, now: Instant) {
        match message.kind {
            kind if kind.family() == Family::Diameter => {
                if !message.ies.has(Ie::HopByHop) {
                    self.requests += 1;
                    message = message.with(Ie::HopByHop, self.requests).with(Ie::EndToEnd, self.requests);
                }
                let mut octets = mb2::build(&message).encode();
                edits.iter().for_each(|edit| edit(&mut octets));
                self.agent.outbox.push((self.route, octets.into()));
            }
            KeepAlive => self.agent.outbox.push((self.route, b"\r\n\r\n"[..].into())),
            SipAck => self.response.iter().for_each(|response| self.agent.acknowledge(response, &edits)),
            SipResponse => {
                let (method, status) =
                    (message.ies.text(Ie::Method).cloned().unwrap_or_default(), message.ies.number(Ie::Status));
                let answer = message.ies.text(Ie::Sdp).map(|offer| offer::answer(offer, self.agent.local.ip()).into());
                message.ies.put(Ie::Sdp, answer);
                self.agent.respond(
                    &method.lossy(),
                    status.map_or(200, |status| status as u16),
                    (&message.ies, &[]),
                    &edits,
                    now,
                );
            }
            SipReInvite | SipBye | SipUpdate => {
                self.call.iter_mut().for_each(|call| self.agent.request(call, &message, &[], &edits, now))
            }
            kind => {
                let target = message.ies.text(Ie::RequestUri).map_or(self.user.clone(), ToString::to_string);
                let mut dialog = Dialog {
                    call_id: self.agent.token(),
                    local: format!("<{}>;tag={}", self.user, self.agent.token()),
                    remote: format!("<{}>", if kind == SipRegister { &self.user } else { &target }),
                    target,
                    route_set: Vec::new(),
                    route: self.route,
                    cseq: 0,
                };
                let event = matches!(kind, SipPublish | SipSubscribe).then(|| ("Event", "presence".to_owned()));
                self.agent.request(&mut dialog, &message, event.as_slice(), &edits, now);
                self.call = if kind == SipInvite { Some(dialog) } else { self.call.take() };
            }
        }
    }

    pub fn take_datagrams(&mut self, time: Instant) -> Vec<Datagram> {
        let source = self.agent.local;
        let datagram = |(Route { transport, remote }, payload)| Datagram {
            time,
            source,
            destination: remote,
            ttl: None,
            payload,
            transport,
        };
        self.agent.outbox.drain(..).map(datagram).collect()
    }
}
