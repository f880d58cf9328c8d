//! The rules for a private call that rest on what each side's own messages show it knew.
//!
//! In a live case the steps judge all this, so it runs only where the evidence is weighed.

use super::{QUICKEST_USER, is_automatic, is_opening, repetition};
use crate::monitor::evidence::{Excuse, Lapse, Pattern};
use crate::monitor::series::{Series, periods};
use crate::monitor::subject::{Certainty::*, Fingerprint, Sighting, Subject};
use crate::spec::{Counter, Requirement::*, Timer};
use crate::time::Span;
use crate::wire::MessageType::{self, *};
use crate::wire::{CallType, Dialect, Identifier, Ie, Message};
use std::net::IpAddr;

/// No copy of a request comes later than this after the call's last message.
pub const LONGEST_PAUSE: Span = Span::secs(120);

/// The copies of the request that opened the call.
#[derive(Clone, Copy)]
struct Opening {
    first: Sighting,
    series: Series,
    callee: IpAddr,
    is_automatic: bool,
}

/// One call between two UEs. Each message is the first of its type.
pub struct Exchange {
    id: Identifier,
    last: Sighting,
    /// The caller that the latest message names.
    caller: Fingerprint,
    opening: Option<Opening>,
    seen: Vec<(MessageType, Sighting)>,
    /// Whether the callee answered the first request at once, and so heard the caller just then.
    was_prompt: bool,
    ignored_ack: bool,
}

/// Follows one message, and says whether it begins a new call.
pub fn follow(subject: &mut Subject, latest: &mut Option<Box<Exchange>>, id: Identifier, message: &Message) -> bool {
    let (at, caller) = (subject.sighting(), Fingerprint::of_text(&message.ies, Ie::Caller));
    let mut is_surely_new = false;
    if let Some(old) = latest.take_if(|old| old.id != id || (is_opening(message) && old.is_over_for(subject))) {
        old.close(subject);
        is_surely_new = old.id == id && old.ended_by(at.source).is_some();
    }
    let is_new = latest.is_none();
    let exchange = latest.get_or_insert_with(|| {
        Box::new(Exchange {
            id,
            last: at,
            caller,
            opening: None,
            seen: Vec::new(),
            was_prompt: false,
            ignored_ack: false,
        })
    });
    if is_new && is_opening(message) {
        subject.draws(PrivateCallIdRandom, id, is_surely_new);
    }
    exchange.names(subject, message, caller);
    match message.kind {
        PrivateSetupRequest => exchange.request(subject, message, is_new),
        PrivateRinging | PrivateAccept | PrivateReject => exchange.answer(subject, message.kind),
        PrivateRelease | PrivateEmergencyCancel => exchange.ending(subject, message.kind),
        _ => {}
    }
    if exchange.sent(message.kind, at.source).is_none() {
        exchange.seen.push((message.kind, at));
    }
    (exchange.last, exchange.caller) = (at, caller);
    is_new
}

impl Exchange {
    fn sent(&self, kind: MessageType, source: IpAddr) -> Option<Sighting> {
        self.seen.iter().find(|(seen, at)| *seen == kind && at.source == source).map(|(_, at)| *at)
    }

    fn any(&self, kinds: &[MessageType]) -> Option<Sighting> {
        self.seen.iter().find(|(seen, _)| kinds.contains(seen)).map(|(_, at)| *at)
    }

    /// When the sender showed that it knows the call to be over.
    fn ended_by(&self, source: IpAddr) -> Option<Sighting> {
        self.sent(PrivateRelease, source).or(self.sent(PrivateReleaseAck, source))
    }

    fn is_over_for(&self, subject: &Subject) -> bool {
        self.ended_by(subject.source()).is_some_and(|end| subject.since(end) > QUICKEST_USER)
            || subject.since(self.last) > LONGEST_PAUSE
    }

    /// A request has its sender as caller, and an answer as callee. Other messages keep the roles.
    fn names(&self, subject: &mut Subject, message: &Message, caller: Fingerprint) {
        let (kind, user) = (message.kind, subject.user());
        let (is_caller, is_callee) =
            (user == Some(caller), user == Some(Fingerprint::of_text(&message.ies, Ie::Callee)));
        match kind {
            _ if self.sent(kind, subject.source()).is_some() && kind != PrivateSetupRequest => {}
            PrivateSetupRequest if is_opening(message) && self.opening.is_some() => {}
            PrivateSetupRequest if is_opening(message) => {
                subject.counts(PrivateSetupSent, Pattern::WrongName(kind), is_callee && !is_caller);
            }
            PrivateSetupRequest if self.last.source != subject.source() || subject.since(self.last) > QUICKEST_USER => {
                subject.counts(PrivateUpgradeSent, Pattern::WrongName(kind), is_callee && !is_caller);
            }
            PrivateAccept => subject.counts(PrivateAutoAccepted, Pattern::WrongName(kind), is_caller && !is_callee),
            // An upgrade that the capture missed swaps the roles, and so does one that the UE missed.
            PrivateRelease if self.opening.is_some_and(|opening| opening.callee == subject.source()) => {
                let is_plain = self.seen.iter().filter(|(seen, _)| *seen == PrivateSetupRequest).count() == 1;
                let is_swapped = is_plain && is_caller && caller != self.caller && self.last.source != subject.source();
                subject.counts(PrivateReleaseSent, Pattern::WrongValue(kind), is_swapped);
            }
            _ => {}
        }
    }

