//! Changes to the text of a SIP message, for the faults and freedoms that no IE can express.

use super::Client;
use crate::sip::Edit;
use crate::ue::quirk::Turn;
use crate::wire::MessageType::{SipInvite, SipReInvite};
use crate::wire::{Ies, MessageType};

/// Replaces text, and keeps Content-Length true.
pub fn replace(octets: &mut Vec<u8>, pairs: &[(&str, &str)]) {
    let text =
        pairs.iter().fold(String::from_utf8_lossy(octets).into_owned(), |text, (old, new)| text.replace(old, new));
    let (head, body) = text.split_once("\r\n\r\n").unwrap_or((&text, ""));
    let head = head.rsplit_once(": ").map_or(head, |(before_length, _)| before_length);
    *octets = format!("{head}: {}\r\n\r\n{body}", body.len()).into_bytes();
}

impl Turn<'_, Client> {
    /// Runs the procedure, and edits each INVITE and re-INVITE that it sends.
    pub fn edit_invites(&mut self, edit: Edit) {
        self.edit(SipInvite, edit);
        self.edit(SipReInvite, edit);
    }

    /// Runs the procedure, and changes those of its messages of these types that have `indicator` set to `value`.
    pub fn rewrite_with(
        &mut self,
        kinds: &[MessageType],
        (indicator, value): (crate::wire::Ie, bool),
        change: impl Fn(&mut Ies),
    ) {
        for kind in kinds {
            self.rewrite(*kind, |ies| {
                if ies.boolean(indicator) == Some(value) {
                    change(ies);
                }
            });
        }
    }
}
