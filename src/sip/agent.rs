//! The transactions of one SIP user agent: matching, retransmitting, and absorbing repeats.

use super::Dialog;
use crate::random::Random;
use crate::time::{Instant, Span};
use crate::wire::on_network::sip::{Sip, Start, split, uri_in};
use crate::wire::on_network::write::Head;
use crate::wire::{Datagram, Ie, Ies, Message, MessageType, Route, Transport};
use bytes::Bytes;
use std::collections::VecDeque;
use std::net::SocketAddr;

const T1: Span = Span::millis(500);
const T2: Span = Span::secs(4);
/// 64 times T1: when a transaction is given up.
const PATIENCE: Span = Span::secs(32);
/// The transactions that are remembered in each direction.
const REMEMBERED: usize = 64;

/// A change to the octets of a message before it is first sent.
pub type Edit = fn(&mut Vec<u8>);

/// A message that has been sent, and when it is sent again.
struct Sent {
    route: Route,
    payload: Bytes,
    repeat: Option<Repeat>,
}

struct Repeat {
    due: Instant,
    interval: Span,
    longest: Span,
    until: Instant,
}

struct Incoming {
    request: Sip,
    /// Where it came from.
    route: Route,
    tag: String,
    response: Option<Sent>,
    is_final: bool,
}

struct Outgoing {
    /// As it was for this request.
    dialog: Dialog,
    method: &'static str,
    branch: String,
    request: Sent,
    is_answered: bool,
    ack: Option<Sent>,
}

pub struct Agent {
    /// What Via and Contact name.
    pub local: SocketAddr,
    random: Random,
    incoming: VecDeque<Incoming>,
    outgoing: VecDeque<Outgoing>,
    /// What is to be sent now.
    pub outbox: Vec<(Route, Bytes)>,
}

impl Repeat {
    fn from(now: Instant, longest: Span) -> Repeat {
        Repeat { due: now + T1, interval: T1, longest, until: now + PATIENCE }
    }
}

impl Sent {
    fn new(
        route: Route,
        mut octets: Vec<u8>,
        edits: &[Edit],
        repeat: Option<Repeat>,
        outbox: &mut Vec<(Route, Bytes)>,
    ) -> Sent {
        edits.iter().for_each(|edit| edit(&mut octets));
        let sent = Sent { route, payload: octets.into(), repeat };
        outbox.push(sent.again());
        sent
    }

    fn again(&self) -> (Route, Bytes) {
        (self.route, self.payload.clone())
    }
}

fn remember<T>(list: &mut VecDeque<T>, item: T) {
    list.truncate(REMEMBERED - 1);
    list.push_front(item);
}

impl Agent {
    pub fn new(local: SocketAddr, random: Random) -> Agent {
        Agent { local, random, incoming: VecDeque::new(), outgoing: VecDeque::new(), outbox: Vec::new() }
    }

    /// For a tag, a branch or a Call-ID.
    pub fn token(&mut self) -> String {
        format!("{:012x}", self.random.below(1 << 48))
    }

    /// The message, if it is news: a new request other than ACK, or the first final response to one of ours.
    pub fn receive(&mut self, datagram: &Datagram) -> Option<Sip> {
        let sip = Sip::parse(&datagram.payload).ok().filter(|sip| sip.cseq().is_some() && !sip.top_via().is_empty())?;
        match sip.start {
            Start::Response { status } => self.take_response(&sip, status),
            Start::Request { .. } => self.take_request(&sip, datagram.way_back()),
        }
        .then_some(sip)
    }

    fn take_request(&mut self, sip: &Sip, route: Route) -> bool {
        let number = |sip: &Sip| sip.cseq().map(|(number, _)| number);
        let mut alike = self
            .incoming
            .iter_mut()
            .filter(|known| known.request.call_id() == sip.call_id() && number(&known.request) == number(sip));
        if sip.kind() == MessageType::SipAck {
            alike.filter_map(|known| known.response.as_mut()).for_each(|response| response.repeat = None);
            return false;
        }
        if let Some(known) =
            alike.find(|known| known.request.method() == sip.method() && known.request.branch() == sip.branch())
        {
            self.outbox.extend(known.response.as_ref().map(Sent::again));
            return false;
        }
        let tag = self.token();
        remember(&mut self.incoming, Incoming { request: sip.clone(), route, tag, response: None, is_final: false });
        true
    }

