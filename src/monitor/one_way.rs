//! Broadcasts and alerts: messages that one user repeats until that user ends them.

use super::evidence::{Excuse, Lapse, Pattern};
use super::identity;
use super::recent::Recent;
use super::series::{Repetition, Series};
use super::subject::{Certainty::*, Fingerprint, Sighting, Subject};
use crate::spec::{Requirement, Requirement::*, Timer};
use crate::time::{Instant, Span};
use crate::wire::{Family, Ie, Message, MessageType, MessageType::*};
use std::net::IpAddr;

#[rustfmt::skip]
pub const RULES: &[Requirement] = &[
    BroadcastRepeated, BroadcastEnded, AlertRepeated, BroadcastIdRandom, BroadcastUnanswered, BroadcastTimesOut,
    AlertSent, AlertAcked, AlertAckedOnce,
];

const BROADCAST: Repetition =
    Repetition { kind: Broadcast, requirement: BroadcastRepeated, timer: Timer::Tfb2, limit: None };
const ALERT: Repetition = Repetition { kind: Alert, requirement: AlertRepeated, timer: Timer::Tfe2, limit: None };

#[derive(Default)]
struct Sender {
    series: Option<Series>,
    /// The broadcast that it ended last.
    ended: Option<(Fingerprint, Sighting)>,
    sdp: Fingerprint,
}

/// A user's alert, as the others should know it.
#[derive(Clone, Copy)]
struct Standing {
    /// Since when its repeats have come without a break.
    since: Instant,
    last: Sighting,
    before_last: Option<Sighting>,
}

#[derive(Default)]
pub struct OneWay {
    senders: Recent<(Family, Fingerprint, IpAddr), Sender, 2048>,
    /// By group and user.
    alerts: Recent<[Fingerprint; 2], Option<Standing>, 2048>,
    /// Each UE's latest acknowledgement of each user's alert in each group.
    acks: Recent<([Fingerprint; 2], IpAddr), Option<Sighting>, 4096>,
    /// The sender of each broadcast, by group and identifier.
    broadcasters: Recent<Fingerprint, Option<IpAddr>, 1024>,
}

impl OneWay {
    pub fn follow(&mut self, subject: &mut Subject, message: &Message) {
        let (kind, ies) = (message.kind, &message.ies);
        let names = [Ie::GroupId, Ie::OriginatingUser].map(|ie| Fingerprint::of_text(ies, ie));
        if matches!(kind, AlertAck | AlertCancelAck) {
            if subject.is_weighing() {
                self.acknowledgement(subject, message, names);
            }
            return;
        }
        let sender = self.senders.get_or((kind.family(), names[0], subject.source()), Sender::default);
        let (id, before) = (ies.identifier(Ie::CallId), sender.series);
        let identity = Fingerprint::of((id, names[1]));
        match kind {
            Broadcast => sender.broadcast(subject, message, identity),
            BroadcastEnd => {
                end(subject, &BROADCAST, before.filter(|series| series.identity == identity));
                subject.keeps(BroadcastEnded, Pattern::Absent(BroadcastEnd));
                *sender = Sender { ended: Some((identity, subject.sighting())), ..Sender::default() };
            }
            // An alert has no identifier, so a cancel that the capture missed would explain any gap.
            Alert => sender.series = Some(ALERT.count(subject, before, identity, UnlessLost)),
            _ => {
                end(subject, &ALERT, sender.series.take().filter(|series| series.identity == identity));
                // A user who raises and cancels by the clock must not look regular when cancels are missed.
                let was_short = before.is_none_or(|series| series.copies == 1);
                subject.lets_pass(AlertRepeated, Pattern::Gap(Alert, Timer::Tfe2), was_short.into());
            }
        }
        let series = sender.series;
        if !subject.is_weighing() {
        } else if kind.family() == Family::Alert {
            self.alert(subject, message, names, before.zip(series));
        } else {
            let (source, known) =
                (subject.source(), self.broadcasters.get_or(Fingerprint::of((names[0], id)), || None));
            match known.filter(|_| kind == BroadcastEnd) {
                Some(known) => subject.counts(BroadcastUnanswered, Pattern::WrongName(kind), known != source),
                None => *known = (kind == Broadcast).then_some(source),
            }
        }
    }

    /// `series` is the sender's before and after this message.
    fn alert(
        &mut self,
        subject: &mut Subject,
        message: &Message,
        names: [Fingerprint; 2],
        series: Option<(Series, Series)>,
    ) {
        let (standing, at) = (self.alerts.get_or(names, || None), subject.sighting());
        if message.kind == Alert && series.is_none() && identity::names_group_as_originator(&message.ies) {
            subject.violates(AlertSent, Certain, "the alert has the group's ID as its originating user");
        }
        let is_unbroken =
            series.is_some_and(|(before, now)| now.sent == before.sent.saturating_add(1) && now.copies > 1);
        let before = standing.filter(|_| is_unbroken);
        let since = before.map_or(at.time, |before| before.since);
        *standing =
            (message.kind == Alert).then_some(Standing { since, last: at, before_last: before.map(|old| old.last) });
    }

