# Clauses 4.6.1 and 4.6.4 describe and do not prescribe. The details are from clauses that were not
# read in the original, so most entries rest on implementations.

# Every message of a client.

- id: sip-well-formed
  text: A SIP message has a start line, the fields that identify its transaction, a true length and a sound multipart body.
  clause: RFC 3261 7
  basis: corroborated
  profiles: [mcptt-on-network]

- id: sip-dialog
  text: A request within a call has the dialog's Call-ID and tags, and a higher CSeq.
  clause: RFC 3261 12.2.1.1
  basis: corroborated
  profiles: [mcptt-on-network]

- id: sip-acknowledges
  text: A final response to an INVITE gets an ACK.
  clause: RFC 3261 13.2.2
  basis: corroborated
  profiles: [mcptt-on-network]

- id: mcpttinfo-well-formed
  text: The mcpttinfo body is XML with the right root and no foreign namespace, and each indicator is true or false.
  clause: F.1
  basis: corroborated
  profiles: [mcptt-on-network]

- id: mcpttinfo-schema
  text: The mcpttinfo body has its namespace, its elements in order, and each value in a typed wrapper.
  clause: F.1
  basis: single-source
  profiles: [mcptt-on-network]

- id: indicators-valid
  text: emergency-ind true comes with an alert-ind; imminentperil-ind comes with no emergency-ind and no alert.
  clause: 6.3.3.1.17
  basis: corroborated
  profiles: [mcptt-on-network]

- id: no-needless-indicator
  text: An indicator that has nothing to cancel is left out, not set to false.
  clause: 6.3.3.1.17
  basis: single-source
  profiles: [mcptt-on-network]

# The INVITE of a group call.

- id: invite-to-psi
  text: The INVITE is addressed to the participating function, not to the group.
  clause: 10.1.1.2.1.1
  basis: corroborated
  profiles: [mcptt-on-network]

- id: invite-feature-tags
  text: Contact has both MCPTT feature tags, Accept-Contact requires both explicitly, and P-Preferred-Service names MCPTT.
  clause: 10.1.1.2.1.1
  basis: corroborated
  profiles: [mcptt-on-network]

- id: invite-bodies
  text: An INVITE, and a re-INVITE that changes the call type, has an mcpttinfo part and an SDP offer with speech.
  clause: 10.1.1.2.1.1
  basis: corroborated
  profiles: [mcptt-on-network]

- id: invite-sdp-first
  text: The SDP is the first part of a multipart body.
  clause: 6.5
  basis: single-source
  profiles: [mcptt-on-network]

- id: invite-names-call
  text: The INVITE's mcpttinfo has the session type, the group and the client ID, and no calling user.
  clause: 10.1.1.2.1.1
  basis: corroborated
  profiles: [mcptt-on-network]

- id: normal-call-plain
  text: A normal call sets no indicator and asks for no raised priority.
  clause: 4.6.1
  basis: corroborated
  profiles: [mcptt-on-network]

# Resource-Priority.

- id: resource-priority-valid
  text: A value in mcpttp or mcpttq has a level from 0 to 15.
  clause: RFC 8101 3
  basis: corroborated
  profiles: [mcptt-on-network]

- id: resource-priority-once
  text: No namespace appears twice in one request.
  clause: RFC 4412 3.1
  basis: single-source
  profiles: [mcptt-on-network]

- id: resource-priority-raised
  text: A request for an emergency or imminent peril has the Resource-Priority configured for it.
  clause: 4.6.1
  basis: text
  profiles: [mcptt-on-network]

- id: resource-priority-restored
  text: An emergency cancel has the normal Resource-Priority, and an imminent peril cancel has no other.
  clause: 4.6.1
  basis: text
  profiles: [mcptt-on-network]

- id: resource-priority-in-peril-cancel
  text: An imminent peril cancel states the normal Resource-Priority.
  clause: 10.1.1.2.1.5
  basis: single-source
  profiles: [mcptt-on-network]

- id: resource-priority-on-joining
  text: A client that knows of the group's emergency joins with the emergency priority. The text only says that it can.
  clause: 4.6.1
  basis: none
  profiles: [mcptt-on-network]

# What the client's user asks for.

- id: client-originates-emergency
  text: An emergency call starts with an INVITE that has emergency-ind true.
  clause: 4.6.1
  basis: corroborated
  profiles: [mcptt-on-network]

- id: client-upgrades-to-emergency
  text: A normal or imminent peril call is upgraded by a re-INVITE with emergency-ind true.
  clause: 10.1.1.2.1.3
  basis: corroborated
  profiles: [mcptt-on-network]

- id: client-cancels-emergency
  text: An emergency is cancelled by a re-INVITE with emergency-ind false, never by a step to imminent peril, and the call goes on.
  clause: 10.1.1.2.1.4
  basis: corroborated
  profiles: [mcptt-on-network]