    fn request(&mut self, subject: &mut Subject, message: &Message, is_new: bool) {
        let (at, kind) = (subject.sighting(), message.kind);
        // The dialect has a location in every request.
        let may_locate =
            message.ies.call_type() != Some(CallType::Private) || subject.premises.codec.dialect != Dialect::Standard;
        if is_new && !may_locate && message.ies.has(Ie::Location) {
            subject.violates(
                PrivateLocationWithheld,
                Certain,
                format_args!("{kind} of an ordinary call has a location"),
            );
        }
        if !is_opening(message) {
            return;
        }
        if let Some(ack) = self.sent(PrivateAcceptAck, at.source).filter(|ack| is_just_after(subject, *ack)) {
            let text = format_args!("{kind} is repeated after its own PRIVATE CALL ACCEPT ACK in frame {}", ack.frame);
            subject.strays(PrivateAcceptAcked, Lapse::new(Certain, Excuse::None).timed(), text);
        } else if let Some(answer) =
            self.any(&[PrivateAccept, PrivateReject]).filter(|answer| is_just_after(subject, *answer))
        {
            subject.note_unheard(at.source, answer);
        }
        match &mut self.opening {
            Some(Opening { series, .. }) if series.last.source == at.source => {
                let periods = periods(subject, subject.since(series.last), subject.timer(Timer::Tfp1));
                let (copies, sent) =
                    (series.copies.saturating_add(1), series.sent.saturating_add(periods.unwrap_or(1)));
                *series = Series { copies, sent, last: at, ..*series };
            }
            None if is_new => {
                let series = Series { identity: Fingerprint::default(), copies: 1, sent: 1, began: at.time, last: at };
                let callee = subject.datagram.destination.ip();
                self.opening = Some(Opening { first: at, series, callee, is_automatic: is_automatic(message) });
            }
            _ => {}
        }
    }

    fn answer(&mut self, subject: &mut Subject, kind: MessageType) {
        let source = subject.source();
        let Some(opening) = self.opening.filter(|opening| opening.callee == source) else { return };
        let (rang, accepted) = (self.sent(PrivateRinging, source), self.sent(PrivateAccept, source));
        if self.seen.iter().all(|(_, at)| at.source != source) {
            return self.first_answer(subject, kind, opening);
        }
        match (kind, rang, accepted) {
            (PrivateRinging, Some(rang), _) if is_just_after(subject, rang) => {
                let text = format_args!("{kind} is sent again after frame {}", rang.frame);
                subject.strays(PrivateRings, Lapse::new(Certain, Excuse::None).timed(), text);
            }
            (PrivateAccept, _, Some(accepted)) if !self.ignored_ack && subject.since(accepted) < QUICKEST_USER => {
                if let Some(ack) =
                    self.any(&[PrivateAcceptAck]).filter(|ack| subject.since(*ack) > subject.allowance(Span::ZERO))
                {
                    self.ignored_ack = true;
                    subject.note_unheard(source, ack);
                }
            }
            (PrivateAccept | PrivateReject, Some(rang), None) if self.sent(PrivateReject, source).is_none() => {
                self.rang_out(subject, kind, opening, rang);
            }
            _ => {}
        }
    }

    fn first_answer(&mut self, subject: &mut Subject, kind: MessageType, opening: Opening) {
        let is_prompt = subject.replies_to(opening.series.last);
        if is_prompt {
            subject.note_answered(opening.series.last);
            self.was_prompt = opening.series.copies == 1;
        }
        if is_prompt && !subject.replies_to(opening.first) && (opening.is_automatic || kind == PrivateRinging) {
            subject.note_unheard(opening.callee, opening.first);
        }
        if opening.is_automatic {
            subject.counts(PrivateAutoAccepted, Pattern::Unasked(PrivateRinging), kind == PrivateRinging);
        }
    }

