//! Telling a session refresh from a request for another call type. The link and the engine must agree on it.

use crate::wire::{Decoded, Ie, Message, MessageType};

#[derive(Default)]
pub struct Refreshes {
    /// The indicators of the client's latest request that was no refresh.
    asked: Option<[Option<bool>; 3]>,
    /// Those of the last one granted, until the user or the server acts.
    granted: Option<[Option<bool>; 3]>,
}

impl Refreshes {
    pub fn note_request(&mut self, request: &Message) {
        self.asked = Some(request.indicators());
    }

    /// For whatever a step sends.
    pub fn note_sent(&mut self, message: &Message) {
        let is_success = message.ies.number(Ie::Status).is_none_or(|status| (200..300).contains(&status));
        self.granted = self.asked.filter(|_| message.kind == MessageType::SipResponse && is_success);
    }

    pub fn note_action(&mut self) {
        self.granted = None;
    }

    /// Whether it is a re-INVITE that leaves the call type alone.
    pub fn is_refresh(&self, decoded: &Decoded) -> bool {
        let is_plain = |message: &Message| {
            message.kind == MessageType::SipReInvite
                && (message.raises().is_none() || Some(message.indicators()) == self.granted)
        };
        decoded.unreadable().is_none() && decoded.well_formed().is_some_and(is_plain)
    }
}
