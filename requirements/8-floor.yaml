# Floor control.

# Messages.

- id: floor-well-formed
  text: A floor control message is an RTCP APP packet with a right length, and whole fields of the right lengths.
  clause: TS 24.380 8.1.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-unknown-ignored
  text: A receiver passes over an unknown subtype, an unknown field and a bad optional field, and reads the rest.
  clause: TS 24.380 8.1.4
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-sdp-queueing
  text: A UE that supports queueing offers `mc_queueing`, and answers with it only if the offer had it.
  clause: TS 24.380 14.6
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-names-ssrc
  text: Floor Taken has the taker's SSRC in its SSRC field, and the Floor Granted of a hand-over the grantee's.
  clause: TS 24.380 7.2.3.6.6
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-only-talker-arbitrates
  text: In a group call only the talker answers a request, and only the talker's answer counts.
  clause: TS 24.380 7.2.3.1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

# The start and the end of a call.

- id: floor-granted-at-start
  text: Only the originator may start a call with Floor Granted, which then names itself.
  clause: TS 24.380 7.2.3.2.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-restarts-on-merge
  text: After a merge the UE is a terminating floor participant, on the winning call's ports.
  clause: basic 6.1
  basis: text
  profiles: [mcptt, mcptt-priority-id]

- id: floor-broadcast-listens
  text: The receiver of a broadcast does not ask for the floor.
  clause: TS 24.380 7.2.3.4.2
  basis: text
  profiles: [mcptt, mcptt-priority-id]

- id: floor-broadcaster-requests
  text: The originator of a broadcast runs floor control, and can ask for the floor again.
  clause: broadcast 1
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-ends-with-call
  text: Floor messages and RTP stop when the call is released.
  clause: TS 24.380 7.2.3.9.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

# While another user talks, or nobody does.

- id: floor-requested
  text: Pressing the talk button in a call sends Floor Request, on the call's floor port.
  clause: TS 24.380 7.2.3.3.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-indicator
  text: The Floor Indicator of a request shows the type that the call has now, and that the UE supports queueing.
  clause: TS 24.380 7.2.3.3.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-private-granted
  text: In a private call a request for the idle floor is granted.
  clause: TS 24.380 7.2.3.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-falls-idle
  text: >-
    The floor is idle after the talker's Floor Release, or T203 with no speech. Another user's Floor Release changes
    nothing.
  clause: TS 24.380 7.2.3.4.3
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-follows-talker
  text: A user to whom the talker grants the floor is the arbitrator from its first RTP.
  clause: TS 24.380 7.2.3.4.6
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

# Asking for the floor.

- id: floor-yields-to-speech
  text: The talker's RTP makes a UE count its requests afresh, and leaves T201 running.
  clause: TS 24.380 7.2.3.6.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queueing-obeyed
  text: Queue Position Info for this user stops its requests; one for another user does not.
  clause: TS 24.380 7.2.3.6.3
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-answer-obeyed
  text: Floor Deny for this user stops its requests; one for another user does not.
  clause: TS 24.380 7.2.3.6.4
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-candidate-counts
  text: A user to whom the talker has granted the floor may answer a request, even before it talks.
  clause: TS 24.380 7.2.3.6.4
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-request-withdrawn
  text: Letting go before the floor is won sends Floor Release and stops the requests.
  clause: TS 24.380 7.2.3.6.5
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-is-taken
  text: When its requests go unanswered, the UE sends Floor Taken naming itself.
  clause: TS 24.380 7.2.3.6.6
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-grant-obeyed
  text: Floor Granted for this user stops its requests, and it talks.
  clause: TS 24.380 7.2.3.6.7
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-request-repeated
  text: The same Floor Request is sent C201 times in all, T201 apart, and Floor Taken follows after T201.
  clause: TS 24.380 7.2.3.6.9
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-yields-to-rival
  text: Only a request of a higher priority, or of the same and a larger SSRC, makes a UE count its own afresh.
  clause: TS 24.380 7.2.3.6.10
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-yields
  text: A UE restarts T201 and counts its requests afresh when another user takes or is granted the floor.
  clause: TS 24.380 7.2.3.6.11
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

