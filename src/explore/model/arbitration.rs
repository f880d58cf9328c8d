//! Floor control: what the peers say to a device that has the floor, or is handing it over.

use super::floor::Floor;
use super::floor::State::*;
use super::values::{Unseen, Want, exactly};
use super::{Gap, Model, Premise, Verdict, need};
use crate::explore::moves::{Clock, FloorEvent, Machine, Party, Peer, Urgency};
use crate::explore::script::Datum;
use crate::explore::stage::Cast;
use crate::spec::Requirement::*;
use crate::spec::Timer::*;
use crate::wire::MessageType::{self, *};
use crate::wire::media::indicator;
use crate::wire::{CallType, Ie};

/// The second differs from the first in its last octet, and the third in its first.
const SSRCS: [u32; 3] = [0x5eed_0101, 0x5eed_0102, 0x6eed_0101];
pub const ANOTHER_HAS_THE_FLOOR: u32 = 1;
const QUEUE_FULL: u32 = 7;

pub fn ssrc(peer: Peer) -> Datum {
    Datum::Number(SSRCS[peer.0])
}

impl Model<'_> {
    /// Sends a floor control message or RTP. `more` goes before the sender's own values.
    pub(super) fn say(&mut self, kind: MessageType, from: Peer, more: &[(Ie, Datum)]) -> Verdict {
        let bits = self.floor_call_type().map_or(Datum::Absent, |call_type| Datum::Number(indicator::of(call_type)));
        let own = [(Ie::Ssrc, ssrc(from)), (Ie::UserId, Datum::Peer(from)), (Ie::FloorIndicator, bits)];
        self.send(kind, &[more, &own].concat(), false)
    }

    /// The one peer of a private call, or else the first from the move's own on that is none of these.
    pub(super) fn someone_but(&self, these: &[Option<Peer>]) -> Verdict<Peer> {
        let first = self.choices.peer;
        let (all, count) = match self.state.floor.call {
            Some(Machine::Private(peer)) => ([peer; 3], 1),
            _ => ([first, first.next(), first.next().next()], 3),
        };
        all.into_iter().take(count).find(|peer| !these.contains(&Some(*peer))).ok_or(Gap)
    }

    pub(super) fn offers_queueing(&mut self) -> Verdict {
        self.presume(Premise::Queueing);
        need(self.bench.device.floor_queueing && matches!(self.state.floor.call, Some(Machine::Group(_))))
    }

    /// A peer whose request outranks the device's user for sure, by the configured priorities.
    pub(super) fn superior(&mut self) -> Verdict<Peer> {
        let device = &self.bench.device;
        let own = u16::from(device.floor_priority.ok_or(Gap)?);
        let theirs = u16::from(device.peers.first().and_then(|peer| peer.priority).ok_or(Gap)?);
        need(theirs.min(device.priority_levels.ok_or(Gap)?) > own && self.stage.cast == Cast::Plain)?;
        need(matches!(self.state.floor.call, Some(Machine::Group(_))))?;
        self.presume(Premise::SuperiorPeer);
        Ok(Peer(0))
    }

    pub(super) fn hear_request(&mut self, from: Peer, priority: u32, bits: u32, ssrc: Datum) -> Verdict {
        let fields =
            [(Ie::FloorPriority, Datum::Number(priority)), (Ie::FloorIndicator, Datum::Number(bits)), (Ie::Ssrc, ssrc)];
        self.say(FloorRequest, from, &fields)
    }

    pub(super) fn floor_message(&mut self, event: FloorEvent) -> Verdict {
        need(matches!(self.state.floor.call, Some(Machine::Group(_) | Machine::Private(_))))?;
        match self.state.floor.state {
            Silence | NoPermission | PendingRequest | Queued => self.hear_as_listener(event),
            HasPermission | PendingGranted => self.hear_as_arbitrator(event),
            _ => Err(Gap),
        }
    }

    fn hear_as_arbitrator(&mut self, event: FloorEvent) -> Verdict {
        let Floor { state, current, queue, .. } = self.state.floor;
        let waiting = queue[usize::from(self.choices.variant)].or(queue[0]);
        match (state, event) {
            (HasPermission, FloorEvent::Request(urgency)) => self.arbitrate(urgency),
            (HasPermission, FloorEvent::PositionRequest) => {
                let asker = waiting.ok_or(Gap)?;
                self.say(FloorPositionRequest, asker, &[])?;
                self.row(FloorPositionTold)
                    .and_then(|()| self.expect_position(asker, Want::Is(Datum::Peer(asker)), false))
            }
            (HasPermission, FloorEvent::Speech(Party::Bystander)) => {
                self.someone_but(&[]).and_then(|other| self.say(Rtp, other, &[]))?;
                self.row(FloorTalks).and_then(|()| self.expect_speech())
            }
            (HasPermission, FloorEvent::Taken) => {
                self.someone_but(&[])
                    .and_then(|other| self.say(FloorTaken, other, &[(Ie::SubjectSsrc, ssrc(other))]))?;
                self.row(FloorTalks)
            }
            (_, FloorEvent::Release(Party::Candidate)) => {
                self.say(FloorRelease, waiting.ok_or(Gap)?, &[])?;
                self.state.floor.queue = [if waiting == queue[0] { queue[1] } else { queue[0] }, None];
                // A repeat of the grant may be built afresh, or not.
                self.state.floor.first_copy = None;
                self.row(FloorQueueLeft)
            }
            (_, FloorEvent::Release(Party::Bystander)) => {
                self.someone_but(&queue).and_then(|other| self.say(FloorRelease, other, &[]))?;
                self.row(FloorQueueLeft)
            }
            (PendingGranted, FloorEvent::Speech(Party::Arbitrator)) => {
                self.say(Rtp, current.ok_or(Gap)?, &[])?;
                self.row(FloorHandOverEnds)?;
                if queue[0].is_some() {
                    self.rely_on(FloorQueueHandedOver);
                }
                self.state.floor.is_murky = self.state.floor.candidate.is_some();
                self.listen();
                Ok(())
            }
            (PendingGranted, FloorEvent::Request(urgency @ (Urgency::Plain | Urgency::Queueing | Urgency::Raised))) => {
                let asker = self.someone_but(&[current, queue[0], queue[1]])?;
                let bits = self.bits_of(urgency)?;
                self.hear_request(asker, 0, bits, ssrc(asker))?;
                self.row(FloorHandsOver).and_then(|()| self.expect_deny(asker))
            }
            _ => Err(Gap),
        }
    }

    /// The Floor Indicator of a peer's request.
    fn bits_of(&mut self, urgency: Urgency) -> Verdict<u32> {
        let call_type = self.floor_call_type().ok_or(Gap)?;
        Ok(match (urgency, call_type) {
            (Urgency::Queueing, _) => {
                self.offers_queueing().map(|()| indicator::of(call_type) | indicator::QUEUEING)?
            }
            (Urgency::Raised, CallType::Basic) if self.choices.variant => indicator::IMMINENT_PERIL,
            (Urgency::Raised, CallType::Basic | CallType::ImminentPeril) => indicator::EMERGENCY,
            (Urgency::Raised, _) => return Err(Gap),
            (Urgency::Plain | Urgency::Foremost, _) => indicator::of(call_type),
        })
    }

    fn arbitrate(&mut self, urgency: Urgency) -> Verdict {
        let (queue, call_type, bits) = (self.state.floor.queue, self.floor_call_type(), self.bits_of(urgency)?);
        let is_raised = matches!(call_type, Some(CallType::Emergency | CallType::ImminentPeril));
        let asker = match urgency {
            Urgency::Foremost => need(call_type != Some(CallType::Emergency)).and_then(|()| self.superior())?,
            Urgency::Queueing if self.choices.variant && queue[1].is_none() => queue[0].ok_or(Gap)?,
            _ => self.someone_but(&queue)?,
        };
        let is_queued = queue.contains(&Some(asker));
        need(!is_queued || urgency == Urgency::Queueing)?;
        match urgency {
            // No priority makes up for a lower call type.
            Urgency::Plain if is_raised && self.choices.variant => {
                self.hear_request(asker, 255, indicator::NORMAL, ssrc(asker))?
            }
            _ => self.hear_request(asker, if urgency == Urgency::Foremost { 255 } else { 0 }, bits, ssrc(asker))?,
        }
        match urgency {
            Urgency::Plain => self.row(FloorDenies).and_then(|()| self.expect_deny(asker)),
            Urgency::Raised | Urgency::Foremost => self.row(FloorPreEmpted).and_then(|()| self.grant_to(asker)),
            Urgency::Queueing => {
                // There is no verdict on how many a queue holds.
                let may_be_full = is_queued || queue[0].is_some();
                need(queue[1].is_none() && !(may_be_full && self.bench.has_short_queue))?;
                self.row(FloorQueues)?;
                if !is_queued {
                    self.state.floor.queue = if may_be_full { [queue[0], Some(asker)] } else { [Some(asker), None] };
                }
                self.expect_position(asker, Want::Either(Datum::Absent, Datum::Peer(asker)), may_be_full)
            }
        }
    }

    fn own_header(&self) -> Option<(Ie, Want)> {
        self.state.floor.ssrc.map(|own| (Ie::Ssrc, Want::Is(own)))
    }

    fn expect_deny(&mut self, asker: Peer) -> Verdict {
        let mut wanted =
            exactly([(Ie::UserId, Datum::Peer(asker)), (Ie::RejectCause, Datum::Number(ANOTHER_HAS_THE_FLOOR))])
                .to_vec();
        wanted.extend(self.own_header());
        self.expect(FloorDeny, &wanted)
    }

    fn expect_position(&mut self, asker: Peer, queued_user: Want, may_be_full: bool) -> Verdict {
        let queue = self.state.floor.queue;
        if queue[1].is_some() {
            self.rely_on(FloorQueueOrder);
        }
        let place = u32::from(queue[0] != Some(asker));
        let mut wanted = vec![
            (Ie::UserId, Want::Either(Datum::Peer(asker), Datum::DEVICE)),
            (Ie::QueuedUser, queued_user),
            (Ie::SubjectSsrc, Want::Either(Datum::Absent, ssrc(asker))),
            (Ie::QueuePosition, Want::Place(place)),
        ];
        wanted.extend(self.own_header());
        self.expect(FloorPositionInfo, &wanted)?;
        if may_be_full {
            let full = exactly([(Ie::UserId, Datum::Peer(asker)), (Ie::RejectCause, Datum::Number(QUEUE_FULL))]);
            self.or_else_skip(FloorDeny, &full, super::SHORT_QUEUE);
        }
        Ok(())
    }

    /// Passes the floor to the head of the queue, or else releases it.
    pub(super) fn stop_talking(&mut self) -> Verdict {
        let [Some(next), rest] = self.state.floor.queue else {
            return self.expect_own(FloorRelease).map(|()| self.enter_floor(Silence));
        };
        if self.state.floor.state == HasPermission {
            self.row(FloorQueueServed)?;
        }
        self.state.floor.queue = [rest, None];
        self.grant_to(next)
    }

    pub(super) fn grant_to(&mut self, grantee: Peer) -> Verdict {
        const SIZES: [&[Datum]; 3] = [
            &[Datum::Absent, Datum::Number(0)],
            &[Datum::Absent, Datum::Number(1)],
            &[Datum::Absent, Datum::Number(2)],
        ];
        let waiting = self.state.floor.queue.iter().flatten().count();
        let first_copy = [self.unknown(), self.unknown_but(Unseen::Among(SIZES[waiting]))];
        let floor = &mut self.state.floor;
        (floor.current, floor.copies, floor.first_copy) = (Some(grantee), 0, Some(first_copy));
        self.expect_grant()?;
        let repeat = self.take_timer(Clock::Set(T205));
        self.enter_floor(PendingGranted);
        self.put_back(repeat);
        Ok(())
    }

    pub(super) fn expect_grant(&mut self) -> Verdict {
        let Floor { current, first_copy, queue, .. } = self.state.floor;
        let grantee = current.ok_or(Gap)?;
        let mut wanted = vec![(Ie::UserId, Want::Is(Datum::Peer(grantee)))];
        if let Some([priority, size]) = first_copy {
            wanted.extend(exactly([(Ie::FloorPriority, priority), (Ie::QueueSize, size)]));
            // With no Queue Size before them, the waiting users' SSRCs cannot be told from the grantee's.
            wanted.extend(queue[0].is_none().then_some((Ie::SubjectSsrc, Want::Either(Datum::Absent, ssrc(grantee)))));
        }
        self.expect(FloorGranted, &wanted)?;
        self.state.floor.copies += 1;
        self.start(T205);
        Ok(())
    }
}
