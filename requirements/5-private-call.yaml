# Private call control.

- id: sdp-own-address
  text: In a private call the session-level `c=` line names the sender's own address.
  clause: private-common 2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: sdp-answer
  text: An SDP answer has the offer's media, and a codec from it.
  clause: private-common 2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-setup-sent
  text: A user's call sends SETUP REQUEST with the chosen mode, the user as caller, and an offer.
  clause: private 2.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-call-id-random
  text: Each private call has a new random identifier.
  clause: private 2.1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-call-needs-right
  text: A user who is not authorised starts no private call.
  clause: private 2.1
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: private-location-withheld
  text: The SETUP REQUEST of an ordinary call has no location.
  clause: private 2.1
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: private-setup-repeated
  text: SETUP REQUEST is sent CFP1 times in all, TFP1 apart.
  clause: private 2.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: ringing-changes-nothing
  text: RINGING gets no answer, and does not stop the repeats.
  clause: private 2.3
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-gives-up
  text: An automatic call that gets no answer ends in silence at the limit.
  clause: private 2.4
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-caller-waits
  text: After the repeats a manual call can be answered for TFP9 (TFP2 in MCVideo and early releases), and no longer.
  clause: private 2.5
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-reject-obeyed
  text: REJECT ends the attempt and its repeats.
  clause: private 2.7
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-accept-acked
  text: ACCEPT for the call is acknowledged, stops the repeats and establishes the call.
  clause: private 2.8
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-cancelled
  text: A user who gives up before the answer sends RELEASE in place of further requests.
  clause: private 2.9
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-media-refused
  text: An automatic call with unusable media gets REJECT, with MEDIA FAILURE or FAILED.
  clause: private 3.1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-auto-accepted
  text: An automatic call is accepted at once, with no RINGING.
  clause: private 3.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-accept-repeated
  text: ACCEPT is sent CFP4 times in all, TFP4 apart; one more is tolerated.
  clause: private 3.3
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-established
  text: ACCEPT ACK stops the repeats and establishes the call.
  clause: private 3.4
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-established-by-media
  text: RTP from the caller does the same.
  clause: private 3.4
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-callee-gives-up
  text: An ACCEPT that is never acknowledged ends the call in silence.
  clause: private 3.5
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-rings
  text: A manual call gets one RINGING, and waits for the user.
  clause: private 4.1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-ring-times-out
  text: When TFP2 runs out the call gets REJECT with FAILED.
  clause: private 4.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-user-accepts
  text: The user's acceptance sends ACCEPT and stops TFP2.
  clause: private 4.3
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-user-rejects
  text: The user's refusal sends one REJECT, with REJECT or FAILED.
  clause: private 4.7
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-ringing-released
  text: RELEASE while ringing is acknowledged and ends the call; a repeat is acknowledged again.
  clause: private 4.8
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-release-sent
  text: Hanging up sends RELEASE with the call's identifier, caller and callee.
  clause: private 5.1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-release-repeated
  text: RELEASE is sent CFP3 times in all, TFP3 apart; one more is tolerated. Then the call ends.
  clause: private 5.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-release-acked
  text: RELEASE in an established call is acknowledged and ends it.
  clause: private 5.4
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-release-ack-obeyed
  text: RELEASE ACK stops the repeats and ends the call.
  clause: private 5.5
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-max-duration
  text: A private call lasts TFP5, and then ends with no message.
  clause: private 5.6
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-same-id-ignored
  text: For TFP7 after a call, SETUP REQUEST with its identifier is ignored; one with another is not.
  clause: private 5.7
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: private-call-per-user
  text: Each remote user has a call of their own, so another user's answer changes nothing.
  clause: 11.2.2
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: private-unexpected-ignored
  text: A message or an action that the state has no rule for gets no answer.
  clause: private 6
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

# Private call type control.

- id: private-emergency-requested
  text: A user who asks for an emergency private call gets one.
  clause: private-type 2
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: private-emergency-from-alert
  text: While the user's alert stands, a private call is an emergency.
  clause: private-type 2
  basis: text
  profiles: [mcptt, mcptt-priority-id]

- id: private-emergency-established
  text: A call that is set up as an emergency is one on both sides.
  clause: private-type 4
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: private-upgrade-sent
  text: An upgrade sends an automatic emergency SETUP REQUEST for the same call, with the upgrading user as caller.
  clause: private-type 5.1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: private-upgrade-needs-right
  text: A user who is not authorised for emergency private calls cannot upgrade one.
  clause: private-type 5.1
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: private-upgrade-repeated
  text: It is sent CFP1 times in all; with no answer the whole call ends.
  clause: private-type 5.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: private-upgrade-acked
  text: Each ACCEPT of the upgrade is acknowledged, and the repeats stop.
  clause: private-type 5.3
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: private-upgrade-rejected
  text: After REJECT the call goes on as an ordinary one.
  clause: private-type 5.4
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: private-upgrade-answered
  text: Each copy of a peer's upgrade gets one ACCEPT with the new roles, or REJECT if its media is unusable.
  clause: private-type 5.6
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: private-cancel-sent
  text: Cancelling an emergency sends CANCEL, and the call is ordinary again.
  clause: private-type 6.1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: private-cancel-needs-right
  text: The emergency's caller and an authorised user can cancel it, and nobody else.
  clause: private-type 6.1
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: private-cancel-repeated
  text: CANCEL is sent CFP6 times in all, TFP6 apart; with no answer the whole call ends.
  clause: private-type 6.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: private-cancel-ack-obeyed
  text: CANCEL ACK stops the repeats, and the call goes on.
  clause: private-type 6.3
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: private-cancel-acked
  text: Each CANCEL is acknowledged, and the call is ordinary again.
  clause: private-type 6.5
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: private-emergency-times-out
  text: An emergency lasts TFP8, and then ends with no message.
  clause: private-type 6A
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: private-type-released
  text: Hanging up stops the repeats of an upgrade or a cancel.
  clause: private-type 7
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]
