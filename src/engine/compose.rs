//! The messages that the tester sends: every IE that a step leaves out gets a plausible value.

use super::kept::{Version, carries_priority_id};
use super::outcome::Rules;
use super::run::Run;
use super::stop::{Flow, Stop};
use crate::script::{Cut, Damage, Injection};
use crate::spec::REFRESH_INTERVAL_MS;
use crate::time::Span;
use crate::wire::media::{self, indicator};
use crate::wire::sdp::Session;
use crate::wire::{
    CallType, Commencement, Dialect, EncodeError, Family, Identifier, Ie, Ies, Message, MessageType, Parts, Reason,
    Value, WireTime,
};

impl Run<'_> {
    /// The message of a step: what the step names, over the call's values, over fresh ones.
    pub fn compose(&mut self, injection: &Injection) -> Flow<Message> {
        let by: Value = self.id_text(&injection.by)?.as_str().into();
        let mut named = Message::new(injection.kind).with(Ie::GroupId, self.device.group.id.as_str());
        let mut absent = Vec::new();
        for (ie, expr) in &injection.ies {
            let value = self.evaluate(expr, |value| value.to_ie(*ie))?;
            absent.extend(value.is_none().then_some(*ie));
            named.ies.put(*ie, value);
        }
        let kept = self
            .kept
            .current(self.key_of(&named))
            .filter(|_| !injection.new_call && injection.kind.family() != Family::Alert);
        let kept = kept.cloned().unwrap_or_default();
        let mut values = kept.values.clone();
        named.ies().for_each(|(ie, value)| values.set(ie, value.clone()));
        self.fill(&mut values, &named, &kept, &by);
        absent.iter().for_each(|ie| values.remove(*ie));
        let message = self.device.codec().message_from(injection.kind, &values);
        if message.kind.family() == Family::Media {
            self.require_expressible(&message, &injection.damage)?;
            self.media.note_sending(message.kind, self.now);
        }
        Ok(message)
    }

    pub fn payload(&self, message: &Message, damage: &Damage) -> Result<Vec<u8>, EncodeError> {
        let mut octets = damaged(self.conditions.codec().parts(message)?, damage);
        // What is inserted or dropped is part of a floor control message; what is appended follows it.
        let is_resized = damage.cut.is_none() && !(damage.insert.is_empty() && damage.drop.is_empty());
        if is_resized && self.conditions.rules > Rules::First && media::is_floor_control(&octets) {
            let end = octets.len() - damage.append.len();
            media::set_length(&mut octets[..end]);
        }
        Ok(octets)
    }

    /// NIST's model reads floor control by position, and its IDs are numbers.
    fn require_expressible(&self, message: &Message, damage: &Damage) -> Flow {
        let is_odd =
            || !(damage.insert.is_empty() && damage.append.is_empty()) || self.payload(message, damage).is_err();
        if self.speaks_nist() && is_odd() {
            return Err(Stop::Skipped(format!(
                "dialect {} has no form for this {}",
                self.device.dialect, message.kind
            )));
        }
        Ok(())
    }

    fn speaks_nist(&self) -> bool {
        self.device.dialect == Dialect::NistNs3 && self.conditions.rules > Rules::First
    }

    /// Each peer keeps one SSRC. It follows from the peer's ID, so that a recording can be judged again.
    fn ssrc_of(&self, peer: &Value) -> u32 {
        let id = peer.to_string();
        let fnv_1a = |hash: u32, octet| (hash ^ u32::from(octet)).wrapping_mul(0x0100_0193);
        id.parse().ok().filter(|_| self.speaks_nist()).unwrap_or_else(|| id.bytes().fold(0x811c_9dc5, fnv_1a))
    }

    /// The value of a floor control field that the first release left out unless the step named it.
    fn floor_field(&self, kind: MessageType, ie: Ie, values: &Ies, by: &Value) -> Option<Value> {
        let device = Value::from(self.device.user_id.as_str());
        let subject = match kind {
            MessageType::FloorPositionInfo => values.get(Ie::QueuedUser).unwrap_or(&device),
            _ => values.get(Ie::UserId).unwrap_or(by),
        };
        Some(match ie {
            Ie::SubjectSsrc if kind == MessageType::FloorTaken || subject == by => values.number(Ie::Ssrc)?.into(),
            Ie::SubjectSsrc if *subject == device => self.media.device_ssrc?.into(),
            Ie::SubjectSsrc => self.ssrc_of(subject).into(),
            Ie::QueuedUser => device,
            Ie::QueuePosition | Ie::RejectCause => 1.into(),
            _ => return None,
        })
    }

    /// Gives a value to each IE that neither the step nor the call has one for.
    fn fill(&mut self, values: &mut Ies, named: &Message, kept: &Version, by: &Value) {
        let kind = named.kind;
        let retyped = kept.values.call_type().is_some_and(|old| Some(old) != values.call_type());
        if kind.ends().is_some() || (retyped && kind != MessageType::Accept) {
            // A change of call type is the sender's, and later than the last one.
            let later = kept.values.time(Ie::LastChangeTime).map(|time| time.shifted(Span::SECOND).into());
            let id = kept.values.get(Ie::PriorityId).filter(|_| kind.ends().is_some()).cloned();
            for (ie, value) in
                [(Ie::LastChangeTime, later), (Ie::LastChangeUser, Some(by.clone())), (Ie::PriorityId, id)]
            {
                values.put(ie, named.get(ie).cloned().or(value));
            }
        }
        let now = WireTime::at(self.now + self.clock.offset);
        let is_current = self.conditions.rules > Rules::First;
        for ie in self.device.codec().ies_of(kind) {
            let fresh: Value = match ie {
                Ie::PriorityId if !named.ies.has(ie) && !carries_priority_id(kind, values.call_type()) => {
                    values.remove(ie);
                    continue;
                }
                _ if values.has(ie) => continue,
                Ie::CallId | Ie::PriorityId => self.unused_id().into(),
                Ie::CallType if kind.family() == Family::PrivateCall => CallType::Private.into(),
                Ie::CallType if kind.family() == Family::Broadcast => CallType::Broadcast.into(),
                Ie::CallType => CallType::Basic.into(),
                Ie::Commencement => Commencement::Automatic.into(),
                Ie::Reason => Reason::Reject.into(),
                Ie::Organization => "mcxtest".into(),
                Ie::Callee => self.device.user_id.as_str().into(),
                Ie::Ssrc => self.ssrc_of(by).into(),
                Ie::Sequence => {
                    self.media.sequence = (self.media.sequence + 1) % 65_536;
                    self.media.sequence.into()
                }
                Ie::FloorPriority => 0.into(),
                Ie::FloorIndicator => {
                    let call_type = self.kept.current(self.call).and_then(|call| call.values.call_type());
                    indicator::of(call_type.unwrap_or(CallType::Basic)).into()
                }
                Ie::RefreshInterval => REFRESH_INTERVAL_MS.into(),
                Ie::CallStartTime => now.into(),
                Ie::LastChangeTime => values.time(Ie::CallStartTime).unwrap_or(now).into(),
                Ie::OriginatingUser | Ie::SendingUser | Ie::LastChangeUser | Ie::Caller | Ie::UserId => by.clone(),
                Ie::Sdp if kind.family() == Family::PrivateCall => {
                    // An answer has `mc_queueing` only if the offer did.
                    let withholds = kind == MessageType::PrivateAccept && self.media.offer_lacks_queueing && is_current;
                    // The first release gave every private call of a case the same description.
                    let call = values.identifier(Ie::CallId).filter(|_| is_current);
                    let session =
                        self.media.own_sessions.remove(&call).unwrap_or_else(|| self.new_session(self.device.tester));
                    let sdp = session.write_queueing(self.conditions.codec(), !withholds);
                    self.media.own_sessions.insert(call, session);
                    sdp.into()
                }
                Ie::Sdp => self.new_session(self.destination_of(named)).write(self.conditions.codec()).into(),
                _ => match self.floor_field(kind, ie, values, by).filter(|_| is_current) {
                    Some(value) => value,
                    None => continue,
                },
            };
            values.set(ie, fresh);
        }
    }

    /// Each description has other ports than the one before.
    fn new_session(&mut self, connection: std::net::IpAddr) -> Session {
        let id = self.random.u16();
        self.media.descriptions = (self.media.descriptions + 1) % 8;
        let port = 30_000 + 64 * (id % 32) + 8 * self.media.descriptions;
        Session { id: id.into(), author: self.device.tester, connection, port }
    }

    /// An identifier with room on both sides for a case's arithmetic, and no used one near it.
    fn unused_id(&mut self) -> Identifier {
        let mut draw = || Identifier(1000 + self.random.below(63_000) as u16);
        let is_clear =
            |id: &Identifier| self.used_ids.range(Identifier(id.0 - 2)..=Identifier(id.0 + 2)).next().is_none();
        let id = (0..100).map(|_| draw()).find(is_clear).unwrap_or_else(draw);
        self.used_ids.insert(id);
        id
    }
}

fn damaged(mut parts: Parts, damage: &Damage) -> Vec<u8> {
    let mut octets = parts.header;
    let mut length = if let Some(Cut::After(length)) = damage.cut { length } else { usize::MAX };
    for (ies, extra) in [(&mut parts.mandatory, &damage.insert), (&mut parts.optional, &damage.append)] {
        for (ie, encoded) in ies.drain(..).filter(|(ie, _)| !damage.drop.contains(ie)) {
            if matches!(damage.cut, Some(Cut::Within(cut)) if cut == ie) {
                length = octets.len() + encoded.len() / 2;
            }
            octets.extend(encoded);
        }
        octets.extend(extra);
    }
    octets.truncate(length);
    octets
}