- id: client-originates-peril
  text: An imminent peril call starts with an INVITE that has imminentperil-ind true.
  clause: 4.6.4
  basis: corroborated
  profiles: [mcptt-on-network]

- id: client-upgrades-to-peril
  text: A normal call is upgraded by a re-INVITE with imminentperil-ind true.
  clause: 10.1.1.2.1.3
  basis: corroborated
  profiles: [mcptt-on-network]

- id: client-cancels-peril
  text: An imminent peril is cancelled by a re-INVITE with imminentperil-ind false, and the call goes on.
  clause: 10.1.1.2.1.5
  basis: corroborated
  profiles: [mcptt-on-network]

- id: client-adds-alert
  text: An emergency request with an alert has alert-ind true and a location part.
  clause: 6.2.8.1.1
  basis: corroborated
  profiles: [mcptt-on-network]

- id: client-cancels-alert
  text: An emergency cancel that also cancels the user's alert has alert-ind false.
  clause: 6.2.8.1.3
  basis: single-source
  profiles: [mcptt-on-network]

- id: client-needs-right
  text: A user without the right to upgrade causes no request.
  clause: 10.1.1.2.1.3
  basis: single-source
  profiles: [mcptt-on-network]

- id: client-stays-in-emergency
  text: Leaving an emergency call does not clear the user's emergency state, so the next call is an emergency call.
  clause: 4.6.1
  basis: single-source
  profiles: [mcptt-on-network]

# What the server does to the client.

- id: client-survives-refusal
  text: After a refused upgrade or cancel the call goes on as it was, and the user can ask again.
  clause: 6.2.8.1.5
  basis: single-source
  profiles: [mcptt-on-network]

- id: client-accepts-change
  text: A re-INVITE that tells of another user's upgrade or cancel gets 200 with an SDP answer.
  clause: 10.1.1.2.1.6
  basis: corroborated
  profiles: [mcptt-on-network]

- id: client-answers-info
  text: The INFO that follows warning 149 gets 200.
  clause: 6.2.8.1.13
  basis: single-source
  profiles: [mcptt-on-network]

# A server, toward the BM-SC.

- id: diameter-well-formed
  text: A Diameter message and each of its AVPs have true lengths.
  clause: RFC 6733 3
  basis: corroborated
  profiles: [mcptt-on-network]

- id: diameter-capabilities
  text: The connection opens with a CER that has the required AVPs and offers MB2-C or relaying.
  clause: RFC 6733 5.3.1
  basis: text
  profiles: [mcptt-on-network]

- id: diameter-watchdog
  text: A DWR gets a DWA with its identifiers, a result and the sender's names.
  clause: RFC 6733 5.5.2
  basis: text
  profiles: [mcptt-on-network]

- id: gar-complete
  text: A GAR is of the MB2-C application and has the required AVPs, Session-Id first.
  clause: TS 29.468 6.6.2
  basis: text
  profiles: [mcptt-on-network]

- id: gar-features
  text: A GAR has Supported-Features.
  clause: TS 29.468 6.6.2
  basis: none
  profiles: [mcptt-on-network]

- id: bearer-request-complete
  text: An activation has QoS and an area; a modify and a deactivation have the TMGI and the flow; an ARP is in range.
  clause: TS 29.468 6.4.6
  basis: text
  profiles: [mcptt-on-network]

- id: modify-names-bearer
  text: The modify names the TMGI and the flow of the group's bearer.
  clause: TS 29.468 5.3.4
  basis: text
  profiles: [mcptt-on-network]

- id: modify-keeps-qos
  text: A modify changes nothing in QoS-Information but the ARP.
  clause: TS 29.468 6.4.6
  basis: text
  profiles: [mcptt-on-network]

- id: arp-raised-for-emergency
  text: An emergency makes the ARP of the group's bearer stronger, by a modify.
  clause: 4.6.1
  basis: text
  profiles: [mcptt-on-network]

- id: arp-raised-for-peril
  text: An imminent peril makes the ARP of the group's bearer stronger, by a modify.
  clause: 4.6.4
  basis: text
  profiles: [mcptt-on-network]

- id: arp-kept-for-emergency
  text: From imminent peril to emergency the ARP gets no weaker.
  clause: 4.6.4
  basis: text
  profiles: [mcptt-on-network]

- id: arp-restored
  text: A cancel brings back the normal ARP. The clause says this of bearer priority, without naming MBMS.
  clause: 4.6.1
  basis: text
  profiles: [mcptt-on-network]

- id: arp-no-step-to-peril
  text: The ARP never steps from that of an emergency to that of an imminent peril.
  clause: 4.6.4
  basis: text
  profiles: [mcptt-on-network]

- id: client-accepts-release
  text: A BYE from the server gets 200 and ends the call, so the user can start another.
  clause: RFC 3261 15.1.2
  basis: corroborated
  profiles: [mcptt-on-network]
