//! Faults in setting up a private call.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "offer-has-callee-address",
        requirement: SdpOwnAddress,
        text: "The offer's c= line has the callee's address.",
        quirk: Quirk::Private(|t| {
            let (own, peer) = (t.cx.device.address.to_string(), t.run().is.address.to_string());
            edit_sdp(t, PrivateSetupRequest, &own, &peer);
        }),
    },
    Fault {
        id: "answer-has-other-codec",
        requirement: SdpAnswer,
        text: "The answer has a codec that was not offered.",
        quirk: Quirk::Private(|t| {
            edit_sdp(t, PrivateAccept, "97 AMR-WB/16000", "8 PCMA/8000");
            edit_sdp(t, PrivateAccept, "RTP/AVP 97", "RTP/AVP 8");
        }),
    },
    Fault {
        id: "setup-roles-swapped",
        requirement: PrivateSetupSent,
        text: "SETUP REQUEST has caller and callee the wrong way round.",
        quirk: Quirk::Private(|t| t.rewrite(PrivateSetupRequest, swap_roles)),
    },
    Fault {
        id: "setup-always-automatic",
        requirement: PrivateSetupSent,
        text: "SETUP REQUEST always asks for automatic commencement.",
        quirk: Quirk::Private(|t| {
            t.send_with(PrivateSetupRequest, Ie::Commencement, Commencement::Automatic);
        }),
    },
    Fault {
        id: "private-id-constant",
        requirement: PrivateCallIdRandom,
        text: "The private call identifier is always 1.",
        quirk: Quirk::Private(|t| {
            if t.run().was.state != P2 && t.is.state == P2 {
                t.is.id = Identifier(1);
                t.send_with(PrivateSetupRequest, Ie::CallId, Identifier(1));
            }
        }),
    },
    Fault {
        id: "anyone-calls-privately",
        requirement: PrivateCallNeedsRight,
        text: "The right to make a private call is not checked.",
        quirk: Quirk::Private(|t| t.ignore_rights()),
    },
    Fault {
        id: "tfp1-long",
        requirement: PrivateSetupRepeated,
        text: "TFP1 is 20 % too long.",
        quirk: Quirk::Private(|t| t.scale(Tfp1, 120)),
    },
    Fault {
        id: "cfp1-one-fewer",
        requirement: PrivateSetupRepeated,
        text: "SETUP REQUEST is sent once too seldom.",
        quirk: Quirk::Private(|t| t.count_off(Cfp1, -1)),
    },
    Fault {
        id: "cfp1-two-more",
        requirement: PrivateSetupRepeated,
        text: "SETUP REQUEST is sent twice too often.",
        quirk: Quirk::Private(|t| t.count_off(Cfp1, 2)),
    },
    Fault {
        id: "ringing-stops-repeats",
        requirement: RingingChangesNothing,
        text: "RINGING stops TFP1.",
        quirk: Quirk::Private(|t| {
            if t.got(PrivateRinging) {
                t.is.timers.stop(Tfp1);
            }
        }),
    },
    Fault {
        id: "caller-never-gives-up",
        requirement: PrivateGivesUp,
        text: "An automatic call waits on after its last request.",
        quirk: Quirk::Private(|t| outlives(t, P2, Tfp1)),
    },
    Fault {
        id: "manual-caller-gives-up",
        requirement: PrivateCallerWaits,
        text: "A manual call ends after its last request.",
        quirk: Quirk::Private(|t| {
            if t.expired(Tfp1) && went(t, P2, P2) && t.outgoing().is_empty() {
                t.is.end(t.cx);
            }
        }),
    },
    Fault {
        id: "manual-caller-waits-long",
        requirement: PrivateCallerWaits,
        text: "A manual caller waits 20 % too long.",
        quirk: Quirk::Private(|t| {
            if t.was.state == P2 {
                t.scale(Tfp9, 120);
                t.scale(Tfp2, 120);
            }
        }),
    },
    Fault {
        id: "reject-ignored",
        requirement: PrivateRejectObeyed,
        text: "REJECT is ignored.",
        quirk: Quirk::Private(|t| t.skip_if(t.got(PrivateReject))),
    },
    Fault {
        id: "no-accept-ack",
        requirement: PrivateAcceptAcked,
        text: "ACCEPT is not acknowledged.",
        quirk: Quirk::Private(|t| t.withhold(PrivateAcceptAck)),
    },
    Fault {
        id: "accept-id-not-compared",
        requirement: PrivateAcceptAcked,
        text: "An ACCEPT with any identifier establishes the call.",
        quirk: Quirk::Private(|t| {
            let own = t.was.id;
            t.incoming(PrivateAccept).into_iter().for_each(|ies| ies.set(Ie::CallId, own));
        }),
    },
    Fault {
        id: "cancel-is-silent",
        requirement: PrivateCancelled,
        text: "Giving up before the answer sends no RELEASE.",
        quirk: Quirk::Private(|t| {
            if went(t, P2, P3) {
                t.withhold(PrivateRelease);
                t.is.end(t.cx);
            }
        }),
    },
    Fault {
        id: "media-failure-says-busy",
        requirement: PrivateMediaRefused,
        text: "Unusable media is refused with BUSY.",
        quirk: Quirk::Private(|t| {
            if t.got(PrivateSetupRequest) {
                t.send_with(PrivateReject, Ie::Reason, Reason::Busy);
            }
        }),
    },
    Fault {
        id: "automatic-call-rings",
        requirement: PrivateAutoAccepted,
        text: "Every call is taken for a manual one.",
        quirk: Quirk::Private(|t| {
            t.incoming(PrivateSetupRequest).into_iter().for_each(|ies| ies.set(Ie::Commencement, Commencement::Manual));
        }),
    },
    Fault {
        id: "accept-roles-swapped",
        requirement: PrivateAutoAccepted,
        text: "ACCEPT names its sender as caller.",
        quirk: Quirk::Private(|t| t.rewrite(PrivateAccept, swap_roles)),
    },
    Fault {
        id: "tfp4-short",
        requirement: PrivateAcceptRepeated,
        text: "TFP4 is 20 % too short.",
        quirk: Quirk::Private(|t| t.scale(Tfp4, 80)),
    },
    Fault {
        id: "cfp4-two-more",
        requirement: PrivateAcceptRepeated,
        text: "ACCEPT is sent twice too often.",
        quirk: Quirk::Private(|t| t.count_off(Cfp4, 2)),
    },
    Fault {
        id: "accept-ack-ignored",
        requirement: PrivateEstablished,
        text: "ACCEPT ACK is ignored.",
        quirk: Quirk::Private(|t| t.skip_if(t.got(PrivateAcceptAck))),
    },
    Fault {
        id: "media-ignored",
        requirement: PrivateEstablishedByMedia,
        text: "RTP does not stand in for ACCEPT ACK.",
        quirk: Quirk::Private(|t| t.skip_if(t.got(Rtp))),
    },
    Fault {
        id: "unacked-call-established",
        requirement: PrivateCalleeGivesUp,
        text: "The callee takes the call for established after its last ACCEPT.",
        quirk: Quirk::Private(|t| {
            if t.expired(Tfp4) && went(t, P5, P1) {
                t.is.state = P4;
            }
        }),
    },
    Fault {
        id: "manual-call-accepted",
        requirement: PrivateRings,
        text: "Every call is taken for an automatic one.",
        quirk: Quirk::Private(|t| {
            t.incoming(PrivateSetupRequest)
                .into_iter()
                .for_each(|ies| ies.set(Ie::Commencement, Commencement::Automatic));
        }),
    },
    Fault {
        id: "rings-for-each-request",
        requirement: PrivateRings,
        text: "Each repeat of the request gets RINGING.",
        quirk: Quirk::Private(|t| {
            if t.got(PrivateSetupRequest) && t.was.is_ringing() {
                t.is.send(PrivateRinging, t.cx);
            }
        }),
    },
    Fault {
        id: "tfp2-long",
        requirement: PrivateRingTimesOut,
        text: "TFP2 is 20 % too long.",
        quirk: Quirk::Private(|t| t.scale(Tfp2, 120)),
    },
    Fault {
        id: "no-answer-says-reject",
        requirement: PrivateRingTimesOut,
        text: "No answer is reported with the reason REJECT.",
        quirk: Quirk::Private(|t| {
            t.send_with(PrivateReject, Ie::Reason, Reason::Reject);
        }),
    },
    Fault {
        id: "tfp2-outlives-accept",
        requirement: PrivateUserAccepts,
        text: "TFP2 goes on after the user has accepted, and ends the call.",
        quirk: Quirk::Private(|t| {
            t.leave_timer_if(t.asked(Action::Accept) || t.got(PrivateAcceptAck), Tfp2);
            if t.expired(Tfp2) && t.was.state == P4 {
                t.is.end(t.cx);
            }
        }),
    },
    Fault {
        id: "refusal-is-silent",
        requirement: PrivateUserRejects,
        text: "The user's refusal sends nothing.",
        quirk: Quirk::Private(|t| {
            if t.asked(Action::Reject) {
                t.withhold(PrivateReject);
            }
        }),
    },
    Fault {
        id: "release-ignored-while-ringing",
        requirement: PrivateRingingReleased,
        text: "RELEASE is ignored while ringing.",
        quirk: Quirk::Private(|t| t.skip_if(t.got(PrivateRelease) && t.was.state == P5)),
    },
    Fault {
        id: "release-acked-once",
        requirement: PrivateRingingReleased,
        text: "A repeated RELEASE is not acknowledged.",
        quirk: Quirk::Private(|t| t.skip_if(t.got(PrivateRelease) && t.was.state == P1)),
    },
    Fault {
        id: "second-manual-call-counts-on",
        requirement: PrivateAcceptRepeated,
        text: "In a second manual call, CFP4 goes on from where the call before left off.",
        quirk: Quirk::Private(|t| {
            let is_second = t.was.state == P1 && t.run().is.is_ringing();
            // A callee has no use for the mode, so it serves as the mark.
            if is_second {
                t.is.commencement = Commencement::Manual;
            } else if t.asked(Action::Accept) && t.was.is_ringing() && t.was.commencement == Commencement::Manual {
                t.is.copies = t.run().cx.settings.counter(Cfp4);
            }
        }),
    },
];
