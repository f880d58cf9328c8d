//! The rules for MONP and floor control: which of them a message goes to.

use super::group::Digest;
use super::recent::Recent;
use super::subject::{Fingerprint, Subject};
use super::{floor, group, identity, message, one_way, private};
use crate::wire::{Datagram, Decoded, Family, Message, MessageType};

#[derive(Default)]
struct Calls {
    groups: group::Groups,
    private: private::PrivateCalls,
    one_way: one_way::OneWay,
    floor: floor::Floors,
}

#[derive(Default)]
pub struct OffNetwork {
    pub messages: message::Memory,
    /// Most announcements repeat an earlier one octet for octet. These are the ones with nothing wrong by themselves.
    sound: Recent<Fingerprint, Option<Digest>, 2048>,
    calls: Calls,
}

impl OffNetwork {
    pub fn forget(&mut self) {
        self.calls = Calls::default();
    }

    /// What is reported once must not be used up by a sender whose findings are dropped.
    pub fn overhear(&mut self, subject: &mut Subject, decoded: &Decoded) {
        let reported = self.messages.dialect_reported.clone();
        self.judge(subject, decoded);
        self.messages.dialect_reported = reported;
    }

    pub fn judge(&mut self, subject: &mut Subject, decoded: &Decoded) {
        let Some(message) = decoded.well_formed() else {
            self.messages.check(subject, decoded);
            return;
        };
        if message.kind == MessageType::Announcement {
            return self.announcement(subject, decoded, message);
        }
        identity::learn(subject, message);
        self.messages.check(subject, decoded);
        match message.kind.family() {
            Family::GroupCall => self.calls.groups.follow(subject, message),
            Family::PrivateCall => self.calls.private.follow(subject, message),
            Family::Broadcast => {
                self.calls.one_way.follow(subject, message);
                self.calls.floor.note_broadcast(subject, message);
            }
            Family::Alert => {
                self.calls.one_way.follow(subject, message);
                self.calls.groups.follow(subject, message);
            }
            Family::Media => self.calls.floor.follow(subject, message),
            Family::VideoPush | Family::OtherService | Family::Sip | Family::Diameter => {}
        }
    }

    fn announcement(&mut self, subject: &mut Subject, decoded: &Decoded, message: &Message) {
        let Datagram { payload, destination, ttl, .. } = subject.datagram;
        let known = self.sound.get_or(Fingerprint::of((&payload[..], destination, ttl)), || None);
        if let Some(digest) = known {
            return self.calls.groups.follow_announcement(subject, digest, &message.ies);
        }
        identity::learn(subject, message);
        let (is_sound, digest) =
            (self.messages.check(subject, decoded), Digest::read(subject.sighting(), &message.ies));
        *known = digest.filter(|_| is_sound);
        digest.iter().for_each(|digest| self.calls.groups.follow_announcement(subject, digest, &message.ies));
    }
}
