//! The BM-SC that an MCPTT server talks to. It grants every request that makes sense.

use crate::random::Random;
use crate::wire::on_network::diameter::{Avp, Avps, Diameter, avp, flag};
use crate::wire::on_network::{self, BearerId, Bearers, Tmgi, mb2};
use crate::wire::{Datagram, Decoded, Ie, Ies, Message, MessageType, MessageType::*, Route};
use bytes::Bytes;
use std::collections::VecDeque;
use std::net::IpAddr;

const HOST: &str = "bm-sc.mcxtest.invalid";
/// MCC 001 and MNC 01, the test network.
const PLMN: [u8; 3] = [0x00, 0xf1, 0x10];
/// Where user data would go. Nothing listens there.
const MB2_U_PORT: u32 = 30_100;
/// MBMS-Session-Duration: one day.
const DURATION: [u8; 3] = [0, 0, 1];
const MOST_TMGIS_AT_ONCE: u32 = 64;
const REMEMBERED_ANSWERS: usize = 32;

const COMMAND_UNSUPPORTED: u32 = 3001;
const UNABLE_TO_COMPLY: u32 = 5012;

/// Bits of MBMS-Bearer-Result.
const UNKNOWN_TMGI: u32 = 1 << 3;
const UNKNOWN_FLOW: u32 = 1 << 6;
const INVALID_COMBINATION: u32 = 1 << 11;

pub struct BmSc {
    address: IpAddr,
    random: Random,
    /// The connection that was last used.
    pub peer: Option<Route>,
    pub bearers: Bearers,
    pub obstacle: Option<String>,
    pub outbox: Vec<(Route, Bytes)>,
    /// How many TMGIs, and how many flows, have been given out.
    tmgis: u32,
    flows: u16,
    /// By end-to-end identifier, so that a repeated request is not carried out twice.
    answers: VecDeque<(u32, Bytes, Diameter)>,
}

impl BmSc {
    pub fn new(address: IpAddr, random: Random) -> BmSc {
        let (peer, bearers, obstacle, outbox, answers) = Default::default();
        BmSc { address, random, peer, bearers, obstacle, outbox, tmgis: 0, flows: 0, answers }
    }

    /// Answers a request, and says whether the message was the first of its connection.
    pub fn receive(&mut self, datagram: &Datagram) -> bool {
        let (route, decoded) = (datagram.way_back(), on_network::decode(&datagram.payload));
        let is_first = self.peer.replace(route) != Some(route);
        self.obstacle = decoded[0].obstacle().map(str::to_owned);
        let Some((request, _)) = Diameter::parse(&datagram.payload).ok().filter(|(message, _)| message.is_request())
        else {
            return is_first;
        };
        let content = datagram.payload.slice(on_network::diameter::HEADER..);
        let earlier = self.answers.iter().find(|(id, asked, _)| *id == request.end_to_end && *asked == content);
        let earlier = earlier.filter(|_| request.flags & flag::RETRANSMITTED != 0).map(|(.., answer)| answer.clone());
        let answer =
            Diameter { hop_by_hop: request.hop_by_hop, ..earlier.unwrap_or_else(|| self.answer(&request, &decoded)) };
        self.outbox.push((route, answer.encode().into()));
        self.answers.truncate(REMEMBERED_ANSWERS - 1);
        self.answers.push_front((request.end_to_end, content, answer));
        self.peer.take_if(|_| mb2::kind_of(&request) == Dpr);
        is_first
    }

    /// Sends a request of the base protocol.
    pub fn say(&mut self, named: &Message) {
        let id = self.random.below(1 << 32) as u32;
        let mut message = mb2::opening(named.kind, HOST, self.address).with(Ie::HopByHop, id).with(Ie::EndToEnd, id);
        named.ies().for_each(|(ie, value)| message.ies.set(ie, value.clone()));
        self.outbox.extend(self.peer.map(|route| (route, mb2::build(&message).encode().into())));
    }

