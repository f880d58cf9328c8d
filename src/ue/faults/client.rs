//! Faults in the on-network client.

use super::{Fault, client};
use crate::spec::{Action, CallKind::*, Requirement::*};
use crate::ue::machine::Event;
use crate::ue::on_network::client::{State, priority};
use crate::ue::on_network::edits::replace;
use crate::wire::on_network::{FEATURE_TAG, MCPTT_INFO, SDP};
use crate::wire::{Ie, Ie::*, MessageType, MessageType::*};

const BOTH: &[MessageType] = &[SipInvite, SipReInvite];
const RAISES_EMERGENCY: (Ie, bool) = (EmergencyInd, true);
const RAISES_PERIL: (Ie, bool) = (ImminentPerilInd, true);
const CANCELS_EMERGENCY: (Ie, bool) = (EmergencyInd, false);
const CANCELS_PERIL: (Ie, bool) = (ImminentPerilInd, false);

#[rustfmt::skip]
pub static FAULTS: &[Fault] = &[
    client("sip-length-too-long", SipWellFormed, "Content-Length counts two octets that are not sent.", |t| t.edit_invites(|octets| octets.truncate(octets.len() - 2))),
    client("multipart-not-closed", SipWellFormed, "The last boundary lacks its closing dashes.", |t| t.edit_invites(|octets| replace(octets, &[("-boundary--", "-boundary")]))),
    client("refusal-acked-anew", SipAcknowledges, "The ACK of a refusal has a new branch, as that of a 2xx does.", |t| {
        t.edit(SipAck, |octets| replace(octets, &[("z9hG4bK", "z9hG4bKnew")]));
    }),
    client("cseq-not-raised", SipDialog, "A re-INVITE repeats the INVITE's CSeq.", |t| t.send_with(SipReInvite, Cseq, 1)),
    client("re-invite-wrong-tag", SipDialog, "A re-INVITE has a To tag of the client's own.", |t| t.send_with(SipReInvite, ToTag, "mine")),
    client("no-sip-ack", SipAcknowledges, "No final response is acknowledged.", |t| t.withhold(SipAck)),
    client("refusal-not-acked", SipAcknowledges, "Only a 2xx is acknowledged.", |t| {
        if t.incoming(SipResponse).is_some_and(|ies| ies.number(Status) >= Some(300)) {
            t.withhold(SipAck);
        }
    }),
    client("xml-not-closed", McpttinfoWellFormed, "The mcptt-Params element is not closed.", |t| t.edit_invites(|octets| replace(octets, &[("</mcptt-Params>", "")]))),
    client("namespace-lower-case", McpttinfoWellFormed, "The namespace has a small i.", |t| t.edit_invites(|octets| replace(octets, &[("ns:mcpttInfo", "ns:mcpttinfo")]))),
    client("boolean-capitalised", McpttinfoWellFormed, "An indicator says True.", |t| t.edit_invites(|octets| replace(octets, &[(">true<", ">True<")]))),
    client("bare-indicators", McpttinfoSchema, "The indicators have no mcpttBoolean element.", |t| {
        t.edit_invites(|octets| replace(octets, &[("<mcpttBoolean>", ""), ("</mcpttBoolean>", "")]));
    }),
    client("no-namespace", McpttinfoSchema, "The mcpttinfo has no namespace.", |t| t.edit_invites(|octets| replace(octets, &[(" xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"", "")]))),
    client("no-alert-ind", IndicatorsValid, "An emergency request with no alert leaves alert-ind out.", |t| t.rewrite_with(BOTH, (AlertInd, false), |ies| ies.remove(AlertInd))),
    client("emergency-cancels-peril", IndicatorsValid, "The upgrade from imminent peril also has imminentperil-ind false.", |t| {
        if t.was.in_progress == ImminentPeril {
            t.rewrite_with(BOTH, RAISES_EMERGENCY, |ies| ies.set(ImminentPerilInd, false));
        }
    }),
    client("peril-with-alert", IndicatorsValid, "An imminent peril request has alert-ind true.", |t| t.rewrite_with(BOTH, RAISES_PERIL, |ies| ies.set(AlertInd, true))),
    client("peril-with-false-alert", NoNeedlessIndicator, "An imminent peril request has alert-ind false.", |t| t.rewrite_with(BOTH, RAISES_PERIL, |ies| ies.set(AlertInd, false))),
    client("invite-to-group", InviteToPsi, "The Request-URI is the group's ID.", |t| t.rewrite(SipInvite, |ies| ies.put(RequestUri, ies.get(McpttRequestUri).cloned()))),
    client("contact-lacks-icsi", InviteFeatureTags, "Contact has only the +g.3gpp.mcptt tag.", |t| t.send_with(SipInvite, ContactTags, FEATURE_TAG)),
    client("accept-contact-optional", InviteFeatureTags, "Accept-Contact lacks require and explicit.", |t| t.edit_invites(|octets| replace(octets, &[(";require;explicit", "")]))),
    client("no-preferred-service", InviteFeatureTags, "There is no P-Preferred-Service.", |t| t.rewrite(SipInvite, |ies| ies.remove(PreferredService))),
    client("re-invite-without-sdp", InviteBodies, "A re-INVITE has only the mcpttinfo.", |t| t.rewrite(SipReInvite, |ies| ies.remove(Sdp))),
    client("offer-without-speech", InviteBodies, "The offer lacks i=speech.", |t| t.edit_invites(|octets| replace(octets, &[("i=speech\r\n", "")]))),
    client("sdp-last", InviteSdpFirst, "The mcpttinfo comes before the SDP.", |t| t.rewrite(SipInvite, |ies| {
        ies.put(BodyParts, (!ies.has(Location)).then(|| format!("{MCPTT_INFO}, {SDP}").as_str().into()));
    })),
    client("always-prearranged", InviteNamesCall, "A chat group is called as a prearranged one.", |t| t.send_with(SipInvite, SessionType, "prearranged")),
    client("no-client-id", InviteNamesCall, "The INVITE has no mcptt-client-id.", |t| t.rewrite(SipInvite, |ies| ies.remove(ClientId))),
    client("client-names-caller", InviteNamesCall, "The client adds mcptt-calling-user-id itself.", |t| {
        let own = t.cx.own_id();
        t.send_with(SipInvite, CallingUserId, own);
    }),
    client("always-top-priority", NormalCallPlain, "Every INVITE has the emergency priority.", |t| {
        let top = priority(Emergency, t.cx);
        t.rewrite(SipInvite, |ies| ies.put(ResourcePriority, ies.get(ResourcePriority).cloned().or(top.clone())));
    }),
    client("remote-cancel-ignored", NormalCallPlain, "Another user's cancel leaves the group in emergency.", |t| {
        if t.got(SipReInvite) && t.run().is.in_progress == Basic {
            t.is.in_progress = t.was.in_progress;
        }
    }),
    client("level-sixteen", ResourcePriorityValid, "The levels count from 1, so an emergency has 16.", |t| t.rewrite_with(BOTH, RAISES_EMERGENCY, |ies| ies.set(ResourcePriority, "mcpttp.16"))),
    client("namespace-twice", ResourcePriorityOnce, "The emergency priority is given twice.", |t| t.rewrite_with(BOTH, RAISES_EMERGENCY, |ies| {
        ies.put(ResourcePriority, ies.get(ResourcePriority).map(|value| format!("{value}, {value}").as_str().into()));
    })),
    client("upgrade-without-priority", ResourcePriorityRaised, "A re-INVITE that upgrades has no Resource-Priority.", |t| t.rewrite_with(&[SipReInvite], RAISES_EMERGENCY, |ies| ies.remove(ResourcePriority))),
    client("peril-at-emergency-priority", ResourcePriorityRaised, "An imminent peril asks for the emergency priority.", |t| {
        let top = priority(Emergency, t.cx);
        t.rewrite_with(BOTH, RAISES_PERIL, |ies| ies.put(ResourcePriority, top.clone()));
    }),
    client("foreign-namespace", ResourcePriorityRaised, "An emergency uses the esnet namespace.", |t| t.rewrite_with(BOTH, RAISES_EMERGENCY, |ies| ies.set(ResourcePriority, "esnet.4"))),
    client("cancel-keeps-priority", ResourcePriorityRestored, "An emergency cancel has the emergency priority.", |t| {
        let top = priority(Emergency, t.cx);
        t.rewrite_with(BOTH, CANCELS_EMERGENCY, |ies| ies.put(ResourcePriority, top.clone()));
    }),
    client("cancel-appends-priority", ResourcePriorityRestored, "An emergency cancel has the normal priority after the emergency one.", |t| {
        let top = priority(Emergency, t.cx);
        t.rewrite_with(BOTH, CANCELS_EMERGENCY, |ies| {
            let both = top.as_ref().zip(ies.get(ResourcePriority)).map(|(top, normal)| format!("{top}, {normal}"));
            ies.put(ResourcePriority, both.map(|both| both.as_str().into()));
        });
    }),
    client("peril-cancel-keeps-priority", ResourcePriorityRestored, "An imminent peril cancel has the imminent peril priority.", |t| {
        let raised = priority(ImminentPeril, t.cx);
        t.rewrite_with(BOTH, CANCELS_PERIL, |ies| ies.put(ResourcePriority, raised.clone()));
    }),
    client("peril-cancel-without-priority", ResourcePriorityInPerilCancel, "An imminent peril cancel has no Resource-Priority.", |t| t.rewrite_with(BOTH, CANCELS_PERIL, |ies| ies.remove(ResourcePriority))),
    client("joins-at-normal-priority", ResourcePriorityOnJoining, "What is known of the group is forgotten on leaving.", |t| {
        if t.asked(Action::Release) {
            t.is.in_progress = Basic;
        }
    }),
    client("invite-by-priority-alone", ClientOriginatesEmergency, "An emergency INVITE has the priority and no indicator.", |t| {
        t.rewrite_with(&[SipInvite], RAISES_EMERGENCY, |ies| [EmergencyInd, AlertInd].into_iter().for_each(|ie| ies.remove(ie)));
    }),
    client("upgrade-by-new-call", ClientUpgradesToEmergency, "An upgrade leaves the call and starts another.", |t| {
        if t.asked(Action::Upgrade { call_type: Emergency }) && t.was.state == State::InCall && t.cx.device.lacks.is_empty() {
            t.is.leave(t.cx);
            t.event = Event::User(Action::StartGroupCall { group: t.was.group.clone(), call_type: Emergency });
        }
    }),
    client("client-peril-is-final", ClientUpgradesToEmergency, "An imminent peril call cannot be upgraded.", |t| {
        t.skip_if(t.asked(Action::Upgrade { call_type: Emergency }) && t.was.in_progress == ImminentPeril);
    }),
    client("cancel-by-bye", ClientCancelsEmergency, "An emergency is cancelled by leaving the call.", |t| {
        if t.asked(Action::Downgrade) && t.was.in_progress == Emergency {
            t.event = Event::User(Action::Release);
        }
    }),
    client("cancel-steps-to-peril", ClientCancelsEmergency, "Cancelling an emergency asks for an imminent peril.", |t| {
        if t.asked(Action::Downgrade) && t.was.in_progress == Emergency {
            t.skip_if(true);
            let request = t.is.asking(SipReInvite, ImminentPeril, false, t.cx);
            t.is.change(request, ImminentPeril, t.cx);
        }
    }),
    client("leaves-after-cancel", ClientCancelsEmergency, "The call is left once the cancel is granted.", |t| {
        if t.was.state == State::Changing(Basic) && t.was.in_progress == Emergency && t.run().is.in_progress == Basic {
            t.is.leave(t.cx);
        }
    }),
    client("remote-emergency-not-noted", ClientCancelsEmergency, "Another user's emergency is answered but not noted.", |t| {
        if t.got(SipReInvite) && t.run().is.in_progress == Emergency {
            t.is.in_progress = t.was.in_progress;
        }
    }),
    client("peril-invite-is-emergency", ClientOriginatesPeril, "An imminent peril call starts as an emergency call.", |t| {
        if let Event::User(Action::StartGroupCall { call_type: kind @ ImminentPeril, .. }) = &mut t.event {
            *kind = Emergency;
        }
    }),
    client("peril-upgrade-by-priority-alone", ClientUpgradesToPeril, "The upgrade has the priority and no indicator.", |t| {
        t.rewrite_with(&[SipReInvite], RAISES_PERIL, |ies| ies.remove(ImminentPerilInd));
    }),
    client("peril-cancel-names-emergency", ClientCancelsPeril, "An imminent peril is cancelled with emergency-ind false.", |t| {
        t.rewrite_with(BOTH, CANCELS_PERIL, |ies| {
            ies.remove(ImminentPerilInd);
            ies.set(EmergencyInd, false);
        });
    }),
    client("alert-dropped", ClientAddsAlert, "alert-ind is always false.", |t| t.rewrite_with(BOTH, (AlertInd, true), |ies| ies.set(AlertInd, false))),
    client("alert-without-location", ClientAddsAlert, "An alert has no location part.", |t| t.rewrite_with(BOTH, (AlertInd, true), |ies| ies.remove(Location))),
    client("alert-not-cancelled", ClientCancelsAlert, "A cancel never has alert-ind.", |t| t.rewrite_with(BOTH, CANCELS_EMERGENCY, |ies| ies.remove(AlertInd))),
    client("anyone-upgrades-on-network", ClientNeedsRight, "The rights to upgrade are not checked.", |t| t.ignore_rights()),
    client("leaving-clears-emergency", ClientStaysInEmergency, "Leaving the call clears the user's emergency state.", |t| {
        if t.asked(Action::Release) {
            t.is.is_in_emergency = false;
        }
    }),
    client("refusal-ends-call", ClientSurvivesRefusal, "A refused re-INVITE is followed by BYE.", |t| {
        if t.incoming(SipResponse).is_some_and(|ies| ies.number(Status) == Some(403)) && t.run().is.state == State::InCall {
            t.is.leave(t.cx);
        }
    }),
    client("refusal-taken-as-grant", ClientSurvivesRefusal, "A refused change is taken to have happened.", |t| {
        if let (State::Changing(kind), true) = (t.was.state, t.got(SipResponse)) {
            t.run().is.in_progress = kind;
        }
    }),
    client("remote-change-declined", ClientAcceptsChange, "The server's re-INVITE gets 488.", |t| {
        if t.got(SipReInvite) {
            t.send_with(SipResponse, Status, 488);
        }
    }),
    client("answer-without-sdp", ClientAcceptsChange, "The 200 to the server's re-INVITE has no SDP.", |t| t.rewrite(SipResponse, |ies| ies.remove(Sdp))),
    client("answer-without-audio", ClientAcceptsChange, "The SDP answer to the server's re-INVITE has no audio.", |t| {
        t.edit(SipResponse, |octets| replace(octets, &[("m=audio", "m=video")]));
    }),
    client("info-not-implemented", ClientAnswersInfo, "An INFO gets 501.", |t| {
        if t.got(SipInfo) {
            t.send_with(SipResponse, Status, 501);
        }
    }),
];
