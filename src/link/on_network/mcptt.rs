//! The MCPTT server that a client talks to, with the SIP core before it. It asks for no authentication.

use crate::engine::Standing;
use crate::random::Random;
use crate::sip::{Agent, Dialog, offer};
use crate::time::Instant;
use crate::wire::on_network::sip::{Sip, parameter, split, uri_in};
use crate::wire::on_network::{self, FEATURE_TAG, ICSI, ICSI_TAG, Refreshes};
use crate::wire::sdp::Session;
use crate::wire::{Datagram, Ie, Ies, Message, MessageType::*, Text, Transport};
use std::net::SocketAddr;

const DEFAULT_EXPIRES: &str = "3600";

pub struct McpttServer {
    pub agent: Agent,
    pub standing: Standing,
    call: Option<Dialog>,
    /// The client's latest offer, and what we last sent.
    offer: Option<Text>,
    own_sdp: Option<Text>,
    /// In a case, a step gives an INVITE its final response.
    is_in_case: bool,
    pub refreshes: Refreshes,
}

impl McpttServer {
    pub fn new(local: SocketAddr, random: Random) -> McpttServer {
        let agent = Agent::new(local, random);
        let (standing, call, offer, own_sdp, is_in_case, refreshes) = Default::default();
        McpttServer { agent, standing, call, offer, own_sdp, is_in_case, refreshes }
    }

    pub fn begin_case(&mut self) {
        self.agent.stop_repeating();
        (self.call, self.is_in_case) = (None, true);
    }

    /// A case that ended early must not leave the client waiting.
    pub fn end_case(&mut self, now: Instant) {
        self.is_in_case = false;
        while self.answer(SipInvite.method(), 480, &[], now).is_some() {}
    }

    pub fn receive(&mut self, datagram: &Datagram, now: Instant) {
        let decoded = on_network::decode(&datagram.payload).swap_remove(0);
        let is_register = decoded.message().is_some_and(|message| message.kind == SipRegister);
        self.standing.obstacle =
            decoded.obstacle().map(str::to_owned).or(self.standing.obstacle.take().filter(|_| !is_register));
        // The ping of RFC 5626.
        if datagram.transport == Transport::Tcp && datagram.payload == b"\r\n\r\n"[..] {
            self.agent.outbox.push((datagram.way_back(), b"\r\n"[..].into()));
        }
        let Some((sip, message)) = self.agent.receive(datagram).zip(decoded.message()) else { return };
        let (method, is_of_call) = (sip.method(), self.call.as_ref().is_some_and(|call| call.holds(&sip)));
        if let Some(call) = self.call.as_mut().filter(|_| is_of_call && matches!(message.kind, SipReInvite | SipUpdate))
        {
            call.refresh(&sip, datagram.way_back());
        }
        if matches!(message.kind, SipInvite | SipReInvite | SipUpdate) {
            self.offer = message.ies.text(Ie::Sdp).cloned();
        }
        let status = match message.kind {
            SipResponse if method == SipInvite.method() => return self.agent.acknowledge(&sip, &[]),
            SipResponse => return,
            _ if decoded.well_formed().is_none() => 400,
            SipRegister => return self.register(&sip, now),
            SipPublish | SipSubscribe => return self.keep(&sip, now),
            SipReInvite | SipUpdate | SipBye | SipInfo if !is_of_call => 481,
            SipInvite | SipReInvite if self.is_in_case && !self.refreshes.is_refresh(&decoded) => {
                self.refreshes.note_request(message);
                100
            }
            SipInvite | SipReInvite | SipUpdate => return self.accept(method, 200, Ies::default(), now),
            SipRefer | SipRequest => 501,
            _ => 200,
        };
        self.answer(method, status, &[], now);
        if message.kind == SipBye && is_of_call {
            self.call = None;
        }
        let is_cancelled =
            self.agent.unanswered(SipInvite.method()).is_some_and(|invite| invite.branch() == sip.branch());
        if message.kind == SipCancel && is_cancelled {
            self.answer(SipInvite.method(), 487, &[], now);
        }
    }

