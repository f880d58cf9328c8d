//! The tester as a server to an on-network device.
//!
//! This layer does what no case should have to spell out: it accepts registrations, keeps
//! transactions going and answers Diameter requests, between cases too. It judges nothing: the
//! engine sees every message of both sides.

mod bm_sc;
mod mcptt;
#[cfg(test)]
mod tests;

use crate::engine::{BenchError, Input, Link, Stamped, Standing};
use crate::random::{Random, Seed};
use crate::spec::{Action, Device};
use crate::time::Instant;
use crate::wire::on_network::limits;
use crate::wire::{Message, Route, Signalling};
use bm_sc::BmSc;
use bytes::Bytes;
use mcptt::McpttServer;
use std::collections::{BTreeSet, VecDeque};
use std::net::SocketAddr;

/// A link that can send back to where something came from.
pub trait Carrier: Link {
    /// Fails if the route is a connection that has closed.
    fn carry(&mut self, route: Route, payload: Bytes) -> Result<Stamped, BenchError>;

    fn is_open(&self, route: Route) -> bool;
}

enum Role {
    Server(Box<McpttServer>),
    BmSc(Box<BmSc>),
}

pub struct Served<L> {
    link: L,
    role: Role,
    /// What the server sent by itself, for the engine's log.
    sent: VecDeque<Input>,
    /// The capabilities exchange of the open connection.
    opening: Vec<Input>,
    is_reply_due: bool,
}

/// The link itself for an off-network device.
pub fn served(link: impl Carrier + Send + 'static, device: &Device, seed: Seed) -> Box<dyn Link + Send> {
    match device.codec().signalling() {
        Signalling::OffNetwork => Box::new(link),
        Signalling::OnNetwork => Box::new(Served::new(link, device, seed)),
    }
}

impl<L: Carrier> Served<L> {
    fn new(link: L, device: &Device, seed: Seed) -> Served<L> {
        let random = Random::new(seed.for_purpose("server"));
        let role = match device.is_server() {
            true => Role::BmSc(Box::new(BmSc::new(device.tester, random))),
            false => Role::Server(Box::new(McpttServer::new(device.served_at(), random))),
        };
        Served { link, role, sent: VecDeque::new(), opening: Vec::new(), is_reply_due: false }
    }

    fn outbox(&mut self) -> Vec<(Route, Bytes)> {
        let outbox = match &mut self.role {
            Role::Server(server) => &mut server.agent.outbox,
            Role::BmSc(bm_sc) => &mut bm_sc.outbox,
        };
        // An answer repeats much of its request, and one that outgrows the limit would not fit the evidence.
        outbox.drain(..).filter(|(_, payload)| payload.len() <= limits::OCTETS).collect()
    }

    fn flush(&mut self) {
        for (route, payload) in self.outbox() {
            // A device that has closed its connection wants no answer.
            self.sent.extend(self.link.carry(route, payload).ok().map(Input::Automatic));
        }
    }

    fn serve(&mut self, stamped: &Stamped) {
        let (now, mut is_opening) = (self.link.now(), false);
        match &mut self.role {
            Role::Server(server) => server.receive(&stamped.datagram, now),
            Role::BmSc(bm_sc) => is_opening = bm_sc.receive(&stamped.datagram),
        }
        self.flush();
        if is_opening {
            self.opening = [Input::FromDevice(stamped.clone())].into_iter().chain(self.sent.iter().cloned()).collect();
        }
    }
}

impl<L: Carrier> Link for Served<L> {
    fn name_case(&mut self, id: &str, seed: Seed) {
        self.link.name_case(id, seed);
    }

    fn now(&mut self) -> Instant {
        self.link.now()
    }

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        self.link.send(destination, payload)
    }

    fn listen(&mut self, _: &BTreeSet<u16>) -> Result<(), BenchError> {
        Ok(())
    }

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        // What comes while an earlier reply is awaited must still be answered.
        while self.is_reply_due && self.next(Instant::NEVER)?.is_some() {}
        let time = self.link.request(action)?;
        self.is_reply_due = true;
        if let Role::Server(server) = &mut self.role {
            server.refreshes.note_action();
        }
        Ok(time)
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        loop {
            if let Some(sent) = self.sent.pop_front() {
                return Ok(Some(sent));
            }
            let due = if let Role::Server(server) = &mut self.role { server.agent.deadline() } else { None };
            let due = due.filter(|due| *due <= deadline);
            let input = self.link.next(due.unwrap_or(deadline)).inspect_err(|_| self.is_reply_due = false)?;
            match (&input, due, &mut self.role) {
                (Some(Input::FromDevice(stamped)), ..) => self.serve(stamped),
                (Some(Input::Reply(..)), ..) => self.is_reply_due = false,
                (None, Some(due), Role::Server(server)) => {
                    server.agent.advance(due.max(self.link.now()));
                    self.flush();
                    continue;
                }
                _ => {}
            }
            return Ok(input);
        }
    }

    fn say(&mut self, message: &Message) -> Result<Stamped, BenchError> {
        let now = self.link.now();
        match &mut self.role {
            Role::Server(server) => server.say(message, now),
            Role::BmSc(bm_sc) => bm_sc.say(message),
        }
        let nothing = || BenchError("there is no request to answer, or no call or connection to send it in".to_owned());
        let (route, payload) = self.outbox().pop().ok_or_else(nothing)?;
        self.link.carry(route, payload)
    }

    fn begin_case(&mut self, with_opening: bool) {
        self.link.begin_case(with_opening);
        self.sent = self.opening.iter().filter(|_| with_opening).cloned().collect();
        if let Role::Server(server) = &mut self.role {
            server.begin_case();
        }
    }

    fn end_case(&mut self) {
        self.link.end_case();
        if let Role::Server(server) = &mut self.role {
            server.end_case(self.link.now());
            self.flush();
        }
    }

    fn standing(&self) -> Standing {
        match &self.role {
            Role::Server(server) => server.standing.clone(),
            Role::BmSc(bm_sc) => Standing {
                is_attached: bm_sc.peer.is_some_and(|route| self.link.is_open(route)),
                obstacle: bm_sc.obstacle.clone(),
                bearers: bm_sc.bearers.clone(),
            },
        }
    }
}
