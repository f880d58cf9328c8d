//! The summary's row for each UE and each call.

use super::{CallRow, Counts, Summary, UeRow};
use crate::monitor::FrameNumber;
use crate::monitor::identity::{opens_own_call, own_id_in};
use crate::monitor::subject::{Fingerprint, Sighting};
use crate::text::shortened;
use crate::time::Span;
use crate::wire::{CallType, Datagram, Family, Identifier, Ie, Ies, Message, MessageType};

/// Calls, and UEs, that the summary has a row for.
const LISTED_ROWS: usize = 1000;
const LISTED_MEMBERS: usize = 16;
const LISTED_TYPES: usize = 16;
const DRAWN_PHASES: usize = 64;
/// After this long, the same identifier is that of another call.
const LONGEST_SILENCE: Span = Span::secs(3600);

/// The rows that a finding counts for.
#[derive(Clone, Copy)]
pub struct Place {
    pub ue: Option<usize>,
    pub call: Option<usize>,
}

impl Place {
    pub fn counts(self, summary: &mut Summary) -> impl Iterator<Item = &mut Counts> {
        let ue = self.ue.and_then(|ue| summary.ues.get_mut(ue)).map(|row| &mut row.counts);
        let call = self.call.and_then(|call| summary.calls.get_mut(call)).map(|row| &mut row.counts);
        [Some(&mut summary.counts), ue, call].into_iter().flatten()
    }
}

#[derive(Default)]
pub struct Rows {
    calls: foldhash::HashMap<(Family, Identifier, Fingerprint), usize>,
}

fn named(ies: &Ies, ie: Ie) -> Option<String> {
    ies.text(ie).map(|text| shortened(&text.to_string(), 100).into_owned())
}

impl Rows {
    /// Counts a message, and gives its call's row. `ue` is its sender's place in the order of appearance.
    pub fn count(
        &mut self,
        summary: &mut Summary,
        ue: Option<usize>,
        frame: FrameNumber,
        datagram: &Datagram,
        message: Option<&Message>,
    ) -> Option<usize> {
        let at = Sighting { frame, time: datagram.time, source: datagram.source.ip() };
        if ue == Some(summary.ues.len()) && summary.ues.len() < LISTED_ROWS {
            summary.ues.push(UeRow::new(at.source));
        }
        match ue.and_then(|ue| summary.ues.get_mut(ue)) {
            Some(row) => row.count(at, message),
            None => summary.unlisted_ue_messages += 1,
        }
        let (ies, kind) = message.map(|message| (&message.ies, message.kind))?;
        let call_id = ies.identifier(Ie::CallId)?;
        let key = (kind.family(), call_id, Fingerprint::of_text(ies, Ie::GroupId));
        let known = self.calls.get(&key).copied().filter(|row| at.time - summary.calls[*row].ended <= LONGEST_SILENCE);
        let position = known.or_else(|| {
            (summary.calls.len() < LISTED_ROWS).then(|| summary.calls.push(CallRow::new(call_id, at, ies)))?;
            self.calls.insert(key, summary.calls.len() - 1);
            Some(summary.calls.len() - 1)
        });
        match position {
            Some(position) => {
                summary.calls[position].count(at, ies.call_type().or(kind.ends().and(Some(CallType::Basic))))
            }
            None => summary.unlisted_call_messages += 1,
        }
        position
    }
}

impl UeRow {
    fn new(source: std::net::IpAddr) -> UeRow {
        let (user_id, messages, counts, timers, counted, active, probed) = Default::default();
        UeRow { source, user_id, messages, counts, timers, counted, active, probed }
    }

    fn count(&mut self, at: Sighting, message: Option<&Message>) {
        self.messages += 1;
        self.active.add(at, 1);
        if let Some(message) = message.filter(|_| self.user_id.is_none()) {
            let is_own_call = opens_own_call(message, self.probed.map(|probe| at.time - probe));
            self.user_id = own_id_in(message, is_own_call).and_then(|ie| named(&message.ies, ie));
            self.probed = (message.kind == MessageType::Probe).then_some(at.time);
        }
    }
}

impl CallRow {
    fn new(call_id: Identifier, at: Sighting, ies: &Ies) -> CallRow {
        let users = || [Ie::Caller, Ie::Callee].map(|ie| named(ies, ie).unwrap_or_default()).join(" and ");
        let (call_types, type_changes, seconds, messages, senders, counts, phases, last_type) = Default::default();
        CallRow {
            call_id,
            between: named(ies, Ie::GroupId).unwrap_or_else(users),
            call_types,
            type_changes,
            first_frame: at.frame,
            last_frame: at.frame,
            began: at.time,
            seconds,
            messages,
            senders,
            counts,
            ended: at.time,
            phases,
            last_type,
        }
    }

    fn count(&mut self, at: Sighting, call_type: Option<CallType>) {
        (self.last_frame, self.ended, self.seconds) = (at.frame, at.time, (at.time - self.began).as_millis() / 1000.0);
        self.messages += 1;
        if self.senders.len() < LISTED_MEMBERS && !self.senders.contains(&at.source) {
            self.senders.push(at.source);
        }
        if let Some(call_type) = call_type.filter(|_| call_type != self.last_type) {
            self.type_changes += u64::from(self.last_type.replace(call_type).is_some());
            self.call_types.extend((self.call_types.len() < LISTED_TYPES).then(|| call_type.to_string()));
            // The last phase stands for all the later ones.
            self.phases.truncate(DRAWN_PHASES - 1);
            self.phases.push((at.time, call_type));
        }
    }
}
