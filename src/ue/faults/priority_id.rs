//! Faults in what C1-163556 adds.

use super::Fault;
use crate::spec::{ANSWER_DELAY, Requirement::*, Timer};
use crate::time::Span;
use crate::ue::group::{GroupCall, State::*, Tfg::*, TypeState::*};
use crate::ue::quirk::{Quirk, Turn};
use crate::wire::{CallType, Identifier, Ie, MessageType::*};

/// Runs the procedure; if `condition` holds, it adds nothing to the list of ended priorities.
fn unlisted_if(t: &mut Turn<GroupCall>, condition: bool) {
    if condition {
        t.run().is.ended_priorities = t.was.ended_priorities.clone();
    }
}

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "answer-lacks-priority-id",
        requirement: PriorityIdPresent,
        text: "Only the first announcement of a priority has its identifier.",
        quirk: Quirk::Group(|t| {
            if t.expired(Tfg2) {
                t.rewrite(Announcement, |ies| ies.remove(Ie::PriorityId));
            }
        }),
    },
    Fault {
        id: "priority-id-in-basic-call",
        requirement: PriorityIdPresent,
        text: "The identifier is still announced after the priority has ended.",
        quirk: Quirk::Group(|t| {
            let id = t.run().is.priority.id;
            t.rewrite(Announcement, |ies| ies.put(Ie::PriorityId, id.map(Into::into)));
        }),
    },
    Fault {
        id: "priority-id-counts",
        requirement: PriorityIdRandom,
        text: "An upgrade takes the next number as its identifier.",
        quirk: Quirk::Group(|t| {
            if t.upgraded() {
                t.is.priority.id = Some(Identifier(t.was.priority.id.map_or(1, |id| id.0.wrapping_add(1))));
                t.announce_again();
            }
        }),
    },
    Fault {
        id: "initial-priority-id-zero",
        requirement: PriorityIdRandom,
        text: "A call that starts raised has the identifier 0.",
        quirk: Quirk::Group(|t| {
            if t.went(S1, S2) {
                t.is.priority.id = t.is.priority.id.and(Some(Identifier(0)));
            }
        }),
    },
    Fault {
        id: "joiner-uses-call-id",
        requirement: PriorityIdStored,
        text: "A joiner stores the call identifier as the priority's.",
        quirk: Quirk::Group(|t| {
            if t.entered() {
                t.is.priority.id = t.is.priority.id.and(Some(t.is.call.id));
            }
        }),
    },
    Fault {
        id: "new-priority-keeps-old-id",
        requirement: PriorityIdStored,
        text: "A priority that replaces another keeps the old identifier.",
        quirk: Quirk::Group(|t| {
            if t.heard_of_call().is_some() && t.run().was.priority.call_type != CallType::Basic {
                t.is.priority.id = t.was.priority.id;
            }
        }),
    },
    Fault {
        id: "end-has-no-id",
        requirement: PriorityIdInEnd,
        text: "EMERGENCY END has the identifier 0.",
        quirk: Quirk::Group(|t| {
            let wrong = Identifier(u16::from(t.was.priority.id == Some(Identifier(0))));
            t.send_with(EmergencyEnd, Ie::PriorityId, wrong);
        }),
    },
    Fault {
        id: "repeated-end-new-id",
        requirement: PriorityIdInEnd,
        text: "A repeated END has another identifier than the first.",
        quirk: Quirk::Group(|t| {
            if let Some(id) = t.was.priority.id.filter(|_| t.expired(Tfg11)) {
                t.send_with(EmergencyEnd, Ie::PriorityId, Identifier(!id.0));
            }
        }),
    },
    Fault {
        id: "end-id-not-compared",
        requirement: EndNeedsCurrentId,
        text: "An END is obeyed whatever its identifier.",
        quirk: Quirk::Group(|t| {
            let own = t.was.priority.id.map(Into::into);
            t.received()
                .filter(|message| message.kind.ends().is_some())
                .into_iter()
                .for_each(|end| end.ies.put(Ie::PriorityId, own.clone()));
        }),
    },
    Fault {
        id: "upgrade-skips-peril-end",
        requirement: PerilEndedOnUpgrade,
        text: "Upgrading an imminent peril sends no END.",
        quirk: Quirk::Group(|t| {
            if t.upgraded() {
                t.withhold(ImminentPerilEnd);
            }
        }),
    },
    Fault {
        id: "peril-end-has-new-values",
        requirement: PerilEndedOnUpgrade,
        text: "The END before an upgrade has the new changing user.",
        quirk: Quirk::Group(|t| {
            let own = t.cx.own_id();
            t.send_with(ImminentPerilEnd, Ie::LastChangeUser, own);
        }),
    },
    Fault {
        id: "peril-end-repeated-on-upgrade",
        requirement: PerilEndedOnUpgrade,
        text: "The END before an upgrade is repeated.",
        quirk: Quirk::Group(|t| {
            if t.upgraded() && t.was.type_state == T3 {
                t.is.timers.start(Tfg12, t.cx.value(Timer::Tfg12), t.cx);
            } else if t.expired(Tfg12) && t.was.type_state == T1 {
                t.is.send(ImminentPerilEnd, t.cx);
            }
        }),
    },
    Fault {
        id: "list-holds-one",
        requirement: EndedPriorityListed,
        text: "Only the latest ended priority is remembered.",
        quirk: Quirk::Group(|t| {
            t.run();
            if t.is.ended_priorities != t.was.ended_priorities {
                t.is.ended_priorities = &t.is.ended_priorities - &t.was.ended_priorities;
            }
        }),
    },
    Fault {
        id: "zero-id-not-listed",
        requirement: EndedPriorityListed,
        text: "The identifier 0 is taken for an empty entry.",
        quirk: Quirk::Group(|t| {
            t.run().is.ended_priorities.remove(&Identifier(0));
        }),
    },
    Fault {
        id: "own-end-not-listed",
        requirement: EndedPriorityListed,
        text: "The user's own end of an emergency is not listed.",
        quirk: Quirk::Group(|t| {
            let own = t.downgraded(T1);
            unlisted_if(t, own);
        }),
    },
    Fault {
        id: "replaced-not-listed",
        requirement: EndedPriorityListed,
        text: "A priority that another replaces is not listed.",
        quirk: Quirk::Group(|t| unlisted_if(t, t.got(Announcement))),
    },
    Fault {
        id: "corrected-not-listed",
        requirement: EndedPriorityListed,
        text: "A priority that PRIORITY ENDED ends is not listed.",
        quirk: Quirk::Group(|t| unlisted_if(t, t.got(PriorityEnded))),
    },
    Fault {
        id: "upgraded-peril-not-listed",
        requirement: EndedPriorityListed,
        text: "An imminent peril that the user upgrades is not listed.",
        quirk: Quirk::Group(|t| {
            let upgraded = t.upgraded();
            unlisted_if(t, upgraded);
        }),
    },
    Fault {
        id: "ended-priority-revived",
        requirement: EndedPriorityNotRevived,
        text: "Another user's ended priority is reported, and adopted all the same.",
        quirk: Quirk::Group(|t| {
            if let Some(heard) = t.heard_of_call().filter(|heard| heard.changed_by != t.was.priority.changed_by)
                && t.started(EndedPriority).is_some()
            {
                t.is.adopt(heard, t.cx);
            }
        }),
    },
    Fault {
        id: "no-priority-ended",
        requirement: EndedPriorityReported,
        text: "PRIORITY ENDED is never sent.",
        quirk: Quirk::Group(|t| t.withhold(PriorityEnded)),
    },
    Fault {
        id: "reported-once",
        requirement: EndedPriorityReported,
        text: "An ended priority is reported once and then forgotten.",
        quirk: Quirk::Group(|t| {
            if t.expired(EndedPriority) {
                t.is.ended_priorities.clear();
            }
        }),
    },
    Fault {
        id: "report-always-basic",
        requirement: EndedPriorityReported,
        text: "PRIORITY ENDED always says that the call is basic.",
        quirk: Quirk::Group(|t| {
            t.send_with(PriorityEnded, Ie::CallType, CallType::Basic);
            t.rewrite(PriorityEnded, |ies| ies.remove(Ie::PriorityId));
        }),
    },
    Fault {
        id: "list-compares-low-octet",
        requirement: OnlyEndedPriorityReported,
        text: "The list is searched by the identifier's low octet.",
        quirk: Quirk::Group(|t| {
            let id = t.heard_of_call().and_then(|heard| heard.id);
            if t.was.ended_priorities.iter().any(|ended| id.is_some_and(|id| id.0 as u8 == ended.0 as u8)) {
                t.is.ended_priorities.extend(id);
            }
        }),
    },
    Fault {
        id: "tfg14-late",
        requirement: Tfg14Range,
        text: "TFG14 is drawn from 0 to 1/6 s.",
        quirk: Quirk::Group(|t| t.scale(EndedPriority, 200)),
    },
    Fault {
        id: "tfg14-constant",
        requirement: Tfg14Uniform,
        text: "TFG14 is always 1/24 s.",
        quirk: Quirk::Group(|t| t.retime(EndedPriority, |_| ANSWER_DELAY.scaled(1, 2))),
    },
    Fault {
        id: "tfg14-narrow",
        requirement: Tfg14Uniform,
        text: "TFG14 is drawn from 0 to 1/24 s.",
        quirk: Quirk::Group(|t| t.scale(EndedPriority, 50)),
    },
    Fault {
        id: "tfg14-zero",
        requirement: Tfg14Uniform,
        text: "PRIORITY ENDED is sent with no delay.",
        quirk: Quirk::Group(|t| t.retime(EndedPriority, |_| Span::ZERO)),
    },
    Fault {
        id: "report-has-ended-id",
        requirement: PriorityEndedCurrentId,
        text: "PRIORITY ENDED carries the ended identifier.",
        quirk: Quirk::Group(|t| {
            let ended = t.was.ended_priorities.last().copied().map(Into::into);
            t.rewrite(PriorityEnded, |ies| ies.put(Ie::PriorityId, ended.clone()));
        }),
    },
    Fault {
        id: "tfg14-not-cancelled",
        requirement: Tfg14Cancelled,
        text: "A peer's PRIORITY ENDED does not stop TFG14.",
        quirk: Quirk::Group(|t| {
            t.leave_timer_if(t.got(PriorityEnded), EndedPriority);
        }),
    },
    Fault {
        id: "correction-ignored",
        requirement: PriorityEndedAdopted,
        text: "PRIORITY ENDED only stops TFG14.",
        quirk: Quirk::Group(|t| {
            if t.run().got(PriorityEnded) {
                t.is.adopt(t.was.priority.clone(), t.cx);
            }
        }),
    },
    Fault {
        id: "correction-no-timer",
        requirement: PriorityEndedAdopted,
        text: "A priority from PRIORITY ENDED starts no TFG13.",
        quirk: Quirk::Group(|t| {
            t.leave_timer_if(t.got(PriorityEnded), Downgrade);
        }),
    },
    Fault {
        id: "correction-ends-current",
        requirement: PriorityEndedSameId,
        text: "PRIORITY ENDED is taken to end the identifier in it.",
        quirk: Quirk::Group(|t| {
            let own = t.was.priority.id;
            if let Some(ies) = t.incoming(PriorityEnded).filter(|ies| ies.identifier(Ie::PriorityId) == own) {
                ies.set(Ie::CallType, CallType::Basic);
                ies.remove(Ie::PriorityId);
            }
        }),
    },
    Fault {
        id: "correction-id-not-stored",
        requirement: PriorityEndedIdStored,
        text: "The identifier in PRIORITY ENDED is not stored.",
        quirk: Quirk::Group(|t| {
            if t.run().got(PriorityEnded) {
                t.is.priority.id = t.was.priority.id.or(t.is.priority.id);
            }
        }),
    },
    Fault {
        id: "merge-keeps-priority-id",
        requirement: MergeAdoptsPriorityId,
        text: "A merge keeps the old call's priority identifier.",
        quirk: Quirk::Group(|t| {
            if t.merged() {
                t.is.priority.id = t.was.priority.id.or(t.is.priority.id);
            }
        }),
    },
];