    fn take_response(&mut self, sip: &Sip, status: u16) -> bool {
        let is_ours = |asked: &&mut Outgoing| Some(&*asked.branch) == sip.branch() && asked.method == sip.method();
        let Some(asked) = self.outgoing.iter_mut().find(is_ours) else { return false };
        if status >= 200 || asked.method == MessageType::SipInvite.method() {
            asked.request.repeat = None;
        }
        if status >= 200 {
            self.outbox.extend(asked.ack.as_ref().map(Sent::again));
        }
        status >= 200 && !std::mem::replace(&mut asked.is_answered, true)
    }

    /// The latest request with this method that has no final response yet.
    pub fn unanswered(&self, method: &str) -> Option<&Sip> {
        let open = self.incoming.iter().find(|known| !known.is_final && known.request.method() == method);
        open.map(|known| &known.request)
    }

    /// Answers that request, and gives the dialog that it is of or would set up.
    pub fn respond(
        &mut self,
        method: &str,
        status: u16,
        (ies, fields): (&Ies, &[(&str, String)]),
        edits: &[Edit],
        now: Instant,
    ) -> Option<Dialog> {
        let known = self.incoming.iter_mut().find(|known| !known.is_final && known.request.method() == method)?;
        let (request, mut head) = (&known.request, Head::response(status));
        let dialog = Dialog::answering(request, &known.tag, known.route);
        for (position, via) in request.headers.list("Via").enumerate() {
            head.add("Via", if position == 0 { as_received(via, known.route.remote) } else { via.to_owned() });
        }
        head.add_all(dialog.route_set.iter().map(|hop| ("Record-Route", hop)));
        head.add("From", &dialog.remote).add("To", &dialog.local).add("Call-ID", &dialog.call_id);
        head.add("CSeq", request.headers.first("CSeq").unwrap_or_default());
        use MessageType::{SipInvite, SipReInvite, SipSubscribe, SipUpdate};
        if (101..300).contains(&status) && matches!(request.kind(), SipInvite | SipReInvite | SipUpdate | SipSubscribe)
        {
            head.contact(&contact(self.local, known.route), ies);
        }
        head.add_all(fields.iter().cloned());
        let (mut route, is_udp) = (known.route, known.route.transport == Transport::Udp);
        route.remote.set_port(request.response_port().filter(|_| is_udp).unwrap_or(route.remote.port()));
        // A 2xx is repeated on any transport, because a later hop may be UDP.
        let is_repeated = method == SipInvite.method() && (status / 100 == 2 || (status >= 300 && is_udp));
        let repeat = is_repeated.then(|| Repeat::from(now, T2));
        known.response = Some(Sent::new(route, head.finish(ies), edits, repeat, &mut self.outbox));
        known.is_final = status >= 200;
        Some(dialog)
    }

    /// Sends a request of the dialog. The IEs `cseq` and `to_tag` override the dialog's.
    pub fn request(
        &mut self,
        dialog: &mut Dialog,
        message: &Message,
        fields: &[(&str, String)],
        edits: &[Edit],
        now: Instant,
    ) {
        dialog.cseq = dialog.cseq.wrapping_add(1);
        let (ies, method, mut dialog) = (&message.ies, message.kind.method(), dialog.clone());
        dialog.cseq = ies.number(Ie::Cseq).unwrap_or(dialog.cseq);
        if let Some(tag) = ies.get(Ie::ToTag) {
            dialog.remote = format!("<{}>;tag={tag}", uri_in(&dialog.remote));
        }
        let branch = self.branch();
        let mut head = self.head(&dialog, method, &branch);
        if !matches!(message.kind, MessageType::SipBye | MessageType::SipInfo | MessageType::SipPublish) {
            head.contact(&contact(self.local, dialog.route), ies);
        }
        head.add_all(fields.iter().cloned());
        let longest = if method == MessageType::SipInvite.method() { PATIENCE } else { T2 };
        let repeat = (dialog.route.transport == Transport::Udp).then(|| Repeat::from(now, longest));
        let request = Sent::new(dialog.route, head.finish(ies), edits, repeat, &mut self.outbox);
        remember(&mut self.outgoing, Outgoing { dialog, method, branch, request, is_answered: false, ack: None });
    }

