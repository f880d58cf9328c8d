//! Floor control, as far as its messages show it without the speech.
//!
//! Whatever a UE hears can restart its timer and its counter, so no single gap or count is wrong. Only counts judge here.

use super::evidence::{Excuse, Lapse, Pattern, Quantity};
use super::recent::Recent;
use super::series::{periods, wrong_gap};
use super::subject::{Certainty::ByWeight, Fingerprint, Sighting, Subject};
use crate::spec::{Counter, Requirement, Requirement::*, Timer};
use crate::time::Span;
use crate::wire::media::indicator;
use crate::wire::{Ie, Message, MessageType, MessageType::*};
use std::net::{IpAddr, SocketAddr};

pub const RULES: &[Requirement] = &[FloorRequestRepeated, FloorGrantRepeated, FloorDenies, FloorBroadcastListens];

/// Without a device file, messages further apart than this are not taken for repeats.
const LONGEST_GAP: Span = Span::millis(500);

/// The copies of a message that one UE is repeating.
#[derive(Clone, Copy)]
struct Run {
    kind: MessageType,
    user: Fingerprint,
    last: Sighting,
    copies: u32,
    /// Whether all came one period apart.
    is_even: bool,
}

#[derive(Default)]
pub struct Floors {
    /// By the floor's address and the sender.
    runs: Recent<(SocketAddr, IpAddr), Option<Run>, 2048>,
    /// The latest message on each floor.
    latest: Recent<SocketAddr, Option<Sighting>, 1024>,
    /// Each UE's latest GROUP CALL BROADCAST.
    broadcasts: Recent<IpAddr, Option<Sighting>, 1024>,
}

impl Floors {
    pub fn note_broadcast(&mut self, subject: &Subject, message: &Message) {
        if subject.is_weighing() && message.kind == Broadcast {
            *self.broadcasts.get_or(subject.source(), || None) = Some(subject.sighting());
        }
    }

    pub fn follow(&mut self, subject: &mut Subject, message: &Message) {
        if !subject.is_weighing() || message.kind == Rtp {
            return;
        }
        let (kind, at, floor) = (message.kind, subject.sighting(), subject.datagram.destination);
        let user = Fingerprint::of_text(&message.ies, Ie::UserId);
        let latest = self.latest.get_or(floor, || None).replace(at);
        let run = self.runs.get_or((floor, at.source), || None);
        let timer = if run.is_some_and(|run| run.kind == FloorGranted) { Timer::T205 } else { Timer::T201 };
        // Another's message in between may have restarted the timer.
        let horizon = LONGEST_GAP.max(subject.timer(timer) * 4);
        let before = run.take().filter(|run| latest == Some(run.last) && subject.since(run.last) <= horizon);
        match (kind, before) {
            (FloorRequest | FloorGranted, Some(before)) if (before.kind, before.user) == (kind, user) => {
                *run = Some(repeat(subject, before, timer));
            }
            (FloorRequest | FloorGranted, _) => {
                *run = Some(Run { kind, user, last: at, copies: 1, is_even: true });
                self.first_copy(subject, message);
            }
            (FloorTaken, Some(before)) if before.kind == FloorRequest => taken(subject, before),
            (FloorDeny, _) => subject.counts(FloorDenies, Pattern::WrongName(kind), subject.user() == Some(user)),
            _ => {}
        }
    }

    /// Its own indicator shows that the UE takes the call for a broadcast.
    fn first_copy(&mut self, subject: &mut Subject, message: &Message) {
        let bits = message.ies.number(Ie::FloorIndicator).unwrap_or(0);
        if message.kind == FloorRequest && bits & indicator::BROADCAST != 0 {
            let own = *self.broadcasts.get_or(subject.source(), || None);
            let is_receiver =
                own.is_none_or(|own| subject.since(own) > subject.timer(Timer::Tfb2) * 4 + Span::secs(30));
            subject.counts(
                FloorBroadcastListens,
                Pattern::Unasked(FloorRequest),
                is_receiver && subject.is_well_seen(),
            );
        }
    }
}

fn repeat(subject: &mut Subject, before: Run, timer: Timer) -> Run {
    let (gap, value, at) = (subject.since(before.last), subject.timer(timer), subject.sighting());
    let requirement = if timer == Timer::T205 { FloorGrantRepeated } else { FloorRequestRepeated };
    subject.reads(Quantity::Timer(timer), gap);
    let lapse = wrong_gap(subject, gap, value, ByWeight).map(|lapse| lapse.if_as_before(subject.allowance(value)));
    subject.weighs(at, requirement, Pattern::Gap(before.kind, timer), lapse);
    Run { last: at, copies: before.copies.saturating_add(1), is_even: before.is_even && lapse.is_none(), ..before }
}

/// Floor Taken one period after the last request shows that the counter was at its limit.
fn taken(subject: &mut Subject, requests: Run) {
    let (limit, pattern) =
        (subject.premises.settings.counter(Counter::C201), Pattern::Copies(FloorRequest, Counter::C201));
    let is_plain =
        requests.is_even && periods(subject, subject.since(requests.last), subject.timer(Timer::T201)) == Some(1);
    let missed = limit.saturating_sub(requests.copies);
    let lapse = Lapse::by_weight().of(Span::nanos(requests.copies.into())).if_as_before(Span::ZERO);
    // Speech that the UE hears starts its count afresh, so it is the usual count that tells, not the longest.
    if is_plain {
        subject.reads(Quantity::Usual(Counter::C201), Span::nanos(requests.copies.into()));
    }
    let is_wrong = is_plain && requests.copies != limit && (requests.copies > 1 || subject.is_well_seen());
    subject.weighs(
        requests.last,
        FloorRequestRepeated,
        pattern,
        is_wrong.then(|| lapse.excused(Excuse::Missed(missed))),
    );
}