    fn acknowledgement(&mut self, subject: &mut Subject, message: &Message, names: [Fingerprint; 2]) {
        let (kind, at) = (message.kind, subject.sighting());
        let before = std::mem::replace(self.acks.get_or((names, at.source), || None), (kind == AlertAck).then_some(at));
        if kind != AlertAck {
            return;
        }
        let names_self = message.ies.get(Ie::OriginatingUser) == message.ies.get(Ie::SendingUser);
        subject.counts(AlertAcked, Pattern::WrongName(kind), names_self);
        let standing = self.alerts.get_or(names, || None).filter(|standing| subject.replies_to(standing.last));
        let tfe1 = subject.timer(Timer::Tfe1);
        // Its own earlier acknowledgement shows that it had the user on its list.
        let knew = |before: Sighting| subject.since(before) < tfe1 - subject.allowance(tfe1);
        let is_again =
            standing.zip(before).is_some_and(|(standing, before)| standing.since <= before.time && knew(before));
        let missed = standing.and_then(|standing| standing.before_last).filter(|_| !before.is_some_and(knew));
        subject.counts(AlertAckedOnce, Pattern::Unasked(kind), is_again);
        standing.into_iter().for_each(|standing| subject.note_answered(standing.last));
        // A TFE1 that is no longer than TFE2 runs out between any two alerts.
        if let Some(missed) = missed.filter(|missed| subject.since(*missed) < tfe1 - subject.allowance(tfe1)) {
            subject.note_unheard(at.source, missed);
        }
    }
}

impl Sender {
    fn broadcast(&mut self, subject: &mut Subject, message: &Message, identity: Fingerprint) {
        let (kind, tfb2) = (message.kind, subject.timer(Timer::Tfb2));
        let ended = self.ended.take().filter(|(ended, _)| *ended == identity).map(|(_, at)| at);
        // A later broadcast can draw the same identifier, but hardly within one period.
        let revived = ended.filter(|at| subject.since(*at) <= tfb2);
        if let Some(at) = revived {
            let text = format_args!("{kind} is repeated after its end in frame {}", at.frame);
            subject.strays(BroadcastEnded, Lapse::new(Doubtful, Excuse::None).timed(), text);
        }
        let (before, sdp) = (self.series, Fingerprint::of_text(&message.ies, Ie::Sdp));
        // So can one long after an END that the capture missed.
        let is_long_ago = before.is_some_and(|before| subject.since(before.last) > tfb2 * 20 + Span::secs(30));
        let series = BROADCAST.count(subject, before, identity, if is_long_ago { UnlessMissed } else { Certain });
        let old_sdp = std::mem::replace(&mut self.sdp, sdp);
        self.series = Some(series);
        if !subject.is_weighing() {
        } else if let Some(before) = before.filter(|_| series.copies > 1) {
            repeat(subject, before, series, sdp != old_sdp && !is_long_ago);
        } else if before.is_none_or(|before| before.identity != identity) {
            before.into_iter().for_each(|before| unended(subject, before));
            subject.counts(BroadcastEnded, Pattern::Unasked(kind), revived.is_some());
            let id = message.ies.identifier(Ie::CallId).filter(|_| revived.is_none());
            id.into_iter().for_each(|id| subject.draws(BroadcastIdRandom, id, ended.is_some()));
        }
    }
}

fn repeat(subject: &mut Subject, before: Series, series: Series, has_new_sdp: bool) {
    if has_new_sdp {
        let text = format_args!("{Broadcast} is repeated with another SDP than in frame {}", before.last.frame);
        subject.violates_in(Some(Ie::Sdp), BroadcastRepeated, Certain, text);
    }
    let (tfb1, length) = (subject.timer(Timer::Tfb1), series.last.time - series.began);
    let longest = tfb1 + subject.allowance(tfb1);
    if length > longest && before.last.time - series.began <= longest {
        let text = format_args!("{Broadcast} is still repeated {length} after its first copy; TFB1 is {tfb1}");
        let lapse = Lapse::new(subject.if_configured(Certain), Excuse::None).off_by(subject.since(before.last));
        subject.strays(BroadcastTimesOut, lapse, text);
    }
}

/// For a broadcast that the sender's next one follows with no END between them.
fn unended(subject: &mut Subject, series: Series) {
    let (tfb1, tfb2) = (subject.timer(Timer::Tfb1), subject.timer(Timer::Tfb2));
    // Before Release 16, one that TFB1 ends has no END.
    let may_have_run_out = series.last.time - series.began + tfb2 * 3 > tfb1;
    let is_plain = series.copies > 1 && series.copies == series.sent && subject.is_well_seen() && !may_have_run_out;
    subject.weighs(series.last, BroadcastEnded, Pattern::Absent(BroadcastEnd), is_plain.then(Lapse::by_weight));
}

/// The repeats go on up to the message that ends them.
fn end(subject: &mut Subject, rule: &Repetition, series: Option<Series>) {
    let (value, kind): (_, MessageType) = (subject.timer(rule.timer), rule.kind);
    let stopped = series.is_some_and(|series| subject.since(series.last) > value + subject.allowance(value));
    subject.counts(rule.requirement, Pattern::Unrepeated(kind), stopped && subject.is_well_seen());
}
