//! The on-network part of the catalogue.
//!
//! Clauses 4.6.1 and 4.6.4 describe and do not prescribe. The details are from clauses that were not
//! read in the original, so most entries rest on implementations.

/// Adds these entries to the off-network ones, so that all are one type.
macro_rules! with_on_network {
    ($($off_network:tt)*) => { catalogue! { $($off_network)*
        // Every message of a client.
        SipWellFormed "sip-well-formed" ON_NETWORK Of("RFC 3261", "7"), Corroborated
            "A SIP message has a start line, the fields that identify its transaction, a true length and a sound multipart body.";
        SipDialog "sip-dialog" ON_NETWORK Of("RFC 3261", "12.2.1.1"), Corroborated
            "A request within a call has the dialog's Call-ID and tags, and a higher CSeq.";
        SipAcknowledges "sip-acknowledges" ON_NETWORK Of("RFC 3261", "13.2.2"), Corroborated
            "A final response to an INVITE gets an ACK.";
        McpttinfoWellFormed "mcpttinfo-well-formed" ON_NETWORK Fixed("F.1"), Corroborated
            "The mcpttinfo body is XML with the right root and no foreign namespace, and each indicator is true or false.";
        McpttinfoSchema "mcpttinfo-schema" ON_NETWORK Fixed("F.1"), SingleSource
            "The mcpttinfo body has its namespace, its elements in order, and each value in a typed wrapper.";
        IndicatorsValid "indicators-valid" ON_NETWORK Fixed("6.3.3.1.17"), Corroborated
            "emergency-ind true comes with an alert-ind; imminentperil-ind comes with no emergency-ind and no alert.";
        NoNeedlessIndicator "no-needless-indicator" ON_NETWORK Fixed("6.3.3.1.17"), SingleSource
            "An indicator that has nothing to cancel is left out, not set to false.";

        // The INVITE of a group call.
        InviteToPsi "invite-to-psi" ON_NETWORK Fixed("10.1.1.2.1.1"), Corroborated
            "The INVITE is addressed to the participating function, not to the group.";
        InviteFeatureTags "invite-feature-tags" ON_NETWORK Fixed("10.1.1.2.1.1"), Corroborated
            "Contact has both MCPTT feature tags, Accept-Contact requires both explicitly, and P-Preferred-Service names MCPTT.";
        InviteBodies "invite-bodies" ON_NETWORK Fixed("10.1.1.2.1.1"), Corroborated
            "An INVITE, and a re-INVITE that changes the call type, has an mcpttinfo part and an SDP offer with speech.";
        InviteSdpFirst "invite-sdp-first" ON_NETWORK Fixed("6.5"), SingleSource
            "The SDP is the first part of a multipart body.";
        InviteNamesCall "invite-names-call" ON_NETWORK Fixed("10.1.1.2.1.1"), Corroborated
            "The INVITE's mcpttinfo has the session type, the group and the client ID, and no calling user.";
        NormalCallPlain "normal-call-plain" ON_NETWORK Fixed("4.6.1"), Corroborated
            "A normal call sets no indicator and asks for no raised priority.";

        // Resource-Priority.
        RpValid "resource-priority-valid" ON_NETWORK Of("RFC 8101", "3"), Corroborated
            "A value in mcpttp or mcpttq has a level from 0 to 15.";
        RpNamespaceOnce "resource-priority-once" ON_NETWORK Of("RFC 4412", "3.1"), SingleSource
            "No namespace appears twice in one request.";
        RpRaised "resource-priority-raised" ON_NETWORK Fixed("4.6.1"), Text
            "A request for an emergency or imminent peril has the Resource-Priority configured for it.";
        RpRestored "resource-priority-restored" ON_NETWORK Fixed("4.6.1"), Text
            "An emergency cancel has the normal Resource-Priority, and an imminent peril cancel has no other.";
        RpInPerilCancel "resource-priority-in-peril-cancel" ON_NETWORK Fixed("10.1.1.2.1.5"), SingleSource
            "An imminent peril cancel states the normal Resource-Priority.";
        RpOnJoining "resource-priority-on-joining" ON_NETWORK Fixed("4.6.1"), Unconfirmed
            "A client that knows of the group's emergency joins with the emergency priority. The text only says that it can.";

        // What the client's user asks for.
        ClientOriginatesEmergency "client-originates-emergency" ON_NETWORK Fixed("4.6.1"), Corroborated
            "An emergency call starts with an INVITE that has emergency-ind true.";
        ClientUpgradesToEmergency "client-upgrades-to-emergency" ON_NETWORK Fixed("10.1.1.2.1.3"), Corroborated
            "A normal or imminent peril call is upgraded by a re-INVITE with emergency-ind true.";
        ClientCancelsEmergency "client-cancels-emergency" ON_NETWORK Fixed("10.1.1.2.1.4"), Corroborated
            "An emergency is cancelled by a re-INVITE with emergency-ind false, never by a step to imminent peril, and the call goes on.";
        ClientOriginatesPeril "client-originates-peril" ON_NETWORK Fixed("4.6.4"), Corroborated
            "An imminent peril call starts with an INVITE that has imminentperil-ind true.";
        ClientUpgradesToPeril "client-upgrades-to-peril" ON_NETWORK Fixed("10.1.1.2.1.3"), Corroborated
            "A normal call is upgraded by a re-INVITE with imminentperil-ind true.";
        ClientCancelsPeril "client-cancels-peril" ON_NETWORK Fixed("10.1.1.2.1.5"), Corroborated
            "An imminent peril is cancelled by a re-INVITE with imminentperil-ind false, and the call goes on.";
        ClientAddsAlert "client-adds-alert" ON_NETWORK Fixed("6.2.8.1.1"), Corroborated
            "An emergency request with an alert has alert-ind true and a location part.";
        ClientCancelsAlert "client-cancels-alert" ON_NETWORK Fixed("6.2.8.1.3"), SingleSource
            "An emergency cancel that also cancels the user's alert has alert-ind false.";
        ClientNeedsRight "client-needs-right" ON_NETWORK Fixed("10.1.1.2.1.3"), SingleSource
            "A user without the right to upgrade causes no request.";
        ClientStaysInEmergency "client-stays-in-emergency" ON_NETWORK Fixed("4.6.1"), SingleSource
            "Leaving an emergency call does not clear the user's emergency state, so the next call is an emergency call.";

        // What the server does to the client.
        ClientSurvivesRefusal "client-survives-refusal" ON_NETWORK Fixed("6.2.8.1.5"), SingleSource
            "After a refused upgrade or cancel the call goes on as it was, and the user can ask again.";
        ClientAcceptsChange "client-accepts-change" ON_NETWORK Fixed("10.1.1.2.1.6"), Corroborated
            "A re-INVITE that tells of another user's upgrade or cancel gets 200 with an SDP answer.";
        ClientAnswersInfo "client-answers-info" ON_NETWORK Fixed("6.2.8.1.13"), SingleSource
            "The INFO that follows warning 149 gets 200.";

        // A server, toward the BM-SC.
        DiameterWellFormed "diameter-well-formed" ON_NETWORK Of("RFC 6733", "3"), Corroborated
            "A Diameter message and each of its AVPs have true lengths.";
        DiameterCapabilities "diameter-capabilities" ON_NETWORK Of("RFC 6733", "5.3.1"), Text
            "The connection opens with a CER that has the required AVPs and offers MB2-C or relaying.";
        DiameterWatchdog "diameter-watchdog" ON_NETWORK Of("RFC 6733", "5.5.2"), Text
            "A DWR gets a DWA with its identifiers, a result and the sender's names.";
        GarComplete "gar-complete" ON_NETWORK Of("TS 29.468", "6.6.2"), Text
            "A GAR is of the MB2-C application and has the required AVPs, Session-Id first.";
        GarFeatures "gar-features" ON_NETWORK Of("TS 29.468", "6.6.2"), Unconfirmed
            "A GAR has Supported-Features.";
        BearerRequestComplete "bearer-request-complete" ON_NETWORK Of("TS 29.468", "6.4.6"), Text
            "An activation has QoS and an area; a modify and a deactivation have the TMGI and the flow; an ARP is in range.";
        ModifyNamesBearer "modify-names-bearer" ON_NETWORK Of("TS 29.468", "5.3.4"), Text
            "The modify names the TMGI and the flow of the group's bearer.";
        ModifyKeepsQos "modify-keeps-qos" ON_NETWORK Of("TS 29.468", "6.4.6"), Text
            "A modify changes nothing in QoS-Information but the ARP.";
        ArpRaisedForEmergency "arp-raised-for-emergency" ON_NETWORK Fixed("4.6.1"), Text
            "An emergency makes the ARP of the group's bearer stronger, by a modify.";
        ArpRaisedForPeril "arp-raised-for-peril" ON_NETWORK Fixed("4.6.4"), Text
            "An imminent peril makes the ARP of the group's bearer stronger, by a modify.";
        ArpKeptForEmergency "arp-kept-for-emergency" ON_NETWORK Fixed("4.6.4"), Text
            "From imminent peril to emergency the ARP gets no weaker.";
        ArpRestored "arp-restored" ON_NETWORK Fixed("4.6.1"), Text
            "A cancel brings back the normal ARP. The clause says this of bearer priority, without naming MBMS.";
        ArpNoStepToPeril "arp-no-step-to-peril" ON_NETWORK Fixed("4.6.4"), Text
            "The ARP never steps from that of an emergency to that of an imminent peril.";
    } };
}
pub(super) use with_on_network;
