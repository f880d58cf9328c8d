//! Floor control: what the peers say to a device that does not have the floor.

use super::arbitration::{ANOTHER_HAS_THE_FLOOR, ssrc};
use super::floor::{Floor, State::*};
use super::{Gap, Model, Verdict, need};
use crate::explore::moves::{FloorEvent, Machine, Party, Peer, Urgency};
use crate::explore::script::Datum;
use crate::spec::Requirement::*;
use crate::spec::Timer::*;
use crate::wire::MessageType::*;
use crate::wire::media::indicator;
use crate::wire::{CallType, Ie};

impl Model<'_> {
    fn sender(&self, party: Party) -> Verdict<Peer> {
        let Floor { current, candidate, .. } = self.state.floor;
        match (party, current, candidate) {
            (Party::Arbitrator, Some(current), _) => Ok(current),
            // With no arbitrator stored, the first to speak up is one.
            (Party::Arbitrator, None, None) => self.someone_but(&[]),
            (Party::Candidate, _, Some(candidate)) if current != Some(candidate) => Ok(candidate),
            (Party::Bystander, Some(_), _) => self.someone_but(&[current, candidate]),
            _ => Err(Gap),
        }
    }

    pub(super) fn hear_as_listener(&mut self, event: FloorEvent) -> Verdict {
        use FloorEvent::{Deny, Granted, Release, Request, Speech, Taken};
        let Floor { state, current, candidate, is_murky, ssrc: own, .. } = self.state.floor;
        let (kind, party, mine) = match event {
            Request(urgency) => return self.hear_rival_request(urgency),
            Taken => return self.hear_taken(),
            Speech(party) => (Rtp, party, false),
            Release(party) => (FloorRelease, party, false),
            Granted { from, mine } => (FloorGranted, from, mine),
            Deny { from, mine } => (FloorDeny, from, mine),
            FloorEvent::Queued { from, mine } => (FloorPositionInfo, from, mine),
            _ => return Err(Gap),
        };
        let from = self.sender(party)?;
        let (user, subject) = match kind {
            Rtp | FloorRelease => (Datum::Peer(from), None),
            _ if mine => (Datum::DEVICE, None),
            _ => self.someone_but(&[Some(from)]).map(|other| (Datum::Peer(other), Some(other)))?,
        };
        if kind == FloorPositionInfo {
            self.offers_queueing()?;
        }
        let named = subject.map(ssrc).or(own.filter(|_| mine));
        need(named.is_some() || !mine)?;
        let (one, zero) = (Datum::Number(1), Datum::Number(0));
        let mut fields =
            vec![(Ie::UserId, user), (Ie::QueuedUser, user), (Ie::QueuePosition, one), (Ie::QueuePriority, zero)];
        fields.extend(named.filter(|_| kind != FloorDeny).map(|named| (Ie::SubjectSsrc, named)));
        fields.push((Ie::RejectCause, Datum::Number(ANOTHER_HAS_THE_FLOOR)));
        self.say(kind, from, &fields)?;
        let adopt = |model: &mut Self| model.state.floor.current = Some(from);
        match (state, party, kind) {
            // Any sender will do in silence, and a grant's receiver is the only one that all take for the next talker.
            (Silence | NoPermission, Party::Arbitrator, Rtp) | (NoPermission, Party::Candidate, Rtp) => {
                need(party == Party::Arbitrator || !is_murky || current.is_none())?;
                self.row(if party == Party::Candidate { FloorFollowsTalker } else { FloorFallsIdle })?;
                let floor = &mut self.state.floor;
                (floor.current, floor.candidate, floor.is_murky) = (Some(from), None, false);
                self.listen();
            }
            (Silence, Party::Candidate, Rtp) => {
                self.row(FloorFallsIdle).map(|()| adopt(self))?;
                self.listen();
            }
            (_, Party::Candidate, _) => return Err(Gap),
            (_, Party::Bystander, _) => self.row(FloorOnlyTalkerArbitrates)?,
            (Silence, _, FloorGranted) if !mine => {
                self.row(FloorFollowsTalker)?;
                (self.state.floor.candidate, self.state.floor.is_murky) = (subject, true);
                self.listen();
            }
            (NoPermission | Queued, _, FloorGranted) if !mine => {
                need(current.is_some())?;
                self.row(if state == Queued { FloorQueuedAsksAgain } else { FloorFollowsTalker })?;
                (self.state.floor.candidate, self.state.floor.is_murky) = (subject, false);
                self.start(T203);
            }
            (NoPermission, _, FloorRelease) => {
                need(current.is_some())?;
                self.row(FloorFallsIdle)?;
                self.state.floor.candidate = None;
                self.enter_floor(Silence);
            }
            (PendingRequest, _, Rtp) => {
                self.row(FloorYieldsToSpeech).map(|()| adopt(self))?;
                (self.state.floor.copies, self.state.floor.is_murky) = (1, candidate.is_some());
                self.start(T203);
            }
            (PendingRequest, _, FloorGranted) if mine => {
                self.row(FloorGrantObeyed)?;
                self.talk();
                self.expect_speech()?;
            }
            (PendingRequest, _, FloorGranted) => {
                self.row(FloorYields)?;
                let floor = &mut self.state.floor;
                (floor.candidate, floor.is_murky, floor.copies) = (subject, current.is_none(), 1);
                self.start(T201);
                self.start(T203);
            }
            (PendingRequest, _, FloorDeny) if mine => {
                self.row(FloorAnswerObeyed).map(|()| adopt(self))?;
                self.state.floor.is_murky = candidate.is_some();
                self.listen();
            }
            (PendingRequest, _, FloorPositionInfo) if mine => {
                self.row(FloorQueueingObeyed).map(|()| adopt(self))?;
                self.state.floor.is_murky = candidate.is_some();
                self.enter_floor(Queued);
                // Only speech makes sure that T203 runs.
                self.say(Rtp, from, &[])?;
                self.start(T203);
            }
            (Queued, _, Rtp) => {
                self.row(FloorQueuedAsksAgain)?;
                self.state.floor.is_murky = candidate.is_some();
                self.start(T203);
            }
            (Queued, _, FloorDeny) if mine => {
                self.row(FloorQueuedLeaves)?;
                self.state.floor.is_murky = candidate.is_some();
                self.leave_queue();
            }
            (Queued, _, FloorPositionInfo) if mine => self.row(FloorPositionAsked).map(|()| self.stop(&[T204]))?,
            (Queued, _, FloorGranted) => self.row(FloorQueuedWaits).and_then(|()| self.take_up_grant())?,
            (PendingRequest, _, FloorDeny) => self.row(FloorAnswerObeyed)?,
            (PendingRequest, _, FloorPositionInfo) => self.row(FloorQueueingObeyed)?,
            _ => self.row(FloorOnlyTalkerArbitrates)?,
        }
        Ok(())
    }

    fn hear_taken(&mut self) -> Verdict {
        let Floor { state, current, candidate, .. } = self.state.floor;
        let taker = self.someone_but(&[current, candidate])?;
        self.say(FloorTaken, taker, &[(Ie::SubjectSsrc, ssrc(taker))])?;
        match state {
            Silence => self.row(FloorFallsIdle).map(|()| self.listen())?,
            PendingRequest => self.row(FloorYields).map(|()| self.start(T201))?,
            _ => return self.row(FloorOnlyTalkerArbitrates),
        }
        let floor = &mut self.state.floor;
        (floor.current, floor.is_murky, floor.copies) = (Some(taker), candidate.is_some(), 1);
        Ok(())
    }

    fn hear_rival_request(&mut self, urgency: Urgency) -> Verdict {
        let Floor { state, current, call, is_murky, .. } = self.state.floor;
        let call_type = self.floor_call_type().ok_or(Gap)?;
        let bits = indicator::of(call_type);
        match (state, urgency) {
            // The least SSRC and the greatest settle a tie whatever the device's is.
            (PendingRequest, Urgency::Plain) => {
                self.someone_but(&[current]).and_then(|rival| self.hear_request(rival, 0, bits, Datum::Number(0)))?;
                self.row(FloorYieldsToRival)
            }
            (PendingRequest, Urgency::Foremost) => {
                let rival = self.superior()?;
                need(current != Some(rival))?;
                self.hear_request(rival, 255, bits, Datum::Number(u32::MAX))?;
                self.state.floor.copies = 1;
                self.row(FloorYieldsToRival).map(|()| self.start(T201))
            }
            (_, Urgency::Plain) => {
                let asker = self.someone_but(&[current.filter(|_| !matches!(call, Some(Machine::Private(_))))])?;
                self.hear_request(asker, 0, bits, ssrc(asker))?;
                match (state, call_type) {
                    (Silence, CallType::Private) if !is_murky => {
                        self.row(FloorPrivateGranted).and_then(|()| self.grant_to(asker))
                    }
                    (Silence, CallType::Private | CallType::EmergencyPrivate) => Err(Gap),
                    _ => self.row(FloorOnlyTalkerArbitrates),
                }
            }
            _ => Err(Gap),
        }
    }
}
