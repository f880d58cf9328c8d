//! The rules for a client's requests in a group call.

use super::priority::Levels;
use super::surroundings::{has, is_asserted, names_mcptt, names_other_service};
use crate::monitor::recent::{Recent, push_bounded};
use crate::monitor::subject::{Certainty::*, Fingerprint, Subject};
use crate::spec::Requirement::*;
use crate::text::joined;
use crate::wire::on_network::sip::{Sip, uri_in};
use crate::wire::on_network::{FEATURE_TAG, ICSI, ICSI_TAG, MCPTT_INFO, SDP, items};
use crate::wire::sdp::Sdp;
use crate::wire::{Dialect, Ie, Ies, Message, MessageType::*, Route};
use std::net::IpAddr;

/// The client's requests that are remembered, to tell a retransmission from a new one.
const REMEMBERED: usize = 16;

#[derive(Default)]
struct Call {
    /// Stands for the call until a message names its group.
    group: Fingerprint,
    /// Whether anything has shown it to be an MCPTT call.
    is_mcptt: bool,
    is_other_service: bool,
    /// Where the client's requests first came from.
    client: Option<IpAddr>,
    /// The From tag of the first INVITE, and whether a client sent that.
    caller: Option<(Fingerprint, bool)>,
    /// The From tag, the CSeq and the branch of each.
    requests: Vec<(Fingerprint, u32, Fingerprint)>,
    /// Where the latest of them went.
    server: Option<Route>,
    is_emergency: bool,
}

#[derive(Default)]
pub struct Calls {
    calls: Recent<Fingerprint, Call, 4096>,
    levels: Recent<IpAddr, Levels, 4096>,
    /// The hosts that a client's request has gone to.
    hops: Recent<IpAddr, bool, 1024>,
    /// The URIs that a server has given as its Contact.
    sessions: Recent<Fingerprint, bool, 4096>,
}

/// Whose message it is.
#[derive(Clone, Copy)]
pub struct Origin {
    /// Stands for the call unless a message has named its group.
    pub group: Fingerprint,
    pub is_named: bool,
    pub is_client: bool,
}

impl Origin {
    pub fn is_of(self, group: &str) -> bool {
        self.group == group_key(group)
    }
}

fn group_key(id: &str) -> Fingerprint {
    Fingerprint::of(id.to_lowercase())
}

impl Calls {
    /// `None` unless the message is of an MCPTT call, and for a client's retransmitted request.
    pub fn follow(&mut self, subject: &mut Subject, message: &Message) -> Option<Origin> {
        let (ies, kind) = (&message.ies, message.kind);
        if !matches!(kind, SipInvite | SipReInvite | SipResponse | SipBye | SipInfo | SipUpdate) {
            return None;
        }
        let id = Fingerprint::of_text(ies, Ie::SipCallId);
        let call = self.calls.get_or(id, || Call { group: id, ..Call::default() });
        call.is_other_service |= names_other_service(ies);
        call.is_mcptt |= names_mcptt(ies) || (ies.has(Ie::ResourcePriority) && !call.is_other_service);
        let is_from_client = kind != SipResponse && is_from_client(subject, ies, call);
        let group = if is_from_client { Ie::McpttRequestUri } else { Ie::CallingGroupId };
        let named = ies.text(group).map(|group| group_key(&group.lossy()));
        call.group = named.filter(|_| kind == SipInvite || call.group == id).unwrap_or(call.group);
        if kind == SipInvite {
            call.caller.get_or_insert((Fingerprint::of_text(ies, Ie::FromTag), is_from_client));
        }
        let was_emergency = call.is_emergency;
        call.is_emergency = ies.boolean(Ie::EmergencyInd).unwrap_or(was_emergency);
        // A proxy changes what a client wrote, so only the first hop counts.
        let source = subject.source();
        let is_device =
            subject.premises.device.as_ref().is_some_and(|device| device.address == source && !device.is_server());
        // One that hides the topology takes the client's Via out, and may give the call another Call-ID.
        let is_passed_on = is_from_client
            && !is_device
            && *self.hops.get_or(source, || false)
            && call.client.map_or_else(|| is_asserted(subject), |client| client != source);
        let is_from_server = match kind {
            SipResponse => {
                call.caller.is_none_or(|(tag, is_client)| (tag == Fingerprint::of_text(ies, Ie::FromTag)) == is_client)
            }
            _ => !is_from_client,
        };
        if is_from_server && let Some(session) = contact(subject) {
            *self.sessions.get_or(Fingerprint::of(session), || true) = true;
        }
        if is_from_client && call.is_mcptt && !ies.has(Ie::Hops) && !is_passed_on {
            call.client.get_or_insert(source);
            *self.hops.get_or(subject.datagram.destination.ip(), || true) = true;
            call.count(subject, message)?;
            // Private and other calls have procedures of their own.
            let session_type = ies.text(Ie::SessionType).map(|name| name.lossy());
            call.is_mcptt = session_type
                .is_none_or(|name| !["private", "first-to-answer", "adhoc", "ambient-listening"].contains(&&*name));
            if call.is_mcptt && matches!(kind, SipInvite | SipReInvite) {
                check_request(subject, message);
                if named.is_some_and(|named| named != call.group) {
                    // A regrouping could explain it.
                    subject.violates(InviteNamesCall, Doubtful, format!("{kind} names another group than its call's"));
                }
                if kind == SipInvite {
                    let target = ies.text(Ie::RequestUri).map(|uri| Fingerprint::of(bare(&uri.lossy())));
                    check_invite(
                        subject,
                        ies,
                        target.is_some_and(|uri| *self.sessions.get_or(uri, || false)),
                        is_device,
                    );
                }
                self.levels.get_or(source, Levels::default).check(subject, message, was_emergency);
            }
        }
        call.is_mcptt.then_some(Origin { group: call.group, is_named: call.group != id, is_client: is_from_client })
    }
}

