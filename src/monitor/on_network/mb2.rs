//! The rules for Diameter messages, and the bearers that they leave active.

use crate::monitor::recent::push_bounded;
use crate::monitor::subject::{Certainty::*, Subject};
use crate::spec::{Requirement, Requirement::*};
use crate::text::joined;
use crate::wire::on_network::{Bearer, BearerId, Bearers, diameter, diameter::avp, items, mb2};
use crate::wire::{Decoded, Ie, Message, MessageType::*};

const MOST_UNANSWERED: usize = 256;

#[derive(Default)]
pub struct Mb2 {
    pub bearers: Bearers,
    /// One for each bearer of each GAR, in order.
    unanswered: Vec<Message>,
}

fn require(subject: &mut Subject, message: &Message, requirement: Requirement, ies: &[Ie]) {
    let lacking = joined(ies.iter().filter(|ie| !message.ies.has(**ie)), ", ");
    if !lacking.is_empty() {
        subject.violates(requirement, Certain, format!("{} has no {lacking}", message.kind));
    }
}

/// A deallocation that lists no TMGI may mean all of them, so that no bearer is known to be left.
fn may_give_back_all(subject: &Subject) -> bool {
    diameter::Diameter::parse(&subject.datagram.payload).is_ok_and(|(message, _)| {
        message.avps.all(avp::TMGI_DEALLOCATION_REQUEST).any(|request| request.inner.first(avp::TMGI).is_none())
    })
}

impl Mb2 {
    /// Gives the bearer whose activation the message grants.
    pub fn follow(&mut self, subject: &mut Subject, decoded: &Decoded, message: &Message) -> Option<BearerId> {
        use Ie::*;
        mb2::withdrawn(&subject.datagram.payload).into_iter().for_each(|tmgi| self.bearers.release(tmgi));
        if message.kind != Gaa && may_give_back_all(subject) {
            self.bearers = Bearers::default();
        }
        match message.kind {
            Cer => require(
                subject,
                message,
                DiameterCapabilities,
                &[OriginHost, OriginRealm, HostIpAddress, VendorId, ProductName],
            ),
            Dwr => require(subject, message, DiameterWatchdog, &[OriginHost, OriginRealm]),
            Dwa => require(subject, message, DiameterWatchdog, &[ResultCode, OriginHost, OriginRealm]),
            Gar => check_command(subject, decoded, message),
            GarActivate | GarModify | GarDeactivate => {
                check_command(subject, decoded, message);
                self.check_bearer_request(subject, message);
                push_bounded(&mut self.unanswered, message.clone(), MOST_UNANSWERED);
            }
            Gaa => return self.take_answer(message),
            _ => {}
        }
        None
    }

    fn check_bearer_request(&self, subject: &mut Subject, request: &Message) {
        let (ies, kind) = (&request.ies, request.kind);
        let needed: &[Ie] = if kind == GarActivate { &[Ie::QosInformation] } else { &[Ie::Tmgi, Ie::FlowId] };
        require(subject, request, BearerRequestComplete, needed);
        let has_area = ies.has(Ie::ServiceArea) || ies.has(Ie::CellList);
        let problem = match (kind, ies.arp().filter(|arp| !arp.is_legal())) {
            (_, Some(arp)) => Some(format!("has the ARP {arp}, which is out of range")),
            (GarActivate, _) if !has_area => Some("has no service area and no cell list".to_owned()),
            (GarModify, _) if !has_area && !ies.has(Ie::QosInformation) => {
                Some("changes neither QoS nor area".to_owned())
            }
            _ => None,
        };
        problem
            .into_iter()
            .for_each(|problem| subject.violates(BearerRequestComplete, Certain, format!("{kind} {problem}")));
        let Some(id) = BearerId::of(ies).filter(|_| kind == GarModify) else { return };
        match self.bearers.get(id) {
            Some(bearer) => {
                // What a modify leaves out stays as it was.
                let changed = joined(Bearer::qos_in(ies).into_iter().filter(|item| !bearer.qos.contains(item)), ", ");
                if !changed.is_empty() {
                    let text = format!("{kind} has {changed}; the activation of {id} had {}", bearer.qos.join(", "));
                    subject.violates(ModifyKeepsQos, Certain, text);
                }
            }
            None if self.bearers.is_empty() => {}
            None => subject.violates(
                ModifyNamesBearer,
                Doubtful,
                format!("{kind} names {id}, which was not seen to be active"),
            ),
        }
    }

    fn take_answer(&mut self, answer: &Message) -> Option<BearerId> {
        let is_answered =
            |request: &Message| [Ie::HopByHop, Ie::EndToEnd].iter().all(|ie| request.get(*ie) == answer.get(*ie));
        let position = self.unanswered.iter().position(is_answered)?;
        let (request, ies) = (self.unanswered.remove(position), &answer.ies);
        let is_granted = ies.number(Ie::ResultCode) == Some(mb2::SUCCESS)
            && ies.number(Ie::BearerResult).is_none_or(|bits| bits == mb2::BEARER_GRANTED);
        // Only an activation depends on the order of the responses.
        let id = BearerId::of(ies).or(BearerId::of(&request.ies).filter(|_| request.kind != GarActivate));
        let id = id.filter(|_| is_granted)?;
        self.bearers.apply(&request, id);
        (request.kind == GarActivate).then_some(id)
    }
}

fn check_command(subject: &mut Subject, decoded: &Decoded, gar: &Message) {
    use Ie::*;
    require(
        subject,
        gar,
        GarComplete,
        &[SessionId, AuthApplications, AuthSessionState, OriginHost, OriginRealm, DestinationRealm],
    );
    require(subject, gar, GarFeatures, &[SupportedFeatures]);
    let mut applications =
        items(&gar.ies, AuthApplications).into_iter().chain(gar.get(ApplicationId).map(ToString::to_string));
    if let Some(other) = applications.find(|id| *id != mb2::APPLICATION.to_string()) {
        subject.violates(
            GarComplete,
            Certain,
            format!("{} is of application {other}, not {}", gar.kind, mb2::APPLICATION),
        );
    } else if decoded.fields().any(|(offset, ie, _)| ie == SessionId && offset != diameter::HEADER) {
        subject.violates(GarComplete, Certain, format!("{} has another AVP before Session-Id", gar.kind));
    }
}
