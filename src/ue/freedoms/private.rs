//! Freedoms in the private call.

use super::{Effect::Behaviour, Freedom};
use crate::spec::{Action, Counter, Timer};
use crate::time::Span;
use crate::ue::machine::Event;
use crate::ue::private::{State, TypeState, peer_in};
use crate::ue::quirk::Quirk;
use crate::wire::{CallType, Ie, Message, MessageType::*, Reason, Value};

pub static FREEDOMS: &[Freedom] = &[
    Freedom {
        id: "reason-masked",
        text: "Every REJECT says FAILED.",
        effect: Behaviour(Quirk::Private(|t| t.send_with(PrivateReject, Ie::Reason, Reason::Failed))),
    },
    Freedom {
        id: "one-more-copy",
        text: "ACCEPT and RELEASE are sent once more at their limit.",
        effect: Behaviour(Quirk::Private(|t| {
            if t.expired(Timer::Tfp3) {
                t.count_off(Counter::Cfp3, 1);
            } else if t.expired(Timer::Tfp4) {
                t.count_off(Counter::Cfp4, 1);
            }
        })),
    },
    Freedom {
        id: "accept-acked-again",
        text: "A repeated ACCEPT in an ordinary call is acknowledged again.",
        effect: Behaviour(Quirk::Private(|t| {
            let is_own =
                |m: &Message| peer_in(m, t.cx) == Some(&t.was.peer) && m.ies.identifier(Ie::CallId) == Some(t.was.id);
            let is_of_call = matches!(&t.event, Event::Message(received) if is_own(&received.message));
            if is_of_call && t.got(PrivateAccept) && t.was.type_state == TypeState::Q1 {
                t.is.send(PrivateAcceptAck, t.cx);
            }
        })),
    },
    Freedom {
        id: "caller-waits-tfp2",
        text: "A manual caller waits for TFP2, as in early releases.",
        effect: Behaviour(Quirk::Private(|t| {
            let tfp2 = t.cx.value(Timer::Tfp2).unwrap_or_default();
            t.retime(Timer::Tfp9, |_| tfp2);
        })),
    },
    Freedom {
        id: "keys-and-location",
        text: "An offer has a MIKEY message, and an emergency request the user's location.",
        effect: Behaviour(Quirk::Private(|t| {
            t.rewrite(PrivateSetupRequest, |ies| {
                let sdp = ies
                    .text(Ie::Sdp)
                    .map(|sdp| sdp.lossy().replacen("m=audio", "a=key-mgmt:mikey AQAFgM0XflABAAAA\r\nm=audio", 1));
                ies.put(Ie::Sdp, sdp.map(|sdp| sdp.as_str().into()));
                ies.put(
                    Ie::Location,
                    (ies.call_type() == Some(CallType::EmergencyPrivate)).then(|| Value::Octets("here".into())),
                );
            });
        })),
    },
    Freedom {
        id: "media-port-opens-late",
        text: "The callee hears no RTP in the first 10 ms after its ACCEPT.",
        effect: Behaviour(Quirk::Private(|t| {
            let left = t.was.timers.deadline(Timer::Tfp4).map(|deadline| deadline - t.cx.now);
            let since = t.cx.value(Timer::Tfp4).zip(left).map(|(whole, left)| whole - left);
            t.skip_if(t.got(Rtp) && t.was.copies == 1 && since.is_some_and(|since| since < Span::millis(10)));
        })),
    },
    Freedom {
        id: "user-answers-again",
        text: "Until the ACCEPT ACK, the user can accept a call again, or still reject it.",
        effect: Behaviour(Quirk::Private(|t| {
            if t.was.state == State::P5 && (t.asked(Action::Accept) || t.asked(Action::Reject)) {
                t.is.copies = 0;
            }
        })),
    },
];