    /// Sends the ACK for a final response to one of our INVITEs, now and whenever the response comes again.
    pub fn acknowledge(&mut self, response: &Sip, edits: &[Edit]) {
        let Some(position) = self.outgoing.iter().position(|asked| Some(&*asked.branch) == response.branch()) else {
            return;
        };
        let (mut dialog, mut branch) = (self.outgoing[position].dialog.clone(), self.outgoing[position].branch.clone());
        dialog.remote = response.headers.first("To").unwrap_or_default().to_owned();
        // The ACK for a refusal is part of the INVITE's transaction; that for a 2xx is one of its own.
        if matches!(response.start, Start::Response { status: ..300 }) {
            dialog.refresh(response, dialog.route);
            branch = self.branch();
        }
        let octets = self.head(&dialog, MessageType::SipAck.method(), &branch).finish(&Ies::default());
        self.outgoing[position].ack = Some(Sent::new(dialog.route, octets, edits, None, &mut self.outbox));
    }

    fn branch(&mut self) -> String {
        format!("z9hG4bK{}", self.token())
    }

    fn head(&self, dialog: &Dialog, method: &str, branch: &str) -> Head {
        let (mut head, transport) =
            (Head::request(method, &dialog.target), dialog.route.transport.to_string().to_uppercase());
        head.add("Via", format!("SIP/2.0/{transport} {};branch={branch};rport", self.local)).add("Max-Forwards", 70);
        head.add_all(dialog.route_set.iter().map(|hop| ("Route", hop)));
        head.add("From", &dialog.local).add("To", &dialog.remote).add("Call-ID", &dialog.call_id);
        head.add("CSeq", format!("{} {method}", dialog.cseq));
        head
    }

    fn sent(&mut self) -> impl Iterator<Item = &mut Sent> {
        let responses = self.incoming.iter_mut().filter_map(|known| known.response.as_mut());
        responses.chain(self.outgoing.iter_mut().map(|asked| &mut asked.request))
    }

    /// When the next retransmission is due.
    pub fn deadline(&mut self) -> Option<Instant> {
        self.sent().filter_map(|sent| Some(sent.repeat.as_ref()?.due)).min()
    }

    pub fn advance(&mut self, now: Instant) {
        let mut repeats = Vec::new();
        for sent in self.sent() {
            let Some(repeat) = sent.repeat.take_if(|repeat| repeat.due <= now) else { continue };
            let interval = (repeat.interval * 2).min(repeat.longest);
            sent.repeat = Some(Repeat { due: now + interval, interval, ..repeat }).filter(|next| next.due < next.until);
            repeats.push(sent.again());
        }
        self.outbox.extend(repeats);
    }

    pub fn stop_repeating(&mut self) {
        self.sent().for_each(|sent| sent.repeat = None);
    }
}

fn contact(local: SocketAddr, route: Route) -> String {
    format!("sip:mcxtest@{local};transport={}", route.transport)
}

/// The top Via of a request, with where it really came from if it asks for that (RFC 3581).
fn as_received(via: &str, source: SocketAddr) -> String {
    let filled = split(via, ';').map(|piece| match piece.eq_ignore_ascii_case("rport") {
        true => format!("rport={};received={}", source.port(), source.ip()),
        false => piece.to_owned(),
    });
    crate::text::joined(filled, ";")
}
