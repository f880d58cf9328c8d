# Floor control.

- id: floor-well-formed
  text: A floor control message is an RTCP APP packet with a right length and whole fields.
  clause: TS 24.380 8.1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-granted-at-start
  text: The originator of a call sends Floor Granted naming itself; a UE that joins does not.
  clause: TS 24.380 7.2.3.2.2
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-requested
  text: Pressing the talk button in a call sends Floor Request, on the call's floor port.
  clause: TS 24.380 C.2.1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-is-taken
  text: When its requests go unanswered, the UE sends Floor Taken.
  clause: TS 24.380 A.4.2.1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: floor-request-repeated
  text: Floor Request is sent C201 times in all, T201 apart, and Floor Taken follows after T201.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-indicator
  text: The Floor Indicator shows an emergency or imminent peril call.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-talks
  text: A UE that has the floor sends RTP, and stops with Floor Release when the button is let go.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-request-withdrawn
  text: Letting go before the floor is won sends Floor Release and stops the requests.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-answer-obeyed
  text: Floor Deny, Floor Granted and Queue Position Info for this user stop its requests; those for another do not.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-yields
  text: A UE counts its requests afresh when another talks, takes or is granted the floor, or outranks its request; and only then.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-denies
  text: The talker denies a request that neither pre-empts nor can be queued, with cause 1.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-pre-empted
  text: A request of a higher call type or priority is granted, and the talker's RTP stops.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-grant-repeated
  text: Floor Granted is sent C205 times in all, T205 apart, unless the grantee's RTP starts.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queues
  text: With queueing, the talker queues requests by priority, tells positions, and grants to the head on letting go.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-hands-over
  text: While it hands the floor over, the UE denies others' requests. An unused grant passes down the queue after T233, or frees the floor.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-queued-waits
  text: A queued UE talks only once it is granted the floor, and asks again after T203 with no speech and no grant.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-only-talker-arbitrates
  text: In a group call only the talker answers a request, and only the talker's answer counts.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-broadcaster-requests
  text: The originator of a broadcast runs floor control, and can ask for the floor again.
  clause: broadcast 1
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-talk-time-limited
  text: A talker is stopped after T206 and T207.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-private-granted
  text: In a private call a request for the idle floor is granted. The floor is idle after Floor Release, or T203 with no speech.
  clause: TS 24.380 7.2.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: floor-restarts-on-merge
  text: After a merge the UE is a terminating floor participant, on the winning call's ports.
  clause: basic 6.1
  basis: text
  profiles: [mcptt, mcptt-priority-id]

- id: floor-broadcast-listens
  text: The receiver of a broadcast does not ask for the floor.
  clause: TS 24.380 7.2.3.2.9
  basis: text
  profiles: [mcptt, mcptt-priority-id]

- id: floor-ends-with-call
  text: Floor control stops when the call is released.
  clause: TS 24.380 C.2.1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]