    fn answer(&mut self, request: &Diameter, decoded: &[Decoded]) -> Diameter {
        let (kind, result): (MessageType, _) = match mb2::kind_of(request) {
            Cer => (Cea, mb2::SUCCESS),
            Dwr => (Dwa, mb2::SUCCESS),
            Dpr => (Dpa, mb2::SUCCESS),
            Gar if decoded.iter().all(|part| part.anomalies().is_empty()) => (Gaa, mb2::SUCCESS),
            Gar => (Gaa, UNABLE_TO_COMPLY),
            _ => (DiameterOther, COMMAND_UNSUPPORTED),
        };
        let own = mb2::build(&mb2::opening(kind, HOST, self.address).with(Ie::ResultCode, result));
        let mut avps: Vec<_> = request.avps.first(avp::SESSION_ID).cloned().into_iter().chain(own.avps.0).collect();
        if (kind, result) == (Gaa, mb2::SUCCESS) {
            avps.extend(self.manage_tmgis(&request.avps));
            let asked = decoded
                .iter()
                .filter_map(Decoded::message)
                .filter(|_| request.avps.first(avp::MBMS_BEARER_REQUEST).is_some());
            avps.extend(asked.map(|asked| self.bearer_response(asked)));
        }
        avps.extend(request.avps.all(avp::PROXY_INFO).cloned());
        let flags = request.flags & flag::PROXIABLE | if result == COMMAND_UNSUPPORTED { flag::ERROR } else { 0 };
        Diameter { flags, avps: Avps(avps), ..*request }
    }

    fn new_tmgi(&mut self) -> Tmgi {
        self.tmgis = self.tmgis.wrapping_add(1);
        let ([_, a, b, c], [d, e, f]) = (self.tmgis.to_be_bytes(), PLMN);
        Tmgi([a, b, c, d, e, f])
    }

    fn manage_tmgis(&mut self, request: &Avps) -> Vec<Avp> {
        let mut responses = Vec::new();
        if let Some(Avp { inner, .. }) = request.first(avp::TMGI_ALLOCATION_REQUEST) {
            let count = inner.number(avp::TMGI_NUMBER).unwrap_or(0).min(MOST_TMGIS_AT_ONCE);
            let fresh = (0..count).map(|_| Avp::octets(avp::TMGI, &self.new_tmgi().0));
            let granted =
                inner.all(avp::TMGI).cloned().chain(fresh).chain([Avp::octets(avp::MBMS_SESSION_DURATION, &DURATION)]);
            responses.push(Avp::grouped(avp::TMGI_ALLOCATION_RESPONSE, granted.collect()));
        }
        for tmgi in request.all(avp::TMGI_DEALLOCATION_REQUEST).flat_map(|asked| asked.inner.all(avp::TMGI)) {
            tmgi.data[..].try_into().into_iter().for_each(|octets| self.bearers.release(Tmgi(octets)));
            responses.push(Avp::grouped(avp::TMGI_DEALLOCATION_RESPONSE, vec![tmgi.clone()]));
        }
        responses
    }

    fn bearer_response(&mut self, request: &Message) -> Avp {
        let named = BearerId::of(&request.ies);
        let outcome = match (request.kind, named) {
            (GarActivate, _) => {
                self.flows = self.flows.wrapping_add(1);
                let tmgi = Tmgi::of(&request.ies).unwrap_or_else(|| self.new_tmgi());
                Ok(BearerId { tmgi, flow: self.flows.to_be_bytes() })
            }
            (Gar, _) | (_, None) => Err(INVALID_COMBINATION),
            (_, Some(id)) if self.bearers.get(id).is_some() => Ok(id),
            (_, Some(id)) if self.bearers.iter().any(|bearer| bearer.id.tmgi == id.tmgi) => Err(UNKNOWN_FLOW),
            (_, Some(_)) => Err(UNKNOWN_TMGI),
        };
        let mut ies = Ies::default();
        outcome.ok().or(named).into_iter().flat_map(BearerId::ies).for_each(|(ie, value)| ies.set(ie, value));
        ies.set(Ie::BearerResult, outcome.err().unwrap_or(mb2::BEARER_GRANTED));
        let mut avps = mb2::bearer_avps(&ies);
        if let Ok(id) = outcome {
            self.bearers.apply(request, id);
        }
        if request.kind == GarActivate {
            avps.push(Avp::octets(avp::MBMS_SESSION_DURATION, &DURATION));
            avps.extend([Avp::address(avp::BMSC_ADDRESS, self.address), Avp::number(avp::BMSC_PORT, MB2_U_PORT)]);
        }
        Avp::grouped(avp::MBMS_BEARER_RESPONSE, avps)
    }
}
