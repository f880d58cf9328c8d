//! Faults in transport, encoding, decoding and the SDP.

use super::{Fault, group};
use crate::spec::Requirement::*;
use crate::ue::group::{GroupCall, State::*, Tfg::*};
use crate::ue::machine::{Event, Received};
use crate::ue::quirk::Turn;
use crate::wire::{Anomaly, CallType, Ie, MessageType::*};

/// Changes the SDP of a call that the UE originates.
fn edit_sdp(t: &mut Turn<GroupCall>, old: &str, new: &str) {
    if t.run().was.state == S2 && t.expired(Tfg1) {
        t.is.call.sdp = t.is.call.sdp.lossy().replacen(old, new, 1).into();
        let sdp = t.is.call.sdp.clone();
        t.send_with(Announcement, Ie::Sdp, sdp);
    }
}

#[rustfmt::skip]
pub static FAULTS: &[Fault] = &[
    group("ttl-default", MonpTtl, "The IP time-to-live is left at 64.", |t| {
        t.outgoing().iter_mut().filter(|out| out.destination.is_ipv4()).for_each(|out| out.ttl = 64);
    }),
    group("hop-limit-default", MonpTtlAssumed, "Over IPv6 the hop limit is left at 1.", |t| {
        t.outgoing().iter_mut().filter(|out| out.destination.is_ipv6()).for_each(|out| out.ttl = 1);
    }),
    group("answer-by-unicast", MonpDestination, "A probe is answered to the prober's own address.", |t| {
        let tester = t.cx.device.tester;
        if t.expired(Tfg2) && t.was.probe_response {
            t.outgoing().iter_mut().for_each(|out| out.destination.set_ip(tester));
        }
    }),
    group("announcement-to-next-port", MonpDestination, "Announcements go to the port after the MONP port.", |t| {
        let announcements = t.outgoing().iter_mut().filter(|out| out.message.kind == Announcement);
        announcements.for_each(|out| out.destination.set_port(out.destination.port().wrapping_add(1)));
    }),
    group("trailing-nul", MonpWellFormed, "Announcements end in a string terminator.", |t| {
        t.edit(Announcement, |octets| octets.push(0));
    }),
    group("length-little-endian", MonpWellFormed, "The length of a probe's group ID is little-endian.", |t| {
        t.edit(Probe, |octets| {
            let length = octets.iter().position(|octet| *octet == 0).unwrap_or(0);
            octets.swap(length, length + 1);
        });
    }),
    group("call-type-from-zero", MonpLegalValues, "The basic call type is coded as 0.", |t| {
        if t.run().is.priority.call_type == CallType::Basic {
            t.send_with(Announcement, Ie::CallType, CallType::Reserved(0));
        }
    }),
    group("decimal-iei", IeiHexadecimal, "Confirm mode indication is sent as decimal 80.", |t| {
        if t.expired(Tfg1) {
            t.rewrite(Announcement, |ies| ies.set(Ie::ConfirmMode, crate::wire::Value::Present));
            t.edit(Announcement, |octets| octets.iter_mut().last().filter(|last| **last == 0x80).into_iter().for_each(|last| *last = 80));
        }
    }),
    group("unknown-ie-rejects", UnknownIeSkipped, "A message with an unknown IE is discarded.", |t| {
        let unknown = |anomaly: &Anomaly| matches!(anomaly, Anomaly::UnknownIe { .. });
        t.skip_if(matches!(&t.event, Event::Message(received) if received.anomalies.iter().any(unknown)));
    }),
    group("cut-message-used", MalformedDiscarded, "An announcement that lacks its last IE is acted on.", |t| {
        if let Event::Malformed(Some(message)) = t.event.clone() && t.was.state == S1 {
            let message = message.with(Ie::LastChangeUser, t.cx.own_id());
            t.event = Event::Message(Received { message, anomalies: Vec::new(), source: t.cx.device.tester, port: t.cx.device.port });
        }
    }),
    group("junk-drops-call", UnexpectedMessageDiscarded, "A malformed datagram ends the call.", |t| {
        if matches!(t.event, Event::Malformed(_)) && t.was.state == S3 {
            t.is.leave(t.cx);
        }
    }),
    group("sdp-stray-line", SdpReadable, "The SDP has a line with no `=`.", |t| edit_sdp(t, "t=0 0", "t=0 0\r\nsendrecv")),
    group("sdp-no-time", SdpRfcForm, "The SDP has no t= line.", |t| edit_sdp(t, "t=0 0\r\n", "")),
    group("sdp-names-user", SdpAnonymous, "The SDP's o= line has a user name.", |t| edit_sdp(t, "o=- ", "o=user ")),
    group("sdp-names-session", SdpAnonymous, "The SDP's s= line has a name.", |t| edit_sdp(t, "s=-", "s=call")),
    group("sdp-own-address", SdpGroupAddress, "The SDP's c= line has the UE's own address.", |t| {
        let (group, own) = (t.was.address.to_string(), t.cx.device.address.to_string());
        edit_sdp(t, &group, &own);
    }),
    group("sdp-no-label", SdpMedia, "The SDP's audio has no i= line.", |t| edit_sdp(t, "\r\ni=", "\r\na=label:")),
    group("sdp-no-codec", SdpMedia, "The SDP's audio has no codec attribute.", |t| edit_sdp(t, "a=rtpmap:", "a=ptime:")),
    group("sdp-secure-profile", SdpMedia, "The SDP's audio is RTP/SAVP.", |t| edit_sdp(t, "RTP/AVP", "RTP/SAVP")),
    group("sdp-other-video-label", SdpVideoLabel, "The SDP's video is labelled `camera`.", |t| edit_sdp(t, "i=video component of MCVideo", "i=camera")),
    group("sdp-no-floor-parameters", SdpControlChannel, "The SDP's application section has no a=fmtp.", |t| {
        edit_sdp(t, "a=fmtp:MC", "a=label:MC");
    }),
];
