//! Faults in what C1-163556 adds.

use super::{Fault, group};
use crate::spec::{ANSWER_DELAY, Requirement::*, Timer};
use crate::time::Span;
use crate::ue::group::{GroupCall, State::*, Tfg::*, TypeState::*};
use crate::ue::quirk::Turn;
use crate::wire::{CallType, Identifier, Ie, MessageType::*};

/// Runs the procedure; if `condition` holds, it adds nothing to the list of ended priorities.
fn unlisted_if(t: &mut Turn<GroupCall>, condition: bool) {
    if condition {
        t.run().is.ended_priorities = t.was.ended_priorities.clone();
    }
}

#[rustfmt::skip]
pub static FAULTS: &[Fault] = &[
    group("answer-lacks-priority-id", PriorityIdPresent, "Only the first announcement of a priority has its identifier.", |t| {
        if t.expired(Tfg2) {
            t.rewrite(Announcement, |ies| ies.remove(Ie::PriorityId));
        }
    }),
    group("priority-id-in-basic-call", PriorityIdPresent, "The identifier is still announced after the priority has ended.", |t| {
        let id = t.run().is.priority.id;
        t.rewrite(Announcement, |ies| ies.put(Ie::PriorityId, id.map(Into::into)));
    }),
    group("priority-id-counts", PriorityIdRandom, "An upgrade takes the next number as its identifier.", |t| {
        if t.upgraded() {
            t.is.priority.id = Some(Identifier(t.was.priority.id.map_or(1, |id| id.0.wrapping_add(1))));
            t.announce_again();
        }
    }),
    group("initial-priority-id-zero", PriorityIdRandom, "A call that starts raised has the identifier 0.", |t| {
        if t.went(S1, S2) {
            t.is.priority.id = t.is.priority.id.and(Some(Identifier(0)));
        }
    }),
    group("joiner-uses-call-id", PriorityIdStored, "A joiner stores the call identifier as the priority's.", |t| {
        if t.entered() {
            t.is.priority.id = t.is.priority.id.and(Some(t.is.call.id));
        }
    }),
    group("new-priority-keeps-old-id", PriorityIdStored, "A priority that replaces another keeps the old identifier.", |t| {
        if t.heard_of_call().is_some() && t.run().was.priority.call_type != CallType::Basic {
            t.is.priority.id = t.was.priority.id;
        }
    }),
    group("end-has-no-id", PriorityIdInEnd, "EMERGENCY END has the identifier 0.", |t| {
        let wrong = Identifier(u16::from(t.was.priority.id == Some(Identifier(0))));
        t.send_with(EmergencyEnd, Ie::PriorityId, wrong);
    }),
    group("repeated-end-new-id", PriorityIdInEnd, "A repeated END has another identifier than the first.", |t| {
        if let Some(id) = t.was.priority.id.filter(|_| t.expired(Tfg11)) {
            t.send_with(EmergencyEnd, Ie::PriorityId, Identifier(!id.0));
        }
    }),
    group("end-id-not-compared", EndNeedsCurrentId, "An END is obeyed whatever its identifier.", |t| {
        let own = t.was.priority.id.map(Into::into);
        t.received().filter(|message| message.kind.ends().is_some()).into_iter().for_each(|end| end.ies.put(Ie::PriorityId, own.clone()));
    }),
    group("upgrade-skips-peril-end", PerilEndedOnUpgrade, "Upgrading an imminent peril sends no END.", |t| {
        if t.upgraded() {
            t.withhold(ImminentPerilEnd);
        }
    }),
    group("peril-end-has-new-values", PerilEndedOnUpgrade, "The END before an upgrade has the new changing user.", |t| {
        let own = t.cx.own_id();
        t.send_with(ImminentPerilEnd, Ie::LastChangeUser, own);
    }),
    group("peril-end-repeated-on-upgrade", PerilEndedOnUpgrade, "The END before an upgrade is repeated.", |t| {
        if t.upgraded() && t.was.type_state == T3 {
            t.is.timers.start(Tfg12, t.cx.value(Timer::Tfg12), t.cx);
        } else if t.expired(Tfg12) && t.was.type_state == T1 {
            t.is.send(ImminentPerilEnd, t.cx);
        }
    }),
    group("list-holds-one", EndedPriorityListed, "Only the latest ended priority is remembered.", |t| {
        t.run();
        if t.is.ended_priorities != t.was.ended_priorities {
            t.is.ended_priorities = &t.is.ended_priorities - &t.was.ended_priorities;
        }
    }),
    group("zero-id-not-listed", EndedPriorityListed, "The identifier 0 is taken for an empty entry.", |t| {
        t.run().is.ended_priorities.remove(&Identifier(0));
    }),
    group("own-end-not-listed", EndedPriorityListed, "The user's own end of an emergency is not listed.", |t| {
        let own = t.downgraded(T1);
        unlisted_if(t, own);
    }),
    group("replaced-not-listed", EndedPriorityListed, "A priority that another replaces is not listed.", |t| unlisted_if(t, t.got(Announcement))),
    group("corrected-not-listed", EndedPriorityListed, "A priority that PRIORITY ENDED ends is not listed.", |t| unlisted_if(t, t.got(PriorityEnded))),
    group("upgraded-peril-not-listed", EndedPriorityListed, "An imminent peril that the user upgrades is not listed.", |t| {
        let upgraded = t.upgraded();
        unlisted_if(t, upgraded);
    }),
    group("ended-priority-revived", EndedPriorityNotRevived, "Another user's ended priority is reported, and adopted all the same.", |t| {
        if let Some(heard) = t.heard_of_call().filter(|heard| heard.changed_by != t.was.priority.changed_by) && t.started(EndedPriority).is_some() {
            t.is.adopt(heard, t.cx);
        }
    }),
    group("no-priority-ended", EndedPriorityReported, "PRIORITY ENDED is never sent.", |t| t.withhold(PriorityEnded)),
    group("reported-once", EndedPriorityReported, "An ended priority is reported once and then forgotten.", |t| {
        if t.expired(EndedPriority) {
            t.is.ended_priorities.clear();
        }
    }),
    group("report-always-basic", EndedPriorityReported, "PRIORITY ENDED always says that the call is basic.", |t| {
        t.send_with(PriorityEnded, Ie::CallType, CallType::Basic);
        t.rewrite(PriorityEnded, |ies| ies.remove(Ie::PriorityId));
    }),
    group("list-compares-low-octet", OnlyEndedPriorityReported, "The list is searched by the identifier's low octet.", |t| {
        let id = t.heard_of_call().and_then(|heard| heard.id);
        if t.was.ended_priorities.iter().any(|ended| id.is_some_and(|id| id.0 as u8 == ended.0 as u8)) {
            t.is.ended_priorities.extend(id);
        }
    }),
    group("tfg14-late", Tfg14Range, "TFG14 is drawn from 0 to 1/6 s.", |t| t.scale(EndedPriority, 200)),
    group("tfg14-constant", Tfg14Uniform, "TFG14 is always 1/24 s.", |t| t.retime(EndedPriority, |_| ANSWER_DELAY.scaled(1, 2))),
    group("tfg14-narrow", Tfg14Uniform, "TFG14 is drawn from 0 to 1/24 s.", |t| t.scale(EndedPriority, 50)),
    group("tfg14-zero", Tfg14Uniform, "PRIORITY ENDED is sent with no delay.", |t| t.retime(EndedPriority, |_| Span::ZERO)),
    group("report-has-ended-id", PriorityEndedCurrentId, "PRIORITY ENDED carries the ended identifier.", |t| {
        let ended = t.was.ended_priorities.last().copied().map(Into::into);
        t.rewrite(PriorityEnded, |ies| ies.put(Ie::PriorityId, ended.clone()));
    }),
    group("tfg14-not-cancelled", Tfg14Cancelled, "A peer's PRIORITY ENDED does not stop TFG14.", |t| {
        t.leave_timer_if(t.got(PriorityEnded), EndedPriority);
    }),
    group("correction-ignored", PriorityEndedAdopted, "PRIORITY ENDED only stops TFG14.", |t| {
        if t.run().got(PriorityEnded) {
            t.is.adopt(t.was.priority.clone(), t.cx);
        }
    }),
    group("correction-no-timer", PriorityEndedAdopted, "A priority from PRIORITY ENDED starts no TFG13.", |t| {
        t.leave_timer_if(t.got(PriorityEnded), Downgrade);
    }),
    group("correction-ends-current", PriorityEndedSameId, "PRIORITY ENDED is taken to end the identifier in it.", |t| {
        let own = t.was.priority.id;
        if let Some(ies) = t.incoming(PriorityEnded).filter(|ies| ies.identifier(Ie::PriorityId) == own) {
            ies.set(Ie::CallType, CallType::Basic);
            ies.remove(Ie::PriorityId);
        }
    }),
    group("correction-id-not-stored", PriorityEndedIdStored, "The identifier in PRIORITY ENDED is not stored.", |t| {
        if t.run().got(PriorityEnded) {
            t.is.priority.id = t.was.priority.id.or(t.is.priority.id);
        }
    }),
    group("merge-keeps-priority-id", MergeAdoptsPriorityId, "A merge keeps the old call's priority identifier.", |t| {
        if t.merged() {
            t.is.priority.id = t.was.priority.id.or(t.is.priority.id);
        }
    }),
];
