//! From the recording's addresses, IDs, times and identifiers to the bench's.

use super::plan::{Intent, Plan};
use crate::capture::Signal;
use crate::spec::{Action, ActionName, Device, Group};
use crate::time::{Instant, Span};
use crate::wire::sdp::Session;
use crate::wire::{Dialect, Family, Ie, Kind, Message, Text, Value};
use std::collections::HashMap;
use std::net::{IpAddr, SocketAddr};

/// Time IEs further than this from the capture's own timestamps come from another clock.
const SAME_CLOCK: (Span, Span) = (Span::secs(-24 * 3600), Span::secs(60));
/// The IEs in which a UE puts values of its own choice.
const CHOSEN: [Ie; 5] = [Ie::CallId, Ie::PriorityId, Ie::CallStartTime, Ie::LastChangeTime, Ie::Sdp];

pub struct Mapping<'a> {
    plan: &'a Plan<'a>,
    device: &'a Device,
    /// The recording's groups, in the order of the device's that they stand for.
    groups: Vec<Text>,
    strangers: Vec<Text>,
    shift: Span,
    learned: HashMap<(Ie, Value), Value>,
    awaited: Vec<&'a Message>,
}

impl<'a> Mapping<'a> {
    /// `now` is the replay's origin on the device's clock.
    pub fn new(plan: &'a Plan, device: &'a Device, now: Instant) -> Mapping<'a> {
        let messages =
            || plan.recording.signals.iter().filter_map(|s| Some((s.datagram.time, &s.first().well_formed()?.ies)));
        let mut groups: Vec<Text> = Vec::new();
        for id in messages().filter_map(|(_, ies)| ies.text(Ie::GroupId)) {
            groups.extend((groups.len() < device.groups().count() && !groups.contains(id)).then(|| id.clone()));
        }
        // A recorded group with the ID of one of the device's stays that one.
        for (wanted, group) in device.groups().enumerate().take(groups.len()) {
            if let Some(position) = groups.iter().position(|id| id.as_bytes() == group.id.as_bytes()) {
                groups.swap(wanted, position);
            }
        }
        let lead = messages().find_map(|(time, ies)| Some(ies.time(Ie::LastChangeTime)?.instant() - time));
        let foreign_lead = lead.filter(|lead| !(SAME_CLOCK.0..=SAME_CLOCK.1).contains(lead)).unwrap_or_default();
        // Whole seconds, so that times which were equal or in order stay so.
        let shift = now.whole_second() - (plan.origin + foreign_lead).whole_second();
        Mapping { plan, device, groups, strangers: Vec::new(), shift, learned: HashMap::new(), awaited: Vec::new() }
    }

    pub fn await_like(&mut self, recorded: &'a Message) {
        self.awaited.push(recorded);
    }

    pub fn is_waiting(&self) -> bool {
        !self.awaited.is_empty()
    }

    pub fn stop_waiting(&mut self) {
        self.awaited.clear();
    }

    /// Pairs a message of the device with the recorded one that it stands for.
    pub fn learn(&mut self, actual: &Message) {
        let is_like =
            |recorded: &&Message| recorded.kind == actual.kind && recorded.ies.call_type() == actual.ies.call_type();
        let Some(position) = self.awaited.iter().position(is_like) else { return };
        let recorded = self.awaited.remove(position);
        self.learned
            .extend(CHOSEN.iter().filter_map(|ie| Some(((*ie, recorded.get(*ie)?.clone()), actual.get(*ie)?.clone()))));
    }

    fn group(&self, recorded: Option<&Text>) -> Option<&'a Group> {
        self.device.groups().nth(self.groups.iter().position(|id| Some(id) == recorded)?)
    }

    /// A user's or a group's ID that the device does not take for its own, in its dialect.
    fn stranger(&mut self, id: &Text) -> Text {
        let is_devices =
            id.as_bytes() == self.device.user_id.as_bytes() || self.device.group_with_id(id.as_bytes()).is_some();
        if !is_devices && self.plan.recording.dialect == self.device.dialect {
            return id.clone();
        }
        let number = self.strangers.iter().position(|known| known == id).unwrap_or_else(|| {
            self.strangers.push(id.clone());
            self.strangers.len() - 1
        });
        match self.device.dialect {
            Dialect::NistNs3 => (900_001 + number).to_string().into(),
            Dialect::Standard => format!("sip:recorded-{}@mcxtest.invalid", number + 1).into(),
        }
    }

    pub fn action(&mut self, intent: &Intent) -> Action {
        let group = self.group(intent.target.as_ref()).unwrap_or(&self.device.group).id.clone();
        let callee = intent.target.as_ref().filter(|_| intent.name == ActionName::StartPrivateCall);
        let callee = callee.map(|id| self.stranger(id).lossy().into_owned()).unwrap_or_default();
        Action::new(intent.name, intent.kind, intent.commencement, group, (callee, self.device.tester))
    }

    /// Where a recorded message goes and what it holds. The destination always comes from the device file.
    pub fn translate(&mut self, signal: &Signal) -> Result<(SocketAddr, Vec<u8>), String> {
        let device = self.device;
        let to = |address| SocketAddr::new(address, device.port);
        if signal.is_cut {
            return Err("the snap length cut it".to_owned());
        }
        let Some(recorded) = signal.first().well_formed() else {
            return Ok((to(device.group.address), signal.datagram.payload.to_vec()));
        };
        let group = self.group(recorded.ies.text(Ie::GroupId));
        let is_private = recorded.kind.family() == Family::PrivateCall;
        let destination = if is_private { device.address } else { group.unwrap_or(&device.group).address };
        let mut message = Message::new(recorded.kind);
        for (ie, value) in recorded.ies() {
            let mapped = match (self.learned.get(&(ie, value.clone())), value, group) {
                (Some(learned), ..) => learned.clone(),
                (_, Value::Time(time), _) => time.shifted(self.shift).into(),
                (_, _, Some(group)) if ie == Ie::GroupId => group.id.as_str().into(),
                (_, Value::Text(sdp), _) if ie == Ie::Sdp => {
                    self.sdp(sdp, if is_private { device.tester } else { destination }).into()
                }
                (_, Value::Text(id), _) if ie.kind() == Kind::Id && Some(id) == self.plan.user_id.as_ref() => {
                    device.user_id.as_str().into()
                }
                (_, Value::Text(id), _) if ie.kind() == Kind::Id => self.stranger(id).into(),
                _ => value.clone(),
            };
            message.ies.set(ie, mapped);
        }
        let codec = device.codec();
        let payload =
            codec.encode(&codec.message_from(message.kind, &message.ies)).map_err(|error| error.to_string())?;
        Ok((to(destination), payload))
    }

    /// The recorded SDP with every address in it replaced, so that the device sends no media to one of them.
    fn sdp(&self, recorded: &Text, connection: IpAddr) -> Text {
        let session = Session { id: 1, author: self.device.tester, connection, port: 30_000 };
        if (self.plan.recording.dialect, self.device.dialect) != (Dialect::Standard, Dialect::Standard) {
            return session.write(self.device.codec());
        }
        super::sdp::readdress(&session, &recorded.lossy()).into()
    }
}