impl Call {
    /// `None` for a retransmission.
    fn count(&mut self, subject: &mut Subject, request: &Message) -> Option<()> {
        let (cseq, branch) = (request.ies.number(Ie::Cseq)?, Fingerprint::of_text(&request.ies, Ie::Branch));
        let tag = Fingerprint::of_text(&request.ies, Ie::FromTag);
        if self.requests.contains(&(tag, cseq, branch)) {
            return None;
        }
        let is_reused = self.requests.iter().any(|(_, number, used)| *used == branch && *number != cseq);
        let problem = match [Ie::FromTag, Ie::Branch].map(|ie| request.ies.has(ie)) {
            [false, _] => Some("no From tag"),
            [_, false] => Some("no branch in its Via"),
            _ => is_reused.then_some("the branch of an earlier request"),
        };
        if let Some(problem) = problem {
            subject.violates(SipWellFormed, Certain, format!("{} has {problem}", request.kind));
        }
        let earlier = self.requests.iter().rfind(|(sender, ..)| *sender == tag);
        // A request that fails is tried at the next server as a new transaction, with the same number (RFC 3263 4.3).
        let server = Route { transport: subject.datagram.transport, remote: subject.datagram.destination };
        let is_failover = self.server.replace(server) != Some(server);
        let is_out_of_order = |last: u32| (cseq < last || (cseq == last && !is_failover)) && request.kind != SipInvite;
        if let Some((_, last, _)) = earlier.filter(|(_, last, _)| is_out_of_order(*last)) {
            // A lower number can be the repeat of a request that the capture missed.
            let certainty = if cseq == *last { Certain } else { UnlessLost };
            subject.violates(
                SipDialog,
                certainty,
                format!("{} has the CSeq {cseq}, after a request with {last}", request.kind),
            );
        }
        push_bounded(&mut self.requests, (tag, cseq, branch), REMEMBERED);
        Some(())
    }
}

/// A URI without its parameters.
fn bare(uri: &str) -> String {
    uri.split([';', '?']).next().unwrap_or_default().to_lowercase()
}

/// The Contact of a message, where there is a PSI to tell it from.
fn contact(subject: &Subject) -> Option<String> {
    subject.premises.device.as_ref()?.on_network.psi.as_ref()?;
    Some(bare(uri_in(Sip::parse(&subject.datagram.payload).ok()?.headers.list("Contact").next()?)))
}

fn is_from_client(subject: &Subject, ies: &Ies, call: &Call) -> bool {
    let (source, device) =
        (subject.datagram.source, subject.premises.device.as_ref().filter(|device| !device.is_server()));
    let looks_like_server =
        has(ies, Ie::ContactTags, "isfocus") || ies.has(Ie::CallingUserId) || ies.has(Ie::CallingGroupId);
    let is_server = call
        .caller
        .map_or(looks_like_server, |(tag, is_client)| (tag == Fingerprint::of_text(ies, Ie::FromTag)) != is_client);
    !is_server || device.is_some_and(|device| source.ip() == device.address && source != device.served_at())
}

