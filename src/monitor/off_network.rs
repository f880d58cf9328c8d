//! The rules for MONP and floor control: which of them a message goes to.

use super::subject::Subject;
use super::{group, message, one_way, private};
use crate::wire::{Decoded, Family};

#[derive(Default)]
struct Calls {
    groups: group::Groups,
    private: private::PrivateCalls,
    one_way: one_way::OneWay,
}

#[derive(Default)]
pub struct OffNetwork {
    pub messages: message::Memory,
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
        self.messages.check(subject, decoded);
        let Some(message) = decoded.well_formed() else { return };
        match message.kind.family() {
            Family::GroupCall => self.calls.groups.follow(subject, message),
            Family::PrivateCall => self.calls.private.follow(subject, message),
            Family::Broadcast => self.calls.one_way.follow(subject, message),
            Family::Alert => {
                self.calls.one_way.follow(subject, message);
                self.calls.groups.follow(subject, message);
            }
            Family::Media | Family::VideoPush | Family::OtherService | Family::Sip | Family::Diameter => {}
        }
    }
}
