//! Faults in transport, encoding, decoding and the SDP.

use super::Fault;
use crate::spec::Requirement::*;
use crate::ue::group::{GroupCall, State::*, Tfg::*};
use crate::ue::machine::{Event, Received};
use crate::ue::quirk::{Quirk, Turn};
use crate::wire::{Anomaly, CallType, Ie, MessageType::*, WireTime};

/// Changes the SDP of a call that the UE originates.
fn edit_sdp(t: &mut Turn<GroupCall>, old: &str, new: &str) {
    if t.run().was.state == S2 && t.expired(Tfg1) {
        t.is.call.sdp = t.is.call.sdp.lossy().replacen(old, new, 1).into();
        let sdp = t.is.call.sdp.clone();
        t.send_with(Announcement, Ie::Sdp, sdp);
    }
}

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "ttl-default",
        requirement: MonpTtl,
        text: "The IP time-to-live is left at 64.",
        quirk: Quirk::Group(|t| {
            t.outgoing().iter_mut().filter(|out| out.destination.is_ipv4()).for_each(|out| out.ttl = 64);
        }),
    },
    Fault {
        id: "hop-limit-default",
        requirement: MonpTtlAssumed,
        text: "Over IPv6 the hop limit is left at 1.",
        quirk: Quirk::Group(|t| {
            t.outgoing().iter_mut().filter(|out| out.destination.is_ipv6()).for_each(|out| out.ttl = 1);
        }),
    },
    Fault {
        id: "answer-by-unicast",
        requirement: MonpDestination,
        text: "A probe is answered to the prober's own address.",
        quirk: Quirk::Group(|t| {
            let tester = t.cx.device.tester;
            if t.expired(Tfg2) && t.was.probe_response {
                t.outgoing().iter_mut().for_each(|out| out.destination.set_ip(tester));
            }
        }),
    },
    Fault {
        id: "announcement-to-next-port",
        requirement: MonpDestination,
        text: "Announcements go to the port after the MONP port.",
        quirk: Quirk::Group(|t| {
            let announcements = t.outgoing().iter_mut().filter(|out| out.message.kind == Announcement);
            announcements.for_each(|out| out.destination.set_port(out.destination.port().wrapping_add(1)));
        }),
    },
    Fault {
        id: "trailing-nul",
        requirement: MonpWellFormed,
        text: "Announcements end in a string terminator.",
        quirk: Quirk::Group(|t| {
            t.edit(Announcement, |octets| octets.push(0));
        }),
    },
    Fault {
        id: "length-little-endian",
        requirement: MonpWellFormed,
        text: "The length of a probe's group ID is little-endian.",
        quirk: Quirk::Group(|t| {
            t.edit(Probe, |octets| {
                let length = octets.iter().position(|octet| *octet == 0).unwrap_or(0);
                octets.swap(length, length + 1);
            });
        }),
    },
    Fault {
        id: "call-type-from-zero",
        requirement: MonpLegalValues,
        text: "The basic call type is coded as 0.",
        quirk: Quirk::Group(|t| {
            if t.run().is.priority.call_type == CallType::Basic {
                t.send_with(Announcement, Ie::CallType, CallType::Reserved(0));
            }
        }),
    },
    Fault {
        id: "decimal-iei",
        requirement: IeiHexadecimal,
        text: "Confirm mode indication is sent as decimal 80.",
        quirk: Quirk::Group(|t| {
            if t.expired(Tfg1) {
                t.rewrite(Announcement, |ies| ies.set(Ie::ConfirmMode, crate::wire::Value::Present));
                t.edit(Announcement, |octets| {
                    octets.iter_mut().last().filter(|last| **last == 0x80).into_iter().for_each(|last| *last = 80)
                });
            }
        }),
    },
    Fault {
        id: "unknown-ie-rejects",
        requirement: UnknownIeSkipped,
        text: "A message with an unknown IE is discarded.",
        quirk: Quirk::Group(|t| {
            let unknown = |anomaly: &Anomaly| matches!(anomaly, Anomaly::UnknownIe { .. });
            t.skip_if(matches!(&t.event, Event::Message(received) if received.anomalies.iter().any(unknown)));
        }),
    },
    Fault {
        id: "cut-message-used",
        requirement: MalformedDiscarded,
        text: "An announcement that lacks its last IE is acted on.",
        quirk: Quirk::Group(|t| {
            if let Event::Malformed(Some(message)) = t.event.clone()
                && t.was.state == S1
            {
                let message = message.with(Ie::LastChangeUser, t.cx.own_id());
                t.event = Event::Message(Received {
                    message,
                    anomalies: Vec::new(),
                    source: t.cx.device.tester,
                    port: t.cx.device.port,
                });
            }
        }),
    },
    Fault {
        id: "junk-drops-call",
        requirement: UnexpectedMessageDiscarded,
        text: "A malformed datagram ends the call.",
        quirk: Quirk::Group(|t| {
            if matches!(t.event, Event::Malformed(_)) && t.was.state == S3 {
                t.is.leave(t.cx);
            }
        }),
    },
    Fault {
        id: "sdp-stray-line",
        requirement: SdpReadable,
        text: "The SDP has a line with no `=`.",
        quirk: Quirk::Group(|t| edit_sdp(t, "t=0 0", "t=0 0\r\nsendrecv")),
    },
    Fault {
        id: "sdp-no-time",
        requirement: SdpRfcForm,
        text: "The SDP has no t= line.",
        quirk: Quirk::Group(|t| edit_sdp(t, "t=0 0\r\n", "")),
    },
    Fault {
        id: "sdp-names-user",
        requirement: SdpAnonymous,
        text: "The SDP's o= line has a user name.",
        quirk: Quirk::Group(|t| edit_sdp(t, "o=- ", "o=user ")),
    },
    Fault {
        id: "sdp-names-session",
        requirement: SdpAnonymous,
        text: "The SDP's s= line has a name.",
        quirk: Quirk::Group(|t| edit_sdp(t, "s=-", "s=call")),
    },
    Fault {
        id: "sdp-own-address",
        requirement: SdpGroupAddress,
        text: "The SDP's c= line has the UE's own address.",
        quirk: Quirk::Group(|t| {
            let (group, own) = (t.was.address.to_string(), t.cx.device.address.to_string());
            edit_sdp(t, &group, &own);
        }),
    },
    Fault {
        id: "sdp-no-label",
        requirement: SdpMedia,
        text: "The SDP's audio has no i= line.",
        quirk: Quirk::Group(|t| edit_sdp(t, "\r\ni=", "\r\na=label:")),
    },
    Fault {
        id: "sdp-no-codec",
        requirement: SdpMedia,
        text: "The SDP's audio has no codec attribute.",
        quirk: Quirk::Group(|t| edit_sdp(t, "a=rtpmap:", "a=ptime:")),
    },
    Fault {
        id: "sdp-secure-profile",
        requirement: SdpMedia,
        text: "The SDP's audio is RTP/SAVP.",
        quirk: Quirk::Group(|t| edit_sdp(t, "RTP/AVP", "RTP/SAVP")),
    },
    Fault {
        id: "sdp-other-video-label",
        requirement: SdpVideoLabel,
        text: "The SDP's video is labelled `camera`.",
        quirk: Quirk::Group(|t| edit_sdp(t, "i=video component of MCVideo", "i=camera")),
    },
    Fault {
        id: "sdp-no-floor-parameters",
        requirement: SdpControlChannel,
        text: "The SDP's application section has no a=fmtp.",
        quirk: Quirk::Group(|t| {
            edit_sdp(t, "a=fmtp:MC", "a=label:MC");
        }),
    },
    Fault {
        id: "originator-cut-short",
        requirement: LongValuesKept,
        text: "The originator's ID is kept in 255 octets.",
        quirk: Quirk::Group(|t| t.run().is.call.originator.0.truncate(255)),
    },
    Fault {
        id: "sdp-cut-short",
        requirement: LongValuesKept,
        text: "The call's SDP is kept in 1024 octets.",
        quirk: Quirk::Group(|t| t.run().is.call.sdp.0.truncate(1024)),
    },
    Fault {
        id: "originator-in-lower-case",
        requirement: IdsAreOpaque,
        text: "The originator's ID is stored in lower case.",
        quirk: Quirk::Group(|t| t.is.call.originator = t.run().is.call.originator.lossy().to_lowercase().into()),
    },
    Fault {
        id: "start-time-in-32-bits",
        requirement: TimesHaveFiveOctets,
        text: "The first octet of the call start time is dropped.",
        quirk: Quirk::Group(|t| {
            if let Some(ies) = t.incoming(Announcement) {
                let narrowed = ies.time(Ie::CallStartTime).map(|time| WireTime::from_secs(time.secs() % (1 << 32)));
                ies.put(Ie::CallStartTime, narrowed.map(Into::into));
            }
        }),
    },
];