# Having the floor.

- id: floor-talks
  text: A UE that has the floor sends RTP until the button is let go, and then Floor Release.
  clause: TS 24.380 7.2.3.5.5
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queue-left
  text: Floor Release from a queued user takes that user off the queue.
  clause: TS 24.380 7.2.3.5.3
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-denies
  text: The talker denies a request that neither pre-empts nor can be queued, with cause 1 and the requester's ID.
  clause: TS 24.380 7.2.3.5.4
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queues
  text: With queueing, the talker queues a request once, and answers it with Queue Position Info.
  clause: TS 24.380 7.2.3.5.4
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queue-full
  text: A request for which the queue has no room is denied with cause 7.
  clause: TS 24.380 7.2.3.5.4
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queue-order
  text: The queue is in order of priority, and then of arrival.
  clause: TS 24.380 7.2.3.5.4
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queue-served
  text: A talker that stops while users wait grants the floor to one of them, and hands over the rest.
  clause: TS 24.380 7.2.3.5.6
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-pre-empted
  text: >-
    A request of a more urgent call type, or of the call's type and a higher effective priority, is granted, and the
    talker's RTP stops.
  clause: TS 24.380 7.2.3.5.7
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-priority-capped
  text: A request counts for no more than its user's configured priority, or the number of priority levels.
  clause: TS 24.380 7.2.1.2
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-position-told
  text: The talker answers Queue Position Request with Queue Position Info about the user who asked.
  clause: TS 24.380 7.2.3.5.8
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-talk-time-limited
  text: Each talk burst is stopped T206 and T207 after its first RTP.
  clause: TS 24.380 7.2.3.5.11
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

# Handing the floor over.

- id: floor-hand-over-ends
  text: >-
    The grantee's RTP ends a hand-over: the UE grants and arbitrates no more.
  clause: TS 24.380 7.2.3.7.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-hand-over-needs-grantee
  text: RTP from another user than the grantee does not end a hand-over.
  clause: TS 24.380 7.2.3.7.2
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queue-handed-over
  text: A UE that has handed its queue over does not serve it when it next has the floor.
  clause: TS 24.380 7.1
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-grant-repeated
  text: The same Floor Granted is sent C205 times in all, T205 apart, unless the grantee's RTP starts.
  clause: TS 24.380 7.2.3.7.3
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-grant-lapses
  text: When a grant goes unused and nobody waits, the floor is idle, with no Floor Release.
  clause: TS 24.380 7.2.3.7.5
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-grant-passes-on
  text: When a grant goes unused while users wait, the UE grants to the next after T233, or releases if they have left.
  clause: TS 24.380 7.2.3.7.6
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-hands-over
  text: While it hands the floor over, the UE denies every request but the grantee's, and makes none of its own.
  clause: TS 24.380 7.2.3.7.10
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-grantee-asks-again
  text: A request from the grantee is answered with Floor Granted again.
  clause: TS 24.380 7.2.3.7.10
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

# Waiting in the queue.

- id: floor-queued-leaves
  text: A UE leaves the queue with Floor Release when its user withdraws, and in silence when it is denied.
  clause: TS 24.380 7.2.3.8.5
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queued-grant-lapses
  text: A grant that a queued user leaves unused lapses T233 after its first copy, with no Floor Release.
  clause: TS 24.380 7.2.3.8.7
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queued-waits
  text: A queued UE talks only once the arbitrator has granted it the floor.
  clause: TS 24.380 7.2.3.8.8
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queued-asks-again
  text: A queued UE asks for the floor again after T203 with no speech and no grant.
  clause: TS 24.380 7.2.3.8.10
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-position-asked
  text: >-
    Queue Position Request is sent C204 times in all, T204 apart, unless it is answered. With no answer the UE leaves
    the queue.
  clause: TS 24.380 7.2.3.8.11
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]