    /// The user's answer, or the lack of one, shows that the call rang all the time.
    fn rang_out(&self, subject: &mut Subject, kind: MessageType, opening: Opening, rang: Sighting) {
        let (tfp1, tfp2, ringing) = (subject.timer(Timer::Tfp1), subject.timer(Timer::Tfp2), subject.since(rang));
        let settings = &subject.premises.settings;
        let repeats_for = (tfp1 + subject.timer(Timer::Tfp4))
            * (settings.counter(Counter::Cfp1) + settings.counter(Counter::Cfp4)).into();
        let is_quiet = self.any(&[PrivateRelease, PrivateAcceptAck]).is_none();
        if let Some(rule) =
            repetition(subject, PrivateSetupRequest, false).filter(|_| is_quiet && ringing > repeats_for)
        {
            rule.complete(subject, opening.series, ByWeight);
        }
        if kind == PrivateReject && is_quiet {
            let pattern = Pattern::Overdue(kind, Timer::Tfp2);
            if ringing <= tfp2 + subject.allowance(tfp2) {
                return subject.keeps(PrivateRingTimesOut, pattern);
            }
            let text = format_args!("{kind} comes {ringing} after its RINGING in frame {}; TFP2 is {tfp2}", rang.frame);
            let lapse = Lapse::new(UnlessMissed, Excuse::Unseen).telling().off_by(ringing - tfp2);
            subject.lapses(PrivateRingTimesOut, pattern, lapse, text);
        }
    }

    fn ending(&mut self, subject: &mut Subject, kind: MessageType) {
        let (source, peer) = (subject.source(), subject.datagram.destination.ip());
        if kind == PrivateEmergencyCancel {
            if let Some(end) = self.ended_by(source).filter(|end| is_just_after(subject, *end)) {
                let text = format_args!("{kind} is sent after its own end of the call in frame {}", end.frame);
                subject.strays(PrivateTypeReleased, Lapse::new(Certain, Excuse::None).timed(), text);
            }
        } else if self.sent(kind, source).is_some() {
            let ack =
                self.sent(PrivateReleaseAck, peer).filter(|ack| *ack == self.last && is_just_after(subject, *ack));
            ack.into_iter().for_each(|ack| subject.note_unheard(source, ack));
        } else if let Some((began, tfp5)) =
            self.sent(PrivateAcceptAck, source).zip(subject.premises.settings.timer(Timer::Tfp5))
        {
            // The first copy may be missing.
            let repeats_for = subject.timer(Timer::Tfp3) * subject.premises.settings.counter(Counter::Cfp3).into();
            let (length, frame) = (subject.since(began), began.frame);
            if length > tfp5 + repeats_for + subject.allowance(tfp5) {
                let text =
                    format_args!("{kind} comes {length} after its own ACCEPT ACK in frame {frame}; TFP5 is {tfp5}");
                subject.strays(PrivateMaxDuration, Lapse::new(Certain, Excuse::None).off_by(length - tfp5), text);
            }
        }
    }

    /// Each call that the capture shows counts, so that a UE which seldom hears the peer has many occasions and few lapses.
    fn close(&self, subject: &mut Subject) {
        let ack = self.any(&[PrivateAcceptAck]);
        let Some(Opening { first, series, callee, is_automatic }) = self.opening else {
            return ack
                .into_iter()
                .for_each(|ack| subject.weighs(ack, PrivateAcceptAcked, Pattern::Absent(PrivateAcceptAck), None));
        };
        let (accepted, limit) = (self.sent(PrivateAccept, callee), subject.premises.settings.counter(Counter::Cfp1));
        let of_callee = accepted.unwrap_or(Sighting { source: callee, ..first });
        if self.seen.iter().all(|(_, at)| at.source != callee) && ack.is_none() && series.sent >= limit.max(2) {
            subject.note_unheard(callee, first);
        }
        if is_automatic {
            let is_unheeded = self.was_prompt && self.ignored_ack;
            subject.weighs(
                of_callee,
                PrivateEstablished,
                Pattern::Unheeded(PrivateAcceptAck),
                is_unheeded.then(Lapse::by_weight),
            );
            // The caller's requests stopped at the ACCEPT, so it heard that.
            let has_heard = self.was_prompt && accepted.is_some() && series.copies == 1 && limit > 1;
            let lacks_ack = has_heard && ack.is_none();
            if accepted.or(ack).is_some() {
                subject.weighs(
                    first,
                    PrivateAcceptAcked,
                    Pattern::Absent(PrivateAcceptAck),
                    lacks_ack.then(Lapse::by_weight),
                );
            }
        } else {
            let never_rang = self.was_prompt && accepted.is_some() && self.sent(PrivateRinging, callee).is_none();
            subject.weighs(of_callee, PrivateRings, Pattern::Absent(PrivateRinging), never_rang.then(Lapse::by_weight));
        }
    }
}

/// Whether this datagram cannot have crossed an earlier one, and no user can have acted in between.
fn is_just_after(subject: &Subject, earlier: Sighting) -> bool {
    (subject.allowance(Span::ZERO)..QUICKEST_USER).contains(&(subject.since(earlier) - Span::nanos(1)))
}