    /// Sends what a step asks for, if there is an INVITE to answer or a call to send it in.
    pub fn say(&mut self, message: &Message, now: Instant) {
        self.refreshes.note_sent(message);
        let mut message = message.clone();
        if message.kind == SipResponse {
            let status = message.ies.number(Ie::Status).and_then(|status| status.try_into().ok()).unwrap_or(200);
            return match status {
                200..300 => self.accept(SipInvite.method(), status, message.ies, now),
                _ => drop(self.agent.respond(SipInvite.method(), status, (&message.ies, &[]), &[], now)),
            };
        }
        let mut fields = Vec::new();
        if message.kind == SipReInvite {
            let sdp = self.own_sdp.clone();
            complete(&mut message.ies, sdp);
        } else if message.kind == SipInfo {
            fields = vec![
                ("Info-Package", "g.3gpp.mcptt-info".to_owned()),
                ("Content-Disposition", "Info-Package".to_owned()),
            ];
        }
        if let Some(call) = &mut self.call {
            self.agent.request(call, &message, &fields, &[], now);
        }
        self.call.take_if(|_| message.kind == SipBye);
    }

    fn answer(&mut self, method: &str, status: u16, fields: &[(&str, String)], now: Instant) -> Option<Dialog> {
        self.agent.respond(method, status, (&Ies::default(), fields), &[], now)
    }

    /// Grants an INVITE or an UPDATE.
    fn accept(&mut self, method: &str, status: u16, mut ies: Ies, now: Instant) {
        let Some(request) = self.agent.unanswered(method) else { return };
        let (kind, address) = (request.kind(), self.agent.local.ip());
        // The client is left to refresh the session.
        let timer = request.headers.first("Session-Expires").and_then(|value| split(value, ';').next());
        let timer = timer
            .map(|seconds| [("Session-Expires", format!("{seconds};refresher=uac")), ("Require", "timer".to_owned())]);
        let fresh = || {
            Session { id: 1, author: address, connection: address, port: 30_000 }
                .write(crate::spec::Profile::Mcptt.codec())
        };
        let sdp = self
            .offer
            .as_ref()
            .map(|offer| offer::answer(offer, address))
            .or(self.own_sdp.take())
            .unwrap_or_else(fresh);
        self.own_sdp = Some(sdp.clone());
        complete(&mut ies, Some(sdp).filter(|_| kind != SipUpdate || self.offer.is_some()));
        let dialog = self.agent.respond(method, status, (&ies, timer.as_ref().map_or(&[], |fields| fields)), &[], now);
        if kind == SipInvite {
            self.call = dialog;
        }
    }

    fn register(&mut self, request: &Sip, now: Instant) {
        let expires = request.headers.first("Expires").unwrap_or(DEFAULT_EXPIRES);
        let contacts =
            request.headers.list("Contact").filter(|contact| parameter(contact, "expires").unwrap_or(expires) != "0");
        let bindings = contacts.take(8).map(|contact| match parameter(contact, "expires") {
            Some(_) => ("Contact", contact.to_owned()),
            None => ("Contact", format!("{contact};expires={expires}")),
        });
        let mut fields: Vec<_> = bindings.collect();
        self.standing.is_attached |= !fields.is_empty();
        fields.push(("P-Associated-URI", format!("<{}>", uri_in(request.headers.first("To").unwrap_or_default()))));
        self.answer(request.method(), 200, &fields, now);
    }

    /// Accepts a PUBLISH or a SUBSCRIBE. The NOTIFY that the latter is owed says nothing.
    fn keep(&mut self, request: &Sip, now: Instant) {
        let expires = request.headers.first("Expires").unwrap_or(DEFAULT_EXPIRES);
        let mut fields = vec![("Expires", expires.to_owned())];
        fields.extend((request.kind() == SipPublish).then(|| ("SIP-ETag", self.agent.token())));
        let dialog = self.answer(request.method(), 200, &fields, now);
        if let Some(mut dialog) = dialog.filter(|_| request.kind() == SipSubscribe) {
            // A refresh has a higher number than the SUBSCRIBE before it, so its NOTIFY has too.
            dialog.cseq = request.cseq().map_or(0, |(number, _)| number);
            let state = if expires == "0" { "terminated".to_owned() } else { format!("active;expires={expires}") };
            let event = request.headers.first("Event").unwrap_or_default().to_owned();
            self.agent.request(
                &mut dialog,
                &Message::new(SipNotify),
                &[("Event", event), ("Subscription-State", state)],
                &[],
                now,
            );
        }
    }
}

/// Adds what a focus puts into an offer or an answer, unless a step has named it.
fn complete(ies: &mut Ies, sdp: Option<Text>) {
    if !ies.has(Ie::ContactTags) {
        ies.set(Ie::ContactTags, format!("{FEATURE_TAG}, {ICSI_TAG}={ICSI}, isfocus").as_str());
    }
    if !ies.has(Ie::Sdp) {
        ies.put(Ie::Sdp, sdp.map(Into::into));
    }
}
