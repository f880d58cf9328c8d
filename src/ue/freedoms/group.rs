//! Freedoms in basic call control and call type control.

use super::{Effect::Behaviour, Freedom};
use crate::spec::{ANSWER_DELAY, Action, Profile, tfg2_range};
use crate::time::Span;
use crate::ue::group::{GroupCall, Priority, State::*, Tfg, TypeState};
use crate::ue::machine::Event;
use crate::ue::quirk::Quirk;
use crate::wire::{CallType, Identifier, Ie, MessageType::*, Value};

/// The range that a random timer was just drawn from.
fn range_of(timer: Tfg, machine: &GroupCall) -> (Span, Span) {
    match timer {
        Tfg::Tfg2 if !machine.probe_response => tfg2_range(Span::millis(machine.call.refresh_interval.into())),
        _ => (Span::ZERO, ANSWER_DELAY),
    }
}

pub static FREEDOMS: &[Freedom] = &[
    // Both ends are one point of the circle on which spread is judged, so this stays uniform there.
    Freedom {
        id: "timer-extremes",
        text: "A random timer that falls near an end of its range is at that very end.",
        effect: Behaviour(Quirk::Group(|t| {
            for timer in [Tfg::Tfg2, Tfg::EndedPriority] {
                let (least, most) = range_of(timer, t.run().is);
                let near = (most - least).scaled(1, 50);
                t.retime(timer, |value| {
                    if value < least + near {
                        least
                    } else if value > most - near {
                        most
                    } else {
                        value
                    }
                });
            }
        })),
    },
    Freedom {
        id: "exact-remainder",
        text: "TFG6 and the downgrade timers use the clock's fractions of a second.",
        effect: Behaviour(Quirk::Group(|t| {
            let utc = t.cx.now + t.cx.clock_offset;
            let counted = [Some(Tfg::Tfg6), t.cx.device.profile.times_priority_from_change().then_some(Tfg::Downgrade)];
            counted.into_iter().flatten().for_each(|timer| t.retime(timer, |value| value - (utc - utc.whole_second())));
        })),
    },
    Freedom {
        id: "always-confirm-mode",
        text: "Every announcement has Confirm mode indication.",
        effect: Behaviour(Quirk::Group(|t| {
            t.send_with(Announcement, Ie::ConfirmMode, Value::Present);
        })),
    },
    Freedom {
        id: "unknown-ies",
        text: "Messages end in IEs of each format that the tester does not know.",
        effect: Behaviour(Quirk::Group(|t| {
            t.outgoing()
                .iter_mut()
                .for_each(|out| out.edits.push(|octets| octets.extend([0xa5, 0x21, 1, 0x80, 0x7d, 0, 2, 0x81, 0x82])));
        })),
    },
    Freedom {
        id: "other-sdp",
        text: "The SDP has no TTL suffix, two codecs, a=fmtp alone, a=rtcp, and the floor section first.",
        effect: Behaviour(Quirk::Group(|t| {
            if t.run().was.state == S2 && t.expired(Tfg::Tfg1) && t.cx.device.profile != Profile::Mcvideo {
                let (family, address) = (crate::wire::sdp::family(t.is.address), t.is.address);
                t.is.call.sdp = format!(
                    "v=0\r\no=- 3 7 IN IP4 handset.example\r\ns=-\r\nc=IN {family} {address}\r\nb=AS:41\r\nt=0 0\r\n\
                 m=application 5002 udp MCPTT\r\na=fmtp:MCPTT mc_queueing;mc_priority=5\r\n\
                 m=audio 5000 RTP/AVP 99 0\r\ni=speech\r\na=fmtp:99 octet-align=1\r\na=rtcp:5001\r\na=sendrecv\r\n"
                )
                .into();
                let sdp = t.is.call.sdp.clone();
                t.send_with(Announcement, Ie::Sdp, sdp);
            }
        })),
    },
    Freedom {
        id: "lower-answer-keeps-type",
        text: "A prober keeps the type it chose when the answer's is lower.",
        effect: Behaviour(Quirk::Group(|t| {
            if t.run().was.state == S2
                && t.is.state == S3
                && t.is.priority.call_type.rank() < t.was.priority.call_type.rank()
            {
                (t.is.priority, t.is.type_state) = (t.was.priority.clone(), TypeState::T0);
                t.is.timers.stop(Tfg::Downgrade);
            }
        })),
    },
    Freedom {
        id: "rejoin-as-basic",
        text: "A UE that rejoins takes the call for basic, changed by itself, until it hears otherwise.",
        effect: Behaviour(Quirk::Group(|t| {
            if t.run().was.state == S6 && t.is.state == S3 {
                let changed_at = crate::wire::WireTime::from_secs(0);
                t.is.adopt(
                    Priority { call_type: CallType::Basic, changed_at, changed_by: t.cx.own_id(), id: None },
                    t.cx,
                );
            }
        })),
    },
    Freedom {
        id: "lists-every-ending",
        text: "A priority is listed as ended also where the text does not say so.",
        effect: Behaviour(Quirk::Group(|t| {
            if t.run().was.priority.call_type != CallType::Basic
                && t.is.priority.call_type == CallType::Basic
                && t.is.state == S3
            {
                t.is.ended_priorities.extend(t.was.priority.id);
            }
        })),
    },
    Freedom {
        id: "peril-end-not-listed",
        text: "The user's own end of an imminent peril is not listed as ended.",
        effect: Behaviour(Quirk::Group(|t| {
            if t.asked(Action::Downgrade) && t.run().was.priority.call_type == CallType::ImminentPeril {
                t.is.ended_priorities = t.was.ended_priorities.clone();
            }
        })),
    },
    Freedom {
        id: "same-id-listed",
        text: "PRIORITY ENDED with the current identifier lists that as ended.",
        effect: Behaviour(Quirk::Group(|t| {
            let id: Option<Identifier> = t.incoming(PriorityEnded).and_then(|ies| ies.identifier(Ie::PriorityId));
            if id == t.run().was.priority.id {
                t.is.ended_priorities.extend(id);
            }
        })),
    },
    Freedom {
        id: "tfg14-not-restarted",
        text: "A second stale announcement leaves a running TFG14 alone.",
        effect: Behaviour(Quirk::Group(|t| {
            let running = t.got(Announcement) && t.was.timers.deadline(Tfg::EndedPriority).is_some();
            t.leave_timer_if(running, Tfg::EndedPriority);
        })),
    },
    Freedom {
        id: "raiser-times-out",
        text: "The UE that raises a priority runs the downgrade timer too.",
        effect: Behaviour(Quirk::Group(|t| {
            if matches!(t.run().event, Event::User(Action::Upgrade { .. })) && t.is.priority != t.was.priority {
                t.is.start_downgrade_timer(t.cx);
            }
        })),
    },
    Freedom {
        id: "end-told-by-call-id",
        text: "An END is matched to the call by its call identifier, not by its group.",
        effect: Behaviour(Quirk::Group(|t| {
            let (group, id) = (t.was.group.clone(), t.was.call.id);
            if let Some(end) =
                t.received().filter(|m| m.kind.ends().is_some() && m.ies.identifier(Ie::CallId) == Some(id))
            {
                end.ies.set(Ie::GroupId, group);
            }
        })),
    },
    Freedom {
        id: "draft-peril-raised-again",
        text: "In the draft, upgrading an imminent peril to the same is announced.",
        effect: Behaviour(Quirk::Group(|t| {
            let again = t.asked(Action::Upgrade { call_type: crate::spec::CallKind::ImminentPeril });
            if again && t.was.type_state == TypeState::T3 && t.cx.device.profile == Profile::McpttDraft {
                t.is.type_state = TypeState::T2;
            }
        })),
    },
    Freedom {
        id: "mismatch-restarts-tfg2",
        text: "Call type control goes first, so an adopted change restarts TFG2.",
        effect: Behaviour(Quirk::Group(|t| {
            if t.got(Announcement) && t.run().was.state == S3 && t.is.priority != t.was.priority && !t.is.probe_response
            {
                t.is.start_periodic_tfg2(t.cx);
            }
        })),
    },
    Freedom {
        id: "periodic-announcement-keeps-type",
        text: "A prober that joins on a periodic announcement keeps the call type values that it chose.",
        effect: Behaviour(Quirk::Group(|t| {
            let is_periodic = t.incoming(Announcement).is_some_and(|ies| !ies.has(Ie::ProbeResponse));
            if is_periodic && t.cx.device.profile.has_probe_response() && t.run().was.state == S2 && t.is.state == S3 {
                t.is.adopt(t.was.priority.clone(), t.cx);
            }
        })),
    },
    Freedom {
        id: "type-before-merge",
        text: "A higher type with the call's identifier and another originator is no merge.",
        effect: Behaviour(Quirk::Group(|t| {
            let (stored, rank) = (t.was.call.clone(), t.was.priority.call_type.rank());
            let is_in_call = t.was.state == S3;
            if let Some(ies) = t.incoming(Announcement)
                && is_in_call
                && ies.identifier(Ie::CallId) == Some(stored.id)
                && ies.call_type().and_then(CallType::rank) > rank
            {
                ies.set(Ie::OriginatingUser, stored.originator);
            }
        })),
    },
    Freedom {
        id: "end-timers-run-on",
        text: "An upgrade leaves TFG12 running, and TFG11 too unless it is to an emergency in published MCPTT.",
        effect: Behaviour(Quirk::Group(|t| {
            let upgrades = matches!(t.event, Event::User(Action::Upgrade { .. }));
            let is_stopped = t.cx.device.profile == Profile::Mcptt && t.run().is.type_state == TypeState::T1;
            t.leave_timer_if(upgrades && !is_stopped, Tfg::Tfg11);
            t.leave_timer_if(upgrades, Tfg::Tfg12);
        })),
    },
];
