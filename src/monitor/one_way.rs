//! Broadcasts and alerts: messages that one user repeats until that user ends them.

use super::recent::Recent;
use super::series::{Repetition, Series};
use super::subject::{Certainty::*, Fingerprint, Sighting, Subject};
use crate::spec::{Requirement, Requirement::*, Timer};
use crate::wire::{Family, Ie, Message, MessageType::*};
use std::net::IpAddr;

pub const RULES: &[Requirement] = &[BroadcastRepeated, BroadcastEnded, AlertRepeated];

const BROADCAST: Repetition =
    Repetition { kind: Broadcast, requirement: BroadcastRepeated, timer: Timer::Tfb2, limit: None };
const ALERT: Repetition = Repetition { kind: Alert, requirement: AlertRepeated, timer: Timer::Tfe2, limit: None };

#[derive(Default)]
struct Sender {
    series: Option<Series>,
    /// The broadcast that it ended last.
    ended: Option<(Fingerprint, Sighting)>,
}

#[derive(Default)]
pub struct OneWay(Recent<(Family, Fingerprint, IpAddr), Sender, 2048>);

impl OneWay {
    pub fn follow(&mut self, subject: &mut Subject, message: &Message) {
        let (kind, ies) = (message.kind, &message.ies);
        let sender =
            self.0.get_or((kind.family(), Fingerprint::of_text(ies, Ie::GroupId), subject.source()), Sender::default);
        let identity = Fingerprint::of((ies.identifier(Ie::CallId), Fingerprint::of_text(ies, Ie::OriginatingUser)));
        match kind {
            Broadcast => {
                // A later broadcast can draw the same identifier, but hardly within one period.
                let is_revived = |(ended, at): &(Fingerprint, Sighting)| {
                    *ended == identity && subject.since(*at) <= subject.timer(Timer::Tfb2)
                };
                if let Some((_, at)) = sender.ended.take().filter(is_revived) {
                    subject.mistimed(
                        BroadcastEnded,
                        Doubtful,
                        format!("{kind} is repeated after its end in frame {}", at.frame),
                    );
                }
                sender.series = Some(BROADCAST.count(subject, sender.series, identity));
            }
            BroadcastEnd => *sender = Sender { series: None, ended: Some((identity, subject.sighting())) },
            Alert => sender.series = Some(ALERT.count(subject, sender.series, identity)),
            AlertCancel => sender.series = None,
            _ => {}
        }
    }
}