fn check_request(subject: &mut Subject, request: &Message) {
    let (ies, kind) = (&request.ies, request.kind);
    let mut flag = |requirement, problem: &str| subject.violates(requirement, Certain, format!("{kind} {problem}"));
    let indicators = request.indicators();
    match indicators {
        [Some(_), _, Some(_)] => flag(IndicatorsValid, "has both emergency-ind and imminentperil-ind"),
        [Some(true), None, _] => flag(IndicatorsValid, "has emergency-ind true and no alert-ind"),
        [_, Some(true), Some(_)] => flag(IndicatorsValid, "has an alert with imminentperil-ind"),
        [_, Some(false), Some(_)] => flag(NoNeedlessIndicator, "has alert-ind false beside imminentperil-ind"),
        [Some(true), Some(true), _] if !ies.has(Ie::Location) => {
            flag(ClientAddsAlert, "has alert-ind true and no location part")
        }
        _ if kind == SipInvite && !indicators.contains(&Some(true)) && indicators.contains(&Some(false)) => {
            flag(NoNeedlessIndicator, "of a normal call has an indicator set to false");
        }
        _ => {}
    }
    if kind == SipReInvite && request.raises().is_none() {
        return;
    }
    let sdp = ies.text(Ie::Sdp).map(|sdp| sdp.lossy());
    let audio = |sdp: &str| {
        let media = Sdp::parse(sdp, Dialect::Standard).media;
        let audio = media.iter().filter(|medium| medium.name == "audio");
        audio.map(|medium| medium.lines.first('i').is_some_and(|i| i.trim().eq_ignore_ascii_case("speech"))).max()
    };
    match sdp.map(|sdp| audio(&sdp)) {
        None => flag(InviteBodies, "has no SDP offer"),
        Some(None) => flag(InviteBodies, "offers no m=audio"),
        Some(Some(false)) if kind == SipInvite => flag(InviteBodies, "offers no m=audio with i=speech"),
        _ if items(ies, Ie::BodyParts).first().is_some_and(|first| first != SDP) => {
            flag(InviteSdpFirst, "has another part before the SDP")
        }
        _ => {}
    }
}

/// `is_rejoin`: a server has named the INVITE's target as that of a session.
fn check_invite(subject: &mut Subject, ies: &Ies, is_rejoin: bool, is_device: bool) {
    if !has(ies, Ie::BodyParts, MCPTT_INFO) {
        // So does the INVITE that sets up a pre-established session, but that asks for no priority.
        let certainty = if ies.has(Ie::ResourcePriority) { Certain } else { Doubtful };
        return subject.violates(InviteBodies, certainty, "INVITE has no mcpttinfo part".to_owned());
    }
    // The tester may have named its session in an earlier case.
    let is_testers =
        |served_at| ies.text(Ie::RequestUri).is_some_and(|uri| uri.lossy().contains(&format!("mcxtest@{served_at}")));
    let device = subject.premises.device.as_ref().filter(|device| !is_rejoin && !is_testers(device.served_at()));
    let psi = device.and_then(|device| device.on_network.psi.clone());
    let tags = [FEATURE_TAG.to_owned(), format!("{ICSI_TAG}={ICSI}")];
    let wanted = (tags.iter().map(|tag| ("Contact", Ie::ContactTags, tag.clone())))
        .chain(tags.iter().map(|tag| ("Accept-Contact", Ie::AcceptContact, format!("{tag};require;explicit"))))
        .chain([("P-Preferred-Service", Ie::PreferredService, ICSI.to_owned())]);
    let lacking: Vec<_> = wanted
        .filter(|(_, ie, item)| !has(ies, *ie, item))
        .map(|(field, _, item)| format!("{item} in {field}"))
        .collect();
    if !lacking.is_empty() {
        // A capture behind the SIP core shows the service as the core has asserted it.
        let may_be_core = lacking.len() == 1 && !ies.has(Ie::PreferredService) && !is_device && is_asserted(subject);
        let text = format_args!("INVITE lacks {}", lacking.join(", and "));
        subject.violates(InviteFeatureTags, if may_be_core { Doubtful } else { Certain }, text);
    }
    let mut flag = |requirement, problem: String| subject.violates(requirement, Certain, format!("INVITE {problem}"));
    let [target, group] =
        [Ie::RequestUri, Ie::McpttRequestUri].map(|ie| ies.text(ie).map(|uri| bare(&uri.to_string())));
    match (target, psi) {
        (Some(target), Some(psi)) if target != bare(&psi) => {
            flag(InviteToPsi, format!("goes to {target}, not to `sip.psi` or to a session that a server has named"))
        }
        (target @ Some(_), None) if target == group => {
            flag(InviteToPsi, "has the group's ID as its Request-URI".to_owned())
        }
        _ => {}
    }
    let is_lacking = |ie: &Ie| ies.text(*ie).is_none_or(|text| text.as_bytes().is_empty());
    let lacking = joined([Ie::SessionType, Ie::McpttRequestUri, Ie::ClientId].into_iter().filter(is_lacking), ", ");
    if !lacking.is_empty() {
        flag(InviteNamesCall, format!("has no {lacking}"));
    } else if ies.has(Ie::CallingUserId) {
        flag(InviteNamesCall, "has mcptt-calling-user-id, which is the server's to add".to_owned());
    }
}
